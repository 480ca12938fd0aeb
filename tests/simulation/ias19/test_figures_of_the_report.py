"""Mean rates, next year's expense, the reconciliation and the pooling of small groups, against hand calculations."""

import numpy as np
import pandas as pd
import pytest
from support import staff, valued
from support.valuations import YEARLY, pensioner, rolled

from sojourn.simulation.ias19.results.privacy import plans_to_pool
from sojourn.simulation.life_tables.age_rates import AGES, EXIT, AgeRates
from sojourn.simulation.life_tables.samples import life_expectancies, rates_at


def rows_of(table, by, keys, column):
    return table[table["by"] == by].set_index(keys)[column].to_dict()


def test_rates_of_a_table_at_both_dates(write):
    """Those who were 39 are now 40. The two of 62 are too few for a band, and join the one before."""
    table = str(write("category,age,rate\nA,18,0.10\nA,40,0.04\nB,18,0.20\nB,40,0.02\nB,60,0\n", "turnover.csv"))
    people = [(39, 5, {"category": "A"})] * 20 + [(46, 5, {"category": "B"})] * 18 + [(61, 5, {"category": "B"})] * 2
    before = staff(*people, year=2024)
    result, _ = rolled(before, before.assign(salary=12_100), changes={"salary_growth": 0.03}, turnover=table)
    rates = result.tables["rates"]

    assert rows_of(rates, "all", "valuation_date", "turnover") == pytest.approx(
        {"2025-12-31": (20 * 0.04 + 18 * 0.02) / 40, "2024-12-31": (20 * 0.10 + 18 * 0.02) / 40}
    )
    assert rows_of(rates, "all", "valuation_date", "salary_growth") == pytest.approx(
        {"2025-12-31": 0.03, "2024-12-31": 0}
    )
    assert rows_of(rates, "age", ["valuation_date", "age"], "turnover") == pytest.approx(
        {
            ("2025-12-31", "40–44"): 0.04,
            ("2025-12-31", "45–64"): 0.018,
            ("2024-12-31", "35–39"): 0.10,
            ("2024-12-31", "45–64"): 0.018,
        }
    )
    by_category = rows_of(rates, "category", ["valuation_date", "category"], "turnover")
    assert [by_category["2024-12-31", name] for name in "AB"] == pytest.approx([0.10, 0.018])
    assert rates["promotion"].isna().all()
    assert rates["employees"].min() >= 5


def test_four_employees_have_no_mean_rate():
    assert valued(staff(*[(40, 5)] * 4), turnover=0.1).tables["rates"].empty


def test_next_years_expense():
    """Three months of 1,000 are due in two years, and 18 of the 20 years are served."""
    accounts = {
        "assets": 4000,
        "asset_ceiling": 500,
        "expected_contributions": 300,
        "expected_benefits_from_assets": 100,
    }
    result = valued(staff((62, 18)), discount_rate=0.05, accounts=accounts)
    pvfb = 3000 / 1.05**2
    net_interest = 0.05 * (pvfb * 19 / 20 - 4100 + (4000 - pvfb * 18 / 20 - 500))
    lines = result.tables["next_year"].set_index("line")["amount"]
    assert lines[["service_cost", "return_on_assets", "net_interest"]].tolist() == pytest.approx(
        [pvfb / 20, -205, net_interest]
    )
    assert result.summary["next_year_expense"] == pytest.approx(pvfb / 20 + net_interest)


def test_the_reconciliation_keeps_awards_and_the_ceiling_apart():
    """With no discounting, a rise of 10% adds to 19/20 of three months of indemnity, and of one month of award."""
    before = staff((62, 18), year=2024)
    accounts = {"assets": 3500, "asset_ceiling": 100, "contributions": 400}
    plans = {"scale": "metallurgie", "award": [{"service": [20], "months": [1]}]}
    opening = {"assets": 3000, "asset_ceiling": 100}
    result, _ = rolled(before, before.assign(salary=13_200), changes={"accounts": accounts}, accounts=opening, **plans)
    table = result.tables["net_liability"].set_index("line")
    expected = {
        "opening": [2700, 900, -3000, 200, 800],
        "service_cost": [150, 50, 0, 0, 200],
        "return_beyond_interest": [0, 0, -100, 0, -100],
        "experience": [285, 95, 0, 0, 380],
        "asset_ceiling_change": [0, 0, 0, 65, 65],
        "contributions": [0, 0, -400, 0, -400],
        "closing": [3135, 1045, -3500, 265, 945],
    }
    np.testing.assert_allclose(table.loc[list(expected)], list(expected.values()), atol=1e-6)
    np.testing.assert_allclose(table.drop(list(expected)), 0, atol=1e-6)
    assert result.summary["accounts"]["ias19"]["oci"] == pytest.approx(285 - 100 + 65)


def test_one_employee_among_pensioners_is_pooled():
    """The payroll of B would be that employee's pay."""
    people = [(40, 5, {"category": name}) for name in "A" * 6 + "B" + "C" * 9]
    census = staff(*people, *[pensioner(70, category="B")] * 6)
    breakdown = valued(census.assign(sex="M"), annuity=[YEARLY], mortality="TH-TF-00-02").tables["breakdown"]
    assert rows_of(breakdown, "category", "group", "people") == {"C": 9, "(others)": 13}


def test_two_tables_do_not_differ_by_one_person():
    """The holding company is the five directors and one clerk, whose pay would be the gap between the two."""
    categories = ["Director"] * 5 + ["Clerk"] * 21
    companies = ["Holding"] * 6 + ["Shop"] * 8 + ["Works"] * 12
    breakdown = valued(staff(*[(40, 5)] * 26).assign(category=categories, company=companies)).tables["breakdown"]
    assert rows_of(breakdown, "category", "group", "people") == {"Clerk": 21, "Director": 5}
    assert rows_of(breakdown, "company", "group", "people") == {"Works": 12, "(others)": 14}


def test_a_small_plan_joins_the_next_smallest():
    members = pd.DataFrame({"closing": [2, 40, 9, 0], "opening": [2, 40, 8, 0]}, index=list("abcd"))
    assert plans_to_pool(members) == ["a", "c"]
    assert plans_to_pool(members.drop("a")) == []
    assert plans_to_pool(members, awards=["c"]) == ["a", "b"]
    assert plans_to_pool(members, awards=["a"]) == ["a", "c"]


def test_samples_of_a_life_table():
    """Half die at 65, half of the rest at 66, and all at 67."""
    rates = np.zeros((1, 1, AGES))
    rates[..., 65:] = 1
    rates[..., 65:67] = 0.5
    flat = AgeRates.flat("table", EXIT, 0)
    table = AgeRates(flat.name, EXIT, flat.keys, rates, covered=np.array([[50, AGES]]))
    assert life_expectancies(table, 65, 2025).tolist() == [0.5 + 0.5 + 0.25]
    assert rates_at(table, 66, 2025).tolist() == [0.5]
    assert np.isnan(rates_at(table, 40, 2025)).all()
