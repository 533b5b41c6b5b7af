// A step of a formula that is not itself a formula, such as an integral or a user's function.
#pragma once

#include "numerics/tape/expr.hpp"

namespace pywb::core {

// Results that depend on one value for each point, argument 0, and on any number that all points share. It is
// given a block of points at a time, may run other programs, and may throw.
class Procedure {
 public:
  static constexpr int none = -1;
  static constexpr int max_results = 2, max_arguments = 16000;

  // A result, or its derivative in one or two arguments, with first >= second.
  struct Term {
    int result, first = none, second = none;

    int code() const { return result + max_results * (first + 1 + (max_arguments + 1) * (second + 1)); }
    static Term of(int code) {
      const int pair = code / max_results;
      return {code % max_results, pair % (max_arguments + 1) - 1, pair / (max_arguments + 1) - 1};
    }
  };
  struct Wanted {
    Term term;
    double* out;
  };

  virtual void evaluate(const double* x, std::size_t points, const std::vector<double>& shared,
                        const std::vector<Wanted>& wanted) const = 0;

 protected:
  ~Procedure() = default;
};

// The procedure must outlive any program that is made from this.
Expr call(const Procedure& procedure, int result, Expr x, const Expr* shared, std::size_t count);

}  // namespace pywb::core
