"""The age at which an unbroken career gives a French pension at the full rate."""

import numpy as np

from sojourn.common.months import MONTHS_A_QUARTER, MONTHS_A_YEAR
from sojourn.simulation.legislation.tables import by_birth, parameters


def full_rate_ages(birth_months: np.ndarray, start_ages: np.ndarray, law: int, long_careers: bool) -> np.ndarray:
    """The age of the full rate, for people who work without a break from `start_ages`. Both are in years.

    It is the age at which the required quarters are served, but no sooner than the legal age, and no later than the
    age limit:

        age = min(max(start age + required quarters / 4, legal age), age limit)

    With `long_careers`, somebody who started before 16, 18, 20 or 21 leaves sooner if their cohort has that long career
    and this age is lower:

        max(age of that long career, start age + (required quarters + its extra quarters) / 4)

    `law` is the version of the legislation.

    `by_birth` reads the value of each person's cohort in a file of legislation, where ages are in months.
    See docs/valuation.md.

    >>> from sojourn.common.months import month_number
    >>> born = np.full(3, month_number(1980))
    >>> full_rate_ages(born, np.array([20, 22, 26]), 2023, long_careers=False).tolist()  # 172 quarters are 43 years
    [64.0, 65.0, 67.0]
    """
    ages = parameters("ages", law, category="sedentary")
    legal_age = by_birth(ages, "age", birth_months)
    required_quarters = by_birth(ages, "quarters", birth_months)
    age_limit = by_birth(parameters("age_limits", law, category="sedentary"), "age", birth_months)

    age_when_served = MONTHS_A_YEAR * start_ages + MONTHS_A_QUARTER * required_quarters
    age = np.clip(age_when_served, legal_age, age_limit)
    if long_careers:
        for started_before, conditions in parameters("long_careers", law).groupby("started_before"):
            least_age = by_birth(conditions, "age", birth_months)
            extra_quarters = by_birth(conditions, "extra_quarters", birth_months)
            early_age = np.maximum(least_age, age_when_served + MONTHS_A_QUARTER * extra_quarters)
            # The early age is NaN for a cohort that has no such long career, and fmin ignores it.
            age = np.where(start_ages < started_before, np.fmin(age, early_age), age)
    return age / MONTHS_A_YEAR
