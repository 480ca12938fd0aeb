"""The errors of writing results."""

from pathlib import Path

from sojourn.common.errors import InputError
from sojourn.common.phrases import Phrase


def not_a_folder(file: Path, folder: Path) -> InputError:
    text = Phrase(
        "{file} is a file, so {folder} cannot be the output folder.",
        "{file} est un fichier : {folder} ne peut donc pas être le dossier de sortie.",
        file=file,
        folder=folder,
    )
    return InputError(text, code="out-is-a-file", setting="out")


def would_replace_input(path: Path) -> InputError:
    text = Phrase(
        "{path} is an input of this run, and would be replaced. Choose another --out.",
        "{path} est une entrée de ce calcul, et serait remplacé. Choisissez un autre --out.",
        path=path,
    )
    return InputError(text, code="would-replace-input", setting="out")


def would_replace_foreign_file(path: Path) -> InputError:
    text = Phrase(
        "{path} exists, and Sojourn did not write it. Move it, or choose another --out.",
        "{path} existe, et Sojourn ne l'a pas écrit. Déplacez-le, ou choisissez un autre --out.",
        path=path,
    )
    return InputError(text, code="would-replace-foreign-file", setting="out")


def not_written(folder: Path, error: OSError) -> InputError:
    text = Phrase(
        "{path} cannot be written ({cause}). If it is open in another program, close it. Earlier outputs are "
        "unchanged.",
        "{path} ne peut pas être écrit ({cause}). S'il est ouvert dans un autre programme, fermez-le. Les sorties "
        "précédentes sont intactes.",
        path=error.filename or folder,
        cause=error.strerror,
    )
    return InputError(text, code="file-unwritable", setting="out")


def report_library_missing(library: str) -> InputError:
    text = Phrase(
        "A report needs {library}, which is not installed. Install it, or give --no-report.",
        "Un rapport demande {library}, qui n'est pas installé. Installez-le, ou donnez --no-report.",
        library=library,
    )
    return InputError(text, code="library-missing", setting="report")
