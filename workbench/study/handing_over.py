"""What one step of a study hands to the next: its laws, or a file. A run and its rehearsal both go by these rules."""

import json
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from sojourn.bundle.archive import Bundle, provenance_of
from sojourn.bundle.combining import combine, is_under, uses_of
from sojourn.workbench.output.ledger import Content
from sojourn.workbench.steps.step import After, Step
from sojourn.workbench.study.messages import running as messages
from sojourn.workbench.study.plan import Plan


@dataclass(frozen=True)
class HandedOver:
    """A file that one step has made and another reads. It exists only in memory until the run ends."""

    name: str
    content: bytes
    currency: str

    @classmethod
    def among(cls, files: Mapping[str, Content], after: After) -> "HandedOver":
        """`files` are those of the earlier steps, each step's in a folder of its name."""
        name = next(name for name in after.files if f"{after.step}/{name}" in files)
        summary = json.loads(_bytes_of(files[f"{after.step}/summary.json"]))
        return cls(name, _bytes_of(files[f"{after.step}/{name}"]), after.currency(summary))


def _bytes_of(content: Content) -> bytes:
    return content.read_bytes() if isinstance(content, Path) else content


@contextmanager
def sources_of(named: Sequence[Path], handed_over: HandedOver | None) -> Iterator[Sequence[Path]]:
    """The files that a step's table names; or else the one that it is handed, which is on disk for this block."""
    if handed_over is None:
        yield named
        return
    with TemporaryDirectory() as scratch:
        path = Path(scratch, handed_over.name)
        path.write_bytes(handed_over.content)
        yield [path]


def joined_bundle(plan: Plan, fitted: Sequence[Bundle]) -> Bundle | None:
    """The laws just fitted, and those kept from the parent. The run's label and note win over those of the fits."""
    source_of = {law: bundle for bundle in fitted for law in uses_of(bundle)}
    if plan.parent:
        source_of |= dict.fromkeys(plan.kept, plan.parent)
    if not source_of:
        return None
    provenances = [provenance_of(bundle) for bundle in fitted]
    label = _first_given([plan.run.label, *(provenance.label for provenance in provenances)])
    note = _first_given([plan.run.note, *(provenance.note for provenance in provenances)])
    return combine(source_of, plan.parent, label, note)


def _first_given(texts: list[str | None]) -> str | None:
    return next((text for text in texts if text), None)


def laws_for(step: Step[Any], bundle: Bundle | None, plan: Plan) -> Bundle | Path | None:
    """The bundle that the step's table names; or else the run's, if it has a law that the step uses."""
    if step.name in plan.study.bundles:
        return plan.study.bundles[step.name]
    if bundle and any(is_under(law, used) for law in uses_of(bundle) for used in step.uses):
        return bundle
    if step.takes_bundle:
        raise messages.no_law_fitted(step.name, step.uses[0])
    return None
