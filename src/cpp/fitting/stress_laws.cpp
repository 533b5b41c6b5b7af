#include "fitting/stress_laws.hpp"

#include <cmath>
#include <stdexcept>

#include "numerics/text.hpp"

namespace pywb::core {

double Stress::coded(double value) const {
  const auto refuse = [&](const std::string& why) {
    return std::invalid_argument(name + " is " + exact_text(value) + ", " + why + ".");
  };
  if (!std::isfinite(value)) throw refuse("but a " + noun() + " must be a finite number");
  if (law == Law::linear || law == Law::level) return value;
  if (law == Law::effectiveness) {
    if (value < 0 || value >= 1) throw refuse("but an effectiveness is a share, from 0 to below 1");
    return std::log1p(-value);
  }
  if (law == Law::power) {
    if (value <= 0) throw refuse("but the power law needs a positive value. Try the linear law");
    return std::log(value);
  }
  const double kelvin = (value - zero) * degree;
  if (!(kelvin >= smallest_normal))
    throw refuse("which is not above absolute zero, " + exact_text(zero) + ". Check the unit of temperature");
  return law == Law::arrhenius ? 1 / kelvin : std::log(kelvin);
}

double Stress::decoded(double x) const {
  if (law == Law::linear || law == Law::level) return x;
  if (law == Law::power) return std::exp(x);
  if (law == Law::effectiveness) return -std::expm1(x);
  return zero + (law == Law::arrhenius ? 1 / x : std::exp(x)) / degree;
}

}  // namespace pywb::core
