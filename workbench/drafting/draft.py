"""A study being drafted, and what a step adds to it."""

import json
import os
import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING

from sojourn.settings.reading import Reading
from sojourn.workbench.drafting.kinds import SettingsFile

if TYPE_CHECKING:
    from sojourn.workbench.drafting.recognised import Recognised


@dataclass
class Draft:
    """The user's files, sorted by what they hold.

    Attributes:
        folder: Where the study is to be written.
        reading: The flags given to `init`, which each table repeats.
        extracts: The input files of each step, by the step's name.
        side_tables: The tables that are the input of no step.
        settings_files: Any basis or scenario.
        parent: Last year's bundle.
    """

    folder: Path
    reading: Reading
    extracts: dict[str, list["Recognised"]] = field(default_factory=dict)
    side_tables: list["Recognised"] = field(default_factory=list)
    settings_files: dict[SettingsFile, Path] = field(default_factory=dict)
    parent: Path | None = None

    def relative(self, path: Path) -> str:
        """A path as the study writes it: from its own folder, unless Windows has the two on different drives."""
        try:
            return Path(os.path.relpath(path.resolve(), self.folder.resolve())).as_posix()
        except ValueError:
            return path.resolve().as_posix()


@dataclass(frozen=True)
class Drafted:
    """The lines of a step's table that are its own. CHECK marks what was guessed, and what no file can tell.

    Attributes:
        needs_figures: Whether the step cannot run until the user fills something in. Its whole table is then a comment.
        files: The text of other files to write beside the study, by name, unless they exist.
    """

    lines: list[str]
    needs_figures: bool = False
    files: Mapping[str, str] = field(default_factory=dict)


def toml(value: object) -> str:
    """A text, number or list as TOML. JSON writes these the same way, but leaves the DEL character bare."""
    return json.dumps(value, ensure_ascii=False).replace("\x7f", "\\u007f")


def comment(text: str) -> str:
    """A TOML comment. A line break in a header or a cell must not end the comment that quotes it."""
    return "# " + re.sub(r"[\x00-\x1f\x7f]", " ", text)
