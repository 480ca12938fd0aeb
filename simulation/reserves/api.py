"""The public function `reserve`."""

import datetime
from collections.abc import Mapping, Sequence
from typing import Literal

from sojourn.bundle.archive import Bundle
from sojourn.common.files import PathLike
from sojourn.common.results import Origin, delivered
from sojourn.records.files.sources import Sources
from sojourn.settings.reserves import ReserveSettings
from sojourn.settings.signatures import chosen_settings, takes_settings
from sojourn.simulation.reserves.results import Reserves
from sojourn.simulation.reserves.valuation import reserve_with


@takes_settings(ReserveSettings)
def reserve(
    bundle: Bundle | PathLike,
    claims: Sources,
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
    quantiles: Sequence[float] | float | str = (),
    simulations: int = 2000,
    seed: int = 0,
    payments: PathLike | None = None,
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
) -> Reserves:
    """Reserve for open claims: the expected present value of the benefits that each has left, on a maintenance law.

    Claims are valued at the end of the day `date`, and the day on which a claim ends is paid. See docs/reserves.md.

    Args:
        bundle: The law: a `Bundle`, the path of one, or the path of a maintenance table in the BCAC layout.
        claims: The open claims, as a file, a DataFrame or a list of them, with `claim_id`, `start_date`,
            `daily_benefit` and the columns of the law's segments.

    Returns:
        The reserve in all, by claim and by segment, with its yearly cash flows and its alternatives.

    Example:
        Half of the past claims lasted 10 days, and half 30. A claim that has lasted 4 days thus has 6 or 26 days left,
        which is 16 on average, at 50 a day.

        >>> import pandas as pd
        >>> from sojourn.estimation import fit_maintenance
        >>> past = pd.DataFrame({"entry": 0, "exit": [10, 30], "event": 1, "weight": 500})
        >>> bundle = fit_maintenance(past, recompute=False).bundle
        >>> claims = pd.DataFrame({"claim_id": ["A"], "start_date": ["2025-12-28"], "daily_benefit": [50]})
        >>> round(reserve(bundle, claims, date="2025-12-31", rate=0).total, 2)
        800.0
    """
    settings = ReserveSettings.parse(chosen_settings(locals(), ReserveSettings))
    run = reserve_with(bundle, claims, settings)
    return delivered(run.result, run.notices, Origin("reserve", run, settings))
