"""Folds in time order, losses, and the one-standard-error rule."""

from dataclasses import dataclass

import numpy as np
from sklearn import metrics

from sojourn.bundle.yearly import YearlyLaw
from sojourn.estimation.workforce.samples import Sample

_FOLDS = 3
# A table that reaches zero would otherwise lose everything on a single late resignation.
_FLOOR = 1e-4


@dataclass(frozen=True)
class Fold:
    train: Sample
    test: Sample


@dataclass(frozen=True)
class Plan:
    """`tuning` trains once and tests on all the validation years. Unless `in_time`, folds are groups of employees."""

    folds: tuple[Fold, ...]
    tuning: Fold
    held_out: Fold | None
    in_time: bool


def plan(sample: Sample, seed: int) -> Plan:
    """The last year is held out. Each of up to three years before it is predicted from the years before itself."""
    year = sample.frame["year"].to_numpy()
    years = np.unique(year)

    def split(train: np.ndarray, test: np.ndarray) -> Fold:
        return Fold(sample.take(np.flatnonzero(train)), sample.take(np.flatnonzero(test)))

    held_out = split(year < years[-1], year == years[-1]) if len(years) > 1 else None
    if len(years) > 2:
        tested = years[1:-1][-min(_FOLDS, (len(years) - 1) // 2) :]
        folds = tuple(split(year < each, year == each) for each in tested)
        return Plan(folds, split(year < tested[0], np.isin(year, tested)), held_out, True)
    part, first = groups(sample, _FOLDS, seed), year == years[0]
    folds = tuple(split(first & (part != each), first & (part == each)) for each in range(_FOLDS))
    return Plan(folds, folds[0], held_out, False)


def groups(sample: Sample, count: int, seed: int) -> np.ndarray:
    """Even random groups that keep each employee's years together."""
    people, index = np.unique(sample.frame["_person"], return_inverse=True)
    return np.random.default_rng(seed).permutation(len(people))[index] % count


def losses(sample: Sample, predicted: np.ndarray) -> np.ndarray:
    """The log-loss, or the Gamma deviance, of each row."""
    if sample.binary:
        return -np.log(np.maximum(np.where(sample.y > 0, predicted, 1 - predicted), _FLOOR))
    return 2 * (sample.y / predicted - 1 - np.log(sample.y / predicted))


def mean_loss(sample: Sample, law: YearlyLaw) -> float:
    return float(np.average(losses(sample, sample.predicted(law)), weights=sample.weight))


def simplest_close_to_best(
    by_model: np.ndarray, weight: np.ndarray, years: np.ndarray | None = None
) -> tuple[int, np.ndarray, np.ndarray]:
    """The first model within one standard error of the best; and each one's gap to the best, with its error."""
    gap, error = gaps_to(by_model, by_model[np.argmin(by_model @ weight)], weight, years)
    return int(np.argmax(gap <= error + 1e-15)), gap, error


def gaps_to(
    by_model: np.ndarray, reference: np.ndarray, weight: np.ndarray, years: np.ndarray | None
) -> tuple[np.ndarray, np.ndarray]:
    """Each model's mean loss less that of a reference, and the standard error of that gap.

    The error is that of the gap, row by row. That of the loss itself is mostly the luck of who left, which all models
    share, and would let almost anything through. With `years`, it is at least the error of the mean of the yearly
    gaps: a model can lead by the luck of one year's pay policy.
    """
    shares = weight / weight.sum()
    gaps = by_model - reference
    gap = gaps @ shares
    error = np.sqrt((gaps - gap[:, None]) ** 2 @ shares**2)
    if years is not None and len(distinct := np.unique(years)) > 1:
        yearly = np.array([gaps[:, years == year].mean(axis=1) for year in distinct])
        error = np.maximum(error, yearly.std(axis=0, ddof=1) / np.sqrt(len(distinct)))
    return gap, error


def roc_threshold(y: np.ndarray, predicted: np.ndarray) -> float:
    """The point of the ROC curve nearest its top left corner."""
    false, true, thresholds = metrics.roc_curve(y, predicted)
    return float(thresholds[1:][np.argmin((false**2 + (1 - true) ** 2)[1:])])


def measures(sample: Sample, predicted: np.ndarray, threshold: float | None) -> dict[str, float]:
    sample, predicted = sample.as_observed(predicted)
    y, weight = sample.y, sample.weight
    loss, offset = float(np.average(losses(sample, predicted), weights=weight)), 0 if sample.binary else 1
    means = {
        "mean_predicted": float(np.average(predicted, weights=weight)) - offset,
        "mean_observed": sample.mean - offset,
    }
    if not sample.binary:
        scores = {"deviance": loss, **means}
        for suffix, scale in (("", 1.0), ("_salary", sample.frame["salary"].to_numpy())):
            errors, spread = scale * (y - predicted), np.var(scale * y)
            scores[f"rmse{suffix}"], scores[f"mae{suffix}"] = np.sqrt(np.mean(errors**2)), np.mean(np.abs(errors))
            scores[f"r2{suffix}"] = 1 - np.mean(errors**2) / spread if spread > 1e-20 else np.nan
        return scores
    auc = metrics.roc_auc_score(y, predicted, sample_weight=weight) if sample.size else np.nan
    scores = {"log_loss": loss, "brier": float(np.average((y - predicted) ** 2, weights=weight)), "auc": auc, **means}
    if threshold is not None:
        cells = np.bincount(2 * y.astype(int) + (predicted >= threshold), minlength=4)
        scores |= {"threshold": threshold} | dict(
            zip(("true_negatives", "false_positives", "false_negatives", "true_positives"), cells, strict=True)
        )
    return scores
