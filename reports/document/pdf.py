"""A document as PDF. Its text reaches Typst as JSON data, so it is never read as markup."""

import json
from base64 import b64decode
from importlib.resources import files
from pathlib import Path
from tempfile import TemporaryDirectory

import matplotlib
import typst

from sojourn.reports.document.layout import Layout


def pdf(layout: Layout) -> bytes:
    """Typeset templates/page.typ, which reads layout.json from its own folder."""
    # Matplotlib ships the font of the page and its charts, so the machine need not have it.
    fonts = Path(matplotlib.get_data_path(), "fonts", "ttf")
    template = files("sojourn.reports.document") / "templates" / "page.typ"
    with TemporaryDirectory() as folder:
        page = Path(folder, "page.typ")
        page.write_bytes(template.read_bytes())
        Path(folder, "layout.json").write_text(json.dumps(layout), "utf-8")
        if layout["logo"]:
            Path(folder, "logo.png").write_bytes(b64decode(str(layout["logo"])))
        return typst.compile(str(page), root=folder, font_paths=[str(fonts)])
