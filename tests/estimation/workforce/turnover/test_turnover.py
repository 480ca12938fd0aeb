"""Turnover as a valuation reads it: the oldest ages, the other exits, and the calendar year."""

import pandas as pd
import pytest
from known_staff import Company, draw_censuses
from support import alternatives, codes, notice, refused, staff, valued
from support.censuses import (
    exact_counts,
    fit_turnover,
    warning_quotes,
)

from sojourn.simulation import predict

# Two months of a salary of 12,000 are due after 15 years of service, of which 5 are done.
ONE = staff((54, 5))
EARNED = 2000 * 5 / 15


def test_late_resignations_stay_and_zero_is_the_alternative():
    census = exact_counts(resignation=0.04)
    observed, tapered = EARNED * 0.96**10, EARNED * 0.96**2 * 0.968 * 0.976 * 0.984 * 0.992
    result = valued(ONE, turnover=fit_turnover(census).bundle)
    assert (result.total, alternatives(result)) == (
        pytest.approx(observed, rel=1e-3),
        {"zero-age": pytest.approx(tapered, rel=1e-3)},
    )
    assert warning_quotes(result, "zero-age", "443", "567", "--zero-age 60")
    for family in ("classical", "glm"):
        fit = fit_turnover(census, models="glm", select={"turnover": family}, zero_age=60)
        asked = valued(ONE, turnover=fit.bundle)
        assert [asked.total, alternatives(asked)["zero-age"]] == pytest.approx([tapered, observed], rel=1e-3)
        assert fit.tables["turnover_table"].set_index("age")["rate"][[55, 58, 60]].tolist() == pytest.approx(
            [0.04, 0.016, 0], rel=0.01
        )


def test_a_refit_that_drops_the_parents_zero_age_says_so(tmp_path):
    census = exact_counts(resignation=0.04)
    parent = tmp_path / "parent.bundle"
    fit_turnover(census, zero_age=60).bundle.save(parent)
    assert warning_quotes(fit_turnover(census, parent=parent), "zero-age-changed", "--zero-age 60")
    assert "zero-age-changed" not in codes(fit_turnover(census, parent=parent, zero_age=60))


def test_turnover_is_zero_where_nobody_resigns():
    census = exact_counts(resignation=0.04)
    census = census[(census["age"] < 55) | (census["exit_reason"] == "")]
    old = pd.DataFrame({"employee_id": [1], "year": 2025, "age": 60.5})
    assert predict(fit_turnover(census).bundle, old).table["turnover"].item() == 0


def test_other_exits_are_priced_beside_resignations():
    others = {"Licenciement": 0.01, "Rupture conventionnelle": 0.01}
    census = exact_counts(**{"Démission": 0.04, "Décès": 0.01, "Mutation groupe": 0.01, "PSE 2025": 0.05} | others)
    # Nothing in this code says that it is a retirement, but the age of those who leave for it.
    census.loc[(census["age"] > 62) & (census["exit_reason"] == ""), ["exit_reason", "exit_date"]] = "R2", "2025-12-31"
    result = valued(ONE, turnover=fit_turnover(census).bundle)
    assert [result.total, alternatives(result)["other-exits"]] == pytest.approx(
        [EARNED * 0.96**10, EARNED * (0.96 * 0.98) ** 10], rel=1e-3
    )
    assert warning_quotes(result, "other-exits", "'Licenciement', 'Rupture conventionnelle'")
    assert warning_quotes(result, "other-exits", '--turnover-reason "Démission" --turnover-reason "Licenciement"')
    assert result.summary["turnover_reasons"] == ["Démission"]

    named = valued(ONE, turnover=fit_turnover(census, other_exit_reason="licenciement").bundle)
    assert alternatives(named)["other-exits"] == pytest.approx(EARNED * (0.96 * 0.99) ** 10, rel=1e-3)
    adopted = valued(ONE, turnover=fit_turnover(census, turnover_reason=["Démission", *others]).bundle)
    assert (adopted.total, "other-exits" in alternatives(adopted)) == (
        pytest.approx(EARNED * 0.94**10, rel=1e-3),
        False,
    )
    with refused("unknown-other-exit-reason", "'Démission'", "--other-exit-reason", setting="other_exit_reason"):
        fit_turnover(census, other_exit_reason="Démission")


def test_a_redundancy_plan_is_not_carried_forward():
    company = Company(employees=600, censuses=7, dismissals=0.01, redundancies={2022: 0.2})
    figures = notice(fit_turnover(draw_censuses(company, 0), last_year=None), "forfeiting-exits").text.values
    assert figures["plans"].values["years"] == ["2022"]
    # The rate in percent, as the note prints it.
    assert round(100 * figures["rate"], 1) == pytest.approx(1, abs=0.4)


@pytest.mark.parametrize(("factor", "reads_year"), [(1, False), (2.5, True)])
def test_the_year_is_read_only_where_turnover_has_moved(factor, reads_year):
    company = Company(employees=800, censuses=9, resignation_factors=dict.fromkeys((2023, 2024, 2025), factor))
    fit = fit_turnover(draw_censuses(company, 0), models="glm", last_year=None)
    assert ("year" in fit.bundle.laws["turnover.glm"].describe()) == reads_year
