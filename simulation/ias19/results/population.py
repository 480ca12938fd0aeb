"""The members at one valuation date, in all and by group. See docs/ias19-report.md."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

import numpy as np
import pandas as pd

from sojourn.common.small_groups import SMALLEST_GROUP
from sojourn.records.census.reading import categorical
from sojourn.records.census.staff import ACTIVE, STATUSES, Staff
from sojourn.simulation.ias19.basis.assumptions import Assumptions
from sojourn.simulation.ias19.basis.scales import INSTANT
from sojourn.simulation.ias19.obligation import Obligation
from sojourn.simulation.ias19.results.privacy import with_small_groups_pooled

_AGE_BANDS = [f"{age}–{age + 9}" for age in range(0, 130, 10)]
# The order of breakdown.csv, and the order in which its groupings are kept whole where two of them tell too much.
_GROUPINGS = ("status", "company", "category", "age")
_MOST_NEEDED_FIRST = ("status", "category", "age", "company")


@dataclass(frozen=True, eq=False)
class Population:
    """The members of one census. The means and the payroll are over employees, and NaN if those are fewer than five.

    Attributes:
        payroll: Σ yearly full-time salary × work rate.
        mean_salary: It is yearly, and at full time.
        mean_retirement_age: One who is past the assumed age retires at once, and counts at today's.
        duration: That of the DBO, in years; NaN if there is none.
        plan_members: For each plan, those who may receive something from it.
        retirements: How many members retire in each year to come, from the first.
        breakdown: The totals of each group.
    """

    day: date
    members: int
    employees: int
    mean_age: float
    mean_service: float
    payroll: float
    mean_salary: float
    mean_retirement_age: float
    duration: float
    plan_members: pd.Series
    retirements: np.ndarray
    breakdown: pd.DataFrame


def population_of(staff: Staff, assumptions: Assumptions, obligation: Obligation) -> Population:
    """Describe a census, from its valuation by person."""
    is_employee = staff["status"] == ACTIVE
    employees = int(is_employee.sum())

    def mean(values: np.ndarray) -> float:
        return float(values[is_employee].mean()) if employees >= SMALLEST_GROUP else np.nan

    dbo = obligation.total()
    years_left = assumptions.years_left(staff)
    # As a payment does, a retirement on an anniversary belongs to the year that ends.
    year_of_retirement = np.maximum(years_left - INSTANT, 0).astype(int)
    is_to_retire = (is_employee | (years_left > 0)) & (obligation.pvfb.sum(axis=0) > 0)
    return Population(
        day=staff.date,
        members=len(staff),
        employees=employees,
        mean_age=mean(staff["age"]),
        mean_service=mean(staff["service"]),
        payroll=employees * mean(staff["salary"] * staff["work_rate"]),
        mean_salary=mean(staff["salary"]),
        mean_retirement_age=mean(staff["age"] + years_left),
        duration=float(obligation.dbo_times.sum()) / dbo if dbo else np.nan,
        plan_members=pd.Series((obligation.pvfb > 0).sum(axis=1), index=obligation.plans),
        retirements=np.bincount(year_of_retirement[is_to_retire]),
        breakdown=_breakdown_table(staff, obligation),
    )


def members_by_plan(populations: Sequence[Population]) -> pd.DataFrame:
    """The number of members, with a row for each plan of any date, and a column for each date."""
    return pd.concat([population.plan_members for population in populations], axis=1).fillna(0)


def _breakdown_table(staff: Staff, obligation: Obligation) -> pd.DataFrame:
    """Totals by status, by company, by category and by ten years of age.

        payroll                   = Σ yearly full-time salary × work rate (the share of full time)
        pvfb, dbo, service_cost   = their sums over the group
        age, service              = their means in years, with service over active employees alone

    Groups that would tell of fewer than 5 people are pooled. Former employees have no salary.
    """
    is_employee = staff["status"] == ACTIVE
    figures = pd.DataFrame(
        {
            "people": 1,
            "payroll": staff["salary"] * staff["work_rate"],
            "pvfb": obligation.pvfb.sum(axis=0),
            "dbo": obligation.dbo.sum(axis=0),
            "service_cost": obligation.service_cost.sum(axis=0),
            "age": staff["age"],
            "service": np.where(is_employee, staff["service"], np.nan),
        }
    )
    groupings = _groupings(staff)
    shown: dict[str, pd.Categorical] = {}
    for name in _MOST_NEEDED_FIRST:
        if name in groupings:
            shown[name] = with_small_groups_pooled(groupings[name], is_employee, list(shown.values()))

    sums = dict.fromkeys(["people", "payroll", "pvfb", "dbo", "service_cost"], "sum")
    means = dict.fromkeys(["age", "service"], "mean")
    totals = {
        name: figures.groupby(shown[name], observed=True).agg(sums | means).rename(index=str)
        for name in _GROUPINGS
        if name in shown
    }
    return pd.concat(totals, names=["by", "group"]).reset_index().astype({"group": object})


def _groupings(staff: Staff) -> dict[str, pd.Categorical]:
    groupings = {
        "status": pd.Categorical.from_codes(staff["status"], STATUSES),
        "age": pd.Categorical.from_codes(staff["age"].astype(int) // 10, _AGE_BANDS),
    }
    for column in ("company", "category"):
        if column in staff.labels:
            groupings[column] = categorical(staff.labels[column])
    return groupings
