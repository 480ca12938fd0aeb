"""`sojourn bundle diff`: what changed from one bundle to another, and what it is worth."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import pandas as pd

from sojourn.bundle.archive import Bundle, load_bundle, provenance_of
from sojourn.bundle.comparing import changes_table
from sojourn.common.files import files_read
from sojourn.common.phrases import Language, Phrase, joined, labelled
from sojourn.reports.diff.section_names import SECTION_NAMES
from sojourn.settings.base import Settings
from sojourn.settings.output import MaintenanceOutput
from sojourn.settings.reading import Reading
from sojourn.simulation.diff.measures import Measure
from sojourn.simulation.diff.pricing import DiffRun, diff_with
from sojourn.workbench import messages
from sojourn.workbench.output import console
from sojourn.workbench.output.folder import check_folder, publish
from sojourn.workbench.output.reporting import possible_output, without_report
from sojourn.workbench.output.telling import tell_product
from sojourn.workbench.steps import STEPS
from sojourn.workbench.steps.step import Step
from sojourn.workbench.steps.task import Product, Task
from sojourn.workbench.study.file import Flags, Study, read_study, settings_for
from sojourn.workbench.study.sections import signing_of_command

NAME = "diff"
TITLE = Phrase("Change of laws", "Changement de lois")
# The kinds and the statuses of changes.csv.
_WORDS = {
    "data": Phrase("data", "données"),
    "setting": Phrase("setting", "paramètre"),
    "software": Phrase("software", "logiciel"),
    "law": Phrase("law", "loi"),
    "added": Phrase("added", "ajout"),
    "removed": Phrase("removed", "retrait"),
    "changed": Phrase("changed", "modification"),
    "same": Phrase("same", "identique"),
}


def run_diff(old: Path, new: Path, out: Path | None, flags: Flags, study_path: Path | None) -> None:
    """Print the changes, priced on the files of the study if one is given. They are written only if `out` is."""
    study = read_study(study_path) if study_path else None
    output = settings_for("output", MaintenanceOutput, flags, study)
    measures = []
    if study:
        priced = [step for step in STEPS if step.price and step.name in study.files]
        measures = measures_of(study, {step: study.settings(step.name, step.settings) for step in priced})
    if out:
        check_folder(out)
    output = possible_output(output) if out else without_report(output)
    signing = signing_of_command(output, NAME, SECTION_NAMES, study)
    task = Task([old, new], Settings(), output, console.progress(), signer=signing.signer_of(NAME))
    with files_read(digests=False) as read:
        product = diff_product(load_bundle(old), load_bundle(new), measures, task)
    tell_product(product)
    if not measures:
        *others, last = [f"[{step.name}]" for step in STEPS if step.price]
        console.tell_notices([messages.nothing_to_price_on(others, last)])
    if out:
        console.show_written(out, publish(out, NAME, product.files, [*read, *signing.files]))


def measures_of(study: Study, steps: Mapping[Step[Any], Reading]) -> list[Measure]:
    """The amounts on which to price a change. A step that names its own bundle does not depend on the study's."""
    measures = []
    for step, settings in steps.items():
        if step.price and step.name not in study.bundles:
            measures.append(step.price(study.files[step.name][0], settings, study))
    return measures


def diff_product(
    old: Bundle, new: Bundle, measures: Sequence[Measure], task: Task[Settings], lenient: bool = False
) -> Product:
    """If `lenient`, records that cannot be valued under both bundles give a warning, and not an error."""
    return present(diff_with(old, new, measures, task.progress, lenient), task)


def present(outcome: DiffRun, task: Task[Settings]) -> Product:
    """Every change is printed, and the headline says what they are worth."""
    from sojourn.reports.diff.report import changes_report
    from sojourn.reports.diff.worth import worth_lines

    result = outcome.result
    product = Product.of(result.tables, outcome.notices, [])
    product.synthetic = provenance_of(outcome.old).synthetic or provenance_of(outcome.new).synthetic
    if task.output.report:
        product.add_report(changes_report(outcome, product.synthetic), task)
    lang = console.language()
    changes = result.changes if lang == "en" else changes_table(outcome.old, outcome.new, lang)
    product.printed += _change_lines(changes, lang)
    laws = result.changes.query("kind == 'law'")
    differing = int((laws["status"] != "same").sum())
    count = Phrase("Laws that differ: {n} of {all}", "Lois modifiées : {n} sur {all}", n=differing, all=len(laws))
    product.headline += [count, *worth_lines(outcome)]
    return product


def _change_lines(changes: pd.DataFrame, lang: Language) -> list[str]:
    texts = []
    for change in changes.itertuples():
        lines = [labelled(joined(_WORDS[change.kind], change.name), _WORDS[change.status])]
        if change.old != change.new:
            if change.old:
                lines.append(labelled(Phrase("  old", "  avant"), change.old))
            if change.new:
                lines.append(labelled(Phrase("  new", "  après"), change.new))
        texts.append(joined(*lines, between="\n").say(lang))
    return texts
