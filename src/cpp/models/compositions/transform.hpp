// Compositions whose F is a rising function of their base's.
#pragma once

#include "models/compositions/compositions.hpp"

namespace pywb::core {

class Transform : public Composition {
 public:
  Curves curves(const Time& t, const Expr* p) const override {
    return apply(part_curves(0, t, p), p + first_own());
  }
  FamilyPtr base_levels(const double* values, const double* level, std::size_t n, double* out) const override;

  // For each of the forms, the base is fitted to what the summary then says of it.
  Starts starts(const EmpiricalSummary& summary, const double* held) const override;

 protected:
  using Maker = CompositionPtr (*)(FamilyPtr);

  // At the `neutral` values of its own parameters this is its base. `make` gives the same over another base.
  Transform(std::string name, FamilyPtr base, const Parameters& own, Vector neutral, Maker make = nullptr)
      : Composition(std::move(name), std::move(base), own), neutral_(std::move(neutral)), make_(make) {}

  virtual Curves apply(const Curves& base, const Expr* own) const = 0;

  // The base's log H where this family's is `level`, if there is a closed form.
  virtual std::optional<Expr> undo(Expr /*level*/, const Expr* /*own*/) const { return {}; }

  // Values of its own parameters to start from.
  virtual Starts forms(const EmpiricalSummary&) const = 0;

  std::vector<Contained> simpler() const override;
  Vector typical_own() const override { return forms(EmpiricalSummary::of_weibull(1, 1)).front(); }

  // An inner family with the base's parameters, and then those of `own` that are `inherited`.
  Contained over_base(FamilyPtr inner, const Vector& own,
                      Contained::Relation relation = Contained::member) const {
    return Contained::holding(std::move(inner), joined(Vector(first_own(), inherited), own), relation);
  }

 private:
  void undo_levels(const double* own, const double* level, std::size_t n, double* out) const;
  const Program& level_program() const;
  EmpiricalSummary base_sketch(const EmpiricalSummary& summary, const Vector& own) const;

  Vector neutral_;
  Maker make_;
  Lazy<Program> forward_, backward_;
};

// One power, `a`, shapes the lower tail, and `b` the upper. At b = 1 it is the exponentiated base.
class TwoPowers : public Transform {
 protected:
  TwoPowers(std::string name, FamilyPtr base, Maker make)
      : Transform(std::move(name), std::move(base), {param::form("a"), param::form("b")}, {}, make) {}

  Starts forms(const EmpiricalSummary&) const override;
  std::vector<Contained> simpler() const override;
};

}  // namespace pywb::core
