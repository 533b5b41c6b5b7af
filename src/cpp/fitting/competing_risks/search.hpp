// The global search for the regular maxima of one part of the causes.
#pragma once

#include "fitting/competing_risks/surface.hpp"
#include "fitting/options.hpp"

namespace pywb::core {

class CauseSearch {
 public:
  // `typical` is the shape of one Weibull for all the failures, or a guess at it.
  CauseSearch(const LogTimes& times, const CauseTerms& terms, Causes part, std::vector<CauseSlot> slots,
              double typical, const FitOptions& options);

  // Where the climbs ended: maxima first, and then highest first. There is at least one.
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
  void sort_found();
  const CauseTerms& sample() const { return thin_ ? *thin_ : terms_; }

  const LogTimes& times_;
  const CauseTerms& terms_;
  std::vector<CauseSlot> slots_;
  double typical_;
  const FitOptions& options_;
  CauseSurface surface_;
  Climber climber_;
  std::optional<CauseTerms> thin_;
  std::optional<LogTimes> thin_times_;
  std::vector<CausePeak> found_;
};

}  // namespace pywb::core
