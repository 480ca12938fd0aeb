"""Synthetic censuses drawn from known laws, and the true DBO of their last year-end. Nothing here imports Sojourn."""

from dataclasses import dataclass, field

import numpy as np
import pandas as pd

LAST_YEAR = 2025
RETIREMENT_AGE = 64
DISCOUNT_RATE = 0.035
# The scale of the metallurgy agreement: from these years of service, these months of pay.
SERVICE_STEPS = [0, 2, 5, 10, 20, 30, 35, 40]
MONTHS = np.array([0, 0.5, 1, 2, 3, 4, 5, 6])
PROMOTION_RISE = 0.10
BASIS = {
    "valuation_date": f"{LAST_YEAR}-12-31",
    "discount_rate": DISCOUNT_RATE,
    "mortality": "none",
    "retirement_age": RETIREMENT_AGE,
    "scale": "metallurgie",
    "employer_charges": 0,
    "attribution": "service",
}
# The company is run for this long before its first census, so that its staff is what its laws would make it.
_SETTLING_YEARS = 25


@dataclass(frozen=True)
class Company:
    """A company and what happens to it. Dictionaries are by the calendar year in which the thing happens.

    - `general_rise` is the lasting level, which the true DBO carries forward. `rises` are the years that differ, and
      `rise_scatter` is the standard deviation of the others around it.
    - `late_resignations` is the yearly chance of resigning from 55. Without it, resignations die out by then.
    - `bonus` is the standard deviation of a part of pay that is drawn anew each year.
    - `merger` is the year in which a company half as large joins, whose staff resign twice as often.
    """

    employees: int = 1500
    censuses: int = 14
    general_rise: float = 0.02
    rises: dict[int, float] = field(default_factory=dict)
    rise_scatter: float = 0.0
    late_resignations: float | None = None
    dismissals: float = 0.0
    redundancies: dict[int, float] = field(default_factory=dict)
    resignation_factors: dict[int, float] = field(default_factory=dict)
    fixed_term_share: float = 0.0
    bonus: float = 0.0
    merger: int | None = None


def resignation(company, age, service, manager, acquired):
    """The yearly chance, were there no other exit."""
    chance = 0.13 * np.exp(-np.maximum(age - 22, 0) / 18) * (0.7 + 1.1 * np.exp(-service / 4))
    chance = chance * np.where(manager, 0.8, 1.0) * np.where(acquired, 2.0, 1.0)
    if company.late_resignations is None:
        return chance / (1 + np.exp((age - 53) / 2))
    return np.where(age >= 55, company.late_resignations, np.maximum(chance, company.late_resignations))


def career_growth(age, service):
    """The yearly growth of pay beyond the general rise, without promotion."""
    return 0.02 * np.exp(-np.maximum(age - 22, 0) / 12) + 0.005 * np.exp(-service / 4)


def promotion(age):
    """The yearly chance that an employee who stays becomes a manager."""
    return 0.005 + 0.02 * np.exp(-(((age - 36) / 10) ** 2))


def draw_censuses(company, seed):
    """One row for each employee and year-end. An exit reason tells why the employee left in the following year."""
    random = np.random.default_rng(seed)
    first_year = LAST_YEAR - company.censuses + 1
    price_level = 1.0
    censuses = []
    staff = _recruits(company, random, company.employees, price_level, acquired=False)
    if company.merger:
        joining = _recruits(company, random, company.employees // 2, price_level, acquired=True)
        staff = pd.concat([staff, joining], ignore_index=True)
    staff["age"] = random.uniform(20, 60, len(staff))
    staff["number"] = np.arange(len(staff))
    hired = len(staff)
    for year in range(first_year - _SETTLING_YEARS, LAST_YEAR + 1):
        reasons = _exits(company, random, staff, year + 1)
        if year >= first_year:
            censuses.append(_census(company, random, staff, year, reasons))
        rise = company.rises.get(year + 1, company.general_rise + company.rise_scatter * random.normal())
        price_level *= 1 + rise
        leavers = staff[reasons != ""]
        recruits = _recruits(company, random, len(leavers), price_level, leavers["acquired"].to_numpy())
        recruits["number"] = hired + np.arange(len(recruits))
        hired += len(recruits)
        staff = pd.concat([_a_year_later(random, staff[reasons == ""], rise), recruits], ignore_index=True)
    return pd.concat(censuses, ignore_index=True)


def _recruits(company, random, size, price_level, acquired):
    manager = random.random(size) < 0.2
    return pd.DataFrame(
        {
            "age": 20 + np.minimum(random.gamma(2, 5.5, size), 38),
            "service": random.uniform(0.01, 0.99, size),
            "manager": manager,
            "acquired": acquired,
            "fixed_term": random.random(size) < company.fixed_term_share,
            "pay": price_level * np.where(manager, 20_000, 13_000) * random.lognormal(0, 0.15, size),
        }
    )


def _exits(company, random, staff, year):
    """Each way of leaving draws its own date. The earliest is the reason, if it falls within the year."""

    def date_of(chance):
        with np.errstate(divide="ignore"):
            return random.exponential(size=len(staff)) / np.abs(np.log1p(-chance))

    age = staff["age"].to_numpy()
    service = staff["service"].to_numpy()
    resigning = resignation(company, age, service, staff["manager"].to_numpy(), staff["acquired"].to_numpy())
    dates = {
        "resignation": date_of(resigning * company.resignation_factors.get(year, 1)),
        "dismissal": date_of(company.dismissals + company.redundancies.get(year, 0)),
        "end of contract": np.where(staff["fixed_term"], random.random(len(staff)), np.inf),
        "retirement": RETIREMENT_AGE - age,
    }
    times = np.array(list(dates.values()))
    return np.where(times.min(axis=0) <= 1, np.array(list(dates))[times.argmin(axis=0)], "")


def _a_year_later(random, staff, general_rise):
    promoted = ~staff["manager"] & (random.random(len(staff)) < promotion(staff["age"]))
    growth = (1 + general_rise) * (1 + career_growth(staff["age"], staff["service"]))
    growth *= np.where(promoted, 1 + PROMOTION_RISE, 1) * random.gamma(2500, 1 / 2500, len(staff))
    return staff.assign(
        age=staff["age"] + 1,
        service=staff["service"] + 1,
        manager=staff["manager"] | promoted,
        pay=staff["pay"] * growth,
    )


def _census(company, random, staff, year, reasons):
    def day(years_ago):
        # The dates of one person must not move from one census to the next.
        return pd.to_datetime(np.round((year + 1 - 1970 - years_ago) * 365.25 - 1, 3), unit="D").dt.floor("D")

    bonus = random.lognormal(-(company.bonus**2) / 2, company.bonus, len(staff))
    census = pd.DataFrame(
        {
            "year": year,
            "employee_id": "SYN" + staff["number"].astype(str),
            "birth_date": day(staff["age"]),
            "hire_date": day(staff["service"]),
            "category": np.where(staff["manager"], "Cadre", "Employé"),
            "company": np.where(staff["acquired"], "B", "A"),
            "contract": np.where(staff["fixed_term"], "fixed-term", "permanent"),
            "salary": (staff["pay"] * bonus).round(2),
            "exit_reason": reasons if year < LAST_YEAR else "",
            "synthetic": 1,
        }
    )
    if company.merger and year < company.merger:
        return census[~staff["acquired"]]
    return census


def true_dbo(company, censuses, other_exits=False):
    """The DBO of the last census. With `other_exits`, dismissals and ends of contract forfeit the benefit too.

    Each year in turn, it follows the expected pay, times the chance of being there, of each person as an employee and
    as a manager. The last year counts for the part of it that precedes the 64th birthday.
    """
    last = censuses[censuses["year"] == LAST_YEAR]
    today = pd.Timestamp(BASIS["valuation_date"])
    age = ((today - last["birth_date"]).dt.days / 365.25).to_numpy()
    service = ((today - last["hire_date"]).dt.days / 365.25).to_numpy()
    acquired = (last["company"] == "B").to_numpy()
    years_left = np.maximum(RETIREMENT_AGE - age, 0)
    as_manager = np.where(last["category"] == "Cadre", last["salary"], 0.0)
    as_employee = last["salary"].to_numpy() - as_manager
    for ahead in range(int(np.ceil(years_left.max()))):
        part = np.clip(years_left - ahead, 0, 1)
        older = age + ahead
        longer = service + ahead
        growth = ((1 + company.general_rise) * (1 + career_growth(older, longer))) ** part
        as_employee = as_employee * growth * (1 - resignation(company, older, longer, False, acquired)) ** part
        as_manager = as_manager * growth * (1 - resignation(company, older, longer, True, acquired)) ** part
        promoted = as_employee * (1 - (1 - promotion(older)) ** part)
        as_employee = as_employee - promoted
        as_manager = as_manager + promoted * (1 + PROMOTION_RISE)
    final_pay = as_employee + as_manager
    if other_exits:
        final_pay = final_pay * (1 - company.dismissals) ** years_left * (last["contract"] == "permanent").to_numpy()
    full_service = service + years_left
    months = MONTHS[np.searchsorted(SERVICE_STEPS, full_service, "right") - 1]
    return float(np.sum(final_pay / 12 * months * service / full_service / (1 + DISCOUNT_RATE) ** years_left))
