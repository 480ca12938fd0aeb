"""Which model is retained, and which others the data cannot tell from it. See docs/workforce.md."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from scipy.stats import norm

from sojourn.common.normal import Z95
from sojourn.estimation.workforce.long_run import LongRun, long_run, misses
from sojourn.estimation.workforce.samples import Sample
from sojourn.estimation.workforce.scores import gaps_to, losses, simplest_close_to_best

# The chance of leaving last year's family though no other is better. It is shared among its rivals.
_LEVEL_OF_A_CHANGE = 0.01


@dataclass(frozen=True, eq=False)
class Comparison:
    """The models on the validation rows, simplest first: the loss of each row, and the outcome over the long run."""

    rows: Sample
    losses: Mapping[str, np.ndarray]
    long_runs: Mapping[str, LongRun]

    @classmethod
    def of(cls, rows: Sample, predictions: Mapping[str, np.ndarray]) -> "Comparison":
        results = {name: long_run(rows, each) for name, each in predictions.items()}
        long_runs = {name: result for name, result in results.items() if result}
        return cls(rows, {name: losses(rows, each) for name, each in predictions.items()}, long_runs)

    @property
    def years(self) -> np.ndarray | None:
        """Pay rises move together within a year, so their errors are also measured between years."""
        return None if self.rows.binary else self.rows.frame["year"].to_numpy()

    def eligible(self) -> list[str]:
        """The models that do not miss the long run."""
        if not self.long_runs:
            return list(self.losses)
        nearest = min(self.long_runs.values(), key=lambda each: abs(each.gap))
        return [name for name, each in self.long_runs.items() if not misses(each, nearest)]

    def simplest_close_to_best(self, names: list[str]) -> str:
        by_model = np.array([self.losses[name] for name in names])
        return names[simplest_close_to_best(by_model, self.rows.weight, self.years)[0]]

    def gap(self, name: str, other: str) -> tuple[float, float]:
        """The mean loss of one model less that of another, and its standard error."""
        gap, error = gaps_to(self.losses[name][None], self.losses[other], self.rows.weight, self.years)
        return float(gap[0]), float(error[0])

    def winner(self, last_year: str | None) -> str:
        """The simplest eligible model close to the best. Last year's stays, unless beaten by more than chance."""
        eligible = self.eligible()
        if last_year is None or last_year not in eligible:
            return self.simplest_close_to_best(eligible)
        z = norm.isf(_LEVEL_OF_A_CHANGE / max(len(eligible) - 1, 1))
        better = []
        for rival in eligible:
            gap, error = self.gap(last_year, rival)
            if gap > z * error + 1e-15:
                better.append(rival)
        return self.simplest_close_to_best(better) if better else last_year

    def alike(self, retained: str) -> list[str]:
        """The other eligible models whose loss is within 1.96 standard errors of the retained one's."""
        gaps = {name: self.gap(name, retained) for name in self.eligible() if name != retained}
        return [name for name, (gap, error) in gaps.items() if abs(gap) <= Z95 * error + 1e-15]
