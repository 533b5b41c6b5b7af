// Many fits in one call.
#include "grouping.hpp"
#include "inference/group_tests.hpp"
#include "inference/studies.hpp"
#include "replicated.hpp"

namespace pywb::core::bindings {
namespace {

// In place of the families, it has the names of their parameters.
py::tuple to_tuple(const GroupColumns& all) {
  py::list names;
  for (const FamilyPtr& family : all.families) names.append(family ? names_of(*family) : py::list());
  py::dict notes;
  for (const auto& [group, texts] : all.notes) notes[py::int_(group)] = texts;
  const auto size = py::ssize_t(all.statuses.size());
  return py::make_tuple(
      py::array_t<std::uint8_t>(size, reinterpret_cast<const std::uint8_t*>(all.statuses.data())),
      to_array(all.loglik), py::array_t<std::size_t>(size, all.forms.data()), to_array(all.values),
      to_array(all.errors), names, notes);
}

}  // namespace

void bind_groups(py::module_& module) {
  module.def("fit_groups", [](const Fitter& fitter, const LifeData& data, const Places& order,
                              const Places& starts, const std::optional<Places>& numbers, int workers) {
    const Grouping grouping{indices(order), indices(starts), size_of(starts) - 1,
                            numbers ? indices(*numbers) : nullptr};
    return to_tuple(released([&] { return fit_groups(fitter, data, grouping, workers); }));
  });
  for (const auto& [name, test] :
       {std::pair("same_life", &same_life), std::pair("same_shape", &same_shape)}) {
    module.def(name, [run = test](const Fitter& fitter, std::shared_ptr<LifeData> data, const Places& order,
                                  const Places& starts, const Span& span) {
      const Grouping grouping = grouping_of(order, starts);
      return released([&] { return run(fitter, data, grouping, batch_of(span)); });
    });
  }
  module.def("log_rank", [](const LifeData& data, const Places& order, const Places& starts) {
    const Grouping grouping = grouping_of(order, starts);
    return released([&] { return log_rank(data, grouping); });
  });
  module.def("group_rows",
             [](const py::array_t<std::uint32_t, py::array::c_style | py::array::forcecast>& codes,
                std::size_t groups) {
               Places order(codes.size()), starts(py::ssize_t(groups + 1));
               auto *const rows = reinterpret_cast<std::size_t*>(order.mutable_data()),
                           *const firsts = reinterpret_cast<std::size_t*>(starts.mutable_data());
               released([&] { group_rows(codes.data(), size_of(codes), groups, rows, firsts); });
               return py::make_tuple(order, starts);
             });
  module.def("few_failures_note", few_failures_note);
  module.def("subset", [](const LifeData& data, const Places& rows) {
    return data.subset(indices(rows), size_of(rows));
  });
  module.def("adequacy", [](std::size_t modes, std::size_t units, double quality, const Span& span) {
    return replicated(span, [&](const Batch& batch) { return adequacy({modes, units, quality}, batch); });
  });
  module.def("draw_system", [](std::size_t modes, double quality, std::uint64_t seed) {
    Random random(seed, 0);
    return draw_system({modes, 0, quality}, random).values();
  });
  module.def("estimator", [](const Fitter& fitter, const Model& truth, std::size_t units, double end,
                             LimitMethod method, double deviate, const Span& span) {
    return replicated(span, [&](const Batch& batch) {
      return estimator(fitter, truth, {units, end, method, deviate}, batch);
    });
  });
  module.def("redundant_names", [](const Model& model) {
    std::vector<std::string> names;
    for (const Parameter& parameter : model.family().parameters()) {
      if (parameter.role == Role::redundant) names.push_back(parameter.name);
    }
    return names;
  });
  module.def("in_fitted_order", [](const Model& model) {
    Vector values = model.values();
    model.family().sort(values.data());
    return values;
  });
}

}  // namespace pywb::core::bindings
