"""Histories that cannot be true. All the rows of such a claim are rejected, each with the reason."""

from collections.abc import Iterator

import numpy as np

from sojourn.common.phrases import Phrase
from sojourn.records.cells.text import Labels
from sojourn.records.claims.causes import UNKNOWN
from sojourn.records.claims.dates import ClaimDates
from sojourn.records.claims.stoppages.rows import ENDLESS, INITIAL, PROLONGATION, SPAN, Runs, Stoppages
from sojourn.records.reader import Records


def reject_contradictions(
    records: Records, rows: Stoppages, claims: np.ndarray, dates: ClaimDates, causes: Labels
) -> None:
    spoilt = np.bincount(claims[records.is_rejected], minlength=len(claims))[claims] > 0
    reason = Phrase("another row of the same claim is invalid", "une autre ligne du même sinistre est invalide")
    records.reject(spoilt, None, reason)
    runs = Runs.by(records.in_use, claims, rows.first)
    for name, reason, faulty in _faults(rows, runs, dates, causes):
        if faulty.any():
            whole_claims = np.zeros(len(records), dtype=bool)
            whole_claims[runs.rows] = runs.most(faulty)
            records.reject(whole_claims, name if name in records else None, reason)


def _faults(rows: Stoppages, runs: Runs, dates: ClaimDates, causes: Labels) -> Iterator[tuple[str, Phrase, np.ndarray]]:
    order = runs.rows
    first, last, primary = rows.first[order], rows.last[order], ~rows.secondary[order]

    def varies(values: np.ndarray, among: np.ndarray) -> np.ndarray:
        return among & (values != runs.most(np.where(among, values, -1)))

    person = rows.person[order]
    yield (
        "person_id",
        Phrase("one claim has two persons", "un même sinistre a deux personnes"),
        varies(person, person >= 0),
    )
    yield (
        "risk",
        Phrase("one claim has two unrelated risks", "un même sinistre a deux risques sans lien"),
        varies(rows.family[order], primary),
    )
    yield (
        "risk",
        Phrase(
            "a secondary risk has no initial risk before it", "un risque secondaire n'a pas de risque initial avant lui"
        ),
        ~primary & (first < runs.least(np.where(primary, first, SPAN))),
    )
    continues = primary & (rows.kind[order] >= PROLONGATION)
    begins = runs.least(np.where(primary & ~continues, first, SPAN))
    yield (
        "stoppage_type",
        Phrase(
            "a relapse or prolongation has no initial stoppage", "une rechute ou prolongation n'a pas d'arrêt initial"
        ),
        continues & (begins == SPAN),
    )
    yield (
        "start_date",
        Phrase("a relapse or prolongation begins before its claim", "une rechute ou prolongation précède son sinistre"),
        continues & (first < np.maximum(begins, rows.occurrence[order])),
    )
    yield (
        "start_date",
        Phrase("a stoppage begins before its occurrence_date", "un arrêt précède son occurrence_date"),
        first < rows.occurrence[order],
    )
    declared = runs.most(rows.kind[order] == INITIAL) | (runs.most(rows.occurrence[order]) < 0)
    yield (
        "occurrence_date",
        Phrase(
            "the first stoppage is over 30 days after the occurrence, and not marked initial",
            "le premier arrêt suit la survenance de plus de 30 jours, sans être marqué initial",
        ),
        ~declared & (runs.least(first) > runs.most(rows.occurrence[order]) + 30),
    )
    rank = rows.rank[order]
    final = primary & (rank == runs.most(np.where(primary, rank, 0)))
    yield (
        "risk",
        Phrase("a claim goes back to a lighter risk", "un sinistre revient à un risque plus léger"),
        primary & ~final & (first > runs.most(np.where(final, last, 0))),
    )
    yield (
        "end_date",
        Phrase("a stoppage with no end date is followed by another", "un arrêt sans date de fin est suivi d'un autre"),
        (last == ENDLESS) & (first < runs.most(first)),
    )
    stated = ~dates.is_open[order] & ~causes.where(UNKNOWN)[order]
    yield (
        "end_date",
        Phrase(
            "a stoppage has no end date, yet its claim has ended",
            "un arrêt n'a pas de date de fin, alors que son sinistre est terminé",
        ),
        (last == ENDLESS) & (first <= runs.most(np.where(stated, first, 0))),
    )
    at_end = last == runs.most(last)
    terminal = stated & causes.where("death", "invalidity")[order]
    yield (
        "exit_reason",
        Phrase("one claim has two final outcomes", "un même sinistre a deux issues finales"),
        varies(causes.codes[order], terminal | (stated & at_end)),
    )
    yield (
        "exit_reason",
        Phrase("a claim goes on after death or invalidity", "un sinistre se poursuit après un décès ou une invalidité"),
        terminal & ~at_end,
    )
