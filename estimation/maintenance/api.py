"""The public function `fit_maintenance`."""

import datetime
from collections.abc import Mapping, Sequence
from typing import Literal

from sojourn.common.files import PathLike
from sojourn.common.results import delivered
from sojourn.estimation.maintenance.fit import MaintenanceFit, fit_with, workings_of
from sojourn.records.files.sources import Source
from sojourn.settings.maintenance import MaintenanceSettings
from sojourn.settings.signatures import chosen_settings, takes_settings


@takes_settings(MaintenanceSettings)
def fit_maintenance(
    claims: Source,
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
    cause: Mapping[str, Literal["recovery", "invalidity", "death", "other"]] | Sequence[str] | None = None,
    stoppages: bool = False,
    secondary: bool = True,
    secondary_risks: Sequence[str] | str = ("DO", "MTT"),
    requalifications: Sequence[str] | str = ("MAL", "LM", "LD"),
    graduate: Literal["whittaker", "moving-average"] | None = None,
    smoothing: float | None = None,
    breaks: Sequence[str] | str = (),
    window: int = 2,
    by_age: bool = False,
    age_smoothing: float | None = None,
    min_age: int = 20,
    max_age: int = 66,
    max_duration: Sequence[str] | str = (),
    tail: Literal["exponential", "weibull"] | None = None,
    tail_from: Sequence[str] | str = (),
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
    rate: float = 0.0,
    margin: float = 0.0,
    invalidity: PathLike | None = None,
    age_limit: float | None = None,
    threshold: Mapping[str, float] | None = None,
    label: str | None = None,
    note: str | None = None,
    parent: PathLike | None = None,
    column: Mapping[str, str] | Sequence[str] | None = None,
    sheet: str | None = None,
    encoding: str | None = None,
    date_order: Literal["dmy", "mdy", "ymd"] | None = None,
    century_start: int | None = None,
    date_origin: Literal["excel", "sas"] | None = None,
    decimal: Literal["point", "comma"] | None = None,
    blank_segment: str | None = None,
    max_rejected: float = 0.01,
) -> MaintenanceFit:
    """Fit maintenance laws from a file or DataFrame of claims.

    `settings` are the flags of `sojourn maintenance`, with underscores: `by=["risk"]`, `observed_to="2025-12-31"`.
    `recompute=False` skips the second estimate by lifelines. Bad input raises `InputError`, and each warning is
    also raised as a `SojournWarning`.
    """
    settings = chosen_settings(locals(), MaintenanceSettings)
    fit = fit_with(claims, MaintenanceSettings.parse(settings), recompute=recompute)
    return delivered(fit, workings_of(fit).notices)
