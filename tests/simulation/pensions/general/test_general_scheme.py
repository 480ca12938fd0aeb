"""The French general scheme in a projection."""

import pytest
from support.projection import (
    certain_general_scenario,
    first_departure,
)

from sojourn.simulation import project


def test_general_scheme_by_hand(write):
    """From 21 in 2001 he works until 56 and is then unemployed: 142 quarters worked, and 172 at 63 and a half."""
    result = project(certain_general_scenario(write) | {"credited": {"states": "unemployment", "cohorts": [1980]}})
    assert result.flows["contributions"][0] == pytest.approx(40_000 * 0.1765)
    assert first_departure(result)[["year", "retirement_age", "first_pension"]].tolist() == pytest.approx(
        [2044, 63.5, 20_000]
    )
    # Without the credit, 2036 still has four quarters by its pay: 144 in all, and a pension at 67.
    cohort = result.tables["credited_cohorts"].iloc[0]
    life = 80 + 1 / 12
    cost = 20_000 * (life - 63.5) - 20_000 * 144 / 172 * (life - 67)
    transfer = 7.5 * 0.1765 * 0.9 * 1820 * 10
    assert cohort[
        ["mean_quarters", "mean_delay_months", "cost_constant", "transfer_constant"]
    ].tolist() == pytest.approx([30, 42, cost, transfer])


def test_decote_and_three_children(write):
    """He leaves at 62 with 166 of the 172 quarters: 6 are missing, and he is 20 quarters short of 67."""
    scenario = certain_general_scenario(write) | {"retirement": {"rule": "age", "age": 62}}
    scenario["population"]["children"] = 3
    expected = 40_000 * 0.5 * (1 - 6 * 0.0125) * 166 / 172 * 1.1
    assert first_departure(project(scenario))["first_pension"] == pytest.approx(expected)
