"""From a claims extract to spells. Its rows may be durations, dated claims or stoppages. See docs/claims.md."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import date

import numpy as np
import pandas as pd

from sojourn.common.calendar_arrays import to_datetimes
from sojourn.common.days import day_number
from sojourn.common.notices import Notice
from sojourn.common.segments import Segment
from sojourn.records.audit import Audit
from sojourn.records.cells.text import Labels
from sojourn.records.claims.causes import MAX_CAUSES, cause_notices, unknown_cause_notices
from sojourn.records.claims.messages import extracts as messages
from sojourn.records.claims.messages.unread import return_may_be_end
from sojourn.records.claims.rows import ClaimRows, asks_for_causes, from_dates, from_durations, wants_causes
from sojourn.records.claims.segmenting import code_segments, segment_labels
from sojourn.records.claims.selection import lost_claim_notices, outcome_filters
from sojourn.records.claims.snapshots import keep_one_row_each
from sojourn.records.claims.spells import Spells, whole_days
from sojourn.records.claims.stand_ins import STAND_INS, take_return_as_end
from sojourn.records.claims.statuses import STATUS
from sojourn.records.claims.stoppages.rows import STOPPAGE_FIELDS, drop_cancelled
from sojourn.records.claims.traits import NO_CAUSE, age_notices, claim_history, read_causes, read_traits
from sojourn.records.claims.units import check_duration_unit
from sojourn.records.files.sources import Sources
from sojourn.records.reader import Records
from sojourn.settings.maintenance import MaintenanceSettings

_DURATIONS = ("entry", "exit", "event")
_DATES = ("start_date", "end_date")
_OPTIONAL = ("paid_from", "exit_reason", "claim_id", "birth_date", "entry_age", "weight", "daily_benefit")
# The fields that say how a claim ended, which is not known when it begins.
_OUTCOMES = ("exit", "event", "end_date", "exit_reason")
# The most values that a column of --factors may take.
_MOST_LEVELS = 50


@dataclass(frozen=True)
class Claims:
    """The claims of an extract, ready for a fit.

    Attributes:
        spells: One for each claim that is used. They have these traits, where they are known and needed:
            `segment`, `cause` and `factor:<name>` index `segments`, `causes` and `levels[name]`;
            `from_start` says whether the claim is seen from its first day;
            `age` is the age at entry, or NaN if it is implausible;
            `benefit` is the daily benefit;
            `start` is the day number of the first day;
            `horizon` and `cutoff` are the seniorities that the claim would have, had it not ended, on the last day
            of the window and on the last day that the back-test fits on;
            `earlier` says whether the claim began before a window that resumes another.
        segments: The segments that have claims, in alphabetical order.
        causes: The causes of exit that occur; none if exits are not split by cause.
        levels: The values that occur in each column of --factors.
        history: One row for each valid claim, paid or not; None unless the dossier or claims.csv needs it.
        observed_to: The last day of the window; None for a file of durations.
        audit: Where every row of the file went.
        rejected: The invalid rows, as in rejected.csv.
        notices: What the user must know of the file.
        piled_ends: The number of end dates that piled up before the extract.
        doubtful_ends: Whether a doubt on the end dates stands.
        days_past_window: The days from the end of the window to the extraction of the file.
    """

    spells: Spells
    segments: tuple[Segment, ...]
    causes: tuple[str, ...]
    levels: Mapping[str, tuple[str, ...]]
    history: pd.DataFrame | None
    observed_to: date | None
    audit: Audit
    rejected: pd.DataFrame
    notices: tuple[Notice, ...]
    piled_ends: int = 0
    doubtful_ends: bool = False
    days_past_window: int = 0

    @property
    def invalidity(self) -> int | None:
        """The code of the cause that is a passage into invalidity, if any exit is."""
        return self.causes.index("invalidity") if "invalidity" in self.causes else None

    def by_segment(self) -> dict[Segment, Spells]:
        return {self.segments[code]: spells for code, spells in self.spells.groups(self.spells.traits["segment"])}

    def listing(self) -> pd.DataFrame:
        """The history as claims.csv has it: with true dates, and under the names that an extract uses."""
        assert self.history is not None
        date_columns = {"start": "start_date", "paid_from": "paid_from", "end": "end_date"}
        dates = {name: to_datetimes(self.history[name].to_numpy()) for name in date_columns if name in self.history}
        table = self.history.assign(**dates).drop(columns=["returned", "days_to_relapse"], errors="ignore")
        return table.rename(columns=lambda name: date_columns.get(name, name.removeprefix("by:")))


def read_claims(
    source: Sources, settings: MaintenanceSettings, *, listed: bool = False, resumed: bool = False
) -> Claims:
    """Read an extract, and account for each of its rows.

    Each claim becomes a spell, at risk on its days of absence (entry, exit]. In a file of dates:

        entry = days of absence before max(start, first paid day, first day of the window)
        exit  = days of absence up to and including min(end, last day of the window)
        event = the claim is closed, and its end is not after the window

    A pile of false end dates may reopen its claims, or close the window on the day before it. A file of durations gives
    entry, exit and event itself. In either layout, the entry is raised to `settings.from_day`, and a claim whose exit
    is not after that day is left out. `from_start` marks the claims whose entry was 0.

    Args:
        source: The file, or a DataFrame.
        settings: The window, the segments, and how to read the file.
        listed: Whether to keep the history with its identifiers, for claims.csv.
        resumed: Whether the window follows an earlier one. A claim that began before it is then no late entrant.
    """
    records = _open_file(source, settings)
    dated = _is_dated(records, settings)
    records.prepare(*settings.by, "start_date", "paid_from", "end_date", "exit_reason", "synthetic")
    cancelled = None
    if settings.stoppages:
        cancelled = drop_cancelled(records)
    else:
        _take_rows_as_claims(records, dated=dated)
    labels = segment_labels(records, settings.by)
    factors = _factor_labels(records, settings)

    rows = from_dates(records, settings, labels, cancelled) if dated else from_durations(records, settings)
    if rows.risk is not None:
        labels = _with_final_risk(records, labels, rows.risk)
        factors = _with_final_risk(records, factors, rows.risk)
    traits = read_traits(records, rows, settings)
    causes = read_causes(records, rows, settings)
    history = None
    if settings.dossier or listed:
        history = claim_history(records, rows, labels, causes, with_identifiers=listed)
    if resumed and settings.observed_from:
        traits["earlier"] = np.asarray(rows.history["start"]) < day_number(settings.observed_from)
    _narrow_scope(records, rows, settings, resumed=resumed)
    audit, rejected = _close(records)
    records.notices += lost_claim_notices(records, audit, rows.spells, causes, settings)

    spells = replace(rows.spells, traits={**rows.spells.traits, **traits}).take(records.in_use)
    coded = _code_labels(records, spells, labels, factors, causes)
    spells = replace(
        spells,
        entry=whole_days(np.maximum(spells.entry, settings.from_day)),
        exit=whole_days(spells.exit),
        traits={**spells.traits, "from_start": spells.entry == 0, **coded.traits},
    )
    _check_spells(records, spells, coded.causes, settings, dated=dated)
    return Claims(
        spells=spells,
        segments=coded.segments,
        causes=coded.causes,
        levels=coded.levels,
        history=history,
        observed_to=rows.observed_to,
        audit=audit,
        rejected=rejected,
        notices=tuple(records.notices),
        piled_ends=rows.piled_ends,
        doubtful_ends=rows.doubtful_ends,
        days_past_window=rows.days_past_window,
    )


def fields_of_a_fit(settings: MaintenanceSettings) -> list[str]:
    """The fields that a fit looks for, under these settings."""
    # The type of stoppage is always looked for, so that a forgotten --stoppages can be noticed.
    of_layout = STOPPAGE_FIELDS if settings.stoppages else ("stoppage_type", STATUS)
    return [*_DURATIONS, *_DATES, *STAND_INS, *_OPTIONAL, *of_layout, *settings.by, *settings.factors]


def _open_file(source: Sources, settings: MaintenanceSettings) -> Records:
    records = Records(source, fields_of_a_fit(settings), settings)
    # A claim that ends in death or in invalidity has no day of return, so a fit takes that day only on request.
    if settings.column.get("return_date"):
        take_return_as_end(records)
    records.unread.ignore("end_date", "return_date")
    if not wants_causes(settings):
        records.unread.ignore("exit_reason")
    return records


def _is_dated(records: Records, settings: MaintenanceSettings) -> bool:
    """Whether the file gives dates, and not durations.

    The layout of which it has the larger share of columns is the one that it must have in full. A file that has both
    in full is refused, unless --column names columns of only one.

    The durations are `entry`, `exit` and `event`, and the dates are `start_date` and `end_date`. Dates win a tie.
    """
    share_of_durations = sum(name in records for name in _DURATIONS) / len(_DURATIONS)
    share_of_dates = sum(name in records for name in _DATES) / len(_DATES)
    dated = share_of_dates >= share_of_durations
    if share_of_durations == share_of_dates == 1:
        names_durations = any(settings.column.get(name) for name in _DURATIONS)
        names_dates = any(settings.column.get(name) for name in _DATES)
        if names_durations == names_dates:
            raise messages.both_layouts(records.name)
        dated = names_dates

    if dated and "return_date" in records:
        header = str(records.grid.headers[records.positions["return_date"]])
        records.require("end_date", hint=return_may_be_end(header))
    records.require(*(_DATES if dated else _DURATIONS), hint=messages.TWO_LAYOUTS)
    flags_needing_dates = settings.needing_dates()
    if not dated and flags_needing_dates:
        raise messages.durations_have_no_dates(records.name, flags_needing_dates[0])
    return dated


def _take_rows_as_claims(records: Records, *, dated: bool) -> None:
    """Keep one row for each claim, and warn if the rows seem to be stoppages. Only dated ones can be joined."""
    keep_one_row_each(records, "claim_id", messages.STOPPAGES_JOIN_ROWS if dated else "", is_a_stock=False)
    if dated and records.mentions("stoppage_type", "prolongation", "relapse", "rechute"):
        records.notices.append(messages.rows_are_stoppages())


def _factor_labels(records: Records, settings: MaintenanceSettings) -> dict[str, Labels]:
    """A factor only describes a claim, so an empty one is a level of its own and rejects nothing.

    One that is also in --by is read as a segment, and tested as one.
    """
    records.require(*settings.factors)
    blank = settings.blank_segment if settings.blank_segment else "?"
    return {name: records.labels(name, blank) for name in settings.factors if name not in settings.by}


def _with_final_risk(records: Records, columns: Mapping[str, Labels], final_risk: Labels) -> dict[str, Labels]:
    """The columns, in which that of the risk, under whatever name it is used, holds each claim's final risk."""
    risk_position = records.positions["risk"]
    return {
        name: final_risk if records.positions[name] == risk_position else column for name, column in columns.items()
    }


def _narrow_scope(records: Records, rows: ClaimRows, settings: MaintenanceSettings, *, resumed: bool) -> None:
    """Leave out the claims that --day-zero-only and --from-day exclude.

    The first keeps only the claims seen from their first day: those with an entry of 0, or, in a window that resumes an
    earlier one, those with no deductible. The second keeps those with exit > from_day. Entry and exit are the days of
    absence at which observation begins and ends.
    """
    if settings.day_zero_only:
        if resumed and settings.observed_from:
            # A claim that was running when this window opened was seen in the earlier one.
            enters_late = np.asarray(rows.history["paid_from"]) > np.asarray(rows.history["start"])
        else:
            enters_late = rows.spells.entry > 0
        records.set_aside(enters_late, "outside", messages.NOT_SEEN_FROM_DAY_ZERO)
    records.set_aside(rows.spells.exit <= settings.from_day, "outside", messages.not_seen_after(settings.from_day))


def _close(records: Records) -> tuple[Audit, pd.DataFrame]:
    """The account of the rows, and the rejected ones. A file with no row left in use is refused."""
    audit, rejected = records.close()
    if audit.rejected == audit.read:
        raise messages.every_row_rejected(audit)
    if not audit.used:
        raise messages.every_claim_outside(audit, records.notices)
    return audit, rejected


def _check_spells(
    records: Records, spells: Spells, causes: tuple[str, ...], settings: MaintenanceSettings, *, dated: bool
) -> None:
    """Warn of what may be wrong with the `spells` in use: their selection, their unit, their ages and their causes."""
    records.notices += outcome_filters(records, _OUTCOMES)
    if not dated:
        check_duration_unit(records, spells, settings)
    records.notices += [*age_notices(spells), *cause_notices(causes)]
    if asks_for_causes(settings):
        records.notices += unknown_cause_notices(records.name, spells, causes)


@dataclass(frozen=True)
class _CodedLabels:
    """The `traits` that index the three other fields, as `Claims` describes them."""

    traits: dict[str, np.ndarray]
    segments: tuple[Segment, ...]
    levels: dict[str, tuple[str, ...]]
    causes: tuple[str, ...]


def _code_labels(
    records: Records, spells: Spells, labels: Mapping[str, Labels], factors: Mapping[str, Labels], causes: Labels | None
) -> _CodedLabels:
    """Number the segments, the levels of each factor and the causes that occur among the `spells` in use."""
    in_use = records.in_use
    segment_codes, segments = code_segments(records, labels, in_use)
    traits = {"segment": segment_codes}
    levels = {}
    for name, column in factors.items():
        factor = _without_unused_names(column.take(in_use), records.name, name, _MOST_LEVELS)
        traits[f"factor:{name}"] = factor.codes
        levels[name] = factor.names
    cause_names: tuple[str, ...] = ()
    if causes is not None:
        exits = _without_unused_names(causes.take(in_use).take(spells.event), records.name, "exit_reason", MAX_CAUSES)
        traits["cause"] = np.full(len(spells), NO_CAUSE, dtype=np.int8)
        traits["cause"][spells.event] = exits.codes
        cause_names = exits.names
    return _CodedLabels(traits=traits, segments=segments, levels=levels, causes=cause_names)


def _without_unused_names(labels: Labels, file: str, column: str, most_names: int) -> Labels:
    codes, used_codes = pd.factorize(labels.codes, sort=True)
    if len(used_codes) > most_names:
        raise messages.too_many_values(file, column, len(used_codes), most_names)
    return Labels(codes.astype(np.int8), tuple(labels.names[code] for code in used_codes))
