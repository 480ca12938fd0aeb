"""The whole reserve with each reading of the extract in turn adopted, or dropped if the valuation adopts it."""

from collections.abc import Callable, Collection, Iterator

from sojourn.common.notices import Notice
from sojourn.common.phrases import Phrase
from sojourn.simulation.alternatives import Alternative, largest_first
from sojourn.simulation.reserves.readings import LATE_CLOSURES, TREND, Readings


def reserve_alternatives(
    readings: Readings,
    adopted: Collection[str],
    total: float,
    total_under: Callable[[Readings], float],
    on_the_recent_law: bool,
) -> tuple[Alternative, ...]:
    """A test that found nothing keeps its row, with no change: the reader then knows that it was made."""
    alternatives = []
    for code in readings.codes():
        codes = set(adopted) - {code} if code in adopted else {*adopted, code}
        found = bool(readings.only([code]).codes())
        other = total_under(readings.only(codes)) if found else total
        remedy = Phrase("To adopt it, give --adopt {code}.", "Pour la retenir, ajoutez --adopt {code}.", code=code)
        if code == TREND and on_the_recent_law:
            remedy = Phrase(
                "To adopt it, give --adopt trend in place of --law recent.",
                "Pour la retenir, remplacez --law recent par --adopt trend.",
            )
        if code in adopted:
            remedy = Phrase(
                "That is the reserve without --adopt {code}.", "C'est la provision sans --adopt {code}.", code=code
            )
        alternatives.append(Alternative(code, _described(code, readings, code in adopted), other, remedy))
    return largest_first(alternatives, total)


def _described(code: str, readings: Readings, adopted: bool) -> Phrase:
    """The reading of that code; or its opposite, if the reserve has `adopted` it."""
    if code == LATE_CLOSURES:
        return _late_closures(readings, adopted)
    return _trend(readings, adopted)


def _late_closures(readings: Readings, adopted: bool) -> Phrase:
    assert readings.closures
    if not readings.closures.found:
        return Phrase(
            "Some claims shown as open might have ended, but the fit found no sign of it.",
            "Des sinistres donnés pour ouverts pourraient être terminés, mais l'ajustement n'en a trouvé aucun signe.",
        )
    if adopted:
        return Phrase(
            "Every claim shown as open is running, though closures seem to be keyed {days:.0f} days late on average.",
            "Tout sinistre donné pour ouvert est en cours, bien que les clôtures semblent saisies avec {days:.0f} "
            "jours de retard en moyenne.",
            days=readings.closures.mean_days,
        )
    return Phrase(
        "Some claims shown as open have ended, since closures are keyed {days:.0f} days late on average.",
        "Des sinistres donnés pour ouverts sont terminés, les clôtures étant saisies avec {days:.0f} jours de retard "
        "en moyenne.",
        days=readings.closures.mean_days,
    )


def _trend(readings: Readings, adopted: bool) -> Phrase:
    assert readings.trend
    if not readings.trend.found:
        return Phrase(
            "The open claims' own years of occurrence might have another law, but the fit found no trend.",
            "Les années de survenance des sinistres ouverts pourraient avoir une autre loi, mais l'ajustement n'a "
            "trouvé aucune tendance.",
        )
    if adopted:
        return Phrase(
            "All years of occurrence share one law, though exit rates move by {change:+.1%} a year on average.",
            "Toutes les années de survenance partagent une loi, bien que les taux de sortie varient de {change:+.1%} "
            "par an en moyenne.",
            change=readings.trend.yearly_change,
        )
    return Phrase(
        "Each claim follows the law of its own year of occurrence, exit rates moving by {change:+.1%} a year on "
        "average.",
        "Chaque sinistre suit la loi de son année de survenance, les taux de sortie variant de {change:+.1%} par an en "
        "moyenne.",
        change=readings.trend.yearly_change,
    )


def adopted_notices(readings: Readings, adopted: Collection[str]) -> Iterator[Notice]:
    """What the reserve itself takes to be true, and what it was asked to adopt in vain."""
    found = readings.only(adopted).codes()
    for code in adopted:
        if code not in found:
            text = Phrase(
                "--adopt {code} changes nothing, since the fit found no sign of it.",
                "--adopt {code} est sans effet : l'ajustement n'en a trouvé aucun signe.",
                code=code,
            )
            yield Notice("nothing-adopted", text)
    for reading in adopted_readings(readings, adopted):
        text = Phrase(
            "The reserve adopts the following reading. {reading}",
            "La provision retient la lecture suivante. {reading}",
            reading=reading,
        )
        yield Notice("adopted", text, "note")


def adopted_readings(readings: Readings, adopted: Collection[str]) -> Iterator[Phrase]:
    for code in readings.only(adopted).codes():
        yield _described(code, readings, adopted=False)
