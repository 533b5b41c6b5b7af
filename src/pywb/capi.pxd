# C-level functions of any pywb distribution, for loops that do not hold the GIL.
#
#     from pywb cimport capi
#
#     cdef void* model = capi.handle(dist)
#     with nogil:
#         value = capi.sf(100.0, model)
#
# A handle is valid while its distribution is alive. The functions never raise: they return NaN on an error.

cdef void* handle(object dist) except NULL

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
