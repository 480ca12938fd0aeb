"""The choice of a family from year to year, and what a valuation makes of the other families."""

import json
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
import pypdf
import pytest
from known_staff import BASIS as KNOWN_BASIS
from known_staff import Company, draw_censuses
from support import BASIS, DATA, alternatives, staff, valued
from support.censuses import (
    rows_at,
)

from sojourn.bundle import inherit
from sojourn.estimation import fit_workforce
from sojourn.estimation.workforce.contest.comparison import Comparison
from sojourn.estimation.workforce.validation.long_run import LongRun
from sojourn.simulation import diff

ONE = staff((54, 5))


def test_last_years_family_stays_unless_it_is_beaten_by_more_than_chance():
    """Each gap has a standard error of 0.1: that of the GLM to boosting is 2 of them, and that of the table, 4."""
    swing = np.tile([1.0, -1.0], 50)
    losses = {"classical": 0.4 + swing, "glm": 0.2 + swing, "boosting": np.zeros(100)}
    comparison = Comparison(rows_at([40] * 100, [0] * 100), losses, {})
    assert [comparison.winner(last) for last in (None, "glm", "classical", "forest")] == [
        "boosting",
        "glm",
        "boosting",
        "boosting",
    ]
    assert replace(comparison, losses=losses | {"glm": 0.15 + swing}).alike("boosting") == ["glm"]
    long_runs = {name: LongRun(0.6, expected, 0.02) for name, expected in zip(losses, (0.7, 0.6, 0.5), strict=True)}
    assert replace(comparison, long_runs=long_runs).winner("boosting") == "glm"


@pytest.fixture(scope="module")
def company():
    return draw_censuses(Company(employees=500, censuses=8, late_resignations=0.03, dismissals=0.02), 1)


@pytest.fixture(scope="module")
def fit(company):
    return fit_workforce(company, models="glm,tree")


def test_the_model_row_is_the_furthest_family_that_the_data_cannot_tell(company, fit):
    basis = KNOWN_BASIS | {"turnover": fit.bundle}
    result = valued(company, **basis)
    alike = fit.bundle.manifest["experience"]["turnover"]["alike"]
    totals = [valued(company, **basis, model={"turnover": model}).total for model in alike]
    assert alternatives(result)["model"] == pytest.approx(max(totals, key=lambda total: abs(total - result.total)))
    assert result.tables["alternatives"]["change"].abs().is_monotonic_decreasing
    # The tree reads the company, and its row is not worth refusing a census that has none.
    assert valued(company.drop(columns="company"), **basis).total == pytest.approx(result.total)


def test_what_is_stored_for_alternatives_is_not_a_law_and_moves_with_its_own(company, fit):
    assert {name.partition(".")[2] for name in fit.bundle.laws} == {"classical", "glm", "tree", "moves"}
    kept = inherit(DATA / "format-1/workforce.bundle", fit.bundle, "turnover")
    assert set(kept.manifest["companions"]) == {"turnover.other-exits"}
    assert set(alternatives(valued(company, turnover=kept))) == {"other-exits", "zero-age", "model"}


def test_diff_tells_new_data_from_a_new_family(company, fit):
    earlier = company[company["year"] < 2025]
    old_family = next(name for name in ("tree", "glm") if name != fit.selected["turnover"])
    old = fit_workforce(earlier, models="glm,tree", select={"turnover": old_family}).bundle
    basis = BASIS | {"scale": "metallurgie", "turnover": old}
    row = diff(old, fit.bundle, census=company, basis=basis).worth.set_index(["measure", "line"]).loc["dbo", "turnover"]
    before, after = (valued(company, turnover=each).total for each in (old, fit.bundle))
    between = valued(company, turnover=fit.bundle, model={"turnover": old_family}).total
    assert row[["amount", "new_data", "new_family"]].tolist() == pytest.approx(
        [after - before, between - before, after - between]
    )


def test_a_run_keeps_the_parents_family_and_puts_alternatives_first(sojourn, write, company):
    company.to_csv("census.csv", index=False)
    company[company["year"] < 2025].to_csv("earlier.csv", index=False)
    assert sojourn("workforce earlier.csv --models glm,tree --select turnover=tree --no-report --out last").status == 0
    basis = {**KNOWN_BASIS, "turnover": "laws.bundle", "salary_growth": "laws.bundle"}
    write("".join(f"{key} = {json.dumps(value)}\n" for key, value in basis.items()), "basis.toml")
    study = '[run]\nparent = "last/laws.bundle"\n[workforce]\nfile = "census.csv"\nmodels = ["glm", "tree"]\n'
    write(study + '[value]\nfile = "census.csv"\nbasis = "basis.toml"\n', "study.toml")
    assert "Turnover (decision tree)" in sojourn("run study.toml --no-report --out out").out
    table, warnings = pd.read_csv("out/value/alternatives.csv"), pd.read_csv("out/warnings.csv")
    assert list(table) == ["code", "description", "total", "change"]
    dbo = json.loads(Path("out/value/summary.json").read_bytes())["dbo"]
    material = table[table["change"].abs() > 0.03 * dbo]
    assert {"other-exits", "zero-age"} <= set(material["code"]) == set(warnings["code"]) & set(table["code"])

    write(Path("basis.toml").read_text().replace("laws.bundle", "out/laws.bundle"), "basis.toml")
    assert sojourn("value census.csv --basis basis.toml --no-sensitivities --formats pdf --out one").status == 0
    _cover, summary, *pages = (
        " ".join(page.extract_text().split()) for page in pypdf.PdfReader("one/report.pdf").pages
    )
    largest = table.loc[table["change"].abs().idxmax(), "total"]
    assert f"{largest:,.0f}" in summary
    body = " ".join(pages)
    places = [body.index(f"{total:,.0f}") for total in table["total"]]
    assert places == sorted(places)
    assert "counts these exits: 'resignation'" in body
    assert "General level of pay rises" in body


def test_a_basis_of_tables_has_an_empty_table_of_alternatives():
    assert list(valued(ONE).tables["alternatives"]) == ["code", "description", "total", "change"]
    assert alternatives(valued(ONE)) == {}
