"""explore.html in a real browser: the Chromium that is on PATH, driven by Playwright."""

import shutil
from pathlib import Path

import pandas as pd

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
FLAGS = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"]


class ExplorerPage:
    """What a reader does on the page. `trouble` gathers every error, dialog, and request but that of the page."""

    def __init__(self, page):
        self.page = page
        self.address = None
        self.trouble = []
        page.on("console", lambda message: self.trouble.append(message.text))
        page.on("pageerror", self.trouble.append)
        page.on("dialog", lambda dialog: self.trouble.append(dialog.message) or dialog.dismiss())
        page.on("request", lambda request: request.url == self.address or self.trouble.append(request.url))

    def open(self, folder):
        self.address = Path(folder, "explore.html").as_uri()
        self.page.goto(self.address)

    def group(self, first, second=None):
        self.page.select_option("#group-by", label=first)
        self.page.select_option("#split-by", **({"label": second} if second else {"index": 0}))

    def keep(self, variable, *levels):
        """Untick the other levels, by the page's own events, but without waiting for a frame after each."""
        self.page.get_by_role("group", name=variable, exact=True).evaluate(
            """(group, kept) => group.querySelectorAll("label").forEach((label) => {
                if (!kept.includes(label.textContent)) label.click();
            })""",
            list(levels),
        )

    def rows(self):
        """The text of each cell of the table's body."""
        return self.page.evaluate(
            "[...document.querySelectorAll('tbody tr')].map((row) => [...row.cells].map((cell) => cell.textContent))"
        )

    def download(self, **reading):
        with self.page.expect_download() as downloading:
            self.page.click("#download")
        return pd.read_csv(downloading.value.path(), encoding="utf-8-sig", **reading)
