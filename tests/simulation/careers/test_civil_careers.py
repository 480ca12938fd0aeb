"""The careers and the payroll of civil servants."""

import pandas as pd
import pytest
from support import DATA, notice
from support.careers import FIRST, SECOND, THIRD, agents, certain, civil_bundle, civil_servants

from sojourn.bundle import load_bundle
from sojourn.estimation.careers.fit import prepare
from sojourn.fixtures import synthetic_careers
from sojourn.records.careers.grids import SHIPPED
from sojourn.settings.careers import TransitionSettings
from sojourn.simulation import simulate


def test_rules_hold_in_every_career(write):
    people = civil_servants(one_in=6)
    careers = simulate(civil_bundle(), people).careers
    before = careers.groupby("person_id").shift()
    assert (careers["index"] >= before["index"].fillna(0)).all()
    assert (careers["grade"] != before["grade"]).sum() > 2 * careers["person_id"].nunique() * 0.7
    assert set(careers["state"][before["state"] == "invalidity"]) == {"invalidity"}
    women = careers["person_id"].isin(people.query("sex == 'F'")["person_id"])
    assert set(careers["state"][women & (careers["children"] > before["children"])]) == {"maternity_leave"}
    assert set(careers["state"][careers["other_quarters"] > before["other_quarters"]]) == {"unpaid_leave"}
    last = careers.groupby("person_id")["period"].last().astype(str)[people["person_id"]]
    assert last.tolist() == (people["birth_date"].dt.to_period("Q") + 280).astype(str).tolist()

    # Other grids change pay, and nothing else.
    grids = pd.read_csv(SHIPPED)
    grids = pd.concat([grids, grids.assign(from_date="2030-01-01", index=grids["index"] + 10)])
    raised = simulate(civil_bundle(), people, grids=write(grids.to_csv(index=False))).careers
    pd.testing.assert_frame_equal(raised.drop(columns="index"), careers.drop(columns="index"))
    assert set((raised["index"] - careers["index"])[careers["period"].astype(str) < "2030"]) == {0}
    assert (raised["index"] - careers["index"])[careers["period"].astype(str) > "2030"].median() == 10


def test_box_2_of_the_paper():
    promoted = simulate(
        civil_bundle(grade=certain("grade", {FIRST: SECOND})), agents({}), periods=9, entrants=0
    ).careers
    assert promoted[["grade", "step", "index"]].to_numpy().tolist() == [[SECOND, 5, 345]] * 8 + [[SECOND, 6, 351]]
    stayed = simulate(civil_bundle(grade=certain("grade", {})), agents({}), periods=8, entrants=0)
    assert stayed.careers["index"].tolist() == [338] * 4 + [342] * 4
    assert stayed.tables["payroll"].query("category == 'all'")["payroll"].iloc[1] / 12 == pytest.approx(
        338 * 56.2323 / 12
    )


def test_an_index_above_the_new_grid_is_kept():
    careers = simulate(
        civil_bundle(grade=certain("grade", {THIRD: FIRST})),
        agents({"grade": THIRD, "step": 9}),
        periods=20,
        entrants=0,
    ).careers
    assert set(careers[["grade", "step", "index"]].itertuples(False, None)) == {(FIRST, 11, 450)}


def test_unpaid_quarters_do_not_count_for_the_step():
    """She has served four of the eight quarters of step 7, and is now paid every other quarter."""
    alternating = certain("state", {"activity": "unpaid_leave", "unpaid_leave": "activity"})
    careers = simulate(civil_bundle(state=alternating), agents({}), periods=10, entrants=0).careers
    assert careers["step"].tolist() == [7] * 9 + [8]


def test_gvt_rmpp_and_rotation_by_hand():
    """Two at 338 go to 342 in 2021; three at the top, 368, leave in mid-2021; one is part-time."""
    people = agents(
        {"weight": 1}, {"weight": 1, "part_time": "oui"}, {"weight": 3, "step": 11, "birth_date": "1957-07-01"}
    )
    row = (
        simulate(civil_bundle(grade=certain("grade", {})), people, periods=8, entrants=0)
        .tables["payroll"]
        .query("category == 'C'")
        .iloc[-1]
    )
    expected = [
        2,
        342 / ((2 * 338 + 3 * 368) / 5) - 1,
        342 / 338 - 1,
        3 / 2 / 2,
        (342 * 13 / 7 + 3 * 368 / 2) * 56.2323,
    ]
    assert row[["headcount", "gvt", "rmpp", "rotation", "payroll"]].tolist() == pytest.approx(expected)


def test_a_bundle_of_format_1():
    bundle = load_bundle(DATA / "format-1/careers.bundle")
    assert {law.kind for law in bundle.laws.values()} == {"sequential", "frequencies", "pay-grids"}
    assert simulate(bundle, agents({}), periods=8, entrants=3).summary["entrants"] == 6


def test_the_notices_of_grids_are_passed_on(write):
    shipped = pd.read_csv(SHIPPED)
    in_percent = shipped.assign(bonus_rate=100 * shipped["bonus_rate"]).rename(columns={"bonus_rate": "bonus_rate (%)"})
    grids = write(in_percent.to_csv(index=False))
    assert notice(simulate(civil_bundle(), agents({}), periods=4, grids=grids), "header-unit")
    settings = TransitionSettings(model="civil-service", grids=grids)
    panel = prepare(synthetic_careers(30), settings).moves.panel
    assert "header-unit" in [each.code for each in panel.notices]
