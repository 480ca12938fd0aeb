"""The periods of a panel that has a sheet or a file for each, and no column of them. See docs/transitions.md."""

import numpy as np

from sojourn.common.months import period_number
from sojourn.records.careers.messages import periods as messages
from sojourn.records.careers.periods import PER_YEAR, Calendar, DatedPeriod, dated_period
from sojourn.records.census.years import year_of_origin
from sojourn.records.files.grid import Origin
from sojourn.records.reader import Records


def named_periods(origins: tuple[Origin, ...]) -> list[DatedPeriod]:
    """The period of each of several sheets or files; none, unless each has its own and all are of one length."""
    periods = [period for period in map(_period_of_origin, origins) if period]
    if len(origins) < 2 or len(set(periods)) < len(origins) or len({period.per_year for period in periods}) > 1:
        return []
    return periods


def periods_of_origins(records: Records, frequency: str | None) -> tuple[np.ndarray, Calendar]:
    """The period of each row, which is that of its sheet or file, and their calendar."""
    named = named_periods(records.origins)
    calendar = named[0].calendar
    labels = [calendar.label(each.period) for each in named]
    if frequency and PER_YEAR[frequency] != calendar.per_year:
        raise messages.frequency_does_not_apply(records.name, labels[0], frequency)
    records.notices.append(messages.periods_from_names(records.name, labels))
    return np.array([float(each.period) for each in named])[records.origin_of_row], calendar


def _period_of_origin(origin: Origin) -> DatedPeriod | None:
    """A sheet may be named after a quarter or a month. Otherwise it has a year, found as that of a census is."""
    period = dated_period(origin.sheet or "")
    if period:
        return period
    year = year_of_origin(origin.file, origin.sheet, origin.above)
    return DatedPeriod(1, period_number(year, 1)) if year else None
