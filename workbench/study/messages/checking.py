"""What `sojourn check` finds, and its verdict."""

from collections.abc import Sequence
from pathlib import Path

from sojourn.common.errors import InputError
from sojourn.common.notices import Notice
from sojourn.common.phrases import Phrase, Text, joined


def rejected_lines(file: str, count: int, reason: Text, lines: Sequence[tuple[int, str]]) -> Phrase:
    """The rows that are rejected for one reason. `lines` are the number and the value at fault of the first ones."""
    places: list[Text] = []
    for line, value in lines:
        place = Phrase("line {line}", "ligne {line}", line=str(line))
        places.append(joined(place, f"('{value}')") if value else place)
    if count > len(lines):
        places.append("…")
    return Phrase(
        "Rejected: {file}, {count} × {reason}: {places}",
        "Rejet : {file}, {count} × {reason} : {places}",
        file=file,
        count=count,
        reason=reason,
        places=places,
    )


def too_many_rejected(file: str, share: float, limit: float) -> InputError:
    text = Phrase(
        "{file}: {share:.1%} of the rows are invalid, above max_rejected, {limit:%}.",
        "{file} : {share:.1%} des lignes sont invalides, au-delà de max_rejected, {limit:%}.",
        file=file,
        share=share,
        limit=limit,
    )
    return InputError(text, code="too-many-rejected", setting="max_rejected")


def counts(errors: int, rejected: int, warnings: int) -> Phrase:
    return Phrase(
        "errors: {errors}; rows rejected: {rejected}; warnings: {warnings}",
        "erreurs : {errors} ; lignes rejetées : {rejected} ; avertissements : {warnings}",
        errors=errors,
        rejected=rejected,
        warnings=warnings,
    )


def cannot_run(study: Path, found: Phrase, listed: bool) -> InputError:
    """The end of a check that has found errors. They are `listed` if problems.csv was written."""
    text = Phrase(
        "{study} cannot run ({found}).", "{study} ne peut pas tourner ({found}).", study=study.name, found=found
    )
    if not listed:
        text = joined(text, Phrase("--out DIR lists them all.", "--out DOSSIER en donne la liste."))
    return InputError(text, code="study-cannot-run")


def can_run(study: Path, found: Phrase, folders_read: Sequence[str]) -> Phrase:
    """The end of a check that leaves no doubt. `folders_read` hold results of an earlier run that this one reads."""
    if not folders_read:
        return Phrase("{study} can run ({found}).", "{study} peut tourner ({found}).", study=study.name, found=found)
    return Phrase(
        "When you run {study}, `sojourn run` needs an --out other than {folders} ({found}). The study reads the laws "
        "that an earlier run left there, which a run into that folder would replace. If it should not use those laws, "
        "have it fit its own.",
        "Pour lancer {study}, `sojourn run` demande un --out autre que {folders} ({found}). L'étude lit les lois qu'un "
        "calcul antérieur y a laissées, et qu'un calcul dans ce dossier remplacerait. Si elle ne doit pas s'en servir, "
        "elle doit ajuster ses propres lois.",
        study=study.name,
        folders=list(folders_read),
        found=found,
    )


def may_not_run(study: Path, found: Phrase, steps: Sequence[str]) -> Phrase:
    """The end of a check that has found no error, and could not rule one out."""
    return Phrase(
        "No error was found in {study} ({found}), but only the run will tell whether it gets through {steps}.",
        "Aucune erreur relevée dans {study} ({found}), mais seul le calcul complet permettra de valider {steps}.",
        study=study.name,
        found=found,
        steps=[f"[{step}]" for step in steps],
    )


def not_rehearsed(table: str) -> Notice:
    text = Phrase(
        "[{table}] was not tried in full: it is too large for a check, or is to run on a cluster, or needs a step "
        "that was not tried.",
        "L'étape [{table}] n'a pas été testée en entier : elle est trop lourde pour un contrôle, s'exécute sur un "
        "cluster, ou dépend d'une étape non testée.",
        table=table,
    )
    return Notice("not-rehearsed", text, "note", for_client=False)


def depends_on_model(table: str, error: InputError) -> Notice:
    text = Phrase(
        "[{table}] will stop if the fit retains a model that reads more columns: {why}",
        "[{table}] s'arrêtera si l'ajustement retient un modèle qui lit plus de colonnes : {why}",
        table=table,
        why=error.text,
    )
    return Notice("depends-on-model", text, "serious", for_client=False)
