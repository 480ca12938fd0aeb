"""Rows that were left out for what happened to them, by a rejection or by a filter, and so bias a law or a reserve.

See docs/claims.md.
"""

from collections.abc import Collection, Iterator, Sequence

import numpy as np

from sojourn.common.notices import Notice
from sojourn.common.phrases import Phrase
from sojourn.records.audit import Audit
from sojourn.records.cells.headers import header_key
from sojourn.records.cells.text import Labels, fold
from sojourn.records.cells.vocabulary.claims import CLOSED, NO_CLAIM, STILL_OPEN
from sojourn.records.claims.causes import UNKNOWN, causes_of
from sojourn.records.claims.messages import doubts as messages
from sojourn.records.claims.spells import Spells
from sojourn.records.lost_events import lost_events
from sojourn.records.reader import Records
from sojourn.settings.maintenance import MaintenanceSettings
from sojourn.settings.reading import Condition

# Claims of over so many days are few, and hold most of a reserve.
_LONG_CLAIMS = (90, 365)


def rejected_records(records: Records) -> np.ndarray:
    """The mask of the rejected rows, without any row of totals."""
    return records.is_rejected & ~records.is_footer


def lost_claim_notices(
    records: Records, audit: Audit, spells: Spells, causes: Labels | None, settings: MaintenanceSettings
) -> list[Notice]:
    """One warning, or none, if the rejected rows hold far more than their share of some kind of claim.

    The kinds are tried in turn: the exits by each cause, the closed claims, the open ones, and the long ones. `spells`
    and `causes` have an item for every row of the file. A rejected stoppage is only a part of a claim, so it counts for
    its cause alone. A rejected row that is known to lie outside the window would not have counted, and is not lost.
    """
    if not audit.rejected:
        return []
    is_lost = rejected_records(records)
    if "horizon" in spells.traits and not settings.stoppages:
        is_valid_spell = (spells.exit > 0) & (spells.entry > 0)
        is_lost &= ~(is_valid_spell & (spells.exit <= spells.entry))
    if not is_lost.any():
        return []

    weight = np.nan_to_num(spells.weight, nan=1).clip(0)
    kept_weight = np.where(records.in_use, weight, 0)
    lost_weight = np.where(is_lost, weight, 0)
    for name, of_kind in _kinds_of_claim(records, audit, spells, causes, settings):
        notices = lost_events(
            records.name,
            name,
            lost=round(lost_weight @ of_kind),
            kept=round(kept_weight @ of_kind),
            rows_lost=round(lost_weight.sum()),
            rows_kept=round(kept_weight.sum()) + audit.merged,
        )
        if notices:
            return notices
    return []


def _kinds_of_claim(
    records: Records, audit: Audit, spells: Spells, causes: Labels | None, settings: MaintenanceSettings
) -> Iterator[tuple[Phrase, np.ndarray]]:
    """The name of each kind, and the mask of its rows."""
    # A reason with no end date is an exit all the same, which is why its row was rejected.
    reasons = records.words("exit_reason") if "exit_reason" in audit.columns else None
    if causes is not None:
        as_written = causes if reasons is None else causes_of(reasons, settings.cause, records.name)
        states_an_exit = ~as_written.where(UNKNOWN, "0", *STILL_OPEN, *settings.open)
        for cause in as_written.names:
            kept = records.in_use & spells.event & causes.where(cause)
            yield messages.exits_by(cause), kept | (records.is_rejected & states_an_exit & as_written.where(cause))
    if settings.stoppages:
        return
    yield messages.CLOSED_CLAIMS, spells.event
    yield messages.OPEN_CLAIMS, ~spells.event & ~_may_have_ended(records, audit.columns)
    for days in _LONG_CLAIMS:
        yield messages.claims_of_over(days), spells.exit > days


def _may_have_ended(records: Records, fields_read: Collection[str]) -> np.ndarray:
    """The rejected rows that are not known to be open: they have something for an end date, a reason or an event."""
    says_something = np.zeros(len(records), dtype=bool)
    for name in ("end_date", "exit_reason", "event"):
        if name in fields_read:
            says_something |= ~records.words(name).where("", "0", *STILL_OPEN)
    return records.is_rejected & says_something


def lost_benefit_notices(records: Records, benefits: np.ndarray, may_be_open: np.ndarray) -> list[Notice]:
    """A warning if the rejected claims that `may_be_open` hold far more than their share of the daily benefits.

    The thresholds are those of `lost_events`, with benefits for events. An unreadable benefit counts for nothing.
    """
    is_lost = rejected_records(records) & may_be_open
    lost = benefits[is_lost & (benefits > 0)].sum()
    if lost == 0:
        return []
    kept = benefits[records.in_use].sum()
    rows_lost = int(is_lost.sum())
    rows_kept = int(records.in_use.sum())
    if not lost_events(
        records.name, messages.OPEN_CLAIMS, lost=lost, kept=kept, rows_lost=rows_lost, rows_kept=rows_kept
    ):
        return []
    return [messages.benefits_rejected(records.name, rows_lost / (rows_lost + rows_kept), lost / (lost + kept))]


def outcome_filters(records: Records, outcomes: Sequence[str]) -> list[Notice]:
    """A warning for each `--where` that keeps rows by what happened to them.

    It does so if its column is one of the fields `outcomes`, or if it names a value such as "en cours" or "clos". One
    that only leaves out cancelled or duplicate rows removes nothing that happened.
    """
    outcome_keys = set()
    for name in outcomes:
        if name in records:
            outcome_keys |= {header_key(name), header_key(records.grid.headers[records.positions[name]])}
    statuses = {fold(word) for word in (*STILL_OPEN, *CLOSED)}
    no_claim = {fold(word) for word in NO_CLAIM}

    notices = []
    for condition in map(Condition.parse, records.reading.where):
        values = {fold(value) for value in condition.values.split(",")}
        if not condition.keeps_matches and values <= no_claim:
            continue
        if header_key(condition.header) in outcome_keys or values & statuses:
            notices.append(messages.filter_on_outcome(records.name, condition.header))
    return notices
