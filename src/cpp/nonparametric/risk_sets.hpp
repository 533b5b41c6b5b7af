// Who was at risk at each failure time, and the checks of the rows that the estimators share.
#pragma once

#include <string>
#include <vector>

#include "data/life_data.hpp"
#include "numerics/threads.hpp"

namespace pywb::core::nonparametric {

using Notes = std::vector<std::string>;

// The rows that hold units, with one spelling of "from the beginning". If no time is negative the values are
// lives, and an entry or an interval's lower bound of 0 becomes -inf, so that it admits a failure at 0.
class RowView {
 public:
  // Throws DataError for a failure at its own entry, and for more units than can be counted exactly.
  explicit RowView(const LifeData& data);

  bool lives() const { return lives_; }

  // Calls visit(index, row).
  template <class Visit>
  void each(const Visit& visit) const {
    for (std::size_t i = 0; i < data_.size(); ++i) {
      check_interrupt_at(i);
      Row row = data_[i];
      if (row.count == 0) continue;
      if (lives_ && row.entry <= 0) row.entry = -infinity;
      if (lives_ && row.lower == 0 && row.failed() && !row.exact()) row.lower = -infinity;
      visit(i, row);
    }
  }

  // Throws DataError, in the name of `method`, for an interval or a cutoff.
  void require_times(const std::string& method) const;

 private:
  const LifeData& data_;
  bool lives_ = true;
};

// A unit is at risk at t if entry < t <= its time.
struct RiskSets {
  Vector time, at_risk, failures;  // At each distinct failure time.
  double last_time = -infinity;    // Of any unit.
  Notes notes;
};

RiskSets risk_sets(const LifeData& data, const std::string& method);

std::string late_start_note(double first_entry);

}  // namespace pywb::core::nonparametric
