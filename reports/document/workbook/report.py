"""A document as a workbook: a cover with the contents, and then each sheet of its plan."""

import io
from collections.abc import Sequence

from xlsxwriter.worksheet import Worksheet

from sojourn.common.phrases import Language, Phrase
from sojourn.reports.document.model import Chart, Document, Facts, Table
from sojourn.reports.document.outline import cover_facts, currency_of, sections_of
from sojourn.reports.document.signer import Logo
from sojourn.reports.document.wording import CONTENTS
from sojourn.reports.document.workbook.book import BANNER_BACKGROUND, BLUE, GREY, Book, lines_in_column, set_lines
from sojourn.reports.document.workbook.charts import write_chart
from sojourn.reports.document.workbook.plan import Sheet, sheets_of, with_links
from sojourn.reports.document.workbook.tables import HEADER_ROW, write_table
from sojourn.reports.document.workbook.text import Heading, Item, TextSheet

_CONTENTS_WIDTHS = (36, 34, 56)
_CONTENTS_HEADERS = (Phrase("Sheet", "Feuille"), Phrase("Section", "Section"), Phrase("Title", "Titre"))
_CHART_TAB = "#d55e00"
# In pixels, and in points for the row that holds it.
_LOGO_WIDTH = 260
_LOGO_HEIGHT = 72
_LOGO_ROW_HEIGHT = 62


def workbook(document: Document, lang: Language) -> bytes:
    sheets = sheets_of(sections_of(document), lang)
    return write_workbook(document, CONTENTS.say(lang), [Facts(cover_facts(document))], sheets, lang)


def write_workbook(
    document: Document, cover_name: str, on_cover: Sequence[Item], sheets: Sequence[Sheet], lang: Language
) -> bytes:
    """A cover of that name, which has the document's title, then `on_cover`, then the contents; and the `sheets`."""
    book = Book(document.title, document.banner, lang, document.signer.author)
    _write_cover(book, book.add_sheet(cover_name), document, on_cover, sheets)
    for planned in sheets:
        sheet = book.add_sheet(planned.name)
        if not isinstance(planned.content, Chart):
            book.write_text(sheet, 0, 0, planned.title, bold=True, font_size=14, font_color=BLUE)
        book.write_link(sheet, 1, 0, CONTENTS, cover_name)
        book.write_banner(sheet, 2)
        if isinstance(planned.content, list):
            sheet.set_tab_color(BLUE)
            TextSheet(book, sheet, HEADER_ROW, currency_of(document)).write_all(with_links(planned.content))
            continue
        book.write_text(sheet, 1, 1, _section_path(book, planned), font_color=GREY)
        if isinstance(planned.content, Table):
            write_table(book, sheet, planned.content)
        else:
            sheet.set_tab_color(_CHART_TAB)
            write_chart(book, sheet, planned.content)
    return book.close()


def _write_cover(
    book: Book, sheet: Worksheet, document: Document, items: Sequence[Item], sheets: Sequence[Sheet]
) -> None:
    """The logo, the titles, the banner and `items`; then a row for each sheet."""
    text = TextSheet(book, sheet, 0, widths=_CONTENTS_WIDTHS)
    if document.signer.logo:
        _insert_logo(sheet, document.signer.logo)
        text.row += 1
    text.write_line(document.title, size=20, bold=True, font_color=BLUE)
    text.write_line(document.subtitle, size=12, font_color=GREY)
    if book.banner:
        text.write_line(book.banner, bold=True, bg_color=BANNER_BACKGROUND)
    text.row += 1
    text.write_all([*items, Heading(CONTENTS)])
    for column, header in enumerate(_CONTENTS_HEADERS):
        sheet.write_string(text.row, column, book.say(header), book.header_look(is_text=True))
    ruled = {"bottom": 1, "bottom_color": "#e6eaee", "text_wrap": True}
    for row, planned in enumerate(sheets, text.row + 1):
        book.write_link(sheet, row, 0, planned.name, planned.name, **ruled)
        section = _section_path(book, planned)
        book.write_text(sheet, row, 1, section, font_color=GREY, **ruled)
        title = book.say(planned.title)
        if isinstance(planned.content, Chart):
            title = book.say(Phrase("Chart: {title}", "Graphique : {title}", title=title))
        book.write_text(sheet, row, 2, title, **ruled)
        set_lines(sheet, row, max(map(lines_in_column, (planned.name, section, title), _CONTENTS_WIDTHS)))


def _insert_logo(sheet: Worksheet, logo: Logo) -> None:
    scale = min(_LOGO_WIDTH / logo.width, _LOGO_HEIGHT / logo.height)
    sheet.set_row(0, _LOGO_ROW_HEIGHT)
    options = {"image_data": io.BytesIO(logo.png), "x_scale": scale, "y_scale": scale, "description": "Logo"}
    sheet.insert_image(0, 0, "logo.png", options)


def _section_path(book: Book, planned: Sheet) -> str:
    return " › ".join(book.say(title) for title in planned.sections)
