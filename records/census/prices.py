"""A yearly price index."""

from pathlib import Path
from typing import NamedTuple

import pandas as pd

from sojourn.records.audit import Audit
from sojourn.records.census.messages import panel as messages
from sojourn.records.census.reading import read_years
from sojourn.records.reader import Records
from sojourn.settings.reading import Reading

# Beyond a fall of 20% or a rise of 50% in a year, the column probably holds rates of inflation, or changes its base.
_LOWEST_RATIO = 0.8
_HIGHEST_RATIO = 1.5


class Inflation(NamedTuple):
    """A price index, as it was read.

    Attributes:
        price_ratios: By census year, 1 + the inflation of the year that follows.
        audit: The account of the file's rows.
    """

    price_ratios: pd.Series
    audit: Audit


def read_inflation(path: Path, settings: Reading) -> Inflation:
    """Read the columns `year` and `index`, and give the growth factor of prices over each year.

        price ratio of year y = index(y + 1) / index(y)

    A year whose next one is missing has no ratio. The file is refused if, on any row, the index is not positive, the
    year is repeated, or the ratio is outside 0.8 to 1.5. See docs/workforce.md.
    """
    reading = settings.for_side_file()
    records = Records(path, ["year", "index"], reading)
    records.require("year", "index")
    levels = records.numbers("index", required=["index"])["index"]
    years = pd.Index(read_years(records, reading))
    records.reject(levels <= 0, "index", messages.NOT_A_PRICE_LEVEL)
    records.reject(years.duplicated(), "year", messages.REPEATED_YEAR)

    level_by_year = pd.Series(levels, years)[records.in_use]
    ratios = level_by_year.reindex(years + 1).to_numpy() / levels
    records.reject((ratios < _LOWEST_RATIO) | (ratios > _HIGHEST_RATIO), "index", messages.NOT_A_PRICE_LEVEL)
    audit, _ = records.close(remedy=messages.CORRECT_THE_INDEX)
    price_ratios = pd.Series(ratios, years)[records.in_use].dropna().rename(index=int)
    return Inflation(price_ratios, audit)
