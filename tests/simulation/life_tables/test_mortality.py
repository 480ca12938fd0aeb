"""Life tables, against the published ones and in every layout, as a valuation reads them."""

import numpy as np
import pandas as pd
import pytest
from pymort import MortXML
from support import (
    OUTSIDE,
    needs_outside,
    refused,
    staff,
    valued,
)
from support.valuations import YEARLY, facts_of, pensioner

pytestmark = pytest.mark.filterwarnings("ignore::DeprecationWarning")


def published(number):
    return MortXML.from_id(number).Tables[0].Values["vals"]


def survival(people, **basis):
    return (valued(people, **basis).employees["pvfb"] / valued(people).employees["pvfb"]).tolist()


@pytest.mark.parametrize(("sex", "plain", "shifted"), [("Homme", 1580, 2709), ("F", 1579, 2708)])
def test_period_tables_and_their_shifts(sex, plain, shifted):
    people = staff(*((age, 3, {"sex": sex}) for age in range(18, 64)))
    for shift, rates in ((0, published(plain)), (-2, published(plain).shift(2)), ("regulatory", published(shifted))):
        expected = [(1 - rates.loc[age:63]).prod() for age in range(18, 64)]
        # The published shifted tables are rounded apart from the plain ones, by a unit of the fifth decimal.
        tolerance = 1e-4 if shift == "regulatory" else 1e-12
        assert survival(people, mortality="TH-TF-00-02", age_shift=shift) == pytest.approx(expected, abs=tolerance)
    lives = (1 - published(shifted).loc[64:]).cumprod()
    result = valued(staff(pensioner(64, sex=sex)), annuity=[YEARLY], mortality="TH-TF-00-02", age_shift="regulatory")
    assert result.total == pytest.approx(lives.sum(), abs=2e-3)


@pytest.mark.parametrize(("sex", "number"), [("1", 1578), ("2", 1577)])
def test_generational_tables(sex, number):
    table, ages = published(number).unstack(), [45, 65, 90, 105]
    result = valued(
        staff(*(pensioner(age, sex=sex) for age in ages)),
        annuity=[YEARLY],
        annuity_mortality="TGH05/TGF05",
        discount_rate=0.02,
    )
    lives = [table.loc[age:, 2025 - age].dropna().to_numpy() for age in ages]
    assert result.employees["dbo"].tolist() == pytest.approx(
        [each[1:] / each[0] @ 1.02 ** -np.arange(1.0, len(each)) for each in lives]
    )


def test_own_tables_in_every_layout(write):
    """One born in 1963 is 62 in 2025, then 63 in 2026."""
    for layout in (
        "age,rate\n62,0.1\n63,0.2\n",
        "Âge;Lx\n62;1000\n63;900\n64;720\n",
        "age,year,rate\n62,2025,0.1\n63,2025,0.5\n62,2026,0.5\n63,2026,0.2\n",
        "age,2025,2026\n62,0.1,0.5\n63,0.5,0.2\n",
        "birth_year,age,qx\n1962,62,0.5\n1962,63,0.5\n1963,62,0.1\n1963,63,0.2\n",
        "birth_year,age,survivors\n1963,62,50\n1963,63,45\n1963,64,36\n",
    ):
        assert survival(staff((62, 10)), mortality=write(layout)) == pytest.approx([0.72]), layout


@needs_outside
def test_insee_projections():
    path = OUTSIDE / "insee_2013_2070_central_qx.csv"
    rates = pd.read_csv(path, index_col=["sex", "age"])
    expected = np.prod([1 - rates.loc[("F", 40 + n), str(2025 + n)] for n in range(24)])
    assert survival(staff((40, 10, {"sex": "F"})), mortality=path) == pytest.approx([expected])


def test_columns_of_generations(write):
    rows = "\n0,0.1,0.5\n100,1,1\n"
    people = staff((63, 20), (62, 20))
    assert survival(people, mortality=write("age,G1962,gén. 1963" + rows)) == pytest.approx([0.9, 0.25])
    with refused("life-table-years-ambiguous", "1900", "2005"):
        valued(people, mortality=write("age,1900,2005" + rows))


def test_a_life_table_must_cover_the_ages(write):
    short = write("age,rate\n30,0.01\n62,0.02\n")
    with refused("life-table-lacks-ages", "claims.csv", "40", "64", setting="mortality"):
        valued(staff((40, 1)), mortality=short)
    with refused("life-table-does-not-end", "claims.csv"):
        valued(staff((40, 1)), mortality=short, retirement_age=60, annuity=[YEARLY])
    with refused("life-table-does-not-end", "'none'"):
        valued(staff((40, 1)), annuity=[YEARLY])
    extended = valued(staff((40, 1)), turnover=short)
    assert facts_of(extended, "table-extended")["n"] == 1
    assert any("claims.csv" in warning for warning in extended.warnings)


@pytest.mark.parametrize(
    ("code", "table", "shift", "fact"),
    [
        ("unknown-life-table", "INSEE", 0, "'INSEE'"),
        ("regulatory-shift-of-another-table", "TGH-TGF-05", "regulatory", "'TGH-TGF-05'"),
        ("age-shift-by-sex", "TH-TF-00-02", {"M": 1}, "'M'"),
    ],
)
def test_a_table_or_a_shift_that_cannot_apply_is_refused(code, table, shift, fact):
    with refused(code, fact):
        valued(staff((40, 1, {"sex": "F"})), mortality=table, age_shift=shift)


def test_survivors_that_give_no_rate_are_refused(write):
    with refused("survivors-rise", "life.csv", "'900'"):
        valued(staff((62, 10)), mortality=write("age,survivors\n62,1000\n63,900\n64,950\n", "life.csv"))
    with refused("survivors-at-one-age", "life.csv"):
        valued(staff((62, 10)), mortality=write("age,survivors\n62,1000\n", "life.csv"))
