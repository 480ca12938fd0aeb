"""Alignment: the odds of an event are multiplied, year by year, until its count meets a target."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd

from sojourn.common.errors import InputError
from sojourn.common.notices import Notice, Progress
from sojourn.common.phrases import Phrase
from sojourn.common.threads import in_threads
from sojourn.records.audit import Audit
from sojourn.records.careers.civil import INVALIDITY, MATERNITY, STATES
from sojourn.records.careers.covariates import among_known
from sojourn.records.careers.periods import Calendar
from sojourn.records.tables.keyed_tables import close_table, open_table, within
from sojourn.settings.reading import Reading
from sojourn.simulation.careers import slots as at
from sojourn.simulation.careers.draws import salted
from sojourn.simulation.careers.engine import Careers, Engine

_BLOCK, _WIDEST, _TRIES, _SWEEPS, _NEAR = 16_384, 12.0, 40, 6, 0.02


@dataclass(frozen=True)
class _Event:
    """The destinations of a law that make the event. It is counted by its bit, or else as an entry into a state."""

    law: int
    destinations: int | slice
    bit: int = 0
    state: int = -1


def _events(engine: Engine) -> dict[str, _Event]:
    events = {name: _Event(at.STATE_LAW, code, state=code) for code, name in enumerate(engine.levels["state"])}
    if engine.model.grids:
        del events[STATES[MATERNITY]]
        events[STATES[INVALIDITY]] = _Event(at.INVALIDITY_LAW, 1, state=INVALIDITY)
        events |= {
            "birth": _Event(at.BIRTH_LAW, 1, at.BIRTH),
            "grade_change": _Event(at.GRADE_LAW, slice(None), at.GRADE_CHANGE),
        }
    return events


def read_targets(
    path: Path, engine: Engine, calendar: Calendar, periods: np.ndarray, reading: Reading
) -> tuple[pd.DataFrame, Audit]:
    records, names = open_table(path, ["event", "year", "count"], reading, groups=()), list(_events(engine))
    records.require("event", "year", "count")
    numbers = records.numbers("year", "count", required=["year", "count"])
    years = calendar.years(periods)
    within(records, "year", numbers["year"], years.min(), years.max(), whole=True)
    cut = Phrase(
        "only a part of that year is simulated; remove its target, or change --start or --periods",
        "seule une partie de cette année est simulée ; retirez sa cible, ou changez --start ou --periods",
    )
    records.reject(np.isin(numbers["year"], calendar.years(periods[[0, -1]] + [-1, 1])), "year", cut)
    share = Phrase("count is a number of people, not a share", "count est un effectif, non une proportion")
    records.reject((numbers["count"] > 0) & (numbers["count"] < 1), "count", share)
    within(records, "count", numbers["count"], 0, 1e10)
    events = among_known(records, "event", records.labels("event", ""), {name: [name] for name in names})
    table = close_table(records, numbers | {"event": events.codes}, ["year", "event"], groups=())
    rows = table.rows.assign(event=np.array(names)[table.rows["event"]], year=table.rows["year"].astype(int))
    return rows[["year", "event", "count"]].rename(columns={"count": "target"}).reset_index(drop=True), table.audit


class _Run:
    """The whole population, moved on one year at a time."""

    def __init__(self, engine: Engine, people: pd.DataFrame, seed: int) -> None:
        self.engine, self.values, self.keys = engine, engine.values(people), salted(people["_key"].to_numpy(), seed)
        self.people = {name: people[f"_{name}"].to_numpy() for name in ("first", "until", "fresh", "weight", "exit")}
        self.periods = np.arange(engine.origin, people["_until"].max() + 1)
        self.tilts = np.ones((len(self.periods), len(at.LAWS), max(2, *map(len, engine.levels.values()))))

    def counts(self, year: np.ndarray, events: list[_Event], shifts: np.ndarray, *, keep: bool = False) -> np.ndarray:
        """Of the events within these periods, under these shifts of their log-odds. `keep` makes the year final."""
        start, stop = year[0], year[-1] + 1
        for event, shift in zip(events, shifts, strict=True):
            self.tilts[year - self.engine.origin, event.law, event.destinations] = np.exp(shift)

        def block(rows: np.ndarray) -> np.ndarray:
            first, until, fresh, weight, gone = (values[rows] for values in self.people.values())
            moved, before = self.values[rows], self.values[rows, at.STATE]
            window = np.maximum(first, start), np.minimum(until, stop), fresh & (first >= start)
            careers = self.engine.advance(moved, self.keys[rows], *window, self.tilts)
            if keep:
                self.values[rows] = moved
            return np.array([weight @ _count(event, careers, before, gone) for event in events])

        rows = np.flatnonzero((self.people["first"] < stop) & (self.people["until"] > start))
        return sum(in_threads(block, np.split(rows, range(_BLOCK, len(rows), _BLOCK))), np.zeros(len(events)))


def align(
    engine: Engine, people: pd.DataFrame, targets: pd.DataFrame, calendar: Calendar, seed: int, progress: Progress
) -> tuple[np.ndarray, pd.DataFrame, list[Notice]]:
    """The tilts that the engine takes, and what they achieve. Events count only before a person's `_exit`."""
    run, events, grain, results = _Run(engine, people, seed), _events(engine), people["_weight"].max(), []
    for year in range(calendar.years(run.periods[0]), targets["year"].max() + 1):
        progress(str(year))
        periods, wanted = run.periods[calendar.years(run.periods) == year], targets[targets["year"] == year]
        if not len(periods):
            raise InputError(f"Nobody is left to simulate in {year}, which has a target.")
        counts, shifts = partial(run.counts, periods, [events[name] for name in wanted["event"]]), np.zeros(len(wanted))
        free = counts(shifts) if len(wanted) else shifts
        shifts = _solve(counts, wanted["target"].to_numpy(), free, grain)
        results.append(wanted.assign(unaligned=free, simulated=counts(shifts, keep=True), odds_factor=np.exp(shifts)))
    table = pd.concat([each for each in results if len(each)], ignore_index=True)
    return run.tilts, table, _doubts(table, grain)


def _count(event: _Event, careers: Careers, before: np.ndarray, gone: np.ndarray) -> np.ndarray:
    states = careers.slots[at.STATE]
    counted = (states >= 0) & (np.arange(states.shape[1]) < (gone - careers.first)[:, None])
    if event.bit:
        return (counted & (careers.slots[at.EVENTS] & event.bit > 0)).sum(axis=1)
    return (counted & (states == event.state) & (np.column_stack([before, states[:, :-1]]) != event.state)).sum(axis=1)


def _solve(
    counts: Callable[[np.ndarray], np.ndarray], targets: np.ndarray, found: np.ndarray, grain: float
) -> np.ndarray:
    """One event at a time, to the nearest person: steps in proportion to the gap, kept within a bracket of the root."""
    shifts = np.zeros(len(targets))
    for _ in range(_SWEEPS if len(targets) > 1 else 1):
        for index, target in enumerate(targets):
            low, high, best = -_WIDEST, _WIDEST, (abs(found[index] - target), shifts[index], found)
            for _ in range(_TRIES):
                if best[0] <= grain / 2 or high - low < 1e-7:
                    break
                low, high = (shifts[index], high) if found[index] < target else (low, shifts[index])
                step = shifts[index] + np.log((target + grain / 2) / (found[index] + grain / 2))
                shifts[index] = step if low < step < high else (low + high) / 2
                found = counts(shifts)
                best = min(best, (abs(found[index] - target), shifts[index], found), key=lambda each: each[0])
            _, shifts[index], found = best
    return shifts


def _doubts(table: pd.DataFrame, grain: float) -> list[Notice]:
    missed = table[abs(table["simulated"] - table["target"]) > np.maximum(2 * grain, _NEAR * table["target"])]
    text = Phrase(
        "{n:target is|targets are} out of reach of the laws: {cells}. See alignment.csv.",
        "{n:cible est|cibles sont} hors de portée des lois : {cells}. Voir alignment.csv.",
        n=len(missed),
        cells=[f"{event} {year}" for year, event in missed[["year", "event"]][:6].itertuples(False)],
    )
    return [Notice("target-missed", text, "serious")] * bool(len(missed))
