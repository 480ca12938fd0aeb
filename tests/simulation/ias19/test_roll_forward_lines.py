"""Each line of the roll-forward against a hand calculation. The lines add up by construction, which proves nothing.

One year has every kind of movement. Last year's basis has a discount rate of 5%, pay rises of 2%, a turnover of 10%, a
rate of death of 1%, retirement at 64, no charges, and the metallurgy scale: 1 month of pay from 5 years of service, 3
from 20, and 4 from 30. This year's has a turnover of 5%, a discount rate of 4%, the IFRIC attribution, and the legal
scale: nothing under 10 years, 1.5 months from 20, and 2 from 30.

The opening census has eleven employees, all on 12,000 a year, or 1,000 a month.

- Nine are 62, with 23 years of service. They will retire in 2 years with 25, which give 3 months.
- Two are 63, with 24 years. They are due to retire on the closing date, with 3 months too.
"""

import pandas as pd
import pytest
from support import BASIS, staff

from sojourn.simulation import value
from sojourn.simulation.ias19.roll_forward import LINES, MEMO

# The chance of neither leaving nor dying in a year.
PRESENT = 0.9 * 0.99

# One of the nine. The indemnity is 3 × 1,000 × 1.02² = 3,121.20, and its present value is 2,247.49.
PVFB_AT_62 = 3121.20 * PRESENT**2 / 1.05**2
# A year later, 24 of the 25 years are earned. One who is still there has a year to go, and is owed 2,542.62.
IF_PRESENT_AT_62 = 3121.20 * PRESENT / 1.05 * 24 / 25
# One of the two. The indemnity is 3 × 1,000 × 1.02 = 3,060, and it is paid on the closing date.
IF_PRESENT_AT_63 = 3060
PVFB_AT_63 = 3060 * PRESENT / 1.05
# What the opening valuation expects for each, not knowing who will be there.
EXPECTED_AT_62 = IF_PRESENT_AT_62 * PRESENT
EXPECTED_AT_63 = IF_PRESENT_AT_63 * PRESENT
# Three of the nine are curtailed, settled or transferred, so experience concerns six of them, and the two.
IF_PRESENT_IN_EXPERIENCE = 6 * IF_PRESENT_AT_62 + 2 * IF_PRESENT_AT_63
# The entrant is 55, was hired 183 days before the close, and will retire in 9 years with 1 month.
ENTRANT_SERVICE = 183 / 365
ENTRANT_SHARE = ENTRANT_SERVICE / (ENTRANT_SERVICE + 9)


@pytest.fixture(scope="module")
def run(tmp_path_factory):
    life_table = tmp_path_factory.mktemp("lines") / "life.csv"
    life_table.write_text("age,rate\n0,0.01\n100,1\n")
    at_62 = ["raised", "corrected", "resigned", "died", "early", "curtailed", "settled", "moved", "rejected"]
    opening_census = staff(
        *((62, 23, {"employee_id": name}) for name in at_62),
        *((63, 24, {"employee_id": name}) for name in ("retired", "late")),
        year=2024,
    )
    closing_census = staff(
        (63, 24, {"employee_id": "raised", "salary": 13_200}),
        # The pay is as assumed, but the date of hire is corrected by seven years.
        (63, 31, {"employee_id": "corrected", "salary": 12_240}),
        (63, 24, {"employee_id": "rejected", "salary": None}),
        (64, 25, {"employee_id": "late", "salary": 12_600}),
        (55, 0, {"employee_id": "entrant", "hire_date": "2025-07-01"}),
        (63, 24, {"employee_id": "acquired", "salary": 24_000}),
    )
    movements = pd.DataFrame(
        [
            ("resigned", "resignation", None),
            ("died", "death", None),
            ("early", "retirement", 2900),
            ("retired", "retirement", 3100),
            ("curtailed", "curtailment", None),
            ("settled", "settlement", 2400),
            ("moved", "transfer", None),
            ("acquired", "transfer", None),
            ("not a member", "", 150),
        ],
        columns=["employee_id", "exit_reason", "benefit_paid"],
    )
    common = BASIS | {"salary_growth": 0.02, "mortality": life_table}
    last_year = {"valuation_date": "2024-12-31", "discount_rate": 0.05, "turnover": 0.1, "scale": "metallurgie"}
    this_year = {"discount_rate": 0.04, "turnover": 0.05, "scale": "legal", "attribution": "ifric-2021"}
    # The accounts have 40 more than the payments that are listed.
    accounts = {"accounts": {"benefits_paid": 2900 + 3100 + 150 + 40}}

    def lines(**changes_to_last_year):
        result = value(
            closing_census,
            common | this_year | accounts,
            opening_basis=common | last_year | changes_to_last_year,
            opening_census=opening_census,
            movements=movements,
            max_rejected=0.5,
            sensitivities=False,
        )
        return result.summary["roll_forward"]

    return lines


@pytest.fixture(scope="module")
def lines(run):
    return run()


def closing_members(present, discount, attribution="service"):
    """The DBO of the closing census on the metallurgy scale, without the rejected row or the transfer in."""
    one_year = 1.02 * present / (1 + discount)
    if attribution == "service":
        raised_share, corrected_share, entrant_share = 24 / 25, 31 / 32, ENTRANT_SHARE
    else:
        # The last 20, 30 and 5 years earn their steps. The entrant has 9 to go, so has earned nothing.
        raised_share, corrected_share, entrant_share = 19 / 20, 29 / 30, 0
    raised = 3 * 1100 * one_year * raised_share
    corrected = 4 * 1020 * one_year * corrected_share
    late = 3 * 1050
    entrant = 1 * 1000 * one_year**9 * entrant_share
    return raised + corrected + late + entrant


def on_the_closing_basis(months, monthly_pay, share):
    """The DBO of one who is 63."""
    return months * monthly_pay * 1.02 * (0.95 * 0.99) / 1.04 * share


OPENING = 9 * PVFB_AT_62 * 23 / 25 + 2 * PVFB_AT_63 * 24 / 25
SERVICE_COST = (9 * PVFB_AT_62 + 2 * PVFB_AT_63) / 25
ACQUIRED = on_the_closing_basis(1.5, 2000, 19 / 20)
ON_THE_LEGAL_SCALE = on_the_closing_basis(1.5, 1100, 19 / 20) + on_the_closing_basis(2, 1020, 29 / 30) + 1.5 * 1050

BY_HAND = {
    "opening": OPENING,
    # Everybody earns one more twenty-fifth.
    "service_cost": SERVICE_COST,
    # No payment was expected before the closing date, so all of it bears a year's interest.
    "interest_cost": 0.05 * (OPENING + SERVICE_COST),
    # The total in the accounts, which leaves the settlement out.
    "benefits_paid": -(2900 + 3100 + 150 + 40),
    "settlement_payments": -2400,
    # On this year's basis and scale.
    "transfers_in": ACQUIRED,
    # These three release what was expected, with its allowance for turnover and deaths.
    "transfers_out": -EXPECTED_AT_62,
    "curtailments": -EXPECTED_AT_62,
    "settlements": 2400 - EXPECTED_AT_62,
    # 10% of the 99% who would survive were expected to leave. One did.
    "experience_turnover": 0.1 * 0.99 * IF_PRESENT_IN_EXPERIENCE - IF_PRESENT_AT_62,
    # 1% were expected to die. One did.
    "experience_deaths": 0.01 * IF_PRESENT_IN_EXPERIENCE - IF_PRESENT_AT_62,
    # One retired early, one on time, and one is late and is owed 3 × 1,050. The accounts have 40 more.
    "experience_retirements": (2900 - IF_PRESENT_AT_62) + (3100 - 3060) + (3150 - 3060) + 40,
    # One salary is 13,200, where 12,240 was assumed.
    "experience_pay": IF_PRESENT_AT_62 * (13_200 / 12_240 - 1),
    "experience_entrants": 1000 * (1.02 * PRESENT / 1.05) ** 9 * ENTRANT_SHARE,
    # The corrected date gives 4 months, of which 31/32 are earned. One row is rejected, and 150 went to a non-member.
    "experience_other": (4 * 1020 * 1.02 * PRESENT / 1.05 * 31 / 32 - IF_PRESENT_AT_62) - IF_PRESENT_AT_62 + 150,
    # Turnover goes from 10% to 5%; then the rate from 5% to 4%; then the attribution; then the scale.
    "demographic_assumptions": closing_members(0.95 * 0.99, 0.05) - closing_members(PRESENT, 0.05),
    "financial_assumptions": closing_members(0.95 * 0.99, 0.04) - closing_members(0.95 * 0.99, 0.05),
    "change_of_method": closing_members(0.95 * 0.99, 0.04, "ifric-2021") - closing_members(0.95 * 0.99, 0.04),
    "past_service_cost": ON_THE_LEGAL_SCALE - closing_members(0.95 * 0.99, 0.04, "ifric-2021"),
    "closing": ON_THE_LEGAL_SCALE + ACQUIRED,
    "expected_benefits": 2 * EXPECTED_AT_63,
    "expected_closing": 9 * EXPECTED_AT_62,
    "at_constant_assumptions": closing_members(PRESENT, 0.05),
}


@pytest.mark.parametrize("line", [*LINES, *MEMO])
def test_line_by_hand(lines, line):
    assert abs(BY_HAND[line]) > 1, "a line that is nil would not be tested"
    assert lines[line] == pytest.approx(BY_HAND[line], rel=1e-10)


def test_the_error_of_mid_year_interest_goes_to_other_experience(run):
    """The shortcut takes half a year's interest off the two indemnities, which are in fact paid on the closing date."""
    shortfall = 0.05 * 2 * EXPECTED_AT_63 / 2
    expected = BY_HAND | {
        "interest_cost": BY_HAND["interest_cost"] - shortfall,
        "expected_closing": BY_HAND["expected_closing"] - shortfall,
        "experience_other": BY_HAND["experience_other"] + shortfall,
    }
    assert run(benefit_timing="mid-year") == pytest.approx(expected, rel=1e-10)


def test_deaths_of_pensioners_by_hand(write):
    """Nothing is discounted. A tenth die each year until 100, and all who reach 100 then die. Pensions are in arrears.

    Two pensioners of 97 have 1,000 a year. If present at the close, each has been paid 1,000 and is owed 1,000 × (0.9 +
    0.81) = 1,710. One dies, is taken to have been paid half, and leaves a survivor of 98 with 600 a year.
    """
    pensioner = {"member_status": "pensioner", "pension": 1000}
    survivor = {"employee_id": "S", "member_status": "survivor", "pension": 600}
    plan = {"accrual": 0.01, "payments_per_year": 1}
    basis = BASIS | {"annuity": [plan], "mortality": write("age,rate\n0,0.1\n100,1\n")}
    result = value(
        staff((98, 0, pensioner), (98, 0, survivor)),
        basis,
        opening_basis=basis | {"valuation_date": "2024-12-31"},
        opening_census=staff((97, 0, pensioner), (97, 0, pensioner), year=2024),
        sensitivities=False,
    )
    moved = {line: amount for line, amount in result.summary["roll_forward"].items() if abs(amount) > 1e-9}
    assert {line: moved[line] for line in LINES if line in moved} == pytest.approx(
        {
            "opening": 2 * 0.9 * 2710,
            "benefits_paid": -1500,
            "experience_deaths": 2 * 0.1 * 2710 + (500 - 2710) + 600 * 1.71,
            "closing": 1600 * 1.71,
        }
    )


def test_a_row_that_was_rejected_last_year_is_not_an_entrant():
    """Nothing is discounted, and each is owed 3 × 1,000 × 11/20 at the close."""
    basis = BASIS | {"scale": "metallurgie"}
    before = staff((54, 10), (54, 10), year=2024)
    result = value(
        before,
        basis,
        opening_basis=basis | {"valuation_date": "2024-12-31"},
        opening_census=before.assign(salary=[12_000, None]),
        max_rejected=0.5,
        sensitivities=False,
    )
    lines = result.summary["roll_forward"]
    assert [lines["experience_other"], lines["experience_entrants"]] == pytest.approx([1650, 0])
    assert len(result.tables["rejected_opening"]) == 1
