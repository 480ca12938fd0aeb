"""The test for a trend: exit rates by date of occurrence, against the law that pools them. See docs/alternatives.md.

In each segment, kind of exit and band of seniority, the exits of a quarter of occurrence are expected in proportion to

    those that the law expects × exp(slope × date + the year's own deviation)

This is a Cox model on grouped data: each band keeps its total, so a claim is compared only with those of its seniority.
Cells are [segment, kind of exit, band, quarter], dates are in years, and `log_levels` is the term inside exp().
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import pandas as pd

from sojourn.bundle.tilts import BANDS
from sojourn.common.months import QUARTERS_A_YEAR, year_of_quarter
from sojourn.common.normal import Z95
from sojourn.estimation.maintenance.cells import Cells

# Short claims are most of the exits, and long ones most of the reserve, so the two phases may have their own slopes.
_IS_LATE_BAND = BANDS >= 90
# The slope is tested at 1%, on both sides. Slopes that differ, and years that leave the line, are tested at 0.2%.
_Z_OF_THE_SLOPE = 2.576
_Z_OF_DEPARTURES = 2.878
# A slope or a year with fewer exits has no departure of its own.
_FEWEST_EXITS = 10
_NEWTON_STEPS = 6
_LONGEST_STEP = 0.2
# The trend never multiplies or divides a rate by more than this. The bundle keeps its factors to so many decimals.
_LARGEST_FACTOR = 5.0
_DECIMALS = 6
# These keep logarithms and quotients finite.
_NO_EXITS = 1e-300
_NO_INFORMATION = 1e-12
_LEAST_INFORMATION = 1e-9

_ALL_BUT_QUARTERS = (0, 1, 2)


@dataclass(frozen=True, eq=False)
class TrendTest:
    """The outcome of the test.

    Attributes:
        found: Whether exit rates depend on the date of occurrence.
        slope: The change in the logarithm of the exit rates for each year, common to all cells.
        std_error: Its standard error.
        factors: What multiplies the law's rates in each cell; all 1 if no trend is found.
        cells: The actual and expected exits.
        years: The calendar year of each quarter.
    """

    found: bool
    slope: float
    std_error: float
    factors: np.ndarray
    cells: Cells
    years: np.ndarray

    def latest(self) -> float:
        """The exit rates of the last quarter of occurrence over the law's, weighted by the whole history's exits."""
        weights = self.cells.expected.sum(axis=-1)
        return float((weights * self.factors[..., -1]).sum() / weights.sum())

    def table(self) -> pd.DataFrame:
        """The rows of trend.csv: by year of occurrence, the actual exits over those expected with no trend.

            ratio               = Σ actual / Σ expected
            bounds of the ratio = max(√ratio ∓ 1.96 / (2 √Σ expected), 0)²
            trend               = Σ expected × the fitted factor on the law's rates / Σ expected

        The sums are over segments, kinds of exit, bands of seniority and the year's quarters. The expected exits are
        the law's, scaled so that each segment, kind and band has its actual total over all the quarters.
        """
        without_trend = _fitted_exits(self.cells, np.zeros(1))
        by_quarter = pd.DataFrame(
            {
                "actual": self.cells.actual.sum(axis=_ALL_BUT_QUARTERS),
                "expected": without_trend.sum(axis=_ALL_BUT_QUARTERS),
                "with_trend": (without_trend * self.factors).sum(axis=_ALL_BUT_QUARTERS),
            }
        )
        table = by_quarter.groupby(pd.Index(self.years, name="year")).sum().query("expected > 0")
        margin = Z95 / 2 / np.sqrt(table["expected"])
        table["ratio"] = table["actual"] / table["expected"]
        table["lower"] = np.maximum(np.sqrt(table["ratio"]) - margin, 0) ** 2
        table["upper"] = (np.sqrt(table["ratio"]) + margin) ** 2
        table["trend"] = table.pop("with_trend") / table["expected"]
        return table.reset_index()


class _Line(NamedTuple):
    """The date of each quarter, in years from their mean, and the slope of the logarithm of the rates on it."""

    dates: np.ndarray
    slope: float


class _Derivatives(NamedTuple):
    """The first derivative of the log-likelihood in the slope, and minus the second, as [segment, kind, band]."""

    score: np.ndarray
    information: np.ndarray


class _Departures(NamedTuple):
    """Departures from the common line, shrunk by credibility, and the normal `z` of the test that there are any."""

    shifts: np.ndarray
    z: float


def trend_test(cells: Cells, first_quarter: int) -> TrendTest:
    """Test whether exit rates depend on the date of occurrence, and fit that trend if they do.

    `cells` are [segment, kind of exit, band of seniority, quarter of occurrence], and the first quarter has this
    number. Each band's exits are shared between its quarters in proportion to

        the law's expected exits × exp(log level)
        log level = (slope + shift) × date + the deviation of the year

    Dates are in years from their mean, and move by quarter or by calendar year, whichever is likelier. The slope is
    common to all cells, and is that of greatest likelihood, with the standard error 1 / √information. Each segment,
    kind and phase (up to day 90, or after) has its shift, and each year and phase its deviation. Both are shrunk by
    credibility, and have a χ² test that is read as a normal z.

    A trend is found if |slope| > 2.576 standard errors, or if the z of the shifts or of the deviations is over 2.878.
    The factor on the law's rates is then exp(log level) over its mean in the band, weighted by expected exits, and kept
    from 1/5 to 5. Otherwise it is 1.
    """
    quarters = first_quarter + np.arange(cells.actual.shape[-1])
    years = year_of_quarter(quarters)
    # Rates may move day after day, or by steps from one calendar year to the next: the likelier reading is kept.
    lines = [_fit_line(cells, quarters / QUARTERS_A_YEAR), _fit_line(cells, years)]
    dates, slope = max(lines, key=lambda line: _log_likelihood(cells, line.dates * line.slope))
    derivatives = _derivatives(cells, dates, slope)
    std_error = 1 / np.sqrt(max(derivatives.information.sum(), _NO_INFORMATION))

    of_slopes = _departures_of_slopes(cells, derivatives)
    on_the_line = (slope + of_slopes.shifts)[..., None] * dates
    of_years = _departures_of_years(cells, on_the_line, years)
    found = bool(abs(slope) > _Z_OF_THE_SLOPE * std_error or max(of_slopes.z, of_years.z) > _Z_OF_DEPARTURES)
    factors = _factors_on_the_law(cells, on_the_line + of_years.shifts) if found else np.ones(cells.actual.shape)
    return TrendTest(
        found=found, slope=float(slope), std_error=float(std_error), factors=factors, cells=cells, years=years
    )


def _fitted_exits(cells: Cells, log_levels: np.ndarray) -> np.ndarray:
    """The actual exits of each band, shared between its quarters in proportion to expected × exp(log level).

    The last axis is the quarter of occurrence. In each segment, kind of exit and band of seniority:

        weight = the exits that the law expects × exp(log level)
        fitted = Σ over quarters of actual × weight / Σ over quarters of weight
    """
    weights = cells.expected * np.exp(log_levels)
    total_weight = weights.sum(axis=-1, keepdims=True)
    total_exits = cells.actual.sum(axis=-1, keepdims=True)
    return weights * np.divide(total_exits, total_weight, out=np.zeros_like(total_weight), where=total_weight > 0)


def _log_likelihood(cells: Cells, log_levels: np.ndarray) -> float:
    """The multinomial log-likelihood, up to a constant: Σ actual × ln(fitted)."""
    fitted = np.maximum(_fitted_exits(cells, log_levels), _NO_EXITS)
    return float((cells.actual * np.log(fitted)).sum())


def _derivatives(cells: Cells, dates: np.ndarray, slope: float) -> _Derivatives:
    """The first derivative of the log-likelihood in the slope, and minus the second, as [segment, kind, band].

    The slope is the change in ln(exit rate) for each year of occurrence, and `dates` has each quarter's, in years. In
    each band of seniority, with sums over its quarters:

        fitted      = Σ actual × weight / Σ weight,   where weight = expected exits × exp(slope × date)
        m           = Σ fitted × date / Σ fitted
        score       = Σ actual × (date − m)
        information = Σ fitted × (date − m)²
    """
    fitted = _fitted_exits(cells, slope * dates)
    mean_date = fitted @ dates / np.maximum(fitted.sum(axis=-1), _NO_EXITS)
    from_mean = dates - mean_date[..., None]
    # An exit that the law holds to be impossible says nothing of the slope.
    actual = np.where(fitted > 0, cells.actual, 0)
    return _Derivatives(score=(actual * from_mean).sum(axis=-1), information=(fitted * from_mean**2).sum(axis=-1))


def _fit_line(cells: Cells, dates: np.ndarray) -> _Line:
    """The common slope of greatest likelihood, by Newton's method: each step adds Σ score / Σ information.

    The slope is the change in ln(exit rate) for each year of occurrence, and `dates` has each quarter's, in years. The
    fitted exits share each band's total between its quarters, in proportion to expected × exp(slope × date). With m
    their mean date in the band, and sums over all cells:

        step = Σ actual × (date − m) / Σ fitted × (date − m)²,   kept within ± 0.2

    Six steps are taken from a slope of 0. The dates come back with their mean taken off.
    """
    centred_dates = dates - dates.mean()
    slope = 0.0
    for _ in range(_NEWTON_STEPS):
        derivatives = _derivatives(cells, centred_dates, slope)
        step = derivatives.score.sum() / max(derivatives.information.sum(), _NO_INFORMATION)
        slope += float(np.clip(step, -_LONGEST_STEP, _LONGEST_STEP))
    return _Line(centred_dates, slope)


def _departures_of_slopes(cells: Cells, derivatives: _Derivatives) -> _Departures:
    """What each segment, kind of exit and phase adds to the common slope, as [segment, kind, band].

    The two phases are the bands of seniority up to day 90, and those after it. U and I are the score and the
    information of the slope, summed over the bands of a phase. By Bühlmann-Straub credibility, over the n that have 10
    exits or more:

        between = max(Σ U² / I − (n − 1), 0) / (Σ I − Σ I² / Σ I)
        shift   = U × between / (1 + I × between),   in ln(exit rate) a year

    Any other has no shift. z is the normal equivalent of χ² = Σ U² / I, on n − 1 degrees of freedom.
    """

    def by_phase(by_band: np.ndarray) -> np.ndarray:
        early = by_band[..., ~_IS_LATE_BAND].sum(axis=-1)
        late = by_band[..., _IS_LATE_BAND].sum(axis=-1)
        return np.stack([early, late], axis=-1)

    score = by_phase(derivatives.score)
    information = by_phase(derivatives.information)
    counted = (by_phase(cells.actual.sum(axis=-1)) >= _FEWEST_EXITS) & (information > _LEAST_INFORMATION)
    # The one parameter that was fitted is the common slope.
    departures = _by_credibility(np.where(counted, score, 0), np.where(counted, information, 0), fitted_parameters=1)
    phase_of_band = np.where(_IS_LATE_BAND, 1, 0)
    return _Departures(departures.shifts[..., phase_of_band], departures.z)


def _departures_of_years(cells: Cells, on_the_line: np.ndarray, years: np.ndarray) -> _Departures:
    """What each year of occurrence adds to ln(exit rate), beyond the line, as [band of seniority, quarter].

    The fitted exits share each band's total between its quarters, in proportion to expected × exp(`on_the_line`). The
    two phases, up to day 90 and after it, are taken apart. A and F are a year's actual and fitted exits in a phase,
    over all segments and kinds of exit. By Bühlmann-Straub credibility, over the n years with F ≥ 10:

        χ²        = Σ (A − F)² / F
        between   = max(χ² − (n − 2), 0) / (Σ F − Σ F² / Σ F)
        deviation = ln(1 + Z × (A − F) / F),   where Z = F × between / (1 + F × between)

    Any other year has no deviation, and none has if n < 3. z is the normal equivalent of χ² on n − 2 degrees of
    freedom, in the phase where it is higher.
    """
    fitted_by_cell = _fitted_exits(cells, on_the_line)
    year_number = years - years[0]
    deviations = np.zeros(cells.actual.shape[2:])
    z = -np.inf
    for bands in (~_IS_LATE_BAND, _IS_LATE_BAND):
        actual = np.bincount(year_number, cells.actual[:, :, bands].sum(axis=_ALL_BUT_QUARTERS))
        fitted = np.bincount(year_number, fitted_by_cell[:, :, bands].sum(axis=_ALL_BUT_QUARTERS))
        counted = fitted >= _FEWEST_EXITS
        # The two parameters that were fitted are the level and the slope of the line.
        departures = _by_credibility(
            np.where(counted, actual - fitted, 0), np.where(counted, fitted, 0), fitted_parameters=2
        )
        deviations[bands] = np.log1p(departures.shifts)[year_number]
        z = max(z, departures.z)
    return _Departures(deviations, z)


def _by_credibility(score: np.ndarray, information: np.ndarray, fitted_parameters: int) -> _Departures:
    """Bühlmann-Straub credibility for the raw departures U / I, of variance 1 / I (U: score; I: information).

        χ²      = Σ U² / I,   with ν = the number of departures − the parameters already fitted
        between = max(χ² − ν, 0) / (Σ I − Σ I² / Σ I),   the variance of the true departures
        shift   = Z × U / I,   where Z = I × between / (1 + I × between)

    The χ² test is turned into a normal z by Wilson and Hilferty's cube root:

        z = (∛(χ² / ν) − 1 + c) / √c,   where c = 2 / (9 ν)

    If ν < 1, there is no shift, and z is −∞.
    """
    is_known = information > 0
    degrees = int(is_known.sum()) - fitted_parameters
    if degrees < 1:
        return _Departures(np.zeros(score.shape), -np.inf)
    chi_square = (score[is_known] ** 2 / information[is_known]).sum()
    total = information.sum()
    between = max(chi_square - degrees, 0) / (total - (information**2).sum() / total)
    cube_root_variance = 2 / (9 * degrees)
    z = (np.cbrt(chi_square / degrees) - 1 + cube_root_variance) / np.sqrt(cube_root_variance)
    return _Departures(shifts=score * between / (1 + information * between), z=float(z))


def _factors_on_the_law(cells: Cells, log_levels: np.ndarray) -> np.ndarray:
    """What multiplies the law's rates in each cell, from 1/5 to 5 and to six decimals:

        factor = level of the quarter / the mean level of the band, weighted by expected exits

    The law's rate in a band is that of the quarters seen there, and long seniorities have seen only the older ones. A
    band that expects no exit takes the weights of the band before it.

    The cells are [segment, kind of exit, band of seniority, quarter of occurrence], and a level is exp(`log_levels`).
    """
    levels = np.exp(np.broadcast_to(log_levels, cells.actual.shape))
    weights = cells.expected.copy()
    for band in range(len(BANDS)):
        # A band that was never reached has a tail, which comes from the last band that was.
        stand_in = weights[:, :, band - 1] if band > 0 else 1.0
        never_reached = weights[:, :, band].sum(axis=-1, keepdims=True) <= 0
        weights[:, :, band] = np.where(never_reached, stand_in, weights[:, :, band])
    mean_level = (weights * levels).sum(axis=-1, keepdims=True) / weights.sum(axis=-1, keepdims=True)
    return np.clip(levels / mean_level, 1 / _LARGEST_FACTOR, _LARGEST_FACTOR).round(_DECIMALS)
