"""The age at which an unbroken career gives a pension at the full rate."""

import numpy as np

from sojourn.simulation.legislation.tables import by_birth, parameters


def full_rate_ages(birth_months: np.ndarray, start_ages: np.ndarray, law: int, long_careers: bool) -> np.ndarray:
    """In years: when the required quarters are served, no sooner than the legal age, no later than the age limit."""
    ages = parameters("ages", law, category="sedentary")
    served = 12 * start_ages + 3 * by_birth(ages, "quarters", birth_months)
    limit = by_birth(parameters("age_limits", law, category="sedentary"), "age", birth_months)
    months = np.clip(served, by_birth(ages, "age", birth_months), limit)
    for before, gates in parameters("long_careers", law).groupby("started_before") if long_careers else ():
        early = np.maximum(
            by_birth(gates, "age", birth_months), served + 3 * by_birth(gates, "extra_quarters", birth_months)
        )
        months = np.where(start_ages < before, np.fmin(months, early), months)
    return months / 12
