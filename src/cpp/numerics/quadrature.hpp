// Adaptive quadrature that asks for its points in batches, so that the integrand runs on vectors.
#pragma once

#include <array>
#include <cstddef>
#include <functional>

#include "numerics/matrix.hpp"

namespace pywb::core {

using BatchFunction = std::function<void(const double* x, std::size_t n, double* value)>;

struct Integral {
  double value;
  double error;
  double magnitude;  // The integral of |f|.
};

// The rule that each panel gets, on [0, 1].
struct PanelRule {
  static constexpr std::size_t nodes = 33;
  static const PanelRule& get();

  // From the integrand at the nodes.
  Integral apply(const double* values, double width) const;

  std::array<double, nodes> node{}, fine{}, coarse{};
};

// A Gauss rule whose weights sum to 1: Legendre's on [0, 1], or Hermite's for a standard normal.
struct GaussRule {
  static const GaussRule& legendre(std::size_t nodes);
  static const GaussRule& hermite(std::size_t nodes);

  Vector node, weight;
};

// A jump costs about 45 panels, so this allows for a score of them.
constexpr std::size_t usual_panels = 1000;

// Integrates from the first of the rising `breaks` to the last, until the error is below tolerance *
// magnitude or the budget of points is spent. The caller judges the error. The integrand is evaluated at the
// breaks too.
Integral integrate(const BatchFunction& f, const Vector& breaks, double tolerance,
                   std::size_t max_panels = usual_panels);

}  // namespace pywb::core
