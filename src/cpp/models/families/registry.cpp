// Families by name, and those that are no more than a composition of another.
#include <stdexcept>

#include "models/compositions/compositions.hpp"
#include "models/compositions/random_effect.hpp"
#include "models/degradation/lives.hpp"
#include "models/discrete/counts.hpp"
#include "models/families/families.hpp"
#include "models/multivariate/joint.hpp"
#include "models/poly_weibull/poly_weibull.hpp"

namespace pywb::core {

// Each is defined in its family's own file, and has the parameters that are listed beside it.
FamilyPtr new_modified_weibull();          // alpha, theta, beta, gamma, lam
FamilyPtr weibull_extension();             // alpha, beta, lam
FamilyPtr flexible_weibull();              // alpha, gamma, beta, theta
FamilyPtr flexible_weibull_extension();    // alpha, beta
FamilyPtr weighted_weibull();              // alpha, gamma, lam
FamilyPtr inverse_weibull();               // shape, scale
FamilyPtr log_weibull();                   // loc, scale
FamilyPtr gumbel();                        // loc, scale
FamilyPtr reflected_weibull();             // shape, scale, loc
FamilyPtr double_weibull();                // shape, scale, loc
FamilyPtr noncentral_generalized_gamma();  // shape, scale, k, lam
FamilyPtr extended_generalized_gamma();    // mu, sigma, q
FamilyPtr weibull_gamma();                 // shape, xi, delta, gamma
FamilyPtr weibull_uniform();               // shape, xi, delta
FamilyPtr generalized_weibull();           // shape, scale, lam
FamilyPtr mudholkar_kollia();              // c, lam
FamilyPtr phani();                         // lam, beta1, beta2, lower, upper
FamilyPtr exponential_weibull();           // shape, scale, onset
FamilyPtr slymen_lachenbruch();            // alpha, beta, nu
FamilyPtr normal();                        // mu, sigma
FamilyPtr logistic();                      // loc, scale

namespace {

CompositionPtr exponentiated_generalized(FamilyPtr base) {
  CompositionPtr inner = proportional_hazards(std::move(base));
  inner->set_role(inner->size() - 1, Role::redundant);
  return exponentiated(inner);
}

struct Composed {
  const char* name;
  CompositionPtr (*compose)(FamilyPtr);
  FamilyPtr (*base)();
  std::array<const char*, 5> parameters;
};

constexpr Composed composed[] = {
    {"ExponentiatedWeibull", exponentiated, weibull, {"shape", "scale", "power"}},
    {"BetaWeibull", beta_generated, weibull, {"shape", "scale", "a", "b"}},
    {"KumaraswamyWeibull", kumaraswamy, weibull, {"shape", "scale", "a", "b"}},
    {"TransmutedWeibull", transmuted, weibull, {"shape", "scale", "lam"}},
    {"OddWeibull", odd, weibull, {"shape", "scale", "power"}},
    {"MarshallOlkinWeibull", marshall_olkin, weibull, {"shape", "scale", "tilt"}},
    {"GeneralizedModifiedWeibull", exponentiated, modified_weibull, {"a", "b", "lam", "power"}},
    {"BetaModifiedWeibull", beta_generated, modified_weibull, {"alpha", "gamma", "lam", "a", "b"}},
    {"KumaraswamyModifiedWeibull", kumaraswamy, modified_weibull, {"alpha", "gamma", "lam", "a", "b"}},
    {"ExponentiatedWeibullExtension", exponentiated, weibull_extension, {"alpha", "beta", "lam", "gamma"}},
    {"ExponentiatedFlexibleWeibullExtension",
     exponentiated,
     flexible_weibull_extension,
     {"alpha", "beta", "power"}},
    {"GeometricWeightedWeibull", geometric, weighted_weibull, {"alpha", "gamma", "lam", "theta"}},
    {"ExponentiatedWeightedWeibull", exponentiated, weighted_weibull, {"alpha", "gamma", "lam", "beta"}},
    {"ExponentiatedGeneralizedWeightedWeibull",
     exponentiated_generalized,
     weighted_weibull,
     {"alpha", "gamma", "lam", "a", "b"}},
};

constexpr FamilyPtr (*written[])() = {
    weibull,
    exponential,
    modified_weibull,
    new_modified_weibull,
    weibull_extension,
    flexible_weibull,
    flexible_weibull_extension,
    weighted_weibull,
    inverse_weibull,
    log_weibull,
    gumbel,
    reflected_weibull,
    double_weibull,
    gamma_family,
    generalized_gamma,
    extended_generalized_gamma,
    pseudo_weibull,
    noncentral_generalized_gamma,
    weibull_gamma,
    weibull_uniform,
    log_logistic,
    burr_xii,
    generalized_weibull,
    freimer_weibull,
    mudholkar_kollia,
    kies,
    phani,
    exponential_weibull,
    slymen_lachenbruch,
    lognormal,
    normal,
    logistic,
    discrete_weibull_i,
    discrete_weibull_ii,
    discrete_weibull_iii,
};

constexpr std::pair<const char*, CompositionPtr (*)(FamilyPtr)> of_one[] = {
    {"Exponentiated", exponentiated},
    {"ProportionalHazards", proportional_hazards},
    {"MarshallOlkin", marshall_olkin},
    {"BetaGenerated", beta_generated},
    {"Kumaraswamy", kumaraswamy},
    {"Transmuted", transmuted},
    {"Odd", odd},
    {"Truncated", truncated},
    {"Shifted", shifted},
    {"Scaled", scaled},
    {"ZeroInflated", zero_inflated},
    {"LimitedFailure", limited_failure},
    {"RandomEffect", random_effect},
};

}  // namespace

const Families& named_families() {
  static const Families all = [] {
    Families made;
    for (const auto family : written) made.push_back(family());
    for (const Composed& row : composed) {
      const CompositionPtr family = row.compose(row.base());
      made.push_back(
          named(family, row.name, {row.parameters.data(), row.parameters.data() + family->size()}));
    }
    return made;
  }();
  return all;
}

FamilyPtr make_family(const std::string& name, std::size_t count, const Families& parts) {
  if (name == "Series") return series(parts);
  if (name == "Parallel") return parallel(parts);
  if (name == "Mixture") return mixture(parts);
  if (name == "Piecewise") return piecewise(parts);
  if (name == "Sum") return sum_of(parts);
  if (name == "KOutOfN") return k_out_of_n(count, parts);
  for (const auto& [known, compose] : of_one) {
    if (name != known) continue;
    if (parts.size() == 1) return compose(parts[0]);
    throw std::invalid_argument(name + " takes one base, not " + std::to_string(parts.size()) + ".");
  }
  if (parts.size() == 1 && name.rfind("multivariate.", 0) == 0) return make_joint_life(name, count, parts[0]);
  if (!parts.empty()) throw std::invalid_argument("there is no composition " + name + ".");
  if (name == "PolyWeibull") return poly_weibull(count);
  if (name == "Weibull") return count == 3 ? weibull_3p() : weibull();
  for (const FamilyPtr& family : named_families()) {
    if (family->name() == name) return family;
  }
  for (const FamilyPtr& family : derived_lives()) {
    if (family->name() == name) return family;
  }
  throw std::invalid_argument("there is no family " + name + ".");
}

}  // namespace pywb::core
