// Several models on one sample, ranked by an information criterion.
#pragma once

#include "fitting/problem.hpp"

namespace pywb::core {

// Why the work raised an error that the data can cause, or nothing if it raised none. Bad options are let
// through. `renumber` gives a row's number in the message.
std::optional<std::string> failure_of(const std::function<void()>& work,
                                      const std::function<std::size_t(std::size_t)>& renumber = {});

// A fit, or why there is none.
struct Attempt {
  std::optional<Fitted> fitted;
  std::string reason;
};

// Throws std::invalid_argument unless there is at least one model, and their likelihoods can be ranked.
void require_rankable(const std::vector<Fitter>& fitters);

std::vector<Attempt> attempt_all(const std::vector<Fitter>& fitters,
                                 const std::shared_ptr<const LifeData>& rows, int workers);

enum class Criterion { aic, aicc, bic, hqic };

// The places of the fits, best first. Those that are bounded come last.
std::vector<std::size_t> ranked_order(const std::vector<const Fit*>& fits, Criterion criterion);

struct Standing {
  double difference;  // Its criterion less the first fit's. NaN if it is not ranked.
  double weight;      // exp(-difference / 2), as a share of the sum over the distinct models.
  // An earlier fit that is the same model, as when a bi-Weibull is reduced to a Weibull. Then the weight is
  // 0.
  std::optional<std::size_t> repeats{};
};

// The fits must be in their ranked order.
std::vector<Standing> standings(const std::vector<const Fit*>& fits, Criterion criterion);

}  // namespace pywb::core
