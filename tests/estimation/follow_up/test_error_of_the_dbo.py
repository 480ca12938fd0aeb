"""How far a DBO is expected to move from one fit to the next, by the error of its laws alone."""

import numpy as np
import pandas as pd
import pytest
from support import (
    BASIS,
    staff,
    valued,
)
from support.follow_up import steady_census

from sojourn.estimation import fit_workforce
from sojourn.simulation import value
from sojourn.simulation.ias19.analyses import intervals


@pytest.fixture
def steady():
    return steady_census()


def test_standard_error_of_the_dbo_against_its_spread():
    people, found = staff(*[(age, 5) for age in range(30, 60, 3)]), []
    for seed in range(30):
        random = np.random.default_rng(seed)
        ages = random.uniform(20, 64, 3000)
        quits = random.random(3000) < 1 / (1 + np.exp(1 + ages / 20))
        census = pd.DataFrame(
            {"year": 2024, "employee_id": range(3000), "age": ages, "exit_reason": np.where(quits, "resignation", "")}
        )
        bundle = fit_workforce(
            census, models=["glm"], laws=["turnover"], select={"turnover": "glm"}, last_year="known"
        ).bundle
        result = valued(people, {"sensitivities": seed < 3}, turnover=bundle)
        found.append((result.total, result.tables["intervals"]["std_error"].iloc[-1] if seed < 3 else np.nan))
    totals, errors = np.array(found).T
    assert np.nanmean(errors) == pytest.approx(totals.std(ddof=1), rel=0.3)


def test_error_of_a_flat_growth_by_hand_and_on_a_sample(steady, monkeypatch):
    """A DBO due in n years moves by n times the error in the log of growth."""
    fit = fit_workforce(steady, models=["classical"], laws=["salary"], from_year=2022)
    error = fit.bundle.laws["salary.classical"].error.coefficients.item()
    both = steady.merge(steady.assign(year=steady["year"] - 1), on=["employee_id", "year", "category"]).query(
        "year >= 2022"
    )
    ratios = both["salary_y"] / both["work_rate_y"] / both["salary_x"] * both["work_rate_x"]
    ratios /= ratios.groupby(both["year"]).transform("mean")
    # The flat rate is a mean weighted by relative pay × service², at the middle of the year.
    pay = np.log(both["salary_x"] / both["work_rate_x"])
    service = both["year"] + 1.5 - (1970 + both["hire_date_x"].to_numpy("M8[D]").astype(int) / 365.25)
    weights = np.exp(pay - pay.groupby(both["year"]).transform("mean")) * service**2
    spread = np.sqrt(((ratios / np.average(ratios, weights=weights) - 1) ** 2).mean())
    assert error == pytest.approx(spread * np.linalg.norm(weights) / weights.sum(), rel=0.01)
    monkeypatch.setattr(intervals, "_SAMPLE", 100)
    result = value(steady, BASIS | {"scale": "metallurgie", "salary_growth": fit.bundle})
    years = result.employees["retirement_age"] - result.employees["age"]
    assert result.tables["intervals"]["std_error"][0] == pytest.approx(
        error * result.employees["dbo"] @ years, rel=0.01
    )
