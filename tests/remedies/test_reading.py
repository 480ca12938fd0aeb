"""The remedies that the one reader offers, whatever the command."""

import re
from dataclasses import dataclass

import openpyxl
import pytest
from support import fit, survival
from support.remedies import complaint, cured, remedy_for, without

from sojourn.records.reader import Records
from sojourn.settings.reading import Reading


@dataclass
class Read:
    rates: list
    _notices: list


def reader(source, side=False):
    """Reads the rates of a table, and its categories if it has some."""

    def attempt(**settings):
        reading = Reading.parse(settings)
        records = Records(source, ["rate", "category"], reading.for_side_file() if side else reading)
        records.require("rate")
        rates = records.numbers("rate")["rate"]
        if "category" in records:
            records.labels("category", reading.blank_segment)
        records.close()
        return Read(rates[records.in_use].tolist(), records.notices)

    return attempt


def offered(flag, text):
    """The value that a message gives as an example for this flag."""
    return re.search(f'--{flag} "(.*?)"', text)[1]


@remedy_for("missing-column")
def test_a_column_under_another_header(write):
    assert cured("missing-column", reader(write("age,proba\n20,0.5\n")), column="rate=proba").rates == [0.5]
    assert "--" not in complaint("missing-column", reader(write("age,proba\n20,0.5\n"), side=True))
    assert reader(write("age,rate\n20,0.5\n"), side=True)().rates == [0.5]


@remedy_for("ambiguous-column")
def test_two_columns_for_one_field(write):
    attempt = reader(write("Taux,qx\n1,2\n"))
    assert attempt(column=offered("column", complaint("ambiguous-column", attempt))).rates == [2]
    assert "--" not in complaint("ambiguous-column", reader(write("Taux,qx\n1,2\n"), side=True))
    assert reader(write("Taux,rate\n1,2\n"), side=True)().rates == [2]


@pytest.mark.parametrize(
    ("code", "mistake", "suggestion", "correction"),
    [
        pytest.param(code, *rest, marks=remedy_for(code))
        for code, *rest in [
            ("unknown-field", {"column": "rat=Taux"}, "'rate'", {"column": "rate=Taux"}),
            ("chosen-column-missing", {"column": "rate=Tau"}, "'Taux'", {"column": "rate=Taux"}),
            ("not-a-workbook", {"sheet": "2025"}, "--sheet", {}),
            ("filter-column-missing", {"where": "Contra=CDI"}, "'Contrat'", {"where": "Contrat=CDI"}),
            ("filter-column-ambiguous", {"where": "site=a"}, "'SITE'", {"where": "SITE=a"}),
            ("filter-keeps-nothing", {"where": "Contrat=Permanent"}, "'CDI'", {"where": "Contrat=CDI"}),
            ("filter-value-absent", {"where": "Contrat!=CD"}, "'CDD'", {"where": "Contrat!=CDD"}),
        ]
    ],
)
def test_a_mistaken_flag(write, code, mistake, suggestion, correction):
    attempt = reader(write("Contrat,Site,SITE,Taux\nCDI,a,a,1\nCDI,a,a,2\nCDD,a,b,4\n"))
    assert suggestion in complaint(code, attempt, **mistake)
    assert without(code, attempt(**correction)).rates[:2] == [1, 2]


@remedy_for("filter-drops-empty-cells")
def test_rows_of_unknown_scope(write):
    attempt = reader(write("Contrat,Taux\nCDI,1\n,2\nCDD,4\n"))
    complaint("filter-drops-empty-cells", attempt, where="Contrat=CDI")
    assert without("filter-drops-empty-cells", attempt(where="Contrat!=CDD")).rates == [1, 2]


@remedy_for("too-many-rejected")
def test_invalid_rows(write):
    attempt = reader(write("category,rate\nA,1\n,2\n"))
    assert cured("too-many-rejected", attempt, max_rejected=0.5).rates == [1]
    assert cured("too-many-rejected", attempt, blank_segment="none").rates == [1, 2]


@remedy_for("missing-value-as-name")
def test_null_as_a_segment(write):
    path = write("entry,exit,event,Risque\n0,10,1,A\n0,20,1,A\n0,10,1,NULL\n")
    condition = offered("where", complaint("missing-value-as-name", lambda: fit(path, by="risk")))
    assert survival(without("missing-value-as-name", fit(path, by="risk", where=condition)), [15], risk="A") == [0.5]


@remedy_for("percentages-look-like-shares")
def test_shares_under_a_header_in_percent(write):
    assert "3.5%" in complaint("percentages-look-like-shares", reader(write("age;Taux (%)\n1;0,035\n")))
    assert without("percentages-look-like-shares", reader(write("age;Taux\n1;0,035\n"))()).rates == [0.035]


@remedy_for("column-partly-absent")
def test_a_column_that_one_file_heads_otherwise(write):
    attempt = reader([write("age,Taux\n20,1\n", "a.csv"), write("age,proba\n30,2\n", "b.csv")])
    pair = offered("column", complaint("column-partly-absent", attempt))
    assert without("column-partly-absent", attempt(column=pair)).rates == [1, 2]


@remedy_for("hidden-rows")
def test_hidden_rows(tmp_path):
    book = openpyxl.Workbook()
    for row in [["age", "rate"], [20, 1], [30, 2], [40, 4]]:
        book.active.append(row)
    book.active.row_dimensions[3].hidden = True
    book.save(tmp_path / "rates.xlsx")
    attempt = reader(tmp_path / "rates.xlsx")
    assert "row 3" in complaint("hidden-rows", attempt)
    assert cured("hidden-rows", attempt, hidden_rows="skip").rates == [1, 4]
    assert cured("hidden-rows", attempt, hidden_rows="read").rates == [1, 2, 4]


@remedy_for("column-left-unread")
def test_two_loose_synonyms_of_an_optional_field(write):
    attempt = reader(write("Taux,Code CSP,Libellé CSP\n1,3,Cadre\n"))
    pair = offered("column", complaint("column-left-unread", attempt))
    assert pair == "category=Libellé CSP"
    assert without("column-left-unread", attempt(column=pair)).rates == [1]


@remedy_for("invalid-command-line")
def test_the_help_that_a_mistaken_command_points_to(sojourn):
    mistake = sojourn("value --bassis basis.toml")
    command = re.search("'sojourn (.*--help)'", mistake.err)[1]
    assert "--basis" in sojourn(command).out


@remedy_for("filter-misses-alike")
def test_a_value_that_is_spelt_in_several_ways(write):
    attempt = reader(write("Contrat,Taux\nCDI,1\nC.D.I.,2\nCDI forfait,4\nCDD,8\nCDD,8\n"))
    condition = offered("where", complaint("filter-misses-alike", attempt, where="Contrat=CDI"))
    assert without("filter-misses-alike", attempt(where=condition)).rates == [1, 2, 4]
