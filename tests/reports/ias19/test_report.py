"""The report of a valuation."""

import openpyxl
import pytest
from pypdf import PdfReader
from support import (
    staff,
)
from support.excel import formulas_other_than_totals, sound_workbook
from support.valuations import BASIS_FILE, written_summary

from sojourn.fixtures import synthetic_census


def test_report_in_french_holds_no_person(sojourn, write, tmp_path):
    census = synthetic_census(150, seed=2).query("year >= 2024")
    census["company"] = (
        census["company"]
        .replace("S01", "=1+1 <b>#x")
        .mask(census["employee_id"] == census["employee_id"].iloc[-1], "Seule")
    )
    write(census.to_csv(index=False), "census.csv")
    basis = (
        BASIS_FILE.replace('"turnover.csv"', "0.04").replace("scale.csv", "syntec")
        + "[[annuity]]\naccrual = 0.005\n[accounts]\nassets = 1e5\n"
    )
    write(basis, "new.toml")
    write(basis.replace("2025", "2024").replace("0.035", "0.03"), "old.toml")
    assert (
        sojourn(
            "value census.csv --basis new.toml --opening-basis old.toml --out out --lang fr --formats html,pdf,xlsx"
        ).status
        == 0
    )
    html = (tmp_path / "out/report.html").read_text("utf-8")
    pdf = " ".join(page.extract_text() for page in PdfReader(tmp_path / "out/report.pdf").pages)
    cells = [
        cell
        for sheet in openpyxl.load_workbook(tmp_path / "out/report.xlsx", data_only=True)
        for row in sheet.iter_rows()
        for cell in row
        if cell.value
    ]
    assert formulas_other_than_totals(sound_workbook((tmp_path / "out/report.xlsx").read_bytes())) == []
    assert written_summary(tmp_path)["dbo"] in [pytest.approx(cell.value) for cell in cells if cell.data_type == "n"]
    assert f"{written_summary(tmp_path)['dbo']:,.0f}".replace(",", "\u202f") in html
    assert "=1+1 &lt;b&gt;#x" in html
    for text in (html, pdf, " ".join(str(cell.value) for cell in cells)):
        assert all(
            words in text for words in ("Hypothèses financières", "corridor", "Sensibilités", "Données synthétiques")
        )
        assert not any(words in text for words in ("SYN0", "Seule", "Service cost"))


def test_report(sojourn, write, tmp_path):
    write(staff(*[(age, age - 25, {"sex": "F"}) for age in range(30, 60)]).to_csv(index=False), "census.csv")
    write(
        "valuation_date = 2025-12-31\ndiscount_rate = 0.05\nsalary_growth = 0.03\nturnover = 0.02\n"
        'mortality = "TGH-TGF-05"\n'
        "retirement_age = 60\n[[annuity]]\naccrual = "
        "{ 50 = 0.011, 63 = 0.025 }\n[accounts]\nassets = 1e5\n"
        "[funding]\n[defined_contribution]\ncontribution = 0.1\nnet_return = 0.04",
        "basis.toml",
    )
    assert sojourn("value census.csv --basis basis.toml --explain E0 --out out").status == 0
    assert all(
        words in (tmp_path / "out/report.html").read_text("utf-8") for words in ("Funded ratio", "With the account")
    )
