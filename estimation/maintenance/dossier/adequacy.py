"""Whether the graduated law fits the experience: actual against expected exits, and the tests of fit.

See docs/dossier.md.
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from sojourn.estimation.maintenance.dossier.age_bands import age_bands
from sojourn.estimation.maintenance.dossier.chi_square import ChiSquare
from sojourn.estimation.maintenance.dossier.deviations import ExitCells, chi_square, pooled_deviations, signs_and_runs
from sojourn.estimation.maintenance.graduation.laws import Graduated, Graduation
from sojourn.estimation.maintenance.graduation.reference import period_rates
from sojourn.estimation.ratios import pooled_ratios, ratios


@dataclass(frozen=True)
class Adequacy:
    """How well the law of one segment fits.

    Attributes:
        by_period: Actual and expected exits in each period, under the law for all ages.
        by_age: Likewise in each band of age, under the law by age; None if there is no such law.
        tests: The segment's row of tests.csv. A test that has too few cells has a NaN p-value.
    """

    by_period: pd.DataFrame
    by_age: pd.DataFrame | None
    tests: dict[str, float]


def adequacy(graduation: Graduation, period: int, window: int) -> Adequacy:
    """Hold a segment's laws against its exits. `period` is in days, and `window` is that of a moving average."""
    cells = _exit_cells(graduation, graduation.all_ages, period, window)
    by_period = _ratios_by_period(cells, graduation.all_ages)
    tests = _tests_for_all_ages(cells, graduation)
    law_by_age = graduation.by_age
    if law_by_age is None or law_by_age.curve.ages is None:
        return Adequacy(by_period, None, tests)
    cells_by_age = _exit_cells(graduation, law_by_age, period, window)
    tests |= _chi_square_by_age(cells_by_age).columns("chi_square_by_age")
    return Adequacy(by_period, _ratios_by_age(cells_by_age, law_by_age.curve.ages), tests)


def _exit_cells(graduation: Graduation, law: Graduated, period: int, window: int) -> ExitCells:
    """The exits of a law, as [age, period]; a law for all ages has one row. With q the law's exit rate in a period:

        expected = exposure × q
        variance = exposure × q × (1 − q)

    The period in which the law is closed by rule is left out, since its rate of 100% is not an estimate.

    q(k) is 1 − S(k) / S(k − 1), over periods of `period` days. The exposure is the number of claims at risk, counted so
    that exits / exposure is the raw rate. The leverage is the degrees of freedom that the fit spent on a cell: the
    weight of its own data under Whittaker-Henderson, 1 / the number of cells for a positioned law, and 1 / `window` for
    a moving average over that many periods.
    """
    last_estimated_day = law.curve.last_day - 1 if graduation.closed_on else law.curve.last_day
    periods = min(law.observed.exits.shape[1], last_estimated_day // period)
    rates = period_rates(law.curve, period, periods)
    expected = law.observed.exposure[:, :periods] * rates
    if law.smoothed:
        leverage = law.smoothed.leverage[:, :periods]
    elif graduation.position:
        # A positioned law has one parameter, its factor on the reference table.
        leverage = np.full(rates.shape, 1 / max(rates.size, 1))
    else:
        # In a moving average, this is the weight of each period in its own graduated value.
        leverage = np.full(rates.shape, 1 / window)
    return ExitCells(
        actual=law.observed.exits[:, :periods],
        expected=expected,
        variance=expected * (1 - rates),
        leverage=leverage,
    )


def _period_numbers(cells: ExitCells) -> np.ndarray:
    return np.arange(1, cells.actual.shape[1] + 1)


def _ratios_by_period(cells: ExitCells, law: Graduated) -> pd.DataFrame:
    periods = _period_numbers(cells)
    exposure = law.observed.exposure[0, : len(periods)]
    table = pd.DataFrame({"period": periods, **ratios(cells.actual[0], cells.expected[0], exposure)})
    return table[exposure > 0]


def _ratios_by_age(cells: ExitCells, ages: np.ndarray) -> pd.DataFrame:
    """Actual over expected exits in each band of age at entry: under 30, 30–39, 40–49, 50–59, and 60 and over.

        ratio = Σ actual / Σ expected,   over the band's ages and all periods

    `cells` are [age, period], and `ages` has the age of each row, in years. The 95% bounds are Clopper and Pearson's,
    for A = Σ actual, as a binomial count of mean E = Σ expected and of variance V = Σ variance:

        n     = max(E² / (E − V), A)
        lower = the 2.5% quantile of Beta(A, n − A + 1) × n / E,    or 0 if A = 0
        upper = the 97.5% quantile of Beta(A + 1, n − A) × n / E,   or n / E if A = n

    A band that expects no exit is left out.
    """
    bands = age_bands(ages.astype(float))
    actual = np.bincount(bands.codes, cells.actual.sum(axis=1))
    expected = np.bincount(bands.codes, cells.expected.sum(axis=1))
    variance = np.bincount(bands.codes, cells.variance.sum(axis=1))
    table = pd.DataFrame({"age_band": bands.names[: len(actual)], **pooled_ratios(actual, expected, variance)})
    return table[expected > 0]


def _tests_for_all_ages(cells: ExitCells, graduation: Graduation) -> dict[str, float]:
    """Total actual over expected exits, then the chi-square, signs and runs tests along seniority."""
    total = pooled_ratios(cells.actual.sum(), cells.expected.sum(), cells.variance.sum())
    # A break is fitted exactly, and says nothing of the smoothing.
    breaks = graduation.breaks if graduation.all_ages.smoothed else ()
    is_tested = ~np.isin(_period_numbers(cells), breaks)
    deviations = pooled_deviations(cells[0, is_tested])
    return {
        **{name: float(value) for name, value in total.items()},
        "cells": len(deviations.z),
        **chi_square(deviations.z, deviations.leverage.sum()).columns("chi_square"),
        **signs_and_runs(deviations.z)._asdict(),
    }


def _chi_square_by_age(cells: ExitCells) -> ChiSquare:
    """The chi-square test of a law by age, whose `cells` are [age, period].

    Within each period, successive ages are pooled until each pool expects five exits. Then, over all the pools:

        z       = Σ (actual − expected) / √(Σ variance),   over the cells of a pool
        χ²      = Σ z²
        degrees = the number of pools − Σ min(the pool's leverage, 1)

    A pool's leverage is the degrees of freedom that the fit spent on its cells. With less than one degree left, there
    is no test. Periods are not pooled, since that would hide what the fit spends on telling ages apart.
    """
    by_period = [pooled_deviations(cells[:, column]) for column in range(cells.actual.shape[1])]
    # The empty array is for a law that has no whole period.
    z = np.concatenate([np.empty(0), *(deviations.z for deviations in by_period)])
    leverage = np.concatenate([np.empty(0), *(deviations.leverage for deviations in by_period)])
    return chi_square(z, leverage.sum())
