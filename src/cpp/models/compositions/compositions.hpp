// Families made of other families. A composition's parameters are its parts', in order, and then its own.
#pragma once

#include "models/compositions/composition.hpp"

namespace pywb::core {

CompositionPtr series(Families parts);
CompositionPtr parallel(Families parts);
CompositionPtr k_out_of_n(std::size_t k, Families parts);
// The number of parts of a mixture of Weibulls, and 0 for any other family.
std::size_t mixed_weibulls(const Family& family);
CompositionPtr mixture(Families parts);    // weights
CompositionPtr piecewise(Families parts);  // knots
CompositionPtr sum_of(Families parts);

CompositionPtr exponentiated(FamilyPtr base);         // power
CompositionPtr proportional_hazards(FamilyPtr base);  // ratio
CompositionPtr restretched(FamilyPtr base);           // shift and power, of log H
CompositionPtr kumaraswamy(FamilyPtr base);           // a, b
CompositionPtr beta_generated(FamilyPtr base);        // a, b
CompositionPtr marshall_olkin(FamilyPtr base);        // tilt
CompositionPtr geometric(FamilyPtr base);             // theta = 1 - 1 / tilt
CompositionPtr odd(FamilyPtr base);                   // power
CompositionPtr transmuted(FamilyPtr base);            // lam
CompositionPtr zero_inflated(FamilyPtr base);         // fraction
CompositionPtr limited_failure(FamilyPtr base);       // fraction
CompositionPtr truncated(FamilyPtr base);             // lower, upper
CompositionPtr shifted(FamilyPtr base);               // loc
CompositionPtr scaled(FamilyPtr base);                // factor

}  // namespace pywb::core
