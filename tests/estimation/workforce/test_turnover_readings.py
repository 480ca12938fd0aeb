"""Turnover as a valuation reads it: the oldest ages, other exits, and the choice of a family from year to year."""

import json
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
import pypdf
import pytest
from known_staff import BASIS as KNOWN_BASIS
from known_staff import Company, draw_censuses
from support import BASIS, DATA, alternatives, said, staff, valued

from sojourn import InputError
from sojourn.bundle import inherit
from sojourn.estimation import fit_workforce
from sojourn.estimation.workforce.choice import Comparison
from sojourn.estimation.workforce.long_run import LongRun, long_run
from sojourn.estimation.workforce.samples import Sample
from sojourn.simulation import diff, predict

ONE, EARNED = staff((54, 5)), 2000 * 5 / 15


def exact_counts(**shares):
    """Of 200 employees of each age from 30 to 63, exactly these shares leave each year, on its last day."""
    reasons = [reason for reason, share in shares.items() for _ in range(round(200 * share))]
    rows = [(age + 0.01, reason) for age in range(30, 64) for reason in [*reasons, *[""] * (200 - len(reasons))]]
    census = pd.DataFrame(rows, columns=["age", "exit_reason"]).assign(year=2024, employee_id=range(len(rows)))
    return census.assign(exit_date=np.where(census["exit_reason"] != "", "2025-12-31", ""))


def fitted(census, **settings):
    return fit_workforce(census, **{"laws": "turnover", "models": "classical", "last_year": "known", **settings})


def test_late_resignations_stay_and_zero_is_the_alternative():
    census = exact_counts(resignation=0.04)
    observed, tapered = EARNED * 0.96**10, EARNED * 0.96**2 * 0.968 * 0.976 * 0.984 * 0.992
    result = valued(ONE, turnover=fitted(census).bundle)
    assert (result.total, alternatives(result)) == (
        pytest.approx(observed, rel=1e-3),
        {"zero-age": pytest.approx(tapered, rel=1e-3)},
    )
    assert said(result, "is 443,", "would be 567 ", "--zero-age 60")
    for family in ("classical", "glm"):
        fit = fitted(census, models="glm", select={"turnover": family}, zero_age=60)
        asked = valued(ONE, turnover=fit.bundle)
        assert [asked.total, alternatives(asked)["zero-age"]] == pytest.approx([tapered, observed], rel=1e-3)
        assert fit.tables["turnover_table"].set_index("age")["rate"][[55, 58, 60]].tolist() == pytest.approx(
            [0.04, 0.016, 0], rel=0.01
        )


def test_a_refit_that_drops_the_parents_zero_age_says_so(tmp_path):
    census = exact_counts(resignation=0.04)
    parent = tmp_path / "parent.bundle"
    fitted(census, zero_age=60).bundle.save(parent)
    assert said(fitted(census, parent=parent), "the parent's law fell to zero at 60")
    assert not said(fitted(census, parent=parent, zero_age=60), "the parent's law")


def test_turnover_is_zero_where_nobody_resigns():
    census = exact_counts(resignation=0.04)
    census = census[(census["age"] < 55) | (census["exit_reason"] == "")]
    old = pd.DataFrame({"employee_id": [1], "year": 2025, "age": 60.5})
    assert predict(fitted(census).bundle, old).table["turnover"].item() == 0


def test_other_exits_are_priced_beside_resignations():
    others = {"Licenciement": 0.01, "Rupture conventionnelle": 0.01}
    census = exact_counts(**{"Démission": 0.04, "Décès": 0.01, "Mutation groupe": 0.01, "PSE 2025": 0.05} | others)
    # Nothing in this code says that it is a retirement, but the age of those who leave for it.
    census.loc[(census["age"] > 62) & (census["exit_reason"] == ""), ["exit_reason", "exit_date"]] = "R2", "2025-12-31"
    result = valued(ONE, turnover=fitted(census).bundle)
    assert [result.total, alternatives(result)["other-exits"]] == pytest.approx(
        [EARNED * 0.96**10, EARNED * (0.96 * 0.98) ** 10], rel=1e-3
    )
    assert said(result, "('Licenciement', 'Rupture conventionnelle') count as turnover")
    assert said(result, 'refit with --turnover-reason "Démission" --turnover-reason "Licenciement"')
    assert result.summary["turnover_reasons"] == ["Démission"]

    named = valued(ONE, turnover=fitted(census, other_exit_reason="licenciement").bundle)
    assert alternatives(named)["other-exits"] == pytest.approx(EARNED * (0.96 * 0.99) ** 10, rel=1e-3)
    adopted = valued(ONE, turnover=fitted(census, turnover_reason=["Démission", *others]).bundle)
    assert (adopted.total, "other-exits" in alternatives(adopted)) == (
        pytest.approx(EARNED * 0.94**10, rel=1e-3),
        False,
    )
    with pytest.raises(InputError, match="--other-exit-reason"):
        fitted(census, other_exit_reason="Démission")


def test_a_redundancy_plan_is_not_carried_forward():
    company = Company(employees=600, censuses=7, dismissals=0.01, redundancies={2022: 0.2})
    notices = fitted(draw_censuses(company, 0), last_year=None).bundle.manifest["notices"]
    (text,) = [each["en"] for each in notices if each["code"] == "forfeiting-exits"]
    assert "The exits of 2022 are left out" in text
    assert float(text.split("at ")[1].split("%")[0]) == pytest.approx(1, abs=0.4)


def rows_at(ages, y):
    frame = pd.DataFrame({"age": ages, "year": 2024})
    return Sample("turnover", frame, np.array(y, dtype=float), np.ones(len(y)), ("age",))


def test_the_long_run_by_hand():
    """One in ten leaves at 52, and one in twenty at 57. The model says 5% for all."""
    sample = rows_at([52] * 20 + [57] * 20, [1, 1] + [0] * 18 + [1] + [0] * 19)
    result = long_run(sample, np.full(40, 0.05))
    assert result.actual == pytest.approx((0.9**3 * 0.95**7 + 0.95**5) / 2)
    assert result.expected == pytest.approx((0.95**10 + 0.95**5) / 2)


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
    assert "Retained: turnover tree" in sojourn("run study.toml --no-report --out out").out
    table, warnings = pd.read_csv("out/value/alternatives.csv"), pd.read_csv("out/warnings.csv")
    assert list(table) == ["code", "description", "total", "change"]
    dbo = json.loads(Path("out/value/summary.json").read_bytes())["dbo"]
    material = table[table["change"].abs() > 0.03 * dbo]
    assert {"other-exits", "zero-age"} <= set(material["code"]) == set(warnings["code"]) & set(table["code"])

    write(Path("basis.toml").read_text().replace("laws.bundle", "out/laws.bundle"), "basis.toml")
    assert sojourn("value census.csv --basis basis.toml --no-sensitivities --formats pdf --out one").status == 0
    first, second = (" ".join(page.extract_text().split()) for page in pypdf.PdfReader("one/report.pdf").pages[:2])
    places = [first.index(f"{total:,.0f}") for total in table["total"]]
    assert places == sorted(places)
    assert "counts these exits: 'resignation'" in first
    assert "General level of pay rises" in second


def test_a_basis_of_tables_has_an_empty_table_of_alternatives():
    assert list(valued(ONE).tables["alternatives"]) == ["code", "description", "total", "change"]
    assert alternatives(valued(ONE)) == {}


@pytest.mark.parametrize(("factor", "reads_year"), [(1, False), (2.5, True)])
def test_the_year_is_read_only_where_turnover_has_moved(factor, reads_year):
    company = Company(employees=800, censuses=9, resignation_factors=dict.fromkeys((2023, 2024, 2025), factor))
    fit = fitted(draw_censuses(company, 0), models="glm", last_year=None)
    assert ("year" in fit.bundle.laws["turnover.glm"].describe()) == reads_year
