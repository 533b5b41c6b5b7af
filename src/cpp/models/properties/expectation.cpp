#include "models/properties/expectation.hpp"

#include <algorithm>

#include "numerics/errors.hpp"
#include "numerics/quadrature.hpp"
#include "numerics/scalar.hpp"
#include "numerics/simd/dispatch.hpp"
#include "numerics/text.hpp"

namespace pywb {
namespace {

// The error estimate is that of the coarser rule, so both figures are pessimistic.
constexpr double tolerance = 2e-13, acceptable_error = 1e-9;
// A stretch whose integrand is below the peak by this factor of e adds nothing.
constexpr double negligible = 45;
// The scan reaches down to w = -2^50 and up to H = e^36, for tails that only just converge.
constexpr int doublings = 50, highest_level = 36;
// If the integrand between two points of the scan is found this far above its peak, the integral is begun
// again.
constexpr double headroom = 300;
constexpr int max_restarts = 50;

Vector scan_points(double log_rise) {
  Vector w;
  const double anchor = std::min(0.0, log_rise), top = std::min<double>(highest_level, log_rise);
  for (int i = doublings; i >= 1; --i) w.push_back(anchor - std::ldexp(1, i));
  for (double level = anchor; level < top; ++level) w.push_back(level);
  w.push_back(top);
  return w;
}

}  // namespace

double Expectation::log_size() const { return std::log(std::abs(factor)) + exponent; }

double Expectation::value(double shift) const {
  const double result = times_exp(factor, exponent + shift);
  const bool out_of_range = std::isinf(result) || (result == 0 && factor != 0);
  if (!(error <= acceptable_error) && !out_of_range) {
    throw ConvergenceError(
        "an integral over the distribution did not converge: its relative error is about " +
        rounded_text(error, 2) + ". The parameters are too extreme for double precision.");
  }
  return result;
}

Expectation expectation(const Model& model, double reference, const Integrand& g, const Stretch& stretch) {
  if (stretch.log_rise == -infinity) return {0, 0, 0};
  Vector level, age, offset, sign, rise;
  const auto log_integrand = [&](const double* w, std::size_t n, double* out) {
    for (Vector* column : {&level, &age, &offset, &rise}) column->resize(n);
    sign.assign(n, 1);
    for (std::size_t i = 0; i < n; ++i) {
      level[i] = stretch.start_level > -infinity ? log_add(stretch.start_level, w[i]) : w[i];
    }
    model.ages(level.data(), n, age.data(), reference, offset.data());
    g({n, level.data(), age.data(), offset.data()}, out, sign.data());
    simd::kernels().exp(w, n, rise.data());
    for (std::size_t i = 0; i < n; ++i) out[i] += w[i] - rise[i];
  };

  const Vector w = scan_points(stretch.log_rise);
  Vector height(w.size());
  log_integrand(w.data(), w.size(), height.data());
  // Far enough out an age may overflow. The scan stops short of that, and the check of its ends says if it
  // matters.
  const std::size_t middle = std::min<std::size_t>(doublings, w.size() - 1);
  if (!(height[middle] < infinity)) return {sign[middle] * height[middle], 0, height[middle]};
  std::size_t first = middle, last = middle;
  while (first > 0 && height[first - 1] < infinity) --first;
  while (last + 1 < w.size() && height[last + 1] < infinity) ++last;
  double peak = *std::max_element(&height[first], &height[last] + 1);
  if (peak == -infinity) return {0, 0, 0};
  const auto matters = [&](std::size_t i) {
    return height[i] + std::log1p(w[middle] - std::min(w[i], w[middle])) > peak - negligible;
  };
  const bool cut_short = matters(first) || (w[last] < stretch.log_rise && matters(last));
  while (first + 1 < last && !matters(first) && !matters(first + 1)) ++first;
  while (last > first + 1 && !matters(last) && !matters(last - 1)) --last;

  Vector breaks(&w[first], &w[last] + 1);
  for (int restart = 0;; ++restart) {
    double highest = peak, highest_at = 0;
    const BatchFunction f = [&](const double* x, std::size_t n, double* out) {
      log_integrand(x, n, out);
      for (std::size_t i = 0; i < n; ++i) {
        if (out[i] > highest) highest = out[i], highest_at = x[i];
        out[i] = std::min(out[i] - peak, headroom);
      }
      simd::kernels().exp(out, n, out);
      for (std::size_t i = 0; i < n; ++i) out[i] *= sign[i];
    };
    const Integral integral = integrate(f, breaks, tolerance);
    const bool clipped = highest > peak + headroom;
    if (!clipped || highest == infinity || restart == max_restarts) {
      return {integral.value, peak, cut_short || clipped ? 1 : integral.error / integral.magnitude};
    }
    peak = highest;
    breaks.insert(std::upper_bound(breaks.begin(), breaks.end(), highest_at), highest_at);
  }
}

double typical_age(const Model& model) {
  for (double p : {0.5, 0.9, 1e-3}) {
    const double age = std::abs(model(Function::ppf, p));
    if (age > 0 && age <= largest) return age;
  }
  return 1;
}

}  // namespace pywb
