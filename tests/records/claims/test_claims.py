"""From rows to spells: dates, the window, open claims, duplicates, and the count of every row."""

from datetime import date

import pandas as pd
import pytest
from support import codes, fit, refused, spells, survival
from support.claims import figures

from sojourn import SojournWarning

HEADER = "claim_id,start_date,paid_from,end_date,exit_reason\n"
WINDOW = {"observed_from": "2020-01-01", "observed_to": "2020-12-31"}


def spell_of(write, row, **settings):
    """(entry, exit, event) of a single claim, read back from its daily table."""
    table = fit(write(f"{HEADER}A,{row}\n"), period=1, **settings).table
    at_risk = table.loc[(table["at_risk"] > 0) & (table["period"] > 0), "period"]
    return at_risk.min() - 1, at_risk.max(), table["exits"].sum()


@pytest.mark.parametrize(
    ("row", "expected"),
    [
        ("2020-03-01,,2020-03-01,", (0, 1, 1)),
        ("2020-02-28,2020-03-01,2020-03-10,reprise", (2, 12, 1)),
        ("2019-12-22,2019-12-25,2020-01-01,", (10, 11, 1)),
        ("2020-12-22,,2020-12-31,", (0, 10, 1)),
        ("2020-12-22,,2021-01-01,", (0, 10, 0)),
        ("2020-12-22,,,", (0, 10, 0)),
        ("2020-12-22,,NA,NA", (0, 10, 0)),
        ("2020-12-22,,9999-12-31,", (0, 10, 0)),
    ],
)
def test_dates_by_hand(write, row, expected):
    assert spell_of(write, row, **WINDOW) == expected


def test_open_reason_censors_at_the_end_date(write):
    assert spell_of(write, "2020-03-01,,2020-03-05,En cours", open="EN COURS", **WINDOW) == (0, 5, 0)
    claims = write(f"{HEADER}A,2020-03-01,,2020-03-05,En cours\n")
    assert figures(fit(claims), "open-counted-closed") == {"word": "En cours", "n": 1}
    assert str(figures(fit(claims, open=["en cours", "ouvert"]), "open-reason-absent")["words"]) == "'ouvert'"
    with refused("unknown-open-reason", "'ouvert'", "'En cours'", setting="open"):
        fit(claims, open="ouvert")


def test_missing_extract_date_is_assumed_aloud(write):
    claims = write(f"{HEADER}A,2020-03-01,,,\nB,2020-03-01,,2020-03-20,\n")
    with pytest.warns(SojournWarning) as raised:
        result = fit(claims)
    assert "window-assumed" in {getattr(warning.message, "code", None) for warning in raised}
    assert figures(result, "window-assumed") == {"n": 1, "day": date(2020, 3, 20)}
    assert result.table["censored"].sum() == 1
    with refused("latest-date-in-the-future", "2102-03-20", "line 3", setting="observed_to"):
        fit(write(f"{HEADER}A,2020-03-01,,,\nB,2020-03-01,,2102-03-20,\n"))


def test_every_row_is_accounted_for(write):
    rows = [
        "A,2020-03-01,,2020-03-05,",
        "A,2020-03-01,,2020-03-05,",
        ",2020-04-01,,2020-04-05,",
        ",2020-04-01,,2020-04-05,",
        "B,2019-03-01,,2019-12-31,",
        "C,2021-01-01,,,",
        "D,2020-03-01,,2020-02-01,",
        "E,2020-03-01,2020-02-29,2020-04-01,",
        "F,2020-03-01,2020-03-06,2020-03-05,",
        "G,2020-03-01,,2020-03-05,",
        "G,2020-03-01,,2020-03-06,",
        "H,2020-03-01,,,décès",
        "I,1020-03-01,,2020-03-05,",
    ]
    result = fit(write(HEADER + "\n".join(rows)), max_rejected=1, **WINDOW)
    assert result.rows == {"read": 13, "used": 3, "merged": 1, "outside": 3, "rejected": 6}
    assert result.rejected["line"].tolist() == [8, 9, 11, 12, 13, 14]
    assert result.rejected["column"].tolist() == [
        "end_date", "paid_from", "claim_id", "claim_id", "exit_reason", "end_date",
    ]  # fmt: skip


def test_long_identifiers_that_share_a_prefix_are_not_duplicates():
    claims = spells([(0, 1, 1)] * 3).assign(claim_id=["x" * 70 + "é", "x" * 70 + "è", "x" * 70 + "é"])
    assert fit(claims).rows == {"read": 3, "used": 2, "merged": 1, "outside": 0, "rejected": 0}


def test_segments():
    claims = spells([(0, 1, 1), (0, 2, 1), (0, 3, 1), (0, 4, 1)]).assign(Risque=["NA", "at", "AT", ""])
    with refused("too-many-rejected", "--blank-segment"):
        fit(claims, by="risk")
    result = fit(claims, by="risk", blank_segment="unknown")
    assert result.table["risk"].unique().tolist() == ["AT", "NA", "at", "unknown"]
    assert survival(result, [0, 1], risk="NA").tolist() == [1, 0]
    alike = figures(result, "look-alike-names")
    assert (str(alike["name"]), str(alike["values"])) == ("'risk'", "'AT', 'at'")


def test_too_many_segments():
    with refused("too-many-segments", "2,001", "2,000", setting="by"):
        fit(spells([(0, 1, 1)] * 2001).assign(person=range(2001)), by="person")


def test_both_layouts_in_one_file():
    claims = spells([(0, 9, 1)]).assign(start_date=pd.Timestamp(2020, 1, 1), end_date=pd.Timestamp(2020, 1, 2))
    with refused("both-durations-and-dates", setting="column"):
        fit(claims)
    assert survival(fit(claims, column={"entry": ""}), 2) == 0


@pytest.mark.parametrize(
    ("settings", "code", "fact"),
    [
        ({"metod": "exact"}, "unknown-setting", "'method'"),
        ({"period": 0}, "invalid-setting", "--period 0"),
        ({"observed_to": "31/12/2020"}, "invalid-date", "YYYY-MM-DD"),
        ({"observed_to": "2020-12-31"}, "durations-have-no-dates", "--observed-to"),
        ({"column": {"entry": "entri"}}, "chosen-column-missing", "'entry'?"),
        ({"column": {"entri": "entry"}}, "unknown-field", "'entri'"),
        ({"by": "period"}, "reserved-name", "--by period"),
        ({"method": "grouped", "from_day": 10}, "from-day-inside-period", "--period"),
        ({"from_day": 5}, "no-claim-in-scope", "1 ×"),
    ],
)
def test_bad_settings(settings, code, fact):
    with refused(code, fact):
        fit([(0, 1, 1)], **settings)


def test_a_file_with_no_valid_row_is_not_taken_for_an_empty_window():
    with refused("every-claim-rejected", "2 ×"):
        fit([(3, 1, 1), (2, 2, 0)], max_rejected=1)


def test_a_segment_column_named_like_a_column_of_the_table():
    with refused("reserved-name", "--by lower", setting="by"):
        fit(spells([(0, 1, 1)]).assign(lower="A"), by="lower")


def test_fractional_weights_are_named():
    assert "fractional-weights" in codes(fit([(0, 1, 1, 0.5)]))
    assert "fractional-weights" not in codes(fit([(0, 1, 1, 2)]))
