"""The public function `predict`."""

import datetime
from collections.abc import Mapping, Sequence
from typing import Literal

from sojourn.bundle.archive import Bundle
from sojourn.common.files import PathLike
from sojourn.common.results import delivered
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
    date: datetime.date | str | None = None,
    model: Mapping[str, str] | Sequence[str] | None = None,
    fallback: Mapping[str, str] | Sequence[str] | None = None,
    inflation: float | None = None,
    column: Mapping[str, str] | Sequence[str] | None = None,
    sheet: str | None = None,
    encoding: str | None = None,
    date_order: Literal["dmy", "mdy", "ymd"] | None = None,
    century_start: int | None = None,
    date_origin: Literal["excel", "sas"] | None = None,
    decimal: Literal["point", "comma"] | None = None,
    blank_segment: str | None = None,
    max_rejected: float = 0.01,
) -> Predictions:
    """The chance of resignation and of promotion in the coming year, and the growth of pay without promotion.

    `settings` are the flags of `sojourn predict`, with underscores.
    """
    settings = chosen_settings(locals(), PredictSettings)
    result, _, notices = predict_with(bundle, census, PredictSettings.parse(settings))
    return delivered(result, notices)
