"""The cost of credited periods."""

import numpy as np
import pytest
from support import notice
from support.careers import agents, certain
from support.projection import (
    HIGHER_GRADE,
    HIGHER_PAY,
    certain_general_scenario,
    certain_scenario,
    senior,
    uneventful_laws,
)

from sojourn.simulation import project
from sojourn.simulation.projection.results.credited import break_even


def test_credited_leave(write):
    """On sick leave from 2020, she has her 167 quarters at 64. Without them, she leaves at 67 with 150."""
    scenario = certain_scenario(write) | {
        "laws": uneventful_laws(state=certain("state", {"activity": "sick_leave", "sick_leave": "sick_leave"})),
        "population": agents(senior(**HIGHER_GRADE, service_quarters=150)),
        "credited": {"states": ["sick_leave"], "cohorts": [1960], "flat_wage": 1000, "rate": 0.1},
    }
    cohort = project(scenario).tables["credited_cohorts"].iloc[0]
    years_retired = 16 + 1 / 12
    cost = 0.75 * HIGHER_PAY * (years_retired - 150 / 167 * (years_retired - 3))
    found = cohort[["mean_quarters", "mean_delay_months", "cost_constant", "transfer_constant"]]
    assert found.tolist() == pytest.approx([17, 36, cost, 425])


def test_a_state_that_the_scheme_does_not_credit_is_named(write):
    scenario = certain_general_scenario(write) | {"credited": {"states": "employment"}}
    assert notice(project(scenario), "nothing-credited").text.values["states"] == ["employment"]


def test_break_even():
    assert break_even(np.array([0, -100, 0, 110.25, 0])) == pytest.approx(0.05)
    assert np.isnan(break_even(np.array([1.0, 1])))
