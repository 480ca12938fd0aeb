"""Side tables in other units than years and months of pay, and bands that are given by their ends."""

import pytest
from support import refused
from support.remedies import remedy_for

from sojourn.records.ias19.assumption_tables import read_curve, read_salary_table, read_scales, read_turnover_table
from sojourn.records.life_tables.reading import read_life_table
from sojourn.settings.reading import Reading


def values(reader, path, *columns):
    return reader(path, Reading()).rows[list(columns)].to_numpy().tolist()


@pytest.mark.parametrize(
    ("reader", "axis", "text"),
    [
        (read_curve, "maturity", "Maturité (trimestres);Taux\n4;2%\n20;3%"),
        (read_curve, "maturity", "Maturité (jours);Taux\n365;2%\n1825;3%"),
        (read_curve, "maturity", "Échéance en semestres;Taux\n2;2%\n10;3%"),
        (read_scales, "service", "Ancienneté (trimestres);Mois\n4-19;1\n20 et plus;2"),
        (read_scales, "service", "Ancienneté;Mois\n4 à 19 trimestres;1\n20 trimestres et plus;2"),
    ],
)
def test_shorter_periods_become_years(write, reader, axis, text):
    assert values(reader, write(text), axis) == [[1], [5]]


@pytest.mark.parametrize(
    "text",
    [
        "Age max;Taux\n29;10%\n39;5%\n55;1%\n99;0",
        "Jusqu'à l'âge de;Taux\n29 ans;10%\n39 ans;5%\n55 ans;1%\nplus de 55 ans;0",
        "Jusqu'à;Taux\n99;0\n55;1%\n39;5%\n29;10%",
        "Age ≤;Taux\n29;10%\n39;5%\n55;1%\n99;0",
        "Age <;Taux\n30;10%\n40;5%\n56;1%\n100;0",
        "Age;Taux\n≤ 29;10%\n≤ 39;5%\n≤ 55;1%\n≤ 99;0",
        "Age;Taux\n< 30;10%\n< 40;5%\n< 56;1%\n56 et plus;0",
        "Age max;29;39;55;99\nTaux;10%;5%;1%;0",
        "De;À;Taux\n0;29;10%\n30;39;5%\n40;55;1%\n56;99;0",
        "age;max;rate\n0;29;10%\n30;39;5%\n40;55;1%\n56;;0",
    ],
)
def test_bands_are_read_by_their_ends(write, text):
    assert values(read_turnover_table, write(text), "age", "rate")[:4] == [[0, 0.1], [30, 0.05], [40, 0.01], [56, 0]]


@pytest.mark.parametrize(
    "text", ["Ancienneté;Mois\n< 5;0\n< 10;1\n< 50;2", "Ancienneté inférieure à;Mois\n5;0\n10;1\n50;2"]
)
def test_a_scale_is_read_by_ends_that_are_excluded(write, text):
    assert values(read_scales, write(text), "service", "months") == [[0, 0], [5, 1], [10, 2]]


@pytest.mark.parametrize(
    ("reader", "text", "code"),
    [
        (read_turnover_table, "Âge en fin d'année;Taux\n29;1%\n39;2%", "missing-column"),
        (read_turnover_table, "Âge sup. à;Taux\n29;1%\n39;2%", "missing-column"),
        (read_turnover_table, "De;À;Taux\n0;4;1%\n5;99;2%", "missing-column"),
        (read_turnover_table, "Age max;Taux\n29;1%\n29;2%", "bands-overlap"),
        (read_scales, "Ancienneté au jour du départ;Mois\n4;0\n9;1", "missing-column"),
        (read_scales, "Ancienneté max;Mois\n4;0\n9;1", "missing-column"),
        (read_scales, "Ancienneté;Mois\n≤ 4;0\n≤ 9;1", "bands-overlap"),
        (lambda path, reading: read_life_table(path, reading, ()), "Age max;lx\n29;100\n39;90", "missing-column"),
    ],
)
def test_ends_that_could_be_read_in_two_ways_are_refused(write, reader, text, code):
    with refused(code):
        reader(write(text), Reading())


@pytest.mark.parametrize(("header", "cell"), [("max", "0.2"), ("upper", "0.2"), ("max", "100")])
def test_a_bare_max_that_ends_no_band_is_left_unread(write, header, cell):
    table = read_turnover_table(write(f"age,{header},rate\n20,{cell},0.1\n30,{cell},0.05"), Reading())
    assert (table.rows[["age", "rate"]].to_numpy().tolist(), table.audit.unread) == ([[20, 0.1], [30, 0.05]], (header,))


@pytest.mark.parametrize(
    ("header", "cell"),
    [
        ("Indemnité (% du salaire annuel)", "25"),
        ("Indemnité en % de la rémunération annuelle brute", "25 %"),
        ("Indemnité (% du salaire mensuel)", "300"),
        ("months", "300%"),
        ("Indemnité (% du salaire annuel)", "3 mois"),
    ],
)
def test_a_share_of_pay_becomes_months(write, header, cell):
    assert values(read_scales, write(f"Ancienneté;{header}\n0;0\n20;{cell}"), "months") == [[0], [3]]


@remedy_for("scale-not-in-months")
@pytest.mark.parametrize(
    ("title", "column", "mended"),
    [
        ("", "Indemnité (%)\n20;25", "Indemnité (%) (% of annual salary)\n20;25"),
        ("", "Indemnité\n20;300 %", "Indemnité (% of monthly salary)\n20;300 %"),
        ("", "Indemnité (€)\n20;100", "months\n20;3"),
        ("", "Indemnité\n20;100 €", "months\n20;3"),
        ("", "Indemnité (% du salaire annuel);per_year\n20;25;1", "months;per_year\n20;3;0,12"),
        ("Barème en jours de salaire\n", "Indemnité\n20;90", "months\n20;3"),
        ("Barème en % du salaire annuel\n", "Indemnité\n20;25", "Indemnité (% du salaire annuel)\n20;25"),
    ],
)
def test_a_scale_in_a_doubtful_unit_is_refused_until_it_is_said(write, title, column, mended):
    with refused("scale-not-in-months"):
        read_scales(write(f"{title}Ancienneté;{column}"), Reading())
    assert values(read_scales, write(f"{title}Ancienneté;{mended}"), "months") == [[3]]


@pytest.mark.parametrize(
    ("reader", "headers", "code", "fact"),
    [
        (read_turnover_table, "Age;Taux mensuel", "table-without-numbers", "within a year"),
        (read_turnover_table, "Age;Taux (mensuel)", "table-without-numbers", "within a year"),
        (read_turnover_table, "Ancienneté;Taux", "missing-column", "not lengths of service"),
        (read_salary_table, "Age;Taux hors inflation", "table-without-numbers", "inflation included"),
        (read_curve, "Maturité;Taux forward", "table-without-numbers", "spot rates"),
        (read_curve, "Maturité en semaines;Taux", "missing-column", "not weeks"),
        (read_scales, "Ancienneté;Indemnité (jours)", "table-without-numbers", "months of pay"),
    ],
)
def test_a_refusal_says_what_a_column_must_hold_before_it_is_renamed(write, reader, headers, code, fact):
    with refused(code, fact):
        reader(write(f"{headers}\n20;0,01\n30;0,02"), Reading())
