"""`sojourn check`: read every file of a study, rehearse each step, and list every problem."""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, NamedTuple

import pandas as pd

from sojourn.common.errors import InputError, noting_refusal
from sojourn.common.files import files_read
from sojourn.common.notices import Notice
from sojourn.records.audit import Audit
from sojourn.records.files.sources import split_sheet
from sojourn.settings.output import MaintenanceOutput
from sojourn.settings.reading import Reading
from sojourn.workbench.drafting.guesses import GUESSES, setting_to_guess
from sojourn.workbench.failures import tell_error
from sojourn.workbench.output import accounts, console
from sojourn.workbench.output.folder import check_folder, publish
from sojourn.workbench.output.reporting import possible_output, without_report
from sojourn.workbench.output.tables import csv_files
from sojourn.workbench.output.telling import show_account
from sojourn.workbench.steps import STEPS
from sojourn.workbench.steps.inspection import Checked, Foreseen, Inspection
from sojourn.workbench.steps.step import Step
from sojourn.workbench.steps.task import BUNDLE_FILE, Laws
from sojourn.workbench.study.file import read_study
from sojourn.workbench.study.messages import checking as messages
from sojourn.workbench.study.plan import Plan, plan_of
from sojourn.workbench.study.rehearsal import Rehearsal
from sojourn.workbench.study.reuse import RECORD
from sojourn.workbench.study.sections import signing_of_study

_LINES_SHOWN = 10
# Just under 1, so that a file is read whatever share of it is invalid, but one with no valid row is refused with its
# reasons.
_ALMOST_ALL = 1 - 1e-9


class Problem(NamedTuple):
    """A row of problems.csv. Its `level` is that of a notice, "error" if it would stop a run, or "rejected"."""

    step: str
    level: str
    file: str = ""
    line: int | None = None
    column: str = ""
    value: str = ""
    problem: str = ""


@dataclass
class Findings:
    """The problems found so far. Each is printed as it is added.

    Attributes:
        rows_read: The rows of each step's files.
        in_doubt: The steps that may stop a run, though no error was found in them.
    """

    problems: list[Problem] = field(default_factory=list)
    rows_read: Counter[str] = field(default_factory=Counter)
    in_doubt: list[str] = field(default_factory=list)

    def add_error(self, step: str, error: InputError) -> None:
        problem = Problem(step, "error", problem=str(error))
        if problem not in self.problems:
            self.problems.append(problem)
            tell_error(error, in_study=True)

    def add_notices(self, step: str, notices: Sequence[Notice]) -> None:
        # The rejected rows are listed one by one, so their count would say it twice.
        notices = [notice for notice in notices if notice.code != "rejected-rows"]
        self.problems += [Problem(step, notice.level, problem=str(notice)) for notice in notices]
        console.tell_notices(notices)

    def add_rejected(self, step: str, audits: Sequence[Audit], rows: pd.DataFrame) -> None:
        """List every row, and print the first lines for each reason. Rows are of the first file, or name their own."""
        if "file" not in rows:
            rows = rows.assign(file=audits[0].name)
        reasons = accounts.reasons_by_english(audits)
        for cells in rows[["file", "line", "column", "value", "reason"]].to_numpy():
            self.problems.append(Problem(step, "rejected", *cells))
        for (name, reason), alike in rows.groupby(["file", "reason"], sort=False):
            lines = [(row.line, row.value) for row in alike[:_LINES_SHOWN].itertuples()]
            console.tell(messages.rejected_lines(name, len(alike), reasons.get(reason, reason), lines))

    def has_error(self, step: str) -> bool:
        return any(problem.step == step and problem.level == "error" for problem in self.problems)

    def count(self, *levels: str) -> int:
        return sum(problem.level in levels for problem in self.problems)


def check_study(path: Path, out: Path | None) -> None:
    """Check the study, then read and rehearse each step. Any error is raised at the end, once all are listed."""
    if out:
        check_folder(out)
    findings = Findings()
    foreseen = Foreseen()
    with files_read(digests=False) as read:
        plan = plan_of(read_study(path, lenient=True), {})
        rehearsal = Rehearsal(plan, _output_of(plan))
        for fault in plan.faults:
            findings.add_error("study", fault)
        for step in STEPS:
            if step.name in plan.study.files or step in plan.steps:
                _check_step(step, plan, foreseen, rehearsal.known_laws(step), findings)
            if step in plan.steps and not findings.has_error(step.name):
                _rehearse(step, rehearsal, findings)
    if out:
        table = pd.DataFrame(findings.problems, columns=Problem._fields).astype({"line": "Int64"})
        console.show_written(out, publish(out, "check", csv_files({"problems": table}), read))
    counts = messages.counts(findings.count("error"), findings.count("rejected"), findings.count("serious", "warning"))
    if findings.count("error"):
        raise messages.cannot_run(path, counts, listed=out is not None)
    if findings.in_doubt:
        console.show(messages.may_not_run(path, counts, findings.in_doubt))
    else:
        console.show(messages.can_run(path, counts, _results_among(read)))


def _output_of(plan: Plan) -> MaintenanceOutput:
    """What a run would write. A report that cannot be drawn, or signed, is added to the faults of the plan."""
    with noting_refusal(plan.faults):
        output = possible_output(plan.study.settings("output", MaintenanceOutput))
        signing_of_study(output, plan.study)
        return output
    return without_report(MaintenanceOutput.parse({}))


def _results_among(read: Iterable[Path]) -> list[str]:
    """The folders in which a run has written one of these files as its bundle. Another run there would replace it."""
    return sorted({str(path.parent) for path in read if path.name == BUNDLE_FILE and path.with_name(RECORD).exists()})


def _rehearse(step: Step[Any], rehearsal: Rehearsal, findings: Findings) -> None:
    """A step that rests on a faulty one is not tried, as its refusal would only echo that fault."""
    rests_on_others = bool(step.uses or step.after)
    if rests_on_others and rehearsal.plan.faults:
        return
    if findings.count("error") and not rehearsal.is_ready_for(step):
        return
    try:
        doubt = rehearsal.try_step(step, findings.rows_read[step.name])
    except InputError as error:
        findings.add_error(step.name, error)
        return
    if doubt:
        findings.add_notices(step.name, [doubt])
        findings.in_doubt.append(step.name)


def _check_step(step: Step[Any], plan: Plan, foreseen: Foreseen, laws: Laws, findings: Findings) -> None:
    """Make each of the step's checks, with no limit on rejected rows until they have all been listed."""
    console.tell(f"== {step.name}")
    settings = plan.steps.get(step) or _salvaged_settings(step, plan)
    if settings is None:
        return
    settings = plan.study.for_laws(step, settings, laws)
    findings.add_notices(step.name, plan.study.sharing_notices(step, laws))
    inspection = Inspection(
        files=plan.study.files.get(step.name, []),
        settings=settings.model_copy(update={"max_rejected": _ALMOST_ALL}),
        plan=plan,
        foreseen=foreseen,
        laws=laws,
    )
    for check in step.checks:
        checked = _with_guesses(check, inspection, step.name, findings)
        if checked.rejected is not None:
            findings.add_rejected(step.name, checked.audits, checked.rejected)
        for refusal in checked.refusals:
            findings.add_error(step.name, refusal)
        findings.add_notices(step.name, checked.notices)
        for audit in checked.audits:
            show_account(audit)
            findings.rows_read[step.name] += audit.used
            if audit.share_rejected > settings.max_rejected:
                error = messages.too_many_rejected(audit.name, audit.share_rejected, settings.max_rejected)
                findings.add_error(step.name, error)


def _salvaged_settings(step: Step[Any], plan: Plan) -> Reading | None:
    """A step whose settings are wrong still has its files read, without the keys at fault. None if that cannot be."""
    if step.name not in plan.study.files:
        return None
    if not all(split_sheet(path).path.is_file() for path in plan.study.files[step.name]):
        return None
    table = plan.study.tables[step.name]
    while True:
        try:
            return plan.study.settings(step.name, step.settings)
        except InputError as error:
            at_fault = [key for key in error.settings if key in table]
            if not at_fault:
                return None
            del table[at_fault[0]]


def _with_guesses(
    check: Callable[[Inspection[Any]], Checked], inspection: Inspection[Any], step: str, findings: Findings
) -> Checked:
    """What a file leaves open is reported as an error, then guessed, so that its rows are checked all the same."""
    while True:
        try:
            return check(inspection)
        except InputError as error:
            findings.add_error(step, error)
            key = setting_to_guess(error, inspection.settings)
            if key is None:
                return Checked()
            inspection = replace(inspection, settings=inspection.settings.model_copy(update={key: GUESSES[key]}))
