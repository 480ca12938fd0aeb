"""How the exit rates of each quarter of occurrence stand against a law that pools them all."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, ClassVar

import numpy as np
import pandas as pd

from sojourn.bundle.tilts import BANDS, OTHERS, PASSAGES, band_names
from sojourn.common.segments import Segment, segment_name


def quarter_of(days: np.ndarray) -> np.ndarray:
    """Calendar quarters, counted from the first of 1970."""
    if not len(days):
        return np.zeros(0, dtype=int)
    # Each day is converted once, however many claims began on it.
    days = days.astype(int)
    calendar = np.arange(days.min(), days.max() + 1).astype("M8[D]").astype("M8[M]").astype(int) // 3
    return calendar[days - days.min()]


@dataclass(frozen=True, eq=False)
class OccurrenceTrend:
    """`factors[segment, kind of exit, band, quarter − first_quarter]` multiply the daily chances of the law.

    `yearly_change` is that of the exit rates of all segments together. If no trend was `found`, every factor is 1.
    See docs/alternatives.md.
    """

    kind: ClassVar[str] = "occurrence-trend"

    segments: tuple[Segment, ...]
    found: bool
    yearly_change: float
    first_quarter: int
    factors: np.ndarray

    def __post_init__(self) -> None:
        if self.factors.shape[:-1] != (len(self.segments), 2, len(BANDS)) or not (self.factors > 0).all():
            raise ValueError("the factors of a trend do not agree with its segments")

    def position_of(self, start: np.ndarray) -> np.ndarray:
        """Along the last axis, for claims that began on these days. The trend is not carried past its last quarter."""
        return np.clip(quarter_of(start) - self.first_quarter, 0, self.factors.shape[-1] - 1)

    def table(self) -> pd.DataFrame:
        quarters = self.first_quarter + np.arange(self.factors.shape[-1])
        levels = [
            [str(segment_name(each)) for each in self.segments],
            band_names(),
            [f"{1970 + quarter // 4}Q{quarter % 4 + 1}" for quarter in quarters],
        ]
        index = pd.MultiIndex.from_product(levels, names=["segment", "seniority", "quarter"])
        factors = {"other_exits": self.factors[:, OTHERS].ravel(), "passages": self.factors[:, PASSAGES].ravel()}
        return pd.DataFrame(factors, index).reset_index()

    def describe(self) -> str:
        if not self.found:
            return "no trend by year of occurrence"
        return f"exit rates change by {self.yearly_change:+.1%} for each year of occurrence"

    def store(self) -> tuple[dict[str, Any], dict[str, np.ndarray]]:
        parameters = {
            "segments": [list(each) for each in self.segments],
            "found": self.found,
            "yearly_change": self.yearly_change,
            "first_quarter": self.first_quarter,
        }
        return parameters, {"factors": self.factors}

    @classmethod
    def restore(cls, parameters: Mapping[str, Any], arrays: Mapping[str, np.ndarray]) -> "OccurrenceTrend":
        segments = tuple(tuple(each) for each in parameters["segments"])
        change = float(parameters["yearly_change"])
        first = int(parameters["first_quarter"])
        return cls(segments, bool(parameters["found"]), change, first, arrays["factors"])

    def probe_points(self) -> list[dict[str, Any]]:
        return [{}]

    def probe(self, point: Mapping[str, Any]) -> list[float]:
        return [self.yearly_change, float(self.factors[..., -1].mean())]
