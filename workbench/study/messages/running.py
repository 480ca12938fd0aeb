"""The warnings and errors of a study's file, of its plan and of its run."""

from collections.abc import Sequence
from pathlib import Path

from sojourn.common.errors import InputError, nearest
from sojourn.common.law_names import law_title
from sojourn.common.notices import Notice
from sojourn.common.phrases import Phrase, joined


def all_of(faults: Sequence[InputError]) -> InputError:
    """Several faults as one error, a line each. It has the code and the setting of the first."""
    return faults[0].reworded(joined(*(fault.text for fault in faults), between="\n"))


def in_table(error: InputError, table: str, study: Path) -> InputError:
    text = Phrase(
        "{why} (Settings come from the flags and from [{table}] in {study}.)",
        "{why} (Les paramètres viennent des options et de [{table}] dans {study}.)",
        why=error.text,
        table=table,
        study=study,
    )
    return error.reworded(text)


def unknown_table(study: Path, name: str, tables: Sequence[str]) -> InputError:
    text = Phrase(
        "{study}: '{name}' is not a table of a study.{suggestion} Settings go under {tables}.",
        "{study} : '{name}' n'est pas une table d'une étude.{suggestion} Les paramètres vont sous {tables}.",
        study=study.name,
        name=name,
        suggestion=nearest(name, tables),
        tables=[f"[{table}]" for table in tables],
    )
    return InputError(text, code="unknown-table")


def unknown_key(study: Path, table: str, key: str, keys: Sequence[str]) -> InputError:
    text = Phrase(
        "{study}, [{table}]: '{key}' is not a setting.{suggestion}",
        "{study}, [{table}] : '{key}' n'est pas un paramètre.{suggestion}",
        study=study.name,
        table=table,
        key=key,
        suggestion=nearest(key, keys),
    )
    return InputError(text, code="unknown-setting")


def file_is_not_a_path(study: Path, table: str) -> InputError:
    text = Phrase(
        "{study}, [{table}]: write file as a path, in quotes.",
        "{study}, [{table}] : écrivez file comme un chemin, entre guillemets.",
        study=study.name,
        table=table,
    )
    return InputError(text, code="invalid-setting", setting="file")


def one_file_only(study: Path, table: str) -> InputError:
    text = Phrase(
        "{study}, [{table}]: this step reads one file. Write file as one path, in quotes.",
        "{study}, [{table}] : cette étape lit un seul fichier. Écrivez file comme un seul chemin, entre guillemets.",
        study=study.name,
        table=table,
    )
    return InputError(text, code="invalid-setting", setting="file")


def no_file_given(command: str, argument: str) -> InputError:
    text = Phrase(
        "{argument} is missing. Give it on the command line, or give a --study that has file under [{table}].",
        "Il manque {argument}. Donnez-le sur la ligne de commande, ou sous file dans [{table}], avec --study.",
        argument=argument.removesuffix("..."),
        table=command,
    )
    return InputError(text, code="file-not-given", setting=("file", "study"))


def no_file_in_table(study: Path, table: str) -> InputError:
    text = Phrase(
        '{study} names no file under [{table}]. Write file = "…" there, or give the file on the command line.',
        '{study} ne nomme aucun fichier sous [{table}]. Écrivez-y file = "…", ou donnez le fichier sur la ligne de '
        "commande.",
        study=study.name,
        table=table,
    )
    return InputError(text, code="study-names-no-file", setting="file")


def no_bundle_given(table: str) -> InputError:
    text = Phrase(
        "This command fits no law, and needs a bundle. Give one before any file, as in results/laws.bundle; or write "
        'bundle = "…" under [{table}] in the study. `sojourn run` fits the laws and uses them in one go.',
        "Cette commande n'ajuste aucune loi : il lui faut un fichier des lois. Donnez-le en premier, par exemple "
        'results/laws.bundle ; ou écrivez bundle = "…" sous [{table}] dans l\'étude. `sojourn run` enchaîne '
        "l'ajustement des lois et leur utilisation.",
        table=table,
    )
    return InputError(text, code="bundle-not-given", setting="bundle")


def no_file(study: Path) -> InputError:
    text = Phrase(
        '{study} names no file. Write file = "…" in the table of each step; `sojourn init` drafts that.',
        '{study} ne nomme aucun fichier. Écrivez file = "…" dans la table de chaque étape ; `sojourn init` le rédige.',
        study=study.name,
    )
    return InputError(text, code="study-names-no-file", setting="file")


def file_missing(study: Path, table: str, path: Path) -> InputError:
    text = Phrase(
        "{study}, [{table}]: the file {path} does not exist. Paths are relative to the study.",
        "{study}, [{table}] : le fichier {path} n'existe pas. Les chemins sont relatifs à l'étude.",
        study=study.name,
        table=table,
        path=path,
    )
    return InputError(text, code="file-missing", setting="file")


def keep_needs_parent(study: Path) -> InputError:
    text = Phrase(
        "{study}: keep needs parent, the bundle to take those laws from.",
        "{study} : keep nécessite parent, le fichier des lois à reconduire.",
        study=study.name,
    )
    return InputError(text, code="keep-needs-parent", setting="parent")


def no_law_planned(study: Path, table: str, law: str) -> InputError:
    text = Phrase(
        "{study}, [{table}] needs a law of {law}. Fit one, keep the parent's, or name a bundle there.",
        "{study}, [{table}] nécessite une loi de {law}. Ajustez-en une, reconduisez celle du parent, ou indiquez-y "
        "un fichier des lois avec bundle.",
        study=study.name,
        table=table,
        law=law,
    )
    return InputError(text, code="step-has-no-law", setting=("bundle", "keep"))


def no_law_fitted(table: str, law: str) -> InputError:
    text = Phrase(
        "[{table}] needs a law of {law}, and the fit gave none.",
        "[{table}] nécessite une loi de {law}, or l'ajustement n'en a produit aucune.",
        table=table,
        law=law,
    )
    return InputError(text, code="step-has-no-law", setting="bundle")


def would_replace_parent(parent: Path) -> InputError:
    text = Phrase(
        "{parent} is the parent, and this run would replace it. Give each year its own --out.",
        "{parent} est le parent, et ce calcul le remplacerait. Donnez à chaque année son propre --out.",
        parent=parent,
    )
    return InputError(text, code="would-replace-parent", setting="out")


def reads_replaced_file(table: str, path: Path) -> InputError:
    text = Phrase(
        "[{table}] reads {path}, which this run replaces. Last year's basis must name last year's bundle; and a law "
        "that the study does not fit must be kept from a parent, or named elsewhere.",
        "[{table}] lit {path}, que ce calcul remplace. Les hypothèses de l'exercice précédent doivent désigner le "
        "fichier des lois de cet exercice-là ; une loi que l'étude n'ajuste pas doit être reconduite du parent, ou "
        "lue dans un autre dossier.",
        table=table,
        path=path,
    )
    return InputError(text, code="would-replace-input")


def law_not_in_study(basis: Path, key: str, bundle: str, law: str) -> InputError:
    """A key of a basis names a bundle that does not exist, and the study has no law to put in its place."""
    text = Phrase(
        '{basis}: {key} = "{bundle}" needs a {law} law, which the study neither fits nor keeps, and that bundle does '
        "not exist. Have [workforce] fit it: if its laws include it, its warnings say what the censuses lack. Or give "
        "{key} a value of your own, or a bundle that exists.",
        "{basis} : {key} = \"{bundle}\" nécessite une loi {law}, que l'étude n'ajuste ni ne reconduit, et ce fichier "
        "n'existe pas. Faites-la ajuster par [workforce] : si elle est parmi ses laws, ses avertissements disent ce "
        "qui manque aux effectifs. Ou donnez à {key} votre propre valeur, ou un fichier des lois existant.",
        basis=basis.name,
        key=key,
        bundle=bundle,
        law=law,
    )
    return InputError(text, code="law-not-in-study")


def not_run(tables: Sequence[str]) -> Notice:
    text = Phrase(
        "These tables of the study name no file, and were not run: {names}.",
        "Ces tables de l'étude ne désignent aucun fichier et n'ont pas été exécutées : {names}.",
        names=list(tables),
    )
    remedy = Phrase('Write file = "…" in each, or remove it.', 'Écrivez file = "…" dans chacune, ou supprimez-la.')
    return Notice("not-run", text, remedy=remedy, for_client=False)


def laws_dropped(laws: Sequence[str]) -> Notice:
    text = Phrase(
        "These earlier laws were neither refitted nor kept, and are no longer available: {titles}.",
        "Ces lois antérieures n'ont été ni recalibrées ni reconduites, et ne sont plus disponibles : {titles}.",
        titles=[law_title(law) for law in laws],
    )
    remedy = Phrase(
        "To have them in the new bundle, fit them, or list them in keep under [run]: {names}.",
        "Pour qu'elles figurent dans le nouveau fichier des lois, recalibrez-les, ou citez-les dans keep sous [run] : "
        "{names}.",
        names=list(laws),
    )
    return Notice("laws-dropped", text, remedy=remedy)


def run_written(files: int, out: Path) -> Phrase:
    return Phrase("Wrote {n:file|files} in {out}.", "{n:fichier écrit|fichiers écrits} dans {out}.", n=files, out=out)


def reused(step: str) -> Phrase:
    return Phrase("== {step}: unchanged, reused", "== {step} : étape inchangée, résultats repris", step=step)


def stopped_in(step: str) -> Phrase:
    return Phrase(
        "The run stopped at [{step}], and wrote nothing.",
        "Le calcul s'est arrêté à l'étape [{step}], sans rien écrire.",
        step=step,
    )
