"""Reading a large file beside `numpy.loadtxt`, and a whole command beside importing NumPy."""

import subprocess
import sys
import tempfile
import tracemalloc
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from numpy.testing import assert_array_equal

import pywb
from bench.page import DOCS, header, miss_mark, ratio, row
from bench.timing import best_times, duration

ROWS = 5_000_000


def report() -> Iterator[str]:
    """Yield the lines of the table."""
    yield header("job", "pywb", "against", "its time", "time ratio", "at most")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "life.csv"
        rng = np.random.default_rng(1)
        pairs = zip((100 * rng.weibull(1.7, ROWS)).tolist(), rng.integers(0, 2, ROWS).tolist(), strict=True)
        path.write_text("time,event\n" + "".join(f"{time:.8g},{event}\n" for time, event in pairs))

        def by_numpy() -> np.ndarray:
            return np.loadtxt(path, delimiter=",", skiprows=1)

        assert_array_equal(pywb.read(path).lower, by_numpy()[:, 0])
        ours, theirs = best_times(lambda: pywb.read(path), by_numpy)
        tracemalloc.start()
        pywb.read(path)
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
    yield row(
        f"reading {ROWS:,} rows of CSV",
        duration(ours),
        "`numpy.loadtxt`",
        duration(theirs),
        ratio(ours / theirs),
        "1.3x" + miss_mark(ours / theirs <= 1.3),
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
        "1.5x" + miss_mark(ours / theirs <= 1.5),
    )
    yield ""
    yield f"Reading peaks at {peak / ROWS:.0f} bytes a row of working memory, beside the 16 of the result."
