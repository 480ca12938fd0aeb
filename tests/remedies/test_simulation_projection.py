"""The remedies of a projection of pensions."""

import sys
from concurrent.futures.process import BrokenProcessPool
from dataclasses import replace
from functools import partial
from importlib.metadata import metadata
from unittest.mock import Mock

import pytest
from support.careers import agents, civil_bundle
from support.panels import chain_bundle, panel_of
from support.projection import FLAT_ECONOMY, certain_general_scenario, certain_scenario, senior
from support.remedies import complaint, remedy_for

from sojourn.common.notices import quiet
from sojourn.estimation import fit_transitions
from sojourn.fixtures.career_laws import bundle_of, true_model
from sojourn.settings.reading import Reading
from sojourn.simulation import project
from sojourn.simulation.projection import inputs, workers


def reform(**changes):
    return {"reform": [{"name": "R", **changes}]}


def economy(**changes):
    return {"economy": FLAT_ECONOMY | changes}


def mortality(table="TGH-TGF-05", **changes):
    return {"mortality": {"table": table, **changes}}


def earnings(**changes):
    return {"earnings": {"states": {"employment": 1}, "first_state": "employment"} | changes}


def credited(states, **changes):
    return {"credited": {"states": states, **changes}}


def reclassified(date):
    return reform(reclassify=[{"date": date, "grade": "HB2", "to": "HA2"}])


def case(code, wrong, *rights):
    """The changes to a scenario that provoke a message, and then each set of changes that cures it."""
    return pytest.param(code, wrong, rights, marks=remedy_for(code), id=code)


def loaded(scenario, **changes):
    """Everything that a projection reads and checks before it simulates anybody."""
    return inputs.load_inputs(scenario | changes, Reading.parse({}), quiet)


@pytest.fixture
def civil(write):
    return certain_scenario(write) | {"population": agents(senior()), "horizon": 2030}


@pytest.fixture
def life_tables(write, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write("age,rate\n60,0\n80,1\n", "from_60.csv")
    write("age,rate\n25,0\n80,1\n", "from_25.csv")
    write("age,sex,rate\n0,M,0\n80,M,1\n", "men.csv")
    write("age,sex,rate\n0,M,0\n80,M,1\n0,F,0\n80,F,1\n", "both.csv")


@pytest.mark.parametrize(
    ("code", "wrong", "rights"),
    [
        case("unknown-scheme", {"scheme": "cnrcl"}, {"scheme": "cnracl"}),
        case("earnings-mismatch", earnings(), {}),
        case("wrong-wage-path", {"economy": {"prices": 0, "wages": 0, "entrants": 0}}, economy()),
        case("path-starts-late", economy(prices={2025: 0.01}), economy(prices={2020: 0.01})),
        case(
            "reform-starts-too-soon", reform(law={"bonuses": {"start": 2019}}), reform(law={"bonuses": {"start": 2020}})
        ),
        case(
            "cohort-beyond-horizon",
            reform(law={"opening_age": {1990: 65}}),
            reform(law={"opening_age": {1965: 65}}),
            reform(law={"opening_age": {1990: 65}}) | {"horizon": 2060},
        ),
        case("reclassified-before-start", reclassified("2019-12-31"), reclassified("2020-01-01")),
        case("unknown-credited-state", credited("sick_leav", flat_wage=1), credited("sick_leave", flat_wage=1)),
        case("flat-wage-needed", credited("sick_leave"), credited("sick_leave", flat_wage=1)),
        case("unknown-life-table", mortality("TGH"), mortality("TGH-TGF-05"), mortality("TH-TF-00-02")),
        case("life-table-starts-late", mortality("from_60.csv"), mortality("from_25.csv")),
        case("life-table-lacks-group", mortality("men.csv"), mortality("both.csv")),
        case("unknown-shifted-category", mortality(category_shift={"Z": 1}), mortality(category_shift={"A": 1})),
        case(
            "reversion-not-by-sex",
            {"reversion": {"probability": {"M": 1}}},
            {"reversion": {"probability": 1}},
            {"reversion": {"probability": {"M": 1, "F": 0.5}}},
        ),
    ],
)
def test_a_scenario_of_the_cnracl(civil, life_tables, code, wrong, rights):
    complaint(code, partial(loaded, civil), **wrong)
    for right in rights:
        loaded(civil, **right)


@pytest.mark.parametrize(
    ("code", "wrong", "rights"),
    [
        case("earnings-mismatch", {"earnings": None}, {}),
        case("unknown-earnings-state", earnings(first_state="emploi"), earnings()),
        case("reform-changes-the-past", reform(law={"ceiling": 50_000}), reform()),
        case("reform-needs-grades", reclassified("2025-01-01"), reform()),
    ],
)
def test_a_scenario_of_the_general_scheme(write, code, wrong, rights):
    attempt = partial(loaded, certain_general_scenario(write))
    complaint(code, attempt, **wrong)
    for right in rights:
        attempt(**right)


@remedy_for("laws-without-grids", "career-law-missing", "laws-not-quarterly")
def test_laws_that_suit_the_scheme(civil, write):
    assert "--model civil-service" in complaint("laws-without-grids", partial(loaded, civil), laws=chain_bundle())
    complaint("career-law-missing", partial(loaded, civil), laws=civil_bundle(grade=true_model().laws["grade"]))
    loaded(civil, laws=civil_bundle())
    general = certain_general_scenario(write)
    complaint(
        "laws-not-quarterly", partial(loaded, general), laws=chain_bundle(), law=general["law"] | {"credited": []}
    )
    loaded(general)


@remedy_for("unknown-credited-state")
def test_the_state_that_is_credited_by_default_is_replaced(write):
    laws = fit_transitions(panel_of("aab", "bba").assign(period=["2019Q1", "2019Q2", "2019Q3"] * 2)).bundle
    scenario = certain_general_scenario(write) | {"laws": laws} | earnings(states={"a": 1}, first_state="a")
    assert "[law] credited" in complaint("unknown-credited-state", partial(loaded, scenario))
    loaded(scenario, law=scenario["law"] | {"credited": ["b"]})


@remedy_for("no-entrant-law")
def test_a_scenario_asks_for_no_entrants(civil):
    attempt = partial(loaded, civil, laws=bundle_of(replace(true_model(), entrants=None)))
    text = complaint("no-entrant-law", attempt, economy={"prices": 0, "index_point": 0, "employment": 0})
    assert "entrants = 0 in place of employment" in text
    assert attempt(**economy(entrants=0)).simulated_entrants == 0


@remedy_for("projection-too-large")
@pytest.mark.parametrize("entrants", [0, 5000])
def test_a_lower_sample_holds_fewer_members_and_entrants(civil, monkeypatch, entrants):
    monkeypatch.setattr(inputs, "MAX_PEOPLE", 1000)
    attempt = partial(
        loaded, civil, laws=civil_bundle(), population=agents(*[senior()] * 1200), **economy(entrants=entrants)
    )
    complaint("projection-too-large", attempt)
    assert attempt(sample=0.005).simulated_people <= 1000


@remedy_for("empty-sample")
def test_a_higher_sample(civil):
    complaint("empty-sample", partial(project, civil | {"sample": 1e-9}))
    assert project(civil | {"sample": 1}).flows["departures"].sum() == 1


@remedy_for("workers-died")
def test_one_worker_needs_no_other_process(civil, monkeypatch):
    monkeypatch.setattr(
        workers, "ProcessPoolExecutor", Mock(return_value=Mock(**{"submit.side_effect": BrokenProcessPool}))
    )
    complaint("workers-died", partial(project, civil), workers=2)
    assert project(civil, workers=1).flows["departures"].sum() == 1


@remedy_for("dask-missing", "scheduler-unreachable", "cluster-version-differs", "cluster-failed")
def test_a_cluster_is_put_right(civil, monkeypatch):
    """The cluster runs within this process."""
    import distributed

    with distributed.LocalCluster(
        n_workers=0, processes=False, protocol="tcp", host="127.0.0.1", dashboard_address=None, silence_logs=50
    ) as cluster:
        attempt = partial(project, civil, scheduler=cluster.scheduler_address)
        with monkeypatch.context() as patch:
            patch.setitem(sys.modules, "distributed", None)
            assert "[cluster]" in complaint("dask-missing", attempt)
        assert "cluster" in metadata("sojourn").get_all("Provides-Extra")
        with monkeypatch.context() as patch:
            patch.setattr(distributed, "Client", Mock(side_effect=OSError("timed out")))
            complaint("scheduler-unreachable", attempt)
        with monkeypatch.context() as patch:
            patch.setattr(workers, "_CLUSTER_TIMEOUT", 0.5)
            complaint("cluster-failed", attempt)
        cluster.scale(1)
        with monkeypatch.context() as patch:
            patch.setattr(workers, "__version__", "0.0")
            complaint("cluster-version-differs", attempt)
        assert attempt().flows["departures"].sum() == 1
