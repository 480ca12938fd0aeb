"""The rates of turnover, salary growth and promotion that a valuation applies, as means over its employees.

They are read from the projection of careers itself, so they hold all that it does to a law: the zero age, the general
level of pay rises, the fallbacks. See docs/ias19-report.md.
"""

from collections.abc import Sequence

import numpy as np
import pandas as pd
from pandas.api.types import union_categoricals

from sojourn.common.small_groups import SMALLEST_GROUP
from sojourn.records.census.reading import categorical
from sojourn.records.census.staff import ACTIVE, Staff
from sojourn.simulation.ias19.basis.assumptions import Assumptions
from sojourn.simulation.ias19.basis.fitted_laws import FittedLaw
from sojourn.simulation.ias19.benefits.careers import Careers
from sojourn.simulation.ias19.obligation import blocks
from sojourn.simulation.ias19.results.privacy import (
    POOLED,
    band_starts,
    counts_of,
    groups_to_pool,
    pooled,
)

RATES = ("turnover", "salary_growth", "promotion", "salary_growth_with_promotions")
_COLUMNS = ("valuation_date", "by", "category", "age", "employees", *RATES)
# What the column `by` says, and the columns that then name the group.
_GROUPINGS = {"all": [], "age": ["age"], "category": ["category"], "category and age": ["category", "age"]}
_YEARS_A_BAND = 5
# A smaller category is pooled, or it would leave every category with a single band of age.
_FEWEST_IN_A_CATEGORY = 20


def rates_table(valuations: Sequence[tuple[Staff, Assumptions]]) -> pd.DataFrame:
    """rates.csv: for each valuation, the plain mean of the rates that apply to its employees at its date.

    The means are over all, by age, by category, and by both. The groups are the same at both dates, and none has fewer
    than five employees. A valuation of fewer than five has no row.
    """
    by_date = {
        staff.date.isoformat(): _rates_by_employee(staff.take(staff["status"] == ACTIVE), assumptions)
        for staff, assumptions in valuations
        if (staff["status"] == ACTIVE).sum() >= SMALLEST_GROUP
    }
    if not by_date:
        return pd.DataFrame(columns=_COLUMNS)
    people = pd.concat([rates.drop(columns="category") for rates in by_date.values()], ignore_index=True)
    sizes = [len(rates) for rates in by_date.values()]
    dates = pd.Categorical.from_codes(np.repeat(np.arange(len(sizes)), sizes), list(by_date))
    categories = union_categoricals([rates["category"] for rates in by_date.values()])
    is_pooled = groups_to_pool(counts_of(categories, dates), _FEWEST_IN_A_CATEGORY) | (categories.categories == POOLED)
    categories = pooled(categories, is_pooled)

    ages = _joined_bands(_five_year_bands(people["age"].to_numpy()), dates)
    people = people.assign(valuation_date=dates, category=categories)
    parts = [_means(people, "all"), _means(people.assign(age=_named(ages)), "age")]
    if len(categories.unique()) > 1:
        # These bands are made of whole bands of the table by age, so that no few people lie between the two.
        cells = pd.Categorical(categories.codes.astype(int) * len(sizes) + dates.codes)
        wider_ages = _joined_bands(ages, cells)
        parts += [_means(people, "category"), _means(people.assign(age=_named(wider_ages)), "category and age")]
    return pd.concat(parts, ignore_index=True).reindex(columns=_COLUMNS)


def _rates_by_employee(employees: Staff, assumptions: Assumptions) -> pd.DataFrame:
    """Each employee's age, category and RATES. A rate that the valuation does not have is NaN.

        salary growth with promotions = the mean salary in a year's time, if still employed / today's − 1

    It differs from salary growth only on a fitted law, since a table already includes promotions.
    """
    laws = assumptions.laws
    rates = {name: np.full(len(employees), np.nan) for name in RATES}
    for rows, people in blocks(employees, laws):
        one_year = np.ones(len(people))
        careers = Careers(people, laws, assumptions.matcher, horizon=one_year)
        rates["turnover"][rows] = careers.rate_today("turnover")
        rates["salary_growth"][rows] = careers.rate_today("salary")
        if laws.promotion:
            rates["promotion"][rows] = careers.rate_today("promotion")
        if laws.promotion and isinstance(laws.salary, FittedLaw):
            rates["salary_growth_with_promotions"][rows] = careers.at(one_year).mean_salary / people["salary"] - 1

    if "category" in employees.labels:
        labels = employees.labels["category"]
        categories = categorical(labels)
    else:
        categories = pd.Categorical.from_codes(np.zeros(len(employees), dtype=int), [POOLED])
    return pd.DataFrame({"age": employees["age"], "category": categories, **rates})


def _five_year_bands(ages: np.ndarray) -> pd.Categorical:
    """Each person's band, as an interval of ages, from the band of the youngest to that of the oldest."""
    bands = ages.astype(int) // _YEARS_A_BAND
    limits = np.arange(bands.min(), bands.max() + 2) * _YEARS_A_BAND
    return pd.Categorical.from_codes(bands - bands.min(), pd.IntervalIndex.from_breaks(limits, closed="left"))


def _joined_bands(bands: pd.Categorical, groups: pd.Categorical) -> pd.Categorical:
    """Each person's band, once neighbours are joined so that no group has from 1 to 4 people in any."""
    starts = band_starts(counts_of(bands, groups))
    limits = [*bands.categories.left[starts], bands.categories.right[-1]]
    codes = np.searchsorted(starts, bands.codes, side="right") - 1
    return pd.Categorical.from_codes(codes, pd.IntervalIndex.from_breaks(limits, closed="left"))


def _named(bands: pd.Categorical) -> pd.Categorical:
    return bands.rename_categories([f"{band.left}–{band.right - 1}" for band in bands.categories])


def _means(people: pd.DataFrame, by: str) -> pd.DataFrame:
    keys = ["valuation_date", *_GROUPINGS[by]]
    groups = people.groupby(keys, observed=True)
    means = groups[list(RATES)].mean().assign(employees=groups.size(), by=by)
    return means.reset_index().astype(dict.fromkeys(keys, object))
