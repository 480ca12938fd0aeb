"""What a run tells its user besides its results: notices and progress."""

import time
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Literal

from sojourn.common.phrases import Phrase, Text, labelled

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

    Attributes:
        code: What it is about. Programs and tests act on this, and never on the text.
        level: "serious" if the figures may be wrong, "warning" if part of them is weak, "note" for a choice made.
    """

    code: str
    text: Phrase
    level: Level = "warning"

    def __str__(self) -> str:
        return str(self.text)


def gravest_first(notices: Iterable[Notice]) -> tuple[Notice, ...]:
    return tuple(sorted(notices, key=lambda notice: LEVELS.index(notice.level)))


def without_repeats(notices: Iterable[Notice]) -> list[Notice]:
    """Each text once, where it first came."""
    return list({str(notice): notice for notice in notices}.values())


def warning_texts(notices: Iterable[Notice]) -> tuple[str, ...]:
    """The `warnings` of a result: its notices in English, without the notes."""
    return tuple(str(text) for text in warning_phrases(notices))


def warning_phrases(notices: Iterable[Notice]) -> list[Phrase]:
    return [notice.text for notice in notices if notice.level != "note"]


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
