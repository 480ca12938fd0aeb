"""The same small workbook in each format. No library at hand writes xlsb, or every kind of ods cell."""

import io
import struct
import zipfile
from dataclasses import dataclass
from datetime import date
from xml.sax.saxutils import escape

import openpyxl
import xlwt
from openpyxl.utils.datetime import MAC_EPOCH

FORMATS = ["xlsx", "xls", "xlsb", "ods"]
NOT_AVAILABLE = "#N/A"

HEADER = ["Matricule", "Sexe", "Date de naissance", "Date d'entrée", "CSP", "Salaire"]
OTHER_HEADER = ["Clé", "H ou F", "Venu au monde", "Arrivé", "Groupe", "Paie"]
CENSUS = {
    "employee_id": "text",
    "sex": "text",
    "birth_date": "date",
    "hire_date": "date",
    "category": "text",
    "salary": "number",
}


def people(*identifiers):
    return [[each, "F", date(1980, 6, 15), date(2010, 3, 25), "Cadre", 30_000] for each in identifiers]


def census(*identifiers):
    return [HEADER, *people(*identifiers)]


@dataclass
class Shown:
    """A number in the format "00000" or "0.0%"."""

    value: float
    format: str


@dataclass
class Sheet:
    """Rows are counted from 0. `flat` rows have no height, and `merged` has the top and bottom of cells in column A."""

    rows: list
    state: str = "visible"
    hidden: tuple = ()
    flat: tuple = ()
    merged: tuple = ()


def workbook(path, sheets, *, is_1904=False):
    """Write {name: a Sheet, or its rows} in the format of the path's extension."""
    sheets = {name: each if isinstance(each, Sheet) else Sheet(each) for name, each in sheets.items()}
    {".xlsx": _xlsx, ".xls": _xls, ".xlsb": _xlsb, ".ods": _ods}[path.suffix](path, sheets, is_1904)
    return path


def rewritten(path, change, rename=str):
    """Pass the text of each part of an archive through `change`, and its name through `rename`."""
    with zipfile.ZipFile(io.BytesIO(path.read_bytes())) as archive:
        _zip(path, {rename(name): change(archive.read(name).decode()) for name in archive.namelist()})
    return path


def _zip(path, parts):
    with zipfile.ZipFile(path, "w") as archive:
        for name, content in parts.items():
            archive.writestr(name, content)


def _cells(rows):
    for row, values in enumerate(rows):
        for column, value in enumerate(values):
            if value is not None:
                yield row, column, value


def _xlsx(path, sheets, is_1904):
    book = openpyxl.Workbook()
    book.remove(book.active)
    if is_1904:
        book.epoch = MAC_EPOCH
    for name, content in sheets.items():
        sheet = book.create_sheet(name)
        sheet.sheet_state = content.state
        for row, column, value in _cells(content.rows):
            cell = sheet.cell(row + 1, column + 1, getattr(value, "value", value))
            if isinstance(value, Shown):
                cell.number_format = value.format
        for row in content.hidden:
            sheet.row_dimensions[row + 1].hidden = True
        for row in content.flat:
            sheet.row_dimensions[row + 1].height = 0.1
        for top, bottom in content.merged:
            sheet.merge_cells(f"A{top + 1}:A{bottom + 1}")
    book.save(path)


def _xls(path, sheets, is_1904):
    book = xlwt.Workbook()
    book.dates_1904 = is_1904
    for name, content in sheets.items():
        sheet = book.add_sheet(name)
        sheet.visibility = _STATES.index(content.state)
        for row, column, value in _cells(content.rows):
            if value == NOT_AVAILABLE:
                sheet.row(row).set_cell_error(column, "#N/A!")
            else:
                value, code = _number_and_format(value, is_1904)
                sheet.write(row, column, value, xlwt.easyxf(num_format_str=code))
        for row in content.hidden:
            sheet.row(row).hidden = True
        for row in content.flat:
            sheet.row(row).height = 0
            sheet.row(row).height_mismatch = True
        for top, bottom in content.merged:
            sheet.merge(top, bottom, 0, 0)
    book.save(str(path))


_STATES = ["visible", "hidden", "veryHidden"]
_CODES = ["General", "dd/mm/yyyy", "00000", "0.0%"]


def _number_and_format(value, is_1904):
    if isinstance(value, date):
        return (value - (date(1904, 1, 1) if is_1904 else date(1899, 12, 30))).days, "dd/mm/yyyy"
    if isinstance(value, Shown):
        return value.value, value.format
    return value, "General"


def _record(kind, content=b""):
    def integer(value):
        return bytes([value]) if value < 128 else bytes([value % 128 + 128]) + integer(value // 128)

    return integer(kind) + integer(len(content)) + content


def _text(text):
    return struct.pack("<I", len(text)) + text.encode("utf-16-le")


def _links(targets):
    kinds = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
    links = [f'<Relationship Id="r{n}" Type="{kinds}/{kind}" Target="{to}"/>' for n, (kind, to) in enumerate(targets)]
    namespace = "http://schemas.openxmlformats.org/package/2006/relationships"
    return f'<Relationships xmlns="{namespace}">{"".join(links)}</Relationships>'


def _xlsb(path, sheets, is_1904):
    """The numbers of the records are those of [MS-XLSB] §2.3."""
    parts = {f"xl/worksheets/sheet{n}.bin": _xlsb_sheet(sheet, is_1904) for n, sheet in enumerate(sheets.values())}
    targets = [("worksheet", name.removeprefix("xl/")) for name in parts]
    book = [_record(131), _record(153, struct.pack("<II", is_1904, 0) + _text("")), _record(143)]
    for n, (name, sheet) in enumerate(sheets.items()):
        book.append(_record(156, struct.pack("<II", _STATES.index(sheet.state), n + 1) + _text(f"r{n}") + _text(name)))
    count = struct.pack("<I", len(_CODES))
    styles = [_record(278), _record(615, count)]
    styles += [_record(44, struct.pack("<H", 164 + n) + _text(code)) for n, code in enumerate(_CODES)]
    styles += [_record(616), _record(626, struct.pack("<I", 1)), _record(47, struct.pack("<H14x", 0xFFFF))]
    styles += [_record(627), _record(617, count)]
    styles += [_record(47, struct.pack("<2xH10xH", 164 + n, 1)) for n in range(len(_CODES))]
    parts["xl/styles.bin"] = b"".join([*styles, _record(618), _record(279)])
    parts["xl/workbook.bin"] = b"".join([*book, _record(144), _record(157, bytes(26)), _record(132)])
    parts["xl/_rels/workbook.bin.rels"] = _links([*targets, ("styles", "styles.bin")])
    parts["_rels/.rels"] = _links([("officeDocument", "xl/workbook.bin")])
    _zip(path, parts)


def _xlsb_sheet(sheet, is_1904):
    records = [_record(129), _record(148, struct.pack("<4I", 0, len(sheet.rows), 0, 9)), _record(145)]
    for row, values in enumerate(sheet.rows):
        flags = 0x30 if row in sheet.hidden else 0x20
        records.append(_record(0, struct.pack("<I4xHxB5x", row, 0 if row in sheet.flat else 300, flags)))
        for _, column, cell in _cells([values]):
            value, code = _number_and_format(cell, is_1904)
            place = struct.pack("<II", column, _CODES.index(code))
            if value == NOT_AVAILABLE:
                records.append(_record(3, place + b"\x2a"))
            elif isinstance(value, str):
                records.append(_record(6, place + _text(value)))
            else:
                records.append(_record(5, place + struct.pack("<d", value)))
    records += [_record(146), _record(177, struct.pack("<I", len(sheet.merged)))]
    records += [_record(176, struct.pack("<4I", top, bottom, 0, 0)) for top, bottom in sheet.merged]
    return b"".join([*records, _record(178), _record(130)])


def _ods(path, sheets, is_1904):
    """As LibreOffice writes it."""
    names = ("office", "table", "text", "style")
    namespaces = " ".join(f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"' for name in names)
    origin = '<table:null-date table:date-value="1904-01-01"/>' if is_1904 else ""
    flat = '<style:style style:name="flat"><style:table-row-properties style:row-height="0cm"/></style:style>'
    content = f"""<office:document-content {namespaces} xmlns:calcext="calcext"><office:automatic-styles>
    <style:style style:name="hidden" style:family="table"><style:table-properties table:display="false"/></style:style>
    {flat if any(sheet.flat for sheet in sheets.values()) else ""}</office:automatic-styles>
    <office:body><office:spreadsheet><table:calculation-settings>{origin}</table:calculation-settings>
    {"".join(_ods_sheet(name, sheet) for name, sheet in sheets.items())}
    </office:spreadsheet></office:body></office:document-content>"""
    kind = "application/vnd.oasis.opendocument.spreadsheet"
    _zip(path, {"mimetype": kind, "META-INF/manifest.xml": "<manifest/>", "content.xml": content})


def _ods_sheet(name, sheet):
    rows = []
    for row, values in enumerate(sheet.rows):
        cells = "".join(map(_ods_cell, values))
        for top, bottom in sheet.merged:
            if row == top:
                cells = cells.replace(" ", f' table:number-rows-spanned="{bottom - top + 1}" ', 1)
        layout = ' table:visibility="filter"' if row in sheet.hidden else ""
        layout += ' table:style-name="flat"' if row in sheet.flat else ""
        rows.append(f"<table:table-row{layout}>{cells}</table:table-row>")
    style = "shown" if sheet.state == "visible" else "hidden"
    return f'<table:table table:name="{name}" table:style-name="{style}">{"".join(rows)}</table:table>'


def _ods_cell(value):
    if value is None:
        return "<table:table-cell/>"
    if str(value).startswith("="):
        return f'<table:table-cell table:formula="of:{value}"/>'
    shown = escape(str(value))
    if value == NOT_AVAILABLE:
        stored = '"string" office:string-value="" calcext:value-type="error"'
    elif isinstance(value, str):
        stored = '"string"'
    elif isinstance(value, date):
        stored = f'"date" office:date-value="{value}"'
    elif not isinstance(value, Shown):
        stored = f'"float" office:value="{value}"'
    elif value.format == "00000":
        stored, shown = f'"float" office:value="{value.value}"', f"{value.value:05}"
    else:
        stored, shown = f'"percentage" office:value="{value.value}"', f"{value.value:.1%}"
    return f"<table:table-cell office:value-type={stored}><text:p>{shown}</text:p></table:table-cell>"
