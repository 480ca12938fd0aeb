"""The errors and warnings of writing results."""

from pathlib import Path

from sojourn.common.errors import InputError
from sojourn.common.messages import cause_of, is_disk_full
from sojourn.common.notices import Notice
from sojourn.common.phrases import Phrase


def not_a_folder(file: Path, folder: Path) -> InputError:
    text = Phrase(
        "{file} is a file, so {folder} cannot be the output folder. Choose another folder.",
        "{file} est un fichier : {folder} ne peut donc pas être le dossier de sortie. Choisissez-en un autre.",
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
        "{path} existe déjà, et ne provient pas de Sojourn. Déplacez-le, ou choisissez un autre --out.",
        path=path,
    )
    return InputError(text, code="would-replace-foreign-file", setting="out")


def folder_unwritable(folder: Path, error: OSError) -> InputError:
    """It names no flag, as `init` and `demo` take their folder as an argument."""
    text = Phrase(
        "Nothing can be written in the folder {folder} ({cause}). Choose another folder.",
        "Impossible d'écrire dans le dossier {folder} ({cause}). Choisissez un autre dossier.",
        folder=folder,
        cause=cause_of(error),
    )
    return InputError(text, code="file-unwritable", setting="out")


def not_written(folder: Path, error: OSError) -> InputError:
    """For a failure while the files are written, in a folder that could be written in."""
    if is_disk_full(error):
        remedy = Phrase("Make room, or choose another folder.", "Libérez de l'espace, ou choisissez un autre dossier.")
    else:
        remedy = Phrase(
            "If it is open in another program, close it; or choose another folder.",
            "S'il est ouvert dans un autre programme, fermez-le ; sinon, choisissez un autre dossier.",
        )
    text = Phrase(
        "{path} cannot be written ({cause}). {remedy} Earlier outputs are unchanged.",
        "{path} ne peut pas être écrit ({cause}). {remedy} Les sorties précédentes sont intactes.",
        path=error.filename or folder,
        cause=cause_of(error),
        remedy=remedy,
    )
    return InputError(text, code="file-unwritable", setting="out")


def edited_file_kept(name: str, kept_as: str) -> Notice:
    text = Phrase(
        "{name} was edited after Sojourn wrote it. The edited file is kept as {kept_as}.",
        "{name} a été modifié depuis le dernier calcul. Le fichier modifié est conservé sous le nom {kept_as}.",
        name=name,
        kept_as=kept_as,
    )
    return Notice("edited-file-kept", text, for_client=False)


def no_report(library: str) -> Notice:
    text = Phrase(
        "{library} is not installed, so there is no report.",
        "{library} n'est pas installé : il n'y a donc pas de rapport.",
        library=library,
    )
    return Notice("no-report", text, "note", for_client=False)


def report_library_missing(library: str) -> InputError:
    text = Phrase(
        "A report needs {library}, which is not installed. Install it, or give --no-report.",
        "Le rapport nécessite {library}, qui n'est pas installé. Installez-le, ou donnez --no-report.",
        library=library,
    )
    return InputError(text, code="library-missing", setting="report")
