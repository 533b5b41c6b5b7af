#include "bindings.hpp"

namespace pywb::bindings {

void bind_nonparametric(py::module_&) {}

}  // namespace pywb::bindings
