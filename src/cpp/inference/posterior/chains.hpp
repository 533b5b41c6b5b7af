// Markov chains over one or several forms of a model, such as its numbers of modes.
//
// Each step draws a few candidates from the adapted proposals, of any form, and picks among them and the
// present state in proportion to their importance weights. That leaves the posterior unchanged however poor
// the proposals are (iterated sampling importance resampling), and with good ones successive draws are nearly
// independent. Where they are poor, each step also tries a local move, by Metropolis's rule.
#pragma once

#include "inference/posterior/mode_counts.hpp"

namespace pywb::core {

constexpr std::size_t chain_count = 4;

struct ChainState {
  std::size_t form;
  Vector point;
  double log_density, log_weight;
};

class Chains {
 public:
  // Keeps references to the forms and the generator. `efficiency` is the share of the proposals' draws that
  // are effective.
  Chains(const std::vector<CountPosterior>& forms, Random& random, double efficiency, bool with_local_moves);

  // Takes so many steps in every chain, and adds each `thinning`th state to that chain's list.
  void run(std::size_t steps, std::size_t thinning, std::vector<std::vector<ChainState>>& kept);

  // The logarithm of each form's evidence times its prior probability, from all the candidates so far.
  Vector log_weights() const;

 private:
  struct Candidates {
    Points points;
    Vector log_density, log_weight;
    std::size_t used = 0;
  };

  Candidates evaluated(std::size_t form, Points points) const;
  void move_locally();

  const std::vector<CountPosterior>& forms_;
  Random& random_;
  std::size_t candidates_;
  bool with_local_moves_;
  Vector chances_;  // That a candidate is of each form.
  Vector log_sums_, drawn_;
  std::vector<ChainState> states_;
};

}  // namespace pywb::core
