// The result of a fit, for any family.
#pragma once

#include <optional>

#include "data/life_data.hpp"
#include "fitting/notes.hpp"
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

enum class ParameterState : std::uint8_t {
  estimated,
  fixed,            // By the user, or because no data can separate it from another.
  derived,          // It follows from others, as does the last weight of a mixture.
  on_edge,          // Estimated at an end that belongs to its range, such as lam = 0.
  at_constraint,    // Estimated at the user's max_shape.
  at_search_limit,  // The search stopped it there.
};

// A search sets the model, the states and the log-likelihood. `conclude` sets what follows from them.
struct Fit {
  explicit Fit(Model fitted)
      : model(std::move(fitted)), states(model.values().size()), se(states.size(), 0) {}

  Model model;
  std::vector<ParameterState> states;
  Status status = Status::converged;
  double loglik = 0;
  double units = 0;
  std::vector<std::size_t> free;  // The parameters that are neither fixed nor derived.
  Matrix covariance;              // Of those. NaN for one held at a limit.
  Vector se;                      // For every parameter: 0 if it was fixed.
                                  // Unless the status is `converged`, the first says why.
  std::vector<Note> notes;

  // For a poly-Weibull or a mixture.
  Vector mode_failures;
  std::vector<Trial> trials;
  double needed_gain = 0;  // In log-likelihood, for a further mode to be chosen.

  bool is_fixed(std::size_t i) const { return states[i] == ParameterState::fixed; }

  // Whether it has confidence limits. A fit that is held only by the user's own max_shape does.
  bool is_maximum() const;

  double aic() const { return criteria(loglik, free.size(), units).aic; }
  double aicc() const { return criteria(loglik, free.size(), units).aicc; }
  double bic() const { return criteria(loglik, free.size(), units).bic; }
  double hqic() const { return criteria(loglik, free.size(), units).hqic; }
};

// A fit that no search has made: the model with these values held, and the rest, which are NaN, free.
Fit holding(const Model& model, const Vector& held);

}  // namespace pywb::core
