"""What a command writes."""

from typing import Annotated, Literal

from sojourn.common.phrases import Language
from sojourn.settings.base import Repeated, Settings, option
from sojourn.settings.flag_values import CommaList

Format = Literal["html", "pdf", "xlsx"]
Formats = Annotated[tuple[Format, ...], CommaList, Repeated()]
_PANEL = "The report"


class OutputSettings(Settings):
    """Whether a report is written, in which formats and in which language."""

    report: bool = option(
        True, "Write the report; for maintenance laws, also recompute them with lifelines.", panel=_PANEL
    )
    formats: Formats = option(("html",), "Formats of the report: html, pdf, xlsx.", metavar="A,B", panel=_PANEL)
    lang: Language = option("en", "Language of the report and of the console.", panel=_PANEL)


class MaintenanceOutput(OutputSettings):
    """What `sojourn maintenance` writes. These are also the keys of a study's [output]."""

    write_claims: bool = option(False, "Also write claims.csv, with one row for each claim built.", panel=_PANEL)


class ReserveOutput(OutputSettings):
    """What `sojourn reserve` writes: no report, unless one is asked for."""

    report: bool = option(False, "Also write a report; --formats implies it.", panel=_PANEL)
