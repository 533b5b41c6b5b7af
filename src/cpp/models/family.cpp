#include "models/family.hpp"

#include <cmath>

namespace pywb::core {

std::string Structure::text() const {
  std::string text = name + (count ? std::to_string(count) : "");
  for (std::size_t i = 0; i < parts.size(); ++i) text += (i == 0 ? "(" : ",") + parts[i].text();
  return parts.empty() ? text : text + ")";
}

Contained Contained::holding(FamilyPtr family, const Vector& pattern, Relation relation) {
  std::vector<int> from;
  int next = 0;
  for (double value : pattern) from.push_back(std::isnan(value) ? next++ : constant);
  return {std::move(family), relation, std::move(from), pattern};
}

Contained Contained::inside(FamilyPtr composed, std::size_t own) const {
  Contained outer{std::move(composed), relation == member ? member : limit, from, constants};
  for (std::size_t k = 0; k < own; ++k) outer.from.push_back(static_cast<int>(family->size() + k));
  outer.derive = [*this, own](const Vector& inner) {
    Vector values = embed(inner);
    values.insert(values.end(), inner.end() - static_cast<std::ptrdiff_t>(own), inner.end());
    return values;
  };
  return outer;
}

Vector Contained::embed(const Vector& inner) const {
  if (derive) return derive(inner);
  Vector values = constants;
  values.resize(from.size(), not_a_number);
  for (std::size_t i = 0; i < from.size(); ++i) {
    if (from[i] >= 0) values[i] = inner[static_cast<std::size_t>(from[i])];
  }
  return values;
}

Family::Family(std::string name, Parameters parameters, Traits traits, std::size_t count)
    : structure_{std::move(name), count},
      signature_(structure_.text()),
      parameters_(std::move(parameters)),
      traits_(traits) {}

Starts Family::grow(const Contained& from, const Vector& inner, const EmpiricalSummary&,
                    const double*) const {
  const Vector values = from.embed(inner);
  for (double value : values) {
    if (std::isnan(value)) return {};
  }
  return {values};
}

Vector Family::typical(std::size_t variant) const {
  const double step = double(variant % 11);
  EmpiricalSummary summary = EmpiricalSummary::of_weibull(1.3 + 0.37 * step, 1 + 0.06 * step);
  summary.breadth = 1;
  return starts(summary, Vector(size(), not_a_number).data()).front();
}

}  // namespace pywb::core
