#include "bindings.hpp"
#include "fitting/problems/causes/likelihood.hpp"

namespace pywb::core::bindings {

void bind_competing_risks(py::module_& module) {
  using Candidates = py::array_t<Causes, py::array::c_style | py::array::forcecast>;
  module.attr("max_causes") = max_causes;
  module.def("with_causes", [](const LifeData& data, const Candidates& candidates, std::size_t count) {
    return data.with_causes({candidates.data(), candidates.data() + candidates.size()}, count);
  });
  module.def("cause_derivatives", [](const Model& model, const LifeData& data) {
    const Derivatives result = released([&] { return cause_derivatives(model, data); });
    return py::make_tuple(result.loglik, to_array(result.score), to_array(result.information));
  });
  module.def("cause_probability", [](const Model& model, const LifeData& data) {
    const Vector shares = released([&] { return cause_probability(model, data); });
    return Array({data.size(), model.values().size() / 2}, shares.data());
  });
}

}  // namespace pywb::core::bindings
