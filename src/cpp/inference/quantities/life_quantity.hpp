// A quantity of a life, such as a quantile or the mean. Each is a small class in a file of this folder, and
// every method of limits works through this interface. Only `values` and `name` have to be written.
#pragma once

#include <cmath>

#include "inference/target.hpp"

namespace pywb::core {

class ConditionalPivots;

// The age that the unit has already survived to, if any.
using Given = std::optional<double>;

class LifeQuantity {
 public:
  virtual ~LifeQuantity() = default;

  // At each point, which is whatever the quantity takes: an age, a share, or nothing.
  virtual Vector values(const Model& life, const Vector& points, Given given) const = 0;

  // What a note calls it, such as "the B10 life".
  virtual std::string name(double point) const = 0;

  // Whether it is an age, or a time that remains. Otherwise its point is the age that it is for.
  virtual bool is_an_age() const { return true; }

  // Whether a longer life makes it greater.
  virtual bool rises_with_life() const { return true; }

  // 1 if it always rises with its point, -1 if it always falls, and otherwise 0.
  virtual int trend() const { return 0; }

  // The values that it can have in this life's family.
  virtual Support range(const Model& life, Given given) const;

  // Throws std::invalid_argument for a point that it cannot take.
  virtual void check(double /*point*/) const {}

  // Whether every member of the life's family agrees on it there.
  virtual bool is_certain(const Model& /*life*/, double /*point*/, Given) const { return false; }

  // The share of new units that has failed by the age that a value is for, or NaN.
  virtual double share_failed(double /*point*/, double /*value*/) const { return not_a_number; }

  // What to tell a user who asked for these points, since they may have meant others.
  virtual Remarks doubts(const Vector& /*points*/, Given) const { return {}; }

  // The quantity in the likelihood's coordinates. By default it is an age, whose derivatives are differences.
  // `is_for_profile` says that the coordinates may move far from the estimate.
  virtual std::unique_ptr<Target> target(const LocalLikelihood& local, Given given,
                                         bool is_for_profile) const;

  // Its values on the target's scale, but always rising with it, and the way back. By default that scale is
  // the quantity itself, or its logarithm.
  virtual Vector wald_values(const Model& life, const Vector& points, Given given, bool in_logs) const;
  virtual double from_wald_scale(double value, bool in_logs) const {
    return in_logs ? std::exp(value) : value;
  }

  // Where the life is a count, the point that stands for one, and the limit that stands for one.
  virtual double whole_point(double point) const { return point; }
  virtual double whole_limit(double limit) const { return limit; }

  // Its limit by the conditional method, if it is a pivot of that. `here` is the target's value at the
  // estimate.
  virtual bool is_pivotal() const { return false; }
  virtual double exact_limit(ConditionalPivots&, const Target&, double /*here*/, double /*point*/,
                             double /*deviate*/) const {
    return not_a_number;
  }

  // Whether each value takes a quadrature. Such a quantity may have a rough value that is enough to rank
  // draws.
  virtual bool is_costly() const { return false; }
  virtual std::optional<double> rough_value(const Model& /*life*/, Given) const { return {}; }
};

// Whether an age is taken as its logarithm. Along a profile, a free threshold can take it below 0.
bool is_in_logs(const Model& life, Given given, bool is_for_profile, bool is_count = false);

// Whether no member of the family has failed by this age.
bool is_before_all_failures(const Model& life, double age);

const LifeQuantity& quantile_of_life();
const LifeQuantity& reliability_of_life();
const LifeQuantity& hazard_of_life();
const LifeQuantity& mean_of_life();

}  // namespace pywb::core
