"""Censuses as they are sent: several files or sheets, changes of spelling, and what is refused."""

import numpy as np
import pandas as pd
import pytest
from support import codes, notice, refused
from support.censuses import (
    census,
    panel_of,
    person,
    warning_quotes,
)

from sojourn.estimation import fit_workforce
from sojourn.records.census.panel import read_panel
from sojourn.records.census.prices import read_inflation
from sojourn.settings.workforce import WorkforceSettings


def test_one_french_file_a_year(write):
    header = "Matricule;DDN;DDA;SAB;CSP;Tx;Motif de départ\n"
    files = [
        write(
            f"{header}01;13/05/1980;01/02/2005;24 000,00;Employé;80 %;\n02;02/03/1990;15/09/2018;30 000;Employé;100 "
            f"%;Démission\n",
            "effectif 2019.csv",
        ),
        write(
            header.replace(";Motif de départ", "") + "01;13/05/1980;01/02/2005;24 720,00;Employé;80 %\n",
            "effectif 2020.csv",
        ),
    ]
    result = fit_workforce(files)
    assert result.tables["salary_table"]["rate"].tolist()[0] == pytest.approx(0.03)
    assert result.tables["leavers"].to_numpy().tolist() == [[2020, "Démission", 1, True]]
    assert str(notice(result, "law-skipped").text.values["law"]) == "Promotion"


def test_one_sheet_a_year(tmp_path):
    with pd.ExcelWriter(tmp_path / "staff 2026.xlsx") as book:
        for year in (2024, 2025):
            person("X", [year]).drop(columns="year").to_excel(book, sheet_name=str(year), index=False)
    sheets = [f"{tmp_path}/staff 2026.xlsx#{year}" for year in (2024, 2025)]
    assert read_panel(sheets, WorkforceSettings()).rows["year"].tolist() == [2024, 2025]
    person("X", [2019]).drop(columns="year").to_excel(tmp_path / "2019.xlsx", sheet_name="Export 15-01-2020")
    assert panel_of(tmp_path / "2019.xlsx").rows["year"].tolist() == [2019]


def test_a_category_spelt_two_ways_is_named():
    frame = census(person("X", [2020, 2021], category=["Cadre", "CADRE"])).fillna({"category": "Employé"})
    assert warning_quotes(fit_workforce(frame), "look-alike-names", "'CADRE', 'Cadre'")


def test_a_category_that_changes_its_name_is_noticed():
    people = [person(f"X{number}", [2020, 2021], category=["Maîtrise", "AM"]) for number in range(5)]
    (renamed,) = panel_of(pd.concat(people)).notices
    assert renamed.code == "renamed"
    facts = {key: str(value) for key, value in renamed.text.values.items()}
    assert facts == {"name": "category", "old": "Maîtrise", "new": "AM", "year": "2021"}


def test_salaries_that_are_full_time_already_are_noticed():
    frame = census(*(person(str(n), [2020, 2021], work_rate=[1, 0.8]) for n in range(6))).fillna({"work_rate": 1})
    assert warning_quotes(fit_workforce(frame), "pay-basis", "--full-time-pay")
    full_time = fit_workforce(frame, full_time_pay=True)
    assert "pay-basis" not in codes(full_time)
    assert np.allclose(full_time.tables["salary_table"]["rate"], 0)


def test_identifiers_that_lose_their_zeros_are_refused():
    people = [person(f"{number:0{width}}", [year]) for number in range(1, 9) for year, width in ((2020, 5), (2021, 1))]
    with refused("leading-zeros-lost", "'00001', '1'") as caught:
        panel_of(pd.concat(people))
    assert caught.value.text.values["n"] == 8


def test_a_panel_that_cannot_be_used_is_refused():
    with refused("weekly-hours", "'39'"):
        panel_of(person("X", [2020, 2021], work_rate=[35, 39]))
    with refused("two-digit-year", "'20'", setting="century_start"):
        panel_of(person("X", [20, 21]))
    with refused("no-employee-left"):
        panel_of(person("X", [2020]), from_year=2021)
    with refused("too-many-levels", "company", 101):
        panel_of(person(range(101), [2020] * 101, company=[f"C{number}" for number in range(101)]))
    with refused("census-columns-differ", "'sex'"):
        read_panel([person("X", [2020]), person("X", [2021], sex="F")], WorkforceSettings())


def test_a_price_index_gives_the_ratio_of_each_year_that_has_a_next(write):
    path = write("year,index\n2020,100\n2021,102\n2022,107.1\n2024,110\n", "prices.csv")
    assert read_inflation(path, WorkforceSettings()).price_ratios.to_dict() == pytest.approx({2020: 1.02, 2021: 1.05})
