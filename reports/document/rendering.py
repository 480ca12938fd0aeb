"""A document in each format asked for."""

import gc
import json
from collections.abc import Collection, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from typing import NamedTuple

from sojourn.common.notices import Notice
from sojourn.common.phrases import Language
from sojourn.reports.document import messages
from sojourn.reports.document.html_page import html_page
from sojourn.reports.document.layout import Layout, blocks_of, lay_out
from sojourn.reports.document.model import Document

_OBJECTS_BETWEEN_COLLECTIONS = 100_000


class Drawn(NamedTuple):
    """The files of a report, by name, and what could not be drawn as it should be."""

    files: dict[str, bytes]
    notices: list[Notice]


@contextmanager
def _with_few_collections() -> Iterator[None]:
    """Charts and cells are a great many objects. Searching them for cycles at the usual pace is a tenth of the time."""
    usual = gc.get_threshold()
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    try:
        yield
    finally:
        gc.set_threshold(*usual)


@_with_few_collections()
def report_files(document: Document, formats: Collection[str], lang: Language) -> Drawn:
    """report.html, and the other formats that were asked for, by file name.

    The libraries for PDF, Word and Excel are slow to load, so each is imported only if its format is wanted.
    """
    layout = lay_out(document, lang)
    files = {"report.html": html_page(layout)}
    with ThreadPoolExecutor(1) as pool:
        if "pdf" in formats:
            from sojourn.reports.document.pdf import pdf

            # Typst works outside Python's lock, so the other files are written meanwhile.
            typeset = pool.submit(pdf, layout)
        if "xlsx" in formats:
            from sojourn.reports.document.workbook import workbook

            files["report.xlsx"] = workbook(document, lang)
        if "docx" in formats:
            from sojourn.reports.document.word.report import word_report

            files["report.docx"] = word_report(layout, document.signer.template)
        if "pdf" in formats:
            files["report.pdf"] = typeset.result()
    return Drawn(files, _font_notices(layout, formats))


def _font_notices(layout: Layout, formats: Collection[str]) -> list[Notice]:
    """Only the PDF and Word's charts are drawn here. All other text is drawn by its reader, with their own fonts."""
    if "pdf" not in formats and "docx" not in formats:
        return []
    from sojourn.reports.document.typesetting import characters_in_no_font

    notices = []
    if "pdf" in formats:
        lacking = characters_in_no_font(json.dumps(layout, ensure_ascii=False))
        if lacking:
            notices.append(messages.no_font_for_pdf(lacking))
    if "docx" in formats:
        pictures = [picture for chart in blocks_of(layout, "chart") for picture in chart["pictures"]]
        lacking = characters_in_no_font("".join(picture["svg"] for picture in pictures))
        if lacking:
            notices.append(messages.no_font_for_word(lacking))
    return notices
