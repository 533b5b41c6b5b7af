// A caller's cumulative hazard as a curve, which goes on smoothly where the function leaves the doubles.
#pragma once

#include "models/numerical/curve.hpp"
#include "models/numerical/custom.hpp"

namespace pywb::core {

class GivenCurve : public Curve {
 public:
  // The recipe must outlive it. A trial gives NaN where another would throw, and has no far tails.
  GivenCurve(const Recipe& recipe, Vector values, bool trial)
      : recipe_(recipe), values_(std::move(values)), trial_(trial) {}

  void at(const double* x, std::size_t n, double* level, double* slope) const override;

  // Throws std::invalid_argument unless H rises from 0 to infinity.
  void check() const;

 private:
  // Beyond x, t h(t) is a power of t.
  struct End {
    double x, level, log_rate, power;
    bool abrupt;  // H is 0 or infinite from there on.
  };
  struct Ends {
    End low, high;
  };

  Vector call(const AgeFunction& function, const double* x, std::size_t n) const;
  void given_levels(const double* x, std::size_t n, double* level) const;
  void given_slopes(const double* x, const double* level, std::size_t n, double* slope) const;
  const Ends& ends() const;
  End end_from(double inside, double outside, double direction) const;
  [[noreturn]] void refuse(const std::string& what) const;

  const Recipe& recipe_;
  Vector values_;
  bool trial_;
  Lazy<Ends> ends_;
};

}  // namespace pywb::core
