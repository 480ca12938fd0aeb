"""Actual against expected outcomes, by group of employees. See docs/workforce.md."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy.stats import binom

from sojourn.common.normal import Z95
from sojourn.common.notices import Notice
from sojourn.estimation.ratios import pooled_ratios
from sojourn.estimation.workforce.evidence import messages
from sojourn.estimation.workforce.samples import Sample

# A smaller group would show individuals.
FEWEST_SHOWN = 5
# Each bound, in years, is the start of a band.
_BAND_BOUNDS = {"age": (25, 30, 35, 40, 45, 50, 55, 60), "service": (1, 2, 5, 10, 20, 30)}

# Limited-fluctuation credibility is full when a figure is within a tolerance nine times in ten. For a count the
# tolerance is 5%, which takes (1.645 / 0.05)² events. For mean growth it is a tenth of a point.
_Z90 = 1.645
_EVENTS_FOR_FULL_CREDIBILITY = 1082
_GROWTH_TOLERANCE = 0.001
# A rate of growth below this is too small to divide by, and a gap below it too small to matter.
_LEAST_GROWTH = 0.0005
_LEAST_DIVISOR = 1e-12

# An interval leaves out the error of the law, so a true model misses it more often than one time in twenty.
_USUAL_SHARE_OF_MISSES = 0.1
_SIGNIFICANCE_OF_MISSES = 0.005


class EventFigures(NamedTuple):
    """The events of a group, counted by head or by salary.

    Attributes:
        actual: The number of events, or the sum of those employees' salaries.
        expected: The same, as the model expects it.
        ratio: Actual over expected, with its 95% interval from `lower` to `upper`.
        credibility: From 0 to 1.
    """

    actual: float
    expected: float
    ratio: float
    lower: float
    upper: float
    credibility: float


class GrowthFigures(NamedTuple):
    """The growth of pay of a group.

    Attributes:
        actual: The mean rate of growth.
        expected: The same, as the model expects it.
        ratio: Actual over expected, with its 95% interval from `lower` to `upper`.
        credibility: From 0 to 1.
        gap: Actual less expected, with its 95% interval from `gap_lower` to `gap_upper`.
    """

    actual: float
    expected: float
    ratio: float
    lower: float
    upper: float
    credibility: float
    gap: float
    gap_lower: float
    gap_upper: float


def actual_expected(sample: Sample, predicted: np.ndarray) -> pd.DataFrame:
    """actual_expected.csv: a row for each group of five rows or more, by head and then by salary.

    The groups are everybody, each category and company, and the bands of age and service. A row is one employee at one
    census. Its outcome y is 1 or 0 for an exit or a promotion in the next year (`binary`), or else next year's salary
    over this year's. Its `weight` w is its exposure, in years. With p its prediction of y, and a = 1 by head or else
    its salary (the mean one if it is missing):

        events:   actual = Σ w a y                 expected = Σ w a p
        salaries: actual = Σ w a y / Σ w a − 1     expected = Σ w a p / Σ w a − 1
        ratio = actual / expected

    Each ratio comes with its 95% interval and a credibility, as `compare_events` and `compare_growth` state below. By
    salary, a group with one to four events shows only what is expected.

    A salary law is fitted on ratios that are restated to one usual general level of pay rises. `as_observed` undoes
    that, and leaves probabilities as they are. It multiplies y and its prediction by their year's factor, which is
    about (1 + that year's general rise) / (1 + the usual one). With `--real`, they stay net of prices.
    """
    sample, predicted = sample.as_observed(predicted)
    amounts_by_basis = {"head": np.ones(len(sample))}
    if "salary" in sample.frame:
        salary = sample.frame["salary"]
        amounts_by_basis["salary"] = salary.fillna(salary.mean()).to_numpy()

    rows = []
    for covariate, level_of_row in employee_groups(sample.frame).items():
        positions = pd.Series(np.arange(len(sample)))
        for level, group in positions.groupby(level_of_row.reset_index(drop=True), observed=True):
            members = group.to_numpy()
            if len(members) < FEWEST_SHOWN:
                continue
            for basis, amounts in amounts_by_basis.items():
                figures = _figures(sample.take(members), predicted[members], amounts[members], basis)
                rows.append(
                    {"by": covariate, "level": level, "basis": basis, "rows": len(members), **figures._asdict()}
                )
    return pd.DataFrame(rows)


def employee_groups(frame: pd.DataFrame) -> dict[str, pd.Series]:
    """For each way of grouping the rows, the group of each row."""
    groupings = {"all": pd.Series("", frame.index)}
    for name in ("category", "company"):
        if name in frame:
            groupings[name] = frame[name]
    for name, bounds in _BAND_BOUNDS.items():
        if name in frame:
            groupings[name] = _bands(frame[name], bounds)
    return groupings


def _bands(years: pd.Series, bounds: Sequence[int]) -> pd.Series:
    inner_labels = [f"{start}–{end}" for start, end in pairwise(bounds)]
    labels = [f"< {bounds[0]}", *inner_labels, f"≥ {bounds[-1]}"]
    return pd.cut(years, [-np.inf, *bounds, np.inf], right=False, labels=labels)


def _figures(group: Sample, predicted: np.ndarray, amounts: np.ndarray, basis: str) -> EventFigures | GrowthFigures:
    if not group.binary:
        return compare_growth(group, predicted, amounts)
    return compare_events(group, predicted, amounts, by_salary=basis == "salary")


def compare_events(group: Sample, predicted: np.ndarray, amounts: np.ndarray, by_salary: bool) -> EventFigures:
    """The actual and expected exits or promotions of a group, counted by head or by salary.

    A row has y = 1 for an event and else 0, an exposure w in years (its `weight`), a predicted chance p, and an amount
    a, which is 1 or its salary:

        actual = Σ w a y        expected = Σ w a p        variance = Σ w a² p (1 − p)        ratio = actual / expected

    The 95% interval is Clopper and Pearson's, for a binomial count with the same mean and variance. Unequal salaries
    are worth fewer events, so sums of them are first turned into counts, by dividing by the salary of a typical event:

        unit = Σ w a² p / Σ w a p
        d = actual / unit        e = expected / unit        v = variance / unit²
        n = max(e² / (e − v), d),   or 10⁹ × (1 + d) if v is not below e
        lower = the 2.5% quantile of Beta(d, n − d + 1) × n / e,   or 0 if d = 0
        upper = the 97.5% quantile of Beta(d + 1, n − d) × n / e,  or n / e if d = n
        credibility = min(1, √(d / 1,082))

    The ratio and its bounds are NaN if nothing is expected. By salary, a group with one to four events shows only what
    is expected.
    """
    weight = amounts * group.weight
    unit = 1.0
    if by_salary:
        unit = (weight * amounts) @ predicted / max(weight @ predicted, _LEAST_DIVISOR)
        if unit == 0:
            unit = amounts.mean()
    actual_count = weight @ group.y / unit
    expected_count = weight @ predicted / unit
    if by_salary and 0 < group.y.sum() < FEWEST_SHOWN:
        # The pay of so few leavers is theirs, and every figure but the expected one would give it away.
        hidden = EventFigures._make(np.nan for _ in EventFigures._fields)
        return hidden._replace(expected=expected_count * unit)

    variance = (weight * amounts) @ (predicted * (1 - predicted)) / unit**2
    ratios = pooled_ratios(actual_count, expected_count, variance)
    return EventFigures(
        actual=actual_count * unit,
        expected=expected_count * unit,
        ratio=float(ratios["ratio"]),
        lower=float(ratios["lower"]),
        upper=float(ratios["upper"]),
        credibility=min(1, np.sqrt(actual_count / _EVENTS_FOR_FULL_CREDIBILITY)),
    )


def compare_growth(group: Sample, predicted: np.ndarray, amounts: np.ndarray) -> GrowthFigures:
    """The actual and expected mean yearly growth of a group's pay, by head or weighted by salary.

    y is a row's salary of next year over this year's, and `predicted` is on the same scale. w is its exposure of one
    year, times its amount, which is 1 or its salary:

        actual = Σ w y / Σ w − 1        expected = Σ w predicted / Σ w − 1        gap = actual − expected
        standard error = √(Σ w² (y − predicted − gap)²) / Σ w
        credibility = min(1, 0.001 / (1.645 × standard error))

    The intervals move the actual rate by ± 1.96 standard errors. The ratio is that of the two rates: 2.38% against
    2.97% is 0.80. There is none if under 0.05% is expected.
    """
    weight = amounts * group.weight
    actual = np.average(group.y, weights=weight) - 1
    expected = np.average(predicted, weights=weight) - 1
    gap = actual - expected
    std_error = np.sqrt(weight**2 @ (group.y - predicted - gap) ** 2) / weight.sum()
    margin = Z95 * std_error
    divisor = expected if expected >= _LEAST_GROWTH else np.nan
    return GrowthFigures(
        actual=actual,
        expected=expected,
        ratio=actual / divisor,
        lower=(actual - margin) / divisor,
        upper=(actual + margin) / divisor,
        credibility=min(1, _GROWTH_TOLERANCE / max(_Z90 * std_error, _LEAST_DIVISOR)),
        gap=gap,
        gap_lower=gap - margin,
        gap_upper=gap + margin,
    )


def are_missed(groups: pd.DataFrame, is_probability: bool) -> pd.Series:
    """Whether the interval of each ratio leaves out 1; for salaries, whether that of its gap is past ±0.05 point."""
    if is_probability:
        return (groups["lower"] > 1) | (groups["upper"] < 1)
    return (groups["gap_lower"] > _LEAST_GROWTH) | (groups["gap_upper"] < -_LEAST_GROWTH)


def missed_groups(sample: Sample, table: pd.DataFrame) -> list[Notice]:
    """A warning if more groups of the `table` of actual against expected are missed, by head, than chance would miss.

    The warning comes when

        P(Binomial(groups, 10%) ≥ the groups missed) < 0.5%
    """
    groups = table[table["basis"] == "head"]
    missed = groups[are_missed(groups, sample.binary)]
    p_value = binom.sf(len(missed) - 1, len(groups), _USUAL_SHARE_OF_MISSES)
    if p_value >= _SIGNIFICANCE_OF_MISSES:
        return []
    names = list(zip(missed["by"], missed["level"], strict=True))
    return [messages.groups_missed(sample.law, names, len(groups))]
