"""Claims out of stoppage rows: small histories worked by hand, and the generator's known laws."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import codes, fit, refused, survival

from sojourn.estimation.maintenance.fit import fit_with
from sojourn.fixtures import synthetic_claims, synthetic_stoppages, true_survival
from sojourn.records.claims.messages.dates import END_BEFORE_START
from sojourn.records.claims.messages.extracts import ENDED_WITHIN_DEDUCTIBLE
from sojourn.records.claims.stoppages import messages
from sojourn.settings.maintenance import MaintenanceSettings

DAY_0 = pd.Timestamp("2019-12-31")
WINDOW = {"observed_to": "2025-12-31"}


def row(first, last, kind="initial", risk="MAL", claim="A", person="1", **more):
    """A stoppage from day `first` to day `last`, where day 1 is 1 January 2020."""
    cells = {"claim_id": claim, "person_id": person, "risk": risk, "stoppage_type": kind}
    cells |= {"start_date": first, "end_date": last, **more}
    for name in ("start_date", "end_date", "paid_from", "occurrence_date"):
        if cells.get(name) is not None:
            cells[name] = DAY_0 + pd.Timedelta(days=cells[name])
    return cells


def build(*rows, **settings):
    settings = {"stoppages": True, "by": "risk", "max_rejected": 1, **WINDOW, **settings}
    return fit_with(pd.DataFrame(rows), MaintenanceSettings.parse(settings), recompute=False, listed=True)


def claims(*rows, **settings):
    return build(*rows, **settings).tables["claims"][["risk", "days", "closed"]].to_numpy().tolist()


HISTORIES = {
    "prolongation": ([row(1, 10), row(11, 25, "prolongation")], [["MAL", 25, True]]),
    "days back at work": ([row(1, 10), row(41, 45, "rechute")], [["MAL", 15, True]]),
    "relapse still open": ([row(2180, 2184), row(2190, None, "relapse")], [["MAL", 8, False]]),
    "cancelled, however wrong": ([row(1, 10), row(30, 11, "prolongation", cancelled="oui")], [["MAL", 10, True]]),
    "duplicate": ([row(1, 10), row(1, 10)], [["MAL", 10, True]]),
    "overlap across employers": ([row(1, 10), row(6, 20, claim="B")], [["MAL", 20, True]]),
    "same occurrence": ([row(1, 5, occurrence_date=1), row(9, 10, claim="B", occurrence_date=1)], [["MAL", 7, True]]),
    "two claims in a row": ([row(1, 10), row(11, 15, claim="B")], [["MAL", 10, True], ["MAL", 5, True]]),
    "two persons": ([row(1, 10), row(1, 10, claim="B", person="2")], [["MAL", 10, True]] * 2),
    "accident during an illness": ([row(1, 10), row(5, 8, risk="AT", claim="B")], [["MAL", 10, True], ["AT", 4, True]]),
    "secondary follows at once": ([row(1, 365), row(366, 400, risk="DO", claim="B")], [["MAL", 400, True]]),
    "secondary by occurrence": (
        [
            row(1, 30, risk="AT", occurrence_date=1),
            row(40, 45, claim="C", occurrence_date=40),
            row(61, 70, risk="MTT", claim="B", occurrence_date=1),
        ],
        [["AT", 40, True], ["MAL", 6, True]],
    ),
    "requalified twice": (
        [row(1, 90), row(91, 400, "prolongation", "LM"), row(1, 900, risk="LD", claim="B")],
        [["LD", 900, True]],
    ),
    "no claim_id": (
        [row(1, 10, claim=""), row(21, 25, "relapse", claim=""), row(50, 51, claim="")],
        [["MAL", 15, True], ["MAL", 2, True]],
    ),
    "secondary follows the claim that ends last": (
        [row(1, 180, risk="AT"), row(30, 34, claim="B"), row(181, 200, risk="MTT", claim="C")],
        [["AT", 200, True], ["MAL", 5, True]],
    ),
    "no type": ([row(1, 10, ""), row(21, 25, "")], [["MAL", 15, True]]),
}


@pytest.mark.parametrize("name", HISTORIES)
def test_histories(name):
    rows, expected = HISTORIES[name]
    assert claims(*rows) == expected
    assert sorted(claims(*reversed(rows))) == sorted(expected)


def test_the_example_of_the_manual():
    """It is in docs/stoppages.md. Day 1 is 1 January 2020."""
    rows = [
        row(1, 10),
        row(11, 31, "prolongation"),
        row(25, 31, "prolongation"),
        row(61, 91, "relapse", "LM"),
        row(92, 121, "", "MTT", claim="B", exit_reason="reprise"),
    ]
    result = build(*rows)
    claim = result.tables["claims"].squeeze()
    assert claim[["risk", "days", "days_worked", "closed"]].tolist() == ["LM", 31 + 31 + 30, 29, True]
    assert result.rows == {"read": 5, "used": 1, "merged": 4, "outside": 0, "rejected": 0}
    assert claims(*rows, secondary=False) == [["LM", 31 + 31, True]]


def test_a_recovery_may_be_followed_by_a_relapse_that_is_still_open():
    assert claims(row(2180, 2184, exit_reason="reprise"), row(2190, None, "relapse")) == [["MAL", 8, False]]


def test_without_secondary_risks_the_claim_ends_where_they_begin():
    rows = row(1, 365), row(366, None, risk="DO", claim="B")
    assert claims(*rows) == [["MAL", 2192, False]]
    assert claims(*rows, secondary=False) == [["MAL", 365, True]]


def test_deductible_and_window_skip_days_at_work():
    rows = row(1, 4, paid_from=23), row(21, 30, "relapse", paid_from=23), row(41, 50, "relapse", paid_from=41)
    table = build(*rows, period=1, observed_to="2020-02-04").table
    assert table.loc[table["at_risk"] > 0, "period"].tolist() == list(range(7, 15))
    assert table["censored"].sum() == 1


def test_every_rule_reports_its_count():
    result = build(
        row(1, 10), row(1, 10), row(3, 8, claim="B"), row(11, 20, "prolongation"), row(31, 40, "relapse"),
        row(41, 90, "prolongation", "LM"), row(91, 99, risk="MTT", claim="C"), row(1, 5, cancelled=1),
        row(1, 3, claim="D", person="2", paid_from=11),
    )  # fmt: skip
    assert dict(result.tables["rows"][["reason", "rows"]].to_numpy()) == {
        "": 1,
        str(messages.CANCELLED): 1,
        str(messages.SECONDARY_ATTACHED): 1,
        str(messages.REQUALIFICATION_JOINED): 1,
        str(messages.OVERLAP_UNDER_ANOTHER_ID): 1,
        str(messages.OVERLAP): 1,
        str(messages.RELAPSE_JOINED): 1,
        str(messages.PROLONGATION_JOINED): 1,
        str(ENDED_WITHIN_DEDUCTIBLE): 1,
    }
    assert result.tables["claims"]["days_worked"].tolist() == [10, 0]


@pytest.mark.parametrize(
    ("rows", "reason"),
    [
        ([row(20, 30), row(1, 5, "relapse")], messages.BEFORE_ITS_CLAIM),
        ([row(1, 5, "relapse")], messages.NO_INITIAL_STOPPAGE),
        ([row(1, 9, exit_reason="décès"), row(1, 9, claim="B", exit_reason="reprise")], messages.TWO_OUTCOMES),
        (
            [row(1, 9, exit_reason="invalidité"), row(10, 20, "prolongation", exit_reason="décès")],
            messages.TWO_OUTCOMES,
        ),
        ([row(1, 9, exit_reason="décès"), row(15, 20, "relapse")], messages.AFTER_FINAL_OUTCOME),
        ([row(1, None), row(50, 60, "relapse")], messages.NO_END_YET_FOLLOWED),
        ([row(1, None), row(1, 99, risk="LM", exit_reason="reprise")], messages.NO_END_YET_ENDED),
        ([row(700, 709, "", occurrence_date=1)], messages.LONG_AFTER_OCCURRENCE),
        ([row(1, 9, risk="DO")], messages.NO_INITIAL_RISK),
        ([row(1, 9), row(10, 20, "prolongation", "AT")], messages.UNRELATED_RISKS),
        ([row(1, 9, risk="LD"), row(10, 20, "prolongation")], messages.BACK_TO_LIGHTER_RISK),
        ([row(1, 9), row(10, 20, "prolongation", person="2")], messages.TWO_PERSONS),
        ([row(1, 9, occurrence_date=5)], messages.BEFORE_ITS_OCCURRENCE),
    ],
)
def test_contradictions_reject_the_whole_claim(rows, reason):
    result = build(*rows, row(1, 5, claim="Z", person="9"))
    assert result.rejected["line"].tolist() == list(range(1, len(rows) + 1))
    assert set(result.rejected["reason"]) == {str(reason)}


def test_an_invalid_row_takes_its_claim_with_it():
    result = build(row(1, 9), row(20, 10, "prolongation"), row(1, 5, claim="Z", person="9"))
    assert result.rejected["reason"].tolist() == [str(messages.ANOTHER_ROW_INVALID), str(END_BEFORE_START)]


def test_an_invalid_row_with_no_claim_id_is_placed_by_its_dates():
    old, other = row(1, 5, claim=""), row(1, 5, claim="", person="2")
    broken = [row(500, 499, claim=""), row(511, 600, "prolongation", claim="")]
    assert build(old, *broken).rejected["line"].tolist() == [2, 3]
    assert build(old, row(None, 9, claim=""), other).rejected["line"].tolist() == [1, 2]


def test_a_misspelt_risk_is_refused():
    with refused("unknown-risk", "'CLN'", "'CLM'", setting="requalifications"):
        build(row(1, 5, risk="CMO"), row(1, 9, risk="CLM"), requalifications="CMO,CLN")


def test_french_headers_and_a_forgotten_flag(write):
    extract = write(
        "Matricule;Date de survenance;Risque;Type d'arrêt;Date de début;Date de fin;Annulé\n"
        "007;13/01/2020;MAL;Initial;13/01/2020;22/01/2020;N\n007;13/01/2020;LM;Prolongation;23/01/2020;01/02/2020;N\n"
    )
    assert survival(fit(extract, stoppages=True, by="Risque"), [19, 20], Risque="LM").tolist() == [1, 0]
    assert "rows-are-stoppages" in codes(fit(extract, column={"start_date": "Date de début"}))
    with refused("stoppages-without-identifier", setting="column"):
        fit(extract, stoppages=True, column={"person_id": ""})


def test_descriptive_study_by_hand():
    tables = build(
        row(1, 10), row(40, 49, "relapse"),
        row(1, 30, claim="B", person="2", paid_from=11), row(31, 40, "prolongation", claim="B", person="2"),
        row(2183, None, claim="C", person="3"),
        row(2181, 2182, claim="D", person="4", paid_from=2191),
        row(1, 50, claim="E", person="5", cancelled=1), row(1, 100, risk="LM", claim="F", person="5"),
        row(101, 130, risk="MTT", claim="G", person="5"),
        dossier=True,
    ).tables  # fmt: skip
    ordinary = tables["durations"].set_index("risk").loc["MAL"]
    assert ordinary[["claims", "closed_claims", "paid_claims"]].tolist() == [4, 3, 3]
    assert ordinary[["mean_days", "mean_days_closed", "mean_days_paid"]].tolist() == pytest.approx(
        [72 / 4, 62 / 3, 60 / 3]
    )
    assert tables["durations_by_year"].query("risk == 'MAL'")["mean_days"].tolist() == [30, 6]
    assert tables["deductibles"].query("risk == 'MAL'")["claims"].tolist() == [2, 2]
    rates = tables["claim_events"].set_index("risk")[["prolongation_rate", "relapse_rate", "passage_rate_MTT"]]
    assert rates.to_numpy().tolist() == [[0, 0, 1], [0.25, 0.25, 0]]
    assert tables["requalifications"].to_numpy().tolist() == [["MAL", "LM", 1, 5, 0.2]]
    # A relapses on its 30th day back; B never does; D is censored after 10 days, so it is no longer at risk.
    assert tables["relapses"].query("risk == 'MAL' and period == 1")["incidence"].item() == 0.5


@given(st.lists(st.tuples(st.integers(1, 60), st.integers(0, 15), st.sampled_from("AB")), min_size=1, max_size=9))
def test_a_claim_lasts_as_many_days_as_its_rows_cover(pieces):
    rows = [row(first, first + length, "", claim=claim, person=claim) for first, length, claim in pieces]
    days_of_claim = {}
    for first, length, claim in pieces:
        days_of_claim.setdefault(claim, set()).update(range(first, first + length + 1))
    covered = {claim: len(days) for claim, days in days_of_claim.items()}
    assert dict(build(*rows).tables["claims"][["claim_id", "days"]].to_numpy()) == covered


def test_known_laws_are_recovered_from_raw_rows():
    rows, options = synthetic_stoppages(120_000, seed=5), {"by": "risk,employer", **WINDOW}
    result = fit(rows, stoppages=True, **options)
    assert result.rows["used"] == 120_000
    pd.testing.assert_frame_equal(result.table, fit(synthetic_claims(120_000, seed=5), **options).table)
    for (risk, employer), law in result.table[result.table["period"].isin([1, 6, 13, 24])].groupby(
        ["risk", "employer"]
    ):
        truth = 10_000 * true_survival(30 * law["period"].to_numpy(), risk, employer)
        assert (np.abs(law["survivors"] - truth) < law["upper"] - law["lower"]).all()
    without = fit(rows, stoppages=True, secondary=False, **options)
    ordinary = {"risk": "MAL", "employer": "P"}
    assert survival(without, 364, **ordinary) == survival(result, 364, **ordinary)
    assert without.table.query("risk == 'MAL'")["period"].max() == 13


def test_null_is_nobody():
    rows = pd.DataFrame(
        {
            "claim_id": ["A", "B"],
            "person_id": "NULL",
            "start_date": ["2020-01-01", "2020-01-05"],
            "end_date": "2020-01-20",
        }
    )
    assert fit(rows, stoppages=True, observed_to="2020-12-31").table["exits"].sum() == 2
