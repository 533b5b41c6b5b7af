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
from bench.page import Detail, header, row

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
    samples = [("Weibull", name, *reference.censored(PEER_ROWS)) for name in (*peers.PEERS, "pywb")]
    samples += [(model, "pywb", *reference.censored(LARGE_ROWS)) for model in ("Weibull", *WITH_COLUMN)]
    times = reference.sample(*reference.THREE_MODES, LARGE_ROWS)
    samples.append(("tri-Weibull", "pywb", times, np.ones(LARGE_ROWS, bool)))
    yield Detail(header("fit", "library", "rows", "bytes a row"))
    each = []
    for model, library, times, failed in samples:
        each.append(_measure(model, library, times, failed))
        yield Detail(row(model, library, f"{len(times):,}", f"{each[-1]:,.1f}"))
    theirs, (ours, *large) = each[: len(peers.PEERS)], each[len(peers.PEERS) :]
    yield (
        f"On {PEER_ROWS:,} rows pywb takes {ours:.0f} bytes a row, and the peers {min(theirs):.0f} to "
        f"{max(theirs):.0f}. On {LARGE_ROWS:,} it takes {large[0]:.0f}, or up to {max(large):.0f} with "
        "counts, late entry or three modes."
    )


def _measure(model: str, library: str, times, failed) -> float:
    # The arrays are read from files, because drawing them would leave a peak of its own.
    with tempfile.TemporaryDirectory() as folder:
        np.save(Path(folder, "times.npy"), times)
        np.save(Path(folder, "failed.npy"), failed)
        peak = int(subprocess.check_output([sys.executable, "-m", "bench.memory", model, library, folder]))
    return peak / len(times)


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
