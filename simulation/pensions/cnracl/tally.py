"""The quarters that a civil servant's career earns, compiled."""

import numba
import numpy as np

from sojourn.records.careers.civil import INJURY_LEAVE, INVALIDITY, MATERNITY, PARENTAL, SICK_LEAVE
from sojourn.simulation.careers import slots as at
from sojourn.simulation.careers.payroll import PART_TIME_SERVICE


@numba.njit(cache=True, nogil=True, error_model="numpy")
def tally(
    slots: np.ndarray, start: np.ndarray, credited: np.ndarray, rules: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """Running totals `[total, person, quarter]`, and the column at which each gives up their active service, or −1.

    `start[person]` has the five totals: service, duration, duration in the active category's count, quarters
    contributed, active quarters. Then: woman, hospital, sick and parental quarters that still count.
    `rules` are the quarters for a birth, those of parental leave, and the hospital's extra share.
    """
    totals, forfeits = np.empty((5, slots.shape[1], slots.shape[2] + 1), dtype=np.float32), np.full(slots.shape[1], -1)
    for person in range(slots.shape[1]):
        service, duration, extended, contributed, active, woman, hospital, sick, parental = start[person]
        # The quarters for a birth are lost if six months of parental leave are credited for it.
        advanced = 0.0
        for column in range(slots.shape[2] + 1):
            totals[0, person, column], totals[1, person, column], totals[2, person, column] = (
                service,
                duration,
                extended,
            )
            totals[3, person, column], totals[4, person, column] = contributed, active
            state = slots[at.STATE, person, column] if column < slots.shape[2] else -1
            if state < 0 or state == INVALIDITY:
                continue
            events, served, counted = slots[at.EVENTS, person, column], 0.0, 0.0
            if events & at.BIRTH:
                parental, advanced = rules[1], woman * rules[0]
                counted = advanced
            if state < PARENTAL and credited[state]:
                # Part time for a child under three counts in full.
                served = PART_TIME_SERVICE if slots[at.PART_TIME, person, column] > 0 and parental <= 0 else 1.0
                ill = SICK_LEAVE <= state < MATERNITY and state != INJURY_LEAVE
                counted, contributed, sick = counted + 1, contributed + (not ill or sick > 0), sick - ill
                active += slots[at.ACTIVE, person, column] > 0
            elif state == PARENTAL and credited[state] and parental > 0:
                served, counted, advanced = 1.0, counted + (advanced < 1), max(advanced - 1, 0.0)
            elif events & at.ELSEWHERE:
                counted, contributed = counted + 1, contributed + 1
            service, duration, parental = service + served, duration + counted, parental - 1
            extended += counted + hospital * rules[2] * (served > 0)
            if events & at.FORFEIT and forfeits[person] < 0:
                forfeits[person] = column
    return totals, forfeits
