"""One person's valuation, in steps that a spreadsheet can redo: the tables of `--explain`. See docs/valuation.md."""

from collections.abc import Mapping, Sequence
from dataclasses import fields
from typing import NamedTuple

import numpy as np
import pandas as pd

from sojourn.common.stacking import stacked
from sojourn.records.census.staff import Census, Staff
from sojourn.simulation.ias19.basis.assumptions import Assumptions
from sojourn.simulation.ias19.basis.discounting import Curve
from sojourn.simulation.ias19.benefits.careers import Careers
from sojourn.simulation.ias19.benefits.payments import EVERYBODY, Annuity, Schedule, survival
from sojourn.simulation.ias19.benefits.promises import Benefit, PlanMembers
from sojourn.simulation.ias19.benefits.promotions import current_categories, with_promotion_categories
from sojourn.simulation.ias19.messages import census as messages
from sojourn.simulation.ias19.obligation import plan_promises

_MOST_EMPLOYEES = 200
# Two times, in years, that agree to this many decimals are the same.
_DECIMALS_OF_A_TIME = 9


class _Working(NamedTuple):
    """One person's rows of explain.csv, explain_benefits.csv and explain_payments.csv."""

    years: pd.DataFrame
    benefits: pd.DataFrame
    payments: pd.DataFrame


class _PromiseRows(NamedTuple):
    """One promise of a plan: a row for each benefit that the person may earn, and one for each of its payments."""

    plan: str
    benefits: pd.DataFrame
    payments: pd.DataFrame


def rows_to_explain(census: Census, employee_ids: Sequence[str]) -> dict[str, int]:
    """The row of each employee among those who are valued."""
    if len(employee_ids) > _MOST_EMPLOYEES:
        raise messages.too_many_to_explain(_MOST_EMPLOYEES)
    rows = {}
    for employee_id in employee_ids:
        row = int(census.ids.get_indexer([employee_id.strip()])[0])
        if row >= 0:
            rows[employee_id] = row
        elif (census.listed["employee_id"] == employee_id).any():
            raise messages.explained_row_rejected(employee_id, census.staff.file)
        else:
            namesakes = _valued_with_id(census, employee_id.strip())
            if namesakes:
                raise messages.explained_employee_shared(employee_id, namesakes)
            raise messages.explained_employee_unknown(employee_id, census.staff.file)
    return rows


def _valued_with_id(census: Census, written_id: str) -> list[str]:
    """The names, such as Usine/12, of those who are valued and whose row has this identifier."""
    names = census.people["employee_id"][census.people["written_id"] == written_id]
    return list(names[names.isin(census.ids)].unique())


def explanation_tables(staff: Staff, rows: Mapping[str, int], assumptions: Assumptions) -> dict[str, pd.DataFrame]:
    """The three tables, for the employees at these rows."""
    staff = with_promotion_categories(staff, assumptions.laws.promotion)
    workings = {name: _working(staff.take(np.array([row])), assumptions) for name, row in rows.items()}
    return {
        "explain": stacked({name: working.years for name, working in workings.items()}, "employee_id"),
        "explain_benefits": stacked({name: working.benefits for name, working in workings.items()}, "employee_id"),
        "explain_payments": stacked({name: working.payments for name, working in workings.items()}, "employee_id"),
    }


def _working(person: Staff, assumptions: Assumptions) -> _Working:
    """Value one person again, from the columns that are shown and in plain powers, as the workbook does.

        factor       = Σ value, over the payments of the benefit's schedule
        pvfb         = (units × pay + fixed) × (1 + charges) × staying × factor
        dbo          = pvfb × earned
        service_cost = pvfb × (earned_next − earned)

    A row is one benefit in one category. `value` is the expected present value of one payment of a benefit of 1, so the
    factor holds mortality and discounting. Units are months of pay or a rate of pension, `pay` is what one is worth,
    and `fixed` is an amount that does not depend on pay. Charges are a share of the amount. `staying` is the
    probability of coming to earn it, if alive. `earned` and `earned_next` are the shares earned today and a year later.
    See docs/valuation.md.
    """
    years_left = assumptions.years_left(person)
    benefit_tables = []
    payment_tables = []
    for number, promise in enumerate(_promise_rows(person, assumptions, years_left), start=1):
        factor = promise.payments["value"].sum()
        benefit_tables.append(_labelled(promise.benefits, promise.plan, number).assign(factor=factor))
        payment_tables.append(_labelled(promise.payments, promise.plan, number))

    benefits = pd.concat(benefit_tables, ignore_index=True)
    amount = benefits["units"] * benefits["pay"] + benefits["fixed"]
    benefits["pvfb"] = amount * (1 + benefits["charges"]) * benefits["staying"] * benefits["factor"]
    benefits["dbo"] = benefits["pvfb"] * benefits["earned"]
    benefits["service_cost"] = benefits["pvfb"] * (benefits["earned_next"] - benefits["earned"])

    times = _times_shown(person["age"][0], years_left[0], benefits["years"].to_numpy(), assumptions)
    return _Working(_year_rows(person, times, assumptions), benefits, pd.concat(payment_tables, ignore_index=True))


def _promise_rows(person: Staff, assumptions: Assumptions, years_left: np.ndarray) -> list[_PromiseRows]:
    """The promises that may pay the person something. If there is none, one with no rows gives the columns."""
    careers = Careers(person, assumptions.laws, assumptions.matcher, years_left)
    promises = []
    for plan in assumptions.plans:
        members = PlanMembers(plan=plan, careers=careers, assumptions=assumptions, years_left=years_left)
        for promise in plan_promises(members):
            payments = _payment_rows(promise.schedule, assumptions.discount)
            benefits = pd.concat([_benefit_rows(benefit, careers) for benefit in promise.benefits])
            promises.append(_PromiseRows(plan.name, benefits, payments))
    with_benefits = [promise for promise in promises if len(promise.benefits)]
    if with_benefits:
        return with_benefits
    last = promises[-1]
    return [_PromiseRows(last.plan, last.benefits, last.payments[:0])]


def _labelled(rows: pd.DataFrame, plan: str, schedule: int) -> pd.DataFrame:
    """The rows, after two columns that tie each benefit to its payments."""
    return rows.assign(plan=plan, schedule=schedule)[["plan", "schedule", *rows]]


def _payment_rows(schedule: Schedule, curve: Curve) -> pd.DataFrame:
    """A row for each payment of a benefit of 1, with its present value.

        value = size × (member + spouse) / (1 + rate)^years

    The schedule is that of one person. `size` is the amount, with indexation, and `member` the probability that they
    are alive to receive it. `spouse` is the probability that a spouse receives it instead, times the rate of reversion.
    The rate is the yearly spot rate at `years` from the valuation date; `curve.force` is log(1 + rate). See
    docs/valuation.md.
    """
    payments = schedule.payments(EVERYBODY)
    columns = {"years": payments.times, "size": payments.size, "member": payments.member, "spouse": payments.spouse}
    rows = _first_person(columns, payments.times.shape)
    if isinstance(schedule, Annuity):
        rows = rows[payments.expected[0] > 0].copy()
    rows["rate"] = np.expm1(curve.force(rows["years"].to_numpy()))
    rows["value"] = rows["size"] * (rows["member"] + rows["spouse"]) * (1 + rows["rate"]) ** -rows["years"]
    return rows


def _benefit_rows(benefit: Benefit, careers: Careers) -> pd.DataFrame:
    """A row for each category in which the person may earn the benefit."""
    shape = benefit.staying.shape
    rows = _first_person({field.name: getattr(benefit, field.name) for field in fields(benefit)}, shape)
    labels = careers.staff.labels.get("category")
    if labels is None:
        rows.insert(0, "category", "")
    else:
        # The pension of a former employee has a single column, for their own category.
        categories = careers.categories if shape == careers.categories.shape else current_categories(careers.staff)
        rows.insert(0, "category", np.array(labels.names, dtype=object)[categories[0]])
    return rows[rows["staying"] > 0]


def _first_person(arrays: Mapping[str, np.ndarray | float], shape: tuple[int, ...]) -> pd.DataFrame:
    """The first row of each array, once it is broadcast to this shape, as a column."""
    return pd.DataFrame({name: np.broadcast_to(values, shape)[0] for name, values in arrays.items()})


def _times_shown(age: float, years_left: float, benefit_times: np.ndarray, assumptions: Assumptions) -> np.ndarray:
    """Today, retirement, the date of each benefit, and each time at which a rate may change, in order.

    Times are in years from the valuation date. Rates may change at each birthday before retirement, which is at
    `years_left`, and under fitted laws at each anniversary of the valuation date. Two times that agree to 9 decimals
    count once.
    """
    birthdays = np.arange(np.ceil(age), age + years_left) - age
    times = np.concatenate([[0, years_left], benefit_times, birthdays])
    if assumptions.laws.fitted():
        # Fitted laws are read again at each anniversary of the valuation date.
        times = np.concatenate([times, np.arange(years_left)])
    _, distinct = np.unique(times.round(_DECIMALS_OF_A_TIME), return_index=True)
    return times[distinct]


def _year_rows(person: Staff, times: np.ndarray, assumptions: Assumptions) -> pd.DataFrame:
    """A row for each time: the probabilities of being alive and employed, the pay, and the rates that lead there.

    The rates are yearly, and hold from the row before. With promotions, turnover is that of all categories together,
    and `salary_growth` is the growth of the stayers' mean salary, moves between categories included.

        salary        = work rate × Σ chance × full-time salary / staying,  over the categories
        death_rate    = 1 − (survival / the survival of the row before)^(1 / the years between them)
        turnover_rate = 1 − (staying / the staying of the row before)^(1 / the years between them)
        salary_growth = (salary / the salary of the row before)^(1 / the years between them) − 1

    Times are in years from the valuation date. `chance` is the probability of being employed in a category, if alive,
    and `staying` is its sum. `survival` is the probability of being alive, on the life table of employees.
    """
    # One copy of the person for each time lets a single projection give them all.
    copies = person.take(np.zeros(len(times), dtype=int))
    state = Careers(copies, assumptions.laws, assumptions.matcher, times).at(times)
    staying = state.still_employed
    category_shares = state.chance / np.where(staying > 0, staying, np.nan)[:, None]
    levels = pd.DataFrame(
        {
            "survival": survival(copies, times, assumptions),
            "staying": staying,
            "salary": (category_shares * state.salary).sum(axis=1) * person["work_rate"][0],
        }
    )
    years_since_last_row = pd.Series(times).diff()
    yearly_factors = (levels / levels.shift()).pow(1 / years_since_last_row, axis=0)
    # The first row has no row before it.
    yearly_factors.iloc[0] = np.nan
    table = pd.DataFrame(
        {
            "years": times,
            "age": person["age"][0] + times,
            "service": person["service"][0] + times,
            "death_rate": 1 - yearly_factors["survival"],
            "turnover_rate": 1 - yearly_factors["staying"],
            "salary_growth": yearly_factors["salary"] - 1,
        }
    ).join(levels)
    if assumptions.laws.promotion:
        for category, shares in zip(person.labels["category"].names, category_shares.T, strict=True):
            if shares.any():
                table[f"share {category}"] = shares
    return table
