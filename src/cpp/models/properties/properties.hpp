// Properties of any distribution, beyond its moments. Each is accurate or throws ConvergenceError. Those that
// take an array give NaN for NaN.
#pragma once

#include <cmath>

#include "models/model.hpp"

namespace pywb::core {

// E[T^k; T <= t]. Units that never fail do not count, even at t = infinity.
void partial_moment(const Model& model, double k, const double* t, std::size_t n, double* out);

// The scaled total time on test: E[min(T, ppf(p))] / E[T].
void total_time_on_test(const Model& model, const double* p, std::size_t n, double* out);

// E[T - t | T > t]. From the end of the support on, it is its limit there.
void mean_residual_life(const Model& model, const double* t, std::size_t n, double* out);

// E[e^(s T)].
void mgf(const Model& model, const double* s, std::size_t n, double* out);

// Renyi's, which is Shannon's at order 1.
double entropy(const Model& model, double order);

// "constant", "increasing", "decreasing", "bathtub", "unimodal" or "other", inside the support.
std::string hazard_shape(const Model& model);

// The ages at which it stops falling and rises, or the reverse. If it is level there, one age of that
// stretch.
Vector hazard_turns(const Model& model);

// P(strength > stress), for independent variables.
double stress_strength(const Model& stress, const Model& strength);

// out[i] = property(in[i]), or NaN for NaN, on several threads. Each is a quadrature, so few are worth one.
inline void at_each(const double* in, std::size_t n, double* out,
                    const std::function<double(double)>& property) {
  constexpr std::size_t points_per_thread = 32;
  parallel_for(n, all_workers, points_per_thread,
               [&](std::size_t i) { out[i] = std::isnan(in[i]) ? in[i] : property(in[i]); });
}

}  // namespace pywb::core
