"""Tables that the user supplies in the BCAC layout: one row per age at entry, one column per month or year.

See docs/tables.md.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np
import pandas as pd

from sojourn.common.notices import Notice
from sojourn.records.audit import Audit
from sojourn.records.cells.headers import TwoRowHeader
from sojourn.records.cells.text import fold, plain_form
from sojourn.records.cells.vocabulary.tables import AGE
from sojourn.records.files.sources import Source
from sojourn.records.reader import Records
from sojourn.records.tables import messages
from sojourn.records.tables.axes import Axis, find_axis, read_axis, with_spans
from sojourn.records.tables.keyed_tables import TableAudit
from sojourn.records.tables.orientation import turned_upright
from sojourn.settings.reading import Reading

Step = Literal["month", "year"]

# The header of a column of seniority, once folded: m12, "Mois 12", "12 mois", NbMthSpent12, X12 from R, or just 12.
_SENIORITY_HEADER: dict[Step, re.Pattern[str]] = {
    "month": re.compile(r"(?:m|mois|months?|nbmthspent|x)?(?P<seniority>\d+)(?:m|mois|months?)?"),
    "year": re.compile(r"(?:[ya]|ans?|annees?|years?|nbyrspent|x)?(?P<seniority>\d+)(?:ans?|annees?|years?)?"),
}
# How a title gives the unit of seniority: "ancienneté en années", "durée (semaines)", "par mois". An age has its own.
_UNIT_OF_AGE = re.compile(
    r"\bages?\b(?:(?!anciennete|duree|seniority|duration)[a-z' ])*?(?:\ben |\bin |\( ?)(?:an|year)"
)
_UNIT_IN_TITLE = re.compile(
    r"(?:\b(?:en|in|par|by) |[(\\/] ?)"
    r"(?P<unit>mois|months?|ans|annees?|years?|semaines?|weeks?|jours|days|trimestres?)\b"
)
_WORDS_FOR_STEP: dict[Step, tuple[str, ...]] = {
    "month": ("mois", "month", "months"),
    "year": ("ans", "annee", "annees", "year", "years"),
}
_ENTRY_AGE = Axis("entry_age", AGE, lowest=0, highest=120, whole=True, has_bands=True)


@dataclass(frozen=True)
class AgeTable:
    """A table by age at entry and seniority.

    Attributes:
        ages: The whole ages at entry, rising with no gap.
        values: Of shape (ages, seniorities). `values[i, k]` is for `ages[i]` after k months or years. In a table by
            year, the cells past the end of a row are NaN.
        audit: The account of the file.
        notices: What the user must be told of it.
    """

    ages: np.ndarray
    values: np.ndarray
    audit: Audit
    notices: tuple[Notice, ...]

    @property
    def starts_from_one_radix(self) -> bool:
        """Whether every age has the same number in column 0, and none larger after it, as survivors do."""
        radix = self.values[0, 0]
        return bool((self.values[:, 0] == radix).all() and np.nanmax(self.values) == radix)


def read_age_table(source: Source, step: Step, reading: Reading, *, survivors: bool) -> AgeTable:
    """Read a table of survivors, whose column 0 is the radix, or else of passages. Any invalid cell refuses it."""
    records = _open(source, step, reading.for_side_file(), survivors=survivors)
    headers = _add_seniority_columns(records, step)
    bands = read_axis(records, _ENTRY_AGE)
    # The ages are checked first, since one that is repeated or unreadable explains what else is wrong.
    records.close(remedy=messages.CORRECT_THE_TABLE)
    ages, rows = _rows_by_age(records, bands)
    numbers = records.numbers(*headers, required=[headers[0]])
    values = np.column_stack([numbers[header] for header in headers])

    _reject_invalid_cells(records, headers, values, step, survivors=survivors)
    audit, _ = records.close(remedy=messages.CORRECT_THE_TABLE)

    values = values[rows]
    if survivors:
        if step == "year":
            values = _without_padding(ages, values)
        _warn_if_survivors_rise(records, ages, values)
    return AgeTable(ages=ages, values=values, audit=audit, notices=TableAudit.of(audit, records.notices).notices)


def _open(source: Source, step: Step, reading: Reading, *, survivors: bool) -> Records:
    """The file as it stands; or turned upright, if it has a column for each age and a row for each seniority."""
    records = Records(source, [_ENTRY_AGE.name], reading)
    find_axis(records, _ENTRY_AGE)
    # The corner of the table may hold the unit too, as in "Âge \\ Ancienneté (années)".
    titles = [*(cell for row in records.grid.above for cell in row), *records.grid.headers[:2]]
    if not _seniority_positions(records, step):
        turned = turned_upright(source, _ENTRY_AGE, [], reading)
        if turned and _seniority_positions(turned, step):
            find_axis(turned, _ENTRY_AGE)
            records = turned
    _check_title(records, titles, step, survivors=survivors)
    return records


def _check_title(records: Records, titles: Sequence[str], step: Step, *, survivors: bool) -> None:
    """Refuse a table whose columns are bare numbers, if its title gives them another unit than `step`.

    A title that gives no unit must not call the survivors those of the other state: incapacity is by month, and
    invalidity by year.
    """
    headers = [records.grid.headers[position] for position in _seniority_positions(records, step)]
    if not headers or not re.fullmatch(r"x?\d+", fold(getattr(headers[-1], "bottom", headers[-1]))):
        return
    title = _UNIT_OF_AGE.sub("", " ; ".join(plain_form(cell).replace("’", "'") for cell in titles))
    units = _UNIT_IN_TITLE.findall(title)
    if any(unit in _WORDS_FOR_STEP[step] for unit in units):
        return
    if units:
        raise messages.title_gives_another_step(records.name, units[0], step)
    own_state, other_state = ("incapacit", "invalidit") if step == "month" else ("invalidit", "incapacit")
    other_word = re.search(f"{other_state}[ey]", title)
    if survivors and other_word and own_state not in title:
        raise messages.title_gives_another_step(records.name, other_word[0], step)


def _seniority_positions(records: Records, step: Step) -> list[int]:
    """The positions of the columns of seniority, in the order 0, 1, 2…; or none, if one is missing or repeated."""
    seniority_by_position = {}
    for position, header in enumerate(records.grid.headers):
        match = _SENIORITY_HEADER[step].fullmatch(fold(header.bottom if isinstance(header, TwoRowHeader) else header))
        if match:
            seniority_by_position[position] = int(match["seniority"])
    seniorities = sorted(seniority_by_position.values())
    if len(seniorities) < 2 or seniorities != list(range(len(seniorities))):
        return []
    return sorted(seniority_by_position, key=seniority_by_position.__getitem__)


def _add_seniority_columns(records: Records, step: Step) -> list[str]:
    """Make each column of seniority a field, named by its header, and list them."""
    headers = records.grid.headers
    positions = {str(headers[position]): position for position in _seniority_positions(records, step)}
    if _ENTRY_AGE.name not in records or not positions:
        raise messages.not_an_age_table(records.name, step, headers)
    records.positions |= positions
    return list(positions)


def _reject_invalid_cells(
    records: Records, headers: Sequence[str], values: np.ndarray, step: Step, *, survivors: bool
) -> None:
    """Reject the rows that have a negative cell, a hole, or survivors who come back from zero."""
    for seniority, header in enumerate(headers):
        cells = values[:, seniority]
        rest_of_row = values[:, seniority:]
        records.reject(cells < 0, header, messages.NEGATIVE_CELL)

        is_hole = np.isnan(cells)
        if step == "year":
            # A row of invalidity ends at retirement, so it may stop short of the last column.
            is_hole &= np.isfinite(rest_of_row).any(axis=1)
        records.reject(is_hole, header, messages.EMPTY_CELL)

        if survivors:
            is_zero_too_early = cells == 0
            # The radix can never be zero. A later cell can, if no survivors follow it.
            if seniority > 0:
                is_zero_too_early &= (rest_of_row > 0).any(axis=1)
            records.reject(is_zero_too_early, header, messages.ZERO_TOO_EARLY)


def _rows_by_age(records: Records, bands: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Each age from the youngest to the oldest, and the position of its row. A repeat or a gap refuses the table.

    A band such as "25-29" gives its row to each of its ages. One such as "23 ans ou moins" stands for its nearest age,
    since the first and the last rows of a table serve beyond it anyway.
    """
    rows = pd.DataFrame({"band": bands, "row": range(len(records)), "group": 0})[records.in_use]
    spans = with_spans(records, _ENTRY_AGE, rows, by=["group"])
    ends = spans["end"].fillna(spans["entry_age"] + 1)
    starts = spans["entry_age"].mask([np.isinf(band.low) for band in rows["band"]], ends - 1)
    ends = ends.mask(np.isinf(ends), starts + 1)
    ages_of_rows = pd.Series(map(range, starts.astype(int), ends.astype(int)), index=rows.index)
    ages = ages_of_rows.explode().astype(np.int32).sort_values(kind="stable")

    steps = ages.diff()
    if (steps == 0).any():
        raise messages.repeated_age(records.place("entry_age", (steps == 0).idxmax()))
    if (steps > 1).any():
        raise messages.gap_in_ages(records.place("entry_age", (steps > 1).idxmax()))
    return ages.to_numpy(), ages.index.to_numpy()


def _without_padding(ages: np.ndarray, survivors: np.ndarray) -> np.ndarray:
    """A table by year, with NaN in place of the zeros that only fill it past retirement and are not exits.

    A row that stops short of the last column does so at

        attained age = age at entry + number of cells before its first zero or empty one

    The zeros are padding if two rows or more stop short, and all of those at the same attained age.

    >>> _without_padding(np.array([60, 61]), np.array([[100.0, 90, 0], [100, 0, 0]])).tolist()
    [[100.0, 90.0, nan], [100.0, nan, nan]]
    """
    has_survivors = survivors > 0
    stops_short = ~has_survivors.all(axis=1)
    cells_before_end = np.argmin(has_survivors, axis=1)
    attained_ages = (ages + cells_before_end)[stops_short]
    is_padded = len(attained_ages) >= 2 and attained_ages.min() == attained_ages.max()
    return np.where(has_survivors, survivors, np.nan) if is_padded else survivors


def _warn_if_survivors_rise(records: Records, ages: np.ndarray, survivors: np.ndarray) -> None:
    """Published tables do rise in places, so such a table is used as it stands."""
    rises = np.diff(survivors, axis=1) > 0
    if rises.any():
        ages_that_rise = ages[rises.any(axis=1)]
        notice = messages.survivors_rise(
            records.name, cells=int(rises.sum()), first_age=int(ages_that_rise[0]), last_age=int(ages_that_rise[-1])
        )
        records.notices.append(notice)
