"""US Social Security in a projection."""

import pandas as pd
import pytest

from sojourn.bundle.features import Feature
from sojourn.fixtures.career_laws import bundle_of, known_law
from sojourn.simulation import project
from sojourn.simulation.careers.model import Model
from sojourn.simulation.legislation.us import published
from sojourn.simulation.legislation.year_axis import YEARS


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
