"""`plot(by=)`. The lines and bars are read back from the axes."""

import numpy as np
import pandas as pd
import pytest
from lifelines import KaplanMeierFitter
from matplotlib.figure import Figure
from support import BASIS, fit, refused, staff
from support.careers import agents, certain, civil_bundle
from support.panels import panel_of
from support.pensions import claimants
from support.projection import INDEX_POINT, certain_scenario, senior
from support.reserves import LAW, TODAY, open_claims
from support.results import FLOWS

from sojourn.common.plotting import Plot, draw
from sojourn.estimation import fit_transitions, fit_workforce, follow_up
from sojourn.fixtures import synthetic_claims
from sojourn.simulation import diff, pension, predict, project, reserve, simulate, solvency, value


def drawn(result, **options):
    return result.plot(Figure().subplots(), **options)


def lines(result, **options):
    """For each label, {x: y}."""
    return {
        line.get_label(): {x: y for x, y in line.get_xydata() if not np.isnan(y)}
        for line in drawn(result, **options).get_lines()
    }


def bars(result, series=None, **options):
    """The length of each bar of a series, by its label. By default the series is the only one."""
    axes = drawn(result, **options)
    (chosen,) = [each for each in axes.containers if series in (None, each.get_label())]
    return {label.get_text(): bar.get_width() for label, bar in zip(axes.get_yticklabels(), chosen, strict=True)}


def test_pooled_claims_against_lifelines():
    claims = synthetic_claims(600, seed=2)
    result = fit(claims, by=["risk", "sex"], observed_to="2025-12-31", entry_test=False)
    start = pd.to_datetime(claims["start_date"])
    end = pd.to_datetime(claims["end_date"])
    entry = (pd.to_datetime(claims["paid_from"]).fillna(start) - start).dt.days
    days = (end.fillna(TODAY) - start).dt.days + 1
    for by, levels in {"sex": claims["sex"], "year": start.dt.year}.items():
        curves = lines(result, by=by)
        assert set(curves) == set(levels.astype(str))
        for level, curve in list(curves.items())[:2]:
            rows = (levels.astype(str) == level) & (days > entry)
            # lifelines counts as at risk those who enter on the day itself.
            estimate = KaplanMeierFitter().fit(days[rows], end[rows].notna(), entry=entry[rows] + 0.5)
            assert curve.pop(0) == 10_000
            np.testing.assert_allclose(list(curve.values()), 10_000 * estimate.predict(30 * np.array(list(curve))))
    with refused("unknown-plot-variable", "'age'", "risk, sex, year", "factors="):
        drawn(result, by="age")


def test_claims_by_factor_by_age_and_in_a_year_that_is_seen_late():
    claims = pd.DataFrame(
        {
            "start_date": ["2023-10-01", "2024-01-01", "2024-01-01", "2024-01-01"],
            "end_date": ["2024-02-01", "2024-01-10", "2024-02-10", "2024-01-20"],
            "birth_date": ["1970-01-01", "1999-01-01", "1998-01-01", None],
            "site": ["x", "x", "y", "y"],
        }
    )
    result = fit(claims, observed_from="2024-01-01", observed_to="2024-12-31", dossier=True, factors="site")
    assert lines(result, by="site")["y"] == {0: 10_000, 1: 5_000, 2: 0}
    by_age = lines(result, by=["age"])
    assert list(by_age) == ["<30", "50-59", "(unknown)"]
    assert by_age["<30"] == {0: 10_000, 1: 5_000, 2: 0}
    # October, November and December have 92 days.
    assert list(lines(result, by="year")) == ["2024", "2023, from day 92"]


def test_workforce_laws_and_predictions():
    # Pay rises by 3% in category A and by 1% in B. Three women in four are in A, and one man in four.
    traits = [("A", "F")] * 3 + [("A", "M"), ("B", "F")] + [("B", "M")] * 3
    first = pd.DataFrame(traits * 50, columns=["category", "sex"]).assign(year=2024, age=40, salary=30_000.0)
    first = pd.concat([first, first.assign(age=41)], ignore_index=True).rename_axis("employee_id").reset_index()
    second = first.assign(year=2025, age=first["age"] + 1, salary=np.where(first["category"] == "A", 30_900, 30_300))
    result = fit_workforce(pd.concat([first, second]), laws="salary", models="glm", select={"salary": "glm"})
    by_sex = {"F": 0.025, "M": 0.015}
    curves = lines(result, by="sex", law="salary")
    assert curves == {sex: pytest.approx({40: rate, 41: rate}, abs=1e-4) for sex, rate in by_sex.items()}
    assert bars(result, by="age") == pytest.approx({"40-49": 0.02}, abs=1e-4)
    assert drawn(result).get_title() == "Salary growth (generalised linear model)"
    with refused("unknown-plot-law", "salary"):
        drawn(result, law="turnover")
    with refused("unknown-plot-variable", "covariates="):
        drawn(result, by="site")

    assert bars(predict(result.bundle, second), by="sex") == pytest.approx(by_sex, abs=1e-4)


def test_a_valuation():
    # There is no discount, growth or exit. The third row is rejected.
    people = staff(
        (62, 18, {"sex": "F", "category": "A"}),
        (44, 0, {"sex": "M", "category": "A"}),
        (50, 3, {"sex": "M", "category": "A", "salary": -1}),
        (54, 10, {"sex": "M", "category": "B"}),
    )
    result = value(people, BASIS | {"scale": "metallurgie"}, sensitivities=False, max_rejected=0.5)
    # Each retires with 20 years, which give 3 months of 1,000. They have earned 18, 0 and 10 twentieths.
    assert bars(result, by="sex") == pytest.approx({"F": 2700, "M": 1500})
    assert bars(result, by="category") == pytest.approx({"A": 2700, "B": 1500})
    assert bars(result, by="age") == pytest.approx({"40-49": 0, "50-59": 1500, "60+": 2700})
    assert bars(result, by="service") == pytest.approx({"<2": 0, "10-19": 4200})
    assert bars(result, by="status") == pytest.approx({"active": 4200})
    assert list(bars(result, by="plan").values()) == pytest.approx([4200])
    with refused("unknown-plot-variable", "plan, status, sex, category, age, service"):
        drawn(result, by="company")


def test_reserves_a_diff_and_a_follow_up():
    past = pd.DataFrame([row for row in LAW for _ in "ab"], columns=["entry", "exit", "event"]).assign(
        risk=list("ab") * 4
    )
    old = fit(past.assign(weight=100), by="risk").bundle
    claims = open_claims(100, 300, 350, 500, risk=list("aabb"))
    result = reserve(old, claims, date=TODAY, rate=0)
    # Each lasts until day 400, at 10 a day. The last is beyond the law.
    assert bars(result, by="risk") == pytest.approx({"a": 4000, "b": 500})
    assert bars(result, by="status") == pytest.approx({"beyond_law (1)": 0, "valued (3)": 4500})

    new = fit(past.replace({"exit": {400: 430}}), by="risk").bundle
    change = diff(old, new, claims=claims[:3], reserving={"date": TODAY, "rate": 0})
    assert bars(change, by="law") == pytest.approx({"Maintenance law": 900 / 4500})
    assert bars(change, by="measure") == pytest.approx({"reserve": 900 / 4500})

    # A quarter should end on day 2. Half of a do, and a quarter of b.
    later = pd.DataFrame({"entry": 0, "exit": 2, "event": [1, 0] * 2, "weight": [50, 50, 25, 75], "risk": list("aabb")})
    followed = follow_up(old, claims=later)
    assert bars(followed, by="segment") == pytest.approx({"a": 1, "b": 0})
    assert bars(followed, by="law") == pytest.approx({"Maintenance law": 0.5})


def test_transitions_and_a_simulation():
    # Out of a, half of the women move and a quarter of the men. Nobody leaves b.
    panel = panel_of(*["ab", "aa"] * 40, *["ab", "aa", "aa", "aa"] * 40, sex=["F"] * 80 + ["M"] * 160)
    result = fit_transitions(panel.assign(synthetic=1), by="sex")
    assert [bars(result, sex, by="sex")["a → b"] for sex in "FM"] == pytest.approx([1 / 2, 1 / 4], abs=1e-6)
    assert bars(result, "observed", by="law") == pytest.approx({"Moves between states": 80 / 240})
    simulated = simulate(result.bundle, panel, periods=1)
    assert lines(simulated, by="state")["b"][0] == pytest.approx(80 / 240)
    assert "Synthetic" in drawn(simulated).get_title()

    people = agents({"children": 0, "weight": 3}, {"children": 2, "weight": 1})
    careers = simulate(civil_bundle(grade=certain("grade", {})), people, periods=4, entrants=0)
    assert lines(careers, by="children")["2"] == dict.fromkeys([1, 2, 3, 4], 0.25)
    assert lines(careers, by="category")["C"] == {2019: 4, 2020: 4}


def test_pensions_a_projection_and_its_solvency(write):
    people = claimants(*[("1958-03-01", "2020-03-01", pay, 167, 0, 167) for pay in (30_000, 40_000)])
    assert bars(pension("cnracl", people), by="route") == pytest.approx({"sedentary": 35_000 * 0.75})

    members = agents(*[senior(service_quarters=170)] * 5, {"service_quarters": 40, "active_quarters": 0})
    result = project(certain_scenario(write) | {"population": members, "horizon": 2031})
    headcounts = lines(result, by="population")
    assert (headcounts["contributors"][2020], headcounts["contributors"][2031], headcounts["retirees"][2031]) == (
        6,
        1,
        5,
    )
    assert sum(sum(route.values()) for route in lines(result, by="route").values()) == 5
    assert bars(result, by="sex") == pytest.approx({"F": 368 * INDEX_POINT * 0.75}, rel=1e-4)

    flows = pd.concat([FLOWS.assign(scenario="as is"), FLOWS.assign(scenario="$ more $", contributions=30)])
    assert lines(solvency(flows, reserve=30, interest=0), by="scenario") == {
        "as is": {2026: 20, 2027: 5, 2028: -15},
        "$ more $": {2026: 30, 2027: 25, 2028: 15},
    }


def test_long_names_stay_inside_the_figure():
    plot = Plot("Title", pd.DataFrame({"gap": [0.0007, -0.0008]}, ["A company with a very long name indeed", "B"]))
    axes = draw(plot, ax=None, label=None)
    axes.figure.canvas.draw()
    assert all(name.get_window_extent().x0 >= 0 for name in axes.get_yticklabels())
