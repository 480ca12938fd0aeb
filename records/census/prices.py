"""A price index, by year or as INSEE lays it out. See docs/workforce.md."""

import re
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd

from sojourn.common.months import MONTHS_A_QUARTER, MONTHS_A_YEAR
from sojourn.common.notices import Notice
from sojourn.records.audit import Audit
from sojourn.records.cells.text import fold
from sojourn.records.cells.units import PERCENT
from sojourn.records.census.messages import prices as messages
from sojourn.records.census.reading import first_column, read_years
from sojourn.records.reader import Records
from sojourn.settings.reading import Reading

# Beyond a fall of 20% or a rise of 50% in a year, the column probably holds rates of inflation, or changes its base.
_LOWEST_RATIO = 0.8
_HIGHEST_RATIO = 1.5
# Figures that are all under this could be rates of inflation in percent. An index has a base of 100.
_LOWEST_INDEX = 50
# Rates with no sign are percentages if one of them is above this.
_HIGHEST_FRACTION = 0.25

# 2024, 2024-12, 2024-T4, 12/2024, 2024-12-31 or 31/12/2024, with any mark such as (p) for a provisional figure.
_YEAR = r"(?P<year>(?:19|20)\d\d)"
_MARK = r"\s*(?:\(\w{1,2}\)|[pr*]+)?"
_PERIODS = (
    re.compile(rf"{_YEAR}(?:[-/ ]?[TQ](?P<quarter>[1-4])|[-/M](?P<month>0?[1-9]|1[0-2])(?:-\d\d)?)?{_MARK}"),
    re.compile(rf"(?:[TQ](?P<quarter>[1-4])[-/ ]|(?:\d\d/)?(?P<month>0?[1-9]|1[0-2])/){_YEAR}{_MARK}"),
)
# How the names of the months begin, in French and in English.
_MONTH_NAMES = ("jan", "fe", "mar", "avr|apr", "mai|may", "juin|jun", "juil|jul", "aou|aug", "sep", "oct", "nov", "dec")
# A header with one of these words is over rates, and not levels.
_WORDS_FOR_RATE = re.compile("inflation|taux|variation|evolution|glissement|hausse|augmentation|croissance|rate")
# A series that is downloaded from INSEE has its title between these two headers, then these rows about itself.
_INSEE_HEADERS = ("libellé", "codes")
_INSEE_PREAMBLE = ("idBank", "Dernière mise à jour", "Période")


class Inflation(NamedTuple):
    """A price index, as it was read.

    Attributes:
        price_ratios: By census year, 1 + the inflation of the year that follows.
        audit: The account of the file's rows.
        notices: What the reading has to tell.
    """

    price_ratios: pd.Series
    audit: Audit
    notices: tuple[Notice, ...]


class _Period(NamedTuple):
    """A year, with the last `month` of one of its parts, or 0 for the whole of it."""

    year: float
    month: int


def read_inflation(path: Path, settings: Reading) -> Inflation:
    """Read a price index, or yearly rates of inflation, and give the growth factor of prices over each year.

        price ratio of year y = index(y + 1) / index(y),  or  1 + inflation of year y + 1

    The index of a year is the mean of its months or quarters, if the file has them all. A year whose next one is
    missing has no ratio. The file is refused if, on any row, the index is not positive, the period is repeated, or the
    ratio is outside 0.8 to 1.5.
    """
    records = Records(path, ["year", "period", "index", "inflation", *_INSEE_HEADERS], settings.for_side_file())
    has_periods_across = sum(bool(_period_of(header)) for header in records.grid.headers) > 1
    ratios = _ratios_of_a_row(records) if has_periods_across else _ratios_of_a_column(records)
    audit, _ = records.close(remedy=messages.CORRECT_THE_INDEX)
    return Inflation(ratios.dropna().rename(index=int).sort_index(), audit, tuple(records.notices))


def _ratios_of_a_row(records: Records) -> pd.Series:
    """The layout of INSEE's workbooks, which have a row for each series and a column for each period."""
    columns = {header: position for position, header in enumerate(records.grid.headers) if _period_of(header)}
    records.positions.update(columns)
    levels = pd.DataFrame(records.numbers(*columns, lenient=list(columns)))
    # The row under a series holds the codes of its figures.
    is_series = levels.notna().any(axis=1).to_numpy() & records.in_use
    if is_series.sum() != 1:
        raise messages.several_series(records.name, int(is_series.sum()))
    table = pd.DataFrame(map(_period_of, columns)).assign(level=levels[is_series].iloc[0].to_numpy()).dropna()
    ratios = _yearly_ratios(records, table)
    if (table["level"] <= 0).any() or _is_implausible(ratios).any():
        records.reject(is_series, None, messages.NOT_A_PRICE_LEVEL)
    return ratios


def _ratios_of_a_column(records: Records) -> pd.Series:
    """The layout with a row for each period."""
    table = _periods_of_rows(records)
    field = _field_of_figures(records)
    figures = records.numbers(field, required=[field])[field]
    keys = ["year"] if field == "inflation" else ["year", "month"]
    records.reject(table.duplicated(keys).to_numpy(), "year", messages.REPEATED_PERIOD)
    if field == "index":
        records.reject(figures <= 0, field, messages.NOT_A_PRICE_LEVEL)
        ratios = _yearly_ratios(records, table.assign(level=figures)[records.in_use])
        records.reject(
            table["year"].isin(ratios.index[_is_implausible(ratios)]).to_numpy(), field, messages.NOT_A_PRICE_LEVEL
        )
        return ratios

    records.notices.append(messages.rates_of_inflation(records.name, records.grid.headers[records.positions[field]]))
    if (np.abs(figures[records.in_use]) > _HIGHEST_FRACTION).any() and records.unit(field) is None:
        figures = figures / 100
    ratios = pd.Series(1 + figures, table["year"] - 1)
    records.reject(_is_implausible(ratios).to_numpy(), field, messages.NOT_INFLATION)
    return ratios[records.in_use]


def _periods_of_rows(records: Records) -> pd.DataFrame:
    """The `year` and `month` of each row, as in `_Period`. The month may have a column of its own beside the year."""
    heading = first_column(records, ["year", "period", "libellé"])
    if heading:
        records.positions["year"] = records.positions.pop(heading)
    records.require("year")
    if heading == "libellé":
        records.set_aside(records.words("year").where(*_INSEE_PREAMBLE), "outside", messages.PREAMBLE)
    periods = [_period_of(cell) for cell in records.cells("year").to_pylist()]
    if not any(periods):
        # Years may have two digits.
        return pd.DataFrame({"year": read_years(records, records.reading), "month": 0})
    table = pd.DataFrame([period or _Period(np.nan, 0) for period in periods])
    if "period" in records:
        table["month"] = [_month_of(cell) for cell in records.cells("period").to_pylist()]
    records.reject(table["year"].isna().to_numpy(), "year", messages.NOT_A_PERIOD)
    return table


def _field_of_figures(records: Records) -> str:
    """Whether the file gives `index` or `inflation`. Under another header, they are its only column of numbers.

    Low figures under a header such as "IPC (%)" are rates. Under a vague one, such as "Prix", they are refused.
    """
    if "index" in records and records.unit("index") == PERCENT and _could_be_rates(records):
        records.positions["inflation"] = records.positions.pop("index")
    for field in ("index", "inflation"):
        if field in records:
            return field
    of_numbers = []
    for position, column in enumerate(records.grid.columns):
        cells = np.array(column.cells.to_pylist())[records.in_use]
        if position not in records.positions.values() and any(re.match(r"\s*[-+−]?\d", cell) for cell in cells):
            of_numbers.append(position)
    if len(of_numbers) != 1:
        records.require("index", hint=messages.OR_INFLATION)
    header = records.grid.headers[of_numbers[0]]
    field = "inflation" if _WORDS_FOR_RATE.search(fold(header)) or "%" in header else "index"
    records.positions[field] = of_numbers[0]
    if field == "index" and _could_be_rates(records):
        del records.positions["index"]
        records.require("index", hint=messages.OR_INFLATION)
    return field


def _could_be_rates(records: Records) -> bool:
    figures = records.numbers("index", lenient=["index"], as_written=True)["index"]
    return not (figures[records.in_use] >= _LOWEST_INDEX).any()


def _yearly_ratios(records: Records, table: pd.DataFrame) -> pd.Series:
    """By year, next year's index over its own. `table` has the `year`, the `month` and the `level` of each period.

    A figure for a whole year wins over the mean of its parts. A year is whole if it has as many parts as the fullest.
    """
    levels = table[table["month"] == 0].groupby("year")["level"].first()
    parts = table[table["month"] > 0].groupby("year")["level"].agg(["mean", "size"])
    if parts["size"].max() > 1:
        records.notices.append(messages.yearly_means(records.name))
    if not parts.empty:
        levels = levels.reindex(levels.index.union(parts.index))
        levels = levels.fillna(parts["mean"][parts["size"] == parts["size"].max()])
    return levels.reindex(levels.index + 1).to_numpy() / levels


def _is_implausible(ratios: pd.Series) -> pd.Series:
    return (ratios < _LOWEST_RATIO) | (ratios > _HIGHEST_RATIO)


def _period_of(text: str) -> _Period | None:
    """The period that a cell or a header names, if it is one.

    >>> _period_of("2024 (p)"), _period_of("2024-T2"), _period_of("idBank")
    (_Period(year=2024, month=0), _Period(year=2024, month=6), None)
    """
    for pattern in _PERIODS:
        period = pattern.fullmatch(text.strip())
        if period and period["quarter"]:
            return _Period(int(period["year"]), int(period["quarter"]) * MONTHS_A_QUARTER)
        if period:
            return _Period(int(period["year"]), int(period["month"] or 0))
    return None


def _month_of(text: str) -> int:
    """From 1 to 12 for a month or a quarter, by its name or its number; or 0."""
    for month, beginning in enumerate(_MONTH_NAMES, start=1):
        if re.match(beginning, fold(text)):
            return month
    number = re.fullmatch(r"[TQM]?(\d\d?)", text)
    return int(number[1]) if number and int(number[1]) <= MONTHS_A_YEAR else 0
