"""Tables and charts of yearly amounts: in a unit that suits the page, and for some of their years."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from sojourn.common.phrases import Text
from sojourn.reports.document.model import Chart, Column, Panel, Table
from sojourn.reports.shared.sections import ChartUnit, in_units

_YEARS_A_DECADE = 10
# Cells are whole numbers, so a table takes a unit this much smaller than a chart would, and keeps four digits.
_FINER_UNIT = 200


def milestones(table: pd.DataFrame) -> pd.DataFrame:
    """The rows of the first year, of the last, and of each round decade, from a table that has a column `year`."""
    years = table["year"]
    return table[(years % _YEARS_A_DECADE == 0) | (years == years.iloc[0]) | (years == years.iloc[-1])]


def chart_unit(title: Text, amounts: pd.DataFrame) -> ChartUnit:
    """The unit in which a chart shows these amounts, and its title. An axis can go down to 1.25 of a larger unit."""
    return in_units(title, amounts.abs().max(axis=None) * 4)


def chart_of(caption: Text, panels: Sequence[Panel]) -> list[Chart]:
    """A chart of the panels that have something to show, or no chart if none has."""
    shown = [panel for panel in panels if _has_values(panel)]
    return [Chart(caption, shown)] if shown else []


def _has_values(panel: Panel) -> bool:
    return any(np.isfinite(series.y).any() for series in panel.series)


def scaled_table(
    title: Text,
    frame: pd.DataFrame,
    columns: Mapping[str, Column],
    amounts: Sequence[str],
    *,
    largest: float | None = None,
    detail: bool = False,
) -> Table:
    """A table whose `amounts` share one unit, which their headings name. It suits the `largest`, by default of them.

    >>> flows = pd.DataFrame({"pensions": [21_662_464_494.0]})
    >>> table = scaled_table("Flows", flows, {"pensions": Column("Pensions", ",.0f")}, ["pensions"])
    >>> str(table.columns[0].title), table.rows
    ('Pensions, in millions', [(21662.464494,)])
    """
    if largest is None:
        largest = frame[list(amounts)].abs().max(axis=None)
    scaled = {}
    headed = dict(columns)
    for name in amounts:
        unit = in_units(columns[name].title, largest / _FINER_UNIT)
        scaled[name] = frame[name] / unit.scale
        headed[name] = replace(columns[name], title=unit.title)
    return Table.of(title, frame.assign(**scaled), headed, detail=detail)
