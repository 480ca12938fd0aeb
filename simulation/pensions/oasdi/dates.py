"""The dates of a claim to US Social Security, and the ages and years that follow from them."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from sojourn.common.months import MONTHS_A_YEAR, month_of_day
from sojourn.simulation.legislation.year_axis import AXIS_FIRST_MONTH, YEARS
from sojourn.simulation.pensions.oasdi.formula import ELIGIBILITY_AGE_IN_YEARS

# The last month of the axis stands for a death or a spouse that the file does not give.
_FAR_OFF = MONTHS_A_YEAR * len(YEARS) - 1
_NO_CLAIM = -1


def day_before(birth_dates: pd.Series) -> np.ndarray:
    """Social Security holds that an age is reached on the day before the birthday, so ages count from that day."""
    return birth_dates.to_numpy() - 1


@dataclass(frozen=True, eq=False)
class ClaimDates:
    """The months of each person's claim, counted from the start of the axis of years: month // 12 is a year index.

    Attributes:
        birth: The month of the day before the worker's birth. Somebody born on 1 January belongs with the year before.
        claim: The month of the claim.
        death: The month of the worker's death; far off if the file gives none.
        spouse_birth: The month of the day before the spouse's birth; far off if there is no spouse.
        spouse_claim: The month of the spouse's own claim; negative if the file gives none.
    """

    birth: np.ndarray
    claim: np.ndarray
    death: np.ndarray
    spouse_birth: np.ndarray
    spouse_claim: np.ndarray

    @classmethod
    def of(cls, people: pd.DataFrame) -> "ClaimDates":
        """From columns of day numbers."""
        return cls(
            birth=_months(people, "birth_date", if_empty=0),
            claim=_months(people, "claim_date", if_empty=0),
            death=_months(people, "death_date", if_empty=_FAR_OFF),
            spouse_birth=_months(people, "spouse_birth_date", if_empty=_FAR_OFF),
            spouse_claim=_months(people, "spouse_claim_date", if_empty=_NO_CLAIM),
        )

    @cached_property
    def is_dead(self) -> np.ndarray:
        """Whether the worker has died by the month of the claim, which is then the survivors' claim."""
        return self.death <= self.claim

    @property
    def has_death_date(self) -> np.ndarray:
        return self.death < _FAR_OFF

    @property
    def is_married(self) -> np.ndarray:
        return self.spouse_birth < _FAR_OFF

    @property
    def has_spouse_claim(self) -> np.ndarray:
        return self.spouse_claim >= 0

    @cached_property
    def claim_age(self) -> np.ndarray:
        """The worker's age in the month of the claim, in months."""
        return self.claim - self.birth

    @cached_property
    def birth_year(self) -> np.ndarray:
        return self.birth // MONTHS_A_YEAR

    @cached_property
    def claim_year(self) -> np.ndarray:
        return self.claim // MONTHS_A_YEAR

    @property
    def death_year(self) -> np.ndarray:
        return self.death // MONTHS_A_YEAR

    @property
    def last_year_of_earnings(self) -> np.ndarray:
        """The year of the claim, or of death if it comes first."""
        return np.minimum(self.claim_year, self.death_year)

    @cached_property
    def eligibility_year(self) -> np.ndarray:
        """The year of turning 62, or of death if it comes first."""
        return np.minimum(self.birth_year + ELIGIBILITY_AGE_IN_YEARS, self.death_year)

    @cached_property
    def last_cola_year(self) -> np.ndarray:
        """The last year whose COLA is in the benefit. A COLA applies from the December of its year."""
        return (self.claim + 1) // MONTHS_A_YEAR - 1


def _months(people: pd.DataFrame, name: str, if_empty: int) -> np.ndarray:
    """The month of each date of a column, counted from January 1920; `if_empty` where there is no date.

    The column holds day numbers. A date of birth is first moved back a day, since an age is reached on the day before
    the birthday.
    """
    if name not in people:
        return np.broadcast_to(if_empty, len(people))
    days = day_before(people[name]) if name.endswith("birth_date") else people[name].to_numpy()
    return np.where(np.isnan(days), if_empty, month_of_day(days) - AXIS_FIRST_MONTH)
