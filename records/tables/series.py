"""Which columns of a side table hold its numbers, and whom each is for. See docs/tables.md."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from sojourn.records.cells.headers import TwoRowHeader
from sojourn.records.cells.text import MISSING, fold
from sojourn.records.cells.vocabulary.tables import NOTHING
from sojourn.records.reader import Records
from sojourn.records.tables.headings import Heading, Measure, read_heading

_NO_NUMBER = {fold(word) for word in (*MISSING, *NOTHING)}


class Series(NamedTuple):
    """One column of numbers: its position in the file, its header, and what that says.

    It `is_exact` if its whole header is one of the usual ones of its measure, such as "rate" or "Taux".
    """

    position: int
    header: str
    heading: Heading
    is_exact: bool


def candidate_series(records: Records, measures: Sequence[Measure]) -> list[Series]:
    """The columns that hold numbers, that no other field has taken, and whose header is not that of something else."""
    measure_by_position = {records.positions[each.name]: each.name for each in measures if each.name in records}
    taken = set(records.positions.values()) - measure_by_position.keys()
    headers = {
        position: header
        for position, header in enumerate(records.grid.headers)
        if header and position not in taken and (position in measure_by_position or _holds_numbers(records, position))
    }

    def read(*, letters_are_sexes: bool) -> list[Series]:
        found = []
        for position, header in headers.items():
            heading = read_heading(header, measures, letters_are_sexes=letters_are_sexes)
            is_exact = position in measure_by_position and not isinstance(header, TwoRowHeader)
            if is_exact:
                heading = Heading(measure_by_position[position])
            if heading is not None:
                found.append(Series(position, header, heading, is_exact))
        return found

    series = read(letters_are_sexes=True)
    # Among the columns A to I, F and H are categories too.
    if any(len(each.heading.category) == 1 and not each.heading.sex for each in series):
        return read(letters_are_sexes=False)
    return series


def _holds_numbers(records: Records, position: int) -> bool:
    """Whether half or more of the cells that a column fills have a digit. A column of remarks has fewer."""
    cells = np.array(records.grid.columns[position].cells.to_pylist())[records.in_use]
    filled = [cell for cell in cells if fold(cell) not in _NO_NUMBER]
    with_digit = [cell for cell in filled if any(map(str.isnumeric, cell))]
    return bool(with_digit) and 2 * len(with_digit) >= len(filled)


def chosen_series(candidates: Sequence[Series], measures: Sequence[Measure], split_by: Sequence[str]) -> list[Series]:
    """The columns to read, which may be none. The table may have one for each value of the groups `split_by`.

    Of these kinds, the first that the table has is taken:

        the columns that name the first measure; then those that name the next
        the columns that name no measure, such as "Cadre" or "Hommes"
        the columns for everybody, such as "Ensemble"

    Within a kind, a column that is for nobody in particular comes before the others, and an exact header before one
    that is read word by word. One category alone is never taken, since it may well be a word for the rate that
    Sojourn does not know.
    """
    usable = [each for each in candidates if _is_allowed(each.heading, split_by)]
    totals = [each for each in usable if each.heading.is_total and not each.heading.is_for_some]
    usable = [each for each in usable if each not in totals]
    unnamed = [each for each in usable if not each.heading.measure and (each.heading.is_for_some or each.heading.year)]
    for measure in measures:
        named = [each for each in usable if each.heading.measure == measure.name]
        plain = [each for each in named if not each.heading.is_for_some]
        if plain:
            undated = [each for each in plain if not each.heading.year]
            return [each for each in plain if each.is_exact] or undated or plain
        # As in "Taux cadres" and "Non cadres", where the word is not repeated.
        if len(named) == 1 and named[0].heading.category:
            named += unnamed
        if _are_groups(named):
            return named
    if _are_groups(unnamed):
        return unnamed
    has_lone_category = any(each.heading.category for each in usable)
    return [] if has_lone_category else totals[:1]


def _is_allowed(heading: Heading, split_by: Sequence[str]) -> bool:
    names_category = bool(heading.category) or heading.is_remainder
    return (not heading.sex or "sex" in split_by) and (not names_category or "category" in split_by)


def _are_groups(series: Sequence[Series]) -> bool:
    return len(series) > 1 or (len(series) == 1 and not series[0].heading.category)
