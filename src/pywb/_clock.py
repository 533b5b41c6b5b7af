"""A line on the terminal that shows a command to be at work, whenever it has no progress bar to show."""

import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from pywb._text import is_terminal

# It appears once nothing has been shown for this many seconds, and is then redrawn at this interval.
PATIENCE, INTERVAL = 1.5, 0.25
# The line is this wide, so that it covers most of any progress bar that has stalled.
WIDTH = 79


class Clock:
    def __init__(self) -> None:
        self._lock, self._is_drawn, self._last_shown = threading.RLock(), False, 0.0

    def _draw(self, text: str) -> None:
        with suppress(OSError, ValueError):
            sys.stderr.write(f"\r{text:<{WIDTH}}\r")
            sys.stderr.flush()
        self._is_drawn = bool(text)

    @contextmanager
    def hidden(self) -> Iterator[None]:
        """For anything else that is written to the terminal."""
        with self._lock:
            if self._is_drawn:
                self._draw("")
            try:
                yield
            finally:
                self._last_shown = time.monotonic()

    @contextmanager
    def running(self, name: str) -> Iterator[None]:
        if not is_terminal(sys.stderr):
            yield
            return
        ended = threading.Event()
        self._last_shown = began = time.monotonic()

        def tick() -> None:
            while not ended.wait(INTERVAL):
                with self._lock:
                    if not ended.is_set() and (now := time.monotonic()) - self._last_shown > PATIENCE:
                        self._draw(f"{name}: working, {now - began:.0f} s")

        threading.Thread(target=tick, daemon=True).start()
        try:
            yield
        finally:
            with self.hidden():
                ended.set()


CLOCK = Clock()
