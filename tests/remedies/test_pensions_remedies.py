"""The remedies that the readers of pension cases, earnings, members and pensioners offer."""

from functools import partial
from types import SimpleNamespace

import pandas as pd
import pytest
from support.careers import agents
from support.pensions import career, claimants
from support.remedies import complaint, cured, remedy_for, without
from support.small_claims import as_result, case
from support.small_panels import careers_read

from sojourn.records.careers.covariates import Needs
from sojourn.records.pensions.economic_paths import read_path
from sojourn.records.pensions.members import complete_past_service, read_workers
from sojourn.records.pensions.pensioners import read_pensioners
from sojourn.settings.careers import PanelReading
from sojourn.settings.reading import Reading
from sojourn.simulation import pension

FULL_CAREER = claimants(("1962-03-01", "2025-01-01", 30_000, 169, 0, 169))
LAST_QUARTER_OF_2019 = 199
LAST_DAY_OF_2019 = 18_261.0


@pytest.mark.parametrize(
    ("code", "wrong", "right"),
    [
        case("quarters-unit", {"service_quarters": 42.25, "all_scheme_quarters": 42.25}, {}),
        case("too-many-rejected", {"service_quarters": 169 * 3}, {}),
        case("too-many-rejected", {"all_scheme_quarters": 169 * 90}, {}),
        case("too-many-rejected", {"active_years": 56}, {"active_years": 14}),
        case("active-years-unit", {"active_years": 52}, {"active_years": 13}),
        case(
            "active-years-unit",
            {"service_quarters": 40, "active_years": 30},
            {"service_quarters": 160, "active_years": 30},
        ),
        case("pension-doubt", {"reference_pay": 466}, {"reference_pay": 466 * 59.0734}),
        case("pension-doubt", {"reference_pay": 2500}, {}),
    ],
)
def test_a_unit_is_corrected_in_a_case(code, wrong, right):
    complaint(code, partial(pension, "cnracl", FULL_CAREER.assign(**wrong)))
    result = pension("cnracl", FULL_CAREER.assign(**right))
    assert not [notice for notice in result._notices if notice.level == "serious"]
    assert result.table["annual_pension"].item() > 19_000


@remedy_for("quarters-unit", "active-years-unit")
@pytest.mark.parametrize(
    ("code", "name", "header", "wrong", "right"),
    [
        ("active-years-unit", "active_years", "Services actifs (trimestres)", 20, 5),
        ("quarters-unit", "child_quarters", "Majoration enfants (années)", 1, 4),
        ("quarters-unit", "surcote_quarters", "SURCOTE_ANS", 0.5, 2),
    ],
)
def test_a_header_that_names_the_other_unit_is_heeded(code, name, header, wrong, right):
    cases = FULL_CAREER.drop(columns=name, errors="ignore")
    assert header in complaint(code, partial(pension, "cnracl", cases.assign(**{header: wrong}), column={name: header}))
    without(code, pension("cnracl", cases.assign(**{name: right})))


EARNINGS = career()


@pytest.mark.parametrize(
    ("code", "wrong"),
    [
        case("earnings-unit", EARNINGS.assign(earnings=EARNINGS["earnings"] / 12)),
        case("earnings-without-person", EARNINGS.assign(person_id=["", *EARNINGS["person_id"][1:]])),
        case("too-many-people-rejected", pd.concat([EARNINGS, EARNINGS[:1].assign(earnings=1)])),
    ],
)
def test_earnings_are_corrected(code, wrong):
    complaint(code, partial(pension, "oasdi", wrong))
    without(code, pension("oasdi", EARNINGS))


@pytest.mark.parametrize(
    ("code", "settings", "remedy"),
    [
        case("too-many-people-rejected", {}, {"max_rejected": 0.5}),
        case("filter-keeps-nothing", {"where": "person_id=c"}, {"where": "person_id=a"}),
        case("years-filtered", {"where": ["person_id=a", "year!=2000"]}, {"where": "person_id=a"}),
    ],
)
def test_a_setting_cures_earnings(code, settings, remedy):
    rows = pd.concat([career(person_id="a"), career(person_id="b", earnings=-1)])
    assert cured(code, partial(pension, "oasdi", rows, **settings), **remedy).table["benefit"].count() == 1


def members(*changes):
    """Civil servants who entered 40 quarters ago."""
    panel = careers_read(agents(*changes), snapshot=LAST_QUARTER_OF_2019).panel
    return SimpleNamespace(_notices=complete_past_service(panel.rows, panel, LAST_QUARTER_OF_2019))


@pytest.mark.parametrize(
    ("code", "wrong"),
    [
        case("quarters-unit", {"service_quarters": 10}),
        case("quarters-unit", {"service_quarters": 120}),
        case("long-duration", {"duration_quarters": 60, "other_quarters": 20}),
    ],
)
def test_past_service_is_corrected(code, wrong):
    complaint(code, partial(members, wrong))
    without(code, members(dict.fromkeys(wrong, 40)))


def workers(**columns):
    rows = pd.DataFrame({"person_id": range(10), "birth_date": "1980-06-15", "sex": "F", "earnings": 0.9, **columns})
    return as_result(read_workers(rows, Needs(), 2019, PanelReading(max_rejected=0.5)))


@pytest.mark.parametrize(
    ("code", "wrong"),
    [
        case("earnings-unit", {"earnings": 90}),
        case("earnings-unit", {"earnings": 0.9 / 12}),
        case("too-many-rejected", {"earnings": 27_000}),
        case("worker-repeated", {"person_id": 1, "period": range(10)}),
    ],
)
def test_workers_are_corrected(code, wrong):
    complaint(code, partial(workers, **wrong))
    assert without(code, workers()).audit.used == 10


def pensioners(settings=None, **columns):
    rows = pd.DataFrame({"birth_date": "1950-06-15", "sex": ["F", "M"], "kind": "", **columns})
    read = read_pensioners(rows, LAST_DAY_OF_2019, (), Reading.parse(settings or {}))
    return SimpleNamespace(people=read.people, _notices=read.notices)


@remedy_for("pension-unit")
@pytest.mark.parametrize("wrong", [1400, 1_680_000])
def test_pensions_are_made_yearly_and_in_euros(wrong):
    complaint("pension-unit", partial(pensioners, pension=wrong))
    without("pension-unit", pensioners(pension=16_800))


@remedy_for("pension-unit")
@pytest.mark.parametrize(("header", "amount"), [("Pension trimestrielle", 4200), ("monthly pension", 1400)])
def test_the_period_in_the_header_of_a_pension_is_applied(header, amount):
    assert without("pension-unit", pensioners(**{header: amount})).people["pension"].tolist() == [16_800, 16_800]


def test_a_pensioner_who_died_before_the_start_is_not_paid():
    attempt = partial(pensioners, pension=[0, 16_800], **{"Date de décès": ["2019-12-31", "2020-01-01"]})
    complaint("dead-pensioners", attempt)
    assert attempt().people["sex"].tolist() == ["M"]


@remedy_for("survivors-may-be-dead")
def test_a_death_on_the_row_of_a_survivor_may_be_the_spouses():
    attempt = partial(pensioners, pension=16_800, kind="réversion", death_date=["2015-03-20", ""])
    complaint("survivors-may-be-dead", attempt)
    assert len(attempt().people) == len(without("survivors-may-be-dead", attempt(death_date="")).people) == 2


@remedy_for("pensioners-not-filtered")
def test_a_filter_reaches_the_pensioners_that_have_its_column():
    settings = {"where": "Région=Nord"}
    complaint("pensioners-not-filtered", partial(pensioners, settings, pension=16_800))
    filtered = without("pensioners-not-filtered", pensioners(settings, pension=16_800, region=["Nord", "Sud"]))
    assert filtered.people["sex"].tolist() == ["F"]


def test_pensioners_are_not_offered_a_flag_that_does_not_reach_them():
    settings = {"column": ["pension=Montant"]}
    assert "--column" not in complaint("missing-column", partial(pensioners, settings, Montant=16_800))
    assert len(pensioners(settings, pension=16_800).people) == 2


@pytest.mark.parametrize(
    ("code", "years"), [case("path-stops-early", [2020, 2021]), case("path-has-a-gap", [2020, 2022])]
)
def test_a_path_is_given_every_year(write, code, years):
    def prices(years, horizon=2022):
        path = write("year,rate\n" + "".join(f"{year},0.02\n" for year in years))
        return read_path(path, "prices", range(2020, horizon + 1), Reading(), may_start_late=False)[0]

    complaint(code, partial(prices, years))
    assert prices([2020, 2021, 2022])[2022] == prices(years, horizon=2020)[2020] == 0.02
