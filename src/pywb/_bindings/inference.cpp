#include "bindings.hpp"
#include "inference/comparison.hpp"
#include "inference/edf_statistics.hpp"
#include "inference/limits.hpp"
#include "inference/percentiles.hpp"
#include "numerics/scalar.hpp"
#include "replicated.hpp"

namespace pywb::core::bindings {

Array to_array(const std::vector<Limits>& all) {
  Vector rows;
  for (const Limits& limits : all)
    rows.insert(rows.end(),
                {limits.lower, limits.upper, double(limits.caveats), limits.contrast, limits.confidence});
  return Array({all.size(), std::size_t{5}}, rows.data());
}

void bind_inference(py::module_& module) {
  module.def("is_maximum", is_maximum);
  module.def("normal_deviate", normal_deviate);
  module.def("caveat_note", [](unsigned bit, const std::string& subject) {
    return caveat_note(static_cast<Caveat>(bit), subject);
  });
  py::class_<LimitOptions>(module, "LimitOptions")
      .def(py::init([](bool profile, double below, double above, double max_shape, bool by_causes,
                       Vector remaining, double required) {
             return LimitOptions{profile, below, above, max_shape, by_causes, std::move(remaining), required};
           }),
           "profile"_a, "below"_a, "above"_a, "max_shape"_a = infinity, "by_causes"_a = false,
           "remaining"_a = Vector(), "required"_a = not_a_number);
  module.def("limits", [](const Fit& fit, const LifeData& data, int quantity, const Array& at,
                          const LimitOptions& options) {
    const Vector points = to_vector(at);
    return to_array(released(
        [&] { return likelihood_limits(fit, data, static_cast<Quantity>(quantity), points, options); }));
  });
  module.def("percentile_limits", [](const Model& model, int quantity, double at, const Array& values,
                                     double estimate, double below, double above) {
    const Limits limits = percentile_limits(to_vector(values), estimate, below, above,
                                            range_of(model, static_cast<Quantity>(quantity), at));
    return std::tuple(limits.lower, limits.upper, limits.caveats);
  });
  module.def("replicate_notes",
             [](const std::vector<std::uint8_t>& codes, const Array& values, bool of_parameter) {
               std::vector<ReplicateStatus> statuses;
               for (std::uint8_t code : codes) statuses.push_back(static_cast<ReplicateStatus>(code));
               return replicate_notes(statuses, to_vector(values), of_parameter);
             });
  module.def(
      "discrepancy",
      [](const Model& model, const LifeData& data) {
        const EdfStatistics d = edf_statistics(model, data);
        return std::tuple(d.kolmogorov_smirnov, d.anderson_darling, d.cramer_von_mises);
      },
      Released());

  module.def("bootstrap", [](const Fitter& fitter, const Model& model, const LifeData& data, int quantity,
                             const Array& at, const Span& span) {
    const Vector points = to_vector(at);
    return replicated(span, [&](const Batch& batch) {
      return bootstrap(fitter, model, data, static_cast<Quantity>(quantity), points, batch);
    });
  });
  module.def("null_discrepancies",
             [](const Fitter& fitter, const Model& model, const LifeData& data, const Span& span) {
               return replicated(
                   span, [&](const Batch& batch) { return null_edf_statistics(fitter, model, data, batch); });
             });
  module.def("null_likelihood_ratios", [](const Fitter& simpler, const Fitter& fuller, const Model& model,
                                          const LifeData& data, const Span& span) {
    return replicated(span, [&](const Batch& batch) {
      return null_likelihood_ratios(simpler, fuller, model, data, batch);
    });
  });

  module.def("attempt_all", [](const std::vector<Fitter>& fitters, const LifeData& data, int workers) {
    py::list results;
    for (const Attempt& one : released([&] { return attempt_all(fitters, data, workers); })) {
      one.fit ? results.append(record_of(*one.fit)) : results.append(one.reason);
    }
    return results;
  });
  module.def("nesting", [](const Kept& inner, const Kept& outer) {
    const auto relation = nesting(*inner.family, *outer.family);
    return !relation ? "none" : *relation == Contained::member ? "member" : "limit";
  });
}

}  // namespace pywb::core::bindings
