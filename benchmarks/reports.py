"""The time of a fit with its HTML report, against another checkout, and how soon the explorer is drawn.

Run it alone on the machine: python benchmarks/reports.py [OTHER_CHECKOUT] [--scale 0.1] [--turns 5]
The explorer is timed only if Chromium is on PATH.
"""

import argparse
import compileall
import shutil
import statistics
import sys
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

from against_release import export_release
from measure import measure, write_extract


class Fit(NamedTuple):
    title: str
    generator: str
    size: int
    command: str


DOSSIER = "--dossier --by-age --factors employer,sex --breaks MAL:13 --breaks LM:37 --breaks LD:61 --max-duration 2190"
FITS = [
    Fit("Raw laws", "synthetic_claims", 1_600_000, "maintenance --by risk,employer --observed-to 2025-12-31"),
    Fit("Dossier by age", "synthetic_claims", 80_000, f"maintenance --by risk --observed-to 2025-12-31 {DOSSIER}"),
    Fit("Workforce laws, GLM", "synthetic_census", 1_200, "workforce --models glm"),
]
BROWSER_FLAGS = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"]


def sojourn_of(checkout: Path, folder: Path) -> list[str]:
    """The command of a checkout, which is linked into `folder` under the package's name."""
    folder.mkdir()
    (folder / "sojourn").symlink_to(checkout.resolve())
    for layer in checkout.glob("*/__init__.py"):
        compileall.compile_dir(layer.parent, quiet=1)
    return ["env", f"PYTHONPATH={folder}", sys.executable, "-P", "-m", "sojourn"]


def time_reports(fit: Fit, extract: Path, commands: dict[str, list[str]], turns: int) -> Path:
    """Print the time of the whole command in each checkout. Returns this checkout's explorer."""
    step, *flags = fit.command.split()
    runs = [[*sojourn, step, extract, *flags, "--out", extract.with_name(name)] for name, sojourn in commands.items()]
    ours, theirs = (seconds for seconds, _ in measure(turns, *runs))
    print(f"  {ours:.2f} s, against {theirs:.2f} s (x{ours / theirs:.2f})")
    return extract.with_name("ours") / "explore.html"


def time_explorer(page_file: Path, chromium: str, turns: int) -> None:
    """From the start of loading to the first frame with its charts and table, each time in a new tab with no cache."""
    from playwright.sync_api import sync_playwright

    seconds = []
    with sync_playwright() as driver:
        browser = driver.chromium.launch(executable_path=chromium, args=BROWSER_FLAGS)
        for _ in range(turns):
            page = browser.new_page(offline=True)
            page.goto(page_file.as_uri())
            page.evaluate("new Promise((done) => requestAnimationFrame(() => setTimeout(done)))")
            seconds.append(page.evaluate("performance.getEntriesByName('drawn')[0].startTime") / 1000)
            page.close()
        browser.close()
    print(f"  explorer: {page_file.stat().st_size / 1e6:.1f} MB, drawn in {statistics.median(seconds):.2f} s")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("other", type=Path, nargs="?", help="the checkout to compare with; by default, the release")
    parser.add_argument("--scale", type=float, default=1, help="what multiplies the size of every extract")
    parser.add_argument("--turns", type=int, default=5)
    parser.add_argument("--only", default="", help="run the fits whose title has this word")
    options = parser.parse_args()
    chromium = shutil.which("chromium")
    with TemporaryDirectory() as scratch:
        checkouts = {"ours": Path(__file__).parent.parent, "theirs": options.other or export_release(Path(scratch))}
        commands = {name: sojourn_of(checkout, Path(scratch, name)) for name, checkout in checkouts.items()}
        for number, fit in enumerate(fit for fit in FITS if options.only in fit.title):
            size = round(fit.size * options.scale)
            extract = Path(scratch, str(number), "extract.csv")
            extract.parent.mkdir()
            write_extract(fit.generator, size, extract)
            print(f"{fit.title}, {fit.generator}({size:,})")
            explorer = time_reports(fit, extract, commands, options.turns)
            if chromium:
                time_explorer(explorer, chromium, options.turns)


if __name__ == "__main__":
    main()
