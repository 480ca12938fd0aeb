"""The remedies of a valuation, a prediction or a comparison on fitted workforce laws."""

import re
import tomllib
from dataclasses import replace
from functools import cache, partial

import numpy as np
import pandas as pd
import pytest
from support import BASIS, DATA, alternatives, notice, staff, valued
from support.censuses import employees, exact_counts, fit_turnover
from support.remedies import complaint, cured, remedy_for, without

from sojourn.bundle import load_bundle
from sojourn.bundle.archive import make_bundle, parts_of, provenance_of
from sojourn.estimation import fit_workforce
from sojourn.simulation import diff, predict

FORMAT_2 = DATA / "format-2/alternatives.bundle"
# Ten years from retirement, with a third of two months of a salary of 12,000 earned.
ONE, EARNED = staff((54, 5, {"category": "Employé", "company": "A", "sex": "F", "work_rate": 1})), 2000 / 3
# A valuation on several fitted laws takes a time that grows with the years left.
OLDER = staff((62, 20, {"category": "Employé", "company": "S01", "sex": "F", "work_rate": 1}))
SPIKE = (0.02,) * 5 + (0.06, 0.05, 0.035)
ERRATIC = (0.01, 0.02, 0.03, 0.04)


@pytest.fixture(scope="module")
def salary_law(tmp_path_factory):
    """Fits the pay of forty people, with these general rises up to 2025. Prices rise by 1% a year."""
    index = tmp_path_factory.mktemp("prices") / "prices.csv"
    pd.DataFrame({"year": range(2015, 2026), "index": 100 * 1.01 ** np.arange(11)}).to_csv(index, index=False)

    @cache
    def fitted(rises=SPIKE, prices=False, real=False):
        years = []
        for past, level in enumerate(np.cumprod([1, *np.add(rises, 1)])):
            people = pd.DataFrame({"employee_id": range(40), "age": 22.5 + np.arange(40) % 30 + past})
            years.append(people.assign(year=2025 - len(rises) + past, salary=12_000 * level))
        settings = {"prices": index, "real": real} if prices else {}
        return fit_workforce(pd.concat(years), laws="salary", models="classical", **settings).bundle

    return fitted


@pytest.fixture(scope="module")
def earlier():
    """Laws of a release that did not measure the general level of pay rises: the classical ones, and the moves."""
    bundle = load_bundle(DATA / "format-1/workforce.bundle")
    laws = {name: law for name, law in bundle.laws.items() if name.endswith(("classical", "moves"))}
    retained = {use: f"{use}.classical" for use in ("turnover", "salary", "promotion")}
    return make_bundle(laws, provenance_of(bundle).model_copy(update={"retained": retained}))


@pytest.fixture(scope="module")
def families():
    """Laws with several families that the data cannot tell apart."""
    return load_bundle(FORMAT_2)


def net_of_prices(bundle, name):
    return make_bundle(parts_of(bundle) | {name: replace(bundle.laws[name], real=True)}, provenance_of(bundle))


def edited(basis, text):
    """The basis after the edit that a message dictates: "write KEY = VALUE in the basis", or "in place of KEY"."""
    line, replaced = re.search(r"write (\w+ = .+?) in (?:place of (\w+) in )?the basis", text).groups()
    return {key: value for key, value in basis.items() if key != replaced} | tomllib.loads(line)


@remedy_for("pay-level")
@pytest.mark.parametrize("inflation", [{}, {"inflation": 0.01}])
def test_the_recent_pay_level_is_adopted(salary_law, inflation):
    basis = {"salary_growth": salary_law(prices=True), **inflation}
    result = valued(ONE, **edited(basis, complaint("pay-level", partial(valued, ONE), **basis)))
    assert without("pay-level", result).total == pytest.approx(EARNED * (1.06 * 1.05 * 1.035) ** (10 / 3), rel=1e-4)


@remedy_for("unsure-pay-level")
@pytest.mark.parametrize("inflation", [{}, {"inflation": 0.01}])
def test_an_unsure_pay_level_is_stated(salary_law, inflation):
    attempt = partial(valued, ONE, salary_growth=salary_law(ERRATIC, prices=True))
    assert ("in place of inflation" in complaint("unsure-pay-level", attempt, **inflation)) == bool(inflation)
    assert without("unsure-pay-level", attempt(pay_level=0.02)).total == pytest.approx(EARNED * 1.02**10)


@remedy_for("inflation-unused", "law-without-pay-level")
def test_a_salary_law_is_refitted_or_its_level_stated(salary_law, earlier):
    text = complaint("inflation-unused", partial(valued, ONE), salary_growth=salary_law(), inflation=0.01)
    assert "--prices" in text
    assert "pay_level in place of inflation" in text
    assert valued(ONE, salary_growth=salary_law(prices=True), inflation=0.01).total == pytest.approx(EARNED * 1.02**10)
    assert valued(ONE, salary_growth=salary_law(), pay_level=0.03).total == pytest.approx(EARNED * 1.03**10)
    attempt = partial(valued, OLDER, salary_growth=earlier)
    complaint("law-without-pay-level", attempt, pay_level=0.03)
    assert attempt().total > 0


@remedy_for("law-net-of-prices", "real-growth", "inflation-already-included")
def test_inflation_goes_with_a_law_net_of_prices(salary_law, earlier):
    real = salary_law(prices=True, real=True)
    attempt = partial(valued, OLDER, promotion="none")
    result = cured(
        "law-net-of-prices", partial(attempt, salary_growth=net_of_prices(earlier, "salary.classical")), inflation=0.02
    )
    assert result.total == pytest.approx(attempt(salary_growth=earlier).total * 1.02**2)
    predicted = cured("real-growth", partial(predict, real, employees()), inflation=0.01)
    nominal = partial(predict, salary_law(), employees())
    complaint("inflation-already-included", nominal, inflation=0.01)
    assert [each.table["salary_growth"].item() for each in (predicted, nominal())] == pytest.approx([0.02] * 2)


@remedy_for("promotions-net-of-prices")
def test_promotions_net_of_prices_take_inflation(salary_law, earlier, tmp_path):
    net_of_prices(earlier, "promotion.moves").save(tmp_path / "p.bundle")
    attempt = partial(valued, OLDER, promotion=tmp_path / "p.bundle")
    complaint("promotions-net-of-prices", attempt, salary_growth=salary_law(prices=True), pay_level=0.02)
    assert attempt(salary_growth=salary_law(prices=True), inflation=0.01).total > 0


@remedy_for("basis-law-not-in-bundle", "several-bundles-in-memory")
def test_each_law_comes_from_a_bundle_that_has_it(salary_law, families):
    attempt = partial(valued, ONE, salary_growth=salary_law())
    complaint("basis-law-not-in-bundle", attempt, turnover=salary_law())
    complaint("several-bundles-in-memory", attempt, turnover=families)
    assert 0 < attempt(turnover=FORMAT_2).total < attempt().total


@remedy_for("law-is-not-a-model", "law-not-a-model")
def test_a_model_is_named_in_place_of_the_moves(earlier):
    in_a_basis = partial(valued, OLDER, promotion=earlier)
    for code, attempt in {
        "law-is-not-a-model": in_a_basis,
        "law-not-a-model": partial(predict, earlier, employees()),
    }.items():
        complaint(code, attempt, model={"promotion": "moves"})
        attempt(model={"promotion": "classical"})


@remedy_for("promotions-need-category")
def test_promotions_are_given_a_category_or_left_out(earlier):
    census = OLDER.rename(columns={"category": "Z1"})
    basis = {"salary_growth": earlier}
    assert cured("promotions-need-category", partial(valued, census, **basis), promotion="none").total > 0
    assert valued(census, {"column": {"category": "Z1"}}, **basis).total > 0


@remedy_for("model")
def test_another_model_is_adopted_and_the_other_choices_are_kept(families):
    attempt = partial(valued, ONE, {"materiality": 0.001}, retirement_age=56, promotion="none")
    basis = {"turnover": families, "salary_growth": families, "model": {"salary": "classical"}}
    adopted = edited(basis, complaint("model", attempt, **basis))
    assert attempt(**adopted).total == pytest.approx(alternatives(attempt(**basis))["model"])


@remedy_for("column-needed-by-model")
def test_a_column_lets_another_model_be_priced(families):
    attempt = partial(
        valued, ONE.rename(columns={"category": "Z1"}), retirement_age=55, turnover=families, model={"turnover": "glm"}
    )
    assert "'category'" in complaint("model-not-priced", attempt)
    assert notice(attempt({"column": {"category": "Z1"}}), "model-not-priced") is None


@remedy_for("other-exits", "zero-age")
@pytest.mark.parametrize(
    ("code", "fitted_with", "flags", "remedy"),
    [
        (
            "other-exits",
            {},
            '"démission" --turnover-reason "licenciement"',
            {"turnover_reason": ["démission", "licenciement"]},
        ),
        ("zero-age", {}, "--zero-age 60", {"zero_age": 60}),
        ("zero-age", {"zero_age": 60}, "--zero-age 100", {"zero_age": 100}),
    ],
)
def test_a_refit_gives_the_amount_that_was_announced(code, fitted_with, flags, remedy):
    """All leave on the last day of the year, so a refit adds two rates of 1% where the alternative compounds them."""
    history = exact_counts(démission=0.01, licenciement=0.01)[::2]
    before = valued(ONE, {"materiality": 0.01}, turnover=fit_turnover(history, **fitted_with).bundle)
    assert flags in str(notice(before, code))
    after = valued(ONE, turnover=fit_turnover(history, **remedy).bundle)
    assert after.total == pytest.approx(alternatives(before)[code], rel=1 - (0.98 / 0.99**2) ** 11)


@remedy_for("census-and-basis-apart")
def test_a_census_is_given_its_basis(families):
    attempt = partial(diff, families, families, census=ONE)
    result = cured("census-and-basis-apart", attempt, basis=BASIS | {"scale": "legal", "turnover": families})
    assert not result.worth.empty


@remedy_for("not-split")
def test_last_years_family_is_added_to_the_models():
    history = exact_counts(démission=0.2)[::10]
    old = fit_turnover(history, models="tree", select={"turnover": "tree"}).bundle

    def attempt(models="glm"):
        new = fit_turnover(history, models=models, select={"turnover": "glm"}).bundle
        return diff(old, new, census=ONE, basis=BASIS | {"scale": "legal", "turnover": old})

    assert cured("not-split", attempt, models="glm,tree").worth["new_family"].notna().any()
