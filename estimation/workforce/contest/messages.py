"""The notices of a contest between models."""

from sojourn.common.notices import Notice
from sojourn.common.phrases import Phrase
from sojourn.estimation.workforce.messages import LAW_NAMES

# Why last year's family is not retained.
NOT_FITTED = Phrase("is not among --models", "ne figure pas dans --models")
MISSES_LONG_RUN = Phrase("misses what a valuation reads", "s'écarte de ce que lit une évaluation")
BEATEN = Phrase("is beaten by more than chance", "est battu au-delà de l'aléa")


def too_few_to_compare(law: str, count: float, counts_events: bool, rate: float, margin: float) -> Notice:
    """`count` is of events or of rows, and `margin` is two standard errors of the mean `rate`."""
    if counts_events:
        counted = Phrase("{n:event|events}", "{n:événement|événements}", n=count)
    else:
        counted = Phrase("{n:row|rows}", "{n:ligne|lignes}", n=count)
    text = Phrase(
        "{law}: {count} are too few to compare models once some are held out, so only the classical assumption is "
        "fitted, and not validated. Its overall rate is {rate:.1%}, give or take {margin:.1%}. Consider pooling with a "
        "similar company.",
        "{law} : avec {count}, les modèles ne peuvent être comparés ; seule l'hypothèse classique est ajustée, sans "
        "validation. Son taux global est de {rate:.1%}, à {margin:.1%} près. Envisagez un regroupement avec une "
        "société comparable.",
        law=LAW_NAMES[law],
        count=counted,
        rate=rate,
        margin=margin,
    )
    return Notice("few-events", text, "serious")


def long_run_missed(law: str, gap: float) -> Notice:
    text = Phrase(
        "{law}: compounded to retirement, the rates of the retained model are {gap:+.1%} from those of the "
        "validation years, and a DBO may be as far off. See long_run.csv, and try other --models.",
        "{law} : composés jusqu'à la retraite, les taux du modèle retenu s'écartent de {gap:+.1%} de ceux des "
        "années de validation, et une DBO peut s'en écarter d'autant. Voir long_run.csv, et essayez d'autres "
        "--models.",
        law=LAW_NAMES[law],
        gap=gap,
    )
    return Notice("long-run-missed", text, "serious")


def not_in_time_order(law: str) -> Notice:
    text = Phrase(
        "{law}: with fewer than three years of outcomes, models are compared on groups of employees, not in time "
        "order.",
        "{law} : avec moins de trois années de résultats, les modèles sont comparés sur des groupes de salariés, "
        "et non dans l'ordre du temps.",
        law=LAW_NAMES[law],
    )
    return Notice("not-in-time", text)


def probable_leak(law: str, auc: float) -> Notice:
    text = Phrase(
        "{law}: an AUC of {auc:.3f} is too good. A covariate probably holds something known only after the "
        "year-end; see which one matters most.",
        "{law} : une AUC de {auc:.3f} est trop belle. Une variable contient sans doute une information postérieure "
        "à la date de l'effectif ; voyez laquelle compte le plus.",
        law=LAW_NAMES[law],
        auc=auc,
    )
    return Notice("leak", text, "serious")


def new_family(law: str, new: str, old: str, why: Phrase) -> Notice:
    text = Phrase(
        "{law}: {new} replaces last year's {old}, which {why}. bundle diff prices the change of family apart.",
        "{law} : {new} remplace {old}, retenu l'an passé, qui {why}. bundle diff chiffre à part ce changement de "
        "famille.",
        law=LAW_NAMES[law],
        new=new,
        old=old,
        why=why,
    )
    return Notice("new-family", text)
