"""The remedies of bundles, of the laws that they hold, and of the commands on them."""

from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from support import DATA, age_table, fit, refused, staff, valued
from support.remedies import complaint, cured, remedy_for, without
from support.reserves import BORN, TODAY, open_claims
from support.reserves import valued as reserved
from support.studies import STUDY, write_study

from sojourn.bundle import load_bundle
from sojourn.bundle.combining import named_uses
from sojourn.bundle.design import MAX_COLUMNS, regressors_of
from sojourn.bundle.features import Feature
from sojourn.estimation import fit_transitions, fit_workforce
from sojourn.settings.terms import Factor
from sojourn.simulation import reserve


@pytest.fixture(scope="module")
def short_history():
    """Forty people whose pay rises by 2% a year, at three year-ends."""
    years = [
        pd.DataFrame({"year": year, "employee_id": range(40), "age": 25.5 + np.arange(40) % 30 + year - 2023})
        for year in (2023, 2024, 2025)
    ]
    census = pd.concat(years)
    census["salary"] = 12_000 * 1.02 ** (census["year"] - 2023)
    return fit_workforce(census, laws="salary", models="classical").bundle


def panel(people):
    """Each person is seen twice, and every third one moves."""
    person = np.repeat(np.arange(people), 2)
    period = np.tile([0, 1], people)
    state = np.where((period == 1) & (person % 3 == 0), "b", "a")
    site = [f"s{number}" for number in person]
    return pd.DataFrame({"person_id": person, "period": period, "state": state, "x": person % 5, "site": site})


@remedy_for("no-such-law")
def test_a_law_that_the_message_lists_is_taken():
    bundle = fit([(0, 10, 1)]).bundle
    attempt = partial(reserve, bundle, open_claims(4, daily_benefit=50), date=TODAY, rate=0)
    assert "'maintenance.raw'" in complaint("no-such-law", attempt, law="row")
    assert attempt(law="maintenance.raw").total == pytest.approx(6 * 50)
    with refused("no-such-law", "'maintenance'", setting="keep"):
        named_uses(bundle, ["maintien"])
    assert list(named_uses(bundle, ["maintenance"])) == ["maintenance"]


@remedy_for("log-undefined")
@pytest.mark.parametrize(
    ("wrong", "code", "offered", "right"),
    [
        ("log(x)", "log-undefined", "log1p", ["log1p(x)"]),
        ("log1p(y)", "log-undefined", "plain, or in bands", ["y", "band(y, 0)"]),
    ],
)
def test_terms_that_cannot_be_worked_out(wrong, code, offered, right):
    attempt = partial(fit_transitions, panel(60).eval("y = x - 2"))
    assert offered in complaint(code, attempt, terms=wrong)
    for terms in right:
        assert attempt(terms=terms).bundle.laws


@remedy_for("category-is-no-number")
def test_a_category_is_written_plain():
    features = {"sex": Feature("sex", levels=("F", "M"))}
    with refused("category-is-no-number", "plain", setting="terms"):
        regressors_of([(Factor("sex", "log"),)], features)
    assert regressors_of([(Factor("sex"),)], features)[1].label == "sex[M]"


@remedy_for("too-many-coefficients")
def test_levels_that_are_grouped():
    rows = panel(MAX_COLUMNS + 1)
    complaint("too-many-coefficients", partial(fit_transitions, rows, terms="site"))
    assert fit_transitions(rows.assign(site=rows["site"].str[:2]), terms="site").bundle.laws


@remedy_for("age-limit-needed")
def test_an_age_limit_for_rows_that_end_at_several_ages(tmp_path):
    table = age_table(tmp_path / "t.csv", {59: [10_000, 9000, 8000, 7000], 60: [10_000, 9000, 8000, 7000]}, "y")
    claims = open_claims(
        900, birth_date=BORN, invalidity_date="2025-01-01", end_date="2024-12-31", invalidity_benefit=4
    )
    assert cured("age-limit-needed", partial(reserved, claims, invalidity=table), age_limit=62).total > 0


@remedy_for("too-short")
def test_a_stated_level_of_pay(short_history):
    attempt = partial(valued, staff((54, 5)), salary_growth=short_history)
    result = cured("too-short", attempt, pay_level=0.03)
    # Ten years from retirement, with a third of two months of pay earned.
    assert without("too-short", result).total == pytest.approx(2000 / 3 * 1.03**10)


@remedy_for("out-is-a-folder")
def test_a_table_is_written_in_a_file(sojourn, short_history):
    short_history.save("laws.bundle")
    staff((40, 5)).assign(year=2025).to_csv("staff.csv", index=False)
    assert sojourn("predict laws.bundle staff.csv --out .").code == "out-is-a-folder"
    assert sojourn("predict laws.bundle staff.csv --out rises.csv").status == 0


@remedy_for("records-not-recognised")
def test_the_records_of_a_follow_up_are_named_in_a_study(sojourn, write):
    write_study(write)
    write(STUDY.partition("[value]")[0], "study.toml")
    sojourn("run study.toml --no-report --out old")
    follow_up = "follow-up old/laws.bundle --no-report --out out"
    assert sojourn(follow_up, "open.csv").code == "records-not-recognised"
    assert sojourn(follow_up, "--study study.toml").status == 0


@remedy_for("file-missing")
def test_a_backslash_in_a_path(sojourn):
    Path("old").mkdir()
    load_bundle(DATA / "format-1/raw.bundle").save("old/laws.bundle")
    if not Path("old\\laws.bundle").exists():
        assert "Write /" in sojourn("bundle verify old\\laws.bundle").err
    assert sojourn("bundle verify old/laws.bundle").status == 0
