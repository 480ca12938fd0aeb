"""The reconciliation of each census's headcount with the one before.

The rows are sorted by employee and year. `_left` is the reason for leaving in the year after a row's census, or "".
A row is `_followed` if the next one is the same employment a year later, and `_rehired` if the employee left and has a
later row.
"""

import numpy as np
import pandas as pd

from sojourn.records.census.panel import Panel

_COLUMNS = [
    "opening",
    "leavers",
    "out_of_sight",
    "stayers",
    "entrants",
    "rehires",
    "back_in_sight",
    "closing",
    "transfers",
    "passing",
]


def headcount_movements(panel: Panel) -> pd.DataFrame:
    """movements.csv: a row for each year that has a census at both ends.

        stayers = opening − leavers − out_of_sight
        closing = stayers + entrants + rehires + back_in_sight

    Those `out_of_sight` are not in the closing census, but are not known to have left. `transfers` between companies
    are among the stayers. `passing` came and went between the two censuses. See docs/censuses.md.
    """
    rows = panel.rows
    by_opening_census = _departures(rows).groupby(rows["year"]).sum()
    by_closing_census = _arrivals(rows).groupby(rows["year"]).sum()
    table = by_opening_census.set_axis(by_opening_census.index + 1).join(by_closing_census, how="inner")
    table["passing"] = panel.passing.reindex(table.index, fill_value=0)
    return table[_COLUMNS].astype(np.int64).rename_axis("year").reset_index()


def _departures(rows: pd.DataFrame) -> pd.DataFrame:
    """Where each row goes in the year after its census."""
    left = rows["_left"] != ""
    return pd.DataFrame({"opening": True, "leavers": left, "out_of_sight": ~left & ~rows["_followed"]})


def _arrivals(rows: pd.DataFrame) -> pd.DataFrame:
    """Where each row comes from, as the same employee's previous row tells."""
    previous = rows.shift(1)
    seen_before = previous["_person"] == rows["_person"]
    stayed = seen_before & previous["_followed"].eq(True)
    rehired = seen_before & previous["_rehired"].eq(True)
    changed_company = previous["company"] != rows["company"] if "company" in rows else False
    return pd.DataFrame(
        {
            "stayers": stayed,
            "entrants": ~seen_before,
            "rehires": rehired,
            "back_in_sight": seen_before & ~stayed & ~rehired,
            "closing": True,
            "transfers": stayed & changed_company,
        }
    )
