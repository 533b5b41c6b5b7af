#include "models/empirical_summary.hpp"

#include <algorithm>
#include <cmath>

#include "models/curves.hpp"
#include "numerics/line_sums.hpp"
#include "numerics/scalar.hpp"

namespace pywb::core {
namespace {

// An estimate from k failures has about the error 1/sqrt(k) in log H.
void set_errors(EmpiricalSummary& summary) {
  double failures = 0;
  for (EmpiricalSummary::Point& point : summary.points) {
    failures += point.failures;
    point.error = 1 / std::sqrt(std::max(failures, 1.0));
  }
}

EmpiricalSummary emptied(const EmpiricalSummary& summary) {
  return {{},
          summary.first_dead,
          summary.last_alive,
          summary.dead_at_zero,
          summary.breadth,
          summary.ends_in_failure};
}

// H just before a point, or after the last.
double cumulative_before(const EmpiricalSummary& summary, std::size_t i) {
  if (i == 0) return 0;
  if (i == summary.points.size()) return infinity;
  return (std::exp(summary.points[i - 1].level) + std::exp(summary.points[i].level)) / 2;
}

}  // namespace

EmpiricalSummary EmpiricalSummary::of_weibull(double shape, double scale) {
  EmpiricalSummary summary;
  for (double level = -3; level < 1.2; level += 0.5)
    summary.points.push_back({scale * std::exp(level / shape), level, 0, 1});
  set_errors(summary);
  summary.first_dead = summary.points.front().t;
  summary.last_alive = summary.points.back().t;
  return summary;
}

EmpiricalSummary EmpiricalSummary::thinned() const {
  constexpr std::size_t kept = 12;
  if (points.size() <= kept) return *this;
  EmpiricalSummary thin = emptied(*this);
  for (std::size_t k = 0, next = 0; k < kept; ++k) {
    const double share = (1 - std::cos(pi * double(k) / (kept - 1))) / 2;  // Closer together near the ends.
    const std::size_t i =
        std::max(next, static_cast<std::size_t>(std::lround(share * double(points.size() - 1))));
    if (i < points.size()) thin.points.push_back(points[i]);
    next = i + 1;
  }
  return thin;
}

EmpiricalSummary EmpiricalSummary::with_ages(const std::function<double(double)>& age, bool rising) const {
  EmpiricalSummary moved = rising ? *this : with_levels([](double level) { return -other_level(level); });
  for (Point& point : moved.points) {
    point.t = age(point.t);
    point.level *= rising ? 1 : -1;
  }
  if (!rising) std::reverse(moved.points.begin(), moved.points.end());
  moved.first_dead = age(rising ? first_dead : last_alive);
  moved.last_alive = age(rising ? last_alive : first_dead);
  return moved;
}

EmpiricalSummary EmpiricalSummary::mirrored() const {
  return with_ages([](double t) { return -t; }, false);
}

EmpiricalSummary EmpiricalSummary::with_levels(const std::function<double(double)>& level) const {
  constexpr double step = 1e-4;
  EmpiricalSummary mapped = emptied(*this);
  for (const Point& point : points) {
    const double y = level(point.level), error = point.error * (y - level(point.level - step)) / step;
    if (std::isfinite(y) && error > 0 && error < infinity)
      mapped.points.push_back({point.t, y, error, point.failures});
  }
  return mapped.points.empty() ? *this : mapped;
}

EmpiricalSummary EmpiricalSummary::hazard_part(std::size_t first, std::size_t end) const {
  const double before = cumulative_before(*this, first);
  EmpiricalSummary part = emptied(*this);
  for (std::size_t i = first; i < points.size(); ++i) {
    const double rise = std::exp(points[i].level) - before;
    if ((i < end || i + 1 == points.size()) && rise > 0)
      part.points.push_back({points[i].t, std::log(rise), 0, points[i].failures});
  }
  if (part.points.empty()) return *this;
  set_errors(part);
  if (end < points.size()) part.points.back().error = 1e3;  // It is there only to keep the line below it.
  part.first_dead = first == 0 ? first_dead : part.points.front().t;
  return part;
}

EmpiricalSummary EmpiricalSummary::population_part(std::size_t first, std::size_t end, double& mass) const {
  const double before = cumulative_before(*this, first);
  const double share = -std::expm1(before - cumulative_before(*this, end));
  mass = std::exp(-before) * share;
  EmpiricalSummary part = emptied(*this);
  for (std::size_t i = first; i < end; ++i) {
    const double level = std::log(-std::log1p(std::expm1(before - std::exp(points[i].level)) / share));
    if (std::isfinite(level)) part.points.push_back({points[i].t, level, 0, points[i].failures});
  }
  if (part.points.empty()) return *this;
  set_errors(part);
  part.first_dead = first == 0 ? first_dead : part.points.front().t;
  part.last_alive = end == points.size() ? last_alive : part.points.back().t;
  return part;
}

std::size_t EmpiricalSummary::cut(double share) const {
  double left = 0;
  for (const Point& point : points) left += share * point.failures;
  std::size_t i = 0;
  for (; i < points.size() && left > points[i].failures / 2; ++i) left -= points[i].failures;
  const std::size_t margin = std::min<std::size_t>(2, points.size() / 2);
  return std::clamp(i, margin, points.size() - margin);
}

double EmpiricalSummary::width() const {
  const double width = std::max(last_alive, points.back().t) - std::min(first_dead, points.front().t);
  return width > 0 ? width : 1;
}

Line fit_line(const EmpiricalSummary& summary, const std::function<double(double)>& x, double slope,
              const std::function<double(double)>& known) {
  LineSums sums;
  double last_x = 0, last_y = 0;
  for (const EmpiricalSummary::Point& point : summary.points) {
    const double at = x(point.t), y = point.level - (known ? known(point.t) : 0),
                 w = 1 / (point.error * point.error);
    if (!std::isfinite(at + y + w) || w == 0) continue;
    sums.add(at, y, w);
    last_x = at;
    last_y = y;
  }
  const auto [weight, mean_x, mean_y, xx, xy, yy] = sums;
  if (std::isnan(slope)) slope = !(xx > 0) ? 1 : std::max(xy / xx, 0.05 / std::sqrt(xx / weight));
  return {slope, std::min(mean_y - slope * mean_x, last_y - slope * last_x),
          yy - slope * (2 * xy - slope * xx)};
}

Line weibull_line(const EmpiricalSummary& summary, double shape) {
  return fit_line(summary, [](double t) { return std::log(t); }, shape);
}

}  // namespace pywb::core
