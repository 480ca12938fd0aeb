"""The laws of a bundle as a workbook. See docs/excel.md."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from sojourn.bundle.archive import Bundle, provenance_of
from sojourn.reports.document.model import Callout, Chart, Column, Document, Facts, Panel, Series, Table
from sojourn.reports.document.wording import SHORT_DIGEST, SYNTHETIC
from sojourn.reports.document.workbook.plan import Sheet, name_sheets
from sojourn.reports.document.workbook.report import write_workbook
from sojourn.reports.document.workbook.text import Item

_COVER = "1 Bundle"
_LEVELS = {"serious": "Serious warnings", "warning": "Warnings", "note": "Notes"}
# A column that stays under this holds rates or factors.
_LARGEST_RATE = 100
_MOST_CURVES = 8
_MOST_PANELS = 40
_AGES_DRAWN = 5
# A covariate with a wider range, such as age, is marked in whole units.
_SHORTEST_WHOLE_AXIS = 5


def laws_workbook(bundle: Bundle, tables: Mapping[str, pd.DataFrame]) -> bytes:
    """A first sheet on where the bundle comes from, then one for each of `tables`, then the charts of the laws."""
    provenance = provenance_of(bundle)
    facts = [("Label", provenance.label), ("Note", provenance.note), ("SHA-256", bundle.digest)]
    facts += [(name, law.describe()) for name, law in bundle.laws.items()]
    facts += [(f"SHA-256, {source.name}", source.sha256) for source in provenance.inputs]
    on_cover: list[Item] = [Facts(facts)]
    notices = [stored.notice() for stored in provenance.notices]
    for level, title in _LEVELS.items():
        same_level = [notice for notice in notices if notice.level == level]
        if same_level:
            on_cover.append(Callout(same_level[0].level, title, [notice.in_full for notice in same_level]))

    tables = {name: _with_numbers(table) for name, table in tables.items()}
    sheets = [Sheet(name, [], _table(name, table)) for name, table in tables.items()]
    for name, table in tables.items():
        panels = _panels(table)
        if panels:
            sheets.append(Sheet(name, ["chart"], Chart(name, panels[:_MOST_PANELS])))
    name_sheets(sheets, 2, "en")
    subtitle = provenance.label or bundle.digest[:SHORT_DIGEST]
    document = Document("Laws", subtitle, SYNTHETIC if provenance.synthetic else None, sections=[])
    return write_workbook(document, _COVER, on_cover, sheets, "en")


def _is_yearly(table: pd.DataFrame) -> bool:
    return list(table.columns) == ["covariate", "value", "rate"]


def _with_numbers(table: pd.DataFrame) -> pd.DataFrame:
    """A yearly law gives the values of all its covariates as text. Those of a numeric one become numbers again.

    They are the ones written as a float is, so that a category such as 01 stays text.
    """
    if not _is_yearly(table):
        return table
    is_number = table["value"].str.fullmatch(r"-?\d+\.\d+").groupby(table["covariate"]).transform("all")
    values = [float(value) if number else value for value, number in zip(table["value"], is_number, strict=True)]
    return table.assign(value=pd.Series(values, index=table.index, dtype=object))


def _table(name: str, table: pd.DataFrame) -> Table:
    return Table.of(name, table, {header: Column(header, _spec(values)) for header, values in table.items()})


def _spec(values: pd.Series) -> str | None:
    if pd.api.types.is_integer_dtype(values):
        return ".0f"
    if pd.api.types.is_float_dtype(values):
        return "survivors" if values.abs().max() >= _LARGEST_RATE else ".6f"
    return None


def _panels(table: pd.DataFrame) -> list[Panel]:
    """Maintenance laws and yearly laws have a chart. The other tables are coefficients and grids."""
    if _is_yearly(table):
        return [_rate_panel(covariate, rows) for covariate, rows in table.groupby("covariate", sort=False)]
    if {"period", "day", "survivors"} <= set(table.columns):
        return _survivor_panels(table)
    return []


def _rate_panel(covariate: str, rows: pd.DataFrame) -> Panel:
    """A curve along a numeric covariate, or a bar for each level of a label."""
    rates = rows["rate"].to_numpy()
    title = f"Yearly rate by {covariate}"
    if isinstance(rows["value"].iloc[0], float):
        curve = Series(None, rows["value"].to_numpy(float), rates)
        return Panel(
            title,
            covariate,
            [curve],
            "percent",
            x_scale="whole" if np.ptp(curve.x) > _SHORTEST_WHOLE_AXIS else "number",
        )
    bars = Series(None, np.arange(len(rows)), rates, style="bars")
    return Panel(title, covariate, [bars], "percent", x_names=rows["value"].tolist())


def _survivor_panels(table: pd.DataFrame) -> list[Panel]:
    """A law by age has a panel for each segment, with a few ages. Otherwise several segments share a panel."""
    keys = [name for name in table.columns[: table.columns.get_loc("period")] if name != "entry_age"]
    segments = {"All": table}
    if keys:
        segments = {", ".join(map(str, key)): rows for key, rows in table.groupby(keys, sort=False)}
    if "entry_age" in table:
        return [_survivor_panel(f"Survivors, {name}", _some_ages(rows)) for name, rows in segments.items()]
    curves = list(segments.items())
    firsts = range(0, len(curves), _MOST_CURVES)
    return [_survivor_panel("Survivors", dict(curves[first : first + _MOST_CURVES])) for first in firsts]


def _some_ages(rows: pd.DataFrame) -> dict[str, pd.DataFrame]:
    ages = rows["entry_age"].dropna().drop_duplicates()
    if ages.empty:
        return {"All ages": rows}
    drawn = ages.iloc[:: max(len(ages) // (_AGES_DRAWN - 1), 1)]
    return {f"Age {age:g}": rows[rows["entry_age"] == age] for age in drawn}


def _survivor_panel(title: str, curves: Mapping[str, pd.DataFrame]) -> Panel:
    series = [
        Series(name, rows["day"].to_numpy(), rows["survivors"].to_numpy(), colour=colour)
        for colour, (name, rows) in enumerate(curves.items())
    ]
    return Panel(title, "Days since the start of the claim", series, "log")
