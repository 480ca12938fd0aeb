"""What credited periods cost a scheme, against the flat transfer that pays for them, by the Cnav's method.

A credited period, such as unemployment, earns quarters without contributions. Its quarters are removed, the date of
retirement is found again, and the pension is computed again. Only direct pensions count, and no effect on
contributions.
"""

from typing import NamedTuple

import numpy as np
import pandas as pd

from sojourn.common.months import QUARTERS_A_YEAR, year_of_month
from sojourn.settings.projection import Credited
from sojourn.simulation.legislation.year_axis import year_index
from sojourn.simulation.pensions.history import History
from sojourn.simulation.projection.departures import Departures
from sojourn.simulation.projection.results.ledger import Ledger, NamedSums, summed_by_year
from sojourn.simulation.projection.variants import Variant

# Sums have a row for everybody, and then one for each cohort that the scenario follows.
_EVERYBODY = 0
# The real rate of equality is looked for between these yearly rates, to the precision of a float.
_LOWEST_RATE = -0.1
_HIGHEST_RATE = 0.2
_RATE_TOLERANCE = 1e-18


class _Effects(NamedTuple):
    """How credited periods bear on those who retire in the reference: for each person, or summed over a cohort.

    Attributes:
        retirees: Those who retire.
        credited: Those of them who have time in a credited state.
        quarters: Their quarters in those states.
        postponing: Those who would retire later without the credit.
        delay_months: The months by which they would.
    """

    retirees: np.ndarray
    credited: np.ndarray
    quarters: np.ndarray
    postponing: np.ndarray
    delay_months: np.ndarray


def credited_sums(
    ledger: Ledger, history: History, credited: Credited, with_credit: Departures, without_credit: Departures
) -> NamedSums:
    """What credited periods, which earn quarters without contributions, come to. Each sum is Σ weight × value.

        cost           = direct pensions paid in the year with the credit − those paid without it, in current money
        credited years = time spent in a credited state during the year, before the departure with the credit

    Both are [intake, cohort, year], where an intake is the people of the start or those who join in one year. Cohort 0
    is everybody, and the others are the years of birth in `credited.cohorts`.

    The effects are [intake, cohort, effect], over those who retire with the credit: their number, the number with
    credited time, 4 × their years in a credited state, the number who would leave later without it, and the months of
    delay. See docs/projection.md.
    """
    # Being in a credited state is a yearly rate of 1, so its sums are in years.
    in_credited_state = history.is_in(credited.states).astype(np.float32)
    effects = _effects(history, in_credited_state, with_credit, without_credit)
    birth_year = year_of_month(history.birth_month)
    cohort_ledgers = [ledger, *(ledger.counting_only(birth_year == cohort) for cohort in credited.cohorts)]

    costs = []
    times = []
    effect_sums = []
    for cohort in cohort_ledgers:
        costs.append(_direct_pensions(cohort, with_credit) - _direct_pensions(cohort, without_credit))
        times.append(summed_by_year(cohort.accrued_by_quarter(history, in_credited_state, with_credit.month)))
        effect_sums.append(np.column_stack([cohort.total(values) for values in effects]))
    return {
        "cost": np.stack(costs, axis=1),
        "credited_years": np.stack(times, axis=1),
        "effects": np.stack(effect_sums, axis=1),
    }


def _direct_pensions(ledger: Ledger, departures: Departures) -> np.ndarray:
    """[intake, year]: the pensions that retirees draw, in current money."""
    units_paid = ledger.paid(departures.month, departures.deaths.own, departures.own_pension_units)
    return units_paid * departures.variant.scheme.pension_index


def _effects(
    history: History, in_credited_state: np.ndarray, with_credit: Departures, without_credit: Departures
) -> _Effects:
    """How credited periods bear on each person who retires with the credit. Anybody else has zeros.

        quarters = 4 × years spent in a credited state, from the start of the simulated career to the departure
        delay    = month of departure without the credit − month of departure with it

    `in_credited_state` is [person, quarter], and is 1 in such a state and 0 otherwise.
    """
    retired = with_credit.retired
    years = history.total_between(in_credited_state, history.first_month, with_credit.month)
    quarters = np.where(retired, QUARTERS_A_YEAR * years, 0)
    delay = np.where(retired, without_credit.month - with_credit.month, 0)
    return _Effects(
        retirees=retired, credited=quarters > 0, quarters=quarters, postponing=delay > 0, delay_months=delay
    )


def credited_tables(
    sums: NamedSums, variant: Variant, credited: Credited, years: np.ndarray
) -> dict[str, pd.DataFrame]:
    """The cost against the transfer in each of these calendar years, and over the life of each cohort that is followed.

        cost            = direct pensions paid with the credited periods − those paid without them
        transfer        = years credited × share that is counted × rate × flat wage × index of wages
        constant amount = current amount / index of prices

    The transfer is what the scheme receives for those periods, and the years credited are the time spent in their
    states. The flat wage is yearly, in the money of the start, when both indices are 1. `sums` are [cohort, year
    counted from 1920], where row 0 is everybody.

    A cohort's row has its constant amounts summed over all years, the real rate at which the two have the same present
    value (looked for from −10% to 20%), and the shares of its retirees who are credited and who would leave later
    without the credit. The mean quarters are per credited retiree, and the mean delay per retiree who would leave
    later. See docs/projection.md.
    """
    flat_wage = variant.scheme.flat_wage if credited.flat_wage is None else credited.flat_wage
    assert flat_wage is not None
    cost = sums["cost"]
    transfer = sums["credited_years"] * credited.share * credited.rate * flat_wage * variant.economy.wages
    constant_cost = cost / variant.economy.prices
    constant_transfer = transfer / variant.economy.prices

    shown = year_index(years)
    yearly = {
        "year": years,
        "credited_years": sums["credited_years"][_EVERYBODY, shown],
        "cost": cost[_EVERYBODY, shown],
        "transfer": transfer[_EVERYBODY, shown],
        "cost_constant": constant_cost[_EVERYBODY, shown],
        "transfer_constant": constant_transfer[_EVERYBODY, shown],
    }
    tables = {"credited": pd.DataFrame(yearly)}
    if credited.cohorts:
        tables["credited_cohorts"] = pd.DataFrame(
            _cohort_row(cohort, _Effects(*sums["effects"][row]), constant_cost[row], constant_transfer[row])
            for row, cohort in enumerate(credited.cohorts, _EVERYBODY + 1)
        )
    return tables


def _cohort_row(cohort: int, effects: _Effects, costs: np.ndarray, transfers: np.ndarray) -> dict[str, object]:
    """A cohort over its whole life. `costs` and `transfers` are by year, in constant prices."""
    return {
        "cohort": cohort,
        "retirees": effects.retirees,
        "share_credited": _ratio(effects.credited, effects.retirees),
        "mean_quarters": _ratio(effects.quarters, effects.credited),
        "share_postponing": _ratio(effects.postponing, effects.retirees),
        "mean_delay_months": _ratio(effects.delay_months, effects.postponing),
        "cost_constant": costs.sum(),
        "transfer_constant": transfers.sum(),
        "break_even_real_rate": break_even(costs - transfers),
    }


def _ratio(part: np.ndarray, whole: np.ndarray) -> float:
    return float(part / whole) if whole else np.nan


def break_even(flows: np.ndarray) -> float:
    """The yearly rate r at which the net costs of successive years are worth nothing:

        Σ flow(t) / (1 + r)^t = 0

    It is NaN unless they are worth more than nothing at −10%, and less at 20%. See docs/projection.md.

    >>> round(break_even(np.array([-100, 0, 110.25])), 6)
    0.05
    """
    from scipy.optimize import bisect

    # Valuing at the middle year leaves the root where it is, and keeps the powers of three centuries in range.
    years_from_middle = np.arange(len(flows)) - len(flows) / 2

    def present_value(rate: float) -> float:
        return flows @ (1 + rate) ** -years_from_middle

    if not present_value(_LOWEST_RATE) > 0 > present_value(_HIGHEST_RATE):
        return np.nan
    # The flows may change sign more than once. Halving then always ends on a rate at which their worth is falling.
    return bisect(present_value, _LOWEST_RATE, _HIGHEST_RATE, xtol=_RATE_TOLERANCE)
