"""How the exit rates of each quarter of occurrence stand against a law that pools them all."""

from dataclasses import dataclass
from typing import ClassVar

import numpy as np
import pandas as pd

from sojourn.bundle.stored import Arrays, Parameters, ProbePoint, Stored
from sojourn.bundle.tilts import BANDS, OTHERS, PASSAGES, band_names
from sojourn.common.months import MONTHS_A_QUARTER, month_of_day, quarter_of_year, year_of_quarter
from sojourn.common.phrases import Language, Phrase
from sojourn.common.segments import Segment, segment_name


def quarter_of(days: np.ndarray) -> np.ndarray:
    """The number of the calendar quarter that holds each day, from 0 for the first quarter of 1970.

        quarter = ⌊whole months since January 1970 / 3⌋

    Days are counted from 1 January 1970.
    """
    if not len(days):
        return np.zeros(0, dtype=int)
    # Each day is converted once, however many claims began on it.
    days = days.astype(int)
    calendar = month_of_day(np.arange(days.min(), days.max() + 1)) // MONTHS_A_QUARTER
    return calendar[days - days.min()]


@dataclass(frozen=True, eq=False)
class OccurrenceTrend:
    """What the fit found of a trend in exit rates by date of occurrence. See docs/alternatives.md.

    Attributes:
        found: Whether the test found one. If not, every factor is 1.
        yearly_change: That of the exit rates of all segments together, as a fraction.
        factors: `factors[segment, kind of exit, band, quarter − first_quarter]` multiply the daily chances of the law.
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
        """The factors on the daily chances of exit, by segment, band of seniority in days and quarter of occurrence.

        `factors[segment, kind of exit, band, k]` is for the claims that began in the quarter `first_quarter` + k. Each
        kind of exit has a column: passages into invalidity, and all others. A factor of 1 leaves the law as it is.
        """
        quarters = self.first_quarter + np.arange(self.factors.shape[-1])
        levels = [
            [str(segment_name(segment)) for segment in self.segments],
            band_names(),
            [f"{year_of_quarter(quarter)}Q{quarter_of_year(quarter)}" for quarter in quarters.tolist()],
        ]
        index = pd.MultiIndex.from_product(levels, names=["segment", "seniority", "quarter"])
        factors = {"other_exits": self.factors[:, OTHERS].ravel(), "passages": self.factors[:, PASSAGES].ravel()}
        return pd.DataFrame(factors, index).reset_index()

    def describe(self, lang: Language = "en") -> str:
        if not self.found:
            return Phrase("no trend by year of occurrence", "aucune tendance par année de survenance").say(lang)
        return Phrase(
            "exit rates change by {change:+.1%} for each year of occurrence",
            "les taux de sortie varient de {change:+.1%} par année de survenance",
            change=self.yearly_change,
        ).say(lang)

    def store(self) -> Stored:
        parameters = {
            "segments": [list(segment) for segment in self.segments],
            "found": self.found,
            "yearly_change": self.yearly_change,
            "first_quarter": self.first_quarter,
        }
        return Stored(parameters, {"factors": self.factors})

    @classmethod
    def restore(cls, parameters: Parameters, arrays: Arrays) -> "OccurrenceTrend":
        return cls(
            segments=tuple(tuple(segment) for segment in parameters["segments"]),
            found=bool(parameters["found"]),
            yearly_change=float(parameters["yearly_change"]),
            first_quarter=int(parameters["first_quarter"]),
            factors=arrays["factors"],
        )

    def probe_points(self) -> list[ProbePoint]:
        return [{}]

    def probe(self, point: ProbePoint) -> list[float]:
        return [self.yearly_change, float(self.factors[..., -1].mean())]
