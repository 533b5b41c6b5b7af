// If the model is right, the shares of all the expected failures that were expected by the ages of the
// failures are uniform. A rival can fit clearly better only where they are not, so their Anderson-Darling
// statistic is the screen.
#include "inference/plain/screen.hpp"

#include <algorithm>
#include <cmath>

#include "data/ties.hpp"
#include "fitting/plain_likelihood.hpp"
#include "fitting/plain_weibull.hpp"
#include "inference/claim_checks.hpp"
#include "numerics/simd/dispatch.hpp"

namespace pywb::core {
namespace {

// About a twelfth of Weibull samples exceed this, and all but a few percent of those of other lives that are
// doubted.
constexpr double suspect_statistic = 0.9;
// Rounding is checked if half a step, over all the failures, could move the fit by this many standard errors.
constexpr double suspect_shift = 0.7;

double darling_statistic(const PlainLikelihood& likelihood, double shape) {
  const Vector &logs = likelihood.logs(), &units = likelihood.units();
  Vector hazards(logs.size());
  simd::kernels().add_multiple(shape, logs.data(), logs.size(), hazards.data());
  simd::kernels().exp(hazards.data(), hazards.size(), hazards.data());
  double all = 0, at_risk = 0;
  for (std::size_t i = 0; i < logs.size(); ++i) {
    all += units[i] * hazards[i];
    at_risk += units[i];
  }
  const double r = likelihood.failures();
  double gone = 0, before = 0, sum = 0;
  for (std::size_t i = 0; i < logs.size(); ++i) {
    if (likelihood.has_failed(i)) {
      // A failure at the oldest age ends the test, and is taken as coming a usual gap before the end.
      const double own = (gone + at_risk * hazards[i]) / all, share = logs[i] < 0 ? own : r / (r + 0.5);
      const double rank = 2 * before + units[i];
      sum += units[i] * (rank * std::log(share) + (2 * r - rank) * std::log1p(-share));
      before += units[i];
    }
    gone += units[i] * hazards[i];
    at_risk -= units[i];
  }
  return -r - sum / r;
}

bool may_feel_rounding(const LifeData& data, double shape) {
  const std::optional<double> step = rounding_step(data);
  if (!step) return false;
  double shift = 0;
  for (std::size_t i = 0; i < data.size(); ++i)
    shift += data[i].failed() ? data[i].count * *step / (2 * data[i].lower) : 0;
  return shape * shift > suspect_shift * std::sqrt(data.failures());
}

}  // namespace

bool may_be_doubted(const Fitted& fitted) {
  if (!is_plain_weibull(fitted.problem->fitter()) || fitted.fit.status != Status::converged) return true;
  const LifeData& data = *fitted.problem->data().rows;
  const std::optional<PlainLikelihood> likelihood = PlainLikelihood::of(data);
  if (!likelihood || !std::is_sorted(likelihood->logs().begin(), likelihood->logs().end())) return true;
  const double shape = fitted.fit.model.values()[0];
  return !(darling_statistic(*likelihood, shape) < suspect_statistic) || may_feel_rounding(data, shape) ||
         age_where_failures_stop(data);
}

}  // namespace pywb::core
