#include "inference/planning/precision.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "models/families/families.hpp"
#include "numerics/quadrature.hpp"
#include "numerics/scalar.hpp"
#include "numerics/text.hpp"

namespace pywb::core {
namespace {

// Below this share failing, no test that could be built would see a failure.
constexpr double least_share = 1e-12;

struct Standard {
  double density, slope;  // The second is the derivative of the log hazard.
};

Standard standard(LogLife kind, double z) {
  if (kind == LogLife::weibull) return {std::exp(z - std::exp(z)), 1};
  if (kind == LogLife::log_logistic) return {1 / (2 + 2 * std::cosh(z)), 1 / (1 + std::exp(z))};
  const double density = std::exp(-z * z / 2) / std::sqrt(2 * pi);
  return {density, density / normal_cdf(-z) - z};
}

}  // namespace

// The information is the expected square of the score of the log hazard, over the units that fail.
UnitInformation unit_information(LogLife kind, double end) {
  // The density is negligible above `top`, and more than `depth` below the lesser of the end and 0.
  const double top = kind == LogLife::weibull ? 4 : kind == LogLife::lognormal ? 10 : 45;
  const double depth = kind == LogLife::lognormal ? 10 : 45;
  const double last = std::min(end, top), bend = std::min(last, 0.0) - 2;
  const auto integral = [&](int power) {
    const auto integrand = [&](const double* z, std::size_t n, double* value) {
      for (std::size_t k = 0; k < n; ++k) {
        const Standard at = standard(kind, z[k]);
        const double scores[] = {at.slope, 1 + z[k] * at.slope};
        value[k] = at.density * scores[power / 2] * scores[(power + 1) / 2];
      }
    };
    return integrate(integrand, {bend - depth, bend, last}, 1e-11).value;
  };
  return {integral(0), integral(1), integral(2)};
}

double standard_quantile(LogLife kind, double share) {
  if (kind == LogLife::weibull) return std::log(-std::log1p(-share));
  return kind == LogLife::lognormal ? -normal_deviate(share) : std::log(share) - std::log1p(-share);
}

double variance_factor(const Model& life, double end, double quantile) {
  const Family& family = life.family();
  const Vector& values = life.values();
  LogLife kind = LogLife::weibull;
  double location, spread;
  if (family.signature() == lognormal()->signature()) {
    kind = LogLife::lognormal;
    location = values[0];
    spread = values[1];
  } else if (family.signature() == log_logistic()->signature() || family.weibull_modes() == 1) {
    if (!family.weibull_modes()) kind = LogLife::log_logistic;
    location = std::log(values[1]);
    spread = 1 / values[0];
  } else if (family.size() == 1 && family.as_weibull(values.data())) {
    location = std::log(values[0]);
    spread = 1;
  } else {
    throw std::invalid_argument(
        "the life must be a Weibull with two parameters, an exponential, a lognormal or a log-logistic.");
  }
  if (const double share = life(Function::cdf, end); share < least_share) {
    throw std::invalid_argument("only a share of " + rounded_text(share) +
                                " of the units would fail by the end at " + rounded_text(end) +
                                ", so no number of them is enough. Test for longer.");
  }
  const UnitInformation f = unit_information(kind, (std::log(end) - location) / spread);
  if (family.size() == 1) return 1 / f.location;
  const double z = standard_quantile(kind, quantile);
  return spread * spread * (f.spread - 2 * z * f.both + z * z * f.location) /
         (f.location * f.spread - f.both * f.both);
}

}  // namespace pywb::core
