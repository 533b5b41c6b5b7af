#include "fitting/general/curvature.hpp"

#include <algorithm>
#include <cmath>

namespace pywb::core {
namespace {

using Place = Chart::Place;

// Below the first, a maximum is plainly regular. Above the second, the information is singular to rounding
// error.
constexpr double clear_inflation = 1e4, max_inflation = 1e13;

// The sum of the coordinates' variances, each relative to what it would be if the rest were known.
double inflation(const Chart& chart, const Summit& summit) {
  Matrix scaled(chart.size());
  const auto is_free = [&](std::size_t i) {
    return !chart.coordinates()[i].held && chart.place(i, summit.point[i]) == Chart::Place::inside;
  };
  const auto size = [&](std::size_t i) { return std::sqrt(std::max(summit.information(i, i), 1.0)); };
  for (std::size_t i = 0; i < scaled.size(); ++i) {
    for (std::size_t k = 0; k <= i; ++k)
      scaled(i, k) = is_free(i) && is_free(k) ? summit.information(i, k) / (size(i) * size(k)) : i == k;
  }
  Factors factors;
  if (!factors.factor(scaled)) return infinity;
  const Matrix inverse = factors.inverse();
  double sum = 0;
  for (std::size_t i = 0; i < scaled.size(); ++i) sum += inverse(i, i);
  return sum;
}

std::vector<std::size_t> inside_coordinates(const Chart& chart, const Summit& summit) {
  std::vector<std::size_t> inside;
  for (std::size_t i = 0; i < chart.size(); ++i) {
    if (!chart.coordinates()[i].held && chart.place(i, summit.point[i]) == Place::inside) inside.push_back(i);
  }
  return inside;
}

// The inverse of the information in these coordinates, each measured in its longest step.
std::optional<Matrix> inverse(const Chart& chart, const Summit& summit,
                              const std::vector<std::size_t>& inside, double shift) {
  Matrix part(inside.size());
  for (std::size_t i = 0; i < inside.size(); ++i) {
    for (std::size_t k = 0; k <= i; ++k) part(i, k) = summit.information(inside[i], inside[k]);
    part(i, i) += shift / std::pow(chart.reach(inside[i], summit.point[inside[i]]), 2);
  }
  Factors factors;
  return factors.factor(part) ? std::optional(factors.inverse()) : std::nullopt;
}

}  // namespace

bool is_regular(const Chart& chart, const Summit& summit) {
  if (summit.end != End::regular && summit.end != End::bound) return false;
  for (std::size_t i = 0; i < chart.size(); ++i) {
    if (chart.place(i, summit.point[i]) == Place::limit) return false;
  }
  return true;
}

// A score that is not quite 0 lends curvature to a flat ridge. True curvature stays when the last step is
// taken.
void confirm(const Chart& chart, Summit& summit, const std::function<Summit(const Vector&)>& again) {
  const double before = inflation(chart, summit);
  if (!(before > clear_inflation)) return;
  summit = again(summit.point);
  const double after = inflation(chart, summit);
  if (!(std::abs(after / before - 1) < 0.01 && after < max_inflation)) summit.end = End::stalled;
}

bool set_errors(Fit& fit, const Chart& chart, const Summit& summit, const Chart::Reading& reading) {
  const std::size_t n = chart.size();
  const std::vector<std::size_t> inside = inside_coordinates(chart, summit);
  const std::optional<Matrix> known =
      summit.end == End::stalled ? std::nullopt : inverse(chart, summit, inside, 0);
  const auto relative = [&](std::size_t a, std::size_t b) {
    const bool exists = known && chart.place(a, summit.point[a]) == Place::inside &&
                        chart.place(b, summit.point[b]) == Place::inside;
    double sum = exists ? 0 : not_a_number;
    for (std::size_t i = 0; exists && i < inside.size(); ++i) {
      for (std::size_t k = 0; k < inside.size(); ++k)
        sum += reading.jacobian(a, inside[i]) * (*known)(i, k) * reading.jacobian(b, inside[k]);
    }
    return sum;
  };
  for (std::size_t i = 0; i < n; ++i) {
    if (std::isnan(chart.held()[i])) fit.se[i] = std::sqrt(std::max(relative(i, i), 0.0)) * reading.unit[i];
    if (!chart.coordinates()[i].held) fit.free.push_back(i);
  }
  fit.covariance = Matrix(fit.free.size());
  for (std::size_t i = 0; i < fit.free.size(); ++i) {
    for (std::size_t k = 0; k <= i; ++k) {
      const std::size_t a = fit.free[i], b = fit.free[k];
      fit.covariance(i, k) = fit.covariance(k, i) = relative(a, b) * reading.unit[a] * reading.unit[b];
    }
  }
  return known.has_value();
}

std::size_t flattest(const Chart& chart, const Summit& summit) {
  const std::vector<std::size_t> inside = inside_coordinates(chart, summit);
  for (double shift = 1e-8; shift < 1e30 && !inside.empty(); shift *= 10) {
    const std::optional<Matrix> spread = inverse(chart, summit, inside, shift);
    if (!spread) continue;
    const auto size = [&](std::size_t i) {
      return (*spread)(i, i) / std::pow(chart.reach(inside[i], summit.point[inside[i]]), 2);
    };
    std::size_t worst = 0;
    for (std::size_t i = 0; i < inside.size(); ++i) worst = size(i) > size(worst) ? i : worst;
    return inside[worst];
  }
  return 0;
}

}  // namespace pywb::core
