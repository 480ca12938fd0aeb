"""Scenarios for the tests of projections: some in which nothing is left to chance, and one of a whole scheme."""

from functools import cache

import pandas as pd

from sojourn.bundle.features import Feature
from sojourn.fixtures import synthetic_careers, synthetic_pensioners
from sojourn.fixtures.career_laws import bundle_of, known_law, true_model
from sojourn.simulation.careers.model import Model
from support.careers import certain, civil_bundle

# The yearly value of the index point at the end of 2019, and the employee's and employer's rates together.
INDEX_POINT = 56.2323
CONTRIBUTION_RATE = 0.111 + 0.3065
FLAT_ECONOMY = {"prices": 0, "index_point": 0, "entrants": 0}
# A grade whose step 10 has index 466, well above the minimum garanti. Its bonuses are 22%.
HIGHER_GRADE = {"grade": true_model().grids.names[2], "step": 10}
HIGHER_PAY = 466 * INDEX_POINT

SCENARIO_FILE = """start = 2019
horizon = 2045
laws = "laws.bundle"
population = "members.csv"
replications = 2
[economy]
prices = "prices.csv"
index_point = 0.02
employment = 0.0
[mortality]
table = "TH-TF-00-02"
[[reform]]
name = "<b>later"
law.opening_age = 65
"""


def yes_or_no_law(**coefficients):
    """The law of an event, whose odds may change at 50."""
    features = {"age": Feature("age", (), 0, 100)}
    return known_law(features, "age >= 50", (), None, lambda: {"yes": coefficients, "no": {}})


def uneventful_laws(**other_laws):
    """Laws of the civil service under which nobody changes grade or becomes an invalid."""
    laws = {"grade": certain("grade", {}), "invalidity": yes_or_no_law(intercept=-99)}
    return civil_bundle(**(laws | other_laws))


def certain_scenario(write):
    """A CNRACL scenario without its population. No event happens, and everybody dies on turning 80."""
    return {
        "start": 2019,
        "laws": uneventful_laws(),
        "economy": FLAT_ECONOMY,
        "mortality": {"table": write("age,rate\n0,0\n80,1\n", "life.csv")},
        "replications": 1,
        "law": {"version": 2014, "employer_rate": 0.3065},
    }


def certain_general_scenario(write):
    """One man in the general scheme, on twice the average wage. He works from 2001, and is unemployed from 56."""
    features = {"age": Feature("age", (), 0, 100), "state": Feature("state", ("employment", "unemployment"))}
    moves = {
        "employment": {"employment": {"intercept": 99, "age[56+]": -200}, "unemployment": {}},
        "unemployment": {"unemployment": {}},
    }
    return certain_scenario(write) | {
        "scheme": "general",
        "laws": bundle_of(Model({"state": known_law(features, "age >= 56", (), "state", moves.get)}, 4)),
        "population": pd.DataFrame({"person_id": [1], "birth_date": "1980-06-15", "sex": "M", "earnings": 2}),
        "economy": {"prices": 0, "wages": 0, "entrants": 0},
        "law": {"version": 2014, "minimum_wage": 10, "ceiling": 40_000, "average_wage": 30_000},
        "earnings": {"states": {"employment": 1}, "first_state": "employment", "start_age": 21, "past_growth": 0},
    }


def senior(**changes):
    """A civil servant at the top step, index 368. She turns 60 in 2020, and has 160 of the 167 quarters."""
    return {
        "birth_date": "1960-04-01",
        "entry_date": "1980-01-01",
        "step": 11,
        "service_quarters": 160,
        "active_quarters": 0,
        **changes,
    }


def named_reforms(reforms):
    """The [[reform]] tables of a dictionary of changes by name."""
    return [{"name": name, **changes} for name, changes in reforms.items()]


def first_departure(result, scenario=None):
    """The flows of the first year in which somebody retires, in the reference or under a reform."""
    flows = result.tables["scenarios"].query("scenario == @scenario") if scenario else result.flows
    return flows[flows["departures"] > 0].iloc[0]


@cache
def whole_scheme():
    """Synthetic people, weighted to the 2.19 million contributors and 1.4 million pensioners of the CNRACL in 2019."""
    members = synthetic_careers(4000, seed=2, years=0)
    contributors = (members["state"].cat.codes < 5).sum()
    return {
        "start": 2019,
        "laws": bundle_of(true_model()),
        "population": members.assign(weight=2.19e6 / contributors),
        "pensioners": synthetic_pensioners(2000).assign(weight=700),
        "replications": 2,
        "economy": {"prices": 0.0175, "index_point": 0.025, "employment": 0.0},
        "law": {"version": 2014},
        "mortality": {"table": "TGH-TGF-05", "age_shift": 3, "invalidity_shift": 8},
        "reversion": {"probability": {"M": 0.55, "F": 0.2}, "age_gap_spread": 4},
    }


def write_scenario_files(write, folder):
    """SCENARIO_FILE as scenario.toml, with the files that it names."""
    scheme = whole_scheme()
    scheme["laws"].save(folder / "laws.bundle")
    write(scheme["population"][::8].to_csv(index=False), "members.csv")
    write("year,rate\n" + "".join(f"{year},0.02\n" for year in range(2020, 2046)), "prices.csv")
    write(SCENARIO_FILE, "scenario.toml")
