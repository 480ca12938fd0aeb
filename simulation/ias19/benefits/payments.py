"""When a benefit is paid, and the probability that somebody is alive to receive it.

Times are in years from the valuation date. See docs/valuation.md.
"""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from sojourn.common.months import MONTHS_A_YEAR
from sojourn.records.cells.text import Labels
from sojourn.records.census.staff import SURVIVOR, Staff
from sojourn.records.tables.keys import Keys, comparable_form
from sojourn.settings.ias19_plans import AnnuityPlan
from sojourn.simulation.ias19.basis.assumptions import Assumptions, is_not_retired
from sojourn.simulation.ias19.basis.pension_formulas import indexation_factor
from sojourn.simulation.ias19.basis.scales import INSTANT
from sojourn.simulation.ias19.messages import census as messages
from sojourn.simulation.life_tables.age_rates import AGES, AgeRates

Rows = np.ndarray | slice
EVERYBODY = slice(None)
# An annuity has hundreds of dates a person. Taking this many people at a time keeps its arrays small.
_ANNUITANTS_A_BATCH = 128
_SEXES = ("M", "F")
_OTHER_SEX = {"M": "F", "F": "M"}


@dataclass(frozen=True, kw_only=True)
class Payments:
    """The payments of a benefit of 1. Each array has a row a person and a column a date.

    Attributes:
        times: When each is made.
        size: Its amount, indexation included.
        member: The probability that the member is alive to receive it.
        spouse: The probability that a spouse receives it instead, times the rate of reversion.
        in_advance: Whether it is paid at the start of the period that it is for.
    """

    times: np.ndarray
    size: np.ndarray | float
    member: np.ndarray
    spouse: np.ndarray | float = 0.0
    in_advance: bool = False

    @cached_property
    def expected(self) -> np.ndarray:
        """The expected amount of each payment, before discounting."""
        return self.size * (self.member + self.spouse)

    @cached_property
    def booking_times(self) -> np.ndarray:
        """The times, moved by an instant to their side of a closing date.

        A payment that falls on a closing date belongs to the year that ends, unless it is made in advance.

        Times are in years from the valuation date, and INSTANT is 1e-9 year.
        """
        if self.in_advance:
            return self.times + INSTANT
        return self.times - INSTANT


def survival(staff: Staff, times: np.ndarray, assumptions: Assumptions) -> np.ndarray:
    """The probability that each person is alive `times` years from now, on the life table of employees.

        survival = Π over the years of age to come of (1 − q)^(the time spent at that age)

    q is the yearly rate of death on the person's line of the table, which is that of their group and generation, and
    `log_factor` is the log of the product. Nobody dies during the first `years_without_deaths`, which are 0 outside a
    roll-forward. See docs/valuation.md.
    """
    table = assumptions.mortality
    lines = assumptions.matcher.lines(table, staff, times > 0)
    first_age_at_risk = staff["age"] + np.minimum(assumptions.years_without_deaths, times)
    return np.exp(table.log_factor(lines, first_age_at_risk, staff["age"] + times))


@dataclass(frozen=True, eq=False)
class LumpSum:
    """The schedule of a benefit that is paid once, to a member who is alive.

    Attributes:
        times: When each person is paid.
        alive: The probability that they are alive then.
    """

    times: np.ndarray
    alive: np.ndarray

    @classmethod
    def due_in(cls, times: np.ndarray, staff: Staff, assumptions: Assumptions) -> "LumpSum":
        return cls(times, survival(staff, times, assumptions))

    def batches(self, is_owed: np.ndarray) -> list[Rows]:
        """The groups of people to value together. With one date a person, it is quickest to take them all."""
        return [EVERYBODY]

    def payments(self, rows: Rows) -> Payments:
        return Payments(times=self.times[rows, None], size=1.0, member=self.alive[rows, None])


@dataclass(frozen=True, eq=False)
class Annuity:
    """The schedule of a pension of 1 a year, which is paid for life and may then go on to a spouse.

    Attributes:
        staff: The members.
        start: When each one's pension starts; 0 if it is being paid.
        terms: Those of the plan.
        assumptions: Those of the valuation.
    """

    staff: Staff
    start: np.ndarray
    terms: AnnuityPlan
    assumptions: Assumptions

    def batches(self, is_owed: np.ndarray) -> list[Rows]:
        """The groups of people to value together, among those who are owed something."""
        rows = np.flatnonzero(is_owed)
        return [rows[first : first + _ANNUITANTS_A_BATCH] for first in range(0, len(rows), _ANNUITANTS_A_BATCH)]

    def payments(self, rows: Rows) -> Payments:
        return _instalments(self.staff.take(rows), self.start[rows], self.terms, self.assumptions)


Schedule = LumpSum | Annuity


def _instalments(staff: Staff, start: np.ndarray, terms: AnnuityPlan, assumptions: Assumptions) -> Payments:
    """The instalments of a pension of 1 a year. They fall on the member's birthday, and at equal steps from it.

        size   = the share of an instalment that is due / instalments a year × indexation
        member = P(alive at the start) × P(alive at the date, if alive at the start)
        spouse = reversion × P(married) × P(alive at the start) × P(dead at the date, if alive at the start)
                 × P(the spouse is alive at the date)

    Survival until the start is on the life table of employees, and from then on that of pensioners. A death before the
    start ends all rights.

    `start` and `times` are in years from the valuation date. Indexation is (1 + the plan's yearly rate)^(years since
    the start). Under the US federal plan FERS it runs only from 62, and a rate r becomes max(min(r, 2%), r − 1%). The
    share due is 0 before the start and 1 after it, but the first instalment of a new pension is adjusted for a start
    between two dates. The reversion is the share of the pension that goes on to a spouse, who is `age_gaps` years
    younger than the member.

    P(married) is the plan's `married`, for a spouse who is taken to be alive at the start. It is 1 if the census gives
    the spouse's age, and their survival then runs from today. It is 0 for a member who is a survivor.
    """
    table = assumptions.annuity_mortality
    age_gaps = _age_gaps(staff, terms, assumptions)
    age = staff["age"][:, None]
    starts_in = start[:, None]
    payment_ages = _payment_ages(table, staff["age"] + start, age_gaps, terms.payments_per_year)
    times = np.maximum(payment_ages - age, 0)
    years_paid = payment_ages - age - starts_in
    share_due = _share_of_instalment(terms, years_paid, is_new=is_not_retired(staff)[:, None])
    size = share_due / terms.payments_per_year * indexation_factor(terms, age + starts_in, years_paid)

    alive_at_start = survival(staff, start, assumptions)[:, None]
    at_risk_from = np.maximum(starts_in, assumptions.years_without_deaths)
    still_alive = _annuitant_survival(staff, age, at_risk_from, times, assumptions)
    to_member = alive_at_start * still_alive
    if not terms.reversion:
        return Payments(times=times, size=size, member=to_member, in_advance=terms.in_advance)

    # A spouse whom the census names is alive today. Any other is there, with a probability, when the pension starts.
    is_named = np.isfinite(staff["spouse_age"])[:, None]
    married = np.where(is_named, 1, terms.married)
    # A survivor's pension does not revert a second time.
    married = np.where((staff["status"] == SURVIVOR)[:, None], 0, married)
    spouse_at_risk_from = np.where(is_named, assumptions.years_without_deaths, at_risk_from)
    spouse_age = age - age_gaps[:, None]
    spouse_alive = _annuitant_survival(_spouses(staff, age_gaps), spouse_age, spouse_at_risk_from, times, assumptions)
    to_spouse = terms.reversion * married * alive_at_start * (1 - still_alive) * spouse_alive
    return Payments(times=times, size=size, member=to_member, spouse=to_spouse, in_advance=terms.in_advance)


def _payment_ages(table: AgeRates, starting_ages: np.ndarray, age_gaps: np.ndarray, per_year: int) -> np.ndarray:
    """The member's age at each instalment, from the earliest start of a pension until nobody can be left to pay.

    The ages are the multiples of 1 / `per_year`, and are the same for all these people. Those that come before a
    person's own start are given a size of 0.

        last age = min(1 + the first age at which the rate of death q is 1, 132) + the largest age gap, rounded up

    `table.rates` holds q by group, generation and age from 0, and the latest such age is taken. An age gap is the
    member's age less the spouse's, in years, and counts only if it is positive.
    """
    # The first age at which every line of the table has reached a rate of death of 1.
    ages_survived = int((table.rates < 1).sum(axis=2).max())
    # A younger spouse is still paid after the member's table has ended.
    last_age = min(ages_survived + 1, AGES) + np.ceil(max(age_gaps.max(), 0))
    return np.arange(np.floor(starting_ages.min() * per_year), last_age * per_year + 1) / per_year


def _share_of_instalment(terms: AnnuityPlan, years_paid: np.ndarray, is_new: np.ndarray) -> np.ndarray:
    """The share of a whole instalment that is due at each date, `years_paid` after the pension starts.

    It is 0 before the start and 1 after it, except for the first instalment of a new pension, which makes up for a
    start between two dates. In arrears, that one is only for the days since the start. In advance, it is for those days
    and for its own period.

        first share, in arrears = min(1, years paid × instalments a year)
        first share, in advance = 1 + years paid × instalments a year

    `is_new` marks those whose pension is not yet in payment. A date that falls on the start is paid only in advance.
    INSTANT = 1e-9 year absorbs rounding.
    """
    periods_since_start = years_paid * terms.payments_per_year
    if terms.in_advance:
        has_started = years_paid > -INSTANT
        is_first = years_paid < 1 / terms.payments_per_year - INSTANT
        share = np.where(is_new & is_first, 1 + periods_since_start, 1)
    else:
        has_started = years_paid > INSTANT
        share = np.where(is_new, np.minimum(periods_since_start, 1), 1)
    return np.where(has_started, share, 0)


def _annuitant_survival(
    people: Staff, age: np.ndarray, alive_at: np.ndarray, times: np.ndarray, assumptions: Assumptions
) -> np.ndarray:
    """On the life table of pensioners, the probability of being alive at `times`, if alive at the time `alive_at`.

        survival = Π (1 − q(x))^(the time spent at age x),  from age + alive_at to age + max(time, alive_at)

    `age` is the exact age at the valuation date, and times are in years from it. q is the yearly rate of death on the
    person's line of the table, by group and generation. `log_factor` is the log of the product.
    """
    table = assumptions.annuity_mortality
    lines = assumptions.matcher.lines(table, people, np.ones(len(people), dtype=bool))
    # An age gap could give the spouse of a very young member an age below zero.
    from_age = np.maximum(age + alive_at, 0)
    to_age = np.maximum(age + np.maximum(times, alive_at), 0)
    return np.exp(table.log_factor(lines[:, None], from_age, to_age))


def _age_gaps(staff: Staff, terms: AnnuityPlan, assumptions: Assumptions) -> np.ndarray:
    """The member's age less the spouse's: from the census, or else with the husband older by the plan's `age_gap`.

        gap = age − the spouse's age,  if the census gives it;  otherwise +age_gap for a man, and −age_gap for a woman

    Gaps are in years, and are 0 for a plan with no reversion. `sexes` is each member's position in ("M", "F").
    """
    if not terms.reversion:
        return np.zeros(len(staff))
    is_assumed = np.isnan(staff["spouse_age"])
    needs_sex = is_assumed & (terms.age_gap != 0)
    sexes = assumptions.matcher.groups(Keys.of("sex", _SEXES), messages.AGE_GAP, staff, needs_sex)
    assumed_gap = np.where(sexes == _SEXES.index("F"), -terms.age_gap, terms.age_gap)
    return np.where(is_assumed, assumed_gap, staff["age"] - staff["spouse_age"])


def _spouses(staff: Staff, age_gaps: np.ndarray) -> Staff:
    """The spouses as a life table needs them: of the other sex, and with their own month of birth.

        the spouse's month of birth = the member's + 12 × age gap, rounded

    Months of birth are on a running count of months. The age gap is the member's age less the spouse's, in years.
    """
    labels = dict(staff.labels)
    if "sex" in labels:
        other_sexes = tuple(_OTHER_SEX.get(comparable_form("sex", name), name) for name in labels["sex"].names)
        labels["sex"] = Labels(labels["sex"].codes, other_sexes)
    birth_months = staff["birth_month"] + np.rint(MONTHS_A_YEAR * age_gaps).astype(int)
    return replace(staff, labels=labels).changed(birth_month=birth_months)
