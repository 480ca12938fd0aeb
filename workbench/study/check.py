"""`sojourn check`: read every file of a study, fit nothing, and list every problem."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, NamedTuple

import pandas as pd

from sojourn.common.errors import InputError
from sojourn.common.files import files_read
from sojourn.common.notices import Notice
from sojourn.records.audit import Audit
from sojourn.settings.reading import Reading
from sojourn.workbench.drafting.guesses import GUESSES, setting_to_guess
from sojourn.workbench.output import console
from sojourn.workbench.output.folder import check_folder, publish
from sojourn.workbench.output.tables import csv_files
from sojourn.workbench.steps import STEPS
from sojourn.workbench.steps.inspection import Checked, Foreseen, Inspection
from sojourn.workbench.steps.step import Step
from sojourn.workbench.study import messages
from sojourn.workbench.study.file import read_study
from sojourn.workbench.study.plan import Plan, plan_of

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
    """The problems found so far. Each is printed as it is added."""

    problems: list[Problem] = field(default_factory=list)

    def add_error(self, step: str, error: InputError) -> None:
        problem = Problem(step, "error", problem=str(error))
        if problem not in self.problems:
            self.problems.append(problem)
            console.tell(f"Error: {error}")

    def add_notices(self, step: str, notices: Sequence[Notice]) -> None:
        # The rejected rows are listed one by one, so their count would say it twice.
        notices = [notice for notice in notices if notice.code != "rejected-rows"]
        self.problems += [Problem(step, notice.level, problem=str(notice)) for notice in notices]
        console.tell_notices(notices)

    def add_rejected(self, step: str, file: str, rows: pd.DataFrame) -> None:
        """List every row, and print the first lines for each reason. Rows are of `file`, unless they name their own."""
        if "file" not in rows:
            rows = rows.assign(file=file)
        for cells in rows[["file", "line", "column", "value", "reason"]].to_numpy():
            self.problems.append(Problem(step, "rejected", *cells))
        for (name, reason), alike in rows.groupby(["file", "reason"], sort=False):
            places = []
            for row in alike[:_LINES_SHOWN].itertuples():
                places.append(f"line {row.line} ('{row.value}')" if row.value else f"line {row.line}")
            if len(alike) > _LINES_SHOWN:
                places.append("…")
            console.tell(f"Rejected: {name}, {len(alike):,} × {reason}: {', '.join(places)}")

    def count(self, *levels: str) -> int:
        return sum(problem.level in levels for problem in self.problems)


def check_study(path: Path, out: Path | None) -> None:
    """Check the study, then the files of each step. Any error is raised at the end, once all are listed."""
    if out:
        check_folder(out)
    findings = Findings()
    foreseen = Foreseen()
    with files_read(digests=False) as read:
        plan = plan_of(read_study(path, lenient=True), {})
        for fault in plan.faults:
            findings.add_error("study", fault)
        for step in STEPS:
            if step.name in plan.study.files or step in plan.steps:
                _check_step(step, plan, foreseen, findings)
    if out:
        table = pd.DataFrame(findings.problems, columns=Problem._fields).astype({"line": "Int64"})
        console.show_written(out, publish(out, "check", csv_files({"problems": table}), read))
    counts = messages.counts(findings.count("error"), findings.count("rejected"), findings.count("serious", "warning"))
    if findings.count("error"):
        raise messages.cannot_run(path, counts, listed=out is not None)
    console.show(f"{path.name} can run ({counts}).")


def _check_step(step: Step[Any], plan: Plan, foreseen: Foreseen, findings: Findings) -> None:
    """Make each of the step's checks, with no limit on rejected rows until they have all been listed."""
    console.tell(f"== {step.name}")
    settings = plan.steps.get(step) or _salvaged_settings(step, plan)
    if settings is None:
        return
    inspection = Inspection(
        files=plan.study.files.get(step.name, []),
        settings=settings.model_copy(update={"max_rejected": _ALMOST_ALL}),
        plan=plan,
        foreseen=foreseen,
        named_bundle=plan.study.bundles.get(step.name),
        uses=step.uses,
    )
    for check in step.checks:
        checked = _with_guesses(check, inspection, step.name, findings)
        if checked.rejected is not None:
            findings.add_rejected(step.name, checked.audits[0].name, checked.rejected)
        for refusal in checked.refusals:
            findings.add_error(step.name, refusal)
        findings.add_notices(step.name, checked.notices)
        for audit in checked.audits:
            console.show_audit(audit)
            if _invalid_share(audit) > settings.max_rejected:
                error = messages.too_many_rejected(audit.name, _invalid_share(audit), settings.max_rejected)
                findings.add_error(step.name, error)


def _salvaged_settings(step: Step[Any], plan: Plan) -> Reading | None:
    """A step whose settings are wrong still has its files read, without the keys at fault. None if that cannot be."""
    if not all(path.is_file() for path in plan.study.files[step.name]):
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


def _invalid_share(audit: Audit) -> float:
    """A row of totals is set aside, but is no fault of the file."""
    return (audit.rejected - audit.totals_rows) / audit.read
