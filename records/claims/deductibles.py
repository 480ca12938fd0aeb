"""Claims that end before their first paid day: valid ones, and those that betray a wrong column. See docs/claims.md."""

import numpy as np
import pandas as pd

from sojourn.records.claims.dates import ClaimDates
from sojourn.records.claims.messages import doubts
from sojourn.records.claims.messages import extracts as messages
from sojourn.records.reader import Records

# No contract defers its benefits beyond the three years that an incapacity may last.
_LONGEST_DEDUCTIBLE = 1_096
# Contracts have few deductibles: this many account for this share of the claims that end within one.
_USUAL_DEDUCTIBLES = 12
_SHARE_WITH_USUAL_DEDUCTIBLE = 0.9
# In a file of durations, an entry is a deductible if at least this share of the rows have it.
_SHARE_WITH_SAME_ENTRY = 0.02


def check_unpaid_claims(records: Records, dates: ClaimDates) -> None:
    """Look at the closed claims that end before `paid_from`. They stay in use here, and the window leaves them out.

        deductible = paid_from − start_date
        length     = end_date − start_date + 1

    A deductible over three years is a mistake, and rejects its row. True deductibles take few values, while lengths
    take many. It is the other way round if the two columns are swapped, or if `paid_from` is the date of a payment. So
    there is a warning if the 12 commonest deductibles cover under 90% of these claims; if they are most of the closed
    claims, and have more distinct deductibles than lengths; or if they are all of them.
    """
    is_closed = ~dates.is_open
    is_unpaid = is_closed & (dates.paid_from > dates.end)
    if not is_unpaid.any():
        return
    deductibles = dates.paid_from - dates.start
    records.reject(is_unpaid & (deductibles > _LONGEST_DEDUCTIBLE), "paid_from", messages.PAID_LONG_AFTER_THE_END)
    is_unpaid &= records.in_use
    unpaid = int(is_unpaid.sum())
    if unpaid == 0:
        return

    closed = int((is_closed & records.in_use).sum())
    claims_by_deductible = pd.Series(deductibles[is_unpaid]).value_counts()
    distinct_lengths = len(np.unique((dates.end - dates.start)[is_unpaid]))
    are_scattered = claims_by_deductible.head(_USUAL_DEDUCTIBLES).sum() < _SHARE_WITH_USUAL_DEDUCTIBLE * unpaid
    vary_more_than_lengths = unpaid > closed / 2 and len(claims_by_deductible) > distinct_lengths
    if are_scattered or vary_more_than_lengths or unpaid == closed:
        first = records.line(int(is_unpaid.argmax()))
        records.notices.append(doubts.paid_from_doubtful(records.name, first, unpaid, closed))


def set_unpaid_spells_aside(records: Records, entry: np.ndarray, exit_: np.ndarray, event: np.ndarray) -> np.ndarray:
    """Deal with the durations whose exit is not after their entry. Returns those that ended within their deductible.

    Such a row is outside the scope if its exit is positive and its entry is a deductible: a value that 2% of the rows
    have, of which one at least goes beyond it. Any other is rejected. An `exit` that counts the paid days alone would
    give the same pattern, so there is a warning.
    """
    never_at_risk = records.in_use & (exit_ <= entry)
    if not never_at_risk.any():
        return never_at_risk
    share_by_entry = pd.Series(entry[records.in_use]).value_counts(normalize=True)
    common_entries = share_by_entry.index[share_by_entry >= _SHARE_WITH_SAME_ENTRY]
    deductibles = np.intersect1d(common_entries, entry[records.in_use & ~never_at_risk])
    within_deductible = never_at_risk & (exit_ > 0) & np.isin(entry, deductibles)

    records.reject(never_at_risk & ~within_deductible, "exit", messages.EXIT_NOT_AFTER_ENTRY)
    records.set_aside(within_deductible & event, "outside", messages.ENDED_WITHIN_DEDUCTIBLE)
    records.set_aside(within_deductible, "outside", messages.NO_PAID_DAY)
    if within_deductible.any():
        first = records.line(int(within_deductible.argmax()))
        records.notices.append(doubts.exits_within_deductible(records.name, first, int(within_deductible.sum())))
    return within_deductible & event
