"""Reading a file of earnings, in which one invalid row rejects the person."""

import re

import pandas as pd
import pytest
from support.pensions import CAREERS, career

from sojourn.records.files import parts
from sojourn.records.pensions.messages import members as file_messages
from sojourn.simulation import pension
from sojourn.simulation.pensions.oasdi import messages


@pytest.mark.parametrize(
    ("changes", "code", "facts"),
    [
        ({"claim_date": "2004-12-31"}, "too-many-people-rejected", [messages.claim_before_62(), "people.csv, line 2"]),
        (
            {"claim_date": "2029-01-02"},
            "beyond-published-series",
            ["line 2", "'average at 66'", "2027", "--wage-growth"],
        ),
        ({"year": [1965, *range(1965, 2008)]}, "too-many-people-rejected", [file_messages.year_repeated(), "'1965'"]),
        ({"earnings": ["x", *[1] * 43]}, "too-many-people-rejected", ["line 2", "'earnings': 'x'"]),
        (
            {"birth_date": ["1943-01-03", *["1943-01-02"] * 43]},
            "too-many-people-rejected",
            [file_messages.differs_between_rows("birth_date")],
        ),
        ({"person_id": ["", *["a"] * 43]}, "earnings-without-person", ["line 2", "'person_id'"]),
    ],
)
def test_refusals(sojourn, write, changes, code, facts):
    write(career(**changes).to_csv(index=False), "people.csv")
    run = sojourn("pension oasdi people.csv --out out.csv")
    assert (run.status, run.code) == (2, code)
    for fact in facts:
        assert str(fact) in run.err


@pytest.mark.parametrize("name", ["people.csv", "people.parquet"])
def test_a_file_read_in_parts(sojourn, tmp_path, monkeypatch, name):
    rows = pd.concat([CAREERS, CAREERS[:1]], ignore_index=True)
    rows.loc[700, "earnings"] = -1
    if name.endswith("csv"):
        rows.to_csv(name, index=False)
    else:
        rows.to_parquet(name)
    whole = sojourn(f"pension oasdi {name} --max-rejected 0.1 --out whole.csv")
    monkeypatch.setattr(parts, "BYTES", 5000)
    monkeypatch.setattr(parts, "ROWS", 100)
    cut = sojourn(f"pension oasdi {name} --max-rejected 0.1 --out cut.csv")
    # The rows that were read, used, merged, left outside and rejected.
    assert re.findall(r"\d[\d,]*", cut.out.splitlines()[0]) == ["1,189", "1,141", "1", "0", "47"]
    assert whole.out.splitlines()[0] == cut.out.splitlines()[0]
    for suffix in ("", "_rejected"):
        assert (tmp_path / f"cut{suffix}.csv").read_bytes() == (tmp_path / f"whole{suffix}.csv").read_bytes()
    assert pd.read_csv("cut.csv")["aime"].isna().sum() == 1


def test_one_identifier_however_it_is_encoded():
    names = ["Émile B", "E\u0301mile B", "Émile\u00a0B", " Émile B"] * 11
    assert pension("oasdi", career(person_id=names)).table["aime"].tolist() == [2892]
