"""Last year's career laws on this year's panel."""

import pandas as pd
import pytest
from support.panels import panel_of

from sojourn.estimation import fit_transitions, follow_up
from sojourn.estimation.follow_up import messages


def test_a_panel():
    def people(movers):
        return panel_of(*["aba"] * 100, *["aab"] * movers, *["aaa"] * (400 - movers), *["bbb"] * 50, *["baa"] * 10)

    old = fit_transitions(people(0).query("period < period.max()"), hold_out=0).bundle
    moves = follow_up(old, panel=people(200)).tables["actual_expected"].set_index("group")
    capitals = people(200).assign(state=lambda rows: rows["state"].str.upper())
    pd.testing.assert_frame_equal(follow_up(old, panel=capitals).tables["actual_expected"].set_index("group"), moves)
    assert moves.loc["all", "exposure"] == 560
    assert moves.loc["a → b", ["actual", "expected", "flagged"]].tolist() == [
        200,
        pytest.approx(410 / 5, rel=1e-3),
        True,
    ]


def test_a_law_with_memory_needs_its_history():
    panel = panel_of(*["aaaab", "abbaa", "bbaab", "aabba"] * 20)
    old = fit_transitions(panel.query("period < period.max()"), terms="duration", hold_out=0).bundle
    row = follow_up(old, panel=panel.query("period > period.max() - 2")).table.iloc[0]
    reason = messages.history_needed("duration", str(panel["period"].min()))
    assert (row["recommendation"], row["reason"]) == ("untested", str(reason))
