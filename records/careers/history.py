"""The covariates that the history of a panel gives: durations, times spent in some states, ages and young children.

Times are in periods, the current one included. Ages are in years, on the last day of the period. A column of the file
that has the name of one of them is used in its place, but a date of birth refines an age that is too coarse. On spells,
durations and ages are always worked out, and a counter's column is only its starting value. See docs/transitions.md.
"""

import numpy as np
import pandas as pd

from sojourn.common.calendar_arrays import years_between
from sojourn.common.leap_day import counted_until
from sojourn.common.months import period_start
from sojourn.records.careers.covariates import NO_CHILD, YOUNG_CHILD_AGE, Needs
from sojourn.records.careers.messages import panels as messages
from sojourn.records.careers.panel import Panel

# A column of durations must rise by 1 on at least this share of the rows that stay in their state.
_RISING_DURATIONS = 0.9


def add_history(panel: Panel, needs: Needs) -> None:
    """Add to the panel's rows the covariates that are needed, and that the file did not give."""
    rows = panel.rows
    # These miss whatever came before each person's first row, and the user is told so.
    counted_from_first_row = []

    if "period" in needs.kinds:
        periods = rows["_period"].to_numpy(float)
        rows["period"] = period_start(periods, panel.calendar.per_year or 1) if panel.calendar.dated else periods

    if "duration" in needs.kinds:
        if "duration" in rows:
            _check_duration(panel)
        else:
            rows["duration"] = run_lengths(unchanged(panel, "state")).astype(float)
            # A spell has its date of start, so its duration is whole.
            if not panel.from_spells:
                counted_from_first_row.append("duration")

    for name, states in needs.counters.items():
        if name not in rows:
            rows[name] = _periods_spent_in(panel, states)
            counted_from_first_row.append(name)
        elif panel.from_spells:
            # A spell has one value for all its periods. That of the first is taken as the time spent before it.
            time_before = rows[name].groupby(rows["_person"]).transform("first", skipna=False)
            rows[name] = time_before + _periods_spent_in(panel, states)

    if "birth_date" in rows:
        _add_age(panel)

    if "young_child" in needs.kinds and "young_child" not in rows:
        rows["child_age"] = _ages_of_youngest_child(panel)
        rows["young_child"] = (rows["child_age"] < YOUNG_CHILD_AGE).astype(float)
        if "last_birth_date" not in rows:
            counted_from_first_row.append("young_child")

    if counted_from_first_row:
        panel.notices.append(messages.history_from_first_row(counted_from_first_row))


def run_lengths(goes_on: np.ndarray) -> np.ndarray:
    """The length so far of each run of rows, where `goes_on` is False on a row that starts one.

    >>> run_lengths(np.array([False, True, True, False, True])).tolist()
    [1, 2, 3, 1, 2]
    """
    positions = np.arange(len(goes_on))
    start_of_run = np.maximum.accumulate(np.where(goes_on, 0, positions))
    return positions - start_of_run + 1


def unchanged(panel: Panel, name: str) -> np.ndarray:
    """Whether each row has the value that the person had in the period before. After a gap, it has not."""
    column = panel.rows[name]
    values = column.cat.codes.to_numpy() if isinstance(column.dtype, pd.CategoricalDtype) else column.to_numpy()
    return panel.continues & np.append(False, values[1:] == values[:-1])


def in_whole_years(ages: pd.Series, per_year: int | None) -> bool:
    """Whether these ages are all whole numbers, though the periods are shorter than a year."""
    periods_are_short = per_year is not None and per_year > 1
    return periods_are_short and ages.dtype.kind == "f" and not (ages % 1 > 0).any()


def _periods_spent_in(panel: Panel, states: tuple[str, ...]) -> pd.Series:
    is_counted = panel.rows["state"].isin(states)
    return is_counted.groupby(panel.rows["_person"]).cumsum().astype(float)


def _check_duration(panel: Panel) -> None:
    """A column called duration often holds the whole length of a spell, which would give the outcome away."""
    rises = panel.rows["duration"].diff()[unchanged(panel, "state")].dropna()
    if len(rises) and (rises == 1).mean() < _RISING_DURATIONS:
        raise messages.duration_does_not_rise(panel.audit.name, panel.audit.columns["duration"])


def _add_age(panel: Panel) -> None:
    """Take the age from the date of birth, unless the file has one that is as fine as its periods."""
    rows = panel.rows
    if "age" not in rows:
        rows["age"] = _years_since(panel, "birth_date")
    elif panel.calendar.dated and in_whole_years(rows["age"], panel.calendar.per_year):
        exact_ages = pd.Series(_years_since(panel, "birth_date"), rows.index)
        rows["age"] = exact_ages.fillna(rows["age"])
        panel.notices.append(messages.age_from_birth_date())


def _years_since(panel: Panel, name: str) -> np.ndarray:
    """The years from a column of dates to the last day of each row's period. `counted_until` rules on 29 February."""
    if not panel.calendar.dated:
        raise messages.age_needs_dated_periods(panel.audit.name, name)
    last_days = panel.calendar.last_days(panel.rows["_period"].to_numpy())
    births = panel.rows[name].to_numpy()
    return years_between(births, counted_until(last_days, births))


def _ages_of_youngest_child(panel: Panel) -> np.ndarray:
    """The age of the youngest child on each row, in years; or NO_CHILD, which is 99, where no birth is known.

        age = floor(years from `last_birth_date` to the last day of the period × periods a year) / periods a year

    Years have 365 days, as in `_years_since`. A date that is empty or after the period gives NO_CHILD.
    Without that column, the birth is in the person's last period so far in which `children` rose:

        age = (period − period of that birth) / periods a year

    `panel.same_person` is true of a row that has the same person as the row above.
    """
    rows = panel.rows
    per_year = panel.calendar.per_year
    if per_year is None:
        raise messages.young_child_needs_frequency()
    if "last_birth_date" in rows:
        ages = _years_since(panel, "last_birth_date")
        # A birth after the period was not yet known then, so it does not count.
        return np.where(ages >= 0, np.floor(ages * per_year) / per_year, NO_CHILD)
    is_birth = panel.same_person & (rows["children"].diff() > 0)
    period_of_last_birth = rows["_period"].where(is_birth).groupby(rows["_person"]).ffill()
    years_since_birth = (rows["_period"] - period_of_last_birth) / per_year
    return years_since_birth.fillna(NO_CHILD).to_numpy()
