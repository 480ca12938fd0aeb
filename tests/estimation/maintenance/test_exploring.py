"""The explorer's counts add up to those of the tables, by every method."""

import numpy as np
import pandas as pd
import pytest
from support import fit

from sojourn.estimation.exploration.cubes import cubes_of
from sojourn.estimation.maintenance.exploring.observations import claims_observations
from sojourn.estimation.maintenance.fit import details_of


def drawn_claims(size=600, fractions=False):
    random = np.random.default_rng(3)
    entry = random.choice([0, 0, 15, 30, 45], size)
    days = random.geometric(0.02, size)
    claims = pd.DataFrame({"entry": entry, "exit": entry + days, "event": (random.random(size) < 0.8).astype(int)})
    if fractions:
        return claims.assign(exit=claims["exit"] - random.random(size) / 2, weight=random.uniform(0.5, 3, size))
    return claims


def by_period(result):
    observations = claims_observations(details_of(result))
    period = next(variable for variable in observations.variables if variable.name == "period")
    laws = {name: law.expected for name, law in observations.laws.items()}
    sums = pd.DataFrame({"exposure": observations.exposure, "exits": observations.actual, **period.sums, **laws})
    # The last level is that of the pooled periods.
    return sums.groupby(period.codes + 1).sum().drop(len(period.levels), errors="ignore")


@pytest.mark.parametrize("method", ["exact", "grouped", "actuarial"])
@pytest.mark.parametrize("settings", [{}, {"from_day": 30}, {"period": 7}, {"fractions": True}])
def test_the_raw_law_is_given_back(method, settings):
    settings = dict(settings)
    result = fit(drawn_claims(fractions=settings.pop("fractions", False)), method=method, entry_test=False, **settings)
    sums = by_period(result)
    table = result.table.set_index("period").loc[sums.index]
    assert len(sums) > 5
    np.testing.assert_allclose(sums[["at_risk", "exits"]], table[["at_risk", "exits"]])
    np.testing.assert_allclose(sums["exits"] / sums["exposure"], table["exit_rate"])
    np.testing.assert_allclose(sums["maintenance.raw"], table["exits"], atol=1e-9)


@pytest.mark.parametrize("settings", [{"from_day": 10, "max_duration": 200}, {"method": "actuarial"}])
def test_the_graduation_is_given_back(settings):
    result = fit(drawn_claims(), graduate="whittaker", entry_test=False, **settings)
    sums = by_period(result).loc[:7]
    table = result.tables["graduated"].set_index("period").loc[sums.index]
    np.testing.assert_allclose(sums["exposure"], table["exposure"])
    np.testing.assert_allclose(sums["maintenance.graduated"] / sums["exposure"], table["exit_rate"], rtol=1e-6)


def test_one_long_claim_is_pooled_and_its_length_is_not_told():
    result = fit([*[(0, 20, 1)] * 10, *[(0, 50, 1)] * 6, (0, 499, 1)])
    levels, cubes = cubes_of(claims_observations(details_of(result)))
    assert [str(level) for level in levels["period"]] == ["1", "(end, pooled)"]
    assert [cube.sums["actual"].tolist() for cube in cubes] == [[17], [10, 7], [10, 7]]


def test_a_shorter_earlier_law_scores_only_the_periods_that_it_covers(tmp_path):
    # Half end in the first period, and the law stops on day 45, within the second.
    fit([(0, 20, 1), (0, 45, 0)]).bundle.save(tmp_path / "old.bundle")
    result = fit([*[(0, 20, 1)] * 10, *[(0, 80, 1)] * 6], parent=tmp_path / "old.bundle")
    parent = cubes_of(claims_observations(details_of(result))).cubes[0].laws["parent"]
    assert (parent["exposure"], parent["actual"], parent["expected"]) == ([16], [10], [8])
