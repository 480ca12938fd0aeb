"""The public function `fit_transitions`."""

import datetime
from collections.abc import Mapping, Sequence
from typing import Literal

from sojourn.common.files import PathLike
from sojourn.common.notices import quiet
from sojourn.common.results import delivered
from sojourn.estimation.careers.fit import TransitionFit, work_out
from sojourn.records.files.sources import Source
from sojourn.settings.careers import TransitionSettings
from sojourn.settings.signatures import chosen_settings, takes_settings


@takes_settings(TransitionSettings)
def fit_transitions(
    panel: Source,
    *,
    frequency: Literal["month", "quarter", "year"] | None = None,
    observed_to: datetime.date | str | None = None,
    states: Sequence[str] | str = (),
    from_period: str | None = None,
    to_period: str | None = None,
    terms: str | None = None,
    by: Sequence[str] | str = (),
    origin: Sequence[str] | str = (),
    order: Mapping[str, str] | Sequence[str] | None = None,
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
    sheet: str | None = None,
    encoding: str | None = None,
    date_order: Literal["dmy", "mdy", "ymd"] | None = None,
    century_start: int | None = None,
    date_origin: Literal["excel", "sas"] | None = None,
    decimal: Literal["point", "comma"] | None = None,
    blank_segment: str | None = None,
    max_rejected: float = 0.01,
) -> TransitionFit:
    """Fit sequential logits on a file or DataFrame of states by period, or of dated spells.

    `settings` are the flags of `sojourn transitions`, with underscores: `terms="male + age"`, `by=["sex"]`.
    """
    settings = chosen_settings(locals(), TransitionSettings)
    workings = work_out(panel, TransitionSettings.parse(settings), quiet)
    return delivered(workings.result, workings.notices)
