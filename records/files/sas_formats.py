"""Which columns of a SAS table are dates. SAS stores them as numbers, and only their display format tells."""

import re
from collections.abc import Mapping

import numpy as np
import pandas as pd

from sojourn.records.cells.date_columns import ORIGINS
from sojourn.records.cells.times_of_day import DAY

# The names of the formats, without their width. The three letters before DF are a language, as in FRADFDT.
_SHOWS_SECONDS = re.compile(r"DATETIME|DATEAMPM|MDYAMPM|DT[A-Z]+|NLDATM[A-Z]*|(B|E|IS)8601(D[NTXZ]|LX)|[A-Z]{3}DFDT")
_SHOWS_DAYS = re.compile(
    r"DATE|NLDATE[A-Z]*|(DDMMYY|MMDDYY|YYMMDD|MMYY|YYMM|YYQR?)[BCDNPS]?|MONYY|YYMON|(WEEK|WORD)DAT[EX]|YYWEEK[UVW]"
    r"|WEEK[UVW]|DAY|WEEKDAY|DOWNAME|MONTH|MONNAME|QTRR?|YEAR|JULIAN|JULDAY|(B|E|IS)8601DA"
    r"|[A-Z]{3}DF(DD|DE|DN|DWN|MN|MY|WDX|WKX)"
)
_WIDTH = re.compile(r"[\d.]*$")
# A larger number is more likely seconds than days: it would be a day after 2178, or is an instant after 1 January 1960.
_MOST_DAYS = 80_000
# Beyond the year 9999, in either unit, a date only says that there is none.
_MOST_SECONDS = 10**12


def with_dates(frame: pd.DataFrame, formats: Mapping[str, str | None]) -> pd.DataFrame:
    """The table, with timestamps in the columns that have the format of a date or of a datetime.

        instant = 1 January 1960 + the number, in days for a date and in seconds for a datetime

    A column with any other format, or with numbers that belie its format, stays as it is. If it is asked for as dates,
    it is read as any column of bare numbers.
    """
    for header, display_format in formats.items():
        if not display_format or not pd.api.types.is_float_dtype(frame[header]):
            continue
        seconds = _seconds(frame[header].to_numpy(), _WIDTH.sub("", display_format.upper()))
        if seconds is not None:
            since_1970 = np.clip(np.round(seconds), -_MOST_SECONDS, _MOST_SECONDS) + ORIGINS["sas"] * DAY
            frame[header] = since_1970.astype("datetime64[s]")
    return frame


def _seconds(numbers: np.ndarray, format_name: str) -> np.ndarray | None:
    """The seconds since 1960 that these numbers stand for under this format; None if they are not sure to be dates."""
    sizes = np.abs(numbers[np.isfinite(numbers) & (numbers != 0)])
    if _SHOWS_SECONDS.fullmatch(format_name) and (sizes.size == 0 or sizes.max() > _MOST_DAYS):
        return numbers
    if _SHOWS_DAYS.fullmatch(format_name) and (sizes.size == 0 or sizes.min() <= _MOST_DAYS):
        return numbers * DAY
    return None
