"""A simulation by category, or by a trait of the careers, for `Simulation.plot`. See docs/python.md."""

from collections.abc import Callable, Mapping
from functools import partial

import pandas as pd

from sojourn.common.plotting import Plot, Splits

# Those of civil servants' careers that take a few values.
_TRAITS = ("grade", "step", "part_time", "active_category", "children")


def simulation_splits(tables: Mapping[str, pd.DataFrame], careers: pd.DataFrame | None) -> Splits:
    """The splits besides the state."""
    splits: dict[str, Callable[[], Plot]] = {}
    if "payroll" in tables:
        splits["category"] = partial(_by_category, tables["payroll"])
    for name in _TRAITS:
        if careers is not None and name in careers:
            splits[name] = partial(_by_trait, careers, name, tables["shares"])
    return splits


def _by_category(payroll: pd.DataFrame) -> Plot:
    categories = payroll[payroll["category"] != "all"]
    return Plot("Headcount, by category", categories.pivot(index="year", columns="category", values="headcount"))


def _by_trait(careers: pd.DataFrame, name: str, shares: pd.DataFrame) -> Plot:
    """In each period, a level's share of the weight of the rows of `careers`. The largest levels come first."""
    weights = careers.groupby(["period", name], observed=True)["weight"].sum().unstack(name, fill_value=0)
    weights = weights[weights.sum().sort_values(ascending=False, kind="stable").index]
    from_the_start = pd.Index(shares["period"].unique()).get_indexer(weights.index)
    figures = weights.div(weights.sum(axis=1), axis=0).set_axis(from_the_start).sort_index()
    return Plot(f"Share of the careers by {name.replace('_', ' ')}, by period from the start", figures)
