// Between the coordinates of the search, in which the stresses are centred, and the user's parameters.
#include "fitting/problems/life/curvature.hpp"
#include "fitting/problems/regression/multistart.hpp"
#include "numerics/scalar.hpp"
#include "numerics/text.hpp"

namespace pywb::core {
namespace {

// Fills in the values, and returns their derivatives in the coordinates.
Matrix read_values(const StressTest& test, const Parameterization& parameterization, const Vector& point,
                   Vector& values) {
  const Parameterization::Reading reading =
      parameterization.read(Vector(point.begin(), point.begin() + std::ptrdiff_t(parameterization.size())));
  Matrix jacobian(point.size());
  values = reading.values;
  for (std::size_t i = 0; i < parameterization.size(); ++i)
    jacobian(i, i) = reading.unit[i] * reading.jacobian(i, i);
  for (std::size_t j = 0; j < test.designs.size(); ++j) {
    const std::size_t scale = test.scale_place(j);
    values[scale] = point[scale] + std::log(parameterization.frame().unit);
    jacobian(scale, scale) = 1;
    for (const StressColumn& column : test.designs[j]) {
      const std::size_t i = values.size();
      values.push_back(column.is_free() ? point[i] / column.spread : column.stress.fixed);
      values[scale] -= values[i] * column.shift();
      jacobian(i, i) = 1 / column.spread;
      jacobian(scale, i) = -column.shift() / column.spread;
    }
  }
  return jacobian;
}

// Writes the scale whose logarithm is there.
void from_log(const StressTest& test, std::size_t place, Vector& values) {
  if (test.family->parameters()[place].role == Role::scale) values[place] = std::exp(values[place]);
}

}  // namespace

Fit fit_at(const StressTest& test, const FamilyPtr& parameters, StressMultistart& multistart) {
  StressLikelihood& objective = multistart.objective();
  Evaluation peak;
  objective.evaluate(multistart.point, peak);
  Vector values;
  Matrix jacobian = read_values(test, objective.parameterization(), multistart.point, values);
  Fit fit(Model(parameters, std::move(values)));
  fit.loglik = peak.value;
  fit.units = test.data.units();
  fit.states = states_at(objective.parameterization(), multistart.point);
  for (std::size_t i = fit.states.size(); i < jacobian.size(); ++i) {
    const bool is_inside = multistart.place(i, multistart.point[i]) == Parameterization::Place::inside;
    fit.states.push_back(is_inside ? ParameterState::estimated : ParameterState::at_search_limit);
    if (objective.coordinates[i].held) fit.states[i] = ParameterState::fixed;
  }
  // In units of each parameter's own slope, since the variance of a coefficient can be out of range.
  Vector unit(jacobian.size());
  for (std::size_t i = 0; i < unit.size(); ++i) {
    unit[i] = jacobian(i, i);
    for (std::size_t k = 0; k < unit.size(); ++k) jacobian(i, k) /= unit[i];
  }
  SearchEnd end{multistart.is_regular ? &peak.information : nullptr, unit, &jacobian};
  if (!multistart.is_regular) end.no_maximum = NoMaximum{};
  conclude(fit, end);
  return fit;
}

Parameterization parameterization_near(const StressTest& test, double scale, double shape,
                                       const Vector& held) {
  return Parameterization(test.family, Frame{scale, 0, 1, std::min(shape, 1.0), std::max(shape, 4.0)}, held);
}

Vector centred(const StressTest& test, Vector values) {
  for (std::size_t j = 0, i = test.family->size(); j < test.designs.size(); ++j) {
    for (const StressColumn& column : test.designs[j]) {
      values.at(test.scale_place(j)) += values.at(i) * column.shift();
      values[i++] *= column.spread;
    }
    from_log(test, test.scale_place(j), values);
  }
  return values;
}

std::vector<Duty> duties(const StressTest& test, const Vector& stresses) {
  std::vector<Duty> all(test.designs.size());
  for (std::size_t j = 0, i = 0; j < all.size(); ++j) {
    for (const StressColumn& column : test.designs[j]) {
      all[j].x.push_back(column.standardised(stresses.at(i++)));
      all[j].targets.push_back(column.stress.target);
    }
  }
  return all;
}

Vector values_at(const StressTest& test, const Vector& values, const Vector& stresses) {
  Vector own = log_scales_at(test, values, [&](const StressColumn& column, std::size_t i) {
    return column.stress.coded(stresses.at(i));
  });
  for (std::size_t j = 0; j < test.designs.size(); ++j) {
    const double log_scale = own[test.scale_place(j)];
    if (!std::isnormal(std::exp(log_scale))) {
      throw std::invalid_argument(
          "the scale at these stresses is e^" + rounded_text(log_scale) +
          ", which is beyond the range of floating point. They are far outside those of the test.");
    }
    from_log(test, test.scale_place(j), own);
  }
  return own;
}

}  // namespace pywb::core
