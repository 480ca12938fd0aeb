"""What a step is given, what it makes, and how that reaches a folder and the console."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pandas as pd

from sojourn.bundle.archive import Bundle
from sojourn.common.notices import Notice, Progress
from sojourn.common.phrases import Phrase
from sojourn.records.audit import Audit
from sojourn.settings.output import MaintenanceOutput
from sojourn.workbench.output import console
from sojourn.workbench.output.folder import Content
from sojourn.workbench.output.tables import csv_files, json_bytes, notices_table

if TYPE_CHECKING:
    from sojourn.reports.document.model import Document


@dataclass(frozen=True)
class Task:
    """`laws` is the bundle to use. For a valuation or a projection, it stands for those that their own files name."""

    sources: Sequence[Path]
    settings: Any
    output: MaintenanceOutput
    progress: Progress
    laws: Bundle | Path | None = None

    @property
    def source(self) -> Path:
        return self.sources[0]

    @property
    def bundle(self) -> Bundle | None:
        return self.laws if isinstance(self.laws, Bundle) else None

    def drawn(self, document: "Document") -> dict[str, bytes]:
        self.progress("Drawing the report")
        from sojourn.reports.document.rendering import report_files

        return report_files(document, self.output.formats, self.output.lang)


@dataclass
class Product:
    """`headline` is the result in a line or two. `rejected` are rows of the first of `audits`.

    `scratch` keeps temporary files alive until they are written. `passing` are inputs that were only temporary.
    """

    files: dict[str, Content]
    notices: Sequence[Notice] = ()
    audits: Sequence[Audit] = ()
    rejected: pd.DataFrame | None = None
    headline: list[Phrase] = field(default_factory=list)
    printed: list[str] = field(default_factory=list)
    synthetic: bool = False
    scratch: object = None
    passing: Sequence[Path] = ()

    @classmethod
    def of(
        cls,
        tables: Mapping[str, pd.DataFrame],
        notices: Sequence[Notice],
        audits: Sequence[Audit],
        rejected: pd.DataFrame | None = None,
        summary: Mapping[str, Any] | None = None,
    ) -> "Product":
        listed = {"warnings": notices_table(notices)} | ({} if rejected is None else {"rejected": rejected})
        files: dict[str, Content] = {**csv_files({**tables, **listed})}
        if summary:
            files["summary.json"] = json_bytes(summary)
        synthetic = bool(summary and summary["synthetic"]) or any(audit.synthetic for audit in audits)
        return cls(files, notices, audits, rejected, synthetic=synthetic)

    def tell(self) -> None:
        console.tell_notices(self.notices)
        if self.rejected is not None and self.audits:
            console.tell_rejected(self.audits[0], self.rejected)
        for audit in self.audits:
            console.show_audit(audit)
        for line in (*self.printed, *(f"{each}{' (synthetic)' * self.synthetic}" for each in self.headline)):
            console.show(line)
