"""The public function `simulate`."""

import datetime
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Literal

import pyarrow as pa

from sojourn.bundle.archive import Bundle
from sojourn.common.files import PathLike
from sojourn.common.notices import quiet
from sojourn.common.results import delivered
from sojourn.records.files.sources import Source
from sojourn.settings.careers import SimulateSettings
from sojourn.settings.signatures import chosen_settings, takes_settings
from sojourn.simulation.careers.simulation import Simulation, simulate_with


@takes_settings(SimulateSettings)
def simulate(
    bundle: Bundle | PathLike,
    panel: Source,
    *,
    frequency: Literal["month", "quarter", "year"] | None = None,
    observed_to: datetime.date | str | None = None,
    start: str | None = None,
    periods: int | None = None,
    copies: int = 1,
    seed: int = 0,
    align: PathLike | None = None,
    careers: bool = True,
    grids: PathLike | None = None,
    entrants: float | None = None,
    exit_age: float = 64.0,
    column: Mapping[str, str] | Sequence[str] | None = None,
    sheet: str | None = None,
    encoding: str | None = None,
    date_order: Literal["dmy", "mdy", "ymd"] | None = None,
    century_start: int | None = None,
    date_origin: Literal["excel", "sas"] | None = None,
    decimal: Literal["point", "comma"] | None = None,
    blank_segment: str | None = None,
    max_rejected: float = 0.01,
) -> Simulation:
    """Carry on the careers of a panel's people, under the laws of a bundle.

    `settings` are the flags of `sojourn simulate`, with underscores.
    """
    settings = chosen_settings(locals(), SimulateSettings)
    parts: list[pa.Table] = []
    workings = simulate_with(bundle, panel, SimulateSettings.parse(settings), quiet, parts.append)
    return delivered(
        replace(workings.result, careers=pa.concat_tables(parts).to_pandas() if parts else None), workings.notices
    )
