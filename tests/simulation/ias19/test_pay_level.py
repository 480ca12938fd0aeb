"""The general level of pay rises, apart from the career effect."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import (
    DATA,
    alternatives,
    codes,
    notice,
    refused,
    staff,
    valued,
)
from support.valuations import facts_of

from sojourn.estimation import fit_workforce
from sojourn.estimation.workforce.salary.levels import exceptional_years
from sojourn.simulation import predict

SPIKE = [0.02] * 5 + [0.06, 0.05, 0.035]
# Ten years from retirement, with two months of a salary of 12,000 half earned.
ONE, EARNED = staff((54, 5)), 2000 * 5 / 15


def censuses(rises, people=40, career=lambda age: 0 * age, noise=0.0, bonus=0.0):
    """Nobody leaves. The last census is of 2025."""
    random, rows = np.random.default_rng(0), []
    age, pay = 22.5 + np.arange(people) % 30, np.full(people, 12_000.0)
    for year, rise in enumerate([*rises, 0], 2025 - len(rises)):
        paid = pay * random.lognormal(-(bonus**2) / 2, bonus, people)
        rows.append(pd.DataFrame({"year": year, "employee_id": range(people), "age": age, "salary": paid}))
        pay, age = pay * (1 + rise) * (1 + career(age)) * (1 + noise * random.normal(size=people)), age + 1
    return pd.concat(rows)


def fitted(census, **settings):
    return fit_workforce(census, **{"laws": "salary", "models": "classical", **settings})


@pytest.fixture(scope="module")
def spiked():
    return fitted(censuses(SPIKE))


def test_a_spike_is_priced_and_not_carried_forward(spiked):
    table = spiked.tables["pay_levels"].set_index("year")
    assert table["level"].tolist() == pytest.approx(SPIKE)
    assert table.index[table["exceptional"]].tolist() == [2023, 2024, 2025]
    result = valued(ONE, salary_growth=spiked.bundle)
    recent = (1.06 * 1.05 * 1.035) ** (1 / 3)
    assert result.total == pytest.approx(EARNED * 1.02**10)
    assert alternatives(result) == {"pay-level": pytest.approx(EARNED * recent**10)}
    facts = facts_of(result, "pay-level")
    assert [round(facts["total"]), round(facts["other"])] == [813, 1068]
    assert notice(result, "pay-level").remedy.values["level"] == "0.04828"
    assert notice(result, "pay-level").worth == pytest.approx((recent / 1.02) ** 10 - 1)
    assert "pay-level" not in codes(valued(ONE, {"materiality": 0.4}, salary_growth=spiked.bundle))


def test_the_basis_states_the_level_alone_or_over_inflation(spiked, write):
    assert valued(ONE, salary_growth=spiked.bundle, pay_level=0.03).total == pytest.approx(EARNED * 1.03**10)
    index = 100 * np.cumprod([1, *((1 + np.array(SPIKE)) / 1.005)])
    prices = write(pd.DataFrame({"year": range(2017, 2026), "index": index}).to_csv(index=False), "prices.csv")
    for real in (False, True):
        bundle = fitted(censuses(SPIKE), prices=prices, real=real).bundle
        assert valued(ONE, salary_growth=bundle, inflation=0.018).total == pytest.approx(EARNED * (1.018 * 1.005) ** 10)
        assert valued(ONE, salary_growth=bundle, pay_level=0.03).total == pytest.approx(EARNED * 1.03**10)


@pytest.mark.parametrize(
    ("basis", "code", "setting"),
    [
        ({"inflation": 0.02}, "inflation-unused", "pay_level"),
        ({"inflation": 0.02, "pay_level": 0.02}, "conflicting-settings", "pay_level"),
        ({"salary_growth": 0.02, "pay_level": 0.02}, "pay-level-without-law", "salary_growth"),
        (
            {"salary_growth": DATA / "format-1/workforce.bundle", "pay_level": 0.02},
            "law-without-pay-level",
            "pay_level",
        ),
    ],
)
def test_a_level_that_cannot_apply_is_refused(spiked, basis, code, setting):
    with refused(code, setting=setting):
        valued(ONE, **{"salary_growth": spiked.bundle} | basis)


def test_a_spike_of_half_the_history_is_still_set_aside():
    assert valued(ONE, salary_growth=fitted(censuses(SPIKE[2:])).bundle).total == pytest.approx(EARNED * 1.02**10)


@given(st.lists(st.floats(-0.05, 0.15), min_size=1, max_size=20), st.floats(-0.03, 0.03))
def test_at_least_half_the_years_are_ordinary_whatever_the_inflation(levels, inflation):
    levels = np.array(levels).round(3) + np.sqrt(np.arange(len(levels))) / 1e5
    exceptional = exceptional_years(levels)
    assert exceptional.sum() <= len(levels) / 2
    assert (exceptional == exceptional_years(levels + inflation)).all()


def test_a_short_history_says_so_and_gives_no_row():
    fit = fitted(censuses([0.02, 0.05, 0.03]))
    result = valued(ONE, salary_growth=fit.bundle)
    assert "too-short" in codes(fit)
    assert "too-short" in codes(result)
    assert (alternatives(result), result.total) == ({}, pytest.approx(EARNED * 1.03**10))


def test_years_that_differ_widen_the_interval():
    """The median of four years has π/2 times the variance of their mean, and a DBO due in ten years moves ten times."""
    rises = [0.01, 0.02, 0.03, 0.04]
    result = valued(ONE, {"sensitivities": True}, salary_growth=fitted(censuses(rises)).bundle)
    error = np.sqrt(np.pi / 2 * np.var(rises, ddof=1) / 4)
    errors = result.tables["intervals"].set_index("law")["std_error"]
    assert errors["pay_level"] == pytest.approx(result.total * 10 * error / 1.025, rel=0.001)
    assert facts_of(result, "unsure-pay-level")["margin"] == pytest.approx(2 * error)


def test_general_rises_do_not_hide_the_career_effect():
    """Pay grows 12% a year under 30 and 1% after, with general rises in three early years."""
    rises = [0, 0.02, 0.04, 0.08, 0, 0, 0, 0]
    census = censuses(rises, 600, lambda age: np.where(age < 30, 0.12, 0.01), 0.003)
    fit = fitted(census, models="glm,tree")
    people = pd.DataFrame({"employee_id": [1, 2], "year": 2025, "age": [26, 45], "salary": 20_000})
    assert predict(fit.bundle, people).table["salary_growth"].tolist() == pytest.approx([0.12, 0.01], abs=0.003)
    assert fitted(census, models="glm").selected == {"salary": "glm"}
    flat = fitted(census)
    assert "groups-missed" in codes(flat)
    rows = flat.tables["actual_expected"]
    assert rows["ratio"].tolist() == pytest.approx((rows["actual"] / rows["expected"]).tolist())
    # In the last year of rises, one age in thirty is still under 30.
    assert rows["actual"][0] == pytest.approx(0.01 + 0.11 / 30, abs=0.0005)


def test_the_rise_of_a_promotion_follows_the_level():
    """Four a year are promoted, with 10% on top of the general rise."""
    census = censuses(SPIKE)
    promoted = census["employee_id"] < 4 * (census["year"] - 2017)
    census = census.assign(category=np.where(promoted, "B", "A"), salary=census["salary"] * np.where(promoted, 1.1, 1))
    fit = fitted(census, laws="salary,promotion")
    assert fit.tables["promotion_moves"]["rise"].item() == pytest.approx(1.02 * 1.1 - 1)
    basis, person = {"salary_growth": fit.bundle}, ONE.assign(category="A")
    assert valued(person, pay_level=0.03, **basis).total / valued(person, **basis).total == pytest.approx(
        (1.03 / 1.02) ** 10
    )


def test_a_law_that_reads_pay_is_blind_to_the_general_level():
    census = censuses(SPIKE, 400, noise=0.03)
    low_paid = census["salary"] < census.groupby("year")["salary"].transform("median")
    leaves = (np.random.default_rng(1).random(len(census)) < np.where(low_paid, 0.2, 0.02)) & (census["year"] < 2025)
    census = census.assign(exit_reason=np.where(leaves, "resignation", ""))
    last_year = census["year"].where(leaves, 2025).groupby(census["employee_id"]).transform("min")
    stays = census[census["year"] <= last_year]
    fit = fitted(stays, laws="turnover,salary", models="glm", select={"turnover": "glm", "salary": "classical"})
    assert "pay" in fit.bundle.laws["turnover.glm"].describe()
    basis, person = {"salary_growth": fit.bundle, "turnover": fit.bundle}, ONE.assign(salary=15_000)
    totals = [valued(person, pay_level=level, **basis).total for level in (0.01, 0.05)]
    assert totals[1] / totals[0] == pytest.approx((1.05 / 1.01) ** 10)


def test_bonuses_do_not_pass_for_growth():
    """The mean ratio of two years' pay is 1.02 × exp(0.08²), which is 1.0266."""
    fit = fitted(censuses([0.02] * 8, 3000, bonus=0.08))
    assert fit.tables["pay_levels"]["usual_level"][0] == pytest.approx(0.02, abs=0.001)
    assert facts_of(fit, "volatile-pay")["noise"] == pytest.approx(0.08, abs=0.0015)


def test_the_rates_shown_are_at_the_level_of_the_valuation(spiked):
    rates = valued(staff(*[(54, 5)] * 5), salary_growth=spiked.bundle, pay_level=0.03).tables["rates"]
    assert rates["salary_growth"].tolist() == pytest.approx([0.03, 0.03])
