"""The remedies of an IAS 19 valuation on tables, and of its roll-forward."""

from functools import partial

import pandas as pd
import pytest
from support import BASIS, staff, valued
from support.remedies import complaint, cured, remedy_for, without
from support.valuations import YEARLY, exits, last_year, pensioner, rolled

# Ten years from retirement. With two months of a salary of 12,000, a third of which is earned, the DBO is 2,000 / 3.
ONE = staff((54, 5, {"category": "Cadre", "sex": "F", "company": "A"}))
TABLES = {
    "turnover.csv": "age,rate\n0,0\n",
    "short.csv": "age,rate\n54,0\n55,0.001\n60,0.002\n",
    "to_64.csv": "age,rate\n54,0\n55,0.001\n64,0.002\n",
    "to_100.csv": "age,rate\n54,0\n55,0.001\n60,0.002\n100,0.3\n",
    "closed.csv": "age,rate\n54,0\n55,0.001\n60,0.002\n70,1\n",
    "months.csv": "service,months\n0,0.1\n",
}
PERIOD = {"mortality": "TH-TF-00-02"}
LEGAL = {"scale": "legal"}


def case(code, wrong, *rights):
    """The keys of a basis that provoke a message, and then each set of keys that cures it."""
    return pytest.param(code, wrong, rights, marks=remedy_for(code), id=code)


def award(**changes):
    return {"award": [{"service": [10], "amount": [1000]} | changes]}


def pensions_on(table):
    return {"annuity": [YEARLY], "annuity_mortality": table}


@pytest.fixture(autouse=True)
def tables(write, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, content in TABLES.items():
        write(content, name)


@pytest.mark.parametrize(
    ("code", "wrong", "rights"),
    [
        case("basis-file-missing", {"turnover": "turnovers.csv"}, {"turnover": "turnover.csv"}),
        case("basis-file-missing", {"scale": "metalurgie"}, {"scale": "metallurgie"}),
        case("unknown-life-table", {"mortality": "TH"}, PERIOD, {"mortality": "TGH-TGF-05"}, {"mortality": "none"}),
        case("unknown-life-table", pensions_on("TH"), pensions_on("TH-TF-00-02"), pensions_on("TGH-TGF-05")),
        case("life-table-lacks-ages", {"mortality": "short.csv"}, {"mortality": "to_64.csv"}),
        case("life-table-does-not-end", pensions_on("to_64.csv"), pensions_on("to_100.csv"), pensions_on("closed.csv")),
        case(
            "regulatory-shift-of-another-table",
            {"mortality": "TGH-TGF-05", "age_shift": "regulatory"},
            PERIOD | {"age_shift": "regulatory"},
            {"mortality": "TGH-TGF-05"},
        ),
        case("fractional-age-shift", PERIOD | {"age_shift": 1.5}, PERIOD | {"age_shift": 2}),
        case("age-shift-by-sex", PERIOD | {"age_shift": {"F": 1}}, PERIOD | {"age_shift": {"F": 1, "M": 2}}),
        case("model-without-bundle", {"model": {"turnover": "glm"}}, {}),
        case("pay-level-without-law", {"pay_level": 0.02}, {"salary_growth": 0.02}),
        case("inflation-unused", {"inflation": 0.02}, {"salary_growth": 0.02}),
        case(
            "group-absent",
            {"retirement_age": {"ETAM": 64}},
            {"retirement_age": {"ETAM": 64, "Cadre": 64}},
            {"retirement_age": {"ETAM": 64}, "fallback": {"category": "ETAM"}},
        ),
        case(
            "not-one-indemnity-plan",
            {"indemnity": [LEGAL, {"scale": "syntec"}]},
            {"indemnity": [LEGAL | {"categories": "Cadre"}, {"scale": "syntec", "categories": "ETAM"}]},
        ),
        case(
            "not-one-indemnity-plan",
            {"indemnity": [LEGAL | {"categories": "ETAM"}]},
            {"indemnity": [LEGAL | {"categories": "ETAM"}, {"scale": "none", "categories": "Cadre"}]},
        ),
        case(
            "managers",
            {"scale": "syntec", "departure": "employer"},
            {"scale": "syntec", "departure": "employer", "managers": ["Cadre"]},
        ),
        case(
            "below-legal-floor",
            {"scale": "months.csv"},
            {"scale": "months.csv", "legal_floor": True},
            {"scale": "months.csv", "legal_floor": False},
        ),
        case("plan-scope", award(categories="Cadres"), award(categories="Cadre")),
        case("small-award", award(amount=[1.0]), award(amount=[1000])),
        case("surplus", {"accounts": {"assets": 5000}}, {"accounts": {"assets": 5000, "asset_ceiling": 0}}),
        case("career-start", {"retirement_age": "full-rate"}, {"retirement_age": "full-rate", "career_start_age": 22}),
    ],
)
def test_keys_of_a_basis(code, wrong, rights):
    complaint(code, partial(valued, ONE), **wrong)
    for right in rights:
        without(code, valued(ONE, **right))


@remedy_for("column-needed-by-table", "column-needed-by-plan")
@pytest.mark.parametrize(
    ("code", "column", "basis"),
    [
        ("column-needed-by-table", "category", {"retirement_age": {"Cadre": 64}}),
        ("column-needed-by-table", "sex", PERIOD),
        ("column-needed-by-plan", "company", {"indemnity": [LEGAL | {"companies": "A"}]}),
    ],
)
def test_a_column_is_added_or_named(code, column, basis):
    census = ONE.rename(columns={column: "Z1"})
    complaint(code, partial(valued, census), **basis)
    assert valued(census, {"column": {column: "Z1"}}, **basis).total == valued(ONE, **basis).total


@remedy_for("group-absent")
@pytest.mark.parametrize(
    ("rows", "fallback"),
    [
        ("F,ETAM M,ETAM", {"category": "ETAM"}),
        ("M,Cadre M,ETAM", {"sex": "M"}),
        ("M,ETAM", {"sex": "M", "category": "ETAM"}),
        ("M,Cadre F,ETAM", {"category": "ETAM"}),
    ],
)
def test_the_fallback_that_is_offered_is_of_the_columns_at_fault(write, rows, fallback):
    table = write("age,rate,sex,category\n" + "".join(f"0,0,{row}\n" for row in rows.split()))
    attempt = partial(valued, ONE, turnover=table)
    text = complaint("group-absent", attempt)
    assert {column for column in ("sex", "category") if f'{column} = "' in text} == fallback.keys()
    assert attempt(fallback=fallback).total == pytest.approx(2000 / 3)


@remedy_for("not-one-pension-plan")
def test_one_pension_plan_covers_a_pensioner():
    attempt = partial(valued, staff(pensioner(68, category="Cadre")), annuity_mortality="closed.csv")
    complaint("not-one-pension-plan", attempt, annuity=[YEARLY | {"categories": "ETAM"}])
    assert attempt(annuity=[YEARLY | {"categories": ["ETAM", "Cadre"]}]).total > 0


@remedy_for("too-many-to-explain", "explained-employee-unknown", "explained-row-rejected")
@pytest.mark.parametrize(
    ("code", "wrong"),
    [
        ("too-many-to-explain", [f"E{number}" for number in range(201)]),
        ("explained-employee-unknown", "7"),
        ("explained-row-rejected", "008"),
    ],
)
def test_an_employee_who_is_valued_is_explained(code, wrong):
    census = staff((40, 5, {"employee_id": "007"}), (40, 5, {"employee_id": "008", "salary": None}))
    complaint(code, partial(valued, census, {"explain": wrong, "max_rejected": 0.5}))
    assert valued(census, {"explain": "007", "max_rejected": 0.5}).total > 0


BEFORE = staff((53, 4), (63, 20), year=2024)
AFTER = BEFORE[:1]


@remedy_for("setting-needs-another", "opening-census-needed", "opening-year-absent", "valuation-dates-do-not-follow")
@pytest.mark.parametrize(
    ("code", "census", "wrong"),
    [
        ("setting-needs-another", AFTER, {"opening_census": BEFORE}),
        ("opening-census-needed", AFTER, last_year()),
        ("opening-year-absent", AFTER.assign(year=2025), last_year()),
        ("valuation-dates-do-not-follow", AFTER, last_year(BEFORE, opening_basis=BASIS | LEGAL)),
    ],
)
def test_last_years_inputs(code, census, wrong):
    complaint(code, partial(valued, census, wrong))
    assert valued(census, last_year(BEFORE)).summary["roll_forward"]["closing"] == pytest.approx(2000 / 3)


def roll(movements=None, after=AFTER, **changes):
    return rolled(BEFORE, after, movements, changes)[0]


@remedy_for("exits-presumed", "benefits-estimated", "benefits-differ", "column-not-read")
def test_the_reasons_and_the_payments_of_the_year():
    paid = exits(E1=("retraite", 3000))
    cured("exits-presumed", roll, movements=paid)
    for result in (
        cured("benefits-estimated", roll, movements=paid),
        cured("benefits-estimated", roll, accounts={"benefits_paid": 3000}),
    ):
        assert result.summary["roll_forward"]["benefits_paid"] == pytest.approx(-3000)
    complaint("benefits-differ", partial(roll, paid), accounts={"benefits_paid": 5000})
    without("benefits-differ", roll(paid, accounts={"benefits_paid": 3000}))
    assert "benefit_paid" in complaint(
        "column-not-read", partial(roll, paid.rename(columns={"benefit_paid": "Montant brut chargé"}))
    )
    without("column-not-read", roll(paid))


@remedy_for("entrants-with-service")
@pytest.mark.parametrize("reason", ["transfer", "transfert"])
def test_an_entrant_is_given_as_a_transfer(reason):
    after = pd.concat([AFTER, staff((54, 5, {"employee_id": "N"}))])
    result = cured("entrants-with-service", partial(roll, after=after), movements=exits(N=reason))
    assert result.summary["roll_forward"]["transfers_in"] == pytest.approx(2000 / 3)


@remedy_for("group-absent")
def test_a_new_category_is_given_a_fallback_in_last_years_basis_or_is_a_transfer():
    before = AFTER.assign(category="A")
    after = pd.concat([before, staff((54, 5, {"employee_id": "N", "category": "B"}))])
    attempt = partial(rolled, before, after, changes={"retirement_age": 64}, retirement_age={"A": 64})
    for remedy in ({"fallback": {"category": "A"}}, {"movements": exits(N="transfer")}):
        _, lines = cured("group-absent", attempt, **remedy)
        assert lines["closing"] == pytest.approx(2 * 2000 / 3)


@remedy_for("unknown-paying-plan")
def test_a_payment_names_a_plan_that_is_listed():
    paid = exits(E1=("retraite", 3000))
    assert "'indemnity'" in complaint("unknown-paying-plan", partial(roll, paid.assign(plan="IFC")))
    assert roll(paid.assign(plan="indemnity")).summary["roll_forward"]["benefits_paid"] == pytest.approx(-3000)


@remedy_for("settlement-unpaid")
def test_a_settlement_is_given_its_price():
    complaint("settlement-unpaid", partial(roll, exits(E1="settlement")))
    without("settlement-unpaid", roll(exits(E1=("settlement", 3000))))
