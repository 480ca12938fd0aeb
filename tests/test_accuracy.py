"""A quick part of benchmarks/accuracy.py: amounts against the truth, on extracts drawn from known laws."""

import ast

import pandas as pd
import pytest
from accuracy import SITUATIONS, SPIKE, try_book, try_company, try_refit
from known_staff import Company
from support import ROOT

QUICK = {"models": "glm"}


def test_the_generators_share_no_code_with_the_estimators():
    for name in ("known_staff.py", "known_claims.py"):
        nodes = list(ast.walk(ast.parse((ROOT / "benchmarks" / name).read_text("utf-8"))))
        imported = {node.module for node in nodes if isinstance(node, ast.ImportFrom)}
        imported |= {alias.name for node in nodes if isinstance(node, ast.Import) for alias in node.names}
        assert imported == {"dataclasses", "numpy", "pandas"}


def test_every_family_is_near_the_true_dbo_of_clean_censuses():
    outcome = try_company(
        Company(employees=2500, censuses=10), 0, every_family=True, models="glm,tree,boosting", trials=2
    )
    assert all(abs(outcome[family]) < 0.015 for family in ("error", "classical", "glm", "tree", "boosting")), outcome
    assert (outcome["warned"], outcome["covered"]) == ([], True)


@pytest.mark.parametrize("censuses", [7, 14])
def test_a_spike_in_pay(censuses):
    outcome = try_company(Company(employees=28_000 // censuses, censuses=censuses, rises=SPIKE), 0, **QUICK)
    assert abs(outcome["error"]) < 0.03 and outcome["warned"] == ["pay-level"]


def test_dismissals():
    company = Company(dismissals=0.02)
    runs = pd.DataFrame(try_company(company, seed, "other-exits", models="classical") for seed in range(3))
    assert abs(runs["error"].mean()) < 0.03 and abs(runs["reading_error"].mean()) < 0.03
    assert all("other-exits" in warned for warned in runs["warned"])


def test_resignations_after_55_under_the_classical_table():
    """One large company stands for many of 300, whose errors have a spread of 7% each."""
    outcome = try_company(Company(employees=9000, late_resignations=0.04), 0, models="classical")
    assert abs(outcome["error"]) < 0.03 and "zero-age" in outcome["warned"]


def test_one_more_year_moves_the_dbo_as_under_a_glm():
    moves = try_refit(Company(employees=800, censuses=10), 0, models="glm,tree")
    assert abs(moves["default"]) < abs(moves["glm"]) + 0.005


@pytest.mark.parametrize("name", ["late-closures", "trend", "gradual-trend"])
def test_the_alternative_is_the_true_reserve(name):
    situation = SITUATIONS[name]
    runs = pd.DataFrame(try_book(situation.source, seed, situation.reading) for seed in range(4))
    assert abs(runs["error"].mean()) > 0.1 and abs(runs["reading_error"].mean()) < 0.03
    assert all(situation.reading in warned for warned in runs["warned"])


@pytest.mark.parametrize(("name", "seeds", "most"), [("clean-claims", 11, 0.015), ("last-day-paid", 3, 0.03)])
def test_the_default_is_the_true_reserve(name, seeds, most):
    runs = pd.DataFrame(try_book(SITUATIONS[name].source, seed) for seed in range(seeds))
    assert abs(runs["error"].mean()) < most
    assert name != "clean-claims" or (runs["warned"].str.len() > 0).mean() < 0.1
