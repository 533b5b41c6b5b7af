#include "models/compositions/composition.hpp"

#include <algorithm>
#include <stdexcept>

#include "numerics/text.hpp"

namespace pywb::core {
namespace {

std::size_t depth(const Structure& structure) {
  std::size_t deepest = 0;
  for (const Structure& part : structure.parts) deepest = std::max(deepest, 1 + depth(part));
  return deepest;
}

}  // namespace

Composition::Composition(std::string name, FamilyPtr base, const Parameters& own)
    : Family(std::move(name), {}), parts_{std::move(base)} {
  assemble(own, false);
}

Composition::Composition(std::string name, Families parts, const Parameters& own, std::size_t count)
    : Family(std::move(name), {}, {}, count), parts_(std::move(parts)) {
  if (parts_.empty())
    throw std::invalid_argument(this->name() + ": parts is empty, but it needs at least one.");
  if (parts_.size() > max_modes_or_parts)
    throw std::invalid_argument(this->name() + ": there are " + grouped_digits(parts_.size()) +
                                " parts, but it can have " + grouped_digits(max_modes_or_parts) + ".");
  assemble(own, true);
  if (parts_.size() > 1) loosen_bounds();
}

void Composition::assemble(const Parameters& own, bool listed) {
  for (std::size_t i = 0; i < parts_.size(); ++i) {
    const Family& part = *parts_[i];
    if (part.traits().discrete)
      throw std::invalid_argument(name() + ": " + part.name() +
                                  " is discrete, but a part must be continuous.");
    firsts_.push_back(parameters_.size());
    for (Parameter parameter : part.parameters()) {
      parameter.name = (listed ? indexed("parts", i) : "base") + "." + parameter.name;
      parameters_.push_back(std::move(parameter));
    }
    structure_.parts.push_back(part.structure());
    signature_ += (i == 0 ? "(" : ",") + part.signature();
    const Traits& of = part.traits();
    traits_ = {traits_.life && of.life, traits_.has_scale && of.has_scale, traits_.has_atom || of.has_atom,
               traits_.defective || of.defective, traits_.numerical || of.numerical};
  }
  signature_ += ")";
  firsts_.push_back(parameters_.size());
  parameters_.insert(parameters_.end(), own.begin(), own.end());
  if (depth(structure_) > max_nesting) {
    throw std::invalid_argument(name() + ": compositions can be nested " + std::to_string(max_nesting) +
                                " levels deep, and this one has more.");
  }
}

void Composition::loosen_bounds() {
  for (std::size_t i = 0; i < first_own(); ++i) {
    Role& role = parameters_[i].role;
    if (role == Role::threshold || role == Role::ceiling) role = Role::location;
  }
}

void Composition::rename(std::string name, const std::vector<std::string>& names, std::size_t count) {
  structure_ = {std::move(name), count};
  for (std::size_t i = 0; i < names.size(); ++i) parameters_[i].name = names[i];
}

Model Composition::part_model(std::size_t i, const double* values) const {
  return Model(parts_[i], Vector(values + first(i), values + first(i + 1)));
}

Curves Composition::part_curves(std::size_t i, const Time& t, const Expr* p) const {
  const Traits& of = parts_[i]->traits();
  // A composition may ask its part about several ages, so without this the work would multiply at each level.
  std::shared_ptr<const void>& known =
      Recording::current().recorded[{parts_[i].get(),
                                     {t.value.node(), t.reference.node(), t.offset.node(), t.rough,
                                      parts_[i]->size() ? p[first(i)].node() : 0}}];
  if (!known) known = std::make_shared<Curves>(parts_[i]->curves(t, p + first(i)));
  Curves curves = *static_cast<const Curves*>(known.get());
  if (traits_.defective && !of.defective) curves = choose_curves(t.reference, infinity, curves, all_failed());
  if (of.life && of.has_atom)
    return traits_.life ? curves : choose_curves(t.reference, 0, none_failed(), curves);
  return of.life && (!traits_.life || traits_.has_atom) ? confined(curves, t.reference, 0, infinity) : curves;
}

Support Composition::support(const double* values) const {
  Support whole{infinity, -infinity};
  for (std::size_t i = 0; i < parts_.size(); ++i) {
    const Support part = parts_[i]->support(values + first(i));
    whole = {std::min(whole.lower, part.lower), std::max(whole.upper, part.upper)};
  }
  return whole;
}

void Composition::check(const double* values) const {
  for (std::size_t i = 0; i < parts_.size(); ++i) parts_[i]->check(values + first(i));
}

Vector Composition::atoms(const double* values) const {
  Vector all;
  for (std::size_t i = 0; i < parts_.size(); ++i)
    all = joined(std::move(all), parts_[i]->atoms(values + first(i)));
  return all;
}

void Composition::sort(double* values) const {
  for (std::size_t i = 0; i < parts_.size(); ++i) parts_[i]->sort(values + first(i));
}

Vector Composition::typical(std::size_t variant) const {
  Vector values;
  for (std::size_t i = 0; i < parts_.size(); ++i)
    values = joined(std::move(values), parts_[i]->typical(variant + first(i) + i));
  return joined(std::move(values), typical_own());
}

FamilyPtr named(CompositionPtr composition, std::string name, const std::vector<std::string>& names) {
  composition->rename(std::move(name), names);
  return composition;
}

Vector joined(Vector first, const Vector& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

}  // namespace pywb::core
