"""The terms in which every kind of plan states what it owes. See docs/valuation.md."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from sojourn.records.census.staff import Staff
from sojourn.settings.ias19_basis import Attribution
from sojourn.simulation.ias19.basis.assumptions import Assumptions
from sojourn.simulation.ias19.basis.plans import Plan
from sojourn.simulation.ias19.basis.scales import INSTANT, Entitlement
from sojourn.simulation.ias19.benefits.attribution import share_earned
from sojourn.simulation.ias19.benefits.careers import Careers
from sojourn.simulation.ias19.benefits.payments import Schedule
from sojourn.simulation.life_tables.age_rates import shifted_shares


@dataclass(frozen=True, kw_only=True)
class Benefit:
    """A lump sum, or a yearly pension, whose amount will be fixed at one date.

    Each array has a row a person and a column for each category that they may hold, or broadcasts to that shape. The
    fields are the columns of explain_benefits.csv.

    Attributes:
        years: From the valuation date until the amount is fixed.
        service: The years of service by then.
        units: Months of pay, or the rate of a pension.
        pay: What one unit is worth: a month's pay, or final average pay, with the work rate and any revaluation.
        fixed: The part of the amount that does not depend on pay.
        charges: The employer's charges, as a share of the amount.
        staying: The probability of coming to earn it, mortality aside.
        earned: The share of it that past service has earned.
        earned_next: The share that will have been earned by the end of the coming period.
    """

    years: np.ndarray
    service: np.ndarray
    units: np.ndarray
    pay: np.ndarray
    fixed: np.ndarray
    charges: np.ndarray
    staying: np.ndarray
    earned: np.ndarray
    earned_next: np.ndarray

    @classmethod
    def already_earned(cls, amount: np.ndarray, charges: np.ndarray, is_owed: np.ndarray) -> "Benefit":
        """A known amount that depends on no further service or pay, such as the pension of a former employee.

            expected amount = amount × (1 + charges) where it `is_owed`, and 0 elsewhere

        Charges are the employer's, as a share of the amount. The share earned is 1 today and a period later, so there
        is no service cost. The (1, 1) arrays broadcast over people and categories.
        """
        not_applicable = np.zeros((1, 1))
        in_full = np.ones((1, 1))
        return cls(
            years=not_applicable,
            service=not_applicable,
            units=not_applicable,
            pay=not_applicable,
            fixed=amount,
            charges=charges,
            staying=is_owed.astype(float),
            earned=in_full,
            earned_next=in_full,
        )

    def expected_amount(self) -> np.ndarray:
        """The amount with its charges, weighted by the probability of earning it; before mortality and discounting."""
        return (self.units * self.pay + self.fixed) * (1 + self.charges) * self.staying


@dataclass(frozen=True)
class Promise:
    """Benefits that are paid on the same dates.

    Attributes:
        benefits: Their amounts.
        schedule: The dates, and the probability that somebody is alive to be paid at each.
    """

    benefits: list[Benefit]
    schedule: Schedule


@dataclass(frozen=True, eq=False)
class PlanMembers:
    """Some staff, as one plan sees them. Its methods are the steps that all kinds of plan share.

    Attributes:
        plan: The plan.
        careers: The projected careers of the staff.
        assumptions: Those of the valuation.
        years_left: From the valuation date to each person's retirement.
    """

    plan: Plan
    careers: Careers
    assumptions: Assumptions
    years_left: np.ndarray

    @property
    def staff(self) -> Staff:
        return self.careers.staff

    @property
    def service(self) -> np.ndarray:
        """The years of service at the valuation date, as one column."""
        return self.staff["service"][:, None]

    @cached_property
    def covered(self) -> np.ndarray:
        """Whether each person may come to hold each category, and would then be covered by the plan."""
        return self.careers.possible & self.plan.covers(self.staff, self.careers.categories)

    def entitlement(self, service: np.ndarray) -> Entitlement:
        """What the plan's scale gives for this service. Where it has several scales, each cell is read on its own.

            units = the units of the last step reached + that step's units per year × the years of service since it

        Units are months of pay for an indemnity. For a pension they are a share of final average pay, or years counted
        where the accrual depends on age. Service counts in completed months, except for a pension that has no US
        federal formula. `service_needed` is the least service, in years, that gives as many; on a rising step it is all
        of the service. A cell is a person in a category, and `groups` is the position of its scale.
        """
        plan = self.plan
        if not plan.keys.columns:
            return plan.scales[0].at(service)
        matcher = self.assumptions.matcher
        groups = matcher.groups(plan.keys, plan.label, self.staff, self.covered, self.careers.categories)
        service = np.broadcast_to(service, groups.shape)
        units = np.zeros(groups.shape)
        service_needed = np.zeros(groups.shape)
        groups_in_use = np.flatnonzero(np.bincount(groups.ravel()))
        for group in groups_in_use:
            in_group = groups == group
            units[in_group], service_needed[in_group] = plan.scales[group].at(service[in_group])
        return Entitlement(units, service_needed)

    def mean_work_rate(self, years: np.ndarray) -> np.ndarray:
        """The mean work rate over all service, `years` from now (Code du travail, L3123-5). Today's rate is kept.

            mean = today's rate + (past rate − today's rate) × service / (service + years)

        A work rate is a share of full time. The past rate is the mean over the `service` years up to the valuation
        date. INSTANT = 1e-9 year only avoids 0 / 0. See docs/valuation.md.
        """
        current = self.staff["work_rate"][:, None]
        past = self.staff["past_work_rate"][:, None]
        return current + (past - current) * self.service / np.maximum(self.service + years, INSTANT)

    def charges(self, needed: np.ndarray, categories: np.ndarray) -> np.ndarray:
        """The employer's charges on the plan's benefits in each cell, with any sensitivity's shift."""
        given = self.assumptions.charges_of(self.plan)
        rates = self.assumptions.matcher.values(given, "employer_charges", self.staff, needed, categories)
        if self.assumptions.charges_shift:
            return shifted_shares(rates, self.assumptions.charges_shift)
        return rates

    def benefit(
        self,
        *,
        years: np.ndarray,
        entitlement: Entitlement,
        pay: np.ndarray,
        staying: np.ndarray,
        attribution: Attribution,
        fixed: np.ndarray | float = 0.0,
    ) -> Benefit:
        """A benefit that is fixed in `years`, with its charges, and its share earned today and a period later.

            expected amount = (units × pay + fixed) × (1 + charges) × staying

            share earned, under "service"      service / (service + years)
                          under "accrual"      min(1, service / T)
                          under "ifric-2021"   max(0, T − years) / T

        Units are months of pay or the rate of a pension, and `pay` is what one is worth. `staying` is the probability
        of coming to earn the benefit, mortality aside, and is set to 0 where the plan does not cover the person.
        Service is today's, and T is the least service that gives as many units. `earned_next` is the same share,
        min(period, years) later; the period is a year, except in a roll-forward. A benefit that is due is earned in
        full.
        """
        # Service stops counting when the benefit is fixed, which may be before the period ends.
        served_in_period = np.minimum(self.assumptions.period, years)
        needed = entitlement.service_needed
        return Benefit(
            years=years,
            service=self.service + years,
            units=entitlement.units,
            pay=pay,
            fixed=np.asarray(fixed),
            charges=self.charges(self.covered, self.careers.categories),
            staying=np.where(self.covered, staying, 0.0),
            earned=share_earned(attribution, self.service, years, needed),
            earned_next=share_earned(attribution, self.service + served_in_period, years - served_in_period, needed),
        )
