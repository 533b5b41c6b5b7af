# cython: language_level=3, freethreading_compatible=True
"""C-level functions over opaque handles, for Cython and Numba. `capi.pxd` declares and describes them."""

from cpython.ref cimport Py_INCREF, Py_XDECREF, PyObject
from libc.stdint cimport uint64_t, uintptr_t

import pywb as _pywb
from pywb._fitting.request import read_request as _read_request


cdef extern from "Python.h":
    object PyCapsule_New(void* pointer, const char* name, void (*destructor)(PyObject*) noexcept)
    int PyCapsule_SetContext(object capsule, void* context) except -1
    void* PyCapsule_GetContext(PyObject* capsule)


cdef extern from "_bindings/handles.hpp" namespace "pywb" nogil:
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

    double evaluate "pywb::core::handles::evaluate"(Function function, double x, const void* model) noexcept
    double core_moment "pywb::core::handles::moment_of"(double k, void* model) noexcept
    size_t core_model_size "pywb::core::handles::model_size"(void* model) noexcept
    const double* core_model_values "pywb::core::handles::model_values"(void* model) noexcept
    void* core_model_new "pywb::core::handles::model_new"(void* like, const double* values) noexcept
    void core_model_free "pywb::core::handles::model_free"(void* model) noexcept
    void* core_data_new "pywb::core::handles::data_new"(
        const double* time, const unsigned char* event, const double* count, size_t rows
    ) noexcept
    void* core_data_from_intervals "pywb::core::handles::data_from_intervals"(
        const double* lower, const double* upper, const double* count, const double* entry,
        const double* cutoff, size_t rows
    ) noexcept
    void* core_data_with_causes "pywb::core::handles::data_with_causes"(
        void* data, const uint64_t* candidates, size_t causes
    ) noexcept
    void core_data_free "pywb::core::handles::data_free"(void* data) noexcept
    double core_loglik "pywb::core::handles::loglik_of"(void* model, void* data) noexcept
    double core_derivatives "pywb::core::handles::derivatives_of"(
        void* model, void* data, double* score, double* information
    ) noexcept
    void* core_fit_new "pywb::core::handles::fit_new"(void* fitter, void* data) noexcept
    int core_fit_status "pywb::core::handles::fit_status"(void* fit) noexcept
    double core_fit_loglik "pywb::core::handles::fit_loglik"(void* fit) noexcept
    void* core_fit_model "pywb::core::handles::fit_model"(void* fit) noexcept
    const double* core_fit_se "pywb::core::handles::fit_se"(void* fit) noexcept
    const char* core_fit_note "pywb::core::handles::fit_note"(void* fit, size_t index) noexcept
    void core_fit_free "pywb::core::handles::fit_free"(void* fit) noexcept
    int core_fit_limits "pywb::core::handles::fit_limits"(
        void* fit, int quantity, double at, double level, int method, int side, double* result
    ) noexcept
    const char* core_limits_note "pywb::core::handles::limits_note"(size_t index) noexcept
    int core_error_code "pywb::core::handles::error_code"() noexcept
    const char* core_error_message "pywb::core::handles::error_message"() noexcept


class Fitter:
    """A model to fit without the GIL. The arguments are those of `pywb.fit`."""

    __slots__ = ("_fitter",)

    def __init__(self, model="poly-weibull", *, modes=None, fixed=None, max_shape=None):
        self._fitter = _read_request(model, modes, fixed, max_shape).fitter(1)


def address(source):
    """The handle of a distribution, a `LifeData` or a `Fitter` as an integer, for Numba and ctypes."""
    if isinstance(source, Fitter):
        return <uintptr_t>fitter_handle(source)
    return <uintptr_t>(data_handle(source) if isinstance(source, _pywb.LifeData) else handle(source))


cdef void* handle(object dist) except NULL:
    if not isinstance(dist, _pywb.Distribution):
        raise TypeError(f"a handle needs a pywb distribution, not {type(dist).__name__}.")
    return <void*><uintptr_t>dist._model.address


cdef void* data_handle(object data) except NULL:
    if not isinstance(data, _pywb.LifeData):
        raise TypeError(f"a data handle needs a pywb.LifeData, not {type(data).__name__}.")
    return <void*><uintptr_t>data._rows.address


cdef void* fitter_handle(object fitter) except NULL:
    if not isinstance(fitter, Fitter):
        raise TypeError(f"a fitter handle needs a pywb.capi.Fitter, not {type(fitter).__name__}.")
    return <void*><uintptr_t>fitter._fitter.address


cdef double pdf(double t, void* model) noexcept nogil:
    return evaluate(Function.pdf, t, model)


cdef double logpdf(double t, void* model) noexcept nogil:
    return evaluate(Function.logpdf, t, model)


cdef double cdf(double t, void* model) noexcept nogil:
    return evaluate(Function.cdf, t, model)


cdef double logcdf(double t, void* model) noexcept nogil:
    return evaluate(Function.logcdf, t, model)


cdef double sf(double t, void* model) noexcept nogil:
    return evaluate(Function.sf, t, model)


cdef double logsf(double t, void* model) noexcept nogil:
    return evaluate(Function.logsf, t, model)


cdef double hazard(double t, void* model) noexcept nogil:
    return evaluate(Function.hazard, t, model)


cdef double cumhazard(double t, void* model) noexcept nogil:
    return evaluate(Function.cumhazard, t, model)


cdef double ppf(double p, void* model) noexcept nogil:
    return evaluate(Function.ppf, p, model)


cdef double isf(double p, void* model) noexcept nogil:
    return evaluate(Function.isf, p, model)


cdef double moment(double k, void* model) noexcept nogil:
    return core_moment(k, model)


cdef size_t model_size(void* model) noexcept nogil:
    return core_model_size(model)


cdef const double* model_values(void* model) noexcept nogil:
    return core_model_values(model)


cdef void* model_new(void* like, const double* values) noexcept nogil:
    return core_model_new(like, values)


cdef void model_free(void* model) noexcept nogil:
    core_model_free(model)


cdef void* data_new(
    const double* time, const unsigned char* event, const double* count, size_t rows
) noexcept nogil:
    return core_data_new(time, event, count, rows)


cdef void* data_from_intervals(
    const double* lower, const double* upper, const double* count, const double* entry,
    const double* cutoff, size_t rows
) noexcept nogil:
    return core_data_from_intervals(lower, upper, count, entry, cutoff, rows)


cdef void* data_with_causes(void* data, const uint64_t* candidates, size_t causes) noexcept nogil:
    return core_data_with_causes(data, candidates, causes)


cdef void data_free(void* data) noexcept nogil:
    core_data_free(data)


cdef double loglik(void* model, void* data) noexcept nogil:
    return core_loglik(model, data)


cdef double derivatives(void* model, void* data, double* score, double* information) noexcept nogil:
    return core_derivatives(model, data, score, information)


cdef void* fit_new(void* fitter, void* data) noexcept nogil:
    return core_fit_new(fitter, data)


cdef int fit_status(void* fit) noexcept nogil:
    return core_fit_status(fit)


cdef double fit_loglik(void* fit) noexcept nogil:
    return core_fit_loglik(fit)


cdef void* fit_model(void* fit) noexcept nogil:
    return core_fit_model(fit)


cdef const double* fit_se(void* fit) noexcept nogil:
    return core_fit_se(fit)


cdef const char* fit_note(void* fit, size_t index) noexcept nogil:
    return core_fit_note(fit, index)


cdef void fit_free(void* fit) noexcept nogil:
    core_fit_free(fit)


cdef int fit_limits(
    void* fit, int quantity, double at, double level, int method, int side, double* result
) noexcept nogil:
    return core_fit_limits(fit, quantity, at, level, method, side, result)


cdef const char* limits_note(size_t index) noexcept nogil:
    return core_limits_note(index)


cdef int error_code() noexcept nogil:
    return core_error_code()


cdef const char* error_message() noexcept nogil:
    return core_error_message()


# The capsule is being destroyed, so it is passed as a bare pointer, whose references are not counted.
cdef void release(PyObject* capsule) noexcept:
    Py_XDECREF(<PyObject*>PyCapsule_GetContext(capsule))


def _capsule(dist):
    """The handle as a capsule that keeps the distribution alive."""
    capsule = PyCapsule_New(handle(dist), NULL, release)
    PyCapsule_SetContext(capsule, <void*>dist)
    Py_INCREF(dist)
    return capsule
