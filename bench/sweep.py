"""The default fit on every kind of row and at every size: wrong answers, false modes and time."""

import sys
import time
from collections.abc import Iterator
from pathlib import Path

import numpy as np

import pywb
from bench.page import Detail, header, ratio, row
from bench.timing import duration

sys.path.append(str(Path(__file__).resolve().parents[1] / "tests"))
from oracles import family_sweep
from oracles.sweep import KINDS, ONE_MODE, SAME_MAXIMUM, TWO_MODES, many_starts, sample

# For each number of rows: the seeds, and how many of those also get the many-start search, which is slow.
SEEDS = {100: (300, 45), 1_000: (300, 30), 10_000: (150, 15), 100_000: (30, 3), 1_000_000: (6, 1)}
STARTS = 6
# Where the likelihood is level there is no maximum to return, and a note is given only above some such gain.
NOTABLE_GAIN = 3.5
FAMILY_SAMPLES, FAMILY_STARTS = range(3000, 3360), 50


def report() -> Iterator[str]:
    """Yield the lines of the tables."""
    times: dict[tuple[str, int], list[tuple[float, float]]] = {}
    yield header("kind of row", "truth is higher", "by over 3.5", "many starts are higher", "false modes")
    for kind in KINDS:
        yield _errors(kind, times)
    yield ""
    yield Detail(header("kind of row", *(f"{rows:,} rows" for rows in SEEDS)))
    for kind in KINDS:
        yield Detail(row(kind, *(_time_cell(np.array(times[kind, rows])) for rows in SEEDS)))
    for rows in (min(SEEDS), max(SEEDS)):
        medians = [np.median(np.array(times[kind, rows])[:, 0]) for kind in KINDS]
        span = f"{duration(min(medians))} to {duration(max(medians))}"
        yield f"On {rows:,} rows the default fit takes {span}, by kind."
    yield ""
    yield from _named_families()


def _errors(kind: str, times: dict[tuple[str, int], list[tuple[float, float]]]) -> str:
    below_truth, below_starts, false = [], [], {}
    for rows, (seeds, searched) in SEEDS.items():
        for seed in range(seeds):
            population = TWO_MODES[seed % len(TWO_MODES)]
            plain = _timed_fit(ONE_MODE, kind, rows, seed, times)
            false.setdefault(rows, []).append(len(plain.params["shape"]) > 1)
            try:
                data = _timed_fit(population, kind, rows, seed, times).data
            except pywb.NoMaximumError:
                # In a small sample, every unit found running can be younger than every one found failed.
                continue
            fit = pywb.fit(data, modes=2)
            warned = any("signs of" in note for note in fit.notes)
            below_truth.append(0 if warned else pywb.PolyWeibull(**population).loglik(data) - fit.loglik)
            if seed < searched:
                below_starts.append(many_starts(data, population, STARTS, seed) - fit.loglik)
    return row(
        kind,
        _count(np.array(below_truth) > SAME_MAXIMUM),
        _count(np.array(below_truth) > NOTABLE_GAIN),
        _count(np.array(below_starts) > SAME_MAXIMUM),
        f"{np.concatenate(list(false.values())).mean():.1%}",
    )


def _timed_fit(
    population: dict[str, list[float]],
    kind: str,
    rows: int,
    seed: int,
    times: dict[tuple[str, int], list[tuple[float, float]]],
) -> pywb.Fit:
    """Each fit gets data of its own, since the first fit to any data also prepares them."""
    least = []
    for model in ("weibull", "poly-weibull"):
        taken = []
        # The lesser of two times leaves out most of the machine's own stalls.
        for _ in range(2):
            data = sample(population, kind, rows, seed)
            start = time.perf_counter()
            fit = pywb.fit(data, model)
            taken.append(time.perf_counter() - start)
        least.append(min(taken))
    times.setdefault((kind, rows), []).append((least[1], least[1] / least[0]))
    return fit


def _count(flags: np.ndarray) -> str:
    return f"{flags.sum()} of {flags.size}"


def _time_cell(measured: np.ndarray) -> str:
    seconds, ratios = measured.T
    return f"{duration(np.median(seconds))}, {duration(seconds.max())}, {ratio(ratios.max())}"


def _named_families() -> Iterator[str]:
    misses = dict.fromkeys(family_sweep.FAMILIES, 0)
    for seed in FAMILY_SAMPLES:
        data = family_sweep.sample(seed)
        for family in misses:
            misses[family] += family_sweep.shortfall(data, family, FAMILY_STARTS, seed) > SAME_MAXIMUM
    fits, missed = len(misses) * len(FAMILY_SAMPLES), sum(misses.values())
    where = ", ".join(f"{count} in `{family}`" for family, count in misses.items() if count)
    yield (
        f"In {fits:,} fits of {len(misses)} named families, {FAMILY_STARTS} random starts found a higher "
        f"regular maximum {missed} times ({missed / fits:.2%})" + (f": {where}." if where else ".")
    )
