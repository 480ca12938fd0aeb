"""The raw laws: their summary, and each with its band, exit rates and numbers at risk."""

import numpy as np
import pandas as pd

from sojourn.bundle.durations import RADIX
from sojourn.common.phrases import Phrase, Text
from sojourn.common.segments import Segment, segment_name
from sojourn.estimation.maintenance.details import FitDetails
from sojourn.estimation.maintenance.segment_fit import SegmentFit
from sojourn.reports.document.model import (
    Block,
    Chart,
    Column,
    Panel,
    Paragraph,
    Section,
    Table,
)
from sojourn.reports.maintenance.columns import (
    EXIT_RATE,
    EXITS,
    LAW_COLUMNS,
    MEAN_DAYS,
    MOST_LAW_ROWS,
    PERIOD,
    SURVIVORS_LOG,
)
from sojourn.reports.maintenance.drawing import (
    MOST_SEGMENTS_IN_DETAIL,
    MOST_SEGMENTS_TOGETHER,
    largest_segments,
    omission_note,
    rows_drawn,
    seniority_axis,
    series_of,
)
from sojourn.reports.shared.sections import CLAIMS, SEGMENT

_SURVIVORS = Phrase("Survivors out of 10,000", "Maintien sur 10 000")
_CENSORED = Column(Phrase("Censored", "Censurés"), "")
_RAW_COLUMNS = {
    "period": PERIOD,
    "entries": Column(Phrase("Entries", "Entrées"), ""),
    "exits": EXITS,
    "censored": _CENSORED,
    "at_risk": Column(Phrase("At risk", "Sous risque"), ""),
    **LAW_COLUMNS,
}
# On a linear scale, a law cannot be told from zero below this share of survivors.
_LEAST_READABLE = 0.005
_FEWEST_ROWS_DRAWN = 6


def summary_blocks(details: FitDetails) -> list[Block]:
    """One line for each raw law; and, if there are several, a chart of them together."""
    columns = [
        SEGMENT,
        CLAIMS,
        Column(Phrase("Late entrants", "Entrées tardives"), ""),
        EXITS,
        _CENSORED,
        Column(Phrase("Median (days)", "Médiane (jours)"), ",.0f"),
        MEAN_DAYS,
        Column(Phrase("Last day", "Dernier jour"), ",.0f"),
    ]
    rows = [_summary_row(segment, fit) for segment, fit in details.segments.items()]
    remark = Phrase(
        "The median and mean are those of the law; the mean stops at its last day.",
        "La médiane et la moyenne sont celles de la loi ; la moyenne s'arrête à son dernier jour.",
    )
    blocks: list[Block] = [Table(Phrase("Raw laws", "Lois brutes"), columns, rows), Paragraph(remark, quiet=True)]
    if len(details.segments) > 1:
        blocks.append(_laws_together(details))
    return blocks


def _summary_row(segment: Segment, fit: SegmentFit) -> list[object]:
    """The counts of a segment, and the durations of its raw law S:

        median = the first day t on which S(t) ≤ ½
        mean   = Σ S(t), over 0 ≤ t < last day

    Both are in days. A law that stays above ½ has no median.
    """
    table = fit.raw.table
    exits = table["exits"].sum()
    censored = table["censored"].sum()
    late_entrants = table["entries"].sum()
    survival = fit.raw.curve.survival()
    median = int(np.argmax(survival <= 0.5)) if survival[-1] <= 0.5 else None
    mean = survival[:-1].sum()
    last_day = len(survival) - 1
    return [segment_name(segment), exits + censored, late_entrants, exits, censored, median, mean, last_day]


def _laws_together(details: FitDetails) -> Chart:
    """The raw laws of the largest segments, on a linear and on a logarithmic scale."""
    shown = largest_segments(details.segments, MOST_SEGMENTS_TOGETHER)
    readable = max(_rows_readable(fit.raw.table) for fit in shown.values())
    linear = []
    logarithmic = []
    for colour, (segment, fit) in enumerate(shown.items()):
        table = fit.raw.table
        linear.append(series_of(segment_name(segment), table[:readable], "period", "survivors", colour=colour))
        logarithmic.append(series_of(None, table[: rows_drawn(fit)], "period", "survivors", colour=colour))
    if len(shown) < len(details.segments):
        caption = Phrase(
            "Raw laws of {n} segments out of {all}, the largest.",
            "Lois brutes de {n} segments sur {all}, les plus gros.",
            n=len(shown),
            all=len(details.segments),
        )
    else:
        caption = Phrase("The raw laws together.", "Les lois brutes réunies.")
    axis = seniority_axis(details.settings.period)
    return Chart(caption, [Panel(_SURVIVORS, axis, linear), Panel(SURVIVORS_LOG, axis, logarithmic, y_scale="log")])


def raw_section(details: FitDetails) -> Section:
    """A sub-section for each of the largest segments."""
    shown = largest_segments(details.segments, MOST_SEGMENTS_IN_DETAIL)
    text = Phrase(
        "Bands are 95% log-log Greenwood intervals. Charts leave out the last stragglers. All figures are in "
        "maintenance.csv, at full precision.",
        "Les bandes sont les intervalles de Greenwood log-log à 95 %. Les graphiques omettent les tout derniers "
        "sinistres. Tous les chiffres figurent dans maintenance.csv, en pleine précision.",
    )
    blocks: list[Block] = [Paragraph(text), *omission_note(len(shown), len(details.segments))]
    parts = [_segment_section(segment_name(segment), fit, details.settings.period) for segment, fit in shown.items()]
    return Section(Phrase("Raw laws", "Lois brutes"), blocks, parts)


def _segment_section(name: Text, fit: SegmentFit, period: int) -> Section:
    """One raw law, as a chart of four panels and as a table."""
    drawn = fit.raw.table[: rows_drawn(fit)]
    axis = seniority_axis(period)
    # Period 0 has no exit rate.
    rates = series_of(None, drawn[1:], "period", "exit_rate", style="points")
    at_risk = series_of(None, drawn[1:], "period", "at_risk", style="bars")
    at_risk_title = Phrase("Claims at risk, log scale", "Effectif sous risque, échelle logarithmique")
    panels = [
        *_survivor_panels(fit, drawn, axis),
        Panel(EXIT_RATE, axis, [rates], y_scale="percent"),
        Panel(at_risk_title, axis, [at_risk], y_scale="log"),
    ]
    caption = Phrase(
        "{name}: raw law, exit rates and numbers at risk.",
        "{name} : loi brute, taux de sortie et effectif sous risque.",
        name=name,
    )
    title = Phrase("Raw table, {name}", "Table brute, {name}", name=name)
    return Section(name, [Chart(caption, panels), *Table.of_first(title, fit.raw.table, _RAW_COLUMNS, MOST_LAW_ROWS)])


def _survivor_panels(fit: SegmentFit, drawn: pd.DataFrame, axis: Text) -> list[Panel]:
    """The law on both scales. If some claims enter late, the law of those seen from day 0 is dashed beside it."""
    readable = _rows_readable(drawn)
    label = Phrase("All claims", "Tous les sinistres") if fit.day_zero else None
    band = ("lower", "upper")
    linear = [series_of(label, drawn[:readable], "period", "survivors", band=band)]
    logarithmic = [series_of(None, drawn, "period", "survivors", band=band)]
    if fit.day_zero:
        label = Phrase("Seen from day 0", "Observés dès le jour 0")
        table = fit.day_zero.table
        linear.append(series_of(label, table[:readable], "period", "survivors", style="dashed", colour=1, band=band))
        logarithmic.append(series_of(None, table, "period", "survivors", style="dashed", colour=1, band=band))
    return [Panel(_SURVIVORS, axis, linear), Panel(SURVIVORS_LOG, axis, logarithmic, y_scale="log")]


def _rows_readable(table: pd.DataFrame) -> int:
    """How many rows are drawn on a linear scale: those before the law is too low to read, and two more."""
    high_enough = int((table["survivors"] > _LEAST_READABLE * RADIX).sum())
    return max(_FEWEST_ROWS_DRAWN, high_enough + 2)
