"""Whether a reason with no date tells of the year after its row, as it is read, or of its own. See docs/censuses.md."""

import pandas as pd

from sojourn.common.notices import Notice
from sojourn.records.census.messages import doubts as messages
from sojourn.records.census.outcomes import COMPLETE_FROM
from sojourn.settings.workforce import WorkforceSettings

# Fewer leavers than this show nothing.
_FEWEST_LEAVERS = 5
# Pay for the part of a year until an exit is half a year's on average. A true cut is seldom so deep.
_PART_OF_A_YEAR = 0.8


def exit_year_notices(rows: pd.DataFrame, settings: WorkforceSettings) -> list[Notice]:
    """A note on how reasons with no date are read; or a warning, if leavers seem to be listed in their year of exit.

    Either of these signs gives the warning:

    - the median pay of their rows is under 80% of that of the year before;
    - the last census has at least half the median share of such reasons of the others. Whoever knew all the exits of
      the next year would have its census too. `--last-year known` says that this is so all the same.

    The rows are sorted by employee and year, and have their outcomes.
    """
    is_undated = (rows["_reason"] != "") & rows["_exit_year"].isna()
    if not is_undated.any() or rows["year"].nunique() == 1:
        return []
    if "salary" in rows:
        previous_pay = rows["salary"].where(rows["_followed"] & (rows["salary"] > 0)).shift()
        shares_paid = (rows["salary"] / previous_pay)[is_undated & (rows["salary"] > 0)].dropna()
        if len(shares_paid) >= _FEWEST_LEAVERS and shares_paid.median() < _PART_OF_A_YEAR:
            return [messages.leavers_paid_part_of_year(shares_paid.median())]

    shares = is_undated.groupby(rows["year"]).mean()
    is_last_year_full = shares.iloc[-1] >= COMPLETE_FROM * shares.iloc[:-1].median() > 0
    if is_last_year_full and is_undated.sum() >= _FEWEST_LEAVERS and settings.last_year != "known":
        return [messages.reasons_in_last_year(int(shares.index[-1]))]
    return [messages.undated_reasons()]
