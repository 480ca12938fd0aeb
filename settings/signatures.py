"""How a public function takes its settings.

Each function spells its settings out as keyword arguments, so that `help()` and editors show their types and defaults.
The settings model still validates them, as it does the flags and the keys of a study. A test holds each signature to
its model.
"""

import inspect
import textwrap
from collections.abc import Callable, Mapping
from functools import wraps
from typing import ParamSpec, TypeVar

from sojourn.settings.base import Settings

Arguments = ParamSpec("Arguments")
Returned = TypeVar("Returned")
_HELP_WIDTH = 110


def takes_settings(*models: type[Settings]) -> Callable[[Callable[Arguments, Returned]], Callable[Arguments, Returned]]:
    """Mark a public function whose keyword arguments are the settings of these models.

    Its docstring gains what `--help` says of each setting. A misspelt or missing setting is refused as it is on the
    command line, by an `InputError` that suggests the right name, where Python would raise a `TypeError`.
    """

    def decorate(function: Callable[Arguments, Returned]) -> Callable[Arguments, Returned]:
        """The function behind a check of its keywords. `wraps` keeps its signature for `help()`."""
        parameters = list(inspect.signature(function).parameters)
        required = {name for model in models for name, field in model.model_fields.items() if field.is_required()}

        @wraps(function)
        def checked(*arguments: Arguments.args, **keywords: Arguments.kwargs) -> Returned:
            unknown = {name: value for name, value in keywords.items() if name not in parameters}
            if models and (unknown or required - keywords.keys()):
                # The model words the refusal.
                _closest_model(models, keywords).parse(chosen_settings(keywords, *models) | unknown)
            return function(*arguments, **keywords)

        if models:
            checked.__doc__ = f"{inspect.getdoc(function)}\n\n{_settings_section(_descriptions(models, parameters))}"
        return checked

    return decorate


def chosen_settings(arguments: Mapping[str, object], *models: type[Settings]) -> dict[str, object]:
    """The settings that the caller chose, out of the `locals()` of a public function.

    One that is None, or is left at its default, is not chosen: some settings are refused where they cannot apply, and
    their default must not be.
    """
    chosen = {}
    for model in models:
        for name, field in model.model_fields.items():
            value = arguments.get(name)
            is_default = type(value) is type(field.default) and value == field.default
            if value is not None and not is_default:
                chosen[name] = value
    return chosen


def _closest_model(models: tuple[type[Settings], ...], keywords: Mapping[str, object]) -> type[Settings]:
    """The model that knows most of these keywords."""
    return max(models, key=lambda model: len(model.model_fields.keys() & keywords.keys()))


def _descriptions(models: tuple[type[Settings], ...], parameters: list[str]) -> dict[str, str]:
    """What `--help` says of each setting, in the order of the function's parameters."""
    descriptions: dict[str, str] = {}
    for name in parameters:
        for model in models:
            if name in model.model_fields:
                descriptions.setdefault(name, model.model_fields[name].description or "")
    return descriptions


def _settings_section(descriptions: Mapping[str, str]) -> str:
    lines = ["Settings:"]
    for name, description in descriptions.items():
        lines += textwrap.wrap(f"{name}: {description}", _HELP_WIDTH, initial_indent=" " * 4, subsequent_indent=" " * 8)
    return "\n".join(lines)
