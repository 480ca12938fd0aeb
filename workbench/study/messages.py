"""The warnings and errors of a study: its file, its plan, its run, its check and its reproduction."""

from collections.abc import Sequence
from pathlib import Path

from sojourn.common.errors import InputError, nearest, quoted
from sojourn.common.notices import Notice
from sojourn.common.phrases import Phrase, Text, joined
from sojourn.settings.reading import Condition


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


def not_run(tables: Sequence[str]) -> Notice:
    text = Phrase(
        "These tables name no file, and were not run: {names}.",
        "Ces tables ne nomment aucun fichier, et sont sans effet : {names}.",
        names=list(tables),
    )
    return Notice("not-run", text)


def passed_on(taker: str, giver: str, keys: Sequence[str]) -> Notice:
    text = Phrase(
        "[{taker}] reads the same file as [{giver}], and takes from it: {keys}.",
        "[{taker}] lit le même fichier que [{giver}], et en reprend : {keys}.",
        taker=taker,
        giver=giver,
        keys=list(keys),
    )
    return Notice("passed-on", text, "note")


def other_column(taker: str, giver: str, name: str, found: str, named: str) -> Notice:
    text = Phrase(
        "[{giver}] reads {name} from '{named}', but [{taker}] finds '{found}' in the same file, and reads that. If "
        'both should read the first, write column.{name} = "{named}" under [{taker}] too. If not, name its own column '
        "there.",
        "[{giver}] lit {name} dans '{named}', mais [{taker}] trouve '{found}' dans le même fichier, et lit celle-ci. "
        'Si les deux doivent lire la première, écrivez aussi column.{name} = "{named}" sous [{taker}]. Sinon, '
        "nommez-y sa propre colonne.",
        taker=taker,
        giver=giver,
        name=name,
        found=str(found),
        named=named,
    )
    return Notice("steps-read-other-columns", text, "serious")


def steps_disagree(taker: str, givers: Sequence[str], key: str) -> Notice:
    text = Phrase(
        "{givers} give different values of {key} for the file that [{taker}] reads, so it takes none. Write {key} "
        "under [{taker}].",
        "{givers} donnent des valeurs différentes de {key} pour le fichier que lit [{taker}], qui n'en reprend donc "
        "aucune. Écrivez {key} sous [{taker}].",
        taker=taker,
        givers=[f"[{giver}]" for giver in givers],
        key=key,
    )
    return Notice("steps-disagree", text)


def other_scope(unfiltered: str, filtered: str, conditions: Sequence[str]) -> Notice:
    """The conditions are named by their columns alone, as their values could be those of people."""
    text = Phrase(
        "[{filtered}] filters its rows on {headers}, but [{unfiltered}] reads all the rows of the same file. Copy its "
        "line where under [{unfiltered}]; or, if all the rows are meant, write where = [] there.",
        "[{filtered}] filtre ses lignes sur {headers}, mais [{unfiltered}] lit toutes les lignes du même fichier. "
        "Copiez sa ligne where sous [{unfiltered}] ; ou, si toutes les lignes sont voulues, écrivez-y where = [].",
        filtered=filtered,
        unfiltered=unfiltered,
        headers=quoted(Condition.parse(condition).header for condition in conditions),
    )
    return Notice("steps-differ-in-scope", text, "serious")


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


def error_line(error: InputError) -> Phrase:
    return Phrase("Error: {why}", "Erreur : {why}", why=error.text)


def rejected_lines(file: str, count: int, reason: str, lines: Sequence[tuple[int, str]]) -> Phrase:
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
    text = Phrase("{study} can run ({found}).", "{study} peut tourner ({found}).", study=study.name, found=found)
    if not folders_read:
        return text
    other_folder = Phrase(
        "It reads a bundle in {folders}, so give the run another --out.",
        "Elle lit un bundle dans {folders} : donnez un autre --out au calcul.",
        folders=list(folders_read),
    )
    return joined(text, other_folder)


def may_not_run(study: Path, found: Phrase, steps: Sequence[str]) -> Phrase:
    """The end of a check that has found no error, and could not rule one out."""
    return Phrase(
        "No error was found in {study} ({found}), but only the run will tell whether it gets through {steps}.",
        "Aucune erreur n'a été trouvée dans {study} ({found}), mais seul le calcul dira s'il vient à bout de {steps}.",
        study=study.name,
        found=found,
        steps=[f"[{step}]" for step in steps],
    )


def not_rehearsed(table: str) -> Notice:
    text = Phrase(
        "[{table}] was not tried in full: it is too large for a check, or is to run on a cluster, or needs a step "
        "that was not tried.",
        "[{table}] n'a pas été essayé en entier : il est trop lourd pour un contrôle, ou doit tourner sur un cluster, "
        "ou dépend d'une étape qui n'a pas été essayée.",
        table=table,
    )
    return Notice("not-rehearsed", text, "note")


def depends_on_model(table: str, error: InputError) -> Notice:
    text = Phrase(
        "[{table}] will stop if the fit retains a model that reads more columns: {why}",
        "[{table}] s'arrêtera si l'ajustement retient un modèle qui lit plus de colonnes : {why}",
        table=table,
        why=error.text,
    )
    return Notice("depends-on-model", text, "serious")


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
        "le parent n'est pas celui que nomme le bundle, dont le SHA-256 est {digest}",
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
        "the input {name} is not one of the bundle's", "l'entrée {name} n'est pas de celles du bundle", name=path.name
    )


def law_differs(law: str, in_both: bool) -> Phrase:
    if in_both:
        return Phrase("the law {law} differs", "la loi {law} diffère", law=law)
    return Phrase("the law {law} is in only one of them", "la loi {law} n'est que dans l'un des deux", law=law)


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
        "n'équilibrait pas les modèles ; elles prédisent toujours de même, mais seule leur version les réajuste",
    )
