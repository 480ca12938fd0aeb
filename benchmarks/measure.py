"""Time and peak memory of a whole process (Linux and macOS)."""

import compileall
import os
import re
import statistics
import subprocess
import sys
import time
from pathlib import Path


def measure(repeats: int, *commands: list[str | Path]) -> list[tuple[float, float]]:
    """For each command, median seconds and largest peak memory in MB. They take turns, to share the machine's moods."""
    # pip compiles the libraries that it installs, but not an editable checkout.
    compileall.compile_dir(Path(__file__).parent.parent, maxlevels=4, quiet=1, rx=re.compile(r"\.venv"))
    rounds = [[_run(command) for command in commands] for _ in range(repeats)]
    return [(statistics.median(s for s, _ in runs), max(mb for _, mb in runs)) for runs in zip(*rounds, strict=True)]


def _run(command: list[str | Path]) -> tuple[float, float]:
    start = time.perf_counter()
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        raise SystemExit(f"Failed: {' '.join(map(str, command))}")
    return time.perf_counter() - start, usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)


def write_extract(generator: str, size: int, path: Path) -> None:
    """In a process of its own: a child's peak memory starts from its parent's."""
    subprocess.run(
        [sys.executable, Path(__file__).with_name("write_extract.py"), generator, str(size), path], check=True
    )


def best_of(repeats, work):
    """The shortest time of a function, within this process, and its result."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        result = work()
        times.append(time.perf_counter() - start)
    return min(times), result
