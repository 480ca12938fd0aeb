"""Which segments could merge."""

import numpy as np
import pandas as pd
import pytest
from support import fit
from support.claims import geometric

from sojourn.bundle.curves import Curve
from sojourn.estimation.maintenance.dossier.segmentation.clustering import distance


def daily_law(*rates, first_day=0):
    return Curve(np.arange(len(rates) + 1), np.array([rates], dtype=float), first_day)


def test_laws_that_cross_are_apart_even_with_the_same_mean():
    """The survivors are 1, 0.5, 0.5 and 1, 0.8, 0.2. The area under each is 2, and that between them is 0.6."""
    assert distance(daily_law(0.5, 0, 1), daily_law(0.2, 0.75, 1)) == pytest.approx(0.6 / 2)


def test_laws_with_no_day_in_common_are_as_far_apart_as_can_be():
    assert distance(daily_law(0.5, 0.5), daily_law(0, 0, 0.5, first_day=2)) == 2


def test_only_segments_with_one_law_are_proposed_for_merging():
    rates = {"a": 0.02, "b": 0.02, "c": 0.04}
    claims = pd.concat(geometric(8000, rate, seed=ord(name)).assign(group=name) for name, rate in rates.items())
    tables = fit(claims.assign(noise=np.arange(24_000) % 2), dossier=True, by="group", factors="noise").tables
    assert tables["merges"][["left", "right", "proposed"]].to_numpy().tolist() == [
        ["a", "b", True],
        ["c", "a + b", False],
    ]
    # Mean durations are 50 and 25 days, and the laws do not cross.
    assert tables["merges"]["distance"][1] == pytest.approx(25 / 37.5, rel=0.05)
    assert dict(tables["factors"][["factor", "matters"]].to_numpy()) == {"group": True, "noise": False}
