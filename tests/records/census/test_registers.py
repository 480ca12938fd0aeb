"""A staff register, cut into year-ends. Rates are counted by hand."""

import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support.censuses import panel_of, register, targets_of, turnover_of

from sojourn.records.census.headcount import headcount_movements

EACH_JUNE = [f"{year}-06-30" for year in range(2020, 2025) for _ in range(10)]
MONTHLY = [f"{year}-{month:02}-15" for year in range(2021, 2024) for month in range(1, 13)]


def window(panel):
    values = next(each for each in panel.notices if each.code == "register-cut").text.values
    return int(values["first"]), int(values["last"])


def test_a_register_gives_its_yearly_rate(write):
    file = write(register(EACH_JUNE, hired="2019-06-01").to_csv(index=False), "register_2024.csv")
    sample = targets_of(file).samples["turnover"]
    assert sample.mean == pytest.approx(50 / (200 + 190 + 180 + 170 + 160))
    assert [(each.code, each.level) for each in panel_of(file).notices] == [("register-cut", "note")]


@pytest.mark.parametrize(
    "more_exits",
    [
        [],
        ["2009-03-01", "2014-08-31"],
        ["2020-10-15", "2020-11-15", "2020-12-15"],
        [f"2024-0{month}-15" for month in range(1, 6)],
        ["2024-01-31", "2025-06-30", "2030-01-31"],
    ],
    ids=["alone", "strays of old", "a first year begun late", "a last year not over", "future dates"],
)
def test_only_the_whole_years_count(more_exits):
    assert window(panel_of(register(MONTHLY + more_exits))) == (2021, 2023)


def test_years_before_the_first_exit_are_no_exposure():
    assert turnover_of(panel_of(register(MONTHLY), last_year="known")) == (36, 200 + 188 + 176)


def test_a_redundancy_plan_does_not_make_the_other_years_look_partial():
    frame = register(MONTHLY + ["2022-03-31"] * 120)
    frame.loc[36:155, "exit_reason"] = "PSE"
    assert window(panel_of(frame)) == (2021, 2023)


def test_hires_that_stop_show_a_partial_year_in_a_small_register():
    frame = register(["2021-03-15", "2022-03-15", "2023-03-15"], people=20)
    frame.loc[14:, "hire_date"] = ["2021-09-01", "2022-09-01"] * 3
    assert window(panel_of(frame)) == (2021, 2022)


def test_the_user_sets_the_window():
    frame = register(MONTHLY)
    assert turnover_of(panel_of(frame, observed_from="2020-01-01", observed_to="2022-12-31")) == (24, 200 + 200 + 188)
    assert window(panel_of(frame, observed_from="2021-03-01", observed_to="2023-11-30")) == (2022, 2022)
    assert window(panel_of(frame, from_year=2021)) == (2022, 2023)
    assert window(panel_of(frame, closing_month=6)) == (2022, 2023)


def test_contracts_that_follow_are_one_employment_and_a_rehire_is_another():
    contracts = [
        ("kept on", "2021-03-01", "2022-02-25", "fin de CDD"),
        ("kept on", "2022-02-28", "", ""),
        ("back", "2015-01-01", "2021-05-31", "démission"),
        ("back", "2022-07-02", "", ""),
        ("passing", "2022-02-01", "2022-08-31", "fin de CDD"),
        ("undated", "2015-01-01", "", "démission"),
    ]
    more = pd.DataFrame(contracts, columns=["employee_id", "hire_date", "exit_date", "exit_reason"])
    panel = panel_of(pd.concat([register(MONTHLY), more.assign(birth_date="1990-12-31")]))
    rows = panel.rows.set_index(["employee_id", "year"])
    assert rows.loc["kept on", "_left"].to_dict() == {2021: "", 2022: "", 2023: ""}
    assert rows.loc[("kept on", 2022), ["age", "service"]].tolist() == pytest.approx([32, 670 / 365.25])
    assert rows.loc["back", "_left"].to_dict() == {2020: "démission", 2022: "", 2023: ""}
    assert rows.loc[("back", 2022), "service"] == pytest.approx(182 / 365.25)
    assert panel.passing.to_dict() == {2022: 1}
    assert panel.rejected["employee_id"].tolist() == ["undated"]


def test_the_last_salary_is_not_read_and_the_last_category_is_warned_of():
    panel = panel_of(register(MONTHLY).assign(salary=30_000, category="Cadre"))
    assert "salary" not in panel.rows
    assert {each.code for each in panel.notices} == {"register-cut", "register-pay", "register-leak"}


def test_a_census_with_next_years_exits_is_no_register(write):
    exits = ["2024-05-31"] * 8 + ["2025-05-31"] * 10 + ["2019-01-31"]
    panel = panel_of(write(register(exits).assign(salary=30_000).to_csv(index=False), "staff 2024.csv"))
    assert (panel.is_register, turnover_of(panel)) == (False, (10, 191))


def test_those_present_and_those_who_left_may_be_two_files():
    frame = register(MONTHLY)
    present = frame[36:].drop(columns=["exit_date", "exit_reason"])
    assert turnover_of(panel_of([present, frame[:36]])) == (36, 200 + 188 + 176)


@settings(max_examples=5)
@given(st.lists(st.tuples(st.integers(0, 2000), st.integers(0, 2000)), max_size=8))
def test_each_headcount_is_that_of_the_dates(stays):
    hires = pd.to_datetime([start for start, _ in stays], unit="D", origin="2019-01-01")
    exits = hires + pd.to_timedelta([length for _, length in stays], unit="D")
    more = pd.DataFrame(
        {"employee_id": range(len(stays)), "hire_date": hires.astype(str), "exit_date": exits.astype(str)}
    )
    frame = pd.concat([register(["2021-06-30"], people=1), more.assign(birth_date="1980-01-01")])
    panel = panel_of(frame.assign(exit_reason=""), observed_from="2021-01-01", observed_to="2022-12-31")
    expected = {year: sum((hires <= f"{year}-12-31") & (exits > f"{year}-12-31")) for year in (2021, 2022)}
    for year, closing in headcount_movements(panel)[["year", "closing"]].to_numpy():
        assert closing == expected[year]
