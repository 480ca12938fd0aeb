"""What the sheets of an xlsx or xlsm workbook show. ECMA-376, part 1, §18 gives the format."""

import io
import re
from collections.abc import Iterator, Mapping
from functools import lru_cache
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from sojourn.records.files.workbooks.appearance import LEAST_HEIGHT, Appearance, Area, NumberStyle, notable_styles
from sojourn.records.files.workbooks.archive import Archive, local_name
from sojourn.settings.reading import DateOrigin

_TRUE = ("1", "true")
_LETTERS = 26
_DIGITS = "0123456789"
# However a sheet is written, it matches one of these if it has an error, a formula with no result, a hidden row or a
# row of no height. Each starts with plain text, which makes the search a hundred times faster than parsing.
_SIGNS = (
    rb'"e"',
    rb"'e'",
    # A formula that is not directly followed by a value, and any formula under a prefix.
    rb"<f(?=[\s/>])(?![^<]*(?:</f>)?<v>[^<\s])",
    rb":f[\s/>]",
    rb"""hidden\s*=\s*["']\s*[1t]""",
    # The attribute "ht", and not the end of "right".
    rb"""ht(?<=\sht)\s*=\s*["']\s*[0.]""",
)
_ANY_FORMULA = rb"<f[\s/>]"
_MERGED_AREA = re.compile(rb"""mergeCell\s[^>]*?ref\s*=\s*["'](?P<address>[^"']+)""")


class Xlsx:
    """An xlsx or xlsm workbook."""

    def __init__(self, archive: Archive) -> None:
        self._archive = archive
        self._workbook = ElementTree.fromstring(archive.read(archive.workbook_part))

    @property
    def date_origin(self) -> DateOrigin:
        return "excel-1904" if self._has_option("workbookPr", "date1904") else "excel"

    def appearance(self, sheet: str, *, percentages: bool) -> Appearance:
        """What a sheet shows. Its XML is parsed only if a search of its bytes finds a need."""
        xml = self._archive.read(self._sheet_part(sheet))
        styles = self._notable_styles(percentages)
        appearance = Appearance(merged=[_area(match["address"].decode()) for match in _MERGED_AREA.finditer(xml)])
        if not self._needs_parsing(xml, styles):
            return appearance

        results = {}
        for row, element in _rows(xml):
            if _is_hidden(element):
                appearance.hidden_rows.append(range(row, row + 1))
            for column, cell in _cells(element):
                style = styles.get(int(cell.get("s") or 0)) if styles else None
                if style:
                    appearance.styled.append((Area.of_cell(row, column), style))
                if cell.get("t") == "e":
                    appearance.errors.append(Area.of_cell(row, column))
                # The tag of a formula is that of its cell, with an f for the c.
                formula = cell.find(cell.tag[:-1] + "f")
                if formula is not None:
                    results[_area_of_formula(formula, row, column)] = _stored_result(cell)
        appearance.uncalculated = self._uncalculated(results)
        return appearance

    def _needs_parsing(self, xml: bytes, styles: Mapping[int, NumberStyle]) -> bool:
        """Whether a sheet may show anything that Calamine does not return. Most do not."""
        signs = list(_SIGNS)
        if self._awaits_calculation:
            signs.append(_ANY_FORMULA)
        if styles:
            signs.append(rb"""s\s*=\s*["'](?:%b)["']""" % b"|".join(b"%d" % style for style in styles))
        # A cell that names no style has the first.
        return 0 in styles or any(re.search(sign, xml) for sign in signs)

    @property
    def _awaits_calculation(self) -> bool:
        return self._has_option("calcPr", "fullCalcOnLoad")

    def _uncalculated(self, results: Mapping[Area, str | None]) -> list[Area]:
        """The formulas that have no result.

        XlsxWriter, which pandas uses, stores 0 for every formula, and asks for the workbook to be calculated when it is
        opened. If that is asked for, and no formula of the sheet has another result, the zeros are not results.
        """
        if self._awaits_calculation and set(results.values()) <= {None, "0"}:
            return list(results)
        return [area for area, result in results.items() if result is None]

    def _has_option(self, element: str, option: str) -> bool:
        return any(each.get(option, "").strip() in _TRUE for each in self._workbook.iterfind(f"{{*}}{element}"))

    def _sheet_part(self, sheet: str) -> str:
        """The workbook gives each sheet the identifier of a link, whose target is the sheet's part."""
        entries = {entry.get("name"): entry for entry in self._workbook.iterfind("{*}sheets/{*}sheet")}
        attributes = {local_name(key): value for key, value in entries[sheet].items()}
        return self._archive.links(self._archive.workbook_part)[attributes["id"]].target

    def _notable_styles(self, percentages: bool) -> dict[int, NumberStyle]:
        part = self._archive.linked(self._archive.workbook_part, "styles") or "xl/styles.xml"
        if part not in self._archive:
            return {}
        root = ElementTree.fromstring(self._archive.read(part))
        codes = {_format_number(each): each.get("formatCode", "") for each in root.iterfind("{*}numFmts/{*}numFmt")}
        formats = [_format_number(style) for style in root.iterfind("{*}cellXfs/{*}xf")]
        return notable_styles(formats, codes, percentages=percentages)


def _format_number(element: Element) -> int:
    return int(element.get("numFmtId") or 0)


def _rows(xml: bytes) -> Iterator[tuple[int, Element]]:
    """Each row, with its position. A row that has no number follows the one before."""
    row = -1
    for _, element in ElementTree.iterparse(io.BytesIO(xml)):
        # The anchor of a button or of a picture has a `row` too, which holds a number and nothing else.
        if element.tag.endswith("row") and not (element.text or "").strip():
            row = int(element.get("r") or row + 2) - 1
            yield row, element
            element.clear()


def _cells(row: Element) -> Iterator[tuple[int, Element]]:
    """Each cell of a row, with its column. A cell that has no address follows the one before."""
    column = -1
    for cell in row:
        address = cell.get("r")
        column = _column(address.rstrip(_DIGITS)) if address else column + 1
        yield column, cell


def _is_hidden(row: Element) -> bool:
    return row.get("hidden", "").strip() in _TRUE or float(row.get("ht") or LEAST_HEIGHT) < LEAST_HEIGHT


def _area_of_formula(formula: Element, row: int, column: int) -> Area:
    """An array formula is written only in the first of the cells that it fills. A shared one is recalled in each."""
    if formula.get("t") in ("array", "dataTable") and formula.get("ref"):
        return _area(formula.attrib["ref"])
    return Area.of_cell(row, column)


def _stored_result(cell: Element) -> str | None:
    """The result of a cell's formula, or None if it has none. Only a result that is text may be empty."""
    children = {local_name(child.tag): "".join(child.itertext()).strip() for child in cell}
    result = children.get("is", children.get("v"))
    if result or cell.get("t") in ("str", "inlineStr"):
        return result
    return None


def _area(address: str) -> Area:
    """The cells of an address.

    >>> _area("B2:AA10")
    Area(top=1, left=1, bottom=9, right=26)
    """
    corners = address.replace("$", "").split(":")
    letters = [corner.rstrip(_DIGITS) for corner in corners]
    rows = [int(corner.removeprefix(start)) - 1 for corner, start in zip(corners, letters, strict=True)]
    return Area(top=rows[0], left=_column(letters[0]), bottom=rows[-1], right=_column(letters[-1]))


@lru_cache(maxsize=4096)
def _column(letters: str) -> int:
    """The position of a column. Columns are numbered in base 26, where A is 1, Z is 26 and AA is 27."""
    number = 0
    for letter in letters.upper():
        number = number * _LETTERS + ord(letter) - ord("A") + 1
    return number - 1
