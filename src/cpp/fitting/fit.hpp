// The result of a fit, for any family.
#pragma once

#include <optional>

#include "data/life_data.hpp"
#include "fitting/options.hpp"

namespace pywb::core {

// What came of one number of modes.
struct Trial {
  std::size_t modes;
  double loglik;           // Of its highest regular maximum. NaN if it has none.
  double fewest_failures;  // That any of its modes accounts for.
};

struct Criteria {
  double aic, aicc, bic, hqic;
};
Criteria criteria(double loglik, std::size_t parameters, double units);

struct Fit {
  explicit Fit(Model fitted) : model(std::move(fitted)), se(model.values().size(), 0) {}

  Model model;
  Status status = Status::converged;
  double loglik = 0;
  double units = 0;
  std::vector<std::size_t> free;  // The parameters that were estimated.
  Matrix covariance;              // Of those. NaN for one held at a limit.
  Vector se;                      // For every parameter: 0 if it was fixed.
  // Sentences for the user. Unless the status is `converged`, the first says why.
  std::vector<std::string> notes;

  // For a poly-Weibull or a mixture.
  Vector mode_failures;
  std::vector<Trial> trials;
  double needed_gain = 0;  // In log-likelihood, for a further mode to be chosen.

  double aic() const { return criteria(loglik, free.size(), units).aic; }
  double aicc() const { return criteria(loglik, free.size(), units).aicc; }
  double bic() const { return criteria(loglik, free.size(), units).bic; }
  double hqic() const { return criteria(loglik, free.size(), units).hqic; }
};

// Fills in `covariance` and `se`. The information is in coordinates that have the derivative `unit[i]` of
// parameter free[i], and parameters with a NaN unit are held at a limit. False if it is not positive
// definite.
bool set_covariance(Fit& fit, const Matrix& information, const Vector& unit);

}  // namespace pywb::core
