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

  // A `trial` is a point that a search has reached: it may give NaN where it would otherwise throw.
  virtual CurvePtr curve(const Vector& values, bool trial) const = 0;

 private:
  class Stencil;
  void evaluate(const double* x, std::size_t points, const Vector& values,
                const std::vector<Wanted>& wanted) const final;

  // The levels and then the slopes, in log t for a life and otherwise in t.
  Vector read(const Vector& x, const Vector& values, bool with_slopes, bool trial) const;

  const Family& family_;
};

}  // namespace pywb::core
