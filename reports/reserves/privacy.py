"""What the report of a reserve may show: no amount that is that of fewer than five claims. See docs/reserves.md."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from sojourn.common.phrases import Phrase
from sojourn.common.small_groups import SMALLEST_GROUP, is_small, withheld
from sojourn.reports.shared.pooling import pooled
from sojourn.simulation.reserves.results import ReserveRun

_INCAPACITY = "incapacity"
_INVALIDITY = ["pending_invalidity", "invalidity"]
BOTH_INVALIDITIES = "both_invalidities"


class Breakdown(NamedTuple):
    """The amounts by segment, the parts of the best estimate that have a column, and whether rows were pooled."""

    rows: pd.DataFrame
    parts: list[str]
    is_pooled: bool


def has_few_claims(valuation: ReserveRun) -> bool:
    """Whether even the total would describe too few claims. One with nothing left to pay does not count."""
    return is_small((valuation.result.claims["reserve"] > 0).sum())


def breakdown(valuation: ReserveRun) -> Breakdown:
    """Segments are pooled where too few claims make their reserve, or one of its parts.

    A part that too few claims make in all has no column. The two of invalidity are then shown as one, or else none is.
    """
    claims = _with_both_invalidities(valuation.result.claims)
    parts: list[str] = []
    for choice in ([_INCAPACITY, *_INVALIDITY], [_INCAPACITY, BOTH_INVALIDITIES]):
        counts = (claims[choice] > 0).sum()
        if not any(is_small(count) for count in counts):
            parts = list(counts.index[counts > 0])
            break
    segments = _with_both_invalidities(valuation.result.tables["segments"])
    segments = segments[segments["claims"] > 0]
    by_segment = (claims[["reserve", *parts]] > 0).groupby(valuation.segment_of_claim).sum()
    is_pooled = withheld(segments["claims"], *by_segment.to_numpy().T)
    return Breakdown(pooled(segments, valuation.by, is_pooled), parts, bool(is_pooled.any()))


def _with_both_invalidities(amounts: pd.DataFrame) -> pd.DataFrame:
    return amounts.assign(**{BOTH_INVALIDITIES: amounts[_INVALIDITY].sum(axis=1)})


def cash_flows(valuation: ReserveRun) -> pd.DataFrame:
    """The flows by year, with the last years as one row: the very last payments go to a few claims.

    Years are pooled from the last backwards until they are worth more than the four largest best estimates together,
    so that at least five claims make that row. The last row's `year` is then a phrase.
    """
    flows = valuation.result.tables["cash_flows"]
    largest = valuation.result.claims["best_estimate"].nlargest(SMALLEST_GROUP - 1).sum()
    still_to_come = flows["present_value"][::-1].cumsum()[::-1]
    first_pooled = np.flatnonzero(still_to_come > largest).max(initial=0)
    if first_pooled >= len(flows) - 1:
        return flows
    year = Phrase("{year} and later", "{year} et au-delà", year=str(flows["year"].iloc[first_pooled]))
    later = flows[first_pooled:].sum().to_frame().T.assign(year=[year])
    return pd.concat([flows[:first_pooled].astype({"year": object}), later], ignore_index=True)


def chain_ladder(valuation: ReserveRun) -> pd.DataFrame:
    """The table by year of origin, without what the law leaves to pay in the years of few open claims."""
    table = valuation.result.tables["chain_ladder"]
    return table.assign(expected_by_law=table["expected_by_law"].mask(withheld(valuation.claims_by_origin)))
