"""The study file: settings in TOML, one table for each step."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, TypeVar, get_args

from sojourn.common.errors import InputError
from sojourn.settings.base import Settings
from sojourn.settings.follow_up import FollowUpSettings
from sojourn.settings.output import MaintenanceOutput
from sojourn.settings.run import RunSettings
from sojourn.workbench.output import console
from sojourn.workbench.steps import STEP_NAMED, STEPS
from sojourn.workbench.steps.step import Step
from sojourn.workbench.study import messages

TABLES: dict[str, type[Settings]] = {
    "run": RunSettings,
    **{step.name: step.settings for step in STEPS},
    "follow_up": FollowUpSettings,
    "output": MaintenanceOutput,
}
# The flags of a command, by key. One that was not given is None or empty.
Flags = Mapping[str, object]
Model = TypeVar("Model", bound=Settings)


@dataclass(frozen=True)
class Study:
    """A study file, read but not yet validated. Its paths have been made relative to the working folder.

    Attributes:
        tables: The settings of each table, as written.
        files: The input files of each step that names some.
        bundles: The bundle of each step that names its own, in place of the run's.
        faults: The tables and keys that were left out, where the study was read leniently.
    """

    path: Path
    tables: dict[str, dict[str, object]] = field(default_factory=dict)
    files: dict[str, list[Path]] = field(default_factory=dict)
    bundles: dict[str, Path] = field(default_factory=dict)
    faults: list[InputError] = field(default_factory=list)

    def settings(self, table: str, model: type[Model], flags: Flags | None = None) -> Model:
        """The validated settings of one table, under any flags."""
        try:
            return settings_from(model, flags or {}, self.tables.get(table, {}))
        except InputError as error:
            raise messages.in_table(error, table, self.path) from None

    def with_files(self, step: str, files: Sequence[Path]) -> "Study":
        """The same study, in which a step reads other files."""
        return replace(self, files=self.files | {step: list(files)})

    def relative(self, path: Path) -> str:
        """A path as the study would name it, so that the record of a run holds no more of the machine than it must."""
        folder = self.path.parent.absolute()
        path = path.absolute()
        if path.is_relative_to(folder):
            return path.relative_to(folder).as_posix()
        return path.as_posix()


def read_study(path: Path, lenient: bool = False) -> Study:
    """Read a study. A wrong table or key is refused; or, if `lenient`, left out and listed among the faults.

    From here on, the console speaks the study's language, unless a flag names another.
    """
    from sojourn.records.files.toml_files import read_toml

    study = Study(path)
    for name, table in read_toml(path, "study")[0].items():
        if name in TABLES and isinstance(table, dict):
            _read_table(study, name, table)
        else:
            study.faults.append(messages.unknown_table(path, name, list(TABLES)))
    console.use_language(study.tables.get("output", {}).get("lang"))
    if study.faults and not lenient:
        raise messages.all_of(study.faults)
    return study


def require_files(study: Study, step: str) -> None:
    """Refuse a step whose table names a file that does not exist."""
    from sojourn.records.files.sources import split_sheet

    for path in study.files.get(step, []):
        if not split_sheet(path)[0].is_file():
            raise messages.file_missing(study.path, step, path)


def _read_table(study: Study, name: str, table: Mapping[str, object]) -> None:
    """Sort the keys of a table into its input files, its bundle and its settings."""
    step = STEP_NAMED.get(name)
    fields = TABLES[name].model_fields
    folder = study.path.parent
    study.tables[name] = {}
    for key, value in table.items():
        if step and key == "file":
            _read_files(study, step, value if isinstance(value, list) else [value])
        elif step and step.takes_bundle and key == "bundle" and isinstance(value, str):
            study.bundles[name] = folder / value
        elif key not in fields:
            study.faults.append(messages.unknown_key(study.path, name, key, [*fields, "file"]))
        elif _is_a_path(fields[key].annotation) and isinstance(value, str):
            study.tables[name][key] = folder / value
        else:
            study.tables[name][key] = value


def _read_files(study: Study, step: Step[Any], written: list[object]) -> None:
    paths = [study.path.parent / file for file in written if isinstance(file, str) and file]
    if not paths or len(paths) < len(written):
        study.faults.append(messages.file_is_not_a_path(study.path, step.name))
    elif len(paths) > 1 and not step.several_files:
        study.faults.append(messages.one_file_only(study.path, step.name))
    else:
        study.files[step.name] = paths


def _is_a_path(annotation: object) -> bool:
    return annotation is Path or Path in get_args(annotation)


def settings_for(table: str, model: type[Model], flags: Flags, study: Study | None) -> Model:
    """The settings of a command that may or may not have been given a study."""
    return study.settings(table, model, flags) if study else settings_from(model, flags, {})


def settings_from(model: type[Model], flags: Flags, written: Mapping[str, object]) -> Model:
    """A flag wins over what is `written` in the study, and the study over the default."""
    values = dict(written)
    for key, value in flags.items():
        if key not in model.model_fields or value in (None, [], ()):
            continue
        in_study = written.get(key)
        if isinstance(in_study, dict) and isinstance(value, list):
            values[key] = _with_pairs(in_study, value)
        else:
            values[key] = value
    return model.parse(values)


def _with_pairs(table: Mapping[str, object], pairs: list[str]) -> list[str]:
    """NAME=VALUE flags add to the study's table, and replace only the names that they give."""
    replaced = {pair.partition("=")[0].strip() for pair in pairs}
    return [f"{name}={value}" for name, value in table.items() if name not in replaced] + pairs
