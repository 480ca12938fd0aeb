"""`sojourn bundle verify --study`."""

import pytest
from support.studies import edit


@pytest.mark.parametrize(
    ("name", "old", "new", "named", "not_named"),
    [
        ("claims.csv", "70", "90", ["claims.csv", "maintenance.raw"], "turnover"),
        ("claims.csv", "\n", "\r\n", ["claims.csv"], "maintenance.raw"),
        ("study.toml", "models", "zero_age = 50\nmodels", ["turnover.classical", "zero_age", "50"], "claims.csv"),
    ],
)
def test_verify_names_what_differs(sojourn, study, name, old, new, named, not_named):
    sojourn("run study.toml --no-report --out out")
    assert sojourn("bundle verify out/laws.bundle --study study.toml").status == 0
    edit(name, old, new)
    run = sojourn("bundle verify out/laws.bundle --study study.toml")
    assert run.code == "not-reproduced"
    assert all(fact in str(run.error) for fact in named)
    assert not_named not in str(run.error)
    assert "salary" in run.out
