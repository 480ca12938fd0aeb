"""Files of pensions: units that deserve no warning, rounding errors, filters and several files."""

import pandas as pd
import pytest
from support import codes, refused
from support.pensions import career, claimants

from sojourn.common.notices import quiet
from sojourn.records.careers.covariates import Needs
from sojourn.records.pensions.cnracl_cases import read_cases
from sojourn.records.pensions.earnings import read_earnings
from sojourn.records.pensions.members import read_workers
from sojourn.settings.careers import PanelReading
from sojourn.settings.reading import Reading
from sojourn.simulation import pension

AT_62 = ("1962-03-01", "2025-01-01", 30_000)


@pytest.mark.parametrize(
    ("rows", "is_doubted"),
    [
        ([(*AT_62, 40, 0, 160)], False),
        ([(*AT_62, 12, 0, 12)], False),
        ([(*AT_62, 60, 0, 60)], False),
        ([("1995-03-01", "2025-01-01", 30_000, 12, 0, 12)], False),
        ([(*AT_62, 169, 0, 169), (*AT_62, 160, 0, 169), (*AT_62, 40, 0, 40)], False),
        ([(*AT_62, 42, 0, 42)], True),
        ([(*AT_62, 42.25, 0, 169)], True),
        ([(*AT_62, 169, 0, 169), (*AT_62, 160, 0, 169), (*AT_62, 40.5, 0, 40.5)], True),
        ([(*AT_62, years, 0, 169) for years in (20, 35, 38, 40, 42)], True),
    ],
)
def test_short_careers_are_told_from_years(rows, is_doubted):
    notices = read_cases(claimants(*rows), Reading()).records.notices
    assert [notice.code for notice in notices] == (["quarters-unit"] if is_doubted else [])


def test_rounding_errors_cost_no_quarter():
    file = read_cases(claimants((*AT_62, 168.99999999997, 0, 168.99998, 16.999998, 3.0000000001)), Reading())
    assert [*file.service_quarters, *file.all_scheme_quarters, *file.active_years, *file.children] == [169, 169, 17, 3]


def one_year_each(people):
    described = {"birth_date": "1943-01-02", "claim_date": "2009-01-02", "year": 2000, "earnings": 30_000}
    return pd.DataFrame({"person_id": range(people), **described})


def test_exactly_one_person_in_a_hundred_may_be_rejected():
    rows = one_year_each(100).assign(earnings=[-1] + [30_000] * 99)
    assert read_earnings(rows, Reading(), quiet).close()[0].rejected == 1


def test_earnings_in_several_files_keep_their_lines():
    rows = one_year_each(4).assign(claim_date=["2009-01-02"] * 3 + [None])
    file = read_earnings([rows[:2], rows[2:]], Reading(max_rejected=0.5), quiet)
    assert "DataFrame 2, row 1" in str(file.place(2))
    assert file.close()[1][["file", "line"]].to_numpy().tolist() == [["DataFrame 2", 2]]


def test_earnings_read_by_parts_are_filtered(monkeypatch):
    monkeypatch.setattr("sojourn.records.files.parts.ROWS", 30)
    rows = pd.concat([career(person_id="a", plant="A"), career(person_id="b", plant="B", earnings=-1)])
    result = pension("oasdi", rows, where="plant=A")
    pd.testing.assert_frame_equal(result.table, pension("oasdi", career(person_id="a")).table)
    assert codes(result) == set()


@pytest.mark.parametrize(("born", "is_kept"), [("2020-01-01", False), ("2019-01-01", True), ("1920-01-01", True)])
def test_a_worker_born_on_the_first_of_january(born, is_kept):
    workers = pd.DataFrame({"person_id": [1], "birth_date": born, "sex": "F", "earnings": 1})
    if is_kept:
        assert len(read_workers(workers, Needs(), 2019, PanelReading()).rows) == 1
    else:
        with refused("too-many-rejected", born):
            read_workers(workers, Needs(), 2019, PanelReading())
