"""The quarterly records of territorial and hospital civil servants. See docs/civil-service.md."""

import numpy as np
import pandas as pd

from sojourn.common.days import YEAR
from sojourn.common.months import QUARTERS_A_YEAR
from sojourn.records.careers.covariates import Needs, among_known, read_covariates
from sojourn.records.careers.grid_rows import HIGHEST_BONUS_RATE
from sojourn.records.careers.grids import CATEGORIES, SERVICES
from sojourn.records.careers.history import add_history, run_lengths, unchanged
from sojourn.records.careers.messages import civil as messages
from sojourn.records.careers.panel import Columns, Panel, read_panel, read_weights
from sojourn.records.careers.periods import QUARTERS
from sojourn.records.careers.steps import read_steps, with_special_as_top
from sojourn.records.careers.unknown_values import read_names, set_unknown_values_aside
from sojourn.records.cells.vocabulary.careers import POSITIONS
from sojourn.records.claims.bare_years import read_dates
from sojourn.records.claims.round_off import snapped
from sojourn.records.files.sources import Sources
from sojourn.records.reader import Records
from sojourn.records.tables.keyed_tables import reject_out_of_range
from sojourn.settings.careers import PanelReading

# A civil servant's states are called positions. Their order is relied on: the paid ones come before parental leave.
STATES = tuple(POSITIONS)
ACTIVITY = STATES.index("activity")
SICK_LEAVE = STATES.index("sick_leave")
INJURY_LEAVE = STATES.index("injury_leave")
LONG_LEAVE = STATES.index("long_leave")
MATERNITY = STATES.index("maternity_leave")
PARENTAL = STATES.index("parental_leave")
UNPAID = STATES.index("unpaid_leave")
INVALIDITY = STATES.index("invalidity")
PAID = STATES[:PARENTAL]

SEXES = ("F", "M")
# The levels of a yes-or-no variable, whose codes are 0 and 1.
FLAG = ("no", "yes")
# The covariates that count the quarters spent in some positions.
COUNTERS = {"sick_quarters": ("sick_leave", "injury_leave", "long_leave"), "unpaid_quarters": ("unpaid_leave",)}
# What the model itself knows of each person. Any other covariate is a column of the file.
MODEL_VARIABLES = (
    "state", "sex", "grade", "step", "service", "category", "age", "entry_age", "children", "part_time",
    "active_category", "time_in_grade", "eligible", "newly_eligible", "new_grade",
)  # fmt: skip

_YOUNGEST_AGE = 15
_REQUIRED_DATES = ("birth_date", "entry_date")
_DATES = (*_REQUIRED_DATES, "grade_date", "step_date", "last_birth_date")
# The optional columns of numbers, and the most that each can be.
_HIGHEST = {
    "children": 25,
    "other_quarters": 250,
    "quarters_before_20": 28,
    "service_quarters": 250,
    "duration_quarters": 250,
    "active_quarters": 250,
    "bonus_quarters": 100,
    "bonus_rate": HIGHEST_BONUS_RATE,
}
_ZERO_IF_ABSENT = ("children", "other_quarters", "quarters_before_20")
_FLAGS = ("part_time", "active_category")


def read_careers(
    source: Sources,
    grades: pd.DataFrame,
    steps: pd.DataFrame,
    needs: Needs,
    settings: PanelReading,
    last: str | None = None,
    snapshot: int | None = None,
) -> Panel:
    """Read the records of civil servants, and add the variables of the model that follow from them.

    `grades` and `steps` are the pay grids. `last` and `snapshot` are as for `read_panel`.

        entry_age     = (entry date − birth date) / 365.25, in years
        time_in_grade = quarters spent in the grade, the current one included; and likewise time_in_step
        eligible      = 1 if time_in_grade ≥ 4 × the grade's min_years

    Both times count unpaid quarters too. If neither a date nor the records show when one began, the time in the grade
    runs from entry, and the time in the step is NaN.

    The periods must be quarters. The file is refused if a row's quarter ends before the person's entry, or if the age
    on it is under 15.
    """
    other_needs = _needs_beyond_the_model(needs)
    names = ["sex", "grade", "step", "bonus_rate", *_DATES, *_HIGHEST, *_FLAGS, *other_needs.kinds]

    def read_columns(records: Records) -> Columns:
        records.require("state", "birth_date", "sex", "grade", "step", "entry_date")
        # A gap costs a fit two transitions, but it would cost a projection a member. There, such a row is invalid.
        if snapshot is None:
            set_unknown_values_aside(records, "state", STATES)
            set_unknown_values_aside(records, "grade", grades["grade"].tolist())
        columns = _read_model_columns(records, grades, steps)
        return columns | read_covariates(records, other_needs) | read_weights(records)

    panel = read_panel(source, names, read_columns, settings, last=last, snapshot=snapshot)
    if panel.calendar != QUARTERS:
        raise messages.quarters_needed(panel.audit.name)
    add_history(panel, Needs({**other_needs.kinds, "young_child": False}, other_needs.counters))

    rows = panel.rows
    is_before_entry = rows["entry_date"] > QUARTERS.last_days(rows["_period"].to_numpy())
    is_impossible = is_before_entry | (rows["age"] < _YOUNGEST_AGE)
    if is_impossible.any():
        raise messages.period_before_entry(panel.place(is_impossible.argmax()), _YOUNGEST_AGE)
    rows["entry_age"] = (rows["entry_date"] - rows["birth_date"]) / YEAR
    rows["time_in_grade"] = _seniority(panel, "grade")
    rows["time_in_step"] = _seniority(panel, "step")
    describe_grades(rows, grades)
    return panel


def _needs_beyond_the_model(needs: Needs) -> Needs:
    """The covariates that are read as in any panel. The duration and the model's two counters are always among them."""
    kinds = {name: kind for name, kind in needs.kinds.items() if name not in (*MODEL_VARIABLES, "young_child")}
    for name in ("duration", *COUNTERS):
        kinds[name] = False
    return Needs(kinds, {**needs.counters, **COUNTERS}, needs.levels)


def describe_grades(rows: pd.DataFrame, grades: pd.DataFrame) -> None:
    """Add to the rows what follows from their grade and their time in it: the service, the category, and

        eligible = 1 if quarters in the grade ≥ 4 × min_years
        newly_eligible = 1 in the first four such quarters, for a grade whose min_years is not zero

    The simulator applies the same rule to later quarters. See docs/civil-service.md.
    """
    codes = rows["grade"].cat.codes.to_numpy()
    rows["service"] = pd.Categorical(grades["service"], list(SERVICES))[codes]
    rows["category"] = pd.Categorical(grades["category"], CATEGORIES)[codes]
    threshold = QUARTERS_A_YEAR * grades["min_years"].to_numpy()[codes]
    quarters_beyond = rows["time_in_grade"].to_numpy() - threshold
    is_eligible = quarters_beyond >= 0
    is_newly_eligible = is_eligible & (threshold > 0) & (quarters_beyond < QUARTERS_A_YEAR)
    rows["eligible"] = is_eligible.astype(np.float32)
    rows["newly_eligible"] = is_newly_eligible.astype(np.float32)


def _read_model_columns(records: Records, grades: pd.DataFrame, steps: pd.DataFrame) -> Columns:
    """The columns that the model itself reads, whatever the terms of its laws.

    Dates are day numbers. A row is rejected if its state, sex or grade is unknown, if its step is not a whole number
    from 1 to the top step of its grade, or if

        entry date − birth date < 15 × 365 days

    Children, other quarters and quarters before 20 are 0 if the file lacks them, and part time and active category are
    "no".
    """
    columns: Columns = {name: np.zeros(len(records), dtype=np.float32) for name in _ZERO_IF_ABSENT}

    spellings_by_column = {
        "state": {state: [state, state.replace("_", " "), *words] for state, words in POSITIONS.items()},
        "sex": {sex: [sex] for sex in SEXES},
        "grade": {grade: [grade] for grade in grades["grade"]},
    }
    categories = {
        name: among_known(records, name, read_names(records, name), spellings)
        for name, spellings in spellings_by_column.items()
    }
    columns |= categories

    days = read_dates(records, *(name for name in _DATES if name in records), required=_REQUIRED_DATES)
    # Years of 365 days leave a few days of grace.
    joined_too_young = days["entry_date"] - days["birth_date"] < _YOUNGEST_AGE * 365
    records.reject(joined_too_young, "entry_date", messages.joined_too_young(_YOUNGEST_AGE))
    columns |= days

    top_step_of_grade = steps.groupby("grade")["step"].max()[grades["grade"]].to_numpy()
    columns |= _read_numbers(records, top_steps=top_step_of_grade[categories["grade"].codes])
    for name in _FLAGS:
        columns[name] = pd.Categorical.from_codes(records.flags(name, required=False).astype(np.int8), FLAG)

    absent = [name for name in (*_ZERO_IF_ABSENT, *_FLAGS) if name not in records]
    if absent:
        records.notices.append(messages.columns_taken_as_zero(records.name, absent))
    return columns


def _read_numbers(records: Records, top_steps: np.ndarray) -> Columns:
    """The step, and the optional numbers that the file has. `top_steps` has the highest step of each row's grade."""
    given = [name for name in _HIGHEST if name in records]
    # A grade takes the mean of the bonus rates that are given, so some may be empty.
    required = [name for name in given if name != "bonus_rate"]
    step = with_special_as_top(records, read_steps(records), top_steps)
    numbers = records.numbers(*given, required=required)
    for name in given:
        numbers[name] = snapped(numbers[name])
        reject_out_of_range(records, name, numbers[name], 0, _HIGHEST[name], whole=name == "children")
    records.reject((step < 1) | (step > top_steps) | (step % 1 > 0), "step", messages.no_such_step())
    return {name: values.astype(np.float32) for name, values in ({"step": step} | numbers).items()}


def _seniority(panel: Panel, name: str) -> np.ndarray:
    """The quarters spent in the grade or in the step, the current one included. It is the first of these that exists:

    1. the quarters since `grade_date` or `step_date`, unless that is after the row's quarter;
    2. the quarters since the records show it begin, by a change or by the person's entry;
    3. for a grade, the quarters since entry; for a step, NaN, which a simulation replaces by a draw.

        quarters since a date = the row's quarter − the date's quarter + 1

    `quarters_seen` counts the person's consecutive quarters, up to this row, with the same grade (and step, for a
    step). `panel.continues` is true of a row that follows one of the same person in the quarter before.
    """
    rows = panel.rows
    quarters = rows["_period"].to_numpy()

    def quarters_since(column: str) -> np.ndarray:
        return quarters - QUARTERS.of_days(rows[column].to_numpy()) + 1

    since_date = quarters_since(f"{name}_date") if f"{name}_date" in rows else np.full(len(rows), np.nan)
    is_dated = since_date >= 1

    # A new grade starts a new step, even under the same number.
    quarters_seen = run_lengths(unchanged(panel, "grade") & unchanged(panel, name))
    first_row_seen = np.arange(len(rows)) - quarters_seen + 1
    since_entry = quarters_since("entry_date")
    is_seen_to_begin = panel.continues[first_row_seen] | (since_entry == quarters_seen)

    is_unknown = ~is_dated & ~is_seen_to_begin
    if is_unknown.any():
        panel.notices.append(messages.seniority_unknown(name, is_unknown.mean()))
    guess = since_entry if name == "grade" else np.nan
    return np.select([is_dated, is_seen_to_begin], [since_date, quarters_seen], guess).astype(np.float32)
