"""The exits that forfeit the benefit but are not turnover, such as dismissals. Their law prices an alternative."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
from scipy.stats import poisson

from sojourn.bundle.yearly import YearlyLaw
from sojourn.common.errors import InputError, quoted
from sojourn.common.notices import Notice
from sojourn.common.phrases import Phrase
from sojourn.estimation.workforce.glm import Glm
from sojourn.estimation.workforce.samples import Sample
from sojourn.records.cells.text import fold
from sojourn.records.census.outcomes import UNKNOWN_REASON
from sojourn.records.census.reasons import movement_of
from sojourn.settings.workforce import WorkforceSettings

# Every census that can be valued has these.
_COVARIATES = ("age", "service", "pay")
# From this age, an exit that nothing else explains is taken for a retirement.
_RETIRING_AGE = 58
_EVENTS_FOR_COVARIATES = 30
_PLAN_TIMES = 2.5
_PLAN_CHANCE = 1e-4
_YEARS_FOR_A_PLAN = 3


@dataclass(frozen=True)
class OtherExits:
    """`plan_years` had so many of these exits that they are left out, as a redundancy plan that does not recur."""

    law: YearlyLaw
    reasons: tuple[str, ...]
    rate: float
    plan_years: tuple[int, ...]

    def notice(self) -> Notice:
        plans = Phrase(
            " The exits of {years} are left out, as a plan that does not recur.",
            " Les sorties de {years} sont écartées, comme un plan qui ne se répète pas.",
            years=[str(year) for year in self.plan_years],
        )
        text = Phrase(
            "Beside turnover, these exits forfeit the benefit, at {rate:.1%} a year: {reasons}. A valuation prices "
            "them as an alternative; --other-exit-reason names others.{plans}",
            "Outre le turnover, ces sorties font perdre les droits, à raison de {rate:.1%} par an : {reasons}. "
            "L'évaluation les chiffre en variante ; --other-exit-reason en désigne d'autres.{plans}",
            reasons=quoted(self.reasons),
            rate=self.rate,
            plans=plans if self.plan_years else "",
        )
        return Notice("forfeiting-exits", text, "note")


def forfeiting_rows(rows: pd.DataFrame, turnover: tuple[str, ...], settings: WorkforceSettings) -> pd.Series:
    """The rows whose employee left in the next year for one of the reasons named, or else for any that is not a
    retirement, a death, a transfer or a redundancy plan.
    """
    others = sorted(set(rows["_left"]) - {"", *turnover})
    for word in settings.other_exit_reason:
        if fold(word) not in map(fold, others):
            known = quoted(others) or "none"
            raise InputError(f"No exit reason outside turnover is '{word}' (--other-exit-reason). They are {known}.")
    if settings.other_exit_reason:
        return rows["_left"].isin([each for each in others if fold(each) in map(fold, settings.other_exit_reason)])
    age = rows["age"] if "age" in rows else pd.Series(np.nan, rows.index)
    # A code such as R2 does not say that it is a retirement, but the age of its leavers does.
    usual_age = age.groupby(rows["_left"].to_numpy()).median()
    named = [
        reason
        for reason in others
        if reason != UNKNOWN_REASON and movement_of(reason) is None and not usual_age[reason] >= _RETIRING_AGE
    ]
    return rows["_left"].isin(named) | ((rows["_left"] == UNKNOWN_REASON) & (age < _RETIRING_AGE))


def fit_other_exits(rows: pd.DataFrame, turnover: Sample, forfeits: pd.Series) -> OtherExits | None:
    """A logit on age, service and pay. As for turnover, the rate is the one that would hold with no other exit."""
    rows = rows.loc[turnover.frame.index]
    events = forfeits[turnover.frame.index].to_numpy()
    if not events.any():
        return None
    exposure = rows["_share"].where((rows["_left"] != "") & ~events, 1.0).to_numpy()
    names = tuple(name for name in turnover.names if name in _COVARIATES)
    sample = replace(turnover, y=events.astype(float), weight=exposure, names=names)
    plan_years = _plan_years(sample)
    sample = sample.take(np.flatnonzero(~sample.frame["year"].isin(plan_years)))
    if not sample.size:
        return None
    glm = Glm(sample)
    # A curve in pay would swing widely at its ends, where these exits are few.
    terms = [term for term in glm.main_effects() if term != (("pay", "curve"),)]
    law = glm.law(terms if sample.size >= _EVENTS_FOR_COVARIATES else [])
    reasons = tuple(sorted(set(rows["_left"][events])))
    return OtherExits(law, reasons, sample.mean, tuple(year + 1 for year in plan_years))


def _plan_years(sample: Sample) -> list[int]:
    """The censuses followed by 2.5 times the exits of the median year, and far more than chance would give."""
    sums = pd.DataFrame({"exits": sample.y, "exposure": sample.weight}).groupby(sample.frame["year"].to_numpy()).sum()
    if len(sums) < _YEARS_FOR_A_PLAN:
        return []
    usual = np.maximum(sums["exposure"] * (sums["exits"] / sums["exposure"]).median(), 1)
    exceptional = (sums["exits"] > _PLAN_TIMES * usual) & (poisson.sf(sums["exits"] - 1, usual) < _PLAN_CHANCE)
    return [int(year) for year in sums.index[exceptional]]
