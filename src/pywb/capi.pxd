# C-level functions of any pywb distribution, its likelihood and its fit, for loops that do not hold the GIL.
#
#     from pywb cimport capi
#
#     cdef void* model = capi.handle(dist)
#     with nogil:
#         value = capi.sf(100.0, model)
#
# Threads may share any handle, and each call stays on its own thread. No nogil function raises: on an error it
# returns NaN or NULL, and error_code and error_message say why.

from libc.stdint cimport uint64_t

cdef enum:
    # From fit_status.
    CONVERGED = 0
    REDUCED = 1
    BOUNDED = 2
    # From error_code.
    BAD_ARGUMENT = -1
    BAD_DATA = -2
    NO_MAXIMUM = -3
    NO_CONVERGENCE = -4
    NO_MEMORY = -5

# For fit_limits: the quantity, the method and the side.
cdef enum:
    PARAMETER = 0
    QUANTILE = 1
    RELIABILITY = 2
    HAZARD = 3
    MEAN = 4

cdef enum:
    WALD = 0
    PROFILE = 1
    BOOTSTRAP = 2
    CALIBRATED = 3

cdef enum:
    BOTH = 0
    LOWER = 1
    UPPER = 2

# The last error on this thread. A call that succeeds leaves them as they were.
cdef int error_code() noexcept nogil
cdef const char* error_message() noexcept nogil

# Handles of a distribution, a LifeData and a capi.Fitter. Each is valid while its object is alive: do not free it.
cdef void* handle(object dist) except NULL
cdef void* data_handle(object data) except NULL
cdef void* fitter_handle(object fitter) except NULL

cdef double pdf(double t, void* model) noexcept nogil
cdef double logpdf(double t, void* model) noexcept nogil
cdef double cdf(double t, void* model) noexcept nogil
cdef double logcdf(double t, void* model) noexcept nogil
cdef double sf(double t, void* model) noexcept nogil
cdef double logsf(double t, void* model) noexcept nogil
cdef double hazard(double t, void* model) noexcept nogil
cdef double cumhazard(double t, void* model) noexcept nogil
cdef double ppf(double p, void* model) noexcept nogil
cdef double isf(double p, void* model) noexcept nogil
cdef double moment(double k, void* model) noexcept nogil

# The parameters, flattened in the constructor's order; and a model of the same structure with other values.
cdef size_t model_size(void* model) noexcept nogil
cdef const double* model_values(void* model) noexcept nogil
cdef void* model_new(void* like, const double* values) noexcept nogil
cdef void model_free(void* model) noexcept nogil

# These copy their columns. Any but the times may be NULL: all failed, one unit a row, and no truncation.
cdef void* data_new(
    const double* time, const unsigned char* event, const double* count, size_t rows
) noexcept nogil
cdef void* data_from_intervals(
    const double* lower, const double* upper, const double* count, const double* entry,
    const double* cutoff, size_t rows
) noexcept nogil
# A copy for "competing-risks". Each row has a bit for each cause that it may have had, or 0 if any.
cdef void* data_with_causes(void* data, const uint64_t* candidates, size_t causes) noexcept nogil
cdef void data_free(void* data) noexcept nogil

# Both return the log-likelihood. For k = model_size(model), `score` gets k values and `information` k * k,
# unless they are NULL.
cdef double loglik(void* model, void* data) noexcept nogil
cdef double derivatives(void* model, void* data, double* score, double* information) noexcept nogil

# What a fit returns is valid until it is freed. Its model can have fewer modes than were asked for, so ask
# for its size. fit_se has a value for each parameter, and fit_note is NULL after the last note.
cdef void* fit_new(void* fitter, void* data) noexcept nogil
cdef int fit_status(void* fit) noexcept nogil
cdef double fit_loglik(void* fit) noexcept nogil
cdef void* fit_model(void* fit) noexcept nogil
cdef const double* fit_se(void* fit) noexcept nogil
cdef const char* fit_note(void* fit, size_t index) noexcept nogil
cdef void fit_free(void* fit) noexcept nogil

# Writes an estimate, its lower limit and its upper limit to `result`, and returns 0, or else an error code. `at` is
# the index of a parameter, a probability or an age. limits_note has the notes of this thread's last such call, which
# say why a limit is NaN or should be doubted, and is NULL after the last.
cdef int fit_limits(
    void* fit, int quantity, double at, double level, int method, int side, double* result
) noexcept nogil
cdef const char* limits_note(size_t index) noexcept nogil
