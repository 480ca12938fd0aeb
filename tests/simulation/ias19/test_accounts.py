"""The expense and the liability, under IAS 19 and both French options, by hand."""

import pytest
from support import (
    codes,
    staff,
    valued,
)
from support.valuations import exits, facts_of, rolled


def test_accounts_by_hand():
    """The obligation goes from 1,500 / 1.05¹⁰ to 1,650 × 1.2 / 1.05⁹: pay rose by a fifth."""
    before = staff((54, 10), year=2024)
    dbo = 1500 / 1.05**10
    cost, loss = dbo / 10, 330 / 1.05**9
    opening = {"assets": 1000, "expected_return": 0.06, "unrecognised_losses": 300, "unrecognised_past_service": 50}
    closing = {"accounts": {"assets": 1100, "contributions": 100}}
    result, _ = rolled(before, before.assign(salary=14_400), changes=closing, discount_rate=0.05, accounts=opening)
    accounts, usual = result.summary["accounts"], cost + 0.05 * (dbo + cost)
    assert [accounts["ias19"][line] for line in ("expense", "oci")] == pytest.approx([usual - 52.5, loss + 52.5])
    assert accounts["french_immediate"]["expense"] == pytest.approx(usual - 63 + loss + 63)
    assert accounts["french_corridor"]["expense"] == pytest.approx(usual - 63 + (300 - 100) / 10 + 5)
    assert accounts["french_corridor"]["unrecognised_losses"] == pytest.approx(-(280 + loss + 63))
    assert result.tables["assets"]["amount"].tolist() == pytest.approx([1000, 52.5, 100, 0, 0, -52.5, 1100])


def test_asset_ceiling_by_hand():
    """The obligation goes from 1,500 / 1.05¹⁰ to 1,650 / 1.05⁹, and the fund earns 30 less than the discount rate."""
    before, dbo, later = staff((54, 10), year=2024), 1500 / 1.05**10, 1650 / 1.05**9
    opening = {"assets": 2000, "asset_ceiling": 200, "unrecognised_losses": -50}
    closing = {"accounts": {"assets": 2070, "asset_ceiling": 300}}
    result, _ = rolled(before, before, changes=closing, discount_rate=0.05, accounts=opening)
    then, now = 2000 - dbo - 200, 2070 - later - 300
    ias, immediate, corridor = result.summary["accounts"].values()
    assert result.summary["net_liability"] == pytest.approx(-300)
    assert "surplus" not in codes(result)
    lines = ("opening_liability", "asset_ceiling_cost", "oci", "asset_ceiling", "closing_liability")
    assert [ias[line] for line in lines] == pytest.approx([-200, 0.05 * then, 30 + now - 1.05 * then, now, -300])
    assert [immediate[line] for line in lines] == pytest.approx([-200, now - then, 0, now, -300])
    assert [corridor[line] for line in lines] == pytest.approx([-200, now - 20 - (then - 50), 0, now - 20, -300])
    plans = {"scale": "legal", "award": [{"service": [20], "amount": [400]}]}
    capped, _ = rolled(before, before, accounts={"assets": 9000, "asset_ceiling": 0}, **plans)
    assert capped.summary["net_liability"] == pytest.approx(400 * 11 / 20)
    assert capped.summary["accounts"]["ias19"]["closing_liability"] == pytest.approx(400 * 11 / 20)
    assert facts_of(valued(staff((54, 10)), accounts={"assets": 2000}), "surplus")["surplus"] == pytest.approx(500)


def test_gains_on_awards_go_to_profit_or_loss():
    before = staff((54, 15), (54, 15), year=2024)
    result, _ = rolled(before, before[:1], award=[{"service": [20], "amount": [100]}])
    assert {(each["actuarial_losses"], each["oci"]) for each in result.summary["accounts"].values()} == {(-80, 0)}


@pytest.mark.parametrize(("ceiling", "cut"), [({}, 0), ({"asset_ceiling": 0}, 25)])
def test_gains_on_assets_that_cover_only_awards_go_to_profit_or_loss(ceiling, cut):
    """Nothing is discounted. An award of 100 goes from 15/20 to 16/20 earned, and its fund from 60 to 105.

    The service cost is 5, and the gain on assets 45. A ceiling of 0 takes back the surplus of 105 − 80 (IAS 19.156).
    """
    before = staff((54, 15), year=2024)
    closing = {"accounts": {"assets": 105, **ceiling}}
    award = [{"service": [20], "amount": [100]}]
    result, _ = rolled(before, before, changes=closing, award=award, accounts={"assets": 60})
    lines = ("expense", "oci", "unrecognised_losses", "closing_liability")
    for accounts in result.summary["accounts"].values():
        assert [accounts[line] for line in lines] == pytest.approx([5 - 45 + cut, 0, 0, 80 - 105 + cut])


def test_a_curtailment_releases_its_share_of_what_the_corridor_defers():
    """Nothing is discounted. Two employees have 1,500 each, and 10 years to go. One leaves in a curtailment.

    The corridor is 300, so a tenth of 1,300 − 300 is recognised, with a tenth of the past service cost of 200. Half of
    the 1,200 + 180 that are left then goes with the curtailment, against its gain of 1,650.
    """
    before = staff((54, 10), (54, 10), year=2024)
    opening = {"unrecognised_losses": 1300, "unrecognised_past_service": 200}
    result, _ = rolled(before, before[:1], exits(E1="curtailment"), {"accounts": {}}, accounts=opening)
    corridor = result.summary["accounts"]["french_corridor"]
    expected = {
        "actuarial_losses": 100,
        "past_service_cost": 20,
        "curtailments_and_settlements": 690 - 1650,
        "unrecognised_losses": -600,
        "unrecognised_past_service": -90,
        "opening_liability": 3000 - 1500,
        "closing_liability": 1650 - 690,
    }
    assert {line: corridor[line] for line in expected} == pytest.approx(expected)
