"""The compiled count of the quarters that a civil servant's career earns."""

from typing import TYPE_CHECKING

import numba
import numpy as np

from sojourn.records.careers.civil import INJURY_LEAVE, INVALIDITY, MATERNITY, PARENTAL, SICK_LEAVE
from sojourn.simulation.careers import slots
from sojourn.simulation.careers.payroll import PART_TIME_SERVICE

if TYPE_CHECKING:
    from sojourn.simulation.pensions.cnracl.rights import Quarters, Situations

_compiled = numba.njit(cache=True, nogil=True, error_model="numpy")


@_compiled
def count_quarters(
    careers: np.ndarray,
    opening: "Quarters",
    situations: "Situations",
    is_credited: np.ndarray,
    young_child_quarters: float,
    totals: "Quarters",
) -> None:
    """Fill in the running totals [person, quarter] of each count, from their `opening` values. A quarter adds:

                                            service   duration   contributed
        paid, at full time                     1          1           1
        paid, at part time                    0.8         1           1      service is 1 with a child under 3
        on sick leave, after the fourth      as paid      1           0
        on parental leave, child under 3       1          1           0
        at work in another scheme              0          1           1

    A birth adds 2 quarters to a woman's duration. They are an advance on parental leave, whose first two quarters then
    add none. A state that is not `is_credited` earns nothing itself, but a birth or work elsewhere still counts.

    The active duration gains what the duration gains, and in a hospital a tenth more for a quarter that gives service.
    The active count gains 1 for a paid quarter in a post of the active category.

    `careers` is [variable, person, quarter].

    Its variables are the state, the flags of part time and of an active post, and the quarter's events as bits: BIRTH,
    and ELSEWHERE for work in another scheme. The child is under 3 for `young_child_quarters`, which is 12, from the
    quarter of birth. `situations` holds each person's values at the start. See docs/projection.md.
    """
    _, people, length = careers.shape
    for person in range(people):
        service = opening.service[person]
        duration = opening.duration[person]
        active_duration = opening.active_duration[person]
        contributed = opening.contributed[person]
        active = opening.active[person]
        sick_quarters_left = situations.sick_quarters_left[person]
        young_child_quarters_left = situations.young_child_quarters_left[person]
        advanced_for_birth = 0.0

        for quarter in range(length + 1):
            totals.service[person, quarter] = service
            totals.duration[person, quarter] = duration
            totals.active_duration[person, quarter] = active_duration
            totals.contributed[person, quarter] = contributed
            totals.active[person, quarter] = active
            # The state is −1 once the career has ended.
            state = careers[slots.STATE, person, quarter] if quarter < length else -1
            if state < 0 or state == INVALIDITY:
                continue

            events = careers[slots.EVENTS, person, quarter]
            new_service = 0.0
            new_duration = 0.0
            if events & slots.BIRTH:
                young_child_quarters_left = young_child_quarters
                advanced_for_birth = situations.quarters_for_a_birth[person]
                new_duration = advanced_for_birth
            has_young_child = young_child_quarters_left > 0

            if _is_paid(state) and is_credited[state]:
                is_part_time = careers[slots.PART_TIME, person, quarter] > 0
                new_service = PART_TIME_SERVICE if is_part_time and not has_young_child else 1.0
                new_duration += 1
                if not _is_sick(state) or sick_quarters_left > 0:
                    contributed += 1
                if _is_sick(state):
                    sick_quarters_left -= 1
                if careers[slots.ACTIVE, person, quarter] > 0:
                    active += 1
            elif state == PARENTAL and is_credited[state] and has_young_child:
                new_service = 1.0
                if advanced_for_birth < 1:
                    new_duration += 1
                advanced_for_birth = max(advanced_for_birth - 1, 0.0)
            elif events & slots.ELSEWHERE:
                new_duration += 1
                contributed += 1

            service += new_service
            duration += new_duration
            active_duration += new_duration + (situations.hospital_share[person] if new_service > 0 else 0.0)
            young_child_quarters_left -= 1


@_compiled
def forfeit_quarters(careers: np.ndarray) -> np.ndarray:
    """The first quarter in which a reclassification takes away each person's active service, or −1 if none does."""
    _, people, length = careers.shape
    found = np.full(people, -1)
    for person in range(people):
        for quarter in range(length):
            state = careers[slots.STATE, person, quarter]
            if careers[slots.EVENTS, person, quarter] & slots.FORFEIT and state >= 0 and state != INVALIDITY:
                found[person] = quarter
                break
    return found


@_compiled
def _is_paid(state: int) -> bool:
    """Activity, and leave for sickness, injury or maternity. They come before parental leave in the list of states."""
    return state < PARENTAL


@_compiled
def _is_sick(state: int) -> bool:
    """Sick leave, ordinary or long. Leave for an injury at work is not: it always counts as contributed."""
    return SICK_LEAVE <= state < MATERNITY and state != INJURY_LEAVE
