"""The remedies that the readers of claims, stoppages and open claims offer."""

from functools import partial

import numpy as np
import pandas as pd
import pytest
from support import codes, spells
from support.remedies import complaint, cured, remedy_for, without
from support.reserves import open_claims
from support.small_claims import START, case, claims_read, dated_claims, open_claims_read

TWO = dated_claims([10, 20])
ONE_OPEN = TWO.assign(end_date=[None, "2024-01-20"])
BOTH = TWO.assign(entry=0, exit=[10, 20], event=1)
RUNNING = TWO.assign(exit_reason=["En cours", "reprise"])
STOPPAGES = TWO.assign(claim_id=1, start_date=["2024-01-01", "2024-01-11"], stoppage_type=["initial", "prolongation"])
MANY_OPEN = dated_claims([10] * 200).assign(end_date=[None] + ["2024-01-10"] * 199)
MONTHS = spells([(0, months, 1, 5) for months in range(1, 37)])
PAID = dated_claims([40, 50, 60, 70], deductible=30)
SWAPPED = PAID.rename(columns={"paid_from": "end_date", "end_date": "paid_from"})
SETTLED = PAID.assign(paid_from=PAID["end_date"] + pd.Timedelta(days=9))
INVALID = TWO.assign(exit_reason="Invalidité 2e catégorie")


@pytest.mark.parametrize(
    ("code", "claims", "settings", "remedy"),
    [
        case("latest-date-in-the-future", TWO.assign(end_date=[None, "2099-01-01"]), {}, {"observed_to": "2024-06-30"}),
        case("window-assumed", ONE_OPEN, {}, {"observed_to": "2024-06-30"}),
        case("window-too-long", MANY_OPEN, {"observed_to": "2025-12-31"}, {"observed_to": "2024-01-31"}),
        case("unknown-open-reason", RUNNING, {"open": "ouvert"}, {"open": "En cours"}),
        case("open-reason-absent", RUNNING, {"open": ["En cours", "ouvert"]}, {"open": "En cours"}),
        case("open-counted-closed", RUNNING, {}, {"open": "En cours"}),
        case("too-many-rejected", ONE_OPEN.assign(exit_reason=["actif", ""]), {}, {"open": "actif"}),
        case("too-many-rejected", STOPPAGES, {}, {"stoppages": True}),
        case("both-durations-and-dates", BOTH, {}, {"column": ["entry="]}),
        case("both-durations-and-dates", BOTH, {}, {"column": ["start_date="]}),
        case("durations-have-no-dates", MONTHS, {"observed_to": "2024-01-31"}, {"observed_to": None}),
        case("rows-are-stoppages", STOPPAGES.assign(claim_id=[1, 2], person_id=1), {}, {"stoppages": True}),
        case("unknown-exit-reason", INVALID, {"cause": ["x=other"]}, {"cause": ["Invalidité 2e catégorie=other"]}),
        case("cause-not-counted", INVALID, {"causes": True}, {"cause": ["Invalidité 2e catégorie=invalidity"]}),
        case("duration-unit", MONTHS, {}, {"period": 1}),
        case(
            "paid-from-doubtful",
            SETTLED.assign(paid_from=[START, *SETTLED["paid_from"][1:]], end_date="2024-01-20"),
            {},
            {"column": ["paid_from="]},
        ),
        case("no-claim-in-scope", SETTLED, {}, {"column": ["paid_from="]}),
        case("no-claim-in-scope", SWAPPED, {}, {"column": ["paid_from=end_date", "end_date=paid_from"]}),
        case("filter-on-outcome", TWO.assign(Motif=["Reprise", "Décès"]), {"where": "Motif=Reprise"}, {"where": ()}),
        case("filter-on-outcome", TWO.assign(Statut=["Clos", "Suivi"]), {"where": "Statut=Clos"}, {"where": ()}),
        case(
            "stoppages-without-identifier",
            STOPPAGES.rename(columns={"claim_id": "ref"}),
            {"stoppages": True},
            {"column": ["claim_id=ref"]},
        ),
        case(
            "unknown-risk",
            STOPPAGES.assign(risk="CMO"),
            {"stoppages": True, "requalifications": "CM0"},
            {"requalifications": "CMO"},
        ),
        case(
            "passages-after-secondary",
            STOPPAGES.assign(risk=["MAL", "DO"], exit_reason=["", "invalidité"]),
            {"stoppages": True, "causes": True, "secondary": False},
            {"secondary": True},
        ),
    ],
)
def test_a_setting_cures_a_fit(code, claims, settings, remedy):
    assert cured(code, partial(claims_read, claims, **settings), **remedy).audit.used


EMPTY_PAID = PAID.assign(paid_from=[None, *PAID["paid_from"][1:]])
PAID_DAYS = spells([(30, 10, 1), (30, 50, 1)])
MANY_VALUES = spells([(0, 1, 1)] * 2001).assign(job=range(2001))


@pytest.mark.parametrize(
    ("code", "claims", "settings", "edited"),
    [
        case("duration-unit", MONTHS, {}, MONTHS.assign(exit=MONTHS["exit"] * 30.4375)),
        case("exit-within-deductible", PAID_DAYS, {}, PAID_DAYS.assign(exit=[40, 80])),
        case("paid-from-empty", EMPTY_PAID, {}, EMPTY_PAID[1:]),
        case("look-alike-names", TWO.assign(risk=["at", "AT"]), {"by": "risk"}, TWO.assign(risk="AT")),
        case("too-many-segments", MANY_VALUES, {"by": "job"}, MANY_VALUES.assign(job="a")),
        case("too-many-values", MANY_VALUES, {"dossier": True, "factors": "job"}, MANY_VALUES.assign(job="a")),
        case("years-for-dates", TWO.assign(birth_date=1985), {"by_age": True}, TWO.assign(birth_date="1985-07-01")),
        case("same-records-twice", [ONE_OPEN, TWO], {}, TWO),
        case("same-records-twice", [ONE_OPEN, TWO], {}, [ONE_OPEN, TWO.assign(claim_id=[3, 4])]),
    ],
)
def test_an_edit_cures_a_fit(code, claims, settings, edited):
    complaint(code, partial(claims_read, claims, **settings))
    without(code, claims_read(edited, **settings))


@remedy_for("duration-unit")
def test_a_header_that_names_months():
    claims = spells([(0, 100, 1)])
    complaint(
        "duration-unit", partial(claims_read, claims.rename(columns={"exit": "nb_mois"}), column=["exit=nb_mois"])
    )
    assert codes(claims_read(claims.rename(columns={"exit": "nb_jours"}), column=["exit=nb_jours"])) == set()


def book(last_paid_within):
    """Three years of claims, two a day, of 5 or 100 days. Those still running show a day of the last few as an end."""
    starts = pd.date_range("2023-01-01", "2025-12-31").repeat(2)
    ends = starts + pd.to_timedelta(np.tile([4, 99], len(starts) // 2), "D")
    is_running = ends > "2025-12-31"
    last_paid = pd.Timestamp("2025-12-31") - pd.to_timedelta(np.arange(len(starts)) // 2 % last_paid_within, "D")
    claims = pd.DataFrame({"claim_id": range(len(starts)), "start_date": starts, "daily_benefit": 10})
    return claims.assign(end_date=ends.where(~is_running, np.maximum(last_paid, starts))), is_running


@remedy_for("piled-ends", "no-open-claim")
@pytest.mark.parametrize("last_paid_within", [1, 20])
def test_piled_ends_in_a_fit(last_paid_within):
    claims, is_running = book(last_paid_within)
    window = {"observed_to": "2025-12-31"}
    assert cured("piled-ends", partial(claims_read, claims, **window), piled_ends="closed").spells.event.all()
    emptied = claims_read(claims.assign(end_date=claims["end_date"].mask(is_running)), **window)
    assert (codes(emptied), (~emptied.spells.event).sum()) == (set(), is_running.sum())
    complaint("no-open-claim", partial(claims_read, claims[~is_running], **window))


@remedy_for("pile-mixed-with-exits")
def test_piled_ends_in_a_reserve():
    claims, is_running = book(last_paid_within=20)
    code = "pile-mixed-with-exits"
    assert cured(code, partial(open_claims_read, claims), piled_ends="open").audit.used >= is_running.sum()
    with_one_open = pd.concat([claims, open_claims(5, claim_id="x")])
    assert cured(code, partial(open_claims_read, with_one_open), piled_ends="closed").audit.used == 1
    assert open_claims_read(claims.assign(end_date=claims["end_date"].mask(is_running))).audit.used == is_running.sum()


@remedy_for("pile-mixed-with-exits", "no-claim-to-value")
def test_open_makes_a_claim_run_past_its_end_date():
    claims = open_claims(50, end_date="2025-12-15", exit_reason="suivi")
    assert cured("no-claim-to-value", partial(open_claims_read, claims), open="suivi").audit.used == 1


ENDED = open_claims(50, end_date="2025-12-31")
AT = open_claims(5, risk="AT")
BY_RISK = {"by": ["risk"], "known": [("MAL",)]}
YEARLY = open_claims(5, daily_benefit=20_075, day=55)


@pytest.mark.parametrize(
    ("code", "claims", "settings", "remedy"),
    [
        case("no-claim-to-value", ENDED, {}, {"date": "2025-12-01"}),
        case("no-claim-to-value", ENDED, {}, {"piled_ends": "open"}),
        case("invalidity-without-table", open_claims(50, invalidity_date="2025-12-01"), {}, {"invalidity": "t.csv"}),
        case("unknown-segment", AT, BY_RISK, {"fallback": ["risk=MAL"]}),
        case("unknown-fallback", AT, BY_RISK | {"fallback": ["risk=LD"]}, {"fallback": ["risk=MAL"]}),
        case("benefit-unit", YEARLY, {}, {"column": ["daily_benefit=day"]}),
    ],
)
def test_a_setting_cures_a_reserve(code, claims, settings, remedy):
    assert cured(code, partial(open_claims_read, claims, **settings), **remedy).audit.used == 1


PASSED = open_claims(90, 90, invalidity_date="2025-11-01", end_date=[None, "2025-11-10"], exit_reason=["", "autre"])
SNAPSHOTS = [open_claims(400, 500), open_claims(400)]
REJECTED = open_claims(5, 5, 5, daily_benefit=[400, 10, 10], days_worked=[9, 0, 0])


@pytest.mark.parametrize(
    ("code", "claims", "edited"),
    [
        case("no-claim-to-value", ENDED, ENDED.assign(end_date=None)),
        case("ended-invalidity", PASSED, PASSED.assign(end_date=None, exit_reason=None)),
        case("same-records-twice", SNAPSHOTS, SNAPSHOTS[1]),
        case("rejected-benefits", REJECTED, REJECTED.assign(days_worked=0)),
        *(
            case("benefit-unit", open_claims(5, daily_benefit=55 * times), open_claims(5, daily_benefit=55))
            for times in (365.25, 30.4375, 100)
        ),
    ],
)
def test_an_edit_cures_a_reserve(code, claims, edited):
    settings = {"invalidity": "table.csv", "max_rejected": 0.5}
    complaint(code, partial(open_claims_read, claims, **settings))
    assert without(code, open_claims_read(edited, **settings)).audit.used == len(edited)


@remedy_for("unknown-segment")
def test_no_fallback_is_offered_for_a_new_combination():
    claims = open_claims(5, risk="AT", sex="F")
    text = complaint("unknown-segment", partial(open_claims_read, claims, ["risk", "sex"], [("AT", "M"), ("LM", "F")]))
    assert "--fallback" not in text
    assert open_claims_read(claims, ["risk"], [("AT",), ("LM",)]).audit.used == 1
