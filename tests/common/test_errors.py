"""What a program can read off an error or a warning, without reading its words."""

import pickle

import pandas as pd
import pytest
from support import DATA, codes, refused

from sojourn import InputError, SojournWarning
from sojourn.common.phrases import Phrase
from sojourn.estimation import fit_maintenance
from sojourn.records import read_table
from sojourn.simulation import reserve


def test_an_error_names_the_setting_that_cures_it(write):
    path = write("day\n03/04/2025\n")
    with pytest.raises(InputError) as caught:
        read_table(path, {"day": "date"})
    assert caught.value.text.say("fr") != str(caught.value)
    cured = read_table(path, {"day": "date"}, **{caught.value.setting: "dmy"})
    assert cured.rows["day"].tolist() == [pd.Timestamp("2025-04-03")]


def test_an_error_keeps_its_code_from_a_worker_process():
    error = InputError(Phrase("{n} is wrong.", "{n} est faux.", n=1.5), code="wrong", setting=("a", "b"))
    received = pickle.loads(pickle.dumps(error))
    assert (str(received), received.text.say("fr")) == ("1.50 is wrong.", "1,50 est faux.")
    assert (received.code, received.setting) == ("wrong", "a")


def test_a_users_program_may_raise_one_with_plain_text():
    error = InputError("mine")
    assert (str(error), error.args, error.setting) == ("mine", ("mine",), None)


def test_a_warning_has_its_code_and_points_at_the_callers_line():
    still_open = pd.DataFrame({"entry": [0, 0], "exit": [2, 3], "event": [1, 0]})
    with pytest.warns(SojournWarning) as raised:
        fit = fit_maintenance(still_open, recompute=False)
    assert {warning.message.code for warning in raised} == codes(fit)
    assert {warning.filename for warning in raised} == {__file__}


def test_a_law_that_the_bundle_lacks_points_to_its_setting():
    with refused("no-such-law", "foo", setting="law"):
        reserve(DATA / "format-1/raw.bundle", "claims.csv", date="2025-12-31", rate=0, law="foo")
