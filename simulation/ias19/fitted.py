"""The laws of a bundle, as a valuation reads them."""

from dataclasses import dataclass, replace
from typing import Literal

import numpy as np
import pandas as pd

from sojourn.bundle.archive import Bundle, choose_law, companion_of, provenance_of
from sojourn.bundle.combining import settings_of
from sojourn.bundle.companions import OTHER_EXITS
from sojourn.bundle.manifest import Experience
from sojourn.bundle.yearly import Moves, YearlyLaw
from sojourn.common.calendar_arrays import year_positions
from sojourn.common.days import day_number
from sojourn.common.errors import InputError, quoted
from sojourn.records.cells.text import Labels
from sojourn.records.census.staff import Staff
from sojourn.records.tables.keys import Keys, plain
from sojourn.simulation.age_rates import force_of, moved
from sojourn.simulation.ias19.matching import Matcher


@dataclass(frozen=True, eq=False)
class Fitted:
    """`step` is a sensitivity's shift. A promotion law has its `moves`, and a turnover law may have `other_exits`.

    `pay_level` is the general level of future pay rises, inflation included. It is None unless salaries follow a law
    that knows its own.
    """

    name: str
    law: YearlyLaw
    closing_month: int
    inflation: float
    moves: Moves | None = None
    step: float = 0.0
    experience: Experience | None = None
    pay_level: float | None = None
    other_exits: YearlyLaw | None = None
    counts_other_exits: bool = False

    @property
    def has_alternatives(self) -> bool:
        return self.experience is not None and self.experience.alike is not None

    def reasons(self) -> list[str]:
        """The exits that the fit counted as turnover."""
        return self.experience.labels.get("turnover_reason", []) if self.experience else []

    @property
    def sign(self) -> Literal[-1, 1]:
        return 1 if self.law.target == "growth" else -1

    def moved(self, step: float) -> "Fitted":
        return replace(self, step=step)

    def levels(self) -> dict[str, tuple[str, ...]]:
        """Of each covariate that is a category. A promotion law always knows `category`."""
        levels = {feature.name: feature.levels for feature in self.law.features if feature.levels}
        named = (*self.law.never, *(name for row in (self.moves.rows if self.moves else ()) for name in row[:2]))
        return ({"category": tuple(dict.fromkeys(named))} if named else {}) | levels

    def codes(
        self, matcher: Matcher, staff: Staff, needed: np.ndarray, categories: np.ndarray
    ) -> dict[str, np.ndarray]:
        return {
            name: matcher.groups(Keys.of(name, levels, literal=True), self.name, staff, needed, categories)
            for name, levels in self.levels().items()
        }

    def frame(
        self,
        staff: Staff,
        codes: dict[str, np.ndarray],
        cells: tuple[np.ndarray, np.ndarray],
        years: int,
        salary: np.ndarray,
    ) -> pd.DataFrame:
        """What the law reads of these cells (person, category), `years` after the valuation date."""
        closing = year_positions(np.array(day_number(staff.date) + 1.0))
        year = round(closing * 12 - self.closing_month) / 12 + years
        columns = {
            "year": np.full(len(salary), year),
            "salary": salary / self._pay_drift() ** years,
            "age": staff["age"][cells[0]] + years,
            "service": staff["service"][cells[0]] + years,
        }
        for feature in self.law.features:
            if not feature.levels and feature.name not in (*columns, "pay"):
                columns[feature.name] = staff[feature.name][cells[0]]
        for name, levels in self.levels().items():
            columns[name] = pd.Categorical.from_codes(codes[name][cells], levels, validate=False)
        return pd.DataFrame(columns, copy=False)

    def _pay_drift(self) -> float:
        """A law reads pay against the mean of its year. A general rise other than the fit's moves both alike."""
        scale = self.law.pay_scale
        if self.pay_level is None or scale is None or scale.general_level is None:
            return 1.0
        return (1 + self.pay_level) / (1 + scale.general_level)

    def uplift(self, growth: YearlyLaw | Moves) -> float:
        """The factor that takes a fitted growth of pay from the general level that it includes to the valuation's."""
        if self.pay_level is not None and growth.level is not None:
            return (1 + self.pay_level) / (1 + growth.level)
        return 1 + self.inflation if growth.real else 1.0

    def rates(self, frame: pd.DataFrame) -> np.ndarray:
        rates = self.law.predict(frame)
        if self.counts_other_exits and self.other_exits:
            # Each rate is the one that would hold alone, so the chances of staying multiply.
            return 1 - (1 - rates) * (1 - self.other_exits.predict(frame))
        return rates

    def force(self, frame: pd.DataFrame) -> np.ndarray:
        rates = self.rates(frame)
        if self.law.target == "growth":
            rates = (1 + rates) * self.uplift(self.law) - 1
        return force_of(moved(rates, self.sign, self.step), self.sign)


def fitted_law(
    bundle: Bundle, file: str, use: str, model: str | None, inflation: float | None, pay_level: float | None = None
) -> Fitted:
    provenance = provenance_of(bundle)
    if use not in provenance.retained:
        raise InputError(f"{file} has no {use} law. It has {quoted(bundle.laws)}.")
    name, law = choose_law(bundle, use, f"{use}.{model}" if model else None)
    if not isinstance(law, YearlyLaw):
        raise InputError(f"{file}: the law '{name}' is not a model.")
    if law.real and inflation is None and (pay_level is None or law.level is None):
        raise InputError(f"{file}: the law '{name}' is net of prices. Give inflation in the basis, such as 0.02.")
    moves = bundle.laws.get("promotion.moves") if use == "promotion" else None
    return Fitted(
        name=f"{name} ({file})",
        law=law,
        closing_month=settings_of(bundle, use).get("closing_month", 12),
        inflation=inflation or 0,
        moves=moves if isinstance(moves, Moves) else None,
        experience=provenance.experience.get(use),
        pay_level=pay_level,
        other_exits=companion_of(bundle, OTHER_EXITS, YearlyLaw) if use == "turnover" else None,
    )


@dataclass(frozen=True, eq=False)
class Ladder:
    """By category of origin and of destination: the share of promotions, the year's growth of pay (NaN if unknown),
    and whether one can be reached from the other.
    """

    shares: np.ndarray
    rises: np.ndarray
    reach: np.ndarray


def with_destinations(staff: Staff, promotion: Fitted | None) -> Staff:
    """The same people, with names for the categories that only a promotion gives."""
    if not promotion or not promotion.moves or "category" not in staff.labels:
        return staff
    labels = staff.labels["category"]
    known = {plain("category", name) for name in labels.names}
    more = dict.fromkeys(row[1] for row in promotion.moves.rows if plain("category", row[1]) not in known)
    return replace(staff, labels={**staff.labels, "category": Labels(labels.codes, (*labels.names, *more))})


def ladder_of(promotion: Fitted, staff: Staff, matcher: Matcher) -> Ladder:
    names = staff.labels["category"].names
    own, keys = (
        Keys.of("category", names, literal=True),
        Keys.of("category", promotion.levels()["category"], literal=True),
    )
    shares, rises = np.zeros((2, len(names), len(names)))
    uplift = promotion.uplift(promotion.moves) if promotion.moves else 1.0
    for origin, name in enumerate(names):
        found = keys.find({"category": name}) or keys.find({"category": matcher.fallback.get("category", name)})
        for source, target, share, rise in promotion.moves.rows if promotion.moves and found else ():
            if source == keys.groups[found[0]][0]:
                cell = origin, own.find({"category": target})[0]
                shares[cell] = share
                rises[cell] = np.nan if rise is None else (1 + rise) * uplift - 1
    reach = np.linalg.matrix_power(np.eye(len(names), dtype=bool) | (shares > 0), len(names))
    return Ladder(shares, rises, reach)
