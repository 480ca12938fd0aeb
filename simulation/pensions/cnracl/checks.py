"""The people who have no right to a CNRACL pension, and the pensions that deserve a second look."""

from collections.abc import Iterator
from datetime import date
from itertools import compress

import numpy as np

from sojourn.common.months import year_of_month
from sojourn.common.notices import Notice
from sojourn.records.claims.units import is_headed_monthly
from sojourn.records.pensions.cnracl_cases import CaseFile
from sojourn.simulation.legislation.tables import by_birth, by_month, months_of, parameters
from sojourn.simulation.pensions.cnracl import messages
from sojourn.simulation.pensions.cnracl.claimants import Claimants
from sojourn.simulation.pensions.cnracl.formula import (
    INVALIDITY_REFERENCE_AGE,
    PARENTAL_SURCOTE_LEGAL_AGE,
    PensionSteps,
)
from sojourn.simulation.pensions.cnracl.routes import ACTIVE, SEDENTARY, least_service

# The fewest active years that have ever opened the active category.
_FEWEST_ACTIVE_YEARS = 15
# No civil servant earns so little in a year at full time.
_LOW_YEARLY_PAY = 9_000
# Nor has any earned so little in a month since 2009, while nearly every index is lower.
_LOW_MONTHLY_PAY = 1_300
# A minimum above this share of the computed pension could overtake it, once later rises are known.
_NEAR_THE_MINIMUM = 0.8
# From this version on, the rule for the quarters of an invalid under 60 is presumed to carry on.
_INVALIDITY_RULE_PRESUMED_FROM = 2023


def reject_without_right(file: CaseFile, claimants: Claimants, steps: PensionSteps) -> None:
    """Reject those who are too young for every route, and those with too little service. The first reason is kept."""
    too_young = ~steps.is_open
    may_be_active = _may_have_enough_active_years(file, claimants)
    file.records.reject(too_young & may_be_active, "active_years", messages.too_young_unless_active())
    file.records.reject(too_young, "pension_date", messages.too_young())

    too_little_service = (claimants.service < least_service(claimants.pension_month)) & ~claimants.is_invalid
    file.records.reject(too_little_service, "service_quarters", messages.too_little_service())


def _may_have_enough_active_years(file: CaseFile, claimants: Claimants) -> np.ndarray:
    """Those whose active years would be enough if they had completed 15 early, on a date that is not given."""
    years = claimants.active_years
    is_in_between = (years >= _FEWEST_ACTIVE_YEARS) & (years < claimants.active_years_needed)
    return is_in_between & np.isnan(file.active_15_years_date)


def unconfirmed_parameters(claimants: Claimants, steps: PensionSteps, versions: np.ndarray) -> list[str]:
    """For each person, the parameters that their amount rests on and that no source has confirmed."""
    of_active_category = (steps.route == ACTIVE) & _is_unconfirmed("ages", "active", claimants, versions)
    of_young_invalid = (
        claimants.is_invalid & (claimants.age < INVALIDITY_REFERENCE_AGE) & (versions >= _INVALIDITY_RULE_PRESUMED_FROM)
    )
    may_have_decote = (steps.route == SEDENTARY) & (claimants.duration < steps.required_quarters)
    is_raised_to_minimum = steps.minimum_garanti > steps.computed_pension
    scale_is_unconfirmed = by_month("minimum_scale", "standing", claimants.pension_month) == "unconfirmed"

    rests_on = {
        "required quarters": of_active_category | of_young_invalid,
        "cancelling age": may_have_decote & _is_unconfirmed("age_limits", "sedentary", claimants, versions),
        "minimum garanti": is_raised_to_minimum & scale_is_unconfirmed,
    }
    return ["; ".join(compress(rests_on, flags)) for flags in zip(*rests_on.values(), strict=True)]


def _is_unconfirmed(name: str, category: str, claimants: Claimants, versions: np.ndarray) -> np.ndarray:
    """Whether the row of a file of legislation that applies to each person is unconfirmed.

    That row of the file `name` is the one of `category`, under the person's version of the legislation, for their month
    of birth. It is unconfirmed if its column `standing` says so.
    """
    found = np.zeros(len(versions), dtype=bool)
    for version in np.unique(versions):
        rows = parameters(name, version, category=category)
        rows["unconfirmed"] = rows["standing"] == "unconfirmed"
        found |= (versions == version) & (by_birth(rows, "unconfirmed", claimants.birth_month) == 1)
    return found


def case_notices(
    file: CaseFile, claimants: Claimants, steps: PensionSteps, unconfirmed: list[str], uprate_to: date | None
) -> Iterator[Notice]:
    """A warning for each doubt that bears on somebody who has a pension."""
    records = file.records
    for concerned, doubt in _doubts(file, claimants, steps, unconfirmed):
        rows = np.flatnonzero(concerned & records.in_use)
        if len(rows):
            yield messages.pension_doubt(len(rows), records.line(int(rows[0])), doubt)
    yield from _pay_notices(file)
    if uprate_to and uprate_to.year > _last_known_year():
        yield messages.uprating_unknown(_last_known_year())


def _pay_notices(file: CaseFile) -> Iterator[Notice]:
    """A serious warning for a pay that is an index, and one for a pay that is monthly."""
    records = file.records
    is_an_index = file.reference_pay < _LOW_MONTHLY_PAY
    is_monthly = ~is_an_index & ((file.reference_pay < _LOW_YEARLY_PAY) | is_headed_monthly(records, "reference_pay"))
    for concerned, doubt in ((is_an_index, messages.pay_looks_like_index()), (is_monthly, messages.pay_looks_low())):
        rows = np.flatnonzero(concerned & records.in_use)
        if len(rows):
            yield messages.pension_doubt(len(rows), records.line(int(rows[0])), doubt, "serious")


def _doubts(
    file: CaseFile, claimants: Claimants, steps: PensionSteps, unconfirmed: list[str]
) -> Iterator[tuple[np.ndarray, messages.Doubt]]:
    """Each doubt on a pension, as a mask of the rows that it concerns and a message. In order:

    1. The amount rests on a parameter that no source has confirmed.
    2. Minimum garanti > 80% × computed pension, in a year after the last whose minimum is known.
    3. Active years reach 15 but not those needed, and the file does not say when 15 were completed.
    4. There are both bonus quarters and a surcote, and the file has no column `surcote_quarters`.
    5. A parent whose opening age is 63 or more has duration − quarters of surcote > required quarters, and the
       file has no column `child_quarters`.
    """
    yield np.array(unconfirmed, dtype=object) != "", messages.parameter_unconfirmed()

    is_near_minimum = steps.minimum_garanti > _NEAR_THE_MINIMUM * steps.computed_pension
    is_beyond_known = year_of_month(claimants.pension_month) > _last_known_year()
    yield is_near_minimum & is_beyond_known, messages.minimum_not_uprated()

    yield _may_have_enough_active_years(file, claimants), messages.active_years_undated()

    if "surcote_quarters" not in file.records:
        yield (claimants.bonus > 0) & (steps.surcote_quarters > 0), messages.bonus_counts_for_surcote()
    if "child_quarters" not in file.records:
        has_spare_quarters = claimants.duration - steps.surcote_quarters > steps.required_quarters
        may_be_eligible = (claimants.children > 0) & (steps.opening_age >= PARENTAL_SURCOTE_LEGAL_AGE)
        yield may_be_eligible & has_spare_quarters, messages.parental_surcote_possible()


def _last_known_year() -> int:
    """The last year whose rise of pensions, and so whose minimum garanti, is known."""
    return int(year_of_month(months_of(parameters("minimum")["from"])[-1]))
