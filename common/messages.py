"""The errors of reading and writing whole files, and of plotting a result."""

import errno
import os
from pathlib import Path

from sojourn.common.errors import InputError
from sojourn.common.phrases import Phrase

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
