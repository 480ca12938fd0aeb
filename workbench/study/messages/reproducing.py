"""What `sojourn bundle verify --study` finds."""

from collections.abc import Sequence
from pathlib import Path

from sojourn.common.errors import InputError
from sojourn.common.phrases import Phrase, joined


def no_file_for_laws(bundle: str, table: str, study: Path) -> InputError:
    text = Phrase(
        "{bundle} has laws of {table}, and {study} names no file under [{table}].",
        "{bundle} a des lois de {table}, et {study} ne nomme aucun fichier sous [{table}].",
        bundle=bundle,
        table=table,
        study=study.name,
    )
    return InputError(text, code="study-names-no-file", setting="file")


def not_reproduced(study: Path, bundle: str, differences: Sequence[Phrase]) -> InputError:
    head = Phrase(
        "{study} does not reproduce {bundle}:", "{study} ne reproduit pas {bundle} :", study=study.name, bundle=bundle
    )
    return InputError(joined(head, *differences, between="\n  "), code="not-reproduced")


def differs(difference: Phrase) -> Phrase:
    return Phrase("Differs: {what}", "Écart : {what}", what=difference)


def changes_no_law(cause: Phrase) -> Phrase:
    return Phrase("Note: {cause}, which changes no law.", "Note : {cause}, ce qui ne change aucune loi.", cause=cause)


def confirmed(use: str, is_inherited: bool) -> Phrase:
    if is_inherited:
        return Phrase("{use}: confirmed, against the parent", "{use} : confirmée, par le parent", use=use)
    return Phrase("{use}: confirmed, by a new fit", "{use} : confirmée, par un nouvel ajustement", use=use)


def reproduced(study: Path, bundle: str) -> Phrase:
    return Phrase(
        "{study} reproduces {bundle}: its inputs have the same digests, and its laws are the same to nine digits.",
        "{study} reproduit {bundle} : ses entrées ont les mêmes empreintes, et ses lois sont les mêmes à neuf "
        "chiffres près.",
        study=study.name,
        bundle=bundle,
    )


def other_parent(digest: str | None) -> Phrase:
    return Phrase(
        "the parent is not the one that the bundle names, whose SHA-256 is {digest}",
        "le parent n'est pas celui que désigne le fichier des lois, dont le SHA-256 est {digest}",
        digest=digest,
    )


def input_changed(name: str, table: str, digest: str) -> Phrase:
    return Phrase(
        "the input {name} has changed: no file of [{table}] has its SHA-256, {digest}",
        "l'entrée {name} a changé : aucun fichier de [{table}] n'a son SHA-256, {digest}",
        name=name,
        table=table,
        digest=digest,
    )


def input_unknown(path: Path) -> Phrase:
    return Phrase(
        "the input {name} is not one of the bundle's",
        "l'entrée {name} ne figure pas dans le fichier des lois",
        name=path.name,
    )


def law_differs(law: str, in_both: bool) -> Phrase:
    if in_both:
        return Phrase("the law {law} differs", "la loi {law} diffère", law=law)
    return Phrase("the law {law} is in only one of them", "la loi {law} ne figure que dans l'un des deux", law=law)


def other_model_retained(now: str, before: str) -> Phrase:
    return Phrase(
        "the fit retains {now}, not {before}", "l'ajustement retient {now}, et non {before}", now=now, before=before
    )


def changed(kind: str, name: str, old: str, new: str) -> Phrase:
    """A setting, or the version of a library, that differs between two fits."""
    unset = Phrase("unset", "non renseigné")
    return Phrase(
        "{kind} {name} was {old}, and is {new}",
        "{kind} {name} valait {old}, et vaut {new}",
        kind=Phrase(kind, {"setting": "le paramètre", "software": "le logiciel"}[kind]),
        name=name,
        old=old or unset,
        new=new or unset,
    )


def workforce_of_format_1() -> Phrase:
    return Phrase(
        "its workforce laws are of format 1, whose fit did not set the general level of pay apart or balance the "
        "models; they still predict what they did, but only their own release fits them again",
        "ses lois du personnel sont au format 1, dont l'ajustement n'isolait pas le niveau général des salaires et "
        "n'équilibrait pas les modèles ; leurs prédictions sont inchangées, mais seule leur version d'origine les "
        "reproduit",
    )
