"""The reserve under random returns."""

import numpy as np
import pandas as pd

QUANTILES = (5, 25, 50, 75, 95)


def fan_table(table: pd.DataFrame, volatility: float, draws: int, seed: int) -> pd.DataFrame:
    """Quantiles of the closing reserve, and the chance that it has fallen below zero by then.

    Returns are lognormal and independent from year to year, with the scenario's rate as their mean. A debt bears that
    rate.
    """
    random, rows = np.random.default_rng(seed), []
    reserves, depleted = np.full(draws, table["opening_reserve"].iloc[0]), np.zeros(draws, dtype=bool)
    for year in table.itertuples():
        variance = np.log1p((volatility / (1 + year.interest)) ** 2)
        growth = (1 + year.interest) * np.where(
            reserves < 0, 1, random.lognormal(-variance / 2, np.sqrt(variance), draws)
        )
        reserves = reserves * growth + year.primary_balance * np.sqrt(growth)
        depleted |= reserves < 0
        rows.append((year.Index, *np.percentile(reserves, QUANTILES), reserves.mean(), depleted.mean()))
    return pd.DataFrame(rows, columns=["year", *(f"p{each}" for each in QUANTILES), "mean", "depleted"])
