// Confidence intervals, and the fixes that a requirement calls for.
#include "bindings.hpp"
#include "inference/contour.hpp"
#include "inference/effectiveness.hpp"
#include "inference/intervals.hpp"
#include "inference/limit_notes.hpp"
#include "inference/model_check.hpp"
#include "inference/reporting.hpp"
#include "inference/weibayes.hpp"
#include "models/stressed.hpp"
#include "numerics/scalar.hpp"
#include "replicated.hpp"

namespace pywb::core::bindings {
namespace {

template <Vector Intervals::* column>
Array column_in(const Intervals& found) {
  return to_array(found.*column);
}

}  // namespace

void bind_inference(py::module_& module) {
  py::class_<Quantity>(module, "Quantity").def(py::init(&Quantity::named));
  py::enum_<LimitMethod>(module, "LimitMethod")
      .value("wald", LimitMethod::wald)
      .value("profile", LimitMethod::profile)
      .value("bootstrap", LimitMethod::bootstrap)
      .value("calibrated", LimitMethod::calibrated);
  py::enum_<LimitSide>(module, "LimitSide")
      .value("both", LimitSide::both)
      .value("lower", LimitSide::lower)
      .value("upper", LimitSide::upper);
  py::class_<Contrast>(module, "Contrast");

  py::class_<LimitRequest>(module, "LimitRequest")
      .def(py::init([](Quantity quantity, const Array& points, LimitMethod method, double level,
                       LimitSide side, Vector stresses, std::vector<Contrast> contrasts, std::string subject,
                       std::optional<double> given, Vector each_given) {
        return LimitRequest{quantity,
                            to_vector(points),
                            method,
                            deviates_for(level, side),
                            {std::move(stresses)},
                            std::move(contrasts),
                            not_a_number,
                            std::move(subject),
                            given,
                            std::move(each_given)};
      }));
  py::class_<Intervals>(module, "Intervals")
      .def_property_readonly("value", column_in<&Intervals::value>)
      .def_property_readonly("lower", column_in<&Intervals::lower>)
      .def_property_readonly("upper", column_in<&Intervals::upper>)
      .def_property_readonly("confidence", column_in<&Intervals::confidence>)
      .def_readonly("warnings", &Intervals::warnings)
      .def_readonly("remarks", &Intervals::remarks)
      .def_readonly("technique", &Intervals::technique)
      .def_readonly("outcomes", &Intervals::outcomes);

  module.def("usual_method",
             [](const Fitted& fitted, Quantity quantity) { return usual_method(fitted, quantity); });
  module.def("for_reporting", for_reporting, Released());
  module.def("with_modes_as_found", with_modes_as_found);
  module.def("are_far_beyond", [](const LifeData& data, const Vector& ages) {
    const double oldest = greatest_age(data);
    std::vector<bool> are_far;
    for (double age : ages) are_far.push_back(is_far_beyond(age, oldest));
    return are_far;
  });
  module.def("extrapolation_note", [](const std::string& subject, bool is_plural, const LifeData& data) {
    return extrapolation_note(subject, is_plural, greatest_age(data));
  });
  module.def("quantile_of_each", [](const Model& like, const Array& table, double share) {
    const Vector rows = to_vector(table);
    return to_array(released([&] { return quantile_of_each(like.shared_family(), rows, share); }));
  });
  module.def(
      "likelihood_contour", [](const Fitted& fitted, std::size_t first, std::size_t second, double level) {
        const Contour found = released([&] { return likelihood_contour(fitted, first, second, level); });
        return py::make_tuple(to_array(found.first), to_array(found.second), found.is_closed);
      });
  module.def("model_doubts", model_doubts, Released());

  py::class_<Weibayes>(module, "Weibayes")
      .def(py::init<const LifeData&, double>(), Released())
      .def("notes", &Weibayes::notes)
      .def("lower_life", &Weibayes::lower_life)
      .def("assess", [](const Weibayes& limits, double remaining, double target, double quantile,
                        double level) { return assess(limits, remaining, {target, quantile}, level); })
      .def("lower_limits", [](const Weibayes& limits, Quantity quantity, const Array& points, double level) {
        return limits.lower_limits(quantity, to_vector(points), level);
      });

  module.def("normal_deviate", normal_deviate);
  module.def("confidence_intervals", [](const Fitted& fitted, const LimitRequest& request,
                                        const py::function& replicate, const py::function& in_batches) {
    return released([&] {
      return confidence_intervals(fitted, request, replicator_of(replicate), batcher_of(in_batches));
    });
  });
  module.def("bootstrap", [](const Fitted& fitted, const LimitRequest& request, const Span& span) {
    return replicated(span, [&](const Batch& batch) { return bootstrap(fitted, request, batch); });
  });

  module.def("after_fixes",
             [](const Model& life, const Vector& remaining) { return after_fixes(life, remaining); });
  module.def(
      "assess",
      [](const Fitted& fitted, const Vector& stresses, const Vector& remaining, double target,
         double quantile, double level, LimitMethod method) {
        return confidence_intervals(fitted,
                                    request_for({target, quantile}, {stresses, remaining}, level, method));
      },
      Released());
  module.def(
      "required_effectiveness",
      [](const Model& life, const std::vector<std::size_t>& modes, double target, double quantile) {
        return required_effectiveness(life, modes, {target, quantile});
      },
      Released());
  module.def(
      "required_with_confidence",
      [](const Fitted& fitted, const Vector& stresses, const std::vector<std::size_t>& modes, double target,
         double quantile, double level, LimitMethod method) {
        return required_effectiveness(fitted, stresses, modes, {target, quantile}, level, method);
      },
      Released());
}

}  // namespace pywb::core::bindings
