"""A census in several sheets or files, and the settings that reach last year's.

With no discounting and no exits, a salary of 12,000 earns 3 months at 20 years of service. An employee of 54 with 10
years is owed 1,500, one of 59 with 15 is owed 2,250, and each year adds 150.
"""

import hashlib

import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import codes, notice, refused, staff, valued
from support.valuations import csv_file, exits, fates, last_year, workbook

# Both companies have an employee E0.
FACTORY = staff((54, 10), (49, 5))
OFFICE = staff((59, 15))


def by_company(result):
    return result.employees.set_index("employee_id")["dbo"].to_dict()


@pytest.mark.parametrize("given_as", ["sheets", "every sheet", "files", "a column"])
def test_two_companies_may_share_an_identifier(tmp_path, given_as):
    book = workbook(tmp_path / "groupe.xlsx", {"Usine": FACTORY, "Siège": OFFICE})
    census, options = {
        "sheets": ([f"{book}#Usine", f"{book}#Siège"], {}),
        "every sheet": (book, {"sheet": "*"}),
        "files": (
            [csv_file(tmp_path / "Effectif Usine 2025.csv", FACTORY), csv_file(tmp_path / "Siège.csv", OFFICE)],
            {},
        ),
        "a column": (pd.concat([FACTORY.assign(company="Usine"), OFFICE.assign(company="Siège")]), {}),
    }[given_as]
    plans = [{"scale": "metallurgie", "companies": [company]} for company in ("Usine", "Siège")]
    result = valued(census, options | {"explain": ["Siège/E0"]}, indemnity=plans)
    assert by_company(result) == pytest.approx({"Usine/E0": 1500, "E1": 750, "Siège/E0": 2250})
    assert result.tables["plans"]["dbo"].tolist() == pytest.approx([2250, 2250])
    assert result.tables["explain_benefits"]["dbo"].sum() == pytest.approx(2250)
    assert not result.warnings


def test_the_summary_has_the_digest_of_each_file(tmp_path):
    files = [csv_file(tmp_path / "usine.csv", FACTORY), csv_file(tmp_path / "siege.csv", OFFICE)]
    digests = [{"name": file.name, "sha256": hashlib.sha256(file.read_bytes()).hexdigest()} for file in files]
    assert valued(files).summary["inputs"][0]["files"] == digests


@settings(max_examples=6)
@given(st.lists(st.sets(st.integers(0, 3), min_size=1), min_size=2, max_size=3, unique_by=frozenset))
def test_each_person_is_valued_once_however_many_tables_have_them(tables):
    """The first two people have one identifier, so they are never in one table."""
    people = staff((54, 10), (59, 15), (49, 5), (45, 1)).assign(employee_id=["A", "A", "B", "C"])
    tables = list({frozenset(rows - {1} if 0 in rows else rows) for rows in tables})
    expected = sum([1500, 2250, 750, 150][row] for row in frozenset.union(*tables))
    assert valued([people.iloc[sorted(rows)] for rows in tables]).total == pytest.approx(expected)


def test_one_person_with_two_different_rows_is_not_valued():
    with refused("too-many-rejected", "employee_id"):
        valued([FACTORY, FACTORY[:1].assign(salary=13_000)])


def test_a_fault_is_placed_in_its_own_file(tmp_path):
    files = [csv_file(tmp_path / "usine.csv", FACTORY), csv_file(tmp_path / "siege.csv", OFFICE)]
    with refused("not-one-indemnity-plan", "siege.csv, line 2"):
        valued(files, indemnity=[{"scale": "legal", "companies": ["usine"]}])


@pytest.mark.parametrize(
    ("suffix", "options"), [("", {}), ("#Effectif 2025", {}), ("", {"sheet": "Effectif 2025"}), ("", {"sheet": "*"})]
)
def test_one_sheet_a_year_serves_for_both_years(tmp_path, suffix, options):
    sheets = {"Effectif 2023": FACTORY.assign(salary=99_000), "Effectif 2024": FACTORY, "Effectif 2025": FACTORY[:1]}
    book = workbook(tmp_path / "Effectifs 2023-2025.xlsx", sheets)
    result = valued(f"{book}{suffix}", last_year(**options))
    assert (result.summary["roll_forward"]["opening"], result.total) == pytest.approx((1350 + 600, 1500))
    assert codes(result) == {"exits-presumed"}


def test_two_sheets_of_one_workbook_are_not_the_same_census(tmp_path):
    book = workbook(tmp_path / "rh.xlsx", {"N-1": FACTORY, "N": FACTORY})
    assert "same-census" not in codes(valued(f"{book}#N", last_year(f"{book}#N-1")))
    assert "same-census" in codes(valued(f"{book}#N", last_year(f"{book}#N")))


def test_files_by_company_and_year(tmp_path):
    censuses = {"usine_2024": FACTORY, "usine_2025": FACTORY[::-1], "siege_2025": OFFICE}
    files = [csv_file(tmp_path / f"{name}.csv", rows) for name, rows in censuses.items()]
    result = valued(files, last_year(movements=exits(**{"siege/E0": "acquisition"})))
    assert fates(result) == {"stayed": (2, 2), "transfer": (0, 1)}
    assert result.summary["roll_forward"]["transfers_in"] == pytest.approx(2250)
    assert not result.warnings


@pytest.mark.parametrize(
    "movements", [exits(E0="décès"), exits(**{"Usine/E0": "décès"}), exits(E0="décès").assign(company="USINE")]
)
def test_a_leaver_is_not_taken_for_a_namesake(movements):
    before = pd.concat([FACTORY.assign(company="Usine"), OFFICE.assign(company="Siège")])
    result = valued(before[1:], last_year(before, movements))
    assert fates(result) == {"stayed": (2, 2), "death": (1, 0)}
    assert result.summary["roll_forward"]["experience_deaths"] == pytest.approx(-1500)
    assert not result.warnings


def test_people_are_followed_though_their_company_is_renamed():
    before = pd.concat([FACTORY.assign(company="Usine"), OFFICE.assign(company="Siège")])
    lines = valued([OFFICE, FACTORY], last_year(before)).summary["roll_forward"]
    assert [amount for line, amount in lines.items() if "experience" in line] == pytest.approx([0] * 6, abs=1e-9)


def test_a_fixed_term_made_permanent_is_an_entrant():
    before = FACTORY.assign(contract=["CDI", "CDD"])
    result = valued(before.assign(contract="CDI"), last_year(before, where="contract=CDI"))
    assert result.summary["roll_forward"]["experience_entrants"] == pytest.approx(750)
    assert notice(result, "scope-crossed").text.values == {"came_in": 1, "went_out": 0, "transfers": 0}
    assert not result.warnings


def test_a_move_to_or_from_another_company_is_a_transfer():
    people = staff((54, 10), (49, 5), (59, 15), (44, 2))
    before = people.assign(company=["Usine", "Usine", "Siège", "Siège"])
    after = people[:3].assign(company=["Usine", "Siège", "Usine"])
    result = valued(after, last_year(before, exits(E3=("retraite", 900)), where="company=Usine"))
    lines = result.summary["roll_forward"]
    assert [lines[line] for line in ("transfers_in", "transfers_out", "benefits_paid")] == pytest.approx(
        [2250, -750, 0]
    )
    assert not result.warnings


def test_a_leaver_whom_the_filter_hides_keeps_their_reason():
    after = FACTORY.assign(state=["Présent", "Sorti"], exit_reason=["", "Décès"])
    result = valued(after, last_year(FACTORY.assign(state="Présent"), where="state=Présent"))
    assert fates(result) == {"stayed": (1, 1), "death": (1, 0)}


def test_a_namesake_outside_the_scope_is_no_transfer():
    before = pd.concat([FACTORY.assign(company="Usine"), OFFICE.assign(company="Siège")])
    assert fates(valued(before[1:], last_year(before, where="company=Usine"))) == {"stayed": (1, 1), "turnover": (1, 0)}


@pytest.mark.parametrize("last_years_header", ["Brut 2025", "Brut 2024", "Salaire annuel"])
def test_a_column_is_found_in_last_years_file(last_years_header):
    before = FACTORY[::-1].rename(columns={"salary": last_years_header})
    result = valued(FACTORY.rename(columns={"salary": "Brut 2025"}), last_year(before, column={"salary": "Brut 2025"}))
    assert result.summary["roll_forward"]["opening"] == pytest.approx(1950)
    assert not result.warnings


@pytest.mark.parametrize(
    ("sheet", "last_years"), [("CDI", ["CDD", "CDI"]), ("CDI", ["Feuil1"]), ("2025", ["2023", "2024"])]
)
def test_a_sheet_is_found_in_last_years_workbook(tmp_path, sheet, last_years):
    before = workbook(tmp_path / "before.xlsx", dict.fromkeys(last_years, OFFICE) | {last_years[-1]: FACTORY})
    after = workbook(tmp_path / "after.xlsx", {"CDD": OFFICE, sheet: FACTORY})
    assert valued(after, last_year(before, sheet=sheet)).summary["roll_forward"]["opening"] == pytest.approx(1950)


def test_a_filter_on_this_year_takes_last_year_at_the_opening():
    panel = pd.concat([FACTORY.assign(year=2024), FACTORY[:1].assign(year=2025)])
    assert fates(valued(panel, last_year(where="year=2025"))) == {"stayed": (1, 1), "turnover": (1, 0)}


def test_a_file_with_only_a_header_is_warned_of(tmp_path):
    assert codes(valued([FACTORY, csv_file(tmp_path / "siege.csv", OFFICE[:0])])) == {"company-left-out"}
