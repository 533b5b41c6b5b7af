"""A fleet's nightly table, from Parquet: its time and peak memory. Each job has a new process."""

import json
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
import polars

import pywb
from bench.page import header, ratio, row
from bench.timing import best_time, best_times, duration

# A file has 20,000 part numbers in each 5 million rows.
PARTS, ROWS_IN_A_FILE = 2000, 500_000
JOB: dict[str, Any] = {"b_life": 10, "ahead": [365]}
WAYS = {"one thread": 1, "two threads": 2, "Dask, two workers": 1}


def write_fleet(folder: str, files: int) -> None:
    """Each part number's units are spread over all the files."""
    rng = np.random.default_rng(1)
    sizes, scales = rng.lognormal(4.4, 1.5, PARTS * files), rng.lognormal(8.6, 0.5, PARTS * files)
    names = polars.Series(np.char.add("PN-", np.arange(PARTS * files).astype(str)))
    for k in range(files):
        part = rng.choice(len(sizes), ROWS_IN_A_FILE, p=sizes / sizes.sum())
        age, life = rng.integers(30, 1500, len(part)), np.ceil(scales[part] * rng.weibull(1.8, len(part)))
        columns = {"part": names[part], "days": np.minimum(age, life), "failed": life <= age}
        polars.DataFrame(columns).write_parquet(Path(folder, f"{k}.parquet"))


def _resident(field: str) -> int:
    return 1024 * int(Path("/proc/self/status").read_text().partition(field + ":")[2].split()[0])


def _in_memory(folder: str, workers: int) -> dict[str, float]:
    def grouped() -> Any:
        sums = polars.len(), polars.col("failed").sum(), polars.col("days").log().mean()
        return polars.read_parquet(folder).group_by("part").agg(*sums)

    pywb.group_table(polars.read_parquet(folder, n_rows=1000), "part", **JOB)
    before, start = _resident("VmRSS"), time.perf_counter()
    frame = polars.read_parquet(folder)
    own = _resident("VmRSS") - before
    pywb.group_table(frame, "part", workers=workers, **JOB)
    found = {"seconds": time.perf_counter() - start, "peak": _resident("VmHWM") - before, "frame": own}
    del frame
    return found | {"floor": best_time(grouped, 2)}


def _on_dask(folder: str) -> dict[str, float]:
    import dask.dataframe
    from distributed import Client, LocalCluster

    where = {
        "host": "127.0.0.1",
        "dashboard_address": None,
        "scheduler_kwargs": {"dashboard_address": "127.0.0.1:0"},
    }
    with (
        LocalCluster(n_workers=2, threads_per_worker=1, silence_logs=60, **where) as cluster,
        Client(cluster) as client,
    ):
        frame = dask.dataframe.read_parquet(folder)
        pywb.group_table(frame.partitions[:2].head(1000, compute=False), "part", **JOB).compute()
        before, start = client.run(_resident, "VmRSS"), time.perf_counter()
        pywb.group_table(frame, "part", **JOB).compute()
        seconds, peaks = time.perf_counter() - start, client.run(_resident, "VmHWM")
    return {"seconds": seconds, "peak": sum(peaks.values()) - sum(before.values())}


def _measure(folder: str, way: str) -> dict[str, float]:
    threads = {"POLARS_MAX_THREADS": str(WAYS[way])}
    printed = subprocess.check_output(
        [sys.executable, "-m", "bench.pipelines", folder, way], env=os.environ | threads
    )
    return json.loads(printed)


def _scoring() -> str:
    rng = np.random.default_rng(1)
    load, age = rng.normal(size=10**6), rng.uniform(0, 800, 10**6)
    fit = pywb.regress(
        pywb.LifeData(1000 * rng.weibull(2, 10**6) * np.exp(-0.3 * load), covariates={"load": load}), ["load"]
    )
    units, p = pywb.LifeData(age, np.zeros(10**6, bool), covariates={"load": load}), fit.params

    def by_hand() -> Any:
        scale = np.exp(p["intercept"] + p["load"] * load)
        return -np.expm1((age / scale) ** p["shape"] - ((age + 90) / scale) ** p["shape"])

    np.testing.assert_allclose(pywb.risk(fit, 90, units, method="wald").probability, by_hand(), rtol=1e-8)
    ours, theirs = best_times(lambda: pywb.risk(fit, 90, units, method="wald"), by_hand)
    return (
        f"The risks of a million units with their Wald limits take {duration(ours)}, which is "
        f"{ratio(ours / theirs)} "
        f"NumPy's time without limits. That fit takes {len(fit.to_json(data=False)):,} bytes without its "
        "data."
    )


def report() -> Iterator[str]:
    """Yield the lines of the table."""
    if not Path("/proc/self/status").exists():
        yield "Not measured: peak memory is read from Linux's `/proc`."
        return
    yield header(
        "rows", "run on", "time", "against Polars's read and group-by", "peak memory", "against the frame"
    )
    for files in (10, 100):
        with tempfile.TemporaryDirectory() as folder:
            write_fleet(folder, files)
            each = {way: _measure(folder, way) for way in WAYS}
        for way, own in each.items():
            against = ratio(own["seconds"] / own["floor"]) if "floor" in own else ""
            memory = (
                f"{own['peak'] / 1e6:,.0f} MB",
                ratio(own["peak"] / own.get("frame", each["one thread"]["frame"])),
            )
            yield row(
                f"{files * ROWS_IN_A_FILE // 10**6} million", way, duration(own["seconds"]), against, *memory
            )
    yield ""
    yield _scoring()


if __name__ == "__main__":
    from bench import pipelines  # Under its own name, so that Dask's workers can find its functions.

    place, how = sys.argv[1:]
    print(json.dumps(pipelines._on_dask(place) if "Dask" in how else pipelines._in_memory(place, WAYS[how])))
