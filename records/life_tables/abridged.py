"""Telling an abridged life table, whose rates each cover several years, from yearly rates given every few years.

See docs/tables.md.
"""

import re

import numpy as np
import pandas as pd

from sojourn.common.notices import Notice
from sojourn.records.life_tables import messages
from sojourn.records.tables.durations import plain

# The yearly force of mortality of TH-TF-00-02 by age, with the rates of both sexes averaged.
USUAL_FORCES = {30: 0.00079, 40: 0.00176, 50: 0.00417, 60: 0.0081, 70: 0.0191, 80: 0.0534, 90: 0.170}
# Yearly rates are from a third of the usual ones to 1.5 times them, from annuitants to the men of 1990. Rates over
# five years are five times as much.
_HIGHEST_YEARLY_LEVEL = 1.8
_WIDEST_STEP = 10
_FEWEST_STEPS = 2
# An abridged table gives the first year of life a row of its own.
_FIRST_AGES = [0, 1, 5, 10]
_SAYS_SEVERAL_YEARS = re.compile(r"(?<![a-z])[n5]_?q_?x|q ?\(x, ?x ?\+ ?[n5a]\)|quinquenna")
_SAYS_YEARLY = re.compile(r"yearly|annuel|annual|(?<!\d)1_?q_?x|q ?\(x, ?x ?\+ ?1\)")


def yearly_rates(rows: pd.DataFrame, by: list[str], header: str, file: str) -> tuple[pd.DataFrame, list[Notice]]:
    """The rows with yearly rates, and what must be said of them. Each series `by` is sorted by age.

    A rate that covers the n years up to the next age given becomes

        q = 1 − (1 − nqx)^(1 / n)

    The first of these that applies says whether the rates do:

        the `header` of the rates, if it says "nqx" or "yearly"
        the column `survivors`, if it is filled
        the level of the rates, if it is high and the ages are 0, 1, 5, 10…

    If only one of those last two signs is there, the rates are left as they are, under a warning.
    """
    series = rows.groupby(by)
    widths = series["age"].shift(-1) - rows["age"]
    is_step = (widths > 1) & (widths <= _WIDEST_STEP) & (rows["rate"] > 0) & (rows["rate"] < 1)
    if not (widths > 1).any() or _SAYS_YEARLY.search(plain(header)):
        return rows, []

    steps = rows.assign(width=widths, force=-np.log1p(-rows["rate"].where(is_step)))[is_step]
    steps["later_survivors"] = series["survivors"].shift(-1)[is_step]
    with_survivors = steps[(steps["survivors"] > 0) & (steps["later_survivors"] > 0)]
    if _SAYS_SEVERAL_YEARS.search(plain(header)):
        is_abridged = True
    elif len(with_survivors):
        is_abridged = _agree_with_survivors(with_survivors)
    else:
        level = _level(steps)
        is_high = level > _HIGHEST_YEARLY_LEVEL
        has_first_ages = sorted(set(rows["age"]))[: len(_FIRST_AGES)] == _FIRST_AGES
        if is_high != has_first_ages and np.isfinite(level):
            return rows, [messages.perhaps_abridged(file, int(steps["width"].median()), level)]
        is_abridged = is_high
    if not is_abridged:
        return rows, []

    # The last row covers its own band, or else as many years as the row before it.
    own_widths = (rows["end"] - rows["age"]).where(np.isfinite(rows["end"]) & (rows["end"] > rows["age"] + 1))
    widths = widths.fillna(own_widths).fillna(series["age"].diff()).fillna(1)
    converted = rows.assign(rate=1 - (1 - rows["rate"]) ** (1 / widths), end=rows["age"] + widths)
    return converted, [messages.abridged_converted(file)]


def _agree_with_survivors(steps: pd.DataFrame) -> bool:
    """Whether the rates are nearer to the fall of the survivors over a whole step than to their fall in a year."""
    falls = np.log(steps["survivors"] / steps["later_survivors"])
    halfway = (falls + falls / steps["width"]) / 2
    return bool((steps["force"] > halfway).mean() > 0.5)


def _level(steps: pd.DataFrame) -> float:
    """The median, over the steps from 30 to 90, of the force of a rate over the usual yearly force in mid-step."""
    middles = steps["age"] + (steps["width"] - 1) / 2
    is_known = middles.between(min(USUAL_FORCES), max(USUAL_FORCES))
    if is_known.sum() < _FEWEST_STEPS:
        return np.nan
    usual = np.exp(np.interp(middles, list(USUAL_FORCES), np.log(list(USUAL_FORCES.values()))))
    return float((steps["force"] / usual)[is_known].median())
