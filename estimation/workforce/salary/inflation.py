"""The growth of pay against that of prices. See docs/workforce.md."""

import pandas as pd
from scipy import stats

from sojourn.estimation.workforce.samples import Sample

_FEWEST_YEARS_FOR_A_TEST = 4
# A series that varies less than this is constant, and has no correlation.
_LEAST_SPREAD = 1e-12


def median_inflation(sample: Sample, price_ratios: pd.Series) -> float:
    """The median yearly rate of inflation, over the years of the sample."""
    return float(price_ratios.reindex(sample.frame["year"].unique()).median() - 1)


def inflation_tables(pay_ratios: pd.Series, years: pd.Series, price_ratios: pd.Series) -> dict[str, pd.DataFrame]:
    """inflation.csv, with each year's mean growth of pay beside its inflation; and inflation_tests.csv.

        salary_growth = the year's mean of the pay ratios − 1        inflation = its price ratio − 1

    The tests of no correlation take each year as one observation. Employees share their year's inflation, so counting
    each of them would make anything significant.

    The tests are Pearson's and Spearman's. They need four years, over which both series vary.

    Args:
        pay_ratios: Next year's salary over this year's, as observed, for each row of the salary sample.
        years: The census year of each of those rows.
        price_ratios: By census year, next year's price index over its own.
    """
    mean_growth = pay_ratios.groupby(years).mean() - 1
    yearly = pd.DataFrame({"salary_growth": mean_growth, "inflation": price_ratios - 1}).dropna()
    # A row is named after the year of the rise, which follows the census.
    tables = {"inflation": yearly.set_axis(yearly.index + 1).rename_axis("year").reset_index()}
    if len(yearly) < _FEWEST_YEARS_FOR_A_TEST or not (yearly.std() > _LEAST_SPREAD).all():
        return tables

    growth, inflation = yearly.to_numpy().T
    tests = {"pearson": stats.pearsonr(growth, inflation), "spearman": stats.spearmanr(growth, inflation)}
    rows = [
        {"test": name, "years": len(yearly), "correlation": test.statistic, "p_value": test.pvalue}
        for name, test in tests.items()
    ]
    tables["inflation_tests"] = pd.DataFrame(rows)
    return tables
