"""The compiled simulator: what happens to one person in one period.

`simulate_civil_servants` draws whole careers, and `simulate_panel` a law of states alone. Both release Python's lock,
so blocks of people run on threads. `person` is a row of values, read by slot and changed in place. `key` is the source
of that person's draws in that period. See docs/civil-service.md and docs/transitions.md.
"""

from typing import NamedTuple

import numba
import numpy as np

from sojourn.common.months import QUARTERS_A_YEAR
from sojourn.records.careers.civil import INVALIDITY, MATERNITY, PARENTAL, SEXES, UNPAID
from sojourn.records.careers.covariates import YOUNG_CHILD_AGE
from sojourn.simulation.careers import draws, slots
from sojourn.simulation.careers.compiled.flat_grids import FlatGrids
from sojourn.simulation.careers.compiled.flat_laws import NO_CELL, FlatLaws
from sojourn.simulation.careers.compiled.sampling import (
    choose_destination,
    draw_outcome,
    find_cell,
    inlined,
    key_of_period,
    uniform,
)

_compiled = numba.njit(cache=True, nogil=True, error_model="numpy", _nrt=False)

_WOMAN = SEXES.index("F")
# The outcome of a law of an event, such as a birth, when it does not happen.
_NO_EVENT = 0
_OPTION_SALT = draws.key_of("option")
# An age that is a sum of twelfths may fall a rounding short of a birthday.
_AGE_ROUNDING = 1e-6


class People(NamedTuple):
    """Those who are simulated. Each array has one row a person."""

    values: np.ndarray  # [person, slot], in the period before `first`. They are moved on in place.
    keys: np.ndarray  # The source of all the person's draws.
    first: np.ndarray  # The first period that is recorded.
    until: np.ndarray  # The period after the last.
    is_entrant: np.ndarray  # An entrant's values are those of `first` itself, so nothing is drawn for that period.


@_compiled
def simulate_civil_servants(
    laws: FlatLaws, grids: FlatGrids, people: People, tilts: np.ndarray, origin: int, careers: np.ndarray
) -> None:
    """Draw each person's quarters, and write them in `careers[slot, person, quarter − first]`.

    `tilts[quarter − origin, law, destination]` are the factors of an alignment.
    """
    for number in range(len(people.values)):
        person = people.values[number]
        first = people.first[number]
        for quarter in range(first, people.until[number]):
            key = key_of_period(people.keys[number], quarter)
            version = grids.versions[_row_for(grids.versions, quarter, origin)]
            if quarter > first or not people.is_entrant[number]:
                _live_quarter(laws, grids, version, person, key, tilts[_row_for(tilts, quarter, origin)])
            _reclassify(grids, version, person, key, quarter)
            _set_index(grids, version, person)
            _set_eligibility(grids, person)
            for slot in range(len(careers)):
                careers[slot, number, quarter - first] = person[slot]


@inlined
def _live_quarter(
    laws: FlatLaws, grids: FlatGrids, version: int, person: np.ndarray, key: np.uint64, tilts: np.ndarray
) -> None:
    """The events of one quarter, in their order.

    Every law reads the person as they were in the quarter before, so nothing is stored until all have been drawn. The
    one exception is the law of the active category, which reads the grade that has just been drawn.
    """
    state = int(person[slots.STATE])
    events = 0

    # Invalidity is for life.
    if state != INVALIDITY and _happens(laws, slots.INVALIDITY_LAW, person, key, tilts):
        state = INVALIDITY

    # A birth puts a woman on maternity leave. Anybody else's position comes from the law of positions.
    if state != INVALIDITY:
        if state != MATERNITY and _happens(laws, slots.BIRTH_LAW, person, key, tilts):
            events |= slots.BIRTH
        if events & slots.BIRTH and person[slots.SEX] == _WOMAN:
            state = MATERNITY
        else:
            state = draw_outcome(laws, slots.STATE_LAW, person, key, tilts, state)

    # During unpaid leave, a quarter may be earned in another scheme.
    if state == UNPAID and _happens(laws, slots.ELSEWHERE_LAW, person, key, tilts):
        events |= slots.ELSEWHERE

    # The grade, part time, the post and the step move only in a paid position: those listed before parental leave.
    is_paid = state < PARENTAL
    grade = int(person[slots.GRADE])
    next_grade = grade
    if is_paid:
        next_grade = draw_outcome(laws, slots.GRADE_LAW, person, key, tilts, grade)
        part_time = draw_outcome(laws, slots.PART_TIME_LAW, person, key, tilts, int(person[slots.PART_TIME]))
        person[slots.ACTIVE] = _draw_active_category(laws, person, key, tilts, next_grade)
        person[slots.PART_TIME] = part_time

    person[slots.TIME_IN_GRADE] += 1
    if next_grade != grade:
        events |= slots.GRADE_CHANGE
        _enter_grade(grids, version, person, next_grade)
    elif is_paid:
        _serve_in_step(grids, version, person)

    person[slots.EVENTS] = events
    _update_history(laws, person, state)


@inlined
def _happens(laws: FlatLaws, law: int, person: np.ndarray, key: np.uint64, tilts: np.ndarray) -> bool:
    return draw_outcome(laws, law, person, key, tilts, _NO_EVENT) != _NO_EVENT


@inlined
def _draw_active_category(
    laws: FlatLaws, person: np.ndarray, key: np.uint64, tilts: np.ndarray, next_grade: int
) -> int:
    """Whether the post is in the active category. Posts go with grades, so this law alone reads the next grade."""
    grade = person[slots.GRADE]
    person[slots.NEW_GRADE] = next_grade != grade
    person[slots.GRADE] = next_grade
    active = draw_outcome(laws, slots.ACTIVE_LAW, person, key, tilts, int(person[slots.ACTIVE]))
    person[slots.GRADE] = grade
    return active


@inlined
def _enter_grade(grids: FlatGrids, version: int, person: np.ndarray, new_grade: int) -> None:
    """Place a person in a new grade, with no seniority.

        new step = the first whose gross index is at least the gross index held; or else the top step

    The indices held are kept as a floor, so one who was above the new grade's top step loses no pay.
    """
    grade = int(person[slots.GRADE])
    step = int(person[slots.STEP])
    gross_index_held = max(grids.gross_index[version, grade, step], person[slots.KEPT_GROSS])
    index_held = max(grids.pay_index[version, grade, step], person[slots.KEPT_INDEX])

    top_step = grids.top_step[version, new_grade]
    new_step = 1
    while new_step < top_step and grids.gross_index[version, new_grade, new_step] < gross_index_held:
        new_step += 1

    person[slots.GRADE] = new_grade
    person[slots.STEP] = new_step
    person[slots.KEPT_GROSS] = gross_index_held
    person[slots.KEPT_INDEX] = index_held
    person[slots.SERVICE] = grids.service[new_grade]
    person[slots.CATEGORY] = grids.category[new_grade]
    person[slots.TIME_IN_GRADE] = 1
    person[slots.TIME_IN_STEP] = 1


@inlined
def _serve_in_step(grids: FlatGrids, version: int, person: np.ndarray) -> None:
    """Count a paid quarter in the step. The time in the step includes this quarter, and no simulated unpaid one.

        below the top step, with the step's whole duration already served:   step + 1, and time in the step = 1
        otherwise:                                                           time in the step + 1

    The durations are those of the grids in force, which are their `version`.
    """
    grade = int(person[slots.GRADE])
    step = int(person[slots.STEP])
    is_below_top = step < grids.top_step[version, grade]
    if is_below_top and person[slots.TIME_IN_STEP] >= grids.quarters_in_step[version, grade, step]:
        person[slots.STEP] = step + 1
        person[slots.TIME_IN_STEP] = 0
    person[slots.TIME_IN_STEP] += 1


@inlined
def _reclassify(grids: FlatGrids, version: int, person: np.ndarray, key: np.uint64, quarter: int) -> None:
    """Apply the statutory reclassifications of the person's grade.

    From its start, a reclassification moves all who enter the grade. Those already there choose once, in that quarter.
    """
    for number in range(len(grids.reclassifications)):
        reform = grids.reclassifications[number]
        if person[slots.GRADE] != reform.origin or quarter < reform.start:
            continue
        is_newcomer = person[slots.TIME_IN_GRADE] <= 1
        opts_in = quarter == reform.start and uniform(key, _OPTION_SALT) < reform.share
        if is_newcomer or opts_in:
            _enter_grade(grids, version, person, reform.destination)
            if reform.forfeits:
                person[slots.ACTIVE] = 0
                person[slots.EVENTS] = int(person[slots.EVENTS]) | slots.FORFEIT


@inlined
def _set_index(grids: FlatGrids, version: int, person: np.ndarray) -> None:
    """The index is that of the step in the grid now in force, or the index kept from an earlier grade if higher."""
    grade = int(person[slots.GRADE])
    # A new grid may have fewer steps.
    person[slots.STEP] = min(person[slots.STEP], grids.top_step[version, grade])
    step = int(person[slots.STEP])
    person[slots.INDEX] = max(grids.pay_index[version, grade, step], person[slots.KEPT_INDEX])


@inlined
def _set_eligibility(grids: FlatGrids, person: np.ndarray) -> None:
    """One is eligible for the next grade once the time in this one reaches its threshold, and newly so for a year.

    A grade with no threshold makes everybody eligible, and nobody newly so.
    """
    threshold = grids.quarters_to_be_eligible[int(person[slots.GRADE])]
    quarters_beyond = person[slots.TIME_IN_GRADE] - threshold
    is_eligible = quarters_beyond >= 0
    person[slots.ELIGIBLE] = is_eligible
    person[slots.NEWLY_ELIGIBLE] = is_eligible & (threshold > 0) & (quarters_beyond < QUARTERS_A_YEAR)


@inlined
def _update_history(laws: FlatLaws, person: np.ndarray, state: int) -> None:
    """Count a period spent in `state`, in the person's values.

        duration                  = duration + 1 if the state is unchanged, and otherwise 1, in periods
        each age or counter      += what a period in this state adds to it, from `laws.increments`
        on a birth in the period:   children + 1, and the youngest child's age = 0
        young child               = 1 while that age is under 3 years, and otherwise 0

    An age gains the length of a period in years. A counter gains 1 in the states that it counts. Any other covariate
    that drifts gains its fitted step. Where births are not followed, young child stays as it was given.
    """
    person[slots.DURATION] = person[slots.DURATION] + 1 if state == person[slots.STATE] else 1
    person[slots.STATE] = state
    for number in range(len(laws.moving_slots)):
        person[laws.moving_slots[number]] += laws.increments[number, state]
    if int(person[slots.EVENTS]) & slots.BIRTH:
        person[slots.CHILDREN] += 1
        person[slots.CHILD_AGE] = 0
    # Where births are not followed the age is −infinity, and young_child stays as it was given.
    if person[slots.CHILD_AGE] >= 0:
        person[slots.YOUNG_CHILD] = person[slots.CHILD_AGE] < YOUNG_CHILD_AGE - _AGE_ROUNDING


@inlined
def _row_for(table: np.ndarray, period: int, origin: int) -> int:
    """The row for a period, of a table that starts at `origin`. Its first and last rows hold before and after it."""
    return min(max(period - origin, 0), len(table) - 1)


@_compiled
def simulate_panel(laws: FlatLaws, people: People, tilts: np.ndarray, origin: int, states: np.ndarray) -> None:
    """Draw each person's states under a law of states alone, and write them in `states[person, period − first]`.

    In each period, the person's segment and state choose a cell of logits, whose destinations are tried in turn:

        p(k)     = 1 / (1 + exp(−Σ coefficient(k) × regressor)),  and 1 for the last destination
        share(k) = p(k) × Π over j < k of (1 − p(j))

    The next state is the first whose cumulated share is above a uniform draw. An alignment first multiplies the share
    of each move by `tilts[period − origin, law, destination]`, and scales the shares back to a total of 1. Without a
    cell, the state stays. Durations, ages and counters then move on. Nothing is drawn for an entrant's first period.

    A cell's shortcut is a range of draws whose outcome is the same for anybody, so it needs no logit. For speed, this
    loop remembers from one period to the next the draws that leave the person where they are.
    """
    salt = laws.laws[slots.STATE_LAW].salt
    can_shortcut = tilts.shape[2] == 0
    cell_lasts_with_state = not _time_changes_segment(laws)
    for number in range(len(people.values)):
        person = people.values[number]
        first = people.first[number]
        state = int(person[slots.STATE])
        # A draw from `stays_from` up to `stays_to` is known to leave this person in their state. At first, none is.
        stays_from = stays_to = 0.0
        for period in range(first, people.until[number]):
            if period > first or not people.is_entrant[number]:
                draw = uniform(key_of_period(people.keys[number], period), salt)
                cell_number = NO_CELL if stays_from <= draw < stays_to else find_cell(laws, slots.STATE_LAW, person)
                if cell_number != NO_CELL:
                    cell = laws.cells[cell_number]
                    previous_state = state
                    if can_shortcut and cell.shortcut_from <= draw < cell.shortcut_to:
                        state = int(np.int64(cell.shortcut_destination))
                    else:
                        state_tilts = tilts[_row_for(tilts, period, origin), slots.STATE_LAW]
                        state = choose_destination(laws, cell, person, draw, state_tilts, state)
                    is_same_cell = cell_lasts_with_state and state == previous_state
                    shortcut_stays = can_shortcut and is_same_cell and cell.shortcut_destination == state
                    stays_from = cell.shortcut_from
                    stays_to = cell.shortcut_to if shortcut_stays else 0.0
                _update_history(laws, person, state)
            states[number, period - first] = state


@inlined
def _time_changes_segment(laws: FlatLaws) -> bool:
    """Whether the law of states is segmented by something that time moves, such as a band of ages."""
    law = laws.laws[slots.STATE_LAW]
    for key_number in range(law.first_key, law.end_key):
        slot = laws.keys[key_number].slot
        if slot == slots.DURATION or slot == slots.YOUNG_CHILD:
            return True
        for number in range(len(laws.moving_slots)):
            if slot == laws.moving_slots[number]:
                return True
    return False
