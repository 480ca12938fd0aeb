"""What a fit records of its data, so that later records can be told from them and compared with them."""

from collections.abc import Mapping
from dataclasses import replace
from itertools import pairwise
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from sojourn.bundle.durations import DurationLaw
from sojourn.bundle.manifest import Experience
from sojourn.common.days import day_number
from sojourn.common.segments import segment_name
from sojourn.estimation.maintenance.counts import count
from sojourn.records.claims.reading import Claims

if TYPE_CHECKING:
    from sojourn.estimation.workforce.samples import Sample

_BANDS = {"age": (30, 40, 50, 60), "service": (2, 5, 10, 20), "seniority": (31, 91, 366)}
_MOST_LEVELS = 100
SUMS = ["exposure", "actual", "expected", "variance"]


def banded(name: str, values: np.ndarray) -> pd.Categorical:
    edges = _BANDS[name]
    names = [
        f"<{edges[0]}",
        *(f"{low}-{high - 1}" for low, high in pairwise(edges)),
        f"{edges[-1]}+",
    ]
    return pd.Categorical.from_codes(np.where(np.isnan(values), -1, np.searchsorted(edges, values, "right")), names)


def traits_of(frame: pd.DataFrame) -> dict[str, pd.Categorical]:
    """Bands of age and service, and every category."""
    bands = {
        name: banded(name, frame[name].to_numpy(float))
        for name in ("age", "service")
        if name in frame and frame[name].dtype.kind in "fiu"
    }
    coded = {name: frame[name].array for name in frame.select_dtypes("category") if not name.startswith("_")}
    return bands | {name: each for name, each in coded.items() if len(each.categories) <= _MOST_LEVELS}


def _shares(traits: Mapping[str, pd.Categorical], weights: np.ndarray | None = None) -> dict[str, dict[str, float]]:
    counts = {name: np.bincount(each.codes + 1, weights, len(each.categories) + 1)[1:] for name, each in traits.items()}
    return {
        name: {
            str(level): round(each / own.sum(), 6)
            for level, each in zip(traits[name].categories, own, strict=True)
            if each
        }
        for name, own in counts.items()
        if own.any()
    }


def exits_by_band(law: DurationLaw, claims: Claims, *, passages: bool = False) -> pd.DataFrame:
    """SUMS by segment and band of seniority, day by day within the law: of all exits, or of `passages` alone."""
    parts, cause = [], claims.causes.index("invalidity") if "invalidity" in claims.causes else -2
    for segment, spells in claims.by_segment().items():
        if (curve := law.curves.get(segment)) is None:
            continue
        if passages:
            spells = replace(spells, event=spells.traits["cause"] == cause)
        for row, own in spells.groups(curve.row_of(spells.traits.get("age", np.full(len(spells), np.nan)))):
            counts, name = count(own), str(segment_name(segment))
            inside = np.flatnonzero((counts.times > curve.first_day) & (counts.times <= curve.last_day))
            daily = curve.daily_passages(row) if passages else curve.daily(row)
            forces = np.append(0, np.log1p(-np.minimum(daily, 1 - 1e-12)).cumsum())
            hazard = -np.expm1(np.diff(np.interp(counts.times, np.arange(len(forces)), forces)))[inside - 1]
            at_risk = counts.at_risk[inside]
            sums = (
                at_risk * np.diff(counts.times)[inside - 1],
                counts.exits[inside],
                at_risk * hazard,
                at_risk * hazard * (1 - hazard),
            )
            bands = banded("seniority", counts.times[inside]).rename_categories(
                lambda band, name=name: f"{name}, {band} d"
            )
            parts.append(
                pd.DataFrame(dict(zip(SUMS, sums, strict=True)))
                .groupby(bands, observed=True)
                .sum()
                .rename(str)
                .assign(segment=name)
            )
    cells = pd.concat(parts) if parts else pd.DataFrame(columns=[*SUMS, "segment"])
    return cells.assign(seniority=cells.index).reset_index(drop=True)


def of_claims(claims: Claims, inexact: DurationLaw | None = None) -> Experience:
    """The population is that of the claims that ended, whose mix does not depend on the length of the window.

    An `inexact` law is one whose method does not give back the daily exits that it was fitted on.
    """
    spells, names = claims.spells, pd.Index([str(segment_name(each)) for each in claims.segments])
    traits = (
        {"segment": pd.Categorical.from_codes(spells.traits["segment"], names)}
        if len(names) > 1 and names.is_unique
        else {}
    )
    traits |= {"age": banded("age", spells.traits["age"])} if "age" in spells.traits else {}
    ended = spells.weight * spells.event
    until, events = day_number(claims.observed_to) if claims.observed_to else None, round(float(ended.sum()), 3)
    sums = exits_by_band(inexact, claims).groupby("seniority")[SUMS].sum().query("expected > 0") if inexact else None
    baseline = {} if sums is None else ((sums["actual"] + 1) / (sums["expected"] + 1)).astype(float).round(6).to_dict()
    return Experience(until=until, events=events, size=events, population=_shares(traits, ended), baseline=baseline)


def of_sample(sample: "Sample", census: pd.DataFrame, labels: dict[str, list[str]]) -> Experience:
    """The population is the last census."""
    last = census[census["year"] == census["year"].max()]
    events = sample.y.sum() if sample.binary else len(sample)
    return Experience(
        until=int(sample.frame["year"].max()),
        events=events,
        size=len(last),
        population=_shares(traits_of(last)),
        labels=labels,
    )


def of_transitions(frame: pd.DataFrame, panel: pd.DataFrame, described: bool) -> Experience:
    """The events are the rows. The population, if it is to be `described`, is the panel's last period."""
    last = panel[(panel["_period"] == panel["_period"].max()) & described]
    return Experience(
        until=int(frame["_period"].max()),
        since=int(panel["_period"].min()),
        events=len(frame),
        size=len(last),
        population=_shares(traits_of(last)),
    )
