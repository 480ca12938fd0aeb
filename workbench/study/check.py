"""`sojourn check`: read every file of a study, fit nothing, and list every problem."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import pandas as pd

from sojourn.common.errors import InputError
from sojourn.common.files import files_read
from sojourn.common.notices import Notice
from sojourn.workbench import readings
from sojourn.workbench.drafting.tables import GUESSES, unsettled
from sojourn.workbench.output import console
from sojourn.workbench.output.folder import check_folder, publish
from sojourn.workbench.output.tables import csv_files
from sojourn.workbench.study.file import read_study
from sojourn.workbench.study.plan import Plan, plan_of

_SHOWN = 10
_COLUMNS = ["step", "level", "file", "line", "column", "value", "problem"]


@dataclass
class Findings:
    """An `error` would stop a run. A `rejected` row would be left out of it."""

    rows: list[tuple[object, ...]] = field(default_factory=list)

    def error(self, step: str, text: str) -> None:
        if (row := (step, "error", "", None, "", "", text)) not in self.rows:
            self.rows.append(row)
            console.tell(f"Error: {text}")

    def notices(self, step: str, notices: Sequence[Notice]) -> None:
        for each in notices:
            if each.code == readings.FAULT:
                self.error(step, str(each))
        own = [each for each in notices if each.code not in ("rejected-rows", readings.FAULT)]
        self.rows += [(step, each.level, "", None, "", "", str(each)) for each in own]
        console.tell_notices(own)

    def rejected(self, step: str, file: str, rows: pd.DataFrame) -> None:
        rows = rows if "file" in rows else rows.assign(file=file)
        self.rows += [
            (step, "rejected", *each) for each in rows[["file", "line", "column", "value", "reason"]].to_numpy()
        ]
        for (name, reason), own in rows.groupby(["file", "reason"], sort=False):
            places = [f"line {row.line}" + f" ('{row.value}')" * bool(row.value) for row in own[:_SHOWN].itertuples()]
            console.tell(f"Rejected: {name}, {len(own):,} × {reason}: {', '.join(places)}{', …' * (len(own) > _SHOWN)}")


def check_study(path: Path, out: Path | None) -> None:
    if out:
        check_folder(out)
    with files_read(digests=False) as read:
        plan, findings = plan_of(read_study(path, lenient=True), {}), Findings()
        for fault in plan.faults:
            findings.error("study", fault)
        for name in (name for name in readings.READERS if name in (*plan.study.files, *plan.steps)):
            console.tell(f"== {name}")
            for reader in readings.READERS[name] if (settings := _settings(plan, name)) else ():
                _check(name, reader, plan, settings, findings)
    table = pd.DataFrame(findings.rows, columns=_COLUMNS).astype({"line": "Int64"})
    if out:
        console.show(f"Wrote in {out}: {', '.join(publish(out, 'check', csv_files({'problems': table}), read))}")
    counts = table["level"].value_counts()
    doubts = counts.get("serious", 0) + counts.get("warning", 0)
    summary = f"errors: {counts.get('error', 0):,}; rows rejected: {counts.get('rejected', 0):,}; warnings: {doubts:,}"
    if "error" in counts:
        raise InputError(f"{path.name} cannot run ({summary})." + " --out DIR lists them all." * (not out))
    console.show(f"{path.name} can run ({summary}).")


def _settings(plan: Plan, name: str) -> Any:
    """A step whose settings are wrong still has its file read, without the keys at fault."""
    if name in plan.steps:
        return plan.steps[name]
    if not all(each.is_file() for each in plan.study.files[name]):
        return None
    table = plan.study.tables[name]
    for _ in range(len(table) + 1):
        try:
            return plan.study.settings(name)
        except InputError as error:
            if not (
                wrong := [
                    key
                    for key in (each.replace("-", "_") for each in re.findall("--([a-z-]+)", str(error)))
                    if key in table
                ]
            ):
                break
            del table[wrong[0]]
    return None


def _check(name: str, reader: Callable[..., readings.Read], plan: Plan, settings: Any, findings: Findings) -> None:
    # Just under 1, so that a file with no valid row is refused with its reasons.
    limit, settings = settings.max_rejected, settings.model_copy(update={"max_rejected": 1 - 1e-9})
    while True:
        try:
            audits, rejected, notices = reader(plan.study.files.get(name, []), settings, plan)
            break
        except InputError as error:
            findings.error(name, str(error))
            # What a file leaves open is reported, then guessed, so that its rows are checked all the same.
            keys = unsettled(error, settings)
            if not keys:
                return
            settings = settings.model_copy(update={keys[0]: GUESSES[keys[0]]})
    if rejected is not None:
        findings.rejected(name, audits[0].name, rejected)
    findings.notices(name, notices)
    for audit in audits:
        console.show_audit(audit)
        totals = sum(rule.rows for rule in audit.rules if str(rule.reason) == "a row of totals")
        if (share := (audit.rejected - totals) / audit.read) > limit:
            findings.error(
                name, f"{audit.name}: {share:.1%} of the rows are invalid, above max_rejected, {limit * 100:g}%."
            )
