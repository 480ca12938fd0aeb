"""The public function `solvency`."""

from collections.abc import Mapping, Sequence
from typing import Literal

from sojourn.common.results import Origin, delivered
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
) -> Solvency:
    """The long-term balance of a scheme: when its reserve runs out, and what rise or cut would restore its balance.

    Flows are paid at mid-year, and `reserve` is held at the start of the first year. See docs/solvency.md.

    Args:
        flows: A file or a DataFrame with `year`, `payroll`, `contributions` and `pensions`. For several scenarios, give
            it a column `scenario`, or give a list with one file or DataFrame for each.

    Returns:
        The reserve and the rates of each year, the key dates, and the actuarial balance.

    Example:
        A reserve of 30 meets deficits of 10, 15 and 20, with no interest. It runs out in the third year, and lacks 15
        in all, which is 5% of the payroll of 300.

        >>> import pandas as pd
        >>> flows = pd.DataFrame(
        ...     {"year": [2026, 2027, 2028], "payroll": 100, "contributions": 20, "pensions": [30, 35, 40]}
        ... )
        >>> result = solvency(flows, reserve=30, interest=0)
        >>> result.table["closing_reserve"].tolist()
        [20.0, 5.0, -15.0]
        >>> result.summary["depletion_year"], result.summary["actuarial_balance"]
        (2028, -0.05)
    """
    settings = SolvencySettings.parse(chosen_settings(locals(), SolvencySettings))
    sources = flows if isinstance(flows, list | tuple) else [flows]
    run = solvency_with(sources, settings)
    return delivered(run.result, run.notices, Origin("solvency", run, settings))
