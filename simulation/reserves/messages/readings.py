"""What a reserve says of late closures and of the trend: their tests, and their adoption."""

from collections.abc import Sequence
from datetime import date

from sojourn.common.errors import InputError
from sojourn.common.notices import Notice
from sojourn.common.phrases import Phrase, joined

# Late closures and the trend: whether they were tested


def tested_long_ago(fitted_until: date) -> Notice:
    text = Phrase(
        "Late closures and the trend were tested on the claims of the fit, up to {day}, and not on this file. The "
        "alternatives take it that neither has changed since.",
        "Les clôtures tardives et la tendance ont été testées sur les données de calibrage, arrêtées au {day}, et non "
        "sur cette extraction. Les variantes les supposent inchangées depuis.",
        day=fitted_until,
    )
    remedy = Phrase("Refit to test this extract.", "Recalibrez la loi pour tester cette extraction.")
    return Notice("tested-earlier", text, remedy=remedy)


def window_closed_early(days: int) -> Notice:
    text = Phrase(
        "Late closures are not tested for this file: the law's window closed {days} days before its extract, when they "
        "had been keyed.",
        "Les clôtures tardives ne sont pas testées pour cette extraction : la loi a été calibrée avec un recul de "
        "{days} jours, au terme duquel elles étaient déjà saisies.",
        days=days,
    )
    remedy = Phrase(
        "To price them, fit up to the day of the extract.",
        "Pour les chiffrer, calibrez la loi jusqu'à la date d'extraction.",
    )
    return Notice("closures-not-tested", text, remedy=remedy)


def cannot_adopt_untested(code: str, reasons: Sequence[Notice]) -> InputError:
    """A fit always says why it did not make a test, so only a supplied table comes with no reason."""
    if reasons:
        why = joined(*(reason.in_full for reason in reasons))
    else:
        why = Phrase("A supplied table has no such reading.", "Une table externe n'offre pas cette variante.")
    text = Phrase(
        "--adopt {code}: the law was not tested for it. {why}",
        "--adopt {code} : la loi n'a pas été testée sur ce point. {why}",
        code=code,
        why=why,
    )
    return InputError(text, code="adopt-untested", setting="adopt")


# Late closures and the trend: what each reading takes to be true

NO_LATE_CLOSURES_FOUND = Phrase(
    "Some claims shown as open might have ended, but the fit found no sign of it.",
    "Clôtures saisies en retard : le calibrage n'en a relevé aucun indice.",
)
NO_TREND_FOUND = Phrase(
    "The open claims' own years of occurrence might have another law, but the fit found no trend.",
    "Loi propre à chaque année de survenance : le calibrage n'a relevé aucune tendance.",
)


def late_closures_applied(mean_delay: float) -> Phrase:
    return Phrase(
        "Some claims shown as open have ended, since closures are keyed {days:.0f} days late on average.",
        "Une partie des sinistres présentés comme en cours sont clos, les clôtures étant saisies avec {days:.0f} jours "
        "de retard en moyenne.",
        days=mean_delay,
    )


def late_closures_ignored(mean_delay: float) -> Phrase:
    return Phrase(
        "Every claim shown as open is running, though closures seem to be keyed {days:.0f} days late on average.",
        "Tous les sinistres non clos sont réputés en cours, bien que les clôtures semblent saisies avec {days:.0f} "
        "jours de retard en moyenne.",
        days=mean_delay,
    )


def trend_applied(yearly_change: float) -> Phrase:
    return Phrase(
        "Each claim follows the law of its own year of occurrence, exit rates moving by {change:+.1%} a year on "
        "average.",
        "Chaque sinistre suit la loi de son année de survenance, les taux de sortie variant de {change:+.1%} par an en "
        "moyenne.",
        change=yearly_change,
    )


def trend_ignored(yearly_change: float) -> Phrase:
    return Phrase(
        "All years of occurrence share one law, though exit rates move by {change:+.1%} a year on average.",
        "La même loi s'applique à toutes les années de survenance, bien que les taux de sortie varient de "
        "{change:+.1%} par an en moyenne.",
        change=yearly_change,
    )


ADOPT_TREND_IN_PLACE_OF_RECENT_LAW = Phrase(
    "To adopt it, give --adopt trend in place of --law recent.",
    "Pour la retenir, remplacez --law recent par --adopt trend.",
)


def how_to_adopt(code: str) -> Phrase:
    return Phrase("To adopt it, give --adopt {code}.", "Pour la retenir, ajoutez --adopt {code}.", code=code)


def reserve_without_adopting(code: str) -> Phrase:
    return Phrase("That is the reserve without --adopt {code}.", "C'est la provision sans --adopt {code}.", code=code)


def nothing_to_adopt(code: str) -> Notice:
    text = Phrase(
        "--adopt {code} changes nothing, since the fit found no sign of it.",
        "--adopt {code} est sans effet : le calibrage n'en a relevé aucun indice.",
        code=code,
    )
    return Notice("nothing-adopted", text, for_client=False)


def reading_adopted(reading: Phrase) -> Notice:
    text = Phrase(
        "The reserve adopts the following reading. {reading}",
        "La provision intègre la variante suivante. {reading}",
        reading=reading,
    )
    return Notice("adopted", text, "note")
