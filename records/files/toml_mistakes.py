"""Finding the lines of a TOML file that are at fault, and saying how to write them. See docs/running.md."""

import os
import re
import tomllib
from pathlib import Path
from typing import NamedTuple

from sojourn.common.errors import InputError
from sojourn.common.phrases import Phrase
from sojourn.records.files.messages import toml as messages
from sojourn.records.files.toml_lines import (
    corrected,
    is_broken_path,
    is_valid,
    looks_like_a_path,
    with_forward_slashes,
)
from sojourn.records.files.toml_spelling import Spelling, looks_like_a_date, quoted_date_spelling
from sojourn.settings.base import setting_types

_MOST_MISTAKES = 10
# A list may run over this many lines, and still have its first line found.
_LONGEST_STATEMENT = 100
# A longer line was not typed by hand, and is not worth correcting.
_LONGEST_LINE = 2000
# The comments and the texts of a valid file, each with the key that stands just before it.
_TEXTS = re.compile(
    r"""#.*|\"\"\"(?s:\\.|.)*?\"\"\"|'''(?s:.)*?'''"""
    r"""|(?:(?<![\w-])(?P<key>[\w-]+)[ \t]*=[ \t]*)?(?!\"\"\"|''')(?P<quoted>"(?:\\.|[^"\\])*"|'[^']*')"""
)
# These are free text, where \n may well be meant as a new line.
_FREE_TEXT = ("note", "label")


class _Failure(NamedTuple):
    """Where the parser stopped, as a position among the lines, and why, in its own words."""

    position: int
    cause: str

    @property
    def is_a_repeat(self) -> bool:
        return self.cause.startswith(("Cannot ", "Duplicate "))


def syntax_error(text: str, file: str) -> InputError:
    """The error of a text that is not valid TOML.

    A line that can be corrected is, in a copy, so that the later mistakes are listed too. A correction is offered
    only if the parser then reads past it.
    """
    lines = text.rstrip("\n").split("\n")
    mistakes: list[Phrase] = []
    for _ in range(_MOST_MISTAKES):
        failure = _failure_of(lines)
        if failure is None:
            break
        start = _start_of_statement(lines, failure.position)
        mistake = _correct_a_line(lines, start, failure, file)
        if mistake is None:
            mistakes.append(_without_correction(lines, start, failure, file))
            break
        mistakes.append(mistake)
    return messages.invalid_toml(mistakes)


def _failure_of(lines: list[str]) -> _Failure | None:
    try:
        tomllib.loads("\n".join(lines))
    except (tomllib.TOMLDecodeError, RecursionError) as error:
        cause, _, place = str(error).partition(" (at ")
        found = re.match(r"line (\d+)", place)
        return _Failure(int(found[1]) - 1 if found else len(lines) - 1, cause)
    return None


def _start_of_statement(lines: list[str], position: int) -> int:
    """The line that begins what the parser was reading. With a bracket or a quote left open, it stops much later."""
    for start in range(position, max(position - _LONGEST_STATEMENT, -1), -1):
        if is_valid("\n".join(lines[:start])):
            return start
    return position


def _correct_a_line(lines: list[str], start: int, failure: _Failure, file: str) -> Phrase | None:
    """Correct in `lines` the first line of the statement, or else the one where the parser stopped, and say how."""
    if failure.is_a_repeat:
        return None
    for position in dict.fromkeys((start, failure.position)):
        line = lines[position]
        if len(line) > _LONGEST_LINE:
            continue
        correction = corrected(line, in_a_list=position > start)
        trial = [*lines[:position], correction.line, *lines[position + 1 :]]
        if correction.rules and _reads_further(trial, position, failure):
            lines[position] = correction.line
            return messages.line_to_correct(file, position + 1, correction.rules, line, correction.line)
    return None


def _reads_further(lines: list[str], corrected_at: int, earlier: _Failure) -> bool:
    """Whether the corrected line now ends its statement, or the parser stops later than it did."""
    if is_valid("\n".join(lines[: corrected_at + 1])):
        return True
    failure = _failure_of(lines)
    return failure is None or failure.is_a_repeat or failure.position > earlier.position


def _without_correction(lines: list[str], start: int, failure: _Failure, file: str) -> Phrase:
    """A mistake that only the user can put right."""
    line = lines[start if failure.is_a_repeat else failure.position]
    code = line.partition("#")[0].strip()
    if failure.is_a_repeat and code.startswith("["):
        return messages.table_given_twice(file, start + 1, line, is_a_list=tuple in setting_types(code.strip("[] ")))
    if failure.is_a_repeat:
        return messages.key_given_twice(file, start + 1, line)
    number = failure.position + 1
    if code.endswith("="):
        return messages.value_missing(file, number, line)
    if looks_like_a_date(code.partition("=")[2].strip()):
        return messages.no_such_day(file, number, line)
    return messages.line_not_understood(file, number, line, failure.cause)


def refuse_silent_mistakes(text: str, path: Path) -> None:
    """Refuse what is valid TOML but not what was meant: a path with backslashes, and a French date in quotes."""
    rule_at: dict[int, Phrase] = {}
    date_keys = []

    def put_right(found: re.Match[str]) -> str:
        """The text as it should be written. A change is noted, with its line."""
        key = found["key"] or ""
        quoted = found["quoted"]
        if not quoted or key in _FREE_TEXT:
            return found[0]
        spelling = quoted_date_spelling(key, quoted)
        if spelling:
            date_keys.append(key)
        elif is_broken_path(quoted) or _is_a_path_of_windows(quoted[1:-1], path.parent):
            spelling = Spelling(f'"{with_forward_slashes(quoted[1:-1])}"', messages.FORWARD_SLASHES)
        else:
            return found[0]
        rule_at[text.count("\n", 0, found.start())] = spelling.rule
        return found[0].removesuffix(quoted) + spelling.text

    new_lines = _TEXTS.sub(put_right, text).split("\n")
    lines = text.split("\n")
    mistakes = [
        messages.line_to_correct(path.name, position + 1, [rule], lines[position], new_lines[position])
        for position, rule in rule_at.items()
    ]
    if date_keys:
        raise messages.dates_in_quotes(mistakes, date_keys)
    if mistakes:
        raise messages.invalid_toml(mistakes)


def _is_a_path_of_windows(text: str, folder: Path) -> bool:
    """Whether a file is there, but this system cannot find it by a path that has backslashes."""
    if os.sep != "/" or "\\" not in text or not looks_like_a_path(text):
        return False
    file = with_forward_slashes(text).partition("#")[0]
    return os.path.lexists(folder / file)
