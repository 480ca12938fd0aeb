"""The report of the pension calculators."""

import re

import pytest
from support.pensions import CAREERS, career, claimants
from support.reports import assert_fit_for_a_client, client_text

from sojourn.reports.document.model import split_total
from sojourn.reports.pensions.report import cnracl_report, oasdi_report
from sojourn.reports.pensions.section_names import section_names
from sojourn.simulation import pension
from sojourn.simulation.legislation import titles
from sojourn.simulation.legislation.tables import parameters

# The example of docs/pensions.md, whose pension is 17,683.38; and a whole career in the active category, at 75%.
SEDENTARY = ("1958-03-01", "2020-03-01", 30_000, 150, 0, 157, 0)
ACTIVE = ("1960-03-01", "2020-03-01", 40_000, 166, 0, 166, 20)


def report_of(scheme, people, **settings):
    run = pension(scheme, people, **settings)._origin.outcome
    document = {"cnracl": cnracl_report, "oasdi": oasdi_report}[scheme](run, run.settings)
    assert_fit_for_a_client(document, section_names(run.settings))
    return document


def counts_and_totals(document):
    return [(row.cells[1], round(row.cells[2], 2)) for row in map(split_total, document.sections[0].blocks[0].rows)]


def test_totals_by_route():
    document = report_of("cnracl", claimants(*[SEDENTARY] * 6, *[ACTIVE] * 5), uprate_to="2027-01-01")
    assert counts_and_totals(document) == [(6, 106_100.28), (5, 150_000), (11, 256_100.28)]


def test_a_small_group_cannot_be_had_by_subtraction():
    document = report_of("cnracl", claimants(*[SEDENTARY] * 6, ACTIVE))
    assert counts_and_totals(document) == [(7, 136_100.28)]
    assert [row[2] for row in document.sections[0].blocks[1].rows][:2] == [None, 0]


def test_four_people_have_rules_and_warnings_but_no_amount():
    monthly = ("1958-03-01", "2020-03-01", 2_500, 150, 0, 157, 0)
    document = report_of("cnracl", claimants(*[SEDENTARY] * 3, monthly))
    assert [section.name for section in document.sections] == ["warnings", "method", "legislation", "data"]
    assert not re.search(r"17,[67]|(line|row) \d", client_text(document))


def test_us_benefits_are_in_dollars(tmp_path):
    assert report_of("oasdi", CAREERS, wage_growth=0.04).currency == "USD"
    alone = career(earnings=10)
    assert "results" not in [section.name for section in report_of("oasdi", alone).sections]
    (page,) = pension("oasdi", alone).write_report(tmp_path / "report.html", lang="fr")
    assert "42 USC 414(a)" in page.read_text("utf-8")


@pytest.mark.parametrize("scheme", titles.RULES)
def test_every_rule_has_a_title(scheme):
    assert set(parameters("rules", scheme=scheme)["name"]) == set(titles.RULES[scheme])


def test_a_reference_in_english_words_has_its_french():
    references = {each for name in [*titles.DATED, "us_series", "rules"] for each in parameters(name)["reference"]}
    for part in {part for reference in references for part in reference.split("; ")} - titles.SOURCES.keys():
        assert set(re.findall(r"[a-zé]{2,}", part)) <= {"loi", "décret", "art", "bis"}, part
