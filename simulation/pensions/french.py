"""What the French schemes share: the ages and durations of each cohort, and the quarters of décote and surcote.

The décote is the reduction of a pension that is taken with too few quarters. The surcote is the increase for quarters
beyond those required. Ages are in months, and months of birth are numbered as in common/months.py.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np

from sojourn.common.months import MONTHS_A_QUARTER, month_number, year_of_month
from sojourn.settings.pensions import CnraclLegislation, FrenchLegislation
from sojourn.simulation.legislation.tables import by_birth, parameters
from sojourn.simulation.legislation.year_axis import overridden, overridden_ages

# The rules are worked out once for each of these months of birth, and then looked up.
_BIRTH_MONTHS = np.arange(month_number(1900), month_number(2200))
_BIRTH_YEARS = year_of_month(_BIRTH_MONTHS)
# The active category leaves five years sooner. So when a scenario changes the required quarters, it owes those of the
# people born five years before.
_ACTIVE_CATEGORY_LEAD = 5


class CohortRules(NamedTuple):
    """What the legislation asks of each person, given their month of birth and their category.

    Attributes:
        opening_age: The age from which the pension may be taken, in months.
        required_quarters: The duration of insurance that gives the full rate.
        age_limit: The age limit, in months.
        cancelling_age: The age from which there is no décote whatever the duration, in months. It was below the age
            limit while the civil service's décote was being phased in.
        decote_rate: The reduction for each missing quarter, as a fraction of the pension.
    """

    opening_age: np.ndarray
    required_quarters: np.ndarray
    age_limit: np.ndarray
    cancelling_age: np.ndarray
    decote_rate: np.ndarray


class LongCareer(NamedTuple):
    """One way to leave early for a long career, with an entry a person.

    Attributes:
        started_before: Work must have begun before this age, in years: 16, 18, 20 or 21.
        age: The age from which it allows a departure, in months. It is NaN for a cohort that does not have it.
        extra_quarters: The contributed quarters that it asks beyond those required for the full rate.
    """

    started_before: int
    age: np.ndarray
    extra_quarters: np.ndarray


@dataclass(frozen=True, eq=False)
class Cohorts:
    """The rules of every cohort under one version of the legislation, with a scenario's changes to it."""

    legislation: FrenchLegislation

    def rules(self, birth_months: np.ndarray, active: np.ndarray | bool = False) -> CohortRules:
        """The rules of each person. `active` marks those of the civil service's active category."""
        category = np.asarray(active, dtype=int)
        return CohortRules(*self._rules_table[category, :, _positions(birth_months)].T)

    @property
    def allows_long_careers(self) -> bool:
        """Whether people may leave early for a long career. Only the CNRACL's are modelled."""
        return isinstance(self.legislation, CnraclLegislation) and self.legislation.long_careers

    def long_careers(self, birth_months: np.ndarray) -> list[LongCareer]:
        """Each way in which these people may leave for a long career."""
        positions = _positions(birth_months)
        return [
            LongCareer(way.started_before, way.age[positions], way.extra_quarters[positions])
            for way in self._long_careers_table
        ]

    @cached_property
    def _long_careers_table(self) -> list[LongCareer]:
        if not self.allows_long_careers:
            return []
        ways = []
        for started_before, rows in parameters("long_careers", self.legislation.version).groupby("started_before"):
            age = by_birth(rows, "age", _BIRTH_MONTHS)
            extra_quarters = by_birth(rows, "extra_quarters", _BIRTH_MONTHS, before=0)
            ways.append(LongCareer(started_before, age, extra_quarters))
        return ways

    @cached_property
    def _rules_table(self) -> np.ndarray:
        """[category, field of CohortRules, month of birth]. Category 0 is sedentary, and 1 is active."""
        return np.array([_rules_by_birth(self.legislation, "sedentary"), _rules_by_birth(self.legislation, "active")])


def _positions(birth_months: np.ndarray) -> np.ndarray:
    """The position of each month of birth in the tables, which run from January 1900 to December 2199."""
    return np.clip(birth_months - _BIRTH_MONTHS[0], 0, len(_BIRTH_MONTHS) - 1)


def _rules_by_birth(legislation: FrenchLegislation, category: Literal["sedentary", "active"]) -> CohortRules:
    """The ages, required quarters and rate of décote of one category, for each month of birth from 1900 to 2199.

    The opening age, the required quarters and the age limit are those of the files of legislation, unless the scenario
    overrides them from some year of birth on. The active category takes the scenario's quarters of those born five
    years before. Then, with ages in months:

        age limit      = max(age limit, opening age)
        cancelling age = age limit − 3 × quarters early

    The cancelling age is that from which there is no décote. The quarters early and the rate for each missing quarter
    go by the year of the opening age: from 16 and 0.125% in 2006, to none and 1.25% from 2020. Both are zero before
    2006. A scenario's `decote` replaces the rate for all. See docs/pensions.md.
    """
    if category == "sedentary":
        new_opening_ages = legislation.opening_age
        new_age_limits = legislation.age_limit
        cohort_of_duration = _BIRTH_YEARS
    else:
        # Only the civil service has an active category for a scenario to change.
        new_opening_ages = legislation.active_opening_age if isinstance(legislation, CnraclLegislation) else None
        new_age_limits = legislation.active_age_limit if isinstance(legislation, CnraclLegislation) else None
        cohort_of_duration = _BIRTH_YEARS - _ACTIVE_CATEGORY_LEAD

    ages = parameters("ages", legislation.version, category=category)
    opening_age = overridden_ages(by_birth(ages, "age", _BIRTH_MONTHS), _BIRTH_YEARS, new_opening_ages)
    required = overridden(by_birth(ages, "quarters", _BIRTH_MONTHS), cohort_of_duration, legislation.required_quarters)

    limits = parameters("age_limits", legislation.version, category=category)
    age_limit = overridden_ages(by_birth(limits, "age", _BIRTH_MONTHS), _BIRTH_YEARS, new_age_limits)
    age_limit = np.maximum(age_limit, opening_age)

    # The décote came in by steps, which follow the year in which the right opens.
    phasing = parameters("decote")
    opening_year = year_of_month(_BIRTH_MONTHS + opening_age)
    phase = np.searchsorted(phasing["opens_in"], opening_year, "right") - 1
    quarters_early = phasing["quarters_early"].to_numpy()[phase]
    decote_rate = phasing["rate"].to_numpy()[phase]
    if legislation.decote is not None:
        decote_rate = np.full(len(_BIRTH_MONTHS), legislation.decote)

    return CohortRules(
        opening_age=opening_age,
        required_quarters=required,
        age_limit=age_limit,
        cancelling_age=age_limit - MONTHS_A_QUARTER * quarters_early,
        decote_rate=decote_rate,
    )


def decote_quarters(
    duration: np.ndarray, required: np.ndarray, age: np.ndarray, cancelling_age: np.ndarray, most: float
) -> np.ndarray:
    """The quarters of décote: those missing from the duration or from the age, whichever are fewer.

        quarters = min(⌈required − duration⌉, ⌈(cancelling age − age) / 3⌉), from 0 to `most`

    Durations are in quarters over all schemes, and ages in months. See docs/pensions.md.
    """
    short_of_duration = np.ceil(required - duration)
    short_of_age = np.ceil((cancelling_age - age) / MONTHS_A_QUARTER)
    return np.clip(np.minimum(short_of_duration, short_of_age), 0, most)


def surcote_quarters(duration: np.ndarray, required: np.ndarray, age: np.ndarray, legal_age: np.ndarray) -> np.ndarray:
    """The quarters of surcote: the whole quarters that are past both the required duration and the legal age.

        quarters = max(0, ⌊min(duration − required, (age − legal age) / 3)⌋)

    Durations are in quarters over all schemes, and ages in months. See docs/pensions.md.
    """
    past_duration = duration - required
    past_age = (age - legal_age) / MONTHS_A_QUARTER
    return np.maximum(np.floor(np.minimum(past_duration, past_age)), 0)
