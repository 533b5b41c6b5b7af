// What a family states about itself at one age, and what follows from it, all in logarithms.
#pragma once

#include "numerics/constants.hpp"
#include "numerics/special/tails.hpp"

namespace pywb::core {

// An age t = reference * e^offset. The second form reaches ages that no double holds, and tells apart ages
// that round to the same double, as integrals at very small and very large shapes need.
struct Time {
  Expr value, reference, offset;
  bool rough = false;  // A family should not ask its parts about further ages to refine a tail.

  static Time at(Expr t) { return {t, t, 0}; }
  static Time from(Expr reference, Expr offset);

  // The time since `origin`, which may be too long for a double.
  Time since(Expr origin) const;

  Time over(Expr factor) const;

  Expr log_over(Expr scale) const { return offset + log_ratio(reference, scale); }
  Expr log() const { return log_over(1); }
};

// One tail of a distribution: the upper, from S and the hazard h = f/S, or the lower, from F and f/F.
struct Side {
  Expr log_tail;        // log S
  Expr log_cumulative;  // log H, with H = -log S
  Expr log_slope;  // log(h / H). Far in a tail, it cannot be had from the other two without cancellation.
  Expr log_rate;   // log h
};

// Each member is accurate in both far tails. Those that a program does not need cost nothing.
struct Curves {
  Side upper, lower;
  Expr log_pdf;
};

// A side from log H and the logarithm of its derivative in t.
Side side(Expr log_cumulative, Expr log_slope);

Curves from_upper(const Side& upper);
Curves from_lower(const Side& lower);

// From the smaller tail, and the density divided by it. `is_lower` is 1 or 0.
Curves from_smaller(Expr is_lower, Expr log_tail, Expr log_rate, Expr log_pdf);

// A tail and the density divided by it, which need be accurate only where that tail is the smaller.
struct Share {
  Expr log_tail, log_rate;
};
Curves from_shares(const Share& lower, const Share& upper, Expr log_pdf);

// From a standard distribution of v, or from v = log(F / S), with the logarithm of the derivative of v in t.
Curves from_tail(const Tail& tail, Expr log_derivative);
Curves from_odds(Expr v, Expr log_derivative);

// The curves of -T at -t.
inline Curves mirrored(const Curves& c) { return {c.lower, c.upper, c.log_pdf}; }

// log(F / S), and the logarithm of its derivative in t.
inline Expr log_odds(const Curves& c) { return c.lower.log_tail - c.upper.log_tail; }
Expr log_odds_derivative(const Curves& c);

// The side whose H is the sum of these sides', and the curves whose H is a multiple of this one's.
Side add_cumulatives(const std::vector<Side>& sides);
Curves multiply_cumulative(const Side& upper, Expr factor);

// The probability between two ages, and the density at the later or the earlier divided by it. Where a
// difference of tails would cancel, it is taken by Simpson's rule, from the width and the log density at the
// middle.
Share between(const Curves& from, const Curves& to, bool at_end, Expr width, Expr middle);
Time middle_of(const Time& from, const Time& to);

// `inside` where lower < t < upper, and beyond them the curves of no failures yet, or of none left.
Curves confined(const Curves& inside, Expr t, Expr lower, Expr upper);

// a < b ? less : otherwise.
Curves choose_curves(Expr a, Expr b, const Curves& less, const Curves& otherwise);
Curves none_failed();
inline Curves all_failed() { return mirrored(none_failed()); }

// The curves at which log H has this level, as a function of the level itself.
inline Curves at_level(Expr level) { return from_upper(side(level, 0)); }

// log(-log F) from log H, and the reverse: the function is its own inverse.
Expr other_cumulative(Expr log_cumulative);
double other_level(double log_cumulative);

// log F from log H, and the reverse.
double log_cdf_at(double level);
double level_at(double log_cdf);

}  // namespace pywb::core
