"""What the open claims will cost in incapacity and in invalidity, and how far estimation error could move each.

A graduated law carries draws: other values that its rates could well have had. The open claims are valued under the law
and under each draw, and a standard error is the standard deviation of an amount over the draws.

See docs/dossier.md.
"""

from dataclasses import dataclass

import numpy as np

from sojourn.bundle.curves import Curve
from sojourn.bundle.invalidity import InvalidityTable
from sojourn.common.days import YEAR
from sojourn.common.months import MONTHS_A_YEAR
from sojourn.estimation.maintenance.dossier.open_claims import OpenClaims

# Without an age, a claim that passes into invalidity is taken to have begun at this one.
_DEFAULT_ENTRY_AGE = 45
# These floors keep S above zero, so that a claim that is open after a day of certain exit still has a law.
_LEAST_DAILY_SURVIVAL = 1e-9
_LEAST_SURVIVAL = 1e-250
# This one makes a mean over no claims 0, and not 0 / 0.
_LEAST_IN_FORCE = 1e-300


@dataclass(frozen=True, eq=False)
class NewAnnuities:
    """The value, on its first day, of an invalidity annuity of 1 a day.

    Attributes:
        by_month_of_age: That value for each age in months, from birth, at which the annuity may start.
    """

    by_month_of_age: np.ndarray

    @classmethod
    def on_table(cls, table: InvalidityTable, rate: float) -> "NewAnnuities":
        return cls(table.values(table.monthly_ages(), rate))

    def by_day_of_passage(self, entry_ages: np.ndarray, days: int) -> np.ndarray:
        """The value for a passage on each of days 1 to `days` of a claim, as [age at entry, day].

        An age last birthday is read at its middle: age at passage = age at entry + ½ + day / 365.25.

        The value is that of an invalidity annuity of 1 a day, on its first day. It is read in `by_month_of_age` at
        ⌊12 × age at passage⌋ months, or at the last month that it has.
        """
        age_at_passage = entry_ages[:, None] + 0.5 + np.arange(1, days + 1) / YEAR
        month = np.minimum(MONTHS_A_YEAR * age_at_passage, len(self.by_month_of_age) - 1)
        return self.by_month_of_age[month.astype(int)]


@dataclass(frozen=True)
class Prudence:
    """The standard errors of one segment, and the amounts that go with them. The fields are in open_reserves.csv.

    Attributes:
        estimation_error: The standard error of the incapacity reserve.
        passages: The daily benefit expected to pass into invalidity, discounted. None if the law has no passages.
        passages_error: Its standard error.
        pending_invalidity: The present value of the annuities that those passages start. None without a table.
        total_error: The standard error of incapacity and pending invalidity together.
    """

    estimation_error: float
    passages: float | None = None
    passages_error: float | None = None
    pending_invalidity: float | None = None
    total_error: float | None = None


@dataclass(frozen=True)
class _PresentValues:
    """Three amounts for the open claims. Each has its value under the law itself first, then one for each draw."""

    incapacity: np.ndarray
    passages: np.ndarray
    pending_invalidity: np.ndarray


def prudence(open_claims: OpenClaims, law: Curve, rate: float, annuities: NewAnnuities | None) -> Prudence:
    """Measure the estimation error of a segment's open claims, at a yearly discount `rate`.

    With S the survival, p(t) the chance that a claim open on day t passes into invalidity that day, a(t) the value of
    the annuity that it then starts, v(d) = (1 + rate) ^ (−d / 365.25), and sums over the claims and their days t after
    their seniority s:

        incapacity         = Σ benefit × S(t − 1) / S(s) × v(t − s)
        passages           = Σ benefit × S(t − 1) / S(s) × v(t − s) × p(t)
        pending invalidity = Σ benefit × S(t − 1) / S(s) × v(t − s) × p(t) × a(t)

    The days stop with the law. a(t) is a mean over the claims that share a row of the law, weighted by their benefit
    still in force on day t under the law itself.

    Each amount is valued under the law, and again under each of its n draws, which move both the exit rates and the
    share of passages. Its standard error is

        √(Σ over draws of (amount − its mean over the draws)² / (n − 1))

    The total error is that of incapacity + pending invalidity, added within each draw.
    """
    values = _present_values(open_claims, law, rate, annuities)
    estimation_error = _standard_error(values.incapacity)
    if law.passage is None:
        return Prudence(estimation_error)
    passages = float(values.passages[0])
    passages_error = _standard_error(values.passages)
    if annuities is None:
        return Prudence(estimation_error=estimation_error, passages=passages, passages_error=passages_error)
    return Prudence(
        estimation_error=estimation_error,
        passages=passages,
        passages_error=passages_error,
        pending_invalidity=float(values.pending_invalidity[0]),
        total_error=_standard_error(values.incapacity + values.pending_invalidity),
    )


def _standard_error(law_then_draws: np.ndarray) -> float:
    return float(law_then_draws[1:].std(ddof=1))


def _present_values(open_claims: OpenClaims, law: Curve, rate: float, annuities: NewAnnuities | None) -> _PresentValues:
    """Value the open claims under the law and under each draw, one age of the law at a time.

    On day t of a claim, let q(t) be the chance of exit, share(t) the share of exits that are passages, a(t) the mean
    value of the annuity that a passage starts, and v(t) = (1 + rate) ^ (−t / 365.25). For claims open at seniorities s:

        B(t)               = Σ over claims with s < t of benefit × S(t − 1) / S(s) / v(s)
        incapacity         = Σ B(t) × v(t)
        passages           = Σ B(t) × q(t) × share(t) × v(t)
        pending invalidity = Σ B(t) × q(t) × share(t) × v(t) × a(t)

    Dividing by v(s) discounts each claim to the day on which it was last seen.

    S is the law's survival at the claim's age, a benefit is a daily amount times the claim's weight, and a(t) is for an
    invalidity annuity of 1 a day. A draw is another likely value of the law's rates. Each result has its value under
    the law first, and then one for each draw.
    """
    assert law.draws is not None
    # This is [the law then its draws, age, period].
    rates = np.concatenate([law.rates[None], law.draws])
    incapacity = np.zeros(len(rates))
    passages = np.zeros(len(rates))
    pending_invalidity = np.zeros(len(rates))
    discount = (1 + rate) ** -(np.arange(law.last_day + 1) / YEAR)
    age_rows = law.row_of(open_claims.age)
    for age_row in np.unique(age_rows):
        valued = (age_rows == age_row) & (open_claims.seniority < law.last_day)
        seniority = open_claims.seniority[valued].astype(int)
        benefit = open_claims.benefit[valued]
        # The chance of exit on each day, given presence, as [the law then its draws, day − 1].
        exit_chance = law.by_day(rates[:, age_row], rates[:, age_row])
        in_force = _in_force(exit_chance, np.bincount(seniority, benefit / discount[seniority], law.last_day))
        incapacity += in_force @ discount[1:]
        if law.passage is None or not benefit.sum():
            continue
        passing = in_force * exit_chance * _passage_shares(law, age_row)
        passages += passing @ discount[1:]
        if annuities:
            # The mix of ages is that of the law itself, and serves for its draws too.
            annuity = _mean_annuity(annuities, open_claims.age[valued], seniority, benefit, exit_chance[0])
            pending_invalidity += passing @ (discount[1:] * annuity)
    return _PresentValues(incapacity, passages, pending_invalidity)


def _in_force(exit_chance: np.ndarray, benefit_by_seniority: np.ndarray) -> np.ndarray:
    """The benefit that is expected to be still in force as each day t begins:

        in force(t) = S(t − 1) × Σ over seniorities s < t of benefit(s) / S(s)

    Along the last axis, days start at t = 1, and seniorities at s = 0.

    S(t) is the product of 1 − `exit_chance` over days 1 to t. Its factors are floored at 1e-9, and S itself at 1e-250,
    so that a claim that is open after a day of certain exit still has a law.
    """
    survival = np.ones(exit_chance.shape)
    np.cumprod(np.maximum(1 - exit_chance[..., :-1], _LEAST_DAILY_SURVIVAL), axis=-1, out=survival[..., 1:])
    np.maximum(survival, _LEAST_SURVIVAL, out=survival)
    return survival * np.cumsum(benefit_by_seniority / survival, axis=-1)


def _passage_shares(law: Curve, age_row: int) -> np.ndarray:
    """The share of exits that are passages, as [the law then its draws, day]. A draw is a factor on the law's share.

    With k the interval of the law that holds the day, and both rates those of the row of age `age_row`:

        share = passage rate(k) / exit rate(k) × factor(draw, k)

    The factor is 1 for the law itself, and the share is 0 where the exit rate is.
    """
    assert law.passage is not None and law.passage_draws is not None
    rates = law.rates[age_row]
    share_by_period = np.divide(law.passage[age_row], rates, out=np.zeros(len(rates)), where=rates > 0)
    factors = np.vstack([np.ones(len(rates)), law.passage_draws])
    days_in_period = np.diff(law.edges)
    return np.repeat(share_by_period * factors, days_in_period, axis=1)


def _mean_annuity(
    annuities: NewAnnuities, entry_ages: np.ndarray, seniority: np.ndarray, benefit: np.ndarray, exit_chance: np.ndarray
) -> np.ndarray:
    """The value of the annuity that a passage starts on each day t, averaged over the ages at entry of these claims.

        in force(age, t) = Σ over the claims of that age with seniority s < t of benefit × S(t − 1) / S(s)
        a(t)             = Σ over ages of in force(age, t) × annuity(age, t) / Σ over ages of in force(age, t)

    annuity(age, t) is the value, on its first day, of an invalidity annuity of 1 a day that starts at
    age + ½ + t / 365.25 years, taken at the middle of that month of age. An unknown age is taken as 45. S is the
    survival under `exit_chance`, which is by day. The other arrays have one value for each claim: its seniority in
    days, and its daily benefit times its weight.
    """
    days = len(exit_chance)
    ages, age_of_claim = np.unique(np.nan_to_num(entry_ages, nan=_DEFAULT_ENTRY_AGE), return_inverse=True)
    benefit_by_age_and_seniority = np.zeros((len(ages), days))
    np.add.at(benefit_by_age_and_seniority, (age_of_claim, seniority), benefit)
    in_force = _in_force(exit_chance, benefit_by_age_and_seniority)
    value = (in_force * annuities.by_day_of_passage(ages, days)).sum(axis=0)
    return value / np.maximum(in_force.sum(axis=0), _LEAST_IN_FORCE)
