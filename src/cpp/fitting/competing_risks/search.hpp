// The global search for the regular maxima of one part of the causes.
#pragma once

#include "fitting/competing_risks/surface.hpp"
#include "fitting/compressed_copies.hpp"
#include "fitting/options.hpp"

namespace pywb::core {

class CauseSearch {
 public:
  // `typical` is the shape of one Weibull for all the failures, or a guess at it.
  CauseSearch(const LogTimes& times, const CauseTerms& terms, Causes part, std::vector<CauseSlot> slots,
              double typical, const FitOptions& options);

  // Where the climbs ended: maxima first, and then highest first. There is at least one, and all were
  // climbed on all the rows.
  std::vector<CausePeak> run();

  // Whether it is a regular maximum, or one on the user's bound, in the modes that have not faded.
  bool is_maximum(const CausePeak& peak) const;

 private:
  void climb(const CauseTerms& terms, CausePeak& peak, double tolerance);
  void try_start(CausePeak start);
  void place(CausePeak& start, std::size_t j, double shape, double failures);
  CausePeak even_start(double multiple);
  void move_each_mode(const CausePeak& parent);
  void exchange_modes(const CausePeak& parent);
  void explore();
  void search_copy();
  std::vector<CausePeak> finish_highest();
  void sort_found();
  const CauseTerms& sample() const { return copies_[copies_.first()]; }

  const LogTimes& times_;
  const CauseTerms& terms_;
  std::vector<CauseSlot> slots_;
  double typical_;
  const FitOptions& options_;
  CauseSurface surface_;
  Climber climber_;
  CompressedCopies<CauseTerms> copies_;
  std::optional<LogTimes> compressed_times_;  // For the exposures that set the levels of starts.
  std::vector<CausePeak> found_;
};

}  // namespace pywb::core
