#include "fitting/mode_prior.hpp"

#include "fitting/problems/life/sample.hpp"
#include "fitting/problems/poly_weibull/fit.hpp"
#include "models/families/weibull.hpp"
#include "numerics/scalar.hpp"
#include "pywb/errors.hpp"

namespace pywb::core {

ShapePrior::ShapePrior(const Model* given, double log_mean, double log_spread, double greatest)
    : log_mean_(log_mean), log_spread_(log_spread), log_greatest_(std::log(greatest)) {
  if (given) given_ = *given;
}

void ShapePrior::add_to(const Points& log_shapes, Vector& sums) const {
  const double allowed = normal_cdf((log_greatest_ - log_mean_) / log_spread_);
  const double constant = -std::log(allowed * log_spread_ * std::sqrt(2 * pi));
  for (std::size_t j = 0; j < log_shapes.dimension(); ++j) {
    const double* const own = log_shapes.column(j);
    if (given_) {
      add_density_of_logs(*given_, own, sums.size(), sums.data());
      continue;
    }
    for (std::size_t k = 0; k < sums.size(); ++k) {
      const double z = (own[k] - log_mean_) / log_spread_;
      sums[k] += own[k] <= log_greatest_ ? constant - z * z / 2 : -infinity;
    }
  }
}

PriorInUse ShapePrior::in_use() const {
  if (given_) return described("shape", *given_);
  return described("shape", "lognormal", true,
                   [&](double z) { return std::exp(log_mean_ + log_spread_ * z); });
}

ShapeAndScale one_weibull(const LifeData& data, double max_shape, bool is_needed) {
  FitOptions options;
  options.max_shape = max_shape;
  try {
    const Fit fit = fit_weibull(data, options);
    if (is_needed || fit.is_maximum()) return {fit.model.values()[0], fit.model.values()[1]};
  } catch (const NoMaximumError&) {
    if (is_needed) throw;
  }
  const double shape = std::exp(usual_log_shape);
  return {shape, reference_age(*weibull(), data) * std::pow(data.units() / (data.failures() + 1), 1 / shape)};
}

void require_for_all_modes(const Priors& priors) {
  priors.require_among({"shape", "scale"});
  if (priors.of_life && priors.find("scale"))
    throw std::invalid_argument("there is a prior for " + priors.of_life->name() +
                                " and one for scale, but they say the same thing. Give one of them.");
}

double log_orders(std::size_t modes) { return log_gamma(double(modes) + 1); }
double log_uniform_shares(std::size_t modes) { return log_gamma(double(modes)); }

}  // namespace pywb::core
