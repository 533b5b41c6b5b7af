// The even steps on which renewals and spares are computed.
#pragma once

#include "inference/prediction/counts.hpp"
#include "models/model.hpp"
#include "numerics/simd/dispatch.hpp"

namespace pywb::core {

constexpr double most_steps = 2048;

// The steps that the coarsest grid needs up to t. They may be more than `most_steps`.
double steps_for(const Model& life, double t);

// F at whole steps, and at the middles of the steps from the last to the first.
struct RenewalGrid {
  RenewalGrid(const Model& life, double end, std::size_t steps) : whole(steps + 1), middles(steps) {
    Vector ages(steps + 1);
    for (std::size_t i = 0; i <= steps; ++i) ages[i] = end * double(i) / double(steps);
    life.evaluate(Function::cdf, ages.data(), steps + 1, whole.data(), 1);
    for (std::size_t i = 0; i < steps; ++i) ages[i] = end * (double(steps - i) - 0.5) / double(steps);
    life.evaluate(Function::cdf, ages.data(), steps, middles.data(), 1);
  }

  // The integral of F(t - x) dG(x) at step i, from G's value at 0 and its rises over the first `count` steps.
  double integral(std::size_t i, double at_zero, const Vector& rises, std::size_t count) const {
    double sum = whole[i] * at_zero;
    const double* const column = middles.data() + (middles.size() - i);
    simd::kernels().cross_products(rises.data(), &column, 1, count, &sum);
    return sum;
  }

  Vector whole, middles;
};

// The powers of the step in the error, from the lowest.
Vector error_powers(const Model& life, double step);

// The line that the renewal function approaches. NaN if the variance is infinite.
double asymptote(const Model& life, double t);

// The number of renewals, for a life with a steep mode that so many steps cannot resolve. Nothing for any
// other.
std::optional<CountTable> between_the_steps(const Model& life, double t, double steps);

// Throws std::invalid_argument unless it is finite and not negative.
void require_time(double t);

}  // namespace pywb::core
