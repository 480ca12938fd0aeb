"""The raw law of the claims of each level of a variable, for `MaintenanceFit.plot`. See docs/python.md."""

from collections.abc import Callable, Mapping
from functools import partial

import numpy as np
import pandas as pd

from sojourn.common.calendar_arrays import calendar_years
from sojourn.common.groupings import in_bands, with_unknown
from sojourn.common.plotting import Plot, Splits
from sojourn.estimation.maintenance.details import FitDetails
from sojourn.estimation.maintenance.raw import RawLaw, raw_law
from sojourn.records.claims.reading import Claims


def maintenance_splits(details: FitDetails) -> Splits:
    """The segment columns and the factors; then the year and the age, unless a column of the user's has that name."""
    claims = details.claims
    splits: dict[str, Callable[[], Plot]] = {}
    for position, name in enumerate(details.settings.by):
        splits[name] = partial(_by_segment_column, details, name, position)
    for name in claims.levels:
        splits[name] = partial(_by_factor, details, name)
    if "start" in claims.spells.traits:
        splits.setdefault("year", partial(_by_year, details))
    if "age" in claims.spells.traits:
        splits.setdefault("age", partial(_by_age, details))
    return splits


def _by_segment_column(details: FitDetails, name: str, position: int) -> Plot:
    claims = details.claims
    level_of_segment = pd.Categorical([segment[position] for segment in claims.segments])
    return _survivors(name, _raw_laws(details, level_of_segment[claims.spells.traits["segment"]]))


def _by_factor(details: FitDetails, name: str) -> Plot:
    claims = details.claims
    levels = pd.Categorical.from_codes(claims.spells.traits[f"factor:{name}"], claims.levels[name])
    return _survivors(name, _raw_laws(details, levels))


def _by_age(details: FitDetails) -> Plot:
    return _survivors("age at entry", _raw_laws(details, with_unknown(in_bands("age", details.claims.spells.ages))))


def _by_year(details: FitDetails) -> Plot:
    """The latest year comes first, so that the oldest are those that a crowded plot leaves out.

    A year before the window is seen only from some seniority on, and its survivors are out of those who reached it.
    """
    laws = _raw_laws(details, _years(details.claims))
    usual_first_day = min(law.curve.first_day for law in laws.values())
    named = {}
    for year, law in reversed(laws.items()):
        is_seen_late = law.curve.first_day >= usual_first_day + details.settings.period
        named[f"{year}, from day {law.curve.first_day}" if is_seen_late else year] = law
    return _survivors("year of occurrence", named)


def _years(claims: Claims) -> pd.Categorical:
    return pd.Categorical(calendar_years(claims.spells.traits["start"].astype(np.float64)).astype(int))


def _raw_laws(details: FitDetails, levels: pd.Categorical) -> dict[str, RawLaw]:
    """The claims of a level are pooled, whatever their segment, and estimated by the method of the fit."""
    settings = details.settings
    laws = {}
    for code, spells in details.claims.spells.groups(levels.codes):
        laws[str(levels.categories[code])] = raw_law(spells, settings.method, settings.period)
    return laws


def _survivors(variable: str, laws: Mapping[str, RawLaw]) -> Plot:
    survivors = pd.DataFrame({level: law.table.set_index("period")["survivors"] for level, law in laws.items()})
    return Plot(f"Survivors out of 10,000, by {variable}", survivors.rename_axis(columns=variable))
