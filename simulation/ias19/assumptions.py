"""A basis with its files read: all that the valuation of a census depends on."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, Self

import numpy as np

from sojourn.records.census.staff import ACTIVE, DEFERRED, Staff
from sojourn.records.tables.keys import Keys
from sojourn.settings.basis import AnnuityPlan, Attribution, AwardPlan, IndemnityPlan
from sojourn.simulation.age_rates import AgeRates
from sojourn.simulation.ias19.careers import CareerLaws
from sojourn.simulation.ias19.discounting import Curve
from sojourn.simulation.ias19.matching import ByGroup, Matcher
from sojourn.simulation.ias19.scales import Scale
from sojourn.simulation.legislation.full_rate import full_rate_ages

USUAL_START = 22.0


@dataclass(frozen=True, eq=False)
class Plan:
    """A plan's terms, with its scales if it has some: one for each of `keys`, from `source`."""

    terms: IndemnityPlan | AwardPlan | AnnuityPlan
    source: str = ""
    keys: Keys = Keys()  # noqa: RUF009
    scales: tuple[Scale, ...] = ()

    @property
    def name(self) -> str:
        return self.terms.name or ""

    def changed(self, **terms: Any) -> Self:
        known = {key: value for key, value in terms.items() if key in type(self.terms).model_fields}
        return replace(self, terms=self.terms.model_copy(update=known))


def funded_plans(plans: Sequence[Plan]) -> list[int]:
    """The positions of the plans that the assets stand against. They cover awards only where there is no other plan."""
    others = [position for position, plan in enumerate(plans) if not isinstance(plan.terms, AwardPlan)]
    return others or list(range(len(plans)))


@dataclass(frozen=True)
class Retirement:
    """`age` is None for the full rate. `delay` is a sensitivity's shift, in years."""

    age: ByGroup | None
    career_start: ByGroup | None
    law: int
    long_careers: bool
    delay: float = 0.0

    def start_ages(self, staff: Staff, matcher: Matcher) -> np.ndarray:
        """From the census, else the basis; and never after the age at hire."""
        own = staff["career_start_age"]
        usual = matcher.values(
            self.career_start or USUAL_START, "career_start_age", staff, np.isnan(own) & _waiting(staff)
        )
        return np.minimum(np.where(np.isnan(own), usual, own), staff["age"] - staff["service"])

    def years_left(self, staff: Staff, matcher: Matcher) -> np.ndarray:
        """Zero for those at or past their retirement age. A `years_left` among the staff's numbers overrules it."""
        if "years_left" in staff.numbers:
            return staff["years_left"]
        if self.age is None:
            ages = full_rate_ages(staff["birth_month"], self.start_ages(staff, matcher), self.law, self.long_careers)
        else:
            ages = matcher.values(self.age, "retirement_age", staff, _waiting(staff))
        return np.maximum(ages + self.delay - staff["age"], 0) * _waiting(staff)


def _waiting(staff: Staff) -> np.ndarray:
    return (staff["status"] == ACTIVE) | (staff["status"] == DEFERRED)


@dataclass(frozen=True, eq=False)
class Assumptions:
    """Service and interest costs are those of the next `period` years. Nobody dies during the first `spared` years.

    `levy` is what an indemnity bears on an employer's initiative. `charges_step` is a sensitivity's shift.
    """

    plans: tuple[Plan, ...]
    attribution: Attribution
    discount: Curve
    laws: CareerLaws
    mortality: AgeRates
    annuity_mortality: AgeRates
    retirement: Retirement
    charges: ByGroup
    levy: float
    mid_year: bool
    matcher: Matcher
    period: float = 1.0
    spared: float = 0.0
    charges_step: float = 0.0

    def with_laws(self, **laws: Any) -> Self:
        return replace(self, laws=replace(self.laws, **laws))

    def charges_of(self, plan: Plan) -> ByGroup:
        terms = plan.terms
        if terms.employer_charges is not None or isinstance(terms, AnnuityPlan):
            return terms.employer_charges or 0.0
        return self.levy if isinstance(terms, IndemnityPlan) and terms.departure == "employer" else self.charges
