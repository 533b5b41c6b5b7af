// Which mode causes a failure.
#include <algorithm>
#include <stdexcept>

#include "models/poly_weibull/poly_weibull.hpp"
#include "models/properties/expectation.hpp"
#include "numerics/scalar.hpp"
#include "numerics/text.hpp"

namespace pywb::core {
namespace {

// log(h_j / h) for each mode at t = reference * e^offset.
class HazardShares {
 public:
  HazardShares(const PolyModes& modes, double reference) : modes_(modes), log_share_(modes.size) {
    for (std::size_t j = 0; j < modes.size; ++j) start_.push_back(log_ratio(reference, modes.scale[j]));
  }

  const Vector& at(double offset) {
    // At 0 only the flattest modes act and at infinity only the steepest, in proportions that do not depend
    // on t.
    const auto [flattest, steepest] = std::minmax_element(modes_.shape, modes_.shape + modes_.size);
    for (std::size_t j = 0; j < modes_.size; ++j) {
      const double shape = modes_.shape[j], u = shape * (start_[j] + (std::isinf(offset) ? 0 : offset));
      const bool absent = std::isinf(offset) && shape != (offset < 0 ? *flattest : *steepest);
      log_share_[j] = absent ? -infinity : std::log(shape) + std::clamp(u, -largest / 4, largest / 4);
    }
    const double highest = *std::max_element(log_share_.begin(), log_share_.end());
    double sum = 0;
    for (double& term : log_share_) sum += std::exp(term -= highest);
    for (double& term : log_share_) term -= std::log(sum);
    return log_share_;
  }

 private:
  PolyModes modes_;
  Vector start_, log_share_;
};

// log(H_j(end) - H_j(start)), exact for a short period.
double log_rise(const PolyModes& modes, std::size_t j, double start, double end) {
  if (end <= start) return -infinity;
  const double shape = modes.shape[j];
  const double gap = end < 2 * start ? std::log1p((end - start) / start) : log_ratio(end, start);
  return shape * log_ratio(end, modes.scale[j]) + log1mexp(shape * gap);
}

// False, with `out` filled, if either end is NaN.
bool check_period(const PolyModes& modes, double& start, double& end, double* out) {
  if (start > end || start == infinity) {
    throw std::invalid_argument("PolyWeibull: start is " + exact_text(start) +
                                ", but it must be finite and not after end, which is " + exact_text(end) +
                                ".");
  }
  std::fill_n(out, modes.size, not_a_number);
  if (std::isnan(start) || std::isnan(end)) return false;
  start = std::max(start, 0.0);
  end = std::max(end, 0.0);
  return true;
}

}  // namespace

void net_probability(const Model& model, double start, double end, double* out) {
  const PolyModes modes(model);
  if (!check_period(modes, start, end, out)) return;
  for (std::size_t j = 0; j < modes.size; ++j)
    out[j] = -std::expm1(-std::exp(log_rise(modes, j, start, end)));
}

void crude_probability(const Model& model, double start, double end, double* out) {
  const PolyModes modes(model);
  if (!check_period(modes, start, end, out)) return;
  Stretch stretch{start > 0 ? model.probe(start).level : -infinity, -infinity};
  for (std::size_t j = 0; j < modes.size; ++j)
    stretch.log_rise = log_add(stretch.log_rise, log_rise(modes, j, start, end));
  const double reference = typical_age(model);
  HazardShares shares(modes, reference);
  for (std::size_t j = 0; j < modes.size; ++j) {
    const Integrand share = [&](const Ages& at, double* log_size, double*) {
      for (std::size_t i = 0; i < at.size; ++i) log_size[i] = shares.at(at.offset[i])[j];
    };
    out[j] = std::min(1.0, expectation(model, reference, share, stretch).value());
  }
}

void mode_probability(const Model& model, double t, double* out) {
  const PolyModes modes(model);
  std::fill_n(out, modes.size, not_a_number);
  if (std::isnan(t)) return;
  const bool inside = t > 0 && t < infinity;
  HazardShares shares(modes, inside ? t : 1);
  const Vector& log_share = shares.at(inside ? 0 : t > 0 ? infinity : -infinity);
  for (std::size_t j = 0; j < modes.size; ++j) out[j] = std::exp(log_share[j]);
}

}  // namespace pywb::core
