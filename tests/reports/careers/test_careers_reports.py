"""The commands of careers, and their reports."""

import pandas as pd
import pytest
from support.careers import civil_records
from support.panels import panel_of
from support.reports import assert_fit_for_a_client, client_text

from sojourn.common.notices import quiet
from sojourn.estimation.careers.fit import fit_transitions_with
from sojourn.reports.careers.fit import transitions_report
from sojourn.reports.careers.section_names import fit_section_names, simulation_section_names
from sojourn.reports.careers.simulation import simulation_report
from sojourn.reports.document.model import Table
from sojourn.settings.careers import SimulateSettings, TransitionSettings
from sojourn.simulation.careers.simulation import simulate_with


def test_commands_and_reports(sojourn, tmp_path):
    records = civil_records()
    records[records["person_id"].str[-1] < "2"].to_csv(tmp_path / "careers.csv", index=False)
    assert (
        sojourn(
            "transitions careers.csv --model civil-service --terms age --by sex --out laws --lang fr --formats pdf,xlsx"
        ).status
        == 0
    )
    assert (
        sojourn("simulate laws/laws.bundle careers.csv --periods 40 --out run --lang fr --formats pdf,xlsx").status == 0
    )
    for folder, words in (("laws", "matrice de transition"), ("run", "RMPP")):
        html = (tmp_path / folder / "report.html").read_text("utf-8")
        assert words in html
        assert "Données synthétiques" in html
        assert "SYN1" not in html
    careers = pd.read_parquet(tmp_path / "run/careers.parquet")
    paid = careers[(careers["period"] == "2020Q4") & careers["state"].cat.codes.lt(5)]
    payroll = pd.read_csv(tmp_path / "run/payroll.csv").query("category == 'all' and year == 2020")
    assert payroll["headcount"].item() == pytest.approx(paid["weight"].sum(), rel=0.01)


def reports_of(records, fit_settings, people=None, **settings):
    """The reports of a fit and of a simulation, once both are known to be fit for a client."""
    fit = fit_transitions_with(records, TransitionSettings.parse(fit_settings), quiet)
    chosen = SimulateSettings.parse({"careers": False, **settings})
    simulation = simulate_with(fit.result.bundle, records if people is None else people, chosen, quiet, print)
    documents = transitions_report(fit), simulation_report(simulation)
    assert_fit_for_a_client(documents[0], fit_section_names(fit.settings))
    assert_fit_for_a_client(documents[1], simulation_section_names(chosen))
    return documents


def summary_rows(document):
    [table] = [block for block in document.summary if isinstance(block, Table)]
    return {str(name): figures for name, *figures in table.rows}


def test_the_civil_service_is_put_in_words(tmp_path):
    records = civil_records()
    (tmp_path / "targets.csv").write_text("event,year,count\nsick_leave,2020,1000000\n")
    fit, simulation = reports_of(
        records[records["person_id"].str[-1] < "2"],
        {"model": "civil-service"},
        periods=8,
        align=tmp_path / "targets.csv",
    )
    assert [section.name for section in simulation.sections] == [
        "data", "assumptions", "payroll", "indices", "states", "alignment", "warnings",
    ]  # fmt: skip
    assert "Activity → Sick leave" in summary_rows(fit)
    assert "[" not in client_text(fit)


def test_the_payroll_of_four_people_is_not_shown():
    records = civil_records()
    last_quarter = records[records["period"] == records["period"].max()]
    fitted = records[records["person_id"].str[-1] < "1"]
    settings = {"model": "civil-service", "terms": "age", "hold_out": 0}
    _, simulation = reports_of(fitted, settings, last_quarter[:4].assign(weight=100), periods=8, entrants=0)
    assert not {"payroll", "indices"} & {section.name for section in simulation.sections}


def test_a_segment_of_few_people_is_hidden_however_many_transitions_it_has():
    """Three people make twelve transitions. The next smallest segment would give them away."""
    histories = ["ab"] * 30 + ["aa"] * 70 + ["ab"] * 10 + ["aa"] * 30 + ["aaaab"] * 3
    records = panel_of(*histories, group=["big"] * 100 + ["small"] * 40 + ["tiny"] * 3)
    fit, _ = reports_of(
        records,
        {"by": "group", "terms": "log(duration)"},
        records[records["period"] == records["period"].min()],
        periods=2,
    )
    assert {"big", "small", "tiny"} & set(client_text(fit).splitlines()) == {"big"}
    assert summary_rows(fit)["a → b"][:2] == pytest.approx([43, 43 / 152])


@pytest.mark.parametrize(("late_leavers", "fails"), [(200, False), (600, True)])
def test_a_summary_does_not_vouch_for_a_law_that_fails_its_test(late_leavers, fails):
    """A fifth of each state leave it in the first period. In the one held out, a fifth do, or three fifths."""
    early = ["ab."] * 200 + ["aa."] * 800 + ["ba."] * 200 + ["bb."] * 800
    late = [".ab", ".ba"] * late_leavers + [".aa", ".bb"] * (1000 - late_leavers)
    records = panel_of(*early, *late)
    fit, _ = reports_of(records, {"hold_out": 1}, records.query("period == 0"), periods=2)
    assert ("The test rejects 2 kinds of move out of 2" in client_text(fit)) == fails
    assert ("no weak point" in client_text(fit)) != fails
