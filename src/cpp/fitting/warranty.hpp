// The life behind warranty claims that are reported late, or that end at a limit on usage.
//
// With G the distribution of the delay, and Q(t) the chance of a covered failure within the time t of the
// sale, a unit of age a has a claim with the chance C(a) = integral of G(a - t) dQ(t). Without usage,
// Q(t) = F(min(t, warranty)). With it each unit has its own rate u, the life F is in units of usage, and
// Q(t) = E[F(min(u min(t, warranty), usage limit))].
#pragma once

#include "data/claims.hpp"
#include "fitting/problem.hpp"

namespace pywb::core {

struct WarrantyTerms {
  double warranty = infinity, usage_limit = infinity;
  bool has_usage = false;
  // Each of these is estimated from the claims if it is not given here. A delay that is neither given nor
  // recorded is taken as none.
  std::optional<Model> delay{}, usage_rate{};
};

// The claims must lie within the terms. Throws DataError and NoMaximumError as a fit does, since it chooses
// the family of the delay, and the number of any modes.
ProblemPtr warranty_problem(Fitter fitter, std::shared_ptr<const LifeData> rows, ClaimDetails details,
                            WarrantyTerms terms);

// The rest take a problem from that call, and a model of its fit's family.
bool is_of_claims(const Problem& problem);
const WarrantyTerms& terms_of(const Problem& problem);
std::optional<Model> delay_of(const Problem& problem, const Model& fitted);
std::optional<Model> usage_rate_of(const Problem& problem, const Model& fitted);

// C at each age, which may be negative. Without `with_delay` it is Q.
Vector claim_chances(const Problem& problem, const Model& fitted, const Vector& ages, bool with_delay = true);

// The part of C that is due to each of the life's Weibull modes.
std::vector<Vector> claim_chances_by_mode(const Problem& problem, const Model& fitted, const Vector& ages);

// Plain lives that have nearly the same likelihood, once the delay and the rate are known. The units with no
// claim are spread over the ages, or the usages, up to which a failure would have been reported.
LifeData equivalent_lives(const Problem& problem, const Model& fitted);

// The share of the claims whose usage is needed and was not recorded.
double share_without_usage(const Problem& problem);

}  // namespace pywb::core
