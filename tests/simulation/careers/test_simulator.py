"""The simulator on any panel, and its draws."""

import numpy as np
import pandas as pd
import pytest
from support import OUTSIDE, needs_outside, refused
from support.careers import civil_bundle, civil_servants
from support.panels import CHAIN, chain_bundle, panel_of

from sojourn.common import threads
from sojourn.estimation import fit_transitions
from sojourn.records.careers.grids import SHIPPED
from sojourn.simulation import simulate
from sojourn.simulation.careers import simulation
from sojourn.simulation.careers.compiled.shortcuts import LogOddsBounds, Shortcut


def no_shortcut(bounds, cell):
    return Shortcut(cell.destinations[0], 0, 0)


def test_shares_match_the_markov_chain():
    shares = simulate(chain_bundle(), panel_of("a", "b"), copies=10_000, periods=12, careers=False).tables["shares"]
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


def test_draws_depend_on_neither_threads_nor_blocks_nor_shortcuts(monkeypatch):
    people = civil_servants(one_in=20)
    bundle = civil_bundle()

    def careers(rows, seed=3):
        table = simulate(bundle, rows, periods=60, seed=seed, entrants=0).careers
        return table.astype({"period": str}).sort_values(["person_id", "period"], ignore_index=True)

    usual = careers(people)
    assert not usual.equals(careers(people, 4))
    monkeypatch.setattr(simulation, "PEOPLE_A_BLOCK", 37)
    monkeypatch.setattr(threads, "cores", lambda: 5)
    monkeypatch.setattr(LogOddsBounds, "shortcut", no_shortcut)
    pd.testing.assert_frame_equal(careers(people[::-1]), usual)
    some = careers(people[::7])
    pd.testing.assert_frame_equal(some, usual[usual["person_id"].isin(some["person_id"])].reset_index(drop=True))


@pytest.mark.parametrize("by", [(), "band(age, 30)"])
def test_shortcuts_change_no_career_of_a_panel(monkeypatch, by):
    """A panel has a loop of its own, which must notice when age moves somebody to another segment."""
    young = panel_of(*["aaaaaaaaab", "aaaabaaaaa"] * 10, age=[10] * 20)
    old = panel_of(*["abaabbabba"] * 20, age=[40] * 20).assign(person_id=lambda rows: rows["person_id"] + 20)
    panel = pd.concat([young, old]).assign(age=lambda rows: rows["age"] + rows["period"])
    bundle = fit_transitions(panel, terms="log(duration)", by=by, hold_out=0).bundle
    usual = simulate(bundle, panel, periods=30, copies=5).careers
    monkeypatch.setattr(LogOddsBounds, "shortcut", no_shortcut)
    pd.testing.assert_frame_equal(simulate(bundle, panel, periods=30, copies=5).careers, usual)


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
    ("settings", "code", "setting"),
    [
        ({}, "periods-needed", "periods"),
        ({"start": 7, "periods": 1}, "nobody-at-start", "start"),
        ({"exit_age": 62}, "setting-needs-civil-service", "exit_age"),
        ({"grids": SHIPPED}, "grids-need-civil-service", "grids"),
    ],
)
def test_settings_that_a_panel_cannot_take(settings, code, setting):
    with refused(code, setting=setting):
        simulate(chain_bundle(), panel_of("a", "b"), **settings)


def test_laws_that_lack_an_origin_are_refused():
    panel = panel_of("aab", "bba")
    with refused("origin-not-fitted", "'b'"):
        simulate(fit_transitions(panel, origin="a").bundle, panel, periods=1)
