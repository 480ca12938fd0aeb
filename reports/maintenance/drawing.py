"""Which segments and periods the report draws, and the series that its charts share."""

from collections.abc import Mapping, Sequence
from typing import Literal

import numpy as np
import pandas as pd

from sojourn.common.phrases import Phrase, Text, joined
from sojourn.common.segments import Segment
from sojourn.estimation.maintenance.segment_fit import SegmentFit
from sojourn.reports.document.model import Block, Chart, Panel, Paragraph, Series

# So many segments have their own sub-section.
MOST_SEGMENTS_IN_DETAIL = 32
# So many are drawn together, which is one for each colour.
MOST_SEGMENTS_TOGETHER = 8
# A ratio of actual to expected exits is drawn only where so many are expected.
LEAST_EXPECTED_DRAWN = 5
_PANELS_A_CHART = 4
# Claims are stragglers once they are fewer than this, and fewer than the most ever at risk over the second figure.
_FEWEST_AT_RISK = 10
_STRAGGLER_RATIO = 1000


def largest_segments(segments: Mapping[Segment, SegmentFit], most: int) -> dict[Segment, SegmentFit]:
    """The segments with the most claims, in their usual order."""
    by_size = sorted(segments, key=lambda segment: -segments[segment].spells.weight.sum())
    kept = set(by_size[:most])
    return {segment: fit for segment, fit in segments.items() if segment in kept}


def omission_note(shown: int, total: int) -> list[Block]:
    """A paragraph that says so, if some segments are not drawn."""
    if shown >= total:
        return []
    text = Phrase(
        "Only the {shown} largest of {total} segments are set out here. The data files have them all.",
        "Seuls les {shown} principaux segments sur {total} sont détaillés ici. Les fichiers de résultats les "
        "contiennent tous.",
        shown=shown,
        total=total,
    )
    return [Paragraph(text)]


def rows_drawn(fit: SegmentFit) -> int:
    """How many rows of a raw table are drawn. A few stragglers must not squeeze the rest of the chart."""
    at_risk = fit.raw.table["at_risk"].to_numpy()
    enough = min(_FEWEST_AT_RISK, at_risk.max() / _STRAGGLER_RATIO)
    last_period = int(np.flatnonzero(at_risk >= enough)[-1])
    # The rows start at period 0, and run to the period after that one.
    return last_period + 2


def seniority_axis(period: int) -> Phrase:
    return Phrase("Seniority, in periods of {n:day|days}", "Ancienneté, en périodes de {n:jour|jours}", n=period)


def series_of(
    label: Text | None,
    table: pd.DataFrame,
    x: str,
    y: str,
    *,
    style: Literal["line", "dashed", "points", "bars"] = "line",
    colour: int = 0,
    band: tuple[str, str] | None = None,
) -> Series:
    """The column `y` of a table against its column `x`. `band` names the columns of the two ends of an interval."""
    ends = None
    if band:
        lower, upper = band
        ends = (table[lower].to_numpy(), table[upper].to_numpy())
    return Series(label, table[x].to_numpy(), table[y].to_numpy(), style=style, colour=colour, band=ends)


def line_at_one(x: np.ndarray) -> Series:
    """The dashes on which actual equals expected."""
    return Series(None, x, np.ones(len(x)), style="dashed", colour=1)


def charts_of(caption: Text, panels: Sequence[Panel]) -> list[Chart]:
    """As many charts as it takes for each to fit on a page."""
    starts = range(0, len(panels), _PANELS_A_CHART)
    charts = []
    for number, start in enumerate(starts, start=1):
        numbered = joined(caption, f"({number}/{len(starts)})") if len(starts) > 1 else caption
        charts.append(Chart(numbered, panels[start : start + _PANELS_A_CHART]))
    return charts
