"""The public function `predict`."""

import datetime
from collections.abc import Mapping, Sequence
from typing import Literal

from sojourn.bundle.archive import Bundle
from sojourn.common.files import PathLike
from sojourn.common.results import Origin, delivered
from sojourn.records.files.sources import Source
from sojourn.settings.signatures import chosen_settings, takes_settings
from sojourn.settings.workforce import PredictSettings
from sojourn.simulation.workforce.predictions import Predictions, predict_with


@takes_settings(PredictSettings)
def predict(
    bundle: Bundle | PathLike,
    census: Source,
    *,
    full_time_pay: bool = False,
    salary_months: float | None = None,
    date: datetime.date | str | None = None,
    model: Mapping[str, str] | Sequence[str] | None = None,
    fallback: Mapping[str, str] | Sequence[str] | None = None,
    inflation: float | None = None,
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
) -> Predictions:
    """Give each employee's chances of resignation and of promotion in the coming year, and growth of pay.

    See docs/workforce.md.

    Args:
        bundle: The laws of `fit_workforce`, or the path of their file.
        census: A file or a DataFrame with `employee_id`, the covariates of the laws, and `year` unless `date` is given.

    Returns:
        The predictions, whose `table` has a row for each row of the census.

    Example:
        Every salary rises by 2% from 2024 to 2025, so the law gives 2% to a newcomer too.

        >>> import pandas as pd
        >>> from sojourn.estimation import fit_workforce
        >>> from sojourn.simulation import predict
        >>> first = pd.DataFrame({"employee_id": range(500), "year": 2024, "age": 40, "salary": 30_000})
        >>> second = first.assign(year=2025, age=41, salary=30_600)
        >>> fit = fit_workforce(pd.concat([first, second]), laws="salary", models="classical")
        >>> newcomer = pd.DataFrame({"employee_id": ["N1"], "year": 2025, "age": 35, "salary": 28_000})
        >>> predict(fit.bundle, newcomer).table[["employee_id", "salary_growth"]].round(4)
          employee_id  salary_growth
        0          N1           0.02
    """
    settings = PredictSettings.parse(chosen_settings(locals(), PredictSettings))
    run = predict_with(bundle, census, settings)
    return delivered(run.result, run.notices, Origin("predict", run, settings))
