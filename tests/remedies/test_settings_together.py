"""Settings that do not go together: each change that the refusal offers is taken."""

import re
import tomllib

import pytest
from support import BASIS, refused, staff
from support.remedies import remedy_for

from sojourn.settings.careers import TransitionSettings
from sojourn.settings.ias19 import ValueSettings
from sojourn.settings.ias19_basis import Basis
from sojourn.settings.maintenance import MaintenanceSettings
from sojourn.settings.pensions import OasdiSettings
from sojourn.settings.projection import Scenario
from sojourn.settings.workforce import WorkforceSettings
from sojourn.simulation import value

NEEDS, NO_EFFECT, CONFLICT = "setting-needs-another", "setting-without-effect", "conflicting-settings"
LEGAL = {"scale": "legal"}
ANNUITY = {"annuity": [{"accrual": 0.01}]}
SAVINGS = {"defined_contribution": {"contribution": 0.1, "net_return": 0.02}}
FULL_RATE = {"retirement_age": "full-rate", "career_start_age": 22}
SCENARIO = {
    "start": 2019,
    "laws": "laws.bundle",
    "population": "members.csv",
    "economy": {"prices": 0, "entrants": 0},
    "mortality": {"table": "TGH-TGF-05"},
}


def case(code, wrong, *remedies):
    """Settings that are refused, and the changes that each cure them. A change to None takes the setting out."""
    return pytest.param(code, wrong, remedies, marks=remedy_for(code), id=f"{code}: {', '.join(wrong)}")


def changed(settings, changes):
    return {key: each for key, each in (settings | changes).items() if each is not None}


def check(attempt, code, wrong, remedies):
    with refused(code):
        attempt(wrong)
    for remedy in remedies:
        attempt(changed(wrong, remedy))


MAINTENANCE = [
    case(
        "observation-reversed",
        {"observed_from": "2021-01-01", "observed_to": "2020-12-31"},
        {"observed_from": "2020-12-31"},
    ),
    case("from-day-inside-period", {"method": "grouped", "from_day": 45}, {"from_day": 60}, {"period": 15}),
    case("ages-reversed", {"min_age": 70}, {"max_age": 70}, {"min_age": 66}),
    case(NO_EFFECT, {"reference": "table.csv"}, {"dossier": True}, {"position": True}),
    case("factor-tested-already", {"dossier": True, "factors": "sex,entry_age"}, {"factors": "sex"}),
    case("factor-tested-already", {"dossier": True, "factors": "sex,sex"}, {"factors": "sex"}),
    case("given-twice", {"by": "sex,sex"}, {"by": "sex"}),
    case("invalid-half-life", {"half_life": 365}, {"half_life": 0.25}, {"half_life": 1}, {"half_life": 50}),
    case("invalid-selector", {"breaks": "LM=37"}, {"breaks": "LM:37"}, {"breaks": 1}, {"breaks": 36_600}),
    case("several-numbers", {"max_duration": "365,1095"}, {"max_duration": ["MAL:365", "LM:1095"]}),
]


@pytest.mark.parametrize(("code", "wrong", "remedies"), MAINTENANCE)
def test_maintenance(code, wrong, remedies):
    check(MaintenanceSettings.parse, code, wrong, remedies)


@remedy_for(NO_EFFECT)
@pytest.mark.parametrize(
    "wrong",
    [
        {"secondary": False},
        {"secondary_risks": "DO"},
        {"requalifications": "LM,LD"},
        {"graduate": "moving-average", "smoothing": 10},
        {"graduate": "moving-average", "by_age": True},
        {"graduate": "moving-average", "breaks": 13},
        {"window": 3},
        {"age_smoothing": 10},
        {"tail_from": 5},
        {"position": True},
        {"dossier": True, "reference_age": 40},
        {"dossier": True, "table_month": 30},
        {"factors": "sex"},
        {"merge_within": 0.2},
        {"backtest_years": 1},
        {"rate": 0.02},
        {"margin": 0.1},
        {"threshold": "trend=0.07"},
        {"invalidity": "table.csv"},
        {"dossier": True, "age_limit": 62},
    ],
    ids=", ".join,
)
def test_the_flag_that_gives_another_its_effect(wrong):
    with refused(NO_EFFECT) as caught:
        MaintenanceSettings.parse(wrong)
    name, stated_value = re.search(r"without --([a-z-]+) ?([a-z-]*)", str(caught.value)).groups()
    usual_values = {"tail": "weibull", "reference": "table.csv", "invalidity": "table.csv"}
    MaintenanceSettings.parse(wrong | {name.replace("-", "_"): stated_value or usual_values.get(name, True)})


WORKFORCE = [
    case(NEEDS, {"real": True}, {"prices": "prices.csv"}),
    case("covariate-leaks-outcome", {"covariates": "rating,exit_date"}, {"covariates": "rating"}),
    case("reserved-name", {"covariates": "rating,sex"}, {"covariates": "rating"}),
    case("reserved-name", {"covariates": "rating,rating"}, {"covariates": "rating"}),
    case("categorical-not-covariate", {"categorical": "site"}, {"covariates": "site"}),
    case(
        "model-not-fitted",
        {"models": "glm", "resample": "over", "select": "turnover=tree"},
        *({"select": f"turnover={model}"} for model in ("classical", "glm", "glm+over")),
    ),
    case("invalid-monotone", {"monotone": "age=down"}, {"monotone": "turnover:age=down"}),
    case("invalid-monotone", {"monotone": "salary:age=up", "models": "glm"}, {"models": "glm,boosting"}),
    case("invalid-monotone", {"monotone": "salary:age=up", "laws": "turnover"}, {"laws": "turnover,salary"}),
]


@pytest.mark.parametrize(("code", "wrong", "remedies"), WORKFORCE)
def test_workforce(code, wrong, remedies):
    check(WorkforceSettings.parse, code, wrong, remedies)


CIVIL = {"model": "civil-service"}
TRANSITIONS = [
    case(NEEDS, {"grids": "grids.csv"}, CIVIL),
    case(NEEDS, {"law_terms": "birth=age"}, CIVIL),
    case(NO_EFFECT, CIVIL | {"origin": "a", "states": "a,b"}, {"origin": None, "states": None}, {"model": "panel"}),
    case("invalid-segment", {"by": "log(age)"}, {"by": "age"}, {"by": "band(age, 35, 50)"}),
    case("invalid-band", {"terms": "band(age, 50, 35)"}, {"terms": "band(age, 35, 50)"}),
    case("invalid-covariate", {"terms": "temps partiel (%)"}, {"terms": "`temps partiel (%)`"}),
]


@pytest.mark.parametrize(("code", "wrong", "remedies"), TRANSITIONS)
def test_transitions(code, wrong, remedies):
    check(TransitionSettings.parse, code, wrong, remedies)


@remedy_for("bracket-left-open")
def test_the_example_of_terms():
    with refused("bracket-left-open") as caught:
        TransitionSettings.parse({"terms": "log(age"})
    TransitionSettings.parse({"terms": re.search(r"such as: (.*\))", str(caught.value))[1]})


BASES = [
    case("no-plan", {}, LEGAL, {"indemnity": [LEGAL]}, {"award": [{"service": [20], "months": [1]}]}, ANNUITY),
    case(CONFLICT, LEGAL | {"indemnity": [LEGAL]}, {"scale": None}, {"indemnity": None}),
    case(CONFLICT, LEGAL | {"pay_level": 0.02, "inflation": 0.02}, {"pay_level": None, "inflation": None}),
    case(
        "misplaced-setting",
        {"departure": "employer", "indemnity": [LEGAL]},
        {"departure": None, "indemnity": [LEGAL | {"departure": "employer"}]},
    ),
    case(
        "awards-do-not-match",
        {"award": [{"service": [20, 30], "amount": [500]}]},
        {"award": [{"service": [20, 30], "amount": [500, 800]}]},
        {"award": [{"service": [20, 30], "months": [1, 2]}]},
    ),
    case("accrual-or-formula", {"annuity": [{}]}, ANNUITY, {"annuity": [{"formula": "fers"}]}),
    case("invalid-rate", {"annuity": [{"accrual": 1.5}]}, {"annuity": [{"accrual": 0.015}]}),
    case("invalid-age", {"annuity": [{"accrual": {"55 ans": 0.02}}]}, tomllib.loads("[[annuity]]\naccrual={55=0.02}")),
    case("invalid-age", LEGAL | {"retirement_age": "taux plein"}, {"retirement_age": 80}, FULL_RATE),
    case("invalid-shift", LEGAL | {"sensitivity": {"turnover": 0.5}}, {"sensitivity": {"turnover": 0.005}}),
    case(NEEDS, LEGAL | {"funding": {"years": 10}}, {"accounts": {"assets": 0}}),
    case(NEEDS, LEGAL | SAVINGS, ANNUITY),
    case(NEEDS, ANNUITY | {"annuity_age_shift": -2}, {"annuity_mortality": "TGH-TGF-05"}),
    case(NEEDS, LEGAL | {"long_careers": True, "pension_law": 2023}, FULL_RATE),
    case("plan-names-repeat", {"indemnity": [LEGAL | {"name": "total"}]}, {"indemnity": [LEGAL | {"name": "IFC"}]}),
]


@pytest.mark.parametrize(("code", "wrong", "remedies"), BASES)
def test_the_mended_basis_is_valued(code, wrong, remedies):
    def attempt(changes):
        basis = BASIS | {"mortality": "TH-TF-00-02"} | changes
        assert value(staff((50, 15, {"sex": "F"})), basis, sensitivities=False).total > 0

    check(attempt, code, wrong, remedies)


@remedy_for(CONFLICT, "model-without-law", "misplaced-setting")
def test_keys_of_a_basis_that_bear_on_fitted_laws():
    basis = BASIS | LEGAL
    both = {"pay_level": 0.02, "inflation": 0.02}
    check(Basis.parse, CONFLICT, basis | both, [{"pay_level": None}, {"inflation": None}])
    with refused("model-without-law") as caught:
        Basis.parse(basis | {"model": "glm"})
    example = tomllib.loads(re.search(r"model = \{.*\}", str(caught.value))[0])
    assert Basis.parse(basis | example).model == {"turnover": "glm"}
    check(Basis.parse, "misplaced-setting", basis | {"zero_age": 60}, [{"zero_age": None}])
    assert WorkforceSettings.parse({"zero_age": 60}).zero_age == 60


@remedy_for(NEEDS)
@pytest.mark.parametrize("key", ["opening_census", "movements"])
def test_a_roll_forward(key):
    check(ValueSettings.parse, NEEDS, {key: "2024.csv"}, [{"opening_basis": "2024.toml"}])


@remedy_for(CONFLICT)
def test_a_scenario_or_rates():
    wrong = {"scenario": "scenario.toml", "wage_growth": 0.03, "inflation": 0.02}
    check(OasdiSettings.parse, CONFLICT, wrong, [{"scenario": None}, {"wage_growth": None, "inflation": None}])


def reclassified(to):
    return {"reform": [{"name": "merger", "reclassify": [{"date": "2022-01-01", "grade": "A", "to": to}]}]}


SCENARIOS = [
    case(
        "one-headcount-needed",
        {"economy": {"prices": 0}},
        *({"economy": {"prices": 0, key: 0}} for key in ("employment", "contributors", "entrants")),
    ),
    case(NEEDS, {"retirement": {"age": 65}}, {"retirement": {"age": 65, "rule": "age"}}),
    case(NEEDS, {"retirement": {"rule": "replacement"}}, {"retirement": {"rule": "replacement", "replacement": 0.7}}),
    case("same-grade", reclassified("A"), reclassified("B")),
    case("invalid-horizon", {"start": 2008}, {"start": 2009, "horizon": 2010}, {"start": 2009, "horizon": 2109}),
    case("reform-names-repeat", {"reform": [{"name": "a"}] * 2}, {"reform": [{"name": "a"}, {"name": "b"}]}),
]


@pytest.mark.parametrize(("code", "wrong", "remedies"), SCENARIOS)
def test_scenarios(code, wrong, remedies):
    check(lambda changes: Scenario.parse(SCENARIO | changes), code, wrong, remedies)
