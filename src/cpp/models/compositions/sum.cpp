// The sum of independent lives, as in cold standby. Halves are convolved in a balanced tree, so n parts take
// n - 1 tables, and equal halves share one.
#include <algorithm>
#include <stdexcept>

#include "models/compositions/compositions.hpp"
#include "models/numerical/convolution_derivatives.hpp"
#include "models/numerical/differenced.hpp"
#include "models/numerical/two_stage_life.hpp"
#include "models/properties/moments.hpp"
#include "numerics/scalar.hpp"
#include "numerics/text.hpp"
#include "pywb/errors.hpp"

namespace pywb::core {
namespace {

constexpr std::size_t max_parts = 1024, max_marks = 24;
constexpr std::size_t most_differentiated = 4;
// Up to this whole order, a moment comes from those of the parts.
constexpr double max_order = 32;

TwoStageLife one_after_another(const CurvePtr& a, const CurvePtr& b) {
  const Route route = [a, b](const Vector& in_first, const Vector& in_second, LifeStage& first,
                             LifeStage& second) {
    read_stage(*a, in_first, first);
    read_stage(*b, in_second, second);
  };
  return {{route}, a->marks, b->marks};
}

CurvePtr convolved(const CurvePtr& a, const CurvePtr& b) {
  Outline outline{log_add(a->typical, b->typical), {}, a->grain + b->grain};
  Vector sums;
  for (double x : a->marks) {
    for (double y : b->marks) sums.push_back(log_add(x, y));
  }
  std::sort(sums.begin(), sums.end());
  sums.erase(std::unique(sums.begin(), sums.end()), sums.end());
  for (std::size_t k = 0; k < sums.size(); k += 1 + sums.size() / max_marks) outline.marks.push_back(sums[k]);
  return tabulated(
      [stages = one_after_another(a, b)](double x) {
        if (std::isfinite(x)) return stages.at(x);
        LifeStage first, second;
        stages.routes[0]({x}, {x}, first, second);
        return Reading{level_at(log_cdf_at(first.level[0]) + log_cdf_at(second.level[0])), 0};
      },
      outline);
}

class Sum : public Composition, DifferencedCurve {
 public:
  explicit Sum(const Families& parts, bool is_a_half = false)
      : Composition("Sum", parts, {}),
        DifferencedCurve(static_cast<const Family&>(*this)),
        is_a_half_(is_a_half) {
    if (parts.size() > max_parts || size() >= max_arguments)
      throw std::invalid_argument("Sum: there are " + counted(double(parts.size()), "part") +
                                  ", but it can have " + std::to_string(max_parts) + ", with " +
                                  std::to_string(max_arguments - 1) + " parameters in all.");
    traits_.numerical = true;
    traits_.has_atom = std::all_of(parts.begin(), parts.end(),
                                   [](const FamilyPtr& part) { return part->traits().has_atom; });
    const auto is_smooth = [](const FamilyPtr& part) { return has_smooth_life(*part); };
    if (parts.size() < 2 || parts.size() > most_differentiated ||
        !std::all_of(parts.begin(), parts.end(), is_smooth))
      return;
    const auto middle = parts.begin() + std::ptrdiff_t(parts.size() / 2);
    for (const Families& half : {Families(parts.begin(), middle), Families(middle, parts.end())})
      halves_.push_back(half.size() == 1 ? half[0] : std::make_shared<Sum>(half, true));
  }

  Curves curves(const Time& t, const Expr* p) const override { return record(t, p); }

  Support support(const double* values) const override {
    Support whole{0, 0};
    for (std::size_t i = 0; i < parts().size(); ++i) {
      const Support part = parts()[i]->support(values + first(i));
      whole = {whole.lower + part.lower, whole.upper + part.upper};
    }
    return whole;
  }

  void check(const double* values) const override {
    Composition::check(values);
    for (std::size_t i = 0; i < parts().size(); ++i) {
      const std::string opening = "Sum: " + indexed("parts", i) + ", a " + parts()[i]->name();
      const double start = parts()[i]->support(values + first(i)).lower;
      if (start == -infinity)
        throw std::invalid_argument(opening +
                                    ", has no least age, but a part must be a life. Put it in Truncated.");
      for (double atom : parts()[i]->atoms(values + first(i))) {
        if (atom != start)
          throw std::invalid_argument(opening + ", has a probability at the age " + exact_text(atom) +
                                      ", but it may have one only at its start.");
      }
    }
  }

  Vector atoms(const double* values) const override {
    for (std::size_t i = 0; i < parts().size(); ++i) {
      if (parts()[i]->atoms(values + first(i)).empty()) return {};
    }
    return {support(values).lower};
  }

  std::optional<double> moment(double k, const double* values) const override {
    if (k < 1 || k > max_order || k != std::floor(k)) return {};
    Vector whole(std::size_t(k) + 1), own(whole.size());
    whole[0] = 1;
    for (std::size_t i = 0; i < parts().size(); ++i) {
      const Model part = part_model(i, values);
      if (k > 1 && part.support().lower < 0) return {};  // The terms would cancel.
      for (std::size_t j = 0; j < own.size(); ++j) own[j] = core::moment(part, double(j));
      if (own.back() == infinity) return infinity;
      for (std::size_t j = whole.size(); j-- > 1;) {
        double ways = 1;
        for (std::size_t r = 1; r <= j; ++r)
          whole[j] += (ways *= double(j + 1 - r) / double(r)) * own[r] * whole[j - r];
      }
    }
    return whole.back();
  }

  // Each part takes an unequal share of the age, since equal parts are a stationary point.
  Starts starts(const EmpiricalSummary& summary, const double* held) const override {
    const double count = double(parts().size()), middle = summary.points[summary.points.size() / 2].level;
    Starts all;
    for (double tilt : {0.8, -0.8}) {
      Vector& values = all.emplace_back();
      for (std::size_t i = 0; i < parts().size(); ++i) {
        const double lean = tilt * (2 * double(i) + 1 - count) / count,
                     steepness = std::exp(lean) / std::sqrt(count);
        EmpiricalSummary share =
            summary.with_ages([&](double t) { return t * (1 + lean) / count; })
                .with_levels([&](double level) { return middle + steepness * (level - middle); });
        share.breadth = 1;
        values = joined(std::move(values), parts()[i]->starts(share, held + first(i)).front());
      }
      if (parts().front()->signature() == parts().back()->signature()) break;
    }
    return all;
  }

 private:
  CurvePtr curve(const Vector& values, bool) const override {
    return of_parts(0, parts().size(), values.data());
  }

  bool differentiate(const Vector& x, const Vector& values,
                     const std::vector<Wanted>& wanted) const override {
    if (halves_.empty()) return false;
    try {
      for (std::size_t i = 0; i < parts().size(); ++i) {
        const Support own = parts()[i]->support(&values[first(i)]);
        if (own.lower != 0 || own.upper != infinity) return false;
      }
      const std::size_t middle = parts().size() / 2;
      const TwoStageLife stages = one_after_another(of_parts(0, middle, values.data()),
                                                    of_parts(middle, parts().size(), values.data()));
      return differentiate_convolution(
          {*this, *halves_[0], *halves_[1], stages, *curve(values, true), values, is_a_half_}, x, wanted);
    } catch (const std::invalid_argument&) {  // A search has left the family.
    } catch (const ConvergenceError&) {
    }
    return false;
  }

  CurvePtr of_parts(std::size_t from, std::size_t end, const double* values) const {
    // A half that is a sum has its table already, for its own derivatives.
    if (!halves_.empty() && end - from > 1 && end - from < parts().size())
      return static_cast<const Sum&>(*halves_[from > 0]).of_parts(0, end - from, values + first(from));
    std::string name;
    for (std::size_t i = from; i < end; ++i) name += parts()[i]->signature() + ";";
    return cache_.get(name, values + first(from), first(end) - first(from), [&] {
      if (end - from == 1) return curve_of(part_model(from, values));
      const std::size_t middle = (from + end) / 2;
      return convolved(of_parts(from, middle, values), of_parts(middle, end, values));
    });
  }

  bool is_a_half_;
  CurveCache cache_;
  Families halves_;  // Empty unless its derivatives are taken under the integral sign.
};

}  // namespace

CompositionPtr sum_of(Families parts) { return std::make_shared<Sum>(parts); }

}  // namespace pywb::core
