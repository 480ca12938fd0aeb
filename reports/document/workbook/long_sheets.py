"""The rows of long tables, put into a workbook that XlsxWriter has laid out.

XlsxWriter keeps an object for each cell, and makes no Excel table in its mode that does not. So it writes the headers,
the formats and the tables, and Arrow words the rows, a column at a time.
"""

import io
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from zipfile import ZIP_DEFLATED, ZipFile

import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc
from xlsxwriter.format import Format
from xlsxwriter.utility import xl_col_to_name, xl_rowcol_to_cell

from sojourn.reports.document.workbook.book import LONGEST_TEXT
from sojourn.reports.document.workbook.frames import SheetColumn
from sojourn.reports.document.workbook.names import LIKE_AN_ESCAPE

_CELLS_AT_A_TIME = 200_000
# With more, a sheet may pass the 2 GB of an ordinary zip file.
_MOST_CELLS_WITHOUT_ZIP64 = 25_000_000
_FASTEST_COMPRESSION = 1
_END_OF_ROWS = b"</sheetData>"
# The last cell of a sheet's or a table's range.
_END_OF_RANGE = re.compile(rb'(<(?:dimension|table|autoFilter)\b[^>]*? ref="[A-Z]+\d+)(?::[A-Z]+\d+)?"')
_NOT_IN_XML = r"[\x00-\x08\x0b-\x1f\x7f-\x9f\x{fffe}\x{ffff}]"
_XML_ESCAPES = {"&": "&amp;", "<": "&lt;", ">": "&gt;"}


@dataclass(frozen=True)
class LongSheet:
    """The columns that go under a header, and the cell format of each. Rows count from 0."""

    header_row: int
    columns: Sequence[SheetColumn]
    looks: Sequence[Format]
    row_count: int


def with_rows(laid_out: bytes, sheets: Sequence[LongSheet]) -> bytes:
    """The workbook with its rows. Each of its first sheets has one table, and nothing under the header yet."""
    worksheets = {f"xl/worksheets/sheet{number}.xml": sheet for number, sheet in enumerate(sheets, 1)}
    tables = {f"xl/tables/table{number}.xml": sheet for number, sheet in enumerate(sheets, 1)}
    stream = io.BytesIO()
    with (
        ZipFile(io.BytesIO(laid_out)) as source,
        ZipFile(stream, "w", ZIP_DEFLATED, compresslevel=_FASTEST_COMPRESSION) as target,
    ):
        is_huge = any(sheet.row_count * len(sheet.columns) > _MOST_CELLS_WITHOUT_ZIP64 for sheet in sheets)
        for name in source.namelist():
            xml = source.read(name)
            with target.open(name, "w", force_zip64=is_huge and name in worksheets) as part:
                if name in worksheets:
                    part.writelines(_sheet_xml(xml, worksheets[name]))
                elif name in tables:
                    part.write(_extended(xml, tables[name]))
                else:
                    part.write(xml)
    return stream.getvalue()


def _extended(xml: bytes, sheet: LongSheet) -> bytes:
    last_cell = xl_rowcol_to_cell(sheet.header_row + max(sheet.row_count, 1), len(sheet.columns) - 1)
    return _END_OF_RANGE.sub(rb"\1:" + last_cell.encode() + b'"', xml)


def _sheet_xml(xml: bytes, sheet: LongSheet) -> Iterator[bytes]:
    before, after = _extended(xml, sheet).split(_END_OF_ROWS)
    yield before
    step = _CELLS_AT_A_TIME // len(sheet.columns)
    for done in range(0, sheet.row_count, step):
        yield _rows_xml(sheet, done, min(done + step, sheet.row_count))
    yield _END_OF_ROWS + after


def _rows_xml(sheet: LongSheet, start: int, stop: int) -> bytes:
    """The table's rows from `start` to just before `stop`."""
    # In the file, rows count from 1.
    first_number = sheet.header_row + 2
    numbers = pa.array(range(first_number + start, first_number + stop)).cast(pa.string())
    cells = []
    for position, (column, look) in enumerate(zip(sheet.columns, sheet.looks, strict=True)):
        contents = _contents(column, slice(start, stop))
        cell = _joined(f'<c r="{xl_col_to_name(position)}', numbers, f'" s="{look.xf_index}"', contents, "</c>")
        cells.append(cell.fill_null(""))
    return "".join(_joined('<row r="', numbers, '">', *cells, "</row>").to_pylist()).encode()


def _contents(column: SheetColumn, rows: slice) -> pa.Array:
    """The type and the value of each cell, or null for one that is empty."""
    values = column.values.iloc[rows]
    if column.kind == "number":
        return _numbers(values, "n")
    if column.kind == "boolean":
        return _numbers(values, "b")
    if column.numbers_among_text is None:
        return _texts(values)
    return pc.coalesce(_texts(values), _numbers(column.numbers_among_text.iloc[rows], "n"))


def _numbers(values: pd.Series, cell_type: str) -> pa.Array:
    return _joined(f' t="{cell_type}"><v>', pa.array(values, pa.float64()).cast(pa.string()), "</v>")


def _texts(values: pd.Series) -> pa.Array:
    texts = pa.array(values.mask(values == ""), pa.string())
    texts = pc.replace_substring_regex(pc.utf8_slice_codeunits(texts, 0, LONGEST_TEXT), _NOT_IN_XML, " ")
    texts = pc.replace_substring_regex(texts, LIKE_AN_ESCAPE, r"_x005F_\1")
    for character, escape in _XML_ESCAPES.items():
        texts = pc.replace_substring(texts, character, escape)
    return _joined(' t="inlineStr"><is><t xml:space="preserve">', texts, "</t></is>")


def _joined(*parts: str | pa.Array) -> pa.Array:
    """The parts end to end, row by row. A row with a null part is null."""
    return pc.binary_join_element_wise(*parts, "")
