"""The tests of passages into invalidity, by age and by seniority."""

import numpy as np
import pytest
from support import (
    age_table,
    fit,
)
from support.dossier import DOSSIER, claims_of_two_ages, results


def test_passages_that_depend_on_age_fail_a_law_that_does_not():
    rows = claims_of_two_ages(passing=lambda age, end: np.where(age > 45, 0.15, 0.05))
    pooled, by_age = fit(rows, **DOSSIER), fit(rows, by_age=True, **DOSSIER)
    assert [results(each)["passages_by_age"] for each in (pooled, by_age)] == ["fail", "pass"]
    assert results(pooled)["passages_by_seniority"] == "pass"
    table = pooled.tables["passages_by_age"]
    assert table["ratio"].tolist() == pytest.approx([0.5, 1.5], abs=0.07)
    assert table["actual"].sum() == (rows["exit_reason"] == "invalidité").sum()


def test_passages_by_seniority_fail_a_positioned_law_that_misses_them(tmp_path):
    """The reference has twice the exits of the first six months in the later ones, where the claims have the same."""
    survivors = np.cumprod([1, *[0.85] * 6, *[0.7] * 18])
    reference = age_table(tmp_path / "reference.csv", dict.fromkeys(range(38, 53), survivors))
    positioned = {"reference": reference, "position": True, "full_credibility": 10**5, "table_month": 30}
    assert results(fit(claims_of_two_ages(), **DOSSIER, **positioned))["passages_by_seniority"] == "fail"
