"""The tables of `--explain` as a workbook of live formulas."""

import io
from collections.abc import Mapping
from datetime import datetime
from typing import Any

import pandas as pd
import xlsxwriter
from xlsxwriter.utility import xl_col_to_name

from sojourn.common.phrases import Language, Phrase
from sojourn.reports.document.wording import SYNTHETIC, is_blank, printable
from sojourn.reports.document.workbook import write_text

_HEADER = 2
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
# {name} is that column on the same row; {name_above}, on the row above.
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
_MONEY = ("salary", "pay", "fixed", "pvfb", "dbo", "service_cost")


def explanation_workbook(tables: Mapping[str, pd.DataFrame], synthetic: bool, lang: Language) -> bytes:
    stream, payments = io.BytesIO(), tables["explain_payments"]
    book = xlsxwriter.Workbook(stream, {"in_memory": True})
    book.set_properties({"created": datetime(2000, 1, 1)})
    letter = xl_col_to_name(payments.columns.get_loc("value"))
    ranges = {
        key: f"{letter}{rows[0] + _HEADER + 2}:{letter}{rows[-1] + _HEADER + 2}"
        for key, rows in payments.groupby(["employee_id", "schedule"]).indices.items()
    }
    for name, guide in _GUIDES.items():
        sheet = book.add_worksheet(name)
        sheet.write_string(0, 0, printable(guide, lang))
        sheet.write_string(1, 0, printable(SYNTHETIC, lang) if synthetic else "")
        _write(book, sheet, tables[name], _FORMULAS[name], ranges)
    book.close()
    return stream.getvalue()


def _write(book: Any, sheet: Any, table: pd.DataFrame, formulas: Mapping[str, str], ranges: Mapping[Any, str]) -> None:
    title = book.add_format({"bold": True, "bottom": 1, "bg_color": "#f1f5f8"})
    money, number = (book.add_format({"num_format": spec}) for spec in ("#,##0.00", "0.000000"))
    sheet.set_column(0, table.shape[1], 14)
    sheet.freeze_panes(_HEADER + 1, 1)
    for position, name in enumerate(table):
        write_text(sheet, _HEADER, position, name, title)
    for row, values in enumerate(table.to_dict("records"), _HEADER + 1):
        cells = {name: f"{xl_col_to_name(at)}{row + 1}" for at, name in enumerate(table)}
        cells |= {f"{name}_above": f"{xl_col_to_name(at)}{row}" for at, name in enumerate(table)}
        cells["values"] = ranges.get((values["employee_id"], values.get("schedule")), "A2")
        starts = any(is_blank(values.get(name, 0)) for name in ("death_rate", "turnover_rate", "salary_growth"))
        for position, (name, value) in enumerate(values.items()):
            look = money if name in _MONEY else None if isinstance(value, int) else number
            if isinstance(value, str):
                write_text(sheet, row, position, printable(value, "en"), book.formats[0])
            elif name in formulas and not starts:
                sheet.write_formula(row, position, formulas[name].format_map(cells), look, value)
            elif not is_blank(value):
                sheet.write_number(row, position, value, look)
