"""The pension that an annuity plan gives for each length of service, and the age from which it pays.

A plan has one rate of accrual, or a rate for each age at the first payment, or the formula of a US federal plan: the
Civil Service Retirement System (CSRS) or the Federal Employees Retirement System (FERS). The federal rates are in
simulation/legislation/data. Ages and service are in years. See docs/valuation.md.
"""

import numpy as np

from sojourn.common.months import MONTHS_A_YEAR, QUARTERS_A_YEAR
from sojourn.settings.ias19_plans import AnnuityPlan
from sojourn.simulation.ias19.basis.scales import INSTANT, Entitlement, Scale
from sojourn.simulation.legislation.tables import parameters, rules_of
from sojourn.simulation.life_tables.age_rates import AGES

_CSRS = rules_of("csrs")
_FERS = rules_of("fers")
# The age from which both federal plans pay any vested member in full.
FEDERAL_AGE = 62
_FEDERAL_VESTING_YEARS = 5
# Under high inflation, FERS pensions rise by one point less than prices.
_FERS_INDEXATION_GAP = 0.01


def accrual_scale(terms: AnnuityPlan) -> Scale:
    """The pension by length of service, as a share of final average pay. It stops rising at `max_years`.

        one rate:           accrual × service
        CSRS:               1.5% a year for 5 years, 1.75% for the next 5, then 2%, up to 80% in all
        by age, and FERS:   service alone, which `pension_rate` multiplies by the rate that the age gives

    The federal formulas count only completed months of service. See docs/valuation.md.

    CSRS and FERS are the US federal plans. The scale has a step for each rate: it starts at `service` years with
    `units`, and adds `per_year` for each further year. With no `max_years`, the last step is at AGES = 132, which
    nobody reaches; or under CSRS at 41.875 years, which give 80%.
    """
    last_year: float = terms.max_years or AGES
    if terms.formula == "csrs":
        rate_from_year = {0.0: _CSRS["first_five_years"], 5.0: _CSRS["next_five_years"], 10.0: _CSRS["later_years"]}
        after_ten_years = 5 * (_CSRS["first_five_years"] + _CSRS["next_five_years"])
        years_to_the_cap = 10 + (_CSRS["most"] - after_ten_years) / _CSRS["later_years"]
        last_year = min(last_year, years_to_the_cap)
    elif isinstance(terms.accrual, float):
        rate_from_year = {0.0: terms.accrual}
    else:
        rate_from_year = {0.0: 1.0}

    rate_from_year = {year: rate for year, rate in rate_from_year.items() if year < last_year}
    service = np.array([*rate_from_year, last_year])
    per_year = np.array([*rate_from_year.values(), 0])
    earned_in_each_step = np.diff(service) * per_year[:-1]
    return Scale(
        service=service,
        units=np.append(0, earned_in_each_step.cumsum()),
        per_year=per_year,
        whole_months=terms.formula is not None,
    )


def deferred_age(terms: AnnuityPlan) -> float:
    """The age from which the plan pays those who leave with no right to an immediate pension; 0 if it has none."""
    if terms.formula:
        return FEDERAL_AGE
    if isinstance(terms.accrual, dict):
        return min(terms.accrual)
    return 0


def is_paid_at_once(terms: AnnuityPlan, age: np.ndarray, service: np.ndarray, birth_year: np.ndarray) -> np.ndarray:
    """Whether one who leaves at this age, after this service, has an immediate pension.

        any plan:   from its deferred age, which is 62 under CSRS and FERS, or the first age of a rate by age
        CSRS:       also from 60 with 20 years, and from 55 with 30
        FERS:       also from 60 with 20 years, and from 55 to 57, by year of birth, with 10

    Ages and service are in years. CSRS and FERS are the US federal plans. A plan with one rate of accrual has a
    deferred age of 0, and always pays at once. See docs/valuation.md.
    """
    # So that a birthday or an anniversary on the day of leaving counts, whatever the rounding.
    age = age + INSTANT
    service = service + INSTANT
    at_once = age >= deferred_age(terms)
    if terms.formula:
        at_once |= (age >= 60) & (service >= 20)
    if terms.formula == "csrs":
        at_once |= (age >= 55) & (service >= 30)
    if terms.formula == "fers":
        at_once |= (age >= _fers_minimum_age(birth_year)) & (service >= 10)
    return at_once


def _fers_minimum_age(birth_year: np.ndarray) -> np.ndarray:
    """The minimum retirement age of the US federal plan FERS, in years, by year of birth (5 USC 8412(h)).

    It is 55 for those born up to 1947, and rises by 2 months a year to 56 for 1953 to 1964, and then again to 57 from
    1970. The table gives it in months, and `row` is the last whose year `born` is at most the year of birth.
    """
    table = parameters("fers_ages")
    row = np.maximum(np.searchsorted(table["born"], birth_year, side="right") - 1, 0)
    return table["age"].to_numpy()[row] / MONTHS_A_YEAR


def pension_rate(
    terms: AnnuityPlan, accrued: Entitlement, service: np.ndarray, leaving_age: np.ndarray, starting_age: np.ndarray
) -> Entitlement:
    """The pension as a share of final average pay, for one who leaves at one age and is paid from another.

        rate = min(max_rate, the units `accrued` on the accrual scale × factor)

        one rate, and CSRS:   the units are already a share of pay, and the factor is 1
        by age:               the units are years, and the factor is the accrual of the starting age
        FERS:                 the units are years, and the factor is 1% or 1.1%, less any cut for a start before 62

    CSRS and FERS are the US federal plans, which give nothing under 5 years of `service`. The service needed is the
    least that gives as much. Where the cap binds, it is the service at which the scale reaches units × max_rate / the
    uncapped rate. INSTANT = 1e-9 year lets a birthday or an anniversary count, whatever the rounding.
    """
    rate = _uncapped_rate(terms, accrued.units, service + INSTANT, leaving_age + INSTANT, starting_age + INSTANT)
    if terms.max_rate is None:
        return Entitlement(rate, accrued.service_needed)
    scale = accrual_scale(terms)
    units_at_the_cap = accrued.units * terms.max_rate / np.maximum(rate, INSTANT)
    service_at_the_cap = np.interp(units_at_the_cap, scale.units, scale.service)
    service_needed = np.where(rate > terms.max_rate, service_at_the_cap, accrued.service_needed)
    return Entitlement(np.minimum(rate, terms.max_rate), service_needed)


def _uncapped_rate(
    terms: AnnuityPlan, units: np.ndarray, service: np.ndarray, leaving_age: np.ndarray, starting_age: np.ndarray
) -> np.ndarray:
    """The pension as a share of final average pay, before `max_rate`, from the `units` of the accrual scale.

        one rate, and CSRS:   units, which are already a share of pay
        by age:               units × the rate of the starting age, in completed quarters, linear between the ages given
        FERS:                 units × accrual × (1 − 5% × the years by which payment starts before 62)

    In the last two, the units are years of service. A rate by age is flat beyond the ages given, and FERS counts the
    starting age in completed months. CSRS and FERS are the US federal plans, which give nothing under 5 years of
    service. The FERS accrual is 1%, or 1.1% on leaving from 62 with 20 years. It has no reduction with 30 years of
    service, nor with 20 for a start from the age of 60.
    """
    rate = units
    if isinstance(terms.accrual, dict):
        age_in_quarters = np.floor(QUARTERS_A_YEAR * starting_age) / QUARTERS_A_YEAR
        rate = units * np.interp(age_in_quarters, list(terms.accrual), list(terms.accrual.values()))
    if terms.formula == "fers":
        rate = _fers_rate(units, service, leaving_age, starting_age)
    if terms.formula:
        rate = np.where(service >= _FEDERAL_VESTING_YEARS, rate, 0)
    return rate


def _fers_rate(
    years_counted: np.ndarray, service: np.ndarray, leaving_age: np.ndarray, starting_age: np.ndarray
) -> np.ndarray:
    """The FERS pension, as a share of final average pay.

        rate = years counted × accrual × (1 − 5% × the years by which payment starts before 62)

    The accrual is 1%, or 1.1% on leaving from 62 with 20 years. Age counts in completed months. There is no reduction
    with 30 years of service, nor with 20 for a start from the age of 60.
    """
    leaves_late = (leaving_age >= FEDERAL_AGE) & (service >= 20)
    accrual = np.where(leaves_late, _FERS["late_accrual"], _FERS["accrual"])
    years_early = np.maximum(FEDERAL_AGE - np.floor(MONTHS_A_YEAR * starting_age) / MONTHS_A_YEAR, 0)
    is_unreduced = (service >= 30) | ((starting_age >= 60) & (service >= 20))
    reduction = np.where(is_unreduced, 0, _FERS["early_reduction"] * years_early)
    return years_counted * accrual * (1 - reduction)


def indexation_factor(terms: AnnuityPlan, starting_age: np.ndarray, years_paid: np.ndarray) -> np.ndarray:
    """How much a pension has grown after `years_paid` years of payment. Growth is continuous.

        factor = (1 + indexation)^years paid

    Under FERS, `indexation` is inflation. Pensions follow it only from 62: in full up to 2%, by 2% if it is between 2%
    and 3%, and less one point beyond.
    """
    if terms.formula != "fers":
        return (1 + terms.indexation) ** np.maximum(years_paid, 0)
    inflation = terms.indexation
    rate = max(min(inflation, _FERS["cola_limit"]), inflation - _FERS_INDEXATION_GAP)
    years_before_62 = np.maximum(FEDERAL_AGE - starting_age, 0)
    return (1 + rate) ** np.maximum(years_paid - years_before_62, 0)
