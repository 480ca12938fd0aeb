"""The report of a reserve: fit for a client, and silent on small groups."""

import pandas as pd
import pytest
from support import fit, spells
from support.reports import assert_fit_for_a_client, client_text
from support.reserves import BORN, TODAY, half_pass_bundle, open_claims, table_with_no_exit

from sojourn.reports.document.model import Table
from sojourn.reports.reserves.report import reserves_report
from sojourn.reports.reserves.section_names import section_names
from sojourn.settings.reserves import ReserveSettings
from sojourn.simulation.reserves.valuation import reserve_with


@pytest.fixture(scope="module")
def bundle():
    """In each segment, every claim lasts 1,000 days."""
    return fit(spells([(0, 1000, 1, 50)] * 3).assign(risk=["A", "B", "C"]), by="risk").bundle


def report_of(bundle, claims, **settings):
    settings = ReserveSettings(date=TODAY.date(), rate=0, **settings)
    document = reserves_report(reserve_with(bundle, claims, settings), settings)
    assert_fit_for_a_client(document, section_names(settings))
    return document


def table_of(document, name):
    (section,) = (section for section in document.sections if section.name == name)
    return next(block for block in section.blocks if isinstance(block, Table))


def test_a_small_segment_is_pooled_with_the_next(bundle):
    claims = open_claims(*[900] * 17, risk=["A"] * 10 + ["B"] * 6 + ["C"])
    *rows, total = table_of(report_of(bundle, claims, quantiles=[0.9], simulations=100), "results").rows
    # Each claim has 100 days left, at 10 a day.
    assert [(str(row[0]), row[1], round(row[-1])) for row in rows] == [("A", 10, 10_000), ("B + C", 7, 7000)]
    assert total[-1] == pytest.approx(17_000)


def test_the_last_years_of_one_claim_are_pooled(bundle):
    # Thirty claims end in 2026. One goes on into 2028.
    flows = table_of(report_of(bundle, open_claims(*[900] * 30, 1, risk="A")), "cash-flows")
    assert [(str(year), round(payments)) for year, payments, _ in flows.rows] == [("2026 and later", 39_990)]


def test_fewer_than_five_claims_show_no_amount(bundle):
    document = report_of(bundle, open_claims(877, 1200, risk="A", daily_benefit=[10.0, 43.21]))
    assert "results" not in [section.name for section in document.sections]
    assert not any(amount in client_text(document) for amount in ("1,230", "43.21"))


def test_one_annuity_has_no_column_of_its_own(tmp_path):
    passed = [pd.NaT] * 6 + [TODAY - pd.Timedelta(days=30)]
    claims = open_claims(*[50] * 6, 130, birth_date=BORN, invalidity_date=passed)
    document = report_of(half_pass_bundle(), claims, invalidity=table_with_no_exit(tmp_path), age_limit=62)
    headings = [str(column.title) for column in table_of(document, "results").columns]
    assert headings[2:4] == ["Incapacity", "Pending and current invalidity"]
