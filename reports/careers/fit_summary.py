"""The first page of the report of `sojourn transitions`: the commonest moves, their test, and the reservations."""

from collections.abc import Sequence

import pandas as pd
from scipy.special import bdtrc

from sojourn.common.phrases import Phrase
from sojourn.estimation.careers.evidence import are_consistent, moves_of
from sojourn.estimation.careers.fit import TransitionFitDetails
from sojourn.reports.careers.law import CONSISTENT, LawSection
from sojourn.reports.careers.names import per_period, period_span
from sojourn.reports.document.model import Block, Column, Figure, Figures, Number, Paragraph, Table
from sojourn.reports.shared.reservations import closing_blocks
from sojourn.reports.shared.sections import MONEY

_MOST_MOVES = 7
# The chance that a move whose law is right fails its test.
_FALSE_ALARM = 0.05


def summary_blocks(details: TransitionFitDetails, laws: Sequence[LawSection]) -> list[Block]:
    """The first of the `laws` is that of states."""
    rows = details.panel.rows
    scope = Phrase(
        "The fit gives {n:law|laws} of transition, from individual histories that run {span}.",
        "L'étude porte sur {n:loi|lois} de transition, à partir d'historiques individuels allant {span}.",
        n=len(laws),
        span=period_span(details.panel.calendar, rows["_period"].min(), rows["_period"].max()),
    )
    figures = [
        Figure(Phrase("People followed", "Personnes suivies"), Number(rows["_person"].nunique(), MONEY)),
        Figure(Phrase("Transitions observed", "Transitions observées"), Number(laws[0].transition_count, MONEY)),
    ]
    tested = [are_consistent(law.tested_moves) for law in laws if len(law.tested_moves)]
    failed_tests = []
    if tested:
        consistent = pd.concat(tested)
        failed_tests = _beyond_chance(failed=int((~consistent).sum()), tested=len(consistent))
        remark = Phrase(
            "{n} of {all} kinds of move", "{n} types de transition sur {all}", n=consistent.sum(), all=len(consistent)
        )
        title = Phrase("Consistent with the test", "Conformes au back-test")
        figures.append(Figure(title, Number(consistent.mean(), ".0%"), remark=remark))
    return [
        Paragraph(scope),
        Figures(figures),
        *_commonest_moves(details, laws),
        Paragraph(_about_the_test(details.held_out if tested else 0)),
        *closing_blocks(details.notices, failed_tests),
    ]


def _beyond_chance(failed: int, tested: int) -> list[Phrase]:
    """A weak point, if so many moves or more would fail by chance less than one time in twenty.

    >>> [len(_beyond_chance(failed, tested=6)) for failed in (0, 1, 2)]  # The chances are 1, 0.265 and 0.033.
    [0, 0, 1]
    """
    chance_of_so_many = bdtrc(failed - 1, tested, _FALSE_ALARM)
    if chance_of_so_many >= _FALSE_ALARM:
        return []
    text = Phrase(
        "The test rejects {failed:kind|kinds} of move out of {tested}, which is more than chance would explain.",
        "Le back-test rejette {failed:type|types} de transition sur {tested}, soit plus que l'aléa ne l'explique.",
        failed=failed,
        tested=tested,
    )
    return [text]


def _commonest_moves(details: TransitionFitDetails, laws: Sequence[LawSection]) -> list[Table]:
    """The commonest move of each law; or, if there is only one law, its few commonest moves."""
    rows = []
    for law in laws:
        moves = moves_of(law.chances).nlargest(max(_MOST_MOVES // len(laws), 1), "actual")
        if len(law.tested_moves):
            moves = moves.merge(law.tested_moves[["origin", "destination", "ratio", "verdict"]], how="left")
        else:
            moves = moves.assign(ratio=None, verdict=None)
        for move in moves.itertuples():
            name = law.names.move(law.name, move.origin, move.destination)
            rows.append((name, move.actual, move.observed, move.fitted, move.ratio, move.verdict))
    if not rows:
        return []
    per = per_period(details.panel.calendar)
    title = Phrase(
        "The commonest moves, and their chance {per}", "Principales transitions et probabilités {per}", per=per
    )
    columns = [
        Column(Phrase("Move", "Transition")),
        Column(Phrase("Number", "Nombre"), MONEY),
        Column(Phrase("Observed", "Taux brut"), ".2%"),
        Column(Phrase("Fitted", "Taux ajusté"), ".2%"),
        Column(Phrase("Ratio in the test", "Ratio du back-test"), ".2f"),
        CONSISTENT,
    ]
    return [Table(title, columns, rows)]


def _about_the_test(held_out: int) -> Phrase:
    if not held_out:
        return Phrase(
            "No move was tested on periods kept out of the fit.",
            "Aucune transition n'a fait l'objet d'un back-test hors échantillon d'apprentissage.",
        )
    return Phrase(
        "The test holds out the last {n:period|periods}. A move is consistent if the 95% interval of its ratio of "
        "actual to expected includes 1; by chance alone, one in twenty is not.",
        "Le back-test porte sur {n:période|périodes} en fin d'historique. Une transition est conforme si l'intervalle "
        "de confiance à 95\u202f% du ratio observés/attendus contient 1 ; l'aléa seul en écarte une sur vingt.",
        n=held_out,
    )
