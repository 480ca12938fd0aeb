"""The date, the units and the scope of a census. An employee of 54 with 10 years and 12,000 a year is owed 1,500."""

import pandas as pd
import pytest
from support import BASIS, codes, notice, refused, staff, valued
from support.valuations import YEARLY, csv_file, facts_of, fates, pensioner, workbook

HEADER = "Matricule;Date de naissance;Date d'entrée"
DATES = "31/12/1971;31/12/2015"


def hired_in(years, each=1):
    return staff(*[(50, 2025 - year) for year in years] * each)


@pytest.mark.parametrize("told_by", ["column", "file", "sheet", "title"])
def test_an_old_census_is_said_to_be_so_many_years_old(tmp_path, write, told_by):
    people = staff((54, 10))
    census = {
        "column": lambda: people.assign(year=2021),
        "file": lambda: csv_file(tmp_path / "rh_31122021.csv", people),
        "sheet": lambda: (
            f"{workbook(tmp_path / '2021-2025.xlsx', {'Effectif 2021': people, 'Effectif 2025': people})}#Effectif 2021"
        ),
        "title": lambda: write("Effectif au 31/12/2021\n" + people.to_csv(index=False)),
    }[told_by]()
    found = notice(valued(census), "census-year")
    assert (found.level, found.text.values["gap"].values["n"]) == ("serious", 4)


def test_one_old_file_among_several_is_named(tmp_path):
    files = [csv_file(tmp_path / "usine.csv", staff((54, 10))), csv_file(tmp_path / "siege_2022.csv", staff((59, 15)))]
    assert facts_of(valued(files), "census-year")["file"] == "siege_2022.csv"


def test_hires_that_stop_early_tell_the_age_of_a_census():
    stale = hired_in(range(2010, 2022), each=4)
    assert facts_of(valued(stale), "census-year")["n"] == 4
    small_firm = hired_in(range(2010, 2022), each=2)
    taken_over_at_once = hired_in([2021], each=60)
    has_a_recent_exit = stale.assign(exit_date=["2025-06-30"] + [None] * 47)
    for census in (small_firm, taken_over_at_once, has_a_recent_exit, stale.assign(year=2025)):
        assert "census-year" not in codes(valued(census))


def test_hires_long_after_the_date_tell_of_a_later_census():
    later = hired_in([2015, 2020, 2026, 2027])
    assert notice(valued(later), "census-year").level == "serious"
    assert notice(valued(later.assign(exit_date=["2026-05-31", None, None, None])), "census-year").level == "warning"
    signed = later.assign(hire_date=["2015-12-31", "2020-12-31", "2026-01-05", "2026-03-01"])
    assert "census-year" not in codes(valued(signed))


def test_the_leavers_of_a_register_are_no_alarm():
    register = staff(*[(54, 10)] * 3).assign(exit_date=[None, "2019-06-30", "2023-03-31"])
    result = valued(register)
    assert (result.total, result.warnings, notice(result, "not-employed").level) == (pytest.approx(1500), (), "note")


@pytest.mark.parametrize(
    ("columns", "cells", "options", "dbo"),
    [
        ("Salaire mensuel brut", "1000", {}, 1500),
        ("Salaire mensuel brut", "1000", {"salary_months": 13}, 1625),
        ("Salaire mensuel brut;Nb mois", "1000;13", {}, 1625),
        ("Salaire annuel brut (k€)", "12", {}, 1500),
        ("Salaire annuel brut;Taux d'activité (%)", "12000;80", {"full_time_pay": True}, 1200),
    ],
)
def test_pay_is_read_in_its_unit(write, columns, cells, options, dbo):
    result = valued(write(f"{HEADER};{columns}\nA;{DATES};{cells}\n"), options)
    assert (result.total, result.warnings) == (pytest.approx(dbo), ())


def test_rows_outside_the_scope_and_subtotals_are_not_unvalued_people(write):
    rows = [
        f"{HEADER};Contrat;Salaire",
        f"A;{DATES};CDI;12000",
        "Sous-total;;;;12000",
        f"B;{DATES};CDD;",
        f"C;{DATES};CDI;12000",
    ]
    result = valued(write("\n".join(rows)), {"where": "Contrat=CDI"})
    assert (result.total, result.summary["not_valued"]) == (pytest.approx(3000), 0)
    assert result.employees["employee_id"].tolist() == ["A", "C"]
    assert "not-valued" not in codes(result)


@pytest.mark.parametrize(
    ("header", "options", "instalments"),
    [
        ("Rente mensuelle", {}, 12),
        ("Rente (trimestrielle)", {}, 4),
        ("Brut / mois", {"column": {"pension": "Brut / mois"}}, 12),
    ],
)
def test_a_pension_is_read_for_the_period_of_its_header(write, header, options, instalments):
    """Nobody dies before 72, and everybody during that year. So there are two payments."""
    table = write("age,rate\n60,0\n72,1\n", "q.csv")
    census = staff(pensioner(70, pension=100)).rename(columns={"pension": header})
    assert valued(census, options, annuity=[YEARLY], mortality=str(table)).total == pytest.approx(200 * instalments)


@pytest.mark.parametrize(
    ("rejected", "amount"),
    [
        # 50 employees with 2 years are owed 300 each, which is 1.25% of pay × service.
        ((60, 16, {"salary": 48_000, "birth_date": "32/01/1965"}), 9600),
        ((60, 16, {"salary": None}), 2400),
        # The service of 2 years at 46 is taken to be 3 at 60.
        ((60, 16, {"salary": 48_000, "hire_date": None}), 1800),
    ],
)
def test_a_rejected_row_that_weighs_more_than_the_others_is_priced(rejected, amount):
    facts = facts_of(valued(staff(*[(46, 2)] * 50, rejected), {"max_rejected": 0.1}), "not-valued")
    assert (facts["amount"], facts["dbo"]) == pytest.approx((amount, amount / (15_000 + amount)))


def test_an_ordinary_rejected_row_is_priced_at_the_mean():
    people = pd.concat([staff(*[(46, 2)] * 3), staff((46, 2, {"employee_id": "X", "salary": None}))])
    assert facts_of(valued(people, {"max_rejected": 0.5}), "not-valued") == {"n": 1, "amount": pytest.approx(300)}


@pytest.mark.parametrize("told_by", ["from_date", "last year"])
def test_of_two_rows_in_the_year_of_a_promotion_the_later_is_valued(told_by):
    posts = staff((54, 10, {"category": "Cadre", "salary": 24_000}), (54, 10, {"category": "Employé"}))
    posts = posts.assign(employee_id="A", year=2025)
    if told_by == "from_date":
        census = posts.assign(from_date=["2025-07-01", "2015-12-31"])
    else:
        census = pd.concat([posts[1:].assign(year=2024), posts])
    result = valued(census)
    assert (result.total, result.warnings) == (pytest.approx(3000), ())
    with refused("too-many-rejected", "employee_id"):
        valued(posts)


def test_a_post_that_takes_effect_after_the_valuation_date_is_not_valued():
    posts = staff((54, 10), (54, 10, {"salary": 24_000})).assign(
        employee_id="A", from_date=["2015-12-31", "2026-02-01"]
    )
    assert valued(posts).total == pytest.approx(1500)


def test_of_several_censuses_of_the_year_that_of_the_date_is_valued():
    people = staff((54, 10), (49, 5))
    census = pd.concat([people.assign(year="2025-06-30"), people[:1].assign(year="2025-12-31")])
    result = valued(census, {"opening_basis": BASIS | {"scale": "metallurgie", "valuation_date": "2025-06-30"}})
    assert (result.total, fates(result)) == (pytest.approx(1500), {"stayed": (1, 1), "turnover": (1, 0)})
    assert codes(result) == {"exits-presumed"}
