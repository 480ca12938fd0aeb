"""What the columns of a plain DataFrame hold, and how each is best shown."""

from dataclasses import dataclass
from numbers import Real
from typing import Literal

import numpy as np
import pandas as pd

from sojourn.common.phrases import Language
from sojourn.reports.document.workbook.book import DATE_FORMATS, DAY_ZERO, FIRST_DATE

_ISO_DATE = r"\d{4}-\d\d-\d\d"
_TIME_FORMAT = " hh:mm:ss"
# Excel keeps fifteen digits of a number.
_LARGEST_EXACT = 1e15
# Whole numbers up to this may be years, which take no thousands separator.
_LARGEST_YEAR = 9999
# A column that stays under this holds rates or factors, and not amounts or ages.
_LARGEST_RATE = 10
_NUMERIC_TYPES = ("integer", "floating", "mixed-integer-float", "decimal")
_DATE_TYPES = ("date", "datetime", "datetime64")
_BOOLEAN_WIDTH = 6


@dataclass(frozen=True)
class SheetColumn:
    """A column as Excel will hold it.

    Attributes:
        values: Floats for numbers, dates and booleans; strings for text. An empty cell is NaN or None.
        width: The length of its longest cell, in characters.
        numbers_among_text: In a column of text, the cells that are numbers all the same, and NaN elsewhere.
    """

    kind: Literal["number", "boolean", "text"]
    values: pd.Series
    number_format: str
    width: int
    numbers_among_text: pd.Series | None = None


def sheet_column(name: str, values: pd.Series, lang: Language) -> SheetColumn:
    """Text stays text, unless it is all ISO dates. An identifier is text, whatever it is made of."""
    if isinstance(values.dtype, pd.CategoricalDtype):
        values = values.astype(object)
    present = values.dropna()
    held = pd.api.types.infer_dtype(present)
    if name == "id" or name.endswith("_id"):
        return _text(values.convert_dtypes() if held == "floating" else values)
    if held == "boolean":
        return SheetColumn("boolean", values.astype("Float64").astype(float), "General", _BOOLEAN_WIDTH)
    if held == "integer" and (present.abs() >= _LARGEST_EXACT).any():
        return _text(values)
    if held in _NUMERIC_TYPES:
        return _numbers(values)
    if held in _DATE_TYPES or (held == "string" and _are_iso_dates(present)):
        return _dates(values, lang)
    if held.startswith("mixed"):
        return _text_and_numbers(values)
    return _text(values)


def _are_iso_dates(texts: pd.Series) -> bool:
    filled = texts[texts != ""]
    # The first cell settles most columns, and spares a search through the rest.
    return len(filled) > 0 and all(part.str.fullmatch(_ISO_DATE).all() for part in (filled.iloc[:1], filled))


def _text(values: pd.Series) -> SheetColumn:
    texts = values.astype(str).where(values.notna(), None)
    return SheetColumn("text", texts, "@", max(map(len, texts.dropna()), default=0))


def _text_and_numbers(values: pd.Series) -> SheetColumn:
    is_number = values.map(lambda value: isinstance(value, Real) and not isinstance(value, bool))
    text = _text(values.mask(is_number))
    numbers = _numbers(values.where(is_number))
    return SheetColumn("text", text.values, numbers.number_format, max(text.width, numbers.width), numbers.values)


def _numbers(values: pd.Series) -> SheetColumn:
    numbers = pd.Series(values.to_numpy(dtype=float, na_value=np.nan)).replace([np.inf, -np.inf], np.nan)
    sizes = numbers.dropna().abs()
    largest = sizes.max() if len(sizes) else 0.0
    if (sizes % 1 == 0).all():
        number_format = "0" if largest <= _LARGEST_YEAR else "#,##0"
    else:
        number_format = "0.000000" if largest < _LARGEST_RATE else "#,##0.00"
    decimals = len(number_format.partition(".")[2])
    return SheetColumn("number", numbers, number_format, len(f"-{largest:,.{decimals}f}"))


def _dates(values: pd.Series, lang: Language) -> SheetColumn:
    moments = pd.to_datetime(values, errors="coerce", format="ISO8601").dt.tz_localize(None)
    is_given = values.notna() & (values != "")
    if (moments.isna() & is_given).any() or (moments < pd.Timestamp(FIRST_DATE)).any():
        return _text(values)
    days = (moments.dt.as_unit("s") - pd.Timestamp(DAY_ZERO).as_unit("s")) / pd.Timedelta(days=1).as_unit("s")
    number_format = DATE_FORMATS[lang]
    if (days % 1 > 0).any():
        number_format += _TIME_FORMAT
    return SheetColumn("number", days, number_format, len(number_format))
