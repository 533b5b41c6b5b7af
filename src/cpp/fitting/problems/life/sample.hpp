// The data as a search sees them: in a unit of their own, so that nothing depends on the user's.
#pragma once

#include "data/observations.hpp"
#include "models/family.hpp"

namespace pywb::core {

// Rows, with the terms that truncation divides by kept apart.
struct SampleRows {
  Observations seen, windows;

  std::size_t size() const { return seen.size() + windows.size(); }
};

class Sample {
 public:
  // Throws DataError for a row that no member of the family could produce. The atoms are in the data's unit.
  Sample(const Family& family, const LifeData& data, double reference, const Vector& atoms);

  const SampleRows& all() const { return all_; }
  // The copies of data/condensation.hpp. Unless the sample is thinned, they are the same and exact.
  const SampleRows& coarse() const { return coarse_; }
  const SampleRows& fine() const { return is_thinned() ? fine_ : coarse_; }
  bool is_thinned() const { return fine_.size() > coarse_.size(); }

  const EmpiricalSummary& summary() const { return summary_; }
  EmpiricalSummary fine_summary() const;
  double failures() const { return failures_; }

  // What the log-likelihood in the data's unit has beyond the rows' terms.
  double constant() const { return constant_; }

 private:
  SampleRows all_, coarse_, fine_;
  bool life_;
  EmpiricalSummary summary_;
  double failures_, constant_;
};

// The unit for a family: 1 if it has no scale, the greatest age for a life, and otherwise the range of ages.
double reference_age(const Family& family, const LifeData& data);

// Whether `curves` is given the logarithm of each age, taken once.
inline bool uses_logs(const Family& family) { return family.is_life() && !family.traits().has_atom; }

}  // namespace pywb::core
