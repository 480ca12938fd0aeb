"""What each stoppage row says: whose it is, when it runs, its type and its risk. See docs/stoppages.md."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from sojourn.records.cells.text import Labels, fold
from sojourn.records.cells.vocabulary.claims import STOPPAGE_TYPES
from sojourn.records.claims.dates import ClaimDates
from sojourn.records.claims.stoppages import messages
from sojourn.records.claims.stoppages.groups import ENDLESS, shifted
from sojourn.records.reader import Records
from sojourn.settings.maintenance import MaintenanceSettings

STOPPAGE_FIELDS = ("person_id", "occurrence_date", "stoppage_type", "cancelled", "risk", "initial_risk")

# The types of stoppage, in the order in which rows that begin on the same day are taken.
INITIAL = 0
UNTYPED = 1
PROLONGATION = 2
RELAPSE = 3
# The code of an identifier, an occurrence, a type or a family that is not known. It is below every true one.
ABSENT = -1
# The first day of a row whose start date is empty or unreadable.
NO_START = 0
# The family of the risks of --requalifications.
REQUALIFIABLE = 0


@dataclass(frozen=True)
class Stoppages:
    """One value for each row of the file. Days are shifted, as `groups` explains.

    Attributes:
        claim: A code for its claim_id, or ABSENT.
        person: A code for its person_id, or ABSENT.
        occurrence: The day of occurrence, or ABSENT.
        first_day: Its first day, or NO_START.
        last_day: Its last day, or ENDLESS.
        kind: INITIAL, UNTYPED, PROLONGATION or RELAPSE; ABSENT for a type that is none of these.
        risk: Its risk, as the file names it.
        family: A code that is shared by the risks which may be requalified as one another. A secondary risk has that
            of its initial_risk, or ABSENT.
        severity: The rank of its risk in --requalifications, from 0 for the lightest; 0 for any other risk.
        secondary: Whether its risk extends another, as therapeutic part time does.
        cancelled: Whether the row is cancelled.
    """

    claim: np.ndarray
    person: np.ndarray
    occurrence: np.ndarray
    first_day: np.ndarray
    last_day: np.ndarray
    kind: np.ndarray
    risk: Labels
    family: np.ndarray
    severity: np.ndarray
    secondary: np.ndarray
    cancelled: np.ndarray


def is_continuation(kind: np.ndarray) -> np.ndarray:
    """Whether each type of stoppage supposes an earlier one."""
    return (kind == PROLONGATION) | (kind == RELAPSE)


def drop_cancelled(records: Records) -> np.ndarray:
    """Set the cancelled rows aside, and return them. This comes first, as a row is often cancelled for being wrong."""
    cancelled = records.flags("cancelled", required=False) & records.in_use
    records.set_aside(cancelled, "outside", messages.CANCELLED)
    return cancelled


def read_stoppages(
    records: Records, dates: ClaimDates, occurrence: np.ndarray, cancelled: np.ndarray, settings: MaintenanceSettings
) -> Stoppages:
    """Read the identifiers, types and risks. A row with no identifier, or with an unknown type, is rejected."""
    if "claim_id" not in records and "person_id" not in records:
        raise messages.no_identifier_column(records.name)
    if not settings.secondary:
        records.require("risk", hint=messages.NEEDED_BY_NO_SECONDARY)
    claim = records.identifiers("claim_id")
    person = records.identifiers("person_id")
    identifier_column = "claim_id" if "claim_id" in records else "person_id"
    records.reject((claim == ABSENT) & (person == ABSENT), identifier_column, messages.NO_IDENTIFIER)
    kind = _read_kinds(records)
    risk = _read_risks(records, settings)
    secondary = risk.where(*settings.secondary_risks)
    ladder = [fold(name) for name in settings.requalifications]
    return Stoppages(
        claim=claim,
        person=person,
        occurrence=shifted(occurrence, missing=ABSENT),
        first_day=shifted(dates.start, missing=NO_START),
        last_day=shifted(dates.end, missing=ENDLESS),
        kind=kind,
        risk=risk,
        family=_families(risk, records.words("initial_risk"), secondary, ladder),
        severity=_severities(risk, ladder),
        secondary=secondary,
        cancelled=cancelled,
    )


def _read_kinds(records: Records) -> np.ndarray:
    """The type of each row, from the words of `stoppage_type`: 0 initial, 1 empty, 2 prolongation or 3 relapse.

    Any other word gives ABSENT (−1), and rejects the row.
    """
    types = records.words("stoppage_type")
    rows_of_kind = {
        INITIAL: types.where(*STOPPAGE_TYPES["initial"]),
        PROLONGATION: types.where(*STOPPAGE_TYPES["prolongation"]),
        RELAPSE: types.where(*STOPPAGE_TYPES["relapse"]),
        UNTYPED: types.where(""),
    }
    kind = np.select(list(rows_of_kind.values()), list(rows_of_kind), default=ABSENT).astype(np.int8)
    records.reject(kind == ABSENT, "stoppage_type", messages.UNKNOWN_TYPE)
    return kind


def _read_risks(records: Records, settings: MaintenanceSettings) -> Labels:
    """The risk of each row. In a file that has no such column, all rows share one risk with no name.

    A risk that the user names, and that the file never uses, is taken for a misspelling. A default one may be absent.
    """
    risk = records.labels("risk", settings.blank_segment) if "risk" in records else records.words("risk")
    for setting in ("requalifications", "secondary_risks"):
        defaults = type(settings).model_fields[setting].default
        for name in sorted(getattr(settings, setting)):
            if name not in defaults and not risk.where(name).any():
                raise messages.unknown_risk(records.name, name, setting, risk.names)
    return risk


def _families(risk: Labels, initial_risk: Labels, secondary: np.ndarray, ladder: Sequence[str]) -> np.ndarray:
    """The family of each row: one for the whole `ladder` of requalifications, and one for each other risk.

        family = 0 for a risk of the ladder, and otherwise 1 + the position of the risk among the file's

    A secondary row has the family of its `initial_risk`, or ABSENT (−1) if that is empty or unknown. `fold` makes names
    comparable whatever their case, accents and punctuation.
    """
    family_of = {fold(name): number for number, name in enumerate(risk.names, start=REQUALIFIABLE + 1)}
    for name in ladder:
        family_of[name] = REQUALIFIABLE
    of_risk = np.array([family_of[fold(name)] for name in risk.names])
    of_initial_risk = np.array([family_of.get(fold(name), ABSENT) if name else ABSENT for name in initial_risk.names])
    return np.where(secondary, of_initial_risk[initial_risk.codes], of_risk[risk.codes]).astype(np.int32)


def _severities(risk: Labels, ladder: Sequence[str]) -> np.ndarray:
    of_risk = [ladder.index(name) if name in ladder else 0 for name in map(fold, risk.names)]
    return np.array(of_risk, dtype=np.int8)[risk.codes]
