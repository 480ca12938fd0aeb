"""The dates of claim rows, checked, and whether each row is still open."""

from dataclasses import dataclass
from datetime import date

import numpy as np

from sojourn.common.days import day_number, to_date
from sojourn.common.errors import InputError, quoted
from sojourn.common.notices import Notice
from sojourn.common.phrases import Phrase
from sojourn.records.cells.text import Labels, fold
from sojourn.records.cells.vocabulary import CAUSES, STILL_OPEN
from sojourn.records.reader import Records

# So many claims cannot go so long with none starting or ending.
_MANY, _STALE_DAYS = 200, 120
_SLIPS = 4


@dataclass(frozen=True)
class Gaps:
    """Returns to work inside claims: the claim's row, the first day at work, and the number of days."""

    row: np.ndarray
    first: np.ndarray
    length: np.ndarray


@dataclass(frozen=True)
class ClaimDates:
    """Day numbers by row, NaN where empty. An open row with an end date was last seen on that day."""

    start: np.ndarray
    paid_from: np.ndarray
    end: np.ndarray
    is_open: np.ndarray
    reasons: Labels
    gaps: Gaps | None = None

    def seniority_on(self, day: np.ndarray | float) -> np.ndarray:
        """Days of absence up to and including `day`, had the claim not ended. Days back at work do not count."""
        days = day - self.start + 1
        if self.gaps is None:
            return days
        at = np.broadcast_to(day, days.shape)[self.gaps.row]
        return days - np.bincount(self.gaps.row, np.clip(at - self.gaps.first + 1, 0, self.gaps.length), len(days))


def check_dates(records: Records, dates: dict[str, np.ndarray], open_reasons: tuple[str, ...]) -> ClaimDates:
    start, paid_from, end = dates["start_date"], dates["paid_from"], dates["end_date"]
    reasons = records.words("exit_reason")
    marked = _marked_open(records, reasons, ~np.isnan(end), open_reasons)
    records.reject(end < start, "end_date", Phrase("end_date is before start_date", "end_date précède start_date"))
    early = Phrase("paid_from is before start_date", "paid_from précède start_date")
    records.reject(paid_from < start, "paid_from", early)
    undated = Phrase(
        "an exit_reason is given but no end_date (--open names the reasons that mean still open)",
        "exit_reason est renseigné sans end_date (--open désigne les motifs « en cours »)",
    )
    # The passage into invalidity is itself the end of the incapacity.
    passed = np.isfinite(dates.get("invalidity_date", np.nan)) & reasons.where(*CAUSES["invalidity"])
    records.reject(np.isnan(end) & ~marked & ~passed & ~reasons.where("", *STILL_OPEN), "exit_reason", undated)
    return ClaimDates(start, paid_from, end, marked | np.isnan(end), reasons)


def last_day_observed(records: Records, dates: ClaimDates, observed_to: date | None) -> int:
    """`observed_to`, or else the latest date in the file."""
    latest = np.where(records.in_use, np.fmax(dates.start, dates.end), -np.inf)
    row = int(np.argmax(latest))
    endless = int((records.in_use & np.isnan(dates.end)).sum())
    if observed_to is not None:
        if endless and records.in_use.sum() >= _MANY and latest[row] < day_number(observed_to) - _STALE_DAYS:
            text = Phrase(
                "The file's latest date is {day}, yet its open claims are taken as still running on {end}. Check "
                "--observed-to.",
                "La dernière date du fichier est le {day}, mais ses sinistres en cours sont comptés jusqu'au {end}. "
                "Vérifiez --observed-to.",
                day=to_date(latest[row]),
                end=observed_to,
            )
            records.notices.append(Notice("window-too-long", text, "serious"))
        return day_number(observed_to)
    if not records.in_use.any():
        return 0
    if endless and latest[row] > day_number(date.today()):
        raise InputError(
            f"{records.name}: {endless:,} claims have no end date, and the latest date in the file "
            f"({to_date(latest[row])}, {records.line(row)}) is in the future. Give the extract's date with "
            f"--observed-to."
        )
    if endless:
        text = Phrase(
            "No --observed-to was given: claims with no end date ({n}) are censored on {day}, the latest date in the "
            "file. If the extract was made on another day, give that day.",
            "--observed-to est absent : les sinistres sans date de fin ({n}) sont censurés au {day}, dernière date du "
            "fichier. Si l'extraction date d'un autre jour, indiquez-le.",
            n=endless,
            day=to_date(latest[row]),
        )
        records.notices.append(Notice("window-assumed", text, "serious"))
    return int(latest[row])


def days_past(dates: ClaimDates, among: np.ndarray, day: int) -> int:
    """How long after `day` the file was extracted, to judge by the claims that began later.

    The latest few are passed over, as they may be slips of the keyboard.
    """
    later = np.sort(dates.start[among & (dates.start > day)])
    return int(later[-_SLIPS - 1]) - day if len(later) > _SLIPS else 0


def _marked_open(records: Records, reasons: Labels, has_end: np.ndarray, open_reasons: tuple[str, ...]) -> np.ndarray:
    marked = reasons.where(*open_reasons)
    if open_reasons:
        records.require("exit_reason", hint="--open needs it.")
        absent = [word for word in open_reasons if fold(word) not in map(fold, reasons.names)]
        if len(absent) == len(open_reasons):
            raise InputError(
                f"{records.name}: no exit_reason is {quoted(absent)} (--open). The reasons are {quoted(reasons.names)}."
            )
        if absent:
            text = Phrase(
                "No exit_reason is {words} (--open).",
                "Aucun exit_reason ne vaut {words} (--open).",
                words=quoted(absent),
            )
            records.notices.append(Notice("open-reason-absent", text))
    if (doubtful := reasons.where(*STILL_OPEN) & has_end & ~marked & records.in_use).any():
        text = Phrase(
            "The exit reason '{word}' seems to mean still open, yet its rows ({n}) count as closed because they have "
            'an end date. If they are open, add --open "{word}".',
            "Le motif « {word} » semble signifier « en cours », mais ses lignes ({n}) comptent comme closes car elles "
            'ont une date de fin. Si elles sont en cours, ajoutez --open "{word}".',
            word=reasons.names[reasons.codes[np.argmax(doubtful)]],
            n=int(doubtful.sum()),
        )
        records.notices.append(Notice("open-counted-closed", text, "serious"))
    return marked
