// Samples from a model that are censored and truncated as the data were.
#pragma once

#include "inference/censoring_scheme.hpp"
#include "models/model.hpp"

namespace pywb::core {

class Simulator {
 public:
  // It refers to both. Throws std::invalid_argument if there are too many failures to draw one by one.
  Simulator(const Model& model, const LifeData& data);

  // The work grows with the failures and the rows, and not with the count of survivors.
  LifeData draw(Random& random) const;

 private:
  std::uint64_t candidates(double t, Random& random) const;

  const Model& model_;
  const LifeData& data_;
  CensoringScheme censoring_;
  Vector at_entry_, window_,
      by_stop_;  // H at entry; the chance of the window; and within it, of failing by a survivor's age.
  std::vector<std::size_t> failed_rows_;
  double last_age_ = -infinity;
};

}  // namespace pywb::core
