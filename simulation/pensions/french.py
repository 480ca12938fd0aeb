"""The ages and durations that the French schemes share, by month of birth. Ages are in months."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from sojourn.settings.pensions import CnraclLaw, FrenchLaw
from sojourn.simulation.legislation.tables import by_birth, overridden, parameters

_FIRST = (1900 - 1970) * 12
_MONTHS = np.arange(_FIRST, (2200 - 1970) * 12)
_ACTIVE_LAG = 5


@dataclass(frozen=True, eq=False)
class Cohorts:
    law: FrenchLaw

    def of(self, birth_months: np.ndarray, active: np.ndarray | bool = False) -> np.ndarray:
        """Rows: opening age, required quarters, age limit, age that cancels the décote, décote for a quarter."""
        return self._table[np.asarray(active, dtype=int), :, np.clip(birth_months - _FIRST, 0, len(_MONTHS) - 1)].T

    def gates(self, birth_months: np.ndarray) -> list[tuple[int, np.ndarray, np.ndarray]]:
        """For each age before which work began: the age of a long-career departure, or NaN, and its extra quarters."""
        places = np.clip(birth_months - _FIRST, 0, len(_MONTHS) - 1)
        return [(before, ages[places], extra[places]) for before, ages, extra in self._gates]

    @cached_property
    def _gates(self) -> list[tuple[int, np.ndarray, np.ndarray]]:
        groups = parameters("long_careers", self.law.version).groupby("started_before")
        allowed = getattr(self.law, "long_careers", False)
        return [
            (before, by_birth(rows, "age", _MONTHS), by_birth(rows, "extra_quarters", _MONTHS, 0))
            for before, rows in groups
            if allowed
        ]

    @cached_property
    def _table(self) -> np.ndarray:
        law, years, rows, steps = self.law, _MONTHS // 12 + 1970, [], parameters("decote")
        own = {"sedentary": (law.opening_age, law.age_limit)}
        own["active"] = (law.active_opening_age, law.active_age_limit) if isinstance(law, CnraclLaw) else (None, None)
        for category, (ages, limits) in own.items():
            table = parameters("ages", law.version, category=category)
            opening = overridden(by_birth(table, "age", _MONTHS), years, ages, 12)
            required = overridden(
                by_birth(table, "quarters", _MONTHS),
                years - _ACTIVE_LAG * (category == "active"),
                law.required_quarters,
            )
            limit = by_birth(parameters("age_limits", law.version, category=category), "age", _MONTHS)
            limit = np.maximum(overridden(limit, years, limits, 12), opening)
            # The décote came in by steps, which follow the year in which the right opens.
            step = np.searchsorted(steps["opens_in"], (_MONTHS + opening) // 12 + 1970, "right") - 1
            rate = steps["rate"].to_numpy()[step] if law.decote is None else np.full(len(step), law.decote)
            rows.append([opening, required, limit, limit - 3 * steps["quarters_early"].to_numpy()[step], rate])
        return np.array(rows)


def missing_quarters(
    duration: np.ndarray, required: np.ndarray, age: np.ndarray, cancelling: np.ndarray, most: float
) -> np.ndarray:
    """Of décote: the smaller of the gaps in duration and in age, rounded up."""
    return np.clip(np.minimum(np.ceil(required - duration), np.ceil((cancelling - age) / 3)), 0, most)


def further_quarters(duration: np.ndarray, required: np.ndarray, age: np.ndarray, legal: np.ndarray) -> np.ndarray:
    """Of surcote: whole quarters past both the duration and the age."""
    return np.maximum(np.floor(np.minimum(duration - required, (age - legal) / 3)), 0)
