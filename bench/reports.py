"""The time and the size of a report, from a file to HTML."""

import subprocess
import sys
import tempfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import numpy as np

from bench.page import Detail, header, row
from bench.timing import best_time, duration

COMMANDS = {
    "Weibull": "fit --model weibull",
    "poly-Weibull, with the modes chosen": "fit",
    "Weibull in 3 groups": "fit --model weibull --by volts",
    "accelerated test": "accelerated --law volts=power --use volts=0.5",
}
SIZES = (100, 1_000_000)


def _write(path: Path, size: int) -> None:
    rng = np.random.default_rng(1)
    volts = rng.integers(1, 4, size)
    life, removal = 1000 * rng.weibull(2, size) / volts, rng.uniform(0, 1500, size)
    rows = np.column_stack([np.minimum(life, removal), life < removal, volts])
    np.savetxt(path, rows, "%.8g", ",", header="hours,failed,volts", comments="")


def report() -> Iterator[str]:
    yield Detail(header("report", *(f"{size:,} rows" for size in SIZES)))
    longest = dict.fromkeys(SIZES, 0.0)
    with tempfile.TemporaryDirectory() as folder:
        page = Path(folder, "report.html")
        for size in SIZES:
            _write(Path(folder, f"{size}.csv"), size)
        for name, words in COMMANDS.items():
            cells = []
            for size in SIZES:
                command = [
                    sys.executable,
                    "-m",
                    "pywb",
                    *words.split(),
                    f"{folder}/{size}.csv",
                    "--report",
                    page,
                ]
                seconds = best_time(partial(subprocess.run, command, check=True, capture_output=True), 2)
                longest[size] = max(longest[size], seconds)
                cells.append(f"{duration(seconds)}, {page.stat().st_size / 1000:.0f} kB")
            yield Detail(row(name, *cells))
    times = " and ".join(f"{duration(seconds)} on {size:,} rows" for size, seconds in longest.items())
    yield f"The slowest of {len(COMMANDS)} kinds of report takes {times}."
