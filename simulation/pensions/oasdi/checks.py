"""The claims to US Social Security that cannot be computed, and the benefits that deserve a second look."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import pandas as pd

from sojourn.common.months import MONTHS_A_YEAR, day_of_month
from sojourn.common.notices import Notice
from sojourn.records.pensions.earnings import EarningsFile, Histories
from sojourn.simulation.legislation.us import WAGE_INDEX_LAG, UsSeries, last_published
from sojourn.simulation.legislation.year_axis import AXIS_FIRST_YEAR, year_index
from sojourn.simulation.pensions.oasdi import messages
from sojourn.simulation.pensions.oasdi.dates import ClaimDates, day_before
from sojourn.simulation.pensions.oasdi.family import EARLIEST_SURVIVOR_AGE
from sojourn.simulation.pensions.oasdi.formula import EARLIEST_AGE

# Those who were eligible before 1984 had transitional formulas, which Sojourn does not hold.
_FIRST_ELIGIBILITY_YEAR = year_index(1984)
_LAST_CLAIM_YEAR = year_index(2200)
_FIRST_SPOUSE_BIRTH_YEAR = year_index(1900)
# Ages, in months, beyond which a date is taken for a mistake.
_YOUNGEST_DEATH = 16 * MONTHS_A_YEAR
_YOUNGEST_SPOUSE = 14 * MONTHS_A_YEAR
_OLDEST_CLAIM = 110 * MONTHS_A_YEAR
# Social Security's "very low" earner has a quarter of the average wage, and a month at the wage base is a fifth of it.
_LOW_SHARE_OF_AVERAGE_WAGE = 0.22
_FEWEST_YEARS_OF_EARNINGS = 10
# The unit of a long file is judged on about so many of its rows.
_ROWS_SAMPLED = 100_000


def reject_impossible_claims(file: EarningsFile, dates: ClaimDates) -> None:
    """Reject each person whose dates break one of these rules, for the first that they break.

        1. A living worker claims at 62 or later. An age is reached on the day before the birthday.
        2. A death comes at 16 or later.
        3. The year of eligibility, that of turning 62 or of an earlier death, is 1984 or later.
        4. The claim comes by the age of 110, and by the year 2200.
        5. A spouse is at least 14 at the claim, and was born in 1900 or later.
        6. A spouse's own date of claim, if given, is from 62, or 60 as a survivor, and not before the worker has
           claimed or died.

    `dates` are months counted from January 1920, so their differences are ages in months.
    """
    claim_day = day_of_month(file.people["claim_date"].to_numpy())
    day_of_turning_62 = day_of_month(day_before(file.people["birth_date"]))
    is_days_short = (dates.claim_age == EARLIEST_AGE) & (claim_day < day_of_turning_62)
    is_under_62 = (dates.claim_age < EARLIEST_AGE) | is_days_short
    file.reject(is_under_62 & ~dates.is_dead, "claim_date", messages.claim_before_62())

    file.reject(dates.death - dates.birth < _YOUNGEST_DEATH, "death_date", messages.death_before_16())
    file.reject(dates.eligibility_year < _FIRST_ELIGIBILITY_YEAR, "birth_date", messages.eligible_before_1984())
    is_too_late = (dates.claim_age > _OLDEST_CLAIM) | (dates.claim_year > _LAST_CLAIM_YEAR)
    file.reject(is_too_late, "claim_date", messages.claim_too_late())

    spouse_is_too_young = dates.claim - dates.spouse_birth < _YOUNGEST_SPOUSE
    spouse_is_too_old = dates.spouse_birth // MONTHS_A_YEAR < _FIRST_SPOUSE_BIRTH_YEAR
    is_implausible = dates.is_married & (spouse_is_too_young | spouse_is_too_old)
    file.reject(is_implausible, "spouse_birth_date", messages.implausible_spouse_age())

    spouse_of_age = dates.spouse_birth + np.where(dates.is_dead, EARLIEST_SURVIVOR_AGE, EARLIEST_AGE)
    record_opens = np.minimum(dates.claim, dates.death)
    claims_too_soon = dates.has_spouse_claim & (dates.spouse_claim < np.maximum(spouse_of_age, record_opens))
    file.reject(claims_too_soon, "spouse_claim_date", messages.spouse_claims_too_soon())


class _SeriesNeed(NamedTuple):
    """What the benefits need of one series.

    Attributes:
        name: Its name in us_series.csv.
        values: Its values by year, as published and then as assumed.
        last_years: The last year of it that each valid person needs, as a year index.
    """

    name: messages.SeriesName
    values: np.ndarray
    last_years: np.ndarray


def check_series_cover(file: EarningsFile, dates: ClaimDates, series: UsSeries) -> list[Notice]:
    """Refuse a claim that needs a year which is neither published nor assumed, and warn of those that are assumed.

        last wage index needed = that of max(year of eligibility, year of the claim or of an earlier death) − 2
        last COLA needed       = that of the last December up to the month of the claim, if not before eligibility

    The COLA is the cost-of-living adjustment, and a series is NaN where it is unknown. `dates` are those of the valid
    people, and their years count from 1920. The last published year has the warning too, since it is unconfirmed.
    """
    last_wage_year = np.maximum(dates.eligibility_year, dates.last_year_of_earnings) - WAGE_INDEX_LAG
    has_a_cola = dates.last_cola_year >= dates.eligibility_year
    needs = [
        _SeriesNeed("wage_index", series.wage_index, last_wage_year),
        _SeriesNeed("cola", series.cola, np.where(has_a_cola, dates.last_cola_year, 0)),
    ]
    notices = []
    for need in needs:
        published_until = last_published(need.name)
        years = AXIS_FIRST_YEAR + need.last_years
        is_unknown = (years > published_until) & np.isnan(need.values[need.last_years])
        if is_unknown.any():
            first = int(is_unknown.argmax())
            place = file.place(int(np.flatnonzero(file.valid)[first]))
            raise messages.beyond_published_series(place, need.name, int(years[first]), published_until)
        # The last published figure is itself unconfirmed.
        people_concerned = int((years >= published_until).sum())
        if people_concerned:
            notices.append(messages.series_assumed(need.name, published_until, people_concerned))
    return notices


def earnings_unit_notices(histories: Histories, series: UsSeries, file: str) -> Iterator[Notice]:
    """Warn if earnings look monthly: nine in ten of 10 years or more are under 22% of their year's wage index.

    Years without earnings do not count. `histories.years` are year indices.
    """
    every = len(histories.years) // _ROWS_SAMPLED + 1
    shares = histories.earnings[::every] / series.wage_index[histories.years[::every]]
    shares = shares[shares > 0]
    if len(shares) >= _FEWEST_YEARS_OF_EARNINGS and np.quantile(shares, 0.9) < _LOW_SHARE_OF_AVERAGE_WAGE:
        yield messages.earnings_look_monthly(file, _LOW_SHARE_OF_AVERAGE_WAGE)


def benefit_notices(table: pd.DataFrame, people: pd.DataFrame, dates: ClaimDates, file: str) -> Iterator[Notice]:
    """A warning for each doubt that bears on somebody's benefit."""
    not_insured = int((table["insured"] == 0).sum())
    if not_insured:
        yield messages.not_insured(file, not_insured)

    # Social Security pays from the first month in which the worker is 62 throughout.
    claims_on_turning_62 = (dates.claim_age == EARLIEST_AGE) & ~dates.is_dead
    days_of_turning_62 = day_of_month(day_before(people["birth_date"][claims_on_turning_62]))
    for_part_of_month = int((days_of_turning_62 > 1).sum())
    if for_part_of_month:
        yield messages.claim_in_part_month(file, for_part_of_month)

    untested = int(table["withheld"].isna().sum())
    if untested:
        yield messages.exempt_amount_unknown(untested)
