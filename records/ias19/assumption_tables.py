"""Reading the yield curve, the rates by age and the scales that an IAS 19 basis names. See docs/valuation.md."""

from pathlib import Path

import numpy as np

from sojourn.records.ias19 import messages
from sojourn.records.life_tables.reading import OLDEST_AGE
from sojourn.records.reader import Records
from sojourn.records.tables.keyed_tables import KeyedTable, close_table, open_table, reject_out_of_range
from sojourn.settings.reading import Reading

# A yearly rate of interest or of pay growth beyond these bounds is taken for a percentage written as a number.
_LOWEST_RATE = -0.1
_HIGHEST_RATE = 0.25
_LONGEST_MATURITY = 150
_SCALE_GROUPS = ("category", "company")
_HIGHEST_IN_A_SCALE = {"service": 70, "months": 120, "per_year": 12}
# In months. A third of a month a year, written 0.3334, must not make the next step look like a fall.
_ROUNDING_OF_A_SCALE = 0.005


def read_curve(path: Path, reading: Reading) -> KeyedTable:
    """Spot rates. The rows have `maturity`, in years, and `rate`."""
    records = open_table(path, ["maturity", "rate"], reading, groups=())
    records.require("maturity", "rate")
    numbers = records.numbers("maturity", "rate", required=["maturity", "rate"])
    reject_out_of_range(records, "maturity", numbers["maturity"], 0, _LONGEST_MATURITY)
    reject_out_of_range(records, "rate", numbers["rate"], _LOWEST_RATE, _HIGHEST_RATE)
    return close_table(records, numbers, ["maturity"], groups=())


def read_turnover_table(path: Path, reading: Reading) -> KeyedTable:
    """Yearly chances of leaving. The rows have `group`, `age` and `rate`."""
    records = open_table(path, ["age", "rate"], reading)
    return _rates_by_age(records, lowest=0, highest=1)


def read_salary_table(path: Path, reading: Reading) -> KeyedTable:
    """Yearly growth of pay. The rows have `group`, `age` and `rate`, to which any `promotion_effect` is added."""
    records = open_table(path, ["age", "rate", "promotion_effect", "net_of_inflation"], reading)
    return _rates_by_age(records, lowest=_LOWEST_RATE, highest=_HIGHEST_RATE)


def _rates_by_age(records: Records, lowest: float, highest: float) -> KeyedTable:
    """A table of yearly rates by whole age, from 0 to 130.

        rate = the file's `rate` + its `promotion_effect`, which is 0 if empty or absent

    The table is refused if any rate is outside `lowest` to `highest`, or if it is net of inflation.
    """
    records.require("age", "rate", hint=messages.AGE_ROWS_HINT)
    if records.flags("net_of_inflation", required=False).any():
        raise messages.table_net_of_inflation(records.name)
    numbers = records.numbers("age", "rate", "promotion_effect", required=["age", "rate"])
    ages = numbers["age"]
    rates = numbers["rate"] + np.nan_to_num(numbers["promotion_effect"])
    reject_out_of_range(records, "age", ages, 0, OLDEST_AGE, whole=True)
    reject_out_of_range(records, "rate", rates, lowest, highest)
    return close_table(records, {"age": ages, "rate": rates}, ["age"])


def read_scales(path: Path, reading: Reading) -> KeyedTable:
    """Scales of indemnities, one for each `group`.

    From `service` years on, a row gives `months` of pay, plus `per_year` months for each further year.
    """
    records = open_table(path, ["service", "months", "per_year"], reading, _SCALE_GROUPS)
    records.require("service", "months")
    numbers = records.numbers(
        "service", "months", "per_year", required=["service", "months"], fractions=["months", "per_year"]
    )
    for column, highest in _HIGHEST_IN_A_SCALE.items():
        reject_out_of_range(records, column, numbers[column], 0, highest)
    numbers["per_year"] = np.nan_to_num(numbers["per_year"])
    table = close_table(records, numbers, ["service"], _SCALE_GROUPS)
    _check_never_falls(records, table)
    return table


def _check_never_falls(records: Records, table: KeyedTable) -> None:
    """Refuse a scale of indemnities in which a step gives less than the step before it has reached by then.

        reached = previous months + previous per_year × (service − previous service)

    From `service` years on, a step gives `months` of pay, plus `per_year` months for each further year. After a step
    that has such a slope, a fall of up to 0.005 month is taken for rounding.
    """
    steps = table.rows
    previous = steps.groupby("group").shift()
    reached = previous["months"] + previous["per_year"] * (steps["service"] - previous["service"])
    tolerance = np.where(previous["per_year"] > 0, _ROUNDING_OF_A_SCALE, 0)
    falls = steps["months"] < reached - tolerance
    if falls.any():
        raise messages.scale_falls(records.place("months", falls.idxmax()))
