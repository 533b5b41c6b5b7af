#include "numerics/roots.hpp"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <cstring>
#include <vector>

#include "numerics/constants.hpp"

namespace pywb::core {
namespace {

// After this many steps only bisection is used, which bounds the work.
constexpr int newton_steps = 40;
// From a residual this small, one more Newton step leaves only rounding error.
constexpr double last_residual = 1e-9;
// That holds only if the slope has changed by less than this share since the step before.
constexpr double steady_slope = 1e-3;

std::int64_t rank(double x) {
  const double size = std::abs(x);
  std::int64_t bits;
  std::memcpy(&bits, &size, sizeof bits);
  return x < 0 ? -bits : bits;
}

// The double halfway between two others in order, which finds the exponent first and then the digits.
double halfway(double low, double high) {
  const std::int64_t a = rank(low), b = rank(high), middle = a / 2 + b / 2 + (a % 2 + b % 2) / 2;
  const std::int64_t bits = middle < 0 ? -middle : middle;
  double size;
  std::memcpy(&size, &bits, sizeof size);
  return middle < 0 ? -size : size;
}

struct Search {
  std::size_t index;
  double start, low, high;
  double last_step = infinity, step_before = infinity;
  double last_slope = not_a_number;
  bool was_close = false;

  // Takes in the function at x, and moves x. True once x is the root.
  bool advance(double& x, double residual, double slope, double target, bool use_newton, bool smooth) {
    const bool above = std::isnan(residual) ? x > start : residual >= 0;
    if (above) {
      high = x;
    } else {
      low = x;
    }
    const double step = -residual / slope;
    double next = x + step;
    const bool usable = slope > 0 && slope < infinity;
    const double rounding = 4 * epsilon * std::max(1.0, std::abs(target));
    const bool close = usable && std::abs(residual) <= std::max(last_residual, 2 * rounding);
    const bool steady = std::abs(slope - last_slope) < steady_slope * slope;
    if (close && steady && (smooth || was_close) && next >= low && next <= high) {
      x = next;
      return true;
    }
    if (usable && std::abs(residual) <= rounding) {
      if (steady && next >= low && next <= high) x = next;
      return true;
    }
    last_slope = slope;
    was_close = close;
    if (usable && next == x) next = std::nextafter(x, above ? low : high);
    if (!(use_newton && usable && next > low && next < high && std::abs(step) < step_before / 2)) {
      next = inside(use_newton);
      if (!(next > low && next < high)) {
        x = high;
        return true;
      }
    }
    step_before = last_step;
    last_step = std::abs(next - x);
    x = next;
    return false;
  }

  // The plain midpoint is better when one end is at or beyond 0 and the other of ordinary size.
  double inside(bool early) const {
    const double middle = low / 2 + high / 2;
    return early && high - low < 1e3 && middle > low && middle < high ? middle : halfway(low, high);
  }
};

}  // namespace

void solve_rising(const RisingFunction& f, double lower, double upper, const double* target, std::size_t n,
                  double* x, bool smooth) {
  std::vector<Search> open;
  open.reserve(n);
  for (std::size_t i = 0; i < n; ++i) open.push_back({i, x[i], lower, upper});
  std::vector<double> at(x, x + n), value(n), slope(n);
  for (int step = 0; !open.empty(); ++step) {
    f(at.data(), open.size(), value.data(), slope.data());
    std::size_t kept = 0;
    for (std::size_t k = 0; k < open.size(); ++k) {
      const std::size_t i = open[k].index;
      if (open[k].advance(x[i], value[k] - target[i], slope[k], target[i], step < newton_steps, smooth))
        continue;
      at[kept] = x[i];
      open[kept++] = open[k];
    }
    open.erase(open.begin() + static_cast<std::ptrdiff_t>(kept), open.end());
  }
}

}  // namespace pywb::core
