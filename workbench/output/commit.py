"""The last step of writing: moving staged files into place. It imports nothing of Sojourn, so it can run alone.

A stage is a folder inside the output folder. Its journal, written last, lists the moves. Each is atomic and can be made
again, so a stage that has a journal can always be finished.
"""

import json
import os
import shutil
import sys
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

JOURNAL = "journal.json"


class Move(NamedTuple):
    """One line of the journal.

    Attributes:
        name: The file of the output folder.
        has_new_file: Whether a staged file replaces it. If not, it is removed.
        kept_as: The name under which the present file is kept, if the user has edited it.
    """

    name: str
    has_new_file: bool
    kept_as: str | None


def read_journal(stage: Path) -> list[Move]:
    return [Move(*line) for line in json.loads((stage / JOURNAL).read_bytes())]


def new_file(stage: Path, number: int) -> Path:
    return stage / f"new-{number}"


def _backup(stage: Path, number: int) -> Path:
    return stage / f"old-{number}"


def finish(stage: Path) -> None:
    """Make every move. If one fails, as on a file that is open in Excel, every earlier one is undone."""
    folder = stage.parent
    begun: dict[int, Move] = {}
    try:
        for number, move in enumerate(read_journal(stage)):
            already_made = move.has_new_file and not new_file(stage, number).exists()
            if not already_made:
                _back_up(stage, number, move)
                begun[number] = move
                _make(stage, number, move)
    except OSError as error:
        # The journal goes first, so that nobody finishes the moves that are being undone.
        (stage / JOURNAL).unlink(missing_ok=True)
        for number, move in reversed(begun.items()):
            _undo(stage, number, move)
        shutil.rmtree(stage, ignore_errors=True)
        raise OSError(error.errno, error.strerror, error.filename2 or error.filename) from None
    (stage / JOURNAL).unlink(missing_ok=True)
    shutil.rmtree(stage, ignore_errors=True)
    for subfolder in {(folder / move.name).parent for move in begun.values()} - {folder}:
        # This succeeds only for the folder of a step that is no longer run, which is now empty.
        with suppress(OSError):
            subfolder.rmdir()


def _back_up(stage: Path, number: int, move: Move) -> None:
    target = stage.parent / move.name
    if target.exists():
        _duplicate(target, _backup(stage, number))
        if move.kept_as:
            _duplicate(target, stage.parent / move.kept_as)


def _make(stage: Path, number: int, move: Move) -> None:
    target = stage.parent / move.name
    target.parent.mkdir(exist_ok=True)
    if move.has_new_file:
        new_file(stage, number).replace(target)
    else:
        target.unlink(missing_ok=True)


def _undo(stage: Path, number: int, move: Move) -> None:
    target = stage.parent / move.name
    with suppress(OSError):
        if _backup(stage, number).exists():
            _backup(stage, number).replace(target)
        else:
            target.unlink()
    if move.kept_as:
        (stage.parent / move.kept_as).unlink(missing_ok=True)


def _duplicate(source: Path, target: Path) -> None:
    """A hard link is instant, but not every file system has them."""
    if not target.exists():
        try:
            os.link(source, target)
        except OSError:
            shutil.copyfile(source, target)


if __name__ == "__main__":
    try:
        finish(Path(sys.argv[1]))
    except OSError as failure:
        print(json.dumps([failure.errno, failure.strerror, failure.filename]))
