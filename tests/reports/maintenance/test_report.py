"""The HTML report of a fit that is not a dossier."""

import base64
import re
from html import escape
from pathlib import Path
from xml.etree import ElementTree

import pytest
from support import spells
from support.claims import SEVEN

HOSTILE = ["<script>alert(1)</script>", "=1+1", "$x^$ {0} {{7*7}}", "_under"]


@pytest.fixture
def page(sojourn):
    def build(claims, options=""):
        claims.to_csv("claims.csv", index=False)
        assert sojourn(f"maintenance claims.csv --out out {options}").status == 0
        return Path("out/report.html").read_text("utf-8")

    return build


def charts(html):
    return [base64.b64decode(data).decode() for data in re.findall(r"base64,([^\"]+)", html)]


def test_report_is_self_contained_with_warnings_first(page):
    claims = spells([*SEVEN, (2, 2, 1)]).assign(claim_id=[f"SECRET{n}" for n in range(8)], weight=5)
    html = page(claims, "--period 10 --max-rejected 0.2")
    assert re.findall(r"<h2>.*?</span> (.*?)</h2>", html)[0] == "Points of attention"
    assert "8 rows read = 7 used + 0 merged + 0 outside the window or the scope + 1 rejected" in html
    assert "<td>4,000.00</td>" in html
    assert re.search(r"largest difference, over all segments and periods, is \d\.\de[-+]\d+", html)
    assert "Seen from day 0" in charts(html)[0]
    assert not re.search(r"<script|<link|(src|href)=\"(?!data:|#)", html)
    assert "SECRET" not in html


def test_users_text_stays_text(page):
    html = page(spells([(0, 5, 1, 5)] * 4).assign(risk=HOSTILE), "--by risk --label <b>")
    assert "<script>" not in html
    assert "<b>" not in html
    drawn = "".join(ElementTree.fromstring(charts(html)[0]).itertext())
    assert all(escape(name) in html and name in drawn for name in HOSTILE)


def test_french(page):
    html = page(spells(SEVEN).assign(weight=5), "--period 10 --lang fr")
    assert '<html lang="fr">' in html
    assert "<td>4\u202f000,00</td>" in html
    assert "sous risque est faible" in html


@pytest.mark.parametrize("rows", [[(0, 1, 0, 5)], [(0, 1, 1, 5)], [(400, 401, 1, 5)]])
def test_smallest_files_have_a_report(page, rows):
    # One chart of four panels, as two pictures.
    assert len(charts(page(spells(rows)))) == 2
