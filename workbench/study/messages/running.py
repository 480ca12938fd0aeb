"""The warnings and errors of a study's file, of its plan and of its run."""

from collections.abc import Sequence
from pathlib import Path

from sojourn.common.errors import InputError, nearest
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
        "Il manque {argument}. Donnez-le sur la ligne de commande, ou donnez une --study qui a file sous [{table}].",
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
        "Cette commande n'ajuste aucune loi, et demande un bundle. Donnez-le avant tout fichier, par exemple "
        'results/laws.bundle ; ou écrivez bundle = "…" sous [{table}] dans l\'étude. `sojourn run` ajuste les lois et '
        "les utilise d'un seul tenant.",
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
        "{study}, [{table}] : le fichier {path} n'existe pas. Les chemins partent du dossier de l'étude.",
        study=study.name,
        table=table,
        path=path,
    )
    return InputError(text, code="file-missing", setting="file")


def keep_needs_parent(study: Path) -> InputError:
    text = Phrase(
        "{study}: keep needs parent, the bundle to take those laws from.",
        "{study} : keep demande parent, le bundle où prendre ces lois.",
        study=study.name,
    )
    return InputError(text, code="keep-needs-parent", setting="parent")


def no_law_planned(study: Path, table: str, law: str) -> InputError:
    text = Phrase(
        "{study}, [{table}] needs a law of {law}. Fit one, keep the parent's, or name a bundle there.",
        "{study}, [{table}] demande une loi de {law}. Ajustez-en une, conservez celle du parent, ou nommez-y un "
        "bundle.",
        study=study.name,
        table=table,
        law=law,
    )
    return InputError(text, code="step-has-no-law", setting=("bundle", "keep"))


def no_law_fitted(table: str, law: str) -> InputError:
    text = Phrase(
        "[{table}] needs a law of {law}, and the fit gave none.",
        "[{table}] demande une loi de {law}, et l'ajustement n'en a donné aucune.",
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
        "[{table}] lit {path}, que ce calcul remplace. La base de l'an dernier doit nommer le bundle de l'an dernier ; "
        "et une loi que l'étude n'ajuste pas doit être conservée d'un parent, ou nommée ailleurs.",
        table=table,
        path=path,
    )
    return InputError(text, code="would-replace-input")


def law_not_in_study(basis: Path, key: str, bundle: str, law: str) -> InputError:
    text = Phrase(
        '{basis}: {key} = "{bundle}" needs a {law} law, which the study neither fits nor keeps, and that bundle does '
        "not exist. Have [workforce] fit it: if its laws include it, its warnings say what the censuses lack. Or give "
        "{key} a value of your own, or a bundle that exists.",
        "{basis} : {key} = \"{bundle}\" demande une loi {law}, que l'étude n'ajuste ni ne conserve, et ce bundle "
        "n'existe pas. Faites-la ajuster par [workforce] : si elle est parmi ses laws, ses avertissements disent ce "
        "qui manque aux effectifs. Ou donnez à {key} votre propre valeur, ou un bundle qui existe.",
        basis=basis.name,
        key=key,
        bundle=bundle,
        law=law,
    )
    return InputError(text, code="law-not-in-study")


def not_run(tables: Sequence[str]) -> Notice:
    text = Phrase(
        "These tables name no file, and were not run: {names}.",
        "Ces tables ne nomment aucun fichier, et sont sans effet : {names}.",
        names=list(tables),
    )
    return Notice("not-run", text)


def laws_dropped(laws: Sequence[str]) -> Notice:
    text = Phrase(
        "The parent's {names} are neither refitted nor kept, so the new bundle lacks them.",
        "Les lois {names} du parent ne sont ni réajustées ni conservées : le nouveau bundle ne les a pas.",
        names=list(laws),
    )
    return Notice("laws-dropped", text)


def run_written(files: int, out: Path, has_report: bool) -> Phrase:
    text = Phrase("Wrote {n:file|files} in {out}.", "{n:fichier écrit|fichiers écrits} dans {out}.", n=files, out=out)
    if has_report:
        return joined(text, Phrase("Open {page}", "Ouvrez {page}", page=out / "report.html"))
    return text


def reused(step: str) -> Phrase:
    return Phrase("== {step}: unchanged, reused", "== {step} : inchangé, repris", step=step)
