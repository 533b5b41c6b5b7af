// Answers that rest on several lives. Those from one fit share its error, and all others are independent.
//
//   const pywb::System skid("motor and 2 of 3 pump", {{"motor", motors}, {"pump", pumps}});
//   const pywb::Estimate b10 = skid.quantile(0.1);
#pragma once

#include "pywb/life.hpp"

namespace pywb {

// Of one part, at one age.
struct Importance {
  std::string part;
  double reliability;
  double birnbaum;     // The rise in the system's reliability for a rise in that of one unit.
  double criticality;  // The chance that, in a failed system, repairing one of its units would restore it.
  double
      variance_share;  // Of the error of the system's reliability. The greatest is the part to test further.
};

// It is a life, except that its hazard has no limits and it has no bootstrap.
class System : public Life {
 public:
  // The structure joins names by "and", "or" and "k of". A name that is repeated is the same physical part.
  // Throws std::invalid_argument, with the place, for a slip in it, an unknown name or an unused part.
  System(const std::string& structure, const std::vector<std::pair<std::string, Life>>& parts);

  // In the order of the structure.
  std::vector<Importance> importance(double t) const;

  // The share of the time that it works in the long run, if each unit fails and is repaired by itself. Each
  // part needs its mean time to repair.
  Estimate availability(const std::vector<std::pair<std::string, double>>& repair_times,
                        const LimitOptions& options = {0.95, Method::calibrated}) const;
};

// The chance that the strength exceeds the stress.
Estimate stress_strength(const Life& stress, const Life& strength,
                         const LimitOptions& options = {0.95, Method::calibrated});

// The age by which the share p of `a` has failed, over the same for `b`.
Estimate life_ratio(const Life& a, const Life& b, double p = 0.1,
                    const LimitOptions& options = {0.95, Method::calibrated});

}  // namespace pywb
