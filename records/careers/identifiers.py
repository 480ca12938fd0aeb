"""The identifiers of a panel, which a spreadsheet or a program may have respelt. See docs/transitions.md."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from sojourn.records.careers.messages import panels as messages
from sojourn.records.careers.zero_decimals import shortest_spellings
from sojourn.records.cells.text import CodedCells, distinct
from sojourn.records.census.panel_checks import refuse_lost_zeros
from sojourn.records.reader import Records


def read_identifiers(records: Records) -> CodedCells:
    """The person of each row, and the identifier of each person. 12 and 12.0 are one person."""
    written = distinct(records.cells("person_id"))
    people = with_twins_joined(written)
    if len(people.values) < len(written.values):
        records.notices.append(messages.zero_decimals_dropped(records.name, "person_id"))
    return people


def with_twins_joined(people: CodedCells) -> CodedCells:
    """The same identifiers, in which those that differ only by decimals that are zero have become one."""
    if not pc.any(pc.match_substring_regex(people.values, r"[.,]0+$")).as_py():
        return people
    respelt = shortest_spellings(people.values.to_pylist())
    new_codes, ids = distinct(pa.chunked_array([respelt], pa.string()))
    return CodedCells(new_codes[people.codes], ids)


def check_leading_zeros(rows: pd.DataFrame, ids: pa.Array, origins: Sequence[str]) -> None:
    """Refuse a panel in which 0012 becomes 12, as a census is refused. `rows` are those of a `Panel`.

    Two such identifiers that are seen in one same period are those of two people.
    """
    if not pc.any(pc.starts_with(ids, "0")).as_py():
        return
    whole_ids = pc.replace_substring_regex(ids, r"^(\d+)[.,]0+$", r"\1")
    numbers, _ = distinct(pa.chunked_array([pc.utf8_ltrim(whole_ids, "0")]))
    has_twin = np.bincount(numbers)[numbers] > 1
    if not has_twin.any():
        return
    rows = rows[has_twin[rows["_person"]]]
    people = rows["_person"].to_numpy()
    twins = pd.DataFrame(
        {
            "_person": people,
            "employee_id": whole_ids.take(people).to_numpy(zero_copy_only=False),
            "number": numbers[people],
            "year": rows["_period"],
            "_line": rows["_line"],
            "_origin": rows["_file"].cat.codes if "_file" in rows else 0,
            "_born": rows.get("birth_date", np.nan),
        }
    )
    seen_together = twins["number"][twins.duplicated(["number", "year"])]
    refuse_lost_zeros(twins[~twins["number"].isin(seen_together)], origins)
