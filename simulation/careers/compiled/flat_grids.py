"""Pay grids and statutory reclassifications, as the flat tables that the compiled simulator reads."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from sojourn.bundle.grids import PayGrids
from sojourn.common.months import QUARTERS_A_YEAR
from sojourn.records.careers.grids import CATEGORIES, SERVICES
from sojourn.simulation.careers.compiled.record_arrays import record_array
from sojourn.simulation.careers.model import Reclassification


class FlatReclassification(NamedTuple):
    """A `Reclassification`, with the codes of its grades."""

    start: int
    origin: int
    destination: int
    share: float
    forfeits: bool


class FlatGrids(NamedTuple):
    """The pay grids. A version is all the grids in force between two dates of change. Steps count from 1."""

    gross_index: np.ndarray  # [version, grade, step]: the indice brut, which places a person in a new grade.
    pay_index: np.ndarray  # [version, grade, step]: the indice majoré, on which pay is computed.
    quarters_in_step: np.ndarray  # [version, grade, step]: the paid quarters to serve before the next step.
    top_step: np.ndarray  # [version, grade]
    versions: np.ndarray  # [quarter − first quarter of the simulation]. The last holds for ever after.
    service: np.ndarray  # [grade]
    category: np.ndarray  # [grade]
    quarters_to_be_eligible: np.ndarray  # [grade]: the time in the grade that opens the next one.
    reclassifications: np.ndarray  # Of FlatReclassification.


def flatten_grids(grids: PayGrids, reclassifications: Sequence[Reclassification], first_quarter: int) -> FlatGrids:
    """The tables of these grids, for a simulation that starts in `first_quarter`.

    A version is the set of grids in force between two dates of change. The tables by [version, grade, step] are passed
    on as they are. Grades, services and categories become their positions in their lists, from 0, and

        versions[quarter − first_quarter] = the version in force at the end of that quarter, up to the last change
        quarters_to_be_eligible[grade]    = 4 × the years in the grade that open the next one

    A reclassification moves a `share` of those in the grade `origin` to `destination`, in the quarter `start`, and all
    who enter that grade from then on.
    """
    tables = grids.step_tables
    last_change = max(grids.quarters[-1], first_quarter)
    coded_reclassifications = [
        FlatReclassification(
            start=reform.start,
            origin=grids.names.index(reform.origin),
            destination=grids.names.index(reform.destination),
            share=reform.share,
            forfeits=reform.forfeits,
        )
        for reform in reclassifications
    ]
    return FlatGrids(
        gross_index=tables.gross_index,
        pay_index=tables.pay_index,
        quarters_in_step=tables.quarters_in_step,
        top_step=tables.top_step,
        versions=grids.version(np.arange(first_quarter, last_change + 1)).astype(np.int64),
        service=pd.Index(list(SERVICES)).get_indexer(grids.grades["service"]),
        category=pd.Index(CATEGORIES).get_indexer(grids.grades["category"]),
        quarters_to_be_eligible=QUARTERS_A_YEAR * grids.grades["min_years"].to_numpy(float),
        reclassifications=record_array(FlatReclassification, coded_reclassifications),
    )
