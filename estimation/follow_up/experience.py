"""What a fit records of its data, so that later records can be told from them and compared with them.

That is the last date that it saw, how many events it rests on, and the mix of its population. See docs/refit.md.
"""

from typing import TYPE_CHECKING

import pandas as pd

from sojourn.bundle.durations import DurationLaw
from sojourn.bundle.manifest import Experience
from sojourn.common.days import day_number
from sojourn.common.segments import segment_name
from sojourn.estimation.follow_up.exits import exits_by_band
from sojourn.estimation.follow_up.groups import STORED_DECIMALS, SUMS, groupings_of, in_bands, population_shares
from sojourn.records.claims.reading import Claims

if TYPE_CHECKING:
    from sojourn.estimation.workforce.samples import Sample

# Claims may have weights, so their count of exits has decimals.
_DECIMALS_OF_EVENTS = 3


def claims_experience(claims: Claims, inexact: DurationLaw | None = None) -> Experience:
    """The experience of a maintenance law. Its events are the exits.

    The population is that of the claims that ended, whose mix does not depend on the length of the window. `inexact`
    is the fitted law if its method does not give back the daily exits that it was fitted on, and otherwise None.
    """
    spells = claims.spells
    groupings = {}
    segment_names = pd.Index([str(segment_name(segment)) for segment in claims.segments])
    if len(segment_names) > 1 and segment_names.is_unique:
        groupings["segment"] = pd.Categorical.from_codes(spells.traits["segment"], segment_names)
    if "age" in spells.traits:
        groupings["age"] = in_bands("age", spells.traits["age"])

    weight_if_ended = spells.weight * spells.event
    exits = round(float(weight_if_ended.sum()), _DECIMALS_OF_EVENTS)
    return Experience(
        until=None if claims.observed_to is None else day_number(claims.observed_to),
        events=exits,
        size=exits,
        population=population_shares(groupings, weight_if_ended),
        baseline={} if inexact is None else _baseline(inexact, claims),
    )


def _baseline(law: DurationLaw, claims: Claims) -> dict[str, float]:
    """How far a law is from the very claims that it was fitted on, in each segment and band of seniority:

        (actual exits + 1) / (expected exits + 1)

    A follow-up multiplies its expected exits by this, so that the bias of a method does not pass for a change. The
    extra exit keeps the ratio near 1 in a band that has very few.
    """
    sums = exits_by_band(law, claims).groupby("seniority")[SUMS].sum().query("expected > 0")
    ratios = (sums["actual"] + 1) / (sums["expected"] + 1)
    return ratios.astype(float).round(STORED_DECIMALS).to_dict()


def census_experience(sample: "Sample", census: pd.DataFrame, labels: dict[str, list[str]]) -> Experience:
    """The experience of a workforce law. Its events are the exits or promotions; for a salary law, the rows.

    The population is the last census. `labels` say what was counted, such as the exit reasons that are turnover.
    """
    last_census = census[census["year"] == census["year"].max()]
    return Experience(
        until=int(sample.frame["year"].max()),
        events=sample.y.sum() if sample.binary else len(sample),
        size=len(last_census),
        population=population_shares(groupings_of(last_census)),
        labels=labels,
    )


def panel_experience(frame: pd.DataFrame, panel: pd.DataFrame, described: bool) -> Experience:
    """The experience of a career law. Its events are the rows of `frame`, which it was fitted on.

    The population is the panel's last period. The laws of one panel share it, so it is `described` for only one.
    """
    last_period = panel.iloc[:0]
    if described:
        last_period = panel[panel["_period"] == panel["_period"].max()]
    return Experience(
        until=int(frame["_period"].max()),
        since=int(panel["_period"].min()),
        events=len(frame),
        size=len(last_period),
        population=population_shares(groupings_of(last_period)),
    )
