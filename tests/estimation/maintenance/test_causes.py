"""Exits by cause. Values from R are printed by tests/r/factors_and_causes.R."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import fit, mgus, refused, spells
from support.claims import any_spells, figures, methods

SIX = [(0, time, cause) for time, cause in enumerate([0, 1, 1, 2, 2, 0], 1)]


@pytest.mark.parametrize("period", [1, 2, 4, 6, 30])
def test_six_rows_on_any_grid(period):
    final = fit(SIX, causes=True, period=period).tables["causes"].groupby("cause")["incidence"].last()
    assert final.to_dict() == pytest.approx({"1": 0.4, "2": 0.4})


def test_an_event_of_2_is_never_read_silently():
    with refused("too-many-rejected", "column 'event': '2'"):
        fit(SIX)


def test_against_r_with_delayed_entry_and_ties():
    table = fit(mgus().query("exit > entry"), causes=True, period=60).tables["causes"].query("period in (1, 2, 4)")
    assert table["incidence"].tolist() == pytest.approx(
        [0.037973680129, 0.066668019677, 0.101633487306, 0.33663798577, 0.54149127734, 0.72770446111], rel=1e-9
    )
    # R's variance is the infinitesimal jackknife, which is the delta method's only without delayed entry.
    assert table["lower"].tolist() == pytest.approx(
        [0.025978115631, 0.051662844231, 0.081829106800, 0.30332722155, 0.50944379813, 0.69423031095], rel=0.01
    )


def test_usual_reasons_and_the_passage_table():
    claims = spells([(0, 5, 1), (0, 5, 1), (0, 40, 1), (0, 50, 1)]).assign(
        Motif=["Reprise", "DÉCÈS", "Invalidité", "RI"]
    )
    table = fit(claims, cause={"RI": "invalidity"}).tables["causes"]
    passages = table.groupby("cause")["passages"].agg(list).to_dict()
    assert passages == {"death": [0, 2500, 0], "invalidity": [0, 0, 5000], "recovery": [0, 2500, 0]}
    with refused("unknown-exit-reason", "'RX'", "'RI'", setting="cause"):
        fit(claims, cause={"RX": "death"})


def test_a_reason_that_reads_like_an_invalidity_is_named():
    claims = spells([(0, 5, 1), (0, 9, 1)]).assign(exit_reason=["reprise", "Invalide de guerre"])
    assert str(figures(fit(claims, causes=True), "cause-not-counted")["names"]) == "'Invalide de guerre'"


@given(any_spells, methods, st.integers(1, 12))
def test_causes_and_survivors_add_up(rows, method, period):
    rows = [(0, 1, 1, 1), *((entry, end, event * (1 + end % 3), weight) for entry, end, event, weight in rows)]
    result = fit(rows, causes=True, method=method, period=period)
    ended = result.tables["causes"].groupby("period")["incidence"].sum()
    np.testing.assert_allclose(ended + result.table["survivors"] / 10_000, 1)
