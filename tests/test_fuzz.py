"""Whatever a file, a formula or a bundle holds, the outcome is a sound result or a refusal with a code.

Each test also counts its outcomes, so that it cannot pass by refusing everything.
SOJOURN_FUZZ multiplies the number of examples.
"""

import hashlib
import io
import json
import os
import tomllib
import zipfile
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import pandas as pd
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st
from support import BASIS, DATA, refused

from sojourn import InputError
from sojourn.bundle import load_bundle
from sojourn.bundle.archive import bundle_from
from sojourn.estimation import fit_maintenance, fit_transitions, fit_workforce
from sojourn.fixtures import (
    synthetic_careers,
    synthetic_census,
    synthetic_claims,
    synthetic_pensioners,
    synthetic_spells,
    synthetic_stoppages,
    typical_careers,
)
from sojourn.fixtures.career_laws import bundle_of, true_model
from sojourn.fixtures.pension_cases import civil_service_cases
from sojourn.settings.reading import Reading
from sojourn.simulation import pension, predict, project, reserve, solvency, value
from sojourn.workbench.drafting.init import draft_study

MORE = int(os.environ.get("SOJOURN_FUZZ", "1"))
LAX = {"max_rejected": 1}
CELLS = st.sampled_from(
    [
        "",
        " ",
        "0",
        "-1",
        "0.5",
        "1e400",
        "1e17",
        "99999999",
        "NA",
        "#N/A",
        "x",
        '"',
        "a,b",
        "\0",
        "é\n",
        "=1+1",
        "31/02/2020",
        "0001-01-01",
        "1900-01-01",
        "2899-12-31",
        "9999-12-31",
        "2019Q5",
        "1,5",
        "100%",
    ]
)


class Outcomes:
    """How many inputs were taken, and the code of each refusal."""

    def __init__(self):
        self.taken = 0
        self.refused = []

    def of(self, work, *arguments, **settings):
        """The result of the work, or None if it is refused."""
        try:
            result = work(*arguments, **settings)
        except InputError as error:
            assert error.code != InputError().code, error
            self.refused.append(error.code)
            return None
        self.taken += 1
        return result


def drafted(path):
    with TemporaryDirectory() as folder:
        draft_study(Path(folder), [path], Reading())
        return tomllib.loads(Path(folder, "study.toml").read_text("utf-8"))


@cache
def readers():
    claims, census, members = (
        synthetic_claims(40),
        synthetic_census(30).query("year > 2022"),
        synthetic_careers(12, years=0),
    )
    every, last = load_bundle(DATA / "format-1/every_kind.bundle"), census[census["year"] == 2025][:8]
    economy = {"prices": 0, "index_point": 0, "entrants": 0}
    scenario = {
        "start": 2019,
        "horizon": 2022,
        "laws": bundle_of(true_model()),
        "population": members,
        "replications": 1,
        "economy": economy,
        "mortality": {"table": "TH-TF-00-02"},
    }
    basis = BASIS | {"scale": "metallurgie"}
    return {
        "claims": (claims, lambda path: fit_maintenance(path, by="risk", recompute=False, **LAX)),
        "durations": (
            pd.DataFrame({"entry": 0, "exit": [3, 9, 40], "event": 1, "weight": 2}),
            lambda path: fit_maintenance(path, recompute=False, **LAX),
        ),
        "stoppages": (
            synthetic_stoppages(20),
            lambda path: fit_maintenance(path, stoppages=True, recompute=False, **LAX),
        ),
        "open claims": (
            claims[:5].assign(risk="MAL", end_date="", exit_reason=""),
            lambda path: reserve(every, path, date="2025-12-31", rate=0.02, **LAX),
        ),
        "censuses": (census, lambda path: fit_workforce(path, models="classical", **LAX)),
        "predict": (last, lambda path: predict(every, path, **LAX)),
        "staff": (last, lambda path: value(path, basis, sensitivities=False, **LAX)),
        "rates": (
            pd.DataFrame({"age": [14, 40, 70], "rate": 0.1}),
            lambda path: value(last, basis | {"turnover": path}, sensitivities=False),
        ),
        "spells": (synthetic_spells(5), lambda path: fit_transitions(path, terms="age", hold_out=0, **LAX)),
        "members": (members, lambda path: project(scenario | {"population": path}, **LAX)),
        "pensioners": (synthetic_pensioners(5), lambda path: project(scenario | {"pensioners": path}, **LAX)),
        "cnracl": (civil_service_cases(), lambda path: pension("cnracl", path, **LAX)),
        "oasdi": (
            typical_careers()[34:46].assign(spouse_birth_date="1944-01-02", death_date="", children=1),
            lambda path: pension("oasdi", path, **LAX),
        ),
        "flows": (
            pd.DataFrame({"year": [2026, 2027], "payroll": 9, "contributions": 1, "pensions": 2}),
            lambda path: solvency(path, reserve=1, interest=0.02),
        ),
        "init": (claims[:4], drafted),
    }


@pytest.mark.parametrize(
    "name",
    [
        "claims",
        "durations",
        "stoppages",
        "open claims",
        "censuses",
        "predict",
        "staff",
        "rates",
        "spells",
        "members",
        "pensioners",
        "cnracl",
        "oasdi",
        "flows",
        "init",
    ],
)
def test_readers(name, tmp_path):
    clean, read = readers()[name]
    clean = clean.astype(str).replace({"NaT": "", "None": "", "nan": ""})
    path = tmp_path / "file.csv"
    clean.to_csv(path, index=False)
    assert not len(getattr(read(path), "rejected", ())), "the unspoilt file is taken whole"
    outcomes = Outcomes()

    @settings(max_examples=14 * MORE)
    @given(st.data())
    def spoil_and_read(data):
        path.write_bytes(spoilt_file(clean, data))
        result = outcomes.of(read, path)
        for table_name, table in getattr(result, "tables", {}).items():
            assert not np.isinf(table.select_dtypes("float").to_numpy(float)).any(), table_name

    spoil_and_read()
    # A table of rates is taken whole or not at all, so only luck could spoil one and leave it valid.
    assert outcomes.refused if name == "rates" else outcomes.taken, outcomes.refused


def spoilt_file(clean, data):
    """The table with a few cells or whole columns overwritten, as a CSV file that is cut short one time in three."""
    table = clean.copy()
    for _ in range(data.draw(st.integers(1, 3))):
        rows = data.draw(st.integers(0, len(table) - 1) | st.just(slice(None)))
        table.iloc[rows, data.draw(st.integers(0, table.shape[1] - 1))] = data.draw(CELLS)
    content = table.to_csv(index=False).encode()
    if data.draw(st.integers(0, 2)) < 2:
        return content
    return content[: data.draw(st.integers(0, len(content)))] + data.draw(st.binary(max_size=3))


PIECES = [
    "age",
    "sex",
    "duration",
    "+",
    ":",
    "*",
    "(",
    ")",
    ",",
    "^",
    "2",
    "0",
    "-1",
    "1e999",
    "log",
    "band",
    "C",
    "time_in",
    "'",
    "`",
    " ",
    ">=",
    "==",
    "a",
    "__import__('os')",
    ".",
    "[",
    "lambda",
]


def test_terms():
    panel = pd.DataFrame(
        {
            "person_id": np.arange(12) // 4,
            "period": np.arange(12) % 4,
            "state": list("aabbabaaabba"),
            "age": np.arange(12),
            "sex": "F",
        }
    )
    outcomes = Outcomes()

    @settings(max_examples=80 * MORE)
    @given(st.lists(st.sampled_from(PIECES), min_size=1, max_size=7).map("".join))
    @example("age + duration")
    @example("age^2 + log1p(duration)")
    @example("band(age, 5):duration")
    def fit_with(terms):
        fit = outcomes.of(fit_transitions, panel, terms=terms, hold_out=0)
        if fit is not None:
            assert len(fit.coefficients) and np.isfinite(fit.coefficients["estimate"]).all()

    fit_with()
    assert outcomes.taken >= 3
    assert outcomes.refused


def test_a_formula_is_not_run(tmp_path):
    with pytest.raises(InputError):
        fit_transitions(synthetic_spells(5), terms=f"I(open('{tmp_path / 'x'}', 'w'))")
    assert not list(tmp_path.iterdir())


@cache
def members():
    with zipfile.ZipFile(DATA / "format-1/every_kind.bundle") as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def resealed(changes):
    """With digests that match, so that the changes reach the laws."""
    files, stream = members() | changes, io.BytesIO()
    manifest = json.loads(files["manifest.json"])
    if isinstance(manifest, dict) and isinstance(manifest.get("members"), dict):
        manifest["members"] |= {
            name: hashlib.sha256(content).hexdigest() for name, content in changes.items() if name.startswith("laws/")
        }
    files["manifest.json"] = json.dumps(manifest).encode()
    files["manifest.sha256"] = hashlib.sha256(files["manifest.json"]).hexdigest().encode()
    with zipfile.ZipFile(stream, "w") as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return stream.getvalue()


def spoilt(node, data):
    if not isinstance(node, dict | list) or not node or not data.draw(st.integers(0, 7)):
        return data.draw(st.sampled_from([None, -1, 0, 1e308, 10**12, "x", [], {}, [[]], True]))
    key = data.draw(st.sampled_from(list(node) if isinstance(node, dict) else range(len(node))))
    node[key] = spoilt(node[key], data)
    return node


LAW_REFUSES_ITS_PROBE = {"no-such-segment", "days-not-whole", "age-outside-law", "covariate-missing", "unknown-level"}


def test_bundles():
    """A spoilt bundle that still opens must predict what the whole one does, at the whole one's probes."""
    whole = bundle_from(resealed({}), "b")
    outcomes = Outcomes()

    @settings(max_examples=40 * MORE)
    @given(st.data())
    def spoil_and_open(data):
        name = data.draw(st.sampled_from([name for name in members() if name != "manifest.sha256"]))
        bundle = outcomes.of(bundle_from, resealed({name: spoilt_member(name, data)}), "b")
        if bundle is not None:
            for law_name, law in bundle.laws.items():
                for point in whole.laws[law_name].probe_points():
                    assert law.probe(point) == pytest.approx(whole.laws[law_name].probe(point), rel=1e-8)

    spoil_and_open()
    assert outcomes.taken
    assert "bundle-damaged" in outcomes.refused
    assert set(outcomes.refused) <= {"bundle-damaged", "bundle-too-new"} | LAW_REFUSES_ITS_PROBE


def spoilt_member(name, data):
    content = members()[name]
    if name.endswith(".json"):
        return json.dumps(spoilt(json.loads(content), data)).encode()
    start = data.draw(st.integers(0, min(len(content), 300)))
    return (
        content[:start] + data.draw(st.binary(min_size=1, max_size=8)) + content[start + data.draw(st.integers(0, 8)) :]
    )


class _Payload:
    def __reduce__(self):
        return pytest.fail, ("a pickle was loaded",)


def test_a_bundle_is_not_run():
    stream = io.BytesIO()
    np.save(stream, np.array([_Payload()]))
    with refused("bundle-damaged"):
        bundle_from(resealed({"laws/maintenance.raw/0.rates.npy": stream.getvalue()}), "b")


@pytest.mark.parametrize(
    ("name", "size", "count", "words"),
    [("a.npy", 2**31 + 1, 1, "2 GB"), ("manifest.json", 2**27, 1, "64 MB"), ("a", 0, 50_001, "50,000")],
)
def test_an_archive_past_the_limits_is_refused_unread(monkeypatch, name, size, count, words):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as archive:
        for number in range(count):
            archive.writestr(f"{number or ''}{name}", b"")
        archive.infolist()[0].file_size = size
    monkeypatch.setattr(zipfile.ZipFile, "open", lambda *_: pytest.fail("a member was read"))
    with refused("bundle-damaged", words):
        bundle_from(stream.getvalue(), "b")
