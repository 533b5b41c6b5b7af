// From where a search ended to the status, the covariance and the standard errors. Every search ends here, so
// that "converged", "reduced" and "bounded" mean the same for every model.
//
//   Fit fit(Model(weibull(), {shape, scale}));
//   fit.states = {ParameterState::fixed, ParameterState::estimated};
//   conclude(fit, {&information_in_logs, fit.model.values()});  // The derivative of a value in its log is
//   itself.
#pragma once

#include <functional>

#include "fitting/fit.hpp"

namespace pywb::core {

// What a search can say about why it found no regular maximum. Any of these may be left empty.
struct NoMaximum {
  std::string higher_family{};  // A contained family whose maximum is higher than this one's.
  std::string cusp{};           // A parameter that gives a higher fit when it is held between two failures.
  std::optional<std::size_t> flattest{};  // The parameter along which the likelihood is flattest.
  std::string as_good{};                  // A contained family that fits as well.
  std::optional<Note> instead{};          // A note that replaces the usual one.
};

// There is one coordinate for each parameter.
struct SearchEnd {
  const Matrix* information;  // In the coordinates. Null if it says nothing about the errors.
  // The derivative of parameter i in coordinate k is unit[i] * jacobian(i, k), and a null jacobian is the
  // identity. The two are kept apart since the variance of a parameter near 1e200 is out of range while its
  // standard error is not.
  const Vector& unit;
  const Matrix* jacobian = nullptr;
  std::optional<NoMaximum> no_maximum{};
  // Whether a singular information shows that the point is no maximum, as the search has not shown that it
  // is.
  bool needs_errors = false;
  // What a note calls a shape that is held at max_shape. By default, its name.
  std::function<std::string(std::size_t)> shape_name{};
};

// The fit's model and states must be set. The notes that explain the status go before any others.
void conclude(Fit& fit, const SearchEnd& end);

// Marks a concluded fit as that of a simpler model than was asked for.
void conclude_reduced(Fit& fit, Note why);

// A fit from what version 1 of the saved formats keeps. That has no states, but they follow from the rest.
Fit restored_fit(Model model, std::vector<std::size_t> free, Vector se, Status status, double loglik,
                 double units, double max_shape);

}  // namespace pywb::core
