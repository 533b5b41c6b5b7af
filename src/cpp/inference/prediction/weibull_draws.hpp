// The posterior of one Weibull, by quadrature, so that its forecast needs no seed.
#pragma once

#include "fitting/problem.hpp"

namespace pywb::core {

// The shape and the scale, if the fit is one Weibull for all units whose scale was estimated. That includes
// an exponential, and a poly-Weibull or a mixture in which one mode was found.
std::optional<ShapeAndScale> single_weibull(const Fitted& fitted);

// One Weibull in the coordinates log L and log shape, with the prior of date_prior.hpp. That on the log shape
// is normal about the estimate, with this spread.
std::shared_ptr<const ParameterSpace> weibull_space(const ProblemPtr& problem, const ShapeAndScale& estimate,
                                                    double spread);

// So many equally likely lives, spread evenly over the posterior of a fit that `single_weibull` accepts. It
// is empty if the posterior is improper.
std::vector<Model> weibull_draws(const Fitted& fitted, std::size_t count);

}  // namespace pywb::core
