"""Changes of spelling between two censuses, which would pass for movements of staff."""

from collections.abc import Sequence
from dataclasses import replace

import pandas as pd

from sojourn.common.notices import Notice
from sojourn.records.census.messages import panel as messages
from sojourn.records.census.reading import LABELS
from sojourn.records.claims.segmenting import look_alikes

# Fewer cases than these could be a coincidence.
_FEWEST_TWIN_IDENTIFIERS = 10
_FEWEST_RENAMED = 5


def refuse_lost_zeros(rows: pd.DataFrame, file_names: Sequence[str]) -> None:
    """Refuse identifiers that lose their leading zeros one year: everybody would be a leaver and an entrant.

    Two identifiers are twins if they are equal but for those zeros, have the same birth and hire dates, and first
    appear in different years. It takes 10 identifiers that have a twin to refuse the file.
    """
    people = rows.drop_duplicates("_person")
    identity = people.filter(["_born", "_hired"]).assign(digits=people["employee_id"].str.lstrip("0"))
    has_twin = identity.duplicated(keep=False)
    twin_starts_same_year = identity.assign(year=people["year"]).duplicated(keep=False)
    twins = people[has_twin & ~twin_starts_same_year]
    if len(twins) < _FEWEST_TWIN_IDENTIFIERS:
        return
    digits = identity["digits"][twins.index]
    example = twins[digits == digits.iloc[0]].sort_values("year")
    file = file_names[example["_file"].iloc[-1]]
    raise messages.leading_zeros_lost(file, example["_line"].iloc[-1], len(twins) // 2, example["employee_id"])


def look_alike_labels(rows: pd.DataFrame) -> list[Notice]:
    """'Cadre' one year and 'CADRE' the next would pass for promotions or transfers, so these notices are serious."""
    notices = []
    for column in LABELS:
        if column in rows:
            notices += look_alikes(column, set(rows[column].cat.categories))
    return [replace(notice, level="serious") for notice in notices]


def renamed_labels(rows: pd.DataFrame) -> list[Notice]:
    """A notice for each category or company that seems to have changed its name."""
    notices = []
    for column in ("category", "company"):
        if column in rows:
            notices += _renamed_in(rows, column)
    return notices


def _renamed_in(rows: pd.DataFrame, column: str) -> list[Notice]:
    """The values that vanish one year, while most of their people go to a value that has just appeared.

    A value is taken as renamed if at least 5 of its stayers, and more than half of them, go to the same new value.
    Stayers (`_followed`) are those whose next row is the same employment a year later.
    """
    present = set(rows[["year", column]].drop_duplicates().itertuples(index=False, name=None))
    moves = pd.DataFrame({"year": rows["year"], "old": rows[column], "new": rows[column].shift(-1)})
    movers = moves[rows["_followed"]].groupby(["year", "old", "new"], observed=True).size()
    stayers_of_old = movers.groupby(["year", "old"], observed=True).transform("sum")
    main_destinations = movers.index[(movers >= _FEWEST_RENAMED) & (movers > stayers_of_old / 2)]

    notices = []
    for year, old, new in main_destinations:
        old_vanishes = (year + 1, old) not in present
        new_appears = (year, new) not in present
        if old_vanishes and new_appears:
            notices.append(messages.label_renamed(column, old, new, year + 1))
    return notices
