"""What a record gives to a spouse, children and a survivor under US Social Security."""

from support.pensions import career, oasdi_benefits


def test_family():
    """The PIA is 1,500.10, and the maximum 2,729.60, which leaves 1,229.50 to the others."""
    columns = ["spouse_benefit", "child_benefit", "family_benefit"]
    for changes, expected in (
        ({"spouse_birth_date": "1943-01-02"}, [750, 0, 2250]),
        ({"spouse_birth_date": "1947-01-02"}, [525, 0, 2025]),
        ({"spouse_birth_date": "1950-01-02"}, [0, 0, 1500]),
        ({"spouse_birth_date": "1950-01-02", "spouse_claim_date": "2015-01", "children": 2}, [687, 614, 2728]),
        ({"spouse_birth_date": "1943-01-02", "spouse_pia": 600}, [150, 0, 1650]),
        ({"spouse_birth_date": "1943-01-02", "children": 2}, [409, 409, 2727]),
        ({"spouse_birth_date": "1943-01-02", "children": 2, "spouse_pia": 900}, [0, 614, 2728]),
    ):
        assert oasdi_benefits(career(**changes))[columns].tolist() == expected
    late = oasdi_benefits(career("average at 70", spouse_birth_date="1943-01-02"))
    assert (late["spouse_benefit"], late["survivor_benefit"]) == (late["pia"] // 2, late["benefit"])


def test_survivors():
    early = career("average at 62", spouse_birth_date="1946-01-02")
    assert oasdi_benefits(early)["survivor_benefit"] == int(0.825 * 1273.1)
    assert oasdi_benefits(early.assign(death_date="2006-01-15"))["survivor_benefit"] == int(0.715 * 1273.1)
    dead = career(death_date="2008-12-20", spouse_birth_date="1949-01-02")
    assert oasdi_benefits(dead)[["pia", "benefit", "survivor_benefit"]].tolist() == [1500.1, 0, int(0.715 * 1500.1)]
    assert oasdi_benefits(dead.assign(children=2))[["survivor_benefit", "child_benefit"]].tolist() == [
        int(0.715 * 1091.8),
        818,
    ]
    # Dying at 37, he has 15 elapsed years, so the best 10 count, at the wages of 1998: 28,861.44.
    young = career(birth_date="1963-01-02", death_date="2000-01-10", claim_date="2000-02-01", children=1).query(
        "1985 <= year < 1999"
    )
    assert oasdi_benefits(young)[["aime", "insured"]].tolist() == [2405, 1]


def test_a_survivor_who_claims_past_the_published_wages():
    """The worker's record closed in 2008, so the wages of later years play no part, whether assumed or not."""
    dead = career(death_date="2008-12-20", spouse_birth_date="1965-01-02", claim_date="2028-06-01")
    columns = ["insured", "credits", "pia", "survivor_benefit"]
    without_wages = oasdi_benefits(dead, inflation=0.02)[columns]
    assert without_wages.tolist() == oasdi_benefits(dead, inflation=0.02, wage_growth=0.03)[columns].tolist()
    assert without_wages["insured"] == 1
