// What a problem of degradation holds.
#pragma once

#include "fitting/problems/degradation/setting.hpp"

namespace pywb::core {

struct PathStudy {
  PathSetting setting;
  PathStart start;
  std::optional<Fit> found{};  // If the search had to be made to settle the number of nodes.
};

// Null for any other kind of problem.
const PathStudy* study_of(const Problem& problem);

// The life with these values of its family, whose unit of time is so long.
Model path_life(PathForm form, Vector values, double unit);

}  // namespace pywb::core
