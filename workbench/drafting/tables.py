"""The table of a step in a drafted study: the lines that every step has, then its own."""

from collections.abc import Sequence
from typing import Any

from sojourn.workbench.drafting.draft import Draft, Drafted, comment, toml
from sojourn.workbench.drafting.guesses import GUESSES
from sojourn.workbench.drafting.recognised import Recognised
from sojourn.workbench.steps.step import Step

# The censuses of some years have no leavers, and so lack these columns.
_MAY_BE_ABSENT = {"exit_reason", "exit_date"}


def drafted_table(step: Step[Any], draft: Draft) -> Drafted | None:
    """The whole table of a step, under a comment on its file; None if the user gave no file for it."""
    if step.name not in draft.extracts:
        return _table_of_settings_file(step, draft)
    extracts = draft.extracts[step.name]
    first = extracts[0]
    own = step.draft(first, draft) if step.draft else Drafted([])
    lines = [
        f"[{step.name}]",
        *_file_lines(step, extracts, draft),
        *_column_lines(first),
        *_reading_lines(first, draft),
        *own.lines,
    ]
    if own.needs_figures:
        lines = [
            comment("CHECK: fill in the figures, then remove the first # of each line."),
            *(f"# {line}" for line in lines),
        ]
    return Drafted([*_description(first), *lines], files=own.files)


def _table_of_settings_file(step: Step[Any], draft: Draft) -> Drafted | None:
    kind = step.settings_file
    if kind and kind.is_input and kind in draft.settings_files:
        return Drafted([f"[{step.name}]", f"file = {toml(draft.relative(draft.settings_files[kind]))}"])
    return None


def _description(found: Recognised) -> list[str]:
    """Comments that say what the file holds, and which of its columns are read."""
    read = []
    for name in found.columns:
        header = found.header_of(name)
        read.append(name if name == header else f"{name} = {header}")
    lines = [comment(f"{found.path.name}: {found.kind.words}. Columns: {', '.join(read)}.")]
    unread = [header for _, header in found.unread()]
    if unread:
        lines.append(comment(f"Other columns: {', '.join(unread)}."))
    return lines


def _file_lines(step: Step[Any], extracts: Sequence[Recognised], draft: Draft) -> list[str]:
    """The `file` key, with a comment on any file that is left out or laid out otherwise."""
    paths = [draft.relative(extract.path) for extract in extracts]
    if len(paths) == 1:
        return [f"file = {toml(paths[0])}"]
    if not step.several_files:
        remark = f"CHECK: this step takes one file, so these are left out: {', '.join(paths[1:])}"
        return [f"file = {toml(paths[0])}", comment(remark)]
    lines = [f"file = {toml(paths)}"]
    odd = [extract.path.name for extract in extracts[1:] if not _have_same_layout(extract, extracts[0])]
    if odd:
        remark = f"CHECK: the files must have the same headers, and these differ from the first: {', '.join(odd)}"
        lines.append(comment(remark))
    return lines


def _have_same_layout(one: Recognised, other: Recognised) -> bool:
    return one.guessed == other.guessed and one.columns.keys() - _MAY_BE_ABSENT == other.columns.keys() - _MAY_BE_ABSENT


def _column_lines(found: Recognised) -> list[str]:
    lines = [comment(f"CHECK: {doubt}") for doubt in found.doubts.values()]
    for name, header in found.named.items():
        lines.append(f"column.{name} = {toml(header)}")
    for name, header in found.guessed.items():
        lines.append(f"column.{name} = {toml(header)}   # CHECK: a guess")
    for name, header in found.suggested.items():
        lines.append(f"# column.{name} = {toml(header)}   # CHECK: not read, unless you remove the first #")
    return lines


def _reading_lines(found: Recognised, draft: Draft) -> list[str]:
    """The reading flags that the user gave, then those that the file needs and does not settle."""
    lines = []
    for key in sorted(draft.reading.model_fields_set - {"column"}):
        lines.append(f"{key} = {toml(getattr(draft.reading, key))}")
    for key in found.dates(draft.reading).guessed:
        lines.append(f"# {key} = {toml(GUESSES[key])}   # CHECK: the file does not settle this")
    return lines
