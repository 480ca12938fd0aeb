"""The public function `fit_maintenance`."""

import datetime
from collections.abc import Mapping, Sequence
from typing import Literal

from sojourn.common.files import PathLike
from sojourn.common.results import Origin, delivered
from sojourn.estimation.maintenance.fit import MaintenanceFit, details_of, fit_with
from sojourn.records.files.sources import Sources
from sojourn.settings.maintenance import MaintenanceSettings
from sojourn.settings.signatures import chosen_settings, takes_settings


@takes_settings(MaintenanceSettings)
def fit_maintenance(
    claims: Sources,
    *,
    recompute: bool = True,
    by: Sequence[str] | str = (),
    method: Literal["exact", "grouped", "actuarial"] = "exact",
    period: int = 30,
    open: Sequence[str] | str = (),
    observed_from: datetime.date | str | None = None,
    observed_to: datetime.date | str | None = None,
    piled_ends: Literal["open", "closed"] | None = None,
    half_life: float | None = None,
    from_day: int = 0,
    day_zero_only: bool = False,
    entry_test: bool = True,
    min_at_risk: int = 30,
    causes: bool = False,
    cause: Mapping[str, Literal["recovery", "invalidity", "death", "other"]] | Sequence[str] | str | None = None,
    stoppages: bool = False,
    secondary: bool = True,
    secondary_risks: Sequence[str] | str = ("DO", "MTT"),
    requalifications: Sequence[str] | str = ("MAL", "LM", "LD"),
    graduate: Literal["whittaker", "moving-average"] | None = None,
    smoothing: float | None = None,
    breaks: Sequence[str | int] | str | int = (),
    window: int = 2,
    by_age: bool = False,
    age_smoothing: float | None = None,
    min_age: int = 20,
    max_age: int = 66,
    max_duration: Sequence[str | int] | str | int = (),
    tail: Literal["exponential", "weibull"] | None = None,
    tail_from: Sequence[str | int] | str | int = (),
    reference: PathLike | None = None,
    table_month: float = 30.4375,
    reference_age: int | None = None,
    position: bool = False,
    full_credibility: int = 1082,
    seed: int = 0,
    dossier: bool = False,
    factors: Sequence[str] | str = (),
    merge_within: float = 0.1,
    backtest_years: int = 2,
    rate: float | str = 0.0,
    margin: float = 0.0,
    invalidity: PathLike | None = None,
    age_limit: float | None = None,
    threshold: Mapping[str, float] | Sequence[str] | str | None = None,
    label: str | None = None,
    note: str | None = None,
    parent: PathLike | None = None,
    column: Mapping[str, str] | Sequence[str] | str | None = None,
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
) -> MaintenanceFit:
    """Fit maintenance laws, which say how long claims last, from an extract of claims.

    The raw law of each segment is always fitted; graduation and the certification dossier are added on request. The
    settings are the flags of `sojourn maintenance`, with underscores. See docs/raw-laws.md and docs/graduation.md.

    Args:
        claims: A file or a DataFrame. Its rows have `start_date` and `end_date`, or else `entry`, `exit` and `event`
            in days of seniority. See docs/inputs.md.
        recompute: Whether lifelines estimates each raw law a second time, as a check.

    Returns:
        The tables, and the bundle of laws. Each warning is also raised as a `SojournWarning`.

    Raises:
        InputError: If the extract or a setting cannot be used.

    Example:
        One of four claims ends on day 10. Another is censored on day 20, and one of the last two ends on day 40. So
        3/4 of the claims last more than 30 days, and 3/4 × 1/2 more than 60.

        >>> import pandas as pd
        >>> claims = pd.DataFrame({"entry": 0, "exit": [10, 20, 40, 70], "event": [1, 0, 1, 1]})
        >>> fit = fit_maintenance(claims, min_at_risk=1, recompute=False)
        >>> fit.table[["period", "at_risk", "exits", "censored", "survivors"]]
           period  at_risk  exits  censored  survivors
        0       0        4      0         0    10000.0
        1       1        4      1         1     7500.0
        2       2        2      1         0     3750.0
        3       3        1      1         0        0.0
    """
    settings = MaintenanceSettings.parse(chosen_settings(locals(), MaintenanceSettings))
    fit = fit_with(claims, settings, recompute=recompute)
    return delivered(fit, details_of(fit).notices, Origin("maintenance", fit, settings))
