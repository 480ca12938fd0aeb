"""Writing a run's files into a folder: all of them or none, and never over a file that is not Sojourn's."""

import hashlib
import json
import os
import secrets
import shutil
import subprocess
import sys
import time
from collections.abc import Iterable, Mapping
from contextlib import suppress
from itertools import count
from pathlib import Path

from sojourn.common.errors import InputError
from sojourn.common.files import write_atomically
from sojourn.workbench.output import commit
from sojourn.workbench.output.console import tell

LEDGER = ".sojourn.json"
_ABANDONED = 3600
# A file too large to hold in memory is given by its path.
Content = bytes | Path
Ledger = dict[str, dict[str, str]]


def check_folder(folder: Path) -> None:
    """Refuse early, before any long work, a folder that cannot exist."""
    existing = next(path for path in (folder.absolute(), *folder.absolute().parents) if path.exists())
    if not existing.is_dir():
        raise InputError(f"{existing} is a file, so {folder} cannot be the output folder.")


def publish(folder: Path, command: str, files: Mapping[str, Content], inputs: Iterable[Path | None] = ()) -> list[str]:
    """Replace what `command` last wrote in `folder` by `files`, and return their names.

    A ledger in the folder records each file that Sojourn wrote, with its digest. A name that another command uses gets
    this command's as a prefix. A file edited since it was written is kept under another name.
    """
    check_folder(folder)
    ledger = _read_ledger(folder)
    others = {name for other, names in ledger.items() if other != command for name in names}
    files = {f"{command}_{name}" if name in others else name: content for name, content in files.items()}
    mine = {name: digest for name, digest in ledger.get(command, {}).items() if (folder / name).is_file()}
    sources = {path.resolve() for path in inputs if path}
    for name in files:
        if (folder / name).resolve() in sources:
            raise InputError(f"{folder / name} is an input of this run, and would be replaced. Choose another --out.")
        if (folder / name).exists() and name not in mine and not _holds(folder / name, digest_of(files[name])):
            raise InputError(f"{folder / name} exists, and Sojourn did not write it. Move it, or choose another --out.")
    ledger[command] = {name: digest_of(content) for name, content in files.items()}
    stale = [name for name in mine if name not in files and (folder / name).resolve() not in sources]
    try:
        edited = [
            name for name, digest in mine.items() if name in (*files, *stale) and not _holds(folder / name, digest)
        ]
        fresh = {name: each for name, each in files.items() if not _holds(folder / name, ledger[command][name])}
        fresh[LEDGER] = (json.dumps(ledger, indent=2, ensure_ascii=False) + "\n").encode()
        _swap(folder, fresh, stale, [name for name in edited if name in (*fresh, *stale)])
    except OSError as error:
        raise InputError(
            f"{error.filename or folder} cannot be written ({error.strerror}). If it is open in another program, close "
            "it. Earlier outputs are unchanged."
        ) from None
    return list(files)


def intact(folder: Path, command: str) -> set[str]:
    """The files that `command` wrote there, and that nobody has changed."""
    return {name for name, digest in _read_ledger(folder).get(command, {}).items() if _holds(folder / name, digest)}


def _swap(folder: Path, files: Mapping[str, Content], stale: list[str], edited: list[str]) -> None:
    """Write beside the targets, then move them all into place."""
    folder.mkdir(parents=True, exist_ok=True)
    # Not mkdtemp: under Windows, files made in its private folder stay private once moved.
    stage = folder / f".sojourn-{os.getpid():08x}{secrets.token_hex(2)}"
    stage.mkdir()
    kept = {name: _free_name(folder / name).relative_to(folder).as_posix() for name in edited}
    try:
        for number, content in enumerate(files.values(), len(stale)):
            if isinstance(content, Path):
                shutil.copyfile(content, stage / f"new-{number}")
            else:
                write_atomically(stage / f"new-{number}", content)
        journal = [(name, name in files, kept.get(name)) for name in (*stale, *files)]
        write_atomically(stage / commit.JOURNAL, json.dumps(journal).encode())
    except BaseException:
        shutil.rmtree(stage, ignore_errors=True)
        raise
    _finish_apart(stage) if (folder / LEDGER).exists() else commit.finish(stage)
    for name, path in kept.items():
        tell(f"Warning: {name} was edited after Sojourn wrote it. The edited file is kept as {path}.")


def _finish_apart(stage: Path) -> None:
    """In a process of its own, which a kill of this one does not stop half-way through the earlier outputs."""
    with suppress(FileNotFoundError, PermissionError):
        helper = subprocess.Popen(
            [sys.executable, "-I", "-S", commit.__file__, stage],
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            start_new_session=True,
            creationflags=getattr(subprocess, "DETACHED_PROCESS", 0),
        )
        failure = helper.communicate()[0]
        if failure:
            raise _Unwritten(*json.loads(failure))
    if (stage / commit.JOURNAL).exists():
        commit.finish(stage)


class _Unwritten(OSError):
    """A move failed in the other process. Plain OSError would turn into the kinds that mean it could not start."""


def _recover(folder: Path) -> None:
    """After a power cut, finish the moves that had begun; and clear what a killed run had only staged."""
    for stage in folder.glob(".sojourn-" + "[0-9a-f]" * 12):
        with suppress(OSError, ValueError):
            if (stage / commit.JOURNAL).exists():
                # The process that is making them, if there is one, needs only an instant.
                time.sleep(1)
                if all(
                    _is_inside(name) and _is_inside(kept or name)
                    for name, _, kept in json.loads((stage / commit.JOURNAL).read_bytes())
                ):
                    commit.finish(stage)
            elif time.time() - stage.stat().st_mtime > _ABANDONED or _has_ended(int(stage.name[-12:-4], 16)):
                shutil.rmtree(stage)


def _has_ended(process: int) -> bool:
    """Under Windows, signal 0 would interrupt the process, so only age tells."""
    try:
        if os.name == "posix":
            os.kill(process, 0)
    except (ProcessLookupError, OverflowError):
        return True
    return False


def _is_inside(name: str) -> bool:
    return not Path(name).anchor and ".." not in Path(name).parts


def _free_name(path: Path) -> Path:
    return next(free for n in count(1) if not (free := path.with_stem(f"{path.stem}.edited-{n}")).exists())


def _read_ledger(folder: Path) -> Ledger:
    """A missing or damaged ledger claims no file, so nothing can be lost through it."""
    _recover(folder)
    with suppress(OSError, ValueError, AttributeError):
        return {
            command: {name: digest for name, digest in names.items() if _is_inside(name)}
            for command, names in json.loads((folder / LEDGER).read_bytes()).items()
        }
    return {}


def _holds(path: Path, digest: str) -> bool:
    return path.is_file() and digest_of(path) == digest


def digest_of(content: Content) -> str:
    if isinstance(content, bytes):
        return hashlib.sha256(content).hexdigest()
    with content.open("rb") as stream:
        return hashlib.file_digest(stream, "sha256").hexdigest()
