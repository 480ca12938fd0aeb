"""The tables of `--explain` as a workbook of live formulas."""

from collections.abc import Mapping

import pandas as pd
from xlsxwriter.utility import xl_col_to_name, xl_rowcol_to_cell
from xlsxwriter.worksheet import Worksheet

from sojourn.common.phrases import Language, Phrase, joined
from sojourn.reports.document.wording import SYNTHETIC, is_blank
from sojourn.reports.document.workbook.book import GREY, Book, alignment, column_width
from sojourn.reports.document.workbook.cells import cell_of, write_cell
from sojourn.reports.document.workbook.names import headers

# Rows count from 0. Above the header are a guide to the sheet, and the label of synthetic data.
_HEADER_ROW = 2
_FIRST_ROW = _HEADER_ROW + 1
_TITLE = Phrase("The calculation for each employee", "Détail du calcul par salarié")
_DO_NOT_SORT = Phrase("The rows may be filtered, but not sorted.", "Les lignes peuvent être filtrées, mais non triées.")
_GUIDES = {
    "explain": Phrase(
        "Each row follows from the one above. Rates are yearly, and hold since that row.",
        "Chaque ligne se déduit de la précédente. Les taux, annuels, s'appliquent entre les deux.",
    ),
    "explain_benefits": Phrase(
        "pvfb = (units × pay + fixed) × (1 + charges) × staying × factor. units are months of pay, or the rate of a "
        "pension.",
        "pvfb = (units × pay + fixed) × (1 + charges) × staying × factor. units : mois de salaire, ou taux de la "
        "rente.",
    ),
    "explain_payments": Phrase(
        "The payments for a benefit of 1, and the chance of each. Their values add up to its factor.",
        "Versements probables pour une prestation unitaire. La somme de leurs valeurs actuelles donne factor.",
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
# A cell with no number in it, for a benefit that has no payment to add up.
_NO_VALUES = "A2"
# For each employee_id and schedule, the range of cells that holds the present values of its payments.
_ValueRanges = Mapping[tuple[object, object], str]


def explanation_workbook(tables: Mapping[str, pd.DataFrame], synthetic: bool, lang: Language) -> bytes:
    """An Excel file with a sheet for each of the three tables. Each formula also carries its computed value."""
    book = Book(_TITLE, SYNTHETIC if synthetic else None, lang)
    value_ranges = _value_ranges(tables["explain_payments"])
    for name, guide in _GUIDES.items():
        sheet = book.add_sheet(name)
        book.write_text(sheet, 0, 0, joined(guide, _DO_NOT_SORT), font_color=GREY)
        book.write_banner(sheet, 1)
        _write_table(book, sheet, tables[name], _FORMULAS[name], value_ranges)
    return book.close()


def _value_ranges(payments: pd.DataFrame) -> _ValueRanges:
    letter = xl_col_to_name(payments.columns.get_loc("value"))
    ranges = {}
    for schedule, rows in payments.groupby(["employee_id", "schedule"]).indices.items():
        # In a formula, rows count from 1.
        ranges[schedule] = f"{letter}{_FIRST_ROW + rows[0] + 1}:{letter}{_FIRST_ROW + rows[-1] + 1}"
    return ranges


def _write_table(
    book: Book, sheet: Worksheet, table: pd.DataFrame, formulas: Mapping[str, str], value_ranges: _ValueRanges
) -> None:
    """Write a formula in each column that has one, and the table's own value elsewhere."""
    longest = dict.fromkeys(table.columns, 0)
    for row, values in enumerate(table.to_dict("records"), start=_FIRST_ROW):
        cells = _cell_names(table, row)
        cells["values"] = value_ranges.get((values["employee_id"], values.get("schedule")), _NO_VALUES)
        # A row with no rates, such as each person's first, does not follow from the one above.
        has_formulas = not any(is_blank(values[name]) for name in _RATE_COLUMNS if name in values)
        for column, (name, value) in enumerate(values.items()):
            cell = cell_of(value, _spec(name, value), book.lang)
            longest[name] = max(longest[name], len(cell.shown))
            if name in formulas and has_formulas:
                look = book.look(num_format=cell.number_format, **alignment(is_text=False))
                sheet.write_formula(row, column, formulas[name].format_map(cells), look, value)
            elif cell.value is not None:
                write_cell(book, sheet, row, column, cell, **alignment(isinstance(value, str)))
    titles = dict(zip(table.columns, headers(map(book.say, table.columns)), strict=True))
    columns = [
        {"header": titles[name], "header_format": book.header_look(table[name].dtype == object)} for name in table
    ]
    book.add_table(sheet, _HEADER_ROW, len(table), columns, [column_width(name, longest[name]) for name in table])


def _spec(name: str, value: object) -> str:
    if name in _MONEY_COLUMNS:
        return ",.2f"
    return ".0f" if isinstance(value, int) else ".6f"


def _cell_names(table: pd.DataFrame, row: int) -> dict[str, str]:
    """The cell of each column on this row, such as H5, and on the row above."""
    cells = {}
    for column, name in enumerate(table):
        cells[name] = xl_rowcol_to_cell(row, column)
        cells[f"{name}_above"] = xl_rowcol_to_cell(row - 1, column)
    return cells
