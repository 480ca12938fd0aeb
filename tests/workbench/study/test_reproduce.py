"""`sojourn bundle verify --study`."""

import pytest
from support.studies import edit


@pytest.mark.parametrize(
    ("name", "old", "new", "words"),
    [
        ("claims.csv", "70", "90", ["the input claims.csv has changed", "the law maintenance.raw differs"]),
        ("claims.csv", "\n", "\r\n", ["the input claims.csv has changed"]),
        (
            "study.toml",
            "models",
            "zero_age = 50\nmodels",
            ["turnover.classical differs", "zero_age was unset, and is 50"],
        ),
    ],
)
def test_verify_names_what_differs(sojourn, study, name, old, new, words):
    sojourn("run study.toml --no-report --out out")
    assert "study.toml reproduces laws.bundle" in sojourn("bundle verify out/laws.bundle --study study.toml").out
    edit(name, old, new)
    run = sojourn("bundle verify out/laws.bundle --study study.toml")
    assert (run.status, [each in run.err for each in words], "salary: confirmed" in run.out) == (
        2,
        [True] * len(words),
        True,
    )
