// Following the profile likelihood of a quantity outwards from the estimate.
#pragma once

#include "inference/quantity.hpp"

namespace pywb::core {

// A step aims to lower the likelihood by this many normal deviates, and is at most this multiple of the last.
constexpr double profile_stride = 0.7, stride_growth = 2;
// A correction is 0 / 0 at the estimate, so it is interpolated between stations this many standard errors to
// each side. It comes from differences, so its root cannot be found as closely as the profile's.
constexpr double corrected_from = 0.25, corrected_tolerance = 1e-6;

struct ProfileEnd {
  enum Kind {
    closed,  // The likelihood has fallen far enough, or the quantity has reached an end that belongs to its
             // range.
    open,    // It never does.
    lost,    // A climb would not settle.
  } kind;
  double direction = 0;
  double value = 0;  // On the target's scale.
  Vector point{};
  bool on_limit = false;
  bool corrected = false;
  bool is_bounded = false;  // Whether the correction was held at its bound.
};

// A point on the profile, as a correction sees it.
struct ProfilePoint {
  const Vector& point;
  const Vector& target_gradient;
  // That of the Lagrangian, plus any multiple of the outer product of the target's gradient.
  const Matrix& information;
  double root;          // Of twice the fall in log-likelihood. It is negative below the estimate.
  double multiple = 0;  // That of the outer product.
};

// What to add to the root so that it is more nearly normal.
struct Correction {
  std::function<double(const ProfilePoint&)> at{};  // NaN where it does not exist. Empty for no correction.
  // One that is greater than this is no small-sample effect, but a sign that the expansion has broken down.
  double most = 0;
  // For a regular model it is then held at that bound. So it depends only on the hypothesis that is tested,
  // and limits on a quantile and on a reliability agree. For any other it is trusted only if it is small and
  // steady at the estimate, and may then change only slowly.
  bool is_regular = false;
};

// Gives the place where the corrected root reaches a normal deviate, which rises with the target.
using Profile = std::function<ProfileEnd(double deviate)>;

// Points from which another ridge may be found, given the root at which a walk has ended. It is negative
// below the estimate.
using RivalStarts = std::function<std::vector<Vector>(double root)>;

// Keeps references to `local` and `target`. The number of units in the data sizes the first step where the
// information cannot.
Profile profile_of(Maximum& local, const Target& target, double units, const Correction& correction,
                   RivalStarts rivals = {});

}  // namespace pywb::core
