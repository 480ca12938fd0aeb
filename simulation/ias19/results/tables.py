"""The tables of a valuation, as the command writes them. See docs/valuation.md."""

from collections.abc import Collection

import numpy as np
import pandas as pd

from sojourn.common.stacking import stacked
from sojourn.records.census.staff import Census, Staff
from sojourn.settings.ias19_basis import Accounts
from sojourn.simulation.ias19.analyses.defined_contribution import compare_by_age, compare_by_person
from sojourn.simulation.ias19.analyses.funding import funding_tables
from sojourn.simulation.ias19.basis.assumptions import Assumptions
from sojourn.simulation.ias19.basis.loading import LoadedBasis
from sojourn.simulation.ias19.basis.plans import funded_plans
from sojourn.simulation.ias19.obligation import Obligation
from sojourn.simulation.ias19.results.next_year import next_year_table
from sojourn.simulation.ias19.results.population import Population
from sojourn.simulation.ias19.results.totals import interest_costs, single_rate
from sojourn.simulation.ias19.roll_forward import RollForward
from sojourn.simulation.ias19.year.accounts import accounts_table
from sojourn.simulation.ias19.year.assets import assets_table
from sojourn.simulation.ias19.year.reconciliation import reconciliation_table

# The amounts that employees.csv, plans.csv and the summary all give.
AMOUNTS = ("pvfb", "dbo", "service_cost", "interest_cost", "expected_benefits")
_OVER_PLANS = 0
_OVER_PEOPLE = 1
_HALF_A_CENT = 0.005


def valuation_tables(
    census: Census, loaded: LoadedBasis, obligation: Obligation, population: Population
) -> dict[str, pd.DataFrame]:
    """The tables that every valuation has, and those of funding and of an account if the basis asks for them."""
    staff = census.staff
    basis = loaded.basis
    assumptions = loaded.assumptions
    people = _figures_by_person(staff, obligation, assumptions)
    rate = single_rate(obligation, assumptions)

    optional = {}
    if basis.funding:
        in_the_fund = funded_plans(assumptions.plans)
        funded_dbo = float(obligation.dbo[in_the_fund].sum())
        funded_cost = float(obligation.service_cost[in_the_fund].sum())
        optional.update(funding_tables(basis.funding, basis.accounts, funded_dbo, funded_cost, rate))
    if basis.defined_contribution:
        compared = compare_by_person(staff, assumptions, basis.defined_contribution, rate)
        people = people.join(compared)
        optional["defined_contribution"] = compare_by_age(compared, staff["age"], basis.defined_contribution)

    plans = _plans_table(obligation, assumptions, population)
    return {
        "employees": _employees_table(census, people),
        "plans": plans,
        "next_year": next_year_table(plans, basis.accounts, rate, loaded.award_names),
        "breakdown": population.breakdown,
        "payments": _payments_table(obligation, staff),
        **optional,
    }


def year_tables(
    roll: RollForward, opening: Accounts, closing: Accounts, awards: Collection[str]
) -> dict[str, pd.DataFrame]:
    """The tables of a roll-forward. `awards` are the names of both years' plans of long-service awards."""
    ledger = pd.concat([roll.ledger.sum(axis=1).rename("total"), roll.ledger], axis=1)
    assets = assets_table(opening, closing, roll.rate, roll.period)
    accounts = accounts_table(roll, opening, closing, awards)
    return {
        "roll_forward": ledger.rename_axis("line").reset_index(),
        "headcount": roll.headcount,
        "assets": assets,
        "accounts": accounts,
        "net_liability": reconciliation_table(roll.ledger, assets, accounts, awards),
    }


def _amounts(obligation: Obligation, assumptions: Assumptions, summed: int) -> pd.DataFrame:
    """AMOUNTS and the duration, with a row a person if they are summed over plans, and a row a plan otherwise.

        duration = Σ present value × time / Σ present value,  over the payments of the DBO

    See docs/valuation.md.
    """
    table = pd.DataFrame(
        {
            "pvfb": obligation.pvfb.sum(axis=summed),
            "dbo": obligation.dbo.sum(axis=summed),
            "service_cost": obligation.service_cost.sum(axis=summed),
            "interest_cost": interest_costs(obligation, assumptions).sum(axis=summed),
            "expected_benefits": obligation.benefits.sum(axis=summed),
        }
    )
    table["duration"] = obligation.dbo_times.sum(axis=summed) / table["dbo"].where(table["dbo"] > 0)
    return table


def _figures_by_person(staff: Staff, obligation: Obligation, assumptions: Assumptions) -> pd.DataFrame:
    people = _amounts(obligation, assumptions, summed=_OVER_PLANS)
    people["age"] = staff["age"]
    people["service"] = staff["service"]
    people["retirement_age"] = staff["age"] + assumptions.years_left(staff)
    if len(obligation.plans) > 1:
        dbo_of_plan = {f"dbo {plan}": dbo for plan, dbo in zip(obligation.plans, obligation.dbo, strict=True)}
        people = people.assign(**dbo_of_plan)
    return people


def _employees_table(census: Census, people: pd.DataFrame) -> pd.DataFrame:
    """A row for everybody in the census of the year. That of a rejected person has no figures."""
    valued_rows = np.flatnonzero(census.listed["valued"])
    return census.listed[["employee_id"]].astype(object).join(people.set_axis(valued_rows))


def _plans_table(obligation: Obligation, assumptions: Assumptions, population: Population) -> pd.DataFrame:
    """A row a plan. Its members are those who may receive something from it."""
    table = _amounts(obligation, assumptions, summed=_OVER_PEOPLE)
    table.insert(0, "plan", obligation.plans)
    table.insert(1, "members", population.plan_members.to_numpy())
    return table


def _payments_table(obligation: Obligation, staff: Staff) -> pd.DataFrame:
    """A row for each plan and each twelve months, until the last payment. `year` is the one in which they end.

        payments = Σ expected payments to today's members in those months, with charges and undiscounted
        earned   = the part of them that past service has earned

    Column k of `obligation.payments`, from 0, is the twelve months that end k + 1 years after the valuation date. The
    table stops at the last year in which all plans together pay at least 0.005.
    """
    payments = obligation.payments
    years_with_payments = np.flatnonzero(payments.expected.sum(axis=0) >= _HALF_A_CENT)
    length = years_with_payments[-1] + 1 if len(years_with_payments) else 1
    years = staff.date.year + 1 + np.arange(length)
    by_plan = {}
    for row, plan in enumerate(obligation.plans):
        by_plan[plan] = pd.DataFrame(
            {"year": years, "payments": payments.expected[row, :length], "earned": payments.earned[row, :length]}
        )
    return stacked(by_plan, "plan")
