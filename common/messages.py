"""The errors of reading and writing whole files, and of plotting a result."""

import errno
import os
from collections.abc import Sequence
from pathlib import Path

from sojourn.common.errors import InputError
from sojourn.common.phrases import Phrase, joined

# The system gives its reasons in English. These are the French of those that a file can meet, by their POSIX names.
_FRENCH_CAUSES = {
    "EACCES": "accès refusé",
    "EAGAIN": "ressource momentanément indisponible",
    "EBUSY": "fichier en cours d'utilisation",
    "EDQUOT": "quota de disque dépassé",
    "EEXIST": "un fichier de ce nom existe déjà",
    "EFBIG": "fichier trop volumineux",
    "EINVAL": "nom ou argument non valide",
    "EIO": "erreur de lecture ou d'écriture sur le disque",
    "EISDIR": "c'est un dossier",
    "ELOOP": "des liens symboliques forment une boucle",
    "EMFILE": "trop de fichiers ouverts",
    "ENAMETOOLONG": "nom trop long",
    "ENOENT": "fichier ou dossier introuvable",
    "ENOSPC": "disque plein",
    "ENOTDIR": "ce n'est pas un dossier",
    "EPERM": "opération non autorisée",
    "EROFS": "disque en lecture seule",
    "ESTALE": "lecteur réseau déconnecté",
    "ETIMEDOUT": "délai d'attente dépassé",
}


def _name_of(error: OSError) -> str:
    return errno.errorcode.get(error.errno or 0, type(error).__name__)


def cause_of(error: OSError) -> Phrase:
    """Why the system refused, such as "Permission denied". In French, a rare reason is given by its name."""
    name = _name_of(error)
    return Phrase(error.strerror or str(error), _FRENCH_CAUSES.get(name, f"erreur système {name}"))


def is_disk_full(error: OSError) -> bool:
    return _name_of(error) in ("ENOSPC", "EDQUOT", "EFBIG")


def _remedy_for(error: OSError) -> Phrase:
    if is_disk_full(error):
        return Phrase("Make room on the disk.", "Faites de la place sur le disque.")
    if isinstance(error, PermissionError):
        # Windows gives this error for a file that is open in Excel, too.
        return Phrase(
            "Check your rights to it and to its folder, and close it in other programs.",
            "Vérifiez vos droits sur lui et sur son dossier, et fermez-le dans les autres programmes.",
        )
    return Phrase("Check the path.", "Vérifiez le chemin.")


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
    remedy = Phrase("Check the path.", "Vérifiez le chemin.")
    if "\\" in str(path) and os.sep == "/":
        remedy = Phrase("Write / between folders, and not \\.", "Écrivez / entre les dossiers, et non \\.")
    text = Phrase("{path} does not exist. {remedy}", "{path} n'existe pas. {remedy}", path=path, remedy=remedy)
    return InputError(text, code="file-missing")


def unreadable(path: Path, error: OSError) -> InputError:
    text = Phrase(
        "{path} cannot be read: {cause}. {remedy}",
        "{path} ne peut pas être lu : {cause}. {remedy}",
        path=path,
        cause=cause_of(error),
        remedy=_remedy_for(error),
    )
    return InputError(text, code="file-unreadable")


def unwritable(path: Path, error: OSError) -> InputError:
    text = Phrase(
        "{path} cannot be written: {cause}. {remedy}",
        "{path} ne peut pas être écrit : {cause}. {remedy}",
        path=path,
        cause=cause_of(error),
        remedy=_remedy_for(error),
    )
    return InputError(text, code="file-unwritable")


def refused_by_system(error: OSError) -> InputError:
    """For an error that no reader or writer has worded, such as that of looking for a file in a locked folder."""
    text = Phrase(
        "{path} cannot be used: {cause}. {remedy}",
        "{path} ne peut pas être utilisé : {cause}. {remedy}",
        path=error.filename or Phrase("A file", "Un fichier"),
        cause=cause_of(error),
        remedy=_remedy_for(error),
    )
    return InputError(text, code="file-inaccessible")


def plot_needs_matplotlib() -> InputError:
    text = Phrase("plot needs matplotlib, which is not installed.", "plot demande matplotlib, qui n'est pas installé.")
    return InputError(text, code="library-missing")


def nothing_to_plot() -> InputError:
    text = Phrase("This result has no figure to plot.", "Ce résultat ne contient aucun chiffre à tracer.")
    return InputError(text, code="nothing-to-plot")


def unknown_plot_variable(by: object, choices: Sequence[str], how_to_get_more: Phrase | None) -> InputError:
    """`how_to_get_more` is one of the phrases at the end of this module."""
    text = Phrase(
        "This result cannot be plotted by {by}. Give as by one of: {choices}.",
        "Ce résultat ne peut pas être ventilé par {by}. Donnez à by l'une de ces valeurs : {choices}.",
        by=repr(by),
        choices=", ".join(choices),
    )
    if not choices:
        text = Phrase(
            "This result cannot be plotted by {by}, nor by any other variable. Leave out by.",
            "Ce résultat ne peut être ventilé ni par {by}, ni par aucune autre variable. Omettez by.",
            by=repr(by),
        )
    if how_to_get_more:
        text = joined(text, how_to_get_more, between=" ")
    return InputError(text, code="unknown-plot-variable")


def unknown_plot_law(law: object, choices: Sequence[str]) -> InputError:
    text = Phrase(
        "This result has no law {law}. Give as law one of: {choices}.",
        "Ce résultat ne contient pas de loi {law}. Donnez à law l'une de ces valeurs : {choices}.",
        law=repr(law),
        choices=", ".join(choices),
    )
    return InputError(text, code="unknown-plot-law")


# How to get a variable that a result cannot be plotted by.
SPLIT_CLAIMS = Phrase(
    "For another column of the claims, fit again with it in by=, or in factors= with dossier=True. The year needs "
    "dated claims, and the age a fit that reads ages, as it does with by_age=True or dossier=True.",
    "Pour une autre colonne des sinistres, relancez l'ajustement en l'indiquant dans by=, ou dans factors= avec "
    "dossier=True. L'année suppose des sinistres datés, et l'âge un ajustement qui lit les âges, comme avec "
    "by_age=True ou dossier=True.",
)
SPLIT_BY_SEGMENT = Phrase(
    "For another column, fit the laws again with it in by=.",
    "Pour une autre colonne, relancez l'ajustement des lois en l'indiquant dans by=.",
)
SPLIT_CENSUS = Phrase(
    "Sex, category and company are read wherever the census has them. For another column, fit the laws with it in "
    "covariates=, and also in categorical= if its codes are numbers.",
    "Le sexe, la catégorie et la société sont lus dès que le fichier du personnel les contient. Pour une autre "
    "colonne, ajustez les lois en l'indiquant dans covariates=, et aussi dans categorical= si ses codes sont des "
    "nombres.",
)
