// After one knot and up to the next, the hazard is that of one part, at the unit's own age.
#include <algorithm>
#include <stdexcept>

#include "models/compositions/compositions.hpp"
#include "numerics/scalar.hpp"
#include "numerics/text.hpp"

namespace pywb::core {
namespace {

Parameters knots(std::size_t parts) {
  Parameters all;
  for (std::size_t i = 0; i + 1 < parts; ++i) all.push_back(param::place(indexed("knots", i), Role::known));
  return all;
}

struct Piecewise : Composition {
  explicit Piecewise(const Families& parts) : Composition("Piecewise", parts, knots(parts.size())) {}

  Curves curves(const Time& t, const Expr* p) const override {
    Side chosen = part_curves(0, t, p).upper;
    Expr spent = -infinity;  // log H at the last knot.
    for (std::size_t i = 1; i < parts().size(); ++i) {
      const Time knot = Time::at(p[first_own() + i - 1]);
      const auto level = [&](std::size_t part, const Time& at) {
        return part_curves(part, at, p).upper.log_cumulative;
      };
      spent = i == 1 ? level(0, knot)
                     : log_sum({spent, log_difference(level(i - 1, knot),
                                                      level(i - 1, Time::at(p[first_own() + i - 2])))});
      const Side own = part_curves(i, t, p).upper;
      const Expr whole = log_sum({spent, log_difference(own.log_cumulative, level(i, knot))});
      const Expr share = guard_less(abs(whole), infinity, own.log_cumulative - whole, 0);
      const auto after = [&](Expr later, Expr earlier) {
        return guard_less(knot.value, t.value, later, earlier);
      };
      chosen = {after(-exp(whole), chosen.log_tail), after(whole, chosen.log_cumulative),
                after(own.log_slope + share, chosen.log_slope), after(own.log_rate, chosen.log_rate)};
    }
    return from_upper(chosen);
  }

  double knot_before(std::size_t part, const double* values) const {
    return part == 0 ? -infinity : part == parts().size() ? infinity : values[first_own() + part - 1];
  }

  Support support(const double* values) const override {
    const std::size_t last = parts().size() - 1;
    const auto start = [&](std::size_t i) {
      return std::max(parts()[i]->support(values + first(i)).lower, knot_before(i, values));
    };
    std::size_t i = 0;
    while (i < last && start(i) > knot_before(i + 1, values)) ++i;
    return {start(i), parts()[last]->support(values + first(last)).upper};
  }

  void check(const double* values) const override {
    Composition::check(values);
    for (std::size_t i = 1; i < parts().size(); ++i) {
      const double knot = knot_before(i, values);
      const std::string opening =
          "Piecewise: " + indexed("knots", i - 1) + " is " + exact_text(knot) + ", but ";
      if (!(knot > knot_before(i - 1, values))) throw std::invalid_argument(opening + "the knots must rise.");
      if (is_life() && !(knot > 0))
        throw std::invalid_argument(opening + "it must be positive, as these lives are.");
      for (std::size_t part : {i - 1, i}) {
        if (const double end = parts()[part]->support(values + first(part)).upper; !(end > knot))
          throw std::invalid_argument(opening + indexed("parts", part) + " ends at " + exact_text(end) + ".");
      }
    }
    for (std::size_t i = 1; i + 1 < parts().size(); ++i) require_resolved(i, values);
  }

  // A middle part adds the rise of its H between its knots. If H is huge and barely rises, that difference is
  // all rounding error, and would decide whether any unit outlives the part.
  void require_resolved(std::size_t part, const double* values) const {
    constexpr double huge_level = 30, least_relative_rise = 1e-12;
    const Model model = part_model(part, values);
    const double from = knot_before(part, values), start = std::log(model(Function::cumhazard, from));
    if (!(start > huge_level && start < infinity)) return;
    const double end = std::log(model(Function::cumhazard, knot_before(part + 1, values)));
    if (end - start > least_relative_rise * start) return;
    throw std::invalid_argument("Piecewise: the cumulative hazard of " + indexed("parts", part) +
                                " is already " + rounded_text(std::exp(start)) + " at " + exact_text(from) +
                                ", and its rise from there to the next knot is lost in rounding error.");
  }

  Vector atoms(const double* values) const override {
    Vector kept;
    for (std::size_t i = 0; i < parts().size(); ++i) {
      for (double atom : parts()[i]->atoms(values + first(i))) {
        if (atom > knot_before(i, values) && atom <= knot_before(i + 1, values)) kept.push_back(atom);
      }
    }
    return kept;
  }

  // Each part begins as the line through its own stretch of the summary, and as that through all of it.
  Starts starts(const EmpiricalSummary& summary, const double* held) const override {
    Vector known(held, held + size());
    for (std::size_t i = first_own(); i < size(); ++i) {
      if (std::isnan(known[i]))
        known[i] = summary.last_alive * double(i + 1 - first_own()) / double(parts().size());
    }
    Starts all;
    for (bool apart : {true, false}) {
      Vector values;
      for (std::size_t i = 0; i < parts().size(); ++i) {
        EmpiricalSummary own = summary;
        const auto outside = [&](const EmpiricalSummary::Point& point) {
          return point.t <= knot_before(i, known.data()) || point.t > knot_before(i + 1, known.data());
        };
        own.points.erase(std::remove_if(own.points.begin(), own.points.end(), outside), own.points.end());
        if (!apart || own.points.size() < 3) own = summary;
        own.breadth = 1;
        values = joined(std::move(values), parts()[i]->starts(own, held + first(i)).front());
      }
      all.push_back(joined(std::move(values), Vector(known.data() + first_own(), known.data() + size())));
    }
    return all;
  }

  // The knots are spread evenly over the levels at which a fit looks for redundant parameters.
  Vector typical(std::size_t variant) const override {
    Vector values = Composition::typical(variant);
    double knot = is_life() ? 0 : -infinity, spent = 0;
    for (std::size_t i = 0; i + 1 < parts().size(); ++i) {
      const Model part = part_model(i, values.data());
      const double goal = std::exp(probing_level(1 - double(i + 1) / double(parts().size())));
      const double level = std::log(part(Function::cumhazard, knot) + goal - spent);
      double age = 0;
      part.ages(&level, 1, &age);
      values.push_back(knot = age > knot && age < infinity ? age : std::max(knot, 0.0) + 0.01);
      spent = goal;
    }
    return values;
  }
};

}  // namespace

CompositionPtr piecewise(Families parts) { return std::make_shared<Piecewise>(parts); }

}  // namespace pywb::core
