"""Duration laws: how long claims last, with a curve for each segment."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import ClassVar

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from sojourn.bundle import messages
from sojourn.bundle.curves import Curve
from sojourn.bundle.stored import Arrays, Parameters, ProbePoint, Stored
from sojourn.common.phrases import Language, Phrase
from sojourn.common.segments import Segment

# Tables give survivors out of this many claims.
RADIX = 10_000
# A curve is probed on day 1 and at these sevenths of its length, for one age in twenty.
_PROBED_SEVENTHS = (1, 2, 4, 6, 7)
_PROBED_AGE_STEP = 20


@dataclass(frozen=True, eq=False)
class DurationLaw:
    """How long claims last, by segment.

    Attributes:
        by: The columns that make the segments.
        curves: The law of each segment, which has one value for each of `by`.
        method: How it was fitted.
        period: The step in days at which its table is printed. It plays no part in the law.
    """

    kind: ClassVar[str] = "duration"

    by: tuple[str, ...]
    curves: Mapping[Segment, Curve]
    method: str
    period: int

    def survival(self, days: ArrayLike, segment: Mapping[str, str] | None = None, age: int | None = None) -> np.ndarray:
        """The chance that a claim lasts more than so many days.

            S(t) = Π over the days u from 1 to t of (1 − q(u))

        q(u) is the chance that a claim which has reached its day u ends on it, for that segment and age at entry.

        Args:
            days: One or several whole numbers of days.
            segment: The value of each segment column, such as {"risk": "LM"}.
            age: The age at entry, which a law by age needs.

        Returns:
            A chance for each of `days`. Past the law's last day it is NaN, unless every claim has ended by then.
        """
        curve = self._curve_of(segment or {})
        wanted = np.asarray(days, dtype=float)
        if not ((wanted >= 0) & (wanted == np.floor(wanted))).all():
            raise messages.days_not_whole()
        if curve.ages is not None and age not in curve.ages:
            raise messages.age_outside_law(curve.ages[0], curve.ages[-1])
        row = curve.row_of(np.array([age or 0]))[0]
        known = curve.survival(row)
        past_the_end = 0.0 if known[-1] == 0 else np.nan
        return np.append(known, past_the_end)[np.minimum(wanted, len(known)).astype(int)]

    def _curve_of(self, given: Mapping[str, str]) -> Curve:
        segment = tuple(str(given.get(name)) for name in self.by)
        if set(given) != set(self.by) or segment not in self.curves:
            raise messages.no_such_segment(given, self.by, self.curves)
        return self.curves[segment]

    def table(self) -> pd.DataFrame:
        """Survivors out of 10,000 at the end of each period, and on the last day; with the passages in between."""
        parts = []
        for segment, curve in self.curves.items():
            for row in range(len(curve.rates)):
                parts.append(self._table_of(segment, curve, row))
        return pd.concat(parts, ignore_index=True)

    def _table_of(self, segment: Segment, curve: Curve, row: int) -> pd.DataFrame:
        """The table of one segment and age at entry, on day 0, at the end of each period, and on the law's last day.

        With S(t) the chance that a claim lasts more than t days, and p(t) the chance that one which has reached day t
        passes into invalidity on it:

            period    = ⌈day / the length of a period in days⌉
            survivors = 10,000 × S(day)
            passages  = 10,000 × Σ over the days t since the line before of S(t − 1) × p(t)

        A law that does not tell passages from other exits has no column for them.
        """
        days = curve.period_ends(self.period)
        survival = curve.survival(row)
        columns: dict[str, object] = dict(zip(self.by, segment, strict=True))
        if curve.ages is not None:
            columns["entry_age"] = curve.ages[row]
        columns["period"] = np.ceil(days / self.period).astype(days.dtype)
        columns["day"] = days
        columns["survivors"] = RADIX * survival[days]
        if curve.passage is not None:
            passed_by_day = np.append(0, np.cumsum(survival[:-1] * curve.daily_passages(row)))
            columns["passages"] = RADIX * np.diff(passed_by_day[days], prepend=0)
        return pd.DataFrame(columns)

    def describe(self, lang: Language = "en") -> str:
        """Its method, its segments and how far it goes."""
        split = Phrase("not segmented", "sans segments")
        if self.by:
            split = Phrase(
                "{n} segments by {by}", "{n} segments par {by}", n=str(len(self.curves)), by=", ".join(self.by)
            )
        last_day = max(curve.last_day for curve in self.curves.values())
        return Phrase(
            "{method}, {split}, up to day {day}",
            "{method}, {split}, jusqu'au jour {day}",
            method=self.method,
            split=split,
            day=last_day,
        ).say(lang)

    def store(self) -> Stored:
        """The arrays of a curve are named after its position, such as 0.rates."""
        curves = []
        arrays = {}
        for position, (segment, curve) in enumerate(self.curves.items()):
            curves.append({"segment": list(segment), "first_day": curve.first_day})
            for name, values in curve.arrays().items():
                arrays[f"{position}.{name}"] = values
        return Stored({"by": list(self.by), "method": self.method, "period": self.period, "curves": curves}, arrays)

    @classmethod
    def restore(cls, parameters: Parameters, arrays: Arrays) -> "DurationLaw":
        fields_by_curve = [dict(curve) for curve in parameters["curves"]]
        for key, values in arrays.items():
            position, name = key.split(".")
            fields_by_curve[int(position)][name] = values
        curves = {}
        for curve_fields in fields_by_curve:
            segment = tuple(curve_fields.pop("segment"))
            curves[segment] = Curve(**curve_fields)
        return cls(by=tuple(parameters["by"]), curves=curves, method=parameters["method"], period=parameters["period"])

    def probe_points(self) -> list[ProbePoint]:
        """The inputs at which the law's survival is stored, to be checked on every load. For each segment:

            days = 1, then ⌊last day × k / 7⌋ for k = 1, 2, 4, 6 and 7

        A law by age is probed at every twentieth age at entry, from its first.
        """
        points = []
        for segment, curve in self.curves.items():
            days = [1, *(curve.last_day * sevenths // 7 for sevenths in _PROBED_SEVENTHS)]
            ages = [None] if curve.ages is None else curve.ages[::_PROBED_AGE_STEP].tolist()
            points += [{"segment": list(segment), "days": days, "age": age} for age in ages]
        return points

    def probe(self, point: ProbePoint) -> list[float]:
        segment = dict(zip(self.by, point["segment"], strict=True))
        return self.survival(point["days"], segment, point.get("age")).tolist()
