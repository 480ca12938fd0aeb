"""Telling what a user's file holds, and which of its columns is which."""

import re
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from sojourn.common.errors import InputError
from sojourn.records.cells.headers import WantedColumns, header_key
from sojourn.records.cells.text import MISSING, fold
from sojourn.records.cells.vocabulary import HEADERS
from sojourn.records.files.grid import Grid
from sojourn.records.files.sources import open_grid
from sojourn.settings.reading import Reading
from sojourn.workbench.drafting import messages
from sojourn.workbench.drafting.kinds import SIDE_TABLES, Kind
from sojourn.workbench.drafting.recognised import Recognised
from sojourn.workbench.steps import STEPS

_STEP_OF = {kind: step.name for step in STEPS for kind in step.reads}
_KINDS = [*sorted(_STEP_OF, key=lambda kind: kind.rank), *SIDE_TABLES]
FIELDS = list(dict.fromkeys(name for kind in _KINDS for name in kind.fields))


class _Hint(NamedTuple):
    """For a header that no vocabulary knows: the letters that suggest a field, and what its cells must look like."""

    letters: str
    cells: str


_DATE = r"\d+[-/.]\d+[-/.]\d+.*|\d\d[A-Za-z]{3}\d+.*"
_NUMBER = r"[\d\s.,€]+"
_HINTS = {
    "birth_date": _Hint("birth|naiss|dob", _DATE),
    "hire_date": _Hint("hire|embauch|ancien", _DATE),
    "start_date": _Hint("occur|surv|onset|start|debut|deb", _DATE),
    "paid_from": _Hint("entry|indemn|paid", _DATE),
    "end_date": _Hint("exit|end|fin|sortie|termin", _DATE),
    "exit_date": _Hint("exit|sortie|termin|depart|leav", _DATE),
    "year": _Hint("year|annee|exerc", r"(19|20)\d\d"),
    "employee_id": _Hint("matric|employee|salarie|empid", r".+"),
    "salary": _Hint("salai|salary|remun|wage|brut", _NUMBER),
    "exit_reason": _Hint("reason|motif|comeback|cause", r"\D+"),
    "risk": _Hint("risk|risq|stoptype|garantie", r"\D.*"),
    "sex": _Hint("gender|sex", r"\D"),
    "daily_benefit": _Hint("daily|journal", _NUMBER),
}
# A column looks like a field if this share of its first cells do, empty ones aside.
_SHARE_ALIKE = 0.9
_CELLS_LOOKED_AT = 2000


def recognise(path: Path, reading: Reading) -> Recognised:
    """The first kind that a file fits. Headers are guessed only if the usual ones make no kind."""
    _, _, grid = open_grid(path, WantedColumns(FIELDS), reading)
    header_keys = {header_key(header) for header in grid.headers}
    # A --column whose header this file lacks may be meant for another file.
    named = {name: header for name, header in reading.column.items() if header_key(header) in header_keys}
    for guessing in (False, True):
        for kind in _KINDS:
            found = _with_hints(_located(path, grid, kind, named), guessing)
            if _fits(found):
                return _with_essential_guesses(found)
    raise messages.unknown_kind(path, grid.headers)


def _fits(found: Recognised) -> bool:
    """A field that several columns could be is there all the same."""
    kind = found.kind
    has_required = all(name in found.columns or name in found.doubts for name in kind.required)
    return has_required and (kind.confirm is None or kind.confirm(found))


def _located(path: Path, grid: Grid, kind: Kind, named_by_user: Mapping[str, str]) -> Recognised:
    """The file read as one kind, from the headers that the user named and those that the vocabulary knows."""
    named = {name: header for name, header in named_by_user.items() if name in kind.fields}
    columns: dict[str, int] = {}
    doubts: dict[str, str] = {}
    # The user's own names take their columns first. Then comes the date of occurrence, which in stoppages is not the
    # start date that it would otherwise pass for.
    for name in sorted(kind.fields, key=lambda name: (name not in named, name != "occurrence_date")):
        free_headers = ["" if position in columns.values() else header for position, header in enumerate(grid.headers)]
        wanted = WantedColumns([name], {name: named[name]} if name in named else {})
        try:
            columns |= wanted.locate(free_headers, path.name)
        except InputError as error:
            doubts[name] = str(error)
    return Recognised(
        path=path, kind=kind, step=_STEP_OF.get(kind), grid=grid, columns=columns, named=named, doubts=doubts
    )


def _with_hints(found: Recognised, guessing: bool) -> Recognised:
    """Look for each missing field in the unread columns. It is taken if `guessing`, and otherwise only suggested."""
    known_headers = set()
    for name in found.kind.fields:
        known_headers |= {header_key(header) for header in (name, *HEADERS.get(name, ()))}
    free = {position: header for position, header in found.unread() if header_key(header) not in known_headers}
    headers: dict[str, str] = {}
    positions: dict[str, int] = {}
    for name, hint in _HINTS.items():
        if name not in found.kind.fields or name in found.columns or name in found.doubts:
            continue
        candidates = [
            position
            for position, header in free.items()
            if header not in headers.values() and _matches(hint, found.grid, position)
        ]
        if len(candidates) == 1:
            positions[name] = candidates[0]
            headers[name] = free[candidates[0]]
    if guessing:
        return replace(found, columns={**found.columns, **positions}, guessed=headers)
    return replace(found, suggested=headers)


def _matches(hint: _Hint, grid: Grid, position: int) -> bool:
    if not re.search(hint.letters, fold(grid.headers[position])):
        return False
    cells = [cell.strip() for cell in grid.columns[position].cells[:_CELLS_LOOKED_AT].to_pylist()]
    filled = [cell for cell in cells if cell.lower() not in MISSING]
    alike = [cell for cell in filled if re.fullmatch(hint.cells, cell)]
    return bool(filled) and len(alike) >= _SHARE_ALIKE * len(filled)


def _with_essential_guesses(found: Recognised) -> Recognised:
    """Take two guesses that matter too much to be only suggested: a salary, and the column that marks open claims."""
    guesses = {}
    if "salary" in found.suggested:
        guesses["salary"] = found.suggested["salary"]
    if found.kind.may_mark_open_claims and found.has_any("start_date") and not found.has_any("exit_reason"):
        marking_headers = [header for header, _ in found.unread_open_words()]
        if marking_headers:
            guesses["exit_reason"] = marking_headers[0]
    positions = {name: found.grid.headers.index(header) for name, header in guesses.items()}
    return replace(
        found,
        columns={**found.columns, **positions},
        guessed={**found.guessed, **guesses},
        suggested={name: header for name, header in found.suggested.items() if name not in guesses},
    )
