"""What the reading of a side table has to say reaches the result of each command."""

import errno
from pathlib import Path

import pandas as pd
import pytest
from support import refused, staff, valued
from support.careers import agents
from support.censuses import staff_of
from support.projection import FLAT_ECONOMY, certain_scenario, senior
from support.remedies import cured, remedy_for
from support.valuations import last_year
from support.workbooks import Sheet, workbook

from sojourn.estimation import fit_workforce, follow_up
from sojourn.simulation import project, solvency

UNIT_AND_HIDDEN = {"header-unit", "hidden-rows"}


def all_codes(result):
    return {each.code for each in result._notices}


def with_hidden_row(path, rows):
    return workbook(path, {"Table": Sheet(rows, hidden=(1,))})


def censuses(*years):
    """Forty people, whose monthly pay rises by 2% a year."""
    return pd.concat(
        staff_of(40, year=year, age=year - 1980, monthly_salary=2000 * 1.02 ** (year - 2021)) for year in years
    )


def test_each_sheet_of_one_workbook_is_spoken_of(tmp_path):
    sheets = {
        "Turnover": Sheet([["Tranche d'âge", "Taux (%)"], ["moins de 60 ans", 10], ["60 et plus", 0]], hidden=(1,)),
        "Salaires": [["age", "rate"], [20, 0], [70, 0]],
    }
    book = workbook(tmp_path / "tables.xlsx", sheets)
    for first, second in (("Turnover", "Salaires"), ("Salaires", "Turnover")):
        result = valued(staff((54, 10)), turnover=f"{book}#{first}", salary_growth=f"{book}#{second}")
        assert all_codes(result) >= UNIT_AND_HIDDEN | {"table-bands"}
        assert [each["name"] for each in result.summary["inputs"]].count("tables.xlsx") == 1


@pytest.mark.parametrize("key", ["turnover", "mortality"])
def test_a_table_in_a_locked_folder_is_an_error(tmp_path, monkeypatch, key):
    """No folder is locked to an administrator, so the system's refusal is imitated."""
    stat = Path.stat

    def stat_unless_locked(path, **options):
        if path.parent.name == "locked":
            raise PermissionError(errno.EACCES, "Permission denied")
        return stat(path, **options)

    monkeypatch.setattr(Path, "stat", stat_unless_locked)
    with refused("file-unreadable", "table.csv"):
        valued(staff((54, 10)), **{key: str(tmp_path / "locked" / "table.csv")})


def test_movements_are_spoken_of_and_placed_on_their_sheet(tmp_path):
    header = ["Matricule", "Motif de sortie", "Indemnité versée (k€)"]
    sheets = {
        "S1": Sheet([header, ["E1", "retraite", 3]], hidden=(1,)),
        "S2": [header, ["E9", "retraite", 1]],
    }
    book = workbook(tmp_path / "sorties.xlsx", sheets)
    result = valued(staff((54, 10)), last_year(staff((53, 9), (63, 19), year=2024), f"{book}#*"))
    assert all_codes(result) >= UNIT_AND_HIDDEN
    of_the_stranger = [text for text in result.warnings if "sorties.xlsx" in text and "line 2" in text]
    assert of_the_stranger
    assert all("sorties.xlsx#S2" in text for text in of_the_stranger)


def test_a_path_and_a_life_table_are_spoken_of_by_a_projection(tmp_path, write):
    prices = with_hidden_row(tmp_path / "prix.xlsx", [["Année", "Inflation (%)"], *([y, 2] for y in range(2019, 2024))])
    scenario = certain_scenario(write) | {
        "horizon": 2021,
        "population": agents(senior()),
        "economy": FLAT_ECONOMY | {"prices": str(prices)},
        "mortality": {"table": write("age;0;80\nqx;0;1\n", "life.csv")},
    }
    assert all_codes(project(scenario)) >= UNIT_AND_HIDDEN | {"table-on-its-side"}


def test_flows_on_their_side_are_spoken_of(tmp_path):
    rows = [
        ["Année", 2026, 2027],
        ["Masse salariale (k€)", 100, 100],
        ["Cotisations (k€)", 20, 20],
        ["Prestations (k€)", 25, 25],
    ]
    result = solvency(with_hidden_row(tmp_path / "flux.xlsx", rows), reserve=50_000, interest=0.02)
    assert all_codes(result) >= UNIT_AND_HIDDEN | {"table-on-its-side"}


def test_prices_are_spoken_of_by_a_fit_and_its_follow_up(tmp_path):
    prices = with_hidden_row(tmp_path / "prix.xlsx", [["Année", "Inflation (%)"], *([y, 1] for y in range(2020, 2025))])
    fit = fit_workforce(censuses(2021, 2022), laws="salary", models="classical", prices=prices)
    assert all_codes(fit) >= UNIT_AND_HIDDEN | {"prices-as-rates"}
    followed = follow_up(fit.bundle, census=censuses(2022, 2023), prices=prices)
    assert all_codes(followed) >= UNIT_AND_HIDDEN | {"prices-as-rates"}


@remedy_for("months-unlike-fit")
def test_a_valuation_says_that_it_does_not_take_the_months_of_the_fit(tmp_path):
    fit = fit_workforce(censuses(2021, 2022), laws="salary", models="classical", salary_months=13)
    fit.bundle.save(tmp_path / "laws.bundle")
    census = staff((54, 10)).drop(columns="salary").assign(monthly_salary=2000)

    def attempt(**settings):
        return valued(census, settings, salary_growth=str(tmp_path / "laws.bundle"), pay_level=0)

    # Half of three months is earned.
    assert cured("months-unlike-fit", attempt, salary_months=13).total == pytest.approx(1.5 * 2000 * 13 / 12)
    assert cured("months-unlike-fit", attempt, salary_months=12).total == pytest.approx(1.5 * 2000)
