"""The commands of careers, and their reports."""

import pandas as pd
import pytest
from support.careers import civil_records


def test_commands_and_reports(sojourn, tmp_path):
    records = civil_records()
    records[records["person_id"].str[-1] < "2"].to_csv(tmp_path / "careers.csv", index=False)
    assert (
        sojourn(
            "transitions careers.csv --model civil-service --terms age --by sex --out laws --lang fr --formats pdf,xlsx"
        ).status
        == 0
    )
    assert (
        sojourn("simulate laws/laws.bundle careers.csv --periods 40 --out run --lang fr --formats pdf,xlsx").status == 0
    )
    for folder, words in (("laws", "Matrice de transition"), ("run", "RMPP")):
        html = (tmp_path / folder / "report.html").read_text("utf-8")
        assert words in html
        assert "Données synthétiques" in html
        assert "SYN1" not in html
    careers = pd.read_parquet(tmp_path / "run/careers.parquet")
    paid = careers[(careers["period"] == "2020Q4") & careers["state"].cat.codes.lt(5)]
    payroll = pd.read_csv(tmp_path / "run/payroll.csv").query("category == 'all' and year == 2020")
    assert payroll["headcount"].item() == pytest.approx(paid["weight"].sum(), rel=0.01)
