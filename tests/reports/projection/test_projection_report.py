"""The report and the files of `sojourn project`."""

from datetime import date

import pandas as pd
import pytest
from support import contents
from support.projection import SCENARIO_FILE, certain_general_scenario, whole_scheme, write_scenario_files
from support.reports import assert_fit_for_a_client

from sojourn.reports.document.model import Chart, Number, Table
from sojourn.reports.document.outline import with_parts
from sojourn.reports.projection import assumption_titles as titles
from sojourn.reports.projection.names import group_title
from sojourn.reports.projection.privacy import tables_to_show
from sojourn.reports.projection.report import projection_report
from sojourn.reports.projection.section_names import section_names
from sojourn.settings import pensions
from sojourn.settings import projection as keys
from sojourn.simulation import project
from sojourn.simulation.projection import projection


def test_report_and_an_interrupted_run(sojourn, write, tmp_path, monkeypatch):
    write_scenario_files(write, tmp_path)
    write(SCENARIO_FILE.replace("2045", "2045\nsample = 0.9"), "scenario.toml")
    assert sojourn("project scenario.toml --out out --lang fr --formats pdf,xlsx").status == 0
    html, before = (tmp_path / "out/report.html").read_text("utf-8"), contents(tmp_path / "out")
    assert all(
        words in html
        for words in ("&lt;b&gt;later", "gagnants et perdants", "Données synthétiques", "Non\u00a0confirmé")
    )
    assert list(pd.read_csv(tmp_path / "out/flows.csv"))[:6] == [
        "year",
        "contributors",
        "retirees",
        "payroll",
        "contributions",
        "pensions",
    ]

    def interrupted(*_):
        raise KeyboardInterrupt

    monkeypatch.setattr(projection, "tables_of", interrupted)
    assert sojourn("project scenario.toml --out out").status != 0
    assert contents(tmp_path / "out") == before


def report_of(scenario):
    run = project(scenario)._origin.outcome
    document = projection_report(run)
    assert_fit_for_a_client(document, section_names(run.settings))
    return run, document


def tables_by_title(document):
    """No two tables or charts have the same title."""
    blocks = [block for section in with_parts(document.sections) for block in section.blocks]
    tables = [block for block in blocks if isinstance(block, Table)]
    captions = [str(table.title) for table in tables] + [
        str(each.caption) for each in blocks if isinstance(each, Chart)
    ]
    assert len(set(captions)) == len(captions)
    return {str(table.title): table for table in tables}


def workers(men, women):
    """All are born in 1960. A woman stands for a thousand people, and a man for one."""
    sexes = ["M"] * men + ["F"] * women
    people = pd.DataFrame(
        {"birth_date": "1960-06-15", "sex": sexes, "earnings": 1, "weight": [1] * men + [1000] * women}
    )
    return people.rename_axis("person_id").reset_index()


def test_a_reform_is_told_in_words_and_numbers():
    reform = {
        "name": "Later",
        "law": {"opening_age": {1970: 64.5}, "bonuses": {"start": 2027}},
        "economy": {"prices": {2030: 0.03}},
        "reclassify": [{"date": "2021-01-01", "grade": "HB1", "to": "HA1"}],
    }
    scheme = whole_scheme()
    _, document = report_of(scheme | {"population": scheme["population"][::20], "horizon": 2045, "reform": [reform]})
    assert (document.as_of, document.currency) == (date(2019, 12, 31), "EUR")
    values = [row[-1] for row in tables_by_title(document)["Later: what changes"].rows]
    assert [each.value for each in values if isinstance(each, Number)] == [0.0175, 0.03, 64.5, 2027, 1, 1]
    assert date(2021, 1, 1) in values


def test_us_benefits_are_in_dollars_and_few_members_give_no_result(write):
    scenario = certain_general_scenario(write) | {"scheme": "oasdi", "law": {"ceiling": 2}, "population": workers(4, 0)}
    _, document = report_of(scenario)
    assert document.currency == "USD"
    assert [section.name for section in document.sections] == [
        "warnings",
        "assumptions",
        "legislation",
        "method",
        "data",
    ]


@pytest.mark.parametrize(("women", "sexes"), [(4, []), (5, ["M", "F"])])
def test_a_group_rests_on_five_records_whatever_their_weight(write, women, sexes):
    credited = {"states": ["unemployment"], "cohorts": [1960]}
    run, document = report_of(
        certain_general_scenario(write) | {"population": workers(6000, women), "credited": credited}
    )
    assert "records" not in run.result.tables["groups"]
    assert set(run.result.tables["groups"].query("by == 'sex'")["group"]) == {"M", "F"}
    assert set(tables_to_show(run)["groups"].query("by == 'sex'")["group"]) == set(sexes)
    assert tables_by_title(document)


def test_the_pensions_of_one_early_retiree_are_withheld(write):
    people = workers(6, 0)
    people.loc[0, "birth_date"] = "1955-06-15"
    run, _ = report_of(certain_general_scenario(write) | {"population": people})
    flows = tables_to_show(run)["flows"]
    alone = flows["retirees"] == 1
    assert alone.any()
    assert flows.loc[alone, ["pensions", "balance_constant"]].isna().all(axis=None)
    assert flows.loc[flows["retirees"] == 6, "pensions"].notna().all()


@pytest.mark.parametrize(
    ("model", "wordings", "told_otherwise"),
    [
        (pensions.CnraclLegislation, titles.LEGISLATION, titles.STRUCTURAL_REFORMS),
        (pensions.GeneralLegislation, titles.LEGISLATION, []),
        (pensions.OasdiLegislation, titles.US_LEGISLATION, []),
        (pensions.Bonuses, titles.STRUCTURAL_REFORMS["bonuses"], []),
        (pensions.Points, titles.STRUCTURAL_REFORMS["points"], []),
        (keys.Economy, titles.ECONOMY, []),
        (keys.Behaviour, titles.BEHAVIOUR, ["rule"]),
        (keys.Mortality, titles.MORTALITY, ["table"]),
        (keys.Reversion, titles.REVERSION, []),
        (keys.Earnings, titles.EARNINGS, []),
        (keys.Credited, titles.CREDITED, ["cohorts"]),
        (keys.Reclassify, titles.RECLASSIFICATION, ["grade", "to"]),
    ],
)
def test_every_key_of_a_scenario_has_its_words(model, wordings, told_otherwise):
    assert model.model_fields.keys() - wordings.keys() == set(told_otherwise)


def test_a_shift_for_a_group_that_is_no_sex_is_shown_as_written():
    assert [str(group_title("sex", group)) for group in ("F", "other")] == ["Women", "other"]
