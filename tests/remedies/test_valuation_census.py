"""The remedies offered about the census of a valuation, last year's census, and the movements between them."""

from functools import partial

import pandas as pd
import pytest
from support import staff, valued
from support.remedies import complaint, cured, remedy_for, without
from support.valuations import YEARLY, csv_file, exits, fates, last_year, pensioner, workbook

# They are owed 1,500 and 750 at the end of 2025, and 150 less each a year earlier.
FACTORY = staff((54, 10), (49, 5))
# He is owed 2,250, and has the identifier of the first of those.
OFFICE = staff((59, 15))
GROUP = pd.concat([FACTORY.assign(company="Usine"), OFFICE.assign(company="Siège")])
STALE = staff(*[(50, service) for service in range(4, 9)] * 4)


def opening_dbo(result):
    return result.summary["roll_forward"]["opening"]


@pytest.mark.parametrize(
    ("code", "census", "day"),
    [
        pytest.param("nobody-to-value", staff((30, -1)), "2026-12-31", marks=remedy_for("nobody-to-value")),
        pytest.param(
            "no-census-of-year", FACTORY.assign(year=[2023, 2024]), "2024-12-31", marks=remedy_for("no-census-of-year")
        ),
        pytest.param("census-year", FACTORY.assign(year=2021), "2021-12-31", marks=remedy_for("census-year")),
        ("census-year", STALE, "2021-12-31"),
        ("census-year", staff((50, 5), (30, -1), (31, -2)), "2027-12-31"),
    ],
)
def test_another_valuation_date(code, census, day):
    cured(code, partial(valued, census), valuation_date=day)


@remedy_for("census-year")
def test_the_year_in_the_name_vouches_for_a_census(tmp_path):
    complaint("census-year", partial(valued, csv_file(tmp_path / "rh.csv", STALE)))
    without("census-year", valued(csv_file(tmp_path / "rh 2025.csv", STALE)))


@remedy_for("company-left-out")
def test_the_year_in_the_name_brings_a_company_in(tmp_path):
    factory = csv_file(tmp_path / "usine_2025.csv", FACTORY)
    complaint("company-left-out", partial(valued, [factory, csv_file(tmp_path / "siege_2024.csv", OFFICE)]))
    for office in (
        csv_file(tmp_path / "siege_2025.csv", OFFICE),
        csv_file(tmp_path / "siege_2024.csv", OFFICE.assign(year=2025)),
    ):
        assert without("company-left-out", valued([factory, office])).total == pytest.approx(4500)


@remedy_for("valued-twice")
def test_removing_a_twin():
    office = staff((59, 15), (54, 10)).assign(employee_id=["8", "9"])
    complaint("valued-twice", partial(valued, [FACTORY, office]))
    assert without("valued-twice", valued([FACTORY, office[:1]])).total == pytest.approx(4500)


@remedy_for("no-work-rate")
def test_a_work_rate_for_full_time_pay():
    complaint("no-work-rate", partial(valued, OFFICE, {"full_time_pay": True}))
    assert without(
        "no-work-rate", valued(OFFICE.assign(work_rate=0.8), {"full_time_pay": True})
    ).total == pytest.approx(1800)


@remedy_for("pay-unit")
def test_naming_monthly_pay():
    census = OFFICE.assign(salary=1000).rename(columns={"salary": "Salaire"})
    result = cured("pay-unit", lambda **settings: valued(census, settings), column={"monthly_salary": "Salaire"})
    assert result.total == pytest.approx(2250)


@remedy_for("pension-unit")
@pytest.mark.parametrize("doubt", [{"Périodicité": "M", "pension": 500}, {"pension": 200}])
@pytest.mark.parametrize(
    ("header", "instalments"), [("yearly pension", 1), ("quarterly pension", 4), ("rente mensuelle", 12)]
)
def test_a_period_in_the_header_of_pensions(write, doubt, header, instalments):
    """Each pensioner has two payments to come, and the employees have earned nothing."""
    census = staff(*[pensioner(70, **doubt)] * 5, *[(60, 0)] * 5)
    attempt = partial(valued, annuity=[YEARLY], mortality=str(write("age,rate\n60,0\n72,1\n")))
    complaint("pension-unit", partial(attempt, census))
    result = without("pension-unit", attempt(census.rename(columns={"pension": header})))
    assert result.total == pytest.approx(5 * 2 * doubt["pension"] * instalments)


@remedy_for("explained-employee-shared")
def test_explaining_one_of_two_namesakes():
    assert "'Siège/E0'" in complaint("explained-employee-shared", partial(valued, GROUP, {"explain": "E0"}))
    assert valued(GROUP, {"explain": "Siège/E0"}).tables["explain_benefits"]["dbo"].sum() == pytest.approx(2250)


@pytest.mark.parametrize(
    ("code", "wrong", "right"),
    [
        pytest.param(
            "second-exit-reason",
            pd.concat([exits(E1="décès"), exits(E1="démission")]),
            exits(E1="décès"),
            marks=remedy_for("second-exit-reason"),
        ),
        pytest.param(
            "movement-of-whom",
            exits(E0=("", 50)),
            exits(**{"Siège/E0": ("", 50)}),
            marks=remedy_for("movement-of-whom"),
        ),
        ("movement-of-whom", exits(E0=("", 50)), exits(E0=("", 50)).assign(company="Siège")),
        ("too-many-rejected", pd.concat([exits(E1=("décès", 50))] * 2), exits(E1=("décès", 100))),
    ],
)
def test_correcting_the_movements(code, wrong, right):
    after = GROUP[GROUP["employee_id"] == "E0"]
    complaint(code, partial(valued, after, last_year(GROUP, wrong)))
    assert fates(without(code, valued(after, last_year(GROUP, right))))["stayed"] == (2, 2)


@remedy_for("opening-setting")
@pytest.mark.parametrize(
    ("column", "setting", "dbo"),
    [
        ({"Contrat": ["CDI", "CDD"]}, {"where": "Contrat=CDI"}, 1350),
        ({"Q": 0.5}, {"column": {"past_work_rate": "Q"}}, 1350 * 15.5 / 20 + 600 * 18 / 20),
    ],
)
def test_giving_last_years_census_the_same_column(column, setting, dbo):
    after = FACTORY.assign(**column)
    complaint("opening-setting", partial(valued, after, last_year(FACTORY, **setting)))
    assert opening_dbo(without("opening-setting", valued(after, last_year(after[::-1], **setting)))) == pytest.approx(
        dbo
    )


@pytest.mark.parametrize(
    ("code", "census"),
    [
        pytest.param("opening-census-needed", FACTORY, marks=remedy_for("opening-census-needed")),
        pytest.param("opening-year-absent", FACTORY.assign(year=2025), marks=remedy_for("opening-year-absent")),
    ],
)
def test_giving_last_years_census(code, census):
    result = cured(code, lambda **more: valued(census, last_year() | more), opening_census=FACTORY[:1])
    assert opening_dbo(result) == pytest.approx(1350)


@remedy_for("ambiguous-sheet")
def test_naming_the_sheet_of_last_years_workbook(tmp_path):
    book = workbook(tmp_path / "rh.xlsx", {"CDD": OFFICE, "CDI": FACTORY})
    assert "--opening-census FILE#SHEET" in complaint("ambiguous-sheet", partial(valued, FACTORY, last_year(book)))
    assert opening_dbo(valued(FACTORY, last_year(f"{book}#CDI"))) == pytest.approx(1950)
