"""What a command writes."""

from pathlib import Path
from typing import Annotated, Literal

from sojourn.common.phrases import Language
from sojourn.settings.base import Repeated, Settings, option
from sojourn.settings.flag_values import CommaList, Day

Format = Literal["html", "pdf", "docx", "xlsx"]
Formats = Annotated[tuple[Format, ...], CommaList, Repeated()]
_PANEL = "The report"


class OutputSettings(Settings):
    """Whether a report is written, in which formats and in which language."""

    report: bool = option(
        True, "Write the report; for maintenance laws, also recompute them with lifelines.", panel=_PANEL
    )
    formats: Formats = option(("html",), "Formats of the report: html, pdf, docx, xlsx.", metavar="A,B", panel=_PANEL)
    lang: Language = option("en", "Language of the report and of the console.", panel=_PANEL)
    client: str = option("", "Whom the report is for, on its cover.", metavar="TEXT", panel=_PANEL, max_length=200)
    author: str = option("", "Who signs it.", metavar="TEXT", panel=_PANEL, max_length=200)
    report_date: Day | None = option(None, "The date on its cover. By default, today.", metavar="DATE", panel=_PANEL)
    logo: Path | None = option(None, "A picture for the cover: PNG, JPEG or SVG.", metavar="FILE", panel=_PANEL)
    currency: str = option(
        "",
        "The currency that the amounts are in. Nothing is converted. By default EUR, or USD for US Social Security.",
        metavar="TEXT",
        panel=_PANEL,
        max_length=20,
    )
    template: Path | None = option(
        None, "A Word file whose styles report.docx uses. It implies that format.", metavar="FILE", panel=_PANEL
    )
    commentary: Path | None = option(
        None, "Your own text, in Markdown: '# summary' starts that of a section.", metavar="FILE", panel=_PANEL
    )


class MaintenanceOutput(OutputSettings):
    """What `sojourn maintenance` writes. These are also the keys of a study's [output]."""

    write_claims: bool = option(False, "Also write claims.csv, with one row for each claim built.", panel=_PANEL)


class ReserveOutput(OutputSettings):
    """What `sojourn reserve` writes: no report, unless one is asked for."""

    report: bool = option(False, "Also write a report; --formats implies it.", panel=_PANEL)
