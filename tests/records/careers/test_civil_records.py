"""Reading the records and the pay grids of civil servants."""

import pytest
from support import refused
from support.careers import FIRST, agents, civil_bundle

from sojourn.records.careers.grids import SHIPPED
from sojourn.simulation import simulate


@pytest.mark.parametrize(
    ("change", "facts"),
    [
        ({"state": "détaché"}, ["column 'state'", "'détaché'", "'activity'"]),
        ({"grade": "Préfet"}, ["column 'grade'", "'Préfet'", f"'{FIRST}'"]),
        ({"step": 12}, ["column 'step'", "'12'"]),
        ({"entry_date": "2000-01-01"}, ["column 'entry_date'", "'2000-01-01'"]),
    ],
)
def test_bad_records_are_named(change, facts):
    with refused("too-many-rejected", "row 2", *facts):
        simulate(civil_bundle(), agents({}, change), periods=1)


@pytest.mark.parametrize(
    ("change", "code"), [({"period": "2019"}, "quarters-needed"), ({"period": "2009Q4"}, "period-before-entry")]
)
def test_periods_that_the_model_cannot_use(change, code):
    with refused(code):
        simulate(civil_bundle(), agents(change), periods=1)


@pytest.mark.parametrize(
    ("old", "new", "code", "facts"),
    [
        (f"{FIRST},2020-01-01,3,353,329,2,,,,,,\n", "", "grid-step-missing", ["line 4", "step 3", f"'{FIRST}'"]),
        (",3,353,329,", ",2,353,329,", "grid-step-repeated", ["line 4", f"'{FIRST}'"]),
        (",3,353,329,", ",3,353,320,", "grid-index-falls", ["line 4", "'320'"]),
        (",3,353,329,2,", ",3,353,329,,", "grid-duration-missing", ["line 4", "'duration'"]),
        (",3,353,329,2,,", ",3,353,329,2,hospital,", "grade-described-twice", ["line 4", "'hospital'"]),
        (",territorial,C,", ",,C,", "grade-not-described", [f"'{FIRST}'", "service"]),
        (",B,TB2,", ",B,TB3,", "unknown-next-grade", ["'TB3'", "'TB2'"]),
    ],
)
def test_bad_grids_are_named(write, old, new, code, facts):
    grids = write(SHIPPED.read_text("utf-8").replace(old, new, 1))
    with refused(code, grids.name, *facts):
        simulate(civil_bundle(), agents({}), periods=1, grids=grids)
