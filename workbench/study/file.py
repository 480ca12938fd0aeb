"""The study file: settings in TOML, one table for each step."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar, cast, get_args

from sojourn.common.errors import InputError
from sojourn.common.notices import Notice
from sojourn.settings.base import Settings
from sojourn.settings.follow_up import FollowUpSettings
from sojourn.settings.output import MaintenanceOutput
from sojourn.settings.reading import Reading
from sojourn.settings.run import RunSettings
from sojourn.settings.workforce import CensusReading
from sojourn.workbench.output import console
from sojourn.workbench.steps import STEP_NAMED, STEPS
from sojourn.workbench.steps.step import Step, StepSettings
from sojourn.workbench.steps.task import Laws
from sojourn.workbench.study.messages import running as messages

if TYPE_CHECKING:
    from sojourn.workbench.study.sharing import PassedOn, Reader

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
    # Sharing may have to open a file, so its answers are kept.
    _shared: dict[str, "PassedOn"] = field(default_factory=dict, repr=False)

    def settings(self, table: str, model: type[Model], flags: Flags | None = None) -> Model:
        """The validated settings of one table, under any flags, with what other steps say of the same file."""
        own = self.own_settings(table, model, flags)
        if not isinstance(own, Reading):
            return own
        return cast(Model, self.completed(STEP_NAMED[table], own))

    def completed(self, step: Step[StepSettings], settings: StepSettings, further: Sequence[str] = ()) -> StepSettings:
        """A step's settings, with what other steps say of its file. It reads `further` columns beside its fields."""
        changes = self._passed_on(step, settings, further).as_changes(settings)
        return settings.model_copy(update=changes) if changes else settings

    def for_laws(self, step: Step[StepSettings], settings: StepSettings, laws: Laws) -> StepSettings:
        """A step's settings, with the names that other steps give to the columns that these laws read."""
        return self.completed(step, settings, self._law_columns(step, settings, laws))

    def sharing_notices(self, step: Step[Any], laws: Laws = None, flags: Flags | None = None) -> list[Notice]:
        """What a step takes from the others, and where they read its file otherwise."""
        own = self.own_settings(step.name, step.settings, flags)
        return self._passed_on(step, own, self._law_columns(step, self.completed(step, own), laws)).notices

    def _law_columns(self, step: Step[StepSettings], settings: StepSettings, laws: Laws) -> Sequence[str]:
        """The laws are opened only if another step names a column that is not among this one's fields."""
        named = {name for other in self._other_readers(step) for name in other.settings.column}
        if step.law_columns is None or named <= set(step.fields_of(settings)):
            return ()
        # Laws that cannot be used are refused by the step itself.
        with suppress(InputError):
            return step.law_columns(settings, laws)
        return ()

    def _passed_on(self, step: Step[StepSettings], settings: StepSettings, further: Sequence[str]) -> "PassedOn":
        from sojourn.workbench.study.sharing import PassedOn, Reader, passed_on

        others = self._other_readers(step)
        if not others:
            return PassedOn()
        fields = list(dict.fromkeys([*step.fields_of(settings), *further]))
        taker = Reader(step.name, self.files[step.name], settings, fields, step.sheet_a_year)
        key = repr((taker, sorted(settings.model_fields_set)))
        if key not in self._shared:
            self._shared[key] = passed_on(taker, others)
        return self._shared[key]

    def _other_readers(self, step: Step[Any]) -> list["Reader"]:
        """The other steps that read one of this step's files. One whose settings are wrong passes nothing on."""
        from sojourn.workbench.study.sharing import Reader, have_common_file

        readers = []
        for other in STEPS:
            files = self.files.get(other.name, [])
            if other is not step and have_common_file(files, self.files.get(step.name, [])):
                with suppress(InputError):
                    reading = self._reading_of(other)
                    fields = list(dict.fromkeys([*other.usual_fields, *reading.column]))
                    readers.append(Reader(other.name, files, reading, fields, other.sheet_a_year))
        return readers

    def _reading_of(self, step: Step[Any]) -> CensusReading:
        """What a step's table says of how its file is read. The rest of the table may be incomplete."""
        table = self.tables.get(step.name, {})
        return CensusReading.parse({key: table[key] for key in CensusReading.model_fields if key in table})

    def own_settings(self, table: str, model: type[Model], flags: Flags | None = None) -> Model:
        """The settings that the table itself and the flags give."""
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
