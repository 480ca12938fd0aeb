"""The simulator of a model: people in, careers out."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from sojourn.bundle.features import Feature
from sojourn.bundle.grids import PayGrids
from sojourn.common.months import QUARTERS_A_YEAR
from sojourn.records.careers.civil import COUNTERS, FLAG, SEXES, STATES
from sojourn.records.careers.grids import CATEGORIES, SERVICES
from sojourn.simulation.careers import messages, slots
from sojourn.simulation.careers.compiled.flat_grids import FlatGrids, flatten_grids
from sojourn.simulation.careers.compiled.flat_laws import flatten_laws
from sojourn.simulation.careers.draws import salted, uniform
from sojourn.simulation.careers.model import Model, Reclassification

# Tilts are the factors of an alignment, by [period − origin, law, destination]. With no destination, there is none.
NO_TILTS = np.ones((1, len(slots.LAWS), 0))
# What `Careers` holds for a period in which the person is not simulated.
NOT_SIMULATED = -1
# The variables that the simulator moves on in any panel.
_PANEL_VARIABLES = ("state", "duration", "child_age", "young_child")


@dataclass(frozen=True, eq=False)
class Careers:
    """The simulated periods of some people.

    Attributes:
        slots: `slots[slot, person, k]` is the value in the period `first[person] + k`. It is −1 from `until[person]`.
        first: Each person's first period.
        until: The period after each person's last.
    """

    slots: np.ndarray
    first: np.ndarray
    until: np.ndarray

    def periods(self) -> np.ndarray:
        """The period of each column, by [person, k]."""
        return self.first[:, None] + np.arange(self.slots.shape[2])

    def at(self, slot: int, periods: np.ndarray | int) -> np.ndarray:
        """Each person's value of one variable in one period, which may be their own; −1 outside their career.

            value = slots[slot, person, period − first[person]],  if first[person] ≤ period < until[person]

        `slot` is the number of the variable, such as the state or the grade.
        """
        columns = periods - self.first
        is_simulated = (columns >= 0) & (periods < self.until)
        values = self.slots[slot, np.arange(len(columns)), np.where(is_simulated, columns, 0)]
        return np.where(is_simulated, values, NOT_SIMULATED)


class Engine:
    """A model, made ready for the compiled simulator.

    It takes people as a frame of their covariates, with these further columns:

        _key     the source of the person's draws
        _first   the first period to simulate
        _until   the period after the last
        _fresh   True for an entrant, whose covariates are those of `_first`; anybody else's are of the period before

    Attributes:
        model: The laws.
        origin: The first period of the simulation, from which tilts and versions of the grids are counted.
        levels: The levels of each category, in the order of their codes.
        slots: The name of the variable in each slot of a person's values.
    """

    def __init__(self, model: Model, origin: int, reforms: Sequence[Reclassification] = ()) -> None:
        self.model = model
        self.origin = origin
        self.levels = _levels(model)
        self._grids: FlatGrids | None = None
        if model.grids:
            _check_grades(model, model.grids, reforms)
            self._grids = flatten_grids(model.grids, reforms, origin)
        increments = _increments(model, self.levels["state"])
        self.slots = _slot_names(model, increments)
        self._laws = flatten_laws(model.laws, self.slots, self.levels, increments)

    def codes(self, people: pd.DataFrame, name: str) -> np.ndarray:
        """The code of each person's level of a category; −1 for a level that the model does not have."""
        return Feature(name, tuple(self.levels[name])).codes(people)

    def values(self, people: pd.DataFrame) -> np.ndarray:
        """The values that the simulation starts from, by [person, slot]. What the frame does not give is zero.

        A slot is the column of one variable, named in `self.slots`. A number is copied as it is. A category is held as
        the position of its level, from 0, and an unknown level is refused. With no such column, `child_age` is
        −infinity. A civil servant's step is then held within the grade's grid, which sets the pay index.
        """
        values = np.zeros((len(people), len(self.slots)))
        # Without the age of a child, young_child is a column like any other.
        values[:, slots.CHILD_AGE] = -np.inf
        for slot, name in enumerate(self.slots):
            if name not in people:
                continue
            if name in self.levels:
                codes = self.codes(people, name)
                if (codes < 0).any():
                    raise messages.level_not_in_laws(name, people[name].iloc[np.argmin(codes)])
                values[:, slot] = codes
            else:
                values[:, slot] = people[name]
        if self._grids is not None:
            self._place_on_grids(values, people, self._grids)
        return values

    def _place_on_grids(self, values: np.ndarray, people: pd.DataFrame, grids: FlatGrids) -> None:
        """Set each person's step, index and time in the step, by the grids of the quarter before their first.

            step             = the recorded step, held between 1 and the top step of the grade
            index            = the pay index (indice majoré) of that grade and step
            time in the step = the recorded one, or else ⌈u × the step's duration⌉, in quarters

        `values` is by [person, variable], and `version` numbers the set of grids in force. u is uniform between 0 and
        1. It depends on the person alone, so it is the same under every seed.
        """
        assert self.model.grids
        version = self.model.grids.version(people["_first"].to_numpy() - 1)
        grade = values[:, slots.GRADE].astype(int)
        values[:, slots.STEP] = np.clip(values[:, slots.STEP], 1, grids.top_step[version, grade])
        step = values[:, slots.STEP].astype(int)
        values[:, slots.INDEX] = grids.pay_index[version, grade, step]

        share_served = uniform(people["_key"].to_numpy(), "time in step")
        drawn_time = np.ceil(share_served * grids.quarters_in_step[version, grade, step])
        known_time = values[:, slots.TIME_IN_STEP]
        values[:, slots.TIME_IN_STEP] = np.where(np.isnan(known_time), drawn_time, known_time)

    def run(self, people: pd.DataFrame, seed: object, tilts: np.ndarray = NO_TILTS) -> Careers:
        """The careers of these people, under the draws of this seed."""
        return self.advance(
            values=self.values(people),
            keys=salted(people["_key"].to_numpy(), seed),
            first=people["_first"].to_numpy(),
            until=people["_until"].to_numpy(),
            fresh=people["_fresh"].to_numpy(),
            tilts=tilts,
        )

    def advance(
        self,
        values: np.ndarray,
        keys: np.ndarray,
        first: np.ndarray,
        until: np.ndarray,
        fresh: np.ndarray,
        tilts: np.ndarray,
    ) -> Careers:
        """Simulate each person's periods from `first` up to, but excluding, `until`, each drawn from the one before.

        The result holds, as [variable, person, period − first], the state alone for a panel. For civil servants it also
        holds the events, grade, step, index, part time, active category and children. It is −1 after a career.

        Args:
            values: By [person, variable], in the period before `first`. They are moved on in place.
            keys: The source of each person's random draws, already mixed with the seed.
            first: Each person's first period.
            until: The period after each person's last.
            fresh: True for an entrant, whose values are those of `first` itself, for which no move is drawn.
            tilts: The factors of an alignment on the odds of each move, by [period − origin, law, destination].
        """
        # Imported here: Numba takes about a second to load.
        from sojourn.simulation.careers import kernel

        # Always the same types of array, so that the simulator is compiled once.
        people = kernel.People(
            values=values,
            keys=np.array(keys),
            first=first.astype(np.int64),
            until=np.maximum(until, first).astype(np.int64),
            is_entrant=np.array(fresh, dtype=bool),
        )
        recorded_slots = 1 if self._grids is None else slots.RECORDED
        longest_career = (people.until - people.first).max(initial=1)
        recorded = np.full((recorded_slots, len(values), longest_career), NOT_SIMULATED, dtype=np.int16)
        if self._grids is None:
            kernel.simulate_panel(self._laws, people, tilts, int(self.origin), recorded[slots.STATE])
        else:
            kernel.simulate_civil_servants(self._laws, self._grids, people, tilts, int(self.origin), recorded)
        return Careers(recorded, people.first, people.until)


def _levels(model: Model) -> dict[str, Sequence[str]]:
    """The levels of each category. Those of the civil service are fixed, whichever of them the fit happened to see."""
    levels: dict[str, Sequence[str]] = {
        name: feature.levels for name, feature in model.features.items() if feature.levels
    }
    levels["state"] = model.states
    if model.grids:
        levels |= {
            "state": STATES,
            "sex": SEXES,
            "grade": model.grids.names,
            "service": list(SERVICES),
            "category": CATEGORIES,
            "part_time": FLAG,
            "active_category": FLAG,
        }
    return levels


def _increments(model: Model, states: Sequence[str]) -> dict[str, np.ndarray]:
    """What a period in each state adds to each variable that time moves, as an array by state for each name.

        a counter, such as sick_quarters:  1 in the states that it counts, and 0 in the others
        a variable that drifts:            the step that its law holds, in any state
        a civil servant's age:             1/4 of a year
        child_age:                         1 / periods a year, or 0 if periods have no known length

    Counters are in periods, and ages in years.
    """
    counters = dict(model.needs.counters)
    drifts = {name: step for law in model.laws.values() for name, step in law.drifts.items()}
    if model.grids:
        counters |= COUNTERS
        drifts["age"] = 1 / QUARTERS_A_YEAR
    drifts["child_age"] = 1 / model.per_year if model.per_year else 0.0

    increments = {name: np.isin(states, counted).astype(float) for name, counted in counters.items()}
    for name, step in drifts.items():
        increments[name] = np.full(len(states), step)
    return increments


def _slot_names(model: Model, increments: Mapping[str, np.ndarray]) -> list[str]:
    """The variable in each slot: first those of `slots.VARIABLES`, then the other covariates of the laws."""
    # On another panel, a column that has the name of a civil servant's variable is an ordinary covariate. The slot of
    # that variable is then left unused, under a name that no covariate can have.
    in_use = slots.VARIABLES if model.grids else _PANEL_VARIABLES
    names = [name if name in in_use else f"_{name}" for name in slots.VARIABLES]
    for name in (*model.features, *increments):
        if name not in names:
            names.append(name)
    return names


def _check_grades(model: Model, grids: PayGrids, reforms: Sequence[Reclassification]) -> None:
    """Every grade that a law or a reclassification names must have a grid."""
    named_grades: list[str] = []
    for law in model.laws.values():
        if "grade" in law.named:
            named_grades += law.named["grade"].levels
    for reform in reforms:
        named_grades += [reform.origin, reform.destination]
    for grade in named_grades:
        if grade not in grids.names:
            raise messages.grade_not_in_grids(grade, grids.names)
