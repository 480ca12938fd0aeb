"""A scenario's economy, year by year: prices, wages, interest and the number of contributors."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Literal, NamedTuple

import numpy as np

from sojourn.common.months import month_number
from sojourn.records.audit import Audit
from sojourn.records.pensions.economic_paths import read_path
from sojourn.settings.projection import Economy, Scenario
from sojourn.settings.reading import Reading
from sojourn.settings.toml_values import ALWAYS
from sojourn.simulation.legislation.year_axis import YEARS, overridden, year_index
from sojourn.simulation.pensions import messages

# Inflation before the start, in the general scheme. Past pay is revalued by prices, and past pensions are uprated by
# them, so this rate cancels out.
_PAST_INFLATION = 0.02


@dataclass(frozen=True, eq=False)
class EconomicPaths:
    """Prices, wages and interest, by year on the axis of years. Prices and wages move each January.

    Attributes:
        start: The year at whose end the projection starts.
        prices: The index of prices, which is 1 in the year `start`.
        wages: The index of wages, or of the civil service's index point, which is 1 in the year `start`.
        interest: The yearly return on a reserve, if the scenario gives one.
    """

    start: int
    prices: np.ndarray
    wages: np.ndarray
    interest: np.ndarray | None = None

    @property
    def first_month(self) -> int:
        """The first month that is projected: January of the year after `start`."""
        return month_number(self.start + 1)

    @property
    def is_projected(self) -> np.ndarray:
        """By year: whether it comes after the start."""
        return self.start < YEARS

    @property
    def wage_growth(self) -> np.ndarray:
        return _growth(self.wages)

    @property
    def inflation(self) -> np.ndarray:
        return _growth(self.prices)

    def pension_index(self, extra_uprating: float) -> np.ndarray:
        """The index of pensions in payment, by year. It is 1 in the year `start`.

            index(year) = index(year − 1) × (prices(year) / prices(year − 1) + extra uprating)

        The extra uprating applies only after the start. See docs/projection.md.
        """
        extra = np.where(self.is_projected[1:], extra_uprating, 0)
        yearly_factors = self.prices[1:] / self.prices[:-1] + extra
        index = np.cumprod(np.append(1, yearly_factors))
        return index / index[year_index(self.start)]


def _growth(index: np.ndarray) -> np.ndarray:
    """By year: index(year) / index(year − 1) − 1."""
    return np.append(0, index[1:] / index[:-1] - 1)


@dataclass(frozen=True, eq=False)
class HeadcountTarget:
    """What sets the number of entrants of each year.

    Attributes:
        kind: The key of [economy] that gives it.
        values: By year on the axis. For "employment", an index of the number of contributors, which is 1 at the start.
            For "contributors", their number at each year-end. For "entrants", the number who join in each year.
    """

    kind: Literal["employment", "contributors", "entrants"]
    values: np.ndarray


class LoadedEconomy(NamedTuple):
    """An economy, with the account of each file that was read for it."""

    paths: EconomicPaths
    target: HeadcountTarget
    audits: list[Audit]


def load_economy(
    economies: Sequence[Economy], scenario: Scenario, is_civil_service: bool, folder: Path, reading: Reading
) -> LoadedEconomy:
    """The paths of the scenario's [economy], which comes first in `economies`, as a reform's then changes them.

    Files are looked for in `folder`. See docs/projection.md.
    """
    final = economies[-1]
    wage_key = "index_point" if is_civil_service else "wages"
    refused_key = "wages" if is_civil_service else "index_point"
    if getattr(final, wage_key) is None or getattr(final, refused_key) is not None:
        raise messages.wrong_wage_path(scenario.scheme, wage_key, refused_key)

    loader = _PathLoader(economies, scenario, folder, reading)
    interest = None if final.interest is None else loader.by_year("interest")
    paths = EconomicPaths(
        start=scenario.start, prices=loader.index("prices"), wages=loader.index(wage_key), interest=interest
    )
    if final.employment is not None:
        target = HeadcountTarget("employment", loader.index("employment"))
    elif final.contributors is not None:
        target = HeadcountTarget("contributors", loader.by_year("contributors"))
    else:
        target = HeadcountTarget("entrants", loader.by_year("entrants"))
    return LoadedEconomy(paths, target, loader.audits)


class _PathLoader:
    """Turns the keys of [economy] into tables by year, and keeps the account of the files that it reads."""

    def __init__(self, economies: Sequence[Economy], scenario: Scenario, folder: Path, reading: Reading) -> None:
        self._economies = economies
        self._scenario = scenario
        self._folder = folder
        self._reading = reading
        self.audits: list[Audit] = []

    def index(self, key: str) -> np.ndarray:
        """The index that a path of growth rates gives. It is 1 in the year of the start.

            index(year) = index(year − 1) × (1 + rate(year))

        See docs/projection.md.
        """
        index = np.cumprod(1 + self.by_year(key))
        return index / index[year_index(self._scenario.start)]

    def by_year(self, key: str) -> np.ndarray:
        """The value of a key in each year. Each value that is given holds until the next, and the last one for ever.

        The first economy that has the key gives the whole path. A later one takes over from its own first year, but
        never changes the years up to the start.
        """
        first, *later = [getattr(economy, key) for economy in self._economies if getattr(economy, key) is not None]
        values = self._whole_path(key, self._dated_values(key, first, may_start_late=False))
        for given in later:
            changed = overridden(values, YEARS, self._dated_values(key, given, may_start_late=True))
            values = np.where(self._scenario.start < YEARS, changed, values)
        return values

    def _dated_values(self, key: str, given: str | Mapping[int, float], may_start_late: bool) -> Mapping[int, float]:
        """The values by calendar year of one key of [economy]: `given` itself, or those of the file that it names.

        The file must have every year from that after the start to the horizon, or from its own first year if it
        `may_start_late`. The account of its rows is added to `audits`.
        """
        if not isinstance(given, str):
            return given
        years = range(self._scenario.start + 1, self._scenario.horizon + 1)
        values, audit = read_path(self._folder / given, key, years, self._reading, may_start_late=may_start_late)
        self.audits.append(audit)
        return values

    def _whole_path(self, key: str, dated: Mapping[int, float]) -> np.ndarray:
        """The value of one key of [economy], such as the growth of prices, for each of `YEARS`, 1920 to 2240.

            value(year) = that of the latest year of `dated` that is not after it

        Earlier years take the first value of `dated`. In the general scheme, earlier prices grow by 2% a year instead,
        and earlier wages by the scenario's `past_growth` over prices. `ALWAYS` is the year under which a single number
        is kept, and it counts here as the first year after the start.
        """
        first_projected_year = self._scenario.start + 1
        if min(dated) > first_projected_year:
            raise messages.path_starts_late(key, min(dated), first_projected_year)
        first_value = next(iter(dated.values()))
        before = self._past_rates().get(key, first_value)
        # A single number describes the future, and must leave the general scheme's past as it is.
        changes = {(first_projected_year if year == ALWAYS else year): value for year, value in dated.items()}
        return overridden(np.full(len(YEARS), before), YEARS, changes)

    def _past_rates(self) -> dict[str, float]:
        """The growth of prices and wages before their paths begin, in the general scheme, whose careers go back there.

            1 + growth of wages = (1 + inflation) × (1 + past_growth)

        Inflation is 2% a year there, and `past_growth` is the scenario's yearly growth of wages over prices. The result
        is empty for any other scheme. See docs/projection.md.
        """
        earnings = self._scenario.earnings
        if earnings is None or self._scenario.scheme != "general":
            return {}
        return {"prices": _PAST_INFLATION, "wages": (1 + _PAST_INFLATION) * (1 + earnings.past_growth) - 1}
