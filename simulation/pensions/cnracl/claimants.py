"""What the CNRACL's rules need to know of the people who claim a pension."""

from dataclasses import dataclass, fields

import numpy as np

from sojourn.simulation.legislation.tables import rules_of

# The scheme's rows of legislation/data/rules.csv.
RULES = rules_of("cnracl")


@dataclass(frozen=True)
class Claimants:
    """People on the day of their pension, with an entry a person. Months are numbered as in common/months.py.

    Attributes:
        birth_month: The month of birth.
        pension_month: The month in which the pension starts.
        age: The age on that day, in whole months.
        pay: The reference pay: yearly, at full time, without bonuses.
        service: The quarters of service that count for the amount. Part time counts in proportion.
        bonus: The bonus quarters (bonifications), which count for the amount on top of service.
        duration: The quarters of insurance in all schemes, bonus quarters included.
        contributed: The part of that duration which counts for a long career.
        active_years: The years served in posts of the active category.
        active_years_needed: The active years that open that category to the person: from 15 to 17.
        children: The number of children.
        child_quarters: The quarters granted for children. One is enough for a parent's surcote.
        started_before: The age before which work began, in years, for a long career; NaN if it did not begin early.
        invalidity_rate: The rate of invalidity, as a fraction, for those who leave by it; NaN for the others.
        full_minimum: The yearly minimum garanti of 40 years of service, in that month.
        quarters_past_legal_age: The quarters earned after the legal age, which bound the surcote; infinite if unknown.
    """

    birth_month: np.ndarray
    pension_month: np.ndarray
    age: np.ndarray
    pay: np.ndarray
    service: np.ndarray
    bonus: np.ndarray
    duration: np.ndarray
    contributed: np.ndarray
    active_years: np.ndarray
    active_years_needed: np.ndarray
    children: np.ndarray
    child_quarters: np.ndarray
    started_before: np.ndarray
    invalidity_rate: np.ndarray
    full_minimum: np.ndarray
    quarters_past_legal_age: np.ndarray

    @property
    def is_invalid(self) -> np.ndarray:
        """Whether each person leaves by invalidity."""
        return np.isfinite(self.invalidity_rate)

    def take(self, rows: np.ndarray) -> "Claimants":
        """The people at these positions."""
        return Claimants(**{field.name: getattr(self, field.name)[rows] for field in fields(self)})
