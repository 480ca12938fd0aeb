"""The price of late closures, on the example of docs/alternatives.md."""

import numpy as np
import pytest
from support import (
    alternatives,
    codes,
    fit,
    notice,
)
from support.reserves import TODAY, open_claims

from sojourn.bundle import companions
from sojourn.bundle.archive import make_bundle, parts_of, provenance_of
from sojourn.bundle.closures import ClosureDelay
from sojourn.bundle.tilts import BANDS
from sojourn.simulation import reserve


@pytest.fixture(scope="module")
def keyed_late():
    """A fifth of the claims end each day. No closure is keyed on its own day, and half are on the next."""
    bundle = fit([(0, day, 1, 1e9 * 0.8**day) for day in range(1, 111)]).bundle
    delay = ClosureDelay(
        segments=((),), unkeyed=np.array([1, 0.5]), factors=np.ones((1, len(BANDS))), days_past_window=0
    )
    return make_bundle(parts_of(bundle) | {companions.CLOSURE_DELAY: delay}, provenance_of(bundle))


def reserved(bundle, **settings):
    return reserve(bundle, open_claims(10, daily_benefit=50), date=TODAY, rate=0, **settings)


def test_late_closures_of_the_manual(keyed_late):
    """Of 900 claims shown as open, 640 are running, and each of these has five days left on average."""
    result = reserved(keyed_late)
    row = result.tables["alternatives"].set_index("code").loc["late-closures"]
    assert result.total == pytest.approx(250)
    assert row["total"] == pytest.approx(250 * 640 / 900)
    assert (row["total"], row["change"]) == pytest.approx((177.78, -72.22), abs=0.005)


def test_an_adopted_reading_changes_places_with_the_reserve(keyed_late):
    result = reserved(keyed_late, adopt="late-closures", margin=0.1)
    assert result.total == pytest.approx(1.1 * 250 * 640 / 900)
    assert alternatives(result) == pytest.approx({"late-closures": 1.1 * 250})
    assert notice(result, "adopted").level == "note"


def test_only_a_material_change_is_a_warning(keyed_late):
    """The change is 260 / 900, or 28.9%."""
    assert "late-closures" in codes(reserved(keyed_late, materiality=0.28))
    assert "late-closures" not in codes(reserved(keyed_late, materiality=0.29))
