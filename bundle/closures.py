"""How late closures are keyed, and so which of the claims that a file shows as open have in fact ended."""

from dataclasses import dataclass
from typing import ClassVar

import numpy as np
import pandas as pd

from sojourn.bundle.annuities import log_survival
from sojourn.bundle.stored import Arrays, Parameters, ProbePoint, Stored
from sojourn.bundle.tilts import BANDS
from sojourn.common.phrases import Language, Phrase
from sojourn.common.segments import Segment

# In days. A closure is taken to be keyed within a year.
LONGEST_DELAY = 364
# The exponential of much more than this overflows.
_LARGEST_EXPONENT = 600
_ROUNDING = 1e-16


@dataclass(frozen=True, eq=False)
class ClosureDelay:
    """What the fit found of late closures at the end of its window. See docs/alternatives.md.

    Attributes:
        unkeyed: `unkeyed[u]` is the chance that a claim which ended u days before is still shown as open. It is empty
            if the test found no delay.
        factors: `factors[segment, band of seniority]` multiplies the exit rates of the law, to make up for the closures
            that the fit had not seen keyed.
        days_past_window: How long after the window's end the extract was made.
    """

    kind: ClassVar[str] = "closure-delay"

    segments: tuple[Segment, ...]
    unkeyed: np.ndarray
    factors: np.ndarray
    days_past_window: int

    def __post_init__(self) -> None:
        if self.factors.shape != (len(self.segments), len(BANDS)) or not (self.factors > 0).all():
            raise ValueError("the factors of a closure delay do not agree with its segments")
        is_no_chance = (self.unkeyed < -_ROUNDING) | (self.unkeyed > 1)
        if self.unkeyed.ndim != 1 or len(self.unkeyed) > LONGEST_DELAY or is_no_chance.any():
            raise ValueError("a closure delay is not a list of chances")

    @property
    def found(self) -> bool:
        return len(self.unkeyed) > 0

    @property
    def mean_days(self) -> float:
        """The mean of a delay is the sum of its chances of lasting beyond each day."""
        return float(self.unkeyed.sum())

    def table(self) -> pd.DataFrame:
        unkeyed = np.append(self.unkeyed, 0.0)
        return pd.DataFrame({"days_since_exit": np.arange(len(unkeyed)), "still_shown_open": unkeyed})

    def describe(self, lang: Language = "en") -> str:
        if not self.found:
            return Phrase("no sign of late closures", "aucun signe de clôtures tardives").say(lang)
        return Phrase(
            "closures keyed {days:.1f} days late on average",
            "clôtures saisies avec {days:.1f} jours de retard en moyenne",
            days=self.mean_days,
        ).say(lang)

    def store(self) -> Stored:
        parameters = {
            "segments": [list(segment) for segment in self.segments],
            "days_past_window": self.days_past_window,
        }
        return Stored(parameters, {"unkeyed": self.unkeyed, "factors": self.factors})

    @classmethod
    def restore(cls, parameters: Parameters, arrays: Arrays) -> "ClosureDelay":
        segments = tuple(tuple(segment) for segment in parameters["segments"])
        return cls(segments, arrays["unkeyed"], arrays["factors"], int(parameters["days_past_window"]))

    def probe_points(self) -> list[ProbePoint]:
        return [{}]

    def probe(self, point: ProbePoint) -> list[float]:
        return [self.mean_days, float(self.factors.mean())]


@dataclass(frozen=True, eq=False)
class TrueState:
    """For each claim shown as open: the chance that it is `running`, and that it has `passed` into invalidity."""

    running: np.ndarray
    passed: np.ndarray


def true_state(
    daily: np.ndarray, passing: np.ndarray, seniority: np.ndarray, deductible: np.ndarray, unkeyed: np.ndarray
) -> TrueState:
    """What has become of claims that are shown as open, by Bayes' rule.

    Such a claim is either running, or ended u days ago and is not keyed yet. With S the survival, q the daily chance of
    exit, p that of a passage, s the seniority in days, and unkeyed(u) the chance that a closure is not keyed after u
    days:

        weight(u) = S(s − u − 1) / S(s) × unkeyed(u)
        running = 1 / (1 + Σ over u of weight(u) × q(s − u))
        passed = running × Σ over u of weight(u) × p(s − u)

    A claim that ended within its deductible would not be in the file, so those days are left out of the sums.
    These start at u = 0, an exit on day s itself. A seniority past the law's last day counts as that day.
    """
    log_s = log_survival(daily)
    # From here on, arrays are by [claim, u].
    today = np.minimum(seniority, len(daily))[:, None]
    exit_day = today - np.arange(len(unkeyed))
    after_deductible = exit_day > np.maximum(deductible, 0)[:, None]
    # The eve of the exit is also where `daily` and `passing` hold the chances of the day of exit.
    eve = np.maximum(exit_day - 1, 0)
    survival_ratio = np.exp(np.minimum(log_s[eve] - log_s[today], _LARGEST_EXPONENT))
    weight = np.where(after_deductible, survival_ratio * unkeyed, 0)
    running = 1 / (1 + (weight * daily[eve]).sum(axis=1))
    passed = running * (weight * passing[eve]).sum(axis=1)
    return TrueState(running, passed)
