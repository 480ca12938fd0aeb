"""A file that gives one key of a scenario's [economy], with a row a year."""

from pathlib import Path

from sojourn.records.audit import Audit
from sojourn.records.pensions import messages
from sojourn.records.tables.keyed_tables import close_table, open_table, reject_out_of_range
from sojourn.settings.reading import Reading

_FIRST_YEAR = 1900
_LAST_YEAR = 2200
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
    records = open_table(path, ["year", key, "rate"], reading, groups=())
    column = "rate" if key not in records and "rate" in records else key
    records.require("year", column)
    numbers = records.numbers("year", column, required=["year", column])
    reject_out_of_range(records, "year", numbers["year"], _FIRST_YEAR, _LAST_YEAR, whole=True)
    if key in _HEADCOUNT_KEYS:
        reject_out_of_range(records, column, numbers[column], 0, _MOST_PEOPLE)
    else:
        reject_out_of_range(records, column, numbers[column], _LOWEST_RATE, _HIGHEST_RATE)
    table = close_table(records, numbers, ["year"], groups=())
    values = dict(zip(table.rows["year"].astype(int), table.rows[column], strict=True))

    first_needed = min(values) if may_start_late else projected_years[0]
    for year in projected_years:
        if year > max(values):
            raise messages.path_stops_early(records.name, key, max(values), projected_years)
        if year >= first_needed and year not in values:
            raise messages.path_has_a_gap(records.name, key, year, projected_years)
    return values, table.audit
