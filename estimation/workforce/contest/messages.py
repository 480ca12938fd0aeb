"""The notices of a contest between models."""

from sojourn.common.law_names import law_title, model_title
from sojourn.common.notices import Notice
from sojourn.common.phrases import Phrase, joined

# Why last year's family is not retained.
NOT_FITTED = Phrase("was not fitted this year", "n'a pas été ajusté cette année")
MISSES_LONG_RUN = Phrase(
    "strays from experience once its rates are compounded to retirement",
    "s'écarte de l'expérience une fois ses taux cumulés jusqu'à la retraite",
)
BEATEN = Phrase("predicts significantly less well", "est significativement moins performant")


def too_few_to_compare(
    law: str, count: float, counts_events: bool, rate: float, margin: float, is_small_group: bool
) -> Notice:
    """`count` is of events or of rows, and `margin` is two standard errors of the mean `rate`.

    The rate of a small group is told only to whoever runs the fit.
    """
    if counts_events:
        counted = Phrase("{n:event|events}", "{n:événement|événements}", n=count)
    else:
        counted = Phrase("{n:observation|observations}", "{n:observation|observations}", n=count)
    precision = Phrase(
        " Its overall rate is {rate:.1%}, give or take {margin:.1%}.",
        " Son taux global est de {rate:.1%}, à plus ou moins {margin:.1%}.",
        rate=rate,
        margin=margin,
    )
    text = Phrase(
        "{law}: with {count}, the data are too few to compare models, so only the classical method is fitted, and it "
        "is not validated.{precision}",
        "{law} : avec {count}, les données sont insuffisantes pour comparer des modèles. Seule la méthode classique "
        "est appliquée, sans validation.{precision}",
        law=law_title(law),
        count=counted,
        precision="" if is_small_group else precision,
    )
    remedy = Phrase(
        "Consider pooling with a similar company.", "Envisagez de mutualiser les données avec une société comparable."
    )
    return Notice("few-events", text, "serious", joined(remedy, precision, between="") if is_small_group else remedy)


def long_run_missed(law: str, gap: float) -> Notice:
    text = Phrase(
        "{law}: compounded to retirement, the rates of the retained model are {gap:+.1%} from those of the "
        "validation years, and a DBO may be as far off.",
        "{law} : cumulés jusqu'à la retraite, les taux du modèle retenu s'écartent de {gap:+.1%} de ceux observés sur "
        "les exercices de validation. L'engagement peut être biaisé dans les mêmes proportions.",
        law=law_title(law),
        gap=gap,
    )
    remedy = Phrase(
        "See long_run.csv, and try other --models.", "Consultez long_run.csv, et essayez d'autres modèles (--models)."
    )
    return Notice("long-run-missed", text, "serious", remedy, worth=gap)


def not_in_time_order(law: str) -> Notice:
    text = Phrase(
        "{law}: with fewer than three years of outcomes, models are compared on groups of employees, not in time "
        "order.",
        "{law} : l'historique comptant moins de trois exercices, les modèles sont comparés par validation croisée "
        "entre salariés. Leur stabilité dans le temps n'entre pas dans le choix.",
        law=law_title(law),
    )
    return Notice("not-in-time", text)


def probable_leak(law: str, auc: float) -> Notice:
    text = Phrase(
        "{law}: the models predict too well to be believed (an AUC of {auc:.3f}). A covariate probably holds something "
        "known only after the year-end.",
        "{law} : le pouvoir prédictif est anormalement élevé (AUC de {auc:.3f}). Une variable explicative contient "
        "vraisemblablement une information postérieure à la date d'arrêté.",
        law=law_title(law),
        auc=auc,
    )
    remedy = Phrase(
        "See which one matters most, in importance.csv.", "Recherchez la plus influente dans importance.csv."
    )
    return Notice("leak", text, "serious", remedy)


def new_family(law: str, new: str, old: str, why: Phrase) -> Notice:
    """`why` is one of this module's three reasons."""
    text = Phrase(
        "{law}: the retained model ({new}) replaces last year's ({old}), which {why}.",
        "{law} : le modèle retenu ({new}) remplace celui de l'exercice précédent ({old}), qui {why}.",
        law=law_title(law),
        new=model_title(new),
        old=model_title(old),
        why=why,
    )
    remedy = Phrase(
        "`sojourn bundle diff` prices the change of family apart.",
        "`sojourn bundle diff` isole l'effet de ce changement de modèle.",
    )
    if why is NOT_FITTED:
        absent = Phrase("{old} is not among --models.", "{old} ne figure pas dans --models.", old=old)
        remedy = joined(absent, remedy)
    return Notice("new-family", text, remedy=remedy)
