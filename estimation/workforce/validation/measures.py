"""The scores of a model on the year held out, as scores.csv names them. See docs/workforce.md."""

import numpy as np
from sklearn import metrics

from sojourn.estimation.workforce.samples import Sample
from sojourn.estimation.workforce.validation.losses import row_losses

# Outcomes whose variance is below this do not vary, and have no R².
_LEAST_VARIANCE = 1e-20


def measures(sample: Sample, predicted: np.ndarray, threshold: float | None) -> dict[str, float]:
    """Every score of these predictions p, by name. A probability with a `threshold` also gets its confusion matrix.

    A row is one employee at one census. Its outcome y is 1 or 0 for an exit or a promotion in the next year (`binary`),
    or else next year's salary over this year's. Its `weight` w is its exposure, in years. Under those weights:

        log_loss = the mean of −ln(max(the probability given to what happened, 0.0001))
        brier = the mean of (y − p)²
        auc = the chance that a row with an event has a higher p than one without
        deviance, for salaries = the mean of 2 (y / p − 1 − ln(y / p))
        mean_predicted, mean_observed = the means of p and of y, less 1 for salaries

    Salaries also get the RMSE, the MAE and the R² of the ratio, and of next year's salary itself.

    A salary law is fitted on ratios that are restated to one usual general level of pay rises. `as_observed` undoes
    that, and leaves probabilities as they are. It multiplies y and its prediction by their year's factor, which is
    about (1 + that year's general rise) / (1 + the usual one). With `--real`, they stay net of prices.
    """
    sample, predicted = sample.as_observed(predicted)
    loss = float(np.average(row_losses(sample, predicted), weights=sample.weight))
    means = {
        "mean_predicted": sample.as_rate(float(np.average(predicted, weights=sample.weight))),
        "mean_observed": sample.mean_rate,
    }
    if not sample.binary:
        return {"deviance": loss, **means, **_errors_of_growth(sample, predicted)}

    brier = float(np.average((sample.y - predicted) ** 2, weights=sample.weight))
    scores = {"log_loss": loss, "brier": brier, "auc": area_under_roc(sample, predicted), **means}
    if threshold is not None:
        scores |= _confusion_matrix(sample.y, predicted, threshold)
    return scores


def area_under_roc(sample: Sample, predicted: np.ndarray) -> float:
    """The chance that a row with an event has a higher prediction than one without. NaN unless both kinds exist."""
    if not sample.effective_size:
        return np.nan
    return metrics.roc_auc_score(sample.y, predicted, sample_weight=sample.weight)


def roc_threshold(y: np.ndarray, predicted: np.ndarray) -> float:
    """The threshold of the ROC curve's point nearest its top left corner, which minimises

        false positive rate² + (1 − true positive rate)²

    See docs/workforce.md.
    """
    false_positive_rate, true_positive_rate, thresholds = metrics.roc_curve(y, predicted)
    squared_distance = false_positive_rate**2 + (1 - true_positive_rate) ** 2
    # The curve starts with an infinite threshold, which flags nobody.
    return float(thresholds[1:][np.argmin(squared_distance[1:])])


def _errors_of_growth(sample: Sample, predicted: np.ndarray) -> dict[str, float]:
    """The errors on the ratio of salaries; and, with the suffix `_salary`, on next year's salary itself.

        RMSE = √mean(error²)
        MAE = mean(|error|)
        R² = 1 − mean(error²) / the variance of the outcome

    The outcome is y, next year's salary over this year's, and error = y − predicted. For the suffix `_salary`, both are
    multiplied by this year's salary, so that the RMSE and the MAE are amounts of money. See docs/workforce.md.
    """
    scores = {}
    for suffix, scale in (("", 1.0), ("_salary", sample.frame["salary"].to_numpy())):
        errors = scale * (sample.y - predicted)
        mean_square = np.mean(errors**2)
        variance = np.var(scale * sample.y)
        scores[f"rmse{suffix}"] = np.sqrt(mean_square)
        scores[f"mae{suffix}"] = np.mean(np.abs(errors))
        scores[f"r2{suffix}"] = 1 - mean_square / variance if variance > _LEAST_VARIANCE else np.nan
    return scores


def _confusion_matrix(y: np.ndarray, predicted: np.ndarray, threshold: float) -> dict[str, float]:
    """Counts of rows. A row is positive if its probability is at least the threshold."""
    is_event = y > 0
    is_positive = predicted >= threshold
    return {
        "threshold": threshold,
        "true_negatives": int(np.count_nonzero(~is_event & ~is_positive)),
        "false_positives": int(np.count_nonzero(~is_event & is_positive)),
        "false_negatives": int(np.count_nonzero(is_event & ~is_positive)),
        "true_positives": int(np.count_nonzero(is_event & is_positive)),
    }
