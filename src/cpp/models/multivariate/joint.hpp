// The joint distribution of several dependent lives. It is a Family for its parameters and their checks, but
// has no curves of its own: its components and systems have.
#pragma once

#include "data/lives.hpp"
#include "models/numerical/curve.hpp"
#include "numerics/random.hpp"

namespace pywb::core {

constexpr std::size_t max_components = 16;

// One component, or the system that ends with the first or with the last failure.
struct Which {
  enum Kind { marginal, series, parallel } kind;
  std::size_t component = 0;
};

class Joint : public Family {
 public:
  // A unit's likelihood is a product of factors, each a formula in a few times. Three numbers say which.
  using Key = std::array<std::size_t, 3>;
  using Emit = std::function<void(const Key& key, const double* times, std::size_t count)>;

  // A sample of one variable, whose fit leads to starting values.
  struct Margin {
    std::string name;
    FamilyPtr family;
    LifeData data;
  };

  std::size_t dimension() const { return dimension_; }

  // Unless equal times are `ties`, they are taken as close but different. The values are null in a fit.
  // Throws DataError for a unit that the model cannot take.
  virtual void factors(const Unit& unit, const double* values, bool ties, const Emit& emit) const = 0;

  // `x` has the logarithms of the times.
  virtual Expr log_factor(const Key& key, const Exprs& x, const Expr* p) const = 0;

  // log P(all outlive their times), where that is not the likelihood of a unit with no failures.
  virtual std::optional<double> log_survival(const double* /*times*/, const double* /*values*/) const {
    return {};
  }

  virtual void draw(const double* values, Random& random, double* lives) const = 0;

  // For the lives that are not a composition of ordinary families. The joint must outlive the curve.
  virtual CurvePtr life(const Vector& values, Which which) const;

  // The probability that has no density.
  virtual double singular_mass(const double*) const { return 0; }

  virtual std::vector<Margin> margins(const Lives& lives) const;
  virtual Starts starts_from(const std::vector<Vector>& fitted, const Lives& lives) const = 0;

  // Values to hold, with NaN for the rest, at edges that a climb cannot reach or stand on.
  virtual std::vector<Vector> edges() const { return {}; }

  Curves curves(const Time&, const Expr*) const final;
  Starts starts(const EmpiricalSummary&, const double*) const final;

 protected:
  Joint(const std::string& name, std::size_t dimension, Parameters parameters,
        std::vector<std::size_t> layout);

  // A shape for each component, then a scale for each, then the rest.
  static Parameters shapes_and_scales(std::size_t count, const Parameters& rest);

 private:
  std::size_t dimension_;
};

using JointPtr = std::shared_ptr<const Joint>;

// Times of 0 and infinity get this logarithm, which keeps NaN out of formulas and their derivatives.
constexpr double endless = 1e100;

// The names begin with "multivariate.". These throw std::invalid_argument if there is no such structure.
JointPtr make_joint(const std::string& name, const std::vector<std::size_t>& layout);
FamilyPtr make_joint_life(const std::string& name, std::size_t component, const FamilyPtr& joint);

// Each is null for a name that is not one of its own.
JointPtr frailty_model(const std::string& name, const std::vector<std::size_t>& layout);
JointPtr fatal_shock_model(const std::string& name, const std::vector<std::size_t>& layout);
JointPtr common_shock_model(const std::string& name, const std::vector<std::size_t>& layout);
JointPtr lu_bhattacharyya_model(const std::string& name, const std::vector<std::size_t>& layout);
JointPtr lee_model(const std::string& name, const std::vector<std::size_t>& layout);
JointPtr power_freund_model(const std::string& name, const std::vector<std::size_t>& layout);
JointPtr load_sharing_model(const std::string& name, const std::vector<std::size_t>& layout);

}  // namespace pywb::core
