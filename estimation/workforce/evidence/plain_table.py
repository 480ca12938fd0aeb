"""A law as a table by age and category alone, for other valuation software. See docs/workforce.md."""

from dataclasses import replace

import numpy as np
import pandas as pd

from sojourn.bundle.models import Lookup
from sojourn.bundle.moves import Moves
from sojourn.bundle.yearly import YearlyLaw, taper, typical
from sojourn.estimation.workforce.samples import with_fixed_pay

_RECENT_CENSUSES = 3
# A table by age goes at least this far, as a valuation needs it up to retirement.
_LAST_AGE = 67
# The standard deviation, in years, of the normal kernel that averages over nearby ages.
_BANDWIDTH = 1.5


def plain_table(law: YearlyLaw, census: pd.DataFrame) -> pd.DataFrame:
    """The `rate` by age last birthday and category; or by completed years of service, where there is no age.

    A rate is a yearly chance, or a yearly growth of pay. A classical table gives its own. Any other model gives its
    mean prediction for the employees of that category, and of about that age, in the censuses of the last three years,
    or in all of them if the category has since vanished. Each employee is taken as in the last year:

        rate(x) = Σ k × prediction / Σ k,   where k = exp(−((the employee's whole years − x) / 1.5)² / 2)

    If the law falls to zero at a `zero_age`, the rate is then multiplied by

        taper(x) = (zero age − x) / 5, held between 0 and 1

    The table runs from the lowest value in the censuses to the highest, and by age at least to 67. With neither age nor
    service, it is one rate: the mean prediction over all the rows.
    """
    if law.zero_age:
        # The taper comes last, as averaging over nearby ages would blur it.
        table = plain_table(replace(law, zero_age=None), census)
        return table.assign(rate=table["rate"] * taper(table["age"].to_numpy(), law.zero_age))
    axis = next((name for name in ("age", "service") if name in census and census[name].notna().any()), None)
    if axis is None:
        return pd.DataFrame({"rate": [law.predict(census).mean()]})

    rows = census[census[axis].notna()]
    last = int(rows[axis].max())
    if axis == "age":
        last = max(last, _LAST_AGE)
    years = np.arange(int(rows[axis].min()), last + 1)
    last_census = rows["year"].max()
    if "category" not in rows:
        return pd.DataFrame({axis: years, "rate": _rates(law, rows, axis, years, last_census)})
    tables = []
    for category, members in rows.groupby("category", observed=True):
        rates = _rates(law, members, axis, years, last_census)
        tables.append(pd.DataFrame({axis: years, "rate": rates, "category": category}))
    return pd.concat(tables, ignore_index=True)


def _rates(law: YearlyLaw, members: pd.DataFrame, axis: str, years: np.ndarray, last_census: int) -> np.ndarray:
    """The rate of one category, whose rows are `members`, at each of these whole `years` of age or of service."""
    if isinstance(law.model, Lookup):
        cells = typical(law.features, len(years)).assign(**{axis: years})
        if "category" in members:
            cells["category"] = members["category"].iloc[0]
        return law.predict(cells)
    is_recent = members["year"] > last_census - _RECENT_CENSUSES
    # A category that has since vanished is described by all its rows.
    if is_recent.any():
        members = members[is_recent]
    predicted = law.predict(with_fixed_pay(members).assign(year=last_census))
    return _kernel_means(predicted, members[axis].to_numpy().astype(int), years)


def _kernel_means(predicted: np.ndarray, ages: np.ndarray, table_ages: np.ndarray) -> np.ndarray:
    """At each x of the table, the mean of the predictions for employees of about that age, or that service.

        rate(x) = Σ k × predicted / Σ k, where k = exp(−((the employee's whole years − x) / 1.5)² / 2)

    The years are of age last birthday, or of completed service in a table by service. See docs/workforce.md.
    """
    by_age = pd.Series(predicted).groupby(ages).agg(["sum", "size"])
    exponent = ((table_ages[:, None] - by_age.index.to_numpy()) / _BANDWIDTH) ** 2 / 2
    # The nearest age gets a k of 1. That changes no ratio, and keeps k from vanishing far from everybody.
    kernel = np.exp(exponent.min(axis=1, keepdims=True) - exponent)
    return kernel @ by_age["sum"].to_numpy() / (kernel @ by_age["size"].to_numpy())


def with_promotion_effect(salary_table: pd.DataFrame, promotion_table: pd.DataFrame, moves: Moves) -> pd.DataFrame:
    """The plain table of salary growth, with what promotions add to each rate on average.

        mean rise on promotion = Σ over the destinations of share × rise
        promotion_effect = the chance of promotion × (mean rise on promotion − rate)

    It is 0 for a category that nobody is promoted from.

    In `moves`, a share is the part of the promotions out of a category that go to one destination, and a rise is the
    growth of pay in the year of that move, as a fraction. `rate` is the yearly growth without promotion. The chance is
    the `rate` of `promotion_table`, at the same age (or service) and category.
    """
    if "category" not in salary_table or "category" not in promotion_table:
        return salary_table
    known_moves = moves.table().dropna()
    mean_rise_by_origin = (known_moves["share"] * known_moves["rise"]).groupby(known_moves["origin"]).sum()
    mean_rise = salary_table["category"].map(mean_rise_by_origin).astype(float)
    chance = salary_table.drop(columns="rate").merge(promotion_table, how="left")["rate"]
    return salary_table.assign(promotion_effect=(chance * (mean_rise - salary_table["rate"])).fillna(0))
