"""The minimum garanti: the floor of a civil servant's pension, which rises with service (L17)."""

import numpy as np

from sojourn.common.months import QUARTERS_A_YEAR
from sojourn.simulation.legislation.tables import by_month
from sojourn.simulation.pensions.cnracl.claimants import Claimants
from sojourn.simulation.pensions.cnracl.routes import REFORM_OF_2010

# The amounts of minimum.csv are the pay of this index. The minimum was set on a lower one until 2013.
_REFERENCE_INDEX = 227
# The scale starts at 15 years of service, and gives the whole minimum from 40.
_SCALE_FROM_YEARS = 15
_WHOLE_FROM_YEARS = 40


def minimum_garanti(
    claimants: Claimants, service: np.ndarray, required: np.ndarray, opening_age: np.ndarray, has_decote: np.ndarray
) -> np.ndarray:
    """The minimum pension that each person is owed, in euros a year.

        minimum = full minimum, which is that of 40 years of service × share

    With 15 years of service or more, for a pension from 2013 on (minimum_scale.csv has the earlier scales):

        share = 57.5% + 2.5% × each year from 15 to 30 + 0.5% × each year from 30 to 40

    With fewer:

        share = service / required
        share = share at 15 years × years / 15, for an invalid, or if the opening age was reached before 2011

    A pension with a décote has no minimum, unless the opening age was reached before 2011. A pension that starts before
    2013 has its share multiplied by that year's index over 227. `service` and `required` are in whole quarters, and
    `opening_age` in months. See docs/pensions.md.
    """
    months = claimants.pension_month
    years = service / QUARTERS_A_YEAR
    opened_before_2011 = claimants.birth_month + opening_age < REFORM_OF_2010

    share_at_15_years = by_month("minimum_scale", "at_15_years", months)
    share_of_short_service = np.where(
        claimants.is_invalid | opened_before_2011, share_at_15_years * years / _SCALE_FROM_YEARS, service / required
    )
    share = np.where(years < _SCALE_FROM_YEARS, share_of_short_service, _share_on_scale(years, months))
    share = share * by_month("minimum_scale", "index", months) / _REFERENCE_INDEX

    is_owed = ~has_decote | opened_before_2011
    return np.where(is_owed, claimants.full_minimum * share, 0)


def _share_on_scale(years: np.ndarray, pension_months: np.ndarray) -> np.ndarray:
    """The share of the whole minimum for 15 years of service or more. For a pension from 2013 on:

        share = 57.5% + 2.5% × each year from 15 to 30 + 0.5% × each year from 30 to 40

    minimum_scale.csv gives the figures of earlier years.

    >>> from sojourn.common.months import month_number
    >>> _share_on_scale(np.array([15, 25, 35, 42]), np.full(4, month_number(2020))).round(3).tolist()
    [0.575, 0.825, 0.975, 1.0]
    """
    at_15_years = by_month("minimum_scale", "at_15_years", pension_months)
    first_slope = by_month("minimum_scale", "yearly", pension_months)
    second_slope = by_month("minimum_scale", "then_yearly", pension_months)
    bend = by_month("minimum_scale", "until_years", pension_months)

    years_up_to_bend = np.minimum(years, bend) - _SCALE_FROM_YEARS
    years_past_bend = np.maximum(years - bend, 0)
    share = at_15_years + first_slope * years_up_to_bend + second_slope * years_past_bend
    return np.where(years >= _WHOLE_FROM_YEARS, 1, share)
