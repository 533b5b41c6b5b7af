#include "models/properties/decomposition.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "models/compositions/composition.hpp"
#include "models/families/weibull.hpp"

namespace pywb::core {
namespace {

const Families& parts_of(const Family& family) {
  static const Families none;
  const auto* composition = dynamic_cast<const Composition*>(&family);
  return composition ? composition->parts() : none;
}

Model part_of(const Model& model, std::size_t i) {
  return static_cast<const Composition&>(model.family()).part_model(i, model.values().data());
}

}  // namespace

Standard standard_form(const Model& model) {
  Standard form{model, 0, 1};
  while (const auto affine = form.model.family().affine(form.model.values().data())) {
    const double shift = form.shift + form.factor * affine->shift, factor = form.factor * affine->factor;
    if (!std::isfinite(shift) || !(factor > 0 && factor < infinity)) break;
    form = {form.model.base_of(*affine), shift, factor};
  }
  return form;
}

std::optional<ShapeAndScale> as_weibull(const Model& model) {
  const Standard form = standard_form(model);
  std::optional<ShapeAndScale> plain = form.model.family().as_weibull(form.model.values().data());
  if (form.shift != 0 || !plain) return {};
  plain->scale *= form.factor;
  return std::isnormal(plain->scale) ? plain : std::nullopt;
}

Populations populations(const Model& model) {
  const std::optional<Shares> shares = model.family().shares(model.values().data());
  if (!shares) return {};
  Populations all{{}, shares->of_parts, shares->dead_at_zero};
  for (std::size_t i = 0; i < all.weights.size(); ++i) all.parts.push_back(part_of(model, i));
  return all;
}

std::vector<Model> competing_modes(const Model& model) {
  const Family& family = model.family();
  const Vector& p = model.values();
  std::vector<Model> modes;
  for (std::size_t j = 0; j < family.weibull_modes(); ++j)
    modes.emplace_back(weibull(), Vector{p[j], p[family.weibull_modes() + j]});
  for (std::size_t j = 0; family.parts_compete() && j < parts_of(family).size(); ++j)
    modes.push_back(part_of(model, j));
  if (modes.empty()) modes.push_back(model);
  return modes;
}

std::size_t count_distributions(const Family& family) {
  // A named family is one distribution, even if it is written as a composition.
  if (family.structure().parts.empty()) return std::max<std::size_t>(family.weibull_modes(), 1);
  std::size_t count = 0;
  for (const FamilyPtr& part : parts_of(family)) count += count_distributions(*part);
  return std::max<std::size_t>(count, 1);
}

bool takes_offsets(const Family& family) {
  const Families& parts = parts_of(family);
  return family.is_life() &&
         std::all_of(parts.begin(), parts.end(), [](const FamilyPtr& part) { return takes_offsets(*part); });
}

bool has_several_parts(const Family& family) {
  const Families& parts = parts_of(family);
  return parts.size() > 1 || (parts.size() == 1 && has_several_parts(*parts[0]));
}

Vector fine_levels() {
  // These take the levels out to about -700 and 700.
  constexpr double level_step = 0.01;
  constexpr int level_steps = 725;
  Vector levels;
  for (int i = -level_steps; i <= level_steps; ++i) levels.push_back(std::sinh(i * level_step));
  return levels;
}

Vector landmarks(const Model& model, const Vector& levels) {
  const Standard form = standard_form(model);
  Vector ages(levels.size());
  form.model.ages(levels.data(), levels.size(), ages.data());
  // The parts of an affine family that is left are not on its own axis.
  if (!form.model.family().affine(form.model.values().data())) {
    for (std::size_t i = 0; i < parts_of(form.model.family()).size(); ++i)
      ages = joined(std::move(ages), landmarks(part_of(form.model, i), levels));
  }
  for (double& age : ages) age = form.shift + form.factor * age;
  ages.erase(std::remove_if(ages.begin(), ages.end(), [](double age) { return !std::isfinite(age); }),
             ages.end());
  std::sort(ages.begin(), ages.end());
  ages.erase(std::unique(ages.begin(), ages.end()), ages.end());
  return ages;
}

double typical_age(const Model& model) {
  for (double p : {0.5, 0.9, 1e-3, 1 - 1e-6, 1e-9, 1 - epsilon, epsilon}) {
    const double age = std::abs(model(Function::ppf, p));
    if (age > 0 && age <= largest) return age;
  }
  return 1;
}

}  // namespace pywb::core
