// Lets a family be a life that is mixed over a variable that was not observed. The integral is a sum over
// nodes, whose terms are recorded formulas, so its derivatives are exact.
#pragma once

#include "models/family.hpp"
#include "numerics/tape/procedure.hpp"

namespace pywb::core {

// Its results are the log odds of failure, and the logarithm of their slope in x. That is the logarithm of
// the age for a life, and otherwise the age.
class LatentMixture : public Procedure {
 protected:
  explicit LatentMixture(const Family& family) : family_(family) {}
  ~LatentMixture() = default;

  // For Family::curves.
  Curves mixed(Expr x, const Expr* p) const;
  // The density in x alone, which is quicker.
  Expr log_density(Expr x, const Expr* p) const;

  struct Nodes {
    Vector places, log_weights;
  };
  virtual Nodes nodes(const Vector& values) const = 0;

  // The logarithms of F, S and the density in x at one node, each with any part of the node's weight that
  // depends on the parameters.
  struct Terms {
    Expr failed, surviving, density;
  };
  virtual Terms terms(Expr x, const Expr* p, Expr place) const = 0;

 private:
  const Program& program_of(Expr Terms::* term, bool with_derivatives) const;
  void evaluate(const double* x, std::size_t points, const Vector& values,
                const std::vector<Wanted>& wanted) const final;

  struct Density final : Procedure {
    explicit Density(const LatentMixture& owner) : whole(owner) {}
    void evaluate(const double* x, std::size_t points, const Vector& values,
                  const std::vector<Wanted>& wanted) const override;
    const LatentMixture& whole;
  };

  const Family& family_;
  Density density_{*this};
};

}  // namespace pywb::core
