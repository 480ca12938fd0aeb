"""Dated spells, cut into periods. A period is in the state of its last day. See docs/transitions.md."""

from datetime import date

import numpy as np
import pandas as pd

from sojourn.common.days import day_number, to_date
from sojourn.records.careers.messages import periods as messages
from sojourn.records.careers.periods import Calendar
from sojourn.records.careers.spell_bounds import SpellBounds
from sojourn.records.files.grid import MAX_ROWS
from sojourn.records.reader import Records


def check_spells(
    records: Records, people: np.ndarray, bounds: SpellBounds, observed_to: date | None
) -> tuple[np.ndarray, np.ndarray]:
    """The first and last day of each row's spell, as day numbers. Rows that cannot be used are set aside.

    Both days are in the spell, but a day shared with the person's next spell goes to that one. A spell that is open, or
    that ends after the last day observed, ends on that day.

        end = min(end date, last day observed), less 1 if the person's next spell starts on that day

    The last day observed is `observed_to`, or else the latest date of the file. A spell that starts after it is left
    out. One that ends before its start, or overlaps another of the person's by more than that shared day, is rejected.

    Spells that are written in years, quarters or months may share a whole period in the same way.
    """
    start = bounds.start
    start_field, end_field = bounds.fields
    records.reject(bounds.end < start, end_field, messages.spell_ends_before_start())
    if not records.in_use.any():
        return start, start

    last_day_observed = day_number(observed_to) if observed_to else _latest_day(records, bounds)
    records.set_aside(start > last_day_observed, "outside", messages.spell_after_window())
    end = np.fmin(bounds.end, last_day_observed)

    spells = pd.DataFrame({"person": people, "start": start, "end": end})[records.in_use]
    spells = spells.sort_values(["person", "start", "end"])
    latest_end_before = spells.groupby("person")["end"].cummax().groupby(spells["person"]).shift()
    next_start = spells.groupby("person")["start"].shift(-1)
    overlaps = (spells["start"] < latest_end_before) | (spells["end"] > next_start)
    overlaps_by_row = overlaps.reindex(range(len(records)), fill_value=False).to_numpy()
    records.reject(overlaps_by_row, start_field, messages.spells_overlap())

    shares_last_day = spells.index[spells["end"] == next_start]
    last_day = np.fmin(bounds.last_day, last_day_observed)
    last_day[shares_last_day] = end[shares_last_day] - 1
    return start, last_day


def _latest_day(records: Records, bounds: SpellBounds) -> float:
    """The latest date of the file, which stands for the last day observed when the user gives none."""
    end = bounds.end
    latest_of_row = np.fmax(bounds.start, end)
    latest = latest_of_row[records.in_use].max()
    if latest > day_number(date.today()):
        row = int(np.argmax(records.in_use & (latest_of_row == latest)))
        start_field, end_field = bounds.fields
        raise messages.spell_in_future(records.place(end_field if end[row] == latest else start_field, row))
    if bounds.written_in:
        latest = float(bounds.written_in.last_days(bounds.written_in.of_days(np.array(latest))))
    if np.isnan(end[records.in_use]).any():
        records.notices.append(messages.open_spells_without_end(to_date(latest)))
    return latest


def cut_spells(
    records: Records, start: np.ndarray, end: np.ndarray, calendar: Calendar
) -> tuple[np.ndarray, np.ndarray]:
    """For each period whose last day is in a spell: the row of that spell, and the period.

    They run from the period of the spell's first day up to, but excluding, the period of the day after its last.
    """
    first_period = calendar.of_days(start)
    period_after = calendar.of_days(end + 1)
    records.set_aside(period_after <= first_period, "outside", messages.spell_ends_no_period())
    rows = np.flatnonzero(records.in_use)
    lengths = (period_after - first_period)[rows].astype(np.int64)
    total = lengths.sum()
    if total > MAX_ROWS:
        raise messages.too_many_periods(records.name, total, MAX_ROWS)
    # The spells are laid end to end. Within each, the period rises by one with each position.
    first_positions = lengths.cumsum() - lengths
    periods = np.repeat(first_period[rows] - first_positions, lengths) + np.arange(total)
    return np.repeat(rows, lengths), periods
