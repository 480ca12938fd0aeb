"""Each public function on a small input, with the command that does the same."""

from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

import pandas as pd

from sojourn.estimation import fit_maintenance, fit_transitions, fit_workforce, follow_up
from sojourn.fixtures import synthetic_census, synthetic_claims, typical_careers
from sojourn.fixtures.career_laws import bundle_of, true_model
from sojourn.simulation import diff, pension, predict, project, reserve, simulate, solvency, value
from support.careers import agents
from support.panels import panel_of
from support.pensions import claimants

_BASIS = """valuation_date = 2025-12-31
discount_rate = 0.03
salary_growth = 0.02
turnover = "census.bundle"
mortality = "none"
retirement_age = 64
employer_charges = 0.4
scale = "metallurgie"
"""
_SCENARIO = """start = 2019
horizon = 2022
laws = "civil.bundle"
population = "members.csv"
replications = 1
economy = {prices = 0.02, index_point = 0.02, entrants = 0}
mortality = {table = "TH-TF-00-02"}
"""
FLOWS = pd.DataFrame({"year": [2026, 2027, 2028], "payroll": 100, "contributions": 20, "pensions": [30, 35, 40]})
_WORKFORCE = {"laws": "turnover", "models": "classical"}


class Call(NamedTuple):
    """Both are run in the folder of `write_inputs`. The command lacks its `--out`."""

    function: Callable
    command: str


CALLS = {
    "maintenance": Call(
        lambda: fit_maintenance("claims.csv", observed_to="2025-12-31", recompute=False),
        "maintenance claims.csv --observed-to 2025-12-31",
    ),
    "workforce": Call(
        lambda: fit_workforce("census.csv", **_WORKFORCE), "workforce census.csv --laws turnover --models classical"
    ),
    "transitions": Call(lambda: fit_transitions("panel.csv"), "transitions panel.csv"),
    "follow-up": Call(lambda: follow_up("census.bundle", census="census.csv"), "follow-up census.bundle census.csv"),
    "reserve": Call(
        lambda: reserve("claims.bundle", "open.csv", date="2025-12-31", rate=0.02),
        "reserve claims.bundle open.csv --date 2025-12-31 --rate 0.02",
    ),
    "predict": Call(lambda: predict("census.bundle", "census.csv"), "predict census.bundle census.csv"),
    "value": Call(
        lambda: value("census.csv", "basis.toml", sensitivities=False),
        "value census.csv --basis basis.toml --no-sensitivities",
    ),
    "simulate": Call(
        lambda: simulate("panel.bundle", "panel.csv", periods=3), "simulate panel.bundle panel.csv --periods 3"
    ),
    "cnracl": Call(lambda: pension("cnracl", "cnracl.csv"), "pension cnracl cnracl.csv"),
    "oasdi": Call(lambda: pension("oasdi", "oasdi.csv"), "pension oasdi oasdi.csv"),
    "project": Call(lambda: project("scenario.toml"), "project scenario.toml"),
    "solvency": Call(
        lambda: solvency("flows.csv", reserve=30, interest=0), "solvency flows.csv --reserve 30 --interest 0"
    ),
    "diff": Call(lambda: diff("claims.bundle", "census.bundle"), "bundle diff claims.bundle census.bundle"),
}


def write_inputs(folder: Path) -> None:
    claims = synthetic_claims(400, seed=1)
    census = synthetic_census(150, seed=1).query("year > 2021")
    panel = panel_of(*["aabba", "babaa", "aaabb"] * 4).assign(synthetic=1)
    tables = {
        "claims": claims,
        "open": claims[claims["end_date"].isna()],
        "census": census,
        "panel": panel,
        "cnracl": claimants(*[("1958-03-01", "2020-03-01", 30_000, 150, 0, 157)] * 6),
        "oasdi": typical_careers(),
        "members": agents(*[{}] * 6),
        "flows": FLOWS,
    }
    for name, table in tables.items():
        table.to_csv(folder / f"{name}.csv", index=False)
    (folder / "basis.toml").write_text(_BASIS)
    (folder / "scenario.toml").write_text(_SCENARIO)
    fit_maintenance(claims, observed_to="2025-12-31", recompute=False).bundle.save(folder / "claims.bundle")
    fit_workforce(census.query("year < 2025"), **_WORKFORCE).bundle.save(folder / "census.bundle")
    fit_transitions(panel).bundle.save(folder / "panel.bundle")
    bundle_of(true_model()).save(folder / "civil.bundle")
