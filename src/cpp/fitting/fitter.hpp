// A model to fit, and the choice of the search that suits it.
#pragma once

#include "fitting/fit.hpp"

namespace pywb::core {

struct Fitter {
  FamilyPtr family;
  FitOptions options{};
  // The family, a poly-Weibull or a mixture of Weibulls, stands for those with `options.modes` modes.
  bool by_modes = false;
  // A poly-Weibull with one mode for each of the data's causes.
  bool by_causes = false;
  std::string name{};  // What the user called the model, for messages.

  // Throws DataError, NoMaximumError, and std::invalid_argument for bad options.
  Fit operator()(const LifeData& data) const;
};

// The same model, holding what the fit held and with the number of modes that it has.
Fitter refitter(const Fitter& fitter, const Fit& fit);

}  // namespace pywb::core
