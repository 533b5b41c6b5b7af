// The named families. Each function gives the one instance, whose parameters are listed beside it.
#pragma once

#include "models/families/weibull.hpp"

namespace pywb::core {

FamilyPtr modified_weibull();              // a, b, lam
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
FamilyPtr gamma_family();                  // shape, scale
FamilyPtr generalized_gamma();             // shape, scale, k
FamilyPtr pseudo_weibull();                // shape, scale
FamilyPtr noncentral_generalized_gamma();  // shape, scale, k, lam
FamilyPtr weibull_gamma();                 // shape, xi, delta, gamma
FamilyPtr weibull_uniform();               // shape, xi, delta
FamilyPtr log_logistic();                  // shape, scale
FamilyPtr burr_xii();                      // shape, scale, k
FamilyPtr generalized_weibull();           // shape, scale, lam
FamilyPtr freimer_weibull();               // d
FamilyPtr mudholkar_kollia();              // c, lam
FamilyPtr kies();                          // lam, beta, lower, upper
FamilyPtr phani();                         // lam, beta1, beta2, lower, upper
FamilyPtr exponential_weibull();           // shape, scale, onset
FamilyPtr slymen_lachenbruch();            // alpha, beta, nu
FamilyPtr lognormal();                     // mu, sigma

// Every named family, including those that are a composition of one of the above.
const Families& named_families();

// Any family or composition. Throws std::invalid_argument if there is no such structure.
FamilyPtr make_family(const std::string& name, std::size_t count = 0, const Families& parts = {});

}  // namespace pywb::core
