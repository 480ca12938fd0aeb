"""Where each employee stands at any future time, mortality aside: still employed, in which category, at what pay.

On tables alone this is a closed form. Fitted laws are read once a year from the valuation date. Each employee is then
a chance of being in each category, with the mean salary of the paths that lead there: no draw is made.
"""

from dataclasses import dataclass, replace

import numpy as np

from sojourn.common.errors import InputError
from sojourn.records.census.staff import ACTIVE, Staff
from sojourn.simulation.age_rates import AgeRates
from sojourn.simulation.ias19.fitted import Fitted, Ladder, ladder_of
from sojourn.simulation.ias19.matching import Matcher
from sojourn.simulation.ias19.scales import INSTANT

Rule = AgeRates | Fitted


@dataclass(frozen=True)
class CareerLaws:
    """Nobody leaves during the first `spared` years."""

    turnover: Rule
    growth: Rule
    promotion: Fitted | None = None
    spared: float = 0.0

    def fitted(self) -> dict[str, Fitted]:
        laws = {"turnover": self.turnover, "salary": self.growth, "promotion": self.promotion}
        return {use: law for use, law in laws.items() if isinstance(law, Fitted)}

    def with_law(self, use: str, law: Fitted) -> "CareerLaws":
        """With this law for turnover, salary or promotion."""
        if use == "turnover":
            return replace(self, turnover=law)
        return replace(self, growth=law) if use == "salary" else replace(self, promotion=law)

    def at_pay_level(self, level: float) -> "CareerLaws":
        """With another general level of pay rises. Every fitted law must know it, since any may read pay."""
        laws = self
        for use, law in self.fitted().items():
            laws = laws.with_law(use, replace(law, pay_level=level))
        return laws


@dataclass(frozen=True)
class Stop:
    """A row a person, and a column for each category that they may hold. `salary` is full-time and yearly."""

    weight: np.ndarray
    salary: np.ndarray


def slots_of(staff: Staff, promotion: Fitted | None, matcher: Matcher) -> tuple[np.ndarray, np.ndarray, Ladder | None]:
    """The category of each column, and the columns that each person may come to."""
    active = (staff["status"] == ACTIVE)[:, None]
    own = staff.labels["category"].codes if "category" in staff.labels else np.zeros(len(staff), dtype=int)
    if promotion is None:
        return own[:, None], active, None
    if "category" not in staff.labels:
        raise InputError(
            f"{staff.file} has no column 'category', which promotions need. Add it, or write promotion = \"none\"."
        )
    ladder = ladder_of(promotion, staff, matcher)
    return (
        np.broadcast_to(np.arange(len(ladder.reach)), (len(staff), len(ladder.reach))),
        ladder.reach[own] & active,
        ladder,
    )


class Careers:
    def __init__(self, staff: Staff, laws: CareerLaws, matcher: Matcher, horizon: np.ndarray) -> None:
        self.staff, self.laws = staff, laws
        self.categories, self.possible, self._ladder = slots_of(staff, laws.promotion, matcher)
        self._age = staff["age"][:, None]
        self._lines = {
            use: matcher.lines(rule, staff, self.possible, self.categories)
            for use, rule in (("turnover", laws.turnover), ("salary", laws.growth))
            if isinstance(rule, AgeRates)
        }
        own = self.categories == staff.labels["category"].codes[:, None] if self._ladder else True
        self._start = Stop(
            (self.possible & own).astype(float), np.broadcast_to(staff["salary"][:, None], self.possible.shape)
        )
        self._forces: dict[str, np.ndarray] = {}
        if laws.fitted():
            self._walk(matcher, np.maximum(np.ceil(horizon - INSTANT), 1))

    def at(self, times: np.ndarray) -> Stop:
        """`times` are years from the valuation date, within the horizon."""
        if not self._forces:
            return self._advance(self._start, {}, 0, times[:, None])
        cells = self._cells(times)
        start = Stop(self._weights[cells], self._salaries[cells])
        forces = {use: values[cells] for use, values in self._forces.items()}
        return self._advance(start, forces, cells[0][:, None], times[:, None])

    def final_average(self, times: np.ndarray, years: int) -> np.ndarray:
        """The mean of the salaries at `times` and on its last anniversaries, over the salary at `times`.

        Under a fitted law, the earlier ones are worked back at the growth of the last year.
        """
        growth, ages = self.laws.growth, self._age + times[:, None]
        if isinstance(growth, AgeRates):
            logs = [growth.log_factor(self._lines["salary"], ages - back, ages) for back in range(years)]
        else:
            weights, force = self._weights[self._cells(times)], self._forces["salary"][self._cells(times)]
            mean = (weights * force).sum(axis=1) / np.maximum(weights.sum(axis=1), 1e-300)
            logs = [back * mean[:, None] for back in range(years)]
        return np.exp(-np.array(logs)).mean(axis=0)

    def _cells(self, times: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        return np.clip(np.ceil(times - INSTANT).astype(int) - 1, 0, len(self._weights) - 1), np.arange(len(times))

    def _walk(self, matcher: Matcher, horizon: np.ndarray) -> None:
        fitted, shape = self.laws.fitted(), (int(horizon.max()), *self.possible.shape)
        codes = {use: law.codes(matcher, self.staff, self.possible, self.categories) for use, law in fitted.items()}
        self._weights, self._salaries, stop = np.zeros(shape), np.zeros(shape), self._start
        self._forces = {use: np.zeros(shape) for use in fitted}
        for year in range(shape[0]):
            self._weights[year], self._salaries[year] = stop.weight, stop.salary
            rows, slots = np.nonzero((stop.weight > 0) & (horizon > year)[:, None])
            for use, law in fitted.items() if len(rows) else ():
                frame = law.frame(self.staff, codes[use], (rows, slots), year, stop.salary[rows, slots])
                self._forces[use][year, rows, slots] = law.force(frame)
            forces = {use: values[year] for use, values in self._forces.items()}
            stop = self._advance(stop, forces, year, np.full((len(horizon), 1), year + 1.0))

    def _advance(self, stop: Stop, forces: dict[str, np.ndarray], start: np.ndarray | int, end: np.ndarray) -> Stop:
        def log_factor(use: str, rule: Rule, since: np.ndarray | int) -> np.ndarray:
            if isinstance(rule, Fitted):
                return forces[use] * (end - since)
            return rule.log_factor(self._lines[use], self._age + since, self._age + end)

        exposed = np.minimum(np.maximum(start, self.laws.spared), end) if self.laws.spared else start
        stayed = stop.weight * np.exp(log_factor("turnover", self.laws.turnover, exposed))
        growth = np.exp(log_factor("salary", self.laws.growth, start))
        if self._ladder is None:
            return Stop(stayed, stop.salary * growth)
        shares, rises = self._ladder.shares, self._ladder.rises
        promoted = stayed * -np.expm1(forces["promotion"] * (end - start)) * shares.any(axis=1)
        if not isinstance(self.laws.growth, Fitted):
            # A table's growth includes promotions: the promoted just take that of their new category.
            arriving = (promoted * stop.salary) @ shares * growth
        elif np.isnan(rises).any():
            arriving = (promoted * stop.salary * growth) @ shares
        else:
            # The rise stands for a whole year's growth, so a part of a year takes back what has not yet run.
            jumps = shares * (1 + rises + self.laws.growth.step)
            arriving = (promoted * stop.salary * growth * np.exp(-forces["salary"])) @ jumps
        weight, salary = stayed - promoted + promoted @ shares, stop.salary * growth
        return Stop(weight, np.divide((stayed - promoted) * salary + arriving, weight, out=salary, where=weight > 0))
