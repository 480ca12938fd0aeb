"""The notices about the fitted laws of transitions, in English and in French."""

from collections.abc import Sequence
from typing import NamedTuple

from sojourn.common.notices import Level, Notice
from sojourn.common.phrases import Phrase, Text, first_few

_MOST_MOVES_NAMED = 6


class Fallbacks(NamedTuple):
    """The equations, of all the laws, that were fitted by one fallback.

    Attributes:
        cells: The name of each, as equations.csv has it, the one with the most transitions first.
        out_of: The number of equations, by any method.
        share: Their share of the exposure of all the equations.
        heaviest_law: The law in which they carry the largest share of the exposure; None if there is only one law.
        heaviest_share: That share.
        level: How much that matters.
    """

    cells: Sequence[str]
    out_of: int
    share: float
    heaviest_law: Text | None
    heaviest_share: float
    level: Level


def _extent(fallbacks: Fallbacks) -> Phrase:
    in_one_law = Phrase(
        ", and at most {share:.0%} of that of one law ({law})",
        ", et au plus {share:.0%} de celle d'une même loi ({law})",
        share=fallbacks.heaviest_share,
        law=fallbacks.heaviest_law,
    )
    return Phrase(
        "That makes {share:.1%} of the exposure{in_one_law}.",
        "Cela représente {share:.1%} de l'exposition{in_one_law}.",
        share=fallbacks.share,
        in_one_law=in_one_law if fallbacks.heaviest_law else "",
    )


def _where_listed(fallbacks: Fallbacks) -> Phrase:
    return Phrase(
        "See equations.csv, starting with {cells}.",
        "Consultez equations.csv, en commençant par {cells}.",
        cells=first_few(fallbacks.cells, _MOST_MOVES_NAMED),
    )


def equations_pooled(fallbacks: Fallbacks) -> Notice:
    text = Phrase(
        "In {n:equation|equations} out of {all}, a segment has too few moves to be fitted alone. It takes the effects "
        "of the covariates from all segments together, and only its level is adjusted. {extent}",
        "Pour {n:équation|équations} sur {all}, l'effectif du segment est insuffisant pour un ajustement séparé. Les "
        "effets des variables sont estimés tous segments confondus, et seul le niveau est recalé. {extent}",
        n=len(fallbacks.cells),
        all=fallbacks.out_of,
        extent=_extent(fallbacks),
    )
    return Notice("pooled", text, fallbacks.level, _where_listed(fallbacks))


def equations_penalised(fallbacks: Fallbacks) -> Notice:
    text = Phrase(
        "In {n:equation|equations} out of {all}, moves are too few, or a covariate predicts them without fail. The "
        "effects are drawn towards zero by a penalty. {extent}",
        "Pour {n:équation|équations} sur {all}, les transitions sont trop rares, ou parfaitement prédites par une "
        "variable. Les coefficients sont estimés par vraisemblance pénalisée. {extent}",
        n=len(fallbacks.cells),
        all=fallbacks.out_of,
        extent=_extent(fallbacks),
    )
    return Notice("penalised", text, fallbacks.level, _where_listed(fallbacks))


def terms_left_out(equation_count: int) -> Notice:
    text = Phrase(
        "In {n:equation|equations}, a covariate does not vary or repeats others, and has no effect.",
        "Dans {n:équation|équations}, une variable constante ou redondante est écartée de l'ajustement.",
        n=equation_count,
    )
    remedy = Phrase("See left_out, in equations.csv.", "Consultez la colonne left_out de equations.csv.")
    return Notice("left-out", text, "note", remedy)


def held_out_moves_differ(moves: Sequence[Text], tolerance: float) -> Notice:
    text = Phrase(
        "In the periods held out, these moves are clearly more than {far:.0%} from what was expected: {cells}.",
        "Sur les périodes de test, l'écart entre observés et attendus dépasse significativement {far:.0%} pour les "
        "transitions suivantes : {cells}.",
        far=tolerance,
        cells=first_few(moves, _MOST_MOVES_NAMED),
    )
    return Notice("held-out", text, remedy=Phrase("See held_out.csv.", "Consultez held_out.csv."))


def states_never_left(states: Sequence[Text]) -> Notice:
    text = Phrase(
        "Nobody is seen after these states, so a simulation never leaves them: {states}.",
        "Aucune sortie n'est observée depuis les états suivants, qui sont donc absorbants en simulation : {states}.",
        states=states,
    )
    return Notice("never-left", text)


def weights_not_used() -> Notice:
    text = Phrase(
        "The weights of the records are not used to fit the laws. A simulation does use them.",
        "Les pondérations individuelles n'interviennent pas dans l'ajustement des lois, mais seulement en simulation.",
    )
    return Notice("weights", text)


def illustrative_grids(grade_count: int) -> Notice:
    text = Phrase(
        "The pay grids of {n:grade|grades} are illustrative, and so is any pay that is worked out from them.",
        "Les grilles indiciaires de {n:grade|grades} sont illustratives, de même que les traitements qui en découlent.",
        n=grade_count,
    )
    remedy = Phrase("Give your own with --grids.", "Indiquez vos propres grilles avec --grids.")
    return Notice("illustrative-grids", text, "serious", remedy)


def too_few_entrants(fewest: int) -> Notice:
    text = Phrase(
        "Fewer than {n} people are seen in the quarter that they join, so there is no law of entrants.",
        "Moins de {n} agents sont observés dès leur trimestre d'affiliation : la loi des nouveaux entrants ne peut pas "
        "être estimée.",
        n=fewest,
    )
    return Notice("no-entrants", text)


def laws_absent(laws: Sequence[Text]) -> Notice:
    text = Phrase(
        "No transition bears on these laws, which a simulation will never draw: {laws}.",
        "Faute de transition observée, les lois suivantes ne sont ni ajustées ni simulées : {laws}.",
        laws=laws,
    )
    return Notice("law-absent", text)
