"""Which model wins, and which others the data cannot tell from it. See docs/workforce.md."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.stats import norm

from sojourn.common.normal import Z95
from sojourn.estimation.workforce.samples import Sample
from sojourn.estimation.workforce.validation.long_run import LongRun, long_run
from sojourn.estimation.workforce.validation.losses import ROUNDING_ERROR, loss_gaps, row_losses, simplest_close_to_best

# The chance of leaving last year's family though no other is better. It is shared among its rivals.
_RISK_OF_A_NEEDLESS_CHANGE = 0.01


class Gap(NamedTuple):
    """The mean loss of one model less that of another, and the standard error of that `value`."""

    value: float
    std_error: float


@dataclass(frozen=True, eq=False)
class Comparison:
    """The models of one law on the validation rows. Both mappings are by model, the simplest first.

    Attributes:
        rows: The validation rows.
        losses: The loss of each of those rows.
        long_runs: The rates compounded to retirement. It is empty for promotions, and without ages.
    """

    rows: Sample
    losses: Mapping[str, np.ndarray]
    long_runs: Mapping[str, LongRun]

    @classmethod
    def of(cls, rows: Sample, predictions: Mapping[str, np.ndarray]) -> "Comparison":
        """From what each model predicts for the validation rows."""
        losses = {}
        long_runs = {}
        for model, predicted in predictions.items():
            losses[model] = row_losses(rows, predicted)
            compounded = long_run(rows, predicted)
            if compounded:
                long_runs[model] = compounded
        return cls(rows=rows, losses=losses, long_runs=long_runs)

    def mean_loss(self, model: str) -> float:
        return float(np.average(self.losses[model], weights=self.rows.weight))

    def gap(self, model: str, other: str) -> Gap:
        """By how much `model` is worse than `other`."""
        gaps = loss_gaps(self.losses[model][None], self.losses[other], self.rows.weight, self._years)
        return Gap(gaps.gap.item(), gaps.std_error.item())

    def eligible(self) -> list[str]:
        """All the models, but those that miss the long run where another clearly holds."""
        if not self.long_runs:
            return list(self.losses)
        nearest = min(self.long_runs.values(), key=lambda compounded: abs(compounded.gap))
        return [model for model, compounded in self.long_runs.items() if not compounded.loses_to(nearest)]

    def winner(self, last_year: str | None) -> str:
        """The simplest eligible model whose loss is within one standard error of the lowest.

        If last year's model is eligible, it stays unless a rival beats it by more than chance:

            its loss − the rival's > z × standard error, where P(N(0, 1) > z) = 1% / the number of rivals

        The same rule of one standard error then chooses among the rivals that do.

        A model's loss is its mean log-loss on the validation rows, or its mean Gamma deviance for salaries, weighted by
        exposure. With d a row's loss under one model less that under the other, and s its share of the exposure:

            standard error = √(Σ s² (d − Σ s d)²)

        For salaries over several years, it is at least the standard deviation of the yearly means of d, over √years.

        A model's long-run gap is |expected / actual − 1|, on its rates compounded up to the age of 62. It holds if it
        is at most max(2 × its standard error, 2%). A model is eligible unless its gap fails, while the smallest gap
        holds and is smaller by over max(the failing one's standard error, 1%).
        """
        eligible = self.eligible()
        if last_year is None or last_year not in eligible:
            return self._simplest_close_to_best(eligible)
        rivals = [model for model in eligible if model != last_year]
        z = norm.isf(_RISK_OF_A_NEEDLESS_CHANGE / max(len(rivals), 1))
        clearly_better = []
        for rival in rivals:
            gap = self.gap(last_year, rival)
            if gap.value > z * gap.std_error + ROUNDING_ERROR:
                clearly_better.append(rival)
        return self._simplest_close_to_best(clearly_better) if clearly_better else last_year

    def alike(self, retained: str) -> list[str]:
        """The other eligible models whose loss is within 1.96 standard errors of the retained one's."""
        gaps = {model: self.gap(model, retained) for model in self.eligible() if model != retained}
        return [model for model, gap in gaps.items() if abs(gap.value) <= Z95 * gap.std_error + ROUNDING_ERROR]

    def _simplest_close_to_best(self, models: Sequence[str]) -> str:
        losses = np.array([self.losses[model] for model in models])
        return models[simplest_close_to_best(losses, self.rows.weight, self._years)]

    @property
    def _years(self) -> np.ndarray | None:
        """Pay rises move together within a year, so their errors are also measured between years."""
        return None if self.rows.binary else self.rows.frame["year"].to_numpy()
