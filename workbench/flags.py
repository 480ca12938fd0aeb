"""Command-line flags, made from the settings models so that the two cannot drift apart."""

import inspect
from collections.abc import Callable
from functools import wraps
from typing import Annotated, Literal, TypeVar, get_args, get_origin

import typer
from pydantic.fields import FieldInfo

from sojourn.settings.base import Repeated, Settings
from sojourn.settings.messages.parsing import flag
from sojourn.settings.output import OutputSettings
from sojourn.workbench.output import console

Function = TypeVar("Function", bound=Callable[..., None])
# The panels of `--help` keep the order of the settings, except these two, which come last.
_LAST_PANELS = {"The bundle": 1, "Reading the file": 2}


def with_flags(*models: type[Settings]) -> Callable[[Function], Function]:
    """Give a command's `**flags` one option for each setting of these models."""

    def decorate(command: Function) -> Function:
        parameters = inspect.signature(command).parameters.values()
        own = [parameter for parameter in parameters if parameter.kind is not parameter.VAR_KEYWORD]
        set_parameters(command, [*own, *flag_parameters(*models)])
        return command

    return decorate


def complete_commands(app: typer.Typer) -> None:
    """Give every command, in groups too, `--lang`, `--verbose`, and Sojourn's own errors for its paths."""
    for group in app.registered_groups:
        if group.typer_instance:
            complete_commands(group.typer_instance)
    for entry in app.registered_commands:
        assert entry.callback
        parameters = inspect.signature(entry.callback).parameters
        for parameter in parameters.values():
            _, described = get_args(parameter.annotation)
            # Typer would refuse a path that cannot be read by itself, with no remedy.
            described.readable = False
        if "lang" not in parameters:
            entry.callback = _with_language_flag(entry.callback)
        entry.callback = _with_verbose_flag(entry.callback)


def _with_language_flag(command: Callable[..., None]) -> Callable[..., None]:
    """`main` reads the flag, so the command is not passed it."""

    @wraps(command)
    def in_any_language(lang: str | None, **arguments: object) -> None:
        if lang is not None:
            OutputSettings.parse({"lang": lang})
        command(**arguments)

    option = typer.Option("--lang", metavar="en|fr", help="Language of the console. Default: en.", show_default=False)
    _add_option(in_any_language, "lang", Annotated[str | None, option])
    return in_any_language


def _with_verbose_flag(command: Callable[..., None]) -> Callable[..., None]:
    """The flag changes only what is printed, so it is no setting, and the command is not passed it."""

    @wraps(command)
    def at_any_length(verbose: bool | None, **arguments: object) -> None:
        if verbose:
            console.be_verbose()
        command(**arguments)

    option = typer.Option("--verbose", help="Print every stage, warning and note.", show_default=False)
    _add_option(at_any_length, "verbose", Annotated[bool | None, option])
    return at_any_length


def _add_option(command: Callable[..., None], name: str, annotation: object) -> None:
    option = inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=None, annotation=annotation)
    set_parameters(command, [*inspect.signature(command).parameters.values(), option])


def set_parameters(command: Callable[..., None], parameters: list[inspect.Parameter]) -> None:
    """Typer reads a command's arguments and options from its signature, but lets its annotations overrule that."""
    command.__annotations__ = {}
    command.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]


def flag_parameters(*models: type[Settings]) -> list[inspect.Parameter]:
    """One option for each setting. A flag that is not given arrives as None, so that a study can fill it in."""
    fields = {key: field for model in models for key, field in model.model_fields.items()}
    keys = sorted(fields, key=lambda key: _LAST_PANELS.get(_detail(fields[key], "panel"), 0))
    return [
        inspect.Parameter(key, inspect.Parameter.KEYWORD_ONLY, default=None, annotation=_option(key, fields[key]))
        for key in keys
    ]


def metavar(field: FieldInfo) -> str:
    """What stands for a setting's value in `--help`: its own word, or else its choices."""
    own_word = _detail(field, "metavar")
    if own_word:
        return own_word
    for annotation in (field.annotation, *get_args(field.annotation)):
        if get_origin(annotation) is Literal:
            return "|".join(str(choice) for choice in get_args(annotation))
    return ""


def default_text(field: FieldInfo) -> str:
    """A setting's default as `--help` and the manual print it; nothing if it has none to show."""
    value = field.default
    if field.is_required():
        return "required"
    if isinstance(value, bool):
        return "on" if value else "off"
    if isinstance(value, tuple):
        return ",".join(str(item) for item in value)
    return str(value) if isinstance(value, str | int | float) else ""


def _detail(field: FieldInfo, name: str) -> str:
    """What `settings.base.option` stored with a setting."""
    assert isinstance(field.json_schema_extra, dict)
    return str(field.json_schema_extra[name])


def _option(key: str, field: FieldInfo) -> object:
    """The annotation that makes a setting a flag. Values arrive as text, which the settings model reads."""
    # The report has both spellings even where it is off by default, so that a flag can overrule a study.
    can_be_turned_off = field.default is True or key == "report"
    option = typer.Option(
        f"{flag(key)}/{flag('no_' + key)}" if can_be_turned_off else flag(key),
        help=_help(field),
        metavar=metavar(field) or None,
        rich_help_panel=_detail(field, "panel"),
        show_default=False,
    )
    if field.annotation is bool:
        return Annotated[bool | None, option]
    if Repeated() in field.metadata:
        return Annotated[list[str] | None, option]
    return Annotated[str | None, option]


def _help(field: FieldInfo) -> str:
    default = default_text(field)
    if field.is_required():
        return f"{field.description} Required."
    if default in ("", "off"):
        return str(field.description)
    return f"{field.description} Default: {default}."
