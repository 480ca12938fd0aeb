"""A defined-contribution account beside a pension plan, for the service that is still to come.

All figures are for a member who stays until retirement, and are in the money of that day. See docs/valuation.md.
"""

from typing import NamedTuple

import numpy as np
import pandas as pd

from sojourn.common.small_groups import SMALLEST_GROUP
from sojourn.records.census.staff import ACTIVE, Staff
from sojourn.settings.ias19_basis import Savings
from sojourn.settings.ias19_plans import AnnuityPlan
from sojourn.simulation.ias19.basis.assumptions import Assumptions
from sojourn.simulation.ias19.benefits.careers import NEGLIGIBLE_CHANCE, Careers
from sojourn.simulation.ias19.benefits.payments import Annuity, Rows, survival
from sojourn.simulation.ias19.benefits.pensions import accrued_rate, annuity, retirement_pensions
from sojourn.simulation.ias19.benefits.promises import PlanMembers
from sojourn.simulation.ias19.obligation import blocks


class _Comparison(NamedTuple):
    """The columns that the comparison adds to employees.csv. Each has one entry a person.

    Attributes:
        final_pay: The yearly pay at retirement; 0 for those whom the comparison does not concern.
        db_pension: The yearly pension that future service earns under the plan.
        dc_balance: What the account holds at retirement.
        dc_pension: The yearly pension that it buys.
    """

    final_pay: np.ndarray
    db_pension: np.ndarray
    dc_balance: np.ndarray
    dc_pension: np.ndarray


def compare_by_person(staff: Staff, assumptions: Assumptions, account: Savings, discount_rate: float) -> pd.DataFrame:
    """The pension that future service earns, and the one that an account would buy instead.

    The row of a person is empty unless they are an employee with some service to come in a pension plan.
    """
    annuity_rate = discount_rate if account.annuity_rate is None else account.annuity_rate
    columns = np.zeros((len(_Comparison._fields), len(staff)))
    for rows, people in blocks(staff, assumptions.laws):
        columns[:, rows] = _compare(people, assumptions, account, annuity_rate)
    table = pd.DataFrame(columns.T, columns=_Comparison._fields)
    return table.where(table["final_pay"] > 0)


def compare_by_age(people: pd.DataFrame, ages: np.ndarray, account: Savings) -> pd.DataFrame:
    """Compare the pension plan (db) with a savings account (dc), by ten years of age today and then for all.

        rate                  = Σ pensions / Σ final pay
        matching contribution = contribution × Σ pensions of the plan / Σ pensions of the account

    `people` has the yearly pay at retirement, and the yearly pension that future service earns in each; the rows of
    those who are not concerned are NaN. The contribution is the share of pay that goes into the account, and the
    matching one would give it the plan's pensions. A band of fewer than 5 people has no row, but counts in "all". See
    docs/valuation.md.
    """
    members = people.assign(people=1).dropna()
    decades = (ages[members.index] // 10 * 10).astype(int)
    by_age = members.groupby(decades).sum()
    by_age = by_age[by_age["people"] >= SMALLEST_GROUP].rename(lambda age: f"{age}-{age + 9}")
    totals = pd.concat([by_age, members.sum().to_frame("all").T])
    table = pd.DataFrame(
        {
            "people": totals["people"].astype(int),
            "db_rate": totals["db_pension"] / totals["final_pay"],
            "dc_rate": totals["dc_pension"] / totals["final_pay"],
            "matching_contribution": account.contribution * totals["db_pension"] / totals["dc_pension"],
        }
    )
    return table.rename_axis("age").reset_index()


def _compare(people: Staff, assumptions: Assumptions, account: Savings, annuity_rate: float) -> _Comparison:
    """The yearly pension that future service earns in the plans (db), and that a savings account would buy (dc).

        db_pension = (the rate at retirement − the rate that today's service gives) × final average pay
                     × mean work rate × the revaluation until the pension starts
        dc_balance = Σ over the years to come of contribution × length × pay × (1 + net return)^(retirement − mid-year)
        dc_pension = dc_balance / the price at retirement of the plan's pension of 1 a year, at `annuity_rate`

    Figures are for a member who stays until retirement, so they are means over the categories, weighted by
    `pension.staying` / the chance of staying. `pension.units` is the rate, as a share of pay, and `pension.pay` is the
    product of the other three factors. The length is the part of a year that comes before retirement, and mid-year is
    the middle of that part. A member of several pension plans has the sum of their pensions, and buys the annuity of
    the first.
    """
    years_left = assumptions.years_left(people)
    careers = Careers(people, assumptions.laws, assumptions.matcher, years_left)
    balance = _balance_at_retirement(careers, years_left, account)
    final_pay = _pay_if_employed(careers, years_left)
    chance_of_staying = np.maximum(careers.at(years_left).still_employed, NEGLIGIBLE_CHANCE)
    has_service_to_come = (people["status"] == ACTIVE) & (years_left > 0)

    result = _Comparison(*np.zeros((len(_Comparison._fields), len(people))))
    for plan in assumptions.plans:
        if not isinstance(plan.terms, AnnuityPlan):
            continue
        members = PlanMembers(plan=plan, careers=careers, assumptions=assumptions, years_left=years_left)
        for start, pension in retirement_pensions(members, plan.terms):
            future_rate = pension.units - accrued_rate(members, plan.terms, start)
            result.db_pension[:] += (future_rate * pension.pay * pension.staying).sum(axis=1) / chance_of_staying

            schedule = annuity(members, plan.terms, start)
            is_member = has_service_to_come & (pension.staying.sum(axis=1) > 0)
            not_yet_priced = result.final_pay == 0
            for rows in schedule.batches(is_member & not_yet_priced):
                result.final_pay[rows] = final_pay[rows]
                result.dc_balance[rows] = balance[rows]
                result.dc_pension[rows] = balance[rows] / _annuity_price(schedule, rows, years_left, annuity_rate)
    return result


def _balance_at_retirement(careers: Careers, years_left: np.ndarray, account: Savings) -> np.ndarray:
    """What each person's savings account holds at retirement, from the contributions of the `years_left` until then.

        balance = Σ over years of contribution × length × pay at mid-year × (1 + net return)^(retirement − mid-year)

    The length is the part of the year that comes before retirement, and mid-year is the middle of that part. The
    contribution is a share of pay, and the return is yearly, after fees. Pay is the mean yearly salary of one who is
    still employed, at today's work rate. See docs/valuation.md.
    """
    balance = np.zeros(len(years_left))
    for year in range(int(np.ceil(years_left.max()))):
        length = np.clip(years_left - year, 0, 1)
        year_end = np.minimum(year + 1, years_left)
        middle = np.minimum((year + year_end) / 2, years_left)
        paid_in = account.contribution * length * _pay_if_employed(careers, middle)
        balance += paid_in * (1 + account.net_return) ** (years_left - middle)
    return balance


def _pay_if_employed(careers: Careers, times: np.ndarray) -> np.ndarray:
    """The yearly pay of those who are still employed then, at today's work rate: a mean over the categories.

        pay = work rate × Σ chance × salary / Σ chance

    The sums are over categories, `times` years from now. `chance` is the probability of being employed in one, and
    `salary` the yearly full-time salary there. The work rate is a share of full time. Pay is 0 if no chance is left.
    """
    state = careers.at(times)
    expected_pay = careers.staff["work_rate"] * (state.chance * state.salary).sum(axis=1)
    return expected_pay / np.maximum(state.still_employed, NEGLIGIBLE_CHANCE)


def _annuity_price(schedule: Annuity, rows: Rows, years_left: np.ndarray, annuity_rate: float) -> np.ndarray:
    """The price at retirement of a pension of 1 a year on the plan's terms, for one who is alive then.

        price = Σ expected payment × (1 + annuity rate)^−(its time − retirement) / P(alive at retirement)

    Times are in years from the valuation date, and retirement is at `years_left`. An expected payment is an indexed
    instalment × (P(the member is alive) + reversion × P(a spouse receives it instead)), as seen from that date. See
    docs/valuation.md.
    """
    payments = schedule.payments(rows)
    discount = (1 + annuity_rate) ** (years_left[rows, None] - payments.times)
    alive_at_retirement = survival(schedule.staff, years_left, schedule.assumptions)[rows]
    return (payments.expected * discount).sum(axis=1) / alive_at_retirement
