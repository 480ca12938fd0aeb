"""What a change of law is worth."""

import pytest
from support import (
    BASIS,
    fit,
    notice,
    refused,
    staff,
)
from support.reserves import TODAY, open_claims

from sojourn.common.notices import quiet
from sojourn.settings.reserves import ReserveSettings
from sojourn.simulation import diff
from sojourn.simulation.diff.measures import reserve_measure
from sojourn.simulation.diff.pricing import diff_with

SETTINGS = {"date": TODAY, "rate": 0}


@pytest.fixture(scope="module")
def ten_days():
    return fit([(0, 10, 1)]).bundle


@pytest.fixture(scope="module")
def fourteen_days():
    return fit([(0, 14, 1)]).bundle


def amounts(result, measure):
    return result.worth.query("measure == @measure").set_index("line")["amount"].to_dict()


def test_a_longer_law_by_hand(ten_days, fourteen_days):
    """docs/refit.md: a claim of 4 days, at 50 a day, goes from 6 days left to 10."""
    result = diff(ten_days, fourteen_days, claims=open_claims(4, daily_benefit=50), reserving=SETTINGS)
    assert amounts(result, "reserve") == pytest.approx({"old": 300, "maintenance": 200, "total": 200, "new": 500})
    assert result.worth["share"].tolist() == pytest.approx([1, 2 / 3, 2 / 3, 5 / 3])
    assert result.worth[["new_data", "new_family"]].isna().all(axis=None)


def test_a_claim_that_only_the_new_law_values_is_counted(ten_days, fourteen_days):
    result = diff(ten_days, fourteen_days, claims=open_claims(12), reserving=SETTINGS)
    assert amounts(result, "claims_not_valued") == {"old": 1, "maintenance": -1, "total": -1, "new": 0}
    assert amounts(result, "reserve") == pytest.approx({"old": 0, "maintenance": 20, "total": 20, "new": 20})


def test_laws_that_the_bundles_lack_are_a_warning(ten_days):
    result = diff(ten_days, ten_days, census=staff((40, 10)), basis=BASIS)
    assert result.worth.empty
    assert str(notice(result, "not-priced")).startswith("The change in the laws of turnover and pay is not priced.")


def test_records_that_cannot_be_valued_stop_all_but_a_lenient_comparison(ten_days, fourteen_days):
    claims = open_claims(4)
    settings = SETTINGS | {"law": "recent"}
    with refused("no-recent-law"):
        diff(ten_days, fourteen_days, claims=claims, reserving=settings)
    measure = reserve_measure(claims, ReserveSettings.parse(settings))
    run = diff_with(ten_days, fourteen_days, [measure], quiet, lenient=True)
    assert [warning.code for warning in run.notices] == ["not-priced"]
    assert "--half-life" in run.notices[0].remedy.say("fr")


def test_a_census_needs_its_basis(ten_days):
    with refused("census-and-basis-apart", setting="basis"):
        diff(ten_days, ten_days, census=staff((40, 10)))
