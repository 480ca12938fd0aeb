"""The civil service's payroll and its drivers, as the annex of the Canopée paper defines them.

The staff are those in a paid position and under the exit age. They are counted, by their weights, at some dates: the
start, then the end of each year. See docs/civil-service.md.
"""

from dataclasses import dataclass, fields
from typing import NamedTuple

import numpy as np
import pandas as pd

from sojourn.bundle.grids import PayGrids
from sojourn.common.months import QUARTERS_A_YEAR, quarter_of_year, year_of_quarter
from sojourn.records.careers.civil import PARENTAL
from sojourn.records.careers.grids import CATEGORIES
from sojourn.simulation.careers import slots
from sojourn.simulation.careers.engine import NOT_SIMULATED, Careers

# Part time is taken to be 80%, which the civil service pays at six sevenths.
PART_TIME_SERVICE = 0.8
PART_TIME_PAY = 6 / 7
# The distribution of indices has bands of 25 points. The last starts at 3,000, the highest index that a grid may have.
INDEX_BAND = 25
_BAND_COUNT = 121


@dataclass(frozen=True, eq=False)
class PayrollSums:
    """Weighted sums over some people, by [date, category]. A flow is that since the date before.

    Attributes:
        headcount: The staff at the date.
        index: The sum of their indices.
        stayers_before: The sum of the indices at the date before, of those on the staff at both dates.
        stayers_after: The sum of the same people's indices at this date. Both go by the category of the date before.
        entries: Those on the staff at this date, and not at the date before.
        exits: Those on the staff at the date before, and not at this one.
        points: The index points paid, in points for a year.
        bonus_points: The bonuses, in the same unit.
        headcount_by_band: The staff by [date, category, band of indices].
    """

    headcount: np.ndarray
    index: np.ndarray
    stayers_before: np.ndarray
    stayers_after: np.ndarray
    entries: np.ndarray
    exits: np.ndarray
    points: np.ndarray
    bonus_points: np.ndarray
    headcount_by_band: np.ndarray

    def __add__(self, other: "PayrollSums") -> "PayrollSums":
        names = [field.name for field in fields(self)]
        return PayrollSums(**{name: getattr(self, name) + getattr(other, name) for name in names})


class _Staff(NamedTuple):
    """Each person at one date."""

    weight: np.ndarray  # Zero for one who is not on the staff then.
    category: np.ndarray
    pay_index: np.ndarray


def counting_dates(quarters: np.ndarray) -> np.ndarray:
    """The quarters at whose end the staff are counted: the first of these, and the last of each year."""
    return np.unique([quarters[0], *quarters[_ends_a_year(quarters)]])


def _ends_a_year(quarters: np.ndarray) -> np.ndarray:
    return quarter_of_year(quarters) == QUARTERS_A_YEAR


def _is_paid(states: np.ndarray) -> np.ndarray:
    """The paid positions are those listed before parental leave: activity, the three sick leaves, and maternity."""
    return (states != NOT_SIMULATED) & (states < PARENTAL)


def points_paid(careers: Careers) -> np.ndarray:
    """The index that each quarter is paid on, by [person, quarter], in single precision.

        points = index in a paid position, times 6/7 on part time; 0 in any other position

    It is a yearly rate: the quarter's pay is a fourth of it, times the index point. See docs/civil-service.md.

    The index is the indice majoré. The paid positions are activity, the three sick leaves, and maternity leave.
    """
    index = np.where(_is_paid(careers.slots[slots.STATE]), careers.slots[slots.INDEX], 0)
    share_paid = np.where(careers.slots[slots.PART_TIME] > 0, np.float32(PART_TIME_PAY), np.float32(1))
    return share_paid * index


def sum_payroll(
    careers: Careers, start_values: np.ndarray, people: pd.DataFrame, grids: PayGrids, dates: np.ndarray
) -> PayrollSums:
    """The weighted sums behind the payroll, by [date, category A, B or C]. `dates` are the start and the year-ends.

    The staff of a date are those in a paid position and under the exit age. Stayers are on the staff both at that date
    and at the one before. With w a person's weight, and index their pay index (indice majoré):

        headcount      = Σ over the staff of w,  and likewise by band of 25 index points
        index          = Σ over the staff of w × index
        stayers_before = Σ over the stayers of w × index at the date before
        stayers_after  = Σ over the stayers of w × index at this date
        entries        = Σ of w over the staff of this date who are not stayers
        exits          = Σ of w over the staff of the date before who are not stayers
        points         = Σ over the quarters on the staff since the date before of w × index / 4, × 6/7 on part time
        bonus_points   = the same sum, with each term times the bonus rate of the grade

    Stayers and exits go by their category at the date before. `start_values` are by [person, variable].
    """
    category_of_grade = pd.Index(CATEGORIES).get_indexer(grids.grades["category"])
    shape = (len(dates), len(CATEGORIES))
    points, bonus_points = _sum_points(careers, people, grids, category_of_grade, dates)
    sums = PayrollSums(
        headcount=np.zeros(shape),
        index=np.zeros(shape),
        stayers_before=np.zeros(shape),
        stayers_after=np.zeros(shape),
        entries=np.zeros(shape),
        exits=np.zeros(shape),
        points=points,
        bonus_points=bonus_points,
        headcount_by_band=np.zeros((*shape, _BAND_COUNT)),
    )
    staff_by_date = _staff_by_date(careers, start_values, people, category_of_grade, dates)
    for date, staff in enumerate(staff_by_date):
        sums.headcount[date] = _by_category(staff, staff.weight)
        sums.index[date] = _by_category(staff, staff.weight * staff.pay_index)
        sums.headcount_by_band[date] = _by_category_and_band(staff)
        if date > 0:
            before = staff_by_date[date - 1]
            # A person's weight if they are on the staff at both dates, and otherwise zero.
            stayers = np.minimum(staff.weight, before.weight)
            sums.stayers_before[date] = _by_category(before, stayers * before.pay_index)
            sums.stayers_after[date] = _by_category(before, stayers * staff.pay_index)
            sums.entries[date] = _by_category(staff, staff.weight - stayers)
            sums.exits[date] = _by_category(before, before.weight - stayers)
    return sums


def _staff_by_date(
    careers: Careers, start_values: np.ndarray, people: pd.DataFrame, category_of_grade: np.ndarray, dates: np.ndarray
) -> list[_Staff]:
    """Each person's weight, category and pay index at each date: from the records at the start, then from the careers.

        weight = the person's own if they are in a paid position and date < their quarter of exit, and otherwise 0

    Dates are quarter numbers. The paid positions are activity, the three sick leaves, and maternity leave. An entrant,
    marked `_fresh`, is not on the staff at the start. `start_values` are by [person, variable].
    """
    weights = people["_weight"].to_numpy()
    exit_quarters = people["_exit"].to_numpy()

    def staff_in(quarter: int, state: np.ndarray, grade: np.ndarray, index: np.ndarray) -> _Staff:
        is_on_staff = _is_paid(state) & (quarter < exit_quarters)
        return _Staff(np.where(is_on_staff, weights, 0.0), category_of_grade[grade], index)

    # An entrant's values are those of the day they join, which is after the start.
    start_state = np.where(people["_fresh"].to_numpy(), NOT_SIMULATED, start_values[:, slots.STATE].astype(int))
    start_grade = start_values[:, slots.GRADE].astype(int)
    start_index = start_values[:, slots.INDEX].astype(int)
    staff_by_date = [staff_in(dates[0], start_state, start_grade, start_index)]
    for quarter in dates[1:]:
        state = careers.at(slots.STATE, quarter)
        grade = careers.at(slots.GRADE, quarter)
        staff_by_date.append(staff_in(quarter, state, grade, careers.at(slots.INDEX, quarter)))
    return staff_by_date


def _by_category(staff: _Staff, amounts: np.ndarray) -> np.ndarray:
    return np.bincount(staff.category, amounts, minlength=len(CATEGORIES))


def _by_category_and_band(staff: _Staff) -> np.ndarray:
    """The sum of the staff's weights, by [category, band of pay indices]. There are 121 bands of 25 points:

        band = min(⌊pay index / 25⌋, 120)
        cell = category × 121 + band

    `cell` is the position of [category, band] in the table laid out flat.
    """
    bands = np.clip(staff.pay_index // INDEX_BAND, 0, _BAND_COUNT - 1)
    cells = staff.category * _BAND_COUNT + bands
    return np.bincount(cells, staff.weight, minlength=len(CATEGORIES) * _BAND_COUNT).reshape(-1, _BAND_COUNT)


def _sum_points(
    careers: Careers, people: pd.DataFrame, grids: PayGrids, category_of_grade: np.ndarray, dates: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """The points paid since the date before, then the bonuses, by [date, category]. Over quarters before the exit age:

        points       = Σ weight × points paid / 4
        bonus points = Σ weight × points paid / 4 × bonus rate of the grade

    The points paid are the pay index (indice majoré) in a paid position, times 6/7 on part time, and 0 in any other
    position. Times the yearly value of the index point, each sum is an amount in euros.

    A quarter goes to the first of `dates` at or after it. In the table laid out flat, its cell is the position of that
    date × 3 + the category (A, B or C, from 0).
    """
    quarters = careers.periods()
    grades = careers.slots[slots.GRADE]
    is_before_exit = quarters < people["_exit"].to_numpy()[:, None]
    weights = people["_weight"].to_numpy()[:, None]
    points = np.where(is_before_exit, points_paid(careers), 0) * weights / QUARTERS_A_YEAR
    bonus_points = points * grids.grades["bonus_rate"].to_numpy()[grades]

    next_dates = np.searchsorted(dates, quarters)
    cells = (next_dates * len(CATEGORIES) + category_of_grade[grades]).ravel()
    cell_count = len(dates) * len(CATEGORIES)

    def by_date_and_category(amounts: np.ndarray) -> np.ndarray:
        # Quarters after the last year-end fall beyond the last cell, and are left out.
        sums = np.bincount(cells, amounts.ravel(), minlength=cell_count)[:cell_count]
        return sums.reshape(len(dates), len(CATEGORIES))

    return by_date_and_category(points), by_date_and_category(bonus_points)


def payroll_table(sums: PayrollSums, dates: np.ndarray, index_point: float) -> pd.DataFrame:
    """The table payroll.csv: each year for all the staff, then for each category. `index_point` is in euros a year."""
    tables = [_payroll_of_category(sums, category, dates, index_point) for category in ("all", *CATEGORIES)]
    return pd.concat(tables, ignore_index=True).sort_values("year", kind="stable", ignore_index=True)


def _payroll_of_category(sums: PayrollSums, category: str, dates: np.ndarray, index_point: float) -> pd.DataFrame:
    """The yearly figures of one category, or of "all". `index_point` is the value of a point, in euros a year.

        mean index = Σ weight × pay index / Σ weight, over the staff at the year-end
        payroll    = points paid in the year × index point, and likewise for the bonuses
        GVT        = mean index at the year-end / mean index at the year-end before − 1
        RMPP       = the same ratio − 1, over those on the staff at both year-ends
        rotation   = (entries + exits) / 2 / headcount at the year-end

    The staff are those in a paid position and under the exit age. The points paid are Σ weight × pay index / 4 over the
    quarters on the staff, at 6/7 on part time. Entries are on the staff at this year-end and not at the one before, and
    exits the reverse. Exits and the RMPP go by the category at the year-end before.

    `dates` are quarter numbers. The year of the start has only a headcount and a mean index, and a last year that is
    not simulated to its end has no row.
    """

    def of_category(by_category: np.ndarray) -> pd.Series:
        if category == "all":
            return pd.Series(by_category.sum(axis=1))
        return pd.Series(by_category[:, CATEGORIES.index(category)])

    headcount = of_category(sums.headcount)
    mean_index = of_category(sums.index) / headcount
    entries = of_category(sums.entries)
    exits = of_category(sums.exits)
    flows = {
        "payroll": of_category(sums.points) * index_point,
        "bonuses": of_category(sums.bonus_points) * index_point,
        "gvt": mean_index / mean_index.shift() - 1,
        "rmpp": of_category(sums.stayers_after) / of_category(sums.stayers_before) - 1,
        "entries": entries,
        "exits": exits,
        "rotation": (entries + exits) / 2 / headcount.where(headcount > 0),
    }
    columns = {"year": year_of_quarter(dates), "category": category, "headcount": headcount, "mean_index": mean_index}
    is_whole_year = np.append(False, np.diff(dates) == QUARTERS_A_YEAR)
    for name, values in flows.items():
        columns[name] = values.where(is_whole_year)
    return pd.DataFrame(columns)[_ends_a_year(dates)]


def index_distribution_table(sums: PayrollSums, dates: np.ndarray) -> pd.DataFrame:
    """The table index_distribution.csv: the staff of each year-end and category, by bands of 25 points.

        share = headcount of the band / headcount of the category

    A band that holds nobody has no row. See docs/civil-service.md.
    """
    is_shown = (sums.headcount_by_band > 0) & _ends_a_year(dates)[:, None, None]
    date, category, band = np.nonzero(is_shown)
    headcount = sums.headcount_by_band[date, category, band]
    headcount_of_category = sums.headcount_by_band.sum(axis=2)[date, category]
    return pd.DataFrame(
        {
            "year": year_of_quarter(dates)[date],
            "category": np.array(CATEGORIES)[category],
            "index_from": band * INDEX_BAND,
            "headcount": headcount,
            "share": headcount / headcount_of_category,
        }
    )
