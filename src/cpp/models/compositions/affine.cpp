// loc + T, and factor * T.
#include <cmath>

#include "models/compositions/compositions.hpp"

namespace pywb::core {
namespace {

struct Shifted : Composition {
  explicit Shifted(const FamilyPtr& base)
      : Composition("Shifted", base,
                    {param::place("loc", base->traits().has_atom ? Role::known
                                         : base->is_life()       ? Role::threshold
                                                                 : Role::location)}) {
    traits_.life = false;
    loosen_bounds();
  }

  Curves curves(const Time& t, const Expr* p) const override {
    return part_curves(0, t.since(p[first_own()]), p);
  }
  Support support(const double* values) const override {
    const Support inner = base().support(values);
    return {values[first_own()] + inner.lower, values[first_own()] + inner.upper};
  }
  Vector atoms(const double* values) const override {
    Vector atoms = base().atoms(values);
    for (double& atom : atoms) atom += values[first_own()];
    return atoms;
  }
  std::optional<Affine> affine(const double* values) const override {
    return Affine{parts()[0], Vector(values, values + first_own()), values[first_own()], 1};
  }

  Starts starts(const EmpiricalSummary& summary, const double* held) const override {
    Vector places{held[first_own()]};
    if (std::isnan(places[0])) {
      places = {0};
      if (base().is_life()) places = {0.05, 1e-3, 0.5, 4};
      for (double& place : places)
        place = base().is_life() ? summary.first_dead - place * summary.width() : 0;
    }
    places.resize(std::min(places.size(), summary.breadth));
    Starts all;
    for (double place : places) {
      EmpiricalSummary moved = summary.with_ages([place](double t) { return t - place; });
      moved.breadth /= places.size();
      for (Vector& start : base().starts(moved, held)) all.push_back(joined(std::move(start), {place}));
    }
    return all;
  }
  std::vector<Contained> simpler() const override {
    return {Contained::holding(parts()[0], joined(Vector(first_own(), inherited), {0}))};
  }
  Vector typical_own() const override { return {0.3}; }
};

struct Scaled : Composition {
  // The unit of time goes to the base if it has a scale, and otherwise to the factor.
  explicit Scaled(const FamilyPtr& base)
      : Composition("Scaled", base, {param::scale("factor", {base->traits().has_scale ? 0.0 : 1.0})}) {
    for (std::size_t i = 0; i < first_own() && !traits_.has_scale; ++i) {
      parameters_[i].dimension = {};
      if (parameters_[i].role == Role::log_location) set_role(i, Role::location);
    }
    traits_.has_scale = true;
    if (traits_.has_atom && !traits_.life) set_role(first_own(), Role::known);
    loosen_bounds();
  }

  FamilyPtr scaled_base() const override { return parts()[0]; }

  Curves curves(const Time& t, const Expr* p) const override {
    Curves c = part_curves(0, t.over(p[first_own()]), p);
    for (Expr* rate :
         {&c.upper.log_slope, &c.upper.log_rate, &c.lower.log_slope, &c.lower.log_rate, &c.log_pdf}) {
      *rate = *rate - log(p[first_own()]);
    }
    return c;
  }
  Support support(const double* values) const override {
    const Support inner = base().support(values);
    return {values[first_own()] * inner.lower, values[first_own()] * inner.upper};
  }
  Vector atoms(const double* values) const override {
    Vector atoms = base().atoms(values);
    for (double& atom : atoms) atom *= values[first_own()];
    return atoms;
  }
  std::optional<Affine> affine(const double* values) const override {
    return Affine{parts()[0], Vector(values, values + first_own()), 0, values[first_own()]};
  }
  std::optional<double> moment(double k, const double* values) const override {
    const std::optional<double> inner = base().moment(k, values);
    const double power = std::pow(values[first_own()], k);
    return inner && std::isnormal(*inner) && std::isnormal(power) ? std::optional(*inner * power)
                                                                  : std::nullopt;
  }

  Starts starts(const EmpiricalSummary& summary, const double* held) const override {
    Starts all;
    for (double factor : std::isnan(held[first_own()]) ? Vector{0.3, 0.03} : Vector{held[first_own()]}) {
      for (Vector& start :
           base().starts(summary.with_ages([factor](double t) { return t / factor; }), held)) {
        all.push_back(joined(std::move(start), {factor}));
      }
      if (all.size() >= summary.breadth) break;
    }
    return all;
  }
  Vector typical_own() const override { return {1.4}; }
};

}  // namespace

CompositionPtr shifted(FamilyPtr base) { return std::make_shared<Shifted>(base); }
CompositionPtr scaled(FamilyPtr base) { return std::make_shared<Scaled>(base); }

}  // namespace pywb::core
