"""A table of assumptions in any of its usual layouts, turned into rows of group, axis and value. See docs/tables.md.

A reader makes a `SideTable`, asks for its `numbers`, checks them, and calls `close`.
"""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from sojourn.common.phrases import Phrase
from sojourn.records.files.sources import Source
from sojourn.records.messages.reasons import empty_cell
from sojourn.records.tables import messages
from sojourn.records.tables.axes import read_axis, with_spans
from sojourn.records.tables.bands import read_band
from sojourn.records.tables.columns import messages as column_messages
from sojourn.records.tables.headings import sex_named_by
from sojourn.records.tables.keyed_tables import (
    KeyedTable,
    TableAudit,
    check_given_once,
    group_labels,
    numbered_groups,
    reject_out_of_range,
)
from sojourn.records.tables.keys import comparable_form
from sojourn.records.tables.opening import Shape, open_in_any_layout
from sojourn.records.tables.scaling import apply_title_unit
from sojourn.records.tables.series import Series, candidate_series
from sojourn.settings.reading import Reading


class SideTable:
    """A side table being read.

    Attributes:
        records: The file. If it lies on its side, it has been turned upright.
        candidates: All the columns that could hold its numbers.
        series: Those that do, by the name of the field that each has become.
    """

    def __init__(self, source: Source, shape: Shape, reading: Reading) -> None:
        """Open the file, find its axis and its series, and read the axis. It is refused if it lacks either."""
        self.shape = shape
        self.records = open_in_any_layout(source, shape, reading.for_side_file())
        self.records.require(shape.axis.name, hint=shape.axis.holds)
        self.candidates = candidate_series(self.records, shape.measures)
        chosen = shape.series_in(self.records)
        if not chosen:
            names = [measure.name for measure in shape.measures]
            hint = shape.hint or column_messages.yearly_figures(names[0])
            raise messages.no_numbers(self.records.name, names, self.records.grid.headers, hint)
        chosen = self._told_apart(chosen)
        # A message calls a field by its name, which for one column among several must be its header.
        self.series = {f"'{each.header}'" if len(chosen) > 1 else self._measure_of(each): each for each in chosen}
        self.records.positions |= {field: each.position for field, each in self.series.items()}
        self._bands = read_axis(self.records, shape.axis)

    @property
    def measure(self) -> str:
        """The name of what the numbers are."""
        return self._measure_of(next(iter(self.series.values())))

    @property
    def titles(self) -> list[str]:
        """The text of each row above the header."""
        return [" ".join(row) for row in self.records.grid.above]

    def numbers(self, *others: str, lenient: bool = False) -> dict[str, np.ndarray]:
        """The numbers of each series, and of these other fields. They are NaN where a cell is empty."""
        fields = [*self.series, *others]
        if lenient:
            return self.records.numbers(*fields, lenient=fields, fractions=fields)
        return self.records.numbers(*fields)

    def scale_rates(self, numbers: dict[str, np.ndarray], highest: float) -> None:
        """Apply the unit of a title, such as "pour 100 000", to series of rates that cannot be over `highest`."""
        header_of_axis = self.records.grid.headers[self.records.positions[self.shape.axis.name]]
        apply_title_unit(self.records, numbers, list(self.series), [*self.titles, header_of_axis], highest)

    def check(self, numbers: Mapping[str, np.ndarray], low: float, high: float, *, may_end_early: bool = False) -> None:
        """Reject the rows in which a series is out of range, or empty.

        Among several series, one may start later than the others; and, if it `may_end_early`, stop before them.
        """
        starts = np.array([np.nan if band is None else band.low for band in self._bands])
        for field in self.series:
            is_empty = np.isnan(numbers[field])
            filled = starts[self.records.in_use & ~is_empty]
            if len(self.series) > 1 and len(filled):
                is_empty &= starts >= filled.min()
                if may_end_early:
                    is_empty &= starts <= filled.max()
            self.records.reject(is_empty, field, empty_cell(field))
            reject_out_of_range(self.records, field, numbers[field], low, high)

    def close(
        self, numbers: Mapping[str, np.ndarray], others: Sequence[str] = (), time: str = "", measure: str = ""
    ) -> KeyedTable:
        """The table, refused if any row was rejected. The rows are sorted by group, by `time` and along the axis.

        They have the columns `group`, the axis, `end`, the `measure`, the `others` of `numbers`, and `time`, which is
        the year of the series or else one of `numbers`. `row` and `field` give the cell, for `place`.
        """
        records = self.records
        labels = group_labels(records, self.shape.groups)
        in_columns = list(labels.columns)
        labels = labels.assign(**self._labels_of_sheets())
        audit, _ = records.close(remedy=messages.CORRECT_THE_TABLE)
        parts = []
        for field, series in self.series.items():
            columns: dict[str, np.ndarray | int] = {name: numbers[name] for name in others}
            if time:
                columns[time] = int(series.heading.year) if series.heading.year else numbers[time]
            columns[measure or self.measure] = numbers[field]
            part = labels.assign(**self._labels_of(series), **columns, band=self._bands, row=labels.index, field=field)
            parts.append(part[records.in_use & ~np.isnan(numbers[field])])
        rows = pd.concat(parts, ignore_index=True)

        group_columns = [name for name in self.shape.groups if name in rows]
        keys, rows["group"] = numbered_groups(rows[group_columns], records.name)
        by = ["group", time] if time else ["group"]
        axis = self.shape.axis
        rows = with_spans(records, axis, rows.drop(columns=group_columns), by)
        check_given_once(records, rows.set_index("row"), [axis.name, *by[1:]], keys, audit.unread)

        totals = [each.header for each in self.candidates if each.heading.is_total and each.header in audit.unread]
        if group_columns != in_columns:
            records.notices.append(messages.columns_as_groups(records.name, keys.names(), totals))
            audit = replace(audit, unread=tuple(header for header in audit.unread if header not in totals))
            keys = replace(keys, from_headers=True)
        rows = rows.sort_values([*by, axis.name], ignore_index=True)
        return KeyedTable(keys=keys, rows=rows, audit=TableAudit.of(audit, records.notices))

    def place(self, rows: pd.DataFrame, mask: pd.Series) -> Phrase:
        """For a message, the cell of the first row of this mask, among rows that `close` gave."""
        first = rows[mask].iloc[0]
        return self.records.place(first["field"], int(first["row"]))

    def _measure_of(self, series: Series) -> str:
        return series.heading.measure or self.shape.measures[0].name

    def _labels_of(self, series: Series) -> dict[str, str]:
        """The sex and the category of a series, of those that any series names."""
        headings = [each.heading for each in self.series.values()]
        labels = {}
        if any(heading.sex for heading in headings):
            labels["sex"] = series.heading.sex
        if any(heading.category for heading in headings):
            labels["category"] = series.heading.category
        return labels

    def _labels_of_sheets(self) -> dict[str, np.ndarray]:
        """The sex or else the category of each row, if the table is on several sheets and only their names give it."""
        records = self.records
        sheets = [origin.sheet or "" for origin in records.origins]
        sexes = [sex_named_by(sheet) for sheet in sheets]
        column, labels = ("sex", sexes) if all(sexes) else ("category", sheets)
        is_given = column in records or column in self._labels_of(next(iter(self.series.values())))
        if len(sheets) == 1 or is_given or column not in self.shape.groups or any(map(read_band, sheets)):
            return {}
        return {column: np.array(labels, dtype=object)[records.origin_of_row]}

    def _told_apart(self, chosen: Sequence[Series]) -> list[Series]:
        """The series, without a year that only dates the table. Two that are for the same people refuse it."""
        has_years = len({each.heading.year for each in chosen}) > 1 or chosen[0].heading.is_generation
        if not has_years or not self.shape.by_year:
            chosen = [each._replace(heading=each.heading._replace(year="")) for each in chosen]
        headers_by_people: dict[tuple[str, ...], list[str]] = {}
        for each in chosen:
            people = (each.heading.sex, comparable_form("category", each.heading.category), each.heading.year)
            headers_by_people.setdefault(people, []).append(each.header)
        for headers in headers_by_people.values():
            if len(headers) > 1:
                raise messages.several_columns(self.records.name, self._measure_of(chosen[0]), headers)
        if len({bool(each.heading.year) for each in chosen}) > 1:
            return [each for each in chosen if each.heading.year]
        return list(chosen)
