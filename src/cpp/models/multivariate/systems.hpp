// What joint models share in finding the lives of their components and systems.
#pragma once

#include "models/multivariate/joint.hpp"

namespace pywb::core {

// A Poisson number of shocks by some age, each of which fails a set of components, given as bits.
struct Shock {
  std::size_t set;
  double log_mean;
};

// log H for the age by which independent shocks have failed all the components. Only positive terms are
// added, so it holds in both tails, where inclusion and exclusion would cancel. The work doubles with each
// component.
double level_of_all(std::size_t components, const std::vector<Shock>& shocks);

// The parallel life with this level at each finite x.
CurvePtr parallel_curve(const Joint& joint, std::function<double(double)> level, double typical, bool costly);

// A joint model whose cumulative hazard is one formula in the z_i = (y_i / scale_i)^shape_i.
class Smooth : public Joint {
 public:
  CurvePtr life(const Vector& values, Which which) const override;

 protected:
  using Joint::Joint;

  // log H, from each log z.
  virtual Expr level(const Exprs& u, const Expr* p) const = 0;
  virtual double parallel_level(const Vector& u, const double* p) const = 0;

  // The factor for a failure of component i is dz_i / dy_i. The other, for all components, depends on
  // `pattern`.
  void emit_factors(const Unit& unit, std::size_t pattern, const Emit& emit) const;
  Expr log_factor(const Key& key, const Exprs& x, const Expr* p) const final;

  // The logarithm of the size of the derivative of S in the z of those that failed.
  virtual Expr log_derivative(std::size_t pattern, const Exprs& u, const Expr* p) const = 0;

  // Turns each log z into a life.
  void to_lives(const double* values, double* lives) const;

 private:
  Exprs log_z(const Exprs& x, const Expr* p) const;
};

}  // namespace pywb::core
