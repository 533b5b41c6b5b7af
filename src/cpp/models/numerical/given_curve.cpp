#include "models/numerical/given_curve.hpp"

#include <algorithm>
#include <stdexcept>

#include "numerics/scalar.hpp"
#include "numerics/text.hpp"

namespace pywb::core {
namespace {

// The function is used where the logarithms of the age and of H are both within this of 0.
constexpr double reach = 690;
constexpr std::size_t grid_points = 256;
constexpr int pivot_rounds = 6, end_rounds = 3;
// An H that vanishes from above the first level, or overflows from below the second, has met an end of its
// support. Otherwise the arithmetic of the function has given out.
constexpr double underflow_level = -460, overflow_level = 5.5;
// Faults count only between these levels, where a user's formula is meant to hold.
constexpr double lowest_checked = -27, highest_checked = 3.6;
// Falls smaller than this share are rounding.
constexpr double rounding = 1e-6;

bool usable(double level) { return std::abs(level) <= reach; }
bool checked(double level) { return level > lowest_checked && level < highest_checked; }

Vector grid(double from, double to) {
  Vector x;
  for (std::size_t k = 0; k <= grid_points; ++k) x.push_back(from + (to - from) * double(k) / grid_points);
  return x;
}

}  // namespace

void GivenCurve::refuse(const std::string& what) const {
  std::string values;
  for (std::size_t i = 0; i < values_.size(); ++i)
    values += (i ? ", " : " with ") + recipe_.parameters[i].name + " = " + rounded_text(values_[i], 6);
  throw std::invalid_argument("Custom" + values + ": " + what);
}

Vector GivenCurve::call(const AgeFunction& function, const double* x, std::size_t n) const {
  Vector t(n), out(n);
  for (std::size_t i = 0; i < n; ++i) t[i] = std::exp(std::clamp(x[i], -reach - 1, reach + 1));
  if (n > 0) function(t.data(), n, values_, out.data());
  return out;
}

// Cancellation may leave an H of 0 just below it.
void GivenCurve::given_levels(const double* x, std::size_t n, double* level) const {
  const Vector found = call(recipe_.cumhazard, x, n);
  for (std::size_t i = 0; i < n; ++i)
    level[i] = found[i] < 0 && found[i] > -1e-12 ? -infinity : std::log(found[i]);
}

void GivenCurve::given_slopes(const double* x, const double* level, std::size_t n, double* slope) const {
  if (recipe_.hazard) {
    const Vector hazard = call(recipe_.hazard, x, n);
    for (std::size_t i = 0; i < n; ++i) slope[i] = times_exp(hazard[i], x[i] - level[i]);
  } else {
    differentiate([this](const double* y, std::size_t count, double* out) { given_levels(y, count, out); }, x,
                  level, n, slope);
  }
  for (std::size_t i = 0; i < n; ++i) {
    const bool falls =
        checked(level[i]) && (slope[i] < -rounding || (recipe_.hazard && std::isnan(slope[i])));
    if (falls && !trial_)
      refuse("the hazard is " + rounded_text(slope[i] * std::exp(level[i] - x[i])) +
             " at t = " + rounded_text(std::exp(x[i]), 6) + ", but a cumulative hazard never falls.");
    slope[i] = falls ? not_a_number : slope[i] > 0 ? std::log(slope[i]) : -infinity;
  }
}

GivenCurve::End GivenCurve::end_from(double inside, double outside, double direction) const {
  Vector levels(grid_points + 1);
  for (int round = 0; round < end_rounds && inside != outside; ++round) {
    const Vector x = grid(inside, outside);
    given_levels(x.data(), x.size(), levels.data());
    std::size_t k = 0;
    while (k < grid_points && usable(levels[k + 1])) ++k;
    inside = x[k];
    outside = x[std::min(k + 1, grid_points)];
  }
  // The power is read a little way in, where the function still has room on both sides.
  double x[3] = {inside, inside - direction / 64, 0}, level[3], slope[2];
  given_levels(x, 2, level);
  x[2] = x[1] - direction * std::clamp(1 / (4 * std::abs(level[1] - level[0])), 1.0 / 64, 16.0);
  given_levels(x, 3, level);
  const bool abrupt =
      std::abs(inside) < reach && (direction < 0 ? level[0] > underflow_level : level[0] < overflow_level);
  if (abrupt) return {inside, level[0], 0, 0, true};
  given_slopes(x + 1, level + 1, 2, slope);
  double power = (level[1] + slope[0] - level[2] - slope[1]) / (x[1] - x[2]);
  if (!std::isfinite(power) || std::abs(power) < rounding) power = 0;
  return {inside, level[0], level[1] + slope[0] + power * (x[0] - x[1]), power, false};
}

const GivenCurve::Ends& GivenCurve::ends() const {
  return ends_.get([&] {
    Vector x = grid(-reach, reach), levels(x.size());
    std::size_t best = 0;
    // A steep H may pass through all the doubles between two points of the grid.
    for (int round = 0;; ++round) {
      given_levels(x.data(), x.size(), levels.data());
      std::size_t below = 0;
      for (std::size_t k = 0; k < x.size(); ++k) {
        if (k == 0 || std::abs(levels[k]) < std::abs(levels[best]) || std::isnan(levels[best])) best = k;
        if (levels[k] < 0 && k < grid_points) below = k;
      }
      if (usable(levels[best])) break;
      if (round == pivot_rounds) refuse("cumhazard is not positive and finite at any age that was tried.");
      x = grid(x[below], x[below + 1]);
    }
    return Ends{end_from(x[best], -reach, -1), end_from(x[best], reach, 1)};
  });
}

void GivenCurve::at(const double* x, std::size_t n, double* level, double* slope) const {
  given_levels(x, n, level);
  if (slope) given_slopes(x, level, n, slope);
  for (std::size_t i = 0; i < n; ++i) {
    if (std::isinf(x[i])) level[i] = x[i];
    if (trial_ || std::isinf(x[i]) || (usable(level[i]) && std::abs(x[i]) <= reach)) continue;
    const bool early = x[i] < ends().low.x;
    const End& end = early ? ends().low : ends().high;
    const double beyond = x[i] - end.x, growth = end.power * beyond;
    if (!early && beyond < 0) {
      refuse("cumhazard is " + rounded_text(call(recipe_.cumhazard, x + i, 1)[0]) + " at t = " +
             rounded_text(std::exp(x[i]), 6) + ", between ages where it is positive and finite.");
    }
    double log_slope = 0;
    if (end.abrupt) {
      level[i] = beyond * infinity;
    } else if (early) {
      log_slope = end.log_rate - end.level;
      level[i] = end.level + std::exp(log_slope) * beyond;
    } else {
      const double integral =
          end.power == 0 ? std::log(beyond)
                         : std::max(growth, 0.0) + log1mexp(std::abs(growth)) - std::log(std::abs(end.power));
      level[i] = log_add(end.level, end.log_rate + integral);
      log_slope = end.log_rate + growth - level[i];
    }
    if (slope) slope[i] = log_slope;
  }
}

void GivenCurve::check() const {
  const double zero = 0;
  double at_zero = 0;
  recipe_.cumhazard(&zero, 1, values_, &at_zero);
  if (std::abs(at_zero) > 1e-12) {
    refuse("cumhazard is " + rounded_text(at_zero) +
           " at t = 0, but it must be 0. For units that are dead on arrival, "
           "subtract that and use ZeroInflated.");
  }
  const auto [low, high] = ends();
  Vector x = grid(low.x, high.x), level(x.size()), slope(x.size());
  // The second grid spans the ages that matter, and the third nearly all the failures.
  for (double least : {lowest_checked, -7.0, infinity}) {
    given_levels(x.data(), x.size(), level.data());
    std::size_t first = 0, last = 0;
    for (; last < grid_points && !(level[last] > highest_checked); ++last) {
      if (level[last] < least) first = last;
      if (!checked(level[last]) || level[last + 1] >= level[last] - rounding) continue;
      const Vector pair = call(recipe_.cumhazard, &x[last], 2);
      refuse("cumhazard is " + rounded_text(pair[0]) + " at t = " + rounded_text(std::exp(x[last])) +
             " and " + rounded_text(pair[1]) + " at " + rounded_text(std::exp(x[last + 1])) +
             ", but it must never fall.");
    }
    if (least < infinity) x = grid(x[first], x[last]);
  }
  if (!high.abrupt && high.level < highest_checked) {
    refuse("cumhazard only reaches " + rounded_text(std::exp(high.level)) +
           ", but it must grow without limit. For units "
           "that never fail, use LimitedFailure.");
  }
  if (high.abrupt && high.level < 1) {
    refuse("cumhazard stops being a finite, positive number at t = " + rounded_text(std::exp(high.x), 6) +
           ", where it is only " + rounded_text(std::exp(high.level)) +
           ". For a life that is cut off there, use Truncated.");
  }
  if (!recipe_.hazard) return;
  Vector own(x.size());
  given_slopes(x.data(), level.data(), x.size(), slope.data());
  differentiate([this](const double* y, std::size_t count, double* out) { given_levels(y, count, out); },
                x.data(), level.data(), x.size(), own.data());
  std::size_t differing = 0, last = 0;
  for (std::size_t k = 0; k < x.size(); ++k) {
    if (checked(level[k]) && std::abs(std::exp(slope[k]) - own[k]) > 1e-4 * own[k] + rounding) {
      ++differing;
      last = k;
    }
  }
  // A few points may lie on kinks.
  if (differing > grid_points / 16) {
    const double factor = std::exp(level[last] - x[last]);
    refuse("hazard is " + rounded_text(factor * std::exp(slope[last]), 6) +
           " at t = " + rounded_text(std::exp(x[last]), 6) + ", but the slope of cumhazard is " +
           rounded_text(factor * own[last], 6) + ".");
  }
}

}  // namespace pywb::core
