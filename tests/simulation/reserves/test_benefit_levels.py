"""Benefit levels that change with seniority."""

import pandas as pd
import pytest
from support import (
    notice,
    refused,
)
from support.reserves import BORN, TODAY, open_claims, valued

from sojourn.simulation import reserve

# Every claim lasts 3,000 days.
LONG = [(0, 3000, 1)]


def test_civil_service_levels_by_hand():
    claims = open_claims(10, 10, 10, 10, 400, risk=["MAL", "LM", "LD", "AT", "MAL"])
    result = valued(claims, LONG, benefits="civil-service")
    days = [0.9 * 80 + 0.5 * 275, 355 + 0.5 * 730, 1085 + 0.5 * 730, 2990, 0]
    assert result.claims["reserve"].tolist() == pytest.approx([10 * each for each in days])
    assert result.claims["status"][4] == "rights_ended"
    assert notice(result, "rights-ended").text.values["n"] == 1
    assert notice(result, "unconfirmed-benefits").text.values["risks"] == ["AT", "LD"]
    assert valued(claims[4:], LONG, benefits="civil-service-secondary").total == pytest.approx(10 * 0.5 * 695)


def test_ninety_percent_applies_to_leave_from_march_2025():
    claims = open_claims(1, 1, risk="MAL").assign(start_date=["2025-02-28", "2025-03-01"])
    reserves = valued(claims, LONG, benefits="civil-service", date="2025-03-10").claims["reserve"]
    assert reserves.tolist() == pytest.approx([10 * (79 + 137.5), 10 * (0.9 * 80 + 137.5)])


def test_own_schedule(write):
    assert valued(open_claims(10), benefits=write("until_day;level\n20;100 %\n30;0,25\n")).total == pytest.approx(125)
    with refused("too-many-rejected", "line 2, column 'level'"):
        valued(open_claims(10), benefits=write("until_day,level\n20,90\n"))
    with refused("no-benefit-level", "'MAT'", "'LM'", setting="benefits"):
        valued(open_claims(10, risk="MAT"), benefits="civil-service")


def test_an_empty_risk_serves_only_the_risks_with_no_row(write):
    schedule = write("risk,until_day,level\nMAL,20,1\n,50,0.5\n")
    result = valued(open_claims(10, 10, risk=["mal", "AT"]), benefits=schedule)
    assert result.claims["reserve"].tolist() == pytest.approx([10 * 10, 10 * 0.5 * 40])


def test_two_levels_for_the_same_days_are_refused(write):
    with refused("repeated-benefit-level", "levels.csv, line 3"):
        valued(open_claims(10), benefits=write("until_day,level\n20,1\n20,0.5\n", "levels.csv"))


def test_side_files_take_spelling_flags_and_name_their_sheet(write, tmp_path):
    dated = write("date d'effet;until_day;level\n;400;1\n01/03/2025;400;0,5\n")
    assert valued(open_claims(10), benefits=dated, date_order="dmy").total == pytest.approx(1950)
    with refused("unknown-schedule-column", "'garantie'"):
        valued(open_claims(10), benefits=write("garantie,until_day,level\nMAL,90,1\nLM,365,1\n"))
    with pd.ExcelWriter(tmp_path / "tables.xlsx") as book:
        for sheet, left in (("a", 0), ("b", 100)):
            pd.DataFrame({"entry_age": [59], "m0": 100, "m1": left}).to_excel(book, sheet_name=sheet, index=False)
    assert reserve(
        tmp_path / "tables.xlsx#b", open_claims(10, birth_date=BORN), date=TODAY, rate=0
    ).total == pytest.approx(200)
