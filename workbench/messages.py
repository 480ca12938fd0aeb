"""The errors of the commands themselves."""

from collections.abc import Sequence
from pathlib import Path

from sojourn.common.errors import InputError
from sojourn.common.phrases import Phrase


def out_is_a_folder(out: Path) -> InputError:
    text = Phrase(
        "{out} is a folder. Give --out the name of a CSV file.",
        "{out} est un dossier. Donnez à --out le nom d'un fichier CSV.",
        out=out,
    )
    return InputError(text, code="out-is-a-folder", setting="out")


def not_the_records(file: Path, commands: Sequence[str]) -> InputError:
    text = Phrase(
        "{file} is not the one file of records for the bundle's laws of {commands}. Name each in a --study.",
        "{file} n'est pas l'unique fichier de données des lois de {commands} du bundle. Nommez chacun dans une "
        "--study.",
        file=file.name,
        commands=list(commands),
    )
    return InputError(text, code="records-not-recognised", setting="study")


def library_missing(error: ModuleNotFoundError) -> InputError:
    text = Phrase(
        "this needs {library}, which is not installed. Install Sojourn with its dependencies.",
        "il faut {library}, qui n'est pas installé. Installez Sojourn avec ses dépendances.",
        library=error.name or str(error),
    )
    return InputError(text, code="library-missing")
