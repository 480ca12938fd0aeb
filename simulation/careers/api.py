"""The public function `simulate`."""

import datetime
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Literal

import pyarrow as pa

from sojourn.bundle.archive import Bundle
from sojourn.common.files import PathLike
from sojourn.common.notices import quiet
from sojourn.common.results import Origin, delivered
from sojourn.records.files.sources import Sources
from sojourn.settings.careers import SimulateSettings
from sojourn.settings.signatures import chosen_settings, takes_settings
from sojourn.simulation.careers.simulation import Simulation, simulate_with


@takes_settings(SimulateSettings)
def simulate(
    bundle: Bundle | PathLike,
    panel: Sources,
    *,
    frequency: Literal["month", "quarter", "year"] | None = None,
    observed_to: datetime.date | str | None = None,
    start: str | int | None = None,
    periods: int | None = None,
    copies: int = 1,
    seed: int = 0,
    align: PathLike | None = None,
    careers: bool = True,
    grids: PathLike | None = None,
    entrants: float | None = None,
    exit_age: float = 64.0,
    column: Mapping[str, str] | Sequence[str] | None = None,
    where: str | Sequence[str] = (),
    sheet: str | None = None,
    hidden_rows: Literal["read", "skip"] | None = None,
    encoding: str | None = None,
    date_order: Literal["dmy", "mdy", "ymd"] | None = None,
    century_start: int | None = None,
    date_origin: Literal["excel", "excel-1904", "sas"] | None = None,
    time_zone: str | None = None,
    decimal: Literal["point", "comma"] | None = None,
    blank_segment: str | None = None,
    max_rejected: float = 0.01,
) -> Simulation:
    """Carry on the careers of a panel's people, period by period, under the laws that `fit_transitions` fitted.

    See docs/transitions.md, and docs/civil-service.md for civil servants.

    Args:
        bundle: The laws, or the path of their file.
        panel: A file or a DataFrame, laid out as for the fit. The people of its last period, or of `start`, are
            simulated.

    Returns:
        The careers, and tables of the share in each state and, for civil servants, of the payroll.

    Example:
        Everybody in these records goes from work to leave and back, so that is all that the laws can draw.

        >>> import pandas as pd
        >>> from sojourn.estimation import fit_transitions
        >>> panel = pd.DataFrame({"person_id": "A", "period": range(5), "state": ["work", "leave"] * 2 + ["work"]})
        >>> laws = fit_transitions(panel).bundle
        >>> simulate(laws, panel, periods=3).careers
          person_id  period  state  weight
        0         A       5  leave     1.0
        1         A       6   work     1.0
        2         A       7  leave     1.0
    """
    settings = SimulateSettings.parse(chosen_settings(locals(), SimulateSettings))
    blocks: list[pa.Table] = []
    details = simulate_with(bundle, panel, settings, quiet, write=blocks.append)
    rows = pa.concat_tables(blocks).to_pandas() if blocks else None
    result = replace(details.result, careers=rows)._labelled(details.result.summary["synthetic"])
    return delivered(result, details.notices, Origin("simulate", details, settings))
