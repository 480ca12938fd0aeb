"""The law of a reserve: a supplied table, or one of a bundle."""

import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from support import (
    DATA,
    OUTSIDE,
    age_table,
    codes,
    fit,
    needs_outside,
    notice,
    refused,
)
from support.reserves import BORN, LAW, TODAY, open_claims, table_with_no_exit, valued

from sojourn.simulation import reserve


@pytest.fixture
def nobody_leaves(tmp_path):
    return table_with_no_exit(tmp_path)


def test_supplied_table_stands_in(tmp_path, nobody_leaves):
    table = age_table(tmp_path / "bcac.csv", {59: [10_000, 6000, 3000], 60: [10_000, 10_000, 10_000]})
    passage = age_table(tmp_path / "passage.csv", {59: [0, 1500], 60: [0, 0]})
    claims = open_claims(30, 30, 30, birth_date=[BORN, "1965-06-01", "1960-01-01"])
    result = reserve(table, claims, date=TODAY, rate=0, table_month=30, invalidity=nobody_leaves, passage=passage)
    falling = np.linspace(6000, 3000, 30, endpoint=False).sum() / 6000
    assert result.claims["incapacity"].tolist() == pytest.approx([10 * falling, 300, 300])
    assert result.claims["pending_invalidity"].tolist() == pytest.approx(
        [10 * 0.25 * (730 - 15.5), 0, 0], abs=10 * 0.25 * 16
    )
    assert notice(result, "age-outside-table").text.values["n"] == 1
    assert "open-tail" in codes(result)
    assert "open-tail" not in codes(reserve(table, claims, date=TODAY, rate=0, table_month=30, max_days=60))


def test_a_supplied_table_that_ends_before_the_rights(tmp_path):
    claims = open_claims(100, birth_date=BORN)
    short, whole = (age_table(tmp_path / f"{n}.csv", {59: [10_000] * (n + 1)}) for n in (18, 36))
    assert "--max-days" in str(notice(reserve(short, claims, date=TODAY, rate=0), "open-tail"))
    assert "open-tail" not in codes(reserve(whole, claims, date=TODAY, rate=0))
    assert "open-tail" in codes(reserve(whole, claims, date=TODAY, rate=0, max_days=1825))
    assert "open-tail" not in codes(reserve(whole, claims, date=TODAY, rate=0, table_month=30, max_days=1096))


@pytest.mark.parametrize(
    ("content", "code", "fact"),
    [
        ("entry_age,m0,m2\n30,10,5\n", "not-an-age-table", "'m2'"),
        ("entry_age,y0,y1\n30,10,5\n", "not-an-age-table", "m0, m1"),
        ("entry_age,m0,m1\n30,10,5\n32,10,5\n", "gap-in-ages", "line 3, column 'entry_age'"),
        ("entry_age,m0,m1\n30,10,5\n30,10,\n", "repeated-age", "line 3, column 'entry_age'"),
        ("entry_age,m0,m1\n30,10,\n", "too-many-rejected", "line 2, column 'm1': ''"),
        ("entry_age,m0,m1,m2\n30,10,0,4\n", "too-many-rejected", "line 2, column 'm1': '0'"),
        ("entry_age,m0,m1\n30,10,x\n", "too-many-rejected", "line 2, column 'm1': 'x'"),
    ],
)
def test_bad_tables(write, content, code, fact):
    with refused(code, fact):
        reserve(write(content), open_claims(1, birth_date=BORN), date=TODAY, rate=0)


@pytest.mark.parametrize(
    ("settings", "code", "setting"),
    [
        ({"law": "raw"}, "law-with-table", "law"),
        ({"passage": "passage.csv"}, "passage-without-invalidity", "invalidity"),
        ({"passage": "table.csv", "invalidity": "invalidity.csv"}, "passage-months-differ", "passage"),
        ({"passage": "passage.csv", "invalidity": "invalidity.csv"}, "more-passages-than-claims", "passage"),
        ({"adopt": "trend"}, "adopt-untested", "adopt"),
    ],
)
def test_settings_that_a_supplied_table_refuses(nobody_leaves, monkeypatch, settings, code, setting):
    monkeypatch.chdir(nobody_leaves.parent)
    age_table("table.csv", {59: [100, 60, 30]})
    age_table("passage.csv", {59: [80, 80]})
    with refused(code, setting=setting):
        reserve("table.csv", open_claims(10, birth_date=BORN), date=TODAY, rate=0, **settings)


def test_settings_that_a_bundle_refuses(nobody_leaves):
    with refused("passage-with-bundle", "--causes", setting="passage"):
        valued(open_claims(10), passage=nobody_leaves)
    with refused("no-recent-law", "--half-life", setting="half_life"):
        reserve(fit(LAW).bundle, open_claims(10), date=TODAY, rate=0, law="recent")


@needs_outside
def test_bcac_tables():
    incapacity, passage, invalidity = (
        OUTSIDE / f"bcac_{name}_2010.csv"
        for name in ("maintien_incapacite", "passage_invalidite", "maintien_invalidite")
    )
    claims = open_claims(365, birth_date="1984-07-01", daily_benefit=1)
    result = reserve(incapacity, claims, date=TODAY, rate=0.02, passage=passage, invalidity=invalidity)
    assert notice(result, "table-rises").text.values["n"] == 11
    assert notice(result, "passages-exceed-exits").text.values["n"] == 24

    # The usual formulas, by trapezoids on months and years, for age 40½ at entry and 12 months of seniority.
    def trapezoids(survivors, step):
        worth = survivors / survivors[0] * 1.02 ** (-np.arange(len(survivors)) * step / 365.25)
        return step * (worth[1:] + worth[:-1]).sum() / 2

    survivors, passages, annuitants = (pd.read_csv(path, index_col=0) for path in (incapacity, passage, invalidity))
    assert result.summary["incapacity"] == pytest.approx(
        trapezoids(survivors.loc[40].to_numpy()[12:], 30.4375), rel=2e-3
    )
    annuities = [trapezoids(annuitants.loc[age].to_numpy()[: 63 - age], 365.25) for age in range(40, 45)]
    months = np.arange(12, 36) + 0.5
    pending = (
        passages.loc[40].to_numpy()[12:]
        * 1.02 ** (1 - months / 12)
        @ np.interp(40.5 + months / 12, range(40, 45), annuities)
    )
    assert result.summary["pending_invalidity"] == pytest.approx(pending / survivors.loc[40, "m12"], rel=0.01)


def test_format_1_graduated_sample_gives_its_recorded_reserve(sojourn, nobody_leaves):
    """The sample has every optional array. The figure is its own, and guards the format, not the method."""
    open_claims(10, birth_date=BORN).to_csv("open.csv", index=False)
    options = "open.csv --date 2025-12-31 --rate 0.02 --quantiles 0.9 --out out --formats html,pdf,xlsx --lang fr"
    assert sojourn("reserve", DATA / "format-1/graduated.bundle", options, "--invalidity", nobody_leaves).status == 0
    summary = json.loads(Path("out/summary.json").read_text("utf-8"))
    assert summary["law"]["name"] == "maintenance.by_age"
    assert summary["reserve"] == pytest.approx(795.5707317618146, rel=1e-9)
    assert summary["estimation_error"] > 0
    assert "invalidité en attente" in Path("out/report.html").read_text("utf-8").lower()
