"""Small tables of assumptions: numbers along an axis such as age, for groups such as sex and category."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from sojourn.common.errors import InputError, quoted
from sojourn.common.notices import Notice
from sojourn.common.phrases import Phrase
from sojourn.records.audit import Audit
from sojourn.records.cells.text import fold
from sojourn.records.files.sources import Source
from sojourn.records.reader import Records
from sojourn.records.tables.keys import Keys, plain
from sojourn.settings.reading import Reading

GROUPS = ("sex", "category", "company")
MAX_GROUPS = 2_000
_REMARKS = ("note", "notes", "source", "comment", "commentaire", "reference", "survivors", "lx")


@dataclass(frozen=True)
class KeyedTable:
    """`rows` has `group`, the numbers that were read, and is indexed by row of the file. It is sorted by its axes."""

    keys: Keys
    rows: pd.DataFrame
    audit: Audit


def open_table(source: Source, numbers: Sequence[str], reading: Reading, groups: Sequence[str] = GROUPS) -> Records:
    return Records(source, [*numbers, *groups], reading.for_side_file())


def within(records: Records, name: str, values: np.ndarray, low: float, high: float, *, whole: bool = False) -> None:
    reason = Phrase(
        "{name} is not a {kind} from {low:g} to {high:g}{hint}",
        "{name} n'est pas un {kind} de {low:g} à {high:g}{hint}",
        name=name,
        kind=Phrase("whole number", "entier") if whole else Phrase("number", "nombre"),
        low=low,
        high=high,
        hint=Phrase(" (write 0.035 or 3.5%)", " (écrivez 0,035 ou 3,5 %)") if high <= 1 and not whole else "",
    )
    records.reject((values < low) | (values > high) | (whole & (values % 1 > 0)), name, reason)


def close_table(
    records: Records, numbers: dict[str, np.ndarray], axes: Sequence[str], groups: Sequence[str] = GROUPS
) -> KeyedTable:
    """No row of a table may be set aside, or repeat the group and axes of another."""
    columns = tuple(name for name in groups if name in records)
    labels = pd.DataFrame({name: records.labels(name, "").values() for name in columns}, index=range(len(records)))
    audit, _ = records.close(remedy="Correct the table.")
    rows, labels = pd.DataFrame(numbers)[records.in_use], labels[records.in_use]
    alike = [labels[name].map(lambda value, name=name: plain(name, value)) for name in columns]
    rows["group"] = labels.groupby(alike, sort=False).ngroup() if columns else 0
    if rows["group"].max() >= MAX_GROUPS:
        raise InputError(f"{records.name} has more than the limit of {MAX_GROUPS:,} groups of {quoted(columns)}.")
    if (repeated := rows.duplicated(["group", *axes])).any():
        unread = f" These columns are not read: {quoted(audit.unread)}." if audit.unread else ""
        raise InputError(
            f"{records.place(axes[0], repeated.idxmax())} is given twice. Keep one row for each "
            f"{', '.join([*axes, *columns])}.{unread}"
        )
    named = tuple(map(tuple, labels[~rows["group"].duplicated()].to_numpy()))
    return KeyedTable(Keys(columns, named), rows.sort_values(["group", *axes]), audit)


def unread_notices(audits: Iterable[Audit]) -> Iterator[Notice]:
    """A column that a table was meant to be read by changes its meaning if it is missed."""
    for audit in audits:
        if unread := [name for name in audit.unread if fold(name) not in _REMARKS]:
            text = Phrase(
                "{file}: {names} not read, so the table applies without it. Give it one of the documented headers, or "
                "head it 'note'.",
                "{file} : {names} non lu ; la table s'applique sans. Donnez-lui un en-tête documenté, ou l'en-tête "
                "'note'.",
                file=audit.name,
                names=quoted(unread),
            )
            yield Notice("column-not-read", text, "serious")
