"""What each stoppage row says, and rows laid out group by group."""

from dataclasses import dataclass

import numpy as np

from sojourn.common.errors import InputError, quoted
from sojourn.common.phrases import Phrase
from sojourn.records.cells.text import Labels, fold
from sojourn.records.cells.vocabulary import STOPPAGE_TYPES
from sojourn.records.claims.dates import ClaimDates
from sojourn.records.reader import Records
from sojourn.settings.base import flag
from sojourn.settings.maintenance import MaintenanceSettings

FIELDS = ("person_id", "occurrence_date", "stoppage_type", "cancelled", "risk", "initial_risk")
INITIAL, UNTYPED, PROLONGATION, RELAPSE = range(4)
# Day numbers are moved into [0, SPAN), so that a group and a day make one sortable integer.
SPAN, _EARLIEST = 2**21, -(2**20)
ENDLESS = SPAN - 2


@dataclass(frozen=True)
class Stoppages:
    """By row. Identifiers are codes, −1 where absent; `first`, `last` and `occurrence` are shifted day numbers.

    Risks that can be requalified as one another share a `family`, and `rank` orders them. A secondary risk has the
    family −1 until it is attached.
    """

    claim: np.ndarray
    person: np.ndarray
    occurrence: np.ndarray
    first: np.ndarray
    last: np.ndarray
    kind: np.ndarray
    risk: Labels
    family: np.ndarray
    rank: np.ndarray
    secondary: np.ndarray
    cancelled: np.ndarray


def shifted(days: np.ndarray, missing: int) -> np.ndarray:
    return np.nan_to_num(days - _EARLIEST, nan=missing).astype(np.int32)


def unshifted(days: np.ndarray) -> np.ndarray:
    return np.where(days == ENDLESS, np.nan, days + float(_EARLIEST))


def drop_cancelled(records: Records) -> np.ndarray:
    """Before any other check: a cancelled row is often cancelled because it was wrong."""
    cancelled = records.flags("cancelled", required=False) & records.in_use
    records.set_aside(cancelled, "outside", Phrase("cancelled", "annulée"))
    return cancelled


def read_stoppages(
    records: Records, dates: ClaimDates, occurrence: np.ndarray, cancelled: np.ndarray, settings: MaintenanceSettings
) -> Stoppages:
    if "claim_id" not in records and "person_id" not in records:
        raise InputError(f"{records.name}: --stoppages needs claim_id or person_id. Name yours with --column.")
    if not settings.secondary:
        records.require("risk", hint="--no-secondary needs it.")
    claim, person = records.identifiers("claim_id"), records.identifiers("person_id")
    nobody = Phrase("the row has neither claim_id nor person_id", "la ligne n'a ni claim_id ni person_id")
    records.reject((claim < 0) & (person < 0), "claim_id" if "claim_id" in records else "person_id", nobody)

    types = records.words("stoppage_type")
    found = [types.where(*STOPPAGE_TYPES[name]) for name in ("initial", "prolongation", "relapse")]
    kind = np.select([*found, types.where("")], [INITIAL, PROLONGATION, RELAPSE, UNTYPED], -1).astype(np.int8)
    unknown = Phrase(
        "stoppage_type is not initial, prolongation or relapse",
        "stoppage_type n'est ni initial, ni prolongation, ni rechute",
    )
    records.reject(kind < 0, "stoppage_type", unknown)

    risk = records.labels("risk", settings.blank_segment) if "risk" in records else records.words("risk")
    for key in ("requalifications", "secondary_risks"):
        chosen = set(getattr(settings, key)) - set(type(settings).model_fields[key].default)
        if absent := sorted(name for name in chosen if not risk.where(name).any()):
            raise InputError(f"{records.name}: no risk is '{absent[0]}' ({flag(key)}). They are {quoted(risk.names)}.")
    ladder = [fold(name) for name in settings.requalifications]
    families = {name: 0 if name in ladder else number for number, name in enumerate(map(fold, risk.names), 1)}
    secondary = risk.where(*settings.secondary_risks)
    initial = records.words("initial_risk")
    declared = np.array([0 if fold(name) in ladder else families.get(fold(name), -1) for name in initial.names])
    declared[[not name for name in initial.names]] = -1
    own = np.array([families[fold(name)] for name in risk.names])[risk.codes]
    ranks = np.array([ladder.index(name) if name in ladder else 0 for name in map(fold, risk.names)], dtype=np.int8)
    return Stoppages(
        claim=claim,
        person=person,
        occurrence=shifted(occurrence, -1),
        first=shifted(dates.start, 0),
        last=shifted(dates.end, ENDLESS),
        kind=kind,
        risk=risk,
        family=np.where(secondary, declared[initial.codes], own).astype(np.int32),
        rank=ranks[risk.codes],
        secondary=secondary,
        cancelled=cancelled,
    )


class Runs:
    """Some rows in order, where those of one group follow each other. Methods take and give values in that order."""

    def __init__(self, rows: np.ndarray, groups: np.ndarray) -> None:
        self.rows = rows
        self.is_first = np.concatenate([[True], groups[1:] != groups[:-1]])[: len(rows)]
        self.starts = np.flatnonzero(self.is_first)
        self.group = np.cumsum(self.is_first) - 1

    @classmethod
    def by(cls, chosen: np.ndarray, groups: np.ndarray, days: np.ndarray, ties: np.ndarray | int = 0) -> "Runs":
        """The chosen rows by group, then day, then `ties` (below 1,024)."""
        rows = np.flatnonzero(chosen)
        key = ((groups.astype(np.int64) * SPAN + days) * 1024 + ties)[rows]
        rows = rows[np.argsort(key, kind="stable")]
        return cls(rows, groups[rows])

    def least(self, values: np.ndarray) -> np.ndarray:
        """For each row, the least value of its group."""
        return np.minimum.reduceat(values, self.starts)[self.group] if len(values) else values

    def most(self, values: np.ndarray) -> np.ndarray:
        return np.maximum.reduceat(values, self.starts)[self.group] if len(values) else values

    def reach(self, last: np.ndarray) -> np.ndarray:
        """For each row, the last day covered by the earlier rows of its group; −1 for the first."""
        offset = self.group * SPAN
        return np.where(self.is_first, -1, np.roll(np.maximum.accumulate(last + offset) - offset, 1))
