"""The report of `sojourn solvency`, on the example of docs/solvency.md."""

import json
from datetime import date

import pandas as pd
import pytest
from support.reports import assert_fit_for_a_client

from sojourn.reports.document.model import Total
from sojourn.reports.solvency.report import solvency_report
from sojourn.reports.solvency.section_names import section_names
from sojourn.simulation import solvency
from sojourn.workbench.steps.solvency import STEP
from sojourn.workbench.study.handing_over import HandedOver

FLOWS = pd.DataFrame({"year": [2026, 2027, 2028], "payroll": 1000, "contributions": 200, "pensions": [220, 250, 280]})


def report_of(flows, **settings):
    run = solvency(flows, **{"reserve": 100, "interest": 0.0404} | settings)._origin.outcome
    document = solvency_report(run)
    assert_fit_for_a_client(document, section_names(run.settings), users_words=["flux.csv"])
    return document


def test_the_summary_and_the_make_up_of_the_balance():
    document = report_of(FLOWS)
    balance, shortfall, depletion = document.summary[0].items
    assert balance.value.value == pytest.approx(-39.18 / 2828.45, abs=1e-5)
    assert (round(shortfall.value, 2), depletion.value.value) == (39.18, 2028)
    assert (document.as_of, document.currency) == (date(2025, 12, 31), None)
    rows = document.sections[0].blocks[0].rows
    assert [round(row[1], 2) for row in rows] == [100, 565.69, -704.87, -39.18]
    assert isinstance(rows[-1][0], Total)


def test_every_section_and_every_doubt_suit_a_client():
    doubtful = FLOWS.assign(payroll=1e-2, interest=0.01, subsidy=1, contributors=30, retirees=10)
    names = [section.name for section in report_of([FLOWS, doubtful], reserve=1e9, volatility=0.1).sections]
    assert {"scenarios", "random-returns"} <= set(names)


@pytest.mark.parametrize(("header", "currency"), [("Pensions (€)", "EUR"), ("Pensions (USD)", "USD"), ("Pleurs", None)])
def test_the_currency_of_a_header(header, currency):
    assert report_of(FLOWS.rename(columns={"pensions": header}), column={"pensions": header}).currency == currency


@pytest.mark.parametrize(("scheme", "currency"), [("oasdi", "USD"), ("general", "EUR")])
def test_a_projection_hands_over_its_currency(scheme, currency):
    files = {"project/flows.csv": b"", "project/summary.json": json.dumps({"scheme": scheme}).encode()}
    assert HandedOver.among(files, STEP.after).currency == currency


def test_amounts_in_the_unit_of_a_title_are_converted(write):
    document = report_of(write("En millions d'euros,,,\n" + FLOWS.to_csv(index=False), "flux.csv"))
    assert document.summary[0].items[1].value == pytest.approx(39.18e6, rel=1e-3)
