"""The peak resident memory of a fit beyond its input. Each fit has a new process."""

import subprocess
import sys
import tempfile
import warnings
from collections.abc import Iterator
from pathlib import Path

import numpy as np

import pywb
from bench import peers, reference
from bench.page import header, row

STATUS = Path("/proc/self/status")
PEER_ROWS = 100_000
LARGE_ROWS = 5_000_000
# A small fit comes first, so that imports and code are not counted.
WARM_ROWS = 100
WITH_COLUMN = {"Weibull, with counts": "count", "Weibull, with late entry": "entry"}


def report() -> Iterator[str]:
    """Yield the lines of the table."""
    if not STATUS.exists():
        yield "Not measured: peak memory is read from Linux's `/proc`."
        return
    yield header("fit", "library", "rows", "peak beyond the input", "bytes a row")
    for library in (*peers.PEERS, "pywb"):
        yield _measure("Weibull", library, *reference.censored(PEER_ROWS))
    for model in ("Weibull", *WITH_COLUMN):
        yield _measure(model, "pywb", *reference.censored(LARGE_ROWS))
    times = reference.sample(*reference.THREE_MODES, LARGE_ROWS)
    yield _measure("tri-Weibull", "pywb", times, np.ones(LARGE_ROWS, bool))


def _measure(model: str, library: str, times, failed) -> str:
    # The arrays are read from files, because drawing them would leave a peak of its own.
    with tempfile.TemporaryDirectory() as folder:
        np.save(Path(folder, "times.npy"), times)
        np.save(Path(folder, "failed.npy"), failed)
        peak = int(subprocess.check_output([sys.executable, "-m", "bench.memory", model, library, folder]))
    each = peak / len(times)
    return row(model, library, f"{len(times):,}", f"{peak / 1e6:.1f} MB", f"{each:,.1f}")


def _resident(field: str) -> int:
    return 1024 * int(STATUS.read_text().partition(field + ":")[2].split()[0])


def _peak(model: str, library: str, folder: str) -> int:
    times, failed = np.load(Path(folder, "times.npy")), np.load(Path(folder, "failed.npy"))
    name = WITH_COLUMN.get(model)
    column = times / 4 if name == "entry" else np.full(len(times), 2.0)

    def fit(times, failed):
        if name:
            return pywb.fit(pywb.LifeData(times, failed, **{name: column[: len(times)]}), "weibull").se
        if model == "tri-Weibull":
            return pywb.fit(times, modes=3).se
        return {**peers.PEERS, "pywb": peers.by_pywb}[library](times, failed)

    fit(times[:WARM_ROWS], failed[:WARM_ROWS])
    before = _resident("VmRSS")
    fit(times, failed)
    return _resident("VmHWM") - before


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    print(_peak(*sys.argv[1:]))
