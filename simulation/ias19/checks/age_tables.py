"""Whether the tables by age span the ages and generations of the members."""

from collections.abc import Iterator

import numpy as np

from sojourn.common.months import year_of_month
from sojourn.common.notices import Notice
from sojourn.records.census.staff import ACTIVE, Staff
from sojourn.simulation.ias19.basis.assumptions import Assumptions
from sojourn.simulation.ias19.basis.matching import Matcher
from sojourn.simulation.ias19.basis.scales import INSTANT
from sojourn.simulation.ias19.messages import assumptions as messages
from sojourn.simulation.life_tables.age_rates import AgeRates


def age_table_notices(staff: Staff, assumptions: Assumptions, years_left: np.ndarray) -> Iterator[Notice]:
    """Refuse a life table that lacks an age that is needed, and warn if a table of turnover or of pay is extended.

        life table of employees:    must span the ages from today's to the retirement age, which is age + `years_left`
        life table of pensioners:   must span the retirement age, if there is a pension plan
        turnover and pay:           warn if an employee is younger than the table's first age, or retires after its
                                    last year of age while its last rate is not 0

    It also warns of people who were born outside the generations of a life table, and so take the nearest.
    """
    matcher = assumptions.matcher
    retirement_age = staff["age"] + years_left

    before_retirement = years_left > 0
    _check_life_table(assumptions.mortality, staff, matcher, before_retirement, staff["age"], retirement_age)
    yield from _generation_notices(assumptions.mortality, staff, before_retirement)

    if assumptions.has_pensions:
        # This table has been closed, so only its first age can be wanting.
        everybody = np.ones(len(staff), dtype=bool)
        _check_life_table(assumptions.annuity_mortality, staff, matcher, everybody, retirement_age, retirement_age)
        yield from _generation_notices(assumptions.annuity_mortality, staff, everybody)

    in_service = (staff["status"] == ACTIVE) & before_retirement
    for table in (assumptions.laws.turnover, assumptions.laws.salary):
        if isinstance(table, AgeRates):
            yield from _extension_notices(table, staff, matcher, in_service, retirement_age)


def _starts_too_late(table: AgeRates, groups: np.ndarray, ages: np.ndarray) -> np.ndarray:
    return ages < table.first_ages[groups]


def _ends_too_soon(table: AgeRates, groups: np.ndarray, ages: np.ndarray) -> np.ndarray:
    """The rate of a table's last age holds until the next birthday."""
    return ages > table.last_ages[groups] + 1 + INSTANT


def _check_life_table(
    table: AgeRates, staff: Staff, matcher: Matcher, needed: np.ndarray, from_age: np.ndarray, to_age: np.ndarray
) -> None:
    groups = matcher.groups(table.keys, table, staff, needed)
    lacks_ages = needed & (_starts_too_late(table, groups, from_age) | _ends_too_soon(table, groups, to_age))
    if lacks_ages.any():
        row = int(np.argmax(lacks_ages))
        raise messages.life_table_lacks_ages(staff, row, table.name, int(from_age[row]), int(to_age[row]))


def _generation_notices(table: AgeRates, staff: Staff, needed: np.ndarray) -> Iterator[Notice]:
    if table.cohorts == 1:
        return
    cohort = year_of_month(staff["birth_month"]) - table.first_cohort
    is_outside = needed & ((cohort < 0) | (cohort >= table.cohorts))
    if is_outside.any():
        yield messages.outside_generations(int(is_outside.sum()), table)


def _extension_notices(
    table: AgeRates, staff: Staff, matcher: Matcher, needed: np.ndarray, retirement_age: np.ndarray
) -> Iterator[Notice]:
    groups = matcher.groups(table.keys, table, staff, needed)
    # A table that ends with a rate of 0 is meant to stay there.
    last_rate = table.rates[groups, 0, -1]
    extended_upwards = _ends_too_soon(table, groups, retirement_age) & (last_rate != 0)
    is_extended = needed & (_starts_too_late(table, groups, staff["age"]) | extended_upwards)
    if is_extended.any():
        yield messages.table_extended(table, int(is_extended.sum()))
