"""The public function `solvency`."""

from collections.abc import Mapping, Sequence
from typing import Literal

from sojourn.common.results import delivered
from sojourn.records.files.sources import Source
from sojourn.settings.signatures import chosen_settings, takes_settings
from sojourn.settings.solvency import SolvencySettings
from sojourn.simulation.solvency.balance import Solvency, solvency_with


@takes_settings(SolvencySettings)
def solvency(
    flows: Source | Sequence[Source],
    *,
    reserve: float,
    interest: float | None = None,
    years: int = 75,
    target: float = 1.0,
    reference: str | None = None,
    volatility: float = 0.0,
    simulations: int = 10000,
    seed: int = 0,
    column: Mapping[str, str] | Sequence[str] | None = None,
    sheet: str | None = None,
    encoding: str | None = None,
    date_order: Literal["dmy", "mdy", "ymd"] | None = None,
    century_start: int | None = None,
    date_origin: Literal["excel", "sas"] | None = None,
    decimal: Literal["point", "comma"] | None = None,
    blank_segment: str | None = None,
    max_rejected: float = 0.01,
) -> Solvency:
    """The long-term balance of yearly flows: a file or DataFrame, or a list of them, one a scenario.

    `settings` are the flags of `sojourn solvency`, with underscores.
    """
    settings = chosen_settings(locals(), SolvencySettings)
    workings = solvency_with(flows if isinstance(flows, list | tuple) else [flows], SolvencySettings.parse(settings))
    return delivered(workings.result, workings.notices)
