"""The notice that a law misses its test."""

from collections.abc import Sequence

from sojourn.common.notices import Notice
from sojourn.common.phrases import Phrase
from sojourn.estimation.workforce.messages import LAW_NAMES

_MOST_GROUPS_LISTED = 8


def groups_missed(law: str, missed: Sequence[str], group_count: int) -> Notice:
    text = Phrase(
        "{law}: on rows that it was not fitted on, the retained model misses {n} of {all} groups, more than chance "
        "would ({groups}). See actual_expected.csv, and try other --models or --covariates.",
        "{law} : sur des lignes étrangères à son ajustement, le modèle retenu manque {n} groupes sur {all}, plus que "
        "ne le ferait le hasard ({groups}). Voir actual_expected.csv, et essayez d'autres --models ou --covariates.",
        law=LAW_NAMES[law],
        n=len(missed),
        all=group_count,
        groups=missed[:_MOST_GROUPS_LISTED],
    )
    return Notice("groups-missed", text)
