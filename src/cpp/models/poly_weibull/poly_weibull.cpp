// H(t) = the sum over modes of (t / scale_j)^shape_j.
#include "models/poly_weibull/poly_weibull.hpp"

#include <algorithm>

#include "models/compositions/assembly.hpp"
#include "models/families/weibull.hpp"
#include "numerics/scalar.hpp"
#include "numerics/simd/dispatch.hpp"
#include "numerics/text.hpp"
#include "pywb/errors.hpp"

namespace pywb::core {
namespace {

// All modes share one logarithm, taken from the age at which the first of them has H = e^6. No mode that
// matters is then far from it, in units of its own shape, so no accuracy is lost.
constexpr double horizon_level = 6, max_horizon = 1e300;

Parameters mode_parameters(std::size_t modes) {
  Parameters parameters;
  for (std::size_t j = 0; j < modes; ++j) parameters.push_back(param::shape(indexed("shape", j)));
  for (std::size_t j = 0; j < modes; ++j) parameters.push_back(param::scale(indexed("scale", j)));
  return parameters;
}

struct PolyWeibull : Family {
  explicit PolyWeibull(std::size_t count)
      : Family("PolyWeibull", mode_parameters(count), {}, count), modes(count) {}

  std::size_t weibull_modes() const override { return modes; }
  std::optional<ShapeAndScale> as_weibull(const double* p) const override {
    return modes == 1 ? std::optional(ShapeAndScale{p[0], p[1]}) : std::nullopt;
  }

  Curves curves(const Time& t, const Expr* p) const override {
    Expr horizon = max_horizon;
    for (std::size_t j = 0; j < modes; ++j) horizon = min(horizon, p[modes + j] * exp(horizon_level / p[j]));
    horizon = frozen(horizon);
    const Time shared = modes == 1 ? t : Time{t.value, horizon, t.log_over(horizon)};
    std::vector<Side> sides;
    for (std::size_t j = 0; j < modes; ++j) sides.push_back(weibull_side(shared, p[j], p[modes + j]));
    return from_upper(add_cumulatives(sides));
  }

  std::optional<double> solve(const double* values, const double* level, std::size_t n,
                              double* offset) const override {
    const PolyModes of(values, modes);
    double horizon = infinity, reference = of.scale[0];
    for (std::size_t j = 0; j < modes; ++j) {
      const double reach = std::log(of.scale[j]) + horizon_level / of.shape[j];
      if (reach < horizon) {
        horizon = reach;
        reference = of.scale[j];
      }
    }
    Vector levels(modes);
    for (std::size_t j = 0; j < modes; ++j) {
      levels[j] = std::clamp(of.shape[j] * log_ratio(reference, of.scale[j]), -largest, largest);
    }
    if (!simd::kernels().poly_roots({of.shape, levels.data(), modes}, level, n, offset)) {
      throw ConvergenceError("PolyWeibull: a quantile did not converge. The shapes are too far apart.");
    }
    return reference;
  }

  std::optional<double> moment(double k, const double* values) const override {
    return modes == 1 ? weibull_moment(k, values[0], values[1]) : quick_moment_series({values, modes}, k);
  }

  Starts starts(const EmpiricalSummary& summary, const double* held) const override {
    Starts all;
    for (const std::vector<EmpiricalSummary>& pieces : successive_hazards(summary, modes)) {
      Vector& values = all.emplace_back(size());
      for (std::size_t j = 0; j < modes; ++j) {
        const Vector mode = weibull_start(pieces[j], held[j]);
        values[j] = mode[0];
        values[modes + j] = mode[1];
      }
    }
    return all;
  }

  void sort(double* values) const override {
    for (std::size_t a = 0; a < modes; ++a) {
      const auto b = static_cast<std::size_t>(std::min_element(values + a, values + modes) - values);
      std::swap(values[a], values[b]);
      std::swap(values[modes + a], values[modes + b]);
    }
  }

  Vector typical(std::size_t variant) const override {
    Vector values(size());
    for (std::size_t j = 0; j < modes; ++j) {
      values[j] = (0.6 + 0.13 * double(variant % 7)) * std::pow(1.9, double(j));
      values[modes + j] = 1.5;
    }
    return values;
  }

  std::size_t modes;
};

}  // namespace

FamilyPtr poly_weibull(std::size_t modes) {
  if (modes == 0)
    throw std::invalid_argument("PolyWeibull: shape and scale are empty, but it needs at least one mode.");
  if (modes > max_modes_or_parts)
    throw std::invalid_argument("PolyWeibull: there are " + grouped_digits(modes) +
                                " modes, but it can have " + grouped_digits(max_modes_or_parts) + ".");
  const auto make = [modes]() -> FamilyPtr { return std::make_shared<PolyWeibull>(modes); };
  static const std::array<Lazy<FamilyPtr>, 64> kept;  // So that their programs are compiled once.
  return modes <= kept.size() ? kept[modes - 1].get(make) : make();
}

bool is_poly_weibull(const Family& family) { return dynamic_cast<const PolyWeibull*>(&family) != nullptr; }

}  // namespace pywb::core
