"""Which claims of a file are open on the valuation date, with what seniority, and on which law."""

import numpy as np
import pandas as pd
import pytest
from support import refused

from sojourn.records.claims.open_claims import read_open_claims
from sojourn.settings.reserves import ReserveSettings

TODAY = pd.Timestamp("2025-12-31")
TODAY_AS_DAY_NUMBER = 20_453
DATES = ("start_date", "paid_from", "end_date", "invalidity_date")


def claim(**cells):
    """A row whose dates are given in days from the valuation date."""
    cells = {"start_date": -99, "daily_benefit": 50, "risk": "MAL", **cells}
    return {name: TODAY + pd.Timedelta(days=cell) if name in DATES else cell for name, cell in cells.items()}


def read(*rows, **settings):
    table = pd.DataFrame(rows).assign(claim_id=range(len(rows)))
    settings = ReserveSettings.parse({"date": "2025-12-31", "rate": 0, **settings})
    return read_open_claims(table, ["risk"], [("MAL",), ("LM",)], settings, needs={})


def test_seniority_and_deductible_by_hand():
    """Each began 99 days ago, so today is its 100th. The second is first paid in 5 days, and worked for 10."""
    rows = read(claim(paid_from=-69), claim(paid_from=5, days_worked=10), claim(), deductible=7).rows
    assert rows["seniority"].tolist() == [100, 90, 100]
    assert rows["deductible"].tolist() == [30, 94, 7]


@pytest.mark.parametrize(
    ("cells", "annuity_from"),
    [
        ({"invalidity_date": -20}, -20),
        ({"invalidity_date": -20, "end_date": -21}, -20),
        ({"invalidity_date": -40, "end_date": -9, "exit_reason": "invalidité"}, -40),
        ({"invalidity_date": 15, "end_date": -2}, 1),
        ({"invalidity_date": 15}, np.nan),
    ],
)
def test_the_first_day_of_the_annuity(cells, annuity_from):
    rows = read(claim(**cells), invalidity="table.csv").rows
    assert rows["invalid_since"].item() - TODAY_AS_DAY_NUMBER == pytest.approx(annuity_from, nan_ok=True)


@pytest.mark.parametrize(
    ("cells", "doubts"),
    [
        ({"start_date": 1}, []),
        ({"end_date": 0}, []),
        ({"invalidity_date": -20, "end_date": -21, "exit_reason": "décès"}, []),
        ({"invalidity_date": -40, "end_date": -8}, []),
        ({"invalidity_date": -40, "end_date": -9}, ["ended-invalidity"]),
        ({"invalidity_date": -40, "end_date": -8, "exit_reason": "invalidité"}, ["ended-invalidity"]),
        ({"end_date": -8, "exit_reason": "invalidité"}, ["undated-invalidity"]),
    ],
)
def test_claims_that_are_not_valued(cells, doubts):
    claims = read(claim(), claim(**cells), invalidity="table.csv")
    assert claims.rows["claim_id"].tolist() == ["0"]
    assert [notice.code for notice in claims.notices] == [*doubts, "not-open"]


def test_what_cannot_be_valued_is_refused():
    with refused("no-claim-to-value", "2025-12-31", setting="date"):
        read(claim(end_date=-1))
    with refused("invalidity-without-table", "row 2", setting="invalidity"):
        read(claim(), claim(invalidity_date=-1))


def test_an_unknown_segment_needs_a_fallback():
    rows = claim(risk="LM"), claim(risk="AT")
    with refused("unknown-segment", "row 2", "'AT'", setting="fallback"):
        read(*rows)
    with refused("unknown-fallback", "risk=LD", setting="fallback"):
        read(*rows, fallback={"risk": "LD"})
    claims = read(*rows, fallback={"risk": "MAL"})
    assert dict(zip(claims.segments, claims.laws, strict=True)) == {("AT",): ("MAL",), ("LM",): ("LM",)}
    assert claims.notices[0].text.values == {"name": "AT", "other": "MAL", "n": 1}
