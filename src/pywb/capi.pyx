# cython: language_level=3
"""C-level functions over an opaque model handle. `capi.pxd` declares them for `cimport`."""

from cpython.ref cimport Py_INCREF, Py_XDECREF, PyObject
from libc.stdint cimport uintptr_t


cdef extern from "Python.h":
    object PyCapsule_New(void* pointer, const char* name, void (*destructor)(PyObject*) noexcept)
    int PyCapsule_SetContext(object capsule, void* context) except -1
    void* PyCapsule_GetContext(PyObject* capsule)


cdef extern from "_bindings/handle.hpp" namespace "pywb" nogil:
    cdef enum class Function:
        pdf
        logpdf
        cdf
        logcdf
        sf
        logsf
        hazard
        cumhazard
        ppf
        isf

    double evaluate_handle(Function function, double x, const void* model) noexcept


cdef void* handle(object dist) except NULL:
    from pywb import Distribution

    if not isinstance(dist, Distribution):
        raise TypeError(f"a handle needs a pywb distribution, not {type(dist).__name__}.")
    return <void*><uintptr_t>dist._model.address


cdef double pdf(double t, void* model) noexcept nogil:
    return evaluate_handle(Function.pdf, t, model)


cdef double logpdf(double t, void* model) noexcept nogil:
    return evaluate_handle(Function.logpdf, t, model)


cdef double cdf(double t, void* model) noexcept nogil:
    return evaluate_handle(Function.cdf, t, model)


cdef double logcdf(double t, void* model) noexcept nogil:
    return evaluate_handle(Function.logcdf, t, model)


cdef double sf(double t, void* model) noexcept nogil:
    return evaluate_handle(Function.sf, t, model)


cdef double logsf(double t, void* model) noexcept nogil:
    return evaluate_handle(Function.logsf, t, model)


cdef double hazard(double t, void* model) noexcept nogil:
    return evaluate_handle(Function.hazard, t, model)


cdef double cumhazard(double t, void* model) noexcept nogil:
    return evaluate_handle(Function.cumhazard, t, model)


cdef double ppf(double p, void* model) noexcept nogil:
    return evaluate_handle(Function.ppf, p, model)


cdef double isf(double p, void* model) noexcept nogil:
    return evaluate_handle(Function.isf, p, model)


# The capsule is being destroyed, so it is passed as a bare pointer, whose references are not counted.
cdef void release(PyObject* capsule) noexcept:
    Py_XDECREF(<PyObject*>PyCapsule_GetContext(capsule))


def _capsule(dist):
    """The handle as a capsule that keeps the distribution alive."""
    capsule = PyCapsule_New(handle(dist), NULL, release)
    PyCapsule_SetContext(capsule, <void*>dist)
    Py_INCREF(dist)
    return capsule
