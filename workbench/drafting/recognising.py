"""Telling what a user's file holds, and which of its columns is which."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from sojourn.records.careers.vague_headers import vague_position
from sojourn.records.cells.headers import WantedColumns, header_key
from sojourn.records.cells.vocabulary import HEADERS
from sojourn.records.files.grid import Grid
from sojourn.records.files.sources import open_grid
from sojourn.settings.reading import Reading
from sojourn.workbench.drafting import hints, messages
from sojourn.workbench.drafting.kinds import PENSIONERS, PRICES, Kind
from sojourn.workbench.drafting.recognised import Recognised
from sojourn.workbench.drafting.side_tables import kind_of_side_table
from sojourn.workbench.steps import STEPS, careers_fit, cnracl

_STEP_OF = {kind: step.name for step in STEPS for kind in step.reads}
_KINDS = [*sorted(_STEP_OF, key=lambda kind: kind.rank), PRICES, PENSIONERS]
FIELDS = list(dict.fromkeys(name for kind in _KINDS for name in kind.fields))
_READ_VAGUE_HEADERS = (*careers_fit.STEP.reads, cnracl.PEOPLE)
# Fields that give the same thing. A file that has one of a group has no need of the others.
_EQUIVALENTS = (("salary", "monthly_salary"),)
# A file that has one of these is taken for a panel only if its headers leave no doubt.
_ONLY_IN_A_CENSUS = ("hire_date", "salary")
# Leaving one of these unread changes no figure, so it is only suggested.
_HARMLESS_UNREAD = ("risk", "daily_benefit")


def recognise(path: Path, reading: Reading) -> Recognised:
    """The first kind that a file fits. A header that a kind requires is guessed only if the usual ones make no kind.

    A panel whose headers could be those of another kind is tried last.
    """
    grid = open_grid(path, _wanted(reading), reading).grid
    # A --column whose header this file lacks may be meant for another file.
    named = {name: header for name, header in reading.column.items() if _position_of(header, grid) is not None}
    located = [_located(path, grid, kind, named, reading) for kind in _KINDS]
    doubtful = [found for found in located if careers_fit.is_doubtful(found)]
    plain = [found for found in located if found not in doubtful]
    for found in plain:
        if _fits(found):
            return _with_guesses(found, taking_all=False)
    side_kind = kind_of_side_table(path, grid, reading)
    if side_kind:
        return Recognised(
            path=path, kind=side_kind, step=None, grid=grid, columns={}, named={}, doubts={}, reading=reading
        )
    if not any(_has(found, name) for found in located for name in _ONLY_IN_A_CENSUS):
        plain += doubtful
    for found in plain:
        guessed = _with_guesses(found, taking_all=True)
        if _fits(guessed):
            return guessed
    raise messages.unknown_kind(path, grid.headers, _nearest_kind(located))


def _nearest_kind(located: Sequence[Recognised]) -> messages.NearestKind | None:
    """The kind that lacks the fewest of its required columns, among those that have half of them or more.

    Among equals, it is the one that reads the most columns.
    """
    near = []
    for found in sorted(located, key=lambda found: -len(found.columns)):
        missing = [name for name in found.kind.required if not _has(found, name)]
        if 0 < len(missing) <= len(found.kind.required) / 2 and found.kind is not careers_fit.SHEETS:
            near.append(messages.NearestKind(found.kind.words, missing))
    return min(near, key=lambda kind: len(kind.missing), default=None)


def _wanted(reading: Reading) -> WantedColumns:
    renamed = {name: header for name, header in reading.column.items() if name in FIELDS and header}
    # A file may lack these headers, so they are looked for beside the usual ones.
    return WantedColumns([*FIELDS, *renamed.values()], sheet_a_year=True)


def _position_of(header: str, grid: Grid) -> int | None:
    """The column that `--column` would find under this header."""
    candidates = WantedColumns(["named"], {"named": header}).candidates("named", grid.headers)
    return candidates[0] if candidates else None


def _has(found: Recognised, name: str) -> bool:
    """A field that several columns could be is there all the same."""
    names = next((group for group in _EQUIVALENTS if name in group), (name,))
    return any(each in found.columns or each in found.doubts for each in names)


def _fits(found: Recognised) -> bool:
    kind = found.kind
    return all(_has(found, name) for name in kind.required) and (kind.confirm is None or kind.confirm(found))


def _located(path: Path, grid: Grid, kind: Kind, named_by_user: Mapping[str, str], reading: Reading) -> Recognised:
    """The file read as one kind, from the headers that the user named and those that the vocabulary knows."""
    named = {name: header for name, header in named_by_user.items() if name in kind.fields}
    wanted = WantedColumns(kind.fields, named)
    columns: dict[str, int] = {}
    doubts: dict[str, list[str]] = {}
    # The user's own names take their columns first.
    for name in sorted(kind.fields, key=lambda name: name not in named):
        candidates = [
            position for position in wanted.candidates(name, grid.headers) if position not in columns.values()
        ]
        vague = vague_position(name, grid.headers) if kind in _READ_VAGUE_HEADERS else None
        if not candidates and vague is not None:
            candidates = [vague]
        if len(candidates) == 1:
            columns[name] = candidates[0]
        elif candidates:
            doubts[name] = [grid.headers[position] for position in candidates]
    return Recognised(
        path=path,
        kind=kind,
        step=_STEP_OF.get(kind),
        grid=grid,
        columns=columns,
        named=named,
        doubts=doubts,
        reading=reading,
    )


def _with_guesses(found: Recognised, taking_all: bool) -> Recognised:
    """Settle the fields that several columns could be, and look for the missing ones in the unread columns.

    A guess is taken, unless its header is doubtful: a column that is left unread could change the figures unseen.
    """
    if "exit_date" in found.columns and hints.fits(hints.LEAVER_FLAG, found.grid, found.columns["exit_date"]):
        # "Parti" is as much the header of a flag as "Parti le" is that of a date.
        found = found.without("exit_date")
    for name, headers in found.doubts.items():
        header = hints.likeliest(name, headers)
        if header:
            found = found.with_guess(name, header)
    for hint in hints.HINTS:
        has_a_use = hint.field != "salary_months" or (found.has_any("monthly_salary") and not found.has_any("salary"))
        if hint.field in found.kind.fields and has_a_use and not _has(found, hint.field):
            found = _with_hint(found, hint, is_harmless=hint.field in _HARMLESS_UNREAD and not taking_all)
    if found.kind.may_mark_open_claims and found.has_any("start_date") and not found.has_any("exit_reason"):
        marking_headers = [header for header, _ in found.unread_open_words()]
        if marking_headers:
            found = found.with_guess("exit_reason", marking_headers[0])
    return found


def _with_hint(found: Recognised, hint: hints.Hint, is_harmless: bool) -> Recognised:
    known = {header_key(header) for name in found.kind.fields for header in (name, *HEADERS.get(name, ()))}
    headers = []
    for position, header in found.unread():
        if header_key(header) not in known and hints.fits(hint, found.grid, position):
            headers.append(header)
    plausible = [header for header in headers if not hints.is_doubtful(hint, header)]
    chosen = plausible[0] if len(plausible) == 1 else hints.likeliest(hint.field, plausible)
    if chosen and not is_harmless:
        return found.with_guess(hint.field, chosen)
    if headers:
        return replace(found, suggested={**found.suggested, hint.field: (plausible or headers)[0]})
    return found
