"""Valuations on the laws of a bundle."""

import numpy as np
import pandas as pd
import pytest
from support import (
    BASIS,
    DATA,
    alternatives,
    codes,
    notice,
    refused,
    staff,
    valued,
)

from sojourn.bundle.archive import load_bundle, make_bundle
from sojourn.bundle.features import Feature, PayScale
from sojourn.bundle.manifest import Provenance
from sojourn.bundle.models import Linear
from sojourn.bundle.moves import Move, Moves
from sojourn.bundle.yearly import YearlyLaw
from sojourn.simulation import predict, reserve

SAMPLE = DATA / "format-1/workforce.bundle"
LEVELS = ("A", "B", "C")
MOVES = (Move("A", "B", 0.8, 0.12), Move("A", "C", 0.2, 0.3), Move("B", "C", 1.0, 0.15))
MONTHS = {"A": 1, "B": 2, "C": 4}
# The intercept; then age, service and pay; then the categories B and C.
COEFFICIENTS = {
    "turnover": [-1, -0.03, -0.05, -0.5, 0.2, 0.5],
    "salary": [0.05, -0.0005, -0.0003, -0.01, 0.004, 0.01],
    "promotion": [-1.5, -0.01, 0.02, 0.3, -0.4, 0],
}


def made_up(path, reads_pay=False, real=False, zero_age=None):
    features = (*(Feature(name, (), -100, 100) for name in ("age", "service", "pay")), Feature("category", LEVELS))
    terms = (*(((name, "line"),) for name in ("age", "service", "pay")), (("category", "levels"),))
    laws = {"promotion.moves": Moves(MOVES, real)}
    for use, values in COEFFICIENTS.items():
        model = Linear("log" if use == "salary" else "logit", terms, {}, np.array(values) * [1, 1, 1, reads_pay, 1, 1])
        target, never = "growth" if use == "salary" else "probability", ("C",) * (use == "promotion")
        scale = PayScale((2024, 2025), (np.log(12_000 / 1.02), np.log(12_000)))
        laws[f"{use}.glm"] = laws[f"{use}.classical"] = YearlyLaw(
            target,
            "glm",
            features,
            model,
            scale,
            None,
            never,
            real and use == "salary",
            zero_age=zero_age if use == "turnover" else None,
        )
    retained = {use: f"{use}.glm" for use in COEFFICIENTS}
    make_bundle(laws, Provenance(retained=retained, settings={"workforce": {"closing_month": 12}})).save(path)
    return path


def every_path(age, service, category, salary, year=0, reads_pay=False, inflation=0):
    """The expected indemnity at 64, over each history of promotions apart."""
    if age >= 64:
        return MONTHS[category] * salary / 12
    pay = reads_pay * np.log(salary / 12_000 / 1.02**year)
    quits, growth, rises = (
        np.dot(each, [1, age, service, pay, category == "B", category == "C"]) for each in COEFFICIENTS.values()
    )
    part = min(64 - age, 1)
    promoted = (1 - (1 + np.exp(rises)) ** -part) * (category != "C")
    factor = np.exp(growth) * (1 + inflation)
    paths = [(1 - promoted, category, factor**part)]
    paths += [
        (promoted * share, to, (1 + rise) * (1 + inflation) * factor ** (part - 1))
        for origin, to, share, rise in MOVES
        if origin == category
    ]
    later = (
        chance * every_path(age + 1, service + 1, to, salary * raised, year + 1, reads_pay, inflation)
        for chance, to, raised in paths
    )
    return (1 + np.exp(quits)) ** -part * sum(later)


@pytest.fixture
def scale(write):
    return write("service,months,category\n" + "".join(f"0,{months},{name}\n" for name, months in MONTHS.items()))


PEOPLE = staff(
    (30, 2, {"category": "A"}),
    (0, 9, {"category": "A", "birth_date": "1975-04-11"}),
    (55, 20, {"category": "B"}),
    (63, 1, {"category": "C"}),
    (66, 3, {"category": "A"}),
)


@pytest.mark.parametrize(
    ("reads_pay", "inflation", "tolerance"), [(False, None, 1e-9), (False, 0.02, 1e-9), (True, None, 1e-3)]
)
def test_agrees_with_every_path(tmp_path, scale, reads_pay, inflation, tolerance):
    """Exact unless a law reads pay, which it then reads at its mean in each category."""
    bundle = made_up(tmp_path / "laws.bundle", reads_pay, bool(inflation))
    result = valued(PEOPLE, turnover=bundle, salary_growth=bundle, scale=scale, inflation=inflation).employees
    rows = zip(result["age"], result["service"], PEOPLE["category"], strict=True)
    expected = [every_path(*row, 12_000, 0, reads_pay, inflation or 0) for row in rows]
    assert result["pvfb"].tolist() == pytest.approx(expected, rel=tolerance)


def test_promotion_comes_before_the_pay_of_a_table(tmp_path, scale, write):
    growth = write("age,category,rate\n0,A,0.01\n0,B,0.02\n0,C,0.05\n", "growth.csv")
    result = valued(
        staff((63, 10, {"category": "A"})), promotion=made_up(tmp_path / "l.bundle"), salary_growth=growth, scale=scale
    )
    chance = 1 / (1 + np.exp(1.5 + 0.63 - 0.2))
    assert result.employees["pvfb"][0] == pytest.approx(
        1000 * ((1 - chance) * 1.01 + chance * (0.8 * 2 * 1.02 + 0.2 * 4 * 1.05))
    )


@pytest.mark.parametrize("model", ["classical", "glm", "tree", "boosting"])
def test_reads_each_family_as_predict_does(model):
    columns = {"sex": "F", "category": "Cadre", "company": "S01", "work_rate": 0.8}
    chosen = {"turnover": model, "salary": model}
    bundle, salary, presence = load_bundle(SAMPLE), 40_000, 1
    for year in range(3):
        row = pd.DataFrame(
            [
                {
                    "employee_id": 1,
                    "year": 2025 + year,
                    "age": 45 + year + 1e-9,
                    "service": 3 + year + 1e-9,
                    "salary": salary,
                    **columns,
                }
            ]
        )
        laws = predict(bundle, row, model=chosen).table.iloc[0]
        salary, presence = salary * (1 + laws["salary_growth"]), presence * (1 - laws["turnover"])
    people = staff((45, 3, columns | {"salary": 40_000}))
    result = valued(people, turnover=SAMPLE, salary_growth=SAMPLE, promotion="none", model=chosen, retirement_age=48)
    assert result.employees["pvfb"][0] == pytest.approx(presence * salary / 12, rel=1e-8)
    assert result.summary["synthetic"]
    assert "no-promotion" in codes(result)


@pytest.mark.parametrize(
    ("model", "dbo"),
    [
        ("classical", 13455.049160492483),
        ("glm", 11766.230496844764),
        ("tree", 9671.89901123587),
        ("boosting", 10242.619506695635),
    ],
)
def test_format_1_gives_the_amounts_of_its_release(model, dbo):
    """The figures are those that the first release gave."""
    columns = {"sex": "F", "company": "S01", "work_rate": 1, "salary": 30_000}
    ages = {"Employé": 30, "Ouvrier": 45, "Cadre": 58}
    people = staff(*[(age, age - 25, columns | {"category": category}) for category, age in ages.items()])
    chosen = {"turnover": model, "salary": model}
    result = valued(people, turnover=SAMPLE, salary_growth=SAMPLE, discount_rate=0.035, model=chosen)
    assert result.total == pytest.approx(dbo, rel=1e-12)
    assert result.tables["alternatives"].empty


def test_format_2_gives_the_amounts_of_its_release():
    """The figures are those of the release that wrote the sample. A later one must not move them."""
    sample = DATA / "format-2/alternatives.bundle"
    person = staff((45, 20, {"category": "Employé", "company": "A"}))
    result = valued(person, turnover=sample, salary_growth=sample)
    assert result.total == pytest.approx(2315.040415)
    assert alternatives(result) == pytest.approx(
        {"other-exits": 1536.749660, "model": 1670.968831, "pay-level": 2952.524829, "zero-age": 2096.658290}
    )
    claim = pd.DataFrame({"claim_id": [1], "start_date": "2025-11-01", "daily_benefit": 50})
    result = reserve(sample, claim, date="2025-12-31", rate=0.02)
    assert result.total == pytest.approx(8646.237603)
    assert alternatives(result) == pytest.approx({"late-closures": 6345.002029, "trend": 10359.587246})


def test_models_beside_the_tables(tmp_path, scale):
    bundle, basis = made_up(tmp_path / "laws.bundle"), {"scale": scale, "turnover": 0.03, "salary_growth": 0.02}
    table = valued(PEOPLE, {"sensitivities": True}, compare=bundle, **basis).tables["models"]
    alone, together = (
        table[table["together"] == flag].query("model != 'classical'")["dbo"].tolist() for flag in (False, True)
    )
    changes = [{}, {"turnover": bundle}, {"salary_growth": bundle, "promotion": "none"}, {"promotion": bundle}]
    assert alone == pytest.approx([valued(PEOPLE, **basis | change).total for change in changes])
    changes = [{"promotion": bundle}, {"salary_growth": bundle}, {"salary_growth": bundle, "turnover": bundle}]
    assert together == pytest.approx([valued(PEOPLE, **basis | change).total for change in changes])


def test_rolls_forward_on_fitted_laws(tmp_path, scale):
    bundle, before = made_up(tmp_path / "laws.bundle"), staff((50, 10, {"category": "C"}), year=2024)
    basis = {"scale": scale, "salary_growth": bundle, "discount_rate": 0.03}
    given = {"opening_basis": BASIS | basis | {"valuation_date": "2024-12-31"}, "opening_census": before}
    lines = valued(before.assign(salary=12_000 * np.exp(0.05 - 0.025 - 0.003 + 0.01)), given, **basis).summary[
        "roll_forward"
    ]
    assert lines["closing"] == pytest.approx(lines["expected_closing"], rel=1e-12)
    assert lines["experience_pay"] == pytest.approx(0, abs=1e-9)


def test_unknown_values_are_named(tmp_path, scale, write):
    bundle = made_up(tmp_path / "laws.bundle")
    people = staff((50, 10, {"category": "A"}), (50, 10, {"category": "Stagiaire"}))
    with refused(
        "group-absent", "category 'Stagiaire'", "turnover.glm (laws.bundle)", "'A', 'B', 'C'", setting="fallback"
    ):
        valued(people, turnover=bundle)
    result = valued(people, turnover=bundle, salary_growth=bundle, scale=scale, fallback={"category": "A"})
    assert result.employees["dbo"][0] == pytest.approx(result.employees["dbo"][1])
    assert {key: str(notice(result, "fallback").text.values[key]) for key in ("who", "other")} == {
        "who": "category 'Stagiaire'",
        "other": "'A'",
    }
    with refused("group-absent", "category 'C'", "short.csv") as caught:
        valued(people[:1], promotion=bundle, scale=write("service,months,category\n0,1,A\n0,1,B\n", "short.csv"))
    # Nobody is in that category today, so the message must say how it is reached.
    assert caught.value.text.values["how_reached"]
    with refused("law-net-of-prices", "real.bundle", setting="inflation"):
        valued(people, salary_growth=made_up(tmp_path / "real.bundle", real=True))
    with refused("basis-law-not-in-bundle", "raw.bundle", setting="turnover"):
        valued(people, turnover=DATA / "format-1/raw.bundle")


def test_mean_rates_are_those_of_the_laws_as_they_are_applied(tmp_path):
    """At 58, a zero age of 60 leaves two fifths of the turnover. Growth is net of an inflation of 2%."""
    bundle = str(made_up(tmp_path / "laws.bundle", real=True, zero_age=60))
    people = staff(*[(30, 2, {"category": "A"})] * 5, *[(58, 20, {"category": "C"})] * 10)
    rates = valued(people, turnover=bundle, salary_growth=bundle, inflation=0.02).tables["rates"]

    promoted = 1 / (1 + np.exp(1.5 + 0.3 - 0.04))
    growth = np.exp(0.05 - 0.015 - 0.0006) * 1.02 - 1
    rise = (0.8 * 1.12 + 0.2 * 1.3) * 1.02 - 1
    young = [1 / (1 + np.exp(1 + 0.9 + 0.1)), growth, promoted, (1 - promoted) * growth + promoted * rise]
    growth = np.exp(0.05 - 0.029 - 0.006 + 0.01) * 1.02 - 1
    old = [0.4 / (1 + np.exp(1 + 1.74 + 1 - 0.5)), growth, 0, growth]
    assert rates["employees"].tolist() == [15, 5, 10]
    columns = ["turnover", "salary_growth", "promotion", "salary_growth_with_promotions"]
    np.testing.assert_allclose(rates[columns], [np.average([young, old], axis=0, weights=[5, 10]), young, old])
