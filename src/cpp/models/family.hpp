// A family is the structure of a distribution without its values: the formula, written once.
#pragma once

#include <array>
#include <memory>
#include <optional>

#include "models/curves.hpp"
#include "models/parameter.hpp"
#include "numerics/lazy.hpp"
#include "numerics/matrix.hpp"
#include "numerics/tape/program.hpp"

namespace pywb {

class Family;
using FamilyPtr = std::shared_ptr<const Family>;

struct Support {
  double lower = 0, upper = infinity;
};

// T = shift + factor * B, where B is the family `base` with the leading values.
struct Affine {
  FamilyPtr base;
  double shift, factor;
};

// The programs that a family keeps once compiled.
enum class Slot {
  pdf,
  logpdf,
  cdf,
  logcdf,
  sf,
  logsf,
  hazard,
  cumhazard,
  probe,
  level,
  inverse,
  likelihood,
  count = likelihood + 8,
};

class Family {
 public:
  Family(std::string name, Parameters parameters)
      : name_(std::move(name)), parameters_(std::move(parameters)) {}
  virtual ~Family() = default;

  const std::string& name() const { return name_; }
  const Parameters& parameters() const { return parameters_; }
  std::size_t size() const { return parameters_.size(); }

  // The formula. `p` points to the parameters, in order.
  virtual Curves curves(const Time& t, const Expr* p) const = 0;

  // True if the support starts at 0 for any values. Then `curves` is asked only about t > 0; otherwise about
  // any t.
  virtual bool is_life() const { return true; }
  virtual Support support(const double*) const { return {}; }

  // Throws std::invalid_argument for values that are each in range but impossible together.
  virtual void check(const double*) const {}

  // What follows is optional. Without it, shared roots and quadrature do the work.

  // The age at which log H reaches `level`.
  virtual std::optional<Time> inverse(Expr /*level*/, const Expr*) const { return {}; }

  // The same by a solver of the family's own, as log(t / reference). It returns the reference.
  virtual std::optional<double> solve(const double* /*values*/, const double* /*level*/, std::size_t /*n*/,
                                      double* /*offset*/) const {
    return {};
  }

  // E[T^k], which may be infinite.
  virtual std::optional<double> moment(double /*k*/, const double*) const { return {}; }

  virtual std::optional<Affine> affine(const double*) const { return {}; }

  template <class Make>
  const Program& program(Slot slot, const Make& make) const {
    return programs_[static_cast<std::size_t>(slot)].get(make);
  }

 private:
  std::string name_;
  Parameters parameters_;
  std::array<Lazy<Program>, static_cast<std::size_t>(Slot::count)> programs_;
};

}  // namespace pywb
