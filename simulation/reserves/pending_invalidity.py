"""Pending invalidity: the annuities that may follow the claims that are still in incapacity.

The notation is:

    s       a claim's seniority today, in days, and x the claimant's exact age
    S(t)    the chance that an incapacity lasts more than t days
    q(t)    the chance that it ends on day t, given that it is open that morning
    p(t)    the part of q(t) that is a passage into invalidity
    a(y)    the value, at its start, of an annuity of 1 a day that starts at age y and stops at the age limit
    v(d)    the discount factor for d days: (1 + net rate) ^ (−d / 365.25)

An annuity starts on the day after its passage, so a claim's pending invalidity is

    daily annuity × Σ over t > s of S(t − 1) / S(s) × p(t) × v(t − s) × a(x + (t − s) / 365.25)

Two approximations keep this quick on a large file. The passages of each step of 30 days are gathered on their mean day,
and an age at passage is taken at the middle of its month of age. See docs/reserves.md.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from sojourn.bundle.annuities import Annuity
from sojourn.bundle.invalidity import InvalidityTable
from sojourn.common.days import YEAR
from sojourn.common.months import MONTHS_A_YEAR
from sojourn.simulation.reserves.cohorts import Cohort
from sojourn.simulation.reserves.discounting import CashFlow, Discounting, discount_factor
from sojourn.simulation.reserves.invalidity import new_annuities

_STEP_DAYS = 30
# A smaller chance of passing is rounding noise, and has no mean day.
_NEGLIGIBLE_CHANCE = 1e-15


@dataclass(frozen=True, eq=False)
class ExpectedPassages:
    """Annuities that are expected to start. The arrays have one shape: [claim, step], or flat once they are merged.

    Attributes:
        delay: The whole days from the valuation date to the passage.
        month_of_age: The claimant's age at the passage, in whole months.
        daily_annuity: The claim's daily annuity times the chance of this passage, in today's money.
    """

    delay: np.ndarray
    month_of_age: np.ndarray
    daily_annuity: np.ndarray


class PendingInvalidity:
    """Values, projects and simulates the annuities that follow passages, on one table and at one rate.

    In its methods, `age` is x and `daily_annuity` is what a passage would bring, for each claim of the cohort.

    Attributes:
        table: The invalidity table.
        discounting: The valuation date and rates.
        age_of_month: For each month of age up to the limit, the exact age at its middle.
        annuity_value: a(y) at each of these ages. It is zero for the last, which is past the limit.
    """

    def __init__(self, table: InvalidityTable, discounting: Discounting) -> None:
        self.table = table
        self.discounting = discounting
        self.age_of_month = table.monthly_ages()
        self.annuity_value = table.values(self.age_of_month, discounting.net_rate)

    def expected_passages(self, cohort: Cohort, age: np.ndarray, daily_annuity: np.ndarray) -> ExpectedPassages:
        """The passages into invalidity of each claim in each of its next steps of 30 days, up to the end of the law.

        s is a claim's seniority in days, S(t) the chance that an incapacity lasts more than t days, and p(t) the chance
        of a passage on day t for a claim open that morning. With sums over the days t of a step:

            chance        = Σ S(t − 1) / S(s) × p(t)
            mean day      = Σ S(t − 1) / S(s) × p(t) × t / chance
            delay         = mean day − s, rounded to the day
            month of age  = 12 × (age + delay / 365.25), rounded down, and at most the month of the age limit
            daily annuity = the claim's daily annuity × chance

        `age` is exact, in years at the valuation date. The results are by [claim, step].
        """
        law_end = cohort.curve.last_day
        seniority = cohort.seniority[:, None]
        longest_wait = max(law_end - seniority.min(), 1)
        days_to_step = np.arange(0, longest_wait, _STEP_DAYS)
        step_start = seniority + days_to_step
        step_end = step_start + _STEP_DAYS

        # At a rate of zero, an Annuity gives Σ S(t − 1) / S(s) × amount(t), for whatever daily amounts it is given.
        exit_rates = cohort.daily_exit_rates()
        passage_rates = cohort.daily_passage_rates()
        days = np.arange(1, law_end + 1)
        chance = Annuity(exit_rates, 0, passage_rates).value(seniority, step_start, step_end)
        chance_times_day = Annuity(exit_rates, 0, passage_rates * days).value(seniority, step_start, step_end)

        mean_day = np.divide(chance_times_day, chance, out=step_start + 1.0, where=chance > _NEGLIGIBLE_CHANCE)
        # Rounding error on a tiny chance could put the mean day outside its step.
        delay = np.clip(mean_day - seniority, days_to_step, days_to_step + _STEP_DAYS)
        delay = np.rint(delay).astype(int)
        return ExpectedPassages(
            delay=delay,
            month_of_age=self._month_of_age(age[:, None], delay),
            daily_annuity=daily_annuity[:, None] * chance,
        )

    def present_values(self, passages: ExpectedPassages) -> np.ndarray:
        """The pending invalidity of each claim, in money at the valuation date, from its passages as [claim, step]:

            Σ over the steps of daily annuity × chance × (1 + net rate) ^ (−delay / 365.25) × a(age at passage)

        `passages.daily_annuity` holds daily annuity × chance, and `delay` is the days until the passage. The age is
        taken at the middle of its month. The net rate is (1 + discount rate) / (1 + revaluation) − 1. With I(u) the
        chance that an invalidity begun at age y lasts more than u days, `annuity_value` holds

            a(y) = Σ over its days u ≥ 1, up to the age limit, of I(u − 1) × (1 + net rate) ^ (−u / 365.25)
        """
        discount = discount_factor(self.discounting.net_rate, passages.delay)
        by_step = passages.daily_annuity * discount * self.annuity_value[passages.month_of_age]
        return by_step.sum(axis=1)

    def merged(self, passages: Sequence[ExpectedPassages]) -> ExpectedPassages:
        """The same passages in flat arrays, with those of the same delay and month of age added together.

        Cash flows need no more than that, and it takes far less memory than a row for each claim.

        The delay is in days from the valuation date to the passage. The expected daily annuities are summed by

            pair = delay × the number of months of age + month of age

        from which a division with remainder gives both back.
        """
        months = len(self.age_of_month)
        # One whole number stands for each pair of a delay and a month of age.
        pairs = np.concatenate([(part.delay * months + part.month_of_age).ravel() for part in passages])
        annuities = np.concatenate([part.daily_annuity.ravel() for part in passages])
        distinct_pairs, position = np.unique(pairs, return_inverse=True)
        delay, month_of_age = np.divmod(distinct_pairs, months)
        return ExpectedPassages(delay, month_of_age, daily_annuity=np.bincount(position, annuities))

    def cash_flows(self, passages_by_cohort: Sequence[ExpectedPassages]) -> Iterator[CashFlow]:
        """The expected payments of these annuities, for each row of the invalidity table and each calendar year."""
        if not passages_by_cohort:
            return
        passages = self.merged(passages_by_cohort)
        possible = np.flatnonzero(passages.daily_annuity > 0)
        exact_age = self.age_of_month[passages.month_of_age[possible]]
        daily_annuity = passages.daily_annuity[possible]
        for annuities in new_annuities(self.table, possible, exact_age=exact_age, daily_annuity=daily_annuity):
            yield from self._deferred_cash_flows(annuities, delay=passages.delay[annuities.claims])

    def _deferred_cash_flows(self, annuities: Cohort, delay: np.ndarray) -> Iterator[CashFlow]:
        """The cash flows, by calendar year, of new annuities that each start `delay` days after the valuation date.

        With I(u) the chance that an invalidity lasts more than u days, and v(d) = (1 + rate) ^ (−d / 365.25):

            flow = Σ over annuities of daily annuity × v(delay) × Σ I(u − 1) × v(u)

        The inner sum is over the days u of the annuity that fall in the year, up to its last paid day. The rate is

            for the payments:         nominal rate = 1 / (1 + revaluation) − 1
            for their present value:  net rate     = (1 + discount rate) / (1 + revaluation) − 1

        The daily annuity is in today's money, and is already multiplied by the chance of its passage.
        """
        nominal_rate = self.discounting.nominal_rate
        net_rate = self.discounting.net_rate
        exit_rates = annuities.daily_exit_rates()
        as_paid = Annuity(exit_rates, nominal_rate)
        discounted = Annuity(exit_rates, net_rate)
        revalued_amounts = annuities.daily_benefit * discount_factor(nominal_rate, delay)
        discounted_amounts = annuities.daily_benefit * discount_factor(net_rate, delay)

        for year in self.discounting.calendar_years((delay + annuities.last_paid_day).max()):
            # The day that comes d days after the valuation date is day d − delay of an annuity.
            after = year.after - delay
            until = np.minimum(year.until - delay, annuities.last_paid_day)
            yield CashFlow(
                year=year.year,
                payments=float(revalued_amounts @ as_paid.value(annuities.seniority, after, until)),
                present_value=float(discounted_amounts @ discounted.value(annuities.seniority, after, until)),
            )

    def simulate(
        self,
        cohort: Cohort,
        exit_day: np.ndarray,
        age: np.ndarray,
        daily_annuity: np.ndarray,
        random: np.random.Generator,
    ) -> np.ndarray:
        """For each simulation, the present value of the annuities that follow the exits drawn as [simulation, claim].

        An exit on day T of a claim is a passage into invalidity with the chance p(T) / q(T), where q is the daily
        chance of any exit and p that of a passage. The length U of its annuity, in days, is then drawn on the
        invalidity table, and cut at the age limit. With s the claim's seniority in days:

            value = Σ over the passages of daily annuity × v(T − s) × Σ over u from 1 to U of v(u)
            v(d)  = (1 + net rate) ^ (−d / 365.25),  with 1 + net rate = (1 + discount rate) / (1 + revaluation)

        The age at passage is `age` + (T − s) / 365.25, in years, taken at the middle of its month of age.
        """
        exit_rates = cohort.daily_exit_rates()
        no_passage = np.zeros(len(exit_rates))
        passage_share = np.divide(cohort.daily_passage_rates(), exit_rates, out=no_passage, where=exit_rates > 0)
        # A claim that outlasts the law has the next day as its exit day, and does not pass.
        passage_share = np.append(passage_share, 0)
        is_passage = random.random(exit_day.shape) < passage_share[exit_day - 1]

        # From here on, arrays have one entry for each passage that was drawn.
        simulation, claim = np.nonzero(is_passage)
        delay = exit_day[simulation, claim] - cohort.seniority[claim]
        exact_age = self.age_of_month[self._month_of_age(age[claim], delay)]
        passages = np.arange(len(claim))
        net_rate = self.discounting.net_rate
        value_at_passage = np.zeros(len(passages))
        for annuities in new_annuities(self.table, passages, exact_age=exact_age, daily_annuity=daily_annuity[claim]):
            value_at_passage[annuities.claims] = annuities.simulate(net_rate, random, simulations=1).present_value[0]

        present_value = value_at_passage * discount_factor(net_rate, delay)
        return np.bincount(simulation, present_value, minlength=len(exit_day))

    def totals_under_likely_laws(
        self,
        cohort: Cohort,
        age: np.ndarray,
        daily_annuity: np.ndarray,
        likely_rates: np.ndarray,
        passage_factors: np.ndarray,
    ) -> np.ndarray:
        """The cohort's total pending invalidity under each draw of the law, for the estimation error.

        `likely_rates` are exit rates as [draw, age row, interval]. `passage_factors`, as [draw, interval], multiply
        the share of the exits that are passages. In each interval of the law,

            drawn passage rate = passage rate × factor × drawn exit rate / exit rate

        The total is then, day by day,

            Σ over claims of daily annuity × Σ over t > s of S(t − 1) / S(s) × p(t) × v(t − s) × a(e + t / 365.25)

        where e is the cohort's mean of `age` − s / 365.25, and a is read at the middle of the month of age. One age is
        enough, as only the spread is used.

        s is a claim's seniority in days. Under the drawn rates, S(t) is the chance of lasting more than t days, and
        p(t) that of a passage on day t; `cohort.tilt` corrects both for late closures or a trend. v(d) is (1 + net
        rate) ^ (−d / 365.25), and a(y) the value at its start of an annuity of 1 a day from age y.
        """
        curve = cohort.curve
        assert curve.passage is not None
        fitted_rates = curve.rates[cohort.age_row]
        drawn_rates = likely_rates[:, cohort.age_row]
        exit_ratio = np.divide(drawn_rates, fitted_rates, out=np.ones(drawn_rates.shape), where=fitted_rates > 0)
        drawn_passage_rates = curve.passage[cohort.age_row] * passage_factors * exit_ratio
        daily_passage_rates = curve.by_day(drawn_rates, drawn_passage_rates)
        daily_passage_rates *= cohort.tilt.passages

        mean_entry_age = np.mean(age - cohort.seniority / YEAR)
        days = np.arange(1, curve.last_day + 1)
        annuity_value = self.annuity_value[self._month_of_age(mean_entry_age, days)]
        cost_by_day = daily_passage_rates * annuity_value
        pending = Annuity(cohort.daily_exit_rates(likely_rates), self.discounting.net_rate, cost_by_day)
        return pending.value(cohort.seniority) @ daily_annuity

    def _month_of_age(self, age: np.ndarray, days_later: np.ndarray) -> np.ndarray:
        """The age in whole months, so many days after an exact `age`. Any age past the limit is the last month."""
        months = MONTHS_A_YEAR * (age + days_later / YEAR)
        return np.clip(months, 0, len(self.age_of_month) - 1).astype(int)
