"""The errors of reading and writing whole files, and of plotting a result."""

from pathlib import Path

from sojourn.common.errors import InputError
from sojourn.common.phrases import Phrase


def is_a_folder(path: Path) -> InputError:
    text = Phrase(
        "{path} is a folder. Give the path of a file.",
        "{path} est un dossier. Donnez le chemin d'un fichier.",
        path=path,
    )
    return InputError(text, code="file-is-a-folder")


def too_large(path: Path, limit_in_bytes: int) -> InputError:
    text = Phrase(
        "{path} is larger than the limit of {limit} MB for this kind of file.",
        "{path} dépasse la limite de {limit} Mo pour ce type de fichier.",
        path=path,
        limit=limit_in_bytes // 2**20,
    )
    return InputError(text, code="file-too-large")


def file_missing(path: Path) -> InputError:
    text = Phrase("{path} does not exist. Check the path.", "{path} n'existe pas. Vérifiez le chemin.", path=path)
    return InputError(text, code="file-missing")


def unreadable(path: Path, error: OSError) -> InputError:
    text = Phrase(
        "{path} cannot be read: {cause}. Close it in other programs.",
        "{path} ne peut pas être lu : {cause}. Fermez-le dans les autres programmes.",
        path=path,
        cause=error.strerror,
    )
    return InputError(text, code="file-unreadable")


def unwritable(path: Path, error: OSError) -> InputError:
    text = Phrase(
        "{path} cannot be written: {cause}.",
        "{path} ne peut pas être écrit : {cause}.",
        path=path,
        cause=error.strerror,
    )
    return InputError(text, code="file-unwritable")


def plot_needs_matplotlib() -> InputError:
    text = Phrase("plot needs matplotlib, which is not installed.", "plot demande matplotlib, qui n'est pas installé.")
    return InputError(text, code="library-missing")
