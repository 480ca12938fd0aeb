"""Benefit levels that change with seniority, as dated data."""

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd

from sojourn.common.errors import InputError, quoted
from sojourn.common.notices import Notice
from sojourn.common.phrases import Phrase
from sojourn.records.audit import Audit
from sojourn.records.cells.text import fold
from sojourn.records.reader import Records
from sojourn.settings.reading import Reading

_DATA = Path(__file__).with_name("data")
SHIPPED = {"civil-service": ["civil-service"], "civil-service-secondary": ["civil-service", "civil-service-secondary"]}


@dataclass(frozen=True)
class Schedule:
    """`levels[i]` times the daily benefit is paid up to day `until[i]` of the claim, and nothing after the last."""

    until: tuple[float, ...] = (np.inf,)
    levels: tuple[float, ...] = (1.0,)
    confirmed: bool = True

    def amounts(self, days: int) -> np.ndarray:
        return np.append(self.levels, 0)[np.searchsorted(self.until, np.arange(1, days + 1))]


@dataclass(frozen=True)
class Benefits:
    """Schedules by risk ("" for all) and by the first start date that they apply to."""

    schedules: dict[tuple[str, float], Schedule]
    audits: tuple[Audit, ...] = ()

    @property
    def by_risk(self) -> bool:
        return any(risk for risk, _ in self.schedules)

    def assign(self, claims: pd.DataFrame, file: str) -> np.ndarray:
        """For each claim, the index of the latest schedule of its risk in force on its first day."""
        risks = claims["risk"].map({name: fold(name) for name in set(claims["risk"])}) if self.by_risk else ""
        named = {risk for risk, _ in self.schedules}
        chosen = np.full(len(claims), -1)
        for index, (risk, since) in sorted(enumerate(self.schedules), key=lambda item: item[1]):
            applies = risks == risk if risk or not self.by_risk else ~pd.Series(risks).isin(named)
            chosen[applies & (claims["start"] >= since)] = index
        if (chosen < 0).any():
            claim = claims.iloc[np.argmax(chosen < 0)]
            raise InputError(
                f"{file}, line {claim['line']}: --benefits has no level for the risk '{claim.get('risk', '')}' on this "
                f"claim's start_date. It knows {quoted(sorted(risk.upper() for risk in named))}."
            )
        return chosen

    def notices(self, used: np.ndarray) -> Iterator[Notice]:
        keys = [key for index, (key, each) in enumerate(self.schedules.items()) if index in used and not each.confirmed]
        if keys:
            text = Phrase(
                "The benefit levels of {risks} are not confirmed against current law. Check them against the contract.",
                "Les niveaux de prestation de {risks} ne sont pas confirmés en droit actuel. Vérifiez-les sur le "
                "contrat.",
                risks=sorted({risk.upper() or "*" for risk, _ in keys}),
            )
            yield Notice("unconfirmed-benefits", text)


def read_benefits(source: Path | None, reading: Reading) -> Benefits:
    if source is None:
        return Benefits({("", -np.inf): Schedule()})
    shipped = source.name in SHIPPED and not source.is_file()
    parts = [
        _read(path, Reading() if shipped else reading)
        for path in ([_DATA / f"{name}.csv" for name in SHIPPED[source.name]] if shipped else [source])
    ]
    steps = pd.concat([part for part, _ in parts]).sort_values("until")
    if (repeated := steps.duplicated(["risk", "since", "until"])).any():
        line = steps.loc[repeated, "line"].iloc[0]
        raise InputError(f"{source.name}, line {line}: another row has the same risk, from_date and until_day.")
    schedules = {
        key: Schedule(tuple(group["until"]), tuple(group["level"]), bool(group["confirmed"].all()))
        for key, group in steps.groupby(["risk", "since"])
    }
    return Benefits(schedules, tuple(audit for _, audit in parts))


def _read(path: Path, reading: Reading) -> tuple[pd.DataFrame, Audit]:
    records = Records(path, ["risk", "from_date", "until_day", "level", "confirmed"], reading.for_side_file())
    records.require("until_day", "level", hint=f"Or name a shipped schedule: {', '.join(SHIPPED)}.")
    numbers = records.numbers("until_day", "level", required=["level"])
    until, level = numbers["until_day"], numbers["level"]
    records.reject(
        (level < 0) | (level > 2),
        "level",
        Phrase("level is not a fraction such as 0.5", "level n'est pas une fraction telle que 0,5"),
    )
    records.reject(
        (until < 1) | (until % 1 > 0),
        "until_day",
        Phrase("until_day is not a whole day", "until_day n'est pas un jour entier"),
    )
    columns = {
        "line": records.grid.lines,
        "risk": [fold(name) for name in records.labels("risk", "").values()] if "risk" in records else "",
        "since": np.nan_to_num(records.dates("from_date")["from_date"], nan=-np.inf, neginf=-np.inf),
        "until": np.where(np.isnan(until), np.inf, until),
        "level": level,
        "confirmed": records.flags("confirmed", required=False) if "confirmed" in records else True,
    }
    audit, _ = records.close(remedy="Correct the schedule.")
    if unknown := [header for header in audit.unread if fold(header) not in ("source", "note", "synthetic")]:
        raise InputError(
            f"{records.name}: the column '{unknown[0]}' is not understood, and might say whom a level is for. The "
            "columns are risk, from_date, until_day, level, confirmed, source and note."
        )
    return pd.DataFrame(columns)[records.in_use], audit
