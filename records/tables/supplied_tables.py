"""Tables that the user supplies in the BCAC layout: one row per age at entry, one column per month or year."""

import re
from dataclasses import dataclass
from itertools import takewhile
from typing import Literal

import numpy as np
import pandas as pd

from sojourn.common.errors import InputError, quoted
from sojourn.common.notices import Notice
from sojourn.common.phrases import Phrase
from sojourn.records.audit import Audit
from sojourn.records.cells.text import fold
from sojourn.records.files.sources import Source
from sojourn.records.reader import Records
from sojourn.settings.reading import Reading

Step = Literal["month", "year"]
_PREFIXES: dict[Step, str] = {"month": "m|mois|month|", "year": "y|an|ans|annee|year|"}


@dataclass(frozen=True)
class AgeTable:
    """`values[i, k]` is for `ages[i]` and column k. Cells past the end of a row are NaN."""

    ages: np.ndarray
    values: np.ndarray
    audit: Audit
    notices: tuple[Notice, ...]


def read_age_table(source: Source, step: Step, reading: Reading, *, survivors: bool) -> AgeTable:
    """Survivors start at column 0, with the radix. No row of a table may be set aside."""
    records = Records(source, ["entry_age"], reading.for_side_file())
    headers = records.grid.headers
    pattern = re.compile(rf"(?:{_PREFIXES[step]})(\d+)")
    numbered = [(int(match[1]), at) for at, header in enumerate(headers) if (match := pattern.fullmatch(fold(header)))]
    if "entry_age" not in records or len(numbered) < 2 or [k for k, _ in numbered] != list(range(len(numbered))):
        raise InputError(
            f"{records.name} is not a table by age and {step}. It needs a column entry_age, then {step[0]}0, "
            f"{step[0]}1, {step[0]}2… in order and without gaps. Its columns are {quoted(headers, 8)}."
        )
    records.positions |= {headers[at]: at for _, at in numbered}
    names = [headers[at] for _, at in numbered]
    numbers = records.numbers("entry_age", *names, required=["entry_age", names[0]])
    ages, values = numbers["entry_age"], np.column_stack([numbers[name] for name in names])
    if (repeated := pd.Series(ages).duplicated().to_numpy() & np.isfinite(ages)).any():
        raise InputError(
            f"{records.place('entry_age', int(np.argmax(repeated)))} repeats an age. If the file holds the tables of "
            "several segments, keep one."
        )
    wrong_age = Phrase("entry_age is not a whole age", "entry_age n'est pas un âge entier")
    records.reject((ages % 1 > 0) | (ages < 0) | (ages > 120), "entry_age", wrong_age)
    for k, name in enumerate(names):
        records.reject(values[:, k] < 0, name, Phrase("a cell is negative", "une cellule est négative"))
        hole = np.isnan(values[:, k]) & (np.isfinite(values[:, k:]).any(axis=1) | (step == "month"))
        records.reject(hole, name, Phrase("a cell is empty", "une cellule est vide"))
        if survivors:
            revived = (values[:, k] == 0) & ((values[:, k:] > 0).any(axis=1) | (k == 0))
            records.reject(revived, name, Phrase("survivors are zero too early", "le maintien s'annule trop tôt"))
    audit, _ = records.close(remedy="Correct the table.")
    order = np.flatnonzero(records.in_use)[np.argsort(ages[records.in_use])]
    ages, values = ages[order].astype(np.int32), values[order]
    if (steps := np.diff(ages) != 1).any():
        raise InputError(
            f"{records.place('entry_age', order[np.argmax(steps) + 1])} follows a gap. A table has "
            "one row for each age."
        )
    if survivors and step == "year":
        values = _without_padding(ages, values)
    if survivors and (rises := np.diff(values, axis=1) > 0).any():
        text = Phrase(
            "{file}: survivors rise in {n:cell|cells} (ages {first} to {last}), which no law can do. The table is used "
            "as it stands.",
            "{file} : le maintien augmente dans {n:cellule|cellules} (âges {first} à {last}), ce qu'aucune loi ne peut "
            "faire. La table est utilisée telle quelle.",
            file=records.name,
            n=int(rises.sum()),
            first=ages[rises.any(axis=1)][0],
            last=ages[rises.any(axis=1)][-1],
        )
        records.notices.append(Notice("table-rises", text))
    return AgeTable(ages, values, audit, tuple(records.notices))


def _without_padding(ages: np.ndarray, values: np.ndarray) -> np.ndarray:
    """Zeros that begin at the same attained age on every row fill the table past retirement; they are not exits."""
    lengths = np.array([len(list(takewhile(lambda value: value > 0, row))) for row in values])
    ending = (ages + lengths)[lengths < values.shape[1]]
    return np.where(values > 0, values, np.nan) if len(ending) > 1 and np.ptp(ending) == 0 else values
