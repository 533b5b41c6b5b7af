"""Reading large files beside NumPy and pandas, and a whole command beside importing NumPy."""

import subprocess
import sys
import tempfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd
from numpy.testing import assert_array_equal

import pywb
from bench.page import DOCS, details, header, ratio, row
from bench.timing import best_time, best_times, duration

ROWS, EXPORT_ROWS = 5_000_000, 1_000_000


def report() -> Iterator[str]:
    """Yield the lines of the table."""
    yield header("job", "pywb", "against", "its time", "time ratio")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "life.csv"
        rng = np.random.default_rng(1)
        pairs = zip((100 * rng.weibull(1.7, ROWS)).tolist(), rng.integers(0, 2, ROWS).tolist(), strict=True)
        path.write_text("time,event\n" + "".join(f"{time:.8g},{event}\n" for time, event in pairs))

        def by_numpy() -> np.ndarray:
            return np.loadtxt(path, delimiter=",", skiprows=1)

        assert_array_equal(pywb.read(path).lower, by_numpy()[:, 0])
        ours, theirs = best_times(lambda: pywb.read(path), by_numpy)
    yield row(
        f"reading {ROWS:,} rows of CSV",
        duration(ours),
        "`numpy.loadtxt`",
        duration(theirs),
        ratio(ours / theirs),
    )

    def python(*arguments: object) -> None:
        subprocess.run([sys.executable, *map(str, arguments)], check=True, capture_output=True)

    ours, theirs = best_times(
        lambda: python("-m", "pywb", "fit", DOCS.parent / "examples/aarset.csv"),
        lambda: python("-c", "import numpy"),
    )
    yield row(
        "`pywb fit` on 50 rows",
        duration(ours),
        '`python -c "import numpy"`',
        duration(theirs),
        ratio(ours / theirs),
    )
    yield ""
    yield from _exports()


# Prints how far the resident memory rose while a file was read. It runs in a process of its own, on Linux.
PEAK = """
import re, sys, pywb
def resident(name):
    return 1024 * int(re.search(name + r":\\s+(\\d+)", open("/proc/self/status").read())[1])
pywb.read(sys.argv[1])
before = resident("VmRSS")
pywb.read(sys.argv[2])
print(resident("VmHWM") - before)
"""


def _exports() -> Iterator[str]:
    rng, rows = np.random.default_rng(1), EXPORT_ROWS
    words = pd.DataFrame(
        {"status": rng.choice(["F", "S"], rows), "site": rng.choice(["North", "Quay 4"], rows)}
    )
    hours = (1 + 900 * rng.weibull(2, rows)).round(1)
    days = np.datetime64("2015-01-01") + rng.integers(0, 1500, rows)
    seconds = np.datetime64("2015-01-01T00:00:00") + rng.integers(0, 10**8, rows)
    frames = {
        "hours and words": words.assign(hours=hours),
        "dates": words.assign(installed=days, removed=days + rng.integers(1, 2000, rows)),
        "dates with times": words.assign(installed=seconds, removed=seconds + rng.integers(1, 10**8, rows)),
        "a serial number on each row": words.assign(hours=hours, serial=[f"SN{k:07}" for k in range(rows)]),
    }
    yield header(
        f"{rows:,} rows with", "`read`", "`pandas.read_csv`", "time ratio", "`from_frame`", "memory / file"
    )
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "life.csv"
        for name, frame in frames.items():
            frame.to_csv(path, index=False)
            dates = [column for column in frame if column in ("installed", "removed")]
            ours, theirs = best_times(partial(pywb.read, path), partial(pd.read_csv, path, parse_dates=dates))
            command = [sys.executable, "-c", PEAK, DOCS.parent / "examples/aarset.csv", path]
            peak = int(subprocess.run(command, check=True, capture_output=True).stdout)
            from_frame = best_time(partial(pywb.LifeData.from_frame, frame), seconds=1)
            times = duration(ours), duration(theirs), ratio(ours / theirs), duration(from_frame)
            yield row(name, *times, ratio(peak / path.stat().st_size))
        yield ""
        yield from details(_other_inputs(frames["hours and words"], Path(folder)))


def _other_inputs(frame: pd.DataFrame, folder: Path) -> Iterator[str]:
    parquet, packed, plain = (folder / name for name in ("life.parquet", "life.csv.gz", "life.csv"))
    frame.to_parquet(parquet)
    frame.to_csv(packed, index=False, compression={"method": "gzip", "compresslevel": 1})
    frame.to_csv(plain, index=False)
    yield header(f"{len(frame):,} rows of hours and words", "`read`", "pandas", "time ratio")
    for name, ours, theirs in (
        ("from Parquet", partial(pywb.read, parquet), partial(pd.read_parquet, parquet)),
        ("from gzip", partial(pywb.read, packed), partial(pd.read_csv, packed)),
        (
            "half of them, by `where`",
            partial(pywb.read, plain, where="site=North"),
            lambda: pd.read_csv(plain).query("site == 'North'"),
        ),
    ):
        own, other = best_times(ours, theirs)
        yield row(name, duration(own), duration(other), ratio(own / other))
