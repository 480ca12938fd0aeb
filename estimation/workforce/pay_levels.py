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
from sojourn.common.phrases import Phrase
from sojourn.estimation.workforce.glm import Glm
from sojourn.estimation.workforce.samples import Restatement, Sample

# A year of fewer employees would show their own rises.
_FEWEST_EMPLOYEES = 5
_ROWS_FOR_A_MIX = 300
_YEARS_FOR_EXCEPTIONS = 5
_LEAST_EXCEPTION = 0.01
_WIDTHS = 3
# The variance of a median over that of a mean, for a normal law.
_MEDIAN_VARIANCE = np.pi / 2
_NOISE_Z = 3.3
_LEAST_NOISE = 0.01


@dataclass(frozen=True)
class PayHistory:
    """`noise` is the standard deviation of a part of pay that comes and goes, such as a bonus; 0 if none shows."""

    levels: PayLevels
    noise: float

    def restatement(self, scale: PayScale, real: bool) -> Restatement:
        """What puts every year at the usual level. If `real`, both are net of prices."""
        usual = self.levels.usual_real if real and self.levels.usual_real else self.levels.usual
        factors = {}
        for each in self.levels.years:
            prices = 1 + (each.inflation or 0.0) if real else 1.0
            factors[each.year - 1] = (1 + each.level) / prices / (1 + usual.level) * np.exp(self.noise**2)
        # Mean pay has risen with the levels of the past. From now on, it rises with the usual one.
        past = np.mean([np.log1p(each.level) for each in self.levels.years])
        pace = scale.past_pace() - past + np.log1p(self.levels.usual.level)
        scale = replace(scale, pace=round(float(pace), 6), general_level=self.levels.usual.level)
        return Restatement(usual.level, factors, scale, reads_pay=self.noise == 0)


def pay_history(sample: Sample, inflation: pd.Series | None) -> PayHistory | None:
    """From the growth of those who stayed in their category, inflation included. None if no year has enough of them."""
    years = sample.frame["year"].to_numpy().astype(int)
    counts = pd.Series(years).value_counts().sort_index()
    counts = counts[counts >= _FEWEST_EMPLOYEES]
    if counts.empty:
        return None
    # Pay is left out of the mix: it would take up the noise that is sought below.
    careers = replace(sample, names=tuple(name for name in sample.names if name not in ("pay", "year")))
    general = pd.Series(sample.y / _career_effect(careers))
    by_year = general.groupby(years).mean()
    residuals = np.log(general.to_numpy() / by_year[years].to_numpy())
    noise = _passing_noise(sample.frame, residuals)
    # A part of pay that is drawn anew each year raises the mean of the ratios by exp(its variance), and no pay with it.
    levels = by_year[counts.index] / np.exp(noise**2) - 1
    prices = (pd.Series(dtype=float) if inflation is None else inflation).reindex(counts.index)

    variance_of_the_mean = float(np.var(residuals)) / len(sample)
    real = ((1 + levels) / prices - 1).dropna()
    usual_real = _usual(real.to_numpy(), variance_of_the_mean) if len(real) >= min(len(levels), 3) else None
    exceptional = exceptional_years(levels.to_numpy())
    history = tuple(
        PayYear(
            year=int(year) + 1,
            employees=int(counts[year]),
            level=round(float(levels[year]), 9),
            inflation=None if np.isnan(prices[year]) else round(float(prices[year]) - 1, 9),
            exceptional=bool(apart),
        )
        for year, apart in zip(counts.index, exceptional, strict=True)
    )
    return PayHistory(PayLevels(history, _usual(levels.to_numpy(), variance_of_the_mean), usual_real), noise)


def pay_notices(history: PayHistory, real: bool) -> Iterator[Notice]:
    """Which level the salary law carries forward, and why."""
    levels = history.levels
    exceptional = [
        Phrase("{year} ({level:.1%})", "{year} ({level:.1%})", year=str(each.year), level=each.level)
        for each in levels.years
        if each.exceptional
    ]
    apart = Phrase(", with {years} set aside as exceptional", ", hors {years}, exceptionnelles", years=exceptional)
    text = Phrase(
        "Pay has risen by {level:.2%} a year, the median of {n:year|years}{apart}. The salary law carries that "
        "general level forward{net}; pay_level, in a basis, states another.",
        "Les salaires ont augmenté de {level:.2%} par an, médiane de {n:année|années}{apart}. La loi de "
        "salaire reconduit ce niveau général{net} ; pay_level, dans une base, en fixe un autre.",
        level=levels.usual.level,
        n=len(levels.years) - len(exceptional),
        apart=apart if exceptional else "",
        net=Phrase(", net of prices", ", net d'inflation") if real else "",
    )
    yield Notice("usual-pay-level", text, "note")
    if levels.recent() is None:
        yield levels.too_short()
    if history.noise:
        text = Phrase(
            "A part of pay comes and goes from year to year, as bonuses do, with a standard deviation of {noise:.1%}. "
            "It would overstate mean growth by {excess:.2%} a year, which is taken off, and the salary law does not "
            "read pay. Fit on base pay if you have it.",
            "Une part du salaire va et vient d'une année à l'autre, comme une prime, avec un écart-type de "
            "{noise:.1%}. Elle majorerait la hausse moyenne de {excess:.2%} par an, qui sont retranchés, et la loi de "
            "salaire ne lit pas le salaire. Ajustez sur le salaire de base si vous l'avez.",
            noise=history.noise,
            excess=np.expm1(history.noise**2),
        )
        yield Notice("volatile-pay", text)


def exceptional_years(levels: np.ndarray) -> np.ndarray:
    """The years that lie far from the core of the history, which is the half of its years that are closest together.

    Far means over one point from the middle of the core, and over three times its width. The median alone would not
    do: in a history of six years, a spike of three would take it half-way.
    """
    if len(levels) < _YEARS_FOR_EXCEPTIONS:
        return np.zeros(len(levels), dtype=bool)
    ordered = np.sort(levels)
    half = (len(levels) + 1) // 2
    widths = ordered[half - 1 :] - ordered[: len(levels) - half + 1]
    first = int(np.argmin(widths.round(9)))
    middle = ordered[first] + widths[first] / 2
    return np.abs(levels - middle) > max(_LEAST_EXCEPTION, _WIDTHS * widths[first])


def _usual(levels: np.ndarray, variance_of_the_mean: float) -> UsualLevel:
    """The median of the ordinary years. The salary law's own error already holds that of a mean over all the rows."""
    ordinary = levels[~exceptional_years(levels)]
    variance = _MEDIAN_VARIANCE * np.var(ordinary, ddof=1) / len(ordinary) if len(ordinary) > 1 else 0.0
    std_error = np.sqrt(max(variance - variance_of_the_mean, 0))
    return UsualLevel(round(float(np.median(ordinary)), 9), round(float(std_error), 9))


def _career_effect(sample: Sample) -> np.ndarray:
    """By least squares on the log of growth, within each year. It is taken as 1 where there are few rows."""
    glm = Glm(sample)
    if len(sample) < _ROWS_FOR_A_MIX or not glm.main_effects():
        return np.ones(len(sample))
    design = np.hstack([glm.columns(term) for term in glm.main_effects()])
    years = sample.frame["year"].to_numpy()
    within = design - pd.DataFrame(design).groupby(years).transform("mean").to_numpy()
    # The ridge gives no effect to a covariate that only moves with the year.
    coefficients = np.linalg.solve(within.T @ within + 0.01 * np.eye(design.shape[1]), within.T @ np.log(sample.y))
    effect = np.exp(design @ coefficients)
    return effect / effect.mean()


def _passing_noise(frame: pd.DataFrame, residuals: np.ndarray) -> float:
    """Such noise makes a rise follow a fall: its variance is minus the covariance of two successive growths."""
    person = frame["_person"].to_numpy()
    year = frame["year"].to_numpy()
    successive = (person[1:] == person[:-1]) & (year[1:] == year[:-1] + 1)
    centred = residuals - residuals.mean()
    products = (centred[1:] * centred[:-1])[successive]
    if len(products) < _ROWS_FOR_A_MIX:
        return 0.0
    variance = -products.mean()
    std_error = products.std() / np.sqrt(len(products))
    return float(np.sqrt(variance)) if variance > max(_NOISE_Z * std_error, _LEAST_NOISE**2) else 0.0
