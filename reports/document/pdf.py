"""A document as PDF. Its text reaches Typst as JSON data, so it is never read as markup."""

import json
from importlib.resources import files
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import matplotlib
import typst


def pdf(layout: dict[str, Any]) -> bytes:
    fonts = Path(matplotlib.get_data_path(), "fonts", "ttf")
    with TemporaryDirectory() as folder:
        page = Path(folder, "page.typ")
        page.write_bytes((files("sojourn.reports.document") / "templates" / "page.typ").read_bytes())
        Path(folder, "layout.json").write_text(json.dumps(layout), "utf-8")
        return typst.compile(str(page), root=folder, font_paths=[str(fonts)])
