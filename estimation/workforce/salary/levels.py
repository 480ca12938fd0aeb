"""The growth of pay, split into each year's general level and the career effect. See docs/workforce.md.

    next year's pay / this year's = (1 + the year's level) × the career effect of the employee

The career effect has a mean of 1 over all the rows, so a level is the mean growth of a year at a constant mix of staff.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from sojourn.bundle.features import PayScale
from sojourn.bundle.pay_levels import PayLevels, PayYear, UsualLevel
from sojourn.common.notices import Notice
from sojourn.estimation.workforce.families.glm import Glm
from sojourn.estimation.workforce.salary import messages
from sojourn.estimation.workforce.samples import Restatement, Sample

# A year of fewer employees would show their own rises.
_FEWEST_EMPLOYEES = 5
# Fewer rows cannot measure a career effect, nor a part of pay that comes and goes.
_FEWEST_ROWS = 300
_RIDGE = 0.01
# A usual level net of prices needs the prices of this many years, or of all of them.
_YEARS_FOR_A_REAL_LEVEL = 3
# Levels are rounded, so that rounding errors do not reach the bundle, nor break a tie.
_DECIMALS = 9

# An exceptional year lies over one point, and over three times the core's width, from the middle of the core.
_YEARS_FOR_EXCEPTIONS = 5
_LEAST_EXCEPTION = 0.01
_CORE_WIDTHS = 3
# The variance of a median over that of a mean, for a normal law.
_MEDIAN_VARIANCE = np.pi / 2

# Noise counts if its variance is 3.3 standard errors from zero, and its standard deviation is over 1% of pay.
_NOISE_Z = 3.3
_LEAST_NOISE = 0.01


@dataclass(frozen=True)
class PayHistory:
    """What the past tells of the general level of pay rises.

    Attributes:
        levels: The level of each year, and the usual one.
        noise: The standard deviation of the part of ln(pay) that comes and goes, such as a bonus. 0 if none shows.
        pay_scale: The mean log salary of each census.
    """

    levels: PayLevels
    noise: float
    pay_scale: PayScale

    def restatement(self, real: bool) -> Restatement:
        """What brings the growth of every year to the usual level.

            factor of a year = (1 + its level) / (1 + the usual level) × exp(noise²)

        If `real`, both levels are net of prices. The noise is the standard deviation of the part of ln(pay) that comes
        and goes, such as a bonus, and exp(noise²) is the excess that it adds to a mean of ratios.

        A level is a year's general rise of pay, as a fraction, and the usual one is the median of the ordinary years.
        Each ratio of salaries will be divided by the factor of its census. A law may read relative pay only if there is
        no noise.
        """
        usual = self.levels.usual
        if real and self.levels.usual_real:
            usual = self.levels.usual_real
        factors = {}
        for pay_year in self.levels.years:
            growth = 1 + pay_year.level
            if real and pay_year.inflation is not None:
                growth /= 1 + pay_year.inflation
            # A level is named after the year of the rise, and a factor after the census before it.
            factors[pay_year.year - 1] = growth / (1 + usual.level) * np.exp(self.noise**2)
        return Restatement(
            level=usual.level, factors=factors, pay_scale=self._future_pay_scale(), reads_pay=self.noise == 0
        )

    def _future_pay_scale(self) -> PayScale:
        """Mean pay has risen with the levels of the past. In the future, it rises with the usual one:

            future pace of mean ln(pay) = its past pace − the mean of ln(1 + level) + ln(1 + the usual level)

        A pace is a gain a year. The past one is (mean ln(salary) of the last census − that of the first) / the years
        between them. A level is a year's general rise of pay, as a fraction, and the usual one is the median of the
        ordinary years. See docs/workforce.md.
        """
        usual_level = self.levels.usual.level
        mean_past_level = np.mean([np.log1p(pay_year.level) for pay_year in self.levels.years])
        pace = self.pay_scale.past_pace() - mean_past_level + np.log1p(usual_level)
        return replace(self.pay_scale, pace=round(float(pace), 6), general_level=usual_level)


def pay_history(sample: Sample, inflation: pd.Series | None) -> PayHistory | None:
    """Measure each year's general level of pay rises. None if no year has five employees to measure it on.

        1 + level = the year's mean of (pay ratio / career effect) / exp(noise²)
        1 + real level = (1 + level) / the year's price ratio

    The pay ratio, y, is next year's salary over this year's. The career effect is the part of it that age, service and
    the other covariates but pay explain within a year, scaled to a mean of 1. With fewer than 300 rows, it is 1.

    The noise is the standard deviation of a part of ln(pay) that is drawn anew each year: noise² is minus the
    covariance of an employee's two successive residuals, or 0 unless it clearly shows. Such a part raises the mean of
    the ratios by exp(noise²), though pay gains nothing by it. That is why it is divided out.

    The usual level is the median of the years that are not exceptional. The real one needs the prices of three years,
    or of all of them.

    Args:
        sample: The result of `observed_growth`, which includes inflation.
        inflation: By census year, next year's price index over its own.
    """
    years = sample.frame["year"].to_numpy().astype(int)
    employees = pd.Series(years).value_counts().sort_index()
    employees = employees[employees >= _FEWEST_EMPLOYEES]
    if employees.empty or sample.pay_scale is None:
        return None
    # Pay is left out of the career effect: it would take up the noise that is sought below.
    general_growth = sample.y / _career_effect(sample.without("pay", "year"))
    mean_by_year = pd.Series(general_growth).groupby(years).mean()
    residuals = np.log(general_growth / mean_by_year[years].to_numpy())
    noise = _passing_noise(sample.frame, residuals)
    levels = mean_by_year[employees.index] / np.exp(noise**2) - 1

    price_ratios = pd.Series(np.nan, levels.index) if inflation is None else inflation.reindex(levels.index)
    real_levels = ((1 + levels) / price_ratios - 1).dropna()
    sampling_variance = float(np.var(residuals)) / len(sample)
    usual = usual_level(levels.to_numpy(), sampling_variance)
    usual_real = None
    if len(real_levels) >= min(len(levels), _YEARS_FOR_A_REAL_LEVEL):
        usual_real = usual_level(real_levels.to_numpy(), sampling_variance)
    pay_levels = PayLevels(years=_pay_years(levels, employees, price_ratios), usual=usual, usual_real=usual_real)
    return PayHistory(levels=pay_levels, noise=noise, pay_scale=sample.pay_scale)


def _pay_years(levels: pd.Series, employees: pd.Series, price_ratios: pd.Series) -> tuple[PayYear, ...]:
    """The history as the bundle keeps it. The three series are by census year, the year before the rise.

        year = the census year + 1        inflation = next year's price index / the census year's − 1

    A level is the year's general rise of pay, as a fraction. Both rates are rounded to nine decimals. In a history of
    five years or more, a year is exceptional if its level is over max(0.01, 3 × the width of the core) from the middle
    of the core, which is the half of the years whose levels are closest together.
    """
    pay_years = []
    for year, is_exceptional in zip(levels.index, exceptional_years(levels.to_numpy()), strict=True):
        inflation = float(price_ratios[year]) - 1
        pay_year = PayYear(
            year=int(year) + 1,
            employees=int(employees[year]),
            level=round(float(levels[year]), _DECIMALS),
            inflation=None if np.isnan(inflation) else round(inflation, _DECIMALS),
            exceptional=bool(is_exceptional),
        )
        pay_years.append(pay_year)
    return tuple(pay_years)


def pay_notices(history: PayHistory, real: bool) -> Iterator[Notice]:
    """Say which level the salary law carries forward, and what is weak about it.

    A level is a year's general rise of pay. A history of three years or fewer is too short, and has no `recent` level.
    The `noise` is the standard deviation of the part of ln(pay) that comes and goes, such as a bonus. If there is any,
    the notice gives what it adds to a mean yearly rate of growth:

        excess growth = exp(noise²) − 1
    """
    yield messages.usual_pay_level(history.levels, real)
    if history.levels.recent() is None:
        yield history.levels.too_short()
    if history.noise:
        yield messages.volatile_pay(history.noise, excess_growth=np.expm1(history.noise**2))


def exceptional_years(levels: np.ndarray) -> np.ndarray:
    """Which years lie far from the core of the history, which is the half of its years that are closest together.

        exceptional if | level − the middle of the core | > max(0.01, 3 × the width of the core)

    The median alone would not do: in a history of six years, a spike of three would take it half-way. With fewer
    than five years, none is exceptional.

    >>> exceptional_years(np.array([0.020, 0.021, 0.019, 0.060, 0.050, 0.035])).tolist()
    [False, False, False, True, True, True]
    """
    if len(levels) < _YEARS_FOR_EXCEPTIONS:
        return np.zeros(len(levels), dtype=bool)
    ordered = np.sort(levels)
    core_years = (len(levels) + 1) // 2
    # Each run of `core_years` successive values is a candidate, and the narrowest is the core.
    lowest = ordered[: len(levels) - core_years + 1]
    highest = ordered[core_years - 1 :]
    widths = highest - lowest
    core = int(np.argmin(widths.round(_DECIMALS)))
    middle = lowest[core] + widths[core] / 2
    return np.abs(levels - middle) > max(_LEAST_EXCEPTION, _CORE_WIDTHS * widths[core])


def usual_level(levels: np.ndarray, sampling_variance: float) -> UsualLevel:
    """The median of the n ordinary years, and the error that their scatter adds to that of a salary law.

        variance of the median = π / 2 × the variance of their levels / n
        standard error = √max(variance of the median − sampling variance, 0)

    `sampling_variance` is that of a mean over all the rows. It is taken off, as the law's own error holds it already.

    A level is a year's general rise of pay, as a fraction. A year is ordinary unless, in a history of five years or
    more, its level is over max(0.01, 3 × the width of the core) from the middle of the core, which is the half of the
    years whose levels are closest together.
    """
    ordinary = levels[~exceptional_years(levels)]
    variance = _MEDIAN_VARIANCE * np.var(ordinary, ddof=1) / len(ordinary) if len(ordinary) > 1 else 0.0
    std_error = np.sqrt(max(variance - sampling_variance, 0))
    return UsualLevel(level=round(float(np.median(ordinary)), _DECIMALS), std_error=round(float(std_error), _DECIMALS))


def _career_effect(sample: Sample) -> np.ndarray:
    """Each row's career effect: the factor by which its covariates, such as age and service, multiply its pay ratio.

    It is fitted by least squares on ln y within each year, where y is next year's salary over this year's. X has the
    columns of the main effects: a line and a spline for a number, and indicators for the levels of a label. With W
    those columns less their mean of the same year:

        β = (W'W + 0.01 I)⁻¹ W' ln y
        effect = exp(X β) / the mean of exp(X β)

    The ridge gives no effect to a covariate that only moves with the year. With fewer than 300 rows, the effect is 1.
    """
    glm = Glm(sample)
    if len(sample) < _FEWEST_ROWS or not glm.main_effects():
        return np.ones(len(sample))
    design = np.hstack([glm.columns(term) for term in glm.main_effects()])
    yearly_means = pd.DataFrame(design).groupby(sample.frame["year"].to_numpy()).transform("mean").to_numpy()
    within = design - yearly_means
    ridge = _RIDGE * np.eye(design.shape[1])
    coefficients = np.linalg.solve(within.T @ within + ridge, within.T @ np.log(sample.y))
    effect = np.exp(design @ coefficients)
    return effect / effect.mean()


def _passing_noise(frame: pd.DataFrame, residuals: np.ndarray) -> float:
    """The standard deviation of the part of ln(pay) that is drawn anew each year; 0 unless it clearly shows.

    Such a part adds to one year's growth what it takes from the next, so

        noise² = − the covariance of an employee's two successive residuals

    `residuals` are the logs of the pay ratios, less the year's level and the career effect.

    The rows are sorted by employee and year. The noise shows if there are 300 successive pairs, if noise² is over 3.3
    times its standard error, and if the noise is over 0.01, which is 1% of pay.
    """
    person = frame["_person"].to_numpy()
    year = frame["year"].to_numpy()
    successive = (person[1:] == person[:-1]) & (year[1:] == year[:-1] + 1)
    centred = residuals - residuals.mean()
    products = (centred[1:] * centred[:-1])[successive]
    if len(products) < _FEWEST_ROWS:
        return 0.0
    variance = -products.mean()
    std_error = products.std() / np.sqrt(len(products))
    if variance > max(_NOISE_Z * std_error, _LEAST_NOISE**2):
        return float(np.sqrt(variance))
    return 0.0
