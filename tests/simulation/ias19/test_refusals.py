"""What a valuation refuses or warns of, by code, with the facts that each message must quote."""

import pandas as pd
import pytest
from support import BASIS, DATA, codes, notice, refused, staff, valued
from support.valuations import exits, rolled

BUNDLE = DATA / "format-1/workforce.bundle"
LAST_YEAR = BASIS | {"scale": "legal", "valuation_date": "2024-12-31"}
ONE = staff((40, 5))


@pytest.mark.parametrize(
    ("code", "setting", "basis", "fact"),
    [
        ("basis-file-missing", "turnover", {"turnover": "absent.csv"}, "absent.csv"),
        ("model-without-bundle", "model", {"model": {"turnover": "glm"}}, "turnover"),
        ("inflation-unused", "salary_growth", {"inflation": 0.02}, "inflation"),
        ("promotions-need-category", "promotion", {"promotion": BUNDLE}, "'category'"),
        ("column-needed-by-table", "column", {"retirement_age": {"Cadre": 65}}, "retirement_age"),
        ("column-needed-by-plan", "column", {"indemnity": [{"scale": "legal", "companies": "A"}]}, "'company'"),
        ("not-one-indemnity-plan", "indemnity", {"indemnity": [{"scale": "legal"}, {"scale": "syntec"}]}, ": 2 "),
    ],
)
def test_a_basis_that_cannot_apply_is_refused(code, setting, basis, fact):
    with refused(code, fact, setting=setting):
        valued(ONE, **basis)


@pytest.mark.parametrize(
    ("code", "setting", "settings", "fact"),
    [
        ("setting-needs-another", "opening_basis", {"opening_census": ONE}, "--opening-basis"),
        ("setting-needs-another", "opening_basis", {"movements": exits(E0="death")}, "--opening-basis"),
        ("opening-census-needed", "opening_census", {"opening_basis": LAST_YEAR}, "'year'"),
        ("too-many-to-explain", "explain", {"explain": [str(number) for number in range(201)]}, "200"),
        ("explained-employee-unknown", "explain", {"explain": "Z9"}, "Z9"),
    ],
)
def test_settings_that_cannot_apply_are_refused(code, setting, settings, fact):
    with refused(code, fact, setting=setting):
        valued(ONE, settings)


def test_a_rejected_employee_cannot_be_explained():
    people = staff((40, 5), (40, 5, {"salary": None}))
    with refused("explained-row-rejected", "E1", setting="explain"):
        valued(people, {"explain": "E1", "max_rejected": 0.5})


def test_a_census_of_one_year_cannot_serve_for_both():
    with refused("opening-year-absent", "2024", setting="opening_census"):
        valued(ONE.assign(year=2025), {"opening_basis": LAST_YEAR})


def test_a_payment_from_an_unknown_plan_is_refused():
    movements = exits(E0=("retirement", 100)).assign(plan="Médailles")
    with refused("unknown-paying-plan", "'Médailles'", "'indemnity'"):
        rolled(staff((40, 5), year=2024), ONE, movements)


def test_an_error_on_last_years_basis_keeps_its_code():
    before = staff((40, 5, {"category": "A"}), year=2024)
    after = before.assign(category="B")
    with refused("group-absent", "--movements", "category 'B'", setting="fallback"):
        rolled(before, after, changes={"retirement_age": 64}, retirement_age={"A": 64})


def test_doubts_about_the_plans_are_named():
    people = staff((40, 5, {"category": "Cadre"}), (40, 5, {"category": "ETAM"}))
    award = {"service": [20], "amount": [100], "categories": ["Cadre", "Ouvrier"]}
    result = valued(people, scale="syntec", departure="employer", award=[award])
    assert codes(result) == {"managers", "levy", "plan-scope", "employer-too-early"}
    assert notice(result, "managers").text.values["names"] == "'Cadre'"
    assert notice(result, "levy").text.values["rate"] == 0.4
    assert notice(result, "plan-scope").text.values["values"] == "'Ouvrier'"


def test_odd_salaries_are_named():
    people = staff(*[(40, 5)] * 3)
    assert codes(valued(people.assign(salary=2500))) == {"pay-unit"}
    assert notice(valued(people.assign(salary=[12_000, 12_000, 2000])), "odd-pay").text.values["n"] == 1


def test_small_groups_are_pooled_with_enough_others():
    """A pool of two would still tell what they earn, so the group of five joins them."""
    categories = pd.Series(["A", "B", "C"]).repeat([2, 5, 6]).to_numpy()
    breakdown = valued(staff(*[(40, 5)] * 13).assign(category=categories)).tables["breakdown"]
    assert breakdown.query("by == 'category'").set_index("group")["people"].to_dict() == {"C": 6, "(others)": 7}
