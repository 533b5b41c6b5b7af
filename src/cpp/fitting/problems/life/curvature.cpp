#include "fitting/problems/life/curvature.hpp"

#include <algorithm>
#include <cmath>

namespace pywb::core {
namespace {

using Place = Parameterization::Place;

// Below the first, a maximum is plainly regular. Above the second, the information is singular to rounding
// error.
constexpr double clear_inflation = 1e4, max_inflation = 1e13;

// The sum of the coordinates' variances, each relative to what it would be if the rest were known.
double inflation(const Parameterization& parameterization, const LocalMaximum& maximum) {
  Matrix scaled(parameterization.size());
  const auto is_free = [&](std::size_t i) {
    return !parameterization.coordinates()[i].held &&
           parameterization.place(i, maximum.point[i]) == Parameterization::Place::inside;
  };
  const auto size = [&](std::size_t i) { return std::sqrt(std::max(maximum.information(i, i), 1.0)); };
  for (std::size_t i = 0; i < scaled.size(); ++i) {
    for (std::size_t k = 0; k <= i; ++k)
      scaled(i, k) = is_free(i) && is_free(k) ? maximum.information(i, k) / (size(i) * size(k)) : i == k;
  }
  Ldlt factors;
  if (!factors.factor(scaled)) return infinity;
  const Matrix inverse = factors.inverse();
  double sum = 0;
  for (std::size_t i = 0; i < scaled.size(); ++i) sum += inverse(i, i);
  return sum;
}

std::vector<std::size_t> inside_coordinates(const Parameterization& parameterization,
                                            const LocalMaximum& maximum) {
  std::vector<std::size_t> inside;
  for (std::size_t i = 0; i < parameterization.size(); ++i) {
    if (!parameterization.coordinates()[i].held &&
        parameterization.place(i, maximum.point[i]) == Place::inside)
      inside.push_back(i);
  }
  return inside;
}

// The inverse of the information in these coordinates, each measured in its longest step.
std::optional<Matrix> inverse(const Parameterization& parameterization, const LocalMaximum& maximum,
                              const std::vector<std::size_t>& inside, double shift) {
  Matrix part(inside.size());
  for (std::size_t i = 0; i < inside.size(); ++i) {
    for (std::size_t k = 0; k <= i; ++k) part(i, k) = maximum.information(inside[i], inside[k]);
    part(i, i) += shift / std::pow(parameterization.reach(inside[i], maximum.point[inside[i]]), 2);
  }
  Ldlt factors;
  return factors.factor(part) ? std::optional(factors.inverse()) : std::nullopt;
}

}  // namespace

bool is_regular(const Parameterization& parameterization, const LocalMaximum& maximum) {
  if (maximum.end != End::regular && maximum.end != End::bound) return false;
  for (std::size_t i = 0; i < parameterization.size(); ++i) {
    if (parameterization.place(i, maximum.point[i]) == Place::limit) return false;
  }
  return true;
}

// A score that is not quite 0 lends curvature to a flat ridge. True curvature stays when the last step is
// taken.
void confirm(const Parameterization& parameterization, LocalMaximum& maximum,
             const std::function<LocalMaximum(const Vector&)>& again) {
  const double before = inflation(parameterization, maximum);
  if (!(before > clear_inflation)) return;
  maximum = again(maximum.point);
  const double after = inflation(parameterization, maximum);
  if (!(std::abs(after / before - 1) < 0.01 && after < max_inflation)) maximum.end = End::stalled;
}

std::vector<ParameterState> states_at(const Parameterization& parameterization, const Vector& point) {
  std::vector<ParameterState> states(parameterization.size());
  for (std::size_t i = 0; i < states.size(); ++i) {
    if (parameterization.coordinates()[i].held) {
      states[i] = std::isnan(parameterization.held()[i]) ? ParameterState::derived : ParameterState::fixed;
      continue;
    }
    switch (parameterization.place(i, point[i])) {
      case Place::inside:
        states[i] = ParameterState::estimated;
        break;
      case Place::edge:
        states[i] = ParameterState::on_edge;
        break;
      case Place::constraint:
        states[i] = ParameterState::at_constraint;
        break;
      case Place::limit:
        states[i] = ParameterState::at_search_limit;
        break;
    }
  }
  return states;
}

SearchEnd search_end(const LocalMaximum& maximum, const Parameterization::Reading& reading) {
  return {maximum.end == End::stalled ? nullptr : &maximum.information, reading.unit, &reading.jacobian};
}

std::size_t flattest(const Parameterization& parameterization, const LocalMaximum& maximum) {
  const std::vector<std::size_t> inside = inside_coordinates(parameterization, maximum);
  for (double shift = 1e-8; shift < 1e30 && !inside.empty(); shift *= 10) {
    const std::optional<Matrix> spread = inverse(parameterization, maximum, inside, shift);
    if (!spread) continue;
    const auto size = [&](std::size_t i) {
      return (*spread)(i, i) / std::pow(parameterization.reach(inside[i], maximum.point[inside[i]]), 2);
    };
    std::size_t worst = 0;
    for (std::size_t i = 0; i < inside.size(); ++i) worst = size(i) > size(worst) ? i : worst;
    return inside[worst];
  }
  return 0;
}

}  // namespace pywb::core
