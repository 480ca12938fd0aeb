"""The report and the files of `sojourn project`."""

import pandas as pd
from support import contents
from support.projection import (
    SCENARIO_FILE,
    write_scenario_files,
)

from sojourn.simulation.projection import projection


def test_report_and_an_interrupted_run(sojourn, write, tmp_path, monkeypatch):
    write_scenario_files(write, tmp_path)
    write(SCENARIO_FILE.replace("2045", "2045\nsample = 0.9"), "scenario.toml")
    assert sojourn("project scenario.toml --out out --lang fr --formats pdf,xlsx").status == 0
    html, before = (tmp_path / "out/report.html").read_text("utf-8"), contents(tmp_path / "out")
    assert all(
        words in html
        for words in ("&lt;b&gt;later", "Gagnants et perdants", "Données synthétiques", "ne sont pas confirmés")
    )
    assert list(pd.read_csv(tmp_path / "out/flows.csv"))[:6] == [
        "year",
        "contributors",
        "retirees",
        "payroll",
        "contributions",
        "pensions",
    ]

    def interrupted(*_):
        raise KeyboardInterrupt

    monkeypatch.setattr(projection, "tables_of", interrupted)
    assert sojourn("project scenario.toml --out out").status != 0
    assert contents(tmp_path / "out") == before
