"""Folds, losses, scores and the long run, by hand."""

from dataclasses import replace

import numpy as np
import pytest
from support.censuses import (
    rows_at,
    samples_with_gaps,
)

from sojourn.estimation.workforce.validation.folds import split_sample
from sojourn.estimation.workforce.validation.long_run import long_run
from sojourn.estimation.workforce.validation.losses import loss_gaps, simplest_close_to_best
from sojourn.estimation.workforce.validation.measures import measures, roc_threshold


@pytest.fixture
def samples():
    return samples_with_gaps()


def test_folds_never_look_ahead(samples):
    split = split_sample(samples["turnover"], 0)
    assert [fold.test.frame["year"].unique().tolist() for fold in (*split.folds, split.held_out)] == [
        [2021],
        [2022],
        [2023],
        [2024],
    ]
    for fold in (*split.folds, split.tuning, split.held_out):
        assert fold.train.frame["year"].max() < fold.test.frame["year"].min()
    assert split.tuning.test.frame["year"].max() == 2023


def test_one_standard_error_rule_by_hand():
    """The gaps to the last model have means 1 and 0.1, and standard errors 0 and 0.5."""
    losses = np.array([[2, 2, 2, 2], [2.1, 0.1, 2.1, 0.1], [1, 1, 1, 1]])
    gaps = loss_gaps(losses, losses[-1], np.ones(4), years=None)
    assert gaps.gap.tolist() == pytest.approx([1, 0.1, 0])
    assert gaps.std_error.tolist() == pytest.approx([0, 0.5, 0])
    assert simplest_close_to_best(losses, np.ones(4)) == 1


def test_years_that_disagree_widen_the_error():
    """Every row of a year has the same gap: 3 in one year, −1 in the other. Its mean of 1 rests on two years only."""
    losses, years = np.array([np.repeat([4.0, 0.0], 50), np.ones(100)]), np.repeat([2020, 2021], 50)
    assert simplest_close_to_best(losses, np.ones(100)) == 1
    assert loss_gaps(losses, losses[1], np.ones(100), years).std_error[0] == pytest.approx(2)
    assert simplest_close_to_best(losses, np.ones(100), years) == 0


def test_measures_by_hand(samples):
    y, predicted = np.array([0.0, 0, 1, 1]), np.array([0.1, 0.5, 0.4, 0.8])
    scores = measures(replace(samples["turnover"], y=y, weight=np.ones(4)), predicted, 0.45)
    assert [scores[name] for name in ("log_loss", "brier", "auc")] == pytest.approx(
        [-np.log(0.9 * 0.5 * 0.4 * 0.8) / 4, 0.165, 0.75]
    )
    assert [scores[f"{a}_{b}"] for a in ("true", "false") for b in ("positives", "negatives")] == [1, 1, 1, 1]
    assert roc_threshold(y, np.array([0.1, 0.2, 0.4, 0.8])) == 0.4
    growth = replace(samples["salary"].take(np.arange(2)), y=np.array([1.01, 1.05]))
    scores = measures(growth, np.array([1.02, 1.04]), None)
    assert [scores[name] for name in ("rmse", "mae", "r2")] == pytest.approx([0.01, 0.01, 0.75])


def test_each_cell_of_the_confusion_matrix_has_its_own_count():
    sample = rows_at([40] * 10, [0] * 3 + [1] * 7)
    predicted = np.array([0.1] + [0.9] * 2 + [0.1] * 3 + [0.5] * 4)
    scores = measures(sample, predicted, threshold=0.5)
    cells = ("true_negatives", "false_positives", "false_negatives", "true_positives")
    assert [scores[cell] for cell in cells] == [1, 2, 3, 4]


def test_the_long_run_by_hand():
    """One in ten leaves at 52, and one in twenty at 57. The model says 5% for all."""
    sample = rows_at([52] * 20 + [57] * 20, [1, 1] + [0] * 18 + [1] + [0] * 19)
    result = long_run(sample, np.full(40, 0.05))
    assert result.actual == pytest.approx((0.9**3 * 0.95**7 + 0.95**5) / 2)
    assert result.expected == pytest.approx((0.95**10 + 0.95**5) / 2)
