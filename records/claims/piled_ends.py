"""What a fit and a reserve do with end dates that pile up just before the extract. See docs/inputs.md."""

from dataclasses import dataclass, replace

import numpy as np

from sojourn.common.days import to_date
from sojourn.common.errors import InputError
from sojourn.common.notices import Notice
from sojourn.common.phrases import Phrase
from sojourn.records.claims.dates import ClaimDates
from sojourn.records.claims.pile_signs import FEWEST_RUNNING, RECENT_DAYS, Choice, Pile, find_pile
from sojourn.records.reader import Records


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
    pile = find_pile(dates, records.in_use, last, choice)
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
    pile = None if choice == "closed" else find_pile(dates, among, today, choice)
    if pile is None:
        return dates
    if pile.clear or choice == "open":
        return _read_as_open(records, dates, pile, today)
    raise InputError(
        f"{_found(records, pile, today)} The file does not tell which of them have really ended. Empty the end_date "
        "of running claims, or name their exit_reason with --open. Or else give --piled-ends open to value them all, "
        "or --piled-ends closed to value none."
    )


def _found(records: Records, pile: Pile, last: int) -> Phrase:
    days = Phrase("from {first} to {last}", "du {first} au {last}", first=to_date(pile.first_day), last=to_date(last))
    if pile.first_day == last:
        days = Phrase("on {last}", "le {last}", last=to_date(last))
    return Phrase(
        "{file}: {n:claim ends|claims end} {days}, far more than usual, the first at line {line}. "
        "Open claims probably carry the last day paid as their end date.",
        "{file} : {n:sinistre se termine|sinistres se terminent} {days}, bien plus que d'ordinaire, le "
        "premier en ligne {line}. Les sinistres en cours portent sans doute le dernier jour payé comme date de fin.",
        file=records.name,
        n=int(pile.rows.sum()),
        days=days,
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
    if (begun & (dates.is_open | (dates.end > last))).any() or lately.sum() < FEWEST_RUNNING:
        return False
    a_year_before = last - 365
    if (begun & (dates.start <= a_year_before) & (dates.end > a_year_before)).sum() < FEWEST_RUNNING:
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
