"""A scenario's economic paths, year by year."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from sojourn.common.errors import InputError
from sojourn.records.audit import Audit
from sojourn.records.tables.keyed_tables import close_table, open_table, within
from sojourn.settings.pensions import ALWAYS
from sojourn.settings.projection import Economy, Scenario
from sojourn.settings.reading import Reading
from sojourn.simulation.legislation.tables import YEARS, overridden
from sojourn.simulation.pensions.scheme import Setting

# Past pay is revalued by prices, and past pensions are uprated by them, so this rate cancels out.
_PAST_PRICES = 0.02


@dataclass(frozen=True, eq=False)
class Numbers:
    """By year on the axis: `employment` as an index, or a number of `contributors` or of `entrants`."""

    kind: str
    values: np.ndarray


def paths_of(
    economies: Sequence[Economy], scenario: Scenario, civil: bool, folder: Path, reading: Reading, audits: list[Audit]
) -> tuple[Setting, Numbers]:
    """Of the scenario's economy, then of any reform's, which takes over from its first year, and never in the past.

    After a path, its last value holds. Before it, its first does; but the general scheme has a past of its own.
    """
    wages, other = ("index_point", "wages") if civil else ("wages", "index_point")
    if getattr(economies[-1], wages) is None or getattr(economies[-1], other) is not None:
        raise InputError(f"[economy] needs {wages} for the scheme {scenario.scheme}, and no {other}.")
    real = scenario.earnings.past_growth if scenario.earnings and scenario.scheme == "general" else None
    past = {} if real is None else {"prices": _PAST_PRICES, "wages": (1 + _PAST_PRICES) * (1 + real) - 1}

    def path(key: str) -> np.ndarray:
        values = np.full(len(YEARS), np.nan)
        for given in filter(lambda each: each is not None, (getattr(each, key) for each in economies)):
            if isinstance(given, str):
                given, audit = _read(folder / given, key, scenario, reading, whole=np.isnan(values[0]))
                audits.append(audit)
            if not np.isnan(values[0]):
                values = np.where(scenario.start < YEARS, overridden(values, YEARS, given), values)
            elif min(given) > scenario.start + 1:
                raise InputError(f"[economy] {key} starts in {min(given)}. It must start by {scenario.start + 1}.")
            else:
                dated = {(scenario.start + 1 if year == ALWAYS else year): each for year, each in given.items()}
                values = overridden(np.full(len(YEARS), past.get(key, next(iter(given.values())))), YEARS, dated)
        if key in ("contributors", "entrants", "interest"):
            return values
        index = np.cumprod(1 + values)
        return index / index[scenario.start - YEARS[0]]

    kind = next(key for key in ("employment", "contributors", "entrants") if getattr(economies[-1], key) is not None)
    interest = None if economies[-1].interest is None else path("interest")
    return Setting(scenario.start, path("prices"), path(wages), interest), Numbers(kind, path(kind))


def _read(path: Path, key: str, scenario: Scenario, reading: Reading, whole: bool) -> tuple[dict[int, float], Audit]:
    """The column is named as the key, or `rate`. A reform's path need not be `whole`: it may start late."""
    records = open_table(path, ["year", key, "rate"], reading, groups=())
    column = "rate" if key not in records and "rate" in records else key
    records.require("year", column)
    numbers = records.numbers("year", column, required=["year", column])
    within(records, "year", numbers["year"], 1900, 2200, whole=True)
    within(records, column, numbers[column], *((0, 1e10) if key in ("contributors", "entrants") else (-0.1, 0.25)))
    table = close_table(records, numbers, ["year"], groups=())
    values = dict(zip(table.rows["year"].astype(int), table.rows[column], strict=True))
    first = scenario.start + 1 if whole else max(min(values), scenario.start + 1)
    if absent := [year for year in range(first, scenario.horizon + 1) if year not in values]:
        fault = (
            f"stops in {max(values)}, before the horizon, {scenario.horizon}"
            if absent[0] > max(values)
            else f"has no row for {absent[0]}"
        )
        raise InputError(
            f"{records.name}: the path of {key} {fault}. Give every year from {scenario.start + 1} to "
            f"{scenario.horizon}."
        )
    return values, table.audit
