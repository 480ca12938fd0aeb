"""The exits that forfeit the benefit but are not turnover, such as dismissals.

A valuation prices their law as an alternative. See docs/workforce.md.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
from scipy.stats import poisson

from sojourn.bundle.yearly import YearlyLaw
from sojourn.common.notices import Notice
from sojourn.estimation.workforce.families.glm import Glm, main_effect
from sojourn.estimation.workforce.samples import Sample
from sojourn.estimation.workforce.turnover import messages
from sojourn.estimation.workforce.turnover.exits import exit_sample
from sojourn.records.cells.text import fold
from sojourn.records.census.outcomes import UNKNOWN_REASON
from sojourn.records.census.reasons import movement_of

# Every census that can be valued has these.
_COVARIATES = ("age", "service", "pay")
# With fewer exits than this, the law is one rate for everybody.
_EXITS_FOR_COVARIATES = 30
# From this age, an exit that nothing else explains is taken for a retirement.
_RETIRING_AGE = 58

# A redundancy plan is a year with this multiple of the usual exits, which chance alone would give this seldom.
_PLAN_MULTIPLE = 2.5
_PLAN_P_VALUE = 1e-4
_YEARS_TO_TELL_A_PLAN = 3


@dataclass(frozen=True)
class OtherExits:
    """The law of the exits that forfeit the benefit, beside turnover.

    Attributes:
        law: The yearly chance of such an exit, were there no other.
        reasons: The exit reasons that it counts.
        rate: Its mean over the sample.
        plan_years: The years of exit that are left out, as redundancy plans that do not recur.
    """

    law: YearlyLaw
    reasons: tuple[str, ...]
    rate: float
    plan_years: tuple[int, ...]

    def notice(self) -> Notice:
        return messages.forfeiting_exits(self.reasons, self.rate, self.plan_years)


def forfeiting_rows(rows: pd.DataFrame, turnover_reasons: Sequence[str], named: Sequence[str]) -> pd.Series:
    """The rows whose employee forfeits the benefit in the next year, by an exit that is not turnover.

    The reasons are those `named`. If none is, they are all but retirements, deaths, transfers, settlements, redundancy
    plans, and the reasons whose leavers have a median age of 58 or more. An exit with no reason then forfeits the
    benefit before the age of 58. A row's `_left` is its reason for leaving, or "".
    """
    other_reasons = sorted(set(rows["_left"]) - {"", *turnover_reasons})
    if named:
        for word in named:
            if fold(word) not in map(fold, other_reasons):
                raise messages.unknown_other_exit_reason(word, other_reasons)
        wanted = {fold(word) for word in named}
        return rows["_left"].isin([reason for reason in other_reasons if fold(reason) in wanted])

    age = rows["age"] if "age" in rows else pd.Series(np.nan, rows.index)
    # A code such as R2 does not say that it is a retirement, but the age of its leavers does.
    leavers_are_old = age.groupby(rows["_left"].to_numpy()).median() >= _RETIRING_AGE
    forfeiting_reasons = [
        reason
        for reason in other_reasons
        if reason != UNKNOWN_REASON and movement_of(reason) is None and not leavers_are_old[reason]
    ]
    young_and_unexplained = (rows["_left"] == UNKNOWN_REASON) & (age < _RETIRING_AGE)
    return rows["_left"].isin(forfeiting_reasons) | young_and_unexplained


def fit_other_exits(rows: pd.DataFrame, turnover: Sample, forfeits: pd.Series) -> OtherExits | None:
    """A logit on age, service and pay, fitted on the rows of the `turnover` sample. None if nobody `forfeits`.

    As for turnover, other leavers are exposed until they leave, so the rate is the one that would hold with no other
    exit. The years of a redundancy plan are left out. With fewer than 30 exits in the others, the law is one rate for
    everybody; with none, there is no law.
    """
    rows = rows.loc[turnover.frame.index]
    is_event = forfeits[turnover.frame.index]
    if not is_event.any():
        return None
    covariates = tuple(name for name in turnover.names if name in _COVARIATES)
    sample = exit_sample(replace(turnover, names=covariates), rows, is_event)
    plan_censuses = _censuses_before_a_plan(sample)
    sample = sample.where(~sample.frame["year"].isin(plan_censuses))
    if not sample.effective_size:
        return None

    glm = Glm(sample)
    terms = []
    if sample.effective_size >= _EXITS_FOR_COVARIATES:
        # A curve in pay would swing widely at its ends, where these exits are few.
        terms = [term for term in glm.main_effects() if term != main_effect("pay", "curve")]
    return OtherExits(
        law=glm.law(terms),
        reasons=tuple(sorted(set(rows["_left"][is_event]))),
        rate=sample.mean,
        plan_years=tuple(year + 1 for year in plan_censuses),
    )


def _censuses_before_a_plan(sample: Sample) -> list[int]:
    """The censuses that are followed by far more exits than usual.

        usual exits = max(1, the year's exposure × the median of the yearly rates)

    A year is a plan if its exits are over 2.5 times that, and a Poisson law of that mean would reach them less than
    once in 10,000 years.

    A plan is a redundancy plan, and it takes three years of data to tell one. A yearly rate is Σ y / Σ weight over a
    census, where y is 1 for an exit in the next year, and the weight is the exposure in years.
    """
    by_row = pd.DataFrame({"exits": sample.y, "exposure": sample.weight})
    by_year = by_row.groupby(sample.frame["year"].to_numpy()).sum()
    if len(by_year) < _YEARS_TO_TELL_A_PLAN:
        return []
    median_rate = (by_year["exits"] / by_year["exposure"]).median()
    usual_exits = np.maximum(by_year["exposure"] * median_rate, 1)
    p_value = poisson.sf(by_year["exits"] - 1, usual_exits)
    is_plan = (by_year["exits"] > _PLAN_MULTIPLE * usual_exits) & (p_value < _PLAN_P_VALUE)
    return [int(year) for year in by_year.index[is_plan]]
