// The climbs of one family on one sample, and what they have found.
#pragma once

#include "fitting/general/landscape.hpp"

namespace pywb::core {

// Log-likelihoods that differ by less than this are the same maximum.
constexpr double same_value = 1e-7;

class Survey {
 public:
  // With `sorts`, terms that can change places are put in their usual order.
  Survey(Chart chart, const Sample& sample, bool sorts, int workers);
  Survey(const Survey&) = delete;
  Survey& operator=(const Survey&) = delete;

  const Chart& chart() const { return chart_; }
  const Sample& sample() const { return sample_; }

  // Climbs from values in the sample's unit. `is_peak` says that they are the maximum of a contained family.
  void climb_from(Vector values, bool is_peak = false);

  // Gives more steps to the best climbs that ran out, and takes the best ends to full precision on all the
  // data.
  void finish();

  // The same for the highest end of any kind, which is the answer when no maximum counts.
  const Summit& finish_highest();

  // The regular maxima, and those on a closed edge or on the user's bound, highest first. The first is
  // finished.
  const std::vector<Summit>& maxima() const { return maxima_; }
  Summit finished(Summit summit);

  bool found_anything() const { return !ends_.empty(); }
  double highest_seen() const { return ends_.empty() ? -infinity : ends_.front().value; }
  bool counts(const Summit& summit) const;

 private:
  Summit climb(Landscape& landscape, Vector point, double tolerance, int steps);
  void keep(Summit summit);
  void hop(std::size_t cusp);

  Chart chart_;
  const Sample& sample_;
  bool sorts_;
  Landscape rough_, exact_;
  Climber climber_;
  std::vector<Summit> ends_, maxima_;
  std::optional<Summit> highest_;
};

}  // namespace pywb::core
