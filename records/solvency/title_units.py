"""Flows whose unit is in a title, such as "En millions d'euros", and not in their headers. See docs/solvency.md."""

import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import pandas as pd

from sojourn.common.notices import Notice
from sojourn.records.cells.units import Unit, unit_of
from sojourn.records.reader import Records
from sojourn.records.solvency import messages

AMOUNTS = ("payroll", "contributions", "pensions", "other_income", "expenses")
# Hardly any scheme holds more than so many years of its flows in reserve.
USUAL_YEARS_OF_FLOWS_IN_RESERVE = 30
_BETWEEN_CLAUSES = r"[;()\[\]]|, | [-–/] "
# "Réserve de 300 M€" and "Effectifs en milliers" do not give the unit of the flows.
_AN_AMOUNT = re.compile(
    r"(?<!\d)(?!(?:19|20)\d\d )\d+\s*(?:(?:k|m|mds?) ?(?:€|eur)|milli|billion|thousand)", re.IGNORECASE
)
_PEOPLE = re.compile(r"effectif|cotisants|retraités|personnes|affiliés|assurés|people", re.IGNORECASE)
_EUROS = re.compile(r"€|\beur(?:os?)?\b", re.IGNORECASE)


class FileUnits(NamedTuple):
    """What one file says of the unit of its amounts.

    Attributes:
        file: Its name.
        scenarios: The scenarios that it holds.
        of_title: The unit that its title gives, if it gives just one.
        with_own_unit: The amounts whose header has a unit. They are already in euros.
    """

    file: str
    scenarios: Sequence[str]
    of_title: Unit | None
    with_own_unit: Sequence[str]


def units_of(records: Records, scenarios: Sequence[str]) -> FileUnits:
    """The corner of a table that lies on its side counts as a title."""
    cells = [cell for origin in records.origins for row in origin.above for cell in row]
    clauses = [clause for cell in cells for clause in re.split(_BETWEEN_CLAUSES, cell)]
    units = {unit for unit in map(_unit_of_amounts, clauses) if unit}
    headers = {name: records.grid.headers[records.positions[name]] for name in AMOUNTS if name in records}
    with_own_unit = [name for name, header in headers.items() if unit_of(header) or _EUROS.search(header)]
    return FileUnits(records.name, scenarios, units.pop() if len(units) == 1 else None, with_own_unit)


def _unit_of_amounts(clause: str) -> Unit | None:
    unit = unit_of(clause)
    counts_people = _PEOPLE.search(clause) and not _EUROS.search(clause)
    if unit is None or unit.times == 1 or counts_people or _AN_AMOUNT.search(clause):
        return None
    return unit


def apply_title_units(
    scenarios: Mapping[str, pd.DataFrame], files: Sequence[FileUnits], reserve: float
) -> list[Notice]:
    """Turn into euros, in place, the amounts that are under a title with a unit; unless all is in that one unit.

    All is taken to be in it if no header or other title has a unit, and if

        |reserve| ≤ 30 × the largest yearly contributions or pensions, as they are written
    """
    largest_flow = max(table[["contributions", "pensions"]].max(axis=None) for table in scenarios.values())
    is_all_in_one_unit = (
        abs(reserve) <= USUAL_YEARS_OF_FLOWS_IN_RESERVE * largest_flow
        and len({each.of_title for each in files if each.of_title}) == 1
        and not any(each.with_own_unit for each in files)
    )
    notices = []
    for each in files:
        unit = each.of_title
        if unit is None:
            continue
        if is_all_in_one_unit:
            notices.append(messages.title_unit_kept(each.file, unit.sign, reserve))
            continue
        for name in each.scenarios:
            table = scenarios[name]
            columns = [column for column in AMOUNTS if column in table and column not in each.with_own_unit]
            table[columns] *= unit.times
        notices.append(messages.title_unit_applied(each.file, unit.sign, reserve))
    return notices
