"""The panel: small histories worked by hand."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import said

from sojourn import InputError
from sojourn.estimation import fit_workforce
from sojourn.estimation.workforce.targets import build_targets
from sojourn.records.census.flags import flag_rows
from sojourn.records.census.outcomes import movements
from sojourn.records.census.panel import read_panel
from sojourn.settings.workforce import WorkforceSettings


def person(name, years, **columns):
    """Lists give one value for each year."""
    base = {"birth_date": "1985-07-01", "hire_date": "2010-01-01", "salary": 30_000, "company": "A", "exit_reason": ""}
    return pd.DataFrame({"employee_id": name, "year": list(years), **base, **columns})


def census(*people, years=range(2018, 2022)):
    return pd.concat([person("always", years), *people], ignore_index=True)


def panel_of(frame, **settings):
    return read_panel([frame], WorkforceSettings.parse({"max_rejected": 1, **settings}))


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
    assert movements(panel.rows, panel.passing).to_numpy()[:2].tolist() == [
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
    table = movements(panel.rows, panel.passing)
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
    flags = flag_rows(panel, 0.5)[1]
    assert dict(flags[["employee_id", "flag"]].to_numpy()) == {
        "birth": "birth_changed", "hire": "hire_changed", "monthly": "pay_level", "doubled": "pay_change",
    }  # fmt: skip
    assert (panel.audits[0].merged, panel.rejected["employee_id"].tolist()) == (1, ["conflict"] * 2)


def test_targets_by_hand():
    frame = census(
        person("quits", [2018], exit_reason="Démission"),
        person("dismissed", [2018], exit_reason="licenciement"),
        person("retired", [2018], exit_reason="retraite", exit_date="2019-04-01"),
        person("part-time", [2018, 2019], salary=[30_000, 15_300], work_rate=[1, 0.5]),
        person("promoted", [2018, 2019], salary=[30_000, 36_000], category=["low", "high"]),
        years=[2018, 2019],
    ).fillna({"work_rate": 1, "category": "low"})
    panel = panel_of(frame)
    targets = build_targets(flag_rows(panel, 0.5)[0], True, None, WorkforceSettings())
    assert targets.samples["turnover"].mean == pytest.approx(1 / (4 + 0.5 + 91 / 365.25))
    assert targets.samples["salary"].y.tolist() == pytest.approx([1, 1.02])
    assert targets.samples["promotion"].mean == pytest.approx(1 / 3)
    assert targets.moves.rows == (("low", "high", 1, pytest.approx(0.2)),)
    assert not [name for name in targets.census if name.startswith("_") and name != "_person"]


def test_one_french_file_a_year(write):
    header = "Matricule;DDN;DDA;SAB;CSP;Tx;Motif de départ\n"
    files = [
        write(
            f"{header}01;13/05/1980;01/02/2005;24 000,00;Employé;80 %;\n02;02/03/1990;15/09/2018;30 000;Employé;100 "
            f"%;Démission\n",
            "effectif 2019.csv",
        ),
        write(
            header.replace(";Motif de départ", "") + "01;13/05/1980;01/02/2005;24 720,00;Employé;80 %\n",
            "effectif 2020.csv",
        ),
    ]
    result = fit_workforce(files)
    assert result.tables["salary_table"]["rate"].tolist()[0] == pytest.approx(0.03)
    assert result.tables["leavers"].to_numpy().tolist() == [[2020, "Démission", 1, True]]
    assert said(result, "Promotion is skipped")


def test_ages_and_years_stand_in_for_dates():
    frame = pd.DataFrame({"employee_id": "X", "year": [2019, 2020], "age": [30, 31], "hire_year": 2015})
    assert panel_of(frame).rows[["age", "service"]].to_numpy().tolist() == [[30.5, 4.5], [31.5, 5.5]]
    june = panel_of(person("X", [2019], exit_date="2019-07-01"), closing_month=6).rows
    assert june["age"].item() == pytest.approx(34, abs=0.01)


def test_a_category_spelt_two_ways_is_named():
    frame = census(person("X", [2020, 2021], category=["Cadre", "CADRE"])).fillna({"category": "Employé"})
    assert said(fit_workforce(frame), "'CADRE', 'Cadre' differ only by case")


def test_salaries_that_are_full_time_already_are_noticed():
    frame = census(*(person(str(n), [2020, 2021], work_rate=[1, 0.8]) for n in range(6))).fillna({"work_rate": 1})
    assert said(fit_workforce(frame), "add --full-time-pay")
    assert np.allclose(fit_workforce(frame, full_time_pay=True).tables["salary_table"]["rate"], 0)


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"covariates": "exit_date"}, "would leak"),
        ({"covariates": "why", "column": {"why": "exit_reason", "exit_reason": "exit_reason"}}, "would leak"),
        ({}, "No exit reason reads as a resignation. They are 'DEPART'"),
        ({"turnover_reason": "quit"}, "No exit reason is 'quit'"),
        ({"select": {"turnover": "forest"}, "models": "glm"}, "the models fitted are classical, glm"),
        ({"real": True}, "--real needs --prices"),
        ({"laws": "promotion"}, "No law can be fitted"),
    ],
)
def test_bad_settings(settings, message):
    with pytest.raises(InputError, match=message):
        fit_workforce(census(person("X", [2018], exit_reason="DEPART")), **settings)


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


@pytest.mark.parametrize(("label", "words"), [("DEM - Démission", "do not count"), ("DV", "Hardly any exit of 2020")])
def test_a_reason_that_changes_its_name_is_noticed(label, words):
    leavers = [
        person(f"{year} {number}", [year], exit_reason=reason)
        for year, reason in ((2018, "démission"), (2019, label))
        for number in range(12)
    ]
    assert said(fit_workforce(census(*leavers), laws="turnover"), words)


def test_the_salary_table_gives_the_effect_of_promotions():
    """One employee in four is promoted, with a rise of 12% against 2%."""
    stayers = [person(f"S{n}", [2020, 2021], category="Employé", salary=[30_000, 30_600]) for n in range(30)]
    promoted = [
        person(f"P{n}", [2020, 2021], category=["Employé", "Cadre"], salary=[30_000, 33_600]) for n in range(10)
    ]
    table = fit_workforce(pd.concat(stayers + promoted), laws="salary,promotion").tables["salary_table"]
    row = table.query("age == 35 and category == 'Employé'").iloc[0]
    assert [row["rate"], row["promotion_effect"]] == pytest.approx([0.02, 0.25 * 0.1])


def test_identifiers_that_lose_their_zeros_are_refused():
    people = [person(f"{number:0{width}}", [year]) for number in range(1, 9) for year, width in ((2020, 5), (2021, 1))]
    with pytest.raises(InputError, match="8 employees seem to have two identifiers"):
        panel_of(pd.concat(people))


def test_one_sheet_a_year(tmp_path):
    with pd.ExcelWriter(tmp_path / "staff 2026.xlsx") as book:
        for year in (2024, 2025):
            person("X", [year]).drop(columns="year").to_excel(book, sheet_name=str(year), index=False)
    sheets = [f"{tmp_path}/staff 2026.xlsx#{year}" for year in (2024, 2025)]
    assert read_panel(sheets, WorkforceSettings()).rows["year"].tolist() == [2024, 2025]
    person("X", [2019]).drop(columns="year").to_excel(tmp_path / "2019.xlsx", sheet_name="Export 15-01-2020")
    assert panel_of(tmp_path / "2019.xlsx").rows["year"].tolist() == [2019]


def test_a_category_that_changes_its_name_is_noticed():
    people = [person(f"X{number}", [2020, 2021], category=["Maîtrise", "AM"]) for number in range(5)]
    assert "'Maîtrise' becomes 'AM' in 2021" in " ".join(map(str, panel_of(pd.concat(people)).notices))
