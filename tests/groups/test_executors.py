"""Results do not depend on who computes them."""

import os
import signal
import threading
from concurrent.futures import CancelledError, ThreadPoolExecutor

import numpy as np
import pytest
from distributed import Client, LocalCluster

import pywb

pytestmark = pytest.mark.filterwarnings("ignore")
LIVES = pywb.PolyWeibull([0.7, 8], [120, 85]).rvs(4000, rng=1)
LIVES[1234] = -1
FIT = pywb.fit(pywb.datasets.load("aarset"), "bi-weibull")

WORK = {
    "groups": lambda **how: pywb.fit_groups(LIVES, np.arange(4000) % 100, **how).to_dict(),
    "bootstrap": lambda **how: (
        FIT.quantile(0.1, method="bootstrap", replicates=300, rng=2, **how).to_frame().to_dict()
    ),
    "goodness": lambda **how: FIT.gof(3, replicates=100, **how),
    "adequacy": lambda **how: pywb.study.adequacy([5, 20], 20, "low", 200, rng=4, **how).to_dict(),
    "estimator": lambda **how: pywb.study.estimator(pywb.Gamma(2, 5), [10, 30], 100, rng=5, **how).to_dict(),
}


@pytest.fixture(scope="module")
def client():
    options = {"n_workers": 2, "threads_per_worker": 1, "host": "127.0.0.1", "dashboard_address": None}
    with (
        LocalCluster(
            processes=True, silence_logs=60, scheduler_kwargs={"dashboard_address": "127.0.0.1:0"}, **options
        ) as cluster,
        Client(cluster) as made,
    ):
        yield made


@pytest.mark.parametrize("work", WORK.values(), ids=WORK)
def test_threads_and_dask_agree(work, client):
    expected = work(workers=1)
    assert work(workers=2) == expected
    with ThreadPoolExecutor(3) as pool:
        assert work(executor=pool) == expected
    assert work(executor=client.get_executor()) == expected


class Killing:
    """Kills a worker once the first chunk is done, while it holds others."""

    def __init__(self, client):
        self.executor, self.victim, self.futures, self.unfinished = (
            client.get_executor(),
            min(client.run(os.getpid).values()),
            [],
            0,
        )

    def submit(self, job):
        self.futures.append(self.executor.submit(job))
        if len(self.futures) == 40:
            self.futures[0].result()
            os.kill(self.victim, signal.SIGKILL)
            self.unfinished = sum(not future.done() for future in self.futures)
        return self.futures[-1]


def test_a_worker_can_die_midway(client):
    def study(**how):
        return pywb.study.adequacy(10, 40, "high", 4000, rng=6, **how).to_dict()

    killing = Killing(client)
    assert study(executor=killing) == study()
    assert killing.unfinished > 0


def test_an_executor_that_cancels_its_work_ends_the_call():
    class Closing(ThreadPoolExecutor):
        """It is shut down with the second job still waiting behind the first."""

        gate, submitted = threading.Event(), 0

        def submit(self, job):
            self.submitted += 1
            future = super().submit(lambda: self.gate.wait() and job())
            if self.submitted == 2:
                self.shutdown(wait=False, cancel_futures=True)
                self.gate.set()
            return future

    with pytest.raises(CancelledError):
        pywb.fit_groups(LIVES[:100], np.arange(100) % 2, executor=Closing(1))
