// Many fits in one call.
#include "inference/groups.hpp"
#include "inference/studies.hpp"
#include "replicated.hpp"

namespace pywb::core::bindings {
namespace {

using Places = py::array_t<std::size_t, py::array::c_style | py::array::forcecast>;

// Columns: each group's fate, log-likelihood and form; the estimates and errors end to end; each form's
// parameter names; and the notes or the reason of the groups that have any.
py::tuple columns_of(const std::vector<Attempt>& all) {
  Vector loglik, values, errors;
  std::vector<std::uint8_t> fates;
  std::vector<std::size_t> forms;
  std::vector<const Family*> known;
  py::list names;
  py::dict notes;
  for (std::size_t g = 0; g < all.size(); ++g) {
    const std::optional<Fit>& fit = all[g].fit;
    const Family* const family = fit ? &fit->model.family() : nullptr;
    const auto form = std::find_if(known.begin(), known.end(), [&](const Family* other) {
      return other == family || (other && family && other->signature() == family->signature());
    });
    forms.push_back(std::size_t(form - known.begin()));
    if (form == known.end()) known.push_back(family), names.append(fit ? names_of(fit->model) : py::list());
    fates.push_back(static_cast<std::uint8_t>(fit ? static_cast<Fate>(fit->status) : Fate::failed));
    loglik.push_back(fit ? fit->loglik : not_a_number);
    if (!fit || !fit->notes.empty()) notes[py::int_(g)] = fit ? fit->notes : std::vector{all[g].reason};
    if (!fit) continue;
    values.insert(values.end(), fit->model.values().begin(), fit->model.values().end());
    errors.insert(errors.end(), fit->se.begin(), fit->se.end());
  }
  const auto size = py::ssize_t(all.size());
  return py::make_tuple(py::array_t<std::uint8_t>(size, fates.data()), to_array(loglik),
                        Places(size, forms.data()), to_array(values), to_array(errors), names, notes);
}

}  // namespace

void bind_batches(py::module_& module) {
  module.def("fit_groups", [](const Fitter& fitter, const LifeData& data, const Places& order,
                              const Places& starts, const std::optional<Places>& numbers, int workers) {
    const Grouping grouping{order.data(), starts.data(), size_of(starts) - 1,
                            numbers ? numbers->data() : nullptr};
    return columns_of(released([&] { return fit_groups(fitter, data, grouping, workers); }));
  });
  module.def("subset", [](const LifeData& data, const Places& rows) {
    return data.subset(rows.data(), size_of(rows));
  });
  module.def("adequacy", [](std::size_t modes, std::size_t units, double quality, const Span& span) {
    return replicated(span, [&](const Batch& batch) { return adequacy({modes, units, quality}, batch); });
  });
  module.def("draw_system", [](std::size_t modes, double quality, std::uint64_t seed) {
    Random random(seed, 0);
    return draw_system({modes, 0, quality}, random).values();
  });
  module.def("estimator", [](const Fitter& fitter, const Model& truth, std::size_t units, double end,
                             bool profile, double deviate, const Span& span) {
    return replicated(span, [&](const Batch& batch) {
      return estimator(fitter, truth, {units, end, profile, deviate}, batch);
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
