// The global search for the regular maxima of one part of the causes.
#pragma once

#include "fitting/compressed_copies.hpp"
#include "fitting/options.hpp"
#include "fitting/problems/causes/objective.hpp"

namespace pywb::core {

class CauseSearch {
 public:
  // `typical` is the shape of one Weibull for all the failures, or a guess at it.
  CauseSearch(const LogTimes& times, const CauseTerms& terms, Causes part, std::vector<CauseSlot> slots,
              double typical, const FitOptions& options);

  // Where the climbs ended: maxima first, and then highest first. There is at least one, and all were
  // climbed on all the rows.
  std::vector<CauseMaximum> run();

  // Whether it is a regular maximum, or one on the user's bound, in the modes that have not faded.
  bool is_maximum(const CauseMaximum& peak) const;

 private:
  void climb(const CauseTerms& terms, CauseMaximum& peak, double tolerance);
  void try_start(CauseMaximum start);
  void place(CauseMaximum& start, std::size_t j, double shape, double failures);
  CauseMaximum even_start(double multiple);
  void move_each_mode(const CauseMaximum& parent);
  void exchange_modes(const CauseMaximum& parent);
  void explore();
  void search_copy();
  std::vector<CauseMaximum> finish_highest();
  void sort_found();
  const CauseTerms& sample() const { return copies_[copies_.first()]; }

  const LogTimes& times_;
  const CauseTerms& terms_;
  std::vector<CauseSlot> slots_;
  double typical_;
  const FitOptions& options_;
  CauseObjective objective_;
  TrustRegionNewton optimizer_;
  CompressedCopies<CauseTerms> copies_;
  std::optional<LogTimes> compressed_times_;  // For the exposures that set the levels of starts.
  std::vector<CauseMaximum> found_;
};

}  // namespace pywb::core
