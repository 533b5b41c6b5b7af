"""The censored Weibull fit from ten rows to ten million, in every library."""

import time
from collections.abc import Iterator
from functools import partial

from matplotlib.figure import Figure

from bench import peers, reference
from bench.page import DOCS, Detail, header, ratio, row
from bench.timing import best_time, duration

SIZES = [10**power for power in range(1, 8)]
SECONDS = 0.3
# A peer that takes longer than this is not given ten times the rows.
PATIENCE = 1.5
SURVREG = "R's survreg"


def report() -> Iterator[str]:
    """Yield the lines of the table, and draw the chart."""
    names = [*peers.PEERS, *([SURVREG] if peers.has_r("survival") else [])]
    taken: dict[str, list[float]] = {name: [] for name in ("pywb", *names)}
    for fit in peers.PEERS.values():
        fit(*reference.censored(SIZES[0]))  # The first call imports the library.
    yield Detail(header("rows", *taken, "times faster than the fastest"))
    leads = []
    for rows in SIZES:
        data = reference.censored(rows)
        ours = peers.by_pywb(*data)
        times = {"pywb": best_time(partial(peers.by_pywb, *data), 3 * SECONDS)}
        for name in names:
            if not taken[name] or taken[name][-1] <= PATIENCE:
                theirs, times[name] = _time(name, data)
                peers.check(f"on {rows:,} rows, {name}", ours, theirs)
        for name, seconds in times.items():
            taken[name].append(seconds)
        lead = min((times[name] / times["pywb"] for name in names if name in times), default=None)
        verdict = "" if lead is None else ratio(lead)
        leads += [f"{verdict} on {rows:,} rows"] if verdict else []
        cells = (duration(times[name]) if name in times else "skipped" for name in taken)
        yield Detail(row(f"{rows:,}", *cells, verdict))
    yield f"Against the fastest peer, pywb is {', '.join(leads)}."
    yield f"A peer is skipped once it has taken over {PATIENCE} s on a smaller sample."
    if SURVREG not in names:
        yield f"{SURVREG} was not installed, so it was not measured."
    _draw(taken)


def _time(name: str, data):
    if name == SURVREG:
        return peers.time_survreg(*data, SECONDS)
    job, start = partial(peers.PEERS[name], *data), time.perf_counter()
    answer = job()
    first = time.perf_counter() - start
    return answer, first if first > PATIENCE else min(first, best_time(job, SECONDS))


def _draw(taken: dict[str, list[float]]) -> None:
    figure = Figure(figsize=(8, 4.5), layout="constrained")
    axes = figure.subplots()
    for (name, seconds), marker in zip(taken.items(), "osD^vPX*h", strict=False):
        style = {"color": "black", "linewidth": 2.5} if name == "pywb" else {"linewidth": 1.2}
        axes.loglog(SIZES[: len(seconds)], seconds, marker=marker, markersize=5, label=name, **style)
    axes.set(
        xlabel="rows", ylabel="seconds (lower is faster)", title="One censored Weibull fit, on one thread"
    )
    axes.grid(alpha=0.3)
    axes.spines[["top", "right"]].set_visible(False)
    figure.legend(loc="outside right center", frameon=False)
    figure.savefig(DOCS / "images" / "benchmarks.png", dpi=110)
