"""Finding the layout of a side table: upright or on its side, on one sheet or on one for each sex."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from sojourn.common.errors import InputError
from sojourn.common.phrases import Text
from sojourn.records.files.sources import ALL_SHEETS, Source, split_sheet
from sojourn.records.reader import Records
from sojourn.records.tables.axes import Axis, find_axis
from sojourn.records.tables.bands import read_band
from sojourn.records.tables.headings import Measure, sex_named_by
from sojourn.records.tables.keyed_tables import GROUPS
from sojourn.records.tables.orientation import headed_by, parted_by_spaces, turned_upright
from sojourn.records.tables.series import Series, candidate_series, chosen_series
from sojourn.settings.reading import Reading


@dataclass(frozen=True)
class Shape:
    """What a kind of table holds.

    Attributes:
        axis: What it runs along.
        measures: What its numbers may be, in order of preference.
        others: The other fields that it may have.
        groups: The fields by which it may be split.
        by_year: Whether it may have a column of numbers for each year.
        hint: A sentence that says how to head its columns, for a file in which its numbers are not found.
    """

    axis: Axis
    measures: tuple[Measure, ...]
    others: tuple[str, ...] = ()
    groups: tuple[str, ...] = GROUPS
    by_year: bool = False
    hint: Text = ""

    @property
    def fields(self) -> list[str]:
        """All its fields but the measures."""
        return [self.axis.name, *self.others, *self.groups]

    def series_in(self, records: Records) -> list[Series]:
        """The columns of a file that hold its numbers."""
        split_by = [name for name in self.groups if name not in records]
        return chosen_series(candidate_series(records, self.measures), self.measures, split_by)

    def is_found_in(self, records: Records) -> bool:
        """Whether a file has the axis and some numbers. The axis becomes one of its fields."""
        find_axis(records, self.axis)
        return self.axis.name in records and bool(self.series_in(records))


def is_missing(path: Path) -> bool:
    """Whether the file that a path names, with or without a sheet, is known not to exist.

    One in a locked folder is not, and its reading then names that cause.
    """
    try:
        return not split_sheet(path).path.exists()
    except OSError:
        return False


def open_in_any_layout(source: Source, shape: Shape, reading: Reading) -> Records:
    """The file in the first layout under which it is a table of this shape; failing any, as it stands."""
    try:
        records = _open(source, shape, reading)
    except InputError as error:
        other = None
        if error.code == "ambiguous-sheet":
            other = _sheet_for_each_sex(source, shape, reading)
        elif error.code == "no-rows":
            # The only row of a table on its side may begin with "Taux", and so pass for the header.
            other = _on_its_side(source, shape, reading)
        if other is None:
            raise
        return other
    if shape.is_found_in(records):
        return records

    aligned = parted_by_spaces(records, shape.axis, shape.fields)
    if aligned and shape.is_found_in(aligned):
        return aligned
    turned = _on_its_side(source, shape, reading)
    if turned:
        return turned
    # With an empty corner, the first row of numbers may have been taken for the header.
    if records.grid.above and read_band(records.grid.headers[0]):
        records = headed_by(source, records.grid.above[-1], reading)
        find_axis(records, shape.axis)
    return records


def _open(source: Source, shape: Shape, reading: Reading) -> Records:
    """The file, with the fields that a single column could be. The others are left to be told apart by their words.

    That is so of "Hommes / Lx" and "Femmes / Lx"; of "Sexe / H" and "Sexe / F"; and of the ages of two tables that
    stand side by side.
    """
    label = f"{shape.axis.name} label"
    try:
        records = Records(source, [*shape.fields, label, *(measure.name for measure in shape.measures)], reading)
        records.positions.pop(label, None)
        return records
    except InputError as error:
        if error.code != "ambiguous-column":
            raise
        with suppress(InputError):
            return Records(source, shape.fields, reading)
        fewer_fields: tuple[Sequence[str], ...] = ([shape.axis.name], [])
        for fields in fewer_fields:
            with suppress(InputError):
                records = Records(source, [*fields, *shape.others], reading)
                if shape.is_found_in(records) and len(shape.series_in(records)) > 1:
                    return records
        raise


def _on_its_side(source: Source, shape: Shape, reading: Reading) -> Records | None:
    turned = turned_upright(source, shape.axis, shape.others, reading)
    if turned is None:
        return None
    # A single row lies on its side even if its name is unknown, and the refusal must then quote that name.
    has_one_row = len(turned.grid.headers) == 2
    return turned if shape.is_found_in(turned) or has_one_row else None


def _sheet_for_each_sex(source: Source, shape: Shape, reading: Reading) -> Records | None:
    """The sheets of a workbook as one table, if it has two and each is named after a sex, as TGH05 and TGF05 are."""
    with suppress(InputError):
        records = _open(source, shape, reading.model_copy(update={"sheet": ALL_SHEETS}))
        sexes = sorted(sex_named_by(origin.sheet or "") for origin in records.origins)
        if sexes == ["F", "M"] and "sex" in shape.groups and shape.is_found_in(records):
            return records
    return None
