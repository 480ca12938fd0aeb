"""A value of the wrong form: the example that its message gives is taken, and a study is told how to spell a flag."""

import re
import tomllib
from pathlib import Path

import pytest
from support import BASIS, refused
from support.remedies import remedy_for

from sojourn import InputError
from sojourn.common.phrases import Phrase
from sojourn.settings.ias19_basis import Basis
from sojourn.settings.maintenance import MaintenanceSettings
from sojourn.settings.reading import Reading
from sojourn.settings.reserves import ReserveSettings
from sojourn.settings.toml_values import between, or_by_year
from sojourn.workbench.failures import tell_error
from sojourn.workbench.study.file import TABLES

VALID = {ReserveSettings: {"date": "2025-12-31", "rate": 0}, Basis: BASIS | {"scale": "legal"}}
# The model, the key, a wrong value, its code, what the message offers, and the values that follow it.
VALUES = [
    (ReserveSettings, "date", "31/12/2025", "invalid-date", "2025-12-31", ["2025-12-31"]),
    (ReserveSettings, "rate", "3,5 %", "invalid-rate", "0.035", ["0.035", -0.1, 0.25]),
    (ReserveSettings, "materiality", "3%", "invalid-share", "0.03", ["0.03", 0, 1]),
    (Reading, "column", "Fin", "invalid-pair", "NAME=VALUE", ["end_date=Fin"]),
    (Reading, "column", ["a=1", "a=2"], "given-twice", "'a'", [["a=1"]]),
    (Reading, "encoding", "windows", "unknown-encoding", "cp1252, cp850, mac-roman", ["cp1252", "cp850", "mac-roman"]),
    (Reading, "time_zone", "Paris", "unknown-time-zone", "Indian/Reunion", ["Europe/Paris", "Indian/Reunion", "UTC"]),
    (Reading, "where", "CDI", "invalid-condition", "COLUMN!=A", ["Contrat=A,B", "Contrat!=A"]),
    (Basis, "employer_charges", 45, "invalid-share", "0.45", [0.45]),
    (Basis, "discount_rate", "3,5 %", "quoted-number", "0.035", [0.035]),
    (Basis, "accounts", {"assets": "1 200"}, "invalid-amount", "no quotes", [{"assets": 1200}]),
    (Basis, "accounts", {"assets_transferred": "-5"}, "invalid-amount", "no quotes", [{"assets_transferred": -5}]),
    (Basis, "age_shift", 30, "invalid-age-shift", "regulatory", [-20, {"F": 1, "M": 2}, "regulatory"]),
    (MaintenanceSettings, "method", "km", "invalid-setting", "'grouped'", ["grouped"]),
]


@pytest.mark.parametrize(
    ("model", "key", "wrong", "code", "offered", "right"),
    [pytest.param(*row, marks=remedy_for(row[3]), id=row[1]) for row in VALUES],
)
def test_the_form_that_is_offered_is_taken(model, key, wrong, code, offered, right):
    valid = VALID.get(model, {})
    with refused(code, offered, setting=key):
        model.parse(valid | {key: wrong})
    for value in right:
        model.parse(valid | {key: value})


@remedy_for("missing-setting", "unknown-setting")
def test_a_setting_that_is_missing_or_misspelt():
    with refused("missing-setting", "--rate"):
        ReserveSettings.parse({"date": "2025-12-31"})
    with refused("unknown-setting", "'rate'"):
        ReserveSettings.parse({"date": "2025-12-31", "rat": 0.02})
    assert ReserveSettings.parse({"date": "2025-12-31", "rate": 0.02}).rate == 0.02


@remedy_for("invalid-table-by-year")
def test_a_table_by_year():
    check = or_by_year(between(0, 100, InputError))
    with refused("invalid-table-by-year", "{ 1970 = 65 }"):
        check({"before": 65})
    assert check(tomllib.loads("age = { 1970 = 65 }")["age"]) == {1970: 65}


def test_a_study_is_told_how_to_spell_the_flag(sojourn, write):
    write("start_date,end_date,exit_reason\n01/02/2020,03/02/2020,reprise\n")
    write('[output]\nreport = false\n[maintenance]\nfile = "claims.csv"\n', "study.toml")
    line = re.search(r"--date-order is written (.*?), ", sojourn("run study.toml --out out").err)[1]
    write(Path("study.toml").read_text() + line.replace("…", "dmy"), "study.toml")
    assert "--date-order" not in sojourn("run study.toml --out out").err
    assert "In a study" not in sojourn("maintenance claims.csv --out out").err


@pytest.mark.parametrize(
    ("flag", "table", "values", "read"),
    [
        ("--column", "maintenance", ["end_date", "Fin"], {"end_date": "Fin"}),
        ("--where", "maintenance", ["Contrat=A,B"], ("Contrat=A,B",)),
        ("--by", "maintenance", ["risk,sex"], ("risk", "sex")),
        ("--max-rejected", "maintenance", ["0.5"], 0.5),
        ("--sheet", "maintenance", ["2025"], "2025"),
        ("--dossier", "maintenance", [], True),
        ("--no-report", "output", [], False),
    ],
)
def test_each_kind_of_flag_is_spelt_as_a_study_reads_it(capsys, flag, table, values, read):
    tell_error(InputError(Phrase(f"Give {flag}.", f"Donnez {flag}.")), in_study=True)
    line = re.search(r"is written (.*), (in the table|under)", capsys.readouterr().err)[1]
    for value in values:
        line = line.replace("…", value, 1)
    written = tomllib.loads(line)
    assert [getattr(TABLES[table].parse(written), key) for key in written] == [read]
