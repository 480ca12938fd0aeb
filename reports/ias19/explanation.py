"""The tables of `--explain` as a workbook of live formulas."""

import io
from collections.abc import Mapping
from datetime import datetime

import pandas as pd
import xlsxwriter
from xlsxwriter.utility import xl_col_to_name, xl_rowcol_to_cell
from xlsxwriter.worksheet import Worksheet

from sojourn.common.phrases import Language, Phrase
from sojourn.reports.document.wording import SYNTHETIC, is_blank, printable
from sojourn.reports.document.workbook import write_text

# Rows count from 0. Above the header are a guide to the sheet, and the label of synthetic data.
_HEADER_ROW = 2
_FIRST_ROW = _HEADER_ROW + 1
_GUIDES = {
    "explain": Phrase(
        "Each row follows from the one above. Rates are yearly, and hold since that row.",
        "Chaque ligne découle de la précédente. Les taux sont annuels, et valent depuis celle-ci.",
    ),
    "explain_benefits": Phrase(
        "pvfb = (units × pay + fixed) × (1 + charges) × staying × factor. units are months of pay, or the rate of a "
        "pension.",
        "pvfb = (units × pay + fixed) × (1 + charges) × staying × factor. units : mois de salaire, ou taux de la "
        "rente.",
    ),
    "explain_payments": Phrase(
        "The payments for a benefit of 1, and the chance of each. Their values add up to its factor.",
        "Les versements pour une prestation de 1, et leur probabilité. Leurs valeurs s'additionnent en factor.",
    ),
}
# {name} is the cell of that column on the same row, and {name_above} that on the row above. {values} is the range of
# the present values of a benefit's payments.
_SPAN = "^({years}-{years_above})"
_FORMULAS = {
    "explain": {
        "survival": "={survival_above}*(1-{death_rate})" + _SPAN,
        "staying": "={staying_above}*(1-{turnover_rate})" + _SPAN,
        "salary": "={salary_above}*(1+{salary_growth})" + _SPAN,
    },
    "explain_benefits": {
        "factor": "=SUM(explain_payments!{values})",
        "pvfb": "=({units}*{pay}+{fixed})*(1+{charges})*{staying}*{factor}",
        "dbo": "={pvfb}*{earned}",
        "service_cost": "={pvfb}*({earned_next}-{earned})",
    },
    "explain_payments": {"value": "={size}*({member}+{spouse})/(1+{rate})^{years}"},
}
_MONEY_COLUMNS = ("salary", "pay", "fixed", "pvfb", "dbo", "service_cost")
_RATE_COLUMNS = ("death_rate", "turnover_rate", "salary_growth")
_COLUMN_WIDTH = 14
# A fixed date of creation gives the same bytes for the same valuation.
_CREATED = datetime(2000, 1, 1)
# A cell with no number in it, for a benefit that has no payment to add up.
_NO_VALUES = "A2"
# For each employee_id and schedule, the range of cells that holds the present values of its payments.
_ValueRanges = Mapping[tuple[object, object], str]


def explanation_workbook(tables: Mapping[str, pd.DataFrame], synthetic: bool, lang: Language) -> bytes:
    """An Excel file with a sheet for each of the three tables. Each formula also carries its computed value."""
    stream = io.BytesIO()
    book = xlsxwriter.Workbook(stream, {"in_memory": True})
    book.set_properties({"created": _CREATED})
    value_ranges = _value_ranges(tables["explain_payments"])
    for name, guide in _GUIDES.items():
        sheet = book.add_worksheet(name)
        sheet.write_string(0, 0, printable(guide, lang))
        sheet.write_string(1, 0, printable(SYNTHETIC, lang) if synthetic else "")
        _write_header(book, sheet, tables[name])
        _write_rows(book, sheet, tables[name], _FORMULAS[name], value_ranges)
    book.close()
    return stream.getvalue()


def _value_ranges(payments: pd.DataFrame) -> _ValueRanges:
    letter = xl_col_to_name(payments.columns.get_loc("value"))
    ranges = {}
    for schedule, rows in payments.groupby(["employee_id", "schedule"]).indices.items():
        # In a formula, rows count from 1.
        ranges[schedule] = f"{letter}{_FIRST_ROW + rows[0] + 1}:{letter}{_FIRST_ROW + rows[-1] + 1}"
    return ranges


def _write_header(book: xlsxwriter.Workbook, sheet: Worksheet, table: pd.DataFrame) -> None:
    style = book.add_format({"bold": True, "bottom": 1, "bg_color": "#f1f5f8"})
    sheet.set_column(0, len(table.columns), _COLUMN_WIDTH)
    sheet.freeze_panes(_FIRST_ROW, 1)
    for column, name in enumerate(table):
        write_text(sheet, _HEADER_ROW, column, name, style)


def _write_rows(
    book: xlsxwriter.Workbook,
    sheet: Worksheet,
    table: pd.DataFrame,
    formulas: Mapping[str, str],
    value_ranges: _ValueRanges,
) -> None:
    """Write a formula in each column that has one, and the table's own value elsewhere."""
    plain_style = book.formats[0]
    money_style = book.add_format({"num_format": "#,##0.00"})
    decimal_style = book.add_format({"num_format": "0.000000"})
    for row, values in enumerate(table.to_dict("records"), start=_FIRST_ROW):
        cells = _cell_names(table, row)
        cells["values"] = value_ranges.get((values["employee_id"], values.get("schedule")), _NO_VALUES)
        # A row with no rates, such as each person's first, does not follow from the one above.
        has_formulas = not any(is_blank(values[name]) for name in _RATE_COLUMNS if name in values)
        for column, (name, value) in enumerate(values.items()):
            style = None if isinstance(value, int) else decimal_style
            if name in _MONEY_COLUMNS:
                style = money_style
            if isinstance(value, str):
                write_text(sheet, row, column, printable(value, "en"), plain_style)
            elif name in formulas and has_formulas:
                sheet.write_formula(row, column, formulas[name].format_map(cells), style, value)
            elif not is_blank(value):
                sheet.write_number(row, column, value, style)


def _cell_names(table: pd.DataFrame, row: int) -> dict[str, str]:
    """The cell of each column on this row, such as H5, and on the row above."""
    cells = {}
    for column, name in enumerate(table):
        cells[name] = xl_rowcol_to_cell(row, column)
        cells[f"{name}_above"] = xl_rowcol_to_cell(row - 1, column)
    return cells
