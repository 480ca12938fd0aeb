"""Drawing a report, where the libraries for it are installed."""

from importlib import import_module
from typing import TYPE_CHECKING

from sojourn.common.notices import Progress
from sojourn.common.phrases import Phrase
from sojourn.reports.document.signer import Signer
from sojourn.settings.output import MaintenanceOutput
from sojourn.workbench.output import console, messages

if TYPE_CHECKING:
    from sojourn.reports.document.model import Document
    from sojourn.reports.document.rendering import Drawn

_ABOUT_THE_REPORT = {"report", "formats", "client", "author", "logo", "template", "commentary"}
_FOR_ANY_REPORT = ("matplotlib", "jinja2")
_FOR_FORMAT = {"html": (), "pdf": ("typst",), "docx": ("docx", "typst"), "xlsx": ("xlsxwriter",)}


def asks_about_report(output: MaintenanceOutput) -> bool:
    """Whether the user said anything of the report, by a flag or in the study."""
    return bool(output.model_fields_set & _ABOUT_THE_REPORT)


def without_report(output: MaintenanceOutput) -> MaintenanceOutput:
    return output.model_copy(update={"report": False})


def possible_output(output: MaintenanceOutput) -> MaintenanceOutput:
    """An install without the plotting libraries still gives every table. It refuses only a report asked for by name."""
    if not output.report:
        return output
    output = with_format_of_template(output)
    absent = missing_library(output)
    if not absent:
        return output
    if asks_about_report(output):
        raise messages.report_library_missing(absent)
    console.tell_notices([messages.no_report(absent)])
    return without_report(output)


def with_format_of_template(output: MaintenanceOutput) -> MaintenanceOutput:
    """A template serves no other format than Word, so it implies that one."""
    if output.template and "docx" not in output.formats:
        return output.model_copy(update={"formats": (*output.formats, "docx")})
    return output


def missing_library(output: MaintenanceOutput) -> str | None:
    """The first library that the report needs in these formats, and that is not installed."""
    needed = [*_FOR_ANY_REPORT, *(library for name in output.formats for library in _FOR_FORMAT[name])]
    return next((library for library in needed if not _is_installed(library)), None)


def draw_report(document: "Document", output: MaintenanceOutput, signer: Signer, progress: Progress) -> "Drawn":
    """A report in each format asked for, with what its signer brings to it."""
    progress(Phrase("Drawing the report", "Mise en page du rapport"))
    from sojourn.reports.document.rendering import Drawn, report_files
    from sojourn.reports.signing.placing import signed

    document, notices = signed(document, signer)
    drawn = report_files(document, output.formats, output.lang)
    return Drawn(drawn.files, [*notices, *drawn.notices])


def _is_installed(library: str) -> bool:
    try:
        import_module(library)
    except ImportError:
        return False
    return True
