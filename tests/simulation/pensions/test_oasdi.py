"""US Social Security, on given people and in a projection."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import said
from support.plain_oasdi import plain_benefit

from sojourn import InputError
from sojourn.bundle.features import Feature
from sojourn.fixtures import typical_careers
from sojourn.fixtures.career_laws import bundle_of, known_law
from sojourn.records.files import parts
from sojourn.simulation import pension, project
from sojourn.simulation.careers.engine import Model
from sojourn.simulation.legislation.us import UsSeries, published
from sojourn.simulation.legislation.year_axis import YEARS

CAREERS = typical_careers()


def career(name="average at 66", **changes):
    return CAREERS[CAREERS["person_id"] == name].assign(**changes)


def one(rows, **settings):
    return pension("oasdi", rows, **settings).table.iloc[0]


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
    rows = [
        (
            f"{born + next_year}-01-0{2 - next_year}",
            f"{born + next_year + age}-01-02" if not next_year else f"{born + age}-12-31",
            float(cell),
        )
        for first, last, *cells in map(str.split, TABLE_4.splitlines())
        for born in range(int(first), int(last) + 1)
        for age, cell in zip((62, 63, 64, 65, 66, 67, 70), cells, strict=True)
        for next_year in (0, 1)
    ]
    people = pd.DataFrame(rows, columns=["birth_date", "claim_date", "cell"]).rename_axis("person_id").reset_index()
    table = pension(
        "oasdi",
        people.merge(pd.DataFrame({"year": range(1974, 1986), "earnings": 9000}), "cross"),
        wage_growth=0.03,
        inflation=0.02,
    ).table
    assert (100 * table["claim_factor"]).round(2).tolist() == people["cell"].tolist()
    assert (table["benefit"] - table["pia"] * table["claim_factor"]).between(-1, 1e-9).all()


def test_amounts_follow_the_wage_index():
    amounts = pd.DataFrame(UsSeries.extended().amounts._asdict(), YEARS)
    assert amounts.loc[2010].filter(like="bend").tolist() == [761, 4586, 972, 1403, 1830]
    assert amounts.loc[2024:2026, "second_bend"].tolist() == [7078, 7391, 7749]
    assert amounts.loc[2025:2027, "credit"].tolist() == [1810, 1890, 1970]
    assert (12 * amounts.loc[2009:2010, ["lower_exempt", "higher_exempt"]]).to_numpy().tolist() == [
        [14_160, 37_680]
    ] * 2
    known = UsSeries.extended()
    np.testing.assert_array_equal(
        UsSeries(known.wage_index, known.cola, 1995).amounts.wage_base, published("wage_base")
    )


@given(st.integers(1925, 1956), st.integers(0, 107), st.lists(st.integers(0, 15_000_000), min_size=45, max_size=45))
def test_against_exact_arithmetic(born, months, cents):
    claim, earnings = pd.Timestamp(born + 62, 1, 2) + pd.DateOffset(months=months), dict(enumerate(cents, born + 26))
    rows = pd.DataFrame({"year": list(earnings), "earnings": np.array(cents) / 100})
    found = one(rows.sample(frac=1, random_state=0).assign(person_id=1, birth_date=f"{born}-01-02", claim_date=claim))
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
        assert said(result, "too few credits") == (credits < 40)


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
        assert one(career(**changes))[columns].tolist() == expected
    late = one(career("average at 70", spouse_birth_date="1943-01-02"))
    assert (late["spouse_benefit"], late["survivor_benefit"]) == (late["pia"] // 2, late["benefit"])


def test_survivors():
    early = career("average at 62", spouse_birth_date="1946-01-02")
    assert one(early)["survivor_benefit"] == int(0.825 * 1273.1)
    assert one(early.assign(death_date="2006-01-15"))["survivor_benefit"] == int(0.715 * 1273.1)
    dead = career(death_date="2008-12-20", spouse_birth_date="1949-01-02")
    assert one(dead)[["pia", "benefit", "survivor_benefit"]].tolist() == [1500.1, 0, int(0.715 * 1500.1)]
    assert one(dead.assign(children=2))[["survivor_benefit", "child_benefit"]].tolist() == [int(0.715 * 1091.8), 818]
    # Dying at 37, he has 15 elapsed years, so the best 10 count, at the wages of 1998: 28,861.44.
    young = career(birth_date="1963-01-02", death_date="2000-01-10", claim_date="2000-02-01", children=1).query(
        "1985 <= year < 1999"
    )
    assert one(young)[["aime", "insured"]].tolist() == [2405, 1]


def test_earnings_test():
    def withheld(name, claim, earnings, **changes):
        rows = career(name, claim_date=claim, **changes)
        return one(pd.concat([rows, rows[:1].assign(year=int(claim[:4]), earnings=earnings)]))[["withheld", "benefit"]]

    younger = {"birth_date": "1946-01-02"}
    assert withheld("average at 66", "2009-01-02", 20_160, **younger).iloc[0] == 3000
    amount, benefit = withheld("average at 66", "2009-10-02", 90_000, **younger)
    assert amount == 3 * benefit
    assert withheld("average at 66", "2009-01-02", 81_360, birth_date="1943-07-02").iloc[0] == 1000
    assert withheld("average at 66", "2009-01-02", 90_000).iloc[0] == 0


def test_assumptions_extend_the_series(write):
    rows = career(birth_date="1968-01-02", claim_date="2032-01-02").query("year > 1985")
    found = one(rows, wage_growth=0.04, inflation=0.025)
    assert found["first_bend"] == round(180 * 72_800.33 * 1.04**3 / 9779.44)
    assert found["pia"] == pytest.approx(found["pia_at_eligibility"] * 1.025**2, abs=0.2)
    scenario = "start = 2025\nlaws = ''\npopulation = ''\nmortality.table = 'x'\n"
    scenario += "economy = { prices = 0.025, wages = 0.04, entrants = 0 }"
    assert one(rows, scenario=write(scenario, "s.toml"))["pia"] == found["pia"]


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"claim_date": "2004-12-31"}, "the claim is before the age of 62; first at people.csv, line 2"),
        ({"claim_date": "2029-01-02"}, "line 2, person_id 'average at 66' needs the wage index of 2027, beyond"),
        ({"year": [1965, *range(1965, 2008)]}, "the year is repeated"),
        ({"earnings": ["x", *[1] * 43]}, "earnings is not a number"),
        ({"birth_date": ["1943-01-03", *["1943-01-02"] * 43]}, "birth_date differs"),
        ({"person_id": ["", *["a"] * 43]}, "is empty"),
    ],
)
def test_refusals(sojourn, write, changes, words):
    write(career(**changes).to_csv(index=False), "people.csv")
    run = sojourn("pension oasdi people.csv --out out.csv")
    assert (run.status, words in run.err) == (2, True), run.err


@pytest.mark.parametrize("name", ["people.csv", "people.parquet"])
def test_a_file_read_in_parts(sojourn, tmp_path, monkeypatch, name):
    rows = pd.concat([CAREERS, CAREERS[:1]], ignore_index=True)
    rows.loc[700, "earnings"] = -1
    rows.to_csv(name, index=False) if name.endswith("csv") else rows.to_parquet(name)
    whole = sojourn(f"pension oasdi {name} --max-rejected 0.1 --out whole.csv")
    monkeypatch.setattr(parts, "BYTES", 5000)
    monkeypatch.setattr(parts, "ROWS", 100)
    cut = sojourn(f"pension oasdi {name} --max-rejected 0.1 --out cut.csv")
    assert "1,189 rows read = 1,141 used + 1 merged + 0 outside the window + 47 rejected" in cut.out
    assert whole.out.splitlines()[0] == cut.out.splitlines()[0]
    for suffix in ("", "_rejected"):
        assert (tmp_path / f"cut{suffix}.csv").read_bytes() == (tmp_path / f"whole{suffix}.csv").read_bytes()
    assert pd.read_csv("cut.csv")["aime"].isna().sum() == 1


def test_one_identifier_however_it_is_encoded():
    names = ["Émile B", "E\u0301mile B", "Émile\u00a0B", " Émile B"] * 11
    assert pension("oasdi", career(person_id=names)).table["aime"].tolist() == [2892]


def test_a_cola_beyond_the_series():
    with pytest.raises(InputError, match=r"COLA of 2027.*--inflation"):
        one(career(claim_date="2027-12-01"))


def test_projection_and_reforms_by_hand(write):
    """He has earned the average wage since 1965, and retires at 66 in 2009 with the 1,500 of the paper."""
    stays = {"employment": {"employment": {}}}
    features = {"age": Feature("age", (), 0, 100), "state": Feature("state", ("employment",))}
    people = pd.DataFrame(
        {"person_id": [1, 2], "birth_date": ["1943-01-02", "1970-01-01"], "sex": "M", "earnings": [1, 4]}
    )
    reforms = {
        "rate": {"contribution_rate": {2011: 0.116}},
        "ceiling": {"ceiling": {2011: 2}},
        "cola": {"uprating": -0.005},
        "age": {"full_age": {1970: 68}},
        "formula": {"third_factor": {1970: 0.05}},
    }
    scenario = {
        "scheme": "oasdi",
        "start": 2009,
        "horizon": 2040,
        "laws": bundle_of(Model({"state": known_law(features, "age", (), "state", stays.get)}, 4)),
        "population": people,
        "replications": 1,
        "economy": {"prices": 0.02, "wages": 0, "entrants": 0},
        "earnings": {"states": {"employment": 1}, "first_state": "employment", "start_age": 22},
        "mortality": {"table": write("age,rate\n0,0\n80,1\n", "life.csv")},
        "reform": [{"name": name, "law": law} for name, law in reforms.items()],
    }
    flows = project(scenario).tables["scenarios"].set_index(["year", "scenario"])
    assert flows.loc[(2010, "reference"), ["pensions", "contributions"]].tolist() == pytest.approx([18_000, 11_320.8])
    later = flows.loc[2012]
    assert later.loc[["reference", "cola"], "pensions"].tolist() == pytest.approx([18_000 * 1.02**2, 18_000 * 1.015**2])
    assert later.loc["rate", "contributions"] == pytest.approx(0.116 * later.loc["reference", "payroll"])
    assert later.loc["ceiling", "payroll"] == pytest.approx(4 * 40_711.61)
    assert [flows.loc[key, "retirement_age"] for key in ((2037, "reference"), (2038, "age"))] == [67, 68]
    # He has 26 years at a base of 107,700, and 9 earlier ones. His AIME above 4,517 loses ten points; then five COLAs.
    earlier = pd.Series(published("wage_base") * 40_711.61 / published("wage_index"), YEARS).loc[1992:2010]
    aime = (26 * 107_700 + earlier.nlargest(9).sum()) / 420
    loss = flows.loc[(2037, "reference"), "first_pension"] - flows.loc[(2037, "formula"), "first_pension"]
    assert loss == pytest.approx(12 * 0.1 * (aime - 4517) * 1.02**5, abs=24)
