"""The raw laws: their summary, and each with its band, exit rates and numbers at risk."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np
import pandas as pd

from sojourn.bundle.curves import Curve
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
    MEDIAN_DAYS,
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
from sojourn.reports.maintenance.privacy import periods_shown, raw_table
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
        Column(Phrase("Late entrants", "Tronqués à gauche"), ""),
        EXITS,
        _CENSORED,
        MEDIAN_DAYS,
        MEAN_DAYS,
    ]
    rows = [_summary_row(segment, fit) for segment, fit in details.segments.items()]
    remark = Phrase(
        "The median and mean are those of the raw law; the mean stops at the last seniority observed.",
        "La médiane et la moyenne sont celles de la loi brute ; la moyenne est tronquée à la dernière ancienneté "
        "observée.",
    )
    title = Phrase("Counts and durations of the raw laws", "Effectifs et durées des lois brutes")
    blocks: list[Block] = [Table(title, columns, rows), Paragraph(remark, quiet=True)]
    drawable = {segment: fit for segment, fit in details.segments.items() if _has_periods(fit)}
    if len(drawable) > 1:
        blocks.append(_laws_together(details, largest_segments(drawable, MOST_SEGMENTS_TOGETHER)))
    return blocks


def _summary_row(segment: Segment, fit: SegmentFit) -> list[object]:
    table = fit.raw.table
    exits = table["exits"].sum()
    censored = table["censored"].sum()
    late_entrants = table["entries"].sum()
    return [segment_name(segment), exits + censored, late_entrants, exits, censored, *median_and_mean(fit.raw.curve)]


def median_and_mean(law: Curve) -> tuple[int | None, float]:
    """The durations of a law S:

        median = the first day t on which S(t) ≤ ½
        mean   = Σ S(t), over 0 ≤ t < last day

    Both are in days. A law that stays above ½ has no median.
    """
    survival = law.survival()
    median = int(np.argmax(survival <= 0.5)) if survival[-1] <= 0.5 else None
    return median, survival[:-1].sum()


def _has_periods(fit: SegmentFit) -> bool:
    """Whether a period that has claims at risk may be shown."""
    return bool((periods_shown(fit.raw) & (fit.raw.table["at_risk"] > 0))[1:].any())


def _laws_together(details: FitDetails, shown: Mapping[Segment, SegmentFit]) -> Chart:
    """The raw laws of some segments, on a linear and on a logarithmic scale."""
    tables = {segment: raw_table(fit.raw) for segment, fit in shown.items()}
    readable = max(_rows_readable(table) for table in tables.values())
    linear = []
    logarithmic = []
    for colour, (segment, table) in enumerate(tables.items()):
        linear.append(series_of(segment_name(segment), table[:readable], "period", "survivors", colour=colour))
        logarithmic.append(series_of(None, table[: rows_drawn(shown[segment])], "period", "survivors", colour=colour))
    if len(shown) < len(details.segments):
        caption = Phrase(
            "Raw laws of {n} segments out of {all}, the largest.",
            "Lois brutes des {n} principaux segments, sur {all}.",
            n=len(shown),
            all=len(details.segments),
        )
    else:
        caption = Phrase("The raw laws together.", "Comparaison des lois brutes.")
    axis = seniority_axis(details.settings.period)
    return Chart(caption, [Panel(_SURVIVORS, axis, linear), Panel(SURVIVORS_LOG, axis, logarithmic, y_scale="log")])


def raw_section(details: FitDetails) -> Section:
    """A sub-section for each of the largest segments."""
    shown = largest_segments(details.segments, MOST_SEGMENTS_IN_DETAIL)
    text = Phrase(
        "Bands are 95% log-log Greenwood intervals. Charts and tables leave out the last stragglers.",
        "Les intervalles de confiance à 95 % sont ceux de Greenwood (transformation log-log). Les graphiques et les "
        "tables omettent les dernières anciennetés, où l'effectif est trop faible.",
    )
    blocks: list[Block] = [Paragraph(text), *omission_note(len(shown), len(details.segments))]
    if not details.settings.entry_test:
        # The law of the claims seen from day 0 is the picture of that test, and misleads wherever the test would.
        shown = {segment: replace(fit, day_zero=None) for segment, fit in shown.items()}
    parts = [_segment_section(segment_name(segment), fit, details.settings.period) for segment, fit in shown.items()]
    return Section(Phrase("Raw laws", "Lois brutes"), blocks, parts, name="raw-laws")


def _segment_section(name: Text, fit: SegmentFit, period: int) -> Section:
    """One raw law, as a chart of four panels and as a table."""
    if not _has_periods(fit):
        too_few = Phrase(
            "Too few claims are at risk for the raw rates to be shown.",
            "L'effectif sous risque est insuffisant pour présenter les taux bruts.",
        )
        return Section(name, [Paragraph(too_few)])
    table = raw_table(fit.raw)
    drawn = table[: rows_drawn(fit)]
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
    return Section(name, [Chart(caption, panels), *Table.of_first(title, table, _RAW_COLUMNS, MOST_LAW_ROWS)])


def _survivor_panels(fit: SegmentFit, drawn: pd.DataFrame, axis: Text) -> list[Panel]:
    """The law on both scales. If some claims enter late, the law of those seen from day 0 is dashed beside it."""
    readable = _rows_readable(drawn)
    label = Phrase("All claims", "Tous les sinistres") if fit.day_zero else None
    band = ("lower", "upper")
    linear = [series_of(label, drawn[:readable], "period", "survivors", band=band)]
    logarithmic = [series_of(None, drawn, "period", "survivors", band=band)]
    if fit.day_zero:
        label = Phrase("Seen from day 0", "Observés dès l'origine")
        table = raw_table(fit.day_zero)
        linear.append(series_of(label, table[:readable], "period", "survivors", style="dashed", colour=1, band=band))
        logarithmic.append(series_of(None, table, "period", "survivors", style="dashed", colour=1, band=band))
    return [Panel(_SURVIVORS, axis, linear), Panel(SURVIVORS_LOG, axis, logarithmic, y_scale="log")]


def _rows_readable(table: pd.DataFrame) -> int:
    """How many rows are drawn on a linear scale: those before the law is too low to read, and two more."""
    high_enough = int((table["survivors"] > _LEAST_READABLE * RADIX).sum())
    return max(_FEWEST_ROWS_DRAWN, high_enough + 2)
