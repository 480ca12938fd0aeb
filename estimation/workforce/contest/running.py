"""The contest for one law: tune, validate in time order, choose, test once on the last year, and refit on all.

See docs/workforce.md.
"""

from collections.abc import Iterator, Mapping

import numpy as np
import pandas as pd

from sojourn.common.notices import Notice, Progress
from sojourn.common.small_groups import SMALLEST_GROUP
from sojourn.estimation.workforce.contest import messages
from sojourn.estimation.workforce.contest.comparison import Comparison
from sojourn.estimation.workforce.contest.entrants import fit_entrants
from sojourn.estimation.workforce.contest.results import Contest, Entrant
from sojourn.estimation.workforce.families.balancing import balanced
from sojourn.estimation.workforce.families.classical import fit_classical
from sojourn.estimation.workforce.samples import Sample
from sojourn.estimation.workforce.validation.folds import Split, split_sample
from sojourn.estimation.workforce.validation.measures import area_under_roc, measures, roc_threshold
from sojourn.settings.workforce import WorkforceSettings

# Models are compared only if every validation fold is fitted on this many events, or on ten times as many pay rises.
_FEWEST_EVENTS = 30
# No honest model of turnover or promotion sorts employees this well.
_HIGHEST_BELIEVABLE_AUC = 0.97


def run_contest(sample: Sample, settings: WorkforceSettings, progress: Progress, last_year: str | None) -> Contest:
    """Fit every model of a law, and retain one. `last_year` is the model that the parent bundle retained."""
    split = split_sample(sample, settings.seed)
    if not _can_compare(sample, split):
        return _classical_alone(sample)
    entrants = fit_entrants(sample, split, settings, progress)
    predictions = {model: np.asarray(entrant.validation) for model, entrant in entrants.items()}
    comparison = Comparison.of(split.validation_rows, predictions)
    winner = comparison.winner(last_year)
    selected = dict[str, str](settings.select.items()).get(sample.law)
    retained = selected or winner

    scores = {}
    tables: dict[str, pd.DataFrame] = {}
    for model, entrant in entrants.items():
        scores[model] = _validation_scores(model, comparison) | _held_out_scores(entrant, split, settings.threshold)
        tables |= entrant.tables
    tables["long_run"] = _long_run_table(comparison)

    notices = list(_doubts(comparison, retained, split, predictions))
    if last_year and last_year != retained and not selected:
        notices.append(_new_family_notice(comparison, retained, last_year))
    return Contest(
        sample=sample,
        entrants=entrants,
        winner=winner,
        retained=retained,
        scores=scores,
        tables=tables,
        notices=tuple(notices),
        split=split,
        comparison=comparison,
        last_year=last_year,
    )


def _can_compare(sample: Sample, split: Split) -> bool:
    """Comparing models takes enough events to fit on, some to test on, and at least one covariate."""
    enough_to_fit = all(fold.train.effective_size >= _FEWEST_EVENTS for fold in split.folds)
    return enough_to_fit and split.validation_rows.effective_size > 0 and len(sample.features) > 0


def _classical_alone(sample: Sample) -> Contest:
    """For a small sample: the classical assumption, under a warning that gives its mean rate ± 2 standard errors.

        p = Σ exposure × y / Σ exposure,   its standard error = √(p (1 − p) / Σ exposure)
        growth of pay = the mean of y − 1,   its standard error = the standard deviation of y / √rows

    A row is one employee at one census. Its outcome y is 1 or 0 for an exit or a promotion in the next year (`binary`),
    or else next year's salary over this year's, restated to the usual general level of pay rises. Exposure is in years.

    The classical assumption is a smoothed table by age (or service) and category, or a flat rate. From ten events, or
    100 pay rises, it is then `balanced`: rescaled towards the actual outcomes of the rows that weigh most in a
    valuation. See docs/workforce.md.
    """
    if sample.binary:
        count = sample.y.sum()
        std_error = np.sqrt(sample.mean * (1 - sample.mean) / sample.weight.sum())
    else:
        count = len(sample)
        std_error = np.std(sample.y) / np.sqrt(len(sample))
    notice = messages.too_few_to_compare(
        sample.law,
        count,
        counts_events=sample.binary,
        rate=sample.mean_rate,
        margin=2 * std_error,
        is_small_group=sample.frame["_person"].nunique() < SMALLEST_GROUP,
    )
    return Contest(
        sample=sample,
        entrants={"classical": Entrant(balanced(fit_classical(sample), sample, directions={}))},
        winner="classical",
        retained="classical",
        scores={"classical": {"rows": len(sample), "fitted_mean": sample.mean_rate}},
        notices=(notice,),
    )


def _validation_scores(model: str, comparison: Comparison) -> dict[str, float]:
    """A model's mean loss on the validation rows, and its gap to the lowest of all, with the error of that gap."""
    best = min(comparison.losses, key=comparison.mean_loss)
    gap = comparison.gap(model, best)
    loss_name = "validation_log_loss" if comparison.rows.binary else "validation_deviance"
    return {loss_name: comparison.mean_loss(model), "validation_gap": gap.value, "validation_gap_error": gap.std_error}


def _held_out_scores(entrant: Entrant, split: Split, threshold: float | None) -> dict[str, float]:
    """A model's scores on the year held out, if one is."""
    if not split.held_out or not entrant.tested:
        return {}
    rows = split.held_out.test
    if rows.binary and threshold is None:
        # The threshold comes from the validation rows, so that the year held out stays unseen.
        threshold = roc_threshold(split.validation_rows.y, np.asarray(entrant.validation))
    return measures(rows, rows.predicted(entrant.tested), threshold)


def _long_run_table(comparison: Comparison) -> pd.DataFrame:
    """long_run.csv."""
    eligible = comparison.eligible()
    rows = [
        {
            "model": model,
            "actual": long_run.actual,
            "expected": long_run.expected,
            "gap": long_run.gap,
            "std_error": long_run.std_error,
            "eligible": model in eligible,
        }
        for model, long_run in comparison.long_runs.items()
    ]
    return pd.DataFrame(rows)


def _doubts(
    comparison: Comparison, retained: str, split: Split, predictions: Mapping[str, np.ndarray]
) -> Iterator[Notice]:
    """Warn if the retained model is far off in the long run, if time order was not kept, or if a model is too good."""
    rows = comparison.rows
    long_run = comparison.long_runs.get(retained)
    if long_run and long_run.is_far_off:
        yield messages.long_run_missed(rows.law, long_run.gap)
    if not split.in_time:
        yield messages.not_in_time_order(rows.law)
    if rows.binary:
        highest_auc = max(area_under_roc(rows, predicted) for predicted in predictions.values())
        if highest_auc > _HIGHEST_BELIEVABLE_AUC:
            yield messages.probable_leak(rows.law, highest_auc)


def _new_family_notice(comparison: Comparison, retained: str, last_year: str) -> Notice:
    if last_year not in comparison.losses:
        why = messages.NOT_FITTED
    elif last_year not in comparison.eligible():
        why = messages.MISSES_LONG_RUN
    else:
        why = messages.BEATEN
    return messages.new_family(comparison.rows.law, retained, last_year, why)
