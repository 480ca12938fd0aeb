"""What a sheet shows, and Calamine does not return: errors such as #N/A, and the zeros before a number.

An error read as empty would turn a closed claim into an open one. An identifier without its zeros would differ from
the same one in a CSV file. Each format keeps these in its own way, so each has its own search.
"""

import io
import posixpath
import re
import zipfile
from collections.abc import Iterator, Sequence
from itertools import product
from typing import NamedTuple
from xml.etree import ElementTree

# A number format of nothing but zeros, such as 00000, pads a number to that many digits.
_PADDING_FORMAT = re.compile("0{2,30}")

# In the XML of an xlsx sheet: a cell of the type "error", or a formula that has no value, as scripts write them.
_XLSX_ERROR = rb' t="e"|</f><v ?/>|</f><v></v>|</f></c>'
_XLSX_ADDRESS = re.compile(rb' r="(?P<letters>[A-Z]+)(?P<row>\d+)"')
_LETTERS = 26

_ODS_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_ODS_PADDED_NUMBER = re.compile(rb'office:value="\d+"[^>]*>\s*<text:p>0\d+<')


class _ShownCell(NamedTuple):
    """A cell that shows something else than Calamine returns.

    Attributes:
        row: Its row, counted from 0.
        column: Its column, counted from 0.
        digits: The digits to which its number is padded; None if it shows an error.
    """

    row: int
    column: int
    digits: int | None


def restore_shown(rows: list[list[object]], data: bytes, sheet: str) -> None:
    """Write into `rows`, which Calamine read from this sheet of the workbook `data`, its errors and its zeros."""
    for row, column, digits in _shown_cells(data, sheet):
        if row >= len(rows) or column >= len(rows[row]):
            continue
        if digits is None:
            rows[row][column] = "#ERROR!"
        else:
            rows[row][column] = _padded(rows[row][column], digits)


def _padded(value: object, digits: int) -> object:
    """A whole number that has fewer digits becomes text, with zeros before it. Any other value is left as it is."""
    if isinstance(value, bool) or not isinstance(value, int | float):
        return value
    if 0 <= value < 10 ** (digits - 1) and value % 1 == 0:
        return str(int(value)).zfill(digits)
    return value


def _shown_cells(data: bytes, sheet: str) -> Iterator[_ShownCell]:
    if not data.startswith(b"PK"):
        yield from _shown_in_xls(data, sheet)
        return
    archive = zipfile.ZipFile(io.BytesIO(data))
    if "content.xml" in archive.namelist():
        yield from _shown_in_ods(archive.read("content.xml"), sheet)
    elif "xl/workbook.xml" in archive.namelist():
        yield from _shown_in_xlsx(archive, sheet)


def _digits_by_style(formats: Sequence[str]) -> dict[int, int]:
    """Given the number format of each style of a workbook, the styles that pad a number, and to how many digits."""
    return {style: len(text) for style, text in enumerate(formats) if _PADDING_FORMAT.fullmatch(text)}


def _shown_in_xls(data: bytes, sheet: str) -> Iterator[_ShownCell]:
    """Another library reads the type and the style of each cell."""
    import xlrd

    book = xlrd.open_workbook(file_contents=data, on_demand=True, formatting_info=True, logfile=io.StringIO())
    formats = {key: number_format.format_str or "" for key, number_format in book.format_map.items()}
    digits_by_style = _digits_by_style([formats.get(style.format_key, "") for style in book.xf_list])
    content = book.sheet_by_name(sheet)
    for row in range(content.nrows):
        for column, cell_type in enumerate(content.row_types(row)):
            if cell_type == xlrd.XL_CELL_ERROR:
                yield _ShownCell(row, column, digits=None)
            elif digits_by_style:
                style = content.cell_xf_index(row, column)
                if style in digits_by_style:
                    yield _ShownCell(row, column, digits_by_style[style])


def _shown_in_xlsx(archive: zipfile.ZipFile, sheet: str) -> Iterator[_ShownCell]:
    """The cells of a sheet that show something other than their stored value: errors, and numbers padded with zeros.

    Each has its row and column from 0, and the `digits` to which its style pads it, or None for an error or a formula
    with no result. The XML of the sheet is searched as bytes, which is many times faster than parsing it.
    """
    xml = archive.read(_xlsx_sheet_member(archive, sheet))
    digits_by_style = _xlsx_digits_by_style(archive)
    for match in re.finditer(_XLSX_ERROR, xml):
        tag_start = xml.rfind(b"<c ", 0, match.start())
        cell = _xlsx_cell(xml, tag_start, digits=None)
        if cell:
            yield cell
    if not digits_by_style:
        return

    padding_styles = b"|".join(b"%d" % style for style in digits_by_style)
    for match in re.finditer(rb' s="(?P<style>%b)"' % padding_styles, xml):
        # A whole row can have a style too. Its tag has no address of a cell, so it is passed over.
        tag_start = xml.rfind(b"<", 0, match.start())
        cell = _xlsx_cell(xml, tag_start, digits_by_style[int(match["style"])])
        if cell:
            yield cell


def _xlsx_sheet_member(archive: zipfile.ZipFile, sheet: str) -> str:
    """The path of a sheet in the archive. The workbook gives each sheet a link, and another member gives its target."""
    entries = ElementTree.fromstring(archive.read("xl/workbook.xml")).iterfind(".//{*}sheet")
    entry = next(entry for entry in entries if entry.get("name") == sheet)
    link_id = next(value for key, value in entry.items() if key.endswith("}id"))
    links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    target = next(link.attrib["Target"] for link in links if link.get("Id") == link_id)
    return posixpath.normpath(posixpath.join("/xl", target)).lstrip("/")


def _xlsx_digits_by_style(archive: zipfile.ZipFile) -> dict[int, int]:
    if "xl/styles.xml" not in archive.namelist():
        return {}
    root = ElementTree.fromstring(archive.read("xl/styles.xml"))
    formats = {item.get("numFmtId"): item.get("formatCode", "") for item in root.iterfind("{*}numFmts/{*}numFmt")}
    return _digits_by_style([formats.get(style.get("numFmtId"), "") for style in root.iterfind("{*}cellXfs/{*}xf")])


def _xlsx_cell(xml: bytes, tag_start: int, digits: int | None) -> _ShownCell | None:
    """The cell whose tag starts here, unless it is a formula that gives text, which may rightly be empty."""
    tag = xml[tag_start : xml.find(b">", tag_start)]
    address = _XLSX_ADDRESS.search(tag)
    if address is None or b't="str"' in tag:
        return None
    # Columns are numbered in base 26, where A is 1, Z is 26 and AA is 27.
    column_number = 0
    for letter in address["letters"]:
        column_number = column_number * _LETTERS + (letter - ord("A") + 1)
    return _ShownCell(row=int(address["row"]) - 1, column=column_number - 1, digits=digits)


def _shown_in_ods(xml: bytes, sheet: str) -> Iterator[_ShownCell]:
    """The cells of a sheet that show an error, or a number with leading zeros, each with its row and column from 0.

    `digits` is the length of the number as shown, or None for an error. An ods cell stores the text that it shows. It
    has no address, and one element may stand for several alike, so `top` and `left` sum the repeats of the earlier rows
    and cells.
    """
    # Parsing is slow, and most workbooks have no such cell.
    if b'value-type="error"' not in xml and not _ODS_PADDED_NUMBER.search(xml):
        return
    tables = ElementTree.fromstring(xml).iter(f"{_ODS_TABLE}table")
    table = next(table for table in tables if table.get(f"{_ODS_TABLE}name") == sheet)
    top = 0
    for row_element in table.iter(f"{_ODS_TABLE}table-row"):
        height = int(row_element.get(f"{_ODS_TABLE}number-rows-repeated", 1))
        left = 0
        for cell in row_element:
            width = int(cell.get(f"{_ODS_TABLE}number-columns-repeated", 1))
            shown = cell.findtext("{*}p", "")
            is_error = any(key.endswith("}value-type") and value == "error" for key, value in cell.items())
            if is_error or re.fullmatch(r"0\d{1,29}", shown):
                digits = None if is_error else len(shown)
                for row, column in product(range(top, top + height), range(left, left + width)):
                    yield _ShownCell(row, column, digits)
            left += width
        top += height
