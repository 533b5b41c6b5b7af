#include "models/poly_weibull/poly_weibull.hpp"

#include "bindings.hpp"

namespace pywb::core::bindings {
namespace {

// An array with the modes on a new last axis, filled by write(index, that point's probabilities).
template <class Write>
Array by_mode(const Model& model, const Array& points, const Write& write) {
  const std::size_t modes = PolyModes(model).size;
  std::vector<py::ssize_t> shape = shape_of(points);
  shape.push_back(static_cast<py::ssize_t>(modes));
  Array out(shape);
  double* const values = out.mutable_data();
  const Working working;
  for (std::size_t i = 0; i < size_of(points); ++i) {
    check_interrupt();
    write(i, values + i * modes);
  }
  return out;
}

template <void (*probability)(const Model&, double, double, double*)>
Array over_periods(const Model& model, const Array& start, const Array& end) {
  if (start.size() != end.size()) throw py::value_error("start and end differ in size.");
  return by_mode(model, start, [&](std::size_t i, double* out) {
    probability(model, start.data()[i], end.data()[i], out);
  });
}

}  // namespace

void bind_poly_weibull(py::module_& module) {
  module.def(
      "moment_series",
      [](const Model& model, double k, double tolerance) {
        const MomentSeries series = moment_series(PolyModes(model), k, tolerance);
        return std::tuple(series.value, series.error, series.terms, series.partial_sums);
      },
      Released());
  module.attr("series_tolerance") = series_tolerance;
  module.def("crude_probability", over_periods<crude_probability>);
  module.def("net_probability", over_periods<net_probability>);
  module.def("mode_probability", [](const Model& model, const Array& t) {
    return by_mode(model, t, [&](std::size_t i, double* out) { mode_probability(model, t.data()[i], out); });
  });
}

}  // namespace pywb::core::bindings
