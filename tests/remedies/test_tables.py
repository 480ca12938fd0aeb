"""The remedies that the messages about side tables, benefit levels, payments and flows offer."""

from functools import partial
from types import SimpleNamespace

import pandas as pd
import pytest
from support import refused
from support.remedies import complaint, cured, remedy_for, without
from support.reserves import TODAY, open_claims, valued

from sojourn.records.ias19.assumption_tables import read_salary_table, read_scales, read_turnover_table
from sojourn.records.life_tables.reading import read_life_table
from sojourn.records.reserves.benefit_levels import read_benefits
from sojourn.records.reserves.payments import read_payments
from sojourn.records.tables.keyed_tables import GROUPS, unread_notices
from sojourn.records.tables.supplied_tables import read_age_table
from sojourn.settings.projection import Mortality
from sojourn.settings.reading import Reading
from sojourn.settings.reserves import ReserveSettings
from sojourn.simulation import solvency
from sojourn.simulation.projection.people.life_tables import load_death_model


def life_table(path, reading):
    return read_life_table(path, reading, GROUPS).table


def edit(code, reader, text, old, new, last_value):
    """A table that provokes a message, the edit that it dictates, and the value of the last row once that is made."""
    return pytest.param(code, reader, text, old, new, last_value, marks=remedy_for(code), id=f"{code}: {new}")


TURNOVER = read_turnover_table
TITLED = "Turnover en %\nAge;Taux\n20;0,5"
FIVE_YEARS = "age;qx\n40;0,02\n45;0,03\n50;0,04\n55;0,05"
ABRIDGED = "age;qx\n0;0,01\n1;0,01\n5;0,01\n10;0,01\n40;0,02\n45;0,03\n50;0,04\n55;0,05"
YEARS = "age;1990;1991\n60;0,1;0,2"


@pytest.mark.parametrize(
    ("code", "reader", "text", "old", "new", "last_value"),
    [
        edit("table-without-numbers", TURNOVER, "Age;Valeur\n20;5%", "Valeur", "rate", 0.05),
        edit("table-without-numbers", life_table, "Age;V\n20;0,1", "V", "qx", 0.1),
        edit("table-without-numbers", life_table, "Age;1;2\n20;10;10\n21;9;8", "1;2", "lx M;lx F", 0.2),
        edit("table-without-numbers", read_scales, "service;Valeur\n5;2", "Valeur", "months", 2),
        edit("table-without-numbers", TURNOVER, "Age;20;30\nSiège;5%;2%", "Siège", "rate", 0.02),
        edit("ambiguous-table-column", TURNOVER, "Age;2023;2024\n20;1%;2%", "2023", "note", 0.02),
        edit("column-not-read", TURNOVER, "Age;Site;Taux\n20;A;1%", "Site", "note", 0.01),
        edit("column-not-read", TURNOVER, "Age;Site;Taux\n20;A;1%", "Site", "company", 0.01),
        edit("repeated-table-row", TURNOVER, "Age;Taux\n20;1%\n20;2%", "\n20;1%", "", 0.02),
        edit("gap-between-bands", TURNOVER, "Age;Taux\n20-24;1%\n30+;2%", "30+", "25+", 0.02),
        edit("bands-overlap", TURNOVER, "Age;Taux\n20-34;1%\n30+;2%", "30+", "35+", 0.02),
        edit("too-many-rejected", TURNOVER, "Age;Taux\n0-4;1%\n05-sept;2%", "05-sept", "5 to 9", 0.02),
        edit("too-many-rejected", TURNOVER, "Age;Taux\n20;3.5", "3.5", "3.5%", 0.035),
        edit(
            "too-many-rejected",
            read_scales,
            "service;months\n5;1 mois par an",
            "\n5;1 mois",
            ";per_year\n5;5;1 mois",
            5,
        ),
        edit("unit-in-title", TURNOVER, TITLED, "Taux", "Taux (%)", 0.005),
        edit("unit-in-title", TURNOVER, TITLED, " en %", "", 0.5),
        edit("unit-in-title", life_table, "Pour 10 000\nAge;qx\n20;0,5", "qx", "qx per 10000", 0.00005),
        edit(
            "table-net-of-inflation",
            read_salary_table,
            "age;rate;net_of_inflation\n20;1%;1",
            ";net_of_inflation\n20;1%;1",
            "\n20;3%",
            0.03,
        ),
        edit("life-table-years-ambiguous", life_table, YEARS, "1990;1991", "g1990;g1991", 0.2),
        edit("life-table-years-ambiguous", life_table, YEARS, "age;", "Calendar years\nage;", 0.2),
        edit("life-table-years-ambiguous", life_table, YEARS, "age;", "Années civiles\nage;", 0.2),
        edit("perhaps-abridged", life_table, FIVE_YEARS, "qx", "nqx", 1 - 0.95**0.2),
        edit("perhaps-abridged", life_table, FIVE_YEARS, "qx", "yearly qx", 0.05),
        edit("abridged-life-table", life_table, ABRIDGED, "qx", "qx annuel", 0.05),
        edit("survival-ambiguous", life_table, "age;Survie\n20;0,5\n21;0,4", "Survie", "lx", 0.2),
        edit("survival-ambiguous", life_table, "age;Survie\n20;0,9", "Survie\n20;0,9", "qx\n20;0,1", 0.1),
        edit("survivors-at-one-age", life_table, "age;lx\n20;10", "20;10", "20;10\n21;9", 0.1),
    ],
)
def test_an_edit_of_a_table(write, code, reader, text, old, new, last_value):
    def attempt(content):
        table = reader(write(content + "\n", "table.csv"), Reading())
        return SimpleNamespace(rows=table.rows, _notices=list(unread_notices([table.audit])))

    complaint(code, attempt, content=text)
    result = attempt(text.replace(old, new))
    assert {notice.level for notice in result._notices} <= {"note"}
    assert result.rows["months" if reader is read_scales else "rate"].iloc[-1] == pytest.approx(last_value)


@remedy_for("not-an-age-table", "repeated-age")
def test_a_table_in_the_bcac_layout(write):
    def read(text):
        return read_age_table(write(text), "month", Reading(), survivors=True)

    with refused("not-an-age-table", "entry_age", "m0"):
        read("a,s0,s1\n40,10,5\n")
    with refused("repeated-age"):
        read("entry_age,m0,m1\n40,10,5\n40,10,6\n")
    assert read("entry_age,m0,m1\n40,10,5\n").values.tolist() == [[10, 5]]


@remedy_for("table-scope")
def test_a_category_of_a_projection_that_nobody_has(write, tmp_path):
    def attempt(name="Actifs"):
        write(f"age,category,rate\n0,{name},0.2\n100,{name},1\n0,,0.1\n100,,1\n", "life.csv")
        deaths, audit = load_death_model(Mortality(table="life.csv"), None, ["Actif", "Autre"], tmp_path, Reading())
        return SimpleNamespace(rate=deaths.table.rates[0, 0, 50], _notices=list(unread_notices([audit])))

    assert "'Actifs'" in complaint("table-scope", attempt)
    assert without("table-scope", attempt("actif")).rate == 0.2


@remedy_for("benefits-scope")
def test_a_risk_of_a_schedule_that_no_claim_has(write):
    def attempt(name="Maladie"):
        schedule = write(f"Risque;Jusqu'au jour;Niveau (%)\n{name};90 jours;100\n;illimité;50\n")
        benefits = read_benefits(schedule, Reading())
        return SimpleNamespace(
            benefits=benefits, _notices=list(benefits.notices(pd.DataFrame({"risk": ["MAL", "AT"]})))
        )

    assert "'MALADIE'" in complaint("benefits-scope", attempt)
    default, illness = without("benefits-scope", attempt("mal")).benefits.schedules
    assert (default.levels, default.last_day, illness.levels, illness.last_day) == ((0.5,), float("inf"), (1,), 90)


@remedy_for("no-benefit-level", "unknown-schedule-column")
def test_a_schedule_that_lacks_a_risk_or_has_another_column(write):
    def attempt(text):
        return valued(open_claims(10, risk="AT"), benefits=write(text, "levels.csv"))

    complaint("unknown-schedule-column", attempt, text="risk,until_day,level,avis\nMAL,20,1,x\n")
    complaint("no-benefit-level", attempt, text="risk,until_day,level,note\nMAL,20,1,x\n")
    # Days 11 to 20 are paid, at half of 10.
    assert attempt("risk,until_day,level,note\nMAL,20,1,x\nAT,20,0.5,x\n").total == pytest.approx(50)


@remedy_for("payments-not-filtered")
@pytest.mark.parametrize("where", ["Risque=MAL", "risk!=AT"])
def test_payments_follow_a_filter_of_the_claims_or_say_that_they_cannot(write, where):
    rows = "2024-01-01,2024-06-01,100,MAL\n2024-01-01,2025-06-01,10,MAL\n2025-01-01,2025-06-01,7,AT\n"

    def attempt(header="Garantie"):
        path = write(f"occurrence_date,payment_date,amount,{header}\n{rows}")
        payments = read_payments(path, ReserveSettings(date=TODAY.date(), rate=0, where=[where]))
        return SimpleNamespace(total=payments.amount.sum(), _notices=payments.notices)

    complaint("payments-not-filtered", attempt)
    assert attempt().total == 117
    assert without("payments-not-filtered", attempt("Risque")).total == 110


FLOWS = "year,payroll,contributions,pensions\n2026,1000,200,220\n2027,1000,200,250\n"


@remedy_for("interest-missing")
def test_flows_with_no_interest(write):
    result = cured("interest-missing", partial(solvency, write(FLOWS), reserve=100), interest=0)
    assert result.table["closing_reserve"].tolist() == [80, 30]


@remedy_for("reserve-unit")
def test_flows_on_their_side_in_thousands(write):
    path = write(";2026;2027\nMasse salariale (k€);1000;1000\nCotisations (k€);200;200\nPrestations (k€);220;250\n")
    attempt = partial(solvency, path, reserve=100, interest=0)
    assert "--reserve 100000" in complaint("reserve-unit", attempt)
    assert without("reserve-unit", attempt(reserve=100_000)).table["closing_reserve"].tolist() == [80_000, 30_000]


def test_no_setting_is_offered_for_an_invalid_year_of_flows(write):
    with refused("too-many-rejected", "line 3") as caught:
        solvency(write(FLOWS.replace("250", "x")), reserve=0, interest=0, max_rejected=1)
    assert not caught.value.settings


@remedy_for("repeated-scenario", "flows-year-repeated", "flows-year-missing", "scenario-years-differ")
def test_scenarios_and_their_years(write):
    def attempt(name, *years):
        rows = "".join(f"{name},{year},1000,200,220\n" for year in years)
        other = write(f"scenario,year,payroll,contributions,pensions\n{rows}", "other.csv")
        return solvency([write(FLOWS, "base.csv"), other], reserve=0, interest=0)

    for code, arguments in {
        "repeated-scenario": ("base", 2026, 2027),
        "flows-year-repeated": ("reform", 2026, 2026, 2027),
        "flows-year-missing": ("reform", 2025, 2027),
        "scenario-years-differ": ("reform", 2026),
    }.items():
        complaint(code, partial(attempt, *arguments))
    assert attempt("reform", 2026, 2027).table["closing_reserve"].tolist() == [-20, -70]
