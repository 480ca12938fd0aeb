"""What each kind of quarter adds to a civil servant's counts, as docs/projection.md tabulates it."""

import numpy as np
import pytest

from sojourn.records.careers.civil import ACTIVITY, INJURY_LEAVE, PARENTAL, SICK_LEAVE, STATES, UNPAID
from sojourn.simulation.careers import slots
from sojourn.simulation.pensions.cnracl.kernel import count_quarters
from sojourn.simulation.pensions.cnracl.rights import Quarters, Situations


def counted(states, first_event=0, part_time=0, hospital_share=0.0):
    """The counts of a woman who starts from nothing, after a quarter in each of these states."""
    careers = np.zeros((slots.RECORDED, 1, len(states)), dtype=np.int16)
    careers[slots.STATE, 0] = states
    careers[slots.EVENTS, 0, 0] = first_event
    careers[slots.PART_TIME] = part_time
    situations = Situations(
        quarters_for_a_birth=np.array([2.0]),
        hospital_share=np.array([hospital_share]),
        sick_quarters_left=np.array([4.0]),
        young_child_quarters_left=np.array([0.0]),
    )
    totals = Quarters(*np.empty((5, 1, len(states) + 1), dtype=np.float32))
    count_quarters(careers, Quarters(*np.zeros((5, 1))), situations, np.ones(len(STATES), dtype=bool), 12.0, totals)
    return Quarters(*(running[0, -1] for running in totals))


@pytest.mark.parametrize(
    ("states", "more", "service", "duration", "contributed"),
    [
        ([ACTIVITY] * 5, {}, 5, 5, 5),
        ([ACTIVITY] * 5, {"part_time": 1}, 4, 5, 5),
        # Twelve quarters count in full, and the birth adds two to the duration.
        ([ACTIVITY] * 13, {"part_time": 1, "first_event": slots.BIRTH}, 12.8, 15, 13),
        ([SICK_LEAVE] * 6, {}, 6, 6, 4),
        ([INJURY_LEAVE] * 6, {}, 6, 6, 6),
        # The two quarters for the birth are the first two of the leave, which stops counting after twelve.
        ([PARENTAL] * 14, {"first_event": slots.BIRTH}, 12, 12, 0),
        ([UNPAID] * 3, {"first_event": slots.ELSEWHERE}, 0, 1, 1),
    ],
)
def test_what_each_quarter_adds(states, more, service, duration, contributed):
    quarters = counted(states, **more)
    assert [quarters.service, quarters.duration, quarters.contributed] == pytest.approx(
        [service, duration, contributed]
    )


def test_hospital_service_gains_a_tenth_in_the_active_category():
    quarters = counted([ACTIVITY] * 10 + [UNPAID] * 2, hospital_share=0.1)
    assert [quarters.duration, quarters.active_duration] == pytest.approx([10, 11])
