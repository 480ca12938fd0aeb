"""A mistake in a TOML file is named, and the line that the message gives cures it."""

import re
import tomllib
from datetime import date

import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import refused
from support.remedies import remedy_for

from sojourn import InputError
from sojourn.records.files.messages import toml as rules
from sojourn.records.files.toml_files import read_toml
from sojourn.records.files.toml_mistakes import syntax_error
from sojourn.settings.ias19_basis import Basis

CLOSING = {"valuation_date": date(2025, 12, 31)}
MISTAKES = [
    ("valuation_date = 31/12/2025", CLOSING, rules.ISO_DATES),
    ("valuation_date = 31-12-2025 # clôture", CLOSING, rules.ISO_DATES),
    ("valuation_date = 31.12.2025", CLOSING, rules.ISO_DATES),
    ("valuation_date = 31/12/25", CLOSING, rules.ISO_DATES),
    ("valuation_date = 12/31/2025", CLOSING, rules.ISO_DATES),
    ("valuation_date = 2025/12/31", CLOSING, rules.ISO_DATES),
    ("valuation_date = 31 décembre 2025", CLOSING, rules.ISO_DATES),
    ('valuation_date = "31/12/2025"', CLOSING, rules.ISO_DATES),
    ("valuation_date = '31.12.2025'", CLOSING, rules.ISO_DATES),
    ("valuation_date = « 31/12/2025 »", CLOSING, rules.STRAIGHT_QUOTES),
    ("date = 01/02/2025", {"date": date(2025, 2, 1)}, rules.ISO_DATES),
    ("x = { Cadre = 0.45, Employé = 0.4 }", {"x": {"Cadre": 0.45, "Employé": 0.4}}, rules.QUOTED_KEYS),
    (
        "x = { Agent d'exécution = 1, Non cadre = 2 }",
        {"x": {"Agent d'exécution": 1, "Non cadre": 2}},
        rules.QUOTED_KEYS,
    ),
    ("Empl. qualifié = 0.4", {"Empl. qualifié": 0.4}, rules.QUOTED_KEYS),
    ("employer_charges.Employé = 0.4", {"employer_charges": {"Employé": 0.4}}, rules.QUOTED_KEYS),
    ("[x.Employé]", {"x": {"Employé": {}}}, rules.QUOTED_KEYS),
    ("[réserve]", {"reserve": {}}, rules.ENGLISH_NAMES),
    ("[Solvabilité]", {"solvency": {}}, rules.ENGLISH_NAMES),
    ("[[réforme]]", {"reform": [{}]}, rules.ENGLISH_NAMES),
    ("réserve = 3", {"reserve": 3}, rules.ENGLISH_NAMES),
    ("reserve = 300 M€", {"reserve": 300_000_000}, rules.PLAIN_NUMBERS),
    ("reserve = 300M", {"reserve": 300_000_000}, rules.PLAIN_NUMBERS),
    ("reserve = 300 millions d'euros", {"reserve": 300_000_000}, rules.PLAIN_NUMBERS),
    ("reserve = 2,3 Md€", {"reserve": 2_300_000_000}, rules.DECIMAL_POINT),
    ("x = 3 millions de lignes", {"x": "3 millions de lignes"}, rules.QUOTED_TEXT),
    ("discount rate = 0.03", {"discount_rate": 0.03}, rules.KEYS_WITH_UNDERSCORES),
    (r'turnover = "tables\turnover.csv"', {"turnover": "tables/turnover.csv"}, rules.FORWARD_SLASHES),
    (r'file = ["a.csv", "data\new.xlsx#2025"]', {"file": ["a.csv", "data/new.xlsx#2025"]}, rules.FORWARD_SLASHES),
    (r'file = ["a\b.csv", "a\t.csv"]', {"file": ["a/b.csv", "a/t.csv"]}, rules.FORWARD_SLASHES),
    (r'file = "C:\Users\rh\paie.xlsx"', {"file": "C:/Users/rh/paie.xlsx"}, rules.FORWARD_SLASHES),
    (r'file = "\\serveur\paie\a.csv"', {"file": "//serveur/paie/a.csv"}, rules.FORWARD_SLASHES),
    (r'file = "C:\paie\"', {"file": "C:/paie/"}, rules.FORWARD_SLASHES),
    (r"file = D:\paie\a.xlsx#Feuil1", {"file": "D:/paie/a.xlsx#Feuil1"}, rules.FORWARD_SLASHES),
    ("rate = 0,035", {"rate": 0.035}, rules.DECIMAL_POINT),
    ("x = 1,250", {"x": 1.25}, rules.POINT_OR_THOUSANDS),
    ("x = { a = 0,45, b = 0,4 }", {"x": {"a": 0.45, "b": 0.4}}, rules.DECIMAL_POINT),
    ("x = [0,5; 1,5]", {"x": [0.5, 1.5]}, rules.DECIMAL_POINT),
    ("rate = 3,5 %", {"rate": 0.035}, rules.RATES_AS_FRACTIONS),
    ("rate = -0.1%  # net", {"rate": -0.001}, rules.RATES_AS_FRACTIONS),
    ("rate = 3,5\u202f%", {"rate": 0.035}, rules.RATES_AS_FRACTIONS),
    ("assets = 1 250 000", {"assets": 1_250_000}, rules.PLAIN_NUMBERS),
    ("assets = 1.250.000,50 €", {"assets": 1_250_000.5}, rules.PLAIN_NUMBERS),
    ("assets = 1,250,000", {"assets": 1_250_000}, rules.PLAIN_NUMBERS),
    ("amount = [400, 1 200]", {"amount": [400, 1200]}, rules.PLAIN_NUMBERS),
    ("retirement_age = 64 ans", {"retirement_age": 64}, rules.PLAIN_NUMBERS),
    ("mortality = TH-TF-00-02", {"mortality": "TH-TF-00-02"}, rules.QUOTED_TEXT),
    ("note = Étude d'essai, v2", {"note": "Étude d'essai, v2"}, rules.QUOTED_TEXT),
    ("by = [risk,sex]", {"by": ["risk", "sex"]}, rules.QUOTED_TEXT),
    ("x = { hire_date = Date d'entrée }", {"x": {"hire_date": "Date d'entrée"}}, rules.QUOTED_TEXT),
    ("sheet = Non", {"sheet": "Non"}, rules.QUOTED_TEXT),
    ("scale = “syntec”", {"scale": "syntec"}, rules.STRAIGHT_QUOTES),
    ('scale = "syntec”', {"scale": "syntec"}, rules.STRAIGHT_QUOTES),
    ("scale = ‘syntec’", {"scale": "syntec"}, rules.STRAIGHT_QUOTES),
    ("by = [«\u00a0risk\u00a0», « sex »]", {"by": ["risk", "sex"]}, rules.STRAIGHT_QUOTES),
    ("rate\u00a0=\u00a00.02", {"rate": 0.02}, rules.PLAIN_SPACES),
    ("\ufeffrate = 0.02\u200b", {"rate": 0.02}, rules.PLAIN_SPACES),
    ("\u00a0", {}, rules.PLAIN_SPACES),
    ("synthetic = True", {"synthetic": True}, rules.TRUE_OR_FALSE),
    ("synthetic = VRAI", {"synthetic": True}, rules.TRUE_OR_FALSE),
    ("synthetic = non", {"synthetic": False}, rules.TRUE_OR_FALSE),
    ("rate : 0.02", {"rate": 0.02}, rules.EQUALS_SIGN),
    ('x = { "a": 1, b: 2 }', {"x": {"a": 1, "b": 2}}, rules.EQUALS_SIGN),
    ('by = ["a;b"; "c"]', {"by": ["a;b", "c"]}, rules.COMMAS_BETWEEN_ITEMS),
    ("rate = 0.02;", {"rate": 0.02}, rules.COMMAS_BETWEEN_ITEMS),
    ("x = { a = 1, }", {"x": {"a": 1}}, rules.COMMAS_BETWEEN_ITEMS),
    ('by = "risk", "sex"', {"by": ["risk", "sex"]}, rules.LISTS_IN_BRACKETS),
    ('scale = "syntec', {"scale": "syntec"}, rules.PAIRED_QUOTES),
    ("scale = 'syntec", {"scale": "syntec"}, rules.PAIRED_QUOTES),
    ('scale = syntec"', {"scale": "syntec"}, rules.PAIRED_QUOTES),
    ('by = ["risk, "sex"]', {"by": ["risk", "sex"]}, rules.PAIRED_QUOTES),
    ('by = ["risk", "sex]', {"by": ["risk", "sex"]}, rules.PAIRED_QUOTES),
    ('by = ["risk", "sex"', {"by": ["risk", "sex"]}, rules.PAIRED_BRACKETS),
    ("[value", {"value": {}}, rules.PAIRED_BRACKETS),
    ("; hypothèses", {}, rules.HASH_FOR_COMMENTS),
    ('file = [\n  "a.csv",\n  b.csv,\n  "c\\d.csv"\n]', {"file": ["a.csv", "b.csv", "c/d.csv"]}, rules.QUOTED_TEXT),
]


def with_corrections(text, message):
    """The text, with each line that the message names replaced as it says."""
    lines = text.split("\n")
    for number, corrected in re.findall(r"line (\d+): .*Replace\n.*\nby\n    (.*)", message):
        lines[int(number) - 1] = corrected
    return "\n".join(lines)


@remedy_for("invalid-toml", "invalid-date")
@pytest.mark.parametrize(("line", "meant", "rule"), MISTAKES, ids=[line for line, _, _ in MISTAKES])
def test_the_corrected_line_gives_what_was_meant(write, line, meant, rule):
    text = f"# Hypothèses\nfirst = 1\n{line}\n\n[last]\nkey = 2\n"
    with pytest.raises(InputError) as caught:
        read_toml(write(text, "basis.toml"), "basis")
    for lang in ("en", "fr"):
        assert rule.say(lang) in caught.value.text.say(lang)
    text = with_corrections(text, str(caught.value))
    values = read_toml(write(text, "basis.toml"), "basis").values
    assert values == {"first": 1, **meant, "last": {"key": 2}}


def test_every_mistake_is_listed_with_its_file_line_and_text(write):
    lines = ["valuation_date = 31/12/2025", "discount_rate = 3,5 %", "scale = syntec"]
    with refused("invalid-toml", "basis.toml, line 1", "line 2", "line 3", *lines):
        read_toml(write("\r\n".join(lines).encode("utf-16"), "basis.toml"), "basis")


@remedy_for("invalid-toml")
@pytest.mark.parametrize(
    ("text", "facts", "cured"),
    [
        ("a = 1\nb = 2\na = 3", ["line 3", "twice"], "b = 2\na = 3"),
        ("x = { a = 1, a = 2 }", ["line 1", "twice"], "x = { a = 1 }"),
        ("[value]\na = 1\n[value]\nb = 2", ["line 3", "twice", "under the first"], "[value]\na = 1\nb = 2"),
        ("[award]\na = 1\n[award]\na = 2", ["line 3", "[[ ]]"], "[[award]]\na = 1\n[[award]]\na = 2"),
        ("a = 1\nb = # later", ["line 2", "no value"], "a = 1"),
        ("a = 2025-02-30", ["line 1", "no such date"], "a = 2025-02-28"),
        ("a = 31/11/2025", ["line 1", "no such date"], "a = 2025-11-30"),
        ("Hypothèses 2025\na = 1", ["line 1", "Hypothèses 2025", "#"], "# Hypothèses 2025\na = 1"),
        (r"{\rtf1\ansi a = 1}", ["plain text"], "a = 1"),
    ],
)
def test_a_mistake_that_only_the_user_can_put_right(write, text, facts, cured):
    assert "award" in Basis.model_fields
    with refused("invalid-toml", "basis.toml", *facts):
        read_toml(write(text, "basis.toml"), "basis")
    assert read_toml(write(cured, "basis.toml"), "basis").values


def test_a_path_of_windows_to_a_file_that_is_there(write, tmp_path):
    (tmp_path / "data").mkdir()
    write("", "data/census.csv")
    for text in (r"file = 'data\census.csv'", r'file = "data\\census.csv"'):
        with refused("invalid-toml", 'file = "data/census.csv"'):
            read_toml(write(text, "study.toml"), "study")


def test_mixed_encodings_are_not_sent_to_a_flag_that_cannot_reach_the_file(write):
    with pytest.raises(InputError) as caught:
        read_toml(write('a = "é"\n'.encode() + 'b = "é"'.encode("cp1252"), "basis.toml"), "basis")
    assert ("--" in str(caught.value), caught.value.setting) == (False, None)


def test_what_is_meant_raises_no_alarm(write):
    text = r'''
        # file = "data\new.csv"
        note = "Refit.\nSee report.pdf"
        label = "31/12/2025"
        sheet = "31.12.2025"
        delimiter = "\t"
        valuation_date = "2025-12-31"
        column = { salary = "Salaire\nbrut", id = "N° « RH »" }
        long = """a "b\tc.csv" d"""
    '''
    assert read_toml(write(text, "study.toml"), "study").values == tomllib.loads(text)
    assert read_toml(write("a = 1\rb = 2\r", "study.toml"), "study").values == {"a": 1, "b": 2}


@remedy_for("invalid-format")
def test_the_format_is_a_number(write):
    with refused("invalid-format", "format = 1"):
        read_toml(write('format = "1"', "basis.toml"), "basis")
    assert read_toml(write("format = 1", "basis.toml"), "basis").values == {}


PIECES = [*"ab=:[]{},;\"'\\#%.-/ \n\u00a0«»“”é", " = ", "1", "0,5", "31/12/2025", "oui"]


@given(st.lists(st.sampled_from(PIECES), max_size=14).map("".join))
def test_any_invalid_text_is_refused_at_a_line(value):
    text = f"key = {value}"
    try:
        tomllib.loads(text)
    except tomllib.TOMLDecodeError:
        assert str(syntax_error(text, "basis.toml")).startswith("basis.toml, line ")
