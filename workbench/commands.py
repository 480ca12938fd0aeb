"""One step as a command of its own: make its product, and write it."""

import gc
from collections.abc import Mapping, Sequence
from contextlib import nullcontext
from pathlib import Path
from typing import Any

from sojourn.common.errors import InputError
from sojourn.common.files import files_read, reading_ahead
from sojourn.workbench.output import console
from sojourn.workbench.output.folder import check_folder, publish
from sojourn.workbench.output.reporting import possible
from sojourn.workbench.study.file import STEPS, settings_for


def perform(
    name: str,
    sources: Sequence[Path],
    out: Path,
    flags: Mapping[str, Any],
    study: Path | None,
    laws: Path | None = None,
) -> None:
    """`out` is a folder; or a file, for a step that has one table, whose rejected rows then go beside it."""
    step, settings, output = STEPS[name], settings_for(name, flags, study), settings_for("output", flags, study)
    if step.table and out.is_dir():
        raise InputError(f"{out} is a folder. Give --out the name of a CSV file.")
    folder = out.parent if step.table else out
    check_folder(folder)
    if name == "reserve" and not output.model_fields_set & {"report", "formats"}:
        # Scripts call it for its tables, and it then loads no plotting library.
        output = output.model_copy(update={"report": False})
    output = output if step.table else possible(output)
    with files_read(digests=False) as read, reading_ahead(sources[0]) if step.fits else nullcontext():
        # Importing pandas makes objects by the hundred thousand; scanning them for cycles is a tenth of a short run.
        gc.disable()
        try:
            from sojourn.workbench.products import Task

            make = step.maker(name)
            gc.freeze()
        finally:
            gc.enable()
        product = make(Task(sources, settings, output, console.progress(), laws))
    files = product.files
    if step.table:
        rejected = {f"{out.stem}_rejected.csv": files["rejected.csv"]} if product.audits[0].rejected else {}
        name, files = f"{name} {out.name}", {out.name: files[step.table]} | rejected
    written = publish(folder, name, files, [*sources, *read])
    product.tell()
    console.show(f"Wrote in {folder}: {', '.join(written)}")
