"""One claim from each set of linked stoppage rows. See docs/stoppages.md.

The first row of a claim comes to stand for the whole of it, and its other rows are counted as merged.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import pandas as pd

from sojourn.records.cells.text import Labels
from sojourn.records.claims.causes import UNKNOWN, causes_of
from sojourn.records.claims.dates import ClaimDates, ReturnsToWork
from sojourn.records.claims.rows import wants_causes
from sojourn.records.claims.stoppages import messages
from sojourn.records.claims.stoppages.contradictions import reject_contradictions
from sojourn.records.claims.stoppages.groups import SPAN, RowGroups, unshifted
from sojourn.records.claims.stoppages.linking import link
from sojourn.records.claims.stoppages.rows import ABSENT, INITIAL, PROLONGATION, RELAPSE, REQUALIFIABLE, Stoppages
from sojourn.records.reader import Records
from sojourn.settings.maintenance import MaintenanceSettings

# The exit reason, under --no-secondary, of a claim that passes to a secondary risk.
SECONDARY_EXIT = "secondary risk"
# Ties between rows are broken by a hash of their segment, modulo this prime.
_SEGMENT_HASHES = 127


@dataclass(frozen=True)
class BuiltClaims:
    """One value for each row of the file. Only those on the first row of a claim have a meaning.

    Attributes:
        dates: The dates of the whole claim, its exit reason, and its returns to work.
        risk: The heaviest risk that it reached.
        history: What happened in it, by name:
            `to_<risk>` says whether it reached that secondary risk;
            `first_risk` and `final_risk` are the lightest and the heaviest under which it was entered;
            `prolonged` and `relapsed` say whether it has such a stoppage;
            `returned` is the day number of its last day of absence before its first relapse, or NaN;
            `days_to_relapse` counts the days at work before that relapse.
    """

    dates: ClaimDates
    risk: Labels
    history: Mapping[str, np.ndarray | pd.Categorical]


@dataclass(frozen=True)
class _Timeline:
    """The rows of each claim in the order of time. Each array has one value for each sorted row, in shifted days.

    Attributes:
        claims: The sorted rows.
        first_day: The first day of the stoppage.
        last_day: Its last day.
        covered_until: The last day that the earlier stoppages of its claim cover.
        claim_end: The last day of its claim.
        days_at_work: The days between the earlier stoppages and this one.
        is_relapse: Whether it is typed as a relapse, or follows days at work without being typed as a prolongation.
        is_prolongation: Whether it is no relapse, and is typed as a prolongation or begins on the very next day.
    """

    claims: RowGroups
    first_day: np.ndarray
    last_day: np.ndarray
    covered_until: np.ndarray
    claim_end: np.ndarray
    days_at_work: np.ndarray
    is_relapse: np.ndarray
    is_prolongation: np.ndarray


class _Risks(NamedTuple):
    """The lightest and the heaviest risk of the claim of each row of the file, as codes of `Stoppages.risk`."""

    first: np.ndarray
    final: np.ndarray


def build_claims(
    records: Records,
    stoppages: Stoppages,
    dates: ClaimDates,
    labels: Mapping[str, Labels],
    settings: MaintenanceSettings,
) -> BuiltClaims:
    """Link the rows, reject the claims that contradict themselves, and give each of the others its dates and risk."""
    claim_of_row = link(stoppages, records.in_use, records.is_rejected)
    causes = causes_of(dates.reasons, settings.cause, records.name)
    reject_contradictions(records, stoppages, claim_of_row, dates, causes)

    claims = _in_order_of_time(records, stoppages, claim_of_row, labels)
    history: dict[str, np.ndarray | pd.Categorical] = {}
    for name in settings.secondary_risks:
        history[f"to_{name}"] = claims.in_file_order(claims.any(stoppages.risk.where(name)[claims.rows]))
    end_with_secondary = claims.in_file_order(claims.maximum(stoppages.last_day[claims.rows]))
    if not settings.secondary:
        records.set_aside(stoppages.secondary, "outside", messages.SECONDARY_LEFT_OUT)
        claims = _in_order_of_time(records, stoppages, claim_of_row, labels)

    timeline = _timeline(stoppages, claims)
    cut_short = end_with_secondary[claims.rows] > timeline.claim_end
    if wants_causes(settings) and cut_short.any():
        records.notices.append(messages.passages_after_secondary())
    claim_dates = _claim_dates(timeline, dates, causes, cut_short)

    risks = _first_and_final_risks(stoppages, claims, claim_of_row)
    history["first_risk"] = pd.Categorical.from_codes(risks.first, stoppages.risk.names)
    history["final_risk"] = pd.Categorical.from_codes(risks.final, stoppages.risk.names)
    history |= _prolongations_and_relapses(timeline)
    _count_merged_rows(records, stoppages, timeline)
    return BuiltClaims(dates=claim_dates, risk=Labels(risks.final, stoppages.risk.names), history=history)


def _in_order_of_time(
    records: Records, stoppages: Stoppages, claim_of_row: np.ndarray, labels: Mapping[str, Labels]
) -> RowGroups:
    """The rows in use, claim by claim and by their first day.

    Among rows that begin together, primary risks come first, then the types in their order. A hash of the segment
    settles what is left, so that the order of the file does not choose a claim's employer, unless two hashes are equal.

        precedence = 0 if initial or unreadable, 1 if untyped, 2 if a prolongation, 3 if a relapse; + 4 if secondary
        hash       = (hash × number of values + code of the value) mod 127, over the segment's columns in turn
        tie-break  = 128 × precedence + hash

    Rows are sorted by claim, then first day, then tie-break.
    """
    segment_hash = np.zeros(len(records), dtype=np.int64)
    for column in labels.values():
        segment_hash = (segment_hash * len(column.names) + column.codes) % _SEGMENT_HASHES
    precedence = np.where(stoppages.secondary, RELAPSE + 1, 0) + np.maximum(stoppages.kind, INITIAL)
    ties = precedence * (_SEGMENT_HASHES + 1) + segment_hash
    return RowGroups(records.in_use, claim_of_row, stoppages.first_day, ties)


def _timeline(stoppages: Stoppages, claims: RowGroups) -> _Timeline:
    """Place each stoppage after the earlier ones of its claim. A secondary risk is neither relapse nor prolongation.

        covered until = latest last day of the claim's earlier rows
        days at work  = max(first day − covered until − 1, 0), and 0 on the claim's first row

    A relapse is typed so, or follows days at work without being typed as a prolongation. A prolongation is any other
    row, after the first, that is typed so or begins on the very next day. `claims.rows` sorts the rows by claim and
    first day, and `claims.maximum` is over the rows of each claim.
    """
    first_day = stoppages.first_day[claims.rows]
    last_day = stoppages.last_day[claims.rows]
    kind = stoppages.kind[claims.rows]
    primary = ~stoppages.secondary[claims.rows]
    covered_until = claims.covered_until(last_day)
    days_at_work = np.where(claims.is_first, 0, np.maximum(first_day - covered_until - 1, 0))
    is_relapse = primary & ((kind == RELAPSE) | ((days_at_work > 0) & (kind != PROLONGATION)))
    prolongs = (kind == PROLONGATION) | (first_day == covered_until + 1)
    return _Timeline(
        claims=claims,
        first_day=first_day,
        last_day=last_day,
        covered_until=covered_until,
        claim_end=claims.maximum(last_day),
        days_at_work=days_at_work,
        is_relapse=is_relapse,
        is_prolongation=primary & ~claims.is_first & ~is_relapse & prolongs,
    )


def _claim_dates(timeline: _Timeline, dates: ClaimDates, causes: Labels, cut_short: np.ndarray) -> ClaimDates:
    """The dates and outcome of each whole claim.

    It is paid from the earliest `paid_from` of its rows. The rows that reach its last day say how it ended, and a
    stated outcome wins over "still open". A claim that is `cut_short`, by leaving out its secondary risk, is closed.

        end  = latest last day of its rows
        open = a row that reaches that day is open, none of those states an outcome, and the claim is not cut short

    Each stretch back at work begins the day after the earlier stoppages end. `claims.minimum`, `maximum` and `any` are
    over the rows of each claim, and `in_file_order` undoes their sorting. The timeline's days carry a constant offset,
    which `unshifted` removes. A reason is a position in `reason_names`, and `stated_reason` is ABSENT (−1) if none is
    stated.
    """
    claims = timeline.claims
    rows = claims.rows
    reaches_the_end = timeline.last_day == timeline.claim_end
    row_is_open = dates.is_open[rows]
    states_outcome = reaches_the_end & ~row_is_open & ~causes.where(UNKNOWN)[rows]
    stated_reason = claims.maximum(np.where(states_outcome, dates.reasons.codes[rows], ABSENT))
    is_open = claims.any(reaches_the_end & row_is_open) & (stated_reason == ABSENT) & ~cut_short

    reason_names = (*dates.reasons.names, SECONDARY_EXIT, "")
    secondary_exit = len(dates.reasons.names)
    no_reason = secondary_exit + 1
    reason = np.where(stated_reason == ABSENT, no_reason, stated_reason)
    reason = np.where(cut_short, secondary_exit, reason)

    earliest_paid = claims.minimum(np.nan_to_num(dates.paid_from[rows], nan=np.inf))
    follows_work = timeline.days_at_work > 0
    returns = ReturnsToWork(
        row=claims.first_rows()[follows_work],
        first_day=unshifted(timeline.covered_until[follows_work] + 1),
        days=timeline.days_at_work[follows_work],
    )
    return ClaimDates(
        start=dates.start,
        paid_from=claims.in_file_order(np.where(np.isinf(earliest_paid), np.nan, earliest_paid)),
        end=claims.in_file_order(unshifted(timeline.claim_end)),
        is_open=claims.in_file_order(is_open),
        reasons=Labels(claims.in_file_order(reason), reason_names),
        returns=returns,
    )


def _first_and_final_risks(stoppages: Stoppages, claims: RowGroups, claim_of_row: np.ndarray) -> _Risks:
    """The lightest and the heaviest of the primary risks of each claim. The lightest may be that of a cancelled row.

        grade = severity × number of risks + code of the risk
        first = least grade of the claim mod number of risks,  final = greatest grade mod number of risks

    The severity is the rank of the risk in --requalifications, from 0 for the lightest, and 0 for any other risk. The
    results are codes of risks, with one for each row of the file.
    """
    # A grade sorts as the severity does, and its remainder gives the risk back.
    risk_count = len(stoppages.risk.names)
    grade = stoppages.severity.astype(np.int64) * risk_count + stoppages.risk.codes
    primary = ~stoppages.secondary[claims.rows]
    heaviest = claims.in_file_order(claims.maximum(np.where(primary, grade[claims.rows], 0)))
    lightest = claims.in_file_order(claims.minimum(np.where(primary, grade[claims.rows], grade.max())))
    lightest = np.minimum(lightest, _lightest_cancelled_grade(stoppages, claims, claim_of_row, grade))
    return _Risks(first=lightest % risk_count, final=heaviest % risk_count)


def _lightest_cancelled_grade(
    stoppages: Stoppages, claims: RowGroups, claim_of_row: np.ndarray, grade: np.ndarray
) -> np.ndarray:
    """For each row, the lightest grade among the cancelled rows of its claim; the highest grade if it has none.

    Some systems requalify a claim by cancelling its rows and entering them again under the heavier risk. A cancelled
    row is of the claim that has its claim_id, or its person and its day of occurrence (failing that, its first day).

    A `grade` is a number that rises with the severity of the row's risk. Only the risks of --requalifications count. A
    person and a day make one key, person × 2²¹ + day, and ABSENT (−1) marks a value that is not known.
    """
    requalifiable = stoppages.family == REQUALIFIABLE
    cancelled_rows = np.flatnonzero(stoppages.cancelled & requalifiable & ~stoppages.secondary)
    live_rows = claims.rows[requalifiable[claims.rows]]
    began = np.where(stoppages.occurrence != ABSENT, stoppages.occurrence, stoppages.first_day)
    person_and_day = np.where(stoppages.person != ABSENT, stoppages.person.astype(np.int64) * SPAN + began, ABSENT)

    lightest_by_claim = np.full(len(claim_of_row), grade.max())
    for key in (stoppages.claim, person_and_day):
        with_key = cancelled_rows[key[cancelled_rows] != ABSENT]
        lightest_by_key = pd.Series(grade[with_key]).groupby(key[with_key]).min()
        match = lightest_by_key.index.get_indexer(key[live_rows])
        matched = match >= 0
        np.minimum.at(lightest_by_claim, claim_of_row[live_rows[matched]], lightest_by_key.to_numpy()[match[matched]])
    return lightest_by_claim[claim_of_row]


def _prolongations_and_relapses(timeline: _Timeline) -> dict[str, np.ndarray]:
    """For each row of the file, whether its claim was `prolonged` and whether it `relapsed`, and when.

        returned        = day number of the last day of absence before its first relapse that follows days at work
        days_to_relapse = those days at work

    They are NaN and 0 for a claim with no such relapse. `covered_until` is the last day of the claim's earlier
    stoppages, with an offset that keeps it from 0 to under SPAN = 2²¹, and which `unshifted` removes. `claims.minimum`
    and `claims.any` are over the rows of each claim.
    """
    claims = timeline.claims
    # The day of the return and the days at work are packed in one number, so that one minimum gives both.
    no_relapse = SPAN**2
    packed = timeline.covered_until.astype(np.int64) * SPAN + timeline.days_at_work
    first_relapse = claims.minimum(np.where(timeline.is_relapse & (timeline.days_at_work > 0), packed, no_relapse))
    returned = np.where(first_relapse < no_relapse, unshifted(first_relapse // SPAN), np.nan)
    days_to_relapse = (first_relapse % SPAN).astype(np.int32)
    return {
        "prolonged": claims.in_file_order(claims.any(timeline.is_prolongation)),
        "relapsed": claims.in_file_order(claims.any(timeline.is_relapse)),
        "returned": claims.in_file_order(returned),
        "days_to_relapse": claims.in_file_order(days_to_relapse),
    }


def _count_merged_rows(records: Records, stoppages: Stoppages, timeline: _Timeline) -> None:
    """Set aside every row but the first of each claim, under the first of these reasons that fits it."""
    claims = timeline.claims
    rows = claims.rows
    first_rows = claims.first_rows()
    secondary = stoppages.secondary[rows]
    adds_days = timeline.last_day > timeline.covered_until
    overlaps = timeline.first_day <= timeline.covered_until
    rules = [
        (messages.SECONDARY_ATTACHED, secondary & adds_days),
        (messages.REQUALIFICATION_JOINED, ~secondary & (stoppages.severity[rows] != stoppages.severity[first_rows])),
        (messages.OVERLAP_UNDER_ANOTHER_ID, overlaps & (stoppages.claim[rows] != stoppages.claim[first_rows])),
        (messages.OVERLAP, overlaps),
        (messages.RELAPSE_JOINED, timeline.is_relapse),
        (messages.PROLONGATION_JOINED, ~claims.is_first),
    ]
    for reason, fits in rules:
        records.set_aside(claims.in_file_order(fits & ~claims.is_first), "merged", reason)
