"""A salary law compounded over many years: back-tested on the past, and projected over a career.

See docs/workforce.md.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import pandas as pd

from sojourn.bundle.yearly import YearlyLaw
from sojourn.common.notices import Level, Notice
from sojourn.estimation.workforce.contest.results import Contest
from sojourn.estimation.workforce.salary import messages

CAREER_YEARS = 40
_COHORT_SIZE = 500
# The payroll of fewer employees would show their own rises.
_FEWEST_EMPLOYEES = 5
# A career's mean yearly growth is implausible this far from the mean that was observed.
_LARGEST_PLAUSIBLE_GAP = 0.04


class ProjectedYear(NamedTuple):
    """One year of a projection.

    Attributes:
        years: The number of years since the start.
        multiple: Each employee's salary, over the salary at the start.
        outside: Whether a covariate of each employee lay beyond the fitted range in this year.
    """

    years: int
    multiple: np.ndarray
    outside: np.ndarray


class _BacktestRow(NamedTuple):
    """A row of salary_backtest.csv."""

    model: str
    years: int
    employees: int
    error: float


class _ProjectionRow(NamedTuple):
    """A row of salary_projection.csv. `lowest`, `median` and `highest` are mean yearly rates of growth."""

    model: str
    years: int
    median_factor: float
    lowest: float
    median: float
    highest: float
    outside_range: int
    employees: int


def project_pay(law: YearlyLaw, staff: pd.DataFrame, horizon: int, inflation: float) -> Iterator[ProjectedYear]:
    """Follow employees year after year, without promotion.

        multiple after n years = Π over those years of (1 + the growth at that year's age, service and salary)

    For a law that is net of prices, so is the multiple. `inflation` then only keeps the salary in step with the mean
    salary of each year, against which the law reads it.
    """
    price_ratio = 1 + inflation if law.real else 1
    multiple = np.ones(len(staff))
    for years in range(1, horizon + 1):
        pay_ratio = 1 + law.predict(staff)
        multiple = multiple * pay_ratio
        yield ProjectedYear(years=years, multiple=multiple, outside=_outside_range(law, staff))
        one_year_on = {name: staff[name] + 1 for name in ("year", "age", "service") if name in staff}
        staff = staff.assign(**one_year_on, salary=staff["salary"] * pay_ratio * price_ratio)


def _outside_range(law: YearlyLaw, staff: pd.DataFrame) -> np.ndarray:
    covariates = law.prepared(staff)
    outside = np.zeros(len(staff), dtype=bool)
    for feature in law.features:
        outside |= feature.outside(covariates)
    return outside


def backtest(contest: Contest, inflation: float) -> pd.DataFrame:
    """salary_backtest.csv: each model, as fitted before the validation years, projects the first of them onwards.

        error after n years = Σ salary × projected multiple / Σ salary × actual multiple − 1

    The sums are over those who stayed in their category all along. Both multiples are at the usual general level, so
    that the career effect alone is tested. The table is empty if the models were not validated in time order.

    The salary is that of the first validation census. The actual multiple is the product over the n years of y, next
    year's salary over this year's. The projected one is the product of 1 + the model's rate of growth, as the employee
    ages. A general level is a year's rise of pay common to all. A horizon with fewer than five employees is left out.
    """
    if not contest.split or not contest.split.in_time:
        return pd.DataFrame()
    sample = contest.sample
    staff = contest.split.folds[0].test.frame
    censuses = range(staff["year"].iloc[0], sample.frame["year"].max() + 1)
    ratios = pd.Series(sample.y, pd.MultiIndex.from_frame(sample.frame[["_person", "year"]])).unstack()
    # By employee and year. It is NaN from the first year in which the employee left or changed category.
    actual_multiples = ratios.reindex(index=staff["_person"], columns=censuses).to_numpy().cumprod(axis=1)

    rows = []
    for model, entrant in contest.entrants.items():
        assert entrant.earliest is not None
        for projected in project_pay(entrant.earliest, staff, len(censuses), inflation):
            actual = actual_multiples[:, projected.years - 1]
            stayed = np.isfinite(actual)
            if stayed.sum() >= _FEWEST_EMPLOYEES:
                salary = staff["salary"].to_numpy()[stayed]
                error = salary @ projected.multiple[stayed] / (salary @ actual[stayed]) - 1
                rows.append(_BacktestRow(model=model, years=projected.years, employees=int(stayed.sum()), error=error))
    return pd.DataFrame(rows, columns=_BacktestRow._fields)


def career_projections(contest: Contest, census: pd.DataFrame, inflation: float) -> tuple[pd.DataFrame, list[Notice]]:
    """salary_projection.csv: forty years for the 500 youngest employees of the last census, under every model.

        multiple after n years = Π over those years of (1 + the model's growth at that year's age, service and salary)
        mean yearly growth = multiple^(1 / n) − 1

    A model gets a notice if the mean yearly growth of some career is over four points from the observed mean.

    Each row has the lowest, the median and the highest of that growth, for one model and one n. The notice looks at
    n = 40, and the observed mean is the mean yearly growth of the sample that the models were fitted on, as restated to
    the usual general level of pay rises. Only employees with a salary are followed; without ages, they are the latest
    hired.
    """
    cohort = _youngest_employees(census)
    observed = contest.sample.mean_rate
    rows = []
    notices = []
    for model, entrant in contest.entrants.items():
        career = [_summary(model, year) for year in project_pay(entrant.law, cohort, CAREER_YEARS, inflation)]
        rows += career
        end = career[-1]
        if max(end.highest - observed, observed - end.lowest) > _LARGEST_PLAUSIBLE_GAP:
            level: Level = "serious" if model == contest.retained else "warning"
            notices.append(messages.implausible_salaries(model, end.lowest, end.highest, observed, level))
    return pd.DataFrame(rows, columns=_ProjectionRow._fields), notices


def _youngest_employees(census: pd.DataFrame) -> pd.DataFrame:
    """Of those who have a salary in the last census: the youngest, or without ages the latest hired."""
    paid = census[census["salary"].notna()]
    last_census = paid[paid["year"] == paid["year"].max()]
    return last_census.sort_values("age" if "age" in census else "service", kind="stable")[:_COHORT_SIZE]


def _summary(model: str, projected: ProjectedYear) -> _ProjectionRow:
    """The spread of the cohort after n years, where mean yearly growth = multiple^(1 / n) − 1.

    An employee's `multiple` is the projected salary over that at the start. The growth is given for the lowest, the
    median and the highest multiple. `outside_range` counts the employees who have, in that year, a covariate beyond the
    range that the law was fitted on.
    """
    lowest, median, highest = np.quantile(projected.multiple, [0, 0.5, 1]) ** (1 / projected.years) - 1
    return _ProjectionRow(
        model=model,
        years=projected.years,
        median_factor=float(np.median(projected.multiple)),
        lowest=lowest,
        median=median,
        highest=highest,
        outside_range=int(projected.outside.sum()),
        employees=len(projected.multiple),
    )
