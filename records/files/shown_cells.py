"""What a sheet shows, and Calamine does not return: errors such as #N/A, and the zeros before a number.

An error read as empty would turn a closed claim into an open one. An identifier without its zeros would differ from
the same one in a CSV file.
"""

import io
import posixpath
import re
import zipfile
from collections.abc import Iterator
from typing import Any
from xml.etree import ElementTree

_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_ERROR = 0
# Row and column, counted from 0, and the digits that are shown or _ERROR.
_Cells = Iterator[tuple[int, int, int]]


def restore_shown(rows: list[list[Any]], data: bytes, sheet: str) -> None:
    for row, column, digits in _cells(data, sheet):
        if row < len(rows) and column < len(rows[row]):
            value = rows[row][column]
            if digits == _ERROR:
                rows[row][column] = "#ERROR!"
            elif type(value) in (int, float) and 0 <= value < 10 ** (digits - 1) and value % 1 == 0:
                rows[row][column] = str(int(value)).zfill(digits)


def _cells(data: bytes, sheet: str) -> _Cells:
    if not data.startswith(b"PK"):
        return _in_xls(data, sheet)
    archive = zipfile.ZipFile(io.BytesIO(data))
    if "content.xml" in archive.namelist():
        return _in_ods(archive.read("content.xml"), sheet)
    return _in_xlsx(archive, sheet) if "xl/workbook.xml" in archive.namelist() else iter(())


def _padded_styles(formats: list[str]) -> dict[int, int]:
    return {style: len(code) for style, code in enumerate(formats) if re.fullmatch("0{2,30}", code)}


def _in_xls(data: bytes, sheet: str) -> _Cells:
    import xlrd

    book = xlrd.open_workbook(file_contents=data, on_demand=True, formatting_info=True, logfile=io.StringIO())
    codes = {key: each.format_str or "" for key, each in book.format_map.items()}
    content, padded = book.sheet_by_name(sheet), _padded_styles([codes.get(xf.format_key, "") for xf in book.xf_list])
    for row in range(content.nrows):
        for column, kind in enumerate(content.row_types(row)):
            if kind == xlrd.XL_CELL_ERROR:
                yield row, column, _ERROR
            elif padded and (digits := padded.get(content.cell_xf_index(row, column))):
                yield row, column, digits


def _in_xlsx(archive: zipfile.ZipFile, sheet: str) -> _Cells:
    sheets = ElementTree.fromstring(archive.read("xl/workbook.xml")).iterfind(".//{*}sheet")
    entry = next(entry for entry in sheets if entry.get("name") == sheet)
    link = next(value for key, value in entry.items() if key.endswith("}id"))
    links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    target = next(item.attrib["Target"] for item in links if item.get("Id") == link)
    xml = archive.read(posixpath.normpath(posixpath.join("/xl", target)).lstrip("/"))
    # The second form is a formula that was never calculated, as scripts write them.
    marks = {rb' t="e"|</f><v ?/>|</f><v></v>|</f></c>': _ERROR}
    if "xl/styles.xml" in archive.namelist():
        styles = ElementTree.fromstring(archive.read("xl/styles.xml"))
        codes = {each.get("numFmtId"): each.get("formatCode", "") for each in styles.iterfind("{*}numFmts/{*}numFmt")}
        padded = _padded_styles([codes.get(xf.get("numFmtId"), "") for xf in styles.iterfind("{*}cellXfs/{*}xf")])
        for digits in set(padded.values()):
            numbers = b"|".join(b"%d" % style for style in padded if padded[style] == digits)
            marks[rb' s="(?:%b)"' % numbers] = digits
    for pattern, digits in marks.items():
        for match in re.finditer(pattern, xml):
            # A row has a style too: the nearest tag must be the cell's own.
            start = xml.rfind(b"<c " if digits == _ERROR else b"<", 0, match.start())
            tag = xml[start : xml.find(b">", start)]
            if (place := re.search(rb' r="([A-Z]+)(\d+)"', tag)) and b't="str"' not in tag:
                column = sum((letter - 64) * 26**power for power, letter in enumerate(reversed(place[1])))
                yield int(place[2]) - 1, column - 1, digits


def _in_ods(xml: bytes, sheet: str) -> _Cells:
    if b'value-type="error"' not in xml and not re.search(rb'office:value="\d+"[^>]*>\s*<text:p>0\d+<', xml):
        return
    tables = ElementTree.fromstring(xml).iter(f"{_TABLE}table")
    table = next(table for table in tables if table.get(f"{_TABLE}name") == sheet)
    top = 0
    for row in table.iter(f"{_TABLE}table-row"):
        height, left = int(row.get(f"{_TABLE}number-rows-repeated", 1)), 0
        for cell in row:
            width, shown = int(cell.get(f"{_TABLE}number-columns-repeated", 1)), cell.findtext("{*}p", "")
            error = any(key.endswith("}value-type") and value == "error" for key, value in cell.items())
            if error or re.fullmatch(r"0\d{1,29}", shown):
                digits = _ERROR if error else len(shown)
                yield from ((top + down, left + across, digits) for down in range(height) for across in range(width))
            left += width
        top += height
