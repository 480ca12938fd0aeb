"""Does the graduated law fit the experience? Actual against expected, and the chi-square, signs and runs tests."""

from dataclasses import dataclass
from math import comb

import numpy as np
import pandas as pd
from scipy import stats

from sojourn.estimation.maintenance.dossier.cox import ChiSquare
from sojourn.estimation.maintenance.dossier.factors import age_bands
from sojourn.estimation.maintenance.graduation.graduate import Graduated, Graduation
from sojourn.estimation.maintenance.graduation.reference import period_rates
from sojourn.estimation.ratios import pooled_ratios, ratios

_LEAST_EXPECTED, _FEWEST_CELLS = 5, 5


@dataclass(frozen=True)
class Adequacy:
    """`periods` and `ages` hold actual and expected exits. A test that has too few cells has a NaN p-value."""

    periods: pd.DataFrame
    ages: pd.DataFrame | None
    tests: dict[str, float]


def adequacy(graduation: Graduation, period: int, window: int) -> Adequacy:
    law = graduation.all_ages
    actual, expected, variance, leverage = _cells(graduation, law, period, window)
    periods = np.arange(1, actual.shape[1] + 1)
    exposure = law.observed.exposure[0, : len(periods)]
    table = pd.DataFrame({"period": periods, **ratios(actual[0], expected[0], exposure)})[exposure > 0]

    # A break is fitted exactly, and says nothing of the smoothing.
    tested = ~np.isin(periods, graduation.breaks if law.smoothed else ())
    deviations, spent = _deviations(*(values[0, tested] for values in (actual, expected, variance, leverage)))
    total = pooled_ratios(actual.sum(), expected.sum(), variance.sum())
    tests = {name: float(value) for name, value in total.items()} | {"cells": len(deviations)}
    tests |= _chi_square("chi_square", deviations, spent)
    tests |= signs_and_runs(deviations)

    ages = None
    if graduation.by_age and graduation.by_age.curve.ages is not None:
        cells = _cells(graduation, graduation.by_age, period, window)
        # Ages are pooled within a period: pooling periods would hide what the fit spends on telling them apart.
        columns = zip(*(values.T for values in cells), strict=True)
        tests |= _chi_square(
            "chi_square_by_age", *np.hstack([np.empty((2, 0)), *(_deviations(*each) for each in columns)])
        )
        bands = age_bands(graduation.by_age.curve.ages.astype(float))
        sums = [np.bincount(bands.codes, values.sum(axis=1)) for values in cells[:3]]
        ages = pd.DataFrame({"age_band": bands.names[: len(sums[0])], **pooled_ratios(*sums)})[sums[1] > 0]
    return Adequacy(table, ages, tests)


def _cells(graduation: Graduation, law: Graduated, period: int, window: int) -> tuple[np.ndarray, ...]:
    """Actual and expected exits, their variance, and the degrees of freedom spent, by age and period.

    The period in which the law is closed by rule is left out.
    """
    observed = law.observed
    periods = min(observed.exits.shape[1], (law.curve.last_day - bool(graduation.closed_on)) // period)
    rates, exposure = period_rates(law.curve, period, periods), observed.exposure[:, :periods]
    if law.smoothed:
        leverage = law.smoothed.leverage[:, :periods]
    else:
        leverage = np.full(rates.shape, 1 / max(rates.size, 1) if graduation.position else 1 / window)
    return observed.exits[:, :periods], exposure * rates, exposure * rates * (1 - rates), leverage


def _deviations(actual: np.ndarray, expected: np.ndarray, variance: np.ndarray, leverage: np.ndarray) -> np.ndarray:
    """Standardised deviations, and the degrees of freedom spent on each, as two rows.

    Successive cells are pooled until they expect five exits; a remainder joins the last pool.
    """
    starts, gathered = [0], 0.0
    for cell, exits in enumerate(expected, 1):
        if (gathered := gathered + exits) >= _LEAST_EXPECTED:
            starts, gathered = [*starts, cell], 0.0
    if len(starts) == 1:
        return np.empty((2, 0))
    gaps, spreads, spent = (np.add.reduceat(values, starts[:-1]) for values in (actual - expected, variance, leverage))
    return np.array([gaps[spreads > 0] / np.sqrt(spreads[spreads > 0]), np.minimum(spent, 1)[spreads > 0]])


def pooled_chi_square(name: str, actual: np.ndarray, expected: np.ndarray) -> dict[str, float]:
    """For rare events by group, of which the fit has matched the total. Groups are pooled until they expect five."""
    deviations, _ = _deviations(actual, expected, expected, np.zeros(len(actual)))
    return _chi_square(name, deviations, np.ones(1))


def _chi_square(name: str, deviations: np.ndarray, spent: np.ndarray) -> dict[str, float]:
    degrees = len(deviations) - spent.sum()
    test = ChiSquare(float(deviations @ deviations), degrees if degrees >= 1 else np.nan)
    return {name: test.statistic, f"{name}_degrees": test.degrees, f"{name}_p": test.p_value}


def signs_and_runs(deviations: np.ndarray) -> dict[str, float]:
    """The two-sided binomial test of signs, and the exact chance of so few runs of one sign (Wald-Wolfowitz)."""
    signs = deviations > 0
    size, positive, runs = len(signs), int(signs.sum()), int(np.count_nonzero(np.diff(signs))) + (len(signs) > 0)
    result = {"positive": positive, "signs_p": np.nan, "runs": runs, "runs_p": np.nan}
    if size >= _FEWEST_CELLS:
        result["signs_p"] = stats.binomtest(positive, size).pvalue
    if size >= _FEWEST_CELLS and 0 < positive < size:
        orders = sum(
            comb(first - 1, (count - 1) // 2) * comb(size - first - 1, count // 2 - 1)
            for count in range(2, runs + 1)
            for first in (positive, size - positive)
        )
        result["runs_p"] = orders / comb(size, positive)
    return result
