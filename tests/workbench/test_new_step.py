"""The example of docs/architecture.md: a step is its own modules, and one line in the list."""

import json
import os
import re
import shutil
import subprocess
import sys
import tomllib

import pandas as pd
from support import LAYERS, ROOT

COMMANDS = """
import sys
from sojourn.workbench.cli import main

for command in sys.argv[1:]:
    sys.argv = ["sojourn", *command.split()]
    try:
        main()
    except SystemExit as stop:
        assert not stop.code, command
"""


def install_with_the_example(package):
    for layer in LAYERS:
        shutil.copytree(ROOT / layer, package / layer)
    shutil.copy(ROOT / "__init__.py", package)
    page = (ROOT / "docs/architecture.md").read_text("utf-8")
    modules = re.findall(r"`([\w/]+\.py)`:\n\n```python\n(.*?)```", page, re.S)
    assert len(modules) == 2
    for name, code in modules:
        (package / name).write_text(code, "utf-8")
    steps = package / "workbench/steps/__init__.py"
    steps.write_text(
        steps.read_text("utf-8").replace('    "solvency",\n', '    "solvency",\n    "premiums",\n'), "utf-8"
    )


def test_a_new_step_takes_part_in_every_command(tmp_path, write):
    install_with_the_example(tmp_path / "site/sojourn")
    write("policy_id,premium\nA,100\nB,300\n", "policies.csv")
    write("policy_id,premium\nA,100\nB,\nC,-1\n", "faulty.csv")
    commands = [
        "premiums policies.csv --loading 0.5 --out alone",
        "premiums faulty.csv --max-rejected 0.9 --out faulty",
        "init . policies.csv",
        "check study.toml",
        "run study.toml --out results",
    ]
    environment = os.environ | {"PYTHONPATH": str(tmp_path / "site")}
    run = subprocess.run(
        [sys.executable, "-c", COMMANDS, *commands], cwd=tmp_path, env=environment, capture_output=True, text=True
    )
    assert run.returncode == 0, run.stderr
    assert json.loads((tmp_path / "alone/summary.json").read_bytes())["total"] == 600
    assert tomllib.loads((tmp_path / "study.toml").read_text("utf-8"))["premiums"] == {"file": "policies.csv"}
    assert pd.read_csv(tmp_path / "faulty/rejected.csv")["line"].tolist() == [3, 4]
    # Once by the command, and once by `check`. A run leaves out the account of a file that was read as expected.
    assert run.stdout.count("policies.csv: 2 rows read") == 2
    assert json.loads((tmp_path / "results/premiums/summary.json").read_bytes())["total"] == 400
    assert "Premiums" in (tmp_path / "results/report.html").read_text("utf-8")
