"""The public function `fit_workforce`."""

from collections.abc import Mapping, Sequence
from typing import Literal

from sojourn.common.errors import InputError
from sojourn.common.files import PathLike
from sojourn.common.notices import quiet
from sojourn.common.results import delivered
from sojourn.estimation.workforce.fit import WorkforceFit
from sojourn.records.files.sources import Source
from sojourn.settings.signatures import chosen_settings, takes_settings
from sojourn.settings.workforce import WorkforceSettings


@takes_settings(WorkforceSettings)
def fit_workforce(
    census: Source | Sequence[Source],
    *,
    full_time_pay: bool = False,
    covariates: Sequence[str] | str = (),
    categorical: Sequence[str] | str = (),
    turnover_reason: Sequence[str] | str = (),
    other_exit_reason: Sequence[str] | str = (),
    categories: Sequence[str] | str = (),
    last_year: Literal["known", "unknown"] | None = None,
    from_year: int | None = None,
    closing_month: int = 12,
    laws: Sequence[Literal["turnover", "salary", "promotion"]] | str = ("turnover", "salary", "promotion"),
    models: Sequence[Literal["glm", "tree", "forest", "boosting", "classical"]] | str = (
        "glm",
        "tree",
        "forest",
        "boosting",
    ),
    trials: int = 12,
    select: Mapping[str, str] | Sequence[str] | None = None,
    monotone: Mapping[str, Literal["up", "down"]] | Sequence[str] | None = None,
    resample: Sequence[Literal["under", "over", "smote"]] | str = (),
    threshold: float | None = None,
    zero_age: int | None = None,
    trend: bool = True,
    seed: int = 0,
    prices: PathLike | None = None,
    real: bool = False,
    max_pay_change: float = 0.5,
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
) -> WorkforceFit:
    """Fit turnover, salary and promotion laws from a file or DataFrame of yearly censuses, or a list of them.

    `settings` are the flags of `sojourn workforce`, with underscores: `models=["glm"]`, `turnover_reason="Démission"`.
    """
    settings = chosen_settings(locals(), WorkforceSettings)
    # Imported here, so that fitting maintenance laws does not wait for the machine-learning libraries.
    from sojourn.estimation.workforce.workings import work_out

    sources = census if isinstance(census, list | tuple) else [census]
    if not sources:
        raise InputError("Give at least one census.")
    workings = work_out(sources, WorkforceSettings.parse(settings), quiet)
    selected = {law: contest.retained for law, contest in workings.contests.items()}
    warnings = tuple(str(notice) for notice in workings.notices if notice.level != "note")
    fit = WorkforceFit(
        workings.tables["scores"], selected, workings.tables, workings.panel.rejected, warnings, workings.bundle
    )._labelled(any(each.synthetic for each in workings.panel.audits))
    return delivered(fit, workings.notices)
