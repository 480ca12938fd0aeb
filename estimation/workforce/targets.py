"""The sample of each law, from the panel. A law that the columns do not allow is skipped, with a notice.

See docs/workforce.md.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd

from sojourn.bundle.moves import Moves
from sojourn.common.notices import Level, Notice
from sojourn.estimation.workforce import messages
from sojourn.estimation.workforce.promotion import category_order, promotions_of
from sojourn.estimation.workforce.salary.growth import has_pay_history, pay_ratios, salary_sample
from sojourn.estimation.workforce.samples import Restatement, Sample, pay_scale_of, whole_panel
from sojourn.estimation.workforce.thin_levels import thin_levels, weighs_much
from sojourn.estimation.workforce.turnover.exits import competing_reasons, exit_sample, reason_notices, turnover_reasons
from sojourn.settings.workforce import WorkforceSettings


@dataclass(frozen=True)
class Targets:
    """What the laws are fitted on.

    Attributes:
        census: Every row of the panel, as the laws read it.
        samples: The sample of each law that can be fitted, by name.
        skipped: The laws that were asked for, and cannot be fitted.
        moves: Where promotions lead, if there is a law of promotion.
        reasons: The exit reasons that count as turnover, the commonest first.
        other_reasons: The exit reasons that compete with those.
        categories: The categories from lowest to highest, if promotions were looked for.
        notices: How the panel was read, and what is weak in it.
    """

    census: pd.DataFrame
    samples: dict[str, Sample]
    skipped: tuple[str, ...]
    moves: Moves | None
    reasons: tuple[str, ...]
    other_reasons: tuple[str, ...]
    categories: tuple[str, ...]
    notices: tuple[Notice, ...]

    def require_a_law(self) -> None:
        if not self.samples:
            raise messages.no_law_can_be_fitted(self.skipped)


def build_targets(
    rows: pd.DataFrame,
    has_reasons: bool,
    inflation: pd.Series | None,
    settings: WorkforceSettings,
    restatement: Restatement | None = None,
) -> Targets:
    """Cut the sample of each law from the panel, which has a row for each employee and census.

        law         rows                                   outcome y in the next year
        turnover    those known to have left or stayed     1 for an exit whose reason, `_left`, is turnover; else 0
        salary      those who stay in their category       next year's salary / this year's
        promotion   those who stay                         1 for a move up the order of the categories; else 0

    A row's exposure is one year. For turnover, one who leaves for another reason or an unknown one is exposed only
    until that exit, or half a year without a date. The ratio of salaries is divided by the year's price ratio with
    `--real`, and by the year's factor of a `restatement`. Salaries leave out the ratios that are unknown or
    implausible. Promotions leave out the categories that nobody was promoted from.

    A law is skipped if its columns are lacking, if it has no row, or if its rows are all events or all non-events. So
    is the salary law if it has 30 ratios or more, and pay never changes in them.

    Args:
        rows: The panel's rows, after `flag_rows`.
        has_reasons: Whether the files have an `exit_reason` column.
        inflation: By census year, next year's price index over its own. It is used only with `--real`.
        restatement: What brings the growth of pay to one general level, for the promoted as for the others.
    """
    pay_scale = restatement.pay_scale if restatement else pay_scale_of(rows)
    everybody = whole_panel(rows, pay_scale, settings)
    ratios = pay_ratios(rows, inflation if settings.real else None, restatement)
    samples = {}
    notices: list[Notice] = []

    reasons: tuple[str, ...] = ()
    if "turnover" in settings.laws and has_reasons:
        reasons = turnover_reasons(rows, settings.turnover_reason)
        notices += reason_notices(rows, reasons)
        samples["turnover"] = exit_sample(everybody, rows, rows["_left"].isin(reasons))

    if "salary" in settings.laws and pay_scale and has_pay_history(rows):
        samples["salary"] = salary_sample(everybody, rows, ratios, settings.real, restatement)

    order: list[str] = []
    moves = None
    if "promotion" in settings.laws and "category" in rows:
        order, order_notices = category_order(everybody.frame, settings.categories)
        notices += order_notices
    if order:
        promotions = promotions_of(everybody, rows, order, ratios, settings.real, restatement)
        samples["promotion"] = promotions.sample
        moves = promotions.moves
        notices += promotions.notices

    samples = {law: sample for law, sample in samples.items() if sample.effective_size > 0}
    skipped = tuple(law for law in settings.laws if law not in samples)
    notices += [messages.law_skipped(law) for law in skipped]
    notices += _thin_level_notices(samples)
    return Targets(
        census=everybody.frame,
        samples=samples,
        skipped=skipped,
        moves=moves if "promotion" in samples else None,
        reasons=reasons,
        other_reasons=competing_reasons(rows, reasons) if reasons else (),
        categories=tuple(order),
        notices=tuple(notices),
    )


def _thin_level_notices(samples: Mapping[str, Sample]) -> Iterator[Notice]:
    for law, sample in samples.items():
        for covariate in sample.frame[list(sample.names)].select_dtypes("category"):
            counts = thin_levels(sample, covariate)
            if len(counts):
                is_thin = sample.frame[covariate].isin(counts.index).to_numpy()
                share = np.average(is_thin, weights=sample.weight)
                level: Level = "warning" if weighs_much(sample, is_thin) else "note"
                yield messages.thin_levels(law, covariate, counts.to_dict(), sample.binary, share, level)
