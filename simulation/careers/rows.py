"""Careers as the table careers.parquet, with a row for each person and period."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
import pyarrow as pa

from sojourn.common.months import year_of_quarter
from sojourn.records.careers.panel import Panel
from sojourn.simulation.careers import slots
from sojourn.simulation.careers.engine import NOT_SIMULATED, Careers, Engine

_WRITTEN_AS_NUMBERS = (slots.STEP, slots.INDEX, slots.PART_TIME, slots.ACTIVE, slots.CHILDREN)


def career_rows(careers: Careers, people: pd.DataFrame, panel: Panel, engine: Engine) -> pa.Table:
    """The rows of these people's simulated periods. The period of the start is not among them.

    `careers.slots[variable, person, column]` is −1 where the person is not simulated. Each other column gives a row:

        period         = the person's first period + column
        other_quarters = ⌊those at the start⌋ + the quarters earned in another scheme up to this one, included

    The second is for civil servants, who may earn such a quarter during unpaid leave. It is marked by the bit
    ELSEWHERE.
    """
    person, column = np.nonzero(careers.slots[slots.STATE] != NOT_SIMULATED)
    periods = careers.first[person] + column
    values = careers.slots[:, person, column]

    columns = {"person_id": _person_ids(people, panel).take(person)}
    if "_copy" in people:
        columns["copy"] = people["_copy"].to_numpy(np.int32)[person]
    if panel.calendar.dated:
        labels = [panel.calendar.label(period) for period in range(engine.origin, careers.until.max())]
        columns["period"] = _categorical(periods - engine.origin, labels)
    else:
        columns["period"] = periods
    columns["state"] = _categorical(values[slots.STATE], engine.levels["state"])
    if engine.model.grids:
        columns["grade"] = _categorical(values[slots.GRADE], engine.levels["grade"])
        for slot in _WRITTEN_AS_NUMBERS:
            columns[slots.VARIABLES[slot]] = values[slot]
        earns_elsewhere = (careers.slots[slots.EVENTS] & slots.ELSEWHERE) > 0
        earned_since_start = earns_elsewhere.cumsum(axis=1, dtype=np.int16)[person, column]
        columns["other_quarters"] = people["other_quarters"].to_numpy(np.int16)[person] + earned_since_start
    columns["weight"] = people["_weight"].to_numpy(float)[person]
    return pa.table(columns)


def _categorical(codes: np.ndarray, levels: Sequence[str]) -> pa.Array:
    return pa.DictionaryArray.from_arrays(codes.astype(np.int32), pa.array(levels, pa.string()))


def _person_ids(people: pd.DataFrame, panel: Panel) -> pa.Array:
    """The identifiers of the records. An entrant is named by year and number, as in entrant-2031-17."""
    # Entrants have no place in the panel. They take its first identifier, until it is replaced below.
    places = np.maximum(people["_person"].to_numpy(), 0)
    ids = panel.ids.take(places).to_numpy(zero_copy_only=False)
    is_entrant = people["_fresh"].to_numpy()
    if is_entrant.any():
        entrants = people.loc[is_entrant, ["_first", "_number"]].itertuples(index=False)
        ids[is_entrant] = [f"entrant-{year_of_quarter(first)}-{number:.0f}" for first, number in entrants]
    return pa.array(ids, pa.string())
