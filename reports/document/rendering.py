"""A document in each format asked for."""

from collections.abc import Collection
from concurrent.futures import ThreadPoolExecutor
from typing import NamedTuple

from sojourn.common.notices import Notice
from sojourn.common.phrases import Language
from sojourn.reports.document.html_page import html_page
from sojourn.reports.document.layout import lay_out
from sojourn.reports.document.model import Document


class Drawn(NamedTuple):
    """The files of a report, by name, and what could not be drawn as it should be."""

    files: dict[str, bytes]
    notices: list[Notice]


def report_files(document: Document, formats: Collection[str], lang: Language) -> Drawn:
    """report.html, and the other formats that were asked for, by file name.

    The libraries for PDF and Excel are slow to load, so each is imported only if its format is wanted.
    """
    layout = lay_out(document, lang)
    files = {"report.html": html_page(layout)}
    with ThreadPoolExecutor(1) as pool:
        if "pdf" in formats:
            from sojourn.reports.document.pdf import pdf

            # Typst works outside Python's lock, so the workbook is written meanwhile.
            typeset = pool.submit(pdf, layout)
        if "xlsx" in formats:
            from sojourn.reports.document.workbook import workbook

            files["report.xlsx"] = workbook(document, lang)
        if "pdf" in formats:
            files["report.pdf"] = typeset.result()
    return Drawn(files, [])
