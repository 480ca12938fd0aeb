"""The figures that follow from a valuation: its single rate, its interest cost, and the working life left.

See docs/valuation.md.
"""

import numpy as np

from sojourn.records.census.staff import ACTIVE, Staff
from sojourn.simulation.ias19.basis.assumptions import Assumptions
from sojourn.simulation.ias19.basis.discounting import equivalent_rate, period_rate
from sojourn.simulation.ias19.benefits.careers import Careers
from sojourn.simulation.ias19.benefits.payments import survival
from sojourn.simulation.ias19.obligation import Obligation, blocks


def single_rate(obligation: Obligation, assumptions: Assumptions) -> float:
    """The one discount rate that gives the same DBO as the curve. Each year's payments are taken at their mean date."""
    earned = obligation.payments.earned.sum(axis=0)
    earned_times = obligation.payments.earned_times.sum(axis=0)
    has_payments = earned > 0
    mean_times = earned_times[has_payments] / earned[has_payments]
    return equivalent_rate(mean_times, earned[has_payments], assumptions.discount)


def interest_costs(obligation: Obligation, assumptions: Assumptions) -> np.ndarray:
    """The interest cost of the coming period, by plan and person. The period is in years, and is usually 1.

    It is the exact interest, unless the basis takes the usual shortcut, which pays all benefits at mid-period:

        exact      Σ over payments of present value × ((1 + spot rate)^min(time, period) − 1)
        shortcut   (DBO + service cost − benefits / 2) × ((1 + single rate)^period − 1)

    The payments are those of DBO + service cost, and the benefits those that are expected within the period. The single
    rate is the one yearly rate that gives the payments of the DBO the same value as the curve, with each year's
    payments taken at their mean date.
    """
    if not assumptions.mid_year:
        return obligation.interest
    rate = period_rate(single_rate(obligation, assumptions), assumptions.period)
    return (obligation.dbo + obligation.service_cost - obligation.benefits / 2) * rate


def working_life(staff: Staff, assumptions: Assumptions) -> float:
    """The mean number of years that today's employees are still expected to serve, by the trapezoid rule.

    With p(t) the probability of being alive and employed at t, and the last year cut short at retirement:

        years served = Σ over years of (p(start of the year) + p(end of the year)) / 2 × the length of the year

    The result is the sum over active employees, divided by their number. In p(t), `still_employed` is the probability
    of not having left by turnover, and `survival` that of being alive on the life table of employees.
    """
    years_served = 0.0
    for _, people in blocks(staff, assumptions.laws):
        years_left = assumptions.years_left(people)
        careers = Careers(people, assumptions.laws, assumptions.matcher, years_left)
        present_at_start = (people["status"] == ACTIVE).astype(float)
        for year in range(1, int(np.ceil(years_left.max())) + 1):
            year_end = np.minimum(year, years_left)
            length = np.clip(years_left - year + 1, 0, 1)
            present_at_end = careers.at(year_end).still_employed * survival(people, year_end, assumptions)
            years_served += ((present_at_start + present_at_end) / 2) @ length
            present_at_start = present_at_end
    employees = (staff["status"] == ACTIVE).sum()
    return float(years_served / max(employees, 1))
