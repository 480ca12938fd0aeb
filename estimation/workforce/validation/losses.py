"""The loss by which models are ranked, and the one-standard-error rule. See docs/workforce.md."""

from typing import NamedTuple

import numpy as np

from sojourn.bundle.yearly import YearlyLaw
from sojourn.estimation.workforce.samples import Sample

# A table that reaches zero would otherwise have an infinite loss from a single late resignation.
_LEAST_PROBABILITY = 1e-4
# Two models that predict alike must tie, whatever their rounding errors.
ROUNDING_ERROR = 1e-15


class LossGaps(NamedTuple):
    """For each model: its mean loss less that of a reference model, and the standard error of that `gap`."""

    gap: np.ndarray
    std_error: np.ndarray


def row_losses(sample: Sample, predicted: np.ndarray) -> np.ndarray:
    """The loss of each row: the log-loss for a probability, or the Gamma deviance for a ratio of salaries.

        log-loss = − ln(max(the probability given to what happened, 0.0001))
        deviance = 2 (y / predicted − 1 − ln(y / predicted))

    y is 1 or 0 for an exit or a promotion in the next year (`binary`), or else next year's salary over this year's.
    `predicted` is on the same scale. See docs/workforce.md.
    """
    if sample.binary:
        probability_of_outcome = np.where(sample.y > 0, predicted, 1 - predicted)
        return -np.log(np.maximum(probability_of_outcome, _LEAST_PROBABILITY))
    ratio = sample.y / predicted
    return 2 * (ratio - 1 - np.log(ratio))


def mean_loss(sample: Sample, law: YearlyLaw) -> float:
    """The loss of a law on a sample, weighted by exposure."""
    return float(np.average(row_losses(sample, sample.predicted(law)), weights=sample.weight))


def simplest_close_to_best(losses: np.ndarray, weight: np.ndarray, years: np.ndarray | None = None) -> int:
    """The position of the first model whose mean loss is within one standard error of the lowest.

    `losses` is [model, row], with the simplest model first. With d a row's loss less that of the best model, and s the
    row's share of the weights:

        gap = Σ s d        standard error = √(Σ s² (d − gap)²)        close if gap ≤ standard error

    If the `years` of the rows are given, the error is at least the standard deviation of the yearly means of d, over
    √(the number of years).
    """
    best = np.argmin(losses @ weight)
    gaps = loss_gaps(losses, losses[best], weight, years)
    is_close = gaps.gap <= gaps.std_error + ROUNDING_ERROR
    return int(np.argmax(is_close))


def loss_gaps(losses: np.ndarray, reference: np.ndarray, weight: np.ndarray, years: np.ndarray | None) -> LossGaps:
    """Compare the `losses` of models, [model, row], with those of a reference, [row].

    With d a row's loss less the reference's, and s the row's share of the weights:

        gap = Σ s d
        standard error = √Σ s² (d − gap)²

    The error is that of the gap. That of the loss itself is mostly the luck of who left, which all models share, and
    would let almost anything through.

    If the `years` of the rows are given, the error is at least the standard deviation of the yearly means of d, over
    √(the number of years): a model can lead by the luck of one year's pay policy.
    """
    shares = weight / weight.sum()
    differences = losses - reference
    gap = differences @ shares
    std_error = np.sqrt((differences - gap[:, None]) ** 2 @ shares**2)
    if years is None or len(np.unique(years)) < 2:
        return LossGaps(gap, std_error)
    yearly_gaps = np.array([differences[:, years == year].mean(axis=1) for year in np.unique(years)])
    error_between_years = yearly_gaps.std(axis=0, ddof=1) / np.sqrt(len(yearly_gaps))
    return LossGaps(gap, np.maximum(std_error, error_between_years))
