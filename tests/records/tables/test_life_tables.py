"""Life tables as offices and libraries publish them, and abridged ones."""

import numpy as np
import openpyxl
import pandas as pd
import pytest
from support import OUTSIDE, ROOT, codes, needs_outside, notice, refused, staff, valued

from sojourn.records.life_tables.abridged import USUAL_FORCES
from sojourn.records.life_tables.reading import read_life_table
from sojourn.records.tables.keyed_tables import GROUPS, unread_notices
from sojourn.settings.reading import Reading

SHIPPED = ROOT / "simulation" / "life_tables" / "data"
YEARLY = pd.read_csv(SHIPPED / "th-tf-00-02.csv", index_col="age")
SURVIVORS = 100_000 * (1 - YEARLY).cumprod().shift(fill_value=1)
ABRIDGED_AGES = [0, 1, *range(5, 101, 5)]


@pytest.fixture
def read(write):
    return lambda text: read_life_table(write(text + "\n", "life.csv"), Reading(), GROUPS)


def rates(life):
    """The rates at 60 and 61, by the name of the group and any year."""
    rows = life.table.rows.query("60 <= age <= 61")
    names = rows["group"].map(dict(enumerate(life.table.keys.names())))
    if life.time_column:
        names += rows[life.time_column].astype(int).astype(str)
    return rows["rate"].round(9).groupby(names).agg(list).to_dict()


def told(life):
    return {each.code: each.level for each in unread_notices([life.table.audit])}


LX = "\n60;1000;2000\n61;900;1900\n62;720;1710"
INSEE = """Table de mortalité des années 2020 - 2022
Champ : France

Âge x;Sexe masculin;;;Sexe féminin;;;Les deux sexes;;
;{0};{0};{0}
60;1 000;10 000;20,1;2 000;5 000;25;1 500;7 000;23
61;900;20 000;19,5;1 900;10 000;24;1 400;15 000;22

Lecture : sur 100 000 hommes, 1 000 atteignent 60 ans.
Source : Insee, statistiques de l'état civil"""


@pytest.mark.parametrize(
    "text",
    [
        "Age;Lx hommes;Lx femmes" + LX,
        ";Hommes;Femmes\nAge;Lx;Lx" + LX,
        "Age;Hommes;Femmes\n;Lx;Lx" + LX,
        "Âge;TH 00-02;TF 00-02" + LX,
        "x;TH00_02;TF00_02" + LX,
        "Age;lxH;lxF" + LX,
        "Age;qx H;qx F\n60;0,1;0,05\n61;0,2;0,1",
        "Age;Hommes (‰);Femmes (‰)\n60;100;50\n61;200;100",
        "Quotients de mortalité pour 10 000\nÂge;Hommes;Femmes\n60;1000;500\n61;2000;1000",
        "Hommes;;;Femmes;\nAge;Lx;;Age;Lx\n60;1000;;60;2000\n61;900;;61;1900\n62;720;;62;1710\n;;;63;1000",
        "Age;60;61\nHommes;0,1;0,2\nFemmes;0,05;0,1",
        INSEE.format("Survivants S(x) à l'âge x;Quotient de mortalité Q(x, x+1) pour 100 000;Espérance de vie E(x)"),
        "Q(x, x+1) : quotient de mortalité pour 100 000 survivants\n" + INSEE.format("S(x);Q(x, x+1);E(x)"),
    ],
)
def test_a_column_for_each_sex(read, text):
    life = read(text)
    assert rates(life) == {"M": [0.1, 0.2], "F": [0.05, 0.1]}
    assert set(told(life).values()) == {"note"}


def test_a_sheet_for_each_sex(tmp_path):
    book = openpyxl.Workbook()
    for name, rows in {"TGH05": [[60, 100], [61, 90], [62, 72]], "TGF05": [[60, 200], [61, 190], [62, 171]]}.items():
        sheet = book.create_sheet(name)
        for row in [["Age", 1960, 1961], *([age, alive, alive] for age, alive in rows)]:
            sheet.append(row)
    book.save(tmp_path / "life.xlsx")
    life = read_life_table(tmp_path / "life.xlsx", Reading(), GROUPS)
    assert life.time_column == "birth_year"
    assert rates(life) == {"M1960": [0.1, 0.2], "M1961": [0.1, 0.2], "F1960": [0.05, 0.1], "F1961": [0.05, 0.1]}


QX = "\n60;0,1;0,05\n61;0,2;0,1"


@pytest.mark.parametrize(
    ("text", "time_column", "years"),
    [
        ("âge atteint dans l'année;2024;2025" + QX, "year", (2024, 2025)),
        ("Années civiles\nAge;1990;1991" + QX, "year", (1990, 1991)),
        ("Table par génération\nAge;1990;1991" + QX, "birth_year", (1990, 1991)),
        ("x;lx1960;lx1961" + LX, "birth_year", (1960, 1961)),
        ("Age;Lx génération 1960;Lx génération 1961" + LX, "birth_year", (1960, 1961)),
        ("Année;60;61\n2024;0,1;0,2\n2025;0,05;0,1", "year", (2024, 2025)),
        ("Génération;60;61\n1960;0,1;0,2\n1961;0,05;0,1", "birth_year", (1960, 1961)),
    ],
)
def test_years_across_or_down(read, text, time_column, years):
    life = read(text)
    assert life.time_column == time_column
    assert rates(life) == {str(years[0]): [0.1, 0.2], str(years[1]): [0.05, 0.1]}
    assert "life-table-years" in told(life) or "génération 1960" in text


@pytest.mark.parametrize("top", ["Age;1990;1991", "Age;lx1990;lx1991", "Table par génération\nAge;2024;2025"])
def test_years_that_could_be_either_are_refused(read, top):
    with refused("life-table-years-ambiguous", "life.csv"):
        read(top + QX)


@pytest.mark.parametrize("filler", ["NA", "0"])
def test_generations_that_start_late_as_those_of_tgh_05_do(read, filler):
    shipped = pd.read_csv(SHIPPED / "tgh-tgf-05.csv").query("sex == 'M' and 1934 <= birth_year <= 1936")
    by_age = shipped.drop(columns="sex").set_index("birth_year").T
    life = read(by_age.to_csv(index_label="Age", na_rep=filler).strip())
    assert life.time_column == "birth_year"
    assert rates(life) == {
        "1935": [pytest.approx(1 - by_age[1935]["62"] / 100_000)],
        "1936": pytest.approx([1 - by_age[1936]["61"] / 100_000, 1 - by_age[1936]["62"] / by_age[1936]["61"]]),
    }


@pytest.mark.parametrize(("kind", "time_column"), [("period", "year"), ("cohort", "birth_year")])
def test_the_text_files_of_the_human_mortality_database(read, kind, time_column):
    life = read(
        f"Utopia, Life tables ({kind} 1x1), Females\tLast modified: 01 Jan 2025;  Methods Protocol: v6 (2017)\n\n"
        "  Year    Age       mx       qx    ax      lx      dx      Lx       Tx     ex\n"
        "  1920     60   0.10526  0.10000  0.50    1000     100     950     2000   2.00\n"
        "  1920     61   0.22222  0.20000  0.50     900     180     810     1050   1.17\n"
        "  1920     62+  0.90000  1.00000  1.10     720     720     240      240   0.33"
    )
    assert (life.time_column, rates(life)) == (time_column, {"1920": [0.1, 0.2]})
    assert set(told(life).values()) == {"note"}


@needs_outside
def test_the_projection_of_insee_under_its_own_headers(read):
    frame = pd.read_csv(OUTSIDE / "insee_2013_2070_central_qx.csv").query("sex == 'F'").drop(columns="sex")
    per_10_000 = (10_000 * frame.set_index("age")).to_csv(index_label="Âge atteint dans l'année", sep=";", decimal=",")
    life = read(f"Quotients de mortalité (pour 10 000)\n\n{per_10_000}Source : Insee")
    assert rates(life)["2030"] == pytest.approx(frame.set_index("age").loc[60:61, "2030"].tolist(), abs=1e-9)


def abridged(ages, sex="F"):
    alive = SURVIVORS[sex][ages]
    return pd.DataFrame({"lx": alive, "qx": (1 - alive.shift(-1) / alive).fillna(1)})


def stays_from_45_to_65(life):
    by_age = life.table.rows.set_index("age")["rate"].reindex(range(131)).ffill()
    return (1 - by_age.loc[45:64]).prod()


@pytest.mark.parametrize(
    "table",
    [
        abridged(ABRIDGED_AGES)[["qx"]],
        abridged(range(20, 71, 5)),
        abridged(range(45, 66, 5))[["qx"]].add_prefix("n").iloc[:-1],
        abridged(ABRIDGED_AGES)[["qx"]].set_axis(
            ["0", "1-4", *(f"{age}-{age + 4}" for age in range(5, 96, 5)), "100+"]
        ),
    ],
)
def test_rates_over_five_years_are_made_yearly(read, table):
    life = read(table.to_csv(index_label="age").strip())
    assert stays_from_45_to_65(life) == pytest.approx(SURVIVORS["F"][65] / SURVIVORS["F"][45])
    assert life.table.rows["age"].max() >= 64
    assert told(life)["abridged-life-table"] == "note"


@pytest.mark.parametrize(
    ("table", "warnings"),
    [
        (YEARLY["M"][20:71:5].rename("qx"), {}),
        (pd.DataFrame({"qx": YEARLY["M"], "lx": SURVIVORS["M"]}).loc[ABRIDGED_AGES], {}),
        (YEARLY["M"][ABRIDGED_AGES].rename("qx"), {"perhaps-abridged": "serious"}),
        (abridged(range(20, 71, 5))["qx"], {"perhaps-abridged": "serious"}),
    ],
)
def test_other_rates_every_five_years_are_yearly_and_a_doubt_is_said(read, table, warnings):
    life = read(table.to_csv(index_label="age").strip())
    assert life.table.rows["rate"].tolist() == pytest.approx(pd.DataFrame(table)["qx"].tolist())
    assert told(life) == warnings


def test_the_usual_forces_are_those_of_the_shipped_table():
    forces = -np.log1p(-YEARLY.loc[list(USUAL_FORCES)].mean(axis=1))
    assert list(USUAL_FORCES.values()) == pytest.approx(forces.tolist(), rel=0.003)


def test_an_abridged_table_gives_the_amount_of_its_survivors(write):
    path = write(abridged(ABRIDGED_AGES)["qx"].to_csv())
    result = valued(staff((45, 20, {"salary": 48_000})), mortality=path, retirement_age=65, scale="legal")
    assert result.employees["dbo"].tolist() == pytest.approx([4000 * SURVIVORS["F"][65] / SURVIVORS["F"][45]])
    assert notice(result, "abridged-life-table") and not codes(result)


def pension_of_1000_at_90(path):
    member = staff((90, 0, {"member_status": "pensioner", "pension": 1000}))
    return valued(member, mortality=path, annuity=[{"accrual": 0.01, "payments_per_year": 1}]).employees["dbo"][0]


def test_survivors_that_end_at_100_are_enough_for_a_pension(write):
    alive = SURVIVORS["F"].rename("survivors")
    assert pension_of_1000_at_90(write(alive[:101].to_csv())) == pytest.approx(1000 * alive[91:101].sum() / alive[90])
    # Every five years, survivors are geometric in between.
    between = np.exp(np.interp(range(91, 101), [90, 95, 100], np.log(alive[[90, 95, 100]])))
    assert pension_of_1000_at_90(write(alive[:101:5].to_csv())) == pytest.approx(1000 * between.sum() / alive[90])
    with refused("life-table-does-not-end"):
        pension_of_1000_at_90(write(alive[:100].to_csv()))


def test_an_open_band_at_85_does_not_close_a_table_for_pensions(write):
    with refused("life-table-does-not-end"):
        pension_of_1000_at_90(write("age,nqx\n75-79,0.15\n80-84,0.25\n85+,1\n"))
