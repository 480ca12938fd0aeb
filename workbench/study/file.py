"""The study file: settings in TOML, one table for each step."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from importlib import import_module
from pathlib import Path
from typing import Any, get_args

from sojourn.common.errors import InputError, nearest
from sojourn.settings.base import Settings
from sojourn.settings.careers import SimulateSettings, TransitionSettings
from sojourn.settings.follow_up import FollowUpSettings
from sojourn.settings.ias19 import ValueSettings
from sojourn.settings.maintenance import MaintenanceSettings
from sojourn.settings.output import MaintenanceOutput
from sojourn.settings.pensions import CnraclSettings, OasdiSettings
from sojourn.settings.projection import ProjectSettings
from sojourn.settings.reserves import ReserveSettings
from sojourn.settings.run import RunSettings
from sojourn.settings.solvency import SolvencySettings
from sojourn.settings.workforce import PredictSettings, WorkforceSettings


@dataclass(frozen=True)
class Step:
    """`fits` and `uses` are laws. A step with a `table` has only that to give. Some take `several` files.

    One that `takes_bundle` is given its laws; the others that use some find them through their own files.
    """

    settings: type[Settings]
    fits: tuple[str, ...] = ()
    uses: tuple[str, ...] = ()
    table: str = ""
    several: bool = False
    takes_bundle: bool = False

    def maker(self, name: str) -> Callable[[Any], Any]:
        return getattr(import_module(f"sojourn.workbench.{'fits' if self.fits else 'uses'}"), name)


_WORKFORCE = ("turnover", "salary", "promotion")
# In the order of a run.
STEPS = {
    "maintenance": Step(MaintenanceSettings, fits=("maintenance",)),
    "workforce": Step(WorkforceSettings, fits=_WORKFORCE, several=True),
    "transitions": Step(TransitionSettings, fits=("careers",)),
    "reserve": Step(ReserveSettings, uses=("maintenance",), takes_bundle=True),
    "predict": Step(PredictSettings, uses=_WORKFORCE, table="predictions.csv", takes_bundle=True),
    "value": Step(ValueSettings, uses=_WORKFORCE),
    "simulate": Step(SimulateSettings, uses=("careers",), takes_bundle=True),
    "cnracl": Step(CnraclSettings, table="pensions.csv"),
    "oasdi": Step(OasdiSettings, table="pensions.csv"),
    "project": Step(ProjectSettings, uses=("careers",)),
    "solvency": Step(SolvencySettings, several=True),
}
TABLES: dict[str, type[Settings]] = {
    "run": RunSettings,
    **{name: step.settings for name, step in STEPS.items()},
    "follow_up": FollowUpSettings,
    "output": MaintenanceOutput,
}


@dataclass(frozen=True)
class Study:
    """`files` are the inputs of the steps that a run does, and `bundles` the other laws that some name."""

    path: Path
    tables: dict[str, dict[str, Any]]
    files: dict[str, list[Path]]
    bundles: dict[str, Path]
    faults: list[str]

    def settings(self, table: str, flags: Mapping[str, Any] | None = None) -> Any:
        try:
            return _parsed(table, self.tables.get(table, {}), flags or {})
        except InputError as error:
            raise InputError(f"{error} (Settings come from the flags and from [{table}] in {self.path}.)") from None


def read_study(path: Path, lenient: bool = False) -> Study:
    """Paths in it are relative to the study file.

    If `lenient`, a wrong key is left out, and listed among the faults.
    """
    from sojourn.records.files.toml_files import read_toml

    study = Study(path, {}, {}, {}, [])
    for name, table in read_toml(path, "study")[0].items():
        if name not in TABLES or not isinstance(table, dict):
            study.faults.append(
                f"{path.name}: '{name}' is not a table of a study.{nearest(name, TABLES)} Settings go under "
                f"{', '.join(f'[{known}]' for known in TABLES)}."
            )
            continue
        fields, study.tables[name] = TABLES[name].model_fields, {}
        for key, value in table.items():
            if key == "file" and name in STEPS:
                names = value if isinstance(value, list) and STEPS[name].several else [value]
                if names and all(isinstance(each, str) and each for each in names):
                    study.files[name] = [path.parent / each for each in names]
                else:
                    study.faults.append(f"{path.name}, [{name}]: write file as a path, in quotes.")
            elif key == "bundle" and name in STEPS and STEPS[name].takes_bundle and isinstance(value, str):
                study.bundles[name] = path.parent / value
            elif key not in fields:
                study.faults.append(
                    f"{path.name}, [{name}]: '{key}' is not a setting.{nearest(key, [*fields, 'file'])}"
                )
            else:
                is_path = Path in (fields[key].annotation, *get_args(fields[key].annotation)) and isinstance(value, str)
                study.tables[name][key] = path.parent / value if is_path else value
    if study.faults and not lenient:
        raise InputError("\n".join(study.faults))
    return study


def settings_for(table: str, flags: Mapping[str, Any], study: Path | None) -> Any:
    return read_study(study).settings(table, flags) if study else _parsed(table, {}, flags)


def _parsed(table: str, written: Mapping[str, Any], flags: Mapping[str, Any]) -> Any:
    """A flag wins over the study, and the study over the default."""
    model = TABLES[table]
    given = {key: value for key, value in flags.items() if key in model.model_fields and value not in (None, [], ())}
    for key, value in given.items():
        if isinstance(written.get(key), dict) and isinstance(value, list):
            # NAME=VALUE flags add to the study's table, rather than drop it.
            named = {item.partition("=")[0].strip() for item in value}
            given[key] = [f"{name}={text}" for name, text in written[key].items() if name not in named] + value
    return model.parse({**written, **given})
