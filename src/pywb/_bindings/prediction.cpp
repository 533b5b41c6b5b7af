// What happens next: forecasts and maintenance.
#include "bindings.hpp"
#include "inference/effectiveness.hpp"
#include "inference/planning/demonstration.hpp"
#include "inference/prediction/forecast.hpp"
#include "inference/prediction/renewal.hpp"
#include "inference/prediction/replacement.hpp"

namespace pywb::core::bindings {

void bind_prediction(py::module_& module) {
  py::enum_<Policy>(module, "Policy")
      .value("age", Policy::age)
      .value("block", Policy::block)
      .value("minimal_repair", Policy::minimal_repair);
  py::class_<Forecast>(module, "Forecast")
      .def_readonly("expected", &Forecast::expected)
      .def_readonly("lower", &Forecast::lower)
      .def_readonly("upper", &Forecast::upper)
      .def_readonly("by_mode", &Forecast::by_mode)
      .def_readonly("wear_out", &Forecast::wear_out)
      .def_readonly("upper_if_wear_out", &Forecast::upper_if_wear_out)
      .def_readonly("expected_cost", &Forecast::expected_cost)
      .def_readonly("lower_cost", &Forecast::lower_cost)
      .def_readonly("upper_cost", &Forecast::upper_cost)
      .def_readonly("unreported", &Forecast::unreported)
      .def_readonly("notes", &Forecast::notes);

  py::class_<UncertainLife>(module, "UncertainLife")
      .def(py::init([](const Model& life) { return UncertainLife{life}; }))
      .def(py::init([](const Fitted& fitted, const Vector& stresses, std::uint64_t seed) {
        return released([&] { return uncertain_life(fitted, stresses, seed); });
      }))
      .def(py::init([](const Posterior& posterior, const Vector& stresses) {
        return released([&] { return uncertain_life(posterior, stresses); });
      }))
      .def(py::init([](const Weibayes& limits) { return uncertain_life(limits); }))
      .def_readonly("warnings", &UncertainLife::warnings)
      .def_readonly("remarks", &UncertainLife::remarks)
      .def_property_readonly("is_known", [](const UncertainLife& life) { return life.draws.empty(); })
      .def("central", &UncertainLife::central, Released())
      .def(
          "chance_of_passing",
          [](const UncertainLife& life, double units, double failures, double duration) {
            return chance_of_passing(life.draws.empty() ? life.some_draws(1) : life.draws, units, failures,
                                     duration);
          },
          Released())
      .def(
          "required_effectiveness",
          [](const UncertainLife& life, const std::vector<std::size_t>& modes, double target, double quantile,
             double level) { return required_effectiveness(life.draws, modes, {target, quantile}, level); },
          Released())
      .def("with_missed_modes", with_missed_modes, Released())
      .def("forecast",
           [](const UncertainLife& life, Vector ahead, const Array& ages, const Array& units,
              Vector sale_times, Vector sold, double warranty, double level, LimitSide side,
              std::optional<double> wear_out, Vector costs, std::vector<std::size_t> modes) {
             const ForecastRequest request{std::move(ahead),
                                           to_vector(ages),
                                           to_vector(units),
                                           std::move(sale_times),
                                           std::move(sold),
                                           warranty,
                                           level,
                                           side,
                                           wear_out,
                                           {std::move(costs), std::move(modes)}};
             return released([&] { return forecast(life, request); });
           })
      .def(
          "replacement",
          [](const UncertainLife& life, double planned, double failure, Policy policy, double level) {
            const Replacement best = best_replacement(life, {planned, failure, policy}, level);
            return std::tuple(best.age, best.cost_rate, best.unplanned_rate,
                              std::pair(best.age_limits.lower, best.age_limits.upper),
                              std::pair(best.cost_limits.lower, best.cost_limits.upper), best.remarks);
          },
          Released())
      .def(
          "cost_rates",
          [](const UncertainLife& life, double planned, double failure, Policy policy, const Vector& ages) {
            return cost_rates(life, {planned, failure, policy}, ages);
          },
          Released())
      .def("renewals", renewals, Released())
      .def("spares", spares, Released())
      .def("spares_for_fleet",
           [](const UncertainLife& life, double t, const Array& ages, const Array& units, double level) {
             const Vector own_ages = to_vector(ages), own_units = to_vector(units);
             return released([&] { return spares_for_fleet(life, t, own_ages, own_units, level); });
           });
  module.def("life_for_forecast", life_for_forecast, Released());
}

}  // namespace pywb::core::bindings
