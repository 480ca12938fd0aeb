"""The years for which a staff register holds every exit. See docs/censuses.md.

A register often keeps only the leavers of its last few years, and is drawn during a year. The years before, and the
rest of that year, would count as exposure with no exit.
"""

import math
from datetime import date, timedelta
from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy.special import pdtr

from sojourn.common.days import day_number
from sojourn.common.months import MONTHS_A_YEAR, month_number, month_of_day
from sojourn.common.notices import Notice
from sojourn.records.cells.text import fold
from sojourn.records.cells.vocabulary.census import RESIGNATION
from sojourn.records.census.messages import register as messages
from sojourn.records.census.reading import first_census_from
from sojourn.records.census.stack import Stack
from sojourn.settings.workforce import WorkforceSettings

# The usual rate of exit is that of so many years, those that have the most exits.
_BUSIEST_YEARS = 3
# Some months are not covered if they have under this share of their usual exits, and chance would give so few this
# seldom.
_COVERED_FROM = 1 / 3
_P_VALUE = 0.05
# From this many resignations, they alone are counted. No plan inflates them, and they are not dated far ahead.
_FEWEST_RESIGNATIONS = 10
# A Poisson law of this mean gives none once in 20.
_FEWEST_MISSING_MOVEMENTS = 3
# Exits that fall on fewer days than this have conventional dates, which tell nothing of the months that are covered.
_FEWEST_DAYS = 3
# Leaving out over this share of the exits is worth a warning.
_NOTABLE_SHARE = 1 / 3


class Window(NamedTuple):
    """The `first` and the `last` year of exit that are observed, and `notices` that say so."""

    first: int
    last: int
    notices: list[Notice]


def observed_years(
    stack: Stack, employments: pd.DataFrame, named_year: int | None, settings: WorkforceSettings
) -> Window:
    """The whole years from `--observed-from` to `--observed-to`. A bound that is not given comes from the exits.

    Args:
        employments: A row for each, with the `year` of its first year-end, and its exit.
        named_year: The year of the register. No later one is observed, unless somebody was hired in it.
    """
    leavers = employments[employments["_exit_year"] > employments["year"]]
    first, last = _covered_years(employments, leavers, settings)
    if named_year is not None and not employments.empty:
        # A few people may be listed ahead of their arrival.
        last = min(last, max(named_year, int(employments["year"].quantile(0.99, interpolation="lower"))))
    if settings.observed_from:
        first = _year_of(settings.observed_from - timedelta(days=1), settings.closing_month) + 1
    if settings.observed_to:
        last = _year_of(settings.observed_to + timedelta(days=1), settings.closing_month) - 1
    if settings.from_year:
        first = max(first, settings.from_year + 1)
    if first > last or leavers.empty:
        # If rejected rows are the cause, that is the better message.
        stack.close()
        raise messages.no_whole_year(stack.name)

    before = int((leavers["_exit_year"] < first).sum())
    after = int((leavers["_exit_year"] > last).sum())
    notices = [messages.register_cut(stack.name, first, last, before=before, after=after)]
    unasked = 0 if settings.observed_from or settings.from_year else before
    unasked += 0 if settings.observed_to else after
    if unasked > _NOTABLE_SHARE * len(leavers):
        notices.append(messages.many_exits_left_out(stack.name, unasked / len(leavers), first, last))
    return Window(first, last, notices)


def _covered_years(employments: pd.DataFrame, leavers: pd.DataFrame, settings: WorkforceSettings) -> tuple[int, int]:
    """The years of the first and of the last exit, less those at either end that have months which are not covered.

        usual exits of a month = the year's opening headcount × that calendar month's rate in the three busiest years

    With one year only, its exits are spread evenly over the months. The first is after the last if no year is left.
    """
    if leavers.empty:
        return 1, 0
    years = np.arange(leavers["_exit_year"].min(), leavers["_exit_year"].max() + 1).astype(int)
    headcounts = np.array(
        [((employments["year"] < year) & ~(employments["_exit_year"] < year)).sum() for year in years]
    )
    exit_days = _telling_exits(leavers, settings)["_exit_date"].to_numpy()
    first_month = month_number(int(years[0]) - 1, settings.closing_month) + 1
    exits = np.bincount(month_of_day(exit_days) - first_month, minlength=len(years) * MONTHS_A_YEAR)

    by_year = exits.reshape(len(years), MONTHS_A_YEAR)
    busiest = np.argsort(by_year.sum(axis=1), kind="stable")[-_BUSIEST_YEARS:]
    rates = by_year[busiest].sum(axis=0) / headcounts[busiest].sum()
    if len(years) == 1 and len(np.unique(exit_days)) >= _FEWEST_DAYS:
        rates = np.full(MONTHS_A_YEAR, rates.mean())
    usual = np.outer(headcounts, rates).ravel()
    # Each end is searched as far as the busiest year, that one included.
    earlier = slice(None, (busiest[-1] + 1) * MONTHS_A_YEAR)
    later = slice(busiest[-1] * MONTHS_A_YEAR, None)
    first = years[0] + _years_not_covered(exits[earlier], usual[earlier])
    last = years[-1] - _years_not_covered(exits[later][::-1], usual[later][::-1])
    if _falls_silent(employments, np.arange(first, last + 1), settings.closing_month):
        last -= 1
    return int(first), int(last)


def _falls_silent(employments: pd.DataFrame, years: np.ndarray, closing_month: int) -> bool:
    """Whether nobody comes or goes in the last months of the last year, when in the other years three people do.

    This shows a partial year in a register too small for its exits alone to show it. Three is the lower median.
    """
    if len(years) < 2:
        return False
    days = pd.concat([employments["_hired"], employments["_exit_date"]]).dropna().to_numpy()
    year_of_movement = first_census_from(days, closing_month)
    month_in_year = (month_of_day(days) - closing_month) % MONTHS_A_YEAR
    is_later = month_in_year > month_in_year[year_of_movement == years[-1]].max(initial=-1)
    later_by_year = [np.sum(is_later & (year_of_movement == year)) for year in years[:-1]]
    return bool(np.quantile(later_by_year, 0.5, method="lower") >= _FEWEST_MISSING_MOVEMENTS)


def _telling_exits(leavers: pd.DataFrame, settings: WorkforceSettings) -> pd.DataFrame:
    """The resignations, if there are ten; or else all the exits."""
    words = {fold(word) for word in settings.turnover_reason or RESIGNATION}
    resigned = leavers[leavers["_reason"].astype(str).map(fold).isin(words)]
    return resigned if len(resigned) >= _FEWEST_RESIGNATIONS else leavers


def _years_not_covered(exits: np.ndarray, usual: np.ndarray) -> int:
    """How many years at the start hold a month that is not covered, given the actual and usual exits of each month.

        shortfall of the first m months = Σ (usual exits / 3 − exits)

    Those months are the first m, for the m whose shortfall is the largest. There are none unless it is positive, and
    unless a Poisson law of mean Σ usual exits gives so few exits less than once in 20.
    """
    shortfall = np.cumsum(_COVERED_FROM * usual - exits)
    months = int(shortfall.argmax()) + 1
    if shortfall.max() <= 0 or pdtr(exits[:months].sum(), usual[:months].sum()) >= _P_VALUE:
        return 0
    return math.ceil(months / MONTHS_A_YEAR)


def _year_of(day: date, closing_month: int) -> int:
    return int(first_census_from(np.array([float(day_number(day))]), closing_month)[0])
