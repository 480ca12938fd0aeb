"""The panel: small histories worked by hand."""

import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support.censuses import (
    census,
    panel_of,
    person,
)

from sojourn.records.census.flags import flag_rows
from sojourn.records.census.headcount import headcount_movements


def outcomes(*people, **settings):
    """For each of X's years: the reason for leaving, "" for staying, or None if the file does not tell."""
    rows = panel_of(census(*people), **settings).rows.query("employee_id == 'X'")
    return dict(zip(rows["year"], rows["_left"].where(rows["_known"], None), strict=True))


@pytest.mark.parametrize(
    ("history", "expected"),
    [
        (person("X", [2018, 2019], exit_reason=["", "démission"]), {2018: "", 2019: "démission"}),
        (person("X", [2018, 2019]), {2018: "", 2019: "?"}),
        (person("X", [2020, 2021]), {2020: "", 2021: None}),
        (person("X", [2018, 2019], exit_reason="démission"), {2018: "", 2019: "démission"}),
        (person("X", [2018, 2019], exit_reason="décès", exit_date="2020-03-01"), {2018: "", 2019: "décès"}),
        (person("X", [2018, 2019], exit_reason=["", "décès"], exit_date="2019-12-31"), {2018: "décès"}),
        (person("X", [2018, 2020, 2021]), {2018: "", 2020: "", 2021: None}),
        (person("X", [2018, 2021], hire_date=["2010-01-01", "2021-03-01"]), {2018: "?", 2021: None}),
        (
            person("X", [2020, 2021], hire_date=["2010-01-01", "2021-09-01"], exit_reason=["démission", ""]),
            {2020: "démission", 2021: None},
        ),
        (person("X", [2018, 2019], company="sold"), {2018: "", 2019: None}),
        (person("X", [2018, 2019], salary=[30_000, "unreadable"]), {2018: ""}),
    ],
)
def test_outcomes(history, expected):
    assert outcomes(history) == expected


def test_last_year_is_known_only_if_the_file_gives_it():
    usual = [person(f"{year}-{n}", [year], exit_reason="démission") for year in (2018, 2019, 2020) for n in range(6)]
    staff = [person(f"S{n}", range(2018, 2022)) for n in range(10)]
    late = [person(f"L{n}", [2021], exit_reason="démission") for n in range(5)]
    assert outcomes(person("X", [2021]), *staff, *usual, *late) == {2021: ""}
    assert outcomes(person("X", [2021]), *staff, *usual, late[0]) == {2021: None}
    assert outcomes(person("X", [2021]), *staff, *usual, late[0], last_year="known") == {2021: ""}


def test_movements_by_hand():
    panel = panel_of(
        census(
            person("leaver", [2018], exit_reason="démission"),
            person("entrant", [2019, 2020, 2021], hire_date="2019-05-01"),
            person("gap", [2018, 2020, 2021]),
            person("moved", range(2018, 2022), company=["A", "B", "B", "B"]),
            person("rehired", [2018, 2020, 2021], hire_date=["2010-01-01", "2020-02-01", "2020-02-01"]),
            person("passing", [2019], hire_date="2019-02-01", exit_date="2019-06-30", exit_reason="démission"),
        )
    )
    # year, opening, leavers, out of sight, stayers, entrants, rehires, back in sight, closing, transfers, passing
    assert headcount_movements(panel).to_numpy()[:2].tolist() == [
        [2019, 5, 2, 1, 2, 1, 0, 0, 3, 1, 1],
        [2020, 3, 0, 0, 3, 0, 1, 1, 5, 0, 0],
    ]


@given(
    st.lists(st.tuples(st.sets(st.integers(2018, 2021), min_size=1), st.sampled_from(["", "démission"])), max_size=6)
)
def test_movements_always_add_up(histories):
    panel = panel_of(
        census(*(person(str(n), sorted(years), exit_reason=why) for n, (years, why) in enumerate(histories)))
    )
    table = headcount_movements(panel)
    assert table.eval("opening - leavers - out_of_sight == stayers").all()
    assert table.eval("stayers + entrants + rehires + back_in_sight == closing").all()
    assert table["closing"].tolist() == [
        1 + sum(year in years for years, _ in histories) for year in (2019, 2020, 2021)
    ]


def test_flags_and_duplicates():
    panel = panel_of(
        census(
            person("birth", [2020, 2021], birth_date=["1985-07-01", "1985-01-07"]),
            person("hire", [2020, 2021], hire_date=["2010-01-01", "2008-01-01"]),
            person("monthly", [2021], salary=2500),
            person("doubled", [2020, 2021], salary=[30_000, 60_000]),
            person("copy", [2021, 2021]),
            person("conflict", [2021, 2021], salary=[30_000, 31_000]),
        )
    )
    flags = flag_rows(panel, 0.5).flags
    assert dict(flags[["employee_id", "flag"]].to_numpy()) == {
        "birth": "birth_changed", "hire": "hire_changed", "monthly": "pay_level", "doubled": "pay_change",
    }  # fmt: skip
    assert (panel.audits[0].merged, panel.rejected["employee_id"].tolist()) == (1, ["conflict"] * 2)


def test_ages_and_years_stand_in_for_dates():
    frame = pd.DataFrame({"employee_id": "X", "year": [2019, 2020], "age": [30, 31], "hire_year": 2015})
    assert panel_of(frame).rows[["age", "service"]].to_numpy().tolist() == [[30.5, 4.5], [31.5, 5.5]]
    june = panel_of(person("X", [2019], exit_date="2019-07-01"), closing_month=6).rows
    assert june["age"].item() == pytest.approx(34, abs=0.01)


def test_a_sex_coded_otherwise_one_year_is_the_same_sex():
    people = (
        person("X", range(2018, 2022), sex=["H", "H", "H", "1"]),
        person("Y", [2018, 2019, 2020], sex=["F", "2", "F"]),
    )
    rows = panel_of(pd.concat(people)).rows
    assert rows.groupby("employee_id")["sex"].agg(set).to_dict() == {"X": {"H"}, "Y": {"F"}}


def test_the_exit_date_of_an_earlier_contract_removes_nobody():
    history = person("X", [2018, 2019, 2020], exit_date="2008-06-30", exit_reason="démission")
    assert outcomes(history) == {2018: "", 2019: "", 2020: "?"}


def test_the_example_of_the_censuses_page(write):
    file = write(
        "year,employee_id,birth_date,hire_date,salary,work_rate,exit_reason,exit_date\n"
        "2024,A,1984-12-31,2014-12-31,24000,0.8,,\n"
        "2024,B,1990-06-30,2020-01-01,32000,1,resignation,2025-09-30\n"
        "2024,C,1962-02-01,1995-01-01,45000,1,retirement,2025-04-01\n"
        "2024,D,1999-03-15,2023-09-01,26000,1,,\n"
        "2025,A,1984-12-31,2014-12-31,30900,1,,\n"
        "2025,E,2001-05-20,2025-03-01,25000,1,,\n",
        "censuses.csv",
    )
    panel = panel_of(file)
    rows = flag_rows(panel, 0.5).rows.query("year == 2024").set_index("employee_id")
    assert rows.loc["A", ["age", "service", "salary", "_pay_ratio"]].tolist() == pytest.approx(
        [14_610 / 365.25, 3_653 / 365.25, 30_000, 1.03]
    )
    assert rows["_left"].to_dict() == {"A": "", "B": "resignation", "C": "retirement", "D": "?"}
    assert rows.loc[["C", "D"], "_time_to_exit"].tolist() == pytest.approx([91 / 365.25, 0.5])
    assert not panel.rows.query("year == 2025")["_known"].any()
    movements = headcount_movements(panel)[["opening", "leavers", "stayers", "entrants", "closing"]]
    assert movements.to_numpy().tolist() == [[4, 3, 1, 1, 2]]
