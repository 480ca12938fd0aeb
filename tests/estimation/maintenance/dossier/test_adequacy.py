"""Actual against expected exits, and the tests of fit."""

import numpy as np
import pytest
from scipy import stats
from support.claims import hospital_accidents
from support.dossier import results

from sojourn.estimation.maintenance.dossier.deviations import signs_and_runs


def test_signs_and_runs_by_hand():
    """Of the 20 orders of three signs of each kind, 2 have two runs and 4 have three."""
    assert signs_and_runs(np.array([1, 1, 1, -1, -1, -1])).runs_p == pytest.approx(2 / 20)
    assert signs_and_runs(np.array([1, -1, -1, -1, 1, 1])).runs_p == pytest.approx(6 / 20)
    assert signs_and_runs(np.array([1, 1, 1, 1, 1, -1])).signs_p == pytest.approx(14 / 64)


def test_signs_and_runs_need_five_cells_and_runs_need_both_signs():
    too_few = signs_and_runs(np.array([1, -1, 1, -1]))
    assert (too_few.positive, too_few.runs) == (2, 4)
    assert np.isnan([too_few.signs_p, too_few.runs_p]).all()
    one_sign = signs_and_runs(np.ones(5))
    assert one_sign.signs_p == pytest.approx(2 / 32)
    assert np.isnan(one_sign.runs_p)


def test_actual_against_expected_and_chi_square():
    tables = hospital_accidents(dossier=True, smoothing=38.2547285).tables
    law, month = tables["graduated"][1:], tables["actual_expected"].set_index("period").loc[47]
    interval = stats.binomtest(10, 124).proportion_ci()
    assert month[["ratio", "lower", "upper"]].tolist() == pytest.approx(
        np.array([10 / 124, *interval]) / 0.0817733222, rel=1e-5
    )
    expected = law["exposure"] * law["exit_rate"]
    assert expected.min() >= 5
    (test,) = tables["tests"].to_dict("records")
    assert test["chi_square"] == pytest.approx(
        ((law["exits"] - expected) ** 2 / (expected * (1 - law["exit_rate"]))).sum()
    )
    assert test["chi_square_degrees"] == pytest.approx(47 - 22.3981098, rel=1e-5)


def test_too_much_smoothing_fails_the_tests():
    checks = results(hospital_accidents(dossier=True, smoothing=1e7))
    assert (checks["chi_square"], checks["runs"], checks["backtest"]) == ("fail", "fail", "not_tested")
