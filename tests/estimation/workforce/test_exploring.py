"""The explorer counts employees, and not their years."""

from sojourn.common.notices import quiet
from sojourn.estimation.exploration.cubes import cubes_of
from sojourn.estimation.workforce.exploring import census_observations
from sojourn.estimation.workforce.stages import fit_laws
from sojourn.fixtures import synthetic_census
from sojourn.settings.workforce import WorkforceSettings


def test_three_people_stay_hidden_however_many_years_they_are_seen():
    census = synthetic_census(60, seed=1).query("year >= 2020")
    longest_seen = census["employee_id"].value_counts().index[:3]
    census = census.assign(category=census["category"].astype(str))
    census.loc[census["employee_id"].isin(longest_seen), "category"] = "Board"
    run = fit_laws([census], WorkforceSettings.parse({"models": "classical", "laws": "salary"}), quiet)
    sample = run.contests["salary"].sample
    assert (sample.frame["category"] == "Board").sum() > 10

    levels, cubes = cubes_of(census_observations(run.contests["salary"], parent=None))
    assert "Board" not in levels["category"]
    (by_category,) = (cube for cube in cubes if list(cube.codes) == ["category"])
    assert cubes[0].sums["exposure"] == [len(sample)]
    # Another category is hidden with it.
    assert len(sample) - by_category.sums["exposure"].sum() > (sample.frame["category"] == "Board").sum()
