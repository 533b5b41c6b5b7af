// A log of repairs as the spells from one event to the next.
#pragma once

#include "numerics/matrix.hpp"

namespace pywb::core {

struct RepairGaps {
  struct Gap {
    double from, to;
    double repairs;  // At its end. A system's observation may end with none.
  };
  std::vector<Gap> gaps;            // System after system, and each in order of age.
  std::vector<std::size_t> firsts;  // Where each system's gaps begin, and then their number.

  std::size_t systems() const { return firsts.size() - 1; }
};

}  // namespace pywb::core
