# cython: language_level=3, freethreading_compatible=True
"""C-level functions over opaque handles, for Cython and Numba. `capi.pxd` declares and describes them."""

from cpython.ref cimport Py_INCREF, Py_XDECREF, PyObject
from libc.stdint cimport uint64_t, uintptr_t
from libc.string cimport memset

import pywb as _pywb
from pywb._fitting.request import read_request as _read_request


cdef extern from "Python.h":
    object PyCapsule_New(void* pointer, const char* name, void (*destructor)(PyObject*) noexcept)
    int PyCapsule_SetContext(object capsule, void* context) except -1
    void* PyCapsule_GetContext(PyObject* capsule)


cdef extern from "pywb/pywb.h" nogil:
    ctypedef struct pywb_data
    ctypedef struct pywb_distribution
    ctypedef struct pywb_fitter
    ctypedef struct pywb_fit
    ctypedef struct pywb_limit_options

    ctypedef struct pywb_rows:
        size_t size, rows
        const double *time
        const unsigned char *failed
        const double *upper
        const double *count
        const double *entry
        const double *cutoff

    ctypedef struct pywb_fit_info:
        size_t size, note_count
        int status
        const char* const* notes
        const double* se
        double loglik

    ctypedef struct pywb_estimate:
        double value, lower, upper

    enum:
        PYWB_PDF, PYWB_LOGPDF, PYWB_CDF, PYWB_LOGCDF, PYWB_SF, PYWB_LOGSF, PYWB_HAZARD, PYWB_CUMHAZARD
        PYWB_PPF, PYWB_ISF

    int pywb_error_code()
    const char* pywb_error_message()
    const char* pywb_note(size_t)
    int pywb_data_from_rows(const pywb_rows*, pywb_data**)
    int pywb_data_with_causes(const pywb_data*, const uint64_t*, size_t, pywb_data**)
    void pywb_data_free(pywb_data*)
    int pywb_distribution_with_values(const pywb_distribution*, const double*, pywb_distribution**)
    int pywb_distribution_values(const pywb_distribution*, size_t*, const double**)
    int pywb_distribution_evaluate(const pywb_distribution*, int, const double*, size_t, double*)
    int pywb_distribution_moment(const pywb_distribution*, double, double*)
    int pywb_distribution_loglik(const pywb_distribution*, const pywb_data*, double*, double*, double*)
    void pywb_distribution_free(pywb_distribution*)
    int pywb_fit_with(const pywb_data*, const pywb_fitter*, pywb_fit**)
    int pywb_fit_describe(const pywb_fit*, pywb_fit_info*)
    int pywb_fit_distribution(const pywb_fit*, const pywb_distribution**)
    int pywb_fit_limits(const pywb_fit*, int, double, double, int, int, const pywb_limit_options*, pywb_estimate*)
    void pywb_fit_free(pywb_fit*)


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


cdef inline double evaluate(int function, double x, void* model) noexcept nogil:
    cdef double value
    pywb_distribution_evaluate(<pywb_distribution*>model, function, &x, 1, &value)
    return value


cdef double pdf(double t, void* model) noexcept nogil:
    return evaluate(PYWB_PDF, t, model)


cdef double logpdf(double t, void* model) noexcept nogil:
    return evaluate(PYWB_LOGPDF, t, model)


cdef double cdf(double t, void* model) noexcept nogil:
    return evaluate(PYWB_CDF, t, model)


cdef double logcdf(double t, void* model) noexcept nogil:
    return evaluate(PYWB_LOGCDF, t, model)


cdef double sf(double t, void* model) noexcept nogil:
    return evaluate(PYWB_SF, t, model)


cdef double logsf(double t, void* model) noexcept nogil:
    return evaluate(PYWB_LOGSF, t, model)


cdef double hazard(double t, void* model) noexcept nogil:
    return evaluate(PYWB_HAZARD, t, model)


cdef double cumhazard(double t, void* model) noexcept nogil:
    return evaluate(PYWB_CUMHAZARD, t, model)


cdef double ppf(double p, void* model) noexcept nogil:
    return evaluate(PYWB_PPF, p, model)


cdef double isf(double p, void* model) noexcept nogil:
    return evaluate(PYWB_ISF, p, model)


cdef double moment(double k, void* model) noexcept nogil:
    cdef double value
    pywb_distribution_moment(<pywb_distribution*>model, k, &value)
    return value


cdef size_t model_size(void* model) noexcept nogil:
    cdef size_t count
    pywb_distribution_values(<pywb_distribution*>model, &count, NULL)
    return count


cdef const double* model_values(void* model) noexcept nogil:
    cdef const double* values
    pywb_distribution_values(<pywb_distribution*>model, NULL, &values)
    return values


cdef void* model_new(void* like, const double* values) noexcept nogil:
    cdef pywb_distribution* made
    pywb_distribution_with_values(<pywb_distribution*>like, values, &made)
    return made


cdef void model_free(void* model) noexcept nogil:
    pywb_distribution_free(<pywb_distribution*>model)


cdef pywb_rows rows_of(const double* time, const double* count, size_t rows) noexcept nogil:
    cdef pywb_rows columns
    memset(&columns, 0, sizeof(columns))
    columns.size, columns.rows, columns.time, columns.count = sizeof(columns), rows, time, count
    return columns


cdef void* data_new(
    const double* time, const unsigned char* event, const double* count, size_t rows
) noexcept nogil:
    cdef pywb_data* made
    cdef pywb_rows columns = rows_of(time, count, rows)
    columns.failed = event
    pywb_data_from_rows(&columns, &made)
    return made


cdef void* data_from_intervals(
    const double* lower, const double* upper, const double* count, const double* entry,
    const double* cutoff, size_t rows
) noexcept nogil:
    cdef pywb_data* made
    # Without their upper ends the rows would pass for exact failures, so that is refused as no times are.
    cdef pywb_rows columns = rows_of(lower if upper else NULL, count, rows)
    columns.upper, columns.entry, columns.cutoff = upper, entry, cutoff
    pywb_data_from_rows(&columns, &made)
    return made


cdef void* data_with_causes(void* data, const uint64_t* candidates, size_t causes) noexcept nogil:
    cdef pywb_data* made
    pywb_data_with_causes(<pywb_data*>data, candidates, causes, &made)
    return made


cdef void data_free(void* data) noexcept nogil:
    pywb_data_free(<pywb_data*>data)


cdef double loglik(void* model, void* data) noexcept nogil:
    return derivatives(model, data, NULL, NULL)


cdef double derivatives(void* model, void* data, double* score, double* information) noexcept nogil:
    cdef double value
    pywb_distribution_loglik(<pywb_distribution*>model, <pywb_data*>data, &value, score, information)
    return value


cdef void* fit_new(void* fitter, void* data) noexcept nogil:
    cdef pywb_fit* made
    pywb_fit_with(<pywb_data*>data, <pywb_fitter*>fitter, &made)
    return made


cdef pywb_fit_info described(void* fit) noexcept nogil:
    cdef pywb_fit_info info
    info.size = sizeof(info)
    pywb_fit_describe(<pywb_fit*>fit, &info)
    return info


cdef int fit_status(void* fit) noexcept nogil:
    return described(fit).status


cdef double fit_loglik(void* fit) noexcept nogil:
    return described(fit).loglik


cdef void* fit_model(void* fit) noexcept nogil:
    cdef const pywb_distribution* model
    pywb_fit_distribution(<pywb_fit*>fit, &model)
    return <void*>model


cdef const double* fit_se(void* fit) noexcept nogil:
    return described(fit).se


cdef const char* fit_note(void* fit, size_t index) noexcept nogil:
    cdef pywb_fit_info info = described(fit)
    return info.notes[index] if index < info.note_count else NULL


cdef void fit_free(void* fit) noexcept nogil:
    pywb_fit_free(<pywb_fit*>fit)


cdef int fit_limits(
    void* fit, int quantity, double at, double level, int method, int side, double* result
) noexcept nogil:
    cdef pywb_estimate found
    cdef int status = pywb_fit_limits(
        <pywb_fit*>fit, quantity, at, level, method, side, NULL, &found if result else NULL
    )
    if result:
        result[0], result[1], result[2] = found.value, found.lower, found.upper
    return status


cdef const char* limits_note(size_t index) noexcept nogil:
    return pywb_note(index)


cdef int error_code() noexcept nogil:
    return pywb_error_code()


cdef const char* error_message() noexcept nogil:
    return pywb_error_message()


# The capsule is being destroyed, so it is passed as a bare pointer, whose references are not counted.
cdef void release(PyObject* capsule) noexcept:
    Py_XDECREF(<PyObject*>PyCapsule_GetContext(capsule))


def _capsule(dist):
    """The handle as a capsule that keeps the distribution alive."""
    capsule = PyCapsule_New(handle(dist), NULL, release)
    PyCapsule_SetContext(capsule, <void*>dist)
    Py_INCREF(dist)
    return capsule
