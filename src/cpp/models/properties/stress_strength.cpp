// P(strength > stress), as the expectation of the strength's S at the stress.
#include <algorithm>

#include "models/properties/expectation.hpp"
#include "models/properties/properties.hpp"
#include "models/properties/tails.hpp"
#include "numerics/scalar.hpp"

namespace pywb::core {
namespace {

// The relative error of an age.
constexpr double age_rounding = 2 * epsilon;

// E[S(factor X)] for two lives, at ages of any size and to any number of digits.
Expectation by_offsets(const Model& x, const Model& y, double log_factor) {
  const double reference = typical_age(x), at_zero = at_start(y).log_sf;
  return expectation(x, reference, [&](const Ages& at, double* log_size, double*) {
    const Vector references(at.size, reference);
    Vector offsets(at.offset, at.offset + at.size);
    for (double& offset : offsets) offset += log_factor;
    std::vector<Probe> found(at.size);
    y.probe(references.data(), offsets.data(), at.size, found.data());
    for (std::size_t i = 0; i < at.size; ++i)
      log_size[i] = std::isfinite(offsets[i]) ? found[i].log_sf : offsets[i] < 0 ? at_zero : -infinity;
  });
}

// The same for any two, with each age moved by its rounding error in this direction.
Expectation by_ages(const Standard& x, const Standard& y, double direction) {
  const double gap = x.shift - y.shift, never = at_end(x.model).level;
  const bool aligned = gap == 0 && x.factor == y.factor;
  const Vector atoms = x.model.family().atoms(x.model.values().data());
  return expectation(x.model, 1, [&](const Ages& at, double* log_size, double*) {
    Vector ages(at.size);
    for (std::size_t i = 0; i < at.size; ++i) {
      const double age = std::clamp(at.age[i], -largest, largest);
      const bool exact = std::find(atoms.begin(), atoms.end(), age) != atoms.end();
      const double doubt = exact ? 0 : age_rounding * std::abs(age) + smallest_normal;
      const double moved = age + direction * doubt;
      ages[i] = aligned ? moved : (gap + x.factor * moved) / y.factor;
    }
    y.model.evaluate(Function::logsf, ages.data(), at.size, log_size);
    for (std::size_t i = 0; i < at.size; ++i) log_size[i] = at.level[i] < never ? log_size[i] : -infinity;
  });
}

// P(y.shift + y.factor Y > x.shift + x.factor X). The shifts are subtracted first, so that a common one costs
// no digits.
Expectation exceeds(const Standard& x, const Standard& y) {
  if (const Populations blend = populations(x.model); !blend.parts.empty()) {
    // A stress that is infinite is never exceeded.
    Expectation sum{blend.dead_at_zero, y.model(Function::logsf, (x.shift - y.shift) / y.factor)};
    for (std::size_t i = 0; i < blend.parts.size(); ++i) {
      const Standard part = standard_form(blend.parts[i]);
      const Standard placed{part.model, x.shift + x.factor * part.shift, x.factor * part.factor};
      sum = sum + exceeds(placed, y).times_exp(std::log(blend.weights[i]));
    }
    return sum;
  }
  const double gap = x.shift - y.shift, log_factor = log_ratio(x.factor, y.factor);
  const auto first = as_weibull(x.model), second = as_weibull(y.model);
  if (gap == 0 && first && second && first->shape == second->shape)
    return {1, -log_add(0, first->shape * (log_factor + log_ratio(first->scale, second->scale)))};

  const bool both_end = x.model.support().upper < infinity && y.model.support().upper < infinity;
  if (gap == 0 && takes_offsets(x.model.family()) && takes_offsets(y.model.family()) && !both_end)
    return by_offsets(x.model, y.model, log_factor);
  // Both may crowd so near one age that doubles cannot order them. These two then differ.
  const Expectation most = by_ages(x, y, -1), least = by_ages(x, y, 1);
  Expectation middle = (most + least).times_exp(-ln2);
  if (most.log_size() > std::log(smallest_normal)) {
    middle.error += std::abs(std::expm1(least.log_size() - most.log_size())) / 2;
  }
  return middle;
}

}  // namespace

double stress_strength(const Model& stress, const Model& strength) {
  const Support x = stress.support(), y = strength.support();
  if (y.upper < x.lower) return 0;
  if (x.upper < y.lower) return 1;
  return std::min(1.0, exceeds(standard_form(stress), standard_form(strength)).value());
}

}  // namespace pywb::core
