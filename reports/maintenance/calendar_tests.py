"""The retained law against the calendar: late closures, and a trend by year of occurrence."""

import numpy as np

from sojourn.bundle import companions
from sojourn.bundle.closures import ClosureDelay
from sojourn.common.normal import Z95
from sojourn.common.phrases import Phrase
from sojourn.estimation.maintenance.calendar_tests.findings import Findings
from sojourn.estimation.maintenance.workings import Workings
from sojourn.reports.document.model import Block, Chart, Column, Panel, Paragraph, Section, Series, Table
from sojourn.reports.shared.sections import LOWER, UPPER

_RATIO = Phrase("Actual / expected", "Réel / attendu")
_EXITS = {
    "actual": Column(Phrase("Actual exits", "Sorties réelles"), ",.0f"),
    "expected": Column(Phrase("Expected exits", "Sorties attendues"), ",.1f"),
    "ratio": Column(_RATIO, ".3f"),
}
_NOT_TESTED = Paragraph(
    Phrase(
        "Not tested: the claims have no dates, or their history is too short or too thin.",
        "Non testé : les sinistres ne sont pas datés, ou leur historique est trop court ou trop mince.",
    )
)


def calendar_section(workings: Workings) -> Section:
    parts = [
        Section(Phrase("Late closures", "Clôtures tardives"), _closures(workings.calendar)),
        Section(Phrase("Years of occurrence", "Années de survenance"), _trend(workings.calendar)),
    ]
    return Section(Phrase("Against the calendar", "Face au calendrier"), [], parts)


def _closures(findings: Findings) -> list[Block]:
    delay = findings.laws.get(companions.CLOSURE_DELAY)
    if not isinstance(delay, ClosureDelay):
        return [_NOT_TESTED]
    verdict = Phrase("No more are missing than chance explains.", "Il n'en manque pas plus que ne l'explique l'aléa.")
    if delay.found:
        verdict = Phrase(
            "Those that are missing point to a mean delay of {days:.0f} days: about {share:.0%} of the claims shown as "
            "open have ended.",
            "Celles qui manquent indiquent un délai moyen de {days:.0f} jours : environ {share:.0%} des sinistres "
            "donnés pour ouverts sont terminés.",
            days=delay.mean_days,
            share=findings.ended,
        )
    text = Phrase(
        "A closure that is keyed late is missing from the extract. The exits of its last weeks are held against the "
        "rest of the year, allowing for the seasons of earlier years. {verdict}",
        "Une clôture saisie en retard manque à l'extraction. Les sorties de ses dernières semaines sont confrontées au "
        "reste de l'année, compte tenu de la saisonnalité des années antérieures. {verdict}",
        verdict=verdict,
    )
    table = findings.tables["closures"]
    days = (table["days_before_from"] + table["days_before_to"]).to_numpy() / 2
    series = [
        Series(None, days, table["ratio"].to_numpy(), "points"),
        Series(None, days, np.ones(len(days)), "dashed", 1),
    ]
    before = Phrase("Days before the end of the window", "Jours avant la fin de la fenêtre")
    columns = {
        "days_before_from": Column(Phrase("From, days before", "De, jours avant"), ".0f"),
        "days_before_to": Column(Phrase("To", "À"), ".0f"),
    }
    title = Phrase("Exits by the time left before the extract", "Sorties selon le temps restant avant l'extraction")
    caption = Phrase(
        "Actual over expected exits, in the last year.", "Sorties réelles sur attendues, la dernière année."
    )
    chart = Chart(caption, [Panel(_RATIO, before, series, "percent")])
    return [Paragraph(text), chart, Table.of(title, table, columns | _EXITS, detail=True)]


def _trend(findings: Findings) -> list[Block]:
    test = findings.trend
    if test is None:
        return [_NOT_TESTED]
    verdict = Phrase("The years differ by no more than chance.", "Les années ne diffèrent pas plus que par hasard.")
    if test.found:
        verdict = Phrase(
            "The years differ by more than chance: the latest claims are {gap:+.1%} from the pooled law.",
            "Les années diffèrent plus que par hasard : les derniers sinistres s'écartent de {gap:+.1%} de la loi "
            "commune.",
            gap=test.latest() - 1,
        )
    text = Phrase(
        "At the same seniority and in the same segment, exit rates move by {change:+.1%} for each year of occurrence, "
        "give or take {margin:.1%}. {verdict}",
        "À ancienneté et segment égaux, les taux de sortie varient de {change:+.1%} par année de survenance, à "
        "{margin:.1%} près. {verdict}",
        change=np.expm1(test.slope),
        margin=Z95 * test.std_error,
        verdict=verdict,
    )
    table = findings.tables["trend"]
    shown = table[table["expected"] >= 5]
    years = shown["year"].to_numpy()
    band = (shown["lower"].to_numpy(), shown["upper"].to_numpy())
    series = [
        Series(None, years, shown["ratio"].to_numpy(), "points", band=band),
        Series(None, years, shown["trend"].to_numpy(), "dashed", 1),
    ]
    year = Phrase("Year of occurrence", "Année de survenance")
    caption = Phrase(
        "Actual over expected exits, with 95% bands. The dashes are the trend that is priced, flat if none is found.",
        "Sorties réelles sur attendues, avec leurs bandes à 95 %. Les tirets sont la tendance chiffrée, "
        "plate à défaut.",
    )
    columns = {"year": Column(year, ".0f"), **_EXITS, "lower": Column(LOWER, ".3f"), "upper": Column(UPPER, ".3f")}
    title = Phrase("Exits by year of occurrence", "Sorties par année de survenance")
    chart = Chart(caption, [Panel(_RATIO, year, series, "percent")])
    return [Paragraph(text), chart, Table.of(title, shown, columns, detail=True)]
