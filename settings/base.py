"""What all settings share: how one is declared, and validation with plain messages."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from types import NoneType, UnionType
from typing import Annotated, Any, Literal, Self, Union, get_args, get_origin

from pydantic import BaseModel, ConfigDict, Field, ValidationError, model_validator

from sojourn.settings.messages import parsing as messages
from sojourn.settings.messages.parsing import flag

__all__ = ["Repeated", "Settings", "flag", "option", "setting_types", "types_in"]


@dataclass(frozen=True)
class Repeated:
    """Marks a flag that may be given several times."""


def option(default: Any, description: str, *, metavar: str = "", panel: str = "", **limits: Any) -> Any:
    """Declare a setting, with what `--help` and docs/settings.md say of it.

    Args:
        default: Its value where it is not given, or `...` if it is required.
        description: What it does, in a sentence or two.
        metavar: What stands for its value in `--help`, such as DATE.
        panel: The heading under which `--help` lists it.
        limits: Pydantic's bounds, such as `ge=0` or `max_length=80`.
    """
    return Field(default, description=description, json_schema_extra={"metavar": metavar, "panel": panel}, **limits)


class Settings(BaseModel):
    """A group of settings. It is frozen once read, and refuses a key that it does not know."""

    # Each validator is built at its first use, so that the command starts quickly.
    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False, defer_build=True)

    @model_validator(mode="before")
    @classmethod
    def _refuse_unknown_keys(cls, values: object) -> object:
        """Pydantic would refuse them too, but would not suggest the nearest name."""
        if isinstance(values, Mapping):
            for key in values:
                if key not in cls.model_fields:
                    raise messages.unknown_setting(str(key), cls.model_fields)
        return values

    @classmethod
    def parse(cls, values: Mapping[str, object], file: str = "") -> Self:
        """The settings that these values give.

        Raises:
            InputError: It lists every problem, under the code of the first. Its message names flags; or, where the
                values come from a `file`, that file and its keys. Its `settings` are the top-level keys that the
                message names, in the same order.
        """
        try:
            return cls.model_validate(dict(values))
        except ValidationError as error:
            raise messages.refused_settings(error.errors(), file) from None

    def paths(self) -> list[Path]:
        """The files that these settings name."""
        return [value for _, value in self if isinstance(value, Path)]

    def recorded(self) -> dict[str, Any]:
        """The settings as JSON values. Files are known by name and digest, so their folders are left out."""
        file_names = {key: value.name for key, value in self if isinstance(value, Path)}
        return self.model_dump(mode="json") | file_names


def setting_types(key: str) -> set[object]:
    """The types that a setting of this name can have, in any of the models in use. It is empty for an unknown name."""
    models = [Settings]
    for model in models:
        models += model.__subclasses__()
    fields = [model.model_fields[key] for model in models if key in model.model_fields]
    return {kind for field in fields for kind in types_in(field.annotation)}


def types_in(annotation: object) -> set[object]:
    """The plain types that an annotation allows, apart from None.

    >>> types_in(Annotated[tuple[str, ...], "any"] | None)
    {<class 'tuple'>}
    """
    origin = get_origin(annotation)
    if origin is Annotated:
        return types_in(get_args(annotation)[0])
    if origin in (Union, UnionType):
        return {kind for choice in get_args(annotation) for kind in types_in(choice)}
    if origin is Literal:
        return {type(choice) for choice in get_args(annotation)}
    return {origin or annotation} - {NoneType}
