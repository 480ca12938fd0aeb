"""The law beside a reference table and an earlier bundle."""

import numpy as np
import pytest
from support import (
    age_table,
    fit,
    notice,
    spells,
)


def test_comparison_with_a_reference_and_an_earlier_bundle(tmp_path):
    """Both other laws fall in a straight line to zero on day 60: a claim open on day 30 has 15.5 days left."""
    reference = age_table(tmp_path / "ref.csv", {30: [1000, 500, 0], 31: [1000, 500, 0]})
    fit([(0, day, 1) for day in range(1, 61)]).bundle.save(tmp_path / "old.bundle")
    claims = spells([(0, 60, 1, 500), (0, 30, 0, 10)]).assign(entry_age=30, daily_benefit=2)
    tables = fit(
        claims, dossier=True, max_duration=60, reference=reference, table_month=30, parent=tmp_path / "old.bundle"
    ).tables
    for name in ("comparison_reference", "comparison_parent"):
        month = (
            tables[name]
            .set_index("day")
            .loc[30, ["survivors", "survivors_other", "residual_days", "residual_days_other"]]
        )
        assert month.tolist() == pytest.approx([10_000, 5000, 30, 15.5], rel=1e-6)
    reserves = tables["open_reserves"][["reserve", "reference_reserve", "parent_reserve"]]
    assert reserves.to_numpy()[0] == pytest.approx([600, 310, 310], rel=1e-6)


def test_a_segment_that_the_earlier_bundle_lacks_is_named_and_not_compared(tmp_path):
    claims = spells([(0, 5, 1), (0, 3, 0)] * 2).assign(risk=["old", "old", "new", "new"])
    fit(claims[:2], by="risk").bundle.save(tmp_path / "old.bundle")
    result = fit(claims, by="risk", dossier=True, parent=tmp_path / "old.bundle")
    assert notice(result, "not-in-parent").text.values["names"] == ["new"]
    assert set(result.tables["comparison_parent"]["risk"]) == {"old"}
    reserves = result.tables["open_reserves"].set_index("risk")["parent_reserve"]
    # The claim that is open after day 3 is paid days 4 and 5.
    assert reserves["old"] == pytest.approx(2)
    assert np.isnan(reserves["new"])
