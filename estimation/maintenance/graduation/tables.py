"""A graduated law as the tables graduated.csv and by_age.csv, and in the BCAC layout. See docs/graduation.md."""

import numpy as np
import pandas as pd
from scipy.special import expit, logit

from sojourn.bundle.curves import Curve
from sojourn.bundle.durations import RADIX
from sojourn.common.normal import Z95
from sojourn.estimation.maintenance.graduation.laws import Graduated, Graduation
from sojourn.estimation.maintenance.raw import residual_periods

# Keeps logarithms finite where a drawn rate is 0 or 1.
_TINY = 1e-12
# Columns of periods of this many days are headed as months.
_MONTH = 30


def graduated_table(graduation: Graduation, law: Graduated, period: int) -> pd.DataFrame:
    """One row for each age and period of `period` days, from period 0. The last ends with the law, even if short.

        raw rate(k)            = exits(k) / exposure(k)
        exit rate(k)           = 1 − S(k) / S(k − 1)
        survivors(k)           = 10,000 × S(k)
        residual(k)            = Σ over j > k of S(j) / S(k),   in periods
        passages(k)            = 10,000 × the chance that a new claim passes into invalidity in period k
        logit(bounds of rate)  = logit(exit rate) ∓ 1.96 × the standard error of that logit
        bounds of survivors    = 10,000 × S ^ exp(± 1.96 × the standard deviation of ln(−ln S) over the draws)

    S is the chance of outlasting a period under `law`, which is one of the laws of `graduation`. Its draws are other
    likely values of its rates. The standard error of a logit is that of Whittaker-Henderson where the rate comes from
    it, and otherwise is taken over the draws.
    """
    curve = law.curve
    assert curve.draws is not None
    period_ends = curve.period_ends(period)
    daily_survival = np.array([curve.survival(row) for row in range(len(curve.rates))])
    survival = daily_survival.take(period_ends, axis=1)
    drawn_log_survival = curve.log_survival_on(period_ends, curve.draws)
    rates = -np.expm1(np.diff(curve.log_survival_on(period_ends, curve.rates)))
    sources = _rate_sources(graduation, law, period_ends)
    rate_lower, rate_upper = _rate_bounds(law, rates, drawn_log_survival, sources)
    lower, upper = _survival_bounds(survival, drawn_log_survival)

    def from_period_zero(values: np.ndarray, in_period_zero: float, past_the_data: float = np.nan) -> np.ndarray:
        """Values for periods 1, 2… laid out as [age, period] from period 0, to make a column of the table.

        Period 0 takes `in_period_zero`, and period k takes values[:, k − 1], or `past_the_data` if they stop before.
        """
        column = np.full(survival.shape, past_the_data, dtype=float)
        column[:, 0] = in_period_zero
        column[:, 1 : values.shape[1] + 1] = values[:, : len(period_ends) - 1]
        return column

    columns = {}
    if curve.ages is not None:
        columns["entry_age"] = curve.ages[:, None]
    columns |= {
        "period": np.arange(len(period_ends)),
        "exposure": from_period_zero(law.observed.exposure, 0, past_the_data=0),
        "exits": from_period_zero(law.observed.exits, 0, past_the_data=0),
        "raw_rate": from_period_zero(law.observed.rates, np.nan),
        "exit_rate": from_period_zero(rates, 0),
        "rate_lower": from_period_zero(rate_lower, 0),
        "rate_upper": from_period_zero(rate_upper, 0),
        "survivors": RADIX * survival,
        "lower": RADIX * lower,
        "upper": RADIX * upper,
        "residual": residual_periods(survival),
    }
    if curve.passage is not None:
        columns["passages"] = RADIX * from_period_zero(_passages(curve, daily_survival, period_ends), 0)
    columns["rate_source"] = sources
    return pd.DataFrame({name: np.broadcast_to(values, survival.shape).ravel() for name, values in columns.items()})


def _rate_sources(graduation: Graduation, law: Graduated, period_ends: np.ndarray) -> np.ndarray:
    """Where the rate of each period comes from, from period 0. It is empty where nobody is observed yet."""
    sources = np.full(len(period_ends), "positioned" if graduation.position else "graduated", dtype=object)
    if graduation.tail:
        sources[graduation.tail.applies :] = "tail"
    if not graduation.position:
        periods_with_data = law.observed.exits.shape[1]
        sources[[period for period in graduation.breaks if period <= periods_with_data]] = "break"
    if graduation.closed_on:
        sources[-1] = "closing"
    sources[period_ends <= law.curve.first_day] = ""
    return sources


def _rate_bounds(
    law: Graduated, rates: np.ndarray, drawn_log_survival: np.ndarray, sources: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """The lower and upper 95% bounds of the rates, as [age, period − 1]: logit(bound) = logit(rate) ∓ 1.96 σ.

    σ is the standard error of the logit for a rate that comes from Whittaker-Henderson, and otherwise the standard
    deviation of the logits of the draws.

    The draws are other likely values of the law. `drawn_log_survival` is their ln S at each end of period, as [draw,
    age, period], and a drawn rate is 1 − S(k) / S(k − 1). `sources` says where each rate comes from, from period 0.
    """
    drawn_rates = -np.expm1(np.diff(drawn_log_survival))
    std_error = logit(np.clip(drawn_rates, _TINY, 1 - _TINY)).std(axis=0, ddof=1)
    if law.smoothed:
        smoothed_columns = np.flatnonzero(np.isin(sources[1:], ("graduated", "break")))
        std_error[:, smoothed_columns] = law.smoothed.error[:, smoothed_columns]
    with np.errstate(divide="ignore"):
        return expit(logit(rates) - Z95 * std_error), expit(logit(rates) + Z95 * std_error)


def _survival_bounds(survival: np.ndarray, drawn_log_survival: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The lower and upper 95% log-log bounds: S ^ exp(± 1.96 σ), with σ that of ln(−ln S) over the draws."""
    margin = Z95 * np.log(np.maximum(-drawn_log_survival, _TINY)).std(axis=0, ddof=1)
    return survival ** np.exp(margin), survival ** np.exp(-margin)


def _passages(curve: Curve, daily_survival: np.ndarray, period_ends: np.ndarray) -> np.ndarray:
    """The chance of passing into invalidity in each period: Σ over its days t of S(t − 1) × daily chance of passage.

    The result is [age, period − 1], for a new claim. `daily_survival` is S, as [age, day] from day 0, and the daily
    chance is that of a claim still open as the day begins. `period_ends` has day 0 and the last day of each period.
    """
    assert curve.passage is not None
    by_day = curve.by_day(curve.rates, curve.passage) * daily_survival[:, :-1]
    return np.add.reduceat(by_day, period_ends[:-1], axis=1)


def wide(table: pd.DataFrame, column: str, period: int) -> pd.DataFrame:
    """One column of a table by age in the BCAC layout: a row for each age, and a column for each period.

    As in the BCAC's tables, the passages in column k are those between the survivors of columns k and k + 1.
    """
    ages = table["entry_age"].unique()
    # The table has every period of its first age, then every period of the next.
    values = table[column].to_numpy().reshape(len(ages), -1)
    if column == "passages":
        values = values[:, 1:]
    prefix = "m" if period == _MONTH else "p"
    grid = pd.DataFrame(values, columns=[f"{prefix}{number}" for number in range(values.shape[1])])
    grid.insert(0, "entry_age", ages)
    return grid
