"""What the sheets of an ods workbook show. OpenDocument 1.3, part 3, §9 gives the format."""

import io
import re
from functools import cached_property
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from sojourn.records.files.workbooks.appearance import Appearance, Area, NumberStyle
from sojourn.records.files.workbooks.archive import Archive
from sojourn.settings.reading import DateOrigin

CONTENT = "content.xml"

_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_OFFICE = "{urn:oasis:names:tc:opendocument:xmlns:office:1.0}"
_STYLE = "{urn:oasis:names:tc:opendocument:xmlns:style:1.0}"
_PARAGRAPH = "{urn:oasis:names:tc:opendocument:xmlns:text:1.0}p"
_VALUES = [_OFFICE + name for name in ("value", "date-value", "time-value", "boolean-value", "string-value")]
_ORIGINS: dict[str, DateOrigin] = {"1899-12-30": "excel", "1904-01-01": "excel-1904"}

# However a workbook is written, it matches one of these if it has an error, a formula, a hidden row, a row of no
# height, a merged cell or a padded number.
_SIGNS = (
    rb"error",
    rb"formula",
    rb"visibility",
    rb"""row-height\s*=\s*["'][0.]+[a-z]""",
    rb"rows-spanned",
    rb">\s*0\d+\s*<",
)
_NO_HEIGHT = re.compile(r"[0.]+[a-z]+")
_PADDED_NUMBER = re.compile(r"0\d{1,29}")
# OpenOffice does not mark an error: it stores 0, and shows such as #N/A or Err:502.
_SHOWN_ERROR = re.compile(r"#[A-Z][A-Z/0]+[!?]?|Err ?:\d+")


class Ods:
    """An OpenDocument workbook, whose sheets are all in one part."""

    def __init__(self, archive: Archive) -> None:
        self._xml = archive.read(CONTENT)

    @cached_property
    def date_origin(self) -> DateOrigin | None:
        """None if the workbook's day 0, which is set before its first sheet, is neither of Excel's."""
        for _, element in ElementTree.iterparse(io.BytesIO(self._xml), events=("start",)):
            if element.tag == f"{_TABLE}null-date":
                return _ORIGINS.get(element.get(f"{_TABLE}date-value", "1899-12-30").partition("T")[0])
            if element.tag == f"{_TABLE}table":
                break
        return "excel"

    def appearance(self, sheet: str, *, percentages: bool) -> Appearance:
        if self._has_signs or (percentages and b"percentage" in self._xml):
            return self._appearances[sheet]
        return Appearance()

    @cached_property
    def _has_signs(self) -> bool:
        return any(re.search(sign, self._xml) for sign in _SIGNS)

    @cached_property
    def _appearances(self) -> dict[str, Appearance]:
        """That of each sheet. A row has no number, and may stand for several alike, so `top` sums the earlier ones."""
        appearances = {}
        flat_styles = set()
        appearance = Appearance()
        top = 0
        for _, element in ElementTree.iterparse(io.BytesIO(self._xml)):
            if element.tag == f"{_TABLE}table-row":
                rows = range(top, top + _count(element, "number-rows-repeated"))
                is_shown = element.get(f"{_TABLE}visibility", "visible") == "visible"
                if not is_shown or element.get(f"{_TABLE}style-name") in flat_styles:
                    appearance.hidden_rows.append(rows)
                _add_cells(appearance, element, rows)
                top = rows.stop
                element.clear()
            elif element.tag == f"{_TABLE}table":
                appearances[element.get(f"{_TABLE}name", "")] = appearance
                appearance = Appearance()
                top = 0
            elif element.tag == f"{_STYLE}style" and _has_no_height(element):
                flat_styles.add(element.get(f"{_STYLE}name"))
        return appearances


def _count(element: Element, attribute: str) -> int:
    return int(element.get(_TABLE + attribute, 1))


def _has_no_height(style: Element) -> bool:
    return any(_NO_HEIGHT.fullmatch(properties.get(f"{_STYLE}row-height", "")) for properties in style)


def _add_cells(appearance: Appearance, row: Element, rows: range) -> None:
    """Note what the cells of a row show. A cell stores the text that it shows, and may stand for several alike."""
    left = 0
    for cell in row:
        width = _count(cell, "number-columns-repeated")
        area = Area(rows.start, left, rows.stop - 1, left + width - 1)
        left += width
        paragraph = cell.find(_PARAGRAPH)
        shown = "" if paragraph is None else "".join(paragraph.itertext()).strip()
        is_formula = f"{_TABLE}formula" in cell.attrib

        if _is_marked_as_error(cell) or (is_formula and _SHOWN_ERROR.fullmatch(shown)):
            appearance.errors.append(area)
        elif is_formula and paragraph is None and not any(value in cell.attrib for value in _VALUES):
            # A formula whose result is an empty text has an empty paragraph.
            appearance.uncalculated.append(_spread(area, cell, "number-matrix"))
        elif cell.get(f"{_OFFICE}value-type") == "percentage":
            appearance.styled.append((area, NumberStyle(is_percent=True)))
        elif _PADDED_NUMBER.fullmatch(shown):
            appearance.styled.append((area, NumberStyle(digits=len(shown))))
        if _count(cell, "number-rows-spanned") > 1:
            appearance.merged.append(_spread(area, cell, "number"))


def _is_marked_as_error(cell: Element) -> bool:
    """Excel marks an error in the standard's attribute, and LibreOffice in one of its own that has the same name."""
    return any(value == "error" and key.endswith("}value-type") for key, value in cell.items())


def _spread(area: Area, cell: Element, prefix: str) -> Area:
    """The area that a merged cell or an array formula covers, given that of its first cell."""
    return area._replace(
        bottom=area.bottom + _count(cell, f"{prefix}-rows-spanned") - 1,
        right=area.right + _count(cell, f"{prefix}-columns-spanned") - 1,
    )
