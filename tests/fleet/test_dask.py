"""A cluster gives the table that one machine does."""

import os
import signal

import dask
import dask.dataframe
import pytest
from distributed import Client, LocalCluster, as_completed, futures_of
from fleet.fleets import assert_same, awkward

import pywb

pytestmark = pytest.mark.filterwarnings("ignore")


def test_nothing_runs_until_it_is_asked_for():
    def refuse(*arguments, **keywords):
        raise AssertionError("it was computed")

    frame = awkward(6)
    # Most parts then have only running units, and most buckets are empty.
    parts = dask.dataframe.from_pandas(frame.sort_values("status", ignore_index=True), npartitions=40)
    with dask.config.set(scheduler=refuse):
        table = pywb.group_table(parts, "part", pool=True)
    assert_same(table.compute(), pywb.group_table(frame, "part", pool=True))


@pytest.mark.parametrize("pool", [False, True])
def test_a_worker_can_die_midway(pool):
    frame, options = awkward(1500), {"ahead": [365], "pool": pool}
    where = {
        "host": "127.0.0.1",
        "dashboard_address": None,
        "scheduler_kwargs": {"dashboard_address": "127.0.0.1:0"},
    }
    with (
        LocalCluster(n_workers=2, threads_per_worker=1, silence_logs=60, **where) as cluster,
        Client(cluster) as client,
    ):
        victim = next(iter(client.run(os.getpid).values()))
        table = pywb.group_table(
            dask.dataframe.from_pandas(frame, npartitions=12), "part", **options
        ).persist()
        parts = futures_of(table)
        next(iter(as_completed(parts)))
        os.kill(victim, signal.SIGKILL)
        assert not all(part.done() for part in parts)
        assert_same(table.compute(), pywb.group_table(frame, "part", **options))
