"""Totals, repeated headers and footnotes are layout: they are listed, and count against no limit."""

import pytest

from sojourn.records.reader import Records
from sojourn.settings.reading import Reading

HEADER = "Société;Matricule;Naissance;Motif;x\n"
ROWS = ["Usine;A1;1970-02-11;;1\n", "Usine;A2;1975-01-12;démission;2\n", "Siège;A3;1980-03-10;;4\n"]


def read(path, *names):
    records = Records(path, ["x", *names], Reading())
    numbers = records.numbers("x", *names)
    audit, _ = records.close()
    return numbers["x"][records.in_use].tolist(), audit.totals_rows, [notice.level for notice in records.notices]


@pytest.mark.parametrize(
    "row",
    [
        "Sous-total;;;;3\n",
        "S/Total;;;;3\n",
        "Total Usine;;;;3\n",
        "Usine Total;;;;3\n",
        "Usine;** TOTAL **;;;3\n",
        "Moyenne;;;;1,5\n",
        "-----;---;----;--;-\n",
        HEADER,
    ],
)
def test_a_row_of_layout_among_the_data(write, row):
    assert read(write("".join([HEADER, *ROWS[:2], row, ROWS[2]]))) == ([1, 2, 4], 1, ["note"])


@pytest.mark.parametrize(
    "foot",
    ["Source : paie; décembre;;;\n", "* hors apprentis;;;;\n", "(3 rows affected)\n", "Édité le 4 janvier 2026\n"],
)
def test_notes_below_the_totals(write, foot):
    assert read(write("".join([HEADER, *ROWS, "Total général;;;;7\n", ";;;;\n", foot]))) == ([1, 2, 4], 2, ["note"])


def test_a_sum_with_no_label(write):
    assert read(write("".join([HEADER, *ROWS, ";;;;7\n"]))) == ([1, 2, 4], 1, ["note"])


def test_a_last_row_that_is_not_the_sum_is_data(write):
    assert read(write("".join([HEADER, *ROWS, ";;;;8\n"])))[0] == [1, 2, 4, 8]


def test_totals_in_a_column_of_numbers(write):
    assert read(write("age;x\n20;1\n30;2\nEnsemble;1,5\n"), "age")[:2] == ([1, 2], 1)


def test_a_company_or_a_department_may_bear_such_a_name(write):
    text = "Nom;Dépt;Âge;Motif;x\nA;Oise;30;;1\nTotal;Oise;40;;2\nA;Somme;50;;4\nTotal;Oise;;;8\nA;Oise;20;;16\n"
    assert read(write(text)) == ([1, 2, 4, 8, 16], 0, [])


def test_a_heading_that_a_column_repeats(write):
    text = "id;CSP;x\nCatégorie : Cadre;;\nA1;Cadre;1\nEmployés;;\nA2;Employé;2\n"
    assert read(write(text)) == ([1, 2], 2, ["note"])


def test_a_heading_that_no_column_repeats_is_not_passed_over(write):
    assert read(write("id;site;x\nCatégorie : Cadre;;\nA1;Lyon;1\nA2;Lyon;2\n"))[1] == 0


def test_the_footer_of_a_listing(write):
    text = "".join([HEADER, *ROWS, "Nombre de salariés;3;;;\n", "Edité le 15/01/2026;Page 1/1;;;\n"])
    assert read(write(text)) == ([1, 2, 4], 2, ["note"])
