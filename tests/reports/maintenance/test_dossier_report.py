"""The dossier as a document, and in its three formats."""

import re
from pathlib import Path

import openpyxl
import pandas as pd
import pypdf
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import (
    fit,
    spells,
)
from support.claims import any_spells, geometric, methods
from support.dossier import results
from support.excel import formulas_other_than_totals, sound_workbook
from support.reports import assert_fit_for_a_client

from sojourn.estimation.maintenance.fit import details_of
from sojourn.reports.document.model import Callout
from sojourn.reports.maintenance.report import maintenance_report
from sojourn.reports.maintenance.section_names import section_names

HOSTILE = ["=1+1", "<b>x</b>", '#panic("x") $a$', "<r><t>y</t></r>", "@A1 *b*"]


@settings(max_examples=40)
@given(
    any_spells,
    methods,
    st.sampled_from([3, 30]),
    st.sampled_from([{}, {"by_age": True}, {"max_duration": 40}, {"tail": "weibull"}]),
)
def test_any_small_file_gives_a_dossier(rows, method, period, options):
    claims = spells(rows).assign(risk=lambda table: table["exit"] % 2, entry_age=lambda table: 30 + table["exit"] % 3)
    result = fit(claims, by="risk", dossier=True, method=method, period=period, recompute=True, **options)
    document = maintenance_report(details_of(result), result.bundle)
    # So few exits always fail a check, which is the only thing that makes the headline serious.
    assert results(result)["exits"] == "fail"
    headline = next(block for block in document.summary if isinstance(block, Callout))
    assert headline.level == "serious"
    assert_fit_for_a_client(document, section_names(details_of(result).settings))


@pytest.mark.parametrize(
    ("lang", "first", "last"), [("en", "do not pass", "signature"), ("fr", "ne satisfont pas", "Durée de validité")]
)
def test_three_formats_keep_text_as_text(sojourn, lang, first, last):
    claims = geometric(500, 0.03).assign(risk=HOSTILE * 100, claim_id=[f"SECRET{n}" for n in range(500)], synthetic=1)
    claims.to_csv("claims.csv", index=False)
    assert (
        sojourn(f"maintenance claims.csv --out out --by risk --dossier --formats html,pdf,xlsx --lang {lang}").status
        == 0
    )

    html = Path("out/report.html").read_text("utf-8")
    assert "&lt;b&gt;x&lt;/b&gt;" in html
    assert "<b>" not in html
    pages = [page.extract_text() for page in pypdf.PdfReader("out/report.pdf").pages]
    assert first in pages[1]
    assert all(re.search("Synthetic data|Données synthétiques", page) for page in pages)
    cells = [cell for sheet in openpyxl.load_workbook("out/report.xlsx") for row in sheet for cell in row if cell.value]
    assert formulas_other_than_totals(sound_workbook(Path("out/report.xlsx").read_bytes())) == []
    assert set(HOSTILE) <= {cell.value for cell in cells}
    assert pd.read_csv("out/graduated.csv")["survivors"][1] in [
        pytest.approx(cell.value) for cell in cells if cell.data_type == "n"
    ]
    assert all(name in "".join(pages) for name in HOSTILE)
    for text in (html, "".join(pages), " ".join(str(cell.value) for cell in cells)):
        assert last in text
        assert "SECRET" not in text
