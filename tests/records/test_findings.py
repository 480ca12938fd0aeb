"""What the readers tell a client: reasons and findings in words, with nothing that points at a person."""

import importlib
import inspect
import pkgutil
import re

import pandas as pd
import pytest
from support.reports import INTERNAL, texts_of

import sojourn.records
from sojourn.common.phrases import Phrase, say
from sojourn.records.audit import Rule
from sojourn.records.claims.messages.dates import END_BEFORE_START
from sojourn.records.reader import Records
from sojourn.reports.shared.sections import audit_blocks, changed_settings
from sojourn.settings.reading import Reading


def fixed_reasons():
    """The phrases of the messages that take no value and are no sentence, which is how a reason is written."""
    for found in pkgutil.walk_packages(sojourn.records.__path__, "sojourn.records."):
        if "messages" in found.name and "ias19" not in found.name:
            for member in vars(importlib.import_module(found.name)).values():
                takes_nothing = inspect.isfunction(member) and not inspect.signature(member).parameters
                phrase = member() if takes_nothing else member
                if isinstance(phrase, Phrase) and re.fullmatch(r"[a-z].*[^.]", str(phrase)):
                    yield phrase


def read(frame, fields, **settings):
    records = Records(frame, fields, Reading(max_rejected=1, **settings))
    if "birth_date" in fields:
        records.dates("birth_date", required=["birth_date"])
    if "work_rate" in fields:
        records.labels("work_rate", None)
    audit, rejected = records.close()
    return audit, rejected, records.notices


def test_no_reason_in_words_names_a_field_or_a_flag():
    reasons = list(fixed_reasons())
    assert END_BEFORE_START in reasons
    for reason in reasons:
        for lang in ("en", "fr"):
            assert INTERNAL.findall(Rule("rejected", reason, 1).in_words.say(lang)) == []


@pytest.mark.parametrize("lang", ["en", "fr"])
def test_a_report_has_the_words_and_the_files_keep_the_fields(lang):
    frame = pd.DataFrame({"birth_date": ["1980-01-31", "", "soon", "1990-01-31"], "work_rate": ["A", "A", "A", ""]})
    audit, rejected, (warning,) = read(frame, ["birth_date", "work_rate"])
    released = [
        "birth_date is empty",
        "birth_date is not a date",
        "work_rate is empty (--blank-segment NAME keeps such rows)",
    ]
    assert rejected["reason"].tolist() == released
    assert set(audit.table()["reason"]) == {"", *released}
    assert all(reason in str(warning) for reason in released)
    printed = [warning.text, *(text for block in audit_blocks(audit) for text in texts_of(block))]
    assert INTERNAL.findall(say(printed, lang)) == []


@pytest.mark.parametrize(
    ("header", "column"), [("employee_id", {}), ("Matricule", {}), ("Nom", {}), ("Clé", {"employee_id": "Clé"})]
)
def test_a_filter_on_people_quotes_none_of_them(header, column):
    # Each person has several rows, so that the column is as short a list as one of contracts.
    frame = pd.DataFrame({header: ["ZZ101", "ZZ1012", "ZZ103"] * 2, "year": [2024] * 3 + [2025] * 3})
    settings = {"where": [f"{header}!=ZZ101,ZZ999"], "column": column}
    audit, _, notices = read(frame, ["employee_id"], **settings)
    assert [notice.code for notice in notices] == ["filter-value-absent", "rows-filtered"]
    said = [
        *(notice.in_full for notice in notices),
        audit.rules[0].in_words,
        changed_settings(Reading(**settings), [audit]),
    ]
    assert "ZZ" not in say(said, "en")


@pytest.mark.parametrize(
    ("header", "typed"),
    [
        *((header, header) for header in ("Matricule société", "LastName", "Matricule2024", "N° SS", "Salaire 2024")),
        ("Nom usuel", "nomusuel"),
    ],
)
def test_a_filter_on_people_is_known_however_its_header_is_written(header, typed):
    frame = pd.DataFrame({header: ["ZZ101", "ZZ1012", "ZZ103"] * 2, "year": [2024] * 3 + [2025] * 3})
    where = [f"{typed}!=ZZ101"]
    audit, _, notices = read(frame, ["year"], where=where)
    said = [*(notice.text for notice in notices), changed_settings(Reading(where=where), [audit])]
    assert "ZZ" not in say(said, "en")


def test_the_line_of_a_person_is_in_the_remedy_alone():
    frame = pd.DataFrame({"birth_date": ["1980-01-31"] * 6 + ["1753-01-01"]})
    _, _, notices = read(frame, ["birth_date"])
    note = next(notice for notice in notices if notice.code == "placeholder-dates")
    assert "row 7" in str(note.remedy)
    assert "row" not in str(note.text)
    assert INTERNAL.findall(str(note.text)) == []
