// The age by which a share has failed. For a unit of a given age, it is the further time.
#include <algorithm>
#include <cmath>

#include "inference/calibrated/conditional.hpp"
#include "inference/quantities/life_quantity.hpp"
#include "models/discrete/counts.hpp"
#include "numerics/scalar.hpp"
#include "numerics/text.hpp"

namespace pywb::core {
namespace {

// From the derivatives of y to those of f(y), in the first n variables.
void apply_function(double slope, double curvature, std::size_t n, Curvature& out) {
  for (std::size_t i = 0; i < n; ++i) {
    for (std::size_t k = 0; k < n; ++k)
      out.hessian(i, k) = slope * out.hessian(i, k) + curvature * out.gradient[i] * out.gradient[k];
  }
  for (std::size_t i = 0; i < n; ++i) out.gradient[i] *= slope;
}

class QuantileTarget : public RecordedTarget {
 public:
  QuantileTarget(const LocalLikelihood& local, Given given, bool in_logs)
      : RecordedTarget(local), stated_(given), in_logs_(in_logs) {
    if (given) given_ = *given / local.reference();
  }

  double natural(double value) const override {
    return in_logs_ ? times_exp(local_.reference(), value) : local_.reference() * value;
  }

 private:
  Expr formula(const Exprs&, const Exprs& p, Expr age) const override {
    return log_cumulative(p, age, stated_);
  }

  // By differentiating log H(age) = level, which defines the age.
  void differentiate(const Vector& point, Curvature& out, bool) const override {
    const Parameterization& parameterization = local_.parameterization();
    const bool life = parameterization.family().is_life();
    const Model model(parameterization.shared_family(), parameterization.values(point));
    const double level = std::log((given_ ? model(Function::cumhazard, *given_) : 0) - std::log1p(-point_));
    double age = 0, log_age = 0;
    model.ages(&level, 1, &age, 1, &log_age);
    run(point, life ? log_age : age, out);
    const std::size_t n = point.size();
    const double slope = out.gradient[n];
    Vector& q = out.gradient;
    Matrix& h = out.hessian;
    for (std::size_t i = 0; i < n; ++i) q[i] /= -slope;
    for (std::size_t i = 0; i < n; ++i) {
      for (std::size_t k = 0; k < n; ++k)
        h(i, k) = -(h(i, k) + h(i, n) * q[k] + h(k, n) * q[i] + h(n, n) * q[i] * q[k]) / slope;
    }
    out.value = in_logs_ ? log_age : age;
    if (!in_logs_ || (life && !given_)) return;
    const double left = age - given_.value_or(0), rate = (life ? age : 1) / left;
    if (given_) out.value = std::log(left);
    apply_function(rate, (life ? rate : 0) - rate * rate, n, out);
  }

  Given stated_, given_;  // In the data's unit, and in that of the coordinates.
  bool in_logs_;
};

class Quantile : public LifeQuantity {
 public:
  Vector values(const Model& life, const Vector& points, Given given) const override {
    Vector ages(points.size()), levels;
    if (!given) {
      life.evaluate(Function::ppf, points.data(), points.size(), ages.data());
      return ages;
    }
    const double reached = life(Function::cumhazard, *given);
    for (double p : points) levels.push_back(std::log(reached - std::log1p(-p)));
    life.ages(levels.data(), levels.size(), ages.data());
    for (std::size_t k = 0; k < points.size(); ++k) {
      const double age = life.family().traits().discrete ? count_at(life, ages[k]) : ages[k];
      ages[k] = std::isnan(points[k]) ? points[k] : points[k] == 0 ? 0 : std::max(age - *given, 0.0);
    }
    return ages;
  }

  std::string name(double p) const override { return "the B" + rounded_text(100 * p, 6) + " life"; }
  int trend() const override { return 1; }
  double share_failed(double p, double) const override { return p; }
  double whole_limit(double limit) const override { return std::ceil(limit); }

  void check(double p) const override {
    if (p < 0 || p > 1)
      throw std::invalid_argument("p is " + exact_text(p) +
                                  ", but it must be in [0, 1]. The B10 life is p = 0.1.");
  }

  bool is_certain(const Model& life, double p, Given given) const override {
    return p == 0 && (given || life.family().is_life() || life.family().traits().discrete);
  }

  std::unique_ptr<Target> target(const LocalLikelihood& local, Given given,
                                 bool is_for_profile) const override {
    const Model& life = local.life();
    return std::make_unique<QuantileTarget>(
        local, given, is_in_logs(life, given, is_for_profile, life.family().traits().discrete));
  }

  bool is_pivotal() const override { return true; }
  double exact_limit(ConditionalPivots& pivots, const Target& target, double here, double,
                     double deviate) const override {
    return target.natural(pivots.quantile(here, deviate));
  }
};

}  // namespace

const LifeQuantity& quantile_of_life() {
  static const Quantile only;
  return only;
}

}  // namespace pywb::core
