// Many roots of one rising function at once.
#pragma once

#include <cstddef>
#include <functional>

namespace pywb::core {

using RisingFunction = std::function<void(const double* x, std::size_t n, double* value, double* slope)>;

// For each target, the least x in [lower, upper] with f(x) >= target, by Newton's method inside a shrinking
// bracket. `x` holds the starts on entry. f may be flat, jump or be infinite; where it is NaN, the point
// counts as too far from the start. It always ends, since a bracket halved in the order of the doubles closes
// within 64 steps. Unless f is `smooth`, the last step is checked too, since it may have crossed a kink.
void solve_rising(const RisingFunction& f, double lower, double upper, const double* target, std::size_t n,
                  double* x, bool smooth = true);

}  // namespace pywb::core
