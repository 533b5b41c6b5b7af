// A quantity as a function of a parameterization's coordinates, on a scale where it has no bounds: log H for
// a reliability, and the logarithm for whatever is positive.
#pragma once

#include "fitting/local_likelihood.hpp"
#include "inference/quantity.hpp"

namespace pywb::core {

struct Curvature {
  double value;
  Vector gradient;
  Matrix hessian;
};

class Target {
 public:
  // With `in_logs`, a quantile or a mean is taken as its logarithm. `given` is as in a LimitRequest, and then
  // it must be.
  Target(const LocalLikelihood& local, Quantity quantity, bool in_logs, Contrast contrast,
         std::optional<double> given);

  // Any smooth function of the life, which is given to it in the unit of the coordinates.
  Target(const LocalLikelihood& local, std::function<double(const Model&)> of_life);

  void aim_at(double at);

  // Whether the derivatives are only differences, which cannot settle a climb to full precision.
  bool is_rough() const { return bool(of_life_); }

  // The value is not finite where the quantity is at the end of its range, or does not exist.
  void evaluate(const Vector& point, Curvature& out, bool with_hessian = true) const;

  // The quantity itself, in the data's unit, for a value on that scale. Not for a parameter.
  double natural(double value) const;

 private:
  Program record() const;
  void by_program(const Vector& point, double age, Curvature& out) const;
  void quantile(const Vector& point, Curvature& out) const;
  void by_differences(const Vector& point, Curvature& out, bool with_hessian) const;

  const LocalLikelihood& local_;
  Quantity quantity_;
  bool in_logs_;
  Contrast contrast_;
  std::optional<double> given_;  // In the unit of the coordinates.
  std::function<double(const Model&)> of_life_;  // Empty if the quantity has a formula.
  double at_ = 0;
  std::optional<Program> program_;
};

}  // namespace pywb::core
