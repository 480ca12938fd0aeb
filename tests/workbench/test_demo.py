"""The demo."""

import json
import re

import pandas as pd
import pytest


def test_demo(sojourn, tmp_path):
    folder = tmp_path / "démo 2026"
    results = folder / "results"
    demo = sojourn("demo", folder)
    assert demo.status == 0
    # How many lines of progress there are depends on the machine.
    assert len([line for line in (demo.out + demo.err).splitlines() if not re.match(r"\[[ \d.]+s\]", line)]) < 90
    warnings = pd.read_csv(results / "warnings.csv").query("level != 'note' and step in ['reserve', 'value']")
    assert list(warnings["code"]) == ["other-exits", "zero-age", "pay-level"]
    assert "Example commentary" in (results / "value/report.html").read_text("utf-8")
    assert set(pd.read_csv(results / "maintenance/checks.csv")["result"]) == {"pass"}
    links = re.findall(r'href="([^#"]+)"', (results / "report.html").read_text("utf-8"))
    assert len(links) > 30
    assert all((results / link).is_file() for link in links)
    for report in folder.rglob("report.html"):
        assert ("DEXIA Sofaxis" if "sofaxis" in report.parts else "Synthetic data") in report.read_text("utf-8")
    assert pd.read_csv(results / "predict/predictions.csv")["turnover"].mean() == pytest.approx(0.07, abs=0.015)
    worth = pd.read_csv(results / "diff/worth.csv", index_col=["measure", "line"])["amount"]
    for step, measure in (("reserve", "reserve"), ("value", "dbo")):
        assert json.loads((results / step / "summary.json").read_bytes())[measure] == pytest.approx(
            worth[measure, "new"]
        )
    assert worth["pensions", "new"] == pytest.approx(
        pd.read_csv(results / "project/flows.csv")["pensions_constant"].sum()
    )
    assert worth["pensions"].filter(like="careers").sum() == pytest.approx(worth["pensions", "total"])
    scores = pd.read_csv(folder / "labour/solvency/scores.csv", index_col="scenario")["change"]
    assert scores["High cost"] < 0 < scores.drop(["Central", "High cost"]).min()

    assert sojourn("check", folder / "study.toml").status == 0
    # The bundle comes from the fits alone, so the second run is spared the other steps.
    fits = re.sub(
        r"(?ms)^\[(reserve|predict|value|simulate|project|solvency)\].*?(?=^\[)",
        "",
        (folder / "study.toml").read_text("utf-8"),
    )
    (folder / "fits.toml").write_text(fits, "utf-8")
    assert sojourn("run", folder / "fits.toml", "--no-report --out again").status == 0
    assert (tmp_path / "again/laws.bundle").read_bytes() == (results / "laws.bundle").read_bytes()
