"""The reserve of a scheme under random returns. See docs/solvency.md."""

import numpy as np
import pandas as pd

_PERCENTILES = (5, 25, 50, 75, 95)


def fan_table(table: pd.DataFrame, volatility: float, paths: int, seed: int) -> pd.DataFrame:
    """fan.csv: percentiles and mean of each year's closing reserve, and the chance that it has run out by then.

    `table` is the scenario's `yearly_table`, whose flows are not random. Along each path,

        closing reserve = opening reserve × G + (income − outgo) × √G

    The growth G is lognormal and independent from year to year. Its mean is 1 + i, with i the scenario's interest, and
    its standard deviation is `volatility`:

        G = (1 + i) × exp(N(−σ² / 2, σ²)),  with σ² = ln(1 + (volatility / (1 + i))²)

    A debt is not invested, so G is 1 + i in a year that opens below zero. A path that has once closed below zero counts
    as `depleted` from then on, even if it recovers.
    """
    random = np.random.default_rng(seed)
    reserves = np.full(paths, table["opening_reserve"].iloc[0])
    depleted = np.zeros(paths, dtype=bool)
    rows = []
    for year, interest, primary_balance in table[["interest", "primary_balance"]].itertuples():
        log_variance = np.log1p((volatility / (1 + interest)) ** 2)
        shock = random.lognormal(-log_variance / 2, np.sqrt(log_variance), paths)
        growth = (1 + interest) * np.where(reserves < 0, 1, shock)
        reserves = reserves * growth + primary_balance * np.sqrt(growth)
        depleted |= reserves < 0
        rows.append((year, *np.percentile(reserves, _PERCENTILES), reserves.mean(), depleted.mean()))
    percentile_columns = [f"p{percentile}" for percentile in _PERCENTILES]
    return pd.DataFrame(rows, columns=["year", *percentile_columns, "mean", "depleted"])
