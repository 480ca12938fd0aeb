"""Censuses as HR departments lay them out: monthly pay, a sheet a year, two rows a year, a flag for leavers."""

import numpy as np
import pandas as pd
import pytest
from support import notice
from support.censuses import census, panel_of, person, staff_of, targets_of, turnover_of, workbook

from sojourn.estimation import fit_workforce, follow_up
from sojourn.records.census.prices import read_inflation
from sojourn.records.census.years import year_of_origin
from sojourn.settings.workforce import WorkforceSettings
from sojourn.simulation import predict


def codes_of(panel):
    return {each.code for each in panel.notices if each.level != "note"}


# Pay.


@pytest.mark.parametrize(
    ("columns", "settings", "salaries"),
    [
        ({"Salaire mensuel brut": 2000}, {}, [24_000] * 3),
        ({"Salaire de base mensuel": 2000}, {"salary_months": 13}, [26_000] * 3),
        ({"Salaire mensuel": 2000, "Nb mois": [12, 13, 13.5]}, {"salary_months": 14}, [24_000, 26_000, 27_000]),
        ({"Salaire mensuel": 2000, "Nb mois": [13, 6.5, None]}, {}, [26_000] * 3),
        ({"Salaire mensuel": 2000, "Nb mois": [12, 12, 4]}, {"salary_months": 13}, [26_000] * 3),
        ({"Brut annuel": [30_000, 31_000, None], "Salaire mensuel": 2000}, {}, [30_000, 31_000, 24_000]),
        ({"Salaire": 30_000, "Brut annuel": 40_000}, {}, [30_000] * 3),
        ({"Salaire": 30_000, "Fixe": 2000}, {"column": {"monthly_salary": "Fixe"}}, [24_000] * 3),
        ({"Salaire": 24_000, "Taux d'activité (%)": [100, 80, 50]}, {}, [24_000, 30_000, 48_000]),
        ({"Salaire": 24_000, "Taux d'activité (%)": ["1", "0,8", "0,5"]}, {}, [24_000, 30_000, 48_000]),
    ],
)
def test_yearly_full_time_pay(columns, settings, salaries):
    assert panel_of(staff_of(3, **columns), **settings).rows["salary"].tolist() == pytest.approx(salaries)


def test_shares_under_a_percent_header_are_not_said_to_be_divided():
    assert panel_of(staff_of(2, salary=24_000, **{"Quotité (%)": [1, 0.8]})).notices == ()


def test_the_low_pay_of_old_years_is_not_taken_for_monthly():
    assert codes_of(panel_of(staff_of(5, year=1985, salary=7000))) == set()
    assert codes_of(panel_of(staff_of(5, year=2020, salary=7000))) == {"pay-unit"}


def test_french_headers_and_a_stated_service():
    frame = pd.DataFrame({"Mat.": ["A"], "Année": 2024, "Né(e) le": "31/12/1984", "Entré(e) le": "31/12/2020"})
    assert panel_of(frame).rows[["age", "service"]].to_numpy().tolist() == [[40, 4]]
    assert panel_of(frame.assign(Ancienneté=9.25)).rows["service"].item() == 9.25


# Years.


@pytest.mark.parametrize(
    ("file", "sheet", "title", "year"),
    [
        ("Effectifs 2025.xlsx", "Effectif 2021", "", 2021),
        ("Effectifs 2021-2025.xlsx", "Feuil1", "", None),
        ("Effectifs 2025.xlsx", "Feuil2", "Effectif au 31 décembre 2022", 2022),
        ("rh.xlsx", "31.12.21", "", 2021),
        ("rh.xlsx", "Au 1er janvier 2022", "", 2021),
        ("rh_31122021.csv", None, "", 2021),
        ("extraction 2022-01-15.csv", None, "Effectifs 2021", 2021),
        ("effectif 2021.csv", None, "Édité le 15/01/2022", 2021),
        ("effectif 2021.csv", None, "Convention collective 1979", 2021),
    ],
)
def test_the_year_of_a_name_or_a_title(file, sheet, title, year):
    assert year_of_origin(file, sheet, [[title]]) == year


def test_dates_stand_for_years_and_monthly_censuses_keep_their_december():
    days = ["31/12/2022", "30/06/2023", "01/01/2024", "30/06/2024"]
    frame = pd.DataFrame({"Date de situation": days, "employee_id": "X", "age": 40.2})
    panel = panel_of(frame.assign(exit_reason=["", "", "", "démission"]))
    assert panel.rows[["year", "_left"]].to_numpy().tolist() == [[2022, ""], [2023, "démission"]]


def test_negative_years_are_not_given_a_century():
    assert panel_of(person("X", [20, -3]), century_start=1950).rows["year"].tolist() == [2020]


def test_a_sheet_a_year_is_fitted_followed_up_and_predicted(tmp_path):
    def sheet(year):
        """Ten of the forty resign each year, and pay rises by 2%."""
        people = np.arange(40) + 10 * (year - 2021)
        return pd.DataFrame(
            {
                "Matricule": people,
                "Date de naissance": "15/06/1980",
                "Salaire mensuel brut": 2000 * 1.02 ** (year - 2021),
                "Motif de sortie": ["Démission"] * 10 + [""] * 30,
            }
        )

    old = workbook(tmp_path / "Effectifs 2022.xlsx", {f"Effectif {year}": sheet(year) for year in (2021, 2022)})
    fit = fit_workforce(
        old,
        models="classical",
        salary_months=13,
    )
    assert fit.tables["leavers"].to_numpy().tolist() == [[year, "Démission", 10, True] for year in (2022, 2023)]
    assert fit.tables["salary_table"]["rate"].tolist()[0] == pytest.approx(0.02)

    new = workbook(tmp_path / "Effectifs.xlsx", {f"Effectif {year}": sheet(year) for year in (2022, 2023)})
    followed = follow_up(fit.bundle, census=new)
    assert followed.table.set_index("law").loc["turnover", ["actual", "expected"]].tolist() == pytest.approx([10, 10])
    assert notice(followed, "monthly-pay").text.values["months"] == 13
    predicted = predict(fit.bundle, new)
    assert predicted.table["salary_growth"].tolist() == pytest.approx([0.02] * 80)
    assert notice(predicted, "monthly-pay").text.values["months"] == 13


def test_a_follow_up_drops_the_fits_own_sheet_and_years(tmp_path):
    def year_of(year):
        return staff_of(80, year=year, exit_reason=["démission"] * 40 + [""] * 40, contract=["CDD"] + ["CDI"] * 79)

    old = workbook(tmp_path / "old.xlsx", {"Base 2023": year_of(2023)})
    fit = fit_workforce(
        old, laws="turnover", models="classical", sheet="Base 2023", where=["year=2023", "contract=CDI"]
    )
    followed = follow_up(fit.bundle, census=workbook(tmp_path / "new.xlsx", {"Base 2024": year_of(2024)}))
    assert followed.table["actual"].item() == 39
    assert notice(followed, "dated-scope")


@pytest.mark.parametrize("layout", ["column", "sheets", "files"])
def test_two_companies_may_number_their_own_staff(tmp_path, write, layout):
    north = pd.concat([person("1", [2020, 2021]), person("2", [2020], exit_reason="démission")])
    south = pd.concat([person(name, [2020, 2021], birth_date="1970-01-01") for name in "12"]).assign(company="B")
    tables = {"Nord": north.drop(columns="company"), "Sud": south.drop(columns="company")}
    if layout == "column":
        panel = panel_of(pd.concat([north, south]))
    elif layout == "sheets":
        panel = panel_of(workbook(tmp_path / "group.xlsx", tables), sheet="*")
    else:
        by_year = [(name, year, rows) for name, table in tables.items() for year, rows in table.groupby("year")]
        panel = panel_of([write(rows.to_csv(index=False), f"{name} {year}.csv") for name, year, rows in by_year])
    assert (turnover_of(panel), len(panel.rejected)) == ((1, 4), 0)


# Two rows in a year.


def posts(years, **columns):
    """X's category or other post at each year-end, and the number of rejected rows."""
    panel = panel_of(census(person("X", years, **columns)))
    return panel.rows.query("employee_id == 'X'")[next(iter(columns))].tolist(), len(panel.rejected)


def test_the_row_in_force_is_kept():
    assert posts([2018, 2019, 2019, 2020], category=list("AABB")) == (list("ABB"), 0)
    assert posts([2018, 2019, 2019], category=list("ABA")) == (list("AB"), 0)
    assert posts([2018, 2018, 2019], company=list("BAB")) == (list("BB"), 0)
    assert posts([2018, 2019, 2019, 2020, 2020], category=list("AABBC")) == (list("ABC"), 0)
    assert posts([2018, 2019, 2019, 2020], work_rate=[1, 1, 0.8, 0.8]) == ([1, 0.8, 0.8], 0)
    dates = ["2019-09-01", "2019-01-01", "2020-02-01"]
    assert posts([2019] * 3, category=list("BAC"), from_date=dates) == (["B"], 0)


def test_rows_that_nothing_tells_apart_are_rejected():
    assert posts([2019, 2019], category=list("AB")) == ([], 2)
    assert posts([2018, 2019, 2019, 2020, 2020], category=list("AABAB")) == (["A"], 4)
    births = ["1980-01-01", "1980-01-01", "1990-01-01"]
    assert posts([2018, 2019, 2019], category=list("AAB"), birth_date=births) == (["A"], 2)


def test_promotions_on_two_rows_are_all_counted():
    promoted = [person(f"P{n}", [2018, 2019, 2019, 2020], category=["Low", "Low", "High", "High"]) for n in range(2)]
    others = [person(f"S{n}", [2018, 2019, 2020], category="Low") for n in range(19)]
    sample = targets_of(pd.concat(promoted + others), laws="promotion", categories="Low,High").samples["promotion"]
    assert (sample.y.sum(), len(sample)) == (2, 40)


def test_rejected_rows_that_are_the_events_are_warned_of():
    staff = [person(f"S{n}", [2018, 2019], category="Low") for n in range(10)]
    promoted = person("P", [2019, 2019], category=["Low", "High"])
    resigned = person("R", [2018], category="Low", exit_reason="démission", salary="sorti")
    other = person("O", [2018, 2019], category="Low", salary=[30_000, "?"])
    assert "rejected-events" in codes_of(panel_of(pd.concat([*staff, promoted])))
    assert "rejected-events" in codes_of(panel_of(pd.concat([*staff, resigned])))
    assert "rejected-events" not in codes_of(panel_of(pd.concat([*staff, other])))


# Words.


@pytest.mark.parametrize(
    ("leaves", "stays", "named"),
    [
        ("Oui", "Non", "Oui"),
        ("1.0", "0.0", "1"),
        ("VRAI", "FALSE", ()),
        ("X", "", ()),
        ("O", "N", "oui"),
        ("Non", "Oui", "Non"),
        ("Démission", "Non", ()),
    ],
)
def test_a_column_of_yes_and_no_marks_the_leavers(leaves, stays, named):
    targets = targets_of(staff_of(20, exit_reason=[leaves] * 4 + [stays] * 16), turnover_reason=named)
    assert (targets.samples["turnover"].mean, targets.other_reasons) == (pytest.approx(0.2), ())


def test_codes_of_reasons_are_not_a_flag():
    for words in (["1", "2", ""], ["T", "V", ""]):
        assert panel_of(staff_of(3, exit_reason=words)).rows["_left"].tolist() == words


@pytest.mark.parametrize("categories", ["", "Low,High"])
def test_nobody_is_promoted_to_or_from_an_unknown_category(categories):
    moves = [("Low", "High"), ("Low", "Low"), ("Low", "NULL"), ("NA", "High"), ("NA", "Low")]
    pay = {"NA": 20_000, "Low": 25_000, "High": 50_000, "NULL": 35_000}
    people = [
        person(str(n), [2018, 2019], category=move, salary=[pay[name] for name in move]) for n, move in enumerate(moves)
    ]
    targets = targets_of(pd.concat(people), laws="promotion", categories=categories or ())
    assert (targets.categories, targets.samples["promotion"].y.tolist()) == (("Low", "High"), [1, 0])


# Prices.

MONTHS = [(year, month, level + month - 6.5) for year, level in ((2021, 100), (2022, 105)) for month in range(1, 13)]
MONTHS.append((2023, 1, 111))


@pytest.mark.parametrize(
    "text",
    [
        '"Libellé";"Indice des prix à la consommation - Base 2015";"Codes"\n"idBank";"001759970";""\n'
        '"Dernière mise à jour";"15/02/2023 08:45";""\n"Période";"";""\n'
        + "".join(f'"{year}-{month:02}";"{level}";"A"\n' for year, month, level in reversed(MONTHS)),
        "Année;Mois;Indice\n" + "".join(f"{year};{month};{level}\n" for year, month, level in MONTHS),
        "Libellé;idBank;Dernière mise à jour;Période;2021;2022\nIPC;001764363;13/01/2023;;100;105\n;;;;A;A\n",
        "Évolution des prix\n\nAnnée;Taux d'inflation (en %)\n2022 (p);5,0\nChamp : France.\nSource : Insee.\n",
        "Année;Inflation\n2022;5\n",
        "Année;Ensemble des ménages, base 100 en 2021\n2021;100\n2022;105\n",
    ],
    ids=["series", "months", "across", "rates", "bare rates", "long header"],
)
def test_prices_as_insee_lays_them_out(write, text):
    ratios = read_inflation(write(text, "prices.csv"), WorkforceSettings()).price_ratios
    assert ratios.to_dict() == pytest.approx({2021: 1.05})
