"""What the sheets of an xlsb workbook show. Microsoft's [MS-XLSB] gives the format, and the names of its records."""

import struct
from collections.abc import Iterator

from sojourn.records.files.workbooks.appearance import (
    LEAST_HEIGHT,
    TWIPS_IN_A_POINT,
    Appearance,
    Area,
    NumberStyle,
    notable_styles,
)
from sojourn.records.files.workbooks.archive import Archive
from sojourn.settings.reading import DateOrigin

_ROW = 0  # BrtRowHdr
_NUMBERS = (2, 5, 9)  # BrtCellRk, BrtCellReal, BrtFmlaNum
_ERRORS = (3, 11)  # BrtCellError, BrtFmlaError
_NUMBER_FORMAT = 44  # BrtFmt
_STYLE = 47  # BrtXF
_PROPERTIES = 153  # BrtWbProp
_SHEET = 156  # BrtBundleSh
_MERGED_AREA = 176  # BrtMergeCell
_START_OF_CELL_STYLES = 617  # BrtBeginCellXFs

# Bits of a record's flags.
_IS_1904 = 0x01
_IS_HIDDEN = 0x10
_HAS_OWN_HEIGHT = 0x20
_STYLE_BITS = 0xFFFFFF
# The kind and the size of a record are written seven bits to a byte. The eighth says that another byte follows.
_BITS = 7
_CONTINUES = 0x80


class Xlsb:
    """A binary workbook. Only spreadsheets write formulas in these, so each has its result."""

    def __init__(self, archive: Archive) -> None:
        self._archive = archive
        self._workbook = list(_records(archive.read(archive.workbook_part)))

    @property
    def date_origin(self) -> DateOrigin:
        is_1904 = any(kind == _PROPERTIES and record[0] & _IS_1904 for kind, record in self._workbook)
        return "excel-1904" if is_1904 else "excel"

    def appearance(self, sheet: str, *, percentages: bool) -> Appearance:
        """What a sheet shows. The record of a cell gives its column and style, and follows the record of its row."""
        styles = self._notable_styles(percentages)
        appearance = Appearance()
        row = 0
        for kind, record in _records(self._archive.read(self._sheet_parts()[sheet])):
            if kind == _ROW:
                row, height, flags = struct.unpack_from("<I4xHxB", record)
                is_flat = flags & _HAS_OWN_HEIGHT and height < LEAST_HEIGHT * TWIPS_IN_A_POINT
                if flags & _IS_HIDDEN or is_flat:
                    appearance.hidden_rows.append(range(row, row + 1))
            elif kind in _ERRORS:
                (column,) = struct.unpack_from("<I", record)
                appearance.errors.append(Area.of_cell(row, column))
            elif kind in _NUMBERS and styles:
                column, style = struct.unpack_from("<II", record)
                if style & _STYLE_BITS in styles:
                    appearance.styled.append((Area.of_cell(row, column), styles[style & _STYLE_BITS]))
            elif kind == _MERGED_AREA:
                top, bottom, left, right = struct.unpack_from("<4I", record)
                appearance.merged.append(Area(top, left, bottom, right))
        return appearance

    def _sheet_parts(self) -> dict[str, str]:
        """The part of each sheet. Its record has its state and number, the identifier of its link, and its name."""
        links = self._archive.links(self._archive.workbook_part)
        parts = {}
        for kind, record in self._workbook:
            if kind == _SHEET:
                link, rest = _text(record[struct.calcsize("<II") :])
                name, _ = _text(rest)
                if link in links:
                    parts[name] = links[link].target
        return parts

    def _notable_styles(self, percentages: bool) -> dict[int, NumberStyle]:
        """The styles that pad a number or show a percentage. Each refers to its number format by a number."""
        part = self._archive.linked(self._archive.workbook_part, "styles")
        if part is None:
            return {}
        codes = {}
        formats: list[int] = []
        for kind, record in _records(self._archive.read(part)):
            if kind == _NUMBER_FORMAT:
                (number,) = struct.unpack_from("<H", record)
                codes[number], _ = _text(record[struct.calcsize("<H") :])
            elif kind == _START_OF_CELL_STYLES:
                # Those that came before are the named styles, which cells do not refer to.
                formats.clear()
            elif kind == _STYLE:
                formats.extend(struct.unpack_from("<2xH", record))
        return notable_styles(formats, codes, percentages=percentages)


def _records(data: bytes) -> Iterator[tuple[int, bytes]]:
    """The kind and the content of each record of a part."""
    position = 0
    while position < len(data):
        kind, position = _integer(data, position)
        size, position = _integer(data, position)
        yield kind, data[position : position + size]
        position += size


def _integer(data: bytes, position: int) -> tuple[int, int]:
    """The kind or the size that is written here, lowest bits first, and the position after it."""
    value = 0
    shift = 0
    while data[position] & _CONTINUES:
        value += (data[position] - _CONTINUES) << shift
        shift += _BITS
        position += 1
    return value + (data[position] << shift), position + 1


def _text(data: bytes) -> tuple[str, bytes]:
    """The text that these bytes start with, as a count of characters and then UTF-16; and the bytes after it."""
    (characters,) = struct.unpack_from("<I", data)
    start = struct.calcsize("<I")
    end = start + 2 * characters
    return data[start:end].decode("utf-16-le", errors="replace"), data[end:]
