"""Reading pay grids. See docs/civil-service.md."""

from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd

from sojourn.common.calendar_arrays import to_datetimes
from sojourn.records.audit import Audit
from sojourn.records.careers import messages
from sojourn.records.careers.covariates import among_known
from sojourn.records.messages import empty_cell
from sojourn.records.reader import Records
from sojourn.records.tables.keyed_tables import reject_out_of_range
from sojourn.settings.reading import Reading

SHIPPED = Path(__file__).with_name("data") / "grids.csv"
# Each service, and the words that may stand for it.
SERVICES = {
    "territorial": ("territorial", "territoriale", "FPT"),
    "hospital": ("hospital", "hospitalier", "hospitalière", "FPH"),
}
CATEGORIES = ("A", "B", "C")
# Bonuses over index pay. A rate above this is taken for a percentage written without its sign.
HIGHEST_BONUS_RATE = 3

_MAX_GRADES = 500
_WHOLE_NUMBERS = ("step", "gross_index", "index")
_STEP_NUMBERS = (*_WHOLE_NUMBERS, "duration")
_GRADE_NUMBERS = ("min_years", "bonus_rate")
# The least and the most that each number can be. Durations are in years.
_RANGES = {
    "step": (1, 40),
    "gross_index": (100, 3000),
    "index": (100, 3000),
    "duration": (0, 20),
    "min_years": (0, 40),
    "bonus_rate": (0, HIGHEST_BONUS_RATE),
}


class GridTables(NamedTuple):
    """Pay grids as `PayGrids` holds them, and the account of their file."""

    grades: pd.DataFrame  # A row a grade, in the order of the file.
    steps: pd.DataFrame  # A row for each grade, from_date and step.
    audit: Audit


def read_grids(path: Path | None, reading: Reading) -> GridTables:
    """Read a file of pay grids; or, with no path, the grids that are shipped. No row of it may be rejected."""
    names = ["grade", "from_date", *_RANGES, "service", "category", "next_grade", "illustrative"]
    if path is None:
        # The user's way of writing dates and numbers does not apply to the shipped file.
        records = Records(SHIPPED, names, Reading().for_side_file())
    else:
        records = Records(path, names, reading.for_side_file())
    rows = _read_rows(records)
    audit, _ = records.close(remedy=messages.correct_the_grids())
    rows = rows[records.in_use]
    if rows["grade"].nunique() > _MAX_GRADES:
        raise messages.too_many_grades(records.name, _MAX_GRADES)
    return GridTables(_grades(records, rows), _steps(records, rows), audit)


def _read_rows(records: Records) -> pd.DataFrame:
    """Every row of the file, under its own number. An empty cell is NaN for a number, and "" for a word."""
    records.require("grade", *_STEP_NUMBERS, "service", "category")
    numbers = records.numbers(*_RANGES, required=_WHOLE_NUMBERS)
    for name, (least, most) in _RANGES.items():
        reject_out_of_range(records, name, numbers[name], least, most, whole=name in _WHOLE_NUMBERS)
    from_days = records.dates("from_date", required=["from_date"])["from_date"]

    rows = pd.DataFrame({"grade": records.labels("grade", "").values()} | numbers)
    next_grades = records.labels("next_grade", "") if "next_grade" in records else records.words("next_grade")
    rows["next_grade"] = next_grades.values()
    records.reject((rows["grade"] == "").to_numpy(), "grade", empty_cell("grade"))

    categories = {category: (category, f"{category}+") for category in CATEGORIES}
    for name, spellings in (("service", SERVICES), ("category", categories)):
        rows[name] = among_known(records, name, records.labels(name, ""), {**spellings, "": [""]}).astype(object)
    rows["illustrative"] = records.flags("illustrative", required=False)
    # A file with no from_date has grids that have always held: they are dated from day 0.
    rows["from_date"] = to_datetimes(np.nan_to_num(from_days)).astype(str)
    return rows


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

    for name in ("gross_index", "index"):
        falls = grids[name].diff() < 0
        if falls.any():
            raise messages.index_falls(records.place(name, falls.idxmax()))

    is_top_step = grids.cumcount(ascending=False) == 0
    never_ends = ~is_top_step & ~(steps["duration"] > 0)
    if never_ends.any():
        raise messages.step_without_duration(records.place("duration", never_ends.idxmax()))

    steps = steps.assign(duration=steps["duration"].mask(is_top_step, 0))
    return steps.astype(dict.fromkeys(_WHOLE_NUMBERS, int)).reset_index(drop=True)
