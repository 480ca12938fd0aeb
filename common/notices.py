"""What a run tells its user besides its results: notices and progress."""

import time
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Literal

from sojourn.common.phrases import Phrase, Text, joined, labelled

Level = Literal["serious", "warning", "note"]
LEVELS: tuple[Level, ...] = ("serious", "warning", "note")
Progress = Callable[[Text], None]


class SojournWarning(UserWarning):
    """A result was computed, but should not be used before this is read.

    Attributes:
        code: What it is about, as in the `code` column of `warnings.csv`.
    """

    code = ""


@dataclass(frozen=True)
class Notice:
    """Something that the reader of a result must be told. A subject builds its own in its `messages.py`.

    It has two audiences. A report prints its `text` to the client. Whoever runs Sojourn reads it `in_full`.

    Attributes:
        code: What it is about. Programs and tests act on this, and never on the text.
        text: What was found, and what follows from it. It names no flag, key, column or file of Sojourn's.
        level: "serious" if the figures may be wrong, "warning" if part of them is weak, "note" for a choice made.
        remedy: What to do about it, or where to look, with the flags, keys, columns and files.
        worth: What it could change, as a signed share of the main amount, where that has been priced.
        for_client: False if it concerns only how the run was set up, and no figure. Reports then leave it out.
    """

    code: str
    text: Phrase
    level: Level = "warning"
    remedy: Phrase | None = None
    worth: float | None = None
    for_client: bool = True

    @property
    def in_full(self) -> Phrase:
        """The finding, and then its remedy."""
        return joined(self.text, self.remedy) if self.remedy else self.text

    def __str__(self) -> str:
        return str(self.in_full)


def gravest_first(notices: Iterable[Notice]) -> tuple[Notice, ...]:
    return tuple(sorted(notices, key=lambda notice: LEVELS.index(notice.level)))


def without_repeats(notices: Iterable[Notice]) -> list[Notice]:
    """Each text once, where it first came."""
    return list({str(notice): notice for notice in notices}.values())


def warning_texts(notices: Iterable[Notice]) -> tuple[str, ...]:
    """The `warnings` of a result: its notices in English, without the notes."""
    return tuple(str(text) for text in warning_phrases(notices))


def warning_phrases(notices: Iterable[Notice]) -> list[Phrase]:
    return [notice.in_full for notice in notices if notice.level != "note"]


def quiet(step: Text) -> None:
    """The progress callback that shows nothing."""


def stage(progress: Progress, name: Text, every: float = 3.0) -> Progress:
    """Announce a long step. What it then reports is passed on, but no more often than every few seconds."""
    progress(name)
    last = time.monotonic()

    def report(state: Text) -> None:
        nonlocal last
        if time.monotonic() - last >= every:
            last = time.monotonic()
            progress(labelled(name, state))

    return report
