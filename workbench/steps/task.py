"""What a step is given, what it makes, and how that reaches the console."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TYPE_CHECKING, Any, Generic, TypeAlias, TypeVar

from sojourn.common.notices import Notice, Progress, gravest_first
from sojourn.common.phrases import Phrase, Text
from sojourn.reports.document.signer import Signer
from sojourn.settings.base import Settings
from sojourn.settings.output import MaintenanceOutput
from sojourn.workbench.output.ledger import Content
from sojourn.workbench.output.reporting import draw_report, without_report

if TYPE_CHECKING:
    import pandas as pd

    from sojourn.bundle.archive import Bundle
    from sojourn.records.audit import Audit
    from sojourn.reports.document.model import Document

TaskSettings = TypeVar("TaskSettings", bound=Settings)
# A bundle, or its path; None for a step that is given none.
Laws: TypeAlias = "Bundle | Path | None"
BUNDLE_FILE = "laws.bundle"
# `sojourn check` must stay quick, so a step whose work far outweighs its reading is not rehearsed on more rows.
MOST_ROWS_REHEARSED = 200_000


def one_or_several(files: Sequence[Path]) -> Path | Sequence[Path]:
    return files[0] if len(files) == 1 else files


@dataclass(frozen=True)
class Task(Generic[TaskSettings]):
    """The work that is asked of a step.

    Attributes:
        sources: Its input files.
        output: Whether to draw a report, in which formats and language.
        laws: The bundle to use, or its path. For a valuation or a projection, it stands for those that the basis or
            the scenario names.
        signer: The names, the logo and the commentary of its report.
    """

    sources: Sequence[Path]
    settings: TaskSettings
    output: MaintenanceOutput
    progress: Progress
    laws: Laws = None
    signer: Signer = field(default_factory=Signer)

    @property
    def source(self) -> Path:
        return self.sources[0]

    @property
    def table(self) -> Path | Sequence[Path]:
        """Its input, for a reader that takes one file or several."""
        return one_or_several(self.sources)

    @property
    def bundle(self) -> "Bundle | None":
        """The laws, if they are already in memory, as those of a run are; None if `laws` is a path or is absent."""
        return None if isinstance(self.laws, Path) else self.laws

    def lightened(self, **changes: object) -> "Task[TaskSettings]":
        """The same work for a rehearsal: with no report, and with these settings changed."""
        return replace(self, settings=self.settings.model_copy(update=changes), output=without_report(self.output))


@dataclass
class Product:
    """What a step has made. Nothing is written until every step has succeeded.

    Attributes:
        files: The content of each file, by name.
        audits: The account of the rows of each input.
        rejected: The rows of the first input that were set aside.
        headline: The result in a line or two, for the console and the index page.
        reasons: For a follow-up, why each law is to be kept or refitted, which the index page gives.
        printed: Longer text for the console alone.
        report_notices: Those of the `notices` that come from drawing the report.
        scratch: A temporary folder that holds some of `files`, kept alive until they are written.
        temporary_inputs: Inputs that another step handed over, which a later run must not look for.
    """

    files: dict[str, Content]
    notices: Sequence[Notice] = ()
    audits: Sequence["Audit"] = ()
    rejected: "pd.DataFrame | None" = None
    headline: list[Phrase] = field(default_factory=list)
    reasons: dict[str, Phrase] = field(default_factory=dict)
    printed: list[Text] = field(default_factory=list)
    synthetic: bool = False
    report_notices: Sequence[Notice] = ()
    scratch: TemporaryDirectory[str] | None = None
    temporary_inputs: Sequence[Path] = ()

    @classmethod
    def of(
        cls,
        tables: Mapping[str, "pd.DataFrame"],
        notices: Sequence[Notice],
        audits: Sequence["Audit"],
        rejected: "pd.DataFrame | None" = None,
        summary: Mapping[str, object] | None = None,
    ) -> "Product":
        """A CSV file for each table, with warnings.csv, rejected.csv and summary.json."""
        from sojourn.workbench.output.tables import csv_files, json_bytes, notices_table

        all_tables = {**tables, "warnings": notices_table(notices)}
        if rejected is not None:
            all_tables["rejected"] = rejected
        files: dict[str, Content] = dict(csv_files(all_tables))
        synthetic = any(audit.synthetic for audit in audits)
        if summary:
            files["summary.json"] = json_bytes(summary)
            synthetic = synthetic or bool(summary.get("synthetic"))
        return cls(files, notices, audits, rejected, synthetic=synthetic)

    def add_bundle(self, bundle: "Bundle") -> None:
        from sojourn.bundle.archive import content_of

        self.files[BUNDLE_FILE] = content_of(bundle)

    def add_report(self, document: "Document", task: Task[Any]) -> None:
        """Add the report in each format asked for. What could not be drawn joins the warnings."""
        from sojourn.workbench.output.tables import csv_files, notices_table

        drawn = draw_report(document, task.output, task.signer, task.progress)
        self.files |= drawn.files
        self.report_notices = drawn.notices
        if drawn.notices:
            self.notices = gravest_first([*self.notices, *drawn.notices])
            self.files |= csv_files({"warnings": notices_table(self.notices)})

    def add_people(self, name: str, table: "pd.DataFrame", title: Text, task: Task[Any]) -> None:
        """Where the report is asked for in Excel, results by person get a workbook of their own, never sent with it."""
        if task.output.report and "xlsx" in task.output.formats:
            from sojourn.reports.people import tables_workbook

            self.files[f"{name}.xlsx"] = tables_workbook({name: table}, title, self.synthetic, task.output.lang)
