"""Censuses that could be read in another way: what is said of them, and the remedies."""

import re
from functools import partial
from types import SimpleNamespace

import pandas as pd
import pytest
from support import staff, valued
from support.censuses import panel_of, person, turnover_of
from support.remedies import complaint, cured, remedy_for, without
from support.valuations import csv_file, workbook

from sojourn.estimation import fit_workforce
from sojourn.records.census.reasons import movement_of
from sojourn.records.files.named_years import year_of_sheet

# They are owed 1,500 and 750: 150 for each year of service.
TWO = staff((54, 10), (49, 5))
ENTRY = "Date d'entrée"
FRENCH = TWO.rename(columns={"hire_date": ENTRY, "salary": "Salaire annuel"})


def value_of(census, **settings):
    return valued(census, settings)


def read(source, **settings):
    panel = panel_of(source, **settings)
    return SimpleNamespace(panel=panel, _notices=panel.notices)


def paid(header, amount):
    return TWO.drop(columns="salary").assign(**{header: amount})


# Rival columns.


@remedy_for("rival-column")
@pytest.mark.parametrize(
    ("census", "other_total"),
    [
        (FRENCH.assign(**{ENTRY: "2023-12-31", "Date d'ancienneté groupe": TWO["hire_date"]}), 2250),
        (FRENCH.assign(**{ENTRY: "2023-12-31", "Ancienneté": TWO["hire_date"]}), 2250),
        (FRENCH.assign(**{"Salaire annuel 2025 (k€)": 24}), 4500),
        (paid("Salaire mensuel", 1000).assign(**{"Brut 2025": 13_000}), 2250 * 13 / 12),
    ],
)
def test_a_rival_is_read_or_dismissed(census, other_total):
    text = complaint("rival-column", partial(value_of, census))
    other, confirmed = (dict([flag]) for flag in re.findall(r'--column "(\w+)=([^"]+)"', text))
    assert without("rival-column", value_of(census, column=other)).total == pytest.approx(other_total)
    assert without("rival-column", value_of(census, column=confirmed)).total == value_of(census).total


def test_a_rival_at_the_fit():
    rows = person("A", [2023, 2024]).assign(**{"Ancienneté reprise au": "2000-01-01"})
    result = cured("rival-column", partial(read, rows), column={"hire_date": "Ancienneté reprise au"})
    assert result.panel.rows["service"].round().tolist() == [24, 25]


def test_columns_that_cast_no_doubt():
    others = {
        "Date d'ancienneté groupe": TWO["hire_date"],
        "Date d'entrée dans le poste": "2024-01-01",
        "Ancienneté (jours)": [3650, 3100],
        "Salaire d'embauche": 30_000,
        "Salaire annuel 2024": 11_000,
        "Salaire N-1": 11_000,
        "Salaire de base": 11_000,
        "Date entrée PEE": "2024-01-01",
        "Date d'embauche du conjoint": "2024-01-01",
        "Salaire brut conjoint": 11_000,
        "Salaire net": 10_000,
        "Brut décembre": 1100,
        "Présent au 31/12/2024": ["Oui", "Non"],
        "Badge actif": ["Oui", "Non"],
        "Statut mutuelle": ["Affilié", "Radié"],
    }
    assert without("rival-column", without("leavers-listed", value_of(FRENCH.assign(**others))))


# Pay.


@remedy_for("pay-basis")
@pytest.mark.parametrize("header", ["Salaire annuel temps plein", "SALAIRE_ETP", "Salaire base 100 %"])
def test_a_header_that_says_full_time(header):
    census = paid(header, 12_000).assign(work_rate=[1, 0.5])
    attempt = partial(value_of, census, column={"salary": header})
    assert cured("pay-basis", attempt, full_time_pay=True).total == pytest.approx(1500 + 750 / 2)
    complaint("pay-basis", partial(read, census.assign(year=2025), column={"salary": header}))


def test_part_timers_whose_pay_is_full_time():
    census = staff(*[(54, 10)] * 10).assign(work_rate=[1, 0.5] * 5, salary=range(12_000, 13_000, 100))
    cured("pay-basis", partial(value_of, census), full_time_pay=True)
    without("pay-basis", value_of(census.assign(salary=census["salary"] * census["work_rate"])))


@pytest.mark.parametrize("field", ["salary", "monthly_salary"])
@pytest.mark.parametrize(("header", "times"), [("Salaire trimestriel", 4), ("Brut (semestre)", 2), ("Paie hebdo", 52)])
def test_the_period_of_a_header(field, header, times):
    result = value_of(paid(header, 12_000 / times), column={field: header})
    assert without("pay-unit", result).total == pytest.approx(2250)


@remedy_for("hourly-pay")
@pytest.mark.parametrize(
    ("code", "header", "amount"), [("hourly-pay", "Taux horaire", 12), ("pay-unit", "Salaire trimestriel", 40_000)]
)
def test_pay_that_must_be_written_by_the_year(code, header, amount):
    complaint(code, partial(value_of, paid(header, amount), column={"salary": header}))
    assert without(code, value_of(paid("salary", 12_000))).total == pytest.approx(2250)


def test_months_paid_in_words():
    census = paid("Salaire mensuel", 1000).assign(**{"Mois payés": ["13 mois", "13,5 mois"]})
    assert value_of(census).total == pytest.approx((1500 * 13 + 750 * 13.5) / 12)


# Leavers.


@remedy_for("leavers-listed")
@pytest.mark.parametrize(
    ("header", "cells"),
    [
        ("Présent au 31/12", ["Oui", "Non"]),
        ("Présent", ["X", ""]),
        ("Sorti", ["Non", "Oui"]),
        ("Sorti (O/N)", ["", "O"]),
        ("Statut", ["Actif", "Sorti"]),
    ],
)
def test_leavers_that_a_column_marks(header, cells):
    census = TWO.assign(**{header: cells})
    where = re.findall(r'--where "([^"]+)"', complaint("leavers-listed", partial(value_of, census)))
    assert without("leavers-listed", value_of(census, where=where)).total == pytest.approx(1500)
    without("leavers-listed", value_of(census.assign(exit_date=["", "2026-03-31"])))
    assert len(cured("leavers-listed", partial(read, census.assign(year=2025)), where=where).panel.rows) == 1


def test_a_sheet_of_leavers(tmp_path):
    book = workbook(tmp_path / "sortis.xlsx", {"Présents": TWO[:1], "Sortis": TWO[1:]})
    assert "sortis.xlsx#Présents" in complaint("leavers-listed", partial(value_of, book, sheet="*"))
    assert without("leavers-listed", value_of(f"{book}#Présents")).total == pytest.approx(1500)
    dated = workbook(tmp_path / "rh.xlsx", {"Présents": TWO[:1], "Sortis": TWO[1:].assign(exit_date="2025-06-30")})
    result = without("leavers-listed", value_of(dated, sheet="*"))
    assert result.total == pytest.approx(1500)
    assert "company-from-name" not in [notice.code for notice in result._notices]


def leavers(last_years, reason="démission"):
    """Twenty people who stay from 2021 to 2024, and leavers whose last row, which has the reason, is of these years."""
    stayers = [person(f"S{number}", range(2021, 2025)) for number in range(20)]
    others = [
        person(f"L{number}", range(2021, year + 1), exit_reason=[""] * (year - 2021) + [reason])
        for number, year in enumerate(last_years)
    ]
    return pd.concat([*stayers, *others], ignore_index=True)


@remedy_for("exit-year")
def test_leavers_listed_in_the_year_of_their_exit():
    rows = leavers([2021, 2022, 2023, 2024] * 2)
    assert "exit_date" in complaint("exit-year", partial(read, rows))
    cured("exit-year", partial(read, rows), last_year="known")
    dated = rows.assign(exit_date=(rows["year"].astype(str) + "-06-30").where(rows["exit_reason"] != "", ""))
    # The year-ends of 2021 to 2023 have 26, 24 and 22 people, of whom two leave each time.
    assert turnover_of(without("exit-year", read(dated)).panel) == (6, 72)


def test_leavers_paid_for_part_of_their_last_year():
    rows = leavers([2022, 2023] * 3)
    assert complaint("exit-year", lambda: without("exit-year", read(rows)))
    halved = read(rows.assign(salary=rows["salary"].mask(rows["exit_reason"] != "", 15_000)))
    assert [notice.level for notice in halved._notices if notice.code == "exit-year"] == ["serious"]


def test_reasons_that_are_spreadsheet_errors():
    rows = leavers([2021, 2022, 2023])
    complaint("rejected-events", partial(read, rows.replace({"exit_reason": {"démission": "#N/A"}})))
    rows.loc[0, "exit_reason"] = "#N/A"
    without("rejected-events", read(rows))


def test_a_sheet_of_exits_is_said_to_be_unread():
    with pytest.raises(ValueError, match="exit_date"):
        fit_workforce(leavers([2022]).drop(columns="exit_reason"), laws=["turnover"])


# People who are listed twice.


@remedy_for("listed-twice")
def test_an_identifier_with_and_without_its_zeros():
    census = pd.concat([TWO, TWO[:1].assign(salary=13_000)]).assign(employee_id=["007", "008", "7"], year=2025)
    complaint("valued-twice", partial(value_of, census))
    complaint("listed-twice", partial(read, census))
    without("listed-twice", read(census.assign(employee_id=["007", "008", "007"], salary=12_000)))


def test_one_person_under_two_identifiers_of_one_file():
    census = staff(*[(54, 10)] * 12).assign(birth_date=[f"1971-03-{day}" for day in (*range(10, 21), 10)])
    complaint("valued-twice", partial(value_of, census))
    without("valued-twice", value_of(census[:-1]))


# Dates and words.


@pytest.mark.parametrize("name", ["Effectif au 31-01-2025", "rh 31 janvier 2025", "rh_20250131"])
def test_a_census_of_eleven_months_before(tmp_path, name):
    cured("census-year", partial(valued, csv_file(tmp_path / f"{name}.csv", TWO)), valuation_date="2025-01-31")


def test_a_census_of_the_last_quarter(tmp_path):
    without("census-year", valued(csv_file(tmp_path / "rh 30-09-2025.csv", TWO)))


def test_a_collective_agreement_is_no_year():
    names = ("IDCC 1979", "IDCC n° 2098", "CCN 1966", "IDCC 1979 - 2025", "CCN 2025")
    assert [year_of_sheet(name) for name in names] == [None, None, None, 2025, 2025]


def test_the_words_of_a_transfer():
    assert {movement_of(word) for word in ("transferred", "Transféré", "Transférée à Lyon", "Muté")} == {"transfer"}
