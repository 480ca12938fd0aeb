"""The quarterly records of territorial and hospital civil servants."""

import numpy as np
import pandas as pd

from sojourn.common.errors import InputError
from sojourn.common.notices import Notice
from sojourn.common.phrases import Phrase
from sojourn.records.careers.covariates import Needs, add_history, among_known, read_covariates, run_lengths, unchanged
from sojourn.records.careers.grids import CATEGORIES, SERVICES
from sojourn.records.careers.panel import Columns, Panel, read_panel, read_weights
from sojourn.records.careers.periods import QUARTERS
from sojourn.records.cells.vocabulary import POSITIONS
from sojourn.records.files.sources import Source
from sojourn.records.reader import Records
from sojourn.records.tables.keyed_tables import within
from sojourn.settings.careers import PanelReading

STATES = tuple(POSITIONS)
ACTIVITY, SICK_LEAVE, INJURY_LEAVE, LONG_LEAVE, MATERNITY, PARENTAL, UNPAID, INVALIDITY = range(len(STATES))
PAID = STATES[:PARENTAL]
SEXES, FLAG = ("F", "M"), ("no", "yes")
COUNTERS = {"sick_quarters": STATES[SICK_LEAVE:MATERNITY], "unpaid_quarters": (STATES[UNPAID],)}
# What the model itself knows of each person. Any other covariate is a column of the file.
OWN = (
    "state", "sex", "grade", "step", "service", "category", "age", "entry_age", "children", "part_time",
    "active_category", "time_in_grade", "eligible", "newly_eligible", "new_grade",
)  # fmt: skip
_DATES = ("birth_date", "entry_date", "grade_date", "step_date", "last_birth_date")
_COUNTS = {
    "children": 25,
    "other_quarters": 250,
    "quarters_before_20": 28,
    "service_quarters": 250,
    "duration_quarters": 250,
    "active_quarters": 250,
    "bonus_quarters": 100,
}
_FLAGS = ("part_time", "active_category")


def read_careers(
    source: Source,
    grades: pd.DataFrame,
    steps: pd.DataFrame,
    needs: Needs,
    settings: PanelReading,
    last: str | None = None,
    snapshot: int | None = None,
) -> Panel:
    kinds = {name: coded for name, coded in needs.kinds.items() if name not in (*OWN, "young_child")}
    others = Needs(kinds | dict.fromkeys(["duration", *COUNTERS], False), {**needs.counters, **COUNTERS})
    names = ["sex", "grade", "step", "bonus_rate", *_DATES, *_COUNTS, *_FLAGS, *others.kinds]

    def read(records: Records) -> Columns:
        return _own_columns(records, grades, steps) | read_covariates(records, others) | read_weights(records)

    panel = read_panel(source, names, read, settings, last=last, snapshot=snapshot)
    if panel.calendar != QUARTERS:
        raise InputError(
            f"{panel.audit.name}: the civil-service model needs quarters, such as 2019Q4, or dated spells."
        )
    add_history(panel, Needs({**others.kinds, "young_child": False}, others.counters))
    rows = panel.rows
    if (odd := (rows["age"] < 15) | (rows["entry_date"] > QUARTERS.last_days(rows["_period"].to_numpy()))).any():
        raise InputError(f"{panel.place(odd.argmax())}: the period is before entry_date, or before the age of 15.")
    rows["entry_age"] = (rows["entry_date"] - rows["birth_date"]) / 365.25
    for name in ("grade", "step"):
        rows[f"time_in_{name}"] = _time_in(panel, name)
    describe_grades(rows, grades)
    return panel


def describe_grades(rows: pd.DataFrame, grades: pd.DataFrame) -> None:
    """Add what follows from the grade. One is `newly_eligible` in the year after its seniority threshold."""
    codes = rows["grade"].cat.codes.to_numpy()
    for name, levels in (("service", list(SERVICES)), ("category", CATEGORIES)):
        rows[name] = pd.Categorical(grades[name], levels)[codes]
    beyond = rows["time_in_grade"].to_numpy() - 4 * grades["min_years"].to_numpy()[codes]
    gated = grades["min_years"].to_numpy()[codes] > 0
    rows["eligible"], rows["newly_eligible"] = (
        (beyond >= 0).astype(np.float32),
        (gated & (beyond >= 0) & (beyond < 4)).astype(np.float32),
    )


def _own_columns(records: Records, grades: pd.DataFrame, steps: pd.DataFrame) -> Columns:
    records.require("state", "birth_date", "sex", "grade", "step", "entry_date")
    spellings = {state: [state, state.replace("_", " "), *words] for state, words in POSITIONS.items()}
    columns: Columns = {
        name: among_known(records, name, records.labels(name, ""), known)
        for name, known in (
            ("state", spellings),
            ("sex", {sex: [sex] for sex in SEXES}),
            ("grade", {name: [name] for name in grades["grade"]}),
        )
    }
    columns |= records.dates(*filter(records.__contains__, _DATES), required=_DATES[:2])
    young = columns["entry_date"] - columns["birth_date"] < 15 * 365
    records.reject(young, "entry_date", Phrase("joined before the age of 15", "affilié avant 15 ans"))
    given = [name for name in (*_COUNTS, "bonus_rate") if name in records]
    numbers = records.numbers("step", *given, required=["step", *(name for name in given if name != "bonus_rate")])
    for name in given:
        within(records, name, numbers[name], 0, _COUNTS.get(name, 3), whole=name == "children")
    top = steps.groupby("grade")["step"].max()[grades["grade"]].to_numpy()[columns["grade"].codes]
    wrong = (numbers["step"] < 1) | (numbers["step"] > top) | (numbers["step"] % 1 > 0)
    records.reject(wrong, "step", Phrase("the grade has no such step", "le grade n'a pas cet échelon"))
    columns |= {name: values.astype(np.float32) for name, values in numbers.items()}
    columns |= {
        name: pd.Categorical.from_codes(records.flags(name, required=False).astype(np.int8), FLAG) for name in _FLAGS
    }
    if absent := [name for name in (*list(_COUNTS)[:3], *_FLAGS) if name not in records]:
        text = Phrase(
            "{file} has no {names}: taken as zero for everybody.",
            "{file} n'a pas {names} : supposé nul pour tous.",
            file=records.name,
            names=absent,
        )
        records.notices.append(Notice("columns-absent", text))
    return {name: np.zeros(len(records), dtype=np.float32) for name in list(_COUNTS)[:3]} | columns


def _time_in(panel: Panel, name: str) -> np.ndarray:
    """Quarters, the current one included. Where neither a date nor the history gives them: since entry, for a grade."""
    rows, same = panel.rows, unchanged(panel, "grade") & unchanged(panel, name)
    periods, seen = rows["_period"].to_numpy(), run_lengths(same)
    dated = (
        periods - QUARTERS.of_days(rows[f"{name}_date"].to_numpy()) + 1
        if f"{name}_date" in rows
        else np.full(len(rows), np.nan)
    )
    since_entry = periods - QUARTERS.of_days(rows["entry_date"].to_numpy()) + 1
    began = panel.continues[np.arange(len(rows)) - seen + 1] | (since_entry == seen)
    unknown = ~(dated >= 1) & ~began
    if unknown.any():
        guess = Phrase("since entry", "depuis l'affiliation") if name == "grade" else Phrase("at random", "au hasard")
        text = Phrase(
            "Without {name}_date, the time in the {name} is unknown on {share:.0%} of the rows, and taken {guess}.",
            "Sans {name}_date, l'ancienneté ({name}) est inconnue sur {share:.0%} des lignes, et prise {guess}.",
            name=name,
            share=unknown.mean(),
            guess=guess,
        )
        panel.notices.append(Notice("seniority-unknown", text, "warning" if name == "grade" else "note"))
    return np.where(dated >= 1, dated, np.where(began, seen, since_entry if name == "grade" else np.nan)).astype(
        np.float32
    )
