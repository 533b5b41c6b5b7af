// The data of any problem: those that were observed, or a replicate of them.
#pragma once

#include "data/lives.hpp"
#include "numerics/random.hpp"

namespace pywb::core {

struct Dataset {
  std::shared_ptr<const LifeData> rows{};  // One life for each unit,
  std::shared_ptr<const Lives> lives{};    // or else one for each of its components.
  // For each simulated row, the observed row whose stresses it shares. Empty if the rows are those observed.
  std::vector<std::size_t> origin{};
};

// The same units, each with a random weight whose mean is 1. Unlike drawing units with replacement, that
// never leaves out all of a few failures.
Dataset reweighted(const Dataset& data, Random& random);

// Whether the times, events, counts and truncation are the same. Causes are not compared.
bool have_same_lives(const Dataset& first, const Dataset& second);

}  // namespace pywb::core
