"""The outcome of each law, on small histories worked by hand."""

import pandas as pd
import pytest
from support import refused
from support.censuses import (
    census,
    person,
    targets_of,
    warning_quotes,
)

from sojourn.estimation import fit_workforce
from sojourn.estimation.workforce.promotion import observed_moves


def test_the_example_of_the_workforce_page():
    reasons = ["resignation"] * 10 + ["dismissal"] * 20 + [""] * 170
    first = pd.DataFrame({"employee_id": range(200), "year": 2024, "age": 40, "exit_reason": reasons})
    first = first.assign(category="Employé", salary=30_000)
    second = first[30:].assign(year=2025, age=41, salary=30_600)
    second.loc[second.index[:17], ["category", "salary"]] = "Cadre", 33_600
    tables = fit_workforce(pd.concat([first, second])).tables

    def row_of(law):
        return tables[f"{law}_table"].query("age == 40 and category == 'Employé'").iloc[0]

    rates = [row_of(law)["rate"] for law in ("turnover", "salary", "promotion")]
    assert rates == pytest.approx([10 / 190, 0.02, 17 / 170])
    assert tables["promotion_moves"].to_numpy().tolist() == [["Employé", "Cadre", 1, pytest.approx(0.12)]]
    assert row_of("salary")["promotion_effect"] == pytest.approx(0.01)


def test_targets_by_hand():
    frame = census(
        person("quits", [2018], exit_reason="Démission"),
        person("dismissed", [2018], exit_reason="licenciement"),
        person("retired", [2018], exit_reason="retraite", exit_date="2019-04-01"),
        person("part-time", [2018, 2019], salary=[30_000, 15_300], work_rate=[1, 0.5]),
        person("promoted", [2018, 2019], salary=[30_000, 36_000], category=["low", "high"]),
        years=[2018, 2019],
    ).fillna({"work_rate": 1, "category": "low"})
    targets = targets_of(frame)
    assert targets.samples["turnover"].mean == pytest.approx(1 / (4 + 0.5 + 91 / 365.25))
    assert targets.samples["salary"].y.tolist() == pytest.approx([1, 1.02])
    assert targets.samples["promotion"].mean == pytest.approx(1 / 3)
    assert targets.moves.rows == (("low", "high", 1, pytest.approx(0.2)),)
    assert not [name for name in targets.census if name.startswith("_") and name != "_person"]


def test_the_salary_table_gives_the_effect_of_promotions():
    """One employee in four is promoted, with a rise of 12% against 2%."""
    stayers = [person(f"S{n}", [2020, 2021], category="Employé", salary=[30_000, 30_600]) for n in range(30)]
    promoted = [
        person(f"P{n}", [2020, 2021], category=["Employé", "Cadre"], salary=[30_000, 33_600]) for n in range(10)
    ]
    table = fit_workforce(pd.concat(stayers + promoted), laws="salary,promotion").tables["salary_table"]
    row = table.query("age == 35 and category == 'Employé'").iloc[0]
    assert [row["rate"], row["promotion_effect"]] == pytest.approx([0.02, 0.25 * 0.1])


def test_the_rise_of_a_rare_move_is_drawn_towards_the_overall_one():
    """Eight promotions bring 10%, and two bring 30%: 14% in all."""
    destinations = pd.Series(["middle"] * 8 + ["high"] * 2)
    high, middle = observed_moves(pd.Series(["low"] * 10), destinations, pd.Series([1.1] * 8 + [1.3] * 2))
    assert [high.share, high.rise] == pytest.approx([0.2, (2 * 0.3 + 10 * 0.14) / 12])
    assert [middle.share, middle.rise] == pytest.approx([0.8, (8 * 0.1 + 10 * 0.14) / 18])


@pytest.mark.parametrize(
    ("settings", "code", "facts"),
    [
        ({"covariates": "exit_date"}, "covariate-leaks-outcome", ["exit_date"]),
        (
            {"covariates": "why", "column": {"why": "exit_reason", "exit_reason": "exit_reason"}},
            "covariate-leaks-outcome",
            ["--covariates why"],
        ),
        ({}, "no-resignation-reason", ["'DEPART'", "--turnover-reason"]),
        ({"turnover_reason": "quit"}, "unknown-turnover-reason", ["'quit'", "'DEPART'"]),
        ({"select": {"turnover": "forest"}, "models": "glm"}, "model-not-fitted", ["classical, glm"]),
        ({"real": True}, "setting-needs-another", ["--real", "--prices"]),
        ({"laws": "promotion"}, "no-law-can-be-fitted", ["category"]),
    ],
)
def test_bad_settings(settings, code, facts):
    with refused(code, *facts):
        fit_workforce(census(person("X", [2018], exit_reason="DEPART")), **settings)


def test_a_stated_order_must_have_every_category():
    frame = person("X", [2020, 2021], category=["Employé", "Cadre"])
    with refused("categories-left-out", "'Cadre'", setting="categories"):
        targets_of(frame, categories="Employé")


@pytest.mark.parametrize(
    ("label", "code", "fact"),
    [("DEM - Démission", "reason-not-counted", "'DEM - Démission'"), ("DV", "reason-vanishes", "2020")],
)
def test_a_reason_that_changes_its_name_is_noticed(label, code, fact):
    leavers = [
        person(f"{year} {number}", [year], exit_reason=reason)
        for year, reason in ((2018, "démission"), (2019, label))
        for number in range(12)
    ]
    assert warning_quotes(fit_workforce(census(*leavers), laws="turnover"), code, fact)
