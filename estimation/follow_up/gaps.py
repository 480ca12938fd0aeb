"""The gap between actual and expected outcomes, with its interval, for a whole law and for each of its groups.

See docs/refit.md.
"""

from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy import stats

from sojourn.bundle.manifest import Experience
from sojourn.estimation.follow_up.observing.observation import ALL, Observation
from sojourn.estimation.groups import SUMS

# A smaller group is not tested, since a normal interval would not hold for it.
_FEWEST_EXPECTED_EVENTS = 10
_FEWEST_SALARIES = 30
# So many events are worth a test even where the law expects almost none.
_MANY_ACTUAL_EVENTS = 20
# This stands for no expected event at all, so that the gap is huge and not infinite.
_ALMOST_NONE = 1e-9


class Gaps(NamedTuple):
    """The gap of each row, and the two ends of its interval."""

    gap: pd.Series
    lower: pd.Series
    upper: pd.Series


def gaps_table(observation: Observation, fitted: Experience | None, tolerance: float, level: float) -> pd.DataFrame:
    """The rows of actual_expected.csv for one law: all its records, then each group that is large enough.

    The actual outcome of a group is known to within

        error = z × √(variance × (1 + size of the new records / size of the fit))

    where the variance is that of the group's total outcome under the law (for salaries, as the new errors show it), and
    its factor allows for the law's own estimation error. `level` is the chance of a false alarm, and z is the two-sided
    normal quantile at `level` for the whole. For a group it is at `level` / number of groups, so that a false alarm is
    as rare for all as for one.

        events:   gap = actual / expected − 1,            interval = (√(actual / expected) ± error / (2 expected))² − 1
        salaries: gap = (actual − expected) / exposure,   interval = gap ± error / exposure

    For events, the lower end stops at −1. For salaries (`is_growth`), the totals are sums of rates of growth, and the
    exposure counts the pay rises. A group is large enough with 30 of them; or, for events, with 10 expected or 20
    actual.

    The whole is flagged if its gap is past the tolerance, and its interval leaves out zero. A group is flagged only if
    all of its interval is past the tolerance. The table is empty if even the whole is too small.
    """
    sums = _sums_by_group(observation)
    variance_factor = 1 + _size_over_that_of_the_fit(observation, sums.iloc[0], fitted)
    table = sums[_is_large_enough(sums, observation.is_growth)].reset_index()
    is_whole = np.arange(len(table)) == 0
    group_count = max(len(table) - 1, 1)

    tail_probability = np.where(is_whole, level / 2, level / (2 * group_count))
    error = stats.norm.isf(tail_probability) * np.sqrt(table.pop("variance") * variance_factor)
    if observation.is_growth:
        table["actual"] = table["actual"] / table["exposure"]
        table["expected"] = table["expected"] / table["exposure"]
        gaps = growth_gaps(table["actual"], table["expected"], error / table["exposure"])
    else:
        gaps = count_gaps(table["actual"], table["expected"], error)

    # This is how far the nearer end of the interval is from zero. It is negative if the interval holds zero.
    least_gap = np.maximum(gaps.lower, -gaps.upper)
    flagged = (abs(gaps.gap) > tolerance) & (least_gap > np.where(is_whole, 0, tolerance))
    return table.assign(gap=gaps.gap, lower=gaps.lower, upper=gaps.upper, flagged=flagged)


def count_gaps(actual: pd.Series, expected: pd.Series, error: pd.Series) -> Gaps:
    """The relative gap of counts of events, where `error` is a number of events too:

        gap      = actual / expected − 1
        interval = (√(actual / expected) ± error / (2 × expected))² − 1

    The interval is set on the square root of the count, which has a steady variance and a nearly normal law. Its lower
    end stops at −1.
    """
    expected = np.maximum(expected, _ALMOST_NONE)
    ratio = actual / expected
    half_width = error / expected / 2
    return Gaps(
        gap=ratio - 1,
        lower=np.maximum(np.sqrt(ratio) - half_width, 0) ** 2 - 1,
        upper=(np.sqrt(ratio) + half_width) ** 2 - 1,
    )


def growth_gaps(actual: pd.Series, expected: pd.Series, error: pd.Series) -> Gaps:
    """The gap of mean rates of salary growth: actual − expected, give or take `error`, which is a rate too."""
    gap = actual - expected
    return Gaps(gap=gap, lower=gap - error, upper=gap + error)


def _sums_by_group(observation: Observation) -> pd.DataFrame:
    """SUMS, indexed by the way of grouping and the group. The whole comes first, and causes of exit last."""
    cells = observation.cells
    whole = pd.DataFrame([cells[SUMS].sum()], index=[ALL])
    if observation.exposure is not None:
        whole["exposure"] = observation.exposure

    parts = {ALL: whole}
    for grouping in cells.columns.drop(SUMS):
        by_group = cells.groupby(grouping, observed=True)[SUMS].sum().rename(str)
        # A single group would only repeat the whole.
        if len(by_group) > 1:
            parts[grouping] = by_group
    if observation.by_cause is not None:
        parts["cause"] = observation.by_cause
    return pd.concat(parts, names=["by", "group"]).astype(float)


def _is_large_enough(sums: pd.DataFrame, is_growth: bool) -> pd.Series:
    if is_growth:
        return sums["exposure"] >= _FEWEST_SALARIES
    return (sums["expected"] >= _FEWEST_EXPECTED_EVENTS) | (sums["actual"] >= _MANY_ACTUAL_EVENTS)


def _size_over_that_of_the_fit(observation: Observation, whole: pd.Series, fitted: Experience | None) -> float:
    """The size of the new records over that of the fit's; zero if the bundle does not record the latter.

        career laws:   new transitions / transitions of the fit
        salary law:    new pay rises / pay rises of the fit
        any other:     events expected in the new records / events of the fit

    Sizes are counted as the fit counted its own, in `fitted.events`, which holds a number of rows for salary and career
    laws. `whole` has the sums over all the new records, in which a pay rise has an exposure of 1.
    """
    if fitted is None or fitted.events == 0:
        return 0
    if observation.experience is not None and observation.use.startswith("careers"):
        return observation.experience.events / fitted.events
    if observation.is_growth:
        return whole["exposure"] / fitted.events
    return whole["expected"] / fitted.events
