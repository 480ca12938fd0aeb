"""The yearly series of US Social Security, and the amounts that follow its wage index. Unknown years are NaN."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from sojourn.simulation.legislation.tables import YEARS, parameters, rules_of


def published(series: str) -> np.ndarray:
    return parameters("us_series", series=series).set_index("year")["value"].reindex(YEARS).to_numpy()


def last_published(series: str) -> int:
    return int(parameters("us_series", series=series)["year"].max())


def nearest_multiple(amounts: np.ndarray, multiple: float) -> np.ndarray:
    """Halves go up."""
    return np.floor(amounts / multiple + 0.5 + 1e-9) * multiple


@dataclass(frozen=True, eq=False)
class Series:
    """By year on the axis. A year's `cola` is the adjustment of its December. Bases are published up to `last_base`."""

    wage_index: np.ndarray
    cola: np.ndarray
    last_base: int

    @classmethod
    def of(cls, wages: np.ndarray | float = np.nan, prices: np.ndarray | float = np.nan, until: int = 9999) -> "Series":
        """The published figures up to the year `until`, and then these rates of growth. A COLA is never negative."""
        index, last = published("wage_index").copy(), min(last_published("wage_index"), until) - YEARS[0]
        index[last + 1 :] = index[last] * np.cumprod(1 + np.broadcast_to(wages, len(YEARS))[last + 1 :])
        assumed, level = min(last_published("cola"), until) < YEARS, 1.0
        cola = published("cola").copy()
        for year in np.flatnonzero(assumed):
            # Prices must make up for a fall before benefits rise again.
            level *= 1 + np.broadcast_to(prices, len(YEARS))[year]
            cola[year], level = np.maximum(level - 1, 0), np.minimum(level, 1)
        return cls(index.round(2), cola, min(last_published("wage_base"), until + 1))

    @cached_property
    def amounts(self) -> dict[str, np.ndarray]:
        """Each is its amount × the wage index of two years before / that of its `wage_year`, rounded."""
        lagged, amounts = np.append([np.nan] * 2, self.wage_index[:-2]), {}
        for rule in parameters("us_amounts").itertuples():
            exact = rule.amount * lagged / self.wage_index[rule.wage_year - YEARS[0]]
            values, first = nearest_multiple(exact, rule.multiple), rule.from_year - YEARS[0]
            values[:first] = rules_of("oasdi")["early_credit"] if rule.name == "credit" else np.nan
            if rule.name == "wage_base":
                first = self.last_base - YEARS[0]
                values[: first + 1] = published("wage_base")[: first + 1]
            for year in range(first + 1, len(YEARS)) if rule.floor != "none" else ():
                frozen = rule.floor == "frozen_without_cola" and self.cola[year - 1] == 0
                values[year] = values[year - 1] if frozen else np.maximum(values[year], values[year - 1])
            amounts[rule.name] = values
        return amounts
