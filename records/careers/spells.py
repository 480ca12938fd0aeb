"""Dated spells, cut into periods. A period is in the state of its last day."""

from datetime import date

import numpy as np
import pandas as pd

from sojourn.common.days import day_number, to_date
from sojourn.common.errors import InputError
from sojourn.common.notices import Notice
from sojourn.common.phrases import Phrase
from sojourn.records.careers.periods import Calendar
from sojourn.records.files.grid import MAX_ROWS
from sojourn.records.reader import Records
from sojourn.settings.careers import PanelReading


def check_spells(records: Records, people: np.ndarray, settings: PanelReading) -> tuple[np.ndarray, np.ndarray]:
    """The first and last day of each row. Both count, but a day shared with the next spell goes to that one."""
    days = records.dates("start_date", "end_date", required=["start_date"])
    start, end = days["start_date"], days["end_date"]
    records.reject(
        end < start, "end_date", Phrase("the spell ends before it starts", "la période finit avant de commencer")
    )
    if not records.in_use.any():
        return start, start
    horizon = day_number(settings.observed_to) if settings.observed_to else np.fmax(start, end)[records.in_use].max()
    if settings.observed_to is None and horizon > day_number(date.today()):
        row = int(np.argmax(records.in_use & (np.fmax(start, end) == horizon)))
        raise InputError(
            f"{records.place('end_date' if end[row] == horizon else 'start_date', row)} is in the future, so it was "
            "not observed. Give the extract's date with --observed-to."
        )
    if settings.observed_to is None and np.isnan(end[records.in_use]).any():
        text = Phrase(
            "Open spells are taken to last until {day}, the latest date of the file. Give --observed-to.",
            "Les périodes ouvertes sont supposées durer jusqu'au {day}, dernière date du fichier. Donnez "
            "--observed-to.",
            day=to_date(horizon),
        )
        records.notices.append(Notice("observed-to", text, "serious"))
    records.set_aside(start > horizon, "outside", Phrase("starts after the window", "commence après la fenêtre"))
    end = np.fmin(end, horizon)
    spells = pd.DataFrame({"person": people, "start": start, "end": end})[records.in_use].sort_values(
        ["person", "start", "end"]
    )
    reached = spells.groupby("person")["end"].cummax().groupby(spells["person"]).shift()
    following = spells.groupby("person")["start"].shift(-1)
    overlaps = (spells["start"] < reached) | (spells["end"] > following)
    reason = Phrase(
        "the spell overlaps another of the same person", "la période en chevauche une autre de la même personne"
    )
    records.reject(overlaps.reindex(range(len(records)), fill_value=False).to_numpy(), "start_date", reason)
    end[spells.index[spells["end"] == following]] -= 1
    return start, end


def cut_spells(
    records: Records, start: np.ndarray, end: np.ndarray, calendar: Calendar
) -> tuple[np.ndarray, np.ndarray]:
    """For each period whose last day is in a spell: the spell's row, and the period."""
    first, after = calendar.of_days(start), calendar.of_days(end + 1)
    records.set_aside(
        after <= first,
        "outside",
        Phrase("holds the last day of no period", "ne contient le dernier jour d'aucune période"),
    )
    rows = np.flatnonzero(records.in_use)
    lengths = (after - first)[rows].astype(np.int64)
    if lengths.sum() > MAX_ROWS:
        raise InputError(
            f"{records.name} would make {lengths.sum():,} periods; the limit is {MAX_ROWS:,}. Use a sample of people."
        )
    return np.repeat(rows, lengths), np.repeat(first[rows] - lengths.cumsum() + lengths, lengths) + np.arange(
        lengths.sum()
    )
