// The chance of surviving to an age, which is counted from new even for a unit of a given age.
#include <algorithm>
#include <cmath>

#include "inference/calibrated/conditional.hpp"
#include "inference/quantities/life_quantity.hpp"
#include "numerics/text.hpp"

namespace pywb::core {
namespace {

class ReliabilityTarget : public RecordedTarget {
 public:
  ReliabilityTarget(const LocalLikelihood& local, Given given) : RecordedTarget(local), given_(given) {}

  double natural(double value) const override { return std::exp(-std::exp(value)); }
  double direction() const override { return -1; }

 private:
  Expr formula(const Exprs&, const Exprs& p, Expr age) const override {
    return log_cumulative(p, age, given_);
  }

  Given given_;
};

class Reliability : public LifeQuantity {
 public:
  Vector values(const Model& life, const Vector& ages, Given given) const override {
    Vector found(ages.size());
    life.evaluate(given ? Function::cumhazard : Function::sf, ages.data(), ages.size(), found.data());
    if (!given) return found;
    const double reached = life(Function::cumhazard, *given);
    for (std::size_t k = 0; k < ages.size(); ++k)
      found[k] = ages[k] <= *given ? 1 : reached == infinity ? 0 : std::exp(reached - found[k]);
    return found;
  }

  std::string name(double age) const override { return "the reliability at " + rounded_text(age, 6); }
  bool is_an_age() const override { return false; }
  int trend() const override { return -1; }
  Support range(const Model&, Given) const override { return {0, 1}; }
  double share_failed(double, double value) const override { return 1 - value; }
  double whole_point(double age) const override { return std::floor(age); }

  bool is_certain(const Model& life, double age, Given given) const override {
    const Traits& traits = life.family().traits();
    if ((given && age <= *given) || is_before_all_failures(life, age)) return true;
    return age == infinity ? !traits.defective : age == 0 && traits.life && !traits.has_atom;
  }

  Remarks doubts(const Vector& ages, Given given) const override {
    const auto early = std::find_if(ages.begin(), ages.end(), [&](double t) { return given && t < *given; });
    if (early == ages.end()) return {};
    return {Remark::caution(
        "age_before_given",
        "the age " + rounded_text(*early, 6) + " comes before the age given, " + rounded_text(*given, 6) +
            ", so its reliability is 1. Ages are counted from new: for " + rounded_text(*early, 6) +
            " more, ask for " + rounded_text(*early + *given, 6) + ".")};
  }

  std::unique_ptr<Target> target(const LocalLikelihood& local, Given given, bool) const override {
    return std::make_unique<ReliabilityTarget>(local, given);
  }

  Vector wald_values(const Model& life, const Vector& ages, Given given, bool) const override {
    Vector found(ages.size());
    life.evaluate(Function::cumhazard, ages.data(), ages.size(), found.data());
    const double reached = given ? life(Function::cumhazard, *given) : 0;
    for (double& value : found) value = -std::log(value - reached);
    return found;
  }
  double from_wald_scale(double value, bool) const override { return std::exp(-std::exp(-value)); }

  bool is_pivotal() const override { return true; }
  double exact_limit(ConditionalPivots& pivots, const Target&, double, double age,
                     double deviate) const override {
    return pivots.reliability(age, deviate);
  }
};

}  // namespace

const LifeQuantity& reliability_of_life() {
  static const Reliability only;
  return only;
}

}  // namespace pywb::core
