#include "bindings.hpp"

namespace pywb::bindings {

void bind_inference(py::module_&) {}

}  // namespace pywb::bindings
