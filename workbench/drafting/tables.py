"""The table of each step in a drafted study. CHECK marks what was guessed, and what no file can tell."""

import json
import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from difflib import get_close_matches
from pathlib import Path

import numpy as np

from sojourn.common.days import to_date
from sojourn.common.errors import InputError
from sojourn.records.cells.dates import parse_dates
from sojourn.records.cells.text import fold
from sojourn.records.cells.vocabulary import NO_EXIT, RESIGNATION
from sojourn.records.files.toml_files import read_toml
from sojourn.settings.reading import Reading
from sojourn.workbench.drafting.recognising import STOPPAGES, Recognised, cells_of, meaning_open
from sojourn.workbench.study.file import STEPS

_MOST_LISTED, _FAR_FUTURE = 30, 300_000
# What lets a file be read on, where it leaves one of these open.
GUESSES = {"date_order": "dmy", "century_start": 1935, "date_origin": "excel", "decimal": "point"}


@dataclass(frozen=True)
class Draft:
    """`files` are by step, and `others` by kind: a basis, a scenario, a parent bundle.

    `path` writes one as the study would.
    """

    files: Mapping[str, Sequence[Recognised]]
    others: Mapping[str, Path]
    reading: Reading
    path: Callable[[Path], str]


def toml(value: object) -> str:
    return json.dumps(value, ensure_ascii=False).replace("\x7f", "\\u007f")


def comment(text: str) -> str:
    """A header or a cell must not end the comment that quotes it."""
    return "# " + re.sub(r"[\x00-\x1f\x7f]", " ", text)


def table(name: str, draft: Draft) -> str:
    """A step that needs a figure which no file gives is written as a comment."""
    found, *more = draft.files[name]
    paths, headers, several = (
        [draft.path(each.path) for each in draft.files[name]],
        found.grid.headers,
        STEPS[name].several,
    )
    lines = [f"[{name}]", f"file = {toml(paths if more and several else paths[0])}"]
    if more and not several:
        lines.append(comment(f"CHECK: this step takes one file, so these are left out: {', '.join(paths[1:])}"))
    elif odd := [
        each.path.name
        for each in more
        if each.guessed != found.guessed
        or each.columns.keys() - {"exit_reason", "exit_date"} != found.columns.keys() - {"exit_reason", "exit_date"}
    ]:
        lines.append(
            comment(f"CHECK: the files must have the same headers, and these differ from the first: {', '.join(odd)}")
        )
    lines += [comment(f"CHECK: {doubt}") for doubt in found.doubts.values()]
    lines += [f"column.{field} = {toml(header)}" for field, header in found.named.items()]
    lines += [f"column.{field} = {toml(header)}   # CHECK: a guess" for field, header in found.guessed.items()]
    lines += [
        f"# column.{field} = {toml(header)}   # CHECK: not read, unless you remove the first #"
        for field, header in found.suggested.items()
    ]
    lines += [
        f"{key} = {toml(getattr(draft.reading, key))}" for key in sorted(draft.reading.model_fields_set - {"column"})
    ]
    lines += [
        f"# {key} = {toml(GUESSES[key])}   # CHECK: the file does not settle this"
        for key in _dates(found, draft.reading)[1]
    ]
    lines += _OWN[name](found, draft) if name in _OWN else []
    if name in ("reserve", "solvency"):
        lines = [
            comment("CHECK: fill in the figures, then remove the first # of each line."),
            *(f"# {each}" for each in lines),
        ]
    read = [field if field == headers[at] else f"{field} = {headers[at]}" for field, at in found.columns.items()]
    about = [comment(f"{found.path.name}: {found.kind.words}. Columns: {', '.join(read)}.")]
    if unread := [header for _, header in found.unread()]:
        about.append(comment(f"Other columns: {', '.join(unread)}."))
    return "\n".join([*about, *lines]) + "\n"


def _dates(found: Recognised, reading: Reading) -> tuple[dict[str, np.ndarray], list[str]]:
    """The days of each column of dates, and the settings that had to be guessed to read them."""
    asked: list[str]
    positions, asked = (
        {name: at for name, at in found.columns.items() if name.endswith("_date") or name == "paid_from"},
        [],
    )
    while True:
        try:
            return {
                name: days
                for name, (days, _) in parse_dates(found.grid, positions, reading, lambda name, _: name).items()
            }, asked
        except InputError as error:
            if not (keys := unsettled(error, reading)):
                return {}, asked
            asked, reading = [*asked, keys[0]], reading.model_copy(update={keys[0]: GUESSES[keys[0]]})


def unsettled(error: InputError, reading: Reading) -> list[str]:
    return [key for key in GUESSES if f"--{key.replace('_', '-')}" in str(error) and getattr(reading, key) is None]


def _still_open(found: Recognised) -> Iterator[str]:
    if words := meaning_open(found.values("exit_reason")):
        yield f"open = {toml(words)}   # these exit reasons mean still open"
    for at, header in found.unread() if "start_date" in found.columns else ():
        if words := meaning_open(cells_of(found.grid, at)):
            yield comment(
                f"CHECK: {header} holds '{words[0]}', and is not read. Such claims count as closed if they have an "
                "end date"
            )


def _maintenance(found: Recognised, draft: Draft) -> Iterator[str]:
    if 1 < len(risks := found.values("risk")) <= _MOST_LISTED:
        yield f'by = ["risk"]   {comment(", ".join(risks))}'
    else:
        yield '# by = ["risk"]              # one law for each value of these columns'
    if found.kind is STOPPAGES:
        yield "stoppages = true             # CHECK: rows are stoppages, to be joined into claims"
    yield from _still_open(found)
    if "start_date" in found.columns:
        days = np.concatenate(
            [
                [],
                *(each for name, each in _dates(found, draft.reading)[0].items() if name in ("start_date", "end_date")),
            ]
        )
        latest = to_date(days[days < _FAR_FUTURE].max()) if (days < _FAR_FUTURE).any() else "YYYY-MM-DD"
        yield f"# observed_to = {latest}   # CHECK: the day of the extract; this is its latest date"
    yield "# dossier = true             # graduate the laws, and write the certification dossier"


def _workforce(found: Recognised, draft: Draft) -> Iterator[str]:
    given = {reason for each in draft.files["workforce"] for reason in each.values("exit_reason")}
    if reasons := {fold(each): each for each in sorted(given) if fold(each) not in map(fold, NO_EXIT)}:
        listed = f"the files have {', '.join(list(reasons.values())[:_MOST_LISTED])}"
        if counted := [each for key, each in reasons.items() if key in map(fold, RESIGNATION)]:
            yield f"turnover_reason = {toml(counted)}   {comment(listed)}"
        else:
            alike = {reasons[key] for word in RESIGNATION for key in get_close_matches(fold(word), reasons, 1, 0.7)}
            yield f"# turnover_reason = {toml(sorted(alike))}   {comment(f'CHECK: {listed}')}"
    yield "# covariates = []            # other columns that the laws may use"
    yield '# models = ["glm"]           # by default, trees, forests and boosting compete too'


def _transitions(found: Recognised, draft: Draft) -> list[str]:
    if {"grade", "step", "birth_date", "entry_date"} <= found.columns.keys():
        return [
            'model = "civil-service"',
            '# grids = "grids.csv"        # CHECK: the shipped pay grids are mostly illustrative',
        ]
    terms = ["age"] * bool({"age", "birth_date"} & found.columns.keys()) + ["sex"] * ("sex" in found.columns)
    line = f"terms = {toml(' + '.join(terms) or 'log(duration)')}   # the covariates of each logit"
    return [line if terms else f"# {line}"]


def _reserve(found: Recognised, draft: Draft) -> list[str]:
    return [
        *_still_open(found),
        "date = YYYY-MM-DD",
        "rate = 0.00",
        *['bundle = "laws.bundle"'] * ("maintenance" not in draft.files),
    ]


def _value(found: Recognised, draft: Draft) -> list[str]:
    if not (basis := draft.others.get("basis")):
        return ['basis = "basis.toml"         # CHECK: fill in its date and its assumptions']
    day, last = str(read_toml(basis, "basis")[0]["valuation_date"]), max(found.years(), default="")
    return [
        f"basis = {toml(draft.path(basis))}"
        + f"   {comment(f'CHECK: its date is {day}, and the census is of {last}')}" * (day[:4] < last)
    ]


_OWN: dict[str, Callable[[Recognised, Draft], Iterator[str] | list[str]]] = {
    "maintenance": _maintenance,
    "workforce": _workforce,
    "transitions": _transitions,
    "reserve": _reserve,
    "value": _value,
    "solvency": lambda found, _: ["reserve = 0", *["interest = 0.00"] * ("interest" not in found.columns)],
}
