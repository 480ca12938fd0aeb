"""`sojourn init`: a commented study, drafted from the user's own files."""

import os
from collections.abc import Sequence
from contextlib import suppress
from functools import partial
from importlib.resources import files
from pathlib import Path

from sojourn.bundle.archive import load_bundle
from sojourn.common.errors import InputError, nearest
from sojourn.common.files import write_atomically
from sojourn.records.files.toml_files import read_toml
from sojourn.settings.reading import Reading
from sojourn.workbench.drafting.recognising import FIELDS, Recognised, recognise
from sojourn.workbench.drafting.tables import Draft, comment, table, toml
from sojourn.workbench.output import console
from sojourn.workbench.output.folder import check_folder
from sojourn.workbench.study.file import STEPS

_HEAD = """# A study drafted by `sojourn init`. Each key is a flag of the step's command, with underscores.
# Paths are relative to this file. Read the lines marked CHECK, then:
#   sojourn check study.toml
#   sojourn run study.toml --out results
format = 1
"""
_TAIL = """[output]
formats = ["html"]           # and "pdf", "xlsx"
lang = "en"                  # or "fr"
"""


def draft_study(folder: Path, paths: Sequence[Path], reading: Reading) -> None:
    check_folder(folder)
    if (folder / "study.toml").exists():
        raise InputError(f"{folder / 'study.toml'} exists, and is never replaced. Move it, or choose another folder.")
    others, tables = _sorted(paths, reading)
    aside = [comment(f"CHECK: {each.path.name} holds {each.kind.words}.") + "\n" for each in tables.pop("", [])]
    if len({year for each in tables.get("workforce", []) for year in each.years()}) == 1:
        tables["value"] = [*tables.get("value", []), *tables.pop("workforce")]
    elif "basis" in others and "workforce" in tables and "value" not in tables:
        tables["value"] = [max(tables["workforce"], key=lambda each: each.years()[-1])]
    draft = Draft(tables, others, reading, partial(_relative, folder))
    steps = [table(name, draft) for name in STEPS if name in tables]
    steps += [f"[project]\nfile = {toml(draft.path(others['scenario']))}\n"] if "scenario" in others else []
    texts = {"study.toml": "\n".join([_HEAD, *aside, _run(draft), *steps, _TAIL])}
    if "value" in tables and "basis" not in others and not (folder / "basis.toml").exists():
        texts["basis.toml"] = (files("sojourn.fixtures") / "data/first_basis.toml").read_text("utf-8")
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"{folder} cannot be made: {error.strerror}.") from None
    for name, text in texts.items():
        write_atomically(folder / name, text.encode())
    marked = texts["study.toml"].count("CHECK") - 1
    console.show(f"Wrote in {folder}: {', '.join(texts)}. Lines marked CHECK: {marked}. Next: sojourn check.")


def _sorted(paths: Sequence[Path], reading: Reading) -> tuple[dict[str, Path], dict[str, list[Recognised]]]:
    """The settings files by kind, and the extracts by step."""
    others, tables = dict[str, Path](), dict[str, list[Recognised]]()
    for path in dict.fromkeys(paths):
        if path.suffix.lower() in (".bundle", ".toml"):
            kind = _settings_kind(path)
            if others.setdefault(kind, path) != path:
                raise InputError(f"{others[kind].name} and {path.name} are both a {kind}. A study has one.")
            console.show(f"{path.name}: a {kind}")
        else:
            found = recognise(path, reading)
            console.show(f"{path.name}: {found.kind.words} ({len(found.grid.lines):,} rows)")
            tables.setdefault(found.kind.step, []).append(found)
    for name in reading.column.keys() - {name for each in tables.values() for found in each for name in found.named}:
        raise InputError(
            f"--column {name}={reading.column[name]}: no file has that header and a use for that "
            f"name.{str(nearest(name, FIELDS)) * (name not in FIELDS)} Correct it, or write it in the study instead."
        )
    return others, tables


def _settings_kind(path: Path) -> str:
    if path.suffix.lower() == ".bundle":
        load_bundle(path)
        return "parent bundle"
    keys = read_toml(path, "settings")[0]
    if "valuation_date" not in keys and "population" not in keys:
        raise InputError(f"{path.name} is neither a basis, with valuation_date, nor a scenario, with population.")
    return "basis" if "valuation_date" in keys else "scenario"


def _relative(folder: Path, path: Path) -> str:
    with suppress(ValueError):
        return Path(os.path.relpath(path.resolve(), folder.resolve())).as_posix()
    return path.resolve().as_posix()


def _run(draft: Draft) -> str:
    lines = ["[run]", '# label = "2026.1"', '# parent = "last_year/laws.bundle"   # follow it up, and price the change']
    if parent := draft.others.get("parent bundle"):
        lines[-1] = f"parent = {toml(draft.path(parent))}"
    return "\n".join([*lines, '# keep = ["turnover"]                # take these laws from the parent', ""])
