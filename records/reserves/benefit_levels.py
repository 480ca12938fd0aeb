"""Benefit levels that change with a claim's seniority, from a shipped schedule or a file. See docs/reserves.md."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd

from sojourn.common.notices import Notice
from sojourn.records.audit import Audit
from sojourn.records.cells.text import MISSING, fold
from sojourn.records.reader import Records
from sojourn.records.reserves import messages
from sojourn.records.tables.durations import plain
from sojourn.records.tables.keyed_tables import TableAudit, is_remark, reading_notices
from sojourn.records.tables.keys import Keys
from sojourn.settings.reading import Reading

_DATA = Path(__file__).with_name("data")
# The files of `_DATA` that make up each shipped schedule.
_SHIPPED = {"civil-service": ["civil-service"], "civil-service-secondary": ["civil-service", "civil-service-secondary"]}
_FIELDS = ("risk", "from_date", "until_day", "level", "confirmed")
# Such as "90 jours" or "90e jour". Months are left out, since they are 30 days to some and 30.44 to others.
_DAY_IN_WORDS = re.compile(r"(?:jusqu'au |jusqu'a )?(\d{1,5}) ?(?:e|eme|er)? ?(?:j|jours?|days?)")
_NO_END = ("illimite", "sans limite", "au-dela", "unlimited", "no limit")
# A higher level is taken for a percentage that has lost its sign.
_HIGHEST_LEVEL = 2
_ANY_RISK = ""
_NO_SCHEDULE = -1


@dataclass(frozen=True)
class Schedule:
    """The share of the daily benefit that is paid on each day of a claim. By default, all of it for ever.

    Attributes:
        risk: The risk that it serves, in lower case. If empty, it serves the risks that have no schedule of their own.
        first_start: The day number from which a claim that starts comes under it.
        until_days: The last day of seniority of each level, in rising order. Nothing is paid after the last.
        levels: The share of the daily benefit that is paid up to each of these days.
        confirmed: Whether every level has been checked against current legislation.
    """

    risk: str = _ANY_RISK
    first_start: float = -np.inf
    until_days: tuple[float, ...] = (np.inf,)
    levels: tuple[float, ...] = (1.0,)
    confirmed: bool = True

    @property
    def last_day(self) -> float:
        """The day of seniority on which rights end, which may be infinite."""
        return self.until_days[-1]

    def daily_levels(self, days: int) -> np.ndarray:
        """The level on each day of a claim, from day 1 to day `days`.

        >>> Schedule(until_days=(2, 3), levels=(1.0, 0.5)).daily_levels(4).tolist()
        [1.0, 1.0, 0.5, 0.0]
        """
        levels_then_nothing = np.append(self.levels, 0)
        return levels_then_nothing[np.searchsorted(self.until_days, np.arange(1, days + 1))]


@dataclass(frozen=True)
class Benefits:
    """All the schedules of a contract.

    Attributes:
        schedules: Sorted by risk, then by first start date.
        audits: The account of each file that was read.
    """

    schedules: tuple[Schedule, ...]
    audits: tuple[Audit, ...] = ()

    @property
    def by_risk(self) -> bool:
        return any(schedule.risk for schedule in self.schedules)

    def assign(self, claims: pd.DataFrame, file: str) -> np.ndarray:
        """For each claim, the index of its schedule: the latest one of its risk that was in force on its first day.

        `claims` are the rows of the open claims, and `file` is their file's name. A claim with no schedule is refused.
        """
        starts = claims["start"].to_numpy()
        claims_served = self._claims_served(claims)
        chosen = np.full(len(claims), _NO_SCHEDULE)
        # Schedules come in order of date, so a later one overwrites an earlier one.
        for index, schedule in enumerate(self.schedules):
            chosen[claims_served[schedule.risk] & (starts >= schedule.first_start)] = index

        unserved = chosen == _NO_SCHEDULE
        if unserved.any():
            claim = claims.iloc[np.argmax(unserved)]
            raise messages.no_level_for_claim(file, claim["line"], claim.get("risk", ""), known_risks=claims_served)
        return chosen

    def unconfirmed_risks(self, used: Iterable[int]) -> set[str]:
        """The risks of the schedules, among those of these indices, that are not confirmed."""
        return {self.schedules[index].risk for index in used if not self.schedules[index].confirmed}

    def notices(self, claims: pd.DataFrame) -> Iterator[Notice]:
        """How the files were read; and a warning if a risk has a schedule and no claim, while others take the default.

        The risk may then be spelt in two ways, which would give its claims the wrong levels silently.
        """
        for audit in self.audits:
            yield from reading_notices(audit)
        named = sorted({schedule.risk for schedule in self.schedules})
        if not self.by_risk or _ANY_RISK not in named:
            return
        # The risks of schedules are kept folded.
        spellings = {fold(risk): risk for risk in sorted(set(claims["risk"]))}
        unused, by_default = Keys.of("risk", named).mismatch("risk", list(spellings))
        if unused and by_default:
            yield messages.risk_matches_no_claim(self.audits[0].name, unused, [spellings[risk] for risk in by_default])

    def _claims_served(self, claims: pd.DataFrame) -> dict[str, np.ndarray]:
        """For each risk that has a schedule, the mask of the claims that it serves."""
        if not self.by_risk:
            return {_ANY_RISK: np.ones(len(claims), dtype=bool)}
        claim_risks = claims["risk"].map({name: fold(name) for name in set(claims["risk"])})
        named_risks = {schedule.risk for schedule in self.schedules}
        served = {risk: (claim_risks == risk).to_numpy() for risk in named_risks}
        if _ANY_RISK in named_risks:
            served[_ANY_RISK] = ~claim_risks.isin(named_risks).to_numpy()
        return served


def read_benefits(source: Path | None, reading: Reading) -> Benefits:
    """The schedules that `--benefits` names. Without it, the whole daily benefit is paid with no end."""
    if source is None:
        return Benefits((Schedule(),))

    paths = [source]
    # A file of the user's wins over a shipped schedule of the same name.
    if source.name in _SHIPPED and not source.is_file():
        paths = [_DATA / f"{name}.csv" for name in _SHIPPED[source.name]]
        # The flags that describe the user's files, such as --decimal, do not describe these.
        reading = Reading()

    tables, audits = zip(*(_read_levels(path, reading) for path in paths), strict=True)
    levels = pd.concat(tables).sort_values("until_day")
    repeated = levels.duplicated(["risk", "first_start", "until_day"])
    if repeated.any():
        raise messages.repeated_level(source.name, line=levels.loc[repeated, "line"].iloc[0])

    schedules = [
        Schedule(
            risk=risk,
            first_start=first_start,
            until_days=tuple(rows["until_day"]),
            levels=tuple(rows["level"]),
            confirmed=bool(rows["confirmed"].all()),
        )
        for (risk, first_start), rows in levels.groupby(["risk", "first_start"])
    ]
    return Benefits(tuple(schedules), audits)


def _read_levels(path: Path, reading: Reading) -> tuple[pd.DataFrame, Audit]:
    """One row for each level of a file, and the account of the file. One bad row refuses it all.

    A `level` is a factor on the benefit, from 0 to 2, that applies up to day `until_day` of a claim, a whole number
    from 1. `first_start` is the day number of `from_date`: the earliest start of a claim to which the row applies. An
    empty risk stands for the risks that have no schedule of their own.
    """
    records = Records(path, _FIELDS, reading.for_side_file())
    records.require("until_day", "level", hint=messages.shipped_schedules_hint(_SHIPPED))
    numbers = records.numbers("until_day", "level", required=["level"], lenient=["until_day"])
    level = numbers["level"]
    until_day = numbers["until_day"]
    _read_days_in_words(records, until_day)
    records.reject((level < 0) | (level > _HIGHEST_LEVEL), "level", messages.LEVEL_IS_NO_FRACTION)
    records.reject((until_day < 1) | (until_day % 1 > 0), "until_day", messages.UNTIL_DAY_IS_NOT_WHOLE)

    levels = pd.DataFrame({"line": records.grid.lines, "level": level, "risk": _ANY_RISK, "confirmed": True})
    if "risk" in records:
        levels["risk"] = [fold(name) for name in records.labels("risk", _ANY_RISK).values()]
    # An empty from_date has always applied, and an empty until_day has no end.
    from_date = records.dates("from_date")["from_date"]
    levels["first_start"] = np.where(np.isnan(from_date), -np.inf, from_date)
    levels["until_day"] = np.where(np.isnan(until_day), np.inf, until_day)
    if "confirmed" in records:
        levels["confirmed"] = records.flags("confirmed", required=False)

    audit, _ = records.close(remedy=messages.CORRECT_THE_SCHEDULE)
    # Any other column might say whom a level is for, so it is refused and not ignored.
    for header in audit.unread:
        if not is_remark(header):
            raise messages.unknown_schedule_column(records.name, header)
    return levels[records.in_use], TableAudit.of(audit, records.notices)


def _read_days_in_words(records: Records, until_day: np.ndarray) -> None:
    """Fill into `until_day` the cells such as "90 jours". "Illimité" counts as empty, and other text is rejected."""
    texts = [plain(cell) for cell in records.cells("until_day").to_pylist()]
    for row, text in enumerate(texts):
        day = _DAY_IN_WORDS.fullmatch(text)
        if day:
            until_day[row] = int(day[1])
    has_end = np.array([text not in (*MISSING, *_NO_END) for text in texts])
    records.reject(has_end & np.isnan(until_day), "until_day", messages.UNTIL_DAY_IS_NOT_WHOLE)
