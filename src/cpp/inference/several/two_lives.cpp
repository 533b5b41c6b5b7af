#include "inference/several/two_lives.hpp"

#include <array>
#include <cmath>
#include <stdexcept>
#include <utility>

#include "models/properties/properties.hpp"
#include "numerics/text.hpp"

namespace pywb::core {
namespace {

class StressStrength : public JointQuantity {
 public:
  using JointQuantity::JointQuantity;

  double value(const std::vector<Model>& lives, const LimitRequest&) const override {
    return stress_strength(lives[0], lives[1]);
  }

  // log(-log R). The chance of a failure keeps its digits when it is tiny, so it is found itself.
  Curvature scaled(MovingLives& lives, const LimitRequest&, Order wanted) const override {
    if (lives.is_perfect(parts[0]) || lives.is_perfect(parts[1]))
      return lives.constant(lives.is_perfect(parts[0]) ? infinity : -infinity, wanted);
    const auto level = [&] {
      const Model stress = lives.life(parts[0]), strength = lives.life(parts[1]);
      const bool has_ties = stress.family().traits().has_atom && strength.family().traits().has_atom;
      const double failing = has_ties ? 1 : stress_strength(strength, stress);
      return std::log(failing < 0.5 ? -std::log1p(-failing) : -std::log(stress_strength(stress, strength)));
    };
    return lives.differenced(parts, level, wanted);
  }

  double natural(double scaled) const override { return std::exp(-std::exp(scaled)); }
  bool rises_with(std::size_t part) const override { return part == 1; }
  bool is_rough() const override { return true; }
};

class LifeRatio : public JointQuantity {
 public:
  using JointQuantity::JointQuantity;

  double value(const std::vector<Model>& lives, const LimitRequest& request) const override {
    return lives[0](Function::ppf, request.points[0]) / lives[1](Function::ppf, request.points[0]);
  }

  Curvature scaled(MovingLives& lives, const LimitRequest& request, Order wanted) const override {
    const Curvature cumulative = lives.constant(-std::log1p(-request.points[0]), wanted);
    Curvature ratio = lives.log_age(parts[0], cumulative, last_log_ages_[0], wanted);
    add(ratio, -1, lives.log_age(parts[1], cumulative, last_log_ages_[1], wanted));
    return ratio;
  }

  double natural(double scaled) const override { return std::exp(scaled); }
  bool rises_with(std::size_t part) const override { return part == 0; }

 private:
  mutable std::array<double, 2> last_log_ages_{};  // The next searches start there.
};

}  // namespace

Intervals stress_strength_intervals(Part stress, Part strength, LimitRequest request) {
  stress.name = "stress";
  strength.name = "strength";
  request.quantity = Quantity::contrast;
  request.points = {0};
  request.subject = "the reliability";
  return joint_intervals(StressStrength({std::move(stress), std::move(strength)}), request);
}

Intervals life_ratio_intervals(Part first, Part second, LimitRequest request) {
  first.name = "a";
  second.name = "b";
  for (double share : request.points) {
    if (!(share > 0 && share < 1))
      throw std::invalid_argument("p is " + exact_text(share) +
                                  ", but it must be between 0 and 1. The B10 life is p = 0.1.");
    for (const Part* part : {&first, &second}) {
      const double age = part->life(Function::ppf, share);
      if (!(age > 0 && age < infinity))
        throw std::invalid_argument(Quantity::quantile->name(share) + " of " + part->name + " is " +
                                    rounded_text(age) +
                                    ", but a ratio needs two lives that are positive and finite.");
    }
  }
  request.quantity = Quantity::contrast;
  request.subject = "the ratio of lives";
  return joint_intervals(LifeRatio({std::move(first), std::move(second)}), request);
}

}  // namespace pywb::core
