#include "models/compositions/random_effect.hpp"

#include <cmath>

#include "numerics/jets.hpp"
#include "numerics/per_thread.hpp"
#include "numerics/tape/procedure.hpp"

namespace pywb::core {
namespace {

// Its results are the log odds of failure, and the logarithm of their slope in x. That is the logarithm of
// the age for a life, and otherwise the age.
class RandomEffect : public Composition, Procedure {
 public:
  RandomEffect(const FamilyPtr& base, bool is_of_batches)
      : Composition("RandomEffect", base, {effect_spread(is_of_batches ? "batch_sd" : "sd", *base)}) {
    if (traits_.has_atom || traits_.defective)
      throw std::invalid_argument(
          "RandomEffect: every unit of the base must fail, and no age may have a probability.");
    for (std::size_t i = 0; i < first_own() && is_of_batches; ++i)
      parameters_[i].name = base->parameters()[i].name;
  }

  Curves curves(const Time& t, const Expr* p) const override {
    const Expr x = is_life() ? t.log() : t.value;
    const Expr slope = call(*this, 1, x, p, size());
    return from_odds(call(*this, 0, x, p, size()), is_life() ? slope - x : slope);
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
  enum Part { failed, surviving, density };

  // The variables are a change in x and then the parameters, as the procedure's arguments are.
  const Program& term(Part part, bool with_derivatives) const {
    return program({std::size_t(part), with_derivatives}, [&] {
      Recording recording;
      const Expr x = recording.column(), z = recording.column(), log_weight = recording.column();
      const Exprs v = recording.variables(size() + 1);
      const Expr own = x + v[0] - v.back() * z;
      const Curves at = base().curves(is_life() ? Time::from(1, own) : Time::at(own), &v[1]);
      const Expr log_density = is_life() ? at.log_pdf + own : at.log_pdf;
      const Expr value =
          log_weight + (part == density ? log_density : (part == failed ? at.lower : at.upper).log_tail);
      return Program(derivatives_of(value, with_derivatives ? v : Exprs()), Program::Output::each_point);
    });
  }

  void evaluate(const double* x, std::size_t points, const Vector& values,
                const std::vector<Wanted>& wanted) const override {
    const double step = effect_step(values.back() * steepness(base(), values.data()).value);
    const auto half = std::size_t(effect_reach / step);
    const std::size_t nodes = 2 * half + 1;
    Vector ages(points * nodes), z(ages.size()), log_weights(ages.size());
    const double log_step = std::log(step / std::sqrt(2 * pi));
    for (std::size_t at = 0; at < ages.size(); ++at) {
      ages[at] = x[at / nodes];
      z[at] = step * (double(at % nodes) - double(half));
      log_weights[at] = log_step - z[at] * z[at] / 2;
    }
    const auto any = [&](const auto& test) { return std::any_of(wanted.begin(), wanted.end(), test); };
    const bool with_derivatives = any([](const Wanted& one) { return one.term.first != none; });
    const std::size_t variables = with_derivatives ? size() + 1 : 0;
    const Vector settings = joined({0}, values);
    const auto mixed = [&](Part part) {
      return Jets(term(part, with_derivatives), settings.data(), {ages.data(), z.data(), log_weights.data()},
                  variables, ages.size())
          .log_sums(nodes);
    };
    const Jets lower = mixed(failed), upper = mixed(surviving);
    const Jets rate =
        any([](const Wanted& one) { return one.term.result == 1; }) ? mixed(density) : Jets(0, 0);
    for (const auto& [own, out] : wanted) {
      const auto i = std::size_t(own.first), k = std::size_t(own.second);
      const std::size_t c = own.first == none    ? 0
                            : own.second == none ? 1 + i
                                                 : 1 + variables + i * (i + 1) / 2 + k;
      for (std::size_t p = 0; p < points; ++p) {
        const double below = lower.column(c)[p], above = upper.column(c)[p];
        out[p] = own.result == 0                ? below - above
                 : std::isfinite(below + above) ? rate.column(c)[p] - below - above
                                                : 0;
      }
    }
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
