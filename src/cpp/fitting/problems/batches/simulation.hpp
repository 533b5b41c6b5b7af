// The rows of a fit with batches: their lives over all the batches that there could be, and new samples of
// them.
#pragma once

#include "fitting/problem.hpp"

namespace pywb::core {

// The rows of each batch that has units.
using Members = std::vector<std::vector<std::size_t>>;

// The places of the parameters that a batch's effect shifts. Throws std::invalid_argument if there are none,
// or if a change of scale would move any others.
std::vector<std::size_t> shifted_parameters(const Family& family);

// `fit` is that of `within`, and `spread` is the standard deviation of the effects. Both keep a reference to
// the problem.
std::unique_ptr<RowLives> lives_over_batches(const Problem& within, const Fit& fit, double spread);
Sampler sampler_of_batches(const Problem& within, const Fit& fit, double spread, const Members& members);

}  // namespace pywb::core
