// Lets a family that has only numbers take part in recorded formulas. Its derivatives are differences.
#pragma once

#include "models/numerical/curve.hpp"
#include "numerics/tape/procedure.hpp"

namespace pywb::core {

class Differenced : public Procedure {
 protected:
  explicit Differenced(const Family& family) : family_(family) {}
  ~Differenced() = default;

  // For Family::curves.
  Curves record(const Time& t, const Expr* p) const;

  // The levels and then the logarithms of their slopes, in log t for a life and otherwise in t. A `trial` is
  // a point that a search has reached: it may give NaN where it would otherwise throw.
  virtual Vector read(const Vector& x, const Vector& values, bool with_slopes, bool trial) const = 0;

  // A family may know a better way to some derivatives. False if it has written nothing.
  virtual bool differentiate(const Vector& /*x*/, const Vector& /*values*/,
                             const std::vector<Wanted>&) const {
    return false;
  }

  const Family& family_;

 private:
  class Stencil;
  void evaluate(const double* x, std::size_t points, const Vector& values,
                const std::vector<Wanted>& wanted) const final;
};

// One whose numbers come from a Curve.
class DifferencedCurve : public Differenced {
 protected:
  explicit DifferencedCurve(const Family& family) : Differenced(family) {}
  ~DifferencedCurve() = default;

  virtual CurvePtr curve(const Vector& values, bool trial) const = 0;

 private:
  Vector read(const Vector& x, const Vector& values, bool with_slopes, bool trial) const final;
};

}  // namespace pywb::core
