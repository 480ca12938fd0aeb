"""The file of the members that a projection starts from.

Civil servants come in the records of careers, which records/careers reads: what is added here is their past service.
The members of other schemes come in a file of their own, with a row a person.
"""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from sojourn.common.months import QUARTERS_A_YEAR, month_of_day, year_of_month
from sojourn.common.notices import Notice
from sojourn.records.careers.civil import SEXES
from sojourn.records.careers.covariates import Needs, among_known, read_covariates
from sojourn.records.careers.panel import Columns, Panel, read_panel, read_weights
from sojourn.records.careers.periods import QUARTERS
from sojourn.records.census.reading import categorical
from sojourn.records.claims.bare_years import read_dates
from sojourn.records.claims.round_off import snapped
from sojourn.records.files.sources import Source
from sojourn.records.pensions.messages import members as messages
from sojourn.records.pensions.units import member_unit_notices
from sojourn.records.reader import Records
from sojourn.records.tables.keyed_tables import reject_out_of_range
from sojourn.settings.careers import PanelReading

WORKER_COLUMNS = ("birth_date", "sex", "earnings", "children", "category")
_FIRST_BIRTH_YEAR = 1920
# Earnings are a multiple of the average wage.
_HIGHEST_EARNINGS = 100
# The median earner has about 0.8 of it, and a twelfth of even twice that is under the lower bound.
_LOW_MEDIAN_EARNINGS = 0.15
_HIGH_MEDIAN_EARNINGS = 10
_FEWEST_EARNERS = 10

_PAST_RIGHTS = ("service_quarters", "duration_quarters", "active_quarters", "other_quarters")
# A fault is serious once it touches more than this share of the members.
_MANY = 0.1
# The duration may pass the time since entry by the quarters for births, and by a year of rounding.
_QUARTERS_FOR_A_BIRTH = 2
_SLACK_QUARTERS = 4


def read_workers(source: Source, covariates: Needs, start: int, reading: PanelReading) -> Panel:
    """The people who are alive at the end of the year `start`, with the further `covariates` that the laws need."""

    def read_columns(records: Records) -> Columns:
        return _worker_columns(records, start) | read_covariates(records, covariates) | read_weights(records)

    # The file has no periods, so every row is put in period 0.
    panel = read_panel(source, [*WORKER_COLUMNS, *covariates.kinds], read_columns, reading, snapshot=0)
    if panel.same_person.any():
        raise messages.worker_repeated(panel.place(int(panel.same_person.argmax())))
    return panel


def _worker_columns(records: Records, start: int) -> Columns:
    """The columns that every file of workers has or may have.

    A row is rejected unless its year of birth is from 1920 to the year `start`, and its earnings, a multiple of the
    average wage, are from 0 to 100. There is a warning if the median of those that are not zero is over 10, which
    suggests percentages; or under 0.15 among 10 people or more, which suggests a monthly pay over a yearly average. An
    empty number of children is 0.
    """
    records.require("birth_date", "sex", "earnings")
    birth_dates = read_dates(records, "birth_date", required=["birth_date"])["birth_date"]
    numbers = records.numbers("earnings", "children", required=["earnings"])
    earnings = numbers["earnings"]
    records.reject(earnings > _HIGHEST_EARNINGS, "earnings", messages.earnings_are_no_multiple(_HIGHEST_EARNINGS))
    reject_out_of_range(records, "earnings", earnings, 0, _HIGHEST_EARNINGS)
    _check_unit_of_earnings(records, earnings[records.in_use & (earnings > 0)])
    birth_years = year_of_month(month_of_day(birth_dates))
    is_out_of_range = (birth_years > start) | (birth_years < _FIRST_BIRTH_YEAR)
    records.reject(is_out_of_range, "birth_date", messages.born_out_of_range())

    columns: Columns = {
        "birth_date": birth_dates,
        "earnings": earnings,
        "children": snapped(np.nan_to_num(numbers["children"])),
        "sex": among_known(records, "sex", records.labels("sex", ""), {sex: [sex] for sex in SEXES}),
    }
    if "category" in records:
        labels = records.labels("category", None)
        filtered_out = set(labels.names).difference(labels.take(~records.is_filtered_out).values())
        columns["category"] = categorical(labels).remove_categories(sorted(filtered_out))
    return columns


def _check_unit_of_earnings(records: Records, earnings: np.ndarray) -> None:
    if len(earnings) == 0:
        return
    median = np.median(earnings)
    if median > _HIGH_MEDIAN_EARNINGS or (median < _LOW_MEDIAN_EARNINGS and len(earnings) >= _FEWEST_EARNERS):
        records.notices.append(messages.earnings_unlike_multiples(records.name))


def complete_past_service(members: pd.DataFrame, panel: Panel, quarter: int) -> list[Notice]:
    """Add to civil servants the columns of past service that their file lacks, and say what may be misread.

        duration_quarters = service_quarters, or else the quarters since entry
        service_quarters  = duration_quarters
        active_quarters   = duration_quarters in a post of the active category, and zero in any other

    `members` are the rows of `panel` in the `quarter` of the start. They are changed in place, since a whole scheme has
    millions. See docs/projection.md.

    The quarters since entry are `quarter` − quarter of the entry date + 1, so both ends count.
    """
    entry_quarters = QUARTERS.of_days(members["entry_date"].to_numpy())
    members["_quarters_since_entry"] = (quarter + 1 - entry_quarters).astype(np.float32)
    notices = [*_absent_at_start(panel, len(members), quarter), *_doubts_on_past_rights(members, panel, quarter)]
    notices += member_unit_notices(members, panel.audit.name)
    absent = [name for name in ("service_quarters", "active_quarters") if name not in members]
    if absent:
        notices.append(messages.past_service_assumed(panel.audit.name, absent))

    if "duration_quarters" not in members:
        members["duration_quarters"] = members.get("service_quarters", members["_quarters_since_entry"])
    if "service_quarters" not in members:
        members["service_quarters"] = members["duration_quarters"]
    if "active_quarters" not in members:
        members["active_quarters"] = members["duration_quarters"].where(members["active_category"] == "yes", 0)
    return notices


def _absent_at_start(panel: Panel, members: int, quarter: int) -> Iterator[Notice]:
    """People with no row at the start are left out. If many were seen in the year before, the file may be cut short.

        absent = people in the panel − `members`, who are those with a row in the starting `quarter`
        recent = people whose last row is in one of the 4 quarters before it

    The notice is serious if recent > 10% of the members.
    """
    last_seen = panel.rows.groupby("_person")["_period"].max()
    if len(last_seen) > members:
        recent = int(last_seen.between(quarter - QUARTERS_A_YEAR, quarter - 1).sum())
        yield messages.not_at_start(
            panel.audit.name,
            absent=len(last_seen) - members,
            quarter=QUARTERS.label(quarter),
            recent=recent,
            level="serious" if recent > _MANY * members else "note",
        )


def _doubts_on_past_rights(members: pd.DataFrame, panel: Panel, quarter: int) -> Iterator[Notice]:
    """The ways in which the quarters of the file may not mean what a projection takes them to mean.

    There is a notice if more than 10% of the members have

        duration_quarters > quarters since entry + 2 × children + 4

    where the 4 quarters allow for rounding. There is one too if service has to stand for a missing duration, and if
    counts of quarters are given on spells, which hold one value for all their periods.
    """
    file = panel.audit.name
    if "duration_quarters" in members:
        most = members["_quarters_since_entry"] + _QUARTERS_FOR_A_BIRTH * members["children"] + _SLACK_QUARTERS
        share_too_long = (members["duration_quarters"] > most).mean()
        if share_too_long > _MANY:
            yield messages.duration_too_long(file, share_too_long)
    elif "service_quarters" in members:
        yield messages.service_stands_for_duration(file)

    given = [name for name in _PAST_RIGHTS if name in panel.audit.columns]
    if panel.from_spells and given:
        yield messages.rights_on_spells(file, given, QUARTERS.label(quarter))
