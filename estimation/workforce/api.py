"""The public function `fit_workforce`."""

import datetime
from collections.abc import Mapping, Sequence
from typing import Literal

from sojourn.common.files import PathLike
from sojourn.common.notices import quiet, warning_texts
from sojourn.common.results import Origin, delivered
from sojourn.estimation.workforce import messages
from sojourn.estimation.workforce.fit import WorkforceFit
from sojourn.records.files.sources import Source
from sojourn.settings.signatures import chosen_settings, takes_settings
from sojourn.settings.workforce import WorkforceSettings


@takes_settings(WorkforceSettings)
def fit_workforce(
    census: Source | Sequence[Source],
    *,
    full_time_pay: bool = False,
    salary_months: float | None = None,
    covariates: Sequence[str] | str = (),
    categorical: Sequence[str] | str = (),
    turnover_reason: Sequence[str] | str = (),
    other_exit_reason: Sequence[str] | str = (),
    categories: Sequence[str] | str = (),
    last_year: Literal["known", "unknown"] | None = None,
    from_year: int | None = None,
    observed_from: datetime.date | str | None = None,
    observed_to: datetime.date | str | None = None,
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
) -> WorkforceFit:
    """Fit turnover, salary and promotion laws on yearly censuses.

    For each law, several families of models compete on years that they were not fitted on. A law whose columns are
    absent is skipped, under a warning. See docs/workforce.md, and docs/censuses.md for the columns.

    Args:
        census: A file or a DataFrame with a row for each employee and year-end, or a list of them; or a staff
            register, with a row for each person or contract.

    Returns:
        The bundle of laws, the model that is retained for each, and the tables that test them.

    Example:
        Of 1,000 employees, 50 resign in the next year. Another 100 are dismissed, and are exposed for half of it. The
        rate of turnover is 50 / (900 + 100 / 2).

        >>> import pandas as pd
        >>> from sojourn.estimation import fit_workforce
        >>> reasons = ["resignation"] * 50 + ["dismissal"] * 100 + [""] * 850
        >>> census = pd.DataFrame({"employee_id": range(1000), "year": 2024, "age": 40, "exit_reason": reasons})
        >>> fit = fit_workforce(census, laws="turnover", models="classical", last_year="known")
        >>> fit.selected
        {'turnover': 'classical'}
        >>> fit.tables["turnover_table"].head(1).round(4)
           age    rate
        0   40  0.0526
    """
    settings = WorkforceSettings.parse(chosen_settings(locals(), WorkforceSettings))
    # Imported here, so that fitting maintenance laws does not wait for the machine-learning libraries.
    from sojourn.estimation.workforce.keeping import lightened
    from sojourn.estimation.workforce.stages import fit_laws

    sources = census if isinstance(census, list | tuple) else [census]
    if not sources:
        raise messages.no_census()
    run = fit_laws(sources, settings, quiet)
    fit = WorkforceFit(
        scores=run.tables["scores"],
        selected={law: contest.retained for law, contest in run.contests.items()},
        tables=run.tables,
        rejected=run.panel.rejected,
        warnings=warning_texts(run.notices),
        bundle=run.bundle,
    )
    synthetic = any(audit.synthetic for audit in run.panel.audits)
    return delivered(fit._labelled(synthetic), run.notices, Origin("workforce", lightened(run), settings))
