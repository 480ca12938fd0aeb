"""Exits by cause: the Aalen-Johansen cumulative incidence, with delayed entry and exact ties."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from sojourn.bundle.durations import RADIX
from sojourn.common.normal import Z95
from sojourn.estimation.maintenance.counts import positions
from sojourn.estimation.maintenance.raw import RawLaw
from sojourn.records.claims.spells import Spells


def exits_by_cause(spells: Spells, law: RawLaw, cause: int) -> np.ndarray:
    """The exits of one cause at each step of the law."""
    times, _, exit_ = positions(spells)
    exits = np.bincount(exit_, spells.weight * (spells.traits["cause"] == cause), len(times))
    return np.bincount(np.searchsorted(law.steps.times, times), exits, len(law.steps.times))


def incidence_table(spells: Spells, law: RawLaw, causes: Sequence[str], period: int) -> pd.DataFrame:
    """F(t) = Σ over steps u <= t of S(u−) × exits of the cause(u) / at risk(u), read at the end of each period.

    `passages` is the rise of F over the period, out of 10,000. Bounds are 95% log-log, on the delta-method variance.
    """
    steps, periods = law.steps, law.table["period"].to_numpy()
    read_at = np.searchsorted(steps.times, periods * period, "right") - 1
    present = np.append(1, np.cumprod(1 - steps.hazard)[:-1])
    per_claim = np.divide(1, steps.at_risk, out=np.zeros(len(present)), where=steps.at_risk > 0)
    stayers = steps.at_risk - steps.exits
    greenwood = np.divide(steps.hazard, stayers, out=np.zeros(len(present)), where=stayers > 0)
    tables = []
    for code, name in enumerate(causes):
        exits = exits_by_cause(spells, law, code)
        hazard = exits * per_claim
        total = np.cumsum(present * hazard)
        shared = present * hazard * per_claim
        variance = (
            total**2 * np.cumsum(greenwood)
            - 2 * total * np.cumsum(total * greenwood + shared)
            + np.cumsum(total**2 * greenwood + 2 * total * shared + present * shared * (1 - hazard))
        )
        incidence, error = np.minimum(total[read_at], 1), np.sqrt(np.maximum(variance[read_at], 0))
        with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
            margin = np.where((incidence > 0) & (incidence < 1), Z95 * error / (incidence * np.log(incidence)), 0)
            lower, upper = incidence ** np.exp(-margin), incidence ** np.exp(margin)
        columns = {
            "cause": name,
            "period": periods,
            "exits": np.diff(np.cumsum(exits)[read_at], prepend=0),
            "passages": RADIX * np.diff(incidence, prepend=0),
            "incidence": incidence,
            "lower": lower,
            "upper": upper,
        }
        tables.append(pd.DataFrame(columns))
    return pd.concat(tables, ignore_index=True)


def passage_rates(spells: Spells, law: RawLaw, cause: int) -> np.ndarray:
    """The part of each rate of the raw curve that is due to one cause."""
    steps, curve = law.steps, law.curve
    interval = np.searchsorted(curve.edges, steps.times)
    part, whole = (np.bincount(interval, exits)[1:] for exits in (exits_by_cause(spells, law, cause), steps.exits))
    return curve.rates * np.divide(part, whole, out=np.zeros(len(whole)), where=whole > 0)
