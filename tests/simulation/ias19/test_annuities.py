"""Life tables, and final-average-pay pensions."""

import numpy as np
import pandas as pd
import pytest
from pymort import MortXML
from support import OUTSIDE, needs_outside, said, staff, valued

from sojourn import InputError

YEARLY = {"accrual": 0.01, "payments_per_year": 1}
pytestmark = pytest.mark.filterwarnings("ignore::DeprecationWarning")


def published(number):
    return MortXML.from_id(number).Tables[0].Values["vals"]


def pensioner(age, **columns):
    return (age, 0, {"member_status": "pensioner", "pension": 1, "salary": None, "hire_date": None, **columns})


def survival(people, **basis):
    return (valued(people, **basis).employees["pvfb"] / valued(people).employees["pvfb"]).tolist()


@pytest.fixture
def tenth(write):
    """A tenth die each year, and nobody outlives 100."""
    return write("age,rate\n0,0.1\n100,1\n", "life.csv")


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
    with pytest.raises(InputError, match="may be years of birth"):
        valued(people, mortality=write("age,1900,2005" + rows))


def test_a_life_table_must_cover_the_ages(write):
    short = write("age,rate\n30,0.01\n62,0.02\n")
    with pytest.raises(InputError, match=r"row|line 1.*from 40 to 64"):
        valued(staff((40, 1)), mortality=short)
    with pytest.raises(InputError, match="reaches 100"):
        valued(staff((40, 1)), mortality=short, retirement_age=60, annuity=[YEARLY])
    with pytest.raises(InputError, match="reaches 100"):
        valued(staff((40, 1)), annuity=[YEARLY])
    assert said(valued(staff((40, 1)), turnover=short), "lacks ages")


@pytest.mark.parametrize("count", [1, 4, 12])
@pytest.mark.parametrize("in_advance", [False, True])
def test_geometric_annuity(tenth, count, in_advance):
    plan = {"accrual": 0.01, "payments_per_year": count, "in_advance": in_advance, "indexation": 0.01}
    ratio = (0.9 * 1.01 / 1.03) ** (1 / count)
    expected = ((1 - ratio ** (30 * count + 1)) / (1 - ratio) - (not in_advance)) / count
    assert valued(staff(pensioner(70)), annuity=[plan], mortality=tenth, discount_rate=0.03).total == pytest.approx(
        expected
    )


def test_reversion(write):
    table = write("age,sex,rate\n0,M,0.1\n100,M,1\n0,F,0.05\n100,F,1\n")
    people = staff(
        pensioner(70, sex="M"),
        pensioner(70, sex="F"),
        pensioner(70, sex="M", spouse_birth_date="1975-12-31"),
        pensioner(70, sex="F", member_status="réversataire"),
    )
    result = valued(people, annuity=[YEARLY | {"reversion": 0.6, "married": 0.8}], mortality=table, discount_rate=0.02)
    t = np.arange(1.0, 60)

    def value(member, spouse, spouse_age, married):
        alive = member**t * (t <= 30)
        return (alive + 0.6 * married * (1 - alive) * spouse**t * (t <= 100 - spouse_age)) @ 1.02**-t

    expected = [value(0.9, 0.95, 67, 0.8), value(0.95, 0.9, 73, 0.8), value(0.9, 0.95, 50, 1), value(0.95, 0.9, 73, 0)]
    assert result.employees["dbo"].tolist() == pytest.approx(expected)


def test_active_and_deferred_members(tenth):
    plan = YEARLY | {"max_years": 20, "final_years": 3, "indexation": 0.01, "revaluation": 0.015}
    people = staff((60, 26), (60, 0, {"member_status": "deferred", "pension": 500}))
    basis = {
        "mortality": "none",
        "annuity_mortality": tenth,
        "discount_rate": 0.03,
        "salary_growth": 0.02,
        "turnover": 0.05,
    }
    annuity = sum((0.9 * 1.01 / 1.03) ** t for t in range(1, 37)) / 1.03**4
    pvfb = 0.2 * 12_000 * (1.02**4 + 1.02**3 + 1.02**2) / 3 * 0.95**4 * annuity
    for attribution, share in (("service", 26 / 30), ("accrual", 1), ("ifric-2021", 16 / 20)):
        result = valued(people, annuity=[plan], attribution=attribution, employer_charges=0.45, **basis).employees
        assert result["dbo"].tolist() == pytest.approx([pvfb * share, 500 * 1.015**4 * annuity])
    assert result["service_cost"].tolist() == pytest.approx([pvfb / 20, 0])


@pytest.mark.parametrize(("attribution", "earned"), [("service", 20 / 39), ("accrual", 1), ("ifric-2021", 1 / 20)])
def test_a_cap_on_the_rate_ends_the_attribution(tenth, attribution, earned):
    """2% a year reaches 40% after 20 years, of the 39 that will be served."""
    for terms in ({"max_rate": 0.4}, {"max_years": 20}, {"max_rate": 0.4, "accrual": {"55": 0.01, "60": 0.02}}):
        plan = YEARLY | {"accrual": 0.02} | terms
        person = valued(staff((45, 20)), annuity=[plan], annuity_mortality=tenth, attribution=attribution).employees
        assert person["dbo"][0] == pytest.approx(earned * person["pvfb"][0]) and person["pvfb"][0] > 0


def test_vested_rights_are_earned_from_hire(tenth):
    plan = YEARLY | {"max_rate": 0.3, "vesting_years": 3}
    person = valued(staff((34, 12)), annuity=[plan], annuity_mortality=tenth, attribution="ifric-2021").employees
    assert person["dbo"][0] == pytest.approx(12 / 30 * person["pvfb"][0])


def test_leavers_with_vested_rights(tenth):
    plan = YEARLY | {"final_years": 1, "vesting_years": 5, "revaluation": 0.01}
    result = valued(staff((61, 3)), annuity=[plan], annuity_mortality=tenth, salary_growth=0.02, turnover=0.1)
    annuity = sum(0.9**t for t in range(1, 37))
    # Leaving after one year gives nothing; after two, five years' rights; after three, the same as retiring.
    early, full = 0.09 * 0.05 * 12_000 * 1.02**2 * 1.01 * annuity, 0.81 * 0.06 * 12_000 * 1.02**3 * annuity
    assert result.employees.loc[0, ["pvfb", "dbo"]].tolist() == pytest.approx(
        [early + full, early * 3 / 5 + full * 3 / 6]
    )


def test_former_employees_need_one_pension_plan():
    with pytest.raises(InputError, match=r"0 of the \[\[annuity\]\] plans"):
        valued(staff((40, 5), pensioner(70)))
