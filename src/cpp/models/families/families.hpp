// The named families that other code builds on. Each function gives the one instance, whose parameters are
// listed beside it. The rest are declared in registry.cpp.
#pragma once

#include "models/families/weibull.hpp"

namespace pywb::core {

FamilyPtr modified_weibull();   // a, b, lam
FamilyPtr gamma_family();       // shape, scale
FamilyPtr generalized_gamma();  // shape, scale, k
FamilyPtr pseudo_weibull();     // shape, scale
FamilyPtr log_logistic();       // shape, scale
FamilyPtr burr_xii();           // shape, scale, k
FamilyPtr freimer_weibull();    // d
FamilyPtr kies();               // lam, beta, lower, upper
FamilyPtr lognormal();          // mu, sigma

// Every named family, including those that are a composition of one of the above.
const Families& named_families();

// Any family or composition. Throws std::invalid_argument if there is no such structure.
FamilyPtr make_family(const std::string& name, std::size_t count = 0, const Families& parts = {});

}  // namespace pywb::core
