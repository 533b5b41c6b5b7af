#include "inference/quantities/life_quantity.hpp"

#include <cmath>

#include "numerics/scalar.hpp"

namespace pywb::core {
namespace {

class DifferencedAge : public DifferencedTarget {
 public:
  DifferencedAge(const LocalLikelihood& local, const LifeQuantity& quantity, Given given, bool in_logs)
      : DifferencedTarget(local, [this](const Model& life) { return of(life); }),
        quantity_(quantity),
        in_logs_(in_logs) {
    if (given) given_ = *given / local.reference();
  }

  void aim_at(double point) override { point_ = point; }

  double natural(double value) const override {
    return in_logs_ ? times_exp(local_.reference(), value) : local_.reference() * value;
  }

 private:
  double of(const Model& life) const {
    const double age = quantity_.values(life, {point_}, given_)[0];
    return in_logs_ ? std::log(age) : age;
  }

  const LifeQuantity& quantity_;
  bool in_logs_;
  Given given_;  // In the unit of the coordinates.
  double point_ = 0;
};

}  // namespace

Support LifeQuantity::range(const Model& life, Given given) const {
  if (given) return {0, infinity};
  if (life.family().traits().discrete) return {life.support().lower, infinity};
  return life.family().widest_support(life.values().data());
}

std::unique_ptr<Target> LifeQuantity::target(const LocalLikelihood& local, Given given,
                                             bool is_for_profile) const {
  return std::make_unique<DifferencedAge>(local, *this, given,
                                          is_in_logs(local.life(), given, is_for_profile));
}

Vector LifeQuantity::wald_values(const Model& life, const Vector& points, Given given, bool in_logs) const {
  Vector found = values(life, points, given);
  for (double& value : found) value = in_logs ? std::log(value) : value;
  return found;
}

bool is_in_logs(const Model& life, Given given, bool is_for_profile, bool is_count) {
  return given || life.family().is_life() || (!is_for_profile && life.support().lower >= 0 && !is_count);
}

bool is_before_all_failures(const Model& life, double age) {
  const Family& family = life.family();
  return age == -infinity || (family.is_life() && age < 0) ||
         (family.traits().discrete && age < life.support().lower);
}

}  // namespace pywb::core
