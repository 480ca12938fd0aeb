"""A retained law by head, and as a valuation weighs it. See "Balancing" in docs/workforce.md."""

import numpy as np

from sojourn.estimation.workforce.contest.results import Contest
from sojourn.estimation.workforce.evidence.actual_expected import GrowthFigures, compare_growth
from sojourn.estimation.workforce.families.balancing import is_enough_to_balance


def is_balanced_table(contest: Contest) -> bool:
    """Whether the retained law is the classical one, balanced. It then need not give back its own data by head."""
    return contest.retained == "classical" and is_enough_to_balance(contest.sample)


def mean_fitted_rate(contest: Contest) -> float:
    """The retained law's rate, averaged by exposure over the rows that it was fitted on."""
    sample = contest.sample
    return sample.as_rate(float(np.average(sample.predicted(contest.retained_law), weights=sample.weight)))


def weighted_growth_test(contest: Contest) -> GrowthFigures:
    """The out-of-sample test of the retained salary law, with the weights of balancing: pay × (service + ½)²."""
    tested = contest.out_of_sample(contest.retained)
    rows, predicted = tested.rows.as_observed(tested.predicted)
    return compare_growth(rows, predicted, rows.valuation_weights() / rows.weight)
