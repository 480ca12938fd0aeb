"""One claim from each group of linked rows. It is carried by its first row; the others are counted as merged."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd

from sojourn.common.notices import Notice
from sojourn.common.phrases import Phrase
from sojourn.records.cells.text import Labels
from sojourn.records.claims.causes import UNKNOWN, causes_of
from sojourn.records.claims.dates import ClaimDates, Gaps
from sojourn.records.claims.stoppages.contradictions import reject_contradictions
from sojourn.records.claims.stoppages.linking import link
from sojourn.records.claims.stoppages.rows import PROLONGATION, RELAPSE, SPAN, Runs, Stoppages, unshifted
from sojourn.records.reader import Records
from sojourn.settings.maintenance import MaintenanceSettings

SECONDARY_EXIT = "secondary risk"


@dataclass(frozen=True)
class Built:
    """Values by row, meaningful on the first row of each claim.

    `story` tells what happened in it: `first_risk`, `final_risk`, `prolonged`, `relapsed`, `to_<secondary risk>`,
    and the `returned` day and `days_to_relapse` of its first relapse.
    """

    dates: ClaimDates
    risk: Labels
    story: Mapping[str, np.ndarray | pd.Categorical]


def build_claims(
    records: Records, rows: Stoppages, dates: ClaimDates, labels: Mapping[str, Labels], settings: MaintenanceSettings
) -> Built:
    claims = link(rows, records.in_use, records.is_rejected)
    causes = causes_of(dates.reasons, settings.cause, records.name)
    reject_contradictions(records, rows, claims, dates, causes)
    whole = _in_order(records, rows, claims, labels)
    story = _passages(rows, whole, settings)
    last_of_all = _on_rows(whole, whole.most(rows.last[whole.rows]), len(records))
    if not settings.secondary:
        left_out = Phrase("secondary risk (--no-secondary)", "risque secondaire (--no-secondary)")
        records.set_aside(rows.secondary, "outside", left_out)
    runs = whole if settings.secondary else _in_order(records, rows, claims, labels)

    def by_row(values: np.ndarray) -> np.ndarray:
        return _on_rows(runs, values, len(records))

    order = runs.rows
    first, last, kind, primary = rows.first[order], rows.last[order], rows.kind[order], ~rows.secondary[order]
    reach, end = runs.reach(last), runs.most(last)
    days_at_work = np.where(runs.is_first, 0, np.maximum(first - reach - 1, 0))
    after_gap = days_at_work > 0
    gaps = Gaps(order[runs.starts][runs.group][after_gap], unshifted(reach[after_gap] + 1), days_at_work[after_gap])

    # The rows that reach the claim's last day say how it ended; a stated outcome wins over "still open".
    at_end, row_open = last == end, dates.is_open[order]
    stated = at_end & ~row_open & ~causes.where(UNKNOWN)[order]
    reason = runs.most(np.where(stated, dates.reasons.codes[order], -1))
    is_open = runs.most(at_end & row_open) & (reason < 0)
    handed_over = last_of_all[order] > end
    if (settings.causes or settings.cause or settings.dossier) and handed_over.any():
        text = Phrase(
            "With --no-secondary, a claim ends when it passes to a secondary risk: an invalidity that follows is not "
            "a passage, so pending invalidity is understated.",
            "Avec --no-secondary, un sinistre finit à son passage en risque secondaire : une invalidité ultérieure "
            "n'est pas un passage, et l'invalidité en attente est sous-estimée.",
        )
        records.notices.append(Notice("passages-after-secondary", text, "serious"))
    names = (*dates.reasons.names, SECONDARY_EXIT, "")
    reason = np.where(handed_over, len(names) - 2, np.where(reason < 0, len(names) - 1, reason))
    paid_from = runs.least(np.nan_to_num(dates.paid_from[order], nan=np.inf))
    built = ClaimDates(
        start=dates.start,
        paid_from=by_row(np.where(np.isinf(paid_from), np.nan, paid_from)),
        end=by_row(unshifted(end)),
        is_open=by_row(is_open & ~handed_over),
        reasons=Labels(by_row(reason), names),
        gaps=gaps,
    )

    size = len(rows.risk.names)
    graded = rows.rank.astype(np.int64) * size + rows.risk.codes
    final = by_row(runs.most(np.where(primary, graded[order], 0)) % size)
    declared = by_row(runs.least(np.where(primary, graded[order], graded.max())))
    declared = np.minimum(declared, _cancelled_as(rows, claims, runs, graded)) % size
    relapse = primary & ((kind == RELAPSE) | (after_gap & (kind != PROLONGATION)))
    first_relapse = runs.least(np.where(relapse & after_gap, reach.astype(np.int64) * SPAN + days_at_work, SPAN**2))
    prolongs = primary & ~runs.is_first & ~relapse & ((kind == PROLONGATION) | (first == reach + 1))
    story |= {
        "first_risk": pd.Categorical.from_codes(declared, rows.risk.names),
        "final_risk": pd.Categorical.from_codes(final, rows.risk.names),
        "prolonged": by_row(runs.most(prolongs)),
        "relapsed": by_row(runs.most(relapse)),
        "returned": by_row(np.where(first_relapse < SPAN**2, unshifted(first_relapse // SPAN), np.nan)),
        "days_to_relapse": by_row((first_relapse % SPAN).astype(np.int32)),
    }
    _count_merged(records, rows, runs, last <= reach, first <= reach, relapse)
    return Built(built, Labels(final, rows.risk.names), story)


def _in_order(records: Records, rows: Stoppages, claims: np.ndarray, labels: Mapping[str, Labels]) -> Runs:
    """Rows that begin together are ordered by their segments, so that the file's order never chooses the employer."""
    ties = np.zeros(len(records), dtype=np.int64)
    for column in labels.values():
        ties = (ties * len(column.names) + column.codes) % 127
    return Runs.by(records.in_use, claims, rows.first, (rows.secondary * 4 + np.maximum(rows.kind, 0)) * 128 + ties)


def _on_rows(runs: Runs, values: np.ndarray, size: int) -> np.ndarray:
    spread = np.zeros(size, dtype=values.dtype)
    spread[runs.rows] = values
    return spread


def _passages(rows: Stoppages, runs: Runs, settings: MaintenanceSettings) -> dict[str, np.ndarray | pd.Categorical]:
    return {
        f"to_{name}": _on_rows(runs, runs.most(rows.risk.where(name)[runs.rows]), len(rows.first))
        for name in settings.secondary_risks
    }


def _cancelled_as(rows: Stoppages, claims: np.ndarray, runs: Runs, graded: np.ndarray) -> np.ndarray:
    """The lightest risk under which each claim was first entered, where a requalification cancelled those rows."""
    lightest = np.full(len(claims), graded.max())
    cancelled = np.flatnonzero(rows.cancelled & (rows.family == 0) & ~rows.secondary)
    live = runs.rows[rows.family[runs.rows] == 0]
    began = np.where(rows.occurrence >= 0, rows.occurrence, rows.first)
    for key in (rows.claim, np.where(rows.person >= 0, rows.person.astype(np.int64) * SPAN + began, -1)):
        known = cancelled[key[cancelled] >= 0]
        entered = pd.Series(graded[known]).groupby(key[known]).min()
        found = entered.index.get_indexer(key[live])
        np.minimum.at(lightest, claims[live[found >= 0]], entered.to_numpy()[found[found >= 0]])
    return lightest[claims]


def _count_merged(
    records: Records, rows: Stoppages, runs: Runs, inside: np.ndarray, overlaps: np.ndarray, relapse: np.ndarray
) -> None:
    order = runs.rows
    head = order[runs.starts][runs.group]
    secondary = rows.secondary[order]
    rules = [
        (
            secondary & ~inside,
            Phrase("secondary risk attached to its claim", "risque secondaire rattaché à son sinistre"),
        ),
        (
            ~secondary & (rows.rank[order] != rows.rank[head]),
            Phrase("requalified risk joined to its claim", "risque requalifié rattaché à son sinistre"),
        ),
        (
            overlaps & (rows.claim[order] != rows.claim[head]),
            Phrase("duplicate or overlap under another claim_id", "doublon ou chevauchement sous un autre claim_id"),
        ),
        (overlaps, Phrase("duplicate or overlap", "doublon ou chevauchement")),
        (relapse, Phrase("relapse joined to its claim", "rechute rattachée à son sinistre")),
        (~runs.is_first, Phrase("prolongation joined to its claim", "prolongation rattachée à son sinistre")),
    ]
    for applies, reason in rules:
        records.set_aside(_on_rows(runs, applies & ~runs.is_first, len(records)), "merged", reason)
