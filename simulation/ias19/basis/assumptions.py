"""All that the valuation of a census depends on. See docs/valuation.md."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from sojourn.records.census.staff import ACTIVE, DEFERRED, Staff
from sojourn.settings.ias19_basis import Attribution
from sojourn.settings.ias19_plans import AnnuityPlan
from sojourn.simulation.ias19.basis.discounting import Curve
from sojourn.simulation.ias19.basis.fitted_laws import FittedLaw
from sojourn.simulation.ias19.basis.matching import ByCategory, Matcher
from sojourn.simulation.ias19.basis.plans import Plan
from sojourn.simulation.legislation.full_rate import full_rate_ages
from sojourn.simulation.life_tables.age_rates import AgeRates

# The age at which work is taken to begin, where neither the census nor the basis gives it.
USUAL_CAREER_START = 22.0
TableOrLaw = AgeRates | FittedLaw


@dataclass(frozen=True)
class CareerLaws:
    """How employees leave, are paid and are promoted.

    Attributes:
        turnover: The yearly chance of leaving before retirement, other than by death.
        salary: The yearly growth of pay.
        promotion: The yearly chance of a promotion, if promotions are valued.
        years_without_turnover: Nobody leaves during these first years. Only the roll-forward sets it.
    """

    turnover: TableOrLaw
    salary: TableOrLaw
    promotion: FittedLaw | None = None
    years_without_turnover: float = 0.0

    def fitted(self) -> dict[str, FittedLaw]:
        """Those of the three that come from a bundle, by name."""
        laws = {"turnover": self.turnover, "salary": self.salary, "promotion": self.promotion}
        return {law_name: law for law_name, law in laws.items() if isinstance(law, FittedLaw)}

    def with_law(self, law_name: str, law: FittedLaw) -> "CareerLaws":
        """The same, with this law for "turnover", "salary" or "promotion"."""
        if law_name == "turnover":
            return replace(self, turnover=law)
        if law_name == "salary":
            return replace(self, salary=law)
        return replace(self, promotion=law)

    def at_pay_level(self, level: float) -> "CareerLaws":
        """The same, with another general level of pay rises. Every fitted law must know it, since any may read pay."""
        laws = self
        for law_name, law in self.fitted().items():
            laws = laws.with_law(law_name, replace(law, pay_level=level))
        return laws


@dataclass(frozen=True)
class Retirement:
    """When members retire.

    Attributes:
        age: The retirement age; or None, for the age at which the state pension is paid at the full rate.
        career_start: The age at which work began, as the basis gives it.
        legislation: The year of the pension reform that sets the full rate.
        long_careers: Whether those who began work young leave as early as they may.
        delay: The years that a sensitivity adds to every retirement age.
    """

    age: ByCategory | None
    career_start: ByCategory | None
    legislation: int
    long_careers: bool
    delay: float = 0.0

    def career_start_ages(self, staff: Staff, matcher: Matcher) -> np.ndarray:
        """The age at which work began: from the census, else the basis, else 22; and never after the age at hire."""
        in_census = staff["career_start_age"]
        is_unknown = np.isnan(in_census)
        assumed = matcher.values(
            self.career_start or USUAL_CAREER_START, "career_start_age", staff, is_unknown & is_not_retired(staff)
        )
        age_at_hire = staff["age"] - staff["service"]
        return np.minimum(np.where(is_unknown, assumed, in_census), age_at_hire)

    def years_left(self, staff: Staff, matcher: Matcher) -> np.ndarray:
        """The years from the valuation date to each person's retirement. It is 0 for pensioners and survivors.

            years left = max(0, retirement age + delay − age)

        Staff that carry their own `years_left` keep it: the roll-forward knows who did retire.

        The retirement age is that of the basis, for all or by category. If it gives none, it is the age of the full
        rate of the state pension: min(max(career start age + required quarters / 4, legal age), age limit), or sooner
        with `long_careers`. The delay is the years that a sensitivity adds, and is otherwise 0.
        """
        if "years_left" in staff.numbers:
            return staff["years_left"]
        not_retired = is_not_retired(staff)
        if self.age is None:
            career_start = self.career_start_ages(staff, matcher)
            retirement_ages = full_rate_ages(staff["birth_month"], career_start, self.legislation, self.long_careers)
        else:
            retirement_ages = matcher.values(self.age, "retirement_age", staff, not_retired)
        return np.where(not_retired, np.maximum(retirement_ages + self.delay - staff["age"], 0), 0)


def is_not_retired(staff: Staff) -> np.ndarray:
    """Whether each member is an employee, or a former one whose pension is deferred."""
    return (staff["status"] == ACTIVE) | (staff["status"] == DEFERRED)


@dataclass(frozen=True, eq=False)
class Assumptions:
    """A basis, with its files read. Sensitivities and the roll-forward value copies of it with some fields changed.

    Attributes:
        plans: The plans, in the order of the results.
        attribution: How a benefit is spread over the years of service.
        discount: The spot rates.
        laws: Turnover, salary growth and promotion.
        mortality: The life table until a benefit falls due, or a pension starts.
        annuity_mortality: The life table of pensioners and of spouses.
        retirement: When members retire.
        charges: The employer's charges, as a share of the benefit.
        levy: What an indemnity bears in place of those, where retirement is on the employer's initiative.
        mid_year: Whether the interest cost takes the period's benefits as paid half-way through it.
        matcher: Finds each person's group in the tables and laws.
        period: The years to come that the service cost, interest cost and expected benefits cover.
        years_without_deaths: Nobody dies during these first years. Only the roll-forward sets it.
        charges_shift: What a sensitivity adds to the charges.
    """

    plans: tuple[Plan, ...]
    attribution: Attribution
    discount: Curve
    laws: CareerLaws
    mortality: AgeRates
    annuity_mortality: AgeRates
    retirement: Retirement
    charges: ByCategory
    levy: float
    mid_year: bool
    matcher: Matcher
    period: float = 1.0
    years_without_deaths: float = 0.0
    charges_shift: float = 0.0

    @property
    def has_pensions(self) -> bool:
        return any(isinstance(plan.terms, AnnuityPlan) for plan in self.plans)

    def with_law(self, law_name: str, law: FittedLaw) -> Self:
        """The same, with this law for "turnover", "salary" or "promotion"."""
        return replace(self, laws=self.laws.with_law(law_name, law))

    def years_left(self, staff: Staff) -> np.ndarray:
        """The years from the valuation date to each person's retirement."""
        return self.retirement.years_left(staff, self.matcher)

    def charges_of(self, plan: Plan) -> ByCategory:
        """The charges on a plan's benefits: its own; else none on a pension; else the levy or those of the basis."""
        if plan.terms.employer_charges is not None:
            return plan.terms.employer_charges or 0.0
        if isinstance(plan.terms, AnnuityPlan):
            return 0.0
        if plan.on_employers_initiative:
            return self.levy
        return self.charges
