"""The ledger of an output folder: which files each command wrote there, and their digests.

It is how Sojourn tells its own files from the user's, and an edited file from an untouched one.
"""

import hashlib
import json
from pathlib import Path

LEDGER = ".sojourn.json"
# A file too large to hold in memory is given by its path.
Content = bytes | Path
# By command, then by the name of a file: its SHA-256.
Ledger = dict[str, dict[str, str]]


def read_ledger(folder: Path) -> Ledger:
    """A missing or damaged ledger claims no file, so nothing can be lost through it."""
    ledger = {}
    try:
        for command, digests in json.loads((folder / LEDGER).read_bytes()).items():
            ledger[command] = {name: digest for name, digest in digests.items() if is_inside(name)}
    except (OSError, ValueError, AttributeError):
        return {}
    return ledger


def ledger_bytes(ledger: Ledger) -> bytes:
    return (json.dumps(ledger, indent=2, ensure_ascii=False) + "\n").encode()


def is_inside(name: str) -> bool:
    """Whether a name stays within its folder. One that does not is never acted on."""
    return not Path(name).anchor and ".." not in Path(name).parts


def holds(path: Path, digest: str) -> bool:
    return path.is_file() and digest_of(path) == digest


def digest_of(content: Content) -> str:
    if isinstance(content, bytes):
        return hashlib.sha256(content).hexdigest()
    with content.open("rb") as stream:
        return hashlib.file_digest(stream, "sha256").hexdigest()
