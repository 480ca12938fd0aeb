"""Two reforms that a scenario may make to the CNRACL: bonuses in the base, and a change to points.

"Bonuses" here are the part of pay that bears no contributions (les primes), and not the bonus quarters.
"""

import numpy as np

from sojourn.common.months import MONTHS_A_YEAR, month_number
from sojourn.settings.pensions import Bonuses, Points
from sojourn.simulation.careers import slots
from sojourn.simulation.pensions.cnracl.formula import PensionSteps
from sojourn.simulation.pensions.cnracl.rights import CnraclRights
from sojourn.simulation.pensions.history import History

# Stands for a service of zero in a denominator.
_NO_SERVICE = 1e-9


def bonus_rates(history: History) -> np.ndarray:
    """Bonuses over pay, for each grade of the pay grids."""
    assert history.grids
    return history.grids.grades["bonus_rate"].to_numpy()


def bonus_pay(history: History) -> np.ndarray:
    """[person, quarter]: the yearly rate of bonuses, in index points. It is pay × the bonus rate of the grade."""
    if "bonus_pay" not in history.cache:
        grades = history.careers.slots[slots.GRADE]
        history.cache["bonus_pay"] = history.pay * bonus_rates(history).astype(np.float32)[grades]
    return history.cache["bonus_pay"]


def service_before(rights: CnraclRights, year: int, months: np.ndarray) -> np.ndarray:
    """The quarters of service before 1 January of a year, for people who leave in these months."""
    return rights.history.total_at(rights.quarters.service, np.minimum(months, month_number(year)))


def pay_with_bonuses(
    reform: Bonuses, rights: CnraclRights, months: np.ndarray, pay: np.ndarray, bonus_rate: np.ndarray
) -> np.ndarray:
    """The reference pay of people who leave in these months, once bonuses are in the base.

        reference pay = pay × (1 + share of bonuses in the base × bonus rate × weight)
        weight        = 1 − service before the reform / all service

    If the reform is retroactive, the weight is 1 for all who leave on or after its start, and 0 for the others.

    `pay` is in euros a year, without bonuses, and `bonus_rate` is bonuses over pay. Service is in quarters, up to the
    departure, and the reform starts on 1 January of the year `reform.start`. See docs/projection.md.
    """
    if reform.retroactive:
        weight = np.where(months >= month_number(reform.start), 1.0, 0.0)
    else:
        service = rights.history.total_at(rights.quarters.service, months)
        weight = 1 - service_before(rights, reform.start, months) / np.maximum(service, _NO_SERVICE)
    return pay * (1 + reform.share * bonus_rate * weight)


def points_pension(
    reform: Points,
    bonuses: Bonuses | None,
    history: History,
    months: np.ndarray,
    involuntary: np.ndarray,
    index_point: np.ndarray,
) -> np.ndarray:
    """The yearly pension that points give to people who leave in these months.

        pension = pay since the reform × index point × rate × yield × max(0, 1 + adjustment × (age − pivot age))

    The price and the value of a point both follow the index point. So pay is summed in index points, and valued at
    `index_point`, that of the year of departure. It includes the bonuses that are in the base. Those who leave by
    invalidity or death have no adjustment for age.

    The rate is the share of pay that buys points, and the yield is a point's yearly value over its price. Ages are in
    years. `index_point` and the result are in euros a year. See docs/projection.md.
    """
    pay = history.total_between(history.pay, month_number(reform.start), months)
    if bonuses:
        both_in_force = month_number(max(reform.start, bonuses.start))
        pay += bonuses.share * history.total_between(bonus_pay(history), both_in_force, months)

    age = (months - history.age_origin) / MONTHS_A_YEAR
    age_factor = np.maximum(1 + reform.adjustment * (age - reform.pivot_age), 0)
    age_factor = np.where(involuntary, 1, age_factor)
    return pay * reform.rate * reform.yearly_yield * index_point * age_factor


def with_points(earlier_service: PensionSteps, from_points: np.ndarray) -> np.ndarray:
    """The whole pension after a change to points: that of earlier service under its formula, plus that of the points.

        pension = earlier pension + pension of points

    The floor of a severe invalidity holds for the pension as a whole, and not for its earlier part. For those who have
    that floor:

        pension = max(computed pension of earlier service + pension of points, earlier pension)

    The earlier pension includes its minimum garanti, its floor and its child supplement. The computed pension includes
    none of them. See docs/projection.md.
    """
    has_floor = earlier_service.invalidity_floor > 0
    earlier_part = np.where(has_floor, earlier_service.computed_pension, earlier_service.annual_pension)
    return np.maximum(earlier_part + from_points, earlier_service.annual_pension)
