"""The checks of the first page, and the dossier as a whole."""

import math
import re
from html import unescape
from pathlib import Path

import pandas as pd
import pytest
from support import (
    OUTSIDE,
    ROOT,
    SICK_LEAVE,
    fit,
    needs_outside,
    notice,
    spells,
)
from support.claims import SEVEN, figures
from support.dossier import results

from sojourn.estimation.maintenance.dossier.messages import CHECK_TITLES
from sojourn.fixtures import synthetic_claims


def test_the_worked_example_of_the_manual(tmp_path):
    page = (ROOT / "docs" / "dossier.md").read_text("utf-8")
    claims = tmp_path / "claims.csv"
    claims.write_text(re.search(r"```csv\n(.*?)```", page, re.S)[1])
    result = fit(claims, dossier=True, period=1, max_duration=5, smoothing=1e7)

    assert result.tables["actual_expected"]["expected"].tolist() == pytest.approx([500, 200, 100, 50], rel=1e-4)
    test = result.tables["tests"].loc[0, ["chi_square", "chi_square_degrees", "chi_square_p"]]
    assert test.tolist() == pytest.approx([7.4, 2, math.exp(-7.4 / 2)], rel=1e-4)
    reserves = result.tables["open_reserves"].loc[0, ["claims", "graduated_reserve", "raw_reserve"]]
    by_hand = [110, 10 * 1.5 + 10 * 1.75 + 90 * 1.875, 10 * 1.4 + 10 * 1.77 + 90 * 1.92925]
    assert reserves.tolist() == pytest.approx(by_hand, rel=1e-5)
    checks = result.tables["checks"].set_index("check").loc[["chi_square", "graduation", "exits", "margin", "backtest"]]
    assert checks["result"].tolist() == ["fail", "pass", "fail", "fail", "not_tested"]
    assert checks.loc["graduation", "finding"] == "+2.0%"


def test_the_manual_lists_every_check():
    page = (ROOT / "docs" / "dossier.md").read_text("utf-8")
    table = page.split("| Check |")[1].split("\n\n")[0]
    first_cells = " ".join(row.split("|")[1] for row in table.splitlines()[2:])
    assert re.findall(r"`(\w+)`", first_cells) == list(CHECK_TITLES)


def test_thresholds_are_the_studys_own():
    by_default = fit(SEVEN, dossier=True)
    assert results(by_default)["exits"] == "fail"
    assert CHECK_TITLES["exits"] in notice(by_default, "checks-failed").text.values["titles"]
    assert results(fit(SEVEN, dossier=True, threshold={"exits": 5}))["exits"] == "pass"
    assert results(fit(SEVEN, dossier=True, threshold={"exits": 6}))["exits"] == "fail"


def test_a_comparison_that_was_not_made_is_not_tested():
    """No claim is open or enters late, and none has a date."""
    result = results(fit(spells([(0, day, 1) for day in range(1, 200)]), dossier=True))
    unmade = ["entry", "tail", "graduation", "backtest", "margin", "end_dates", "late_closures", "trend"]
    assert {result[check] for check in unmade} == {"not_tested"}


def test_claims_are_overlong_from_the_third_day_past_the_maximum():
    result = fit([(0, 10, 1, 95), (0, 32, 1, 3), (0, 33, 1, 2)], dossier=True, max_duration=30)
    overlong = figures(result, "overlong")
    assert (overlong["n"], overlong["day"], overlong["longest"]) == (2, 30, 33)
    assert results(result)["overlong"] == "fail"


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


@needs_outside
def test_outside_claims_do_not_pass(sojourn):
    reference = ["--reference", OUTSIDE / "bcac_maintien_incapacite_2010.csv"]
    options = "--out out --dossier --by-age --max-duration 1095"
    assert sojourn("maintenance", OUTSIDE / "sick_leave_claims.csv.gz", SICK_LEAVE, *reference, options).status == 0
    checks = pd.read_csv("out/checks.csv").set_index("check")
    assert set(checks.loc[["entry", "overlong", "backtest"], "result"]) == {"fail"}
    assert checks.loc[["implausible_ages", "overlong"], "finding"].str.split().str[0].tolist() == ["110", "1,552"]
    html = unescape(Path("out/report.html").read_text("utf-8"))
    warnings = pd.read_csv("out/warnings.csv").set_index("code")["message"]
    assert {"checks-failed", "table-rises", "dependent-entry"} <= set(warnings.index)
    assert " 11 " in warnings["table-rises"]
    # The report has each finding, and warnings.csv adds its remedy.
    assert warnings["table-rises"] in html
    assert all(message.split(". ")[0] in html for message in warnings[["dependent-entry"]])
    summary = html.split('<section id="summary">')[1].split("</section>")[0]
    assert '<aside class="serious">' in summary
    assert "do not pass" in summary
    table = pd.read_csv("out/by_age_survivors.csv").query("JobStopType == 'illness'")
    assert table["entry_age"].tolist() == list(range(20, 67))
