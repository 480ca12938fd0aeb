"""Each public function shows the settings of its model, with the same defaults."""

import importlib
import inspect
import typing

import pytest
from support import PUBLIC_PACKAGES, refused

from sojourn import estimation, records, simulation
from sojourn.settings.careers import SimulateSettings, TransitionSettings
from sojourn.settings.follow_up import FollowUpSettings
from sojourn.settings.ias19 import ValueSettings
from sojourn.settings.maintenance import MaintenanceSettings
from sojourn.settings.pensions import CnraclSettings, OasdiSettings
from sojourn.settings.projection import ProjectSettings
from sojourn.settings.reading import Reading
from sojourn.settings.reserves import ReserveSettings
from sojourn.settings.solvency import SolvencySettings
from sojourn.settings.workforce import PredictSettings, WorkforceSettings
from sojourn.workbench.steps import STEPS

MODELS = {
    records.read_table: [Reading],
    estimation.fit_maintenance: [MaintenanceSettings],
    estimation.fit_workforce: [WorkforceSettings],
    estimation.fit_transitions: [TransitionSettings],
    estimation.follow_up: [FollowUpSettings],
    simulation.reserve: [ReserveSettings],
    simulation.predict: [PredictSettings],
    simulation.value: [ValueSettings],
    simulation.simulate: [SimulateSettings],
    simulation.pension: [CnraclSettings, OasdiSettings],
    simulation.project: [ProjectSettings],
    simulation.solvency: [SolvencySettings],
}
NOT_SETTINGS = {estimation.fit_maintenance: {"recompute"}, estimation.follow_up: {"claims", "census", "panel"}}


@pytest.mark.parametrize("function", MODELS, ids=lambda function: function.__name__)
def test_a_signature_is_its_model(function):
    parameters = inspect.signature(function).parameters
    fields = {name: field for model in MODELS[function] for name, field in model.model_fields.items()}
    keywords = {name for name, parameter in parameters.items() if parameter.kind is parameter.KEYWORD_ONLY}
    assert fields.keys() <= parameters.keys()
    assert keywords - fields.keys() == NOT_SETTINGS.get(function, set())
    for name in keywords & fields.keys():
        field = fields[name]
        assert f"{name}: {field.description[:20]}" in " ".join(function.__doc__.split())
        if field.is_required():
            assert parameters[name].default is inspect.Parameter.empty, name
        elif isinstance(field.default, bool | int | float | str | tuple):
            assert parameters[name].default == field.default, name
        else:
            # A table of values has no default to show.
            assert parameters[name].default is None, name


def test_every_step_has_a_public_function():
    assert {step.settings for step in STEPS} <= {model for models in MODELS.values() for model in models}


@pytest.mark.parametrize("package", PUBLIC_PACKAGES)
def test_no_public_function_hides_its_arguments(package):
    module = importlib.import_module(package)
    for name in module.__all__:
        if inspect.isfunction(getattr(module, name)):
            for parameter in inspect.signature(getattr(module, name)).parameters.values():
                assert parameter.kind is not parameter.VAR_KEYWORD, name
                assert parameter.annotation not in (typing.Any, parameter.empty), (name, parameter.name)


def test_a_misspelt_or_missing_setting_is_bad_input():
    with refused("unknown-setting", "peroid", "'period'"):
        estimation.fit_maintenance("claims.csv", peroid=7)
    with refused("missing-setting", setting="rate"):
        simulation.reserve("laws.bundle", "claims.csv", date="2025-12-31")
    with refused("unknown-setting", "wage_growth"):
        simulation.pension("cnracl", "people.csv", wage_growth=0.02)
