"""Whether pay that is divided by the work rate was full-time already. See docs/censuses.md."""

import numpy as np
import pandas as pd

from sojourn.records.cells.vocabulary.census import FULL_TIME
from sojourn.records.census.messages import pay as messages
from sojourn.records.census.pay import FEWEST_SALARIES, pay_field
from sojourn.records.census.wording import says
from sojourn.records.reader import Records
from sojourn.settings.workforce import CensusReading

# Above this work rate, the cut in pay is lost among the other differences between people.
_HIGHEST_PART_TIME = 0.9
# The excess of part-timers' pay must be this share of what a second division would give, and this many standard errors.
_SHARE_OF_EXCESS = 2 / 3
_STANDARD_ERRORS = 3


def warn_of_pay_basis(records: Records, salaries: np.ndarray, work_rates: np.ndarray, settings: CensusReading) -> None:
    """Warn if the header of pay, or the pay of part-timers, shows that it should not be divided by the work rate.

    `salaries` are the result of that division, and `work_rates` are shares of full time.
    """
    is_part_time = records.in_use & (work_rates > 0) & (work_rates < 1)
    if settings.full_time_pay or pay_field(records) not in records or not is_part_time.any():
        return
    headers = records.grid.headers_at(records.positions[pay_field(records)])
    for number in np.unique(records.origin_of_row[is_part_time]):
        header = headers[number]
        if header and says(header, FULL_TIME):
            records.notices.append(messages.header_says_full_time(records.name, header))
            return
    people = pd.DataFrame({"salary": salaries, "work_rate": work_rates, "category": 0})
    if "category" in records:
        people["category"] = records.grid.columns[records.positions["category"]].coded().codes
    excess = _excess_of_part_timers(people[records.in_use & (salaries > 0)])
    if excess is not None:
        records.notices.append(messages.part_timers_paid_in_full(records.name, excess))


def _excess_of_part_timers(people: pd.DataFrame) -> float | None:
    """By what share part-timers' full-time pay exceeds that of full-timers; None unless a second division explains it.

        gap = ln(full-time salary) − mean of the same over the full-timers of the category

    The mean gap of those who work 90% or less is near 0 if pay is as paid, and near the mean of −ln(work rate) if it
    was full-time already. It must pass two thirds of the latter, and three standard errors, with five people a side.
    """
    log_pay = np.log(people["salary"])
    is_full_time = people["work_rate"] >= 1
    gaps = log_pay - log_pay.where(is_full_time).groupby(people["category"]).transform("mean")
    of_full_timers = gaps[is_full_time]
    of_part_timers = gaps[people["work_rate"] <= _HIGHEST_PART_TIME].dropna()
    if min(len(of_full_timers), len(of_part_timers)) < FEWEST_SALARIES:
        return None
    if_divided_twice = -np.log(people["work_rate"][of_part_timers.index]).mean()
    standard_error = of_full_timers.std() * np.sqrt(1 / len(of_part_timers) + 1 / len(of_full_timers))
    gap = of_part_timers.mean()
    if gap > max(_SHARE_OF_EXCESS * if_divided_twice, _STANDARD_ERRORS * standard_error):
        return float(np.expm1(gap))
    return None
