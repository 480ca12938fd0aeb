"""The public function `fit_transitions`."""

import datetime
from collections.abc import Mapping, Sequence
from typing import Literal

from sojourn.common.files import PathLike
from sojourn.common.notices import quiet
from sojourn.common.results import Origin, delivered
from sojourn.estimation.careers.fit import TransitionFit, fit_transitions_with
from sojourn.records.files.sources import Sources
from sojourn.settings.careers import TransitionSettings
from sojourn.settings.signatures import chosen_settings, takes_settings


@takes_settings(TransitionSettings)
def fit_transitions(
    panel: Sources,
    *,
    frequency: Literal["month", "quarter", "year"] | None = None,
    observed_to: datetime.date | str | None = None,
    states: Sequence[str] | str = (),
    from_period: str | int | None = None,
    to_period: str | int | None = None,
    terms: str | None = None,
    by: Sequence[str] | str = (),
    origin: Sequence[str] | str = (),
    order: Mapping[str, str | Sequence[str]] | Sequence[str] | None = None,
    cluster: bool = False,
    min_events: int = 10,
    hold_out: int | None = None,
    model: Literal["panel", "civil-service"] = "panel",
    grids: PathLike | None = None,
    law_terms: Mapping[str, str] | Sequence[str] | None = None,
    label: str | None = None,
    note: str | None = None,
    parent: PathLike | None = None,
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
) -> TransitionFit:
    """Fit the chances of moving between states from one period to the next, as sequential logits.

    See docs/transitions.md, and docs/civil-service.md for `model="civil-service"`.

    Args:
        panel: A file or a DataFrame. It has `person_id`, `state` and the covariates, with either a `period` on each
            row, or the `start_date` and `end_date` of a spell.

    Returns:
        The coefficients, the tables that the command writes, and the bundle of the laws.

    Example:
        Of the four transitions out of work, three stay there, so the log-odds of staying are ln(3 / 1) = 1.0986.

        >>> import pandas as pd
        >>> states = ["work", "work", "work", "leave", "work", "work"]
        >>> fit = fit_transitions(pd.DataFrame({"person_id": "A", "period": range(6), "state": states}))
        >>> fit.coefficients.round(4)
          origin destination       term  estimate  std_error
        0   work        work  intercept    1.0986     1.1547
    """
    settings = TransitionSettings.parse(chosen_settings(locals(), TransitionSettings))
    details = fit_transitions_with(panel, settings, quiet)
    return delivered(details.result, details.notices, Origin("transitions", details, settings))
