"""The bundle file: reproducible, checked, and readable for good."""

import hashlib
import io
import json
import os
import zipfile

import numpy as np
import openpyxl
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import DATA, fit, refused, spells
from support.claims import SEVEN

from sojourn import InputError
from sojourn.bundle import load_bundle

SAMPLE = DATA / "format-1" / "raw.bundle"
RATES = "laws/maintenance.raw/0.rates.npy"


def rewritten(path, change, *, reseal):
    """The sample after `change(members, manifest)`, with or without digests to match."""
    with zipfile.ZipFile(SAMPLE) as archive:
        members = {name: archive.read(name) for name in archive.namelist()}
    manifest = json.loads(members["manifest.json"])
    change(members, manifest)
    if reseal:
        manifest["members"] = {name: hashlib.sha256(members[name]).hexdigest() for name in manifest["members"]}
    if manifest != json.loads(members["manifest.json"]):
        members["manifest.json"] = json.dumps(manifest).encode()
    if reseal:
        members["manifest.sha256"] = hashlib.sha256(members["manifest.json"]).hexdigest()
    with zipfile.ZipFile(path, "w") as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return path


def npy(values):
    stream = io.BytesIO()
    np.save(stream, values)
    return stream.getvalue()


def test_format_1_sample_opens():
    """The sample holds the seven rows of docs/validation.md. It is never written again."""
    bundle = load_bundle(SAMPLE)
    assert bundle.manifest["format_version"] == 1
    law = bundle.laws["maintenance.raw"]
    assert law.survival([5, 10, 20, 25, 99], {"risk": "Congé"}).tolist() == pytest.approx([0.8, 0.4, 0.8 / 3, 0, 0])


def test_same_input_gives_the_same_bytes(sojourn, tmp_path):
    for folder, report in (("a", ""), ("b", "--no-report")):
        (tmp_path / folder).mkdir()
        spells(SEVEN).to_csv(f"{folder}/claims.csv", index=False)
        sojourn(f"maintenance {folder}/claims.csv --out {folder} {report}")
    assert (tmp_path / "a/laws.bundle").read_bytes() == (tmp_path / "b/laws.bundle").read_bytes()
    (source,) = load_bundle("a/laws.bundle").manifest["inputs"]
    assert source["sha256"] == hashlib.sha256((tmp_path / "a/claims.csv").read_bytes()).hexdigest()


def test_parent_is_recorded_by_digest():
    manifest = fit(SEVEN, parent=SAMPLE, label="2026.1").bundle.manifest
    assert (manifest["parent"], manifest["label"]) == (hashlib.sha256(SAMPLE.read_bytes()).hexdigest(), "2026.1")
    assert manifest["settings"]["maintenance"]["parent"] == "raw.bundle"


@pytest.mark.parametrize(
    ("change", "reseal", "code", "named"),
    [
        (lambda members, _: members.update({RATES: npy(np.zeros((1, 25)))}), False, "bundle-damaged", RATES),
        (lambda members, _: members.update({RATES: npy(np.zeros((1, 25)))}), True, "bundle-damaged", "maintenance.raw"),
        (
            lambda members, _: members.update({RATES: npy(np.array([{}], dtype=object))}),
            True,
            "bundle-damaged",
            "array",
        ),
        (lambda members, _: members.pop(RATES), False, "bundle-damaged", RATES),
        (lambda members, _: members.update(extra=b""), False, "bundle-damaged", "extra"),
        (lambda _, manifest: manifest.update(label="other"), False, "bundle-damaged", "manifest.json"),
        (lambda _, manifest: manifest.update(format_version=99), False, "bundle-too-new", "99"),
        (
            lambda _, manifest: manifest["laws"]["maintenance.raw"].update(kind="spline"),
            True,
            "bundle-too-new",
            "spline",
        ),
    ],
)
def test_altered_bundles_are_refused_by_name(tmp_path, change, reseal, code, named):
    with refused(code, "x.bundle", named):
        load_bundle(rewritten(tmp_path / "x.bundle", change, reseal=reseal))


@given(st.integers(0, SAMPLE.stat().st_size - 1), st.integers(1, 255), st.booleans())
def test_damage_is_refused_or_harmless(write, position, bits, cut):
    content = bytearray(SAMPLE.read_bytes())
    content[position] ^= bits
    try:
        bundle = load_bundle(write(bytes(content[:position] if cut else content), "x.bundle"))
    except InputError as error:
        assert error.code == "bundle-damaged"
    else:
        assert bundle.manifest == load_bundle(SAMPLE).manifest


def test_failed_save_leaves_the_old_file(write, monkeypatch):
    def full_disk(_):
        raise OSError(28, "No space left on device")

    path = write(b"old", "laws.bundle")
    monkeypatch.setattr(os, "fsync", full_disk)
    with refused("file-unwritable", "No space left"):
        load_bundle(SAMPLE).save(path)
    assert [each.read_bytes() for each in path.parent.iterdir()] == [b"old"]


def test_survival_is_unknown_past_an_open_tail_and_for_other_segments():
    law = fit([(0, 2, 1), (0, 3, 0)]).bundle.laws["maintenance.raw"]
    np.testing.assert_equal(law.survival([3, 4]), [0.5, np.nan])
    with refused("no-such-segment", "AT"):
        law.survival(1, {"risk": "AT"})


def test_show_verify_export(sojourn):
    assert "maintenance.raw (duration, retained): exact" in sojourn("bundle show", SAMPLE).out
    assert load_bundle(SAMPLE).digest in sojourn("bundle verify", SAMPLE).out
    assert sojourn("bundle export", SAMPLE, "--out tables").status == 0
    assert pd.read_csv("tables/maintenance.raw.csv")["survivors"].tolist() == pytest.approx([10_000, 4000, 8000 / 3, 0])
    assert sojourn("bundle export", SAMPLE, "--out laws.xlsx").status == 0
    assert ("Congé", 1, 10, 4000) in [row[:4] for row in openpyxl.load_workbook("laws.xlsx").worksheets[1].values]
