"""What the fit records of its data, so that a follow-up can tell later records from them, and compare the two.

That is the last date that it saw, how many events it rests on, and the mix of its population. See docs/refit.md.
"""

import pandas as pd

from sojourn.bundle.durations import DurationLaw
from sojourn.bundle.manifest import Experience
from sojourn.common.days import day_number
from sojourn.common.groupings import in_bands
from sojourn.common.segments import segment_name
from sojourn.estimation.groups import STORED_DECIMALS, SUMS, population_shares
from sojourn.estimation.maintenance.expected_exits import exits_by_band
from sojourn.records.claims.reading import Claims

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

    The expected exits are Σ over days of claims at risk × the law's chance of exit that day, at their age. The bands
    are under 31 days, 31–90, 91–365, and 366 and more. One that expects no exit is left out.
    """
    sums = exits_by_band(law, claims).groupby("seniority")[SUMS].sum().query("expected > 0")
    ratios = (sums["actual"] + 1) / (sums["expected"] + 1)
    return ratios.astype(float).round(STORED_DECIMALS).to_dict()
