"""`write_report` and `write_tables`: a result in Python, as the files that its command would write."""

from collections.abc import Callable, Mapping, Sequence
from contextlib import closing
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, get_args

import pandas as pd
import pyarrow as pa

from sojourn.common.notices import quiet
from sojourn.common.results import Origin, Result, raise_warnings
from sojourn.settings.output import Format, MaintenanceOutput
from sojourn.workbench import diff, follow_up, messages
from sojourn.workbench.output.folder import check_folder, publish
from sojourn.workbench.output.ledger import Content
from sojourn.workbench.output.reporting import missing_library, with_format_of_template
from sojourn.workbench.output.tables import ParquetInParts, notices_table
from sojourn.workbench.steps import STEP_NAMED, STEPS
from sojourn.workbench.steps.task import Product, Task
from sojourn.workbench.study.sections import OTHER_SECTIONS, sections_of_step, signing_of_command

_PRESENT: dict[str, Callable[[Any, Task[Any]], Product] | None] = {
    **{step.name: step.present for step in STEPS},
    follow_up.NAME: follow_up.present,
    diff.NAME: diff.present,
}
# Frames from `raise_warnings` to the user's own line: itself, `write_report` here, and the result's method.
_FRAMES_TO_CALLER = 4


def write_report(origin: Origin, out: Path, asked: Mapping[str, object]) -> list[Path]:
    """Write the report in the file `out`, in the format that its name ends in; or else in the folder `out`."""
    only_format = _format_of(out, get_args(Format))
    if only_format:
        if "formats" in asked:
            raise messages.formats_with_a_file(out)
        asked = {**asked, "formats": only_format}
    output = MaintenanceOutput.parse({**asked, "report": True})
    if not only_format:
        output = with_format_of_template(output)
    absent = missing_library(output)
    if absent:
        raise messages.library_missing(absent)
    folder = out.parent if only_format else out
    check_folder(folder)

    name = origin.command
    sections = OTHER_SECTIONS[name] if name in OTHER_SECTIONS else sections_of_step(STEP_NAMED[name], origin.settings)
    signing = signing_of_command(output, name, sections, study=None)
    present = _PRESENT[name]
    assert present, "every step that has a public function can present its result"
    task: Task[Any] = Task([], origin.settings, output, quiet, signer=signing.signer_of(name))
    product = present(origin.outcome, task)
    raise_warnings(product.report_notices, _FRAMES_TO_CALLER)

    if only_format:
        return _write_file(out, product.files[f"report.{only_format}"], signing.files)
    files = {file: content for file, content in product.files.items() if file.startswith(("report.", "explore."))}
    return [folder / file for file in publish(folder, f"{name} report", files, signing.files)]


def write_tables(result: Result, out: Path, lang: object) -> list[Path]:
    """Write the tables in the workbook `out`, or else as the command's files in the folder `out`."""
    language = MaintenanceOutput.parse({"lang": lang}).lang
    rejected = getattr(result, "rejected", None)
    if _format_of(out, ["xlsx"]):
        try:
            from sojourn.reports.people import tables_workbook
        except ModuleNotFoundError as error:
            raise messages.library_missing(error.name or str(error)) from None
        tables = {**result.tables, "warnings": notices_table(result._notices, language)}
        if rejected is not None:
            tables["rejected"] = rejected
        return _write_file(out, tables_workbook(tables, out.stem, result._synthetic, language))

    files = Product.of(result.tables, result._notices, [], rejected, getattr(result, "summary", None)).files
    careers = getattr(result, "careers", None)
    with TemporaryDirectory() as scratch:
        if careers is not None:
            files["careers.parquet"] = _as_parquet(careers, Path(scratch, "careers.parquet"), result._synthetic)
        return [out / file for file in publish(out, f"{result._origin.command} tables", files)]


def _as_parquet(careers: pd.DataFrame, path: Path, synthetic: bool) -> Path:
    with closing(ParquetInParts(path)) as file:
        file.write(pa.Table.from_pandas(careers, preserve_index=False))
        file.label(synthetic)
    return path


def _format_of(out: Path, formats: Sequence[str]) -> str | None:
    """The format that a file's name ends in; None for a folder. A name that ends like any other file is refused."""
    ending = out.suffix.lower().removeprefix(".")
    if out.is_dir() or not ending.isalpha():
        return None
    if ending not in formats:
        raise messages.unknown_ending(out, formats)
    return ending


def _write_file(out: Path, content: Content, inputs: Sequence[Path] = ()) -> list[Path]:
    """Each file has its own entry in the ledger, so that writing one does not remove another."""
    publish(out.parent, f"write {out.name}", {out.name: content}, inputs, by_name=True)
    return [out]
