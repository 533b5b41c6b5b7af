#include "inference/posterior/general_coordinates.hpp"

#include <algorithm>
#include <cmath>

#include "models/compositions/random_effect.hpp"
#include "numerics/text.hpp"

namespace pywb::core {
namespace {

// The search for a peak takes differences in every pair of coordinates.
constexpr std::size_t most_parameters = 64;

}  // namespace

GeneralCoordinates::GeneralCoordinates(const Problem& problem, const LocalLikelihood& local,
                                       bool is_estimate) {
  const Parameterization& parameterization = local.parameterization();
  own_family = parameterization.shared_family();
  const Family& life = problem.regressors() ? *problem.fitter().family : *own_family;
  life_size = life.size();
  weibull_modes = life.weibull_modes();
  axes = axes_of(parameterization, life_size);
  known = parameterization.values(local.point());
  held = parameterization.held();
  log_unit = std::log(parameterization.frame().unit);
  slope_units.assign(known.size(), 1);
  for (std::size_t i = life_size; i < known.size(); ++i) {
    if (local.linear_parameters.at(i)) slope_units[i] = local.linear_parameters[i]->divisor;
  }
  // By default, batches are taken to differ about as much as the units in one do.
  for (Axis& axis : axes) {
    if (own_family->parameters()[axis.parameter].role == Role::latent)
      axis.mean = std::log(0.5 / steepness(*own_family, known.data()).value);
  }
  if (axes.empty()) throw std::invalid_argument("every parameter is fixed, so there is no posterior.");
  if (axes.size() > most_parameters) {
    throw std::invalid_argument("the model has " + counted(double(axes.size()), "free parameter") +
                                ", but a posterior can have at most " + std::to_string(most_parameters) +
                                ".");
  }
  choose_scales(problem, is_estimate);
}

// A life with one scale, or a cause's, has a flat prior on it. Where several parameters share that job, any
// of them could vanish without harm to the likelihood, so they keep their proper priors.
void GeneralCoordinates::choose_scales(const Problem& problem, bool is_estimate) {
  std::size_t dimensional = 0;
  for (std::size_t i = 0; i < life_size; ++i) {
    const Parameter& parameter = own_family->parameters()[i];
    has_coefficients |= parameter.dimension.has_exponent();
    dimensional += !parameter.dimension.is_none() || parameter.role == Role::log_location;
  }
  for (std::size_t a = 0; a < axes.size(); ++a) {
    const std::size_t i = axes[a].parameter;
    if (i < life_size && sets_the_scale(own_family->parameters()[i])) scales.push_back(a);
  }
  const Traits& traits = own_family->traits();
  const bool has_one_scale = dimensional == 1 && scales.size() == 1 && traits.life && !traits.defective;
  if (has_one_scale || problem.fitter().by_causes || own_family->is_location_scale()) {
    for (std::size_t a : scales) axes[a].spread = infinity;
  }
  by_levels =
      weibull_modes > 0 || (has_one_scale && !traits.has_atom && !traits.numerical && !traits.discrete);
  by_levels &= &problem.without_effects() == &problem;
  if (!by_levels || !is_estimate) return;
  constexpr double latest_share = 0.7;
  const LifeData& data = *problem.data().rows;
  log_age = std::log(
      Model(own_family, known)(Function::ppf, std::min(data.failures() / data.units(), latest_share)));
}

// The model whose scale is 1. Its ages are those of the life, divided by the scale.
Model GeneralCoordinates::at_unit_scale(Vector values) const {
  const Axis& axis = axes[scales[0]];
  values[axis.parameter] = axis.value(0);
  return Model(own_family, std::move(values));
}

Vector GeneralCoordinates::encode(const Vector& values) const {
  constexpr double far_out = 4;
  Vector point;
  for (const Axis& axis : axes) {
    double value = values[axis.parameter];
    if (axis.kind == Axis::weight) value /= values[last_free_weight(axis.parameter)];
    const double y = axis.coordinate(value);
    point.push_back(std::isfinite(y) ? y : std::isnan(y) ? axis.mean : axis.mean + std::copysign(far_out, y));
  }
  if (!by_levels) return point;
  for (std::size_t a : scales) {
    if (weibull_modes > 0) {
      point[a] = values[axes[a].parameter - weibull_modes] * (log_age - point[a]);
    } else {
      point[a] = at_unit_scale(values).probe(1, log_age - point[a]).level;
    }
  }
  return point;
}

// It has no axis, since the others determine it.
std::size_t GeneralCoordinates::last_free_weight(std::size_t i) const {
  std::size_t last = weight_run(own_family->parameters(), i).second - 1;
  while (!std::isnan(held[last])) --last;
  return last;
}

GeneralCoordinates::Decoded GeneralCoordinates::decode(const Vector& point) const {
  Decoded found{known, point};
  for (std::size_t a = 0; a < axes.size(); ++a) found.values[axes[a].parameter] = axes[a].value(point[a]);
  share_weights(found);
  if (!by_levels) return found;
  for (std::size_t a : scales) {
    double own_log_age = 0,
           slope = 0;  // For a scale of 1: where log H reaches the coordinate, and how steeply.
    if (weibull_modes > 0) {
      slope = found.values[axes[a].parameter - weibull_modes];
      own_log_age = point[a] / slope;
    } else {
      const Model unit = at_unit_scale(found.values);
      double age = 0;
      unit.ages(&point[a], 1, &age, 1, &own_log_age);
      slope = std::exp(unit.probe(1, own_log_age).log_hazard + own_log_age - point[a]);
    }
    found.places[a] = log_age - own_log_age;
    found.values[axes[a].parameter] = axes[a].value(found.places[a]);
    found.log_jacobian -= std::log(slope);
  }
  return found;
}

// The Jacobian is the product of the free weights, which makes them uniform by default.
void GeneralCoordinates::share_weights(Decoded& found) const {
  std::size_t done = 0;
  for (const Axis& axis : axes) {
    if (axis.kind != Axis::weight || axis.parameter < done) continue;
    const auto [first, end] = weight_run(own_family->parameters(), axis.parameter);
    found.values[last_free_weight(first)] = 1;
    double left = 1, total = 0;
    for (std::size_t i = first; i < end; ++i) {
      if (std::isnan(held[i])) {
        total += found.values[i];
      } else {
        left -= held[i];
      }
    }
    for (std::size_t i = first; i < end; ++i) {
      if (!std::isnan(held[i])) continue;
      found.values[i] *= left / total;
      found.log_jacobian += std::log(found.values[i]);
    }
    done = end;
  }
}

}  // namespace pywb::core
