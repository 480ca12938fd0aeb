"""Validation, comparisons, and the dossier in its three formats."""

import re
from pathlib import Path

import numpy as np
import openpyxl
import pandas as pd
import pypdf
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats
from support import OUTSIDE, SICK_LEAVE, age_table, fit, needs_outside, said, spells
from support.claims import geometric, hospital_accidents
from support.spells import SEVEN, any_spells, methods

from sojourn.estimation.maintenance.dossier.deviations import signs_and_runs
from sojourn.estimation.maintenance.fit import workings_of
from sojourn.fixtures import synthetic_claims
from sojourn.reports.maintenance.report import maintenance_report

HOSTILE = ["=1+1", "<b>x</b>", '#panic("x") $a$', "<r><t>y</t></r>", "@A1 *b*"]


def results(result):
    return dict(result.tables["checks"][["check", "result"]].to_numpy())


def dated(durations, start):
    end = start + pd.to_timedelta(durations - 1, "D")
    return pd.DataFrame({"start_date": start, "end_date": end.where(end <= "2025-12-31")})


def test_claims_that_lapse_are_not_open_and_do_not_bias_the_backtest():
    random = np.random.default_rng(0)
    start = pd.Timestamp("2020-01-01") + pd.to_timedelta(random.integers(0, 2190, 40_000), "D")
    days, lapses = random.geometric(1 / 400, (2, 40_000))
    claims = dated(np.minimum(days, lapses), pd.Series(start)).assign(
        exit_reason=np.where(lapses < days, "résiliation", "")
    )
    claims.loc[claims["end_date"].isna(), "exit_reason"] = ""
    tables = fit(claims, dossier=True, open="résiliation", observed_to="2025-12-31").tables
    lapsed_lately = (claims["end_date"] >= "2025-10-30") & (claims["exit_reason"] != "")
    assert tables["open_reserves"]["claims"].item() == (claims["end_date"].isna() | lapsed_lately).sum()
    assert tables["backtest"]["days_lower"].item() < 1 < tables["backtest"]["days_upper"].item()


def test_signs_and_runs_by_hand():
    """Of the 20 orders of three signs of each kind, 2 have two runs and 4 have three."""
    assert signs_and_runs(np.array([1, 1, 1, -1, -1, -1])).runs_p == pytest.approx(2 / 20)
    assert signs_and_runs(np.array([1, -1, -1, -1, 1, 1])).runs_p == pytest.approx(6 / 20)
    assert signs_and_runs(np.array([1, 1, 1, 1, 1, -1])).signs_p == pytest.approx(14 / 64)


def test_actual_against_expected_and_chi_square():
    tables = hospital_accidents(dossier=True, smoothing=38.2547285).tables
    law, month = tables["graduated"][1:], tables["actual_expected"].set_index("period").loc[47]
    interval = stats.binomtest(10, 124).proportion_ci()
    assert month[["ratio", "lower", "upper"]].tolist() == pytest.approx(
        np.array([10 / 124, *interval]) / 0.0817733222, rel=1e-5
    )
    expected = law["exposure"] * law["exit_rate"]
    assert expected.min() >= 5
    (test,) = tables["tests"].to_dict("records")
    assert test["chi_square"] == pytest.approx(
        ((law["exits"] - expected) ** 2 / (expected * (1 - law["exit_rate"]))).sum()
    )
    assert test["chi_square_degrees"] == pytest.approx(47 - 22.3981098, rel=1e-5)


def test_too_much_smoothing_fails_the_tests():
    checks = results(hospital_accidents(dossier=True, smoothing=1e7))
    assert (checks["chi_square"], checks["runs"], checks["backtest"]) == ("fail", "fail", "not_tested")


@pytest.mark.parametrize(("recent_rate", "result"), [(0.005, "pass"), (0.0025, "fail")])
def test_backtest_finds_a_change_in_the_latest_years(recent_rate, result):
    """The daily exit rate is 0.5% up to the end of 2023, whatever the seniority, and `recent_rate` after."""
    random = np.random.default_rng(3)
    start = pd.Series(pd.Timestamp("2016-01-01") + pd.to_timedelta(random.integers(0, 3650, 40_000), "D"))
    before, early = (pd.Timestamp("2024-01-01") - start).dt.days.clip(lower=0), random.geometric(0.005, 40_000)
    claims = dated(pd.Series(np.where(early <= before, early, before + random.geometric(recent_rate, 40_000))), start)
    fitted = fit(claims, dossier=True, observed_to="2025-12-31")
    (test,) = fitted.tables["backtest"].to_dict("records")
    assert test["ratio"] == pytest.approx(recent_rate / 0.005, rel=0.03)
    days = [(1 - (1 - rate) ** 731) / rate for rate in (recent_rate, 0.005)]
    assert test["days_ratio"] == pytest.approx(days[0] / days[1], rel=0.06)
    assert results(fitted)["backtest"] == result


def test_comparison_with_a_reference_and_an_earlier_bundle(tmp_path):
    """Both other laws fall in a straight line to zero on day 60: a claim open on day 30 has 15.5 days left."""
    reference = age_table(tmp_path / "ref.csv", {30: [1000, 500, 0], 31: [1000, 500, 0]})
    fit([(0, day, 1) for day in range(1, 61)]).bundle.save(tmp_path / "old.bundle")
    claims = spells([(0, 60, 1, 500), (0, 30, 0, 10)]).assign(entry_age=30, daily_benefit=2)
    tables = fit(
        claims, dossier=True, max_duration=60, reference=reference, table_month=30, parent=tmp_path / "old.bundle"
    ).tables
    for name in ("comparison_reference", "comparison_parent"):
        month = (
            tables[name]
            .set_index("day")
            .loc[30, ["survivors", "survivors_other", "residual_days", "residual_days_other"]]
        )
        assert month.tolist() == pytest.approx([10_000, 5000, 30, 15.5], rel=1e-6)
    reserves = tables["open_reserves"][["reserve", "reference_reserve", "parent_reserve"]]
    assert reserves.to_numpy()[0] == pytest.approx([600, 310, 310], rel=1e-6)


def test_estimation_error_matches_the_spread_between_samples():
    claims = pd.concat(geometric(1000, 0.01, 300, seed).assign(sample=seed) for seed in range(60))
    book = spells([(0, 1, 0)] * 100)
    claims = pd.concat([claims, *(book.assign(sample=seed) for seed in range(60))]).astype({"event": int})
    reserves = fit(claims, by="sample", dossier=True).tables["open_reserves"]
    assert reserves["estimation_error"].mean() == pytest.approx(reserves["reserve"].std(), rel=0.2)


def test_thresholds_are_the_studys_own():
    assert results(fit(SEVEN, dossier=True))["exits"] == "fail"
    assert said(fit(SEVEN, dossier=True), "do not pass", "Exits in each segment")
    assert results(fit(SEVEN, dossier=True, threshold={"exits": 5}))["exits"] == "pass"


def test_dossier_gives_the_same_bundle_twice():
    claims = synthetic_claims(3000, seed=2).query("risk == 'MAL'")
    options = {
        "observed_to": "2025-12-31",
        "dossier": True,
        "by_age": True,
        "max_duration": 365,
        "min_age": 40,
        "max_age": 50,
    }
    assert fit(claims, **options).bundle.digest == fit(claims, **options).bundle.digest


@settings(max_examples=40)
@given(
    any_spells,
    methods,
    st.sampled_from([3, 30]),
    st.sampled_from([{}, {"by_age": True}, {"max_duration": 40}, {"tail": "weibull"}]),
)
def test_any_small_file_gives_a_dossier(rows, method, period, options):
    claims = spells(rows).assign(risk=lambda table: table["exit"] % 2, entry_age=lambda table: 30 + table["exit"] % 3)
    result = fit(claims, by="risk", dossier=True, method=method, period=period, recompute=True, **options)
    document = maintenance_report(workings_of(result), result.bundle)
    assert str(document.sections[0].blocks[0].title) == "These tables do not pass the study's checks"


@pytest.mark.parametrize(
    ("lang", "first", "last"), [("en", "do not pass", "signature"), ("fr", "échouent", "Durée de validité")]
)
def test_three_formats_keep_text_as_text(sojourn, lang, first, last):
    claims = geometric(500, 0.03).assign(risk=HOSTILE * 100, claim_id=[f"SECRET{n}" for n in range(500)], synthetic=1)
    claims.to_csv("claims.csv", index=False)
    assert (
        sojourn(f"maintenance claims.csv --out out --by risk --dossier --formats html,pdf,xlsx --lang {lang}").status
        == 0
    )

    html = Path("out/report.html").read_text("utf-8")
    assert "&lt;b&gt;x&lt;/b&gt;" in html
    assert "<b>" not in html
    pages = [page.extract_text() for page in pypdf.PdfReader("out/report.pdf").pages]
    assert first in pages[0]
    assert all(re.search("Synthetic data|Données synthétiques", page) for page in pages)
    cells = [cell for sheet in openpyxl.load_workbook("out/report.xlsx") for row in sheet for cell in row if cell.value]
    assert not [cell for cell in cells if cell.data_type == "f"]
    assert set(HOSTILE) <= {cell.value for cell in cells}
    assert pd.read_csv("out/graduated.csv")["survivors"][1] in [
        pytest.approx(cell.value) for cell in cells if cell.data_type == "n"
    ]
    assert all(name in "".join(pages) for name in HOSTILE)
    for text in (html, "".join(pages), " ".join(str(cell.value) for cell in cells)):
        assert last in text
        assert "SECRET" not in text


@needs_outside
def test_outside_claims_do_not_pass(sojourn):
    reference = ["--reference", OUTSIDE / "bcac_maintien_incapacite_2010.csv"]
    options = "--out out --dossier --by-age --max-duration 1095"
    assert sojourn("maintenance", OUTSIDE / "sick_leave_claims.csv.gz", SICK_LEAVE, *reference, options).status == 0
    checks = pd.read_csv("out/checks.csv").set_index("check")
    assert set(checks.loc[["entry", "overlong", "backtest"], "result"]) == {"fail"}
    assert checks.loc[["implausible_ages", "overlong"], "finding"].str.split().str[0].tolist() == ["110", "1,552"]
    html = Path("out/report.html").read_text("utf-8")
    assert all(words in html for words in ("do not pass", "survivors rise in 11 cells", "payment period"))
    table = pd.read_csv("out/by_age_survivors.csv").query("JobStopType == 'illness'")
    assert table["entry_age"].tolist() == list(range(20, 67))
