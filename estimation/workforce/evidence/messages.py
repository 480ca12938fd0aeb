"""The notice that a law misses its test."""

from collections.abc import Sequence

from sojourn.common.field_names import field_title
from sojourn.common.law_names import law_title
from sojourn.common.notices import Notice
from sojourn.common.phrases import Phrase, joined

_MOST_GROUPS_LISTED = 8


def groups_missed(law: str, missed: Sequence[tuple[str, str]], group_count: int) -> Notice:
    """Each group that is `missed` is a covariate and its level."""
    groups = [
        Phrase("all employees", "ensemble des salariés")
        if covariate == "all"
        else joined(field_title(covariate), level)
        for covariate, level in missed[:_MOST_GROUPS_LISTED]
    ]
    text = Phrase(
        "{law}: on data that it was not fitted on, the retained model misses {n} of {all} groups, more than chance "
        "would ({groups}).",
        "{law} : hors échantillon d'apprentissage, le modèle retenu s'écarte significativement de l'observé pour {n} "
        "groupes sur {all}, ce que l'aléa ne suffit pas à expliquer ({groups}).",
        law=law_title(law),
        n=len(missed),
        all=group_count,
        groups=groups,
    )
    remedy = Phrase(
        "See actual_expected.csv, and try other --models or --covariates.",
        "Consultez actual_expected.csv, et essayez d'autres modèles (--models) ou variables (--covariates).",
    )
    return Notice("groups-missed", text, remedy=remedy)
