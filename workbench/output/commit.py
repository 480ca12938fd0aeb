"""The last step of writing: moving staged files into place. It imports nothing of Sojourn, so it can run alone.

A stage is a folder inside the output folder. Its journal, written last, lists for each name whether a new file
replaces it, and under which name an edited one is kept. Each move is atomic and can be made again, so a stage that has
a journal can always be finished.
"""

import json
import os
import shutil
import sys
from contextlib import suppress
from pathlib import Path

JOURNAL = "journal.json"


def finish(stage: Path) -> None:
    """If a move fails, as on a file that is open in Excel, every earlier one is undone."""
    folder, touched = stage.parent, []
    try:
        for number, (name, replaced, kept) in enumerate(json.loads((stage / JOURNAL).read_bytes())):
            target, new, old = folder / name, stage / f"new-{number}", stage / f"old-{number}"
            if replaced and not new.exists():
                continue
            if target.exists():
                _duplicate(target, old)
                if kept:
                    _duplicate(target, folder / kept)
            touched.append((target, old, kept))
            target.parent.mkdir(exist_ok=True)
            new.replace(target) if replaced else target.unlink(missing_ok=True)
    except OSError as error:
        (stage / JOURNAL).unlink(missing_ok=True)
        for target, old, kept in reversed(touched):
            with suppress(OSError):
                old.replace(target) if old.exists() else target.unlink()
            if kept:
                (folder / kept).unlink(missing_ok=True)
        shutil.rmtree(stage, ignore_errors=True)
        raise OSError(error.errno, error.strerror, error.filename2 or error.filename) from None
    (stage / JOURNAL).unlink(missing_ok=True)
    shutil.rmtree(stage, ignore_errors=True)
    for parent in {target.parent for target, _, _ in touched} - {folder}:
        with suppress(OSError):
            parent.rmdir()


def _duplicate(source: Path, target: Path) -> None:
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
