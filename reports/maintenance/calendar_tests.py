"""The retained law against the calendar: late closures, and a trend by year of occurrence."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from sojourn.bundle import companions
from sojourn.bundle.closures import ClosureDelay
from sojourn.common.normal import Z95
from sojourn.common.phrases import Phrase
from sojourn.common.small_groups import SMALLEST_GROUP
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
        "Test non réalisé : les sinistres ne sont pas datés, ou leur historique est insuffisant.",
    )
)


def calendar_section(details: FitDetails) -> Section:
    parts = [
        Section(Phrase("Late closures", "Clôtures tardives"), _closures(details.calendar)),
        Section(Phrase("Years of occurrence", "Années de survenance"), _trend(details.calendar, details.tables)),
    ]
    return Section(Phrase("Stability over time", "Stabilité dans le temps"), [], parts, name="calendar")


def _closures(findings: Findings) -> list[Block]:
    """Whether exits are missing from the last weeks before the extract."""
    delay = findings.laws.get(companions.CLOSURE_DELAY)
    if not isinstance(delay, ClosureDelay):
        return [_UNTESTED]
    if delay.found:
        verdict = Phrase(
            "Those that are missing point to a mean delay of {days:.0f} days: about {share:.0%} of the claims shown as "
            "open have ended.",
            "Le déficit de sorties correspond à un retard de {days:.0f} jours : environ {share:.0%} des sinistres "
            "présentés comme en cours sont clos.",
            days=delay.mean_days,
            share=findings.ended,
        )
    else:
        verdict = Phrase(
            "No more are missing than chance explains.", "Aucun déficit significatif de sorties n'est relevé."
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
        "days_before_from": Column(Phrase("Days before the extract: from", "Jours avant l'extraction : de"), ".0f"),
        "days_before_to": Column(Phrase("To", "À"), ".0f"),
        **EXIT_RATIO_COLUMNS,
    }
    title = Phrase("Exits by the time left before the extract", "Sorties selon le délai avant l'extraction")
    return [Paragraph(text), _closures_chart(table), Table.of(title, table, columns, detail=True)]


def _closures_chart(table: pd.DataFrame) -> Chart:
    middle_days = (table["days_before_from"] + table["days_before_to"]).to_numpy() / 2
    series = [Series(None, middle_days, table["ratio"].to_numpy(), style="points"), line_at_one(middle_days)]
    axis = Phrase("Days before the end of the window", "Jours avant la fin de l'observation")
    caption = Phrase(
        "Actual over expected exits, in the last year.",
        "Ratio des sorties observées aux sorties attendues, sur la dernière année.",
    )
    return Chart(caption, [Panel(RATIO, axis, series, y_scale="percent")])


def _trend(findings: Findings, tables: Mapping[str, pd.DataFrame]) -> list[Block]:
    """Whether exit rates move with the year of occurrence."""
    test = findings.trend
    if test is None:
        return [_UNTESTED]
    if test.found:
        verdict = Phrase(
            "The years differ by more than chance: the exit rates of claims of the last quarter are estimated at "
            "{gap:+.1%} from the pooled law.",
            "L'écart entre années est significatif : pour les sinistres survenus au dernier trimestre, l'écart des "
            "taux de sortie à la loi d'ensemble est estimé à {gap:+.1%}.",
            gap=test.latest() - 1,
        )
    else:
        verdict = Phrase("The years differ by no more than chance.", "L'écart entre années n'est pas significatif.")
    text = Phrase(
        "At the same seniority and in the same segment, exit rates move by {change:+.1%} for each year of occurrence, "
        "give or take {margin:.1%}. {verdict}",
        "À ancienneté et segment égaux, les taux de sortie varient de {change:+.1%} par année de survenance, à "
        "{margin:.1%} près. {verdict}",
        change=np.expm1(test.slope),
        margin=Z95 * test.std_error,
        verdict=verdict,
    )
    # The counts of the table that is shown may be blank.
    counts = findings.tables["trend"]
    shown = tables["trend"][(counts["expected"] >= LEAST_EXPECTED_DRAWN) & (counts["actual"] >= SMALLEST_GROUP)]
    series = [
        series_of(None, shown, "year", "ratio", style="points", band=("lower", "upper")),
        series_of(None, shown, "year", "trend", style="dashed", colour=1),
    ]
    year = Phrase("Year of occurrence", "Année de survenance")
    caption = Phrase(
        "Actual over expected exits by year, with 95% bands. The dashes are the level that is priced: the trend, plus "
        "each year's own departure from it as far as that is credible. They are flat if the years do not differ.",
        "Ratio observés/attendus par année de survenance, et intervalle de confiance à 95 %. En tirets, le niveau "
        "retenu pour le chiffrage : la tendance, corrigée de l'écart propre à chaque année selon sa crédibilité. Il "
        "est constant si l'écart entre années n'est pas significatif.",
    )
    columns = {"year": Column(year, ".0f"), **EXIT_RATIO_COLUMNS, **INTERVAL_COLUMNS}
    title = Phrase("Exits by year of occurrence", "Sorties par année de survenance")
    chart = Chart(caption, [Panel(RATIO, year, series, y_scale="percent")])
    return [Paragraph(text), chart, Table.of(title, shown, columns, detail=True)]
