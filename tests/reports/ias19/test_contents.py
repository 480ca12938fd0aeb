"""What the report of a valuation says, read from its document."""

import json
from datetime import date
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from support import BASIS, staff
from support.reports import assert_fit_for_a_client, client_text
from support.valuations import pensioner

from sojourn.common.notices import quiet
from sojourn.estimation import fit_workforce
from sojourn.fixtures import synthetic_census
from sojourn.reports.document.model import Number, Table
from sojourn.reports.document.outline import sections_of, with_parts
from sojourn.reports.ias19 import disclosures
from sojourn.reports.ias19.report import valuation_report
from sojourn.reports.ias19.section_names import section_names
from sojourn.settings.ias19 import ValueSettings
from sojourn.simulation.ias19.valuation import value_with
from sojourn.simulation.ias19.year.opening_inputs import OpeningInputs

PLAIN = BASIS | {"scale": "metallurgie", "discount_rate": 0.03, "turnover": 0.05}


def reported(census, basis, opening=None, sensitivities=False):
    settings = ValueSettings(sensitivities=sensitivities, opening_basis="old.toml" if opening else None)
    inputs = OpeningInputs(basis=opening, census=None, movements=None) if opening else None
    run = value_with(census, basis, settings, quiet, inputs)
    document = valuation_report(run)
    assert_fit_for_a_client(document, section_names(settings))
    return run, document


def tables_of(document):
    blocks = [block for section in with_parts(sections_of(document)) for block in section.blocks]
    tables = [block for block in blocks if isinstance(block, Table)]
    by_title = {str(table.title): table for table in tables}
    assert len(by_title) == len(tables)
    return by_title


def numbers_of(table):
    cells = [cell.value if isinstance(cell, Number) else cell for row in table.rows for cell in row]
    return [cell for cell in cells if isinstance(cell, int | float)]


def statuses(run):
    return {paragraph: answer.status for paragraph, answer in disclosures.answers_of(run).items()}


def test_a_report_with_every_section(write):
    history = synthetic_census(200, seed=2)
    laws = fit_workforce(history, models="classical").bundle
    census = history.query("year >= 2024 and birth_date < '1972'")
    basis = PLAIN | {
        "discount_rate": str(write("maturity,rate\n1,0.02\n20,0.04\n", "my_curve.csv")),
        "discount_source": "Index of bonds rated AA",
        "salary_growth": laws,
        "turnover": laws,
        "mortality": "TGH-TGF-05",
        "retirement_age": "full-rate",
        "award": [{"service": [20], "amount": [500]}],
        "annuity": [{"accrual": 0.005}],
        "accounts": {"assets": 1e5, "expected_contributions": 1e4},
        "funding": {},
        "defined_contribution": {"contribution": 0.1, "net_return": 0.04},
    }
    table = str(write("age,rate\n30,0.1\n50,0.7\n", "my_turnover.csv"))
    opening = PLAIN | {"valuation_date": "2024-12-31", "turnover": table, "scale": "syntec"}
    run, document = reported(census, basis, opening, sensitivities=True)

    tables = tables_of(document)
    assert tables["Spot rates"].rows == [(1, 0.02), (20, 0.04)]
    assert tables["Turnover: table applied"].rows == [(16, 0.1), (50, 0.7)]
    assert "Retirement indemnities: months of pay, by years of service at 2024-12-31" in tables
    assert "Index of bonds rated AA" in client_text(document)
    salary = run.closing_basis.assumptions.laws.salary.law
    flat_rate = salary.predict(census).mean()
    assert f"averages {flat_rate:.2%}" in client_text(document)
    assert document.as_of == date(2025, 12, 31)
    given = {paragraph for paragraph, status in statuses(run).items() if status == disclosures.GIVEN}
    assert {"140(a)(i)", "140(a)(ii)", "141(c)(ii)", "141(c)(iii)", "145(a)", "147(b)"} <= given
    assert statuses(run)["142"] == disclosures.LEFT


def test_the_opening_does_not_repeat_a_finding_of_the_closing():
    history = synthetic_census(40, seed=2).query("year >= 2022")
    basis = PLAIN | {"turnover": fit_workforce(history, models="classical", laws="turnover").bundle}
    run, _ = reported(history, basis, basis | {"valuation_date": "2024-12-31"})
    findings = [str(notice.text.values["text"]) for notice in run.notices if notice.code == "from-the-fit"]
    assert findings
    assert len(set(findings)) == len(findings)


def test_the_disclosures_claim_nothing_that_the_report_lacks():
    run, _ = reported(staff(*[(40, 5)] * 6), PLAIN)
    found = statuses(run)
    given = [paragraph for paragraph, status in found.items() if status == disclosures.GIVEN]
    assert given == ["139(a)(i)", "144", "147(c)"]
    assert {found[paragraph] for paragraph in ("140(a)(ii)", "141(a)", "145(a)")} == {disclosures.LEFT}
    assert {found[paragraph] for paragraph in ("140(a)(i)", "142", "146")} == {disclosures.NOT_APPLICABLE}


@pytest.mark.parametrize("pensioners", [0, 7])
def test_the_pay_of_a_lone_employee_is_in_no_table(pensioners):
    census = staff((40, 5, {"salary": 43_217}), *[pensioner(70)] * pensioners).assign(sex="M")
    _, document = reported(census, PLAIN | {"mortality": "TH-TF-00-02", "annuity": [{"accrual": 0.01}]})
    for table in tables_of(document).values():
        assert pytest.approx(43_217) not in numbers_of(table)


def test_funded_awards_alone_have_no_statement_of_other_comprehensive_income():
    census = pd.concat([staff(*[(54, 15)] * 5, year=2024)] * 2).assign(year=[2024] * 5 + [2025] * 5)
    basis = BASIS | {"award": [{"service": [20], "amount": [100]}]}
    opening = basis | {"valuation_date": "2024-12-31", "accounts": {"assets": 300}}
    _, document = reported(census, basis | {"accounts": {"assets": 345}}, opening)
    tables = tables_of(document)
    assert "Other comprehensive income" not in tables
    assert numbers_of(tables["Profit or loss"]) == pytest.approx([5 * 5, -45, 25 - 45])


def test_the_summary_quotes_its_amounts_in_the_currency_of_the_signer():
    run, _ = reported(staff((40, 5)), PLAIN | {"accounts": {"assets": 345}})
    text = client_text(valuation_report(run, "CHF"))
    assert "345 CHF" in text
    assert "€" not in text


def test_a_plan_of_one_member_has_no_figures_of_its_own():
    census = staff(*[(50, 10, {"category": "A"})] * 8, (50, 10, {"category": "Chief", "salary": 90_000}))
    award = {"name": "Bonus", "service": [20], "months": [6], "categories": ["Chief"]}
    run, document = reported(census, PLAIN | {"award": [award]})
    own = run.result.tables["plans"]["dbo"].tolist()
    for table in tables_of(document).values():
        assert not any(pytest.approx(amount) in numbers_of(table) for amount in own)


def two_years_with_a_trio(**plans):
    """Two of the eight employees of the main company are past any award, so the awards are its smaller plan."""
    people = [(50, 10, {"company": "Main"})] * 6 + [(50, 25, {"company": "Main"})] * 2
    people += [(53, 12, {"company": "Trio", "salary": 43_217})] * 3
    census = pd.concat([staff(*people, year=2024)] * 2).assign(year=[2024] * 11 + [2025] * 11)
    basis = {key: value for key, value in PLAIN.items() if key != "scale"} | plans
    return reported(census, basis, basis | {"valuation_date": "2024-12-31"})


def test_a_small_plan_is_not_the_other_plans_less_the_awards():
    indemnities = [
        {"name": "Large", "scale": "metallurgie", "companies": ["Main"]},
        {"name": "Small", "scale": "syntec", "companies": ["Trio"]},
    ]
    award = {"service": [20], "amount": [500], "companies": ["Main"]}
    run, document = two_years_with_a_trio(award=[award], indemnity=indemnities)
    own = run.result.tables["plans"].set_index("plan")["dbo"]["Small"]
    amounts = np.array([number for table in tables_of(document).values() for number in numbers_of(table)])
    assert not np.isclose(amounts[:, None] - amounts, own, rtol=0, atol=0.011).any()
    assert "small-plan-shown" not in [notice.code for notice in run.notices]


def test_the_signer_is_told_of_a_small_plan_that_the_accounts_give_away():
    award = {"name": "Bonus", "service": [20], "amount": [500], "companies": ["Trio"]}
    run, document = two_years_with_a_trio(award=[award], indemnity=[{"scale": "syntec"}])
    (notice,) = (notice for notice in run.notices if notice.code == "small-plan-shown")
    assert (notice.text.values["plans"], notice.for_client) == (["Bonus"], False)
    assert "confidential" in client_text(document)


def test_the_payments_by_year_give_no_retirement_away():
    """Ten people retire one by one, in years 22 to 31. The first five make a period, and so do the others."""
    census = staff(*[(PLAIN["retirement_age"] - years, 5) for years in range(22, 32)])
    run, document = reported(census, PLAIN)
    yearly = run.result.tables["payments"].set_index("year")["payments"]
    paid = [row[:2] for row in tables_of(document)["Payments by year"].rows if row[1]]
    first_five = pytest.approx(yearly.loc[:2051].sum())
    assert paid == [("2047–2051", first_five), ("2052–2056", pytest.approx(yearly.loc[2052:].sum()))]
    (chart,) = [block for section in document.sections if section.name == "payments" for block in section.blocks[1:2]]
    assert len(set(chart.panels[0].series[0].y) - {0}) == 2


def test_a_census_with_every_row_used_is_accounted_for():
    _, document = reported(staff(*[(40, 5)] * 6), PLAIN)
    assert "6 rows read = 6 used" in client_text(document)


def test_a_missing_source_of_the_rate_is_left_to_settle(sojourn, write):
    staff(*[(40, 5)] * 6).to_csv("census.csv", index=False)
    basis = "\n".join(f"{key} = {json.dumps(value)}" for key, value in PLAIN.items())
    write(basis, "basis.toml")
    assert "discount_source" in sojourn("value census.csv --basis basis.toml --no-sensitivities --out out").out
    assert "Apart from that source" in Path("out/report.html").read_text("utf-8")
    write(f"{basis}\ndiscount_source = 'AA bonds'", "basis.toml")
    assert "discount_source" not in sojourn("value census.csv --basis basis.toml --no-sensitivities --out out").out
