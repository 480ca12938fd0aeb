"""The projected unit credit method: from what the plans promise to present values. See docs/valuation.md.

`_present_values` holds the formulas. The rest of the module goes through the people, the plans and their promises, and
adds up.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from sojourn.common.notices import Progress, quiet
from sojourn.common.phrases import Phrase
from sojourn.records.census.staff import Staff
from sojourn.settings.ias19_plans import AwardPlan, IndemnityPlan
from sojourn.simulation.ias19.basis.assumptions import Assumptions, CareerLaws
from sojourn.simulation.ias19.benefits.careers import Careers
from sojourn.simulation.ias19.benefits.lump_sums import award_promises, indemnity_promise
from sojourn.simulation.ias19.benefits.payments import Payments, Rows
from sojourn.simulation.ias19.benefits.pensions import pension_promises
from sojourn.simulation.ias19.benefits.promises import PlanMembers, Promise
from sojourn.simulation.ias19.benefits.promotions import with_promotion_categories

# No payment is further off than this many years, even to a young spouse.
_YEARS_OF_PAYMENTS = 200
# People are valued in blocks of this many cells (person, category), so that memory does not grow with the census.
# Blocks are larger under fitted laws, where each reading of a model has a fixed cost.
_CELLS_A_BLOCK = 2**14
_CELLS_A_BLOCK_ON_FITTED_LAWS = 2**16


class YearlyPayments(NamedTuple):
    """Undiscounted payments, with a row a plan and a column for each twelve months from the valuation date.

    Attributes:
        expected: All that is expected to be paid to today's members.
        earned: The part of it that past service has earned.
        earned_times: The sum of each earned payment × its time in years, from which their mean date follows.
    """

    expected: np.ndarray
    earned: np.ndarray
    earned_times: np.ndarray


@dataclass(frozen=True, eq=False)
class Obligation:
    """A valuation. Each array has a row a plan, and a column a person, or else a single column for everybody.

    Attributes:
        plans: The name of each plan.
        pvfb: The present value of future benefits.
        dbo: The defined benefit obligation: the part of the PVFB that past service has earned.
        service_cost: The part that the coming period earns, valued at the valuation date.
        interest: The interest of the coming period on DBO + service cost, with each payment at its exact date.
        benefits: The payments that are expected during that period.
        dbo_times: DBO × its duration in years. Unlike the duration, it can be added up.
        payments: The expected payments of each year to come.
    """

    plans: tuple[str, ...]
    pvfb: np.ndarray
    dbo: np.ndarray
    service_cost: np.ndarray
    interest: np.ndarray
    benefits: np.ndarray
    dbo_times: np.ndarray
    payments: YearlyPayments

    def total(self) -> float:
        """The DBO of all plans and people."""
        return float(self.dbo.sum())


class _Figures(NamedTuple):
    """The figures of an Obligation, for one promise. Each has one entry a person."""

    pvfb: np.ndarray
    dbo: np.ndarray
    service_cost: np.ndarray
    interest: np.ndarray
    benefits: np.ndarray
    dbo_times: np.ndarray


class _Amounts(NamedTuple):
    """The expected amount of a promise, before mortality and discounting. Each has one entry a person.

    Attributes:
        whole: All of it.
        earned: The part that past service has earned.
        earned_next: The part that will have been earned by the end of the coming period.
    """

    whole: np.ndarray
    earned: np.ndarray
    earned_next: np.ndarray

    def of(self, rows: Rows) -> "_Amounts":
        return _Amounts(self.whole[rows], self.earned[rows], self.earned_next[rows])


class Block(NamedTuple):
    """Some consecutive people of a census, and their rows in it."""

    rows: slice
    staff: Staff


def _present_values(amounts: _Amounts, payments: Payments, assumptions: Assumptions) -> _Figures:
    """The projected unit credit method, for one promise.

    A benefit of 1 gives an expected payment p(t) at each time t. With i(t) the spot rate, its present value is
    v(t) = p(t) / (1 + i(t))^t. The sums are over those times, and the period is a year except in a roll-forward.

        PVFB           = whole amount × Σ v(t)
        DBO            = amount earned × Σ v(t)
        service cost   = (amount earned by the end of the period − amount earned) × Σ v(t)
        interest       = amount earned by the end of the period × Σ v(t) × ((1 + i(t))^min(t, period) − 1)
        benefits       = amount earned by the end of the period × Σ p(t), over the times within the period
        DBO × duration = amount earned × Σ v(t) × t

    The whole amount is the lump sum or yearly pension, with charges, × the probability of staying to earn it. p(t)
    holds mortality, indexation and any reversion. Times are in years from the valuation date, and `force` is log(1 +
    i(t)). By `booking_times`, a payment on the last day is within the period, unless it is made in advance.
    """
    times = payments.times
    expected = payments.expected
    force = assumptions.discount.force(times)
    values = expected * np.exp(-force * times)
    value_of_one = values.sum(axis=1)
    # A payment bears interest until it is made, or until the period ends.
    interest_on_one = (values * np.expm1(force * np.minimum(times, assumptions.period))).sum(axis=1)
    paid_in_period = np.where(payments.booking_times < assumptions.period, expected, 0).sum(axis=1)
    return _Figures(
        pvfb=amounts.whole * value_of_one,
        dbo=amounts.earned * value_of_one,
        service_cost=(amounts.earned_next - amounts.earned) * value_of_one,
        interest=amounts.earned_next * interest_on_one,
        benefits=amounts.earned_next * paid_in_period,
        dbo_times=amounts.earned * (values * times).sum(axis=1),
    )


def _expected_amounts(promise: Promise, people: int) -> _Amounts:
    """Add up a promise over its benefits, and over the categories in which each person may earn them.

        whole       = Σ (units × pay + fixed) × (1 + charges) × staying
        earned      = the same sum, with each term × the share that past service has earned
        earned_next = the same sum, with each term × the share earned by the end of the coming period

    Units are months of pay or a rate of pension, `pay` is what one is worth, and `fixed` does not depend on pay.
    Charges are the employer's, as a share. `staying` is the probability of coming to earn the benefit in that category.
    The amounts have one entry a person, and come before mortality and discounting.
    """
    whole = np.zeros(people)
    earned = np.zeros(people)
    earned_next = np.zeros(people)
    for benefit in promise.benefits:
        expected = benefit.expected_amount()
        whole += expected.sum(axis=1)
        earned += (expected * benefit.earned).sum(axis=1)
        earned_next += (expected * benefit.earned_next).sum(axis=1)
    return _Amounts(whole, earned, earned_next)


def plan_promises(members: PlanMembers) -> Iterator[Promise]:
    """All that one plan promises to these people."""
    terms = members.plan.terms
    if isinstance(terms, IndemnityPlan):
        yield indemnity_promise(members, terms)
    elif isinstance(terms, AwardPlan):
        yield from award_promises(members, terms)
    else:
        yield from pension_promises(members, terms)


def obligation_of(
    staff: Staff, assumptions: Assumptions, *, by_person: bool = False, progress: Progress = quiet
) -> Obligation:
    """Value the staff on one set of assumptions. Figures are totals, unless they are asked for `by_person`."""
    return obligations(staff, [assumptions], by_person=by_person, progress=progress)[0]


def obligations(
    staff: Staff, variants: Sequence[Assumptions], *, by_person: bool = False, progress: Progress = quiet
) -> list[Obligation]:
    """Value the staff on each set of assumptions. Those that have the same laws share one projection of careers.

    By the projected unit credit method, with sums over the benefits of each plan:

        PVFB         = Σ amount × (1 + charges) × P(staying to earn it) × factor
        DBO          = the same sum, with each term × the share that past service has earned
        service cost = the same sum, with each term × the share that the coming period earns
        factor       = Σ over the payments of a benefit of 1 of size × P(it is paid) / (1 + spot rate)^time

    In P(it is paid), a payment to a spouse counts at the rate of reversion. Each result has a row a plan, and a column
    a person if `by_person`, or else one column of totals. `share_done` only reports progress.
    """
    columns = len(staff) if by_person else 1
    results = [_empty_obligation(assumptions, columns) for assumptions in variants]
    positions_by_laws: dict[CareerLaws, list[int]] = defaultdict(list)
    for position, assumptions in enumerate(variants):
        positions_by_laws[assumptions.laws].append(position)

    for projections_done, (laws, positions) in enumerate(positions_by_laws.items()):
        for rows, people in blocks(staff, laws):
            share_done = (projections_done * len(staff) + rows.start) / (len(positions_by_laws) * len(staff))
            progress(Phrase("{share:.0%}", "{share:.0%}", share=share_done))
            years_left = {position: variants[position].years_left(people) for position in positions}
            latest_retirement = np.max(list(years_left.values()), axis=0)
            careers = Careers(people, laws, variants[positions[0]].matcher, latest_retirement)
            for position in positions:
                person_columns = rows if by_person else None
                _add_block(results[position], person_columns, careers, variants[position], years_left[position])
    return results


def blocks(staff: Staff, laws: CareerLaws) -> Iterator[Block]:
    """The staff in blocks that are small enough to project at once.

        people in a block = max(1, cells // the cells of a person)

    There are 2¹⁴ cells a block, or 2¹⁶ under fitted laws. A person has one cell for each category if there is a
    promotion law, and otherwise one. Each block comes with its rows in the census.
    """
    staff = with_promotion_categories(staff, laws.promotion)
    cells = _CELLS_A_BLOCK_ON_FITTED_LAWS if laws.fitted() else _CELLS_A_BLOCK
    cells_a_person = 1
    if laws.promotion and "category" in staff.labels:
        cells_a_person = len(staff.labels["category"].names)
    size = max(cells // cells_a_person, 1)
    for first in range(0, len(staff), size):
        rows = slice(first, first + size)
        yield Block(rows, staff.take(rows))


def _empty_obligation(assumptions: Assumptions, columns: int) -> Obligation:
    """A valuation filled with zeros, to which each block of people is then added.

    Each of the six figures (PVFB, DBO, service cost, interest, benefits, DBO × duration) has a row a plan, and
    `columns` columns: one a person, or one for all. The payments have a row a plan, and a column for each of the next
    200 years.
    """
    plans = tuple(plan.name for plan in assumptions.plans)
    figures = np.zeros((len(plans), len(_Figures._fields), columns))
    by_name = {name: figures[:, position] for position, name in enumerate(_Figures._fields)}
    by_year = (len(plans), _YEARS_OF_PAYMENTS)
    payments = YearlyPayments(expected=np.zeros(by_year), earned=np.zeros(by_year), earned_times=np.zeros(by_year))
    return Obligation(plans=plans, payments=payments, **by_name)


def _add_block(
    result: Obligation, person_columns: slice | None, careers: Careers, assumptions: Assumptions, years_left: np.ndarray
) -> None:
    """Value every promise made to a block of people, and add it to their columns of the result, or to its only one.

        result.figure[plan, person] += Σ over the plan's promises of that figure

    A promise is a set of benefits that are paid on the same dates. With v the expected present value of a benefit of 1,
    its PVFB is expected amount × v. Its DBO and service cost are the parts of that which past service and the coming
    period earn. The other figures are the period's interest and expected benefits, and DBO × duration. The undiscounted
    payments are added to `result.payments`, by year.
    """
    for plan_row, plan in enumerate(assumptions.plans):
        members = PlanMembers(plan=plan, careers=careers, assumptions=assumptions, years_left=years_left)
        for promise in plan_promises(members):
            figures = _value_promise(promise, members, result.payments, plan_row)
            for name, by_person in figures._asdict().items():
                totals = getattr(result, name)[plan_row]
                if person_columns is None:
                    totals += by_person.sum()
                else:
                    totals[person_columns] += by_person


def _value_promise(promise: Promise, members: PlanMembers, yearly: YearlyPayments, plan_row: int) -> _Figures:
    """The figures of a promise for each person. Its payments are added to the plan's row of `yearly`."""
    people = len(members.staff)
    amounts = _expected_amounts(promise, people)
    figures = np.zeros((len(_Figures._fields), people))
    for rows in promise.schedule.batches(is_owed=amounts.whole != 0):
        payments = promise.schedule.payments(rows)
        figures[:, rows] = _present_values(amounts.of(rows), payments, members.assumptions)
        _add_yearly_payments(yearly, plan_row, amounts.of(rows), payments)
    return _Figures(*figures)


def _add_yearly_payments(yearly: YearlyPayments, plan_row: int, amounts: _Amounts, payments: Payments) -> None:
    """Add the undiscounted payments of a promise to the plan's row of `yearly`, by year from the valuation date.

        expected[k]     += Σ whole amount × p(t)
        earned[k]       += Σ amount earned by past service × p(t)
        earned_times[k] += Σ amount earned by past service × p(t) × t

    The sums are over people, and over the times t, in years, between k and k + 1. A payment on an anniversary belongs
    to the year that ends, unless it is made in advance. p(t) is the expected payment of a benefit of 1, mortality
    included. An amount includes charges and the probability of staying to earn it.
    """
    years = payments.booking_times.astype(np.intp).ravel()

    def by_year(paid: np.ndarray) -> np.ndarray:
        return np.bincount(years, weights=paid.ravel(), minlength=_YEARS_OF_PAYMENTS)

    expected = payments.expected
    earned = amounts.earned[:, None] * expected
    yearly.expected[plan_row] += by_year(amounts.whole[:, None] * expected)
    yearly.earned[plan_row] += by_year(earned)
    yearly.earned_times[plan_row] += by_year(earned * payments.times)
