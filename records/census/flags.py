"""What looks wrong in a panel, without being wrong enough to reject a row. See docs/censuses.md."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

import numpy as np
import pandas as pd

from sojourn.common.notices import Level, Notice
from sojourn.records.census.messages import panel as messages
from sojourn.records.census.panel import Panel

# The bounds of a plausible full-time salary, as multiples of the year's median. A monthly salary falls below.
_LOWEST_PAY = 0.2
_HIGHEST_PAY = 20
# A flag on more than this share of the rows is serious.
_SERIOUS_SHARE = 0.1
# The basis of salaries is judged on at least five changes of work rate, each of more than about 10%.
_FEWEST_WORK_RATE_CHANGES = 5
_LEAST_LOG_CHANGE = 0.1


class FlaggedRows(NamedTuple):
    """A panel's rows once they are checked.

    Attributes:
        rows: The rows, with no implausible salary. Where there are salaries, `_pay_ratio` is next year's full-time
            salary over this year's, or NaN if that is unknown or implausible.
        flags: flags.csv, with the `flag`, `file`, `line`, `employee_id` and `year` of each doubt.
    """

    rows: pd.DataFrame
    flags: pd.DataFrame


def flag_rows(panel: Panel, max_change: float) -> FlaggedRows:
    """List the doubtful rows, and blank the salaries and the pay rises that are implausible.

    A full-time salary is plausible from a fifth to 20 times the median of its year's positive ones. A missing one is
    listed too. A ratio of two salaries is plausible if

        1 / (1 + max_change) ≤ next year's salary / this year's ≤ 1 + max_change

    Rows are in order of employee and year. `_followed` marks those whose next row is the same employment a year later,
    and that ratio is kept as `_pay_ratio`. Also listed are a birth or a hire that differs on that next row, missing
    years (`_gap`), an exit reason for one who is still there (`_stray_reason`), and two reasons for one exit.
    """
    rows = panel.rows.copy()
    flagged = {"gap": rows["_gap"], "stray_reason": rows["_stray_reason"], "two_reasons": rows["_two_reasons"]}
    for flag, column in (("birth_changed", "_born"), ("hire_changed", "_hired")):
        if column in rows:
            differs_from_next_row = rows[column].diff(-1).abs() > 0
            flagged[flag] = rows["_followed"] & differs_from_next_row

    if "salary" in rows:
        median_of_year = rows["salary"].where(rows["salary"] > 0).groupby(rows["year"]).transform("median")
        flagged["pay_level"] = ~(rows["salary"] / median_of_year).between(_LOWEST_PAY, _HIGHEST_PAY)
        rows["salary"] = rows["salary"].mask(flagged["pay_level"])

        pay_ratio = (rows["salary"].shift(-1) / rows["salary"]).where(rows["_followed"])
        flagged["pay_change"] = np.abs(np.log(pay_ratio)) > np.log1p(max_change)
        rows["_pay_ratio"] = pay_ratio.mask(flagged["pay_change"])
    return FlaggedRows(rows, _flags_table(panel, flagged))


def _flags_table(panel: Panel, flagged: Mapping[str, pd.Series]) -> pd.DataFrame:
    file_names = np.array(panel.origins, dtype=object)
    tables = []
    for flag, is_flagged in flagged.items():
        rows = panel.rows[is_flagged]
        places = pd.DataFrame({"flag": flag, "file": file_names[rows["_origin"]], "line": rows["_line"]})
        tables.append(places.join(rows[["employee_id", "year"]]))
    return pd.concat(tables, ignore_index=True)


def flag_notices(panel: Panel, flags: pd.DataFrame, full_time_pay: bool) -> Iterator[Notice]:
    """A notice for each kind of flag, and one if salaries seem to be read on the wrong basis."""
    for flag, count in flags["flag"].value_counts(sort=False).items():
        level: Level = "serious" if count > _SERIOUS_SHARE * len(panel.rows) else "warning"
        yield messages.flagged_rows(flag, count, level)
    if _pay_follows_work_rate(panel.rows):
        yield messages.pay_jumps_with_work_rate(full_time_pay)


def _pay_follows_work_rate(rows: pd.DataFrame) -> bool:
    """Whether full-time pay moves when the work rate does, which it should not: the median elasticity is above 0.5.

        elasticity = | change in ln(full-time salary) / change in ln(work rate) |

    It is near 0 if salaries are read on the right basis, and near 1 if not. Changes are from one census to the next in
    the same employment (`_followed`), and count only where ln(work rate) moves by more than 0.1. With fewer than 5 of
    them, the answer is no.
    """
    if "salary" not in rows or "work_rate" not in rows:
        return False
    figures = rows[["salary", "work_rate"]]
    log_changes = np.log(figures.where(figures > 0)).diff(-1)[rows["_followed"]]
    log_changes = log_changes[log_changes["work_rate"].abs() > _LEAST_LOG_CHANGE].dropna()
    if len(log_changes) < _FEWEST_WORK_RATE_CHANGES:
        return False
    elasticity = (log_changes["salary"] / log_changes["work_rate"]).abs()
    return bool(elasticity.median() > 0.5)
