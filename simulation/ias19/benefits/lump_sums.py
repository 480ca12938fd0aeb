"""Retirement indemnities and long-service awards. See docs/valuation.md."""

from collections.abc import Iterator

import numpy as np

from sojourn.common.months import MONTHS_A_YEAR
from sojourn.settings.ias19_plans import AwardPlan, IndemnityPlan
from sojourn.simulation.ias19.basis.scales import INSTANT, Entitlement, better_of, shipped_scale
from sojourn.simulation.ias19.benefits.payments import LumpSum
from sojourn.simulation.ias19.benefits.promises import PlanMembers, Promise


def indemnity_promise(members: PlanMembers, terms: IndemnityPlan) -> Promise:
    """The lump sum that is paid to those who are still employed on the day of their retirement.

        indemnity      = months(service + n) × yearly full-time salary at retirement × mean work rate / 12
        mean work rate = (past work rate × service + today's work rate × n) / (service + n)

    n is the years left until retirement, and a work rate is a share of full time. The months of pay are read on the
    plan's scale. With `legal_floor`, they are never fewer than those of the legal scale.

    The promise also carries the employer's charges, the probability of not leaving before then (`chance`, by category),
    that of being alive then, and the share that past service has earned under the attribution of the basis.
    """
    years = members.years_left[:, None]
    at_retirement = members.careers.at(members.years_left)
    final_service = members.service + years
    months = members.entitlement(final_service)
    if terms.legal_floor:
        months = better_of(months, shipped_scale("legal", terms.departure).at(final_service))
    indemnity = members.benefit(
        years=years,
        entitlement=months,
        pay=at_retirement.salary * members.mean_work_rate(years) / MONTHS_A_YEAR,
        staying=at_retirement.chance,
        attribution=members.assumptions.attribution,
    )
    return Promise([indemnity], LumpSum.due_in(members.years_left, members.staff, members.assumptions))


def award_promises(members: PlanMembers, terms: AwardPlan) -> Iterator[Promise]:
    """One lump sum for each length of service that the plan rewards, paid to those who are still employed then.

        award = months × full-time salary then × today's work rate / 12 + amount × (1 + indexation)^years

    An award that falls on the valuation date has been paid, and one that falls on the day of retirement is due. Each is
    earned evenly from hire to its date, whatever the attribution of the basis.

    `years` is the service rewarded less the years counted: today's service or, with `whole_career`, the years since
    work began. The salary is yearly, the work rate is a share of full time, and `amount` is in today's money. `chance`
    is the probability of not having left by then, and the `LumpSum` holds that of being alive. INSTANT is 1e-9 year.
    """
    staff = members.staff
    assumptions = members.assumptions
    years_counted = staff["service"]
    if terms.whole_career:
        years_counted = staff["age"] - assumptions.retirement.career_start_ages(staff, assumptions.matcher)

    for position, service_rewarded in enumerate(terms.service):
        amount = terms.amount[position] if terms.amount else 0.0
        months = terms.months[position] if terms.months else 0.0
        years_to_go = service_rewarded - years_counted
        is_to_come = (years_to_go > INSTANT) & (years_to_go <= members.years_left + INSTANT)
        times = np.where(is_to_come, years_to_go, 0)
        years = times[:, None]
        at_award = members.careers.at(times)
        award = members.benefit(
            years=years,
            entitlement=Entitlement(units=np.array(months), service_needed=np.array(service_rewarded)),
            pay=at_award.salary * staff["work_rate"][:, None] / MONTHS_A_YEAR,
            fixed=amount * (1 + terms.indexation) ** years,
            staying=np.where(is_to_come[:, None], at_award.chance, 0.0),
            attribution="service",
        )
        yield Promise([award], LumpSum.due_in(times, staff, assumptions))
