// One fit for each group of rows, and tests of whether the groups differ. `by` has each row's group.
#pragma once

#include "pywb/inference.hpp"

namespace pywb {

struct GroupFit {
  std::string group;
  std::optional<Fit> fit{};
  std::string reason{};  // Why there is no fit. It does not affect the other groups.
};

// In the order in which the groups first appear.
std::vector<GroupFit> fit_groups(const LifeData& data, const std::vector<std::string>& by,
                                 const std::string& model = "poly-weibull", const FitOptions& options = {});

// Likelihood-ratio tests of a life for each group: against one life for all, and against one shape for all.
// Their p-values are simulated if a group has few failures.
Significance same_life(const LifeData& data, const std::vector<std::string>& by,
                       const std::string& model = "weibull", const SimulationOptions& options = {});
Significance same_shape(const LifeData& data, const std::vector<std::string>& by,
                        const std::string& model = "weibull", const SimulationOptions& options = {});

// It assumes no family, and allows for counts, ties and late entry.
Significance log_rank(const LifeData& data, const std::vector<std::string>& by);

}  // namespace pywb
