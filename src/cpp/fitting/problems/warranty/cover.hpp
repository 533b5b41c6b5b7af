// The chances that warranty.hpp calls Q and C, with their derivatives.
#pragma once

#include "data/causes.hpp"
#include "fitting/warranty.hpp"
#include "models/extended.hpp"
#include "numerics/jets.hpp"

namespace pywb::core {

// The life's parameters, then those of a lognormal rate of usage and those of the delay, as far as they are
// estimated.
class ClaimFamily : public Extended {
 public:
  // `delay` is null unless it is estimated. Named families share one instance, which keeps its programs.
  static std::shared_ptr<const ClaimFamily> of(const FamilyPtr& life, bool has_rate, const FamilyPtr& delay);
  ClaimFamily(const FamilyPtr& life, bool has_rate, FamilyPtr delay);

  bool has_rate() const { return has_rate_; }
  const FamilyPtr& delay() const { return delay_; }
  std::size_t first_of_delay() const { return base()->size() + (has_rate_ ? 2 : 0); }

  std::optional<Model> rate_model(const Vector& values, const WarrantyTerms& terms) const;
  std::optional<Model> delay_model(const Vector& values, const WarrantyTerms& terms) const;

 private:
  bool has_rate_;
  FamilyPtr delay_;
};

// A formula of three columns: the logarithm of an age or a usage x, that of a rate or a delay y, and a weight
// w. The rate's density g and reliability are 1 unless they are estimated.
enum class ClaimFormula {
  failed,           // F(x)
  failed_at_rate,   // w F(x) y g(y)
  failed_above,     // w F(x) times the chance of a rate above y
  density_at_rate,  // w f(x) y g(y)
  log_density,      // log f(x)
  log_rate,         // log g(y)
  reported,         // G(y)
  log_reported,     // log G(y)
  log_delay,        // log(G(y) - G(y - 1))
};

// The model at one set of values. A density is that of failing by one of some causes, or by any if they are
// 0.
class Cover {
 public:
  // With derivatives in the coordinates of the point. `step` is the width of the cells in which C is summed.
  Cover(const Parameterization& parameterization, const Vector& point, const WarrantyTerms& terms,
        double step);
  // Without derivatives.
  Cover(const Model& fitted, const WarrantyTerms& terms, double step);

  std::size_t variables() const { return variables_; }
  const std::optional<Model>& rate() const { return rate_; }
  const std::optional<Model>& delay() const { return delay_; }

  Jets formula(ClaimFormula which, const Vector& x, const Vector& y, Causes causes = 0) const;

  Jets failed(const Vector& ages) const;                  // Q
  Jets density(const Vector& ages, Causes causes) const;  // Its derivative, within the warranty.

  // The integral of G(now - t) dQ(t) between two ages, which are rounded to whole cells.
  struct Span {
    double from, to, now;
  };
  Jets reported(const std::vector<Span>& spans, Causes causes = 0) const;
  Jets claimed(const Vector& ages, Causes causes = 0) const;  // C. With causes it has no derivatives.

 private:
  Jets of_logs(ClaimFormula which, const Vector& x, const Vector& y, const Vector& w,
               Causes causes = 0) const;
  Jets over_rates(ClaimFormula which, const Vector& log_ages, Causes causes) const;
  Jets failed_at_rates(const Vector& log_ages) const;
  Jets cell_chances(std::size_t cells, Causes causes) const;
  Jets delay_chances(std::size_t cells) const;

  const ClaimFamily& family_;
  const WarrantyTerms& terms_;
  double step_;
  std::size_t variables_;
  Vector settings_;
  std::optional<Model> rate_, delay_;
};

}  // namespace pywb::core
