"""The dates of Parquet files, SAS tables and DataFrames."""

from datetime import date, datetime

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.parquet
import pyreadstat
import pytest
from support import refused
from support.reading import dates_of, days, said

from sojourn.records import read_table
from sojourn.records.cells.headers import WantedColumns
from sojourn.records.files import parts
from sojourn.settings.reading import Reading

# SAS counts from 1 January 1960. 2025 begins 65 years and 17 leap days later, and 1959 a year earlier.
SAS_DAYS = np.array([65 * 365 + 17, -365, np.nan])
SAS_DATES = ["2025-01-01", "1959-01-01", ""]


def sas_table(folder, numbers, display_format):
    path = folder / "dates.xpt"
    formats = {"x": display_format} if display_format else None
    pyreadstat.write_xport(pd.DataFrame({"x": numbers, "row": 1}), str(path), variable_format=formats)
    return path


@pytest.mark.parametrize("store_schema", [False, True])
def test_int96_timestamps_do_not_overflow(tmp_path, monkeypatch, store_schema):
    path = tmp_path / "spark.parquet"
    table = pa.table({"x": [datetime(2025, 1, 10), datetime(9999, 12, 31), datetime(1, 1, 1), datetime(2300, 1, 1)]})
    pyarrow.parquet.write_table(table, path, use_deprecated_int96_timestamps=True, store_schema=store_schema)
    assert days(dates_of(path)) == ["2025-01-10", "", "", "2300-01-01"]

    monkeypatch.setattr(parts, "BYTES", 20)
    (part,) = parts.parts_of(path, WantedColumns(["x"]), Reading())
    assert part.grid.columns[0].cells.to_pylist() == ["2025-01-10", "9999-12-31", "0001-01-01", "2300-01-01"]


@pytest.mark.parametrize(
    "values",
    [
        pa.array([20_089, 2**31 - 1, -(2**31)], pa.date32()),
        pa.array([20_089 * 86_400_000, 2**63 - 1, -(2**63)], pa.timestamp("ms", "Europe/Paris")),
        pa.array([20_089 * 86_400 * 10**9, 2**63 - 1, 1 - 2**63], pa.timestamp("ns")),
    ],
)
def test_the_ends_of_a_type_mean_no_date(tmp_path, values):
    pyarrow.parquet.write_table(pa.table({"x": values}), tmp_path / "ends.parquet")
    assert days(dates_of(tmp_path / "ends.parquet")) == ["2025-01-01", "", ""]


@pytest.mark.parametrize(
    "cells",
    [
        pd.PeriodIndex(["2025-01-01", None], freq="D"),
        [date(2025, 1, 1), date(9999, 12, 31)],
        pd.Categorical(pd.to_datetime(["2025-01-01", None])),
        pd.to_datetime(["2025-01-01", None]).tz_localize("Pacific/Noumea"),
    ],
)
def test_the_dates_of_a_dataframe(cells):
    assert days(dates_of(pd.DataFrame({"x": cells, "row": 1}))) == ["2025-01-01", ""]


def test_many_true_times_keep_their_days():
    instants = pd.date_range("2025-01-01", "2025-01-01 23:59", freq="min")
    for cells in (instants, instants.tz_localize("UTC")):
        table = dates_of(pd.DataFrame({"x": cells}))
        assert (set(days(table)), said(table)) == ({"2025-01-01"}, set())


@pytest.mark.parametrize("unit", [1, 86_400], ids=["days", "seconds"])
@pytest.mark.parametrize(
    "display_format",
    [
        "DATE9.", "DDMMYYS10.", "NLDATE20.", "YYMMDDN8.", "MONYY7.", "FRADFDE9.", "E8601DA10.", "DATETIME20.",
        "DTDATE9.", "NLDATM20.", "E8601DT19.", "B8601DN8.", "DATEAMPM22.", "FRADFDT20.", "BEST12.", "MYOWN8.", None,
    ],
)  # fmt: skip
def test_sas_dates_under_any_format(tmp_path, display_format, unit):
    assert days(dates_of(sas_table(tmp_path, SAS_DAYS * unit, display_format))) == SAS_DATES


def test_day_0_of_sas_is_a_date_if_its_format_says_so(tmp_path):
    assert days(dates_of(sas_table(tmp_path, [0.0, 1.0], "DDMMYY10."))) == ["1960-01-01", "1960-01-02"]
    with refused("too-many-rejected", "'0'"):
        dates_of(sas_table(tmp_path, [0.0, 1.0], None))


def test_sas_numbers_stay_numbers(tmp_path):
    assert read_table(sas_table(tmp_path, [12.5], "MONTANT8."), {"x": "number"}).rows["x"].tolist() == [12.5]


def test_special_missing_values_of_sas_are_empty(tmp_path):
    path = sas_table(tmp_path, SAS_DAYS, "DATE9.")
    path.write_bytes(path.read_bytes().replace(b"." + bytes(7), b"A" + bytes(7)))
    assert days(dates_of(path)) == SAS_DATES


def test_a_sas_table_that_holds_the_day_numbers_of_excel_is_asked_about(tmp_path):
    path = sas_table(tmp_path, [38_717.0], None)
    with refused("ambiguous-date-origin", setting="date_origin"):
        dates_of(path)
    assert days(dates_of(path, date_origin="excel")) == ["2005-12-31"]
