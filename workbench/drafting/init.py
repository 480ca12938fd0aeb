"""`sojourn init`: a commented study, drafted from the user's own files."""

from collections.abc import Sequence
from pathlib import Path

from sojourn.bundle.archive import load_bundle
from sojourn.common.files import write_atomically
from sojourn.records.files.toml_files import read_toml
from sojourn.settings.reading import Reading
from sojourn.workbench.drafting import messages
from sojourn.workbench.drafting.draft import Draft, comment, toml
from sojourn.workbench.drafting.recognising import FIELDS, recognise
from sojourn.workbench.drafting.tables import drafted_table
from sojourn.workbench.output import console
from sojourn.workbench.output.folder import check_folder
from sojourn.workbench.steps import STEPS

_STUDY = "study.toml"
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
    """Write study.toml in `folder`, with a table for each step that these files allow. No file is replaced."""
    check_folder(folder)
    if (folder / _STUDY).exists():
        raise messages.study_exists(folder / _STUDY)
    draft = Draft(folder, reading)
    for path in dict.fromkeys(paths):
        _add_file(draft, path)
    _check_named_columns(draft)
    for step in STEPS:
        if step.take_files:
            step.take_files(draft)
    texts = _texts(draft)
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise messages.folder_not_made(folder, error) from None
    for name, text in texts.items():
        write_atomically(folder / name, text.encode())
    marked = texts[_STUDY].count("CHECK") - _HEAD.count("CHECK")
    console.show(f"Wrote in {folder}: {', '.join(texts)}. Lines marked CHECK: {marked}. Next: sojourn check.")


def _add_file(draft: Draft, path: Path) -> None:
    if path.suffix.lower() == ".bundle":
        _add_parent(draft, path)
    elif path.suffix.lower() == ".toml":
        _add_settings_file(draft, path)
    else:
        _add_table(draft, path)


def _add_parent(draft: Draft, path: Path) -> None:
    load_bundle(path)
    if draft.parent:
        raise messages.two_parents(draft.parent, path)
    draft.parent = path
    console.show(f"{path.name}: a parent bundle")


def _add_settings_file(draft: Draft, path: Path) -> None:
    """Recognise a TOML file by the key that only its kind has."""
    keys = read_toml(path, "settings")[0]
    kinds = [step.settings_file for step in STEPS if step.settings_file]
    fitting = [kind for kind in kinds if kind.key in keys]
    if not fitting:
        raise messages.unknown_settings_file(path, kinds)
    kind = fitting[0]
    if kind in draft.settings_files:
        raise messages.two_settings_files(draft.settings_files[kind], path, kind)
    draft.settings_files[kind] = path
    console.show(f"{path.name}: a {kind.words}")


def _add_table(draft: Draft, path: Path) -> None:
    found = recognise(path, draft.reading)
    console.show(f"{path.name}: {found.kind.words} ({len(found.grid.lines):,} rows)")
    if found.step:
        draft.extracts.setdefault(found.step, []).append(found)
    else:
        draft.side_tables.append(found)


def _check_named_columns(draft: Draft) -> None:
    """A --column that served for no file is a slip."""
    used: set[str] = set()
    for files in (*draft.extracts.values(), draft.side_tables):
        for found in files:
            used |= found.named.keys()
    for name, header in draft.reading.column.items():
        if name not in used:
            raise messages.column_unused(name, header, FIELDS)


def _texts(draft: Draft) -> dict[str, str]:
    """The study, and any other file that a step wants beside it, by name."""
    parts = [_HEAD]
    for found in draft.side_tables:
        parts.append(comment(f"CHECK: {found.path.name} holds {found.kind.words}.") + "\n")
    parts.append(_run_table(draft))
    other_files: dict[str, str] = {}
    for step in STEPS:
        table = drafted_table(step, draft)
        if table:
            parts.append("\n".join(table.lines) + "\n")
            other_files |= {name: text for name, text in table.files.items() if not (draft.folder / name).exists()}
    parts.append(_TAIL)
    return {_STUDY: "\n".join(parts), **other_files}


def _run_table(draft: Draft) -> str:
    if draft.parent:
        parent = f"parent = {toml(draft.relative(draft.parent))}"
    else:
        parent = '# parent = "last_year/laws.bundle"   # follow it up, and price the change'
    keep = '# keep = ["turnover"]                # take these laws from the parent'
    return "\n".join(["[run]", '# label = "2026.1"', parent, keep, ""])
