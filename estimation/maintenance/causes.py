"""Exits by cause: the Aalen-Johansen cumulative incidence, with delayed entry and exact ties. See docs/raw-laws.md."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from sojourn.bundle.durations import RADIX
from sojourn.common.normal import Z95
from sojourn.estimation.maintenance.counts import Counts, time_grid
from sojourn.estimation.maintenance.raw import RawLaw
from sojourn.records.claims.spells import Spells


def incidence_table(spells: Spells, law: RawLaw, causes: Sequence[str], period: int) -> pd.DataFrame:
    """The rows of causes.csv: for each cause, its cumulative incidence F at the end of each period, with 95% bounds.

        F(k)        = Σ over the steps u up to the end of period k of S(just before u) × exits by the cause / at risk
        passages(k) = 10,000 × (F(k) − F(k − 1))
        bounds      = F ^ exp(∓ 1.96 × standard error / (F ln F))

    F is Aalen and Johansen's chance of having ended by that cause, and its standard error is by the delta method. S is
    the raw survival to all causes, whose steps are days or periods, by its method. `period` is in days, and `causes`
    are in the order of their codes.
    """
    periods = law.table["period"].to_numpy()
    last_step = np.searchsorted(law.steps.times, periods * period, "right") - 1
    tables = []
    for code, name in enumerate(causes):
        exits = exits_by_cause(spells, law, code)
        incidence_by_step, variance_by_step = _aalen_johansen(law.steps, exits)
        # Rounding may take the incidence a hair above 1, or its variance a hair below 0.
        incidence = np.minimum(incidence_by_step[last_step], 1)
        std_error = np.sqrt(np.maximum(variance_by_step[last_step], 0))
        lower, upper = _log_log_bounds(incidence, std_error)
        columns = {
            "cause": name,
            "period": periods,
            "exits": np.diff(np.cumsum(exits)[last_step], prepend=0),
            "passages": RADIX * np.diff(incidence, prepend=0),
            "incidence": incidence,
            "lower": lower,
            "upper": upper,
        }
        tables.append(pd.DataFrame(columns))
    return pd.concat(tables, ignore_index=True)


def _aalen_johansen(steps: Counts, exits_of_cause: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The chance F(t) of having ended by one cause after each step t, and its variance by the delta method.

    At step u, n claims are at risk, d exit, and a share h of the n exit by this cause. S is the survival just before.

        F(t)     = Σ S h
        variance = Σ (F(t) − F(u))² g + Σ S c (1 − h) − 2 Σ (F(t) − F(u)) c
        where g = d / (n (n − d)) is Greenwood's term, c = S h / n, and the sums are over u ≤ t.

    `steps.hazard` is d / n, and S is the product of 1 − d / n over the earlier steps.
    """
    size = len(steps.times)
    survival_before = np.append(1, np.cumprod(1 - steps.hazard)[:-1])
    one_over_n = np.divide(1, steps.at_risk, out=np.zeros(size), where=steps.at_risk > 0)
    cause_rate = exits_of_cause * one_over_n
    incidence = np.cumsum(survival_before * cause_rate)

    stayers = steps.at_risk - steps.exits
    greenwood = np.divide(steps.hazard, stayers, out=np.zeros(size), where=stayers > 0)
    cross = survival_before * cause_rate * one_over_n
    # The variance is expanded in powers of F(t), so that running sums give it for every t at once.
    quadratic = np.cumsum(greenwood)
    linear = np.cumsum(incidence * greenwood + cross)
    constant = np.cumsum(incidence**2 * greenwood + 2 * incidence * cross + survival_before * cross * (1 - cause_rate))
    return incidence, incidence**2 * quadratic - 2 * incidence * linear + constant


def _log_log_bounds(incidence: np.ndarray, std_error: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The lower and upper 95% bounds, F ^ exp(∓ 1.96 × standard error / (F ln F)). They are F itself at 0 and 1."""
    with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
        is_inside = (incidence > 0) & (incidence < 1)
        margin = np.where(is_inside, Z95 * std_error / (incidence * np.log(incidence)), 0)
        return incidence ** np.exp(-margin), incidence ** np.exp(margin)


def exits_by_cause(spells: Spells, law: RawLaw, cause: int) -> np.ndarray:
    """The weighted number of exits by the cause of this code, at each step of the law.

        exits(step) = Σ weight,   over the claims that end by that cause after the step before, and by this one

    The steps are the seniorities `law.steps.times`, in days: each day or each end of period, by the law's method.
    """
    grid = time_grid(spells)
    exits_by_day = np.bincount(grid.exit_index, spells.exit_weights_for(cause), len(grid.times))
    step_of_day = np.searchsorted(law.steps.times, grid.times)
    return np.bincount(step_of_day, exits_by_day, len(law.steps.times))


def passage_rates(spells: Spells, law: RawLaw, cause: int) -> np.ndarray:
    """The part of each rate of the raw curve that is due to one cause: rate × exits of the cause / all exits.

    There is one rate for each interval of the curve, which is a day or a period, and both counts are weighted totals
    over that interval. The result is 0 where there is no exit.
    """
    interval_of_step = np.searchsorted(law.curve.edges, law.steps.times)
    of_cause = np.bincount(interval_of_step, exits_by_cause(spells, law, cause))[1:]
    all_exits = np.bincount(interval_of_step, law.steps.exits)[1:]
    return law.curve.rates * np.divide(of_cause, all_exits, out=np.zeros(len(all_exits)), where=all_exits > 0)
