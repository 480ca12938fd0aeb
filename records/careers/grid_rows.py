"""The rows of a file of pay grids, as an export or a decree lays them out. See docs/civil-service.md."""

import re

import numpy as np
import pandas as pd

from sojourn.common.calendar_arrays import to_datetimes
from sojourn.common.months import MONTHS_A_YEAR
from sojourn.records.careers.messages import grids as messages
from sojourn.records.careers.steps import SPECIAL, read_steps, steps_in_words
from sojourn.records.careers.zero_decimals import with_one_spelling
from sojourn.records.cells.text import Labels, fold, without_zero_decimals
from sojourn.records.claims.bare_years import read_dates
from sojourn.records.claims.round_off import snapped
from sojourn.records.claims.units import is_headed_monthly
from sojourn.records.messages.reasons import empty_cell, not_a_number
from sojourn.records.reader import Records
from sojourn.records.tables.durations import years_in_words
from sojourn.records.tables.keyed_tables import reject_out_of_range

# Bonuses over index pay. A rate above this is taken for a percentage written without its sign.
HIGHEST_BONUS_RATE = 3

INDICES = ("gross_index", "index")
# The least and the most that each number can be. Durations are in years.
_RANGES = {
    "step": (1, 40),
    "gross_index": (100, 3000),
    "index": (100, 3000),
    "duration": (0, 20),
    "min_years": (0, 40),
    "bonus_rate": (0, HIGHEST_BONUS_RATE),
}
FIELDS = ("grade", "from_date", *_RANGES, "service", "category", "next_grade", "illustrative")

# HEA, HEB bis, HEA2, "hors échelle A": pay above the scale of indices, which a decree sets by letter and chevron.
_ABOVE_THE_SCALE = re.compile(r"(?:he|horsechelle|groupe)[a-g](?:bis)?(?:chevron)?\d?|horsechelle")
# What a decree writes, besides a dash, for the duration of a last step.
_NO_DURATION = ("", "sansobjet", "so", "neant", "illimite", "illimitee", "terminal", "echelonterminal")
# No step is commonly held for this many years, while most are for this many months.
_MONTHS_NOT_YEARS = 12


def read_rows(records: Records) -> pd.DataFrame:
    """Every row of the file, under its own number. An empty cell is NaN for a number, and "" for a word.

    A grade and its `from_date` may stand on its first row alone, or on a heading: a row that has no step and no index.
    The column `is_heading` marks these, and `is_special` marks the step that is numbered after the others of its grid.
    """
    records.require("grade", "step", *INDICES, "duration", "service", "category")
    grades = _read_grades(records)
    is_heading = (grades != "") & np.isnan(steps_in_words(records.words("step")))
    for name in INDICES:
        is_heading &= records.words(name).where("")
    rows = pd.DataFrame({"grade": grades, "is_heading": is_heading})
    rows = _with_grades_carried_down(records, rows)

    rows["step"] = read_steps(records, among=~is_heading)
    rows["is_special"] = rows["step"] == SPECIAL
    last_numbered = (
        rows["step"].mask(rows["is_special"], 0).groupby([rows["grade"], rows["from_date"]]).transform("max")
    )
    rows["step"] = rows["step"].mask(rows["is_special"], last_numbered + 1)
    for name in INDICES:
        rows[name] = _read_index(records, name, among=~is_heading)
    for name in ("duration", "min_years"):
        rows[name] = _read_years(records, name)
    rows["bonus_rate"] = records.numbers("bonus_rate")["bonus_rate"]
    for name, (least, most) in _RANGES.items():
        reject_out_of_range(records, name, rows[name].to_numpy(), least, most, whole=name in ("step", *INDICES))

    next_grades = records.words("next_grade")
    grade_spelt = {without_zero_decimals(grade): grade for grade in rows["grade"]}
    rows["next_grade"] = [
        grade_spelt.get(without_zero_decimals(name), name) if fold(name) else "" for name in next_grades.values()
    ]
    rows["illustrative"] = records.flags("illustrative", required=False)
    return rows


def _read_grades(records: Records) -> np.ndarray:
    """The grade that each row names, or "". A decree has one column for both, in which a cell is a step or a grade."""
    labels = with_one_spelling(records, "grade", records.labels("grade", ""))
    if records.positions["grade"] != records.positions["step"]:
        return labels.values()
    has_index = ~records.words("index").where("")
    return np.where(np.isnan(steps_in_words(labels)) & ~has_index, labels.values(), "")


def _with_grades_carried_down(records: Records, rows: pd.DataFrame) -> pd.DataFrame:
    """Give each row with no grade that of the row above, and each row with no date that of its grade's row above."""
    grades = rows["grade"].where(records.in_use & (rows["grade"] != "")).ffill().fillna("")
    records.reject((grades == "").to_numpy(), "grade", empty_cell("grade"))
    from_days = pd.Series(read_dates(records, "from_date")["from_date"]).where(records.in_use).groupby(grades).ffill()
    if "from_date" in records:
        records.reject((from_days.isna() & ~rows["is_heading"]).to_numpy(), "from_date", empty_cell("from_date"))
    # A file with no from_date has grids that have always held: they are dated from day 0.
    return rows.assign(grade=grades, from_date=to_datetimes(from_days.fillna(0).to_numpy()).astype(str))


def _read_index(records: Records, name: str, among: np.ndarray) -> np.ndarray:
    labels = records.words(name)
    is_above_scale = np.array([bool(_ABOVE_THE_SCALE.fullmatch(fold(word))) for word in labels.names])[labels.codes]
    if (is_above_scale & records.in_use).any():
        raise messages.step_above_the_scale(records.place(name, int(np.argmax(is_above_scale & records.in_use))))
    index = records.numbers(name)[name]
    records.reject(np.isnan(index) & among, name, empty_cell(name))
    return snapped(index)


def _read_years(records: Records, name: str) -> np.ndarray:
    """A length of time in years, written as a number or in words. A number counts months if its header says so."""
    if name not in records:
        return np.full(len(records), np.nan)
    numbers = records.numbers(name, lenient=[name], fractions=[name])[name]
    given = numbers[records.in_use & (numbers > 0)]
    if is_headed_monthly(records, name):
        numbers = numbers / MONTHS_A_YEAR
    elif name == "duration" and len(given) and np.median(given) >= _MONTHS_NOT_YEARS:
        raise messages.durations_look_monthly(records.place(name, int(np.argmax(numbers >= _MONTHS_NOT_YEARS))))

    labels = records.words(name)
    years = np.where(np.isnan(numbers), _years_of(labels), numbers)
    records.reject(np.isnan(years) & ~labels.where(*_NO_DURATION), name, not_a_number(name))
    return snapped(years)


def _years_of(labels: Labels) -> np.ndarray:
    return np.array([years_in_words(name) for name in labels.names], dtype=float)[labels.codes]
