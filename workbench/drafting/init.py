"""`sojourn init`: a commented study, drafted from the user's own files."""

from collections.abc import Mapping, Sequence
from pathlib import Path

from sojourn.bundle.archive import load_bundle
from sojourn.common.files import write_atomically
from sojourn.records.files.toml_files import read_toml
from sojourn.settings.reading import Reading
from sojourn.workbench.drafting import messages, remarks
from sojourn.workbench.drafting.draft import Draft, Line, example, to_check
from sojourn.workbench.drafting.recognising import FIELDS
from sojourn.workbench.drafting.sheets import contents_of
from sojourn.workbench.drafting.tables import drafted_table
from sojourn.workbench.output import console
from sojourn.workbench.output.folder import check_folder
from sojourn.workbench.steps import STEPS

_STUDY = "study.toml"
_Lines = Sequence[Line | str]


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
    files = _drafted_files(draft)
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise messages.folder_not_made(folder, error) from None
    for name, lines in files.items():
        write_atomically(folder / name, "".join(f"{line}\n" for line in lines).encode())
    marked = _show_lines_to_check(files)
    console.show(messages.drafted(folder, list(files), marked, folder / _STUDY))


def _add_file(draft: Draft, path: Path) -> None:
    if path.suffix.lower() == ".bundle":
        _add_parent(draft, path)
    elif path.suffix.lower() == ".toml":
        _add_settings_file(draft, path)
    else:
        _add_tables(draft, path)


def _add_parent(draft: Draft, path: Path) -> None:
    load_bundle(path)
    if draft.parent:
        raise messages.two_parents(draft.parent, path)
    draft.parent = path
    console.show(messages.holds(path, messages.A_PARENT))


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
    console.show(messages.holds(path, kind.with_article))


def _add_tables(draft: Draft, path: Path) -> None:
    contents = contents_of(path, draft.reading)
    draft.unknown_sheets += contents.unknown_sheets
    for found in contents.tables:
        console.show(messages.holds(found.path, found.kind.words, rows=len(found.grid.lines)))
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


def _drafted_files(draft: Draft) -> dict[str, _Lines]:
    """The study, and any other file that a step wants beside it, by name."""
    tables: list[Line | str] = []
    other_files: dict[str, _Lines] = {}
    for step in STEPS:
        table = drafted_table(step, draft)
        if table:
            tables += [*table.lines, ""]
            other_files |= {name: lines for name, lines in table.files.items() if not (draft.folder / name).exists()}
    if not any(isinstance(line, Line) and line.key == "file" for line in tables):
        tables += [to_check(remarks.NOTHING_TO_RUN), ""]
    study = [*_head(), *_unused_tables(draft), "", *_run_table(draft), "", *tables, *_output_table()]
    return {_STUDY: study, **other_files}


def _head() -> _Lines:
    commands = [f"#   sojourn check {_STUDY}", f"#   sojourn run {_STUDY} --out results"]
    return [*(Line(remark=remark) for remark in remarks.HEAD_OF_STUDY), *commands, Line("format", 1)]


def _unused_tables(draft: Draft) -> _Lines:
    unused = [found for found in draft.side_tables if found not in draft.tables_used]
    lines = [to_check(remarks.table_unused(found.path.name, found.kind.words, found.kind.place)) for found in unused]
    if draft.unknown_sheets:
        lines.append(to_check(remarks.sheets_unused([sheet.name for sheet in draft.unknown_sheets])))
    return lines


def _run_table(draft: Draft) -> _Lines:
    if draft.parent:
        parent = Line("parent", draft.relative(draft.parent))
    else:
        parent = example("parent", "last_year/laws.bundle", remarks.PARENT)
    return ["[run]", example("label", "2026.1", ""), parent, example("keep", ["turnover"], remarks.KEEP)]


def _output_table() -> _Lines:
    return ["[output]", Line("formats", ["html"], remarks.FORMATS), Line("lang", console.language(), remarks.LANGUAGES)]


def _show_lines_to_check(files: Mapping[str, _Lines]) -> int:
    """Print each line that is marked CHECK, under the name of its file and of its table, and return their number."""
    marked = 0
    for name, lines in files.items():
        place = name
        shown = None
        for line in lines:
            if isinstance(line, str) and line.startswith("["):
                place = f"{name}, {line}"
            elif line == "":
                place = name
            elif line.check if isinstance(line, Line) else "CHECK" in line:
                if place != shown:
                    console.show(place)
                    shown = place
                console.show(f"  {line}")
                marked += 1
    return marked
