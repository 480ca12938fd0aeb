"""Plain tables as a workbook."""

import io
from datetime import date, datetime

import numpy as np
import openpyxl
import pandas as pd

from sojourn.reports import people
from sojourn.reports.people import tables_workbook

AWKWARD = ["=1+1", "</script>", "@x", "<r>a & b</r>", "https://example.org", " _x0041_ "]


def opened(tables, synthetic=False):
    return openpyxl.load_workbook(io.BytesIO(tables_workbook(tables, "R&D", synthetic, "fr")))


def test_each_column_has_its_type():
    table = pd.DataFrame(
        {
            "employee_id": ["007", "010"],
            "claim_id": [12, 13],
            "dbo": [0.1 + 0.2, np.inf],
            "count": pd.array([None, 3], dtype="Int64"),
            "outside": [True, False],
            "known": [None, True],
            "born": ["1980-02-29", ""],
            "hired": pd.to_datetime([None, "2010-01-15"]),
            "left": [date(2025, 12, 31), None],
            "as_typed": ["2025-02-30", "2025-01-01"],
            "long_ago": [date(1890, 1, 1), None],
            "risk": pd.Categorical(["01", None]),
            "value": ["Cadre", 2.5],
            "nothing": [None, None],
        },
        index=[5, 3],
    )
    sheet = opened({"employees": table})["employees"]
    assert {column[0]: column[1:] for column in zip(*sheet.values, strict=True)} == {
        "employee_id": ("007", "010"),
        "claim_id": ("12", "13"),
        "dbo": (0.1 + 0.2, None),
        "count": (None, 3),
        "outside": (True, False),
        "known": (None, True),
        "born": (datetime(1980, 2, 29), None),
        "hired": (None, datetime(2010, 1, 15)),
        "left": (datetime(2025, 12, 31), None),
        "as_typed": ("2025-02-30", "2025-01-01"),
        "long_ago": ("1890-01-01", None),
        "risk": ("01", None),
        "value": ("Cadre", 2.5),
        "nothing": (None, None),
    }
    assert sheet["E2"].value is True
    (excel_table,) = sheet.tables.values()
    assert (excel_table.ref, excel_table.autoFilter.ref, sheet.freeze_panes) == ("A1:N3", "A1:N3", "B2")


def test_text_stays_text_and_the_bytes_do_not_change():
    tables = {"=a/b'": pd.DataFrame({"=1+1": [*AWKWARD, "a\x01b"]}), "history": pd.DataFrame()}
    content = tables_workbook(tables, "Title", False, "en")
    assert content == tables_workbook(tables, "Title", False, "en")
    read = pd.read_excel(io.BytesIO(content), sheet_name=None, engine="calamine")
    assert list(read) == ["=a b’", "history (2)"]
    assert read["=a b’"]["=1+1"].tolist() == [*AWKWARD, "a b"]


def test_a_long_table_goes_on_in_another_sheet_and_each_is_labelled(monkeypatch):
    monkeypatch.setattr(people, "MOST_ROWS", 5)
    book = opened({"claims": pd.DataFrame({"n": range(4)}), "none": pd.DataFrame({"n": []})}, synthetic=True)
    assert {sheet.title: [row[0] for row in sheet.values][1:] for sheet in book} == {
        "claims": ["n", 0, 1, 2],
        "claims (2)": ["n", 3],
        "none": ["n"],
    }
    assert all("synthétiques" in sheet["A1"].value for sheet in book)
    assert [table.ref for sheet in book for table in sheet.tables.values()] == ["A2:A5", "A2:A3", "A2:A3"]
