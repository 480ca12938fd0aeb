"""The yearly series of US Social Security, and the amounts that follow its wage index.

Every array is by year, on the axis of year_axis.py. A year that is neither published nor assumed is NaN.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np

from sojourn.simulation.legislation.tables import parameters, rules_of
from sojourn.simulation.legislation.year_axis import AXIS_LAST_YEAR, YEARS, year_index

# The wage index of a year is published late in the next, so it sets the amounts of the year after that.
WAGE_INDEX_LAG = 2
# Keeps an exact half from being rounded down because binary arithmetic puts it just below.
_ROUNDING_MARGIN = 1e-9


def published(series: str) -> np.ndarray:
    """The published values of "wage_index", "wage_base" or "cola"."""
    return parameters("us_series", series=series).set_index("year")["value"].reindex(YEARS).to_numpy()


def last_published(series: str) -> int:
    """The last calendar year of a published series."""
    return int(parameters("us_series", series=series)["year"].max())


def nearest_multiple(amounts: np.ndarray, multiple: float) -> np.ndarray:
    """Each amount rounded to the nearest multiple. A half goes up.

    >>> nearest_multiple(np.array([1884.0, 1885.0]), 10).tolist()
    [1880.0, 1890.0]
    """
    return np.floor(amounts / multiple + 0.5 + _ROUNDING_MARGIN) * multiple


class IndexedAmounts(NamedTuple):
    """The amounts that follow the wage index, in dollars, by year.

    Attributes:
        first_bend, second_bend: Where the slices of average monthly earnings end, in the formula of the PIA.
        first_family_bend, second_family_bend, third_family_bend: Where the slices of the PIA end, in the formula of
            the family maximum.
        credit: The earnings that give one credit.
        wage_base: The most earnings of a year that bear contributions and count for benefits.
        lower_exempt, higher_exempt: The monthly earnings that the earnings test allows, before the year of the full
            retirement age and in that year.
    """

    first_bend: np.ndarray
    second_bend: np.ndarray
    first_family_bend: np.ndarray
    second_family_bend: np.ndarray
    third_family_bend: np.ndarray
    credit: np.ndarray
    wage_base: np.ndarray
    lower_exempt: np.ndarray
    higher_exempt: np.ndarray


class _Indexation(NamedTuple):
    """How one amount follows wages: a row of us_amounts.csv.

    Attributes:
        amount: Its value in the statute, in dollars.
        wage_year: The year whose wage index goes with that value.
        multiple: What it is rounded to, in dollars.
        from_year: The first year to which the rule applies.
        floor: "none" if it may fall; "last_year" if it may not; "frozen_without_cola" if, besides, it stays as it is
            after a December with no COLA.
    """

    amount: float
    wage_year: int
    multiple: float
    from_year: int
    floor: Literal["none", "last_year", "frozen_without_cola"]


@dataclass(frozen=True, eq=False)
class UsSeries:
    """The wage index and the COLA, as published and then as assumed.

    Attributes:
        wage_index: The national average wage, in dollars a year.
        cola: The cost-of-living adjustment of each year's December, as a fraction.
        last_published_base: The last calendar year whose wage base is taken as published. Later ones are computed.
    """

    wage_index: np.ndarray
    cola: np.ndarray
    last_published_base: int

    @classmethod
    def extended(
        cls,
        wage_growth: np.ndarray | float = np.nan,
        inflation: np.ndarray | float = np.nan,
        published_until: int = AXIS_LAST_YEAR,
    ) -> "UsSeries":
        """The US average wage and cost-of-living adjustment (COLA), as published and then as assumed.

        The published figures are used up to the calendar year `published_until` at the latest. After them:

            wage index(year) = wage index(year − 1) × (1 + wage growth(year)), in dollars a year
            COLA(year)       = max(0, prices(year) / prices at the last rise − 1), where prices grow by inflation

        Each rate is a fraction: one for all years, or one for each of `YEARS`, 1920 to 2240. A rate that is not given
        leaves the later years NaN.
        """
        return cls(
            wage_index=_extended_wage_index(np.broadcast_to(wage_growth, len(YEARS)), published_until),
            cola=_extended_cola(np.broadcast_to(inflation, len(YEARS)), published_until),
            # A year's base is announced in the autumn before.
            last_published_base=min(last_published("wage_base"), published_until + 1),
        )

    @cached_property
    def amounts(self) -> IndexedAmounts:
        """Every amount that follows the wage index."""
        rules = parameters("us_amounts").set_index("name")[list(_Indexation._fields)]
        return IndexedAmounts(**{name: self._indexed(name, _Indexation(*rule)) for name, *rule in rules.itertuples()})

    def _indexed(self, name: str, rule: _Indexation) -> np.ndarray:
        """One amount of US Social Security that follows wages, in dollars, for each year from 1920 to 2240.

            amount(year) = rule.amount × wage index(year − 2) / wage index(rule.wage_year)

        It is rounded to the nearest `rule.multiple` dollars. Before `rule.from_year` it is NaN, or 50 for a credit. The
        wage base is instead as published, up to `last_published_base`. Where the formula applies, the amount
        never falls unless `rule.floor` is "none". With "frozen_without_cola", it also stays as it is after a
        December with no cost-of-living adjustment.
        See docs/pensions.md.
        """
        lagged_index = np.append(np.full(WAGE_INDEX_LAG, np.nan), self.wage_index[:-WAGE_INDEX_LAG])
        exact = rule.amount * lagged_index / self.wage_index[year_index(rule.wage_year)]
        values = nearest_multiple(exact, rule.multiple)

        first = year_index(rule.from_year)
        values[:first] = np.nan
        if name == "credit":
            # Before it followed wages, a credit took a fixed 50 dollars.
            values[:first] = rules_of("oasdi")["early_credit"]
        if name == "wage_base":
            first = year_index(self.last_published_base)
            values[: first + 1] = published("wage_base")[: first + 1]

        if rule.floor != "none":
            for year in range(first + 1, len(YEARS)):
                if rule.floor == "frozen_without_cola" and self.cola[year - 1] == 0:
                    values[year] = values[year - 1]
                else:
                    values[year] = np.maximum(values[year], values[year - 1])
        return values


def _extended_wage_index(growth: np.ndarray, published_until: int) -> np.ndarray:
    """The US national average wage of each year from 1920 to 2240, in dollars a year, to the cent.

    It is as published up to the calendar year `published_until` at the latest. After that:

        index(year) = last published index × Π (1 + growth), over the years since, and only then rounded

    `growth` is a fraction for each of the same years, and `year_index` gives a year's position: year − 1920.
    See docs/pensions.md.
    """
    index = published("wage_index").copy()
    last = year_index(min(last_published("wage_index"), published_until))
    index[last + 1 :] = index[last] * np.cumprod(1 + growth[last + 1 :])
    return index.round(2)


def _extended_cola(inflation: np.ndarray, published_until: int) -> np.ndarray:
    """The US cost-of-living adjustment (COLA) of each December from 1920 to 2240, as a fraction.

    It is as published up to the calendar year `published_until` at the latest. After that:

        COLA(year) = max(0, prices(year) / prices at the last rise − 1)

    It is never negative, so prices must make up for a fall before benefits rise again. They grow by `inflation`, a
    fraction for each year. `year_index` gives a year's position: year − 1920.
    """
    cola = published("cola").copy()
    last = year_index(min(last_published("cola"), published_until))
    prices_since_last_rise = 1.0
    for year in range(last + 1, len(YEARS)):
        prices_since_last_rise *= 1 + inflation[year]
        # NumPy's maximum and minimum pass on the NaN of an inflation that is not given.
        cola[year] = np.maximum(prices_since_last_rise - 1, 0)
        prices_since_last_rise = np.minimum(prices_since_last_rise, 1)
    return cola
