// The base, given that lower < T <= upper.
#include <algorithm>
#include <stdexcept>

#include "models/compositions/compositions.hpp"
#include "numerics/scalar.hpp"
#include "numerics/text.hpp"

namespace pywb::core {
namespace {

Parameter bound(std::string name, Range range) {
  return {std::move(name), range, Role::known, {1}, -infinity, infinity};
}

struct Truncated : Composition {
  explicit Truncated(FamilyPtr base)
      : Composition("Truncated", std::move(base),
                    {bound("lower", {-infinity, infinity, true}),
                     bound("upper", {-infinity, infinity, false, true})}) {
    traits_.life = false;
  }

  Support widest_support(const double* values) const override {
    return {values[first_own()], values[first_own() + 1]};
  }

  Curves curves(const Time& t, const Expr* p) const override {
    const Time lower = Time::at(p[first_own()]), upper = Time::at(p[first_own() + 1]);
    // Only the outermost of several truncations takes the extra points, or their number would multiply.
    const auto inner = [&](Time age) {
      age.rough = true;
      return part_curves(0, age, p);
    };
    const auto at_bound = [&](const Time& age, const Curves& if_infinite) {
      return choose_curves(abs(age.value), infinity, inner(age), if_infinite);
    };
    const auto stretch = [&](const Time& a, const Curves& from, const Time& b, const Curves& to, bool at_end,
                             bool careful) {
      return between(from, to, at_end, b.value - a.value,
                     careful ? inner(middle_of(a, b)).log_pdf : not_a_number);
    };
    const Curves start = at_bound(lower, none_failed()), end = at_bound(upper, all_failed()), here = inner(t);
    const Expr log_mass =
        stretch(lower, start, upper, end, true, base().signature().find(name()) == std::string::npos)
            .log_tail;
    const Share before = stretch(lower, start, t, here, true, !t.rough),
                after = stretch(t, here, upper, end, false, !t.rough);
    const Curves inside = from_shares({before.log_tail - log_mass, before.log_rate},
                                      {after.log_tail - log_mass, after.log_rate}, 0);
    Curves c = choose_curves(t.value, upper.value, inside,
                             choose_curves(upper.value, infinity, all_failed(), inside));
    c = choose_curves(t.value, lower.value, none_failed(), c);
    // A failure at a bound itself has a density.
    c.log_pdf = guard_less(upper.value, t.value, -infinity,
                           guard_less(t.value, lower.value, -infinity, here.log_pdf - log_mass));
    return c;
  }

  Support support(const double* values) const override {
    const Support inner = base().support(values);
    return {std::max(inner.lower, values[first_own()]), std::min(inner.upper, values[first_own() + 1])};
  }

  Vector atoms(const double* values) const override {
    Vector kept;
    for (double atom : base().atoms(values)) {
      if (atom > values[first_own()] && atom <= values[first_own() + 1]) kept.push_back(atom);
    }
    return kept;
  }

  struct Window {
    double log_before, log_mass, log_after;
  };
  Window window(const double* values) const {
    const Model inner = part_model(0, values);
    double log_cdf[2], log_sf[2];
    inner.evaluate(Function::logcdf, values + first_own(), 2, log_cdf);
    inner.evaluate(Function::logsf, values + first_own(), 2, log_sf);
    if (values[first_own() + 1] == infinity) {
      log_cdf[1] = 0;
      log_sf[1] = -infinity;
    }
    const double high = log_cdf[1] < -ln2 ? log_cdf[1] : log_sf[0],
                 low = log_cdf[1] < -ln2 ? log_cdf[0] : log_sf[1];
    return {log_cdf[0], high + log1mexp(high - low), log_sf[1]};
  }

  void check(const double* values) const override {
    const double lower = values[first_own()], upper = values[first_own() + 1];
    const std::string given =
        name() + ": lower is " + exact_text(lower) + " and upper is " + exact_text(upper) + ", but ";
    if (!(lower < upper)) throw std::invalid_argument(given + "lower must be below upper.");
    if (!(window(values).log_mass > -infinity))
      throw std::invalid_argument(given + "the base has no probability between them.");
  }

  FamilyPtr base_levels(const double* values, const double* level, std::size_t n,
                        double* out) const override {
    const Window w = window(values);
    // Far in a tail, or just above a bound near 0, the base's level has too few digits to tell the age.
    if (w.log_mass < -20) return nullptr;
    const double lower = values[first_own()];
    if (w.log_before > -infinity &&
        !(std::abs(lower) * std::exp(part_model(0, values)(Function::logpdf, lower) - w.log_before) > 0.02))
      return nullptr;
    for (std::size_t i = 0; i < n; ++i) {
      const double log_cdf = log_add(w.log_before, w.log_mass - std::exp(other_level(level[i])));
      const double log_sf = log_add(w.log_after, w.log_mass - std::exp(level[i]));
      out[i] = log_cdf < log_sf ? other_level(std::log(-log_cdf)) : std::log(-log_sf);
    }
    return parts()[0];
  }

  // As if the window held all of the base, its middle, or its lower part.
  Starts starts(const EmpiricalSummary& summary, const double* held) const override {
    const Vector bounds{std::isnan(held[first_own()]) ? -infinity : held[first_own()],
                        std::isnan(held[first_own() + 1]) ? infinity : held[first_own() + 1]};
    Starts all;
    for (const auto& [before, mass] : {std::pair(0.0, 1.0), std::pair(0.3, 0.6), std::pair(0.0, 0.4)}) {
      EmpiricalSummary inner = summary.with_levels([before = before, mass = mass](double level) {
        return std::log(-std::log1p(mass * std::expm1(-std::exp(level)) - before));
      });
      inner.breadth = std::max<std::size_t>(summary.breadth / 3, 1);
      for (Vector& start : base().starts(inner, held)) all.push_back(joined(std::move(start), bounds));
      if (all.size() >= summary.breadth) break;
    }
    return all;
  }

  std::vector<Contained> simpler() const override {
    std::vector<Contained> all;
    for (const Contained& inner : base().contained()) all.push_back(inner.inside(truncated(inner.family), 2));
    return all;
  }
  Vector typical_own() const override { return {-infinity, infinity}; }
};

}  // namespace

CompositionPtr truncated(FamilyPtr base) { return std::make_shared<Truncated>(std::move(base)); }

}  // namespace pywb::core
