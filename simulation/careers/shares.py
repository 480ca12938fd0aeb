"""The headcount and the share of each state, period by period. A headcount is a sum of weights."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from sojourn.records.careers.panel import Panel
from sojourn.simulation.careers import slots
from sojourn.simulation.careers.engine import NOT_SIMULATED, Careers, Engine


def count_states(careers: Careers, people: pd.DataFrame, periods: np.ndarray, state_count: int) -> np.ndarray:
    """The simulated headcounts, by [period − start, state]: the sum of the weights of those in that state then.

    A person is not counted from their period of `_exit` on. States are codes from 0, by [person, period of the career].

        cell = (period − start) × state_count + state

    is the position of [period − start, state] in the table laid out flat. The start is `periods[0]`.
    """
    states = careers.slots[slots.STATE]
    career_periods = careers.periods()
    is_counted = (states != NOT_SIMULATED) & (career_periods < people["_exit"].to_numpy()[:, None])
    weights = np.broadcast_to(people["_weight"].to_numpy()[:, None], states.shape)
    cells = (career_periods - periods[0]) * state_count + states
    headcounts = np.bincount(cells[is_counted], weights[is_counted], minlength=len(periods) * state_count)
    return headcounts.reshape(len(periods), state_count)


def shares_table(
    simulated: np.ndarray, people: pd.DataFrame, panel: Panel, engine: Engine, periods: np.ndarray
) -> pd.DataFrame:
    """The table shares.csv: the headcount and the share of each state in each period.

        headcount = Σ of the weights of those in the state, before their period of `_exit`
        share     = headcount of the state / headcount of all states in the period

    `simulated` holds the headcounts, by [period − start, state]. Those of the start are counted here from the records,
    without the entrants, who are marked `_fresh`.

    Where the panel goes on after the start, `observed` is the share that it shows among the starting people, at their
    weights of the start and before their exit. Entrants would spoil the comparison, so a simulation that has some has
    no such column.
    """
    states: Sequence[str] = engine.levels["state"]
    starters = people[~people["_fresh"]]
    starting_weights = np.where(starters["_exit"] > periods[0], starters["_weight"], 0.0)
    headcounts = simulated.copy()
    headcounts[0] = np.bincount(engine.codes(starters, "state"), starting_weights, minlength=len(states))

    index = pd.MultiIndex.from_product([periods, states], names=["period", "state"])
    table = pd.DataFrame({"headcount": headcounts.ravel()}, index)
    table["share"] = table["headcount"] / table.groupby("period")["headcount"].transform("sum")
    records = panel.rows[panel.rows["_period"].between(periods[0], periods[-1])]
    if records["_period"].nunique() > 1 and len(starters) == len(people):
        observed = _observed_headcounts(records, starters).reindex(index, fill_value=0)
        table["observed"] = observed / observed.groupby("period").transform("sum")

    table = table.reset_index()
    if panel.calendar.dated:
        table["period"] = table["period"].map(panel.calendar.label)
    return table


def _observed_headcounts(records: pd.DataFrame, starters: pd.DataFrame) -> pd.Series:
    """By period and state, the starting people whom the records still follow, at their weight of the start."""
    by_person = starters.groupby("_person").agg(weight=("_weight", "sum"), exit=("_exit", "first"))
    # Somebody who was not there at the start gets a weight of NaN, which the sum skips.
    by_row = by_person.reindex(records["_person"])
    has_left = records["_period"].to_numpy() >= by_row["exit"].to_numpy()
    weights = pd.Series(np.where(has_left, 0.0, by_row["weight"]), records.index)
    return weights.groupby([records["_period"].astype(int), records["state"].astype(object)]).sum()
