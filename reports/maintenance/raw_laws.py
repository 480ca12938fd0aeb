"""The raw laws: their summary, and each with its band, exit rates and numbers at risk."""

from collections.abc import Mapping
from typing import TypeVar

import numpy as np
import pandas as pd

from sojourn.bundle.durations import RADIX
from sojourn.common.phrases import Phrase, Text
from sojourn.common.segments import Segment, segment_name
from sojourn.estimation.maintenance.segment_fit import SegmentFit
from sojourn.estimation.maintenance.workings import Workings
from sojourn.reports.document.model import Block, Chart, Column, Panel, Paragraph, Section, Series, Table
from sojourn.reports.shared.sections import CLAIMS, LOWER, SEGMENT, UPPER

MOST_SEGMENTS = 32
PERIOD = Column(Phrase("Period", "Période"), ".0f")
EXITS = Column(Phrase("Exits", "Sorties"), "")
CENSORED = Column(Phrase("Censored", "Censurés"), "")
SURVIVORS = Phrase("Survivors out of 10,000", "Maintien sur 10 000")
SURVIVORS_LOG = Phrase("Survivors, log scale", "Maintien, échelle logarithmique")
EXIT_RATE = Phrase("Exit rate", "Taux de sortie")
MOST_ROWS = 121
LAW_COLUMNS = {
    "period": PERIOD,
    "entries": Column(Phrase("Entries", "Entrées"), ""),
    "exits": EXITS,
    "censored": CENSORED,
    "at_risk": Column(Phrase("At risk", "Sous risque"), ""),
    "exit_rate": Column(EXIT_RATE, ".2%"),
    "survivors": Column(Phrase("Survivors", "Maintien"), "survivors"),
    "lower": Column(LOWER, "survivors"),
    "upper": Column(UPPER, "survivors"),
    "residual": Column(Phrase("Residual (periods)", "Durée résiduelle (périodes)"), ",.2f"),
}
_T = TypeVar("_T")


def seniority_axis(period: int) -> Phrase:
    return Phrase("Seniority, in periods of {n:day|days}", "Ancienneté, en périodes de {n:jour|jours}", n=period)


def largest(workings: Workings, values: Mapping[Segment, _T], most: int = MOST_SEGMENTS) -> dict[Segment, _T]:
    """The entries of the segments with the most claims, in their usual order."""
    kept = set(sorted(values, key=lambda segment: -workings.segments[segment].spells.weight.sum())[:most])
    return {segment: value for segment, value in values.items() if segment in kept}


def summary_blocks(workings: Workings) -> list[Block]:
    columns = [
        SEGMENT,
        CLAIMS,
        Column(Phrase("Late entrants", "Entrées tardives"), ""),
        EXITS,
        CENSORED,
        Column(Phrase("Median (days)", "Médiane (jours)"), ",.0f"),
        Column(Phrase("Mean (days)", "Moyenne (jours)"), ",.1f"),
        Column(Phrase("Last day", "Dernier jour"), ",.0f"),
    ]
    rows = [_summary_row(segment_name(segment), fit) for segment, fit in workings.segments.items()]
    blocks: list[Block] = [
        Table(Phrase("Raw laws", "Lois brutes"), columns, rows),
        Paragraph(
            Phrase(
                "The median and mean are those of the law; the mean stops at its last day.",
                "La médiane et la moyenne sont celles de la loi ; la moyenne s'arrête à son dernier jour.",
            ),
            quiet=True,
        ),
    ]
    if len(rows) > 1:
        shown = largest(workings, workings.segments, 8)
        unlabelled = [_line(None, fit.raw.table[: drawn(fit)], n) for n, fit in enumerate(shown.values())]
        reach = max(_readable(fit.raw.table) for fit in shown.values())
        series = [_line(segment_name(key), fit.raw.table[:reach], n) for n, (key, fit) in enumerate(shown.items())]
        axis = seniority_axis(workings.settings.period)
        caption = Phrase(
            "Raw laws of {n} segments out of {all}, the largest.",
            "Lois brutes de {n} segments sur {all}, les plus gros.",
            n=len(shown),
            all=len(rows),
        )
        caption = caption if len(shown) < len(rows) else Phrase("The raw laws together.", "Les lois brutes réunies.")
        blocks.append(Chart(caption, [Panel(SURVIVORS, axis, series), Panel(SURVIVORS_LOG, axis, unlabelled, "log")]))
    return blocks


def _summary_row(name: Text, fit: SegmentFit) -> list[object]:
    table, survival = fit.raw.table, fit.raw.curve.survival()
    exits, censored = table["exits"].sum(), table["censored"].sum()
    median = int(np.argmax(survival <= 0.5)) if survival[-1] <= 0.5 else None
    return [
        name,
        exits + censored,
        table["entries"].sum(),
        exits,
        censored,
        median,
        survival[:-1].sum(),
        len(survival) - 1,
    ]


def raw_section(workings: Workings) -> Section:
    shown = largest(workings, workings.segments)
    text = Phrase(
        "Bands are 95% log-log Greenwood intervals. Charts leave out the last stragglers. All figures are in "
        "maintenance.csv, at full precision.",
        "Les bandes sont les intervalles de Greenwood log-log à 95 %. Les graphiques omettent les tout derniers "
        "sinistres. Tous les chiffres figurent dans maintenance.csv, en pleine précision.",
    )
    blocks: list[Block] = [Paragraph(text), *omitted(len(shown), len(workings.segments))]
    parts = [_law(segment_name(segment), fit, workings.settings.period) for segment, fit in shown.items()]
    return Section(Phrase("Raw laws", "Lois brutes"), blocks, parts)


def omitted(shown: int, total: int) -> list[Block]:
    text = Phrase(
        "Only the {shown} largest of {total} segments are drawn. The CSV tables have them all.",
        "Seuls les {shown} plus gros segments sur {total} sont tracés. Les tables CSV les contiennent tous.",
        shown=shown,
        total=total,
    )
    return [Paragraph(text)] if shown < total else []


def _law(name: Text, fit: SegmentFit, period: int) -> Section:
    table, axis = fit.raw.table[: drawn(fit)], seniority_axis(period)
    laws = [(Phrase("All claims", "Tous les sinistres") if fit.day_zero else None, table)]
    if fit.day_zero:
        laws.append((Phrase("Seen from day 0", "Observés dès le jour 0"), fit.day_zero.table))
    readable = _readable(table)
    periods = table["period"].to_numpy()[1:]
    panels = [
        Panel(SURVIVORS, axis, [_banded(label, law[:readable], colour) for colour, (label, law) in enumerate(laws)]),
        Panel(SURVIVORS_LOG, axis, [_banded(None, law, colour) for colour, (_, law) in enumerate(laws)], "log"),
        Panel(EXIT_RATE, axis, [Series(None, periods, table["exit_rate"].to_numpy()[1:], "points")], "percent"),
        Panel(
            Phrase("Claims at risk, log scale", "Effectif sous risque, échelle logarithmique"),
            axis,
            [Series(None, periods, table["at_risk"].to_numpy()[1:], "bars")],
            "log",
        ),
    ]
    caption = Phrase(
        "{name}: raw law, exit rates and numbers at risk.",
        "{name} : loi brute, taux de sortie et effectif sous risque.",
        name=name,
    )
    title = Phrase("Raw table, {name}", "Table brute, {name}", name=name)
    return Section(name, [Chart(caption, panels), *Table.of_first(title, fit.raw.table, LAW_COLUMNS, MOST_ROWS)])


def milestones(last: int) -> list[int]:
    """The periods that an extract of a table shows."""
    return [k for k in (1, 2, 3, 6, 12, 18, 24, 36, 48, 60) if k <= last]


def drawn(fit: SegmentFit) -> int:
    """How many rows of the table are drawn: a few stragglers must not squeeze the rest of the chart."""
    at_risk = fit.raw.table["at_risk"].to_numpy()
    return int(np.flatnonzero(at_risk >= min(10, at_risk.max() / 1000))[-1]) + 2


def _readable(table: pd.DataFrame) -> int:
    """The rows before the law is too low to read on a linear scale."""
    return max(6, int((table["survivors"] > 0.005 * RADIX).sum()) + 2)


def _line(label: Text | None, table: pd.DataFrame, colour: int) -> Series:
    return Series(label, table["period"].to_numpy(), table["survivors"].to_numpy(), colour=colour)


def _banded(label: Text | None, table: pd.DataFrame, colour: int) -> Series:
    x, y, lower, upper = (table[name].to_numpy() for name in ("period", "survivors", "lower", "upper"))
    return Series(label, x, y, "dashed" if colour else "line", colour, (lower, upper))
