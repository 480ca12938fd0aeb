"""The remedies of a simulation of careers."""

from dataclasses import replace
from functools import partial

import pytest
from support.careers import agents, civil_bundle
from support.panels import chain_bundle, panel_of
from support.projection import certain_general_scenario
from support.remedies import complaint, remedy_for, without

from sojourn.bundle.features import Feature
from sojourn.estimation import fit_transitions
from sojourn.fixtures.career_laws import bundle_of, known_law, true_model
from sojourn.records.careers.grids import SHIPPED
from sojourn.simulation import simulate
from sojourn.simulation.careers import population

TWO = panel_of("a", "b")


@remedy_for("periods-needed", "nobody-at-start", "setting-needs-civil-service", "grids-need-civil-service")
@pytest.mark.parametrize(
    ("code", "wrong", "right"),
    [
        ("periods-needed", {}, {"periods": 1}),
        ("nobody-at-start", {"periods": 1, "start": 7}, {"periods": 1, "start": 0}),
        ("setting-needs-civil-service", {"periods": 1, "exit_age": 62, "entrants": 0}, {"periods": 1}),
        ("grids-need-civil-service", {"periods": 1, "grids": SHIPPED}, {"periods": 1}),
    ],
)
def test_settings_of_a_panel(code, wrong, right):
    attempt = partial(simulate, chain_bundle(), TWO)
    complaint(code, attempt, **wrong)
    assert attempt(**right).careers["person_id"].nunique() == 2


@remedy_for("last-period-nearly-empty")
@pytest.mark.parametrize("periods", [None, 1])
def test_the_start_that_is_suggested(periods):
    attempt = partial(simulate, chain_bundle(), panel_of(*"ab" * 10, "a..a"), periods=periods)
    assert "such as 0" in complaint("last-period-nearly-empty", attempt)
    assert attempt(start="0").careers["person_id"].nunique() == 21


@remedy_for("origin-not-fitted")
def test_a_refit_with_every_origin():
    panel = panel_of("aab", "bba")

    def attempt(**settings):
        return simulate(fit_transitions(panel, **settings).bundle, panel, periods=1)

    complaint("origin-not-fitted", attempt, origin="a")
    assert len(attempt().careers)


@remedy_for("simulation-too-large")
def test_a_simulation_is_made_smaller(monkeypatch, sojourn, write):
    monkeypatch.setattr(population, "MAX_PEOPLE", 10)
    monkeypatch.setattr(population, "MAX_ROWS_WRITTEN", 20)
    attempt = partial(simulate, chain_bundle(), periods=1)
    complaint("simulation-too-large", partial(attempt, panel_of(*"ab" * 10)))
    assert attempt(TWO.assign(weight=10)).tables["shares"]["headcount"].sum() == pytest.approx(2 * 20)
    assert "--copies" in complaint("simulation-too-large", partial(attempt, TWO), copies=6)
    attempt(TWO, copies=5)

    chain_bundle().save("laws.bundle")
    write(TWO.to_csv(index=False), "people.csv")
    command = "simulate laws.bundle people.csv --periods 20 --no-report --out out"
    assert sojourn(command).code == "simulation-too-large"
    assert sojourn(command, "--no-careers").status == 0


@remedy_for("whole-ages")
def test_birth_dates_in_place_of_whole_ages(write):
    attempt = partial(simulate, certain_general_scenario(write)["laws"], periods=1)
    people = panel_of("a", "a").assign(period="2019Q4", state="employment", age=[34, 50])
    complaint("whole-ages", partial(attempt, people))
    without("whole-ages", attempt(people.assign(birth_date=["1985-03-15", "1969-08-01"])))


@remedy_for("no-entrant-law")
def test_laws_with_no_entrants():
    attempt = partial(simulate, bundle_of(replace(true_model(), entrants=None)), agents({}), periods=4)
    assert "--entrants 0" in complaint("no-entrant-law", attempt, entrants=2)
    assert attempt(entrants=0).summary["entrants"] == 0
    assert simulate(civil_bundle(), agents({}), periods=4, entrants=2).summary["entrants"] == 2


@remedy_for("covariate-not-drawn")
def test_a_covariate_that_entrants_lack():
    features = {"rating": Feature("rating", (), 0, 9)}
    by_rating = known_law(features, "rating", (), None, lambda: {"yes": {"intercept": -99}, "no": {}})
    attempt = partial(simulate, civil_bundle(invalidity=by_rating), agents({"rating": 1}), periods=4)
    complaint("covariate-not-drawn", attempt, entrants=2)
    assert attempt(entrants=0).summary["entrants"] == 0


@remedy_for("target-without-people")
def test_a_target_after_the_last_departure_is_removed(write):
    def attempt(*years):
        targets = write("event,year,count\n" + "".join(f"invalidity,{year},0\n" for year in years))
        return simulate(civil_bundle(), agents({"birth_date": "1951-03-15"}), periods=20, entrants=0, align=targets)

    complaint("target-without-people", partial(attempt, 2020, 2024))
    assert attempt(2020).tables["alignment"]["year"].tolist() == [2020]
