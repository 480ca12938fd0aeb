"""What a fit and a reserve do with end dates that pile up just before the extract. See docs/claims.md.

Such a pile shows that running claims carry their last day paid as an end date. `pile_signs` finds it.
"""

from dataclasses import dataclass, replace

import numpy as np

from sojourn.common.days import to_date
from sojourn.records.claims.dates import ClaimDates
from sojourn.records.claims.messages import dates as messages
from sojourn.records.claims.pile_signs import FEWEST_RUNNING, RECENT_DAYS, Choice, Pile, find_pile
from sojourn.records.reader import Records

_DAYS_IN_A_YEAR = 365


@dataclass(frozen=True, eq=False)
class EndDates:
    """How a fit reads the end dates of a file.

    Attributes:
        dates: The dates, in which a pile that is read as open has no end date.
        last_day: The last day on which they can be believed, as a day number. It ends the window.
        piled: The number of claims in the pile; 0 if there is none.
        doubtful: Whether a doubt stands: the user had a pile believed, or the file seems to lack its open claims.
    """

    dates: ClaimDates
    last_day: int
    piled: int = 0
    doubtful: bool = False


def ends_for_a_fit(records: Records, dates: ClaimDates, last_day: int, choice: Choice) -> EndDates:
    """Read a pile as open claims; or, where true exits are mixed in it, close the window on the day before it.

    `choice` is the user's --piled-ends, which overrides both.
    """
    pile = find_pile(dates, records.in_use, last_day, choice)
    if pile is None:
        doubtful = _lacks_open_claims(dates, records.in_use, last_day)
        if doubtful:
            records.notices.append(messages.no_open_claim(records.name, to_date(last_day)))
        return EndDates(dates, last_day, doubtful=doubtful)

    piled = int(pile.rows.sum())
    if choice == "closed":
        return EndDates(dates, last_day, piled=piled, doubtful=True)
    if pile.clear or choice == "open":
        return EndDates(_read_as_open(records, dates, pile, last_day), last_day, piled=piled)
    day_before = pile.first_day - 1
    records.notices.append(messages.window_closed_before_pile(_described(records, pile, last_day), to_date(day_before)))
    return EndDates(dates, day_before, piled=piled)


def ends_for_a_reserve(
    records: Records, dates: ClaimDates, among: np.ndarray, today: int, choice: Choice
) -> ClaimDates:
    """Read a pile as open claims. One that is mixed with true exits is refused, as nothing says which still run.

    `choice` is the user's --piled-ends, which overrides both.
    """
    if choice == "closed":
        return dates
    pile = find_pile(dates, among, today, choice)
    if pile is None:
        return dates
    if pile.clear or choice == "open":
        return _read_as_open(records, dates, pile, today)
    raise messages.pile_mixed_with_exits(_described(records, pile, today))


def _described(records: Records, pile: Pile, last_day: int) -> messages.PileFound:
    return messages.pile_found(
        records.name,
        claims=int(pile.rows.sum()),
        first_day=to_date(pile.first_day),
        last_day=to_date(last_day),
        first_line=records.line(int(pile.rows.argmax())),
    )


def _read_as_open(records: Records, dates: ClaimDates, pile: Pile, last_day: int) -> ClaimDates:
    # A warning that rows marked "still open" count as closed would be untrue once they are read as open.
    records.notices[:] = [notice for notice in records.notices if notice.code != messages.OPEN_COUNTED_CLOSED]
    records.notices.append(messages.pile_read_as_open(_described(records, pile, last_day), to_date(last_day)))
    return replace(dates, end=np.where(pile.rows, np.nan, dates.end), is_open=dates.is_open | pile.rows)


def _lacks_open_claims(dates: ClaimDates, among: np.ndarray, last_day: int) -> bool:
    """Whether the file seems to hold closed claims alone, and so to miss the long ones of its last years.

    No claim is open on the last day, yet at least 20 began in the last 62 days, and at least 20 were open 365 days
    before it. Dates are day numbers, and `among` marks the rows that are looked at.
    """
    begun = among & (dates.start <= last_day)
    open_at_the_end = begun & (dates.is_open | (dates.end > last_day))
    if open_at_the_end.any():
        return False
    begun_lately = begun & (dates.start > last_day - RECENT_DAYS)
    a_year_before = last_day - _DAYS_IN_A_YEAR
    open_a_year_before = begun & (dates.start <= a_year_before) & (dates.end > a_year_before)
    return bool(begun_lately.sum() >= FEWEST_RUNNING and open_a_year_before.sum() >= FEWEST_RUNNING)
