"""Retirement indemnities and awards, against published figures and hand calculations."""

import numpy as np
import pytest
from support import (
    refused,
    staff,
    valued,
)
from support.valuations import facts_of

FIGURES = ["pvfb", "dbo", "service_cost"]


def first(result):
    return result.employees.iloc[0]


@pytest.mark.parametrize(
    ("attribution", "expected"),
    [("service", [470.12, 433.95]), ("accrual", [705.17, 564.14]), ("ifric-2021", [352.59, 352.59])],
)
def test_worked_case_of_the_paper(write, attribution, expected):
    basis = {"scale": write("service,months\n10,1\n"), "discount_rate": 0.05, "turnover": 1 - 0.9**0.2}
    result = valued(staff((59, 10), (59, 8)), attribution=attribution, **basis).employees
    assert result["pvfb"].round(2).tolist() == [705.17, 705.17]
    assert result["dbo"].round(2).tolist() == expected


def test_paragraph_68(write):
    """Pay is 10,000 during year 1, so also at its end. The standard values the service cost at the end of the year."""
    basis = {"scale": write("service,months,per_year\n0,0,0.12\n"), "discount_rate": 0.1, "salary_growth": 0.07}
    people = staff(*((59 + year, year, {"salary": 10_000 * 1.07 ** (year - 1)}) for year in range(6)))
    result = valued(people, legal_floor=False, **basis).employees
    assert result["dbo"][1:].round(2).tolist() == [89.53, 196.96, 324.99, 476.65, 655.40]
    assert (result["service_cost"][:5] * 1.1).tolist() == pytest.approx([89, 98, 108, 119, 131], abs=1)
    assert (result["dbo"][:5] * 0.1).round().tolist() == [0, 9, 20, 32, 48]
    assert (result["dbo"] + result["service_cost"] + result["interest_cost"])[:5].tolist() == pytest.approx(
        result["dbo"][1:]
    )


def test_a_scale_in_fractions(write):
    scale = write("service;months;per_year\n0;0;2,5/10\n10;2½;1/3\n")
    assert valued(staff((64, 6), (64, 19)), scale=scale).employees["dbo"].tolist() == pytest.approx([1500, 5500])
    with refused("too-many-rejected", "1/0"):
        valued(staff((64, 6)), scale=write("service;months\n0;1/0\n"))


def test_ifric_pattern(write):
    scale = write("service,months\n" + "".join(f"{years},{years}\n" for years in range(1, 17)))
    people = staff((30, 5), (45, 20), (46, 21), (47, 22), (61, 36), (55, 5))
    result = valued(people, scale=scale, retirement_age=62, attribution="ifric-2021").employees
    assert result["dbo"].tolist() == pytest.approx([0, 0, 0, 1000, 15_000, 5000])
    assert result["service_cost"].tolist() == pytest.approx([0, 0, 1000, 1000, 1000, 1000])


def test_ifric_on_a_step_and_on_a_rising_scale():
    assert valued(staff((49, 13)), attribution="ifric-2021").total == pytest.approx(3000 * 5 / 20)
    people = staff((49, 13, {"hire_date": "2012-05-17"}))
    assert valued(people, scale="syntec", attribution="ifric-2021").total == pytest.approx(
        valued(people, scale="syntec").total
    )


@pytest.mark.parametrize(
    ("scale", "departure", "category", "months"),
    [
        ("legal", "voluntary", "Cadre", {9: 0, 10: 0.5, 14: 0.5, 15: 1, 20: 1.5, 29: 1.5, 30: 2, 45: 2}),
        ("legal", "employer", "Cadre", {1: 0.25, 10: 2.5, 16: 4.5}),
        ("Syntec", "voluntary", "ETAM", {4: 0, 5: 1, 6: 1.2, 40: 8}),
        ("syntec", "employer", "CADRE", {1: 0.25, 2: 2 / 3, 12: 4}),
        ("syntec", "employer", "ETAM", {2: 0.5, 13: 3.5}),
        ("métallurgie", "voluntary", "Cadre", {1: 0, 2: 0.5, 5: 1, 10: 2, 19: 2, 20: 3, 30: 4, 35: 5, 40: 6}),
        ("metallurgie", "employer", "Cadre", {16: 4.5}),
    ],
)
def test_shipped_scales(scale, departure, category, months):
    people = staff(*((67, service, {"category": category}) for service in months))
    result = valued(people, scale=scale, departure=departure, retirement_age=67, employer_charges=0.5)
    charges = 1.4 if departure == "employer" else 1.5
    assert result.employees["dbo"].tolist() == pytest.approx([1000 * charges * each for each in months.values()])


def test_a_rising_scale_counts_whole_months():
    people = staff((64, 0, {"hire_date": "2004-01-15"}))
    assert valued(people, scale="syntec").total == pytest.approx(1000 * (21 + 11 / 12) / 5)


def test_legal_floor(write):
    scale, people = write("service,months\n5,1.2\n"), staff((54, 25), (54, 5))
    unsaid = valued(people, scale=scale, attribution="accrual")
    assert unsaid.employees["pvfb"].tolist() == pytest.approx([1200, 1200])
    assert facts_of(unsaid, "below-legal-floor")["amount"] == pytest.approx(2000 * 25 / 30 - 1200)
    floored = valued(people, scale=scale, legal_floor=True, attribution="accrual")
    assert floored.employees["dbo"].tolist() == pytest.approx([2000 * 25 / 30, 1200])
    assert not valued(people, scale=scale, legal_floor=False).warnings


def test_plans_by_company_and_category(write):
    own = write("Ancienneté;Mois;CSP\n10;4;cadre\n10;2,5;\n")
    plans = [
        {"scale": own, "companies": ["A"]},
        {"scale": "legal", "companies": "B", "employer_charges": 0.1},
        {"scale": "none", "companies": "C"},
    ]
    people = staff(
        *(
            (64, 30, {"company": company, "category": category})
            for company in "ABC"
            for category in ("Cadre", "Ouvrier")
        )
    )
    result = valued(people, indemnity=plans, employer_charges={"Cadre": 0.5, "Ouvrier": 0.4})
    assert result.employees["dbo"].tolist() == pytest.approx([6000, 3500, 2200, 2200, 0, 0])
    assert result.tables["plans"]["members"].tolist() == [2, 2, 0]


def test_new_hire_has_a_service_cost_and_no_obligation():
    person = first(valued(staff((24, 0)), discount_rate=0.03))
    assert person[FIGURES].tolist() == pytest.approx([6000 / 1.03**40, 0, 6000 / 1.03**40 / 40])


def test_past_retirement_age_is_due_at_once():
    result = valued(staff((70, 21)), discount_rate=0.03, salary_growth=0.02, turnover=0.1, attribution="ifric-2021")
    assert first(result)[[*FIGURES, "interest_cost", "expected_benefits", "duration"]].tolist() == [
        3000,
        3000,
        0,
        0,
        3000,
        0,
    ]
    assert facts_of(result, "past-retirement")["n"] == 1


@pytest.mark.parametrize(("day", "age"), [("2028-02-29", 60), ("2027-03-01", 59), ("2027-02-28", 59 - 1 / 365)])
def test_born_on_29_february(day, age):
    people = staff((0, 0, {"birth_date": "1968-02-29", "hire_date": "2012-02-29"}))
    person = first(valued(people, valuation_date=day, discount_rate=0.04))
    assert person["age"] == pytest.approx(age, abs=1e-12)
    assert person["pvfb"] == pytest.approx(3000 / 1.04 ** (64 - age))


def test_a_day_short_of_a_step():
    people = staff(
        (0, 0, {"birth_date": "1970-06-15", "hire_date": "2014-06-15"}),
        (0, 0, {"birth_date": "1970-06-15", "hire_date": "2014-06-16"}),
    )
    assert valued(people).employees["pvfb"].tolist() == pytest.approx([3000, 2000])


def test_part_timer():
    paid = staff((54, 10, {"work_rate": 0.5}))
    assert first(valued(paid))["pvfb"] == pytest.approx(3000)
    assert first(valued(paid, {"full_time_pay": True}))["pvfb"] == pytest.approx(1500)
    # Ten years at full time, then ten at half: three quarters of a full-time 24,000.
    assert first(valued(paid.assign(past_work_rate=1)))["pvfb"] == pytest.approx(4500)


def test_negative_discount_rate():
    person = first(valued(staff((54, 10)), discount_rate=-0.005))
    assert person["dbo"] == pytest.approx(1500 / 0.995**10)
    assert person["interest_cost"] == pytest.approx(-0.005 * 1650 / 0.995**10)


def test_curve_payments_and_duration(write):
    result = valued(staff((62, 28), (54, 10), (34, 0)), discount_rate=write("maturité;taux\n1;2%\n5;3%\n20;3,6%\n"))
    values = np.array([4000 * 28 / 30 / 1.0225**2, 1500 / 1.032**10])
    assert result.total == pytest.approx(values.sum())
    assert result.summary["duration"] == pytest.approx(values @ [2, 10] / values.sum())
    single = 1 + result.summary["discount_rate"]
    assert 4000 * 28 / 30 / single**2 + 1500 / single**10 == pytest.approx(result.total)
    paid = result.tables["payments"].query("payments > 0")
    assert paid[["year", "payments", "earned"]].to_numpy() == pytest.approx(
        np.array([[2027, 4000, 4000 * 28 / 30], [2035, 3000, 1500], [2055, 4000, 0]])
    )


@pytest.mark.parametrize(
    ("born", "start", "basis", "age"),
    [
        ("1975-06-01", 22, {}, 65),
        ("1975-06-01", 18, {}, 64),
        ("1975-06-01", 26, {}, 67),
        ("1965-03-31", 18, {}, 62.75),
        ("1965-04-01", 18, {}, 63),
        ("1965-04-01", 18, {"valuation_date": "2024-12-31"}, 63.25),
        ("1965-04-01", 18, {"pension_law": 2014}, 62),
        ("1968-12-31", 18, {}, 63.75),
        ("1969-01-01", 18, {}, 64),
        ("1975-06-01", 19, {"long_careers": True}, 62),
        ("1975-06-01", 20.5, {"long_careers": True}, 63.5),
        ("1975-06-01", 17, {"long_careers": True}, 60),
    ],
)
def test_full_rate(born, start, basis, age):
    people = staff((0, 5, {"birth_date": born}))
    assert first(valued(people, retirement_age="full-rate", career_start_age=start, **basis))[
        "retirement_age"
    ] == pytest.approx(age)


def test_career_start_comes_from_the_census_then_the_basis_then_the_hire():
    people = staff((40, 5, {"career_start_age": 23}), (40, 5), (40, 20))
    result = valued(people, retirement_age="full-rate")
    assert result.employees["retirement_age"].tolist() == [66, 65, 64]
    assert facts_of(result, "career-start") == {"n": 2, "age": 22}


def test_awards():
    plan = {"service": [20, 30, 40], "amount": [100, 200, 400], "months": [0, 0.5, 1], "indexation": 0.01}
    basis = {"discount_rate": 0.03, "salary_growth": 0.02, "turnover": 0.05, "attribution": "ifric-2021"}
    result = valued(staff((44, 15), (54, 20)), award=[plan], **basis).employees
    twenty, thirty = 100 * (1.01 * 0.95 / 1.03) ** 5, (200 * 1.01**15 + 500 * 1.02**15) * (0.95 / 1.03) ** 15
    assert result.loc[0, FIGURES].tolist() == pytest.approx(
        [twenty + thirty, twenty * 0.75 + thirty / 2, twenty / 20 + thirty / 30]
    )
    # The award of the valuation date is paid; that of the day of retirement is due.
    assert result.loc[1, "pvfb"] == pytest.approx((200 * 1.01**10 + 500 * 1.02**10) * (0.95 / 1.03) ** 10)
    career = valued(
        staff((38, 2)), award=[{"service": [20], "amount": [100], "whole_career": True}], career_start_age=20
    )
    assert career.total == pytest.approx(50)


def test_sensitivities_are_whole_valuations(write):
    people = staff((30, 3, {"sex": "F"}), (50, 20, {"sex": "M"}), (61, 9, {"sex": "M"}))
    basis = {
        "discount_rate": 0.03,
        "salary_growth": 0.02,
        "turnover": 0.04,
        "mortality": "TH-TF-00-02",
        "employer_charges": 0.4,
    }
    table = valued(people, {"sensitivities": True}, **basis).tables["sensitivities"]
    assert len(table) == 12
    for name, shift, dbo in table[["assumption", "shift", "dbo"]].itertuples(False):
        changed = {"age_shift": shift} if name == "mortality" else {name: basis.get(name, 64) + shift}
        assert dbo == pytest.approx(valued(people, **basis | changed).total, rel=1e-12), name
    # The paper's table 2.3: a point more of growth from zero adds 22% over twenty years.
    growth = valued(staff((44, 10)), {"sensitivities": True}, sensitivity={"salary_growth": 0.01}).tables[
        "sensitivities"
    ]
    assert growth.query("assumption == 'salary_growth'")["relative_change"].max().round(2) == 0.22
