"""The time of a fit, against the first release, which had none of the tests behind the alternatives.

It needs the clone's history. Run it alone: python benchmarks/against_release.py
"""

import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from known_claims import Book, draw_extract
from measure import measure, write_extract

RELEASE = "23f063b"
CLAIMS = "--observed-to 2025-12-31 --no-report"
DOSSIER = "--by risk --dossier --by-age --breaks MAL:13 --breaks LM:37 --breaks LD:61 --max-duration 2190"
# The title, the number of turns, and the command.
FITS = [
    ("Raw laws, 1.6 million claims", 5, f"maintenance many.csv --by risk,employer {CLAIMS}"),
    ("Raw law, 40,000 claims with late closures and a trend", 5, f"maintenance doubtful.csv {CLAIMS}"),
    ("Dossier by age, 80,000 claims", 3, f"maintenance some.csv {DOSSIER} {CLAIMS}"),
    ("Workforce laws, 18,000 rows, GLM", 3, "workforce census.csv --models glm --no-report"),
    ("Workforce laws, 18,000 rows, every family", 3, "workforce census.csv --no-report"),
]


def export_release(folder: Path) -> Path:
    """Write the release's code in that folder, as the package `sojourn`, and compile it."""
    clone = Path(__file__).parent.parent
    archive = subprocess.run(
        ["git", "archive", "--prefix=sojourn/", RELEASE], cwd=clone, check=True, capture_output=True
    )
    subprocess.run(["tar", "x"], input=archive.stdout, cwd=folder, check=True)
    subprocess.run([sys.executable, "-m", "compileall", "-q", folder / "sojourn"], check=True)
    return folder / "sojourn"


if __name__ == "__main__":
    with TemporaryDirectory() as scratch:
        export_release(Path(scratch))
        write_extract("synthetic_claims", 1_600_000, Path(scratch, "many.csv"))
        write_extract("synthetic_claims", 80_000, Path(scratch, "some.csv"))
        write_extract("synthetic_census", 1_200, Path(scratch, "census.csv"))
        doubtful = draw_extract(Book(mean_delay=18, yearly_trend=0.95), seed=0).claims
        doubtful.to_csv(Path(scratch, "doubtful.csv"), index=False)
        for number, (title, turns, words) in enumerate(FITS):
            step, file, *flags = words.split()
            command = [sys.executable, "-m", "sojourn", step, Path(scratch, file), *flags, "--out"]
            (now, _), (then, _) = measure(
                turns,
                [*command, Path(scratch, f"now-{number}")],
                ["env", f"PYTHONPATH={scratch}", *command, Path(scratch, f"then-{number}")],
            )
            print(f"{title}: {now:.2f} s against {then:.2f} s, a ratio of {now / then:.2f}", flush=True)
