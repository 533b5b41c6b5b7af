#include "inference/nesting.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <set>

#include "fitting/mode_rule.hpp"
#include "models/families/weibull.hpp"
#include "numerics/dot.hpp"

namespace pywb::core {
namespace {

// A column of stresses lies among others if they explain all but this share of its size.
constexpr double unexplained_share = 1e-7;

bool reaches(const Family& outer, const Family& inner, bool members_only, std::set<std::string>& seen) {
  if (outer.signature() == inner.signature() || (&outer == weibull().get() && &inner == exponential().get()))
    return true;
  if (!seen.insert(outer.signature()).second) return false;
  for (const Contained& step : outer.contained()) {
    if ((!members_only || step.relation == Contained::member) &&
        reaches(*step.family, inner, members_only, seen))
      return true;
  }
  return false;
}

// The first is a member of the second only if every step to it is one.
Nesting of_families(const Family& inner, const Family& outer) {
  for (bool members_only : {true, false}) {
    std::set<std::string> seen;
    if (reaches(outer, inner, members_only, seen)) return members_only ? Nesting::member : Nesting::limit;
  }
  return Nesting::none;
}

// The family of the fitted life, without a `Scaled` that only keeps its parameters in range.
FamilyPtr life_family(const Fitted& fitted) {
  const FamilyPtr& asked = fitted.problem->fitter().family;
  if (fitted.problem->regressors()) return asked;
  const FamilyPtr& found = fitted.fit.model.shared_family();
  return found->scaled_base() && found->structure().text() != asked->structure().text() ? found->scaled_base()
                                                                                        : found;
}

std::size_t modes_of(const FamilyPtr& family) {
  return family == exponential() ? 1 : family->weibull_modes();
}

// Whether the first holds all that the second does. With causes, "shape" holds "shape[0]" and the rest.
bool holds_all(const FitOptions& inner, const FitOptions& outer) {
  return std::all_of(outer.fixed.begin(), outer.fixed.end(), [&](const auto& held) {
    const std::pair for_all{held.first.substr(0, held.first.rfind('[')), held.second};
    return std::count(inner.fixed.begin(), inner.fixed.end(), held) ||
           std::count(inner.fixed.begin(), inner.fixed.end(), for_all);
  });
}

// Whether the simpler fit holds a parameter at an end of its range, as nu = 1 makes lives independent.
bool holds_an_edge(const Fit& simpler, const Fit& fuller) {
  if (simpler.states.size() != fuller.states.size()) return false;
  for (std::size_t i = 0; i < simpler.states.size(); ++i) {
    const Range& range = simpler.model.family().parameters()[i].range;
    const double value = simpler.model.values()[i];
    if (simpler.is_fixed(i) && !fuller.is_fixed(i) && (value == range.low || value == range.high))
      return true;
  }
  return false;
}

// The sums that a constant and some columns can make.
class Span {
 public:
  explicit Span(std::size_t length) { add(Vector(length, 1)); }

  void add(Vector column) {
    if (!reduce(column)) return;
    const double size = std::sqrt(dot(column, column));
    for (double& value : column) value /= size;
    basis_.push_back(std::move(column));
  }
  bool contains(Vector column) const { return !reduce(column); }

 private:
  // Takes out the projections on the basis, twice against rounding. Returns whether anything is left.
  bool reduce(Vector& column) const {
    const double before = dot(column, column);
    for (int pass = 0; pass < 2; ++pass) {
      for (const Vector& other : basis_) {
        const double share = dot(column, other);
        for (std::size_t i = 0; i < column.size(); ++i) column[i] -= share * other[i];
      }
    }
    return dot(column, column) > unexplained_share * unexplained_share * before;
  }

  std::vector<Vector> basis_;
};

// Whether every log scale that the inner columns can give, the outer ones can too. So a power law lies within
// a factor with a level for each stress, though the two have no column in common.
bool lies_within(const Design& inner, const Design& outer, bool stepped, std::size_t length) {
  Span span(length);
  Vector offset(length);  // What the inner model's fixed coefficients add, less what the outer one's do.
  const auto shift = [&](const StressColumn& column, double sign) {
    for (std::size_t i = 0; i < length; ++i)
      offset[i] += sign * column.stress.fixed * column.spread * column.x[i];
  };
  for (const StressColumn& column : outer) {
    if (column.stress.stepped != stepped) continue;
    if (column.is_free()) span.add(column.x);
    if (!column.is_free()) shift(column, -1);
  }
  for (const StressColumn& column : inner) {
    if (column.stress.stepped != stepped) continue;
    if (column.is_free() && !span.contains(column.x)) return false;
    if (!column.is_free()) shift(column, 1);
  }
  // Offsets that cancel leave only rounding error, which has no direction.
  return dot(offset, offset) < unexplained_share * unexplained_share || span.contains(offset);
}

Design acting_on(ActsOn target, const Design& design) {
  Design picked;
  std::copy_if(design.begin(), design.end(), std::back_inserter(picked),
               [&](const StressColumn& column) { return column.stress.target == target; });
  return picked;
}

bool stresses_nest(const Problem& simpler, const Problem& fuller) {
  const Regressors *inner = simpler.regressors(), *outer = fuller.regressors();
  if (!inner && !outer) return true;
  if (inner && outer && !inner->steps.empty() && !outer->steps.empty() && inner->steps != outer->steps)
    return false;
  const Design none;
  const std::size_t steps = std::max(inner ? inner->steps.size() : 0, outer ? outer->steps.size() : 0);
  for (std::size_t j = 0; j < (inner ? inner : outer)->designs.size(); ++j) {
    const Design &own = inner ? inner->designs.at(j) : none, &other = outer ? outer->designs.at(j) : none;
    for (ActsOn target : {ActsOn::scale, ActsOn::shape, ActsOn::hazard}) {
      if (!lies_within(acting_on(target, own), acting_on(target, other), false, simpler.data().rows->size()))
        return false;
    }
    if (!lies_within(own, other, true, steps)) return false;
  }
  return true;
}

}  // namespace

Nesting nesting(const Fitted& simpler, const Fitted& fuller) {
  if (!stresses_nest(*simpler.problem, *fuller.problem)) return Nesting::none;
  const Fitter& asked = fuller.problem->fitter();
  const FamilyPtr inner = life_family(simpler), outer = life_family(fuller);
  const bool is_simpler = simpler.fit.free.size() < fuller.fit.free.size() &&
                          holds_all(simpler.problem->fitter().options, asked.options);
  if (asked.by_causes && !is_simpler) return Nesting::none;
  // A fit that asked for more modes or parts may have been reduced, or have chosen no more.
  if (asked.by_modes && modes_of(inner) > 0 && modes_of(outer) > 0) {
    const std::size_t most = asked.options.modes > 0 ? asked.options.modes : max_chosen_modes;
    if (std::max(most, modes_of(outer)) > modes_of(inner)) return Nesting::limit;
  } else if (fuller.fit.status == Status::reduced &&
             outer->structure().parts.size() != asked.family->structure().parts.size()) {
    return Nesting::limit;
  }
  if (!is_simpler) return Nesting::none;
  if (modes_of(inner) == 1 && modes_of(outer) == 1) return Nesting::member;
  const Nesting relation = of_families(*inner, *outer);
  const bool is_joint = simpler.problem->data().lives != nullptr;
  return relation == Nesting::member && is_joint && holds_an_edge(simpler.fit, fuller.fit) ? Nesting::limit
                                                                                           : relation;
}

}  // namespace pywb::core
