"""The people whom a valuation covers, at its date."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import date

import numpy as np
import pandas as pd
import pyarrow as pa

from sojourn.common.calendar_arrays import to_datetimes, years_between
from sojourn.common.days import day_number
from sojourn.common.errors import InputError, quoted
from sojourn.common.notices import Notice
from sojourn.common.phrases import Phrase
from sojourn.records.audit import Audit
from sojourn.records.cells.text import Labels
from sojourn.records.cells.vocabulary import MEMBER_STATUSES, NO_EXIT
from sojourn.records.census.reading import LABELS, OLDEST, YOUNGEST, earlier_exits, read_years, work_rates, year_in_name
from sojourn.records.duplicates import merge_repeats
from sojourn.records.files.sources import Source
from sojourn.records.reader import Records
from sojourn.settings.workforce import FIELDS, CensusReading

STATUSES = tuple(MEMBER_STATUSES)
ACTIVE, DEFERRED, PENSIONER, SURVIVOR = range(4)
_MORE = ("member_status", "pension", "spouse_birth_date", "career_start_age", "past_work_rate")
_OLDEST_PENSIONER = 120


@dataclass(frozen=True, eq=False)
class Staff:
    """One entry a person, in `numbers` and in each of `labels`.

    The numbers are `line`, `status`, `age`, `service`, `birth_month` (from 1970), `salary` (full-time), `work_rate`,
    `past_work_rate`, `pension`, `spouse_age`, `career_start_age`, and the covariates of fitted laws.
    """

    file: str
    date: date
    numbers: Mapping[str, np.ndarray]
    labels: Mapping[str, Labels]

    def __len__(self) -> int:
        return len(self["age"])

    def __getitem__(self, name: str) -> np.ndarray:
        return self.numbers[name]

    def take(self, rows: np.ndarray | slice) -> "Staff":
        return replace(
            self,
            numbers={name: values[rows] for name, values in self.numbers.items()},
            labels={name: Labels(each.codes[rows], each.names) for name, each in self.labels.items()},
        )

    def changed(self, **numbers: np.ndarray) -> "Staff":
        return replace(self, numbers={**self.numbers, **numbers})

    def place(self, row: int) -> str:
        return f"{self.file}, line {self['line'][row]}"


@dataclass(frozen=True, eq=False)
class Census:
    """`ids` follow `staff`. `listed` has the rows of the year that are valued or rejected: employee_id, valued.

    `reasons` are the exit reasons that the file gives for people still there; `left`, those of people already gone.
    """

    staff: Staff
    ids: pd.Index
    listed: pd.DataFrame
    reasons: pd.Series
    left: pd.Series
    audit: Audit
    rejected: pd.DataFrame
    notices: tuple[Notice, ...]


def read_staff(
    source: Source,
    day: date,
    covariates: Mapping[str, bool],
    settings: CensusReading,
    optional: Mapping[str, bool] | None = None,
) -> Census:
    """`covariates` names the further columns that laws read, and whether each is a category.

    The `optional` ones serve only alternatives: the file may lack them, and a bad cell there rejects no row.
    """
    optional = {name: coded for name, coded in (optional or {}).items() if name not in covariates}
    records = Records(source, [*FIELDS, *_MORE, *covariates, *optional], settings)
    records.require("employee_id", "birth_date")
    records.require(*covariates, hint="The fitted laws use it.")
    is_panel = _keep_the_year(records, day, settings)
    of_the_year, ids, today = records.in_use, records.cells("employee_id"), day_number(day)
    days = records.dates("birth_date", "hire_date", "exit_date", "spouse_birth_date")
    status = _statuses(records)
    active = status == ACTIVE
    if (active & of_the_year).any():
        records.require("hire_date", "salary")
    rehired = earlier_exits(records, days["exit_date"], np.where(days["hire_date"] <= today, days["hire_date"], np.nan))
    gone = active & (days["exit_date"] <= today) & records.in_use & ~rehired
    _leave_out(
        records, gone, Phrase("left on or before the valuation date", "sorti au plus tard à la date d'évaluation")
    )
    _leave_out(
        records,
        days["hire_date"] > today,
        Phrase("hired after the valuation date", "embauché après la date d'évaluation"),
    )
    records.reject(records.identifiers("employee_id") < 0, "employee_id", _empty("employee_id"))
    merge_repeats(records, "employee_id", among=records.in_use | (records.is_rejected & of_the_year))

    numbers = _ages(records, days, today, active) | _pay(records, active, settings)
    numbers |= {"status": status, "line": np.asarray(records.grid.lines)}
    covariates = {**covariates, **{name: coded for name, coded in optional.items() if name in records}}
    numbers |= records.numbers(*(name for name, coded in covariates.items() if not coded), lenient=list(optional))
    named = [*(name for name in LABELS if name in records), *(name for name, coded in covariates.items() if coded)]
    labels, reasons = (
        {name: records.labels(name, "") for name in named},
        np.where(rehired, "", records.words("exit_reason").values()),
    )
    leaving = records.in_use & ~records.words("exit_reason").where("", *NO_EXIT) & np.isnan(days["exit_date"]) & active
    if leaving.any() and not is_panel:
        text = Phrase(
            "{file}: {n:employee has|employees have} an exit_reason but no exit_date, and are valued as present. The "
            "first is at line {line}.",
            "{file} : {n:salarié a|salariés ont} un exit_reason sans exit_date, et sont évalués comme présents. Le "
            "premier est en ligne {line}.",
            file=records.name,
            n=int(leaving.sum()),
            line=str(records.grid.lines[leaving.argmax()]),
        )
        records.notices.append(Notice("exit-without-date", text))
    audit, rejected = records.close()
    used = records.in_use
    if not used.any():
        raise InputError(f"{records.name} has nobody to value on {day}. Check valuation_date.")
    names = pd.Index(pd.arrays.ArrowExtensionArray(ids.cast(pa.string())))
    shown = used | (records.is_rejected & of_the_year)
    return Census(
        Staff(records.name, day, numbers, labels).take(used),
        names[used],
        pd.DataFrame({"employee_id": names[shown], "valued": used[shown]}),
        pd.Series(reasons[used & (reasons != "")], names[used & (reasons != "")]),
        pd.Series(reasons[gone], names[gone]),
        audit,
        rejected,
        tuple(records.notices),
    )


def _empty(name: str) -> Phrase:
    return Phrase("{name} is empty", "{name} est vide", name=name)


def _keep_the_year(records: Records, day: date, settings: CensusReading) -> bool:
    """Returns whether the file has other years."""
    if "year" in records:
        years = read_years(records, settings)
    else:
        # A file may well be named after the year in which it was extracted.
        named = year_in_name(records.name, records.grid.sheet) or day.year
        years = np.full(len(records), day.year if named == day.year + 1 else named)
    found = np.unique(years[records.in_use]).astype(int)
    wanted = day.year - ((day.month, day.day) == (1, 1) and day.year - 1 in found)
    if wanted in found:
        records.set_aside(years != wanted, "outside", Phrase("the census of another year", "arrêté d'une autre année"))
    elif len(found) > 1:
        raise InputError(
            f"{records.name} has the censuses of {quoted(found)}, and none of {wanted}. Check valuation_date."
        )
    elif len(found):
        text = Phrase(
            "{file} is the census of {year}, but is valued on {day}.",
            "{file} est l'arrêté de {year}, mais il est évalué au {day}.",
            file=records.name,
            year=str(found[0]),
            day=day,
        )
        records.notices.append(Notice("census-year", text, "serious"))
    return len(found) > 1


def _leave_out(records: Records, rows: np.ndarray, reason: Phrase) -> None:
    if count := int((rows & records.in_use).sum()):
        text = Phrase(
            "{file}: {n:row is|rows are} not valued ({reason}), the first at line {line}.",
            "{file} : {n:ligne non évaluée|lignes non évaluées} ({reason}), la première en ligne {line}.",
            file=records.name,
            n=count,
            reason=reason,
            line=str(records.grid.lines[np.argmax(rows & records.in_use)]),
        )
        records.notices.append(Notice("not-employed", text))
    records.set_aside(rows, "outside", reason)


def _statuses(records: Records) -> np.ndarray:
    words, status = records.words("member_status"), np.full(len(records), -1, dtype=np.int8)
    for code, spellings in enumerate(MEMBER_STATUSES.values()):
        status[words.where(*spellings, *[""] * (code == ACTIVE))] = code
    reason = Phrase("member_status is none of {words}", "member_status n'est pas parmi {words}", words=STATUSES)
    records.reject(status < 0, "member_status", reason)
    return status


def _ages(records: Records, days: Mapping[str, np.ndarray], today: int, active: np.ndarray) -> dict[str, np.ndarray]:
    age, service = (years_between(days[name], today) for name in ("birth_date", "hire_date"))
    spouse = (
        years_between(days["spouse_birth_date"], today) if "spouse_birth_date" in records else days["spouse_birth_date"]
    )
    start = records.numbers("career_start_age")["career_start_age"]
    records.reject(np.isnan(age), "birth_date", _empty("birth_date"))
    records.reject(np.isnan(service) & active, "hire_date", _empty("hire_date"))
    for name, ages, rows, oldest in (
        ("birth_date", age, active, OLDEST),
        ("birth_date", age, ~active, _OLDEST_PENSIONER),
        ("spouse_birth_date", spouse, True, _OLDEST_PENSIONER),
        ("career_start_age", start, True, 60),
    ):
        reason = Phrase("the age is not from {a} to {b}", "l'âge n'est pas entre {a} et {b} ans", a=YOUNGEST, b=oldest)
        records.reject(rows & ((ages < YOUNGEST) | (ages >= oldest + 1)), name, reason)
    early = Phrase("hired before the age of 12", "embauché avant 12 ans")
    records.reject(active & (service > age - 12), "hire_date", early)
    return {
        "age": age,
        "service": np.where(active, service, 0),
        "birth_month": to_datetimes(days["birth_date"]).astype("M8[M]").astype(np.int32),
        "spouse_age": spouse,
        "career_start_age": start,
    }


def _pay(records: Records, active: np.ndarray, settings: CensusReading) -> dict[str, np.ndarray]:
    """An empty or zero work rate is left out: a salary as paid is then valued as it stands."""
    numbers = records.numbers("salary", "work_rate", "past_work_rate", "pension")
    if (~active & records.in_use).any():
        records.require("pension", hint="It is the yearly pension of those who are not active.")
    for name, rows in (("salary", active), ("pension", ~active)):
        records.reject(rows & np.isnan(numbers[name]), name, _empty(name))
        reason = Phrase("{name} is zero or negative", "{name} est nul ou négatif", name=name)
        records.reject(rows & (numbers[name] <= 0), name, reason)
    rate, past = (
        work_rates(records, numbers[name], name) if name in records else numbers[name]
        for name in ("work_rate", "past_work_rate")
    )
    unknown = ~(rate > 0)
    if "work_rate" in records and settings.full_time_pay:
        reason = Phrase("work_rate is empty or zero", "work_rate est vide ou nul")
        records.reject(active & unknown, "work_rate", reason)
    elif settings.full_time_pay:
        text = Phrase(
            "{file} has no work_rate, so with --full-time-pay everybody is valued as full-time.",
            "{file} n'a pas de work_rate : avec --full-time-pay, tous sont évalués à temps plein.",
            file=records.name,
        )
        records.notices.append(Notice("no-work-rate", text, "serious"))
    rate = np.where(unknown, 1, rate)
    return {
        "salary": np.where(active, numbers["salary"] / (1 if settings.full_time_pay else rate), 0),
        "work_rate": rate,
        "past_work_rate": np.where(past > 0, past, rate),
        "pension": np.where(active, 0, numbers["pension"]),
    }
