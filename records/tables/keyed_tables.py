"""Small tables of assumptions: numbers along an axis such as age, for groups such as sex and category.

A reader calls `open_table`, reads and checks its own numbers, then calls `close_table`. For a table that people lay out
in several ways, it uses side_tables.py instead.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from sojourn.common.notices import Notice, without_repeats
from sojourn.records.audit import Audit
from sojourn.records.cells.vocabulary.tables import REMARKS
from sojourn.records.files.sources import Source
from sojourn.records.reader import Records
from sojourn.records.tables import messages
from sojourn.records.tables.headings import has_only, has_word
from sojourn.records.tables.keys import Keys, comparable_form
from sojourn.settings.reading import Reading

# The columns by which a table may be split, unless its reader names others.
GROUPS = ("sex", "category", "company")
MAX_GROUPS = 2_000


@dataclass(frozen=True)
class TableAudit(Audit):
    """The account of a side table, with what the user must be told of how it was read."""

    notices: tuple[Notice, ...] = ()

    @classmethod
    def of(cls, audit: Audit, notices: Iterable[Notice]) -> "TableAudit":
        fields: dict[str, Any] = {**vars(audit), "notices": tuple(without_repeats(notices))}
        return cls(**fields)


@dataclass(frozen=True)
class KeyedTable:
    """A table once it is read.

    Attributes:
        keys: Its groups, in the order in which the file first gives them.
        rows: The numbers that were read, and `group`, a position in `keys.groups`. They are sorted by group and then
            along the axes.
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
    labels = group_labels(records, groups)
    audit, _ = records.close(remedy=messages.CORRECT_THE_TABLE)
    rows = pd.DataFrame(numbers)[records.in_use]
    keys, rows["group"] = numbered_groups(labels[records.in_use], records.name)
    check_given_once(records, rows, axes, keys, audit.unread)
    return KeyedTable(keys=keys, rows=rows.sort_values(["group", *axes]), audit=TableAudit.of(audit, records.notices))


def group_labels(records: Records, groups: Sequence[str]) -> pd.DataFrame:
    """The label of each row, in each of these columns that the file has."""
    labels = {name: records.labels(name, "").values() for name in groups if name in records}
    return pd.DataFrame(labels, index=range(len(records)))


def numbered_groups(labels: pd.DataFrame, file: str) -> tuple[Keys, pd.Series]:
    """The groups, and that of each row, numbered from 0 as they first appear.

    Labels that differ only in spelling are one group, which is named as its first row spells it.
    """
    if not len(labels.columns):
        return Keys(), pd.Series(0, labels.index)
    comparable = [labels[name].map(partial(comparable_form, name)) for name in labels.columns]
    numbers = labels.groupby(comparable, sort=False).ngroup()
    if numbers.max() >= MAX_GROUPS:
        raise messages.too_many_groups(file, list(labels.columns), MAX_GROUPS)
    first_labels = labels[~numbers.duplicated()].to_numpy()
    return Keys(tuple(labels.columns), groups=tuple(tuple(values) for values in first_labels)), numbers


def check_given_once(
    records: Records, rows: pd.DataFrame, axes: Sequence[str], keys: Keys, unread: Sequence[str]
) -> None:
    """Refuse two rows that have the same group and axes. `rows` is indexed by position in `records`."""
    is_repeated = rows.duplicated(["group", *axes])
    if is_repeated.any():
        place = records.place(axes[0], is_repeated.idxmax())
        raise messages.row_given_twice(place, keys=[*axes, *keys.columns], unread=unread)


def unread_notices(audits: Iterable[Audit]) -> list[Notice]:
    """Say how each table was read, and warn of an unread column: if the table is split by it, its meaning is lost.

    A table that was read twice is spoken of once.
    """
    notices: list[Notice] = []
    for audit in audits:
        notices += reading_notices(audit)
        unread = [header for header in audit.unread if not is_remark(header)]
        if unread:
            notices.append(messages.columns_not_read(audit.name, unread))
    return list(without_repeats(notices))


def reading_notices(audit: Audit) -> tuple[Notice, ...]:
    """What must be said of how a table was read."""
    return audit.notices if isinstance(audit, TableAudit) else ()


def is_remark(header: str) -> bool:
    """Whether a column may go unread without a warning."""
    return has_word(header, REMARKS) and has_only(header, REMARKS)
