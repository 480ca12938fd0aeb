"""A worker's benefit under US Social Security. The tables are those of V. Touzé (OFCE, 2010)."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import codes, refused
from support.pensions import CAREERS, career, oasdi_benefits
from support.plain_oasdi import plain_benefit

from sojourn.settings.pensions import OasdiSettings
from sojourn.simulation import pension
from sojourn.simulation.pensions.oasdi.cases import oasdi_pensions


def test_worked_cases(sojourn, write):
    write(CAREERS.assign(claim_date=CAREERS["claim_date"].str[:7]).to_csv(index=False), "people.csv")
    assert sojourn("pension oasdi people.csv --out benefits.csv").status == 0
    table = pd.read_csv("benefits.csv", index_col="person_id")
    for name, (aime, pia, benefit, maximum) in {
        "average at 62": (2842, 1273.1, 954, 2324),
        "average at 64": (2860, 1375.1, 1191, 2507),
        "average at 66": (2892, 1500.1, 1500, 2730),
        "low at 62": (1279, 772.9, 579, 1159),
        "low at 66": (1301, 907.4, 907, 1361),
        "maximum at 62": (6137, 1926.6, 1444, 3371),
        "maximum at 66": (6606, 2323.8, 2323, 4067),
    }.items():
        assert table.loc[name].iloc[:4].tolist() == [aime, pia, benefit, pytest.approx(maximum, abs=1)]


def test_the_oasdi_example_of_the_manual():
    row = oasdi_benefits(career("average at 62"))
    assert row[["aime", "eligibility_year", "first_bend", "second_bend"]].tolist() == [2842, 2005, 627, 3779]
    assert row["pia"] == pytest.approx(0.9 * 627 + 0.32 * (2842 - 627))
    assert row["claim_factor"] == pytest.approx(1 - 36 * 5 / 900 - 12 * 5 / 1200)
    assert row[["pia", "full_age", "benefit"]].tolist() == [1273.1, 66, 954]


@pytest.mark.parametrize(
    ("name", "benefits", "rates"),
    [
        ("average", [954, 1062, 1191, 1317, 1500], [34.6, 37.1, 39.8, 42.1, 46.9]),
        ("low", [579, 644, 722, 798, 907], [46.6, 50.1, 53.6, 56.7, 63.0]),
        ("maximum", [1444, 1617, 1826, 2030, 2323], [20.7, 22.2, 24.2, 25.7, 28.1]),
    ],
)
def test_tables_5_to_7(name, benefits, rates):
    """The paper's net pay is gross over 1.0765. For the maximum it takes the base of the claim's own year."""
    table = pension("oasdi", CAREERS).table.set_index("person_id").loc[f"{name} at 62" : f"{name} at 66"]
    bases = np.array([87_900, 90_000, 94_200, 97_500, 102_000, 106_800])
    gross = table["replacement_rate"] * (bases[:-1] / bases[1:] if name == "maximum" else 1)
    assert table["benefit"].tolist() == pytest.approx(benefits, abs=1)
    # Half a printed digit, and the cents that a benefit loses.
    assert (abs(107.65 * gross - rates) <= 0.05 + np.divide(rates, benefits)).all()


# Years of birth, then the benefit in percent of the PIA at 62 to 67 and at 70.
TABLE_4 = """1924 1924 80 86.67 93.33 100 103 106 115
1925 1926 80 86.67 93.33 100 103.5 107 117.5
1927 1928 80 86.67 93.33 100 104 108 120
1929 1930 80 86.67 93.33 100 104.5 109 122.5
1931 1932 80 86.67 93.33 100 105 110 125
1933 1934 80 86.67 93.33 100 105.5 111 127.5
1935 1936 80 86.67 93.33 100 106 112 130
1937 1937 80 86.67 93.33 100 106.5 113 132.5
1938 1938 79.17 85.56 92.22 98.89 105.42 111.92 131.42
1939 1939 78.33 84.44 91.11 97.78 104.67 111.67 132.67
1940 1940 77.5 83.33 90 96.67 103.5 110.5 131.5
1941 1941 76.67 82.22 88.89 95.56 102.5 110 132.5
1942 1942 75.83 81.11 87.78 94.44 101.25 108.75 131.25
1943 1954 75 80 86.67 93.33 100 108 132
1955 1955 74.17 79.17 85.56 92.22 98.89 106.67 130.67
1956 1956 73.33 78.33 84.44 91.11 97.78 105.33 129.33
1957 1957 72.5 77.5 83.33 90 96.67 104 128
1958 1958 71.67 76.67 82.22 88.89 95.56 102.67 126.67
1959 1959 70.83 75.83 81.11 87.78 94.44 101.33 125.33
1960 1970 70 75 80 86.67 93.33 100 124"""


def test_every_cell_of_table_4():
    """Somebody born on 1 January belongs with the year before."""
    rows = []
    for first, last, *cells in map(str.split, TABLE_4.splitlines()):
        for born in range(int(first), int(last) + 1):
            for age, cell in zip((62, 63, 64, 65, 66, 67, 70), cells, strict=True):
                rows.append((f"{born}-01-02", f"{born + age}-01-02", float(cell)))
                rows.append((f"{born + 1}-01-01", f"{born + age}-12-31", float(cell)))
    people = pd.DataFrame(rows, columns=["birth_date", "claim_date", "cell"]).rename_axis("person_id").reset_index()
    table = pension(
        "oasdi",
        people.merge(pd.DataFrame({"year": range(1974, 1986), "earnings": 9000}), "cross"),
        wage_growth=0.03,
        inflation=0.02,
    ).table
    assert (100 * table["claim_factor"]).round(2).tolist() == people["cell"].tolist()
    assert (table["benefit"] - table["pia"] * table["claim_factor"]).between(-1, 1e-9).all()


@given(st.integers(1925, 1956), st.integers(0, 107), st.lists(st.integers(0, 15_000_000), min_size=45, max_size=45))
def test_against_exact_arithmetic(born, months, cents):
    claim = pd.Timestamp(born + 62, 1, 2) + pd.DateOffset(months=months)
    earnings = dict(enumerate(cents, born + 26))
    rows = pd.DataFrame({"year": list(earnings), "earnings": np.array(cents) / 100})
    found = oasdi_benefits(
        rows.sample(frac=1, random_state=0).assign(person_id=1, birth_date=f"{born}-01-02", claim_date=claim)
    )
    expected = plain_benefit(
        born, claim.year, claim.month, {year: each / 100 for year, each in earnings.items()}, exact=True
    )
    assert found["aime"] == expected[0]
    assert found[["pia", "benefit"]].tolist() == [float(each) * found["insured"] for each in expected[1:]]


def test_insured_status():
    """A credit took 700 in 1998, and 1,090 in 2009."""
    nine = career()[career()["year"].between(1999, 2007)]
    for year, earnings, credits in ((1998, 2800, 40), (1998, 2799, 39), (2009, 50_000, 37)):
        result = pension("oasdi", pd.concat([nine, nine[:1].assign(year=year, earnings=earnings)]))
        assert (result.table["credits"][0], result.table["benefit"][0] > 0) == (credits, credits == 40)
        assert ("not-insured" in codes(result)) == (credits < 40)


def test_earnings_test():
    def withheld(name, claim, earnings, **changes):
        rows = career(name, claim_date=claim, **changes)
        return oasdi_benefits(pd.concat([rows, rows[:1].assign(year=int(claim[:4]), earnings=earnings)]))[
            ["withheld", "benefit"]
        ]

    younger = {"birth_date": "1946-01-02"}
    assert withheld("average at 66", "2009-01-02", 20_160, **younger).iloc[0] == 3000
    amount, benefit = withheld("average at 66", "2009-10-02", 90_000, **younger)
    assert amount == 3 * benefit
    assert withheld("average at 66", "2009-01-02", 81_360, birth_date="1943-07-02").iloc[0] == 1000
    assert withheld("average at 66", "2009-01-02", 90_000).iloc[0] == 0


def test_assumptions_extend_the_series(write):
    rows = career(birth_date="1968-01-02", claim_date="2032-01-02").query("year > 1985")
    found = oasdi_benefits(rows, wage_growth=0.04, inflation=0.025)
    assert found["first_bend"] == round(180 * 72_800.33 * 1.04**3 / 9779.44)
    assert found["pia"] == pytest.approx(found["pia_at_eligibility"] * 1.025**2, abs=0.2)
    scenario = "start = 2025\nlaws = ''\npopulation = ''\nmortality.table = 'x'\n"
    scenario += "economy = { prices = 0.025, wages = 0.04, entrants = 0 }"
    assert oasdi_benefits(rows, scenario=write(scenario, "s.toml"))["pia"] == found["pia"]


def test_a_cola_beyond_the_series():
    with refused("beyond-published-series", "2027", "--inflation", setting="inflation"):
        oasdi_benefits(career(claim_date="2027-12-01"))


@pytest.mark.parametrize(("birthday", "is_part_month"), [("1943-01-02", False), ("1943-01-03", True)])
def test_a_claim_in_the_month_of_turning_62(birthday, is_part_month):
    """Only somebody who reaches 62 on the 1st is 62 throughout the month."""
    result = pension("oasdi", career("average at 62", birth_date=birthday, claim_date="2005-01-20"))
    assert ("part-month" in codes(result)) == is_part_month


def test_the_notices_of_a_scenario_s_tables_are_passed_on(write):
    write("year,prices (%)\n" + "".join(f"{year},2.5\n" for year in range(2026, 2031)), "prices.csv")
    scenario = "start = 2025\nhorizon = 2030\nlaws = ''\npopulation = ''\nmortality.table = 'x'\n"
    scenario += "economy = { prices = 'prices.csv', wages = 0.04, entrants = 0 }"
    run = oasdi_pensions(career(), OasdiSettings(scenario=write(scenario, "s.toml")))
    assert "header-unit" in [notice.code for notice in run.notices]


def test_an_identifier_with_zero_decimals_is_the_same_person():
    rows = career()
    respelt = rows.assign(person_id=["12"] * 5 + ["12.0"] * (len(rows) - 5))
    assert oasdi_benefits(respelt)["pia"] == oasdi_benefits(rows)["pia"]
