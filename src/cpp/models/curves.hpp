// What a family states about itself at one age, and what follows from it, all in logarithms.
#pragma once

#include "numerics/tape/expr.hpp"

namespace pywb {

// An age t = reference * e^offset. The second form reaches ages that no double holds, and tells apart ages
// that round to the same double, as integrals at very small and very large shapes need.
struct Time {
  Expr value, reference, offset;

  static Time at(Expr t) { return {t, t, 0}; }
  static Time from(Expr reference, Expr offset);

  // The time since `origin`, which may be too long for a double.
  Time since(Expr origin) const;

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

// The side whose H is the sum of these sides'.
Side add_cumulatives(const std::vector<Side>& sides);

// Stands for log 0 outside a support that depends on the parameters. It is finite so that, in a composition,
// a weight of 0 times it is 0 and not NaN.
constexpr double log_zero = -1e100;

// `inside` where lower < t < upper, and beyond them the curves of no failures yet, or of none left.
Curves confined(const Curves& inside, Expr t, Expr lower, Expr upper);

// log(-log F) from log H, and the reverse: the function is its own inverse.
Expr other_cumulative(Expr log_cumulative);

}  // namespace pywb
