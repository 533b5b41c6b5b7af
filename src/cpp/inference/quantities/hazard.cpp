// The failure rate at an age. It is the same for a unit that has reached an earlier one.
#include <algorithm>
#include <cmath>

#include "inference/quantities/life_quantity.hpp"
#include "numerics/scalar.hpp"
#include "numerics/text.hpp"

namespace pywb::core {
namespace {

class HazardTarget : public RecordedTarget {
 public:
  using RecordedTarget::RecordedTarget;

  double natural(double value) const override { return times_exp(1 / local_.reference(), value); }

 private:
  Expr formula(const Exprs&, const Exprs& p, Expr age) const override { return side_at(p, age).log_rate; }
};

class Hazard : public LifeQuantity {
 public:
  Vector values(const Model& life, const Vector& ages, Given) const override {
    Vector found(ages.size());
    life.evaluate(Function::hazard, ages.data(), ages.size(), found.data());
    return found;
  }

  std::string name(double age) const override { return "the hazard at " + rounded_text(age, 6); }
  bool is_an_age() const override { return false; }
  bool rises_with_life() const override { return false; }
  Support range(const Model& life, Given) const override {
    return {0, life.family().traits().discrete ? 1 : infinity};
  }
  bool is_certain(const Model& life, double age, Given) const override {
    return is_before_all_failures(life, age);
  }

  std::unique_ptr<Target> target(const LocalLikelihood& local, Given, bool) const override {
    return std::make_unique<HazardTarget>(local);
  }
};

}  // namespace

const LifeQuantity& hazard_of_life() {
  static const Hazard only;
  return only;
}

}  // namespace pywb::core
