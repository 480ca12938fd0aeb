"""A projection by population, by route of departure, or by group of retirees, for `Projection.plot`."""

from collections.abc import Callable, Mapping
from functools import partial

import pandas as pd

from sojourn.common.plotting import Plot, Splits, bars

_DEPARTURES_BY = "departures_"


def projection_splits(tables: Mapping[str, pd.DataFrame]) -> Splits:
    """The splits besides the scenario. See docs/python.md."""
    splits: dict[str, Callable[[], Plot]] = {
        "population": partial(_by_population, tables["headcounts"]),
        "route": partial(_by_route, tables["flows"]),
    }
    if "groups" in tables:
        for name, groups in tables["groups"].groupby("by", sort=False):
            if name != "all":
                splits[name] = partial(_by_group, name, groups)
    return splits


def _by_population(headcounts: pd.DataFrame) -> Plot:
    """The reference is the first scenario."""
    reference = headcounts[headcounts["scenario"] == headcounts["scenario"].iloc[0]]
    closing = reference.pivot(index="year", columns="population", values="closing")
    return Plot("Headcount at the end of the year, by population", closing[reference["population"].unique()])


def _by_route(flows: pd.DataFrame) -> Plot:
    departures = flows.set_index("year").filter(regex=f"^{_DEPARTURES_BY}")
    routes = departures.rename(columns=lambda column: column.removeprefix(_DEPARTURES_BY))
    return Plot("Departures, by route", routes.rename_axis(columns="route"))


def _by_group(name: str, groups: pd.DataFrame) -> Plot:
    pensions = groups.pivot(index="group", columns="scenario", values="pension")
    in_order = pensions.loc[groups["group"].unique(), groups["scenario"].unique()]
    return bars(f"Mean first pension in constant prices, by {name}", in_order.rename_axis(name))
