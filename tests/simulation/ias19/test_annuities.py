"""Final-average-pay pensions, against annuities that are summed by hand."""

import numpy as np
import pytest
from support import (
    refused,
    staff,
    valued,
)
from support.valuations import YEARLY, pensioner


@pytest.fixture
def tenth(write):
    """A tenth die each year, and nobody outlives 100."""
    return write("age,rate\n0,0.1\n100,1\n", "life.csv")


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
    with refused("not-one-pension-plan", ": 0 ", "[[annuity]]"):
        valued(staff((40, 5), pensioner(70)))
