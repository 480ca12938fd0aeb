"""From rows to spells: dates, the window, open claims, duplicates, and the count of every row."""

import pandas as pd
import pytest
from support import fit, said, spells, survival

from sojourn import InputError, SojournWarning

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
    assert said(fit(claims), "seems to mean still open")
    with pytest.raises(InputError, match=r"no exit_reason is 'ouvert'.*'En cours'"):
        fit(claims, open="ouvert")


def test_missing_extract_date_is_assumed_aloud(write):
    claims = write(f"{HEADER}A,2020-03-01,,,\nB,2020-03-01,,2020-03-20,\n")
    with pytest.warns(SojournWarning, match="censored on 2020-03-20"):
        assert fit(claims).table["censored"].sum() == 1
    with pytest.raises(InputError, match="in the future"):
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
    assert result.rows == {"read": 13, "used": 3, "merged": 1, "outside": 2, "rejected": 7}
    assert result.rejected["line"].tolist() == list(range(8, 15))
    assert result.rejected["column"].tolist() == [
        "end_date", "paid_from", "paid_from", "claim_id", "claim_id", "exit_reason", "end_date",
    ]  # fmt: skip


def test_long_identifiers_that_share_a_prefix_are_not_duplicates():
    claims = spells([(0, 1, 1)] * 3).assign(claim_id=["x" * 70 + "é", "x" * 70 + "è", "x" * 70 + "é"])
    assert fit(claims).rows == {"read": 3, "used": 2, "merged": 1, "outside": 0, "rejected": 0}


def test_segments():
    claims = spells([(0, 1, 1), (0, 2, 1), (0, 3, 1), (0, 4, 1)]).assign(Risque=["NA", "at", "AT", ""])
    with pytest.raises(InputError, match="--blank-segment"):
        fit(claims, by="risk")
    result = fit(claims, by="risk", blank_segment="unknown")
    assert result.table["risk"].unique().tolist() == ["AT", "NA", "at", "unknown"]
    assert survival(result, [0, 1], risk="NA").tolist() == [1, 0]
    assert said(result, "'AT', 'at'", "kept apart")


def test_too_many_segments():
    with pytest.raises(InputError, match="the limit is 2,000"):
        fit(spells([(0, 1, 1)] * 2001).assign(person=range(2001)), by="person")


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"metod": "exact"}, "Did you mean 'method'"),
        ({"period": 0}, "--period 0"),
        ({"observed_to": "31/12/2020"}, "YYYY-MM-DD"),
        ({"observed_to": "2020-12-31"}, "holds durations"),
        ({"column": {"entry": "entri"}}, "Did you mean 'entry'"),
        ({"column": {"entri": "entry"}}, "'entri' is not read here"),
        ({"by": "period"}, "Sojourn uses that name"),
        ({"method": "grouped", "from_day": 10}, "multiple of --period"),
        ({"from_day": 5}, "no row is left"),
    ],
)
def test_bad_settings(settings, message):
    with pytest.raises(InputError, match=message):
        fit([(0, 1, 1)], **settings)


def test_both_layouts_in_one_file():
    claims = spells([(0, 9, 1)]).assign(start_date=pd.Timestamp(2020, 1, 1), end_date=pd.Timestamp(2020, 1, 2))
    with pytest.raises(InputError, match="both durations"):
        fit(claims)
    assert survival(fit(claims, column={"entry": ""}), 2) == 0
