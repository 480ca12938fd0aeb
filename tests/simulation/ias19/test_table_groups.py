"""Rows of a table that nobody in the census takes."""

import pytest
from support import notice, staff, valued
from support.remedies import remedy_for


def level(result):
    found = notice(result, "table-scope")
    return found.level if found else None


def people(column, values):
    return staff(*[(54, 10, {column: value}) for value in values])


@pytest.mark.parametrize(
    ("column", "in_table", "in_census", "expected"),
    [
        ("category", ["Cadres", ""], ["Cadre", "Employé"], "serious"),
        ("category", ["Non-cadre", ""], ["Cadre", "Non cadre"], "serious"),
        ("category", ["Agents de maitrise", ""], ["Agent maîtrise"], "serious"),
        ("category", ["Cadre", ""], ["Cadre", "Cadres"], "serious"),
        ("company", ["Usines SAS", ""], ["Usine", "Siège"], "serious"),
        ("category", ["Ingénieur", ""], ["Cadre", "Employé"], "warning"),
        ("category", ["Cadre", "Cadres"], ["Cadre"], "warning"),
        ("sex", ["F", ""], ["Dame", "M"], "warning"),
        ("category", ["Cadre", "Non cadre", "Ouvrier", ""], ["Cadre"], "note"),
        ("category", ["Cadre A", "Cadre B", "Niveau 1", "Niveau 2"], ["Cadre A", "Niveau 2"], "note"),
        ("category", ["CADRE", ""], ["Cadre", "Non cadre", "Cadre dirigeant"], None),
        ("company", ["Établissement de Lyon", ""], ["Établissement de Lyon", "Établissement de Lille"], None),
        ("category", ["A+", ""], ["A+", "A"], None),
        ("sex", ["F", ""], ["Homme"], None),
    ],
)
def test_a_name_that_matches_nobody_is_graded(write, column, in_table, in_census, expected):
    table = write(f"age,{column},rate\n" + "".join(f"20,{name},0\n" for name in in_table), "turnover.csv")
    assert level(valued(people(column, in_census), turnover=str(table))) == expected


@remedy_for("table-scope")
@pytest.mark.parametrize(
    ("key", "rows", "as_default", "as_meant"),
    [
        ("scale", "service,category,months\n10,{},8\n10,,4\n", 2000, 4000),
        ("turnover", "age,category,rate\n20,{},0.1\n20,,0\n", 1500, 1500 * 0.9**10),
        ("salary_growth", "age,category,rate\n20,{},0.02\n20,,0\n", 1500, 1500 * 1.02**10),
        ("mortality", "age,category,rate\n20,{0},0.01\n70,{0},0.01\n20,,0\n70,,0\n", 1500, 1500 * 0.99**10),
    ],
)
def test_every_table_is_checked_and_cured_by_the_spelling_of_the_census(write, key, rows, as_default, as_meant):
    census = people("category", ["Cadre"])
    misspelt = valued(census, **{key: str(write(rows.format("Cadres"), "table.csv"))})
    assert (level(misspelt), misspelt.total) == ("serious", pytest.approx(as_default))
    assert notice(misspelt, "table-scope").text.values["in_census"] == "'Cadre'"
    corrected = valued(census, **{key: str(write(rows.format("Cadre"), "table.csv"))})
    assert (level(corrected), corrected.total) == (None, pytest.approx(as_meant))


@pytest.mark.parametrize(
    ("key", "number"), [("retirement_age", 64), ("employer_charges", 0.4), ("career_start_age", 22)]
)
def test_settings_by_category_are_checked(key, number):
    given = {key: {"Cadres": number, "Employé": number}, "fallback": {"category": "Employé"}}
    assert level(valued(people("category", ["Cadre", "Employé"]), **given)) == "serious"


def test_a_category_of_another_year_does_not_excuse_a_row(write):
    census = staff((54, 10, {"category": "IC", "year": 2024}), (54, 10, {"category": "Cadre", "year": 2025}))
    table = write("age,category,rate\n20,IC,0.1\n20,,0\n", "turnover.csv")
    assert level(valued(census, turnover=str(table))) == "warning"


@pytest.mark.parametrize(
    ("second", "expected"), [("Employés", None), ("Autres", None), ("Employers;Autres", "serious")]
)
def test_a_header_in_the_plural_is_no_misspelling(write, second, expected):
    zeros = ";0" * len(second.split(";"))
    table = write(f"age;Cadres;{second}\n20;10%{zeros}\n70;10%{zeros}\n", "turnover.csv")
    result = valued(people("category", ["Cadre", "Employé"]), turnover=str(table))
    assert (level(result), result.total) == (expected, pytest.approx(1500 * 0.9**10 + 1500))


def test_a_code_written_as_a_float_is_the_same_code(write):
    table = write("age,sex,category,rate\n20,1,2,0.1\n70,1,2,0.1\n20,,,0\n", "turnover.csv")
    result = valued(staff((54, 10, {"sex": "1.0", "category": "2.0"})), turnover=str(table))
    assert (level(result), result.total) == (None, pytest.approx(1500 * 0.9**10))
