#include "bindings.hpp"

namespace pywb::bindings {

void bind_competing_risks(py::module_&) {}

}  // namespace pywb::bindings
