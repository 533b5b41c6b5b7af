#include "inference/effectiveness.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "inference/intervals.hpp"
#include "models/properties/decomposition.hpp"
#include "numerics/text.hpp"
#include "pywb/errors.hpp"

namespace pywb::core {
namespace {

// The logarithm of the least share of a hazard that an effectiveness below 1 can leave.
constexpr double least_left = -53 * ln2;
// In that logarithm. Profile limits are no more exact than this.
constexpr double tolerance = 1e-8;

// The share of the chosen modes' hazard that may be left. It is negative if the other modes alone fail too
// many.
double share_or_excess(const Model& life, const std::vector<std::size_t>& chosen,
                       const Requirement& requirement) {
  const std::vector<Model> modes = competing_modes(life);
  for (std::size_t j : chosen) {
    if (j < modes.size()) continue;
    throw std::invalid_argument("mode is " + std::to_string(j) +
                                ", but the modes of this life are numbered from 0 to " +
                                std::to_string(modes.size() - 1) + ".");
  }
  double fixable = 0, others = 0;
  for (std::size_t j = 0; j < modes.size(); ++j) {
    const double hazard = modes[j](Function::cumhazard, requirement.target);
    if (std::count(chosen.begin(), chosen.end(), j)) {
      fixable += hazard;
    } else {
      others += hazard;
    }
  }
  const double allowed = -std::log1p(-requirement.quantile) - others;
  return allowed <= 0 ? -1 : fixable <= allowed ? 1 : allowed / fixable;
}

double share_left(const Model& life, const std::vector<std::size_t>& chosen, const Requirement& requirement) {
  const double left = share_or_excess(life, chosen, requirement);
  if (left < 0) {
    throw std::invalid_argument("no fix is enough: the other modes alone fail the share " +
                                rounded_text(requirement.quantile, 6) + " before " +
                                rounded_text(requirement.target, 6) + ".");
  }
  return left;
}

double effectiveness_for(double left, const Requirement& requirement, const std::string& how_surely) {
  if (1 - left < 1) return 1 - left;
  throw std::invalid_argument("no effectiveness below 1 is enough to reach " +
                              rounded_text(requirement.target, 6) + how_surely + ".");
}

struct Probed {
  double x, margin;
};

// The greatest x at which a falling margin is not negative, by the Illinois form of false position.
double last_met(const std::function<double(double)>& margin, Probed met, Probed missed) {
  enum { neither, met_end, missed_end } moved = neither;
  while (missed.x - met.x > tolerance) {
    const double crossing = met.x + (missed.x - met.x) * met.margin / (met.margin - missed.margin);
    // A step of at least this size closes the bracket once one end is at the root.
    const double x = std::clamp(crossing, met.x + tolerance / 2, missed.x - tolerance / 2);
    const Probed next{x, margin(x)};
    if (next.margin >= 0) {
      if (moved == met_end) missed.margin /= 2;
      met = next;
      moved = met_end;
    } else {
      if (moved == missed_end) met.margin /= 2;
      missed = next;
      moved = missed_end;
    }
  }
  return met.x;
}

}  // namespace

LimitRequest request_for(const Requirement& requirement, const Condition& condition, double level,
                         LimitMethod method) {
  if (method == LimitMethod::bootstrap)
    throw std::invalid_argument(
        "method is \"bootstrap\", but here it must be \"calibrated\", \"profile\" or \"wald\".");
  return {Quantity::quantile,
          {requirement.quantile},
          method,
          deviates_for(level, LimitSide::lower),
          condition,
          {},
          requirement.target,
          "the life after the fixes"};
}

double required_effectiveness(const Model& life, const std::vector<std::size_t>& modes,
                              const Requirement& requirement) {
  return effectiveness_for(share_left(life, modes, requirement), requirement, "");
}

double required_effectiveness(const Fitted& fitted, const Vector& stresses,
                              const std::vector<std::size_t>& modes, const Requirement& requirement,
                              double level, LimitMethod method) {
  const Model life = fitted.problem->life(fitted.fit.model, {stresses});
  share_left(life, modes, requirement);  // It throws if the other modes alone fail too many.
  LimitRequest request =
      request_for(requirement, {stresses, Vector(competing_modes(life).size(), 1)}, level, method);
  request.required = not_a_number;
  const auto margin = [&](double log_left) {
    for (std::size_t j : modes) request.condition.remaining[j] = std::exp(log_left);
    const Intervals found = confidence_intervals(fitted, request);
    if (std::isnan(found.lower[0])) throw ConvergenceError(found.warnings.at(0).text);
    // Like the logarithm of their ratio near the root, and finite at 0 and infinity.
    return 1 - 2 * requirement.target / (found.lower[0] + requirement.target);
  };
  Probed missed{0, margin(0)};
  if (missed.margin >= 0) return 0;
  double left = 0;
  while (left == 0 && missed.x > least_left) {
    const double x = std::max(2 * missed.x - 1, least_left);
    const Probed next{x, margin(x)};
    // The last step keeps the answer on the side that meets the requirement, whatever the rounding.
    if (next.margin >= 0) left = std::exp(last_met(margin, next, missed) - 2 * tolerance);
    missed = next;
  }
  return effectiveness_for(left, requirement, " with that confidence");
}

double required_effectiveness(const std::vector<Model>& lives, const std::vector<std::size_t>& modes,
                              const Requirement& requirement, double level) {
  require_level(level);
  Vector shares;
  for (const Model& life : lives) {
    std::vector<std::size_t> chosen = modes;
    if (chosen.empty()) {
      chosen.resize(competing_modes(life).size());
      std::iota(chosen.begin(), chosen.end(), 0);
    }
    shares.push_back(std::max(share_or_excess(life, chosen, requirement), 0.0));
  }
  // This is the draw that a credible limit at that level stands on.
  const auto place = std::ptrdiff_t(std::max(std::ceil((1 - level) * double(shares.size()) - 1e-6), 1.0)) - 1;
  std::nth_element(shares.begin(), shares.begin() + place, shares.end());
  const double left = shares[std::size_t(place)];
  return left == 1 ? 0 : effectiveness_for(left * (1 - tolerance), requirement, " with that probability");
}

Intervals assess(const Weibayes& limits, double remaining, const Requirement& requirement, double level) {
  const double allowed = -std::log1p(-requirement.quantile) / remaining;
  Intervals found = limits.lower_limits(Quantity::quantile, {-std::expm1(-1.0)}, level);
  const double stretch = std::pow(allowed, 1 / limits.lower_life(level).values()[0]);
  found.value[0] *= stretch;
  found.lower[0] *= stretch;
  found.confidence[0] = limits.confidence_in(requirement.target, allowed);
  return found;
}

}  // namespace pywb::core
