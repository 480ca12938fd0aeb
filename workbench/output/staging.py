"""Writing files beside their targets, so that they can all be moved into place at once. See commit.py."""

import json
import os
import secrets
import shutil
import subprocess
import sys
import time
from collections.abc import Mapping, Sequence
from contextlib import suppress
from pathlib import Path

from sojourn.common.files import replace_file
from sojourn.workbench.output import commit, console, messages
from sojourn.workbench.output.ledger import LEDGER, Content, is_inside

# A stage's name is this prefix, the process that made it in eight hexadecimal digits, and four random ones.
_PREFIX = ".sojourn-"
_PROCESS_DIGITS = 8
_ANY_STAGE = _PREFIX + "[0-9a-f]" * 12
_ABANDONED_AFTER_SECONDS = 3600


def swap(folder: Path, files: Mapping[str, Content], stale: Sequence[str], edited: Sequence[str]) -> None:
    """Put `files` in the folder and remove the `stale` ones. Those `edited` by the user are kept under a new name."""
    folder.mkdir(parents=True, exist_ok=True)
    stage = _new_stage(folder)
    kept_as = {name: _free_name(folder / name).relative_to(folder).as_posix() for name in edited}
    moves = [commit.Move(name, name in files, kept_as.get(name)) for name in (*stale, *files)]
    try:
        for number, move in enumerate(moves):
            if move.has_new_file:
                _write(commit.new_file(stage, number), files[move.name])
        replace_file(stage / commit.JOURNAL, json.dumps(moves).encode())
    except BaseException as error:
        shutil.rmtree(stage, ignore_errors=True)
        if isinstance(error, OSError):
            # The name of a staged file would mean nothing to the user.
            error.filename = folder
        raise
    if (folder / LEDGER).exists():
        _finish_apart(stage)
    else:
        # There are no earlier outputs for a kill to leave half replaced.
        commit.finish(stage)
    for name, new_name in kept_as.items():
        console.tell_notices([messages.edited_file_kept(name, new_name)])


def _new_stage(folder: Path) -> Path:
    # Not mkdtemp: under Windows, files made in its private folder stay private once moved.
    stage = folder / f"{_PREFIX}{os.getpid():0{_PROCESS_DIGITS}x}{secrets.token_hex(2)}"
    stage.mkdir()
    return stage


def try_writing(folder: Path, subfolders: Sequence[str]) -> None:
    """Make these nested folders in a stage, and remove it. Only a trial tells what a network drive will allow."""
    stage = _new_stage(folder)
    try:
        stage.joinpath(*(name for name in subfolders if name != os.pardir)).mkdir(parents=True, exist_ok=True)
    finally:
        shutil.rmtree(stage, ignore_errors=True)


def _write(path: Path, content: Content) -> None:
    if isinstance(content, Path):
        shutil.copyfile(content, path)
    else:
        replace_file(path, content)


def _free_name(path: Path) -> Path:
    """The first of report.edited-1.html, report.edited-2.html and so on that is not taken."""
    number = 1
    while path.with_stem(f"{path.stem}.edited-{number}").exists():
        number += 1
    return path.with_stem(f"{path.stem}.edited-{number}")


class _MoveError(OSError):
    """A move failed in the other process. Plain OSError would turn into the kinds that mean it could not start."""


def _finish_apart(stage: Path) -> None:
    """Make the moves in a process of their own, which a kill of this one does not stop half-way."""
    with suppress(FileNotFoundError, PermissionError):
        mover = subprocess.Popen(
            [sys.executable, "-I", "-S", commit.__file__, stage],
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            start_new_session=True,
            creationflags=getattr(subprocess, "DETACHED_PROCESS", 0),
        )
        failure, _ = mover.communicate()
        if failure:
            raise _MoveError(*json.loads(failure))
    if (stage / commit.JOURNAL).exists():
        # That process could not start, or did not finish.
        commit.finish(stage)


def recover(folder: Path) -> None:
    """After a power cut, finish the moves that had begun; and clear what a killed run had only staged."""
    for stage in folder.glob(_ANY_STAGE):
        with suppress(OSError, ValueError, TypeError):
            if (stage / commit.JOURNAL).exists():
                # The process that is making them, if there is one, needs only an instant.
                time.sleep(1)
                if all(_stays_inside(move) for move in commit.read_journal(stage)):
                    commit.finish(stage)
            elif _is_abandoned(stage):
                shutil.rmtree(stage)


def _stays_inside(move: commit.Move) -> bool:
    return is_inside(move.name) and is_inside(move.kept_as or move.name)


def _is_abandoned(stage: Path) -> bool:
    """Whether a stage is old, or the process that made it has ended."""
    if time.time() - stage.stat().st_mtime > _ABANDONED_AFTER_SECONDS:
        return True
    if os.name != "posix":
        # Under Windows, signal 0 would interrupt the process, so only age tells.
        return False
    process = int(stage.name.removeprefix(_PREFIX)[:_PROCESS_DIGITS], 16)
    try:
        os.kill(process, 0)
    except (ProcessLookupError, OverflowError):
        return True
    return False
