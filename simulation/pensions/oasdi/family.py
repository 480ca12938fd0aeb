"""What a worker's record gives to a spouse, to children and to a survivor under US Social Security.

Amounts are monthly dollars, and ages are in months.
"""

from typing import NamedTuple

import numpy as np
import pandas as pd

from sojourn.common.months import MONTHS_A_YEAR
from sojourn.simulation.pensions.oasdi.dates import ClaimDates
from sojourn.simulation.pensions.oasdi.formula import (
    EARLIEST_AGE,
    RULES,
    early_reduction,
    floor_to_dime,
    floor_to_dollar,
    full_retirement_age,
)

EARLIEST_SURVIVOR_AGE = 60 * MONTHS_A_YEAR
# A spouse loses 25/36 of 1% for each of the first 36 months before the full age (402(q)).
_SPOUSE_REDUCTION = 25 / 3600
# A survivor's full age is that of workers born two years before.
_SURVIVOR_COHORT_LAG = 2


class Worker(NamedTuple):
    """The figures of each worker that the family's benefits rest on, in the dollars of the claim.

    Attributes:
        pia: The PIA, or zero for a worker who is not insured.
        claim_factor: The worker's benefit over the PIA.
        family_maximum: The most that the record pays to the worker and the family together.
    """

    pia: np.ndarray
    claim_factor: np.ndarray
    family_maximum: np.ndarray


class FamilyBenefits(NamedTuple):
    """The benefits of each worker's family, rounded down to the dollar.

    Attributes:
        spouse: What the spouse of a living worker gets, on top of any benefit of their own.
        child: What each child gets.
        survivor: What the spouse of a dead worker gets. For a living worker, it is what a death would leave.
        paid_at_claim: What the spouse or survivor and the children are paid together, from the month of the claim.
    """

    spouse: np.ndarray
    child: np.ndarray
    survivor: np.ndarray
    paid_at_claim: np.ndarray


class _Spouse(NamedTuple):
    """Each worker's spouse.

    Attributes:
        birth_year: The year of birth, as a year index.
        age: The spouse's age at their own claim. They claim with the worker unless the file gives another date.
        own_pia: The PIA of the spouse's own record.
        claims_now: Whether the spouse claims by the month of the worker's claim.
    """

    birth_year: np.ndarray
    age: np.ndarray
    own_pia: np.ndarray
    claims_now: np.ndarray


def family_benefits(people: pd.DataFrame, dates: ClaimDates, worker: Worker) -> FamilyBenefits:
    """The benefits that each record gives besides the worker's own, in whole dollars a month (402(b), (d) and (e)).

    Each starts as a share of the worker's primary insurance amount (PIA), is cut in proportion to fit the family
    maximum, and is only then reduced for age. With "cut" for that step:

        child             = cut(50% × PIA), or 75% if the worker is dead
        spouse            = max(0, cut(50% × PIA) − spouse's own PIA) × (1 − reduction for age), from 62
        survivor          = cut(PIA × max(1, claim factor)) × factor for age, from 60: 71.5% then, and 1 at the full age
        paid at the claim = child × children + spouse or survivor, if they claim by then

    The reduction is 25/36% for each of the first 36 months before the spouse's full age, and 5/12% for each further
    one. Amounts are rounded down to ten cents before and after the cut, and to the dollar at the end. A spouse who
    claims after the worker shares the maximum with no child.

    The claim factor is the worker's benefit over the PIA. If it is under 1, a survivor gets at most PIA × max(claim
    factor, 82.5%). For a living worker, `survivor` is what a later death would leave, with no cut. Dates are months
    counted from January 1920. See docs/pensions.md.
    """
    nothing = np.zeros(len(people))
    if not dates.is_married.any() and "children" not in people:
        # Most large files have no families, and this spares them the rest.
        left_by_a_death = floor_to_dollar(np.minimum(_survivor_full_amount(worker), _widow_limit(worker)))
        survivor = np.where(dates.is_dead, 0, left_by_a_death)
        return FamilyBenefits(spouse=nothing, child=nothing, survivor=survivor, paid_at_claim=nothing)

    children = np.nan_to_num(people.get("children", nothing))
    spouse = _Spouse(
        birth_year=np.maximum(dates.spouse_birth // MONTHS_A_YEAR, 0),
        age=np.where(dates.has_spouse_claim, dates.spouse_claim, dates.claim) - dates.spouse_birth,
        own_pia=np.nan_to_num(people.get("spouse_pia", nothing)),
        claims_now=dates.spouse_claim <= dates.claim,
    )
    spouse_amount, child_amount = _within_family_maximum(dates, worker, spouse, children)
    spouse_benefit = np.where(dates.is_dead, 0, _spouse_benefit(spouse_amount, spouse))
    survivor_benefit = _survivor_benefit(spouse_amount, dates, worker, spouse)
    child_benefit = floor_to_dollar(child_amount)

    adult_benefit = np.where(dates.is_dead, survivor_benefit, spouse_benefit)
    paid_at_claim = child_benefit * children + np.where(spouse.claims_now, adult_benefit, 0)
    return FamilyBenefits(
        spouse=spouse_benefit, child=child_benefit, survivor=survivor_benefit, paid_at_claim=paid_at_claim
    )


def _survivor_full_amount(worker: Worker) -> np.ndarray:
    """What a survivor gets at the full age: the PIA with the worker's delayed credits, or PIA × max(1, factor)."""
    return worker.pia * np.maximum(worker.claim_factor, 1)


def _widow_limit(worker: Worker) -> np.ndarray:
    """The most that a survivor gets if the worker claimed early: PIA × max(factor, 82.5%) (402(e)(2)(D))."""
    limit = worker.pia * np.maximum(worker.claim_factor, RULES["widow_limit"])
    return np.where(worker.claim_factor < 1, limit, np.inf)


def _spouse_full_amount(dates: ClaimDates, worker: Worker, spouse: _Spouse) -> np.ndarray:
    """The spouse's monthly dollars before the family maximum and any reduction for age, rounded down to ten cents.

        worker alive: 50% × PIA, from 62, if the spouse's own PIA is less than that
        worker dead:  PIA × max(1, claim factor), from 60

    It is zero for anybody else. The PIA is the worker's primary insurance amount, and the claim factor is above 1 if
    the worker earned credits for delay. `spouse.age` is the age at the spouse's own claim, in months.
    """
    half_pia = worker.pia * RULES["spouse"]
    as_spouse = np.where((spouse.age >= EARLIEST_AGE) & (spouse.own_pia < half_pia), half_pia, 0)
    as_survivor = np.where(spouse.age >= EARLIEST_SURVIVOR_AGE, _survivor_full_amount(worker), 0)
    amount = floor_to_dime(np.where(dates.is_dead, as_survivor, as_spouse))
    return np.where(dates.is_married, amount, 0)


def _within_family_maximum(
    dates: ClaimDates, worker: Worker, spouse: _Spouse, children: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """The spouse's amount and each child's, cut in proportion to fit the family maximum (403(a)).

        child's amount = 50% of the PIA, or 75% if the worker is dead
        room           = family maximum − PIA of a living worker
        share kept     = min(1, room / (spouse's amount + child's amount × children))

    Both are rounded down to ten cents. A spouse who claims later takes nothing from today's children, and is taken to
    have the whole room by then.

    Amounts are in dollars a month, and the PIA is the worker's primary insurance amount. Before the cut, the spouse's
    amount is 50% of the PIA from 62, if their own PIA is less, or a dead worker's PIA with its delayed credits from 60.
    """
    spouse_amount = _spouse_full_amount(dates, worker, spouse)
    child_amount = floor_to_dime(worker.pia * np.where(dates.is_dead, RULES["orphan"], RULES["child"]))
    room = worker.family_maximum - np.where(dates.is_dead, 0, worker.pia)

    claimed_now = np.where(spouse.claims_now, spouse_amount, 0) + child_amount * children
    share_kept = np.minimum(room / np.where(claimed_now > 0, claimed_now, 1), 1)
    if_claiming_now = floor_to_dime(spouse_amount * share_kept)
    if_claiming_later = np.minimum(spouse_amount, floor_to_dime(room))
    return (
        np.where(spouse.claims_now, if_claiming_now, if_claiming_later),
        np.where(children > 0, floor_to_dime(child_amount * share_kept), 0),
    )


def _spouse_benefit(amount: np.ndarray, spouse: _Spouse) -> np.ndarray:
    """What is paid on top of the spouse's own benefit, rounded down to the dollar.

        benefit = max(0, amount − own PIA) × (1 − 25/36% × months early, up to 36 − 5/12% × each further month)

    Delay past the full age earns a spouse nothing.

    Amounts are in dollars a month. `amount` is the spouse's share of the worker's primary insurance amount (PIA),
    within the family maximum. The months early run from the spouse's claim to their own full age, of 65 to 67 by year
    of birth.
    """
    months_early = full_retirement_age(spouse.birth_year) - spouse.age
    excess = np.maximum(amount - spouse.own_pia, 0)
    return floor_to_dollar(excess * (1 - early_reduction(months_early, _SPOUSE_REDUCTION)))


def _survivor_benefit(spouse_amount: np.ndarray, dates: ClaimDates, worker: Worker, spouse: _Spouse) -> np.ndarray:
    """The benefit of a widow or widower, rounded down to the dollar.

        benefit = min(amount × factor for the survivor's age, widow's limit)

    For a living worker it is what a later death would leave to the spouse alone. The spouse then claims at the death,
    but not before 60 nor before their claim as a spouse. With no date of death, or no spouse, it is at the full age.

        amount         = `spouse_amount` if the worker is dead, or else PIA × max(1, claim factor)
        factor for age = 1 − 28.5% × max(0, full age − age) / (full age − 60 years)
        widow's limit  = PIA × max(claim factor, 82.5%) if the claim factor is under 1; there is none otherwise

    The PIA is the worker's primary insurance amount, in dollars a month, and the claim factor is their benefit over it.
    The survivor's full age is that of workers born two years before. Ages and dates are in months.
    """
    age_at_death = dates.death - dates.spouse_birth
    age_at_later_claim = np.maximum(age_at_death, np.maximum(spouse.age, EARLIEST_SURVIVOR_AGE))
    age_at_later_claim = np.where(dates.is_married & dates.has_death_date, age_at_later_claim, np.inf)

    age = np.where(dates.is_dead, spouse.age, age_at_later_claim)
    amount = np.where(dates.is_dead, spouse_amount, _survivor_full_amount(worker))
    reduced = amount * survivor_factor(age, spouse.birth_year)
    return floor_to_dollar(np.minimum(reduced, _widow_limit(worker)))


def survivor_factor(age: np.ndarray, birth_year: np.ndarray) -> np.ndarray:
    """The share of the amount that a survivor gets: 71.5% at 60, rising evenly to all at the full age (402(q)(1)).

        factor = 1 − 28.5% × max(0, full age − age) / (full age − 60 years)

    A survivor's full age is that of workers born two years before.

    That is from 65 to 67 years. `age` and the full age are in months, and `birth_year` counts from 1920.
    See docs/pensions.md.
    """
    full_age = full_retirement_age(np.maximum(birth_year - _SURVIVOR_COHORT_LAG, 0))
    months_early = np.maximum(full_age - age, 0)
    return 1 - RULES["survivor_reduction"] * months_early / (full_age - EARLIEST_SURVIVOR_AGE)
