// The parameters of a life, followed by some that say how it was observed, such as those of a delay.
#pragma once

#include "models/model.hpp"

namespace pywb::core {

// Its curves are the base's. It claims none of the base's closed forms, so no short cut that takes a fit's
// rows as plain lives applies to it.
class Extended : public Family {
 public:
  Extended(FamilyPtr base, const Parameters& further)
      : Family(base->name(), base->parameters(), base->traits()), base_(std::move(base)) {
    parameters_.insert(parameters_.end(), further.begin(), further.end());
    signature_ = base_->signature();
    for (const Parameter& parameter : further) signature_ += "+" + parameter.name;
  }

  const FamilyPtr& base() const { return base_; }
  Model base_model(const Vector& values) const {
    return Model(base_, Vector(values.begin(), values.begin() + std::ptrdiff_t(base_->size())));
  }

  Curves curves(const Time& t, const Expr* p) const override { return base_->curves(t, p); }
  Starts starts(const EmpiricalSummary&, const double*) const override { return {}; }
  Support support(const double* values) const override { return base_->support(values); }
  void check(const double* values) const override { base_->check(values); }
  std::optional<Time> inverse(Expr level, const Expr* p) const override { return base_->inverse(level, p); }
  std::optional<double> moment(double k, const double* values) const override {
    return base_->moment(k, values);
  }

 private:
  FamilyPtr base_;
};

}  // namespace pywb::core
