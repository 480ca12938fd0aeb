"""Alignment: the odds of an event are multiplied, year by year, until its count meets a target.

The factor is called a tilt, and its logarithm a shift. Everybody's odds take the same factor, so those most at risk
remain so. The draws do not change from one try to the next. See docs/transitions.md.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

import numpy as np
import pandas as pd

from sojourn.common.career_names import CareerNames
from sojourn.common.notices import Notice, Progress
from sojourn.common.phrases import Phrase
from sojourn.common.threads import in_threads
from sojourn.records.careers.civil import FLAG, INVALIDITY, MATERNITY, STATES
from sojourn.records.careers.periods import Calendar
from sojourn.simulation.careers import messages, slots
from sojourn.simulation.careers.draws import salted
from sojourn.simulation.careers.engine import NOT_SIMULATED, Careers, Engine

_PEOPLE_A_BLOCK = 16_384
# A shift is sought between −12 and 12, a factor of 160,000 either way, and to within 1e-7.
_LARGEST_SHIFT = 12.0
_SHIFT_TOLERANCE = 1e-7
_MOST_TRIES = 40
# The events of one year compete for the same people, so all are solved in turn this many times.
_ROUNDS = 6
# A target is missed when the count is further from it than both this share of it and the weight of this many people.
_MISSED_SHARE = 0.02
_MISSED_PEOPLE = 2
_YES = FLAG.index("yes")


class Alignment(NamedTuple):
    """The result of `align`."""

    tilts: np.ndarray  # The factors on the odds, by [period − origin, law, destination], as `Engine` takes them.
    table: pd.DataFrame  # alignment.csv: each target, the counts without and with alignment, and the factor.
    notices: list[Notice]


class _Try(NamedTuple):
    """One simulation of a year. Each array has a value for each event that has a target."""

    shifts: np.ndarray
    counts: np.ndarray


@dataclass(frozen=True)
class _Event:
    """Something that can have a target. It has either a `bit` or a `state`.

    Attributes:
        law: The law that draws it.
        destinations: The outcomes of that law whose odds are multiplied.
        bit: The bit of `slots.EVENTS` by which it is counted.
        state: The state whose entries are counted.
    """

    law: int
    destinations: int | slice
    bit: int | None = None
    state: int | None = None


def _events(engine: Engine) -> dict[str, _Event]:
    """The events of a model, by name: an entry into each state, and for civil servants a birth or a change of grade."""
    events = {name: _Event(slots.STATE_LAW, code, state=code) for code, name in enumerate(engine.levels["state"])}
    if engine.model.grids:
        # Maternity leave follows from a birth, and invalidity has a law of its own.
        del events[STATES[MATERNITY]]
        events[STATES[INVALIDITY]] = _Event(slots.INVALIDITY_LAW, _YES, state=INVALIDITY)
        events["birth"] = _Event(slots.BIRTH_LAW, _YES, bit=slots.BIRTH)
        every_grade = slice(None)
        events["grade_change"] = _Event(slots.GRADE_LAW, every_grade, bit=slots.GRADE_CHANGE)
    return events


def event_names(engine: Engine) -> list[str]:
    """The events that a file of targets may name."""
    return list(_events(engine))


def align(
    engine: Engine, people: pd.DataFrame, targets: pd.DataFrame, calendar: Calendar, seed: int, progress: Progress
) -> Alignment:
    """Find the factors that meet the targets, one year after another, each from where the year before left people.

    For each year and each event that has a target, the event's odds are multiplied by exp(shift) for everybody, with

        Σ over people of weight × the times that the event happens to them in the year, before their exit ≈ target

    The shift is sought between −12 and 12, on the same random draws at every try, until the count is within half the
    heaviest person's weight of the target, if it can be. In the table, `unaligned` is the count with no shift in that
    year, `simulated` the count with the shifts found, and `odds_factor` is exp(shift).
    """
    population = _Population(engine, people, seed)
    events = _events(engine)
    # A count moves by whole people, so it can be met no more finely than the heaviest of them.
    heaviest = people["_weight"].max()
    years = calendar.years(population.periods)
    results = []
    for year in range(years[0], targets["year"].max() + 1):
        progress(Phrase("year {year}", "année {year}", year=str(year)))
        periods = population.periods[years == year]
        if len(periods) == 0:
            raise messages.nobody_left(year)
        wanted = targets[targets["year"] == year]
        count_events = partial(population.count_events, periods, [events[name] for name in wanted["event"]])
        if wanted.empty:
            count_events(np.zeros(0), move_on=True)
            continue
        unaligned = count_events(np.zeros(len(wanted)))
        shifts = _solve_shifts(count_events, wanted["target"].to_numpy(), unaligned, heaviest)
        simulated = count_events(shifts, move_on=True)
        results.append(wanted.assign(unaligned=unaligned, simulated=simulated, odds_factor=np.exp(shifts)))
    table = pd.concat(results, ignore_index=True)
    return Alignment(
        population.tilts, table, _missed_targets(table, heaviest, CareerNames(engine.model.grids is not None))
    )


class _Population:
    """Everybody, moved on one year at a time. A year can be tried many times before it is made final."""

    def __init__(self, engine: Engine, people: pd.DataFrame, seed: int) -> None:
        """Hold everybody's starting values, with no alignment yet.

        `people` has, for each person, the `_key` of their random draws, their `_weight`, their `_first` period, the
        period `_until` after their last, and the period of `_exit` from which they are not counted. `_fresh` marks an
        entrant.

        `tilts[period − origin, law, destination]` are the factors on the odds of each move, and all start at 1. Periods
        run from the engine's origin to the latest `_until`. The last axis has room for the category with most levels.
        """
        self.engine = engine
        self.values = engine.values(people)
        self.keys = salted(people["_key"].to_numpy(), seed)
        self.first = people["_first"].to_numpy()
        self.until = people["_until"].to_numpy()
        self.is_entrant = people["_fresh"].to_numpy()
        self.weights = people["_weight"].to_numpy()
        self.exits = people["_exit"].to_numpy()
        self.periods = np.arange(engine.origin, people["_until"].max() + 1)
        most_destinations = max(len(FLAG), *map(len, engine.levels.values()))
        self.tilts = np.ones((len(self.periods), len(slots.LAWS), most_destinations))

    def count_events(
        self, periods: np.ndarray, events: Sequence[_Event], shifts: np.ndarray, *, move_on: bool = False
    ) -> np.ndarray:
        """The weighted count of each event in the periods of one year, with its odds multiplied by exp(shift).

            count = Σ over people of weight × the times that the event happens to them before their period of exit

        An event is an entry into a state, a birth or a change of grade. An entrant's arrival is not one. The year is
        simulated anew at each call, on the same random draws. With `move_on`, the year is final: people are left as
        they are at its end.
        """
        start = periods[0]
        stop = periods[-1] + 1
        for event, shift in zip(events, shifts, strict=True):
            self.tilts[periods - self.engine.origin, event.law, event.destinations] = np.exp(shift)

        def count_block(rows: np.ndarray) -> np.ndarray:
            """Simulate these people from `start` up to, but excluding, `stop`, and count each event among them:

                count = Σ over the people of weight × the times that it happens to them before their period of exit

            `self.tilts` are the factors on the odds of the events. With `move_on`, the people keep their new values.
            """
            # Taking rows makes a copy, so a try leaves the population as it was.
            values = self.values[rows]
            states_before = self.values[rows, slots.STATE]
            careers = self.engine.advance(
                values=values,
                keys=self.keys[rows],
                first=np.maximum(self.first[rows], start),
                until=np.minimum(self.until[rows], stop),
                fresh=self.is_entrant[rows] & (self.first[rows] >= start),
                tilts=self.tilts,
            )
            if move_on:
                self.values[rows] = values
            occurrences = [_occurrences(event, careers, states_before, self.exits[rows]) for event in events]
            return np.array([self.weights[rows] @ by_person for by_person in occurrences])

        present = np.flatnonzero((self.first < stop) & (self.until > start))
        blocks = np.split(present, range(_PEOPLE_A_BLOCK, len(present), _PEOPLE_A_BLOCK))
        return sum(in_threads(count_block, blocks), np.zeros(len(events)))


def _occurrences(event: _Event, careers: Careers, states_before: np.ndarray, exits: np.ndarray) -> np.ndarray:
    """How many times the event happens to each person, before the period of their exit."""
    states = careers.slots[slots.STATE]
    is_counted = (states != NOT_SIMULATED) & (careers.periods() < exits[:, None])
    if event.bit is not None:
        happens = (careers.slots[slots.EVENTS] & event.bit) > 0
    else:
        previous_states = np.column_stack([states_before, states[:, :-1]])
        happens = (states == event.state) & (previous_states != event.state)
    return (is_counted & happens).sum(axis=1)


def _solve_shifts(
    count_events: Callable[[np.ndarray], np.ndarray], targets: np.ndarray, unaligned: np.ndarray, heaviest: float
) -> np.ndarray:
    """The shifts under which the counts are nearest to their targets, found one event at a time."""
    best = _Try(shifts=np.zeros(len(targets)), counts=unaligned)
    rounds = _ROUNDS if len(targets) > 1 else 1
    for _ in range(rounds):
        for event, target in enumerate(targets):
            best = _solve_one_shift(count_events, best, event, target, heaviest)
    return best.shifts


def _solve_one_shift(
    count_events: Callable[[np.ndarray], np.ndarray], start: _Try, event: int, target: float, heaviest: float
) -> _Try:
    """The try whose count of one event is nearest to its target. The shifts of the other events stay as in `start`.

    A rare event's count is nearly proportional to its odds. So, with w the weight of the heaviest person:

        next shift = shift + ln((target + w/2) / (count + w/2))

    If that leaves the bracket that holds the solution, its middle is tried instead. The search ends within w/2 of the
    target. A library's root finder would not do: a count rises by steps, and each try simulates the whole year.

    A shift is the logarithm of the factor on the event's odds, and `count_events` gives the weighted counts under some
    shifts. The bracket starts as −12 to 12. The search gives up after 40 tries, or once the bracket is under 1e-7 wide.
    """
    half_a_person = heaviest / 2
    low = -_LARGEST_SHIFT
    high = _LARGEST_SHIFT
    best = latest = start
    for _ in range(_MOST_TRIES):
        best_gap = abs(best.counts[event] - target)
        if best_gap <= half_a_person or high - low < _SHIFT_TOLERANCE:
            break
        shift = latest.shifts[event]
        count = latest.counts[event]
        if count < target:
            low = shift
        else:
            high = shift
        next_shift = shift + np.log((target + half_a_person) / (count + half_a_person))
        shifts = start.shifts.copy()
        shifts[event] = next_shift if low < next_shift < high else (low + high) / 2
        latest = _Try(shifts, count_events(shifts))
        if abs(latest.counts[event] - target) < best_gap:
            best = latest
    return best


def _missed_targets(table: pd.DataFrame, heaviest: float, names: CareerNames) -> list[Notice]:
    """A warning that names the events and years whose simulated count misses its target, if there are any:

        |simulated − target| > max(2 × heaviest, 2% × target)

    Counts are weighted, and `heaviest` is the largest weight of one person.
    """
    tolerance = np.maximum(_MISSED_PEOPLE * heaviest, _MISSED_SHARE * table["target"])
    missed = table[abs(table["simulated"] - table["target"]) > tolerance]
    if missed.empty:
        return []
    events = [names.level("state", event) for event in missed["event"]]
    return [messages.targets_missed(events, missed["year"].tolist())]
