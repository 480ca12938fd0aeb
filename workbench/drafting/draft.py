"""A study being drafted, and what a step adds to it."""

import json
import os
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING, Generic, TypeVar

from sojourn.common.errors import InputError
from sojourn.common.phrases import Text, say
from sojourn.settings.reading import Reading
from sojourn.workbench.drafting import remarks
from sojourn.workbench.drafting.guesses import GUESSES, setting_to_guess
from sojourn.workbench.drafting.kinds import Kind, SettingsFile
from sojourn.workbench.output import console

if TYPE_CHECKING:
    from sojourn.workbench.drafting.recognised import Recognised

_Settings = TypeVar("_Settings", bound=Reading)
_Result = TypeVar("_Result")
# Remarks start in this column, where the setting leaves room.
_REMARK_COLUMN = 28


@dataclass(frozen=True)
class Line:
    """A line of a drafted file: a setting, a remark, or both.

    >>> print(Line("column.salary", "Brut", "a guess", check=True))
    column.salary = "Brut"        # CHECK: a guess

    Attributes:
        check: Whether it is marked CHECK, as is all that was guessed and all that no file can tell.
        is_active: Whether the setting holds. If not, it is written as a comment.
    """

    key: str = ""
    value: object = None
    remark: Text = ""
    check: bool = False
    is_active: bool = True

    @property
    def setting(self) -> str:
        if not self.key:
            return ""
        text = f"{self.key} = {toml(self.value)}"
        return text if self.is_active else f"# {text}"

    def __str__(self) -> str:
        remark = say(self.remark, console.language())
        if self.check:
            remark = f"CHECK: {remark}"
        if not remark:
            return self.setting
        return f"{self.setting:{_REMARK_COLUMN}}  {comment(remark)}" if self.key else comment(remark)


def to_check(remark: Text) -> Line:
    """A remark that stands alone, and is marked CHECK."""
    return Line(remark=remark, check=True)


def example(key: str, value: object, remark: Text) -> Line:
    """A setting that the user may wish to turn on."""
    return Line(key, value, remark, is_active=False)


@dataclass(frozen=True)
class Drafted:
    """The lines of a step's table that are its own. A line may also be given as text, in TOML.

    Attributes:
        needs_figures: Whether the step cannot run until the user fills something in. Its whole table is then a comment.
        left_out: Why the files do not allow the step, if they do not. Only that is then written.
        files: The lines of other files to write beside the study, by name.
    """

    lines: Sequence[Line | str] = ()
    needs_figures: bool = False
    left_out: Text = ""
    files: Mapping[str, Sequence[Line | str]] = field(default_factory=dict)


@dataclass(frozen=True)
class Trial(Generic[_Result]):
    """What came of reading a step's files as drafted.

    Attributes:
        result: What the reader gave; None if it refused.
        error: Why it refused.
        guesses: The settings that the files leave open, and that had to be guessed to get that far.
    """

    result: _Result | None
    error: InputError | None
    guesses: list[Line]

    @property
    def lines(self) -> list[Line]:
        """The guesses, and what is left for the user to cure."""
        return [*self.guesses, to_check(remarks.refused(self.error))] if self.error else self.guesses


@dataclass
class Draft:
    """The user's files, sorted by what they hold, and the tables that have been drafted from them.

    Attributes:
        folder: Where the study is to be written.
        reading: The flags given to `init`, which each table repeats.
        extracts: The input files or sheets of each step, by the step's name.
        side_tables: The tables that are the input of no step.
        settings_files: Any basis or scenario.
        parent: Last year's bundle.
        unknown_sheets: The sheets that hold nothing that Sojourn knows.
        not_valued: The censuses that are left out of the valuation, though they are not of an earlier year.
        sources: The `file` of each step that has been begun.
        tables: The other lines of each step that is to be run. That of the step in hand has only the common ones.
        levels: For each workforce law that can be fitted, the values of each of its labels, the commonest first.
        tables_used: The side tables that the study or its basis names.
    """

    folder: Path
    reading: Reading
    extracts: dict[str, list["Recognised"]] = field(default_factory=dict)
    side_tables: list["Recognised"] = field(default_factory=list)
    settings_files: dict[SettingsFile, Path] = field(default_factory=dict)
    parent: Path | None = None
    unknown_sheets: list[Path] = field(default_factory=list)
    not_valued: list["Recognised"] = field(default_factory=list)
    sources: dict[str, list[Path]] = field(default_factory=dict)
    tables: dict[str, list[Line | str]] = field(default_factory=dict)
    levels: dict[str, dict[str, list[str]]] = field(default_factory=dict)
    tables_used: list["Recognised"] = field(default_factory=list)

    def relative(self, path: Path) -> str:
        """A path as the study writes it: from its own folder, unless Windows has the two on different drives."""
        try:
            return Path(os.path.relpath(path.resolve(), self.folder.resolve())).as_posix()
        except ValueError:
            return path.resolve().as_posix()

    def line_naming(self, key: str, kind: Kind) -> Line | None:
        """The line that names the side table of this kind, if the user gave one and no more."""
        tables = [table for table in self.side_tables if table.kind is kind]
        if len(tables) != 1:
            return None
        self.tables_used += tables
        return Line(key, self.relative(tables[0].path), remarks.taken_for(kind.words), check=True)

    def tried(
        self,
        step: str,
        model: type[_Settings],
        lines: Sequence[Line],
        read: Callable[[list[Path], _Settings], _Result],
    ) -> Trial[_Result]:
        """Read a step's files with its own reader, under its table so far and these `lines`."""
        guesses: list[Line] = []
        while True:
            settings = None
            try:
                settings = model.parse(values_of([*self.tables[step], *lines, *guesses]))
                return Trial(read(self.sources[step], settings), None, guesses)
            except InputError as error:
                key = setting_to_guess(error, settings) if settings else None
                if key is None:
                    return Trial(None, error, guesses)
                guesses.append(Line(key, GUESSES[key], remarks.NOT_SETTLED[key], check=True))


def values_of(lines: Sequence[Line | str]) -> dict[str, object]:
    """The settings that these lines give."""
    values = {line.key: line.value for line in _settings_among(lines) if not line.key.startswith("column.")}
    return values | {"column": headers_of(lines)}


def headers_of(lines: Sequence[Line | str]) -> dict[str, str]:
    """The header that these lines give to each field."""
    named = [line for line in _settings_among(lines) if line.key.startswith("column.")]
    return {line.key.removeprefix("column."): str(line.value) for line in named}


def _settings_among(lines: Sequence[Line | str]) -> list[Line]:
    return [line for line in lines if isinstance(line, Line) and line.key and line.is_active]


def toml(value: object) -> str:
    """A date, text, number or list as TOML. JSON writes the last three alike, but leaves the DEL character bare."""
    if isinstance(value, date):
        return value.isoformat()
    return json.dumps(value, ensure_ascii=False).replace("\x7f", "\\u007f")


def comment(text: Text) -> str:
    """A TOML comment. A line break in a header or a cell must not end the comment that quotes it."""
    return "# " + re.sub(r"[\x00-\x1f\x7f]", " ", say(text, console.language()))
