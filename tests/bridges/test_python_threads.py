"""Python threads that share objects, with the GIL or without it."""

import sys
import sysconfig
import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np

import pywb
from pywb import capi

THREADS = 8


def test_neither_module_turns_the_gil_on(run_python):
    code = "import sys, pywb._core, pywb.capi; print(getattr(sys, '_is_gil_enabled', lambda: True)())"
    assert run_python(code).stdout.strip() == str(not sysconfig.get_config_var("Py_GIL_DISABLED"))


def answers(data, fit, life):
    return [
        pywb.fit(data).loglik,
        pywb.fit(data, "lognormal").loglik,
        fit.quantile(0.1, method="calibrated").lower,
        pywb.from_json(fit.to_json()).aic,
        str(fit),
        life.mean(),
        life.ppf([0.1, 0.9]).tolist(),
        pywb.nonparametric.kaplan_meier(data).survival.tolist(),
        capi.address(life) > 0,
    ]


def fresh(seed):
    """Nothing has been asked of these yet, so the threads race to make what they keep."""
    data = pywb.LifeData(pywb.Weibull(2, 10).rvs(60, rng=seed))
    life = pywb.Series([pywb.Gamma(2, 5 + seed), pywb.Weibull(3, 20)])
    return data, pywb.fit(np.array(data.lower), "weibull"), life


def test_threads_that_start_together_get_the_answers_of_one():
    barrier, interval = threading.Barrier(THREADS), sys.getswitchinterval()

    def work(shared):
        barrier.wait()
        return answers(*shared)

    sys.setswitchinterval(1e-5)
    try:
        with ThreadPoolExecutor(THREADS) as pool:
            for seed in range(10):
                assert list(pool.map(work, [fresh(seed)] * THREADS)) == [answers(*fresh(seed))] * THREADS
    finally:
        sys.setswitchinterval(interval)
