#include "fitting/problems/life/discrete.hpp"

#include <algorithm>
#include <cmath>

#include "fitting/conclude.hpp"
#include "fitting/likelihood.hpp"
#include "fitting/problems/life/fit.hpp"
#include "fitting/row_likelihood.hpp"
#include "models/discrete/counts.hpp"
#include "numerics/dialect.hpp"
#include "numerics/text.hpp"
#include "pywb/errors.hpp"

namespace pywb::core {
namespace {

constexpr int golden_steps = 80;

// Type II's hazard stops at 1, so its likelihood has a corner where that is reached at the last failure.
// Newton's method stalls on that line, along which the likelihood is concave.
void try_corner(Fit& fit, const LifeData& data, double last, int workers) {
  const auto at = [&](double rise) {
    return Model(fit.model.shared_family(), {std::pow(last, -rise), 1 + rise});
  };
  const double golden = (std::sqrt(5.0) - 1) / 2, limit = 600 / std::log(last);
  double low = 0, high = limit;
  for (int step = 0; step < golden_steps; ++step) {
    const double near = high - golden * (high - low), far = low + golden * (high - low);
    if (loglik(at(near), data, workers) < loglik(at(far), data, workers)) {
      low = near;
    } else {
      high = far;
    }
  }
  const double value = loglik(at(low), data, workers);
  if (!(value > fit.loglik - 1e-9) || high == limit) return;
  fit.model = at(low);
  fit.loglik = value;
  fit.states.assign(2, ParameterState::estimated);
  fit.notes.clear();
  NoMaximum why;
  why.instead = Note{Note::at_corner, {}, {last}};
  conclude(fit, {nullptr, fit.model.values(), nullptr, why});
}

}  // namespace

Fit fit_discrete(const FamilyPtr& family, const LifeData& data, const FitOptions& options) {
  if (options.max_shape < infinity)
    throw std::invalid_argument("max_shape is for continuous models. Fix beta instead.");
  observations(*family, data, {});
  double first_dead = infinity, last_reached = 0, last_survived = -1;
  for (std::size_t i = 0; i < data.size(); ++i) {
    const Row row = data[i];
    if (row.count == 0) continue;
    first_dead = std::min(first_dead, row.upper);
    last_survived = std::max(last_survived, row.exact() ? row.lower - 1 : row.lower);
    last_reached = last_survived + 1;
  }
  if (options.fixed.empty() && data.failures() > 0 && last_reached <= first_dead + 1 &&
      data.failures() == data.units() && family != discrete_weibull_ii()) {
    throw NoMaximumError("every unit could have failed at " + exact_text(first_dead) +
                         " or the next count, so the likelihood rises without end as beta grows. Fix it from "
                         "experience, as in " +
                         option_to_fix("beta", "2") + ".");
  }
  Fit fit = fit_general(family, data, options);
  if (family == discrete_weibull_ii() && options.fixed.empty() && last_reached > 1 &&
      (fit.status == Status::bounded || fit.model.support().upper <= last_reached))
    try_corner(fit, data, last_reached, options.workers);
  return fit;
}

}  // namespace pywb::core
