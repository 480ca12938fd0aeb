"""What became of each employee in the year after each census. See docs/censuses.md.

The rows are sorted by employee and year, so `rows.shift(-1)` gives each row's next one.
"""

import pandas as pd

from sojourn.common.days import YEAR
from sojourn.common.notices import Level, Notice
from sojourn.records.census.messages import panel as messages
from sojourn.records.census.reading import year_ends
from sojourn.settings.workforce import WorkforceSettings

UNKNOWN_REASON = "?"
_EMPLOYEE_AND_YEAR = ["_person", "year"]

# Service that is known in whole years can fall short by this much, in years, with no new contract.
_SERVICE_SLACK = 0.6
# The exits after the last census are compared with the usual share of leavers. From half of it they are taken as
# complete, and under 80% of it they are worth a warning.
COMPLETE_FROM = 0.5
_UNDOUBTED_FROM = 0.8


def stated_exits(rows: pd.DataFrame) -> pd.DataFrame:
    """The exits that the file states, indexed by `_person` and by the `year` of the census before the exit.

    A date decides the year. A reason without a date tells of the year that follows its row.

    Returns:
        The `reason`, which is unknown unless there is exactly one; the number of different `reasons`; and the earliest
        `date`, as a day number.
    """
    stating = rows[rows["_exit_year"].notna() | (rows["_reason"] != "")]
    census_before = (stating["_exit_year"] - 1).fillna(stating["year"]).astype(int)
    statements = pd.DataFrame(
        {
            "_person": stating["_person"],
            "year": census_before,
            "reason": stating["_reason"].astype(object).where(stating["_reason"] != ""),
            "date": stating["_exit_date"],
        }
    )
    exits = statements.groupby(_EMPLOYEE_AND_YEAR).agg(
        reason=("reason", "first"), reasons=("reason", "nunique"), date=("date", "min")
    )
    return exits.assign(reason=exits["reason"].where(exits["reasons"] == 1, UNKNOWN_REASON))


def exits_within_a_year(rows: pd.DataFrame, exits: pd.DataFrame) -> pd.Series:
    """By year of exit, the number of leavers whom the previous census did not list."""
    was_listed = exits.index.isin(_employees_and_years(rows))
    counts = exits[~was_listed].groupby("year").size()
    return counts.set_axis(counts.index + 1)


def add_outcomes(
    rows: pd.DataFrame, exits: pd.DataFrame, unreadable: pd.DataFrame, settings: WorkforceSettings
) -> tuple[pd.DataFrame, list[Notice]]:
    """The rows, with these columns about the year that follows each census; and the notices on the last year.

    - `_known`: the file tells whether the employee left.
    - `_left`: the reason for leaving, `UNKNOWN_REASON` if none is given, or "" for one who is not known to have left.
    - `_time_to_exit`: for a leaver, the part of the year from the census to the exit.
    - `_followed`: the next row is the same employment, one year later.
    - `_gap`: the next row is the same employment, but more than a year later, though next year's census covers the row
      and has no rejected row of the employee.
    - `_rehired`: the employee left, and has a later row.
    - `_stray_reason`: the row has an exit reason with no date, yet the same contract is there a year later.
    - `_two_reasons`: the file gives different reasons for the exit.

    Where next year's census covers the row, the employee left if the file states an exit that is not stray. Unless
    their row of next year was rejected, they also left if they have no later row or come back on a new contract. Where
    no census follows, only a stated exit counts, and only in a year whose list of leavers is believed.

        time to exit = (exit date − census date) / 365.25, held between one day and one year; ½ without a date
        new contract = next service < min(n, service + n − 0.6),  where the next row is n years later

    `rows` are in order of employee and year, and service is in years.

    Args:
        exits: The result of `stated_exits`.
        unreadable: The rejected rows, which still show that somebody was there.
    """
    keys = _employees_and_years(rows)
    exit_of_row = exits.reindex(keys).reset_index(drop=True)
    next_row = rows.shift(-1)
    seen_later = next_row["_person"] == rows["_person"]
    seen_next_year = seen_later & (next_row["year"] == rows["year"] + 1)
    new_contract = seen_later & _service_restarts(rows, next_row)
    year_before_rejection = pd.MultiIndex.from_arrays([unreadable["_person"], unreadable["year"].astype(int) - 1])
    next_row_rejected = keys.isin(year_before_rejection)

    has_exit = exit_of_row["reason"].notna()
    stray_reason = has_exit & exit_of_row["date"].isna() & seen_next_year & ~new_contract
    said_to_leave = has_exit & ~stray_reason
    seen_to_leave = (new_contract | ~seen_later) & ~next_row_rejected

    census_follows = _census_follows(rows, seen_next_year)
    exits_listed, notices = _exits_are_listed(rows["year"], census_follows, said_to_leave, settings)
    # Where no census follows, everybody is absent from it, so only a stated exit counts.
    left = (census_follows & (said_to_leave | seen_to_leave)) | (exits_listed & said_to_leave)
    with_outcomes = rows.assign(
        _known=census_follows | exits_listed,
        _left=exit_of_row["reason"].fillna(UNKNOWN_REASON).where(left, ""),
        _time_to_exit=_time_to_exit(rows["year"], exit_of_row["date"], settings.closing_month),
        _followed=seen_next_year & ~left,
        _gap=seen_later & ~seen_next_year & ~left & census_follows & ~next_row_rejected,
        _rehired=seen_later & left,
        _stray_reason=stray_reason,
        _two_reasons=exit_of_row["reasons"] > 1,
    )
    return with_outcomes, notices


def _employees_and_years(rows: pd.DataFrame) -> pd.MultiIndex:
    return pd.MultiIndex.from_frame(rows[_EMPLOYEE_AND_YEAR])


def _time_to_exit(years: pd.Series, exit_days: pd.Series, closing_month: int) -> pd.Series:
    """(exit date − census date) / 365.25, held between one day and one year. It is ½ without a date."""
    census_days = year_ends(years.to_numpy(float), closing_month)
    return ((exit_days - census_days) / YEAR).clip(1 / YEAR, 1).fillna(0.5)


def _service_restarts(rows: pd.DataFrame, next_row: pd.DataFrame) -> pd.Series:
    """Whether the next row's service began after this census, and is clearly short of an unbroken one.

        next service < years between the two rows,  and  next service < service + years between them − 0.6

    Service is in years. The slack of 0.6 allows for service that is known only in whole years.
    """
    if "service" not in rows:
        return pd.Series(False, rows.index)
    began_after_census = next_row["service"] < next_row["year"] - rows["year"]
    unbroken_service = rows["service"] + next_row["year"] - rows["year"]
    return began_after_census & (next_row["service"] < unbroken_service - _SERVICE_SLACK)


def _census_follows(rows: pd.DataFrame, seen_next_year: pd.Series) -> pd.Series:
    """Whether the panel has next year's census, and that census covers the row's company.

    A company that leaves the scope takes its staff with it: they have not resigned, nor shown whether they would have.
    It is still covered if most of its staff are there under another company's name.
    """
    year_follows = rows["year"].isin(rows["year"] - 1)
    company_years = pd.MultiIndex.from_frame(rows[["_employer", "year"]])
    company_follows = company_years.isin(pd.MultiIndex.from_arrays([rows["_employer"], rows["year"] - 1]))
    share_still_there = seen_next_year.groupby([rows["_employer"], rows["year"]]).transform("mean")
    return year_follows & (company_follows | (share_still_there > 0.5))


def _exits_are_listed(
    years: pd.Series, census_follows: pd.Series, said_to_leave: pd.Series, settings: WorkforceSettings
) -> tuple[pd.Series, list[Notice]]:
    """The rows of the years that no census follows, but whose leavers the file lists all the same.

    An extract made during that year lists only some of them. So a list is believed only if its share of leavers is
    at least half the median of the other years. `--last-year` overrules this for the last year.

        share of leavers = rows of the year with a stated exit / rows of the year

    The other years are those that a census follows; with none, the median is 0. A year with no stated exit is not
    believed. The notice is a warning if the share is under 80% of that median, and otherwise a note.
    """
    leaver_shares = said_to_leave.groupby(years).mean()
    is_followed = census_follows.groupby(years).any()
    usual_share = leaver_shares[is_followed].median() if is_followed.any() else 0

    believed_years = []
    notices = []
    for year, share in leaver_shares[~is_followed].items():
        if settings.last_year and year == years.max():
            if settings.last_year == "known":
                believed_years.append(year)
        elif share > 0:
            believed = share >= COMPLETE_FROM * usual_share
            if believed:
                believed_years.append(year)
            level: Level = "warning" if share < _UNDOUBTED_FROM * usual_share else "note"
            is_last = year == years.max()
            notices.append(messages.exits_after_last_census(year, share, believed, level, is_last=is_last))
    return years.isin(believed_years), notices
