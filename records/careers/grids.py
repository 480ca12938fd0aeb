"""Reading pay grids. See docs/civil-service.md."""

from pathlib import Path
from typing import NamedTuple

import pandas as pd

from sojourn.records.audit import Audit
from sojourn.records.careers.covariates import among_known
from sojourn.records.careers.grid_rows import FIELDS, INDICES, read_rows
from sojourn.records.careers.messages import grids as messages
from sojourn.records.messages.reader import no_rows
from sojourn.records.reader import Records
from sojourn.records.tables.keyed_tables import TableAudit
from sojourn.settings.reading import Reading

SHIPPED = Path(__file__).with_name("data") / "grids.csv"
# Each service, and the words that may stand for it.
SERVICES = {
    "territorial": ("territorial", "territoriale", "FPT"),
    "hospital": ("hospital", "hospitalier", "hospitalière", "FPH"),
}
CATEGORIES = ("A", "B", "C")

_MAX_GRADES = 500
_WHOLE_NUMBERS = ("step", *INDICES)
_STEP_NUMBERS = (*_WHOLE_NUMBERS, "duration")
_GRADE_NUMBERS = ("min_years", "bonus_rate")


class GridTables(NamedTuple):
    """Pay grids as `PayGrids` holds them, and the account of their file."""

    grades: pd.DataFrame  # A row a grade, in the order of the file.
    steps: pd.DataFrame  # A row for each grade, from_date and step.
    audit: Audit  # It carries the notices of the reading, which `reading_notices` gives.


def read_grids(path: Path | None, reading: Reading) -> GridTables:
    """Read a file of pay grids; or, with no path, the grids that are shipped. No row of it may be rejected."""
    if path is None:
        # The user's way of writing dates and numbers does not apply to the shipped file.
        records = Records(SHIPPED, FIELDS, Reading().for_side_file())
    else:
        records = Records(path, FIELDS, reading.for_side_file())
    rows = read_rows(records)
    categories = {category: (category, f"{category}+") for category in CATEGORIES}
    for name, spellings in (("service", SERVICES), ("category", categories)):
        rows[name] = among_known(records, name, records.labels(name, ""), {**spellings, "": [""]}).astype(object)
    audit, _ = records.close(remedy=messages.correct_the_grids())
    rows = rows[records.in_use]
    if rows["grade"].nunique() > _MAX_GRADES:
        raise messages.too_many_grades(records.name, _MAX_GRADES)
    # A heading may also name a whole corps, which has no step of its own.
    step_rows = rows[~rows["is_heading"]]
    if step_rows.empty:
        raise no_rows(records.name, records.grid.headers)
    grades = _grades(records, rows[rows["grade"].isin(step_rows["grade"])])
    return GridTables(grades, _steps(records, step_rows), TableAudit.of(audit, records.notices))


def _grades(records: Records, rows: pd.DataFrame) -> pd.DataFrame:
    """What describes each grade. It may be on any one of the grade's rows, or on several if they agree."""
    grades = rows.groupby("grade", sort=False)[["illustrative"]].any()
    for name in ("service", "category", "next_grade", *_GRADE_NUMBERS):
        is_given = rows[name].notna() & (rows[name] != "")
        given = rows.loc[is_given, ["grade", name]].drop_duplicates()
        is_second_value = given["grade"].duplicated()
        if is_second_value.any():
            raise messages.grade_described_twice(records.place(name, is_second_value.idxmax()))
        grades[name] = given.set_index("grade")[name]
        if name in ("service", "category") and grades[name].isna().any():
            raise messages.grade_not_described(records.name, grades[name].isna().idxmax(), name)

    is_another_grade = rows["next_grade"].isin(grades.index) & (rows["next_grade"] != rows["grade"])
    is_wrong = (rows["next_grade"] != "") & ~is_another_grade
    if is_wrong.any():
        row = is_wrong.idxmax()
        raise messages.unknown_next_grade(records.place("next_grade", row), rows.loc[row, "next_grade"], grades.index)
    grades["next_grade"] = grades["next_grade"].astype(object).where(grades["next_grade"].notna(), "")
    return grades.fillna(dict.fromkeys(_GRADE_NUMBERS, 0.0)).reset_index()


def _steps(records: Records, rows: pd.DataFrame) -> pd.DataFrame:
    """The steps of each grid. They go from 1 with no gap, their indices never fall, and all but the last end."""
    steps = rows.sort_values(["grade", "from_date", "step"], kind="stable")[["grade", "from_date", *_STEP_NUMBERS]]
    grids = steps.groupby(["grade", "from_date"])

    expected_step = grids.cumcount() + 1
    is_out_of_turn = steps["step"] != expected_step
    if is_out_of_turn.any():
        row = is_out_of_turn.idxmax()
        place = records.place("step", row)
        if steps.loc[row, "step"] > expected_step[row]:
            raise messages.step_missing(place, expected_step[row], steps.loc[row, "grade"])
        raise messages.step_repeated(place, steps.loc[row, "grade"])

    for name in INDICES:
        falls = grids[name].diff() < 0
        if falls.any():
            raise messages.index_falls(records.place(name, falls.idxmax()))

    is_top_step = grids.cumcount(ascending=False) == 0
    never_ends = ~is_top_step & ~(steps["duration"] > 0)
    if never_ends.any():
        row = never_ends.idxmax()
        next_row = steps.index[steps.index.get_loc(row) + 1]
        raise messages.step_without_duration(records.place("duration", row), rows.loc[next_row, "is_special"])

    steps = steps.assign(duration=steps["duration"].mask(is_top_step, 0))
    return steps.astype(dict.fromkeys(_WHOLE_NUMBERS, int)).reset_index(drop=True)
