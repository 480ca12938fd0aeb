"""Dates as day numbers, counted from 1 January 1970."""

from datetime import date

# The mean length of a year, in days.
YEAR = 365.25
EPOCH_YEAR = 1970
_EPOCH = date(EPOCH_YEAR, 1, 1).toordinal()


def day_number(day: date) -> int:
    return day.toordinal() - _EPOCH


def to_date(number: float) -> date:
    return date.fromordinal(int(number) + _EPOCH)


def years_before(day: date, years: int) -> date:
    """The same day of the year; 28 February for a 29th that does not exist."""
    try:
        return day.replace(year=day.year - years)
    except ValueError:
        return day.replace(year=day.year - years, day=28)
