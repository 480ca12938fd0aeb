"""Reading and writing whole files, with failures that a user can act on."""

import hashlib
import os
import secrets
from collections.abc import Iterator
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import NamedTuple

from sojourn.common import messages

MAX_BYTES = 2**32
PathLike = str | os.PathLike[str]


class _Watcher(NamedTuple):
    """The files read since a `files_read` block began, and whether it wants their digests."""

    seen: dict[Path, str]
    wants_digests: bool


_watchers: list[_Watcher] = []
# The content and SHA-256 of each file that another thread is reading.
_read_ahead: dict[Path, Future[tuple[bytes, str]]] = {}


@contextmanager
def files_read(digests: bool = True) -> Iterator[dict[Path, str]]:
    """Every file that is read within the block, with the SHA-256 that it had; or with "" if `digests` is off."""
    watcher = _Watcher({}, digests)
    _watchers.append(watcher)
    try:
        yield watcher.seen
    finally:
        _watchers.pop()


@contextmanager
def reading_ahead(path: Path) -> Iterator[None]:
    """Read and hash a file on another core, for `read_hashed` to find, while this one loads the libraries."""

    def read() -> tuple[bytes, str]:
        content = read_bytes(path, MAX_BYTES)
        return content, sha256_of(content)

    with ThreadPoolExecutor(1) as pool:
        _read_ahead[path] = pool.submit(read)
        try:
            yield
        finally:
            _read_ahead.pop(path, None)


def read_hashed(path: Path, pool: Executor) -> tuple[bytes, Future[str]]:
    """The content of a file, and its SHA-256, which `pool` works out while the caller parses it."""
    if path not in _read_ahead:
        content = read_bytes(path, MAX_BYTES)
        return content, pool.submit(sha256_of, content)
    content, digest = _read_ahead.pop(path).result()
    known: Future[str] = Future()
    known.set_result(digest)
    return content, known


def read_bytes(path: Path, limit: int) -> bytes:
    """The content of a file of at most `limit` bytes."""
    try:
        if path.is_dir():
            raise messages.is_a_folder(path)
        if path.stat().st_size > limit:
            raise messages.too_large(path, limit)
        content = path.read_bytes()
    except (FileNotFoundError, NotADirectoryError):
        raise messages.file_missing(path) from None
    except OSError as error:
        raise messages.unreadable(path, error) from None
    for watcher in _watchers:
        watcher.seen[path] = sha256_of(content) if watcher.wants_digests else ""
    return content


def write_atomically(path: Path, content: bytes) -> None:
    """Replace `path` in one step: a reader, or a crash, finds the old file or the new one, never a part."""
    try:
        replace_file(path, content)
    except OSError as error:
        raise messages.unwritable(path, error) from None


def replace_file(path: Path, content: bytes) -> None:
    """As `write_atomically`, for a caller that words the system's errors itself."""
    draft = path.with_name(f".{path.name}.{secrets.token_hex(4)}.tmp")
    try:
        with draft.open("xb") as stream:
            stream.write(content)
            stream.flush()
            os.fsync(stream.fileno())
        draft.replace(path)
    finally:
        with suppress(OSError):
            draft.unlink()


def sha256_of(content: bytes) -> str:
    """The digest, in hexadecimal."""
    return hashlib.sha256(content).hexdigest()
