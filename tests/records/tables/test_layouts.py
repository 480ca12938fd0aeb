"""Turnover, pay growth, scales, curves and economic paths as people lay them out. Each has a clean twin."""

from itertools import pairwise

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import refused, staff, valued

from sojourn.records.ias19.assumption_tables import read_curve, read_salary_table, read_scales, read_turnover_table
from sojourn.records.pensions.economic_paths import read_path
from sojourn.records.tables.bands import read_band, spans_of
from sojourn.records.tables.keyed_tables import unread_notices
from sojourn.settings.reading import Reading


def points(table, *columns):
    """The values of these columns, by the name of each group."""
    names = table.keys.names()
    by_group = table.rows.groupby("group")
    return {names[group]: [tuple(row) for row in rows[list(columns)].round(9).to_numpy()] for group, rows in by_group}


def told(table):
    return {notice.code: notice.level for notice in unread_notices([table.audit])}


def warned(table):
    return {code for code, level in told(table).items() if level != "note"}


@pytest.fixture
def turnover(write):
    return lambda text: read_turnover_table(write(text, "table.csv"), Reading())


@pytest.fixture
def workbook(tmp_path):
    def write_sheets(**sheets):
        book = openpyxl.Workbook()
        book.remove(book.active)
        for name, rows in sheets.items():
            sheet = book.create_sheet(name)
            for row in rows:
                sheet.append(row)
        book.save(tmp_path / "book.xlsx")
        return tmp_path / "book.xlsx"

    return write_sheets


@pytest.mark.parametrize(
    "labels",
    [
        "moins de 25 ans|25-29|30 ans et plus",
        "< 25|25 à 29 ans|30+",
        "Moins de 25 ans|de 25 à moins de 30 ans|à partir de 30 ans",
        "[0;25[|[25;30[|[30;+[",
        "under 25|25 to 29|30 and over",
        "≤ 24 ans|Entre 25 et 29 ans|≥ 30 ans",
        "24 ans et moins|25 – 29 ans|plus de 29 ans",
        "-25 ans|25/29 ans|+ de 30 ans",
        "-25|25-29|+30",
        "0-25|25-30|plus de 30 ans",
        "jusqu'à 24 ans|]24;29]|> 29",
        "0 an|25 ans|30 ans et +",
    ],
)
def test_bands_of_age_in_words(turnover, labels):
    first, second, third = labels.split("|")
    table = turnover(f'Tranche d\'âge;Taux de turnover\n"{third}";2%\n"{first}";10%\n"{second}";8%\n')
    assert points(table, "age", "rate") == {"": [(0, 0.1), (25, 0.08), (30, 0.02), (130, 0.02)]}
    assert told(table) == {"table-bands": "note"}


@pytest.mark.parametrize(
    ("labels", "ages"),
    [
        ("20-29|30-55|plus de 55 ans", [20, 30, 56, 130]),
        ("moins de 30|30-55|plus de 55 ans", [0, 30, 56, 130]),
        ("20-29|30-39|40-64", [20, 30, 40, 64]),
        ("20-30|30-40|40-65", [20, 30, 40, 64]),
    ],
)
def test_where_the_last_band_starts_and_ends(turnover, labels, ages):
    table = turnover("Age;Taux\n" + "".join(f"{label};1%\n" for label in labels.split("|")))
    assert table.rows["age"].tolist() == ages


@given(
    st.lists(st.integers(16, 70), min_size=3, max_size=8, unique=True),
    st.sampled_from(["{}-{}", "de {} à {} ans"]),
    st.booleans(),
)
def test_any_bands_start_where_they_were_cut(cuts, wording, shared):
    cuts = sorted(2 * cut for cut in cuts)
    ranges = [wording.format(low, high if shared else high - 1) for low, high in pairwise(cuts)]
    bands = [read_band(label) for label in (f"< {cuts[0]}", *ranges, f"{cuts[-1]} et plus")]
    assert [span.start for span in spans_of(bands, whole_years=True)] == [0, *cuts]


@pytest.mark.parametrize(
    ("labels", "code", "fact"),
    [
        ("20-24|30-34", "gap-between-bands", "'20-24'"),
        ("moins de 25 ans|26-30", "gap-between-bands", "line 3"),
        ("20-25|25-30|31-35", "gap-between-bands", "'31-35'"),
        ("20-30|25-34", "bands-overlap", "'20-30'"),
        ("20-24|25-30|30-34", "bands-overlap", "'30-34'"),
        ("< 25|20-29", "bands-overlap", "line 3"),
        ("50+|60+", "bands-overlap", "'60+'"),
        ("05-sept|10-19", "too-many-rejected", "spreadsheet"),
        ("0-9|2014-10-01", "too-many-rejected", "spreadsheet"),
        ("0-9|oct-14", "too-many-rejected", "spreadsheet"),
        ("jeunes|30+", "too-many-rejected", "'jeunes'"),
        ("-25|30", "too-many-rejected", "'-25'"),
    ],
)
def test_bands_that_do_not_meet_or_cannot_be_read(turnover, labels, code, fact):
    with refused(code, "table.csv", fact):
        turnover("Age;Taux\n" + "".join(f"{label};1%\n" for label in labels.split("|")))


@pytest.mark.parametrize("header", ["Age min;Age max", "De;À", "Âge de;Âge à"])
def test_bounds_in_two_columns(turnover, header):
    table = turnover(f"{header};Taux de sortie\n;24;10%\n25;29;8%\n30;;2%\n")
    assert points(table, "age", "rate") == {"": [(0, 0.1), (25, 0.08), (30, 0.02), (130, 0.02)]}
    assert not warned(table)


BY_CATEGORY = {"Cadre": [(20, 0.1), (40, 0.05)], "Non cadre": [(20, 0.2), (40, 0.03)]}


@pytest.mark.parametrize(
    "text",
    [
        "Age;Cadre;Non cadre\n20;10%;20%\n40;5%;3%",
        "Age;Taux Cadre (%);Taux Non cadre (%)\n20;10;20\n40;5;3",
        "Age;Turnover Cadre;Non cadre\n20;0,1;0,2\n40;0,05;0,03",
        "Taux de turnover (en %)\n\nAge;Cadre;Non cadre;Ensemble\n20;10;20;15\n40;5;3;4\nSource : DRH",
        ";Catégorie;\nAge;Cadre;Non cadre\n20;10%;20%\n40;5%;3%",
        "Age;Taux de sortie;\n;Cadre;Non cadre\n20;10%;20%\n40;5%;3%",
        ";Cadre;Non cadre\n20;10%;20%\n40;5%;3%",
        "Age;Cadre;Non cadre;Commentaire\n20;10%;20%;vu en 2024\n40;5%;3%;",
        "Age;20;40\nCadre;10%;5%\nNon cadre;20%;3%",
        "Catégorie;20 ans;40 ans\nCadre;10%;5%\nNon cadre;20%;3%",
        ";20;40\nCadre;10%;5%\nNon cadre;20%;3%",
    ],
)
def test_a_column_or_a_row_for_each_category(turnover, text):
    table = turnover(text + "\n")
    assert points(table, "age", "rate") == BY_CATEGORY
    assert told(table)["table-columns"] == "note"
    assert not warned(table)
    assert len(table.audit.sha256) == 64


@pytest.mark.parametrize(
    ("header", "groups"),
    [
        ("H;F", ["M", "F"]),
        ("Cadres hommes;Cadres femmes;Non-cadres", ["M / Cadres", "F / Cadres", "* / Non-cadres"]),
        ("A;F;H", ["A", "F", "H"]),
        ("Catégorie A+;Agents de maîtrise;Autres", ["A+", "Agents de maîtrise", "*"]),
        ("Taux 2024", [""]),
        ("Taux moyen", [""]),
    ],
)
def test_whom_a_column_is_for(turnover, header, groups):
    assert turnover(f"Age;{header}\n20{';1%' * len(groups)}\n").keys.names() == groups


def test_a_header_in_the_plural_fits_its_category(turnover):
    keys = turnover("Age;Cadres;Non-cadres;A;A+\n20;1%;2%;3%;4%\n").keys
    assert [keys.find({"category": name}) for name in ("Cadre", "non cadre", "A+", "B")] == [[0], [1], [3], []]
    assert keys.mismatch("category", ["Cadre", "B"]) == (["Non-cadres", "A", "A+"], ["B"])


def test_other_quantities_do_not_become_categories(turnover):
    table = turnover("Age;Effectif;Cadre;Employé;Sorties;Avis\n20;1;10%;20%;0;bon\n")
    assert table.keys.names() == ["Cadre", "Employé"]
    assert warned(table) == {"column-not-read"}


@pytest.mark.parametrize(
    ("text", "code"),
    [
        ("Age;Cadre\n20;1%", "table-without-numbers"),
        ("Age;Taux cadres\n20;1%", "table-without-numbers"),
        ("Age;Exposition;Sorties\n20;1;0", "table-without-numbers"),
        ("Age;< 5 ans;5 ans et plus\n20;1%;2%\n30;1%;2%", "table-without-numbers"),
        ("Age;Taux d'augmentation\n20;1%", "table-without-numbers"),
        ("Age;2023;2024\n20;1%;2%", "ambiguous-table-column"),
        ("Age;Taux de turnover;Taux de démission\n20;1%;2%", "ambiguous-table-column"),
        ("Ancienneté;Taux\n20;1%\n30;2%", "missing-column"),
        ("Tranche;Taux\n0-4;1%\n5-40;2%", "missing-column"),
        ("Ancienneté;15;20\nCadre;1%;2%", "missing-column"),
        ("Age;Cadre;Employé\n20;1%;2%\n30;;2%\n40;1%;2%", "too-many-rejected"),
    ],
)
def test_what_two_people_could_read_differently_is_refused(turnover, text, code):
    with refused(code, "table.csv"):
        turnover(text + "\n")


def test_a_bad_cell_of_a_table_on_its_side_is_placed_where_the_file_has_it(turnover):
    with refused("too-many-rejected", "line 3", "column '40'", "'x'"):
        turnover("Age;20;40\nCadre;10%;5%\nEmployé;20%;x\n")


def test_one_file_may_hold_turnover_and_pay_growth(write):
    path = write("Age;Taux de turnover;Taux d'augmentation des salaires\n20;10%;3%\n")
    assert read_turnover_table(path, Reading()).rows["rate"].tolist() == [0.1]
    assert read_salary_table(path, Reading()).rows["rate"].tolist() == [0.03]


def test_workbooks_on_their_side_or_with_a_sheet_for_each_category(workbook):
    lying = workbook(Taux=[["Turnover"], [None, 20, 40], ["Cadre", 0.1, 0.05], ["Non cadre", 0.2, 0.03]])
    assert points(read_turnover_table(lying, Reading()), "age", "rate") == BY_CATEGORY
    path = workbook(**{name: [["Age", "Taux"], *rows] for name, rows in BY_CATEGORY.items()})
    assert points(read_turnover_table(f"{path}#*", Reading()), "age", "rate") == BY_CATEGORY
    with refused("ambiguous-sheet"):
        read_turnover_table(path, Reading())


def test_bands_by_category_give_the_amount_worked_by_hand(write):
    """A manager of 60 stays two years at 10% and two at 2%, for 4 months of 1,000, of which 30/34 is earned."""
    rates = write("Age;Cadre;Employé\nmoins de 62 ans;10%;50%\n62 ans et plus;2%;50%\n", "turnover.csv")
    scale = write("Ancienneté;Cadre;Employé\nmoins de 10 ans;néant;néant\n10 ans et plus;4 mois;1 mois\n", "scale.csv")
    plan = {"scale": str(scale), "legal_floor": False}
    result = valued(staff((60, 30, {"category": "Cadre"})), turnover=rates, indemnity=[plan])
    assert result.employees["dbo"].tolist() == pytest.approx([4000 * 0.9**2 * 0.98**2 * 30 / 34])
    assert {"table-bands", "table-columns"} <= {notice.code for notice in result._notices}


@pytest.mark.parametrize(
    "text",
    [
        "Maturité;Taux\n6 mois;2%\n1 an 6 mois;2,5%\n10 ans;3%",
        "Tenor,Spot rate\n6M,0.02\n18M,0.025\n10Y,0.03",
        "Maturité (années);Taux ZC;Facteur d'actualisation\n0,5;2%;0,99\n1,5;2,5%;0,96\n10;3%;0,74",
        "Maturité (mois);Taux d'actualisation (%)\n6;2\n18;2,5\n120;3",
        ";6 mois;18 mois;10 ans\nTaux;2%;2,5%;3%",
        "Maturité;6M;18M;10Y;Source\nTaux;2%;2,5%;3%;iBoxx",
        "Échéance;6 mois;18 mois;10 ans\nTaux zéro-coupon;2%;2,5%;3%",
    ],
)
def test_curves(write, text):
    table = read_curve(write(text + "\n"), Reading())
    assert points(table, "maturity", "rate") == {"": [(0.5, 0.02), (1.5, 0.025), (10, 0.03)]}


@pytest.mark.parametrize("text", ["Maturité;Taux\n1-3 ans;2%\n", "Maturité;France;Italie\n1;2%;3%\n"])
def test_a_curve_has_no_bands_and_no_groups(write, text):
    with refused("too-many-rejected" if "Taux" in text else "table-without-numbers"):
        read_curve(write(text), Reading())


@pytest.mark.parametrize(
    "text",
    [
        "Ancienneté (années);Indemnité (mois de salaire)\n0;0\n5;1/4\n10;1,5",
        "Ancienneté;Mois\nmoins de 5 ans;Néant\nde 5 à 10 ans;1/4 de mois\nplus de 10 ans;1 mois et demi de salaire",
        "Ancienneté;Mois\n0 à 4 ans;0\n5 à 9 ans;0,25 mois\n10 ans et plus;1,5 mois",
        "Ancienneté (mois);Nombre de mois\n0;0\n60;0,25\n120;1,5",
        "Années d'ancienneté;Droits\n0;0\nAprès 5 ans;¼\n10 ans révolus;1 ½",
        "Ancienneté;0;5 ans;10 ans\nMois de salaire;0;1/4;1,5",
    ],
)
def test_scales(write, text):
    table = read_scales(write(text + "\n"), Reading())
    assert points(table, "service", "months") == {"": [(0, 0), (5, 0.25), (10, 1.5)]}
    assert not warned(table)


def test_steps_of_a_scale_that_each_say_more_than(write):
    table = read_scales(write("Ancienneté;Mois\nplus de 5 ans;1\nplus de 10 ans;2\nà partir de 20 ans;3\n"), Reading())
    assert points(table, "service", "months") == {"": [(5, 1), (10, 2), (20, 3)]}


def test_months_a_year_are_read_only_under_per_year(write):
    table = read_scales(write("service;months;per_year\n2;1;1/5 de mois par année d'ancienneté\n"), Reading())
    assert table.rows["per_year"].tolist() == [0.2]
    with refused("too-many-rejected", "per_year"):
        read_scales(write("service;months\n2;1/5 de mois par an\n"), Reading())
    with refused("too-many-rejected", "'15 jours'"):
        read_scales(write("service;months\n2;15 jours\n"), Reading())


@pytest.mark.parametrize(
    "text",
    [
        "Année;Inflation (%);Évolution des salaires (%)\n2026;1,5;3\n2027;2;3",
        "Hypothèses, en %\n;2026;2027\nSalaires;3;3\nÉvolution des prix;1,5;2",
    ],
)
def test_economic_paths(write, text):
    values, _ = read_path(write(text + "\n"), "prices", range(2026, 2028), Reading(), may_start_late=False)
    assert values == pytest.approx({2026: 0.015, 2027: 0.02})
