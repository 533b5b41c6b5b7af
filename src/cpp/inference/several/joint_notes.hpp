// What the user is told beside limits that rest on several lives.
#pragma once

#include <vector>

#include "inference/intervals.hpp"
#include "inference/several/part.hpp"

namespace pywb::core {

// What holds of any answer about these parts.
Remarks remarks_on_parts(const std::vector<Part>& parts);

// Adds those, names the technique, and remarks on whatever makes the limits less trustworthy than they look.
void add_joint_remarks(Intervals& found, const std::vector<Limits>& limits, const std::vector<Part>& parts,
                       LimitMethod method);

// A caution that names the parts whose own data end long before this age, if there are any.
Remarks remarks_on_age(const Part& system, double age);

}  // namespace pywb::core
