// The likelihood of a family with a cusp, such as the double Weibull, is not smooth wherever the cusp passes
// an age in the data, and can have a maximum in every gap between them. So the gaps are searched one by one.
#pragma once

#include "fitting/problems/life/likelihood.hpp"

namespace pywb::core {

// Holds the cusp in the middle of each gap that may matter, and climbs in the other coordinates, starting
// from those of `origins`. Returns the ends, highest first.
std::vector<LocalMaximum> scan_gaps(const Parameterization& parameterization,
                                    const FamilyLikelihood& likelihood, const SampleRows& rows,
                                    std::size_t cusp, const std::vector<Vector>& origins);

}  // namespace pywb::core
