"""The direction of imports, what each entry point loads, and what a user installs."""

import ast
import os
import re
import shutil
import subprocess
import sys
import tomllib
import zipfile
from graphlib import TopologicalSorter
from pathlib import Path

import pytest
from support import DATA, LAYERS, ROOT, source_files
from support.libraries import FITTING

from sojourn.fixtures import synthetic_careers, synthetic_census

BOTTOM = {"common", "settings"}
MAY_IMPORT = {
    "common": set(),
    "settings": {"common"},
    "records": BOTTOM,
    "bundle": BOTTOM,
    "estimation": BOTTOM | {"records", "bundle"},
    "simulation": BOTTOM | {"records", "bundle"},
    "fixtures": BOTTOM | {"records", "bundle", "simulation"},
    "reports": BOTTOM | {"records", "bundle", "estimation", "simulation"},
    "workbench": BOTTOM | {"records", "bundle", "estimation", "simulation", "reports", "fixtures"},
}


def loaded(*arguments, cwd):
    command = [sys.executable, "-X", "importtime", "-m", "sojourn", *map(str, arguments)]
    lines = subprocess.run(command, cwd=cwd, capture_output=True, text=True, check=True).stderr.splitlines()
    return {line.split("|")[-1].strip().split(".")[0] for line in lines if line.startswith("import time")}


def imports_of(path):
    """The full name of everything that a file imports from Sojourn, as a tuple of its parts after `sojourn`."""
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(node, ast.Import | ast.ImportFrom):
            prefix = f"{node.module}." if isinstance(node, ast.ImportFrom) else ""
            for alias in node.names:
                package, *parts = (prefix + alias.name).split(".")
                if package == "sojourn" and parts:
                    yield tuple(parts)


def test_imports_run_one_way():
    assert set(LAYERS) == set(MAY_IMPORT)
    for layer, allowed in MAY_IMPORT.items():
        for path in source_files(layer):
            assert {parts[0] for parts in imports_of(path)} <= allowed | {layer, "__version__"}, path


@pytest.mark.parametrize("layer", ["estimation", "simulation", "reports"])
def test_no_two_subjects_import_each_other(layer):
    subjects = {path.parent.name for path in (ROOT / layer).glob("*/__init__.py")}
    needs = {}
    for subject in subjects:
        imported = [parts for path in source_files(f"{layer}/{subject}") for parts in imports_of(path)]
        needs[subject] = {parts[1] for parts in imported if parts[0] == layer} & subjects - {subject}
    assert any(needs.values())
    # This raises on a cycle of any length.
    TopologicalSorter(needs).prepare()


def test_the_tests_mirror_the_folders():
    folders = {path.parent.relative_to(ROOT / "tests") for path in (ROOT / "tests").rglob("test_*.py")}
    # Remedies are offered in every layer, and are tested together.
    folders -= {Path("remedies")}
    assert [folder for folder in folders if not (ROOT / folder / "__init__.py").exists()] == []
    assert {folder.parts[0] for folder in folders if folder.parts} == set(LAYERS)


def test_help_loads_no_numerical_library(tmp_path):
    modules = loaded("--help", cwd=tmp_path)
    assert "typer" in modules
    assert not modules & (FITTING | {"numpy", "pandas", "pyarrow", "scipy", "numba"})


def test_reserving_loads_no_fitting_library(tmp_path, write):
    claims = write("claim_id,start_date,daily_benefit,risk\n1,2025-12-30,50,Congé\n")
    options = ["--date", "2025-12-31", "--rate", "0", "--out", "out"]
    modules = loaded("reserve", DATA / "format-1/raw.bundle", claims, *options, cwd=tmp_path)
    assert "numpy" in modules
    assert not modules & FITTING


LEAN = """
import sys
from importlib.machinery import PathFinder

find, hidden = PathFinder.find_spec, sys.argv[1].split()
PathFinder.find_spec = lambda name, *more: None if name in hidden else find(name, *more)
from sojourn import InputError
from sojourn.workbench.cli import main

for command in sys.argv[2:]:
    sys.argv = ["sojourn", *command.split()]
    try:
        main()
    except SystemExit as stop:
        print("status", stop.code)
        if isinstance(stop.__context__, InputError):
            print("code", stop.__context__.code)
"""


def test_the_lean_simulator(tmp_path, write):
    """Every library that requirements-simulator.txt leaves out is hidden."""
    needed = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["dependencies"]
    lean = (ROOT / "requirements-simulator.txt").read_text().splitlines()[1:]
    assert set(lean) <= set(needed)
    hidden = FITTING | {re.match(r"\w+", each)[0] for each in needed if each not in lean} - {"rich"}
    shutil.copytree(DATA / "format-1", tmp_path, dirs_exist_ok=True)
    write("claim_id,start_date,daily_benefit,risk\n1,2025-12-30,50,Congé\n")
    write(
        "employee_id,year,birth_date,hire_date,salary,work_rate,sex,category,company\n1,2025,1980-01-15,2010-01-15,30000,1,F,Cadre,S01\n",
        "census.csv",
    )
    write(
        (tmp_path / "basis.toml").read_text().replace("turnover = 0.0", "turnover = 'workforce.bundle'"), "basis.toml"
    )
    write(synthetic_careers(200, years=0).to_csv(index=False), "members.csv")
    write(synthetic_census(200).to_csv(index=False), "panel.csv")
    commands = [
        "reserve raw.bundle claims.csv --date 2025-12-31 --rate 0 --quantiles 0.9 --out reserve",
        "predict workforce.bundle census.csv --model turnover=boosting --out p.csv",
        "value census.csv --basis basis.toml --out value",
        "project scenario.toml --out project",
        "solvency project/flows.csv --reserve 0 --interest 0.03 --out solvency",
        "bundle diff workforce.bundle every_kind.bundle",
        "workforce panel.csv --no-report --out fit",
    ]
    run = subprocess.run(
        [sys.executable, "-c", LEAN, " ".join(hidden), *commands], cwd=tmp_path, capture_output=True, text=True
    )
    assert re.findall(r"status (.*)", run.stdout) == ["0"] * 6 + ["2"], run.stderr
    assert re.findall(r"code (.*)", run.stdout) == ["library-missing"]
    assert not list(tmp_path.glob("*/report.html"))


def test_the_reports_of_the_simulator_need_no_fitting_library(tmp_path, write):
    shutil.copytree(DATA / "format-1", tmp_path, dirs_exist_ok=True)
    write("claim_id,start_date,daily_benefit,risk\n1,2025-12-30,50,Congé\n")
    reserve = "[reserve]\nfile = 'claims.csv'\nbundle = 'raw.bundle'\ndate = 2025-12-31\nrate = 0\n"
    write(f"format = 1\n{reserve}", "study.toml")
    hidden = " ".join(FITTING - {"matplotlib"} | {"threadpoolctl"})
    commands = ["run study.toml --out run", "bundle diff workforce.bundle every_kind.bundle --out diff"]
    run = subprocess.run([sys.executable, "-c", LEAN, hidden, *commands], cwd=tmp_path, capture_output=True, text=True)
    assert re.findall(r"status (.*)", run.stdout) == ["0", "0"], run.stderr
    assert all((tmp_path / folder / "report.html").is_file() for folder in ("run", "run/reserve", "diff"))


def test_wheel_holds_everything_and_runs_outside_the_checkout(tmp_path, write):
    source = tmp_path / "source"
    shutil.copytree(ROOT, source, ignore=shutil.ignore_patterns(".*", "__pycache__", "build", "demo", "*.egg-info"))
    expected = {
        f"sojourn/{path.relative_to(source).as_posix()}" for name in MAY_IMPORT for path in (source / name).rglob("*.*")
    }
    subprocess.run([sys.executable, "-m", "build", "-wnx", "-o", tmp_path, source], check=True, capture_output=True)
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        packed = {name for name in wheel.namelist() if name.startswith("sojourn/")}
        wheel.extractall(tmp_path / "site")
    assert packed == expected | {"sojourn/__init__.py", "sojourn/__main__.py"}

    write("entry,exit,event\n0,5,1\n")
    write("raise SystemExit('shadowed')", "estimation.py")
    script = "import sojourn.workbench.cli as cli; print(cli.__file__); cli.main()"
    command = [sys.executable, "-c", script, "maintenance", "claims.csv", "--out", "out"]
    environment = os.environ | {"PYTHONPATH": str(tmp_path / "site")}
    run = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, text=True, check=True)
    assert Path(run.stdout.splitlines()[0]).is_relative_to(tmp_path / "site")
    assert (tmp_path / "out/report.html").exists()
