# cython: language_level=3
"""A user's extension module: it evaluates a distribution without the GIL."""

from pywb cimport capi


def evaluate(dist, double t, double p):
    cdef void* model = capi.handle(dist)
    cdef double values[10]
    with nogil:
        values[0] = capi.pdf(t, model)
        values[1] = capi.logpdf(t, model)
        values[2] = capi.cdf(t, model)
        values[3] = capi.logcdf(t, model)
        values[4] = capi.sf(t, model)
        values[5] = capi.logsf(t, model)
        values[6] = capi.hazard(t, model)
        values[7] = capi.cumhazard(t, model)
        values[8] = capi.ppf(p, model)
        values[9] = capi.isf(p, model)
    return values
