"""Final-average-pay pensions: of those who stay until retirement, of leavers, and of former employees.

Times are in years from the valuation date, with one entry a person. See docs/valuation.md.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from sojourn.common.months import year_of_month
from sojourn.records.census.staff import ACTIVE
from sojourn.settings.ias19_plans import AnnuityPlan
from sojourn.simulation.ias19.basis.assumptions import is_not_retired
from sojourn.simulation.ias19.basis.pension_formulas import deferred_age, is_paid_at_once, pension_rate
from sojourn.simulation.ias19.basis.scales import INSTANT
from sojourn.simulation.ias19.benefits.careers import CareerState
from sojourn.simulation.ias19.benefits.payments import Annuity
from sojourn.simulation.ias19.benefits.promises import Benefit, PlanMembers, Promise
from sojourn.simulation.ias19.benefits.promotions import current_categories


class RetirementPension(NamedTuple):
    """A yearly pension of those who stay until retirement, and the time at which it starts."""

    start: np.ndarray
    benefit: Benefit


def pension_promises(members: PlanMembers, terms: AnnuityPlan) -> Iterator[Promise]:
    """All the pensions that a plan owes, grouped by the time at which they start.

    Leavers and deferred members are paid from the same time as the last of the retirement pensions: from the retirement
    age, and no sooner than the plan's own age if it has one. A pension in payment has a start of 0.
    """
    *earlier_pensions, last_pension = retirement_pensions(members, terms)
    for pension in earlier_pensions:
        yield Promise([pension.benefit], annuity(members, terms, pension.start))

    start = last_pension.start
    benefits = [last_pension.benefit]
    if terms.vesting_years is not None:
        benefits += _leavers_pensions(members, terms, terms.vesting_years, start)
    if (members.staff["status"] != ACTIVE).any():
        benefits.append(_former_employees_pension(members, terms, start))
    yield Promise(benefits, annuity(members, terms, start))


def annuity(members: PlanMembers, terms: AnnuityPlan, start: np.ndarray) -> Annuity:
    """The instalments of a pension of 1 a year that starts at this time."""
    return Annuity(staff=members.staff, start=start, terms=terms, assumptions=members.assumptions)


def retirement_pensions(members: PlanMembers, terms: AnnuityPlan) -> list[RetirementPension]:
    """The pension of those who stay until the retirement age of the basis.

    It starts at once, unless the plan has ages of its own. There are then two pensions, of which each person has one:
    the first for those who are entitled at once, and the second for those who must wait for the plan's age.

        pension = rate(service, ages) × final average pay × mean work rate × (1 + revaluation)^(start − retirement)
        start   = retirement,  or for those who must wait, max(retirement, the plan's age − today's age)

    Times are in years from the valuation date. The pension is yearly, and its rate is the share of final average pay
    that the plan gives. The plan's age, `deferred_age`, is 62 under the US federal formulas, the first age of an
    accrual by age, and otherwise 0. One is entitled at once from that age, or sooner under a federal formula with
    enough service. `chance` is the probability of staying until retirement, and is set to 0 in the pension that does
    not apply.
    """
    staff = members.staff
    retirement = members.years_left
    at_retirement = members.careers.at(retirement)
    if not deferred_age(terms):
        return [RetirementPension(retirement, _pension(members, terms, at_retirement, retirement, retirement))]

    at_once = is_paid_at_once(
        terms,
        age=staff["age"] + retirement,
        service=staff["service"] + retirement,
        birth_year=year_of_month(staff["birth_month"]),
    )
    years_to_plan_age = np.where(is_not_retired(staff), deferred_age(terms) - staff["age"], 0)
    deferred_start = np.maximum(retirement, years_to_plan_age)
    pensions = []
    for start, applies in ((retirement, at_once), (deferred_start, ~at_once)):
        retiring = CareerState(np.where(applies[:, None], at_retirement.chance, 0.0), at_retirement.salary)
        pensions.append(RetirementPension(start, _pension(members, terms, retiring, retirement, start)))
    return pensions


def accrued_rate(members: PlanMembers, terms: AnnuityPlan, start: np.ndarray) -> np.ndarray:
    """The part of a stayer's rate of pension that today's service gives, on the conditions met at retirement.

        rate = min(max_rate, the plan's scale at today's service × the factor that the ages give)

    The rate is a share of final average pay. With one rate of accrual, the scale is accrual × service up to
    `max_years`, and the factor is 1. With an accrual by age, or the US federal plan FERS, the scale counts years and
    the factor is the accrual, after any reduction for an early start. Under CSRS, the other federal plan, the scale is
    1.5% a year for 5 years, 1.75% for the next 5, then 2%, up to 80%, and the factor is 1. Both give nothing under 5
    years of service. Conditions are read at the service and age of retirement, and at the age when payment starts,
    `start` years from now.
    """
    age = members.staff["age"][:, None]
    years = members.years_left[:, None]
    rate = pension_rate(
        terms,
        accrued=members.entitlement(members.service),
        service=members.service + years,
        leaving_age=age + years,
        starting_age=age + start[:, None],
    )
    return rate.units


def _pension(
    members: PlanMembers, terms: AnnuityPlan, leavers: CareerState, leaving: np.ndarray, start: np.ndarray
) -> Benefit:
    """The yearly pension of those whose service ends at the time `leaving`, and who are paid from the time `start`.

        pension           = rate × final average pay × mean work rate × (1 + revaluation)^(start − leaving)
        final average pay = the mean of the yearly full-time salaries at leaving − k, for k from 0 to final_years − 1
        mean work rate    = (past work rate × service + today's work rate × leaving) / (service + leaving)

    Times are in years from the valuation date, and a work rate is a share of full time. The rate is the share of pay
    that the plan gives for the final service and the two ages: in the simplest plan, min(max_rate, accrual × final
    service). `leavers` gives the probability that service ends then, and the last salary. Earlier salaries are worked
    back from it: on the table by age, or on a fitted law at the growth of the last year. `members.benefit` adds the
    charges, and the share that past service has earned under the attribution of the basis. In a plan with vesting,
    "accrual" replaces "ifric-2021".
    """
    years = leaving[:, None]
    age = members.staff["age"][:, None]
    final_service = members.service + years
    final_average_pay = leavers.salary * members.careers.final_average_ratio(leaving, terms.final_years)
    revaluation = (1 + terms.deferred_growth) ** (start - leaving)[:, None]
    rate = pension_rate(
        terms,
        accrued=members.entitlement(final_service),
        service=final_service,
        leaving_age=age + years,
        starting_age=age + start[:, None],
    )
    attribution = members.assumptions.attribution
    if attribution == "ifric-2021" and terms.vesting_years is not None:
        # The IFRIC decision is about benefits that are lost on leaving. Vested ones are earned from hire.
        attribution = "accrual"
    return members.benefit(
        years=years,
        entitlement=rate,
        pay=final_average_pay * members.mean_work_rate(years) * revaluation,
        staying=leavers.chance,
        attribution=attribution,
    )


def _leavers_pensions(
    members: PlanMembers, terms: AnnuityPlan, vesting_years: float, start: np.ndarray
) -> Iterator[Benefit]:
    """A deferred pension for each year in which an employee may leave with vested rights.

    Those who leave during a year are taken to go at its end, or at retirement if that is sooner. They go with the
    salary of that day, in the category that they held at the start of the year:

        chance of leaving = chance at the start × (1 − still employed at the end / still employed at the start)

    `chance` is the probability of being employed in each category, if alive, and `still_employed` is its sum over them.
    Rights are vested if today's service + year end ≥ `vesting_years`. With times in years from now, each pension is:

        the plan's rate at that service × final average pay × mean work rate × (1 + revaluation)^(start − year end)
    """
    years_left = members.years_left
    at_year_start = members.careers.at(np.zeros_like(years_left))
    for year in range(1, int(np.ceil(years_left.max())) + 1):
        year_end = np.minimum(year, years_left)
        at_year_end = members.careers.at(year_end)
        employed_at_start = at_year_start.still_employed
        share_staying = at_year_end.still_employed / np.where(employed_at_start > 0, employed_at_start, 1)
        chance_of_leaving = at_year_start.chance * (1 - share_staying[:, None])
        is_vested = members.service + year_end[:, None] + INSTANT >= vesting_years
        leavers = CareerState(chance=np.where(is_vested, chance_of_leaving, 0.0), salary=at_year_end.salary)
        yield _pension(members, terms, leavers, year_end, start)
        at_year_start = at_year_end


def _former_employees_pension(members: PlanMembers, terms: AnnuityPlan, start: np.ndarray) -> Benefit:
    """The pension of deferred members, pensioners and survivors, which the census gives.

        pension = the pension in the census × (1 + revaluation)^(years until it starts)

    The pension is yearly, `deferred_growth` is the plan's yearly revaluation, or else its indexation, and `start` is 0
    for a pension in payment. It is earned in full, and owed to those who are not active and whose company and category
    the plan covers. See docs/valuation.md.
    """
    staff = members.staff
    categories = current_categories(staff)
    is_owed = (staff["status"] != ACTIVE)[:, None] & members.plan.covers(staff, categories)
    pension = staff["pension"] * (1 + terms.deferred_growth) ** start
    return Benefit.already_earned(pension[:, None], members.charges(is_owed, categories), is_owed)
