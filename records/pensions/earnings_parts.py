"""Reading one part of a file of earnings. A large file is cut into parts, which are read at the same time."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import pandas as pd
import pyarrow as pa

from sojourn.common.notices import Notice
from sojourn.records.audit import Audit
from sojourn.records.cells.text import distinct
from sojourn.records.claims.bare_years import read_dates
from sojourn.records.claims.round_off import snapped_numbers
from sojourn.records.files.sources import Part, Sources
from sojourn.records.pensions.messages import earnings as messages
from sojourn.records.reader import Records
from sojourn.records.tables.keyed_tables import reject_out_of_range
from sojourn.settings.reading import Reading

# The columns that describe the person, and not the year. They may stand on every row of a person, or on some.
PERSON_DATES = ("birth_date", "claim_date", "death_date", "spouse_birth_date", "spouse_claim_date")
PERSON_NUMBERS = ("spouse_pia", "children")
PERSON_COLUMNS = (*PERSON_DATES, *PERSON_NUMBERS)
FIELDS = ("person_id", "year", "earnings", *PERSON_COLUMNS)

# The narrowest types that hold a year and a line, since there is one of each for every row.
YEAR_TYPE = np.int16
LINE_TYPE = np.int32

_FIRST_YEAR = 1920
_LAST_YEAR = 2200
# The highest value that is believed in each column. The lowest is zero.
_HIGHEST = {"earnings": 1e10, "spouse_pia": 1e6, "children": 25}


class PartRows(NamedTuple):
    """The valid rows of a part: the calendar year, the earnings in dollars, and the line of the file."""

    years: np.ndarray
    earnings: np.ndarray
    lines: np.ndarray


class Lines(NamedTuple):
    """How the lines of several sheets or files are numbered as one: each goes on from the last line of the one before.

    Attributes:
        origins: The name of each sheet or file.
        lines_before: The number that is added to the lines of each. It is 0 for the first.
        is_text_file: Whether a message speaks of a line, as in a text file, or of a row.
    """

    origins: tuple[str, ...]
    lines_before: np.ndarray
    is_text_file: bool

    @classmethod
    def of(cls, records: Records) -> "Lines":
        last_lines = [records.grid.lines[rows].max(initial=0) for rows in records.grid.rows_of_origins()]
        names = tuple(origin.name for origin in records.origins) if len(last_lines) > 1 else (records.name,)
        return cls(names, np.cumsum([0, *last_lines[:-1]]), is_text_file=bool(records.grid.separator))

    def locate(self, numbers: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The name of the sheet or file of each number, and its line there."""
        origin = np.searchsorted(self.lines_before, numbers) - 1
        return np.array(self.origins, dtype=object)[origin], numbers - self.lines_before[origin]


@dataclass(frozen=True, eq=False)
class PartAccount:
    """All that is kept of a part besides its rows.

    A "run" is a stretch of consecutive rows that say the same of the same person. Keeping that once a run, and not once
    a row, is what lets a file of forty million rows fit in memory.

    Attributes:
        runs: A row a run: the columns that describe the person, whether its rows are `valid`, its first `line`, and
            the number of its `rows` that are among the valid ones.
        ids: The person_id of each run.
        audit: Where each row of the part went.
        rejected: The rows that could not be used.
        notices: The warnings about the part, without that of its rejected rows.
        lines: What the lines of its rows and runs stand for.
    """

    runs: pd.DataFrame
    ids: pa.ChunkedArray
    audit: Audit
    rejected: pd.DataFrame
    notices: list[Notice]
    lines: Lines


def read_part(source: Sources | Part, reading: Reading) -> tuple[PartRows, PartAccount]:
    """Read a part, and reject its rows that are invalid in themselves.

    A year must be whole, from 1920 to 2200. Earnings are from 0 to 10¹⁰, `spouse_pia` from 0 to 10⁶, and children are
    whole, from 0 to 25. A row with no `person_id` refuses the whole file.

    What describes a person is kept once for each run: consecutive rows with the same person, validity and description.
    A run has `rows` = start of the next run − its own start, or 0 if it is invalid.
    """
    records = Records(source, FIELDS, reading)
    records.require("person_id", "birth_date", "claim_date", "year", "earnings")
    id_codes, ids = distinct(records.cells("person_id"))
    has_no_id = id_codes == ids.index("").as_py()
    lost_rows = has_no_id & records.in_use
    if lost_rows.any():
        raise messages.earnings_without_person(records.place("person_id", int(lost_rows.argmax())))
    # A rejected row still belongs to its person, whom it will reject in turn.
    belongs_to_a_person = records.in_use | (records.is_rejected & ~has_no_id & ~records.is_footer)

    values = read_dates(records, *PERSON_DATES)
    values |= records.numbers("year", "earnings", *PERSON_NUMBERS, required=["year", "earnings"])
    values = snapped_numbers(records, values, "year", "children")
    reject_out_of_range(records, "year", values["year"], _FIRST_YEAR, _LAST_YEAR, whole=True)
    for name, highest in _HIGHEST.items():
        reject_out_of_range(records, name, values[name], 0, highest, whole=name == "children")
    is_valid = records.in_use
    audit, rejected = records.close()

    if records.is_filtered_out.any() and np.isin(id_codes[records.is_filtered_out], id_codes[is_valid]).any():
        records.notices.append(messages.years_filtered(records.name))

    numbering = Lines.of(records)
    lines = records.grid.lines
    if len(records.origins) > 1:
        lines = lines + numbering.lines_before[records.origin_of_row]
    rows = np.flatnonzero(belongs_to_a_person)
    described = {name: values[name][rows] for name in PERSON_COLUMNS if name in records}
    run_starts = _run_starts(id_codes[rows], is_valid[rows], described)
    runs = pd.DataFrame({name: column[run_starts] for name, column in described.items()})
    runs["valid"] = is_valid[rows[run_starts]]
    runs["line"] = lines[rows[run_starts]]
    runs["rows"] = np.where(runs["valid"], np.diff(run_starts, append=len(rows)), 0)

    valid_rows = PartRows(
        years=values["year"][is_valid].astype(YEAR_TYPE),
        earnings=values["earnings"][is_valid],
        lines=lines[is_valid].astype(LINE_TYPE),
    )
    account = PartAccount(
        runs=runs,
        ids=pa.chunked_array([ids.take(id_codes[rows[run_starts]])]),
        audit=audit,
        rejected=rejected,
        # The rejected rows of all parts get one warning, once the whole file is read.
        notices=[notice for notice in records.notices if notice.code != "rejected-rows"],
        lines=numbering,
    )
    return valid_rows, account


def _run_starts(id_codes: np.ndarray, is_valid: np.ndarray, described: dict[str, np.ndarray]) -> np.ndarray:
    """The rows at which the person changes, or the validity of the row, or anything that is said of the person."""
    starts_a_run = np.diff(id_codes, prepend=-1) != 0
    starts_a_run[1:] |= is_valid[1:] != is_valid[:-1]
    for column in described.values():
        # NaN differs from itself, but two empty cells say the same.
        both_empty = np.isnan(column[1:]) & np.isnan(column[:-1])
        starts_a_run[1:] |= (column[1:] != column[:-1]) & ~both_empty
    return np.flatnonzero(starts_a_run)
