// Labelled lives, split by the modes that each term of the likelihood involves.
#pragma once

#include "data/causes.hpp"
#include "data/log_times.hpp"

namespace pywb::core {

// A failure in an interval, from one of the candidates. `x` and `gap` are as in simd::Rows.
struct CauseWindow {
  Causes candidates;
  double x, gap, weight;
};

CauseWindow window_between(double from, double to, double reference, Causes candidates, double weight);

struct CauseTerms {
  CauseTerms(const LifeData& data, std::size_t modes);

  // The cost of an evaluation, as a number of plain rows.
  std::size_t size() const;

  // The smallest sets of causes that share no term. Each can be fitted alone.
  std::vector<Causes> parts() const;

  // The terms that the fused kernel can sum over these modes alone.
  struct Group {
    Causes candidates;
    LogTimes times;
  };

  // The failures that bear on one cause.
  struct Evidence {
    double own = 0, shared = 0;
    double depth = 0;  // The sum over its own of how far they lie below the reference, in log time.
  };

  Causes all = 0;
  LogTimes exposure;  // Survivals and spans, to which each mode adds by itself.
  std::vector<Group> groups;
  std::vector<CauseWindow> windows;  // Those that rule out some cause, and so need quadrature.
  std::vector<Evidence> evidence;
  std::vector<Causes> sets;  // The distinct candidates of the failures.
  bool has_cutoffs = false;

 private:
  CauseTerms() = default;
  friend CauseTerms compressed(const CauseTerms& terms, double steepest, int bits);
};

// A short copy with nearly the same likelihood, as in data/compression.hpp. It serves only for evaluation.
CauseTerms compressed(const CauseTerms& terms, double steepest, int bits);

}  // namespace pywb::core
