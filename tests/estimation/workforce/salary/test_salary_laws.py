"""Salary laws: the general level, inflation, and projections over a career."""

import numpy as np
import pandas as pd
import pytest
from support import codes, refused
from support.censuses import (
    employees,
    person,
)

from sojourn.bundle.archive import companion_of
from sojourn.bundle.companions import PAY_LEVELS
from sojourn.bundle.pay_levels import PayLevels
from sojourn.estimation import fit_workforce
from sojourn.fixtures import synthetic_census
from sojourn.fixtures.census_laws import illustrative_prices
from sojourn.simulation import predict


def test_the_example_of_the_general_level_of_pay():
    rises = [0.02] * 10 + [0.06, 0.05, 0.035]
    salaries = 30_000 * np.cumprod([1, *(1 + rise for rise in rises)])
    frame = pd.concat([person(f"S{number}", range(2012, 2026), salary=salaries) for number in range(5)])
    result = fit_workforce(frame, laws="salary", models="classical")
    levels = result.tables["pay_levels"]
    assert levels["level"].tolist() == pytest.approx(rises)
    assert levels.query("exceptional")["year"].tolist() == [2023, 2024, 2025]
    assert result.tables["salary_table"]["rate"].to_numpy() == pytest.approx(0.02)
    assert companion_of(result.bundle, PAY_LEVELS, PayLevels).recent() == pytest.approx(0.048, abs=0.0005)


def test_a_real_law_needs_the_prices_of_every_year(write):
    prices = write("year,index\n2019,100\n2020,102\n", "prices.csv")
    with refused("price-index-missing", 2020, 2021, setting="prices"):
        fit_workforce(person("X", [2019, 2020, 2021]), prices=prices, real=True)


def test_salaries_stay_plausible_for_forty_years_under_every_family(tmp_path):
    census = synthetic_census(1500, seed=4)
    illustrative_prices().to_csv(tmp_path / "prices.csv", index=False)
    result = fit_workforce(census, laws="salary", trials=2, prices=tmp_path / "prices.csv")
    final = result.tables["salary_projection"].query("years == 40")
    assert len(final) == 5
    assert final[["lowest", "highest"]].stack().between(0.01, 0.045).all()
    assert result.tables["salary_backtest"]["error"].abs().max() < 0.05
    yearly, tests = result.tables["inflation"], result.tables["inflation_tests"].set_index("test")
    assert yearly["inflation"][0] == pytest.approx(0.02)
    assert tests.loc["pearson", "correlation"] == pytest.approx(
        np.corrcoef(yearly["inflation"], yearly["salary_growth"])[0, 1]
    )
    assert tests.loc["spearman", "p_value"] < 0.001

    real = fit_workforce(census, laws="salary", models="glm", prices=tmp_path / "prices.csv", real=True)
    expected = ((1 + yearly["salary_growth"]) / (1 + yearly["inflation"])).median() - 1
    assert real.tables["pay_levels"]["usual_real_level"][0] == pytest.approx(expected, abs=0.0005)
    net = predict(real.bundle, employees())
    assert "real-growth" in codes(net)
    assert predict(real.bundle, employees(), inflation=0.02).table["salary_growth"].item() == pytest.approx(
        1.02 * (1 + net.table["salary_growth"].item()) - 1
    )
