"""Civil servants, and laws of careers whose outcome is known."""

from dataclasses import replace
from functools import cache

import pandas as pd

from sojourn.fixtures import synthetic_careers
from sojourn.fixtures.career_laws import bundle_of, known_law, true_model

# The three grades of adjoint technique, from the lowest.
FIRST, SECOND, THIRD = true_model().grids.names[:3]


@cache
def civil_records():
    """Six years of records of about 9,000 people. They are shared, so a test must not change them."""
    return synthetic_careers(9000, seed=4)


def civil_servants(one_in):
    """Some of the people of `civil_records`, in its last quarter."""
    return civil_records().query("period == '2019Q4'")[::one_in]


def civil_bundle(**laws):
    """The true laws; or else, with everybody in activity, only those that are given."""
    model = true_model()
    if laws:
        model = replace(model, laws={"state": certain("state", {"activity": "activity"}), **laws})
    return bundle_of(model)


def certain(name, moves):
    """A law under which each origin of `moves` leads to its destination for sure. Any other stays as it is."""

    def equations(origin):
        return {moves[origin]: {}} if origin in moves else None

    return known_law(true_model().features, "", (), name, equations)


def agents(*changes):
    """A civil servant at the end of 2019 for each dictionary of changes to the usual one."""
    usual = {
        "period": "2019Q4",
        "state": "activité",
        "sex": "F",
        "birth_date": "1985-03-15",
        "entry_date": "2010-01-01",
        "grade": FIRST,
        "step": 7,
        "step_date": "2019-01-01",
    }
    return pd.DataFrame([{"person_id": number, **usual, **change} for number, change in enumerate(changes)])
