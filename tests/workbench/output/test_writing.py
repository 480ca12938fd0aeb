"""Moving files into place, and writing tables."""

import io
import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from support import contents

from sojourn.workbench.output import commit
from sojourn.workbench.output.folder import intact
from sojourn.workbench.output.tables import csv_bytes


def staged(folder):
    """Two files to replace, one to add and one to remove."""
    stage = folder / ".sojourn-0123abcd0000"
    stage.mkdir(parents=True)
    for name in ("gone", "a", "b"):
        (folder / name).write_text("old")
    for number in (1, 2, 3):
        (stage / f"new-{number}").write_text("new")
    (stage / commit.JOURNAL).write_text(
        json.dumps([[name, name != "gone", None] for name in ("gone", "a", "sub/c", "b")])
    )
    return stage


@pytest.mark.parametrize(
    ("error", "left"),
    [
        (PermissionError, {"gone": b"old", "a": b"old", "b": b"old"}),
        (KeyboardInterrupt, {"a": b"new", "sub/c": b"new", "b": b"new"}),
    ],
)
def test_a_locked_file_undoes_the_moves_and_a_power_cut_only_delays_them(tmp_path, monkeypatch, error, left):
    stage, replace = staged(tmp_path), Path.replace

    def failing(source, target):
        if source.name == "new-3":
            raise error(13, "Permission denied")
        return replace(source, target)

    with monkeypatch.context() as patch, pytest.raises(error):
        patch.setattr(Path, "replace", failing)
        commit.finish(stage)
    intact(tmp_path, "any")
    assert {path.as_posix(): content for path, content in contents(tmp_path).items()} == left


def test_a_long_table_is_written_as_a_short_one():
    table = pd.DataFrame({"id": [f"é{n}" for n in range(30_000)], "x": np.arange(30_000) / 7}).assign(y=np.nan)
    for frame in (table, table.assign(id=table["id"] + ',"')):
        pd.testing.assert_frame_equal(
            pd.read_csv(io.BytesIO(csv_bytes(frame)), float_precision="round_trip"), frame, check_exact=True
        )
