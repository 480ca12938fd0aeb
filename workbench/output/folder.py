"""Writing a run's files into a folder: all of them or none, and never over a file that is not Sojourn's."""

import os
from collections.abc import Collection, Iterable, Mapping
from pathlib import Path

from sojourn.workbench.output import messages
from sojourn.workbench.output.ledger import LEDGER, Content, Ledger, digest_of, holds, ledger_bytes, read_ledger
from sojourn.workbench.output.staging import recover, swap, try_writing


def check_folder(folder: Path) -> None:
    """Refuse early, before any long work, a folder that cannot be made or written in. Nothing is left behind."""
    whole = folder.absolute()
    # Unlike Path.exists(), this does not fail inside a locked folder, and it sees a link that leads nowhere.
    existing = next((path for path in (whole, *whole.parents) if os.path.lexists(path)), Path(whole.anchor))
    try:
        if existing.is_file():
            raise messages.not_a_folder(existing, folder)
        try_writing(existing, whole.relative_to(existing).parts)
    except OSError as error:
        raise messages.folder_unwritable(folder, error) from None


def publish(
    folder: Path, command: str, files: Mapping[str, Content], inputs: Iterable[Path] = (), *, by_name: bool = False
) -> list[str]:
    """Replace what `command` last wrote in `folder` by `files`, and return their names.

    A file edited since it was written is kept under another name. None of the `inputs` is replaced or removed.
    Files that the user asked for `by_name` take the place of another command's, and any others get a prefix.
    """
    check_folder(folder)
    try:
        return _replace_files(folder, command, files, inputs, by_name)
    except OSError as error:
        raise messages.not_written(folder, error) from None


def _replace_files(
    folder: Path, command: str, files: Mapping[str, Content], inputs: Iterable[Path], by_name: bool
) -> list[str]:
    """The work of `publish`, which may meet any error of the system."""
    recover(folder)
    ledger = read_ledger(folder)
    if by_name:
        _take_over(files, command, ledger)
    files = _apart_from_other_commands(files, command, ledger)
    earlier = {name: digest for name, digest in ledger.get(command, {}).items() if (folder / name).is_file()}
    sources = {path.resolve() for path in inputs}
    _refuse_to_replace(folder, files, earlier, sources)

    ledger[command] = {name: digest_of(content) for name, content in files.items()}
    stale = [name for name in earlier if name not in files and (folder / name).resolve() not in sources]
    fresh = {name: content for name, content in files.items() if not holds(folder / name, ledger[command][name])}
    leaving = [name for name in earlier if name in fresh or name in stale]
    edited = [name for name in leaving if not holds(folder / name, earlier[name])]
    swap(folder, fresh | {LEDGER: ledger_bytes(ledger)}, stale, edited)
    return list(files)


def intact(folder: Path, command: str) -> set[str]:
    """The files that `command` wrote there, and that nobody has changed."""
    recover(folder)
    return {name for name, digest in read_ledger(folder).get(command, {}).items() if holds(folder / name, digest)}


def _take_over(names: Iterable[str], command: str, ledger: Ledger) -> None:
    """Enter these files under `command` in the ledger, whichever command wrote them."""
    own = ledger.setdefault(command, {})
    for name in names:
        for digests in ledger.values():
            if name in digests:
                own[name] = digests.pop(name)


def _apart_from_other_commands(files: Mapping[str, Content], command: str, ledger: Ledger) -> dict[str, Content]:
    """A name that another command uses in this folder gets the first word of this command as a prefix."""
    prefix = command.split()[0]
    taken = {name for other, names in ledger.items() if other != command for name in names}
    return {f"{prefix}_{name}" if name in taken else name: content for name, content in files.items()}


def _refuse_to_replace(
    folder: Path, files: Mapping[str, Content], earlier: Collection[str], sources: set[Path]
) -> None:
    """Neither an input nor a stranger's file is replaced. One that already has the new content loses nothing."""
    for name, content in files.items():
        target = folder / name
        if target.resolve() in sources:
            raise messages.would_replace_input(target)
        if target.exists() and name not in earlier and not holds(target, digest_of(content)):
            raise messages.would_replace_foreign_file(target)
