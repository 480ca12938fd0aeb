"""What a fit of transitions, or its follow-up, refuses or warns of, and the settings that it offers."""

from functools import partial

import pandas as pd
import pytest
from support import ROOT
from support.panels import panel_of
from support.remedies import complaint, cured, remedy_for

from sojourn.estimation import fit_transitions, follow_up
from sojourn.fixtures import synthetic_careers

PANEL = panel_of("aab", "abb", "aba", origin=["Nord", "Sud", "Nord"])


@pytest.fixture(scope="module")
def civil_servants():
    return synthetic_careers(60, seed=1, years=1)


@remedy_for("segment-name-taken")
def test_a_segment_under_another_name():
    attempt = partial(fit_transitions, PANEL, by="origin")
    result = cured("segment-name-taken", attempt, by="region", column={"region": "origin"})
    assert {"Nord", "Sud"} <= set(result.tables["equations"]["region"])


@remedy_for("segment-name-taken")
def test_the_state_is_no_segment():
    attempt = partial(fit_transitions, PANEL, by="state")
    assert "--column" not in complaint("segment-name-taken", attempt)
    cured("segment-name-taken", attempt, by=())


@remedy_for("words-for-a-number")
@pytest.mark.parametrize(("key", "written"), [("terms", "log(x)"), ("terms", "x^2"), ("by", "band(x, 2)")])
def test_a_function_of_a_column_of_words(key, written):
    attempt = partial(fit_transitions, panel_of("aab", "abb", "aba", x=list("uvu"), size=[1, 2, 3]), **{key: written})
    cured("words-for-a-number", attempt, column={"x": "size"})
    attempt(**{key: "x"})


@remedy_for("hold-out-too-long")
def test_fewer_periods_held_out():
    cured("hold-out-too-long", partial(fit_transitions, PANEL, hold_out=2), hold_out=1)


@remedy_for("too-many-segments")
def test_bands_in_place_of_too_many_segments():
    attempt = partial(fit_transitions, panel_of(*["ab", "aa"] * 1001, pay=range(2002)))
    complaint("too-many-segments", attempt, by="pay")
    attempt(by="band(pay, 1000)")


@remedy_for("not-a-covariate-of-law")
def test_a_covariate_of_another_law(civil_servants):
    attempt = partial(fit_transitions, civil_servants, model="civil-service")
    complaint("not-a-covariate-of-law", attempt, terms="age + new_grade")
    attempt(terms="age")


@remedy_for("illustrative-grids", "follow-up-file-needed")
def test_grids_of_ones_own(civil_servants, write):
    shipped = pd.read_csv(ROOT / "records/careers/data/grids.csv", dtype=str)
    grids = write(shipped.drop(columns="illustrative").to_csv(index=False), "grids.csv")
    attempt = partial(fit_transitions, civil_servants, model="civil-service", to_period="2019Q3")
    fitted = cured("illustrative-grids", attempt, grids=grids)
    cured("follow-up-file-needed", partial(follow_up, fitted.bundle, panel=civil_servants), grids=grids)
