"""What a command prints. Results go to standard output; progress, warnings and errors to standard error."""

import re
import shutil
import sys
import textwrap
import time
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import TextIO

from sojourn.common.notices import Notice, Progress
from sojourn.common.phrases import Language, Phrase, Text, as_language, joined, labelled, say
from sojourn.workbench.output.entries import StepsOf, full_entries, grouped_entries
from sojourn.workbench.output.stages import StageLine, with_seconds

# A cell of the user's file must not drive the terminal.
_CONTROLS = re.compile("[\x00-\x09\x0b-\x1f\x7f-\x9f]")
_HANGING_INDENT = "    "
_REPORTS = ("report.html", "report.pdf", "report.docx", "report.xlsx")


@dataclass
class _Command:
    """How the command under way prints.

    Attributes:
        flag: The language that `--lang` gives.
        study: The language that the study gives.
        step: The step of a run that is being done, if any.
    """

    flag: Language | None = None
    study: Language | None = None
    verbose: bool = False
    step: str | None = None


_command = _Command()
_stage_line = StageLine()


@contextmanager
def command_language(flag: object) -> Iterator[None]:
    """Speak the language of `--lang`, if it is given, until the command ends. Nothing is kept for the next one."""
    global _command
    _command = _Command(flag=as_language(flag))
    try:
        yield
    finally:
        _stage_line.clear()
        _command = _Command()


def use_language(lang: object) -> None:
    """Speak the language that a study asks for, unless `--lang` names one. Other values, such as None, are ignored."""
    _command.study = as_language(lang) or _command.study


def language() -> Language:
    """The language in which the console speaks: that of the flag, else that of the study, else English."""
    return _command.flag or _command.study or "en"


def be_verbose() -> None:
    """Print every stage and every notice, until the command ends."""
    _command.verbose = True


def is_verbose() -> bool:
    return _command.verbose


def show(text: Text) -> None:
    """Print a result, on standard output."""
    _print(text, sys.stdout)


def tell(text: Text) -> None:
    """Print anything else, on standard error."""
    _print(text, sys.stderr)


def show_result(line: Text, synthetic: bool) -> None:
    show(Phrase("{line} (synthetic)", "{line} (données synthétiques)", line=line) if synthetic else line)


def show_written(folder: Path, names: Iterable[str]) -> None:
    names = list(names)
    text = Phrase(
        "Wrote in {folder}: {names}.", "Écrit dans {folder} : {names}.", folder=folder, names=", ".join(names)
    )
    show(with_report_to_open(text, folder, names))


def with_report_to_open(text: Text, folder: Path, names: Iterable[str]) -> Text:
    """A text, then the report to open if one is among these files. In a shared folder, its name may have a prefix."""
    written = [name for name in names if "/" not in name]
    for report in _REPORTS:
        for name in written:
            if name.endswith(report):
                return joined(text, Phrase("Open {page}", "Ouvrez {page}", page=folder / name))
    return text


def tell_notices(notices: Iterable[Notice], steps_of: StepsOf | None = None) -> None:
    """Print each finding once, the weightiest first; or, if verbose, every notice."""
    for entry in entries_of(notices, steps_of):
        tell(entry)


def entries_of(notices: Iterable[Notice], steps_of: StepsOf | None = None) -> list[Phrase]:
    """The lines that `tell_notices` prints."""
    if _command.verbose:
        return full_entries(notices, steps_of or {})
    return grouped_entries(notices, steps_of or {})


@contextmanager
def doing_step(name: str) -> Iterator[None]:
    """Put the name of a step of a run before each of its stages; or, if verbose, above them."""
    if _command.verbose:
        tell(f"== {name}")
    _command.step = name
    try:
        yield
    finally:
        _command.step = None


def progress() -> Progress:
    """A callback that shows the stage of the work, with the seconds since now."""
    start = time.monotonic()

    def show_stage(stage: Text) -> None:
        if _command.verbose:
            tell(with_seconds(_printable(stage), start))
        else:
            _stage_line.show(_printable(labelled(_command.step, stage) if _command.step else stage), start)

    return show_stage


def _print(text: Text, stream: TextIO) -> None:
    _stage_line.clear()
    lines = _printable(text).split("\n")
    if stream.isatty():
        lines = [_wrapped(line) for line in lines]
    print("\n".join(lines), file=stream, flush=True)


def _printable(text: Text) -> str:
    return _CONTROLS.sub("?", say(text, language()))


def _wrapped(line: str) -> str:
    """A line within the terminal's width. A path or a flag is never cut, nor an indented line, which may be copied."""
    width = shutil.get_terminal_size().columns - 1
    if len(line) <= width or line.startswith(" "):
        return line
    return textwrap.fill(
        line, max(width, 1), subsequent_indent=_HANGING_INDENT, break_long_words=False, break_on_hyphens=False
    )
