# cython: language_level=3, boundscheck=False, wraparound=False
"""Parallel loops over a fleet, which call pywb without the GIL."""

from cython.parallel cimport prange
from libc.math cimport NAN, expm1

import numpy as np

from pywb cimport capi
from pywb.capi import Fitter


def expected_failures(dist, const double[::1] ages, double horizon):
    """How many of the units, now at these ages, will fail within the horizon."""
    cdef void* model = capi.handle(dist)
    cdef double total = 0
    cdef Py_ssize_t i
    for i in prange(ages.shape[0], nogil=True):
        total += -expm1(capi.logsf(ages[i] + horizon, model) - capi.logsf(ages[i], model))
    return total


cdef double b10_of(void* fitter, const double* times, size_t rows) noexcept nogil:
    cdef void* data = capi.data_new(times, NULL, NULL, rows)
    cdef void* fit = capi.fit_new(fitter, data) if data else NULL
    cdef double life = NAN
    if fit and capi.fit_status(fit) == capi.CONVERGED:
        life = capi.ppf(0.1, capi.fit_model(fit))
    capi.fit_free(fit)
    capi.data_free(data)
    return life


def b10_lives(const double[:, ::1] batches, model="weibull"):
    """The B10 life of each row of failure times: NaN where the fit has no regular maximum."""
    fitter = Fitter(model)
    cdef void* handle = capi.fitter_handle(fitter)
    lives = np.empty(batches.shape[0])
    cdef double[::1] out = lives
    cdef Py_ssize_t i
    for i in prange(batches.shape[0], nogil=True):
        out[i] = b10_of(handle, &batches[i, 0], batches.shape[1])
    return lives
