"""The retained law against the calendar: late closures, and a trend by year of occurrence."""

import numpy as np
import pandas as pd

from sojourn.bundle import companions
from sojourn.bundle.closures import ClosureDelay
from sojourn.common.normal import Z95
from sojourn.common.phrases import Phrase
from sojourn.estimation.maintenance.calendar_tests.findings import Findings
from sojourn.estimation.maintenance.details import FitDetails
from sojourn.reports.document.model import (
    Block,
    Chart,
    Column,
    Panel,
    Paragraph,
    Section,
    Series,
    Table,
)
from sojourn.reports.maintenance.columns import (
    EXIT_RATIO_COLUMNS,
    INTERVAL_COLUMNS,
    RATIO,
)
from sojourn.reports.maintenance.drawing import (
    LEAST_EXPECTED_DRAWN,
    line_at_one,
    series_of,
)

_UNTESTED = Paragraph(
    Phrase(
        "Not tested: the claims have no dates, or their history is too short or too thin.",
        "Non testé : les sinistres ne sont pas datés, ou leur historique est trop court ou trop mince.",
    )
)


def calendar_section(details: FitDetails) -> Section:
    parts = [
        Section(Phrase("Late closures", "Clôtures tardives"), _closures(details.calendar)),
        Section(Phrase("Years of occurrence", "Années de survenance"), _trend(details.calendar)),
    ]
    return Section(Phrase("Against the calendar", "Face au calendrier"), [], parts)


def _closures(findings: Findings) -> list[Block]:
    """Whether exits are missing from the last weeks before the extract."""
    delay = findings.laws.get(companions.CLOSURE_DELAY)
    if not isinstance(delay, ClosureDelay):
        return [_UNTESTED]
    if delay.found:
        verdict = Phrase(
            "Those that are missing point to a mean delay of {days:.0f} days: about {share:.0%} of the claims shown as "
            "open have ended.",
            "Celles qui manquent indiquent un délai moyen de {days:.0f} jours : environ {share:.0%} des sinistres "
            "donnés pour ouverts sont terminés.",
            days=delay.mean_days,
            share=findings.ended,
        )
    else:
        verdict = Phrase(
            "No more are missing than chance explains.", "Il n'en manque pas plus que ne l'explique l'aléa."
        )
    text = Phrase(
        "A closure that is keyed late is missing from the extract. The exits of its last weeks are held against the "
        "rest of the year, allowing for the seasons of earlier years. {verdict}",
        "Une clôture saisie en retard manque à l'extraction. Les sorties de ses dernières semaines sont confrontées au "
        "reste de l'année, compte tenu de la saisonnalité des années antérieures. {verdict}",
        verdict=verdict,
    )
    table = findings.tables["closures"]
    columns = {
        "days_before_from": Column(Phrase("From, days before", "De, jours avant"), ".0f"),
        "days_before_to": Column(Phrase("To", "À"), ".0f"),
        **EXIT_RATIO_COLUMNS,
    }
    title = Phrase("Exits by the time left before the extract", "Sorties selon le temps restant avant l'extraction")
    return [Paragraph(text), _closures_chart(table), Table.of(title, table, columns, detail=True)]


def _closures_chart(table: pd.DataFrame) -> Chart:
    middle_days = (table["days_before_from"] + table["days_before_to"]).to_numpy() / 2
    series = [Series(None, middle_days, table["ratio"].to_numpy(), style="points"), line_at_one(middle_days)]
    axis = Phrase("Days before the end of the window", "Jours avant la fin de la fenêtre")
    caption = Phrase(
        "Actual over expected exits, in the last year.", "Sorties réelles sur attendues, la dernière année."
    )
    return Chart(caption, [Panel(RATIO, axis, series, y_scale="percent")])


def _trend(findings: Findings) -> list[Block]:
    """Whether exit rates move with the year of occurrence."""
    test = findings.trend
    if test is None:
        return [_UNTESTED]
    if test.found:
        verdict = Phrase(
            "The years differ by more than chance: the latest claims are {gap:+.1%} from the pooled law.",
            "Les années diffèrent plus que par hasard : les derniers sinistres s'écartent de {gap:+.1%} de la loi "
            "commune.",
            gap=test.latest() - 1,
        )
    else:
        verdict = Phrase("The years differ by no more than chance.", "Les années ne diffèrent pas plus que par hasard.")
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
    shown = table[table["expected"] >= LEAST_EXPECTED_DRAWN]
    series = [
        series_of(None, shown, "year", "ratio", style="points", band=("lower", "upper")),
        series_of(None, shown, "year", "trend", style="dashed", colour=1),
    ]
    year = Phrase("Year of occurrence", "Année de survenance")
    caption = Phrase(
        "Actual over expected exits, with 95% bands. The dashes are the trend that is priced, flat if none is found.",
        "Sorties réelles sur attendues, avec leurs bandes à 95 %. Les tirets sont la tendance chiffrée, "
        "plate à défaut.",
    )
    columns = {"year": Column(year, ".0f"), **EXIT_RATIO_COLUMNS, **INTERVAL_COLUMNS}
    title = Phrase("Exits by year of occurrence", "Sorties par année de survenance")
    chart = Chart(caption, [Panel(RATIO, year, series, y_scale="percent")])
    return [Paragraph(text), chart, Table.of(title, shown, columns, detail=True)]
