// The climbs of one family on one sample, and what they have found.
//
// A start is climbed on the coarse copy of the rows, whose error is then measured against the fine copy. If
// it is too large, the start is climbed again there. The best ends go on to all the rows.
#pragma once

#include "fitting/problems/life/likelihood.hpp"

namespace pywb::core {

// Log-likelihoods that differ by less than this are the same maximum.
constexpr double same_value = 1e-7;

class Multistart {
 public:
  // With `sorts`, terms that can change places are put in their usual order.
  Multistart(Parameterization parameterization, const Sample& sample, bool sorts, int workers);
  Multistart(const Multistart&) = delete;
  Multistart& operator=(const Multistart&) = delete;

  const Parameterization& parameterization() const { return parameterization_; }
  const Sample& sample() const { return sample_; }

  enum class Start {
    guess,
    contained_maximum,  // That of a family which this one contains.
    new_part,           // It may be too sharp for the coarse copy to show.
  };
  // Climbs from values in the sample's unit.
  void climb_from(Vector values, Start kind = Start::guess);

  // Gives more steps to the best climbs that ran out, and takes the best ends to full precision on all the
  // data.
  void finish();

  // The same for the highest end of any kind, which is the answer when no maximum counts.
  const LocalMaximum& finish_highest();

  // The regular maxima, and those on a closed edge or on the user's bound, highest first. The first is on all
  // the rows. The others may be of the fine copy, and at most `margin` too low, until they are `finished`.
  const std::vector<LocalMaximum>& maxima() const { return maxima_; }
  double margin() const;
  LocalMaximum finished(const LocalMaximum& maximum);

  // The cusp, if there were regular maxima but holding it between two failures fits better than any of them.
  std::optional<std::size_t> outdone_cusp() const { return outdone_cusp_; }

  bool found_anything() const { return !ends_.empty(); }
  bool counts(const LocalMaximum& maximum) const;

  // The value on all the rows at the highest end of any kind, or -infinity if that is clearly not `above`.
  double highest_seen(double above);

 private:
  LocalMaximum climb(FamilyLikelihood& likelihood, Vector point, double tolerance, int steps);
  LocalMaximum climb_from_start(FamilyLikelihood& likelihood, const Vector& start, Start kind, int steps);
  bool climb_coarse_copy(const Vector& start, Start kind, int steps);
  void explore(const Vector& start, Start kind, int steps);
  bool is_among(const LocalMaximum& maximum, const std::vector<LocalMaximum>& ends) const;
  bool is_misled(const LocalMaximum& maximum);
  void keep(LocalMaximum maximum);
  void search_gaps(std::size_t cusp);

  Parameterization parameterization_;
  const Sample& sample_;
  bool sorts_;
  FamilyLikelihood coarse_, fine_, exact_;
  TrustRegionNewton optimizer_;
  std::vector<LocalMaximum> coarse_ends_;  // Those at which the coarse copy proved accurate.
  std::vector<LocalMaximum> ends_;         // On the fine copy.
  std::vector<LocalMaximum> maxima_;
  std::optional<LocalMaximum> highest_;
  std::optional<std::size_t> outdone_cusp_;
  double fine_error_ = 0;  // The greatest seen.
};

}  // namespace pywb::core
