"""How late closures are keyed, and so which of the claims that a file shows as open have in fact ended."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, ClassVar

import numpy as np
import pandas as pd

from sojourn.bundle.annuities import log_survival
from sojourn.bundle.tilts import BANDS
from sojourn.common.segments import Segment

LONGEST_DELAY = 364


@dataclass(frozen=True, eq=False)
class ClosureDelay:
    """What the fit found at the end of its window. See docs/alternatives.md.

    - `unkeyed[u]`: the chance that a claim which ended u days before is still shown as open. It is empty if the test
      found no delay.
    - `factors[segment, band]`: what corrects the exit rates of the law for the closures that it missed.
    - `days_past_window`: how long after the window's end the extract was made.
    """

    kind: ClassVar[str] = "closure-delay"

    segments: tuple[Segment, ...]
    unkeyed: np.ndarray
    factors: np.ndarray
    days_past_window: int

    def __post_init__(self) -> None:
        if self.factors.shape != (len(self.segments), len(BANDS)) or not (self.factors > 0).all():
            raise ValueError("the factors of a closure delay do not agree with its segments")
        if self.unkeyed.ndim != 1 or len(self.unkeyed) > LONGEST_DELAY or (abs(self.unkeyed - 0.5) > 0.5).any():
            raise ValueError("a closure delay is not a list of chances")

    @property
    def found(self) -> bool:
        return len(self.unkeyed) > 0

    @property
    def mean_days(self) -> float:
        return float(self.unkeyed.sum())

    def table(self) -> pd.DataFrame:
        unkeyed = np.append(self.unkeyed, 0.0)
        return pd.DataFrame({"days_since_exit": np.arange(len(unkeyed)), "still_shown_open": unkeyed})

    def describe(self) -> str:
        return f"closures keyed {self.mean_days:.1f} days late on average" if self.found else "no sign of late closures"

    def store(self) -> tuple[dict[str, Any], dict[str, np.ndarray]]:
        parameters = {"segments": [list(each) for each in self.segments], "days_past_window": self.days_past_window}
        return parameters, {"unkeyed": self.unkeyed, "factors": self.factors}

    @classmethod
    def restore(cls, parameters: Mapping[str, Any], arrays: Mapping[str, np.ndarray]) -> "ClosureDelay":
        segments = tuple(tuple(each) for each in parameters["segments"])
        return cls(segments, arrays["unkeyed"], arrays["factors"], int(parameters["days_past_window"]))

    def probe_points(self) -> list[dict[str, Any]]:
        return [{}]

    def probe(self, point: Mapping[str, Any]) -> list[float]:
        return [self.mean_days, float(self.factors.mean())]


@dataclass(frozen=True, eq=False)
class TrueState:
    """For each claim shown as open: the chance that it is `running`, and that it has `passed` into invalidity."""

    running: np.ndarray
    passed: np.ndarray


def true_state(
    daily: np.ndarray, passing: np.ndarray, seniority: np.ndarray, deductible: np.ndarray, unkeyed: np.ndarray
) -> TrueState:
    """By Bayes' rule. With S the survival, q the daily chance of exit, and s the seniority:

        chance of running = S(s) / (S(s) + Σ over u of S(s − u − 1) × q(s − u) × unkeyed(u))

    A claim that ended within its deductible would not be in the file, so those days are left out of the sum.
    """
    logs = log_survival(daily)
    today = np.minimum(seniority, len(daily))[:, None]
    exit_day = today - np.arange(len(unkeyed))
    possible = exit_day > np.maximum(deductible, 0)[:, None]
    eve = np.maximum(exit_day - 1, 0)
    unseen = np.where(possible, np.exp(np.minimum(logs[eve] - logs[today], 600)) * unkeyed, 0)
    running = 1 / (1 + (unseen * daily[eve]).sum(axis=1))
    return TrueState(running, running * (unseen * passing[eve]).sum(axis=1))
