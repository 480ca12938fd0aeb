"""From one year to the next. Each line is also checked by hand, in test_roll_forward_lines.py."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import (
    BASIS,
    codes,
    refused,
    staff,
    valued,
)
from support.valuations import exits, facts_of, rolled

from sojourn.fixtures import synthetic_census
from sojourn.simulation.ias19.messages import roll_forward as messages
from sojourn.simulation.ias19.roll_forward import ASSUMPTIONS, EXPERIENCE

QUIET = [*EXPERIENCE, *ASSUMPTIONS, "past_service_cost", "change_of_method"]


@pytest.mark.parametrize(
    ("opening", "cost", "benefits", "interest", "expected"),
    [
        (96_165_190, 6_555_668, 3_871_575, 786_124, 99_635_407),
        (132_292_200, 9_740_516, 3_915_522, 1_092_585, 139_209_779),
    ],
)
def test_roll_forward_of_the_paper(write, opening, cost, benefits, interest, expected):
    """Salaries are solved for, so that three employees carry the paper's opening figures. One retires at once."""
    before = staff((64, 10), (62, 20), (62, 0), year=2024)
    basis = {"scale": write("service,months\n1,1\n"), "discount_rate": 0.0078, "benefit_timing": "mid-year"}
    salaries = 12 * 1.0078**2 * np.linalg.solve([[20 / 22, 0], [1 / 22, 1 / 2]], [opening - benefits, cost])
    before["salary"] = [12 * benefits, *salaries]
    _, lines = rolled(before, before[1:], **basis)
    shown = lines[["opening", "service_cost", "expected_benefits", "interest_cost", "expected_closing"]]
    assert shown.round().tolist() == [opening, cost, benefits, interest, expected]


@pytest.mark.parametrize("attribution", ["service", "accrual", "ifric-2021"])
@pytest.mark.parametrize("year", [2024, 2025])
def test_no_gain_when_experience_follows_the_assumptions(write, attribution, year):
    """Of each 100, 10 die and 10% of the others leave, on a yield curve, through a leap year or not."""
    cohorts = [("1980-07-19", "2005-03-02"), ("1970-02-01", "2016-11-30"), ("1990-12-31", f"{year - 1}-12-31")]
    before = staff(*((0, 0, {"birth_date": born, "hire_date": hired}) for born, hired in cohorts for _ in range(100)))
    place = np.arange(300) % 100
    movements = exits(
        **{
            name: "décès" if at < 10 else "démission"
            for name, at in zip(before["employee_id"], place, strict=True)
            if at < 19
        }
    )
    basis = {
        "turnover": 0.1,
        "mortality": write("age,rate\n0,0.1\n100,1\n"),
        "salary_growth": 0.02,
        "attribution": attribution,
    }
    curve = pd.DataFrame({"maturity": [1, 10, 40], "rate": [0.01, 0.03, 0.04]})
    basis["discount_rate"] = write(curve.to_csv(index=False), "old.csv")
    later = {"discount_rate": write(curve.assign(maturity=curve["maturity"] - 1).to_csv(index=False), "new.csv")}
    plans = {
        "indemnity": [{"scale": "syntec"}],
        "award": [{"service": [30], "amount": [500]}],
        "annuity": [{"accrual": 0.01}],
    }
    _, lines = rolled(before, before[place >= 19].assign(salary=12_240), movements, later, year, **basis, **plans)
    assert lines[QUIET].abs().max() < 1e-7
    assert lines["closing"] == pytest.approx(lines["expected_closing"])


@pytest.mark.parametrize("in_advance", [False, True])
def test_no_gain_on_retirements_awards_and_pensions(write, in_advance):
    retired = {"member_status": "pensioner", "pension": 1000}
    before = staff((0, 30, {"birth_date": "1961-07-01"}), (63, 30), (50, 19), (70, 0, retired), year=2024)
    half = 182 / 365
    plan = {"accrual": 0.01, "final_years": 1, "indexation": 0.01, "in_advance": in_advance}
    after = before.assign(salary=12_240, member_status=["pensioner", "pensioner", "active", "pensioner"])
    after["pension"] = [(30 + half) * 120 * 1.02**half * 1.01 ** (1 - half), 31 * 122.4, None, 1010]
    plans = {"indemnity": [{"scale": "legal"}], "award": [{"service": [20], "months": [1]}], "annuity": [plan]}
    basis = {"mortality": write("age,rate\n0,0\n90,1\n"), "salary_growth": 0.02, "discount_rate": 0.03}
    result, lines = rolled(before, after, **basis, **plans)
    assert lines[QUIET].abs().max() < 1e-7
    assert result.tables["roll_forward"].set_index("line").loc["benefits_paid", "indemnity"] == pytest.approx(
        -2000 * (1.02**half + 1.02)
    )


def test_each_event_has_its_line():
    """With nothing discounted, each of these has 1,500 at the opening, and is expected to have 1,650."""
    before = staff(*[(54, 10)] * 9, year=2024)
    after = before[:2].assign(salary=[13_200, 12_000], hire_date=["2014-12-31", "2004-12-31"])
    after = pd.concat(
        [
            after,
            staff(
                (55, 11, {"employee_id": "T"}),
                (0, 0, {"employee_id": "N", "birth_date": "1970-12-31", "hire_date": "2025-07-01"}),
            ),
        ]
    )
    movements = exits(
        E2="licenciement",
        E3="Décès",
        E4=("retraite", 2000),
        E5="PSE",
        E6=("settlement", 1400),
        E7="mutation",
        T="transfert",
    )
    result, lines = rolled(before, after, movements)
    entrant = 1000 * (183 / 365) / (9 + 183 / 365)
    assert lines[lines.abs() > 1e-9][:"closing"].to_dict() == pytest.approx(
        {
            "opening": 13_500,
            "service_cost": 1350,
            "benefits_paid": -2000,
            "settlement_payments": -1400,
            "transfers_in": 1650,
            "transfers_out": -1650,
            "curtailments": -1650,
            "settlements": -250,
            "experience_turnover": -3300,
            "experience_pay": 165,
            "experience_entrants": entrant,
            "experience_deaths": -1650,
            "experience_retirements": 350,
            "experience_other": 4000 * 21 / 30 - 1650,
            "closing": 1815 + 2800 + 1650 + entrant,
        }
    )
    assert facts_of(result, "exits-presumed") == {"turnover": 1, "retired": 0, "dead": 0}


def test_changes_of_assumption_plan_and_method():
    before = staff((53, 14), year=2024)
    changes = {
        "turnover": 0.1,
        "discount_rate": 0.02,
        "employer_charges": 0.5,
        "attribution": "ifric-2021",
        "scale": "legal",
    }
    _, lines = rolled(before, before, changes=changes)
    stay, rest = 0.9**10, 1.5 / 1.02**10
    steps = np.diff([1800, 1800 * stay, 1800 * stay * rest, 1500 * stay * rest, 750 * stay * rest])
    assert lines[[*ASSUMPTIONS, "change_of_method", "past_service_cost"]].tolist() == pytest.approx(steps)


def test_a_new_plan_is_a_past_service_cost_and_a_rejected_row_is_not_turnover():
    before = staff(*[(53, 14)] * 2, year=2024)
    opening = {
        "opening_basis": BASIS | {"scale": "legal", "valuation_date": "2024-12-31"},
        "opening_census": before,
        "max_rejected": 0.5,
    }
    result = valued(
        before.assign(salary=[12_000, None]), opening, scale="legal", award=[{"service": [20], "amount": [400]}]
    )
    lines = result.summary["roll_forward"]
    assert [lines[name] for name in ("past_service_cost", "experience_other", "experience_turnover")] == pytest.approx(
        [300, -900, 0]
    )


def test_a_total_of_benefits_replaces_the_estimate():
    before = staff((64, 10), (40, 5), year=2024)
    assert facts_of(rolled(before, before[1:])[0], "benefits-estimated")["amount"] == pytest.approx(2000)
    result, lines = rolled(before, before[1:], changes={"accounts": {"benefits_paid": 2300}})
    assert lines[["benefits_paid", "experience_retirements"]].tolist() == pytest.approx([-2300, 300])
    assert "benefits-estimated" not in codes(result)


def test_dates_must_follow():
    with refused("valuation-dates-do-not-follow", "2025-12-31", setting="opening_basis"):
        valued(staff((40, 5)), {"opening_basis": BASIS | {"scale": "legal"}, "opening_census": staff((40, 5))})


CENSUS = synthetic_census(120, seed=3)


@settings(max_examples=8)
@given(st.integers(2013, 2025), st.integers(0, 2**32))
def test_always_adds_up(year, seed):
    random = np.random.default_rng(seed)

    def basis():
        return {
            "discount_rate": random.uniform(-0.01, 0.05),
            "salary_growth": random.uniform(0, 0.04),
            "turnover": random.uniform(0, 0.1),
            "mortality": str(random.choice(["TH-TF-00-02", "TGH-TGF-05"])),
            "retirement_age": float(random.integers(60, 66)),
            "attribution": str(random.choice(["service", "accrual", "ifric-2021"])),
            "benefit_timing": str(random.choice(["exact", "mid-year"])),
            "indemnity": [{"scale": str(random.choice(["legal", "syntec"]))}],
            "annuity": [
                {"accrual": random.uniform(0, 0.02), "reversion": 0.6, "vesting_years": 3, "payments_per_year": 1}
            ],
            "accounts": {
                "assets": random.uniform(0, 1e6),
                "unrecognised_losses": random.normal(0, 1e6),
                "contributions": 1e4,
            },
        }

    before, after = (CENSUS[CENSUS["year"] == each] for each in (year - 1, year))
    reasons = random.choice(["démission", "décès", "retraite", "PSE", "settlement", "transfer", ""], len(before))
    movements = before[["employee_id"]].assign(
        exit_reason=reasons, benefit_paid=random.choice([np.nan, 0, 5000], len(before))
    )
    result, lines = rolled(before, after, movements, basis(), year, **basis())
    assert lines["closing"] == pytest.approx(result.total)
    assert result.tables["headcount"][["opening", "closing"]].sum().tolist() == [len(before), len(after)]


def test_an_acquired_company_comes_in_on_its_own_plan():
    before = staff((53, 14, {"company": "A"}), year=2024)
    after = pd.concat([before, staff((54, 15, {"company": "B", "employee_id": "N"}))])
    plans = [{"name": "A", "scale": "legal", "companies": "A"}, {"name": "B", "scale": "syntec", "companies": "B"}]
    _, lines = rolled(before, after, exits(N="acquisition"), {"indemnity": plans}, indemnity=plans[:1])
    assert lines[["transfers_in", "past_service_cost"]].tolist() == pytest.approx([3000, 0])


def test_an_award_that_was_not_indexed_is_experience():
    before = staff((53, 14), year=2024)
    _, lines = rolled(before, before, award=[{"service": [20], "amount": [1000], "indexation": 0.02}])
    gain = 1000 * (1.02**5 - 1.02**6) * 15 / 20
    assert lines[QUIET].to_dict() == pytest.approx(dict.fromkeys(QUIET, 0) | {"experience_pay": gain}, abs=1e-9)


def test_reasons_in_several_words_and_an_amount_under_another_header():
    before = staff(*[(40, 5)] * 4, year=2024)
    movements = exits(E0="Plan de sauvegarde de l'emploi", E1="Mutation groupe", E2="Décédée")
    result, _ = rolled(before, before[3:], movements.rename(columns={"benefit_paid": "Indemnité de départ"}))
    assert result.tables["headcount"]["fate"].tolist() == ["stayed", "death", "curtailment", "transfer"]
    assert str(facts_of(result, "column-not-read")["names"]) == "'Indemnité de départ'"
    movements = exits(E0="Licenciement hors PSE", E1="Démission pour mutation du conjoint")
    assert rolled(before, before[2:], movements)[0].tables["headcount"]["fate"].tolist() == ["stayed", "turnover"]


def test_an_indexed_award_and_another_departure_are_no_amendment():
    """The levy went from 30% to 40% between the two dates."""
    before, award = staff((53, 14), year=2024), {"service": [20], "amount": [1000], "indexation": 0.02}
    changes = {"award": [award | {"amount": [1020]}], "departure": "employer"}
    _, lines = rolled(before, before, None, changes, award=[award], scale="legal")
    assert lines[QUIET].to_dict() == pytest.approx(
        dict.fromkeys(QUIET, 0)
        | {"demographic_assumptions": (7500 * 1.3 - 1500) * 0.6, "financial_assumptions": 7500 * 0.1 * 0.6},
        abs=1e-9,
    )


def test_movements_and_accounts_that_do_not_fit_are_named():
    before = staff((63, 20), (40, 5), (40, 5), year=2024)
    movements = exits(E0=("Départ retraite carrière longue", 3000), E1=("licenciement", 900), E2="PSE", Z="PSE")
    changes = {"accounts": {"benefits_paid": 390, "benefits_from_assets": 5000}}
    result, _ = rolled(before, before[2:], movements, changes, retirement_age=66)
    assert result.tables["headcount"]["fate"].tolist() == ["stayed", "turnover", "retirement"]
    problems = [each.text.values["what"] for each in result._notices if each.code == "movements"]
    mismatches = [messages.IN_NEITHER_CENSUS, messages.STILL_IN_CENSUS, messages.PAID_WITHOUT_RETIRING]
    assert problems == [mismatch.finding for mismatch in mismatches]
    assert facts_of(result, "benefits-differ") == pytest.approx({"total": 390, "gap": 390 - 3900})
    assert facts_of(result, "odd-return") == {"earned": 5000, "invested": 0}
    assert facts_of(result, "fund-paid-more") == pytest.approx({"fund": 5000, "paid": 390})
