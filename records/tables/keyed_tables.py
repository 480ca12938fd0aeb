"""Small tables of assumptions: numbers along an axis such as age, for groups such as sex and category.

A reader calls `open_table`, reads and checks its own numbers, then calls `close_table`.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np
import pandas as pd

from sojourn.common.notices import Notice
from sojourn.records.audit import Audit
from sojourn.records.cells.text import fold
from sojourn.records.files.sources import Source
from sojourn.records.reader import Records
from sojourn.records.tables import messages
from sojourn.records.tables.keys import Keys, comparable_form
from sojourn.settings.reading import Reading

# The columns by which a table may be split, unless its reader names others.
GROUPS = ("sex", "category", "company")
MAX_GROUPS = 2_000
# Columns that may go unread without a warning: remarks, and the survivors of a life table that also gives its rates.
_HARMLESS_HEADERS = ("note", "notes", "source", "comment", "commentaire", "reference", "survivors", "lx")


@dataclass(frozen=True)
class KeyedTable:
    """A table once it is read.

    Attributes:
        keys: Its groups, in the order in which the file first gives them.
        rows: The numbers that were read, and `group`, a position in `keys.groups`. They are sorted by group and then
            along the axes, and indexed by their position in the file.
        audit: The account of the file.
    """

    keys: Keys
    rows: pd.DataFrame
    audit: Audit


def open_table(source: Source, numbers: Sequence[str], reading: Reading, groups: Sequence[str] = GROUPS) -> Records:
    """Start to read a table that may have these columns of numbers, and these columns of groups."""
    return Records(source, [*numbers, *groups], reading.for_side_file())


def reject_out_of_range(
    records: Records, name: str, values: np.ndarray, low: float, high: float, *, whole: bool = False
) -> None:
    """Reject the rows whose value is not from `low` to `high` inclusive, or is not `whole`. An empty cell passes."""
    is_wrong = (values < low) | (values > high)
    if whole:
        is_wrong = is_wrong | (values % 1 > 0)
    records.reject(is_wrong, name, messages.out_of_range(name, low, high, whole=whole))


def close_table(
    records: Records, numbers: Mapping[str, np.ndarray], axes: Sequence[str], groups: Sequence[str] = GROUPS
) -> KeyedTable:
    """Put the `numbers` that were read into their groups. `axes` are those that the table runs along, such as age.

    The table is refused if any row was rejected, or if two rows have the same group and axes.
    """
    group_columns = tuple(name for name in groups if name in records)
    labels = pd.DataFrame(
        {name: records.labels(name, "").values() for name in group_columns}, index=range(len(records))
    )
    audit, _ = records.close(remedy=messages.CORRECT_THE_TABLE)
    labels = labels[records.in_use]
    rows = pd.DataFrame(numbers)[records.in_use]

    rows["group"] = _group_numbers(labels) if group_columns else 0
    if rows["group"].max() >= MAX_GROUPS:
        raise messages.too_many_groups(records.name, group_columns, MAX_GROUPS)
    is_repeated = rows.duplicated(["group", *axes])
    if is_repeated.any():
        place = records.place(axes[0], is_repeated.idxmax())
        raise messages.row_given_twice(place, keys=[*axes, *group_columns], unread=audit.unread)

    # Each group is named as its first row spells it.
    first_labels = labels[~rows["group"].duplicated()]
    keys = Keys(group_columns, groups=tuple(tuple(values) for values in first_labels.to_numpy()))
    return KeyedTable(keys=keys, rows=rows.sort_values(["group", *axes]), audit=audit)


def unread_notices(audits: Iterable[Audit]) -> Iterator[Notice]:
    """Warn of each table that has an unread column. If the table was meant to be split by it, its meaning is lost."""
    for audit in audits:
        unread = [header for header in audit.unread if fold(header) not in _HARMLESS_HEADERS]
        if unread:
            yield messages.columns_not_read(audit.name, unread)


def _group_numbers(labels: pd.DataFrame) -> pd.Series:
    """The group of each row, numbered from 0 as they first appear. Labels that differ only in spelling are one."""
    comparable = [labels[name].map(partial(comparable_form, name)) for name in labels.columns]
    return labels.groupby(comparable, sort=False).ngroup()
