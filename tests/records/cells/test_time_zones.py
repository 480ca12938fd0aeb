"""Local midnights that were stored in UTC."""

from datetime import UTC, date, datetime, time
from zoneinfo import ZoneInfo

import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import notice, staff, valued
from support.reading import dates_of, days, said, saved

# Summer time came back to France in 1976, so the first of July 1970 began at 23:00 in UTC.
LOCAL_DAYS = ["2006-01-01", "2000-07-01", "1970-07-01"]
IN_UTC = pd.to_datetime(["2005-12-31 23:00", "2000-06-30 22:00", "1970-06-30 23:00"])


@pytest.mark.parametrize(
    ("kind", "zone"),
    [(kind, None) for kind in ("frame", "parquet", "xpt", "xlsx", "csv")]
    + [("frame", "UTC"), ("parquet", "+00:00"), ("csv", "UTC")],
)
def test_midnight_in_paris_is_read_as_its_local_day(tmp_path, kind, zone):
    table = dates_of(saved(tmp_path, kind, x=IN_UTC.tz_localize(zone)))
    assert days(table) == LOCAL_DAYS
    assert notice(table, "local-days").level == "note"
    assert "2005" not in str(notice(table, "local-days"))


@pytest.mark.parametrize(
    "cell",
    [
        "2005-12-31T23:00:00Z", "2005-12-31T23:00:00.000+0000", "2005-12-31 23:00:00+00", "2005-12-31 23:00:00 UTC",
        "31/12/2005 23:00", "31/12/2005 à 23h", "12/31/2005 11:00:00 PM", "31DEC2005:23:00:00", "20051231T230000Z",
        "31-DEC-2005 11.00.00.000000 PM", "2005-12-31-23.00.00.000000", "38717,958333", "2005-12-31 22:59:59.999",
        "2005-12-31T22:00:00Z",
    ],
)  # fmt: skip
def test_spellings_of_an_instant(cell):
    assert days(dates_of(pd.DataFrame({"x": [cell, "9999-12-31", ""], "y": 1}))) == ["2006-01-01", "", ""]


@pytest.mark.parametrize(
    "cells",
    [
        ["2005-12-31 23:59:59", "2005-12-31T23:59:59.999Z", "2005-12-31 24:00", "2005-12-31T22:59:59Z"],
        ["2005-12-31T23:00:00+01:00", "2005-12-31T22:00:00-05:00"],
        ["2005-12-31 08:30", "2005-12-31 23:00", "2005-12-31 22:00", "2005-12-31 14:15"],
        ["2005-12-31T06:00Z", "2005-12-31T14:00Z", "2005-12-31T22:00Z"] * 4,
        ["2005-12-31T12:00:00Z"],
        ["2005-12-31T04:00:00Z"],
        ["2005-12-31 18:00"],
        ["2005-12-31T00:00:00Z", "2005-12-31 12:00 AM"],
    ],
)
def test_true_times_and_local_offsets_keep_their_day(cells):
    table = dates_of(pd.DataFrame({"x": cells}))
    assert (set(days(table)), said(table)) == ({"2005-12-31"}, set())


def test_a_late_hour_beside_true_times_is_a_true_time():
    table = dates_of(pd.DataFrame({"x": ["2005-12-31 22:00"], "y": ["2005-12-30 08:30"]}), "x", "y")
    assert (days(table), said(table)) == (["2005-12-31"], set())


def test_objects_with_several_offsets_keep_their_own_days():
    cells = [datetime.fromisoformat("2006-01-01T00:00+01:00"), datetime.fromisoformat("2000-07-01T00:00+02:00")]
    assert days(dates_of(pd.DataFrame({"x": cells}))) == LOCAL_DAYS[:2]


def test_a_midnight_of_summer_after_2037_keeps_its_day():
    cells = pd.to_datetime(["2045-06-30 22:00", "2045-06-30 23:00"], utc=True).tz_convert("Europe/Paris")
    assert days(dates_of(pd.DataFrame({"x": cells}))) == ["2045-07-01", "2045-07-01"]


def test_a_midnight_among_plain_dates_is_warned_of():
    assert said(dates_of(pd.DataFrame({"x": [date(2020, 1, 1), datetime(2005, 12, 31, 23)]}))) == {"dates-a-day-early"}


def test_a_time_zone_converts_true_times_only_if_they_are_in_utc():
    frame = pd.DataFrame({"x": ["2005-12-31T23:20:00Z", "2005-12-31T08:10:00Z", "2005-12-31 23:20:00"]})
    assert days(dates_of(frame, time_zone="Europe/Paris")) == ["2006-01-01", "2005-12-31", "2005-12-31"]
    assert days(dates_of(frame, time_zone="Pacific/Tahiti")) == ["2005-12-31", "2005-12-30", "2005-12-31"]


@given(st.lists(st.dates(date(1902, 1, 1), date(2060, 1, 1)), min_size=1, max_size=6), st.booleans())
def test_any_midnight_in_paris_gives_its_day(local_days, zone_is_given):
    instants = [datetime.combine(day, time(), ZoneInfo("Europe/Paris")).astimezone(UTC) for day in local_days]
    table = dates_of(pd.DataFrame({"x": instants}), time_zone="Europe/Paris" if zone_is_given else None)
    assert days(table) == [day.isoformat() for day in local_days]


def test_a_valuation_is_that_of_the_local_days():
    census = staff((45, 20), (55, 25))
    in_utc = census.copy()
    for name in ("birth_date", "hire_date"):
        in_utc[name] = pd.to_datetime(census[name]).dt.tz_localize("Europe/Paris").dt.tz_convert("UTC")
    assert valued(in_utc).summary["dbo"] == valued(census).summary["dbo"]
