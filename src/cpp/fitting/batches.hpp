// Units that come in batches. Each batch shifts the logarithm of the scale, or the location of a distribution
// on the whole line, by a normal amount that is integrated out.
#pragma once

#include "fitting/problem.hpp"

namespace pywb::core {

// `within` is the problem of one life or a regression, and `batch` numbers the batch of each of its rows from
// 0. The parameters gain "batch_sd", and the life is that of a unit from a new batch. Throws NoMaximumError
// if the data cannot tell batches from units, and std::invalid_argument if the model has no scale to shift.
ProblemPtr batch_problem(ProblemPtr within, std::vector<std::size_t> batch);

inline bool has_batches(const Problem& problem) { return &problem.without_effects() != &problem; }

// Those that have units. It takes a problem from that call.
std::size_t batch_count(const Problem& problem);

// What its own rows say of each batch's effect: the mean, and the standard deviation.
std::vector<std::pair<double, double>> batch_effects(const Fitted& fitted);

}  // namespace pywb::core
