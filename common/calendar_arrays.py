"""Arrays of day numbers, as dates, years and ages."""

import numpy as np

# An age at entry outside these is taken for a mistake.
YOUNGEST, OLDEST = 15, 74
_DAYS_BEFORE = np.cumsum([0, 31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30])


def to_datetimes(numbers: np.ndarray) -> np.ndarray:
    """NaN becomes NaT."""
    known = np.isfinite(numbers)
    return np.where(known, np.where(known, numbers, 0).astype(np.int64).astype("M8[D]"), np.datetime64("NaT"))


def calendar_years(numbers: np.ndarray) -> np.ndarray:
    return np.where(np.isfinite(numbers), to_datetimes(numbers).astype("M8[Y]").astype(float) + 1970, np.nan)


def whole_years(birth: np.ndarray, day: np.ndarray) -> np.ndarray:
    """Age last birthday; NaN without a birth date. One born on 29 February ages on 1 March in other years."""

    def month_and_day(numbers: np.ndarray) -> np.ndarray:
        dates = to_datetimes(numbers)
        months = dates.astype("M8[M]")
        return months.astype(np.int64) * 32 + (dates - months).astype(np.int64)

    known = np.isfinite(birth) & np.isfinite(day)
    return np.where(known, (month_and_day(day) - month_and_day(birth)) // (12 * 32), np.nan)


def birthdays(birth: np.ndarray, age: float) -> np.ndarray:
    """The day on which each reaches `age`, in years and whole months."""
    dates = to_datetimes(birth)
    months = dates.astype("M8[M]")
    reached = (months + round(12 * age)).astype("M8[D]") + (dates - months)
    return np.where(np.isfinite(birth), reached.astype(np.int64), np.nan)


def year_positions(numbers: np.ndarray) -> np.ndarray:
    """Dates as years, such as 2025.5, on a calendar of 365 days where 29 February is 1 March.

    The difference of two is an age that is whole on anniversaries, and that grows by exactly 1 in a year.
    """
    dates = to_datetimes(numbers)
    months = dates.astype("M8[M]")
    years, month = np.divmod(months.astype(np.int64), 12)
    days = _DAYS_BEFORE[month] + (dates - months).astype(np.int64)
    return np.where(np.isfinite(numbers), 1970 + years + days / 365, np.nan)


def years_between(start: np.ndarray, end: np.ndarray | float) -> np.ndarray:
    """Counted in whole days, so that an anniversary is a whole number to the last bit."""
    return np.rint((year_positions(np.asarray(end, dtype=float)) - year_positions(start)) * 365) / 365
