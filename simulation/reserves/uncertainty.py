"""How far the total may be from its expected value: chance in the claims, and error in the law."""

from collections import defaultdict
from statistics import NormalDist

import numpy as np
import pandas as pd

from sojourn.common.errors import InputError
from sojourn.common.notices import Progress
from sojourn.settings.reserves import ReserveSettings
from sojourn.simulation.reserves.horizon import Horizon
from sojourn.simulation.reserves.invalidity import Pending
from sojourn.simulation.reserves.portfolio import Portfolio

_RESAMPLINGS = 400
_BLOCK, _MOST_OUTCOMES = 2_000_000, 5_000_000_000


def quantiles(
    portfolio: Portfolio,
    pending: Pending | None,
    expected: float,
    settings: ReserveSettings,
    progress: Progress,
) -> tuple[pd.DataFrame, dict[str, float | None]]:
    """The table of quantiles, and the two standard deviations. A supplied table has no estimation error to give.

    Process: independent claims, simulated under the law and centred on their expected total. Estimation: normal,
    with the variance of the total over the law's draws. The total is the sum of the two, taken as independent.
    """
    annuity = portfolio.annuity
    if len(annuity) * settings.simulations > _MOST_OUTCOMES:
        raise InputError(f"Claims times --simulations is limited to {_MOST_OUTCOMES:,}. Ask for fewer simulations.")
    horizon, random = Horizon.of(settings), np.random.default_rng(settings.seed)
    outcomes = _process(portfolio, pending, annuity, horizon, random, settings.simulations, progress)
    outcomes += expected - outcomes.mean()
    progress("Valuing the claims under other likely laws")
    error = _estimation(portfolio, pending, annuity, horizon, random)
    levels = np.array(settings.quantiles)
    table = {
        "quantile": levels,
        "process": np.quantile(outcomes, levels),
        "estimation": [np.nan if error is None else expected + error * NormalDist().inv_cdf(level) for level in levels],
        "total": [_with_error(outcomes, error or 0, level) for level in levels],
    }
    return pd.DataFrame(table), {"process_error": float(outcomes.std(ddof=1)), "estimation_error": error}


def _with_error(outcomes: np.ndarray, error: float, level: float) -> float:
    """The quantile of an outcome plus a normal error."""
    from scipy import optimize, special

    if error <= 1e-9 * np.abs(outcomes).max():
        return float(np.quantile(outcomes, level))
    bounds = outcomes.min() - 40 * error, outcomes.max() + 40 * error
    return float(optimize.brentq(lambda total: special.ndtr((total - outcomes) / error).mean() - level, *bounds))


def _process(
    portfolio: Portfolio,
    pending: Pending | None,
    annuity: np.ndarray,
    horizon: Horizon,
    random: np.random.Generator,
    count: int,
    progress: Progress,
) -> np.ndarray:
    totals, done, shown = np.zeros(count), 0, -1
    for cohort in [*portfolio.incapacity, *portfolio.invalidity]:
        if (tenth := 10 * done // len(annuity)) > shown and (shown < 0 or len(annuity) * count > 50 * _BLOCK):
            progress(f"Simulating the claims {count:,} times ({10 * tenth}% done)")
            shown = tenth
        for block in np.array_split(np.arange(count), -(-count * len(cohort.rows) // _BLOCK)):
            exit_, paid = cohort.simulate(horizon.net, random, len(block))
            totals[block] += paid.sum(axis=1)
            if pending and cohort.curve.passage is not None:
                totals[block] += pending.simulate(
                    cohort, exit_, portfolio.age[cohort.rows], annuity[cohort.rows], random
                )
        done += len(cohort.rows)
    return totals


def _estimation(
    portfolio: Portfolio, pending: Pending | None, annuity: np.ndarray, horizon: Horizon, random: np.random.Generator
) -> float | None:
    """Segments are fitted on different claims, so their variances add."""
    cohorts = defaultdict(list)
    for cohort in portfolio.incapacity:
        cohorts[cohort.curve].append(cohort)
    variance = 0.0
    for curve, members in cohorts.items():
        if (rates := curve.likely_rates(random, _RESAMPLINGS)) is None:
            return None
        totals = np.sum([cohort.values(horizon.net, rates).sum(axis=1) for cohort in members], axis=0)
        if pending and curve.passage is not None:
            factors = curve.likely_passages(random, len(rates))
            for each in members:
                totals += pending.likely_values(each, portfolio.age[each.rows], annuity[each.rows], rates, factors)
        variance += totals.var(ddof=1)
    return float(np.sqrt(variance)) if cohorts else None
