"""The reports of a follow-up and of a change of laws."""

from dataclasses import replace
from types import SimpleNamespace

import pandas as pd
import pytest
from support import DATA, fit
from support.reports import assert_fit_for_a_client, client_text
from support.reserves import TODAY, open_claims

from sojourn.bundle.archive import load_bundle
from sojourn.estimation import fit_maintenance, follow_up
from sojourn.reports.diff import section_names as diff_sections
from sojourn.reports.diff.report import changes_report
from sojourn.reports.diff.worth import Currencies, LawChange, Priced, waterfall
from sojourn.reports.follow_up import section_names as follow_up_sections
from sojourn.reports.follow_up.report import follow_up_report
from sojourn.simulation import diff


def report_of(result):
    document = follow_up_report(result._origin.outcome, synthetic=False)
    assert_fit_for_a_client(document, follow_up_sections.SECTION_NAMES)
    return document


def claims(**weights):
    """In each segment, half of the claims end on day 1, and the others on day 2."""
    rows = [(risk, 0, day, 1, weight / 2) for risk, weight in weights.items() for day in (1, 2)]
    return pd.DataFrame(rows, columns=["risk", "entry", "exit", "event", "weight"])


def test_a_segment_that_would_give_a_small_one_by_subtraction_is_hidden():
    bundle = fit_maintenance(claims(Large=400, Middle=400, Tiny=400), by="risk", recompute=False).bundle
    result = follow_up(bundle, claims=claims(Large=200, Middle=100, Tiny=4))
    assert {"Large", "Middle"} <= set(result.tables["actual_expected"]["group"])
    results = next(section for section in report_of(result).sections if section.name == "results")
    table = next(block for block in results.parts[0].blocks if hasattr(block, "rows"))
    groups = " ".join(str(row[0]) for row in table.rows)
    assert "Large" in groups and "Middle" not in groups
    assert "Tiny" not in client_text(report_of(result))


@pytest.mark.parametrize("records", [{}, {"claims": open_claims(4, 12), "reserving": {"date": TODAY, "rate": 0}}])
def test_a_change_of_laws_is_fit_for_a_client(records):
    result = diff(fit([(0, 10, 1)]).bundle, fit([(0, 14, 1)]).bundle, **records)
    assert_fit_for_a_client(changes_report(result._origin.outcome, synthetic=False), diff_sections.SECTION_NAMES)


def test_an_amount_of_ten_digits_is_shown_in_millions():
    run = diff(fit([(0, 10, 1)]).bundle, fit([(0, 14, 1)]).bundle)._origin.outcome
    lines = {"line": ["old", "maintenance", "new"], "amount": [2e9, 5e6, 2.005e9]}
    worth = pd.DataFrame({"measure": "reserve", **lines, "new_family": 0.0})
    run = run._replace(result=SimpleNamespace(worth=worth, changes=run.result.changes), currencies={"reserve": "EUR"})
    results = next(section for section in changes_report(run, synthetic=False).sections if section.name == "results")
    table = results.parts[0].blocks[0]
    old, law, new = table.rows
    assert (old[1], law[1].value, new[1]) == (2000, 5, 2005)
    assert "millions" in str(table.title)


def test_a_waterfall_shows_changes_that_are_tiny_beside_the_total():
    laws = [LawChange(name, amount) for name, amount in zip("abcde", (1, -40, 0, 30, 2), strict=True)]
    panel = waterfall(Priced("dbo", 1e9, 1e9 - 7, laws), Currencies({"dbo": "EUR"}), most_laws=2)
    assert [str(name) for name in panel.y_names] == ["b", "d", "Other laws", "Total change"]
    bars = {
        row: (label.value, end)
        for each in panel.series
        for row, label, end in zip(each.y, each.bar_labels, each.x, strict=True)
    }
    assert [bars[row][0] for row in range(4)] == [-40, 30, 3, -7]
    assert [bars[row][1] * 1e9 for row in range(4)] == pytest.approx([-40, -10, -7, -7])


def test_every_file_of_a_follow_up_is_accounted_for():
    result = follow_up(fit(claims(A=50), by="risk").bundle, claims=claims(A=50))
    run = result._origin.outcome
    text = client_text(follow_up_report(replace(run, audits=run.audits * 2), synthetic=False))
    rows = len(claims(A=50))
    assert all(f"file {number}: {rows} rows read = {rows} used" in text for number in (1, 2))


def test_a_law_of_careers_is_described_with_its_logits():
    laws = load_bundle(DATA / "format-1/careers.bundle").laws
    assert laws["careers.birth"].describe() == "2 logits of 6 terms, by sex"


def test_a_change_of_filters_names_nobody(tmp_path):
    rows = [(f"ZZ{n}", "A", 0, n % 9 + 1, 1) for n in range(100, 200)]
    frame = pd.DataFrame(rows, columns=["Clé", "Site", "entry", "exit", "event"])
    filtered = fit(frame, where=["Clé!=ZZ101", "Site=A"], column={"claim_id": "Clé"})
    (report,) = diff(fit(frame).bundle, filtered.bundle).write_report(tmp_path / "diff.html")
    html = report.read_text("utf-8")
    assert "ZZ101" not in html
    assert "Site=A" in html
