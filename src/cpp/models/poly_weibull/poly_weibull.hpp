// The poly-Weibull: the least of independent Weibull lives, one for each failure mode.
#pragma once

#include "models/model.hpp"

namespace pywb::core {

// Its values are all the shapes, then all the scales.
FamilyPtr poly_weibull(std::size_t modes);

// A view of those values. A Weibull's are those of one mode.
struct PolyModes {
  const double *shape, *scale;
  std::size_t size;

  PolyModes(const double* values, std::size_t modes) : shape(values), scale(values + modes), size(modes) {}
  explicit PolyModes(const Model& model) : PolyModes(model.values().data(), model.values().size() / 2) {}
};

bool is_poly_weibull(const Family& family);

struct MomentSeries {
  double value = 0;
  double error = 0;  // A bound on the truncation and rounding errors together.
  std::size_t terms = 0;
  Vector partial_sums;  // After each total degree of the nested sum.
};

constexpr double series_tolerance = 1e-12;

// E[T^k] by the nested Taylor series. Throws ConvergenceError if error <= tolerance * value is out of its
// reach.
MomentSeries moment_series(const PolyModes& modes, double k, double tolerance = series_tolerance);

// The same, but only while it costs less than quadrature.
std::optional<double> quick_moment_series(const PolyModes& modes, double k);

// Each writes one probability for each mode. The first two are over (start, end], given survival to `start`.
void crude_probability(const Model& model, double start, double end, double* out);
void net_probability(const Model& model, double start, double end, double* out);
void mode_probability(const Model& model, double t, double* out);

}  // namespace pywb::core
