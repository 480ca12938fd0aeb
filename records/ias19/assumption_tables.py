"""Reading the yield curve, the rates by age and the scales that an IAS 19 basis names. See docs/valuation.md."""

import re
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd

from sojourn.common.months import MONTHS_A_YEAR
from sojourn.records.cells.text import MISSING, fold
from sojourn.records.cells.vocabulary import tables as words
from sojourn.records.ias19 import messages
from sojourn.records.ias19.scale_units import convert_to_months
from sojourn.records.messages.reasons import not_a_number
from sojourn.records.reader import Records
from sojourn.records.tables.axes import AGE, Axis, held_to_last_age
from sojourn.records.tables.durations import plain, years_in_words
from sojourn.records.tables.headings import Measure
from sojourn.records.tables.keyed_tables import KeyedTable, reject_out_of_range
from sojourn.records.tables.opening import Shape
from sojourn.records.tables.side_tables import SideTable
from sojourn.settings.reading import Reading

# A yearly rate of interest or of pay growth beyond these bounds is taken for a percentage written as a number.
_LOWEST_RATE = -0.1
_HIGHEST_RATE = 0.25
_MOST_MONTHS = 120
_MOST_MONTHS_A_YEAR = 12
# In months. A third of a month a year, written 0.3334, must not make the next step look like a fall.
_ROUNDING_OF_A_SCALE = 0.005
# What may follow a number of months, as in "2 mois de salaire" or "1/4 de mois par année d'ancienneté".
_OF_PAY = re.compile(r" (?:de (?:salaire|remuneration)|of (?:pay|salary))(?: brute?| de reference)?")
_A_YEAR = re.compile(r"(?: par | per | ?/ ?)(?:an|annee|year)(?: d'anciennete| de presence| of service)?$")

_CURVE = Shape(
    axis=Axis("maturity", words.MATURITY, lowest=0, highest=150, holds=messages.MATURITIES),
    measures=(Measure("rate", (*words.RATE, *words.SPOT_RATE), words.AROUND_SPOT_RATE),),
    groups=(),
    hint=messages.CURVE_HINT,
)
_AGE_BANDS = replace(AGE, by_ends=True)
_TURNOVER = Shape(
    axis=_AGE_BANDS,
    measures=(Measure("rate", (*words.RATE, *words.TURNOVER), words.AROUND_TURNOVER),),
    hint=messages.TURNOVER_HINT,
)
_PAY_GROWTH = Shape(
    axis=_AGE_BANDS,
    measures=(Measure("rate", (*words.RATE, *words.PAY_GROWTH), words.AROUND_PAY_GROWTH),),
    others=("promotion_effect", "net_of_inflation"),
    hint=messages.PAY_GROWTH_HINT,
)
_SCALE = Shape(
    axis=Axis("service", words.SERVICE, lowest=0, highest=70, has_bands=True, by_ends=True, holds=messages.SERVICE),
    measures=(Measure("months", words.MONTHS_OF_PAY, words.AROUND_MONTHS_OF_PAY),),
    others=("per_year",),
    groups=("category", "company"),
    hint=messages.SCALE_HINT,
)


def read_curve(path: Path, reading: Reading) -> KeyedTable:
    """Spot rates. The rows have `maturity`, in years, and `rate`."""
    table = SideTable(path, _CURVE, reading)
    rates = table.numbers()
    table.scale_rates(rates, _HIGHEST_RATE)
    table.check(rates, _LOWEST_RATE, _HIGHEST_RATE)
    return table.close(rates)


def read_turnover_table(path: Path, reading: Reading) -> KeyedTable:
    """Yearly chances of leaving. The rows have `group`, `age` and `rate`."""
    return _rates_by_age(SideTable(path, _TURNOVER, reading), lowest=0, highest=1)


def read_salary_table(path: Path, reading: Reading) -> KeyedTable:
    """Yearly growth of pay. The rows have `group`, `age` and `rate`, to which any `promotion_effect` is added."""
    return _rates_by_age(SideTable(path, _PAY_GROWTH, reading), lowest=_LOWEST_RATE, highest=_HIGHEST_RATE)


def _rates_by_age(table: SideTable, lowest: float, highest: float) -> KeyedTable:
    """A table of yearly rates by whole age, from 0 to 130.

        rate = the file's `rate` + its `promotion_effect`, which is 0 if empty or absent

    The table is refused if any rate is outside `lowest` to `highest`, or if it is net of inflation.
    """
    if table.records.flags("net_of_inflation", required=False).any():
        raise messages.table_net_of_inflation(table.records.name)
    numbers = table.numbers("promotion_effect")
    table.scale_rates(numbers, highest)
    rates = {field: numbers[field] + np.nan_to_num(numbers["promotion_effect"]) for field in table.series}
    table.check(rates, lowest, highest)
    closed = table.close(rates)
    return replace(closed, rows=held_to_last_age(closed.rows, by=["group"]))


def read_scales(path: Path, reading: Reading) -> KeyedTable:
    """Scales of indemnities, one for each `group`.

    From `service` years on, a row gives `months` of pay, plus `per_year` months for each further year.
    """
    table = SideTable(path, _SCALE, reading)
    records = table.records
    numbers = table.numbers("per_year", lenient=True)
    convert_to_months(table, numbers)
    for field, months in numbers.items():
        if field in records:
            _read_months_in_words(records, field, months)
    table.check(numbers, 0, _MOST_MONTHS)
    reject_out_of_range(records, "per_year", numbers["per_year"], 0, _MOST_MONTHS_A_YEAR)
    numbers["per_year"] = np.nan_to_num(numbers["per_year"])
    scales = table.close(numbers, others=["per_year"])
    _check_never_falls(table, scales.rows)
    return scales


def _read_months_in_words(records: Records, field: str, months: np.ndarray) -> None:
    """Fill into `months` the cells such as "2 mois", "1/4 de mois" or "néant", and reject any other text."""
    texts = [plain(cell) for cell in records.cells(field).to_pylist()]
    is_yearly = np.array([bool(_A_YEAR.search(text)) for text in texts])
    if field != "per_year":
        # This may be for each year within the step, or for every year since hire.
        records.reject(is_yearly, field, messages.MONTHS_A_YEAR_OF_SERVICE)
    for row in np.flatnonzero(np.isnan(months)):
        duration = _A_YEAR.sub("", _OF_PAY.sub("", texts[row]))
        years = years_in_words(duration)
        if fold(duration) in map(fold, words.NOTHING):
            months[row] = 0
        # Days and weeks of pay are not those of the calendar.
        elif years is not None and re.search("mois|month", duration) and not re.search("jour|day", duration):
            months[row] = round(years * MONTHS_A_YEAR, 12)
    is_filled = np.array([text not in MISSING for text in texts])
    records.reject(is_filled & np.isnan(months), field, not_a_number(field))


def _check_never_falls(table: SideTable, steps: pd.DataFrame) -> None:
    """Refuse a scale of indemnities in which a step gives less than the step before it has reached by then.

        reached = previous months + previous per_year × (service − previous service)

    From `service` years on, a step gives `months` of pay, plus `per_year` months for each further year. After a step
    that has such a slope, a fall of up to 0.005 month is taken for rounding.
    """
    previous = steps.groupby("group").shift()
    reached = previous["months"] + previous["per_year"] * (steps["service"] - previous["service"])
    tolerance = np.where(previous["per_year"] > 0, _ROUNDING_OF_A_SCALE, 0)
    falls = steps["months"] < reached - tolerance
    if falls.any():
        raise messages.scale_falls(table.place(steps, falls))
