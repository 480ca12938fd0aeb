"""Simulating the careers of a block of people, and their pay."""

import numpy as np
import pandas as pd

from sojourn.common.months import MONTHS_A_QUARTER, QUARTERS_A_YEAR
from sojourn.records.careers.civil import INVALIDITY
from sojourn.settings.projection import Earnings
from sojourn.simulation.careers import slots
from sojourn.simulation.careers.engine import NO_TILTS, Careers, Engine
from sojourn.simulation.careers.payroll import points_paid
from sojourn.simulation.pensions.history import NEVER, History


def simulate_careers(engine: Engine, people: pd.DataFrame, earnings: Earnings | None) -> History:
    """The careers of these people. Civil servants, who have no `earnings`, are paid by their index."""
    as_laws_spell_them = people.assign(sex=people["_sex_in_laws"]) if "_sex_in_laws" in people else people
    values = engine.values(as_laws_spell_them)
    # The engine changes the values as it goes.
    opening_values = values.copy()
    careers = engine.advance(
        values,
        people["_salted"].to_numpy(),
        people["_first"].to_numpy(),
        people["_until"].to_numpy(),
        people["_fresh"].to_numpy(),
        NO_TILTS,
    )
    states = engine.levels["state"]
    pay = points_paid(careers) if earnings is None else _workers_pay(careers, list(states), people, earnings)
    return History(
        people=people, careers=careers, opening_values=opening_values, states=states, pay=pay, grids=engine.model.grids
    )


def _workers_pay(careers: Careers, states: list[str], people: pd.DataFrame, earnings: Earnings) -> np.ndarray:
    """[person, quarter]: the yearly rate of pay, as a multiple of the average wage.

        pay = share that the state pays × profile at that age × the person's earnings

    The age is the one reached in the calendar year. The profile is linear between the ages that are given, flat beyond
    them, and 1 if there are none.

    A person's earnings are their column of the file, where 1 is the average wage. A state that the scenario does not
    list pays nothing. Column 0 is the first quarter of the year in which they turn `start_age`. See docs/projection.md.
    """
    share_of_state = [earnings.states.get(state, 0) for state in states]
    # After the end of a career the state is −1, which reads the last entry.
    share = np.array([*share_of_state, 0])[careers.slots[slots.STATE]]

    ages = earnings.start_age + np.arange(share.shape[1]) // QUARTERS_A_YEAR
    profile = np.ones(len(ages))
    if earnings.profile:
        given_ages = sorted(earnings.profile)
        profile = np.interp(ages, given_ages, [earnings.profile[age] for age in given_ages])
    return (share * profile * people["earnings"].to_numpy()[:, None]).astype(np.float32)


def invalidity_months(history: History) -> np.ndarray:
    """The first month of the quarter in which each civil servant's career turns to invalidity.

        month = first simulated month + 3 × simulated quarters before the first in the state of invalidity

    Months count from January 1970. It is NEVER, January 2240, for a career that has no such quarter.
    """
    is_invalid = history.careers.slots[slots.STATE] == INVALIDITY
    first_invalid_month = history.first_month + MONTHS_A_QUARTER * is_invalid.argmax(axis=1)
    return np.where(is_invalid.any(axis=1), first_invalid_month, NEVER)
