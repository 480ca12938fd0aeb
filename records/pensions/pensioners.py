"""Those who are already paid a pension."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd

from sojourn.common.notices import Notice
from sojourn.common.phrases import Phrase
from sojourn.records.audit import Audit
from sojourn.records.careers.civil import SEXES
from sojourn.records.careers.covariates import among_known
from sojourn.records.careers.panel import read_weights
from sojourn.records.cells.vocabulary import PENSION_KINDS
from sojourn.records.duplicates import merge_repeats
from sojourn.records.files.sources import Source
from sojourn.records.reader import Records
from sojourn.settings.reading import Reading

KINDS = tuple(PENSION_KINDS)
_OLDEST, _LOW_PENSION = 120, 2500


def read_pensioners(
    source: Source, today: float, categories: Sequence[str], reading: Reading
) -> tuple[pd.DataFrame, Audit, pd.DataFrame, list[Notice]]:
    """`pension` is yearly, on the day `today`. `_id` is the identifier, or else the line."""
    records = Records(source, ["person_id", "birth_date", "sex", "pension", "kind", "category", "weight"], reading)
    records.require("birth_date", "sex", "pension")
    merge_repeats(records, "person_id")
    columns = records.dates("birth_date", required=["birth_date"]) | records.numbers("pension", required=["pension"])
    ages = (today - columns["birth_date"]) / 365.25
    records.reject(
        (ages < 16) | (ages > _OLDEST),
        "birth_date",
        Phrase("the age is not from 16 to 120", "l'âge n'est pas entre 16 et 120 ans"),
    )
    records.reject(
        columns["pension"] <= 0, "pension", Phrase("pension is zero or negative", "pension est nul ou négatif")
    )
    known: dict[str, Mapping[str, Sequence[str]]] = {
        "sex": {sex: [sex] for sex in SEXES},
        "kind": {kind: [kind, *[""] * (kind == "old_age")] for kind in KINDS},
        "category": {name: [name] for name in (*categories, "")},
    }
    for name, spellings in known.items():
        blank = name == "category" and not categories
        columns[name] = (
            pd.Categorical.from_codes(np.zeros(len(records), dtype=int), [""])
            if blank
            else among_known(records, name, records.words(name), spellings)
        )
    frame = pd.DataFrame({"_weight": 1.0, **columns, **read_weights(records)})
    frame["_id"] = records.cells("person_id").to_numpy() if "person_id" in records else records.grid.lines
    audit, rejected = records.close()
    frame = frame[records.in_use].reset_index(drop=True)
    if "kind" not in records:
        text = Phrase(
            "{file} has no column kind, so all its pensions are taken as for old age.",
            "{file} n'a pas de colonne kind : toutes ses pensions sont tenues pour des pensions de vieillesse.",
            file=records.name,
        )
        records.notices.append(Notice("no-kind", text))
    if frame["pension"].median() < _LOW_PENSION:
        text = Phrase(
            "{file}: half the pensions are under {low}. They must be yearly.",
            "{file} : la moitié des pensions est sous {low}. Elles doivent être annuelles.",
            file=records.name,
            low=_LOW_PENSION,
        )
        records.notices.append(Notice("pension-unit", text, "serious"))
    return frame, audit, rejected, records.notices
