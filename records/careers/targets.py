"""Reading the yearly targets that a simulation is aligned on."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np
import pandas as pd

from sojourn.records.audit import Audit
from sojourn.records.careers.covariates import among_known
from sojourn.records.careers.messages import panels as messages
from sojourn.records.careers.periods import Calendar
from sojourn.records.claims.round_off import snapped
from sojourn.records.tables.keyed_tables import close_table, open_table, reject_out_of_range
from sojourn.settings.reading import Reading

_LARGEST_COUNT = 1e10


def read_targets(
    path: Path, events: Sequence[str], calendar: Calendar, periods: np.ndarray, reading: Reading
) -> tuple[pd.DataFrame, Audit]:
    """The targets, as the columns year, event and target; and the account of the file.

    A row must name one of `events`, and a year that the simulated `periods` cover whole. See docs/transitions.md.

    The target is the row's `count`, a number of events in the year, from 0 to 10¹⁰. One strictly between 0 and 1 is
    taken for a share, and rejected. `calendar.years` gives the calendar year of each period.
    """
    records = open_table(path, ["event", "year", "count"], reading, groups=())
    records.require("event", "year", "count")
    numbers = records.numbers("year", "count", required=["year", "count"])
    numbers["year"] = snapped(numbers["year"])

    years = calendar.years(periods)
    reject_out_of_range(records, "year", numbers["year"], years.min(), years.max(), whole=True)
    # A year is simulated in part only if it also holds the period just before the first, or just after the last.
    partial_years = calendar.years(np.array([periods[0] - 1, periods[-1] + 1]))
    records.reject(np.isin(numbers["year"], partial_years), "year", messages.year_partly_simulated())

    records.reject((numbers["count"] > 0) & (numbers["count"] < 1), "count", messages.count_is_a_share())
    reject_out_of_range(records, "count", numbers["count"], 0, _LARGEST_COUNT)
    event = among_known(records, "event", records.labels("event", ""), {name: [name] for name in events})

    table = close_table(records, numbers | {"event": event.codes}, ["year", "event"], groups=())
    targets = pd.DataFrame(
        {
            "year": table.rows["year"].astype(int),
            "event": np.array(events)[table.rows["event"]],
            "target": table.rows["count"],
        }
    )
    return targets.reset_index(drop=True), table.audit
