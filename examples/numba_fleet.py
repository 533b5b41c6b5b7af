"""Call pywb from parallel Numba loops. The signatures are those in pywb/capi.pxd."""

import ctypes
from ctypes import c_double, c_size_t, c_void_p
from typing import Any

import numba
import numpy as np
from numba.extending import get_cython_function_address
from numpy.typing import NDArray

import pywb
from pywb import capi


def function(name: str, result: Any, *arguments: Any) -> Any:
    return ctypes.CFUNCTYPE(result, *arguments)(get_cython_function_address("pywb.capi", name))


# A handle travels as an integer of a pointer's size, which Numba can compare with 0.
Handle = c_size_t
logsf = function("logsf", c_double, c_double, Handle)
ppf = function("ppf", c_double, c_double, Handle)
data_new = function("data_new", Handle, c_void_p, Handle, Handle, c_size_t)
data_free = function("data_free", None, Handle)
fit_new = function("fit_new", Handle, Handle, Handle)
fit_status = function("fit_status", ctypes.c_int, Handle)
fit_model = function("fit_model", Handle, Handle)
fit_free = function("fit_free", None, Handle)
CONVERGED = 0


@numba.njit(parallel=True)
def expected_failures(model: int, ages: NDArray[np.float64], horizon: float) -> float:
    """How many of the units, now at these ages, will fail within the horizon."""
    total = 0.0
    for i in numba.prange(len(ages)):
        total += -np.expm1(logsf(ages[i] + horizon, model) - logsf(ages[i], model))
    return total


@numba.njit(parallel=True)
def b10_lives(fitter: int, batches: NDArray[np.float64]) -> NDArray[np.float64]:
    """The B10 life of each row of a C-ordered array: NaN where the fit has no regular maximum."""
    lives = np.full(len(batches), np.nan)
    for i in numba.prange(len(batches)):
        data = data_new(batches[i].ctypes.data, 0, 0, batches.shape[1])
        fit = fit_new(fitter, data)
        if fit != 0 and fit_status(fit) == CONVERGED:
            lives[i] = ppf(0.1, fit_model(fit))
        fit_free(fit)
        data_free(data)
    return lives


if __name__ == "__main__":
    # A handle is valid only while its object is alive, so both have names.
    life, weibull = pywb.Weibull(2, 1000), capi.Fitter("weibull")
    failures = expected_failures(capi.address(life), np.linspace(0, 900, 10_000), 100.0)
    print(f"{failures:.1f} failures expected in the next 100 hours")
    b10 = b10_lives(capi.address(weibull), life.rvs((1000, 30), rng=1))
    print(f"median B10 life of the batches: {np.median(b10):.1f} hours")
