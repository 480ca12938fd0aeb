"""Generate, fit, export, simulate."""

import numpy as np
import pandas as pd
import pytest
from support import DATA, OUTSIDE, needs_outside, said
from support.careers import FIRST, SECOND, THIRD, agents, certain, civil_bundle
from support.panels import panel_of

from sojourn import InputError
from sojourn.bundle import load_bundle
from sojourn.common import threads
from sojourn.estimation import fit_transitions
from sojourn.fixtures import synthetic_careers, true_career_laws
from sojourn.fixtures.career_laws import true_model
from sojourn.records.careers.grids import SHIPPED
from sojourn.simulation import simulate
from sojourn.simulation.careers import simulation
from sojourn.simulation.careers.compiled.shortcuts import LogOddsBounds, Shortcut

CHAIN = np.array([[0.7, 0.2, 0.1], [0.3, 0.6, 0.1], [0.5, 0.0, 0.5]])


@pytest.fixture(scope="module")
def records():
    return synthetic_careers(9000, seed=4)


@pytest.fixture(scope="module")
def chain():
    """A bundle whose matrix is exactly CHAIN."""
    histories = [
        a + b
        for a, row in zip("abc", CHAIN, strict=True)
        for b, share in zip("abc", row, strict=True)
        for _ in range(round(10 * share))
    ]
    return fit_transitions(panel_of(*histories)).bundle


def test_shares_match_the_markov_chain(chain):
    shares = simulate(chain, panel_of("a", "b"), copies=10_000, periods=12, careers=False).tables["shares"]
    exact = np.ravel([[0.5, 0.5, 0] @ np.linalg.matrix_power(CHAIN, steps) for steps in range(13)])
    assert (abs(shares["share"] - exact) <= 3.5 * np.sqrt(exact * (1 - exact) / 20_000) + 1e-12).all()
    assert shares.groupby("period")["headcount"].sum().tolist() == pytest.approx([2] * 13)


def test_memory_and_age_move_as_the_exact_chain_says():
    """The exact chances come from following every history of six periods."""
    random = np.random.default_rng(0)
    frame = panel_of(*("".join(random.choice(list("aab"), 8)) for _ in range(60)), age=random.uniform(20, 60, 60))
    frame["age"] += frame["period"] / 2
    bundle = fit_transitions(frame, terms="log(duration) + band(age, 41) + age:time_in(b)").bundle
    law, paths = (
        bundle.laws["careers.state"],
        pd.DataFrame({"state": ["a"], "duration": 1, "age": 40.0, "time_in(b)": 0, "chance": 1.0}),
    )
    exact = []
    for _ in range(6):
        chances = law.probabilities(paths)
        later = {"age": paths["age"] + 0.5}
        paths = pd.concat(
            paths.assign(
                state=to,
                duration=paths["duration"] * (paths["state"] == to) + 1,
                chance=paths["chance"] * chances[:, code],
                **later,
                **{"time_in(b)": paths["time_in(b)"] + code},
            )
            for code, to in enumerate("ab")
        )
        exact.append(paths.query("state == 'b'")["chance"].sum())
    people = pd.DataFrame({"person_id": range(4), "period": 0, "state": "a", "age": 40})
    shares = (
        simulate(bundle, people, copies=10_000, periods=6, careers=False)
        .tables["shares"]
        .query("state == 'b' and period > 0")
    )
    assert shares["share"].tolist() == pytest.approx(exact, abs=3.5 * 0.5 / 200)


def test_known_coefficients_are_recovered(records, tmp_path):
    terms = {"invalidity": "age + log1p(sick_quarters)", "part_time": "young_child", "active_category": "new_grade"}
    options = {
        "terms": "age + category + young_child + log(duration) + log1p(sick_quarters)",
        "by": "sex",
        "law_terms": terms,
    }
    order = {cell.origin: cell.destinations for cell in true_model().laws["state"].cells}
    keys, true, pooled = ["law", "sex", "grade", "origin", "destination", "term"], true_career_laws(), []
    # The coefficients of one fit are correlated, so its own coverage varies by a point and a half.
    for sample in (*(synthetic_careers(9000, seed) for seed in range(3)), records):
        fit = fit_transitions(sample, model="civil-service", order=order, hold_out=0, **options)
        ours = fit.coefficients.merge(fit.tables["equations"].query("method == 'ml'")[keys[:-1]])
        ours.loc[ours["law"].isin(["invalidity", "birth"]), "sex"] = np.nan
        pooled.append(ours.merge(true, on=keys, suffixes=("", "_true")))
    both = pd.concat(pooled)
    scores = (both["estimate"] - both["estimate_true"]) / both["std_error"]
    assert set(both["law"]) == set(true["law"])
    assert len(both) > 1000
    assert (scores.abs() < 1.96).mean() > 0.93
    assert 0.85 < scores.std() < 1.15

    fit.bundle.save(tmp_path / "laws.bundle")
    payroll = simulate(tmp_path / "laws.bundle", records, periods=120, careers=False).tables["payroll"]
    assert payroll.groupby("category")["rmpp"].mean()[list("ABC")].tolist() == pytest.approx(
        [0.020, 0.014, 0.007], abs=0.002
    )
    entrants = fit.tables["entrants"].query("trait == 'service'")
    assert entrants["share"].tolist() == pytest.approx([0.34, 0.66], abs=0.035)
    assert b"SYN" not in b"".join(str(law.store()).encode() for law in fit.bundle.laws.values())


def test_draws_depend_on_neither_threads_nor_blocks_nor_shortcuts(records, monkeypatch):
    people, bundle = records.query("period == '2019Q4'")[::20], civil_bundle()

    def careers(rows, seed=3):
        table = simulate(bundle, rows, periods=60, seed=seed, entrants=0).careers
        return table.astype({"period": str}).sort_values(["person_id", "period"], ignore_index=True)

    usual = careers(people)
    assert not usual.equals(careers(people, 4))
    monkeypatch.setattr(simulation, "PEOPLE_A_BLOCK", 37)
    monkeypatch.setattr(threads, "cores", lambda: 5)
    monkeypatch.setattr(LogOddsBounds, "shortcut", lambda _, cell: Shortcut(cell.destinations[0], 0, 0))
    pd.testing.assert_frame_equal(careers(people[::-1]), usual)
    some = careers(people[::7])
    pd.testing.assert_frame_equal(some, usual[usual["person_id"].isin(some["person_id"])].reset_index(drop=True))


def test_rules_hold_in_every_career(records, write):
    people = records.query("period == '2019Q4'")[::6]
    careers = simulate(civil_bundle(), people).careers
    before = careers.groupby("person_id").shift()
    assert (careers["index"] >= before["index"].fillna(0)).all()
    assert (careers["grade"] != before["grade"]).sum() > 2 * careers["person_id"].nunique() * 0.7
    assert (careers["state"][before["state"] == "invalidity"] == "invalidity").all()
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


def test_alignment(chain, records, write):
    targets = write("event,year,count\nc,2,500\nb,2,100\nc,4,20\n")
    result = simulate(chain, panel_of(*"ab" * 1000), periods=5, align=targets)
    careers = result.careers
    entries = (
        careers[careers["state"] != careers.groupby("person_id")["state"].shift()]
        .groupby(["state", "period"], observed=True)
        .size()
    )
    assert [entries["c", 2], entries["b", 2], entries["c", 4]] == [500, 100, 20]
    free = simulate(chain, panel_of(*"ab" * 1000), periods=5).careers
    pd.testing.assert_frame_equal(careers.query("period == 1"), free.query("period == 1"))
    assert said(simulate(chain, panel_of(*"ab"), periods=2, align=write("event,year,count\nc,1,50\n")), "out of reach")

    targets = write("event,year,count\ninvalidity,2021,40\nbirth,2020,10\ngrade_change,2021,200\n")
    table = simulate(civil_bundle(), records.query("period == '2019Q4'")[::5], periods=8, align=targets).tables[
        "alignment"
    ]
    assert table["simulated"].tolist() == pytest.approx(table["target"].tolist(), abs=1)


@needs_outside
def test_mvad_beside_what_was_observed():
    path, terms = OUTSIDE / "mvad_panel.csv.gz", "male + gcse5eq + log(duration) + log1p(time_in(employment))"
    shares = simulate(
        fit_transitions(path, terms=terms, to_period=48).bundle, path, start=48, copies=50, careers=False
    ).tables["shares"]
    last = shares.query("period == 72").set_index("state")
    assert last["observed"].to_dict() == pytest.approx(
        pd.read_csv(path)
        .query("period == 72")["state"]
        .value_counts(normalize=True)
        .reindex(last.index, fill_value=0)
        .to_dict()
    )
    assert abs(last["share"] - last["observed"]).max() < 0.1


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"state": "détaché"}, "unknown state.*row 2.*détaché"),
        ({"grade": "Préfet"}, "unknown grade.*row 2.*Préfet"),
        ({"step": 12}, "no such step.*row 2"),
    ],
)
def test_bad_records_are_named(change, message):
    with pytest.raises(InputError, match=message):
        simulate(civil_bundle(), agents({}, change), periods=1)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("Adjoint technique,2020-01-01,3,353,329,2,,,,,,\n", "", "line 4.*step 3 is missing.*'Adjoint technique'"),
        (",3,353,329,", ",3,353,320,", "line 4.*below that of the step before"),
        (",3,353,329,2,", ",3,353,329,,", "line 4.*years spent"),
        (",B,TB2,", ",B,TB3,", "TB3.*not another grade"),
    ],
)
def test_bad_grids_are_named(write, old, new, message):
    with pytest.raises(InputError, match=message):
        simulate(civil_bundle(), agents({}), periods=1, grids=write(SHIPPED.read_text("utf-8").replace(old, new, 1)))


def test_commands_and_reports(sojourn, records, tmp_path):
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
    for folder, words in (("laws", "Matrice de transition"), ("run", "RMPP")):
        html = (tmp_path / folder / "report.html").read_text("utf-8")
        assert words in html
        assert "Données synthétiques" in html
        assert "SYN1" not in html
    careers = pd.read_parquet(tmp_path / "run/careers.parquet")
    paid = careers[(careers["period"] == "2020Q4") & careers["state"].cat.codes.lt(5)]
    payroll = pd.read_csv(tmp_path / "run/payroll.csv").query("category == 'all' and year == 2020")
    assert payroll["headcount"].item() == pytest.approx(paid["weight"].sum(), rel=0.01)


def test_a_bundle_of_format_1():
    bundle = load_bundle(DATA / "format-1/careers.bundle")
    assert {law.kind for law in bundle.laws.values()} == {"sequential", "frequencies", "pay-grids"}
    assert simulate(bundle, agents({}), periods=8, entrants=3).summary["entrants"] == 6


def test_targets_and_starts_that_would_mislead(chain, records, write):
    people = records.query("period == '2019Q4'")[::50]
    for rows, words in (("birth,2021,10", "only a part of that year"), ("birth,2020,8%", "not a share")):
        with pytest.raises(InputError, match=words):
            simulate(civil_bundle(), people, periods=5, align=write(f"event,year,count\n{rows}\n"))
    targets = write("event,year,count,sexe\nc,1,5,F\n")
    assert said(simulate(chain, panel_of(*"ab" * 50), periods=1, align=targets), "'sexe' not read")
    with pytest.raises(InputError, match="has 1 of up to 21 people"):
        simulate(chain, panel_of(*"ab" * 10, "a..a"), periods=1)
