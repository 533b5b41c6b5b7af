#include "models/compositions/random_effect.hpp"

#include <cmath>
#include <stdexcept>

#include "models/numerical/latent_mixture.hpp"
#include "numerics/per_thread.hpp"

namespace pywb::core {
namespace {

class RandomEffect : public Composition, LatentMixture {
 public:
  RandomEffect(const FamilyPtr& base, bool is_of_batches)
      : Composition("RandomEffect", base, {effect_spread(is_of_batches ? "batch_sd" : "sd", *base)}),
        LatentMixture(static_cast<const Family&>(*this)) {
    if (traits_.has_atom || traits_.defective)
      throw std::invalid_argument(
          "RandomEffect: every unit of the base must fail, and no age may have a probability.");
    for (std::size_t i = 0; i < first_own() && is_of_batches; ++i)
      parameters_[i].name = base->parameters()[i].name;
  }

  Curves curves(const Time& t, const Expr* p) const override {
    return mixed(is_life() ? t.log() : t.value, p);
  }

  void check(const double* values) const override {
    Composition::check(values);
    const Support own = base().support(values);
    if (own.upper < infinity || own.lower != (is_life() ? 0 : -infinity))
      throw std::invalid_argument(
          "RandomEffect: the base must cover all positive ages, or else the whole line.");
  }

  std::optional<double> moment(double k, const double* values) const override {
    const std::optional<double> own = base().moment(k, values);
    if (!own || (!is_life() && k != 1)) return {};
    return is_life() ? *own * std::exp(std::pow(k * values[first_own()], 2) / 2) : *own;
  }

  Starts starts(const EmpiricalSummary& summary, const double* held) const override {
    Starts all = base().starts(summary, held);
    for (Vector& start : all) start.push_back(0.5 / steepness(base(), start.data()).value);
    return all;
  }
  std::vector<Contained> simpler() const override {
    return {Contained::holding(parts()[0], joined(Vector(first_own(), inherited), {0}))};
  }
  Vector typical_own() const override { return {0.3}; }

 private:
  Terms terms(Expr x, const Expr* p, Expr z) const override {
    const Expr own = x - p[first_own()] * z;
    const Curves at = base().curves(is_life() ? Time::from(1, own) : Time::at(own), p);
    return {at.lower.log_tail, at.upper.log_tail, is_life() ? at.log_pdf + own : at.log_pdf};
  }

  Nodes nodes(const Vector& values) const override {
    const double step = effect_step(values.back() * steepness(base(), values.data()).value);
    const double half = std::floor(effect_reach / step), log_step = std::log(step / std::sqrt(2 * pi));
    Nodes found;
    for (double k = -half; k <= half; ++k) {
      found.places.push_back(step * k);
      found.log_weights.push_back(log_step - std::pow(step * k, 2) / 2);
    }
    return found;
  }
};

}  // namespace

Parameter effect_spread(std::string name, const Family& base) {
  return {std::move(name), param::non_negative, Role::latent, {base.is_life() ? 0.0 : 1.0}, 1e-7, 1e3};
}

Steepness steepness(const Family& family, const double* values) {
  Steepness found;
  for (std::size_t i = 0; i < family.size(); ++i) {
    const Role role = family.parameters()[i].role;
    const bool is_a_spread = role == Role::spread || (!family.is_life() && role == Role::scale);
    if (!is_a_spread && (role != Role::shape || !family.is_life())) continue;
    const double own = is_a_spread ? 1 / values[i] : values[i];
    if (!found.parameter || own > found.value) found = {own, i, is_a_spread ? -1.0 : 1.0};
  }
  return found;
}

CompositionPtr random_effect(FamilyPtr base) { return std::make_shared<RandomEffect>(base, false); }

FamilyPtr with_batch_effect(const FamilyPtr& base) {
  if (base->traits().numerical) return std::make_shared<RandomEffect>(base, true);
  CompositionPtr& kept = per_thread<CompositionPtr, RandomEffect>();
  if (!kept || kept->parts()[0] != base) kept = std::make_shared<RandomEffect>(base, true);
  return kept;
}

}  // namespace pywb::core
