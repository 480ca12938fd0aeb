"""One census file, as ages, service and full-time salaries at each year-end."""

import re
from collections.abc import Sequence

import numpy as np
import pandas as pd

from sojourn.common.days import YEAR
from sojourn.common.errors import InputError
from sojourn.common.notices import Notice
from sojourn.common.phrases import Phrase
from sojourn.records.cells.text import Labels
from sojourn.records.reader import Records
from sojourn.settings.reading import Reading
from sojourn.settings.workforce import CensusReading

AGE_COLUMNS, SERVICE_COLUMNS = ("birth_date", "birth_year", "age"), ("hire_date", "hire_year", "service")
LABELS = ("sex", "category", "company")
YOUNGEST, OLDEST = 14, 90
_LONGEST_WEEK = 48
_YEAR = r"(?<!\d)(?:19|20)\d\d(?!\d)"


def year_ends(years: np.ndarray, month: int) -> np.ndarray:
    months = (np.nan_to_num(years, nan=1970).astype(int) - 1970) * 12 + month
    return np.where(np.isnan(years), np.nan, months.astype("M8[M]").astype("M8[D]").astype(int) - 1)


def year_in_name(name: str, sheet: str | None = None) -> int | None:
    """A sheet may bear the date of its export, so it overrules the file only if its name is just a year."""
    texts = (sheet,) if sheet and re.fullmatch(_YEAR, sheet.strip()) else (name, sheet or "")
    years = next((found for text in texts if (found := set(re.findall(_YEAR, text)))), set())
    return int(years.pop()) if len(years) == 1 else None


def categorical(labels: Labels) -> pd.Categorical:
    return pd.Categorical.from_codes(labels.codes, labels.names)


def read_years(records: Records, settings: Reading) -> np.ndarray:
    """Two-digit years need no century as long as no date has to be compared with them."""
    years = _full_years(records, "year", records.numbers("year", required=["year"])["year"], settings)
    wrong = (years % 1 > 0) | (years < 0) | ((years >= 100) & (years < 1900)) | (years > 2200)
    records.reject(wrong, "year", Phrase("year is not a year", "year n'est pas une année"))
    return np.where(wrong, np.nan, years)


def _full_years(records: Records, name: str, years: np.ndarray, settings: Reading) -> np.ndarray:
    short = years < 100
    if settings.century_start is not None:
        return np.where(short, settings.century_start + (years - settings.century_start) % 100, years)
    dated = any(column in records for column in ("birth_date", "hire_date", "exit_date"))
    if short.mean() > 0.5 and dated:
        raise InputError(f"{records.place(name, int(np.argmax(short)))} is a two-digit year. Give --century-start.")
    return years


def read_census(
    records: Records, years: np.ndarray, today: np.ndarray, settings: CensusReading, dates: Sequence[str] = ()
) -> pd.DataFrame:
    """Every row of the file, at the day `today`. `_born` and `_hired` keep what the file says, to notice changes.

    An age or a service given in whole years is taken at the middle of that year.
    """
    days = records.dates("birth_date", "hire_date", *dates)
    frame = pd.DataFrame({"employee_id": records.cells("employee_id").to_numpy(), "year": years})
    for name, origin, (by_date, by_year, by_length) in (
        ("age", "_born", AGE_COLUMNS),
        ("service", "_hired", SERVICE_COLUMNS),
    ):
        if by_date in records:
            frame[origin], frame[name] = days[by_date], (today - days[by_date]) / YEAR
        elif by_year in records:
            frame[origin] = _full_years(records, by_year, records.numbers(by_year)[by_year], settings)
            frame[name] = years - frame[origin] + 0.5
        elif by_length in records:
            length = records.numbers(by_length)[by_length]
            frame[name] = length + 0.5 * (not np.nan_to_num(length % 1).any())
    if "age" in frame:
        unlikely = Phrase(
            "the age is not from {a} to {b}", "l'âge n'est pas entre {a} et {b} ans", a=YOUNGEST, b=OLDEST
        )
        records.reject(
            ((frame["age"] < YOUNGEST) | (frame["age"] >= OLDEST + 1)).to_numpy(),
            source_of(records, AGE_COLUMNS),
            unlikely,
        )
    if "service" in frame:
        column = source_of(records, SERVICE_COLUMNS)
        records.reject(
            frame["service"].to_numpy() < 0, column, Phrase("hired after the census", "embauché après l'arrêté")
        )
        early = (frame["service"] > frame.get("age", OLDEST) - 12).to_numpy()
        records.reject(early, column, Phrase("hired before the age of 12", "embauché avant 12 ans"))
    numbers = records.numbers("salary", "work_rate")
    if "work_rate" in records:
        frame["work_rate"] = work_rates(records, numbers["work_rate"])
    if "salary" in records:
        rate = (
            1
            if settings.full_time_pay or "work_rate" not in frame
            else frame["work_rate"].where(frame["work_rate"] > 0)
        )
        frame["salary"] = numbers["salary"] / rate
    labels = {name: categorical(records.labels(name, "")) for name in LABELS if name in records}
    return frame.assign(**labels, **{f"_{name}": days[name] for name in dates})


def earlier_exits(records: Records, exits: np.ndarray, hires: np.ndarray) -> np.ndarray:
    """The rows of those who were hired again, and still carry the exit date of their earlier contract."""
    if (rows := (exits < hires) & records.in_use).any():
        text = Phrase(
            "{file}: {n:row has|rows have} an exit_date before the hire_date, the first at line {line}. It is taken "
            "as the end of an earlier contract, and the employee as present.",
            "{file} : {n:ligne a|lignes ont} une exit_date antérieure à la hire_date, la première en ligne {line}. "
            "Elle est tenue pour la fin d'un contrat précédent, et le salarié pour présent.",
            file=records.name,
            n=int(rows.sum()),
            line=str(records.grid.lines[rows.argmax()]),
        )
        records.notices.append(Notice("exit-before-hire", text))
    return rows


def source_of(records: Records, columns: Sequence[str]) -> str | None:
    return next((name for name in columns if name in records), None)


def work_rates(records: Records, rates: np.ndarray, name: str = "work_rate") -> np.ndarray:
    if (rates > 1.5).sum() > np.isfinite(rates).sum() / 2:
        if np.nanmax(rates) <= _LONGEST_WEEK:
            raise InputError(
                f"{records.place(name, int(np.nanargmax(rates)))} is the highest {name}, so these look like weekly "
                "hours. Divide them by those of a full-timer; if they are percentages, add the % sign."
            )
        text = Phrase(
            "{file}: {name} is read as a percentage.",
            "{file} : {name} est lu en pourcentage.",
            file=records.name,
            name=name,
        )
        records.notices.append(Notice("work-rate-percent", text, "note"))
        # Among percentages, 1 is more likely a full-timer than a hundredth of one.
        rates = np.where((rates > 0) & (rates <= 1), np.inf, rates / 100)
    wrong = Phrase(
        "{name} is not from 0 to 1, like the others", "{name} n'est pas entre 0 et 1, comme les autres", name=name
    )
    records.reject((rates < 0) | (rates > 1.0001), name, wrong)
    return rates
