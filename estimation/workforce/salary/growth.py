"""The outcome of the salary law: the growth of full-time pay of those who stay in their category.

The panel's rows are sorted by employee and year. A row is `_followed` if the next one is the same employment a year
later, and its `_pay_ratio` is then that year's salary over its own. See docs/workforce.md.
"""

from dataclasses import replace

import numpy as np
import pandas as pd

from sojourn.estimation.workforce.salary import messages
from sojourn.estimation.workforce.samples import Restatement, Sample, pay_scale_of, whole_panel
from sojourn.settings.workforce import WorkforceSettings

# With fewer pay ratios than this, a pay freeze is believable.
_RATIOS_TO_DOUBT_A_FREEZE = 30
_ROUNDING_ERROR = 1e-9


def pay_ratios(rows: pd.DataFrame, inflation: pd.Series | None, restatement: Restatement | None) -> pd.Series:
    """For each row, the ratio that the laws are fitted on; NaN where it is unknown or implausible.

        ratio = next year's salary / this year's / the year's price ratio / the year's restatement factor

    The price ratio applies only if `inflation` is given, and the factor only if a `restatement` is.

    `_pay_ratio` is next year's full-time salary over this year's, and `inflation` is next year's price index over this
    year's, by census. The factor brings the general rise of pay of each year to the usual one:

        factor = (1 + the year's general rise) / (1 + the usual one) × exp(noise²)

    where the noise is the standard deviation of the part of ln(pay) that comes and goes, such as a bonus. With
    `--real`, both rises are net of prices. A year with fewer than five pay rises to measure it on has a factor of 1.
    """
    if "salary" not in rows:
        return pd.Series(np.nan, rows.index)
    ratios = rows["_pay_ratio"]
    if inflation is not None:
        years_without_prices = set(rows.loc[ratios.notna(), "year"]) - set(inflation.index)
        if years_without_prices:
            raise messages.price_index_missing(min(years_without_prices))
        ratios = ratios / rows["year"].map(inflation)
    if restatement:
        ratios = ratios / restatement.factor_of(rows["year"])
    return ratios


def has_pay_history(rows: pd.DataFrame) -> bool:
    """False for an extract that repeats today's salary on every row: many ratios, and all equal to 1."""
    ratios = rows["_pay_ratio"][_stays_in_category(rows)].dropna()
    return bool(len(ratios) < _RATIOS_TO_DOUBT_A_FREEZE or abs(ratios - 1).max() > _ROUNDING_ERROR)


def salary_sample(
    everybody: Sample, rows: pd.DataFrame, ratios: pd.Series, real: bool, restatement: Restatement | None
) -> Sample:
    """The employees who stay in their category, and whose ratio is known.

    Args:
        everybody: The result of `whole_panel` for these `rows`.
        ratios: The result of `pay_ratios`. `real` and `restatement` tell their basis.
    """
    sample = replace(everybody, law="salary", y=ratios.to_numpy(float), real=real, restatement=restatement)
    # The general level stands for the calendar year.
    sample = sample.without("year")
    if restatement and not restatement.reads_pay:
        sample = sample.without("pay")
    return sample.where(_stays_in_category(rows) & ratios.notna())


def observed_growth(rows: pd.DataFrame, settings: WorkforceSettings) -> Sample | None:
    """The salary sample as it was observed, with inflation and each year's general level. None without salaries."""
    pay_scale = pay_scale_of(rows)
    if pay_scale is None:
        return None
    everybody = whole_panel(rows, pay_scale, settings)
    return salary_sample(everybody, rows, rows["_pay_ratio"], real=False, restatement=None)


def _stays_in_category(rows: pd.DataFrame) -> pd.Series:
    if "category" not in rows:
        return rows["_followed"]
    return rows["_followed"] & (rows["category"].shift(-1) == rows["category"])
