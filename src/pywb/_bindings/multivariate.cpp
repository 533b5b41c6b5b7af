// Joint models of several lives.
#include "bindings.hpp"
#include "models/multivariate/factors.hpp"

namespace pywb::core::bindings {
namespace {

// The points are in rows, of the model's dimension.
template <auto function>
Array at_rows(const Model& model, const Array& points) {
  const std::size_t rows = size_of(points) / joint_of(model).dimension();
  Array out(static_cast<py::ssize_t>(rows));
  double* const values = out.mutable_data();
  released([&] { function(model, points.data(), rows, values); });
  return out;
}

}  // namespace

void bind_multivariate(py::module_& module) {
  using Flags = py::array_t<std::uint8_t, py::array::c_style | py::array::forcecast>;
  py::class_<Lives, std::shared_ptr<Lives>>(module, "Lives")
      .def(py::init([](std::size_t dimension, const Array& time, const Flags& failed) {
        return Lives(dimension, to_vector(time), {failed.data(), failed.data() + failed.size()});
      }));
  module.def("joint_family", [](const std::string& name, const std::vector<std::size_t>& layout) {
    return Kept{make_joint(name, layout)};
  });
  module.def("joint_logsf", at_rows<joint_logsf>);
  module.def("joint_logpdf", at_rows<joint_logpdf>);
  module.def("joint_loglik", joint_loglik, Released());
  module.def(
      "singular_mass",
      [](const Model& model) { return joint_of(model).singular_mass(model.values().data()); }, Released());
  module.def("joint_sample", [](const Model& model, std::uint64_t seed, std::size_t rows) {
    Array points({rows, joint_of(model).dimension()});
    double* const values = points.mutable_data();
    released([&] { joint_sample(model, seed, rows, values); });
    return points;
  });
  module.def("joint_problem", [](const Fitter& fitter, std::shared_ptr<Lives> lives) {
    return HeldProblem{joint_problem(fitter, std::move(lives))};
  });
}

}  // namespace pywb::core::bindings
