"""What a fit of workforce laws, or their follow-up, refuses or warns of, and the settings that it offers."""

import re
from functools import partial

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from support import codes, notice, refused
from support.censuses import census, exact_counts, fit_turnover, person, rows_at
from support.remedies import complaint, cured, remedy_for

from sojourn.estimation import fit_workforce, follow_up
from sojourn.estimation.workforce.families.monotone import directions_of

RISING = [30_000, 31_000, 32_000]
TWO_REASONS = census(
    person("A", [2018], exit_reason="DEPART"),
    person("B", [2019], exit_reason="LIC"),
    person("C", [2018, 2019, 2020], salary=RISING, exit_reason=["", "", "LIC"]),
)
PROMOTED = census(person("A", [2019, 2020, 2021], salary=RISING, category=["Employé", "Employé", "Cadre"]))


def prices_up_to(last_year):
    return "year,index\n" + "".join(f"{year},{year - 1900}\n" for year in range(2018, last_year + 1))


def young_and_old(people=150):
    """Six censuses. Pay grows by 12% a year under 30, and by 1% afterwards."""
    random = np.random.default_rng(0)
    age, pay, rows = 22.5 + np.arange(people) % 30, np.full(people, 20_000.0), []
    for year in range(2020, 2026):
        rows.append(pd.DataFrame({"year": year, "employee_id": range(people), "age": age, "salary": pay}))
        pay = pay * np.where(age < 30, 1.12, 1.01) * random.normal(1, 0.003, people)
        age = age + 1
    return pd.concat(rows)


@remedy_for("no-resignation-reason")
@pytest.mark.parametrize("remedy", [{"turnover_reason": "DEPART"}, {"laws": "salary"}])
def test_no_reason_is_a_resignation(remedy):
    cured("no-resignation-reason", partial(fit_workforce, TWO_REASONS), **remedy)


@pytest.mark.parametrize(
    ("code", "key"),
    [
        pytest.param("unknown-turnover-reason", "turnover_reason", marks=remedy_for("unknown-turnover-reason")),
        pytest.param("unknown-other-exit-reason", "other_exit_reason", marks=remedy_for("unknown-other-exit-reason")),
    ],
)
def test_each_reason_that_is_listed_is_taken(code, key):
    attempt = partial(fit_turnover, TWO_REASONS, turnover_reason="DEPART")
    listed = re.findall("'(.*?)'", complaint(code, attempt, **{key: "quit"}).partition("They are")[2])
    assert "LIC" in listed
    for reason in listed:
        attempt(**{key: reason})


@pytest.mark.parametrize(
    ("code", "new_name"),
    [
        pytest.param("reason-not-counted", "DEM - Démission", marks=remedy_for("reason-not-counted")),
        pytest.param("reason-vanishes", "DV", marks=remedy_for("reason-vanishes")),
    ],
)
def test_a_reason_with_two_names(code, new_name):
    reasons = {2018: "démission", 2019: new_name}
    leavers = [
        person(f"{year} {number}", [year], exit_reason=reasons[year]) for year in reasons for number in range(12)
    ]
    result = cured(code, partial(fit_turnover, census(*leavers)), turnover_reason=["démission", new_name])
    assert str(notice(result, "turnover-reasons").text.values["others"]) == "none"


@remedy_for("reserved-name")
@pytest.mark.parametrize("name", ["pay", "service"])
def test_a_covariate_under_another_name(name):
    attempt = partial(fit_workforce, PROMOTED.assign(**{name: "Ventes"}), laws="salary", covariates=name)
    cured("reserved-name", attempt, column={f"my_{name}": name}, covariates=f"my_{name}")


@remedy_for("zero-age-changed")
def test_the_zero_age_of_the_parent(tmp_path):
    frame = exact_counts(resignation=0.04)
    fit_turnover(frame, zero_age=60).bundle.save(tmp_path / "parent.bundle")
    cured("zero-age-changed", partial(fit_turnover, frame, parent=tmp_path / "parent.bundle"), zero_age=60)


@remedy_for("categories-left-out")
def test_the_whole_order_of_categories():
    attempt = partial(fit_workforce, PROMOTED, laws="promotion", categories="Employé")
    assert "promotion" in cured("categories-left-out", attempt, categories="Employé,Cadre").selected


@remedy_for("law-skipped", "no-law-can-be-fitted")
def test_an_order_of_categories_where_there_is_no_pay():
    attempt = partial(fit_workforce, PROMOTED.drop(columns="salary"), laws="promotion")
    assert "promotion" in cured("no-law-can-be-fitted", attempt, categories="Employé,Cadre").selected


@remedy_for("price-index-missing")
def test_the_missing_year_of_prices(write):
    attempt = partial(fit_workforce, PROMOTED, laws="salary", real=True, prices=write(prices_up_to(2020), "short.csv"))
    cured("price-index-missing", attempt, prices=write(prices_up_to(2021), "prices.csv"))
    cured("price-index-missing", attempt, real=False)


@remedy_for("unknown-monotone-covariate")
def test_a_covariate_that_is_listed_can_be_constrained():
    sample = rows_at([30, 40], [0, 1])
    with refused("unknown-monotone-covariate") as caught:
        directions_of(sample, {"turnover:âge": "down"})
    (listed,) = re.findall("'(.*?)'", str(caught.value))
    assert list(directions_of(sample, {f"turnover:{listed}": "down"})) == ["age"]


@remedy_for("groups-missed", "long-run-missed", "new-family")
def test_another_model_where_the_classical_one_misses(tmp_path):
    attempt = partial(fit_workforce, young_and_old(), laws="salary", models="classical")
    with_a_tree = attempt(models="tree")
    assert not {"groups-missed", "long-run-missed"} & codes(with_a_tree)
    with_a_tree.bundle.save(tmp_path / "laws.bundle")
    refit = partial(attempt, parent=tmp_path / "laws.bundle")
    assert {"groups-missed", "long-run-missed"} <= codes(refit())
    cured("new-family", refit, models="tree")


@remedy_for("glm-does-not-converge")
def test_a_glm_that_does_not_converge(monkeypatch):
    """No small census is known to defeat the search, so it is given a single step."""
    search = sm.GLM.fit
    monkeypatch.setattr(sm.GLM, "fit", lambda model, **_: search(model, maxiter=1))
    attempt = partial(fit_workforce, young_and_old(), laws="salary", models="glm")
    cured("glm-does-not-converge", attempt, models="classical")


@remedy_for("follow-up-file-needed")
def test_the_prices_of_a_follow_up(write):
    frame, prices = young_and_old(60), write(prices_up_to(2025), "prices.csv")
    old = fit_workforce(frame.query("year < 2025"), laws="salary", models="classical", real=True, prices=prices)
    result = cured("follow-up-file-needed", partial(follow_up, old.bundle, census=frame), prices=prices)
    assert result.table["recommendation"].item() != "untested"


def test_a_new_name_for_turnover_is_given_to_a_follow_up_by_its_study(sojourn, write):
    last_year = exact_counts(resignation=0.1)[::10]
    fit_turnover(last_year).bundle.save("old.bundle")
    this_year = last_year.replace({"resignation": "DV", "2025-12-31": "2026-12-31"}).assign(year=2025)
    write(this_year.to_csv(index=False), "staff.csv")
    write('[workforce]\nfile = "staff.csv"\nlast_year = "known"\nturnover_reason = ["DV"]\n', "study.toml")
    assert "--study" in sojourn("follow-up old.bundle staff.csv --no-report --out first").out
    assert sojourn("follow-up old.bundle --study study.toml --no-report --out second").status == 0
    assert pd.read_csv("second/recommendations.csv")["recommendation"].item() == "keep"
