import os
import sys
from dataclasses import dataclass

import pytest
from hypothesis import HealthCheck, Phase, settings

from sojourn import InputError
from sojourn.workbench.cli import main

# Test workers share the cores, and OpenMP threads that spin while they wait would starve each other.
os.environ.setdefault("OMP_NUM_THREADS", "1")

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    max_examples=60,
    database=None,
    phases=[Phase.explicit, Phase.generate],
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


def pytest_collection_modifyitems(items):
    """The demo is the longest test by far, so it starts first."""
    items.sort(key=lambda item: item.path.name != "test_demo.py")


@dataclass
class Run:
    status: int
    out: str
    err: str
    # The error that ended the command, if one did.
    error: InputError | None = None

    @property
    def code(self):
        return self.error.code if self.error else None


@pytest.fixture
def sojourn(monkeypatch, capsys, tmp_path):
    """Run the command in the test's own folder."""
    monkeypatch.chdir(tmp_path)

    def run(*arguments):
        words = [word for each in arguments for word in (each.split() if isinstance(each, str) else [str(each)])]
        monkeypatch.setattr(sys, "argv", ["sojourn", *words])
        with pytest.raises(SystemExit) as stop:
            main()
        cause = stop.value.__context__
        return Run(stop.value.code, *capsys.readouterr(), cause if isinstance(cause, InputError) else None)

    return run


@pytest.fixture
def write(tmp_path):
    def write_file(content, name="claims.csv"):
        path = tmp_path / name
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    return write_file
