// Confidence intervals, and the fixes that a requirement calls for.
#include "bindings.hpp"
#include "inference/contour.hpp"
#include "inference/effectiveness.hpp"
#include "inference/intervals.hpp"
#include "inference/key_figures.hpp"
#include "inference/model_check.hpp"
#include "inference/weibayes.hpp"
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
  py::enum_<Quantity>(module, "Quantity")
      .value("parameter", Quantity::parameter)
      .value("quantile", Quantity::quantile)
      .value("reliability", Quantity::reliability)
      .value("hazard", Quantity::hazard)
      .value("mean", Quantity::mean)
      .value("contrast", Quantity::contrast);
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
                       std::optional<double> given) {
        return LimitRequest{quantity,
                            to_vector(points),
                            method,
                            deviates_for(level, side),
                            {std::move(stresses)},
                            std::move(contrasts),
                            not_a_number,
                            std::move(subject),
                            given};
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

  py::class_<KeyFigure>(module, "KeyFigure")
      .def_readonly("name", &KeyFigure::name)
      .def_readonly("value", &KeyFigure::value)
      .def_readonly("lower", &KeyFigure::lower)
      .def_readonly("upper", &KeyFigure::upper)
      .def_readonly("how", &KeyFigure::how)
      .def_readonly("is_far", &KeyFigure::is_far);
  py::class_<KeyFigures>(module, "KeyFigures")
      .def_readonly("with_limits", &KeyFigures::with_limits)
      .def_readonly("mean", &KeyFigures::mean)
      .def_readonly("notes", &KeyFigures::notes);
  module.def("key_figures", key_figures, Released());
  module.def("usual_method", usual_method);
  module.def("for_reporting", for_reporting, Released());
  module.def("notes_on_few_data", notes_on_few_data);
  module.def(
      "likelihood_contour", [](const Fitted& fitted, std::size_t first, std::size_t second, double level) {
        const Contour found = released([&] { return likelihood_contour(fitted, first, second, level); });
        return py::make_tuple(to_array(found.first), to_array(found.second), found.is_closed);
      });
  module.def("model_doubts", model_doubts, Released());

  py::class_<Weibayes>(module, "Weibayes")
      .def(py::init<const LifeData&, double>(), Released())
      .def("notes", &Weibayes::notes)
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
