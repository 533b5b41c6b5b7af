#include "fitting/single_climb.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "fitting/problems/life/curvature.hpp"
#include "numerics/scalar.hpp"
#include "pywb/errors.hpp"

namespace pywb::core {

Frame frame_around(const Family& family, const Vector& values, double unit, double max_shape) {
  Frame frame{unit, 0, 1, 1 / profile_reach, profile_reach, max_shape};
  for (std::size_t i = 0; i < values.size(); ++i) {
    const Role role = family.parameters()[i].role;
    if (role != Role::shape && role != Role::spread) continue;
    const double shape = role == Role::shape ? values[i] : 1 / values[i];
    frame.low_shape = std::min(frame.low_shape, shape);
    frame.high_shape = std::max(frame.high_shape, shape);
  }
  return frame;
}

Vector held_in(const Fit& fit) {
  Vector held = fit.model.values();
  for (std::size_t i = 0; i < held.size(); ++i) {
    if (!fit.is_fixed(i)) held[i] = not_a_number;
  }
  return held;
}

bool stands_for_zero(const Parameterization& parameterization, std::size_t i, double x) {
  return parameterization.family().parameters()[i].role == Role::latent &&
         std::isnan(parameterization.held()[i]) && x <= parameterization.coordinates()[i].lower;
}

void add_logistic_prior(const Vector& slopes, double constant, const Vector& point, Evaluation& evaluation) {
  const double odds = std::inner_product(slopes.begin(), slopes.end(), point.begin(), constant);
  const double rest = 1 / (1 + std::exp(odds));
  evaluation.value -= log_add(0, -odds);
  for (std::size_t i = 0; i < slopes.size(); ++i) {
    evaluation.gradient[i] += rest * slopes[i];
    for (std::size_t k = 0; k < slopes.size(); ++k)
      evaluation.information(i, k) += rest * (1 - rest) * slopes[i] * slopes[k];
  }
}

Fit climbed_fit(LocalLikelihood& local, Vector point, const Model& like, double units, double constant) {
  // The last step is taken too, so the error is about the square of this.
  constexpr double tolerance = 1e-6;
  constexpr int most_steps = 200;
  const Parameterization& parameterization = local.parameterization();
  LocalMaximum maximum;
  maximum.point = std::move(point);
  maximum.end = TrustRegionNewton().climb(local.objective(), maximum.point, tolerance, most_steps);
  // Where the likelihood is level at an edge, as it is at a correlation of 1, a climb stops just short of it.
  for (std::size_t i = 0; i < maximum.point.size(); ++i) {
    const auto& range = parameterization.coordinates()[i];
    for (double end : {range.lower, range.upper}) {
      const bool is_near = !range.held && std::abs(maximum.point[i] - end) < 10 * tolerance;
      if (is_near && parameterization.place(i, end) == Parameterization::Place::edge) maximum.point[i] = end;
    }
  }
  Evaluation peak;
  local.objective().evaluate(maximum.point, peak);
  if (!std::isfinite(peak.value))
    throw NoMaximumError("the data are impossible under this model. Try another model.");
  maximum.information = peak.information;
  Parameterization::Reading reading = parameterization.read(maximum.point);
  Vector values = local.model_at(maximum.point, like).values();
  for (std::size_t i = 0; i < values.size(); ++i) {
    if (stands_for_zero(parameterization, i, maximum.point[i])) values[i] = 0;
    if (local.linear_parameters.empty() || !local.linear_parameters[i]) continue;
    reading.unit[i] = 1 / local.linear_parameters[i]->divisor;
    std::copy_n(local.linear_parameters[i]->contrast.weights.begin(), values.size(), &reading.jacobian(i, 0));
  }
  Fit fit(Model(like.shared_family(), std::move(values)));
  fit.loglik = peak.value + constant;
  fit.units = units;
  fit.states = states_at(parameterization, maximum.point);
  SearchEnd end = search_end(maximum, reading);
  if (!is_regular(parameterization, maximum))
    end.no_maximum = NoMaximum{{}, {}, flattest(parameterization, maximum)};
  conclude(fit, end);
  return fit;
}

}  // namespace pywb::core
