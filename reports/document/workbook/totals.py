"""Which cells of a table's totals are sums, and of which rows. See docs/excel.md.

A report marks a row as a total, and does not say how it came by it. The same row may hold sums, means and ratios.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from math import fsum

from sojourn.reports.document.workbook.cells import Cell

Grid = Sequence[Sequence[Cell]]

_RELATIVE_TOLERANCE = 1e-10
_HALF_A_CENT = 0.005
# Under this, a difference of a few cents could hide that a cell is no sum.
_SMALLEST_ROUNDED_TOTAL = 100


@dataclass(frozen=True)
class Sum:
    """In each of `columns`, a total is the sum of `rows`. Both count from 0."""

    rows: Sequence[int]
    columns: Sequence[int]


def sums_of(grid: Grid, total_rows: Sequence[int]) -> dict[int, Sum]:
    """The sum that each total is, by its row. One that is no sum, such as an opening balance, is left out."""
    sums: dict[int, Sum] = {}
    for position, total in enumerate(total_rows):
        earlier = total_rows[:position]
        balances = [row for row in earlier if row not in sums]
        readings = [_reading(grid, total, rows) for rows in _candidates(total, earlier, balances)]
        # Of several that explain as many columns, the first is the likeliest.
        best = max(readings, key=lambda reading: len(reading.columns))
        if best.columns:
            sums[total] = best
    return sums


def _candidates(total: int, earlier: Sequence[int], balances: Sequence[int]) -> list[list[int]]:
    """The sets of rows that a total may add up, given the totals before it, of which `balances` are no sums."""
    totals = set(earlier)
    details = [row for row in range(total) if row not in totals]
    if not earlier:
        return [details]
    previous = earlier[-1]
    since_previous = list(range(previous + 1, total))
    carried_forward = [previous, *since_previous]
    # An opening balance is carried forward even if it is nil.
    candidates = [carried_forward, since_previous] if previous in balances else [since_previous, carried_forward]
    if balances:
        opening = balances[-1]
        candidates.append([opening, *(row for row in details if row > opening)])
    # Among the lines of a statement, one may stand out that is worked out elsewhere, such as the year's expense.
    return [*candidates, details, sorted([*details, *balances])]


def _reading(grid: Grid, total: int, rows: Sequence[int]) -> Sum:
    """The columns in which the total is the sum of these rows, and not by chance.

    Two terms that are not nil show a sum. With fewer, a mean or a rate would do as well, so only a count or an amount
    is taken. Zeros alone show nothing: they follow the other columns.
    """
    shown = []
    nil = []
    for column, cell in enumerate(grid[total]):
        above = [grid[row][column].number for row in rows]
        terms = [number for number in above if number is not None]
        if cell.number is None or not terms or not _adds_up(terms, cell.number):
            continue
        term_count = sum(term != 0 for term in terms)
        if term_count > 1 or (term_count == 1 and _is_count_or_amount(cell)):
            shown.append(column)
        elif _is_count_or_amount(cell):
            nil.append(column)
    return Sum(rows, sorted(shown + nil) if shown else [])


def _adds_up(terms: Sequence[float], total: float) -> bool:
    """A statement whose lines are each rounded to the cent may be out by half a cent a line."""
    tolerance = _RELATIVE_TOLERANCE * fsum(map(abs, terms))
    is_in_cents = all(round(amount, 2) == amount for amount in (*terms, total))
    is_whole = all(term.is_integer() for term in terms)
    if is_in_cents and not is_whole and abs(total) >= _SMALLEST_ROUNDED_TOTAL:
        tolerance += _HALF_A_CENT * (len(terms) + 1)
    return abs(fsum(terms) - total) <= tolerance


def _is_count_or_amount(cell: Cell) -> bool:
    """These are the numbers that are shown with a thousands separator, as whole units or to the cent."""
    return cell.number_format.split(";")[0].lstrip("+") in ("#,##0", "#,##0.00")
