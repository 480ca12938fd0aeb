"""The table of a step in a drafted study: the lines that every step has, then its own."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, TypeGuard

from sojourn.records.files.sources import ALL_SHEETS
from sojourn.workbench.drafting import remarks
from sojourn.workbench.drafting.draft import Draft, Drafted, Line, headers_of, to_check
from sojourn.workbench.drafting.recognised import Recognised
from sojourn.workbench.drafting.sheets import named_briefly
from sojourn.workbench.steps.step import Step
from sojourn.workbench.study.sharing import SPELLINGS


def drafted_table(step: Step[Any], draft: Draft) -> Drafted | None:
    """The whole table of a step, under a comment on its file; None if the user gave no file for it."""
    if step.name not in draft.extracts:
        return _table_of_settings_file(step, draft)
    extracts = draft.extracts[step.name]
    left_out = []
    columns = _column_lines(extracts, step)
    named = named_briefly(step, extracts, headers_of(columns))
    if len(named.files) > 1 and not step.several_files:
        left_out = extracts[1:]
        extracts = extracts[:1]
        draft.extracts[step.name] = extracts
        columns = _column_lines(extracts, step)
        named = named_briefly(step, extracts, headers_of(columns))
    common = [*_sheet_lines(extracts, named.every_sheet), *columns, *_reading_lines(extracts, draft)]
    draft.sources[step.name] = named.files
    draft.tables[step.name] = list(common)

    own = step.draft(extracts[0], draft) if step.draft else Drafted()
    del draft.tables[step.name]
    if own.left_out:
        return Drafted([to_check(remarks.step_left_out(step.name, own.left_out))])
    settings = [*common, *own.lines]
    lines = [f"[{step.name}]", _file_line(named.files, draft), *_not_yet_said(settings, step, draft)]
    if left_out:
        lines.append(to_check(remarks.one_file_only([extract.path.name for extract in left_out])))
    if own.needs_figures:
        lines = [to_check(remarks.FILL_IN), *(f"# {line}" for line in lines)]
    else:
        draft.tables[step.name] = settings
    return replace(own, lines=[*_description(extracts[-1], named.files), *lines])


def _table_of_settings_file(step: Step[Any], draft: Draft) -> Drafted | None:
    kind = step.settings_file
    if kind and kind.is_input and kind in draft.settings_files:
        return Drafted([f"[{step.name}]", _file_line([draft.settings_files[kind]], draft)])
    return None


def _description(found: Recognised, files: Sequence[Path]) -> list[Line]:
    """Comments that say what the file holds, and which of its columns are read."""
    read = []
    for name in found.columns:
        header = found.header_of(name)
        read.append(name if name == header else f"{name} = {header}")
    lines = [Line(remark=remarks.description([file.name for file in files], found.kind.words, read))]
    unread = [header for _, header in found.unread()]
    if unread:
        lines.append(Line(remark=remarks.other_columns(unread)))
    return lines


def _file_line(files: Sequence[Path], draft: Draft) -> Line:
    paths = [draft.relative(file) for file in files]
    return Line("file", paths[0] if len(paths) == 1 else paths)


def _sheet_lines(extracts: Sequence[Recognised], every_sheet: bool) -> list[Line]:
    if not every_sheet:
        return []
    sheets = [str(extract.grid.sheet) for extract in extracts]
    return [Line("sheet", ALL_SHEETS, remarks.every_sheet(sheets), check=True)]


def _column_lines(extracts: Sequence[Recognised], step: Step[Any]) -> list[Line]:
    """A line for each field that was named or guessed, or is in doubt. Where files differ, the last one decides."""
    lines = {}
    for found in extracts:
        for name, header in found.suggested.items():
            lines[name] = Line(f"column.{name}", header, remarks.NOT_READ, check=True, is_active=False)
    for found in extracts:
        for name, headers in found.doubts.items():
            lines[name] = Line(f"column.{name}", headers[0], remarks.choose_among(headers), check=True, is_active=False)
    for found in extracts:
        for name, header in found.guessed.items():
            rivals = [other for other in found.doubts.get(name, ()) if other != header]
            lines[name] = Line(f"column.{name}", header, remarks.guessed_column(name, rivals), check=True)
        for name, header in found.named.items():
            lines[name] = Line(f"column.{name}", header)
    return [line for name, line in lines.items() if name in step.usual_fields]


def _reading_lines(extracts: Sequence[Recognised], draft: Draft) -> list[Line]:
    """The reading flags that the user gave, and what is done with the rows that a sheet hides."""
    given = draft.reading.model_fields_set - {"column"}
    if draft.reading.sheet == ALL_SHEETS:
        # The sheets have been recognised one by one.
        given.remove("sheet")
    lines = [Line(key, getattr(draft.reading, key)) for key in sorted(given)]
    hidden = sum(int(found.grid.hidden.sum()) for found in extracts if found.grid.hidden is not None)
    if hidden and "hidden_rows" not in given:
        lines.append(Line("hidden_rows", "read", remarks.hidden_rows(hidden), check=True))
    return lines


def _not_yet_said(lines: Sequence[Line | str], step: Step[Any], draft: Draft) -> list[Line | str]:
    """Leave out the guesses that an earlier step passes on to this one, so that each is corrected in one place."""
    tables = {extract.path for extract in draft.extracts[step.name]}
    for earlier, earlier_lines in draft.tables.items():
        if tables <= {extract.path for extract in draft.extracts[earlier]}:
            said = {line.setting for line in earlier_lines if _is_passed_on(line)}
            kept = [line for line in lines if not (_is_passed_on(line) and line.setting in said)]
            if len(kept) < len(lines):
                return [Line(remark=remarks.as_above(earlier)), *kept]
    return list(lines)


def _is_passed_on(line: Line | str) -> TypeGuard[Line]:
    return isinstance(line, Line) and line.check and (line.key.startswith("column.") or line.key in SPELLINGS)
