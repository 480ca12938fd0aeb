"""Sequential laws as the flat tables that the compiled simulator reads.

Compiled code cannot follow Python objects, so each level of a law is one table, whose rows point into the next:

    law → segment keys → cell → equations → terms → parts

A pair of fields `first_x` and `end_x` gives the rows of x from the first up to, but excluding, the end.
"""

from collections.abc import Mapping, Sequence
from itertools import product
from math import prod
from typing import NamedTuple

import numpy as np

from sojourn.bundle.design import Key, Part
from sojourn.bundle.sequential import Cell, SequentialLaw
from sojourn.simulation.careers import slots
from sojourn.simulation.careers.compiled.record_arrays import Index, record_array
from sojourn.simulation.careers.compiled.shortcuts import MARGIN, LogOddsBounds, Shortcut
from sojourn.simulation.careers.draws import key_of

# The levels of each category, in the order of their codes.
Levels = Mapping[str, Sequence[str]]

# How a part reads its covariate x: as x, ln(x), ln(1 + x), or as 1 between two limits and 0 outside them.
VALUE = 0
LOG = 1
LOG1P = 2
BETWEEN = 3
_FORMS = {"value": VALUE, "log": LOG, "log1p": LOG1P, "level": BETWEEN, "band": BETWEEN}
NO_CELL = -1


class FlatLaw(NamedTuple):
    """One law."""

    salt: np.uint64  # Makes its draws independent of those of the other laws.
    no_change_from: float  # A draw from `no_change_from` up to `no_change_to` changes nothing for anybody.
    no_change_to: float
    first_key: Index
    end_key: Index
    first_combination: Index  # Where its rows of `cell_of_combination` start.


class FlatKey(NamedTuple):
    """A variable that chooses the cell: a segment, or the origin. With no cuts, it is a category."""

    slot: Index
    stride: Index  # What one more in its code adds to the number of the combination.
    first_cut: Index
    end_cut: Index


class FlatCell(NamedTuple):
    """One segment and origin. It has one more destination than it has equations."""

    first_equation: Index
    equation_count: Index
    first_destination: Index
    shortcut_destination: Index  # Where a draw from `shortcut_from` up to `shortcut_to` leads, for anybody.
    shortcut_from: float
    shortcut_to: float


class FlatEquation(NamedTuple):
    """One logit. Its terms are those whose coefficient is not zero."""

    intercept: float
    first_term: Index
    end_term: Index


class FlatTerm(NamedTuple):
    """A coefficient, to be multiplied by each of its parts."""

    coefficient: float
    first_part: Index
    end_part: Index


class FlatPart(NamedTuple):
    """A covariate, and how it is read. The limits are those of a BETWEEN, or else the fitted range."""

    slot: Index
    form: Index
    low: float
    high: float


class FlatLaws(NamedTuple):
    """All the laws of a model, and how the covariates that they read move with time."""

    laws: np.ndarray  # Of FlatLaw, in the order of `slots.LAWS`.
    keys: np.ndarray  # Of FlatKey.
    cuts: np.ndarray  # The limits of the bands of the keys.
    cell_of_combination: np.ndarray  # The cell for each combination of the codes of a law's keys, or NO_CELL.
    cells: np.ndarray  # Of FlatCell.
    destinations: np.ndarray  # The codes of the destinations of each cell, in the order in which they are tried.
    equations: np.ndarray  # Of FlatEquation.
    terms: np.ndarray  # Of FlatTerm.
    parts: np.ndarray  # Of FlatPart.
    moving_slots: np.ndarray  # The slots that time moves: ages, and counts of the periods spent in some states.
    increments: np.ndarray  # [moving slot, state]: what a period in that state adds to it.


def flatten_laws(
    laws: Mapping[str, SequentialLaw], slot_names: Sequence[str], levels: Levels, increments: Mapping[str, np.ndarray]
) -> FlatLaws:
    """These sequential logits, laid out as flat arrays for the compiled simulator.

    The rows of each table point into the next by their positions:

        law → keys, which choose a cell (a segment and origin) → its equations → their terms → the parts of each
        log-odds of an equation = intercept + Σ over its terms of coefficient × Π of the term's parts

    A slot is the position of a variable in `slot_names`. One of `slots.LAWS` that is absent becomes a law that changes
    nothing. `increments` has, for each variable that time moves, what a period in each state adds to it. It becomes an
    array [variable, state], whose row k is for the slot `moving_slots[k]`.
    """
    tables = _Tables(slot_names, levels)
    for name in slots.LAWS:
        tables.add_law(name, laws.get(name))
    increments_by_state = np.array(list(increments.values()), dtype=float)
    return FlatLaws(
        laws=record_array(FlatLaw, tables.laws),
        keys=record_array(FlatKey, tables.keys),
        cuts=np.array(tables.cuts, dtype=float),
        cell_of_combination=np.array(tables.cell_of_combination, dtype=np.int32),
        cells=record_array(FlatCell, tables.cells),
        destinations=np.array(tables.destinations, dtype=np.uint32),
        equations=record_array(FlatEquation, tables.equations),
        terms=record_array(FlatTerm, tables.terms),
        parts=record_array(FlatPart, tables.parts),
        moving_slots=np.array([slot_names.index(name) for name in increments], dtype=np.uint32),
        increments=increments_by_state.reshape(len(increments), len(levels["state"])),
    )


class _Tables:
    """The rows of the flat tables, while laws are being added to them."""

    def __init__(self, slot_names: Sequence[str], levels: Levels) -> None:
        self.slot_names = slot_names
        self.levels = levels
        self.laws: list[FlatLaw] = []
        self.keys: list[FlatKey] = []
        self.cuts: list[float] = []
        self.cell_of_combination: list[int] = []
        self.cells: list[FlatCell] = []
        self.destinations: list[int] = []
        self.equations: list[FlatEquation] = []
        self.terms: list[FlatTerm] = []
        self.parts: list[FlatPart] = []

    def add_law(self, name: str, law: SequentialLaw | None) -> None:
        """Add a law to every table."""
        first_key = len(self.keys)
        first_combination = len(self.cell_of_combination)
        no_change_from = 0.0
        no_change_to = 1.0
        if law is None:
            self.cell_of_combination.append(NO_CELL)
        else:
            self._add_keys(law)
            parts_of_regressors = self._add_parts(law)
            bounds = LogOddsBounds(law)
            for cell in law.cells:
                shortcut = bounds.shortcut(cell)
                self._add_cell(law, cell, shortcut, parts_of_regressors)
                # A draw changes nothing for anybody if it is a shortcut to staying put in every cell.
                unchanged = cell.origin or law.outcomes[0]
                no_change_from = max(no_change_from, shortcut.low)
                no_change_to = min(no_change_to, shortcut.high if shortcut.destination == unchanged else 0.0)
        flat_law = FlatLaw(
            salt=key_of(name),
            no_change_from=no_change_from,
            no_change_to=no_change_to,
            first_key=first_key,
            end_key=len(self.keys),
            first_combination=first_combination,
        )
        self.laws.append(flat_law)

    def _add_keys(self, law: SequentialLaw) -> None:
        """Add the keys of a law, and the table that leads from their values to a cell. Its cells must be added next.

        A key is a variable that chooses the cell, that is, the set of equations: first the segments, then the origin.
        Its code is the position of its level, or of its band between `cuts`, from 0. Combinations of codes are listed
        with the last key changing fastest:

            stride of a key           = Π over the later keys of their number of levels or bands
            position of a combination = the law's first position + Σ over the keys of code × stride
            cell_of_combination there = the cells of the earlier laws + the cell's position in this law

        A segment with no cell of its own takes its origin's pooled cell, or NO_CELL (−1) if there is none. A key's cuts
        are `self.cuts[first_cut:end_cut]`, each lowered by 1e-9. Its `slot` is the position of its variable among a
        person's values.
        """
        keys = [*law.keys, Key(law.origin)] if law.origin else list(law.keys)
        labels = [key.labels(law.named) if key.cuts else self.levels[key.name] for key in keys]
        for position, key in enumerate(keys):
            flat_key = FlatKey(
                slot=self.slot_names.index(key.name),
                stride=prod(len(later_labels) for later_labels in labels[position + 1 :]),
                first_cut=len(self.cuts),
                end_cut=len(self.cuts) + len(key.cuts),
            )
            self.keys.append(flat_key)
            # An age that is a sum of quarters may fall a rounding short of a limit.
            self.cuts += [cut - MARGIN for cut in key.cuts]
        for combination in product(*labels):
            segment = combination[: len(law.keys)]
            origin = combination[-1] if law.origin else ""
            cell = law.cell_of(segment, origin)
            self.cell_of_combination.append(len(self.cells) + cell if cell >= 0 else NO_CELL)

    def _add_parts(self, law: SequentialLaw) -> list[range]:
        """Add the parts of each regressor, which all the law's equations share. Returns the rows of each."""
        parts_of_regressors = []
        for regressor in law.regressors:
            first_part = len(self.parts)
            for part in regressor.parts:
                low, high = self._limits(law, part)
                slot = self.slot_names.index(part.name)
                self.parts.append(FlatPart(slot=slot, form=_FORMS[part.form], low=low, high=high))
            parts_of_regressors.append(range(first_part, len(self.parts)))
        return parts_of_regressors

    def _limits(self, law: SequentialLaw, part: Part) -> tuple[float, float]:
        """The two limits with which the simulator reads one factor of a regressor, on its covariate x.

            a level:   1 if code ≤ x < code + 1, where code is the position of the level, from 0
            a band:    1 if low − 1e-9 ≤ x < high − 1e-9
            a number:  x is held within its fitted range, which is that of the values seen, rounded outwards

        The margin of 1e-9 keeps in its band an age that falls a rounding short of the limit.
        """
        if part.form == "level":
            code = self.levels[part.name].index(part.level)
            return code, code + 1
        if part.form == "band":
            low, high = part.limits()
            return low - MARGIN, high - MARGIN
        feature = law.named[part.name]
        return feature.low, feature.high

    def _add_cell(self, law: SequentialLaw, cell: Cell, shortcut: Shortcut, parts_of_regressors: list[range]) -> None:
        """Add a cell, which is one segment and origin of a law, with its destinations and its equations.

        Each destination but the last has one logit, from a row of the law's coefficients:

            log-odds = intercept + Σ over the regressors of slope × Π of the regressor's parts

        A slope that is not zero becomes a term, which points to its regressor's rows of `self.parts`. Each `first_x` is
        the position of the first row in the table of x, and `end_x` the one after the last. A destination is stored as
        its position among the outcomes. A draw within the `shortcut` leads to its destination whatever the covariates.
        """
        outcomes = self.levels[law.origin] if law.origin else law.outcomes
        flat_cell = FlatCell(
            first_equation=len(self.equations),
            equation_count=len(cell.destinations) - 1,
            first_destination=len(self.destinations),
            shortcut_destination=outcomes.index(shortcut.destination),
            shortcut_from=shortcut.low,
            shortcut_to=shortcut.high,
        )
        self.cells.append(flat_cell)
        self.destinations += [outcomes.index(destination) for destination in cell.destinations]
        for intercept, *slopes in law.coefficients[cell.rows]:
            first_term = len(self.terms)
            for slope, parts in zip(slopes, parts_of_regressors[1:], strict=True):
                if slope != 0:
                    self.terms.append(FlatTerm(slope, first_part=parts.start, end_part=parts.stop))
            self.equations.append(FlatEquation(intercept, first_term=first_term, end_term=len(self.terms)))
