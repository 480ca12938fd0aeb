"""The earnings test of US Social Security: benefits are withheld from those who earn much before the full age."""

import numpy as np

from sojourn.common.months import MONTHS_A_YEAR
from sojourn.simulation.legislation.us import UsSeries
from sojourn.simulation.pensions.oasdi.formula import floor_to_dollar


def withheld(
    earnings: np.ndarray, benefits: np.ndarray, claim_month: np.ndarray, full_age_month: np.ndarray, series: UsSeries
) -> np.ndarray:
    """The dollars withheld in the year of the claim, given that year's earnings and the family's monthly benefits.

        before the year of the full age: (earnings − lower exempt amount) / 2
        in that year:                    (earnings before the month of the full age − higher exempt amount) / 3

    Each exempt amount is 12 × that year's monthly one, and earnings are taken as even over the year. The result is
    rounded down to the dollar. It is at least 0, and at most the benefits of that year's months from the claim up to
    the full age (403(f)). It is NaN if the exempt amount is needed and unknown. Months count from the start of the axis
    of years. See docs/pensions.md.
    """
    year = claim_month // MONTHS_A_YEAR
    lower_exempt = MONTHS_A_YEAR * series.amounts.lower_exempt[year]
    higher_exempt = MONTHS_A_YEAR * series.amounts.higher_exempt[year]
    earned_before_full_age = earnings * (full_age_month % MONTHS_A_YEAR) / MONTHS_A_YEAR
    is_year_of_full_age = full_age_month // MONTHS_A_YEAR == year
    due = np.where(is_year_of_full_age, (earned_before_full_age - higher_exempt) / 3, (earnings - lower_exempt) / 2)

    next_january = MONTHS_A_YEAR * (year + 1)
    months_tested = np.minimum(full_age_month, next_january) - claim_month
    within_benefits = np.clip(floor_to_dollar(due), 0, months_tested * benefits)
    return np.where((months_tested > 0) & (earnings > 0), within_benefits, 0)
