"""The docs say what the product does."""

import dataclasses
import importlib
import json
import re
import runpy
from pathlib import Path

import pytest
from support import LAYERS, PUBLIC_PACKAGES, ROOT, source_files

from sojourn import estimation, simulation

DOCS = ROOT / "docs"
PAGES = [ROOT / "README.md", *DOCS.glob("*.md")]


def test_settings_page_is_current():
    writer = runpy.run_path(DOCS / "write_settings.py")
    assert (DOCS / "settings.md").read_text("utf-8") == writer["page"]()
    assert writer["SCHEMA"].read_text("utf-8") == writer["schema"]()


def test_flags_and_links_exist():
    known = set(re.findall(r"--[a-z-]+", (DOCS / "settings.md").read_text("utf-8"))) | {
        "--out",
        "--study",
        "--help",
        "--verbose",
        "--no-deps",
    }
    for page in PAGES:
        text = page.read_text("utf-8")
        assert set(re.findall(r"--[a-z][a-z-]+", text)) <= known, page
        assert all((page.parent / link).exists() for link in re.findall(r"\]\(([^)#]+)", text)), page


def test_python_examples_run_and_public_names_are_listed(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    text = (DOCS / "python.md").read_text("utf-8")
    names = {}
    for example in re.findall(r"```python\n(.*?)```", text, re.S):
        exec(example, names)
    assert names["result"].total > 0
    assert {path.name for path in tmp_path.glob("ias19.*")} == {"ias19.docx", "ias19.xlsx"}
    assert names["table"].rows["day"].dt.month.tolist() == [4]
    packages = re.findall(r"^\| `(sojourn[.a-z]*)` \| (.*) \|$", text, re.M)
    assert [package for package, _ in packages] == ["sojourn", *PUBLIC_PACKAGES]
    for package, listed in packages:
        assert all(f"`{name}`" in listed for name in importlib.import_module(package).__all__)


def test_results_have_the_fields_listed_and_no_others():
    rows = re.findall(r"^\| `\w+\(.*\)` \| `(\w+)` \| (.*) \|$", (DOCS / "python.md").read_text("utf-8"), re.M)
    assert len(rows) == 12
    for name, listed in rows:
        result = getattr(estimation, name, None) or getattr(simulation, name)
        public = {field.name for field in dataclasses.fields(result)} | set(dir(result))
        expected = {*re.findall(r"`(\w+)`", listed), "plot", "write_report", "write_tables", "warnings", "tables"}
        assert {field for field in public if not field.startswith("_")} == expected, name


def test_links_to_headings_exist():
    for page in PAGES:
        for target, anchor in re.findall(r"\]\(([^)#]*)#([^)]+)\)", page.read_text("utf-8")):
            text = (page.parent / target if target else page).read_text("utf-8")
            headings = re.findall(r"(?m)^#+ (.*)", text)
            anchors = [re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings]
            assert anchor in anchors, f"{page.name}: {target}#{anchor}"


def test_the_code_and_the_manual_point_to_each_other():
    for path in source_files():
        for page in re.findall(r"docs/[\w-]+\.md", path.read_text("utf-8")):
            assert (ROOT / page).exists(), f"{path}: {page}"
    example = {"settings/premiums.py", "workbench/steps/premiums.py"}
    for page in PAGES:
        named = re.findall(rf"`((?:{'|'.join(LAYERS)}|tests)/[\w/.-]*)`", page.read_text("utf-8"))
        assert [path for path in named if not (ROOT / path).exists() and path not in example] == [], page


def test_the_path_of_a_claims_file_to_a_reserve(sojourn, write):
    page = (DOCS / "architecture.md").read_text("utf-8")
    write("entry,exit,event\n0,40,1\n0,70,1\n")
    write("claim_id,start_date,daily_benefit\n1,2025-12-22,10\n", "open.csv")
    for command in re.findall(r"(?m)^sojourn (.*)", page):
        assert sojourn(command, "--no-report").status == 0
    assert json.loads(Path("reserves/summary.json").read_bytes())["reserve"] == pytest.approx(450)
    places = re.findall(r"`(\w+)`, (?:in|of) `([\w/]+\.py)`", page)
    assert len(places) > 10
    for name, path in places:
        assert re.search(rf"(?m)^(def|class) {name}\b", (ROOT / path).read_text("utf-8")), name


def test_the_code_that_the_manual_quotes_is_in_the_source():
    source = "".join(
        path.read_text("utf-8") for path in [*source_files("bundle"), *(ROOT / "tests" / "remedies").glob("*.py")]
    )
    quotes = re.findall(r"```python\n(.*?)```", (DOCS / "development.md").read_text("utf-8"), re.S)
    assert quotes
    assert all(quote in source for quote in quotes)
