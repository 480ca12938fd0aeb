"""One draw from a sequential law, in compiled code. See docs/transitions.md.

`person` is a row of values, read by slot. Numba's cache watches kernel.py alone: after changing this file, delete the
cached `kernel.*.nb?` files.
"""

import math

import numba
import numpy as np

from sojourn.simulation.careers import draws
from sojourn.simulation.careers.compiled.flat_laws import BETWEEN, LOG, NO_CELL, VALUE, FlatCell, FlatLaws

# Without reference counts, and inlined by LLVM: passing the tables from call to call would cost more than the draws.
inlined = numba.njit(forceinline=True, error_model="numpy", _nrt=False)

_mix = inlined(draws.mix)
_GOLDEN = draws.GOLDEN
# Makes the number of any period positive.
_PERIOD_OFFSET = 2**31
# exp() overflows a little above this.
_LARGEST_EXPONENT = 700.0
_LOG_OF_WHOLE = np.array([math.log(max(whole, 1)) for whole in range(1024)])


@inlined
def key_of_period(person_key: np.uint64, period: int) -> np.uint64:
    """The key from which all of a person's draws of one period are made."""
    return _mix(person_key + np.uint64(period + _PERIOD_OFFSET) * _GOLDEN)


@inlined
def uniform(period_key: np.uint64, salt: np.uint64) -> float:
    """The draw for the event that has this salt, from 0 up to but excluding 1: 53 bits of a key, over 2^53."""
    return np.int64(_mix(period_key ^ salt) >> np.uint64(11)) * 2.0**-53


@inlined
def draw_outcome(
    laws: FlatLaws, law: int, person: np.ndarray, period_key: np.uint64, tilts: np.ndarray, current: int
) -> int:
    """The next value of a variable that is now `current`. It stays so if the law has no cell for this person.

    `tilts[law, destination]` are the factors of an alignment. Without alignment, `tilts` has no columns.
    """
    flat_law = laws.laws[law]
    draw = uniform(period_key, flat_law.salt)
    # Most draws fall where no covariate could change the outcome, so no logit is computed. A tilt moves those limits.
    can_shortcut = tilts.shape[1] == 0
    if can_shortcut and flat_law.no_change_from <= draw < flat_law.no_change_to:
        return current
    cell_number = find_cell(laws, law, person)
    if cell_number == NO_CELL:
        return current
    cell = laws.cells[cell_number]
    if can_shortcut and cell.shortcut_from <= draw < cell.shortcut_to:
        return int(np.int64(cell.shortcut_destination))
    return choose_destination(laws, cell, person, draw, tilts[law], current)


@inlined
def find_cell(laws: FlatLaws, law: int, person: np.ndarray) -> int:
    """The number of the cell, or set of equations, for this person's segment and origin; or NO_CELL (−1).

    Each key of the law is a variable of the person. The code of a category is its value. That of a band is the number
    of cuts at or below the value. The cell is read in `cell_of_combination`, at

        position = the law's first position + Σ over the keys of code × stride

    where a key's stride is the product of the numbers of levels or bands of the keys after it.
    """
    flat_law = laws.laws[law]
    combination = np.int64(flat_law.first_combination)
    for key_number in range(flat_law.first_key, flat_law.end_key):
        key = laws.keys[key_number]
        value = person[key.slot]
        code = int(value) if key.first_cut == key.end_cut else 0
        for cut in range(key.first_cut, key.end_cut):
            if value >= laws.cuts[cut]:
                code += 1
        combination += code * np.int64(key.stride)
    return int(np.int64(laws.cell_of_combination[combination]))


@inlined
def choose_destination(
    laws: FlatLaws, cell: FlatCell, person: np.ndarray, draw: float, tilts: np.ndarray, current: int
) -> int:
    """The destination that a uniform draw leads to. With p(k) the chance that the cell's logit k gives:

        share(k) = p(k) × (1 − share(1) − … − share(k − 1)),  and the last destination has what is left
        weight(k) = share(k) × tilt(k) for a move, and share(k) for staying in `current`

    The destination is the first whose cumulated weight is above draw × total weight. Without tilts, the total is 1.

    p(k) is 1 / (1 + exp(−log-odds)), on the person's covariates. `tilts[destination]` are the factors by which an
    alignment multiplies the odds of each move. Without alignment, the array is empty.
    """
    is_tilted = len(tilts) > 0
    equation_count = np.int64(cell.equation_count)
    destination = np.int64(current)
    # With tilts the total is not known, so a first pass goes through every destination to find it.
    threshold = np.inf if is_tilted else draw
    for _ in range(2):
        cumulated_weight = 0.0
        share_left = 1.0
        for rank in range(equation_count + 1):
            destination = np.int64(laws.destinations[cell.first_destination + rank])
            share = share_left
            if rank < equation_count:
                share *= _logit_chance(laws, cell.first_equation + rank, person)
            share_left -= share
            tilt = tilts[destination] if is_tilted and destination != current else 1.0
            cumulated_weight += share * tilt
            if cumulated_weight > threshold:
                return int(destination)
        threshold = draw * cumulated_weight
    return int(destination)


@inlined
def _logit_chance(laws: FlatLaws, equation_number: int, person: np.ndarray) -> float:
    """The chance that one logit gives for this person.

        log-odds = intercept + Σ over the terms (coefficient × Π of the term's parts)
        chance = 1 / (1 + exp(−log-odds))

    A part reads one covariate x, which is `person[part.slot]`. By its form, it is

        BETWEEN:  1 if low ≤ x < high, and otherwise 0
        VALUE:    x
        LOG:      ln x
        LOG1P:    ln(1 + x)

    For the last three, x is first held between low and high, its fitted range. The exponent is capped at 700.
    """
    equation = laws.equations[equation_number]
    log_odds = equation.intercept
    for term_number in range(equation.first_term, equation.end_term):
        term = laws.terms[term_number]
        product = term.coefficient
        for part_number in range(term.first_part, term.end_part):
            part = laws.parts[part_number]
            value = person[part.slot]
            if part.form == BETWEEN:
                # `&` tests both limits with no branch for the processor to guess.
                is_between = (value >= part.low) & (value < part.high)
                product *= 1.0 if is_between else 0.0
                continue
            value = min(max(value, part.low), part.high)
            if part.form == VALUE:
                product *= value
            else:
                product *= _log(value if part.form == LOG else value + 1)
        log_odds += product
    return 1 / (1 + np.exp(min(-log_odds, _LARGEST_EXPONENT)))


@inlined
def _log(value: float) -> float:
    """The natural logarithm. Most are of a whole number of periods, which is quicker to look up."""
    whole = np.int64(min(value, len(_LOG_OF_WHOLE) - 1))
    if whole == value and whole > 0:
        return _LOG_OF_WHOLE[whole]
    return np.log(value)
