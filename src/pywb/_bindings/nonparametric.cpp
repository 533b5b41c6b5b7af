#include "bindings.hpp"
#include "nonparametric/product_limit.hpp"
#include "nonparametric/ranks.hpp"
#include "nonparametric/turnbull.hpp"

namespace pywb::core::bindings {
namespace {

// An estimate's arrays cross under the names of their attributes in Python.
using NamedArrays = std::initializer_list<std::pair<const char*, Vector&>>;

// It takes over their memory.
py::dict arrays_by_name(NamedArrays arrays) {
  py::dict named;
  for (const auto& [name, values] : arrays) named[name] = to_array(std::move(values));
  return named;
}

py::tuple with_risk_sets(nonparametric::RiskSets& sets, NamedArrays arrays) {
  py::dict named = arrays_by_name(arrays);
  named.attr("update")(
      arrays_by_name({{"time", sets.time}, {"at_risk", sets.at_risk}, {"failures", sets.failures}}));
  return py::make_tuple(named, sets.notes, sets.last_time);
}

}  // namespace

void bind_nonparametric(py::module_& module) {
  module.def("kaplan_meier", [](const LifeData& data, double z) {
    auto e = released([&] { return nonparametric::kaplan_meier(data, z); });
    return with_risk_sets(
        e, {{"survival", e.survival}, {"_failed", e.failed}, {"lower", e.lower}, {"upper", e.upper}});
  });
  module.def("nelson_aalen", [](const LifeData& data, double z) {
    auto e = released([&] { return nonparametric::nelson_aalen(data, z); });
    return with_risk_sets(e, {{"cumulative", e.cumulative}, {"lower", e.lower}, {"upper", e.upper}});
  });
  using Codes = py::array_t<std::int64_t, py::array::c_style | py::array::forcecast>;
  module.def(
      "cumulative_incidence", [](const LifeData& data, const Codes& cause, std::size_t causes, double z) {
        if (size_of(cause) != data.size()) throw py::value_error("the columns differ in length.");
        auto e = released([&] { return nonparametric::cumulative_incidence(data, cause.data(), causes, z); });
        return with_risk_sets(e, {{"incidence", e.incidence}, {"lower", e.lower}, {"upper", e.upper}});
      });
  module.def("total_time_on_test", [](const LifeData& data) {
    auto e = released([&] { return nonparametric::total_time_on_test(data); });
    return py::make_tuple(arrays_by_name({{"p", e.p}, {"value", e.value}}), e.notes);
  });
  module.def("turnbull", [](const LifeData& data) {
    auto e = released([&] { return nonparametric::turnbull(data); });
    return py::make_tuple(arrays_by_name({{"start", e.start},
                                          {"end", e.end},
                                          {"mass", e.mass},
                                          {"survival", e.survival},
                                          {"_failed", e.failed}}),
                          e.notes);
  });
  module.def("adjusted_ranks", [](const LifeData& data) {
    auto e = released([&] { return nonparametric::adjusted_ranks(data); });
    return arrays_by_name({{"time", e.time}, {"rank", e.rank}, {"position", e.position}, {"count", e.count}});
  });
  module.def("rank_regression", [](const LifeData& data, bool on_time, std::optional<double> shape) {
    const auto line = released([&] { return nonparametric::rank_regression(data, on_time, shape); });
    return py::make_tuple(line.shape, line.scale, line.r_squared);
  });
}

}  // namespace pywb::core::bindings
