"""The stage that the work has reached, shown on standard error without filling the screen or the log."""

import shutil
import sys
import threading
import time

# In a log, a stage is printed after a silence as long as the work so far, within these bounds, in seconds.
SHORTEST_SILENCE = 10.0
_LONGEST_SILENCE = 60.0


def with_seconds(stage: str, start: float) -> str:
    """A stage after the seconds since `start`, which is a reading of `time.monotonic`."""
    return f"[{time.monotonic() - start:5.1f} s] {stage}"


def _silence(seconds_so_far: float) -> float:
    return min(max(seconds_so_far, SHORTEST_SILENCE), _LONGEST_SILENCE)


class StageLine:
    """On a terminal, one line that each stage rewrites. In a log, a line now and then."""

    def __init__(self) -> None:
        self._stage = ""
        self._start = 0.0
        self._width_drawn = 0
        self._timer: threading.Timer | None = None
        self._lock = threading.Lock()

    def show(self, stage: str, start: float) -> None:
        if sys.stderr.isatty():
            # A line that wraps could not be rewritten.
            self._draw(with_seconds(stage, start)[: shutil.get_terminal_size().columns - 1])
            return
        with self._lock:
            self._stage = stage
            self._start = start
            if self._timer is None:
                # A long stage says nothing until it ends, so only a timer can tell that it has lasted.
                self._timer = threading.Timer(_silence(time.monotonic() - start), self._log)
                self._timer.daemon = True
                self._timer.start()

    def clear(self) -> None:
        """Make way for another line, or for the end of the command."""
        if self._width_drawn:
            self._draw("")
        with self._lock:
            if self._timer:
                self._timer.cancel()
                self._timer = None

    def _draw(self, line: str) -> None:
        print(f"\r{' ' * self._width_drawn}\r{line}", end="", file=sys.stderr, flush=True)
        self._width_drawn = len(line)

    def _log(self) -> None:
        with self._lock:
            # A timer may fire just as it is cancelled.
            if self._timer is threading.current_thread():
                self._timer = None
                print(with_seconds(self._stage, self._start), file=sys.stderr, flush=True)
