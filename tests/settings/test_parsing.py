"""A refused setting has a code, names its keys, and is worded in both languages."""

import re
import tomllib
from datetime import date

import pytest
from support import BASIS, refused

from sojourn.settings.careers import TransitionSettings
from sojourn.settings.ias19 import ValueSettings
from sojourn.settings.ias19_basis import Basis
from sojourn.settings.maintenance import MaintenanceSettings
from sojourn.settings.pensions import OasdiSettings
from sojourn.settings.reserves import ReserveSettings
from sojourn.settings.workforce import WorkforceSettings

REFUSED_FLAGS = [
    (ReserveSettings, {}, "missing-setting"),
    (ReserveSettings, {"date": "2025-02-30", "rate": 3.5, "seed": -1}, "invalid-date"),
    (ReserveSettings, {"date": "2025-12-31", "rate": "3.5"}, "invalid-rate"),
    (MaintenanceSettings, {"period": 0}, "invalid-setting"),
    (MaintenanceSettings, {"method": "best"}, "invalid-setting"),
    (MaintenanceSettings, {"column": "start_date"}, "invalid-pair"),
    (MaintenanceSettings, {"threshold": "level=2"}, "invalid-setting"),
    (MaintenanceSettings, {"observed_from": "2025-01-02", "observed_to": "2025-01-01"}, "observation-reversed"),
    (MaintenanceSettings, {"method": "grouped", "from_day": 45}, "from-day-inside-period"),
    (MaintenanceSettings, {"min_age": 50, "max_age": 40}, "ages-reversed"),
    (MaintenanceSettings, {"reference": "table.csv"}, "setting-without-effect"),
    (MaintenanceSettings, {"window": 3}, "setting-without-effect"),
    (MaintenanceSettings, {"tail_from": 3}, "setting-without-effect"),
    (MaintenanceSettings, {"dossier": True, "factors": "a,a"}, "factor-tested-already"),
    (MaintenanceSettings, {"by": "entry"}, "reserved-name"),
    (MaintenanceSettings, {"max_duration": "LM:1,2"}, "several-numbers"),
    (WorkforceSettings, {"real": True}, "setting-needs-another"),
    (WorkforceSettings, {"covariates": "exit_date"}, "covariate-leaks-outcome"),
    (WorkforceSettings, {"categorical": "site"}, "categorical-not-covariate"),
    (WorkforceSettings, {"select": "salary=glm+smote", "resample": "smote"}, "model-not-fitted"),
    (WorkforceSettings, {"monotone": "turnover:age=down", "models": "glm"}, "invalid-monotone"),
    (TransitionSettings, {"grids": "grids.csv"}, "setting-needs-another"),
    (TransitionSettings, {"model": "civil-service", "origin": "a"}, "setting-without-effect"),
    (TransitionSettings, {"terms": "log(age"}, "bracket-left-open"),
    (TransitionSettings, {"by": "log(age)"}, "invalid-segment"),
    (ValueSettings, {"movements": "exits.csv"}, "setting-needs-another"),
    (OasdiSettings, {"scenario": "scenario.toml", "inflation": 0}, "conflicting-settings"),
]


@pytest.mark.parametrize(("model", "values", "code"), REFUSED_FLAGS)
def test_an_error_lists_the_flags_that_it_names_in_their_order(model, values, code):
    with refused(code) as caught:
        model.parse(values)
    error = caught.value
    english = error.text.say("en")
    french = error.text.say("fr")
    assert french != english
    for message in (english, french):
        named = dict.fromkeys(flag.replace("-", "_") for flag in re.findall("--([a-z-]+)", message))
        assert error.settings == tuple(named)


def test_a_misspelt_key_is_given_with_its_nearest():
    with refused("unknown-setting", "'perod'", "'period'") as caught:
        MaintenanceSettings.parse({"perod": 7})
    assert caught.value.settings == ("perod", "period")


def test_a_problem_inside_a_file_names_its_path_and_its_top_level_key():
    awards = [{"service": [20], "amount": [400]}, {"service": [20], "amount": [-1]}]
    with refused("invalid-amount", "basis.toml", "award[2].amount[1] -1") as caught:
        Basis.parse(BASIS | {"award": awards}, "basis.toml")
    assert caught.value.settings == ("award",)


def test_a_limit_of_pydantics_is_given_in_french():
    with refused("invalid-setting") as caught:
        MaintenanceSettings.parse({"smoothing": 0})
    assert caught.value.text.say("fr") == "--smoothing 0 : La valeur doit être supérieure ou égale à 0,0001."


def test_the_three_spellings_of_the_page_on_settings_agree():
    flags = {"observed_to": "2025-12-31", "by": ["risk,sex"], "column": ["end_date=FIN"]}
    keywords = {"observed_to": "2025-12-31", "by": ["risk", "sex"], "column": {"end_date": "FIN"}}
    study = tomllib.loads('observed_to = 2025-12-31\nby = ["risk", "sex"]\ncolumn = { end_date = "FIN" }')
    for values in (flags, keywords, study):
        settings = MaintenanceSettings.parse(values)
        assert settings.observed_to == date(2025, 12, 31)
        assert (settings.by, settings.column) == (("risk", "sex"), {"end_date": "FIN"})
