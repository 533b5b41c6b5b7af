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
  const Family& family = form.model.family();
  const Vector& p = form.model.values();
  const bool two = &family == weibull().get() || (family.name() == "PolyWeibull" && p.size() == 2);
  if (form.shift != 0 || !(two || &family == exponential().get())) return {};
  const double scale = form.factor * p.back();
  return std::isnormal(scale) ? std::optional(ShapeAndScale{two ? p[0] : 1, scale}) : std::nullopt;
}

Populations populations(const Model& model) {
  const std::string& name = model.family().name();
  const Vector& p = model.values();
  if (name == "LimitedFailure") return {{part_of(model, 0)}, {p.back()}};
  if (name == "ZeroInflated") return {{part_of(model, 0)}, {1 - p.back()}, p.back()};
  Populations all;
  if (name != "Mixture") return all;
  const std::size_t count = parts_of(model.family()).size();
  const double* const weights = p.data() + p.size() - count;
  const double total = std::accumulate(weights, weights + count, 0.0);
  for (std::size_t i = 0; i < count; ++i) {
    all.parts.push_back(part_of(model, i));
    all.weights.push_back(weights[i] / total);
  }
  return all;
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
