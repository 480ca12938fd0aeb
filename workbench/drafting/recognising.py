"""Telling what a user's file holds, and which of its columns is which."""

import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from pathlib import Path

from sojourn.common.errors import InputError, quoted
from sojourn.records.cells.headers import Wanted, header_key
from sojourn.records.cells.text import MISSING, fold
from sojourn.records.cells.vocabulary import HEADERS, STILL_OPEN, STOPPAGE_TYPES
from sojourn.records.census.reading import year_in_name
from sojourn.records.files.grid import Grid
from sojourn.records.files.sources import open_grid, split_sheet
from sojourn.settings.reading import Reading
from sojourn.settings.workforce import FIELDS as CENSUS_FIELDS


@dataclass(frozen=True)
class Kind:
    """A file is of the first kind whose `required` columns it has, and that it `fits`. A side table has no `step`."""

    step: str
    words: str
    required: str
    optional: str = ""
    fits: Callable[["Recognised"], bool] = lambda found: True

    @property
    def fields(self) -> list[str]:
        return f"{self.required} {self.optional}".split()


@dataclass(frozen=True, eq=False)
class Recognised:
    """`columns` gives the position of each field. The user `named` some; others are `guessed`, or only `suggested`.

    `doubts` are about the fields that several columns could be.
    """

    path: Path
    kind: Kind
    grid: Grid
    columns: Mapping[str, int]
    named: Mapping[str, str]
    guessed: Mapping[str, str]
    suggested: Mapping[str, str]
    doubts: Mapping[str, str]

    def values(self, name: str) -> list[str]:
        """The distinct cells of a field that are not empty."""
        return cells_of(self.grid, self.columns[name]) if name in self.columns else []

    def years(self) -> list[str]:
        return self.values("year") or [
            str(year) for year in [year_in_name(split_sheet(self.path)[0].name, self.grid.sheet)] if year
        ]

    def unread(self) -> Iterator[tuple[int, str]]:
        return (
            (at, header) for at, header in enumerate(self.grid.headers) if header and at not in self.columns.values()
        )


def cells_of(grid: Grid, position: int) -> list[str]:
    return sorted(
        {
            cell
            for each in grid.columns[position].coded()[1].to_pylist()
            if (cell := each.strip()).lower() not in MISSING
        }
    )


def meaning_open(cells: list[str]) -> list[str]:
    return [each for each in cells if fold(each) in map(fold, STILL_OPEN)] if len(cells) < 100 else []


def _are_stoppages(found: Recognised) -> bool:
    types = {fold(word) for words in STOPPAGE_TYPES.values() for word in words}
    typed = "stoppage_type" in found.columns and set(map(fold, found.values("stoppage_type"))) <= types
    signs = typed or bool({"occurrence_date", "cancelled"} & found.columns.keys())
    return signs and bool({"claim_id", "person_id"} & found.columns.keys())


def _are_spells(found: Recognised) -> bool:
    claim = {"claim_id", "risk", "daily_benefit"} & found.columns.keys()
    occurs = "start_date" in found.doubts or "survenance" in fold(found.grid.headers[found.columns["start_date"]])
    return not (claim or occurs or meaning_open(found.values("state")))


def _are_open(found: Recognised) -> bool:
    return "end_date" not in found.doubts and all("9999" in each for each in found.values("end_date"))


def _is_dated(found: Recognised) -> bool:
    return bool(found.years())


_CLAIM = "claim_id paid_from exit_reason birth_date risk employer sex category daily_benefit weight"
_CENSUS = " ".join(CENSUS_FIELDS)
_PANEL = "birth_date age sex grade step entry_date weight"
STOPPAGES = Kind(
    "maintenance",
    "stoppages",
    "start_date end_date",
    f"occurrence_date person_id stoppage_type cancelled {_CLAIM}",
    _are_stoppages,
)
KINDS = (
    Kind("cnracl", "civil servants' pension cases", "person_id birth_date pension_date reference_pay service_quarters"),
    Kind("oasdi", "US earnings histories", "person_id birth_date claim_date year earnings"),
    Kind("solvency", "yearly flows", "year payroll contributions pensions", "interest scenario"),
    Kind("transitions", "a panel of states", "person_id period state", _PANEL),
    Kind("workforce", "censuses", "employee_id hire_date salary", _CENSUS, _is_dated),
    Kind("value", "a census", "employee_id birth_date hire_date salary", _CENSUS),
    Kind(
        "transitions",
        "spells in states",
        "person_id start_date end_date state",
        f"{_PANEL} claim_id risk daily_benefit",
        _are_spells,
    ),
    Kind("maintenance", "claims as durations", "entry exit event", "risk employer weight entry_age"),
    Kind("reserve", "open claims", "start_date daily_benefit", f"end_date {_CLAIM}", _are_open),
    STOPPAGES,
    Kind("maintenance", "claims", "start_date end_date", _CLAIM),
    Kind("workforce", "censuses", "employee_id exit_reason", _CENSUS, _is_dated),
    Kind("workforce", "censuses", "employee_id salary", _CENSUS, _is_dated),
    Kind("", "a price index: name it as prices, under [workforce]", "year index"),
    Kind("", "a maintenance or passage table: name it as reference, under [maintenance]", "entry_age m0"),
    Kind("", "an invalidity table: name it as invalidity, under [reserve]", "entry_age y0"),
    Kind("", "pensioners: name them in the scenario", "birth_date sex pension"),
    Kind("", "rates by age: name them in the basis or the scenario", "age rate"),
)
FIELDS = list(dict.fromkeys(name for kind in KINDS for name in kind.fields))
# For a header that no vocabulary knows: what its letters suggest, and what its cells must look like.
_DATE, _NUMBER = r"\d+[-/.]\d+[-/.]\d+.*|\d\d[A-Za-z]{3}\d+.*", r"[\d\s.,€]+"
_HINTS = {
    "birth_date": ("birth|naiss|dob", _DATE),
    "hire_date": ("hire|embauch|ancien", _DATE),
    "start_date": ("occur|surv|onset|start|debut|deb", _DATE),
    "paid_from": ("entry|indemn|paid", _DATE),
    "end_date": ("exit|end|fin|sortie|termin", _DATE),
    "exit_date": ("exit|sortie|termin|depart|leav", _DATE),
    "year": ("year|annee|exerc", r"(19|20)\d\d"),
    "employee_id": ("matric|employee|salarie|empid", r".+"),
    "salary": ("salai|salary|remun|wage|brut", _NUMBER),
    "exit_reason": ("reason|motif|comeback|cause", r"\D+"),
    "risk": ("risk|risq|stoptype|garantie", r"\D.*"),
    "sex": ("gender|sex", r"\D"),
    "daily_benefit": ("daily|journal", _NUMBER),
}


def recognise(path: Path, reading: Reading) -> Recognised:
    """Headers are guessed only if the usual ones make no kind. A `column` that the file lacks may be another file's."""
    _, _, grid = open_grid(path, Wanted(FIELDS), reading)
    keys = set(map(header_key, grid.headers))
    named = {name: theirs for name, theirs in reading.column.items() if header_key(theirs) in keys}
    for guessing in (False, True):
        for kind in KINDS:
            found = _as(kind, path, grid, {name: each for name, each in named.items() if name in kind.fields}, guessing)
            if set(kind.required.split()) <= {*found.columns, *found.doubts} and kind.fits(found):
                return _with_missing(found)
    raise InputError(
        f"{path.name} is not a kind of file that Sojourn knows. Its columns are {quoted(grid.headers)}. Claims have "
        "start_date and end_date; censuses, year, employee_id, birth_date, hire_date and salary; panels, person_id, "
        "period and state. Name yours with --column NAME=THEIRS, or leave the file out."
    )


def _as(kind: Kind, path: Path, grid: Grid, named: Mapping[str, str], guessing: bool) -> Recognised:
    columns, doubts = dict[str, int](), dict[str, str]()
    known = {header_key(each) for name in kind.fields for each in (name, *HEADERS.get(name, ()))}
    # In stoppages, a date of occurrence is not a start date, so it takes its column first.
    for name in sorted(dict.fromkeys(kind.fields), key=lambda name: (name not in named, name != "occurrence_date")):
        free = ["" if at in columns.values() else header for at, header in enumerate(grid.headers)]
        try:
            columns |= Wanted([name], {name: named[name]} if name in named else {}).locate(free, path.name)
        except InputError as error:
            doubts[name] = str(error)
    found, guesses = Recognised(path, kind, grid, columns, named, {}, {}, doubts), dict[str, str]()
    for name, (letters, cells) in _HINTS.items():
        free_ones = [
            (at, header)
            for at, header in found.unread()
            if header_key(header) not in known and header not in guesses.values()
        ]
        fitting = [
            (at, header) for at, header in free_ones if re.search(letters, fold(header)) and _looks(grid, at, cells)
        ]
        if name in kind.fields and name not in (*columns, *doubts) and len(fitting) == 1:
            guesses[name] = fitting[0][1]
            columns |= {name: fitting[0][0]} if guessing else {}
    return replace(found, **{"guessed" if guessing else "suggested": guesses})  # type: ignore[arg-type]


def _with_missing(found: Recognised) -> Recognised:
    """Two guesses are too weighty to be only suggested: a census's salary, and the column that marks open claims."""
    guesses = {name: header for name, header in found.suggested.items() if name == "salary"}
    if (
        found.kind.step in ("maintenance", "reserve")
        and "start_date" in found.columns
        and "exit_reason" not in found.columns
    ):
        marking = [header for at, header in found.unread() if meaning_open(cells_of(found.grid, at))]
        guesses |= {"exit_reason": marking[0]} if marking else {}
    columns = {name: found.grid.headers.index(header) for name, header in guesses.items()}
    suggested = {name: header for name, header in found.suggested.items() if name not in guesses}
    return replace(
        found, columns={**found.columns, **columns}, guessed={**found.guessed, **guesses}, suggested=suggested
    )


def _looks(grid: Grid, position: int, pattern: str) -> bool:
    cells = [
        cell
        for each in grid.columns[position].cells[:2000].to_pylist()
        if (cell := each.strip()).lower() not in MISSING
    ]
    return bool(cells) and sum(bool(re.fullmatch(pattern, each)) for each in cells) >= 0.9 * len(cells)
