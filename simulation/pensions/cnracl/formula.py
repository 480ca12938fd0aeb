"""The pension of a territorial or hospital civil servant."""

from dataclasses import dataclass, replace

import numpy as np

from sojourn.settings.pensions import CnraclLaw
from sojourn.simulation.legislation.tables import by_month, rules_of
from sojourn.simulation.pensions.french import Cohorts, further_quarters, missing_quarters

ROUTES = ("invalidity", "long_career", "active", "sedentary")
INVALIDITY, LONG_CAREER, ACTIVE, SEDENTARY = range(len(ROUTES))
RULES = rules_of("cnracl")
_SEPTEMBER_1966, _JANUARY_2009, _JANUARY_2011 = (
    (year - 1970) * 12 + month for year, month in ((1966, 8), (2009, 0), (2011, 0))
)
_SEPTEMBER_1961, _JANUARY_1964, _SEPTEMBER_2023 = (
    (year - 1970) * 12 + month for year, month in ((1961, 8), (1964, 0), (2023, 8))
)
_MINIMUM_INDEX = 227
_BEFORE_2023 = Cohorts(CnraclLaw(version=2014))


@dataclass(frozen=True)
class Case:
    """An entry a person. Months count from 1970, `age` is in whole months, and amounts are yearly.

    `duration` is over all schemes, bonuses included; `contributed` is the part that counts for a long career.
    `minimum` is the reference of the minimum garanti. `invalidity` is its rate, NaN for those who have none.
    `worked` bounds the quarters of surcote, where it is known how many were served past the legal age.
    """

    birth_month: np.ndarray
    month: np.ndarray
    age: np.ndarray
    pay: np.ndarray
    service: np.ndarray
    bonus: np.ndarray
    duration: np.ndarray
    contributed: np.ndarray
    active_years: np.ndarray
    children: np.ndarray
    child_quarters: np.ndarray
    started_before: np.ndarray
    invalidity: np.ndarray
    minimum: np.ndarray
    worked: np.ndarray | float = np.inf
    active_years_needed: np.ndarray | float = RULES["active_years"]

    def take(self, rows: np.ndarray) -> "Case":
        return replace(self, **{name: values[rows] for name, values in vars(self).items() if np.ndim(values)})


def least_quarters(months: np.ndarray) -> np.ndarray:
    return 4 * np.where(months < _JANUARY_2011, RULES["least_years_before_2011"], RULES["least_years"])


def surcote_age(cohorts: Cohorts, birth_months: np.ndarray, active: np.ndarray) -> np.ndarray:
    legal, own = cohorts.of(birth_months)[0], cohorts.of(birth_months, True)[0]
    return np.where(active, np.where(birth_months >= _SEPTEMBER_1966, own + 60, np.minimum(legal, 62 * 12)), legal)


def pension_steps(case: Case, cohorts: Cohorts) -> dict[str, np.ndarray]:
    """Each step to `annual_pension`. Where the right is not `open`, the amounts mean nothing."""
    law, invalid = cohorts.law, np.isfinite(case.invalidity)
    route, opening = _route(case, cohorts)
    _, required, _, cancelling, per_quarter = cohorts.of(case.birth_month, route == ACTIVE)
    # An invalid under 60 owes the quarters of those who turn 60 that year.
    turning_60 = np.minimum(case.birth_month, (case.month // 12 - 60) * 12 + case.month % 12)
    required = np.where(invalid, cohorts.of(turning_60)[1], required)

    full = RULES["full_rate"] if law.full_rate is None else law.full_rate
    # A remainder of 45 days makes a quarter.
    service = np.floor(case.service + 0.5)
    rate = np.minimum(
        full * (np.minimum(service, required) + case.bonus) / required,
        RULES["highest_rate"] * full / RULES["full_rate"],
    )
    missing = missing_quarters(case.duration, required, case.age, cancelling, RULES["most_decote_quarters"]) * (
        route >= ACTIVE
    )
    further, parental, surcote = _surcote(case, cohorts, required, route)
    factor = 1 - per_quarter * missing + surcote
    computed = case.pay * rate * factor

    opened_early = case.birth_month + opening < _JANUARY_2011
    minimum = (
        case.minimum
        * _minimum_share(case.month, service, required, invalid, opened_early)
        * ((missing == 0) | opened_early)
    )
    floor = RULES["invalidity_floor"] * case.pay * (case.invalidity >= RULES["severe_invalidity"])
    own = np.maximum(np.maximum(computed, minimum), floor)
    supplement = (case.children >= 3) * (RULES["third_child"] + RULES["further_child"] * (case.children - 3))
    pension = np.maximum(np.minimum(own * (1 + supplement), case.pay), own)
    return {
        "annual_pension": pension,
        "open": invalid | (case.age >= opening),
        "route": route,
        "opening_age": opening,
        "required_quarters": required,
        "liquidation_rate": rate,
        "cancelling_age": cancelling,
        "decote_quarters": missing,
        "surcote_quarters": further + parental,
        "factor": factor,
        "computed_pension": computed,
        "minimum_garanti": minimum,
        "invalidity_floor": floor,
        "child_supplement": pension - own,
    }


def _route(case: Case, cohorts: Cohorts) -> tuple[np.ndarray, np.ndarray]:
    """And the age from which it is open. A long career serves those whom no other route gives the full rate yet."""
    active, legal = case.active_years >= case.active_years_needed, cohorts.of(case.birth_month)[0]
    opening, own_quarters, _, cancelling, _ = cohorts.of(case.birth_month, active)
    early = _long_career_age(case, cohorts, case.contributed)
    # These cohorts keep the earlier conditions if they met them by September 2023, but not the earlier proration.
    spared = (case.birth_month >= _SEPTEMBER_1961) & (case.birth_month < _JANUARY_1964)
    if spared.any() and cohorts.gates(case.birth_month[:0]):
        # Rounded, as a third of a quarter is written.
        since = np.floor(np.maximum(case.month - _SEPTEMBER_2023, 0) / 3 * 100) / 100 - 1e-9
        early = np.where(spared, np.fmin(early, _long_career_age(case, _BEFORE_2023, case.contributed - since)), early)
    whole = (case.age >= opening) & ((case.duration >= own_quarters) | (case.age >= cancelling))
    long_career = (case.age >= early) & (case.age < legal) & ~whole
    route = np.select([np.isfinite(case.invalidity), long_career, active], [INVALIDITY, LONG_CAREER, ACTIVE], SEDENTARY)
    return route, np.where(long_career, early, opening)


def _long_career_age(case: Case, cohorts: Cohorts, contributed: np.ndarray) -> np.ndarray:
    early, required = np.full(len(contributed), np.inf), cohorts.of(case.birth_month)[1]
    for before, age, extra in cohorts.gates(case.birth_month):
        early = np.where(
            (case.started_before <= before) & (contributed >= required + extra), np.fmin(early, age), early
        )
    return early


def _surcote(case: Case, cohorts: Cohorts, required: np.ndarray, route: np.ndarray) -> tuple[np.ndarray, ...]:
    """Its ordinary quarters, those of a parent in the year before a legal age of 63 or more, and what they add."""
    legal = surcote_age(cohorts, case.birth_month, route == ACTIVE)
    further = np.minimum(further_quarters(case.duration, required, case.age, legal), case.worked)
    further = np.where(case.month < _JANUARY_2011 - 1, np.minimum(further, 20), further)
    parent = (case.child_quarters >= 1) & (legal >= 63 * 12) & (cohorts.law.version > 2014)
    parental = np.minimum(further_quarters(case.duration - further, required, case.age, legal - 12), 4) * parent
    rate = RULES["surcote"] if cohorts.law.surcote is None else cohorts.law.surcote
    old = np.maximum(further - (case.month - _JANUARY_2009) // 3, 0)
    return further, parental, rate * (further + parental - old) + RULES["surcote_before_2009"] * old


def _minimum_share(
    months: np.ndarray, service: np.ndarray, required: np.ndarray, invalid: np.ndarray, opened_early: np.ndarray
) -> np.ndarray:
    index, base, yearly, until, then = (
        by_month("minimum_scale", name, months)
        for name in ("index", "at_15_years", "yearly", "until_years", "then_yearly")
    )
    years = service / 4
    share = np.where(
        years >= 40, 1, base + yearly * (np.minimum(years, until) - 15) + then * np.maximum(years - until, 0)
    )
    short = np.where(invalid | opened_early, base * years / 15, service / required)
    return np.where(years < 15, short, share) * index / _MINIMUM_INDEX
