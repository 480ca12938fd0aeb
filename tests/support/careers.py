"""Civil servants, and laws of careers whose outcome is known."""

from dataclasses import replace

import pandas as pd

from sojourn.fixtures.career_laws import bundle_of, known_law, true_model

FIRST, SECOND, THIRD = true_model().grids.names[:3]


def civil_bundle(**laws):
    """The true laws; or else, with everybody in activity, only those that are given."""
    model = true_model()
    return bundle_of(
        replace(model, laws={"state": certain("state", {"activity": "activity"}), **laws}) if laws else model
    )


def certain(name, moves):
    features = {each.name: each for law in true_model().laws.values() for each in law.features}
    return known_law(features, "", (), name, lambda origin: {moves[origin]: {}} if origin in moves else None)


def agents(*changes):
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
