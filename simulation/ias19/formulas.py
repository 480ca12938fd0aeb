"""The pension that an annuity plan gives for each length of service, and the age from which it pays."""

import numpy as np

from sojourn.settings.basis import AnnuityPlan
from sojourn.simulation.age_rates import AGES
from sojourn.simulation.ias19.scales import INSTANT, Scale
from sojourn.simulation.legislation.tables import parameters, rules_of

_CSRS, _FERS = rules_of("csrs"), rules_of("fers")
FEDERAL_AGE = 62


def scale_of(terms: AnnuityPlan) -> Scale:
    """Where the rate depends on age, this counts the years, and `share` brings in the rate."""
    if terms.formula == "csrs":
        steps = {0.0: _CSRS["first_five_years"], 5.0: _CSRS["next_five_years"], 10.0: _CSRS["later_years"]}
        cap = 10 + (_CSRS["most"] - 5 * (steps[0] + steps[5])) / steps[10]
    else:
        steps, cap = {0.0: terms.accrual if isinstance(terms.accrual, float) else 1.0}, AGES
    cap = min(terms.max_years or AGES, cap)
    service, rates = np.array([*((years, rate) for years, rate in steps.items() if years < cap), (cap, 0)]).T
    return Scale(service, np.append(0, (np.diff(service) * rates[:-1]).cumsum()), rates, terms.formula is not None)


def deferred_age(terms: AnnuityPlan) -> float:
    """From which those who leave with no right to an immediate pension are paid."""
    return FEDERAL_AGE if terms.formula else min(terms.accrual) if isinstance(terms.accrual, dict) else 0


def immediate(terms: AnnuityPlan, age: np.ndarray, service: np.ndarray, birth_year: np.ndarray) -> np.ndarray:
    """Whether one who leaves at this age is paid at once."""
    age, service = age + INSTANT, service + INSTANT
    early = {"csrs": (age >= 55) & (service >= 30), "fers": (age >= _minimum_age(birth_year)) & (service >= 10)}
    return (age >= deferred_age(terms)) | (
        early[terms.formula] | (age >= 60) & (service >= 20) if terms.formula else False
    )


def _minimum_age(birth_year: np.ndarray) -> np.ndarray:
    table = parameters("fers_ages")
    return table["age"].to_numpy()[np.maximum(np.searchsorted(table["born"], birth_year, "right") - 1, 0)] / 12


def share(
    terms: AnnuityPlan, scale: tuple[np.ndarray, np.ndarray], service: np.ndarray, leaves: np.ndarray, paid: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """Of final average pay, for one who `leaves` at one age and is `paid` from another; and the least service for it.

    `scale` is a result of `Scale.at`.
    """
    units, least = scale
    rate = _uncapped(terms, units, service, leaves, paid)
    if terms.max_rate is None:
        return rate, least
    steps, enough = scale_of(terms), units * terms.max_rate / np.maximum(rate, INSTANT)
    reached = np.interp(enough, steps.units, steps.service)
    return np.minimum(rate, terms.max_rate), np.where(rate > terms.max_rate, reached, least)


def _uncapped(
    terms: AnnuityPlan, units: np.ndarray, service: np.ndarray, leaves: np.ndarray, paid: np.ndarray
) -> np.ndarray:
    service, leaves, paid = service + INSTANT, leaves + INSTANT, paid + INSTANT
    if isinstance(terms.accrual, dict):
        units = units * np.interp(np.floor(4 * paid) / 4, list(terms.accrual), list(terms.accrual.values()))
    if terms.formula == "fers":
        short = np.maximum(FEDERAL_AGE - np.floor(12 * paid) / 12, 0) * (service < 30) * ((paid < 60) | (service < 20))
        rate = np.where((leaves >= FEDERAL_AGE) & (service >= 20), _FERS["late_accrual"], _FERS["accrual"])
        units = units * rate * (1 - _FERS["early_reduction"] * short)
    return units * (service >= 5) if terms.formula else units


def growth_in_payment(terms: AnnuityPlan, age: np.ndarray, since: np.ndarray) -> np.ndarray:
    """After `since` years of payment from this age. FERS follows prices only from 62, and only in part above 2%."""
    rate, years = terms.indexation, np.maximum(since, 0)
    if terms.formula == "fers":
        rate = max(min(rate, _FERS["cola_limit"]), rate - 0.01)
        years = np.maximum(since - np.maximum(FEDERAL_AGE - age, 0), 0)
    return (1 + rate) ** years
