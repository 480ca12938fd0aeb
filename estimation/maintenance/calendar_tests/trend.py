"""Exit rates by date of occurrence, against the law that pools them. See docs/alternatives.md.

In each segment, kind of exit and band of seniority, the exits of a quarter of occurrence are expected in proportion to

    those that the law expects × exp(slope × date + the year's own deviation)

This is a Cox model on grouped data: each band keeps its total, so a claim is compared only with those of its seniority.
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from sojourn.bundle.tilts import BANDS
from sojourn.common.normal import Z95
from sojourn.estimation.maintenance.cells import Cells

# Short claims are most of the exits, and long ones most of the reserve, so the two may have their own slopes.
_LATE = BANDS >= 90
# The line is tested at 1%. Slopes that differ, and years that leave the line, are each tested at 0.2%.
_Z_OF_THE_LINE = 2.576
_Z_OF_THE_REST = 2.878
_FEWEST_EXITS = 10
_STEPS = 6
_LARGEST_FACTOR = 5.0


@dataclass(frozen=True, eq=False)
class TrendTest:
    """`slope` is of the log of the exit rates, for each year. `factors` have the shape of the cells."""

    found: bool
    slope: float
    std_error: float
    factors: np.ndarray
    cells: Cells
    years: np.ndarray

    def latest(self) -> float:
        """The exit rates of the last quarter of occurrence over the law's, for the mix of the whole history."""
        weights = self.cells.expected.sum(axis=-1)
        return float((weights * self.factors[..., -1]).sum() / weights.sum())

    def table(self) -> pd.DataFrame:
        """By year of occurrence: the actual exits, those expected with no trend, and the ratio that the trend gives."""
        pooled = _fitted(self.cells, np.zeros(1))
        sums = {"actual": self.cells.actual, "expected": pooled, "fitted": pooled * self.factors}
        table = pd.DataFrame({name: each.sum(axis=(0, 1, 2)) for name, each in sums.items()})
        table = table.groupby(pd.Index(self.years, name="year")).sum().query("expected > 0")
        margin = Z95 / 2 / np.sqrt(table["expected"])
        table["ratio"] = table["actual"] / table["expected"]
        table["lower"] = np.maximum(np.sqrt(table["ratio"]) - margin, 0) ** 2
        table["upper"] = (np.sqrt(table["ratio"]) + margin) ** 2
        table["trend"] = table.pop("fitted") / table["expected"]
        return table.reset_index()


def trend_test(cells: Cells, first_quarter: int) -> TrendTest:
    """`cells` are [segment, kind of exit, band, quarter]."""
    quarters = first_quarter + np.arange(cells.actual.shape[-1])
    years = 1970 + quarters // 4
    # Rates may move day after day, or by steps from one calendar year to the next: the likelier reading is kept.
    readings = [(dates - dates.mean(), _common_slope(cells, dates - dates.mean())) for dates in (quarters / 4, years)]
    dates, slope = max(readings, key=lambda each: _log_likelihood(cells, each[0] * each[1]))
    score, information = _score(cells, slope * dates, dates)
    std_error = 1 / np.sqrt(max(information.sum(), 1e-12))

    own_slopes, z_of_slopes = _own_slopes(cells, score, information)
    line = (slope + own_slopes)[..., None] * dates
    deviations, z_of_years = _year_deviations(cells, line, years)
    found = bool(abs(slope) > _Z_OF_THE_LINE * std_error or max(z_of_slopes, z_of_years) > _Z_OF_THE_REST)
    factors = _against_the_law(cells, line + deviations) if found else np.ones(cells.actual.shape)
    return TrendTest(found, float(slope), float(std_error), factors, cells, years)


def _fitted(cells: Cells, logs: np.ndarray) -> np.ndarray:
    """Each band's actual exits, shared between its quarters."""
    shares = cells.expected * np.exp(logs)
    totals = shares.sum(axis=-1, keepdims=True)
    return shares * np.divide(cells.actual.sum(axis=-1, keepdims=True), totals, where=totals > 0, out=0 * totals)


def _log_likelihood(cells: Cells, logs: np.ndarray) -> float:
    return float((cells.actual * np.log(np.maximum(_fitted(cells, logs), 1e-300))).sum())


def _score(cells: Cells, logs: np.ndarray, dates: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The first derivative of the log-likelihood in the slope, and minus the second, as [segment, kind, band]."""
    fitted = _fitted(cells, logs)
    mean = fitted @ dates / np.maximum(fitted.sum(axis=-1), 1e-300)
    centred = dates - mean[..., None]
    actual = np.where(fitted > 0, cells.actual, 0)
    return (actual * centred).sum(axis=-1), (fitted * centred**2).sum(axis=-1)


def _common_slope(cells: Cells, dates: np.ndarray) -> float:
    slope = 0.0
    for _ in range(_STEPS):
        score, information = _score(cells, slope * dates, dates)
        slope += float(np.clip(score.sum() / max(information.sum(), 1e-12), -0.2, 0.2))
    return slope


def _own_slopes(cells: Cells, score: np.ndarray, information: np.ndarray) -> tuple[np.ndarray, float]:
    """What each segment, kind of exit and phase adds to the common slope, by credibility; and the z of that."""

    def by_phase(values: np.ndarray) -> np.ndarray:
        return np.stack([values[..., ~_LATE].sum(axis=-1), values[..., _LATE].sum(axis=-1)], axis=-1)

    score = by_phase(score)
    information = by_phase(information)
    exits = by_phase(cells.actual.sum(axis=-1))
    enough = (exits >= _FEWEST_EXITS) & (information > 1e-9)
    shifts, z = _credible_shifts(np.where(enough, score, 0), np.where(enough, information, 0), spent=1)
    return shifts[..., _LATE.astype(int)], z


def _year_deviations(cells: Cells, line: np.ndarray, years: np.ndarray) -> tuple[np.ndarray, float]:
    """How far each year leaves the line, by credibility, as [band, quarter]; and the test that any does."""
    fitted = _fitted(cells, line)
    year = years - years[0]
    deviations = np.zeros(cells.actual.shape[2:])
    z = -np.inf
    for phase in (~_LATE, _LATE):
        actual, expected = (np.bincount(year, each[:, :, phase].sum(axis=(0, 1, 2))) for each in (cells.actual, fitted))
        enough = expected >= _FEWEST_EXITS
        shifts, own_z = _credible_shifts(np.where(enough, actual - expected, 0), np.where(enough, expected, 0), spent=2)
        deviations[phase] = np.log1p(shifts)[year]
        z = max(z, own_z)
    return deviations, z


def _credible_shifts(score: np.ndarray, information: np.ndarray, spent: int) -> tuple[np.ndarray, float]:
    """Bühlmann-Straub credibility for the shifts score / information, whose variances are 1 / information.

    Also gives their chi-square test as a normal z, by Wilson and Hilferty's cube root.
    """
    known = information > 0
    degrees = int(known.sum()) - spent
    if degrees < 1:
        return np.zeros(score.shape), -np.inf
    chi_square = (score[known] ** 2 / information[known]).sum()
    total = information.sum()
    between = max(chi_square - degrees, 0) / (total - (information**2).sum() / total)
    z = (np.cbrt(chi_square / degrees) - 1 + 2 / (9 * degrees)) / np.sqrt(2 / (9 * degrees))
    return score * between / (1 + information * between), float(z)


def _against_the_law(cells: Cells, logs: np.ndarray) -> np.ndarray:
    """The law's rate in a band is the mean over the quarters seen there: long seniorities know only the older ones."""
    levels = np.exp(np.broadcast_to(logs, cells.actual.shape))
    exposure = cells.expected.copy()
    for band in range(len(BANDS)):
        # A band that was never reached has a tail, which comes from the last band that was.
        stand_in = exposure[:, :, band - 1] if band else 1.0
        unseen = exposure[:, :, band].sum(axis=-1, keepdims=True) <= 0
        exposure[:, :, band] = np.where(unseen, stand_in, exposure[:, :, band])
    mean = (exposure * levels).sum(axis=-1, keepdims=True) / exposure.sum(axis=-1, keepdims=True)
    return np.clip(levels / mean, 1 / _LARGEST_FACTOR, _LARGEST_FACTOR).round(6)
