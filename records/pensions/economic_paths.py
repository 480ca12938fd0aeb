"""A file that gives one key of a scenario's [economy], with a row a year."""

from pathlib import Path

from sojourn.records.audit import Audit
from sojourn.records.cells.vocabulary import tables as words
from sojourn.records.pensions.messages import members as messages
from sojourn.records.tables.axes import Axis
from sojourn.records.tables.headings import Measure
from sojourn.records.tables.opening import Shape
from sojourn.records.tables.side_tables import SideTable
from sojourn.settings.reading import Reading

_YEARS = Axis("year", words.YEAR, lowest=1900, highest=2200, whole=True)
# These keys hold numbers of people. The others hold yearly rates, and one beyond these bounds is likely a percentage.
_HEADCOUNT_KEYS = ("contributors", "entrants")
_MOST_PEOPLE = 1e10
_LOWEST_RATE = -0.1
_HIGHEST_RATE = 0.25


def read_path(
    path: Path, key: str, projected_years: range, reading: Reading, *, may_start_late: bool
) -> tuple[dict[int, float], Audit]:
    """The value of each year, from the column that is named as the key, or else from `rate`.

    The file must have every projected year. A reform's path `may_start_late`, but has no gap once it has started.
    """
    measures = (Measure(key, words.PATHS[key], words.AROUND_A_PATH), Measure("rate", words.RATE))
    table = SideTable(path, Shape(_YEARS, measures, groups=()), reading)
    numbers = table.numbers()
    if key in _HEADCOUNT_KEYS:
        table.check(numbers, 0, _MOST_PEOPLE)
    else:
        table.scale_rates(numbers, _HIGHEST_RATE)
        table.check(numbers, _LOWEST_RATE, _HIGHEST_RATE)
    closed = table.close(numbers)
    values = dict(zip(closed.rows["year"].astype(int), closed.rows[table.measure], strict=True))

    first_needed = min(values) if may_start_late else projected_years[0]
    for year in projected_years:
        if year > max(values):
            raise messages.path_stops_early(closed.audit.name, key, max(values), projected_years)
        if year >= first_needed and year not in values:
            raise messages.path_has_a_gap(closed.audit.name, key, year, projected_years)
    return values, closed.audit
