"""The errors of `sojourn init`, and what it prints."""

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from sojourn.common.errors import InputError, nearest, quoted
from sojourn.common.phrases import Phrase, Text, joined
from sojourn.workbench.drafting.kinds import SettingsFile

A_PARENT = Phrase("a parent bundle", "un fichier des lois antérieur")


class NearestKind(NamedTuple):
    """A kind that a file nearly is, and the required fields that it lacks."""

    words: Text
    missing: Sequence[str]


def holds(path: Path, kind: Text, rows: int | None = None) -> Phrase:
    text = Phrase("{file}: {kind}", "{file} : {kind}", file=path.name, kind=kind)
    return text if rows is None else joined(text, Phrase("({n:row|rows})", "({n:ligne|lignes})", n=rows))


def drafted(folder: Path, files: Sequence[str], marked: int, study: Path) -> Phrase:
    return Phrase(
        "Wrote in {folder}: {files}. Lines marked CHECK: {marked}. Next: sojourn check {study}",
        "Écrit dans {folder} : {files}. Lignes marquées CHECK : {marked}. Ensuite : sojourn check {study}",
        folder=folder,
        files=list(files),
        marked=marked,
        study=study,
    )


def study_exists(path: Path) -> InputError:
    text = Phrase(
        "{path} exists, and is never replaced. Move it, or choose another folder.",
        "{path} existe, et n'est jamais remplacé. Déplacez-le, ou choisissez un autre dossier.",
        path=path,
    )
    return InputError(text, code="study-exists")


def folder_not_made(folder: Path, error: OSError) -> InputError:
    text = Phrase(
        "{folder} cannot be made: {cause}.",
        "{folder} ne peut pas être créé : {cause}.",
        folder=folder,
        cause=error.strerror,
    )
    return InputError(text, code="file-unwritable")


def unknown_kind(path: Path, headers: Sequence[str], near: NearestKind | None) -> InputError:
    """With no kind that is `near`, the message lists the columns of the main ones."""
    if near:
        text = Phrase(
            "{file} is not a kind of file that Sojourn knows. The nearest is {kind}, for which it lacks {missing}. Its "
            "columns are {headers}. Name yours with {flags}, or leave the file out.",
            "{file} n'est d'aucun type connu de Sojourn. Le plus proche est : {kind}, mais il manque "
            "{missing}. Ses colonnes sont {headers}. Nommez les vôtres avec {flags}, ou retirez ce fichier.",
            file=path.name,
            kind=near.words,
            missing=list(near.missing),
            headers=quoted(headers),
            flags=joined(
                *(Phrase("--column {name}=THEIRS", "--column {name}=LA_VÔTRE", name=name) for name in near.missing)
            ),
        )
        return InputError(text, code="unknown-kind-of-file", setting="column")
    text = Phrase(
        "{file} is not a kind of file that Sojourn knows. Its columns are {headers}. Claims have start_date and "
        "end_date; censuses, year, employee_id, birth_date, hire_date and salary; panels, person_id, period and state. "
        "Name yours with --column NAME=THEIRS, or leave the file out.",
        "{file} n'est d'aucun type connu de Sojourn. Ses colonnes sont {headers}. Des sinistres ont "
        "start_date et end_date ; des effectifs, year, employee_id, birth_date, hire_date et salary ; un panel, "
        "person_id, period et state. Nommez les vôtres avec --column NOM=LEUR_NOM, ou retirez ce fichier.",
        file=path.name,
        headers=quoted(headers),
    )
    return InputError(text, code="unknown-kind-of-file", setting="column")


def unknown_settings_file(path: Path, kinds: Sequence[SettingsFile]) -> InputError:
    text = Phrase(
        "{file} is neither {kinds}.",
        "{file} n'est ni {kinds}.",
        file=path.name,
        kinds=Phrase(
            ", nor ".join(f"a {kind.words}, with {kind.key}" for kind in kinds),
            ", ni ".join(f"{kind.french}, avec {kind.key}" for kind in kinds),
        ),
    )
    return InputError(text, code="unknown-kind-of-file")


def two_parents(first: Path, second: Path) -> InputError:
    return _two_of_a_kind(first, second, A_PARENT)


def two_settings_files(first: Path, second: Path, kind: SettingsFile) -> InputError:
    return _two_of_a_kind(first, second, kind.with_article)


def _two_of_a_kind(first: Path, second: Path, kind: Phrase) -> InputError:
    text = Phrase(
        "{first} and {second} are both {kind}. A study has one.",
        "{first} et {second} sont chacun {kind}. Une étude n'en admet qu'un exemplaire.",
        first=first.name,
        second=second.name,
        kind=kind,
    )
    return InputError(text, code="two-files-of-a-kind")


def column_unused(name: str, header: str, fields: Sequence[str]) -> InputError:
    text = Phrase(
        "--column {name}={header}: no file has that header and a use for that name.{suggestion} Correct it, or write "
        "it in the study instead.",
        "--column {name}={header} : aucun des fichiers qui utilisent ce champ n'a cet en-tête.{suggestion} "
        "Corrigez-le, ou écrivez-le plutôt dans l'étude.",
        name=name,
        header=header,
        suggestion="" if name in fields else nearest(name, fields),
    )
    return InputError(text, code="column-unused", setting="column")
