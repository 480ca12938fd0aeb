"""The errors and notes of the commands themselves."""

import re
from collections.abc import Sequence
from pathlib import Path

from sojourn.common.errors import InputError
from sojourn.common.notices import Notice
from sojourn.common.phrases import Phrase

# The usual mistakes of a command line, as Typer words them, and their French.
_MISUSES_IN_FRENCH = {
    r"No such option:? '?([^\s']+).*(?:Possible options:|Did you mean(?: one of:)?) ([^)?]+).*": (
        r"L'option \1 n'existe pas. Vouliez-vous dire \2 ?"
    ),
    r"No such option:? '?([^\s']+).*": r"L'option \1 n'existe pas.",
    r"No such command ('.*?')\. Did you mean (.*)\?": r"La commande \1 n'existe pas. Vouliez-vous dire \2 ?",
    r"No such command ('.*').*": r"La commande \1 n'existe pas.",
    r"Missing command.*": "Il manque la commande.",
    r"Missing option '(.*?)'.*": r"Il manque l'option \1.",
    r"Missing argument '(.*?)'.*": r"Il manque l'argument \1.",
    r"Option '(.*?)' requires an argument.*": r"L'option \1 demande une valeur.",
    r"Option '(.*?)' does not take a value.*": r"L'option \1 ne prend pas de valeur.",
    r"Got unexpected extra argument\S* \((.*)\)": (
        r"Argument en trop : \1. Un nom qui contient des espaces s'écrit entre guillemets."
    ),
}


def misuse(english: str, command: str) -> InputError:
    """A mistake in the command line itself. One that is not among the usual ones is quoted in English."""
    french = f"La ligne de commande est incorrecte ({english})."
    for pattern, template in _MISUSES_IN_FRENCH.items():
        found = re.fullmatch(pattern, english, re.DOTALL)
        if found:
            french = found.expand(template)
            break
    text = Phrase(
        "{mistake} See '{command} --help'.",
        "{mistake} Voyez '{command} --help'.",
        mistake=Phrase(english, french),
        command=command,
    )
    return InputError(text, code="invalid-command-line")


def written_in_a_study(flag: str, line: str, tables: Sequence[str]) -> Phrase:
    """`tables` are those that have this setting."""
    place = Phrase("in the table of its step", "dans la table de son étape")
    if len(tables) == 1:
        place = Phrase("under [{table}]", "sous [{table}]", table=tables[0])
    return Phrase(
        "In a study, {flag} is written {line}, {place}.",
        "Dans une étude, {flag} s'écrit {line}, {place}.",
        flag=flag,
        line=line,
        place=place,
    )


def nothing_to_price_on(tables: Sequence[str], last_table: str) -> Notice:
    text = Phrase(
        "to price the change, give a --study whose {tables} or {last} names a file.",
        "pour chiffrer le changement, donnez avec --study une étude dont {tables} ou {last} nomme un fichier.",
        tables=", ".join(tables),
        last=last_table,
    )
    return Notice("nothing-to-price-on", text, "note", for_client=False)


def out_is_a_folder(out: Path) -> InputError:
    text = Phrase(
        "{out} is a folder. Give --out the name of a CSV file.",
        "{out} est un dossier. Donnez à --out le nom d'un fichier CSV.",
        out=out,
    )
    return InputError(text, code="out-is-a-folder", setting="out")


def not_the_records(file: Path, commands: Sequence[str]) -> InputError:
    text = Phrase(
        "{file} does not look like the records of the bundle's laws of {commands}. Name the files in a study, and give "
        "--study in place of the files.",
        "{file} ne ressemble pas aux données des lois de {commands} du bundle. Nommez les fichiers dans une "
        "étude, et donnez --study à la place des fichiers.",
        file=file.name,
        commands=list(commands),
    )
    return InputError(text, code="records-not-recognised", setting="study")


def library_missing(library: str) -> InputError:
    text = Phrase(
        "this needs {library}, which is not installed. Install Sojourn with its dependencies.",
        "il faut {library}, qui n'est pas installé. Installez Sojourn avec ses dépendances.",
        library=library,
    )
    return InputError(text, code="library-missing")


def formats_with_a_file(out: Path) -> InputError:
    text = Phrase(
        "{out} names one file, in one format. Leave out formats, or name a folder.",
        "{out} désigne un seul fichier, dans un seul format. Omettez formats, ou désignez un dossier.",
        out=out,
    )
    return InputError(text, code="formats-with-a-file")


def unknown_ending(out: Path, formats: Sequence[str]) -> InputError:
    text = Phrase(
        "{out} cannot be written in that format. Name a folder, or a file that ends in: {endings}.",
        "{out} ne peut pas être écrit dans ce format. Désignez un dossier, ou un fichier en : {endings}.",
        out=out,
        endings=", ".join(f".{name}" for name in formats),
    )
    return InputError(text, code="unknown-format-of-file")
