"""The CNRACL's rules and reforms in a projection, each on one life that is worked by hand."""

import pandas as pd
import pytest
from support.careers import agents
from support.projection import (
    CONTRIBUTION_RATE,
    HIGHER_GRADE,
    HIGHER_PAY,
    INDEX_POINT,
    certain_scenario,
    first_departure,
    named_reforms,
    senior,
    uneventful_laws,
    yes_or_no_law,
)

from sojourn.records.careers.grids import SHIPPED
from sojourn.simulation import pension, project


@pytest.mark.parametrize(
    ("changes", "scenario", "route", "age", "rate"),
    [
        ({}, {}, "sedentary", 62, 0.75),
        ({"quarters_before_20": 5}, {}, "long_career", 61.5, 0.75),
        ({"quarters_before_20": 4}, {}, "sedentary", 62, 0.75),
        ({"active_quarters": 68, "service_quarters": 150}, {}, "active", 61.25, 0.75 * 156 / 166),
        ({"service_quarters": 150}, {}, "sedentary", 64, 0.75),
        ({"service_quarters": 150, "part_time": 1}, {}, "sedentary", 64, 0.75 * 164 / 167),
        (
            {"service_quarters": 150},
            {"retirement": {"rule": "age", "age": 60}},
            "sedentary",
            62,
            0.75 * 159 / 167 * 0.9,
        ),
        ({}, {"retirement": {"rule": "age", "age": 64}}, "sedentary", 64, 0.75 * 1.1),
        ({}, {"retirement": {"rule": "replacement", "replacement": 0.65}}, "sedentary", 63.25, 0.75 * 1.0625),
    ],
)
def test_routes_and_rules(write, changes, scenario, route, age, rate):
    member = agents(senior(**HIGHER_GRADE, **changes))
    row = first_departure(project(certain_scenario(write) | scenario | {"population": member}))
    assert row[[f"departures_{route}", "retirement_age", "first_pension"]].tolist() == pytest.approx(
        [1, age, HIGHER_PAY * rate]
    )


def test_the_projection_and_the_calculator_agree(write):
    member = agents(senior(step=1, step_date="2019-12-01", service_quarters=90, other_quarters=70, children=3))
    row = first_departure(project(certain_scenario(write) | {"population": member}))
    case = {
        "person_id": 1,
        "reference_pay": 328 * INDEX_POINT,
        "birth_date": "1960-04-01",
        "pension_date": "2022-04-01",
        "service_quarters": 99,
        "all_scheme_quarters": 169,
        "children": 3,
    }
    alone = pension("cnracl", pd.DataFrame([case])).table.iloc[0]
    # The scenario has no inflation, so its minimum stays at that of 2019.
    assert row["first_pension"] == pytest.approx(alone["annual_pension"] * 1170.82 / 1200.32, abs=0.02)


def test_invalidity_comes_first(write):
    laws = uneventful_laws(invalidity=yes_or_no_law(intercept=-99, **{"age[50+]": 200}))
    scenario = certain_scenario(write) | {
        "laws": laws,
        "population": agents(senior(birth_date="1972-03-31", entry_date="2010-01-01", service_quarters=40)),
    }
    scenario["mortality"] |= {"invalidity_shift": 10}
    flows = project(scenario | {"law": {"severe_invalidity": 1}}).flows.set_index("year")
    assert flows.loc[2022, ["departures_invalidity", "first_pension"]].tolist() == pytest.approx(
        [1, 368 * INDEX_POINT / 2]
    )
    assert flows["retiree_deaths"].idxmax() == 2042


def test_reforms_by_hand(write):
    """Under the law of 2014 she leaves in April 2022 with 169 quarters, 5 of them served from 2021."""
    pay = HIGHER_PAY
    reforms = {
        "later": {"law": {"opening_age": {1960: 63}}},
        "bonuses": {"law": {"bonuses": {"start": 2021}}},
        "points": {"law": {"points": {"start": 2021, "rate": 0.25, "yearly_yield": 0.05}}},
    }
    scenario = certain_scenario(write) | {
        "population": agents(senior(**HIGHER_GRADE)),
        "reform": named_reforms(reforms),
    }
    result = project(scenario)
    expected = {
        "later": 0.75,
        "bonuses": 0.75 * (1 + 0.22 * 5 / 169),
        "points": 0.75 * 164 / 167 + 1.25 * 0.25 * 0.05 * 0.9,
    }
    assert {name: first_departure(result, name)["first_pension"] / pay for name in reforms} == pytest.approx(expected)
    gaps = result.tables["differences"].groupby("scenario")[["contributions", "pensions"]].sum()
    assert gaps.loc["later"].tolist() == pytest.approx([pay * CONTRIBUTION_RATE, -0.75 * pay])
    assert gaps.loc["bonuses", "contributions"] == pytest.approx(1.25 * 0.22 * pay * CONTRIBUTION_RATE)


def test_reclassified_nurses_lose_the_active_category(write):
    nurse = agents(
        senior(
            birth_date="1965-04-01",
            entry_date="1988-01-01",
            grade="HB2",
            step=8,
            service_quarters=128,
            active_quarters=128,
            active_category=1,
        )
    )
    reform = {"name": "A", "reclassify": [{"date": "2021-01-01", "grade": "HB2", "to": "HA2", "forfeits_active": True}]}
    result = project(certain_scenario(write) | {"population": nurse, "reform": [reform]})
    assert [
        first_departure(result, name)[["departures_active", "retirement_age"]].tolist() for name in ("reference", "A")
    ] == [[1, pytest.approx(61)], [0, 65]]
    assert result.tables["differences"].set_index("year")["payroll"].loc[2020:2021].gt(0).tolist() == [False, True]


def test_a_law_applies_from_the_day_it_came_into_force(write):
    """Before 2023, leaving at 58 took 176 quarters, which he has in July 2021. The law of 2023 would ask 169."""
    member = agents(
        senior(birth_date="1962-06-01", entry_date="1977-07-01", service_quarters=170, quarters_before_20=21)
    )
    old, new = (
        project(certain_scenario(write) | {"population": member, "law": {"version": version}}).flows
        for version in (2014, 2026)
    )
    assert old["retirement_age"].max() == pytest.approx(59 + 1 / 12)
    pd.testing.assert_frame_equal(old, new)


def test_later_grids_leave_the_years_before_alone(write, tmp_path):
    grids = pd.read_csv(SHIPPED)
    grids.assign(from_date="2030-01-01", index=grids["index"] + 20).to_csv(tmp_path / "grids.csv", index=False)
    scenario = certain_scenario(write) | {
        "population": agents({"step": 11}),
        "reform": [{"name": "later", "grids": tmp_path / "grids.csv"}],
    }
    gaps = project(scenario).tables["differences"].set_index("year")["payroll"]
    assert not gaps.loc[:2029].any() and gaps[2031] == pytest.approx(20 * INDEX_POINT)
