// The log-likelihood of a poly-Weibull or a Weibull mixture without derivatives, for many models at once: one
// in each lane.
#pragma once

#include "numerics/simd/elementary.hpp"

namespace pywb::core::simd {
namespace {

// As many modes as a fit can have.
constexpr std::size_t most_value_modes = 8;

template <Term term>
V sum_of_terms(const Rows& rows, const V* shape, const V* level, std::size_t modes) {
  V sum{};
  for (std::size_t i = 0; i < rows.size; ++i) {
    V cumulative{}, rate{};
    for (std::size_t j = 0; j < modes; ++j) {
      // The floor keeps exp on its quick path, and changes no model that the data could support.
      V part = exp(at_least(shape[j] * rows.x[i] + level[j], -700.0));
      if constexpr (term == Term::span || term == Term::window) part *= -expm1(-shape[j] * rows.gap[i]);
      cumulative += part;
      rate += shape[j] * part;
    }
    V value = -cumulative;
    if constexpr (term == Term::failure) value += log(rate);
    if constexpr (term == Term::hazard) value = log(rate);
    if constexpr (term == Term::window) value = log1mexp(cumulative);
    sum += rows.weight ? rows.weight[i] * value : value;
  }
  return sum;
}

void poly_values(const Rows& rows, const Modes& modes, std::size_t count, double* out) {
  // In the order of Term.
  constexpr V (*sums[])(const Rows&, const V*, const V*, std::size_t) = {
      sum_of_terms<Term::failure>, sum_of_terms<Term::hazard>, sum_of_terms<Term::survival>,
      sum_of_terms<Term::span>, sum_of_terms<Term::window>};
  for (std::size_t k = 0; k < count; k += lanes) {
    V shape[most_value_modes], level[most_value_modes];
    for (std::size_t j = 0; j < modes.size; ++j) {
      shape[j] = load_some(modes.shape + j * count + k, count - k, 1);
      level[j] = load_some(modes.level + j * count + k, count - k, 0);
    }
    const V sum = sums[static_cast<std::size_t>(rows.term)](rows, shape, level, modes.size);
    store_some(out + k, count - k, load_some(out + k, count - k, 0) + sum);
  }
}

void mixture_values(const Rows& rows, const Modes& parts, const double* shares, std::size_t count,
                    double* out) {
  for (std::size_t k = 0; k < count; k += lanes) {
    V shape[most_value_modes], level[most_value_modes], share[most_value_modes], sum{};
    for (std::size_t j = 0; j < parts.size; ++j) {
      shape[j] = load_some(parts.shape + j * count + k, count - k, 1);
      level[j] = load_some(parts.level + j * count + k, count - k, 0);
      share[j] = load_some(shares + j * count + k, count - k, 1);
    }
    for (std::size_t i = 0; i < rows.size; ++i) {
      V chance{};
      for (std::size_t j = 0; j < parts.size; ++j) {
        const V u = at_most(at_least(shape[j] * rows.x[i] + level[j], -700.0), 700.0), cumulative = exp(u);
        V log_part = -cumulative, factor = share[j];
        if (rows.term == Term::failure) {
          log_part += u;
          factor *= shape[j];
        } else if (rows.term == Term::window) {
          const V rise = -cumulative * expm1(-shape[j] * rows.gap[i]);
          log_part = -cumulative * exp(-shape[j] * rows.gap[i]);
          factor *= -expm1(-rise);
        }
        chance += factor * exp(at_least(log_part, -600.0));
      }
      sum += rows.weight[i] * log(chance);
    }
    store_some(out + k, count - k, load_some(out + k, count - k, 0) + sum);
  }
}

}  // namespace
}  // namespace pywb::core::simd
