"""Federal and age-factor formulas, funding, and the account beside them. Pay is 12,000, and everybody dies at 80."""

import pytest
from support import (
    refused,
    staff,
    valued,
)
from support.valuations import facts_of


@pytest.fixture
def worth(write):
    def of(person, age, basis=None, **plan):
        terms = {"payments_per_year": 1, "in_advance": True} | plan
        life = write("age,rate\n0,0\n79,1\n", "life.csv")
        return valued(staff(person), retirement_age=age, annuity=[terms], **{"mortality": life} | (basis or {}))

    return of


@pytest.mark.parametrize(
    ("person", "age", "plan", "rate", "start"),
    [
        ((50, 25), 55, {"formula": "csrs"}, 0.5625, 55),
        ((50, 24), 55, {"formula": "csrs"}, 0.5425, 62),
        ((58, 18), 60, {"formula": "csrs"}, 0.3625, 60),
        ((60, 5), 62, {"formula": "csrs"}, 0.11, 62),
        ((60, 42), 62, {"formula": "csrs"}, 0.8, 62),
        ((60, 2), 62, {"formula": "csrs"}, 0, 62),
        ((60, 18), 62, {"formula": "fers"}, 0.22, 62),
        ((60, 17), 62, {"formula": "fers"}, 0.19, 62),
        ((58, 18), 60, {"formula": "fers"}, 0.2, 60),
        ((50, 23), 57, {"formula": "fers"}, 0.3, 57),
        ((50, 13), 57, {"formula": "fers"}, 0.2 * 0.75, 57),
        ((50, 24), 56, {"formula": "fers"}, 0.3, 62),
        ((50, 20), 57, {"accrual": {"50": 0.011, "55": 0.02, "63": 0.024}}, 27 * 0.021, 57),
        ((45, 20), 48, {"accrual": {"50": 0.011, "55": 0.02}}, 23 * 0.011, 50),
        ((50, 30), 55, {"accrual": {"50": 0.03}, "max_rate": 0.9}, 0.9, 55),
    ],
)
def test_formulas(worth, person, age, plan, rate, start):
    summary = worth(person, age, **plan).summary
    assert summary["pvfb"] == pytest.approx(12_000 * rate * (80 - start))
    assert summary["dbo"] == pytest.approx(summary["pvfb"] * person[1] / (person[1] + age - person[0]))


@pytest.mark.parametrize(("prices", "cola"), [(0.015, 0.015), (0.025, 0.02), (0.04, 0.03)])
def test_fers_follows_prices_in_part_from_62(worth, prices, cola):
    expected = 2400 * (2 + sum((1 + cola) ** years for years in range(18)))
    assert worth((58, 18), 60, formula="fers", indexation=prices).summary["pvfb"] == pytest.approx(expected)


def test_a_federal_leaver_waits_for_62(worth):
    """Half leave at 60 with 29 years, a quarter at 61 with 30, and the rest retire then."""
    expected = 12_000 * (0.5 * 0.29 * 18 + 0.25 * 0.3 * 18 + 0.25 * 0.3 * 19)
    assert worth((59, 28), 61, {"turnover": 0.5}, formula="fers").summary["pvfb"] == pytest.approx(expected)


def test_funding(worth):
    accounts = {"assets": 20_000, "contributions": 1000}
    terms = {"opening_assets": 25_000, "expected_return": 0.0816, "years": 15, "growth": 0.03}
    basis = {"discount_rate": 0.05, "accounts": accounts}
    result = worth((60, 30), 62, basis | {"funding": terms}, accrual=0.02)
    lines, schedule = result.summary["funding"], result.tables["amortisation"]
    smoothed = 0.8 * (27_040 + 1040) + 0.2 * 20_000
    assert [lines["smoothed_assets"], lines["funded_ratio"]] == pytest.approx([smoothed, smoothed / result.total])
    balance = result.total - smoothed
    for year in range(15):
        balance = balance * 1.05 - lines["amortisation"] * 1.03**year * 1.05**0.5
        assert schedule["closing"][year] == pytest.approx(balance, abs=1e-6)
    assert balance == pytest.approx(0, abs=1e-6)
    held = worth((60, 30), 62, basis | {"funding": terms | {"corridor": 0.2}}, accrual=0.02)
    assert held.summary["funding"]["smoothed_assets"] == 24_000


def test_account(worth):
    account = {"defined_contribution": {"contribution": 0.1, "net_return": 0.04}}
    result = worth((59, 20), 62, account, accrual=0.02)
    balance = 1200 * (1.04**0.5 + 1.04**1.5 + 1.04**2.5)
    assert result.employees.loc[0, ["db_pension", "dc_balance", "dc_pension"]].tolist() == pytest.approx(
        [720, balance, balance / 18]
    )
    assert result.tables["defined_contribution"]["matching_contribution"].item() == pytest.approx(
        0.1 * 720 * 18 / balance
    )


@pytest.mark.parametrize("attribution", ["service", "accrual", "ifric-2021"])
def test_service_past_the_cap_earns_nothing(worth, attribution):
    basis = {"defined_contribution": {"contribution": 0.1, "net_return": 0}, "attribution": attribution}
    assert worth((60, 42), 62, basis, formula="csrs").employees["db_pension"][0] == pytest.approx(0)


def test_a_plan_has_one_formula(worth):
    with refused("accrual-or-formula", "annuity[1]"):
        worth((50, 20), 62, accrual=0.01, formula="fers")


def test_a_surplus_beside_awards_is_named_and_funding_leaves_them_out():
    """Assets of 9,000 fund indemnities of 1,500. Awards of 10,000 are outside the fund."""
    plans = {"scale": "metallurgie", "award": [{"service": [20], "amount": [20_000]}]}
    result = valued(staff((54, 10)), accounts={"assets": 9000}, funding={}, **plans)
    assert result.total == pytest.approx(11_500)
    assert facts_of(result, "surplus")["surplus"] == pytest.approx(7500)
    assert result.summary["funding"]["funded_ratio"] == pytest.approx(6)
