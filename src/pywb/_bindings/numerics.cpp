#include <map>

#include "bindings.hpp"
#include "numerics/dialect.hpp"
#include "numerics/simd/dispatch.hpp"

namespace pywb::core::bindings {

void bind_numerics(py::module_& module) {
  module.def("speak_to_shell", speak_to_shell);
  module.def("speaks_to_shell", speaks_to_shell);
  // Choosing the instruction set here makes a bad PYWB_SIMD an error at import.
  module.attr("simd") = simd::kernels().name;
  module.attr("simd_available") = simd::available();
#ifdef __VERSION__
  module.attr("compiler") = __VERSION__;
#else
  module.attr("compiler") = "unknown";
#endif
  module.def("default_workers", default_workers);

  module.def("elementary", [](const std::string& name, const Array& x) {
    const simd::Kernels& set = simd::kernels();
    const std::map<std::string, simd::Elementary> functions{
        {"exp", set.exp}, {"log", set.log}, {"expm1", set.expm1}, {"log1p", set.log1p}};
    if (!functions.count(name)) throw py::value_error("there is no vector function called " + name + ".");
    Array out(shape_of(x));
    functions.at(name)(x.data(), size_of(x), out.mutable_data());
    return out;
  });
}

}  // namespace pywb::core::bindings
