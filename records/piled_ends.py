"""End dates that pile up just before the extract, because open claims carry the last day paid. See docs/inputs.md."""

from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from sojourn.common.days import to_date
from sojourn.common.errors import InputError
from sojourn.common.notices import Notice
from sojourn.common.phrases import Phrase
from sojourn.records.claim_dates import ClaimDates
from sojourn.records.reader import Records
from sojourn.records.vocabulary import STILL_OPEN

# An open claim is paid at least every two months. The six periods of that length before show what is usual.
RECENT_DAYS, _PERIODS_BEFORE = 62, 6
_FEWEST, _FEWEST_RUNNING = 8, 20
Choice = Literal["open", "closed"] | None


@dataclass(frozen=True, eq=False)
class Pile:
    """The `rows` whose end dates pile up, from `first_day`. If it is `clear`, hardly any of them is a true exit."""

    rows: np.ndarray
    first_day: int
    clear: bool


@dataclass(frozen=True, eq=False)
class Ends:
    """The dates as they are to be read, and the last day on which they can be believed.

    `piled` counts the claims that were read as open, or left out. `doubtful` says that a doubt was left as it was.
    """

    dates: ClaimDates
    last: int
    piled: int = 0
    doubtful: bool = False


def ends_for_a_fit(records: Records, dates: ClaimDates, last: int, choice: Choice) -> Ends:
    """Piled claims are read as open. Where true exits are mixed among them, the window closes before the pile."""
    pile = find_pile(dates, records.in_use, last)
    if pile is None:
        return Ends(dates, last, doubtful=_lacks_open_claims(records, dates, last))
    count = int(pile.rows.sum())
    if choice == "closed":
        return Ends(dates, last, count, doubtful=True)
    if pile.clear or choice == "open":
        return Ends(_read_as_open(records, dates, pile, last), last, count)
    text = Phrase(
        "{found} The file does not tell which of them have really ended, so the window closes on {day}, before them. "
        "Empty the end_date of running claims to use the rest; --piled-ends closed believes the dates.",
        "{found} Le fichier ne dit pas lesquels sont réellement terminés : la fenêtre est close le {day}, avant eux. "
        "Videz end_date pour les sinistres en cours afin d'utiliser la suite ; --piled-ends closed s'en tient aux "
        "dates.",
        found=_found(records, pile, last),
        day=to_date(pile.first_day - 1),
    )
    records.notices.append(Notice("piled-ends", text))
    return Ends(dates, pile.first_day - 1, count)


def ends_for_a_reserve(
    records: Records, dates: ClaimDates, among: np.ndarray, today: int, choice: Choice
) -> ClaimDates:
    """A reserve must know which claims are running, so it refuses a pile in which true exits are mixed."""
    pile = None if choice == "closed" else find_pile(dates, among, today)
    if pile is None:
        return dates
    if pile.clear or choice == "open":
        return _read_as_open(records, dates, pile, today)
    raise InputError(
        f"{_found(records, pile, today)} The file does not tell which of them have really ended. Empty the end_date "
        "of running claims, or name their exit_reason with --open. Or else give --piled-ends open to value them all, "
        "or --piled-ends closed to value none."
    )


def find_pile(dates: ClaimDates, among: np.ndarray, last: int) -> Pile | None:
    """Three signs are tried in turn: recent ends with no reason, one day with far too many, and no claim left open."""
    ended = among & ~dates.is_open & (dates.end <= last)
    recent = ended & (dates.end > last - RECENT_DAYS)
    if recent.sum() < _FEWEST:
        return None
    history = RECENT_DAYS * (1 + _PERIODS_BEFORE)
    earlier = ended & ~recent & (dates.end > last - history)
    unexplained = dates.reasons.where("", *STILL_OPEN)

    def by_day(rows: np.ndarray) -> np.ndarray:
        return np.bincount((last - dates.end[rows]).astype(int), minlength=history)

    def pile(rows: np.ndarray, clear: bool) -> Pile:
        return Pile(rows, int(dates.end[rows].min()), clear)

    ends = by_day(recent | earlier)
    usual = np.median(ends[RECENT_DAYS:].reshape(_PERIODS_BEFORE, RECENT_DAYS).sum(axis=1))
    excess = recent.sum() - usual
    open_now = (among & ~ended & (dates.start <= last)).sum()
    open_before = (among & (dates.start <= last - RECENT_DAYS) & (recent | ~ended)).sum()
    vanished = open_before >= _FEWEST_RUNNING and open_now < open_before / 4

    blank, usual_blanks = recent & unexplained, ((earlier & unexplained).sum() + 1) / (earlier.sum() + 2)
    reasons_tell = blank.sum() >= max(_FEWEST, 5 * usual_blanks * recent.sum())
    if reasons_tell and (vanished or excess > max(blank.sum() / 2, 3 * np.sqrt(usual))):
        return pile(blank, True)

    peak = int(np.argmax(ends[:RECENT_DAYS]))
    too_many = max(_FEWEST, 4 * np.delete(ends, peak).max() + 4)
    # With no earlier end to compare with, one day's true exits must not pass for a pile.
    if ends[peak] >= too_many and (earlier.any() or ends[peak] > open_now / 5):
        on_the_day = recent & (dates.end == last - peak)
        if (on_the_day & ~unexplained).sum() >= too_many or not (on_the_day & unexplained).any():
            return pile(on_the_day, False)
        return pile(on_the_day & unexplained, True)

    if not open_now and (recent == among).all() and unexplained[recent].all():
        # A file of open claims alone, each with its own last day paid.
        return pile(recent, True) if open_before >= _FEWEST else None
    return pile(recent, False) if vanished and excess > open_before / 2 else None


def _found(records: Records, pile: Pile, last: int) -> Phrase:
    return Phrase(
        "{file}: {n:claim ends|claims end} from {first} to {last}, far more than usual, the first at line {line}. "
        "Open claims probably carry the last day paid as their end date.",
        "{file} : {n:sinistre se termine|sinistres se terminent} du {first} au {last}, bien plus que d'ordinaire, le "
        "premier en ligne {line}. Les sinistres en cours portent sans doute le dernier jour payé comme date de fin.",
        file=records.name,
        n=int(pile.rows.sum()),
        first=to_date(pile.first_day),
        last=to_date(last),
        line=str(records.grid.lines[pile.rows.argmax()]),
    )


def _read_as_open(records: Records, dates: ClaimDates, pile: Pile, last: int) -> ClaimDates:
    text = Phrase(
        "{found} They are read as still open on {last}. If they have ended, give --piled-ends closed.",
        "{found} Ils sont tenus pour en cours au {last}. S'ils sont terminés, donnez --piled-ends closed.",
        found=_found(records, pile, last),
        last=to_date(last),
    )
    # That warning says that such rows count as closed, which is no longer so.
    records.notices[:] = [each for each in records.notices if each.code != "open-counted-closed"]
    records.notices.append(Notice("piled-ends", text))
    return replace(dates, end=np.where(pile.rows, np.nan, dates.end), is_open=dates.is_open | pile.rows)


def _lacks_open_claims(records: Records, dates: ClaimDates, last: int) -> bool:
    """An extract of closed claims alone misses the long ones of its last years."""
    begun = records.in_use & (dates.start <= last)
    lately = begun & (dates.start > last - RECENT_DAYS)
    if (begun & (dates.is_open | (dates.end > last))).any() or lately.sum() < _FEWEST_RUNNING:
        return False
    a_year_before = last - 365
    if (begun & (dates.start <= a_year_before) & (dates.end > a_year_before)).sum() < _FEWEST_RUNNING:
        return False
    text = Phrase(
        "{file}: no claim is open on {day}, though many were a year before. If the extract holds closed claims only, "
        "the long ones are missing, and the law understates reserves. Extract the open claims too.",
        "{file} : aucun sinistre n'est en cours au {day}, alors que beaucoup l'étaient un an plus tôt. Si l'extraction "
        "ne contient que les sinistres clos, les longs manquent et la loi sous-estime les provisions. Extrayez aussi "
        "les sinistres en cours.",
        file=records.name,
        day=to_date(last),
    )
    records.notices.append(Notice("no-open-claim", text, "serious"))
    return True
