"""The public function `reserve`."""

import datetime
from collections.abc import Mapping, Sequence
from typing import Literal

from sojourn.bundle.archive import Bundle
from sojourn.common.files import PathLike
from sojourn.common.results import delivered
from sojourn.records.files.sources import Source
from sojourn.settings.reserves import ReserveSettings
from sojourn.settings.signatures import chosen_settings, takes_settings
from sojourn.simulation.reserves.valuation import Reserves, reserve_with


@takes_settings(ReserveSettings)
def reserve(
    bundle: Bundle | PathLike,
    claims: Source,
    *,
    date: datetime.date | str,
    rate: float,
    law: str | None = None,
    fallback: Mapping[str, str] | Sequence[str] | None = None,
    open: Sequence[str] | str = (),
    piled_ends: Literal["open", "closed"] | None = None,
    adopt: Sequence[Literal["late-closures", "trend"]] | str = (),
    materiality: float = 0.03,
    table_month: float = 30.4375,
    benefits: PathLike | None = None,
    deductible: int = 0,
    max_days: int | None = None,
    age_limit: float | None = None,
    revaluation: float = 0.0,
    invalidity: PathLike | None = None,
    passage: PathLike | None = None,
    margin: float = 0.0,
    quantiles: Sequence[float] | float = (),
    simulations: int = 2000,
    seed: int = 0,
    payments: PathLike | None = None,
    column: Mapping[str, str] | Sequence[str] | None = None,
    sheet: str | None = None,
    encoding: str | None = None,
    date_order: Literal["dmy", "mdy", "ymd"] | None = None,
    century_start: int | None = None,
    date_origin: Literal["excel", "sas"] | None = None,
    decimal: Literal["point", "comma"] | None = None,
    blank_segment: str | None = None,
    max_rejected: float = 0.01,
) -> Reserves:
    """Reserve for the open claims of a file or DataFrame, with a bundle or the path of a table in the BCAC layout.

    `settings` are the flags of `sojourn reserve`, with underscores; `date` and `rate` are required.
    """
    settings = chosen_settings(locals(), ReserveSettings)
    valuation = reserve_with(bundle, claims, ReserveSettings.parse(settings))
    return delivered(valuation.result, valuation.notices)
