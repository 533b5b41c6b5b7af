#include "models/numerical/custom.hpp"

#include <algorithm>
#include <cmath>
#include <cstdint>

#include "models/numerical/differenced.hpp"
#include "models/numerical/given_curve.hpp"

namespace pywb::core {
namespace {

// Nothing says what a parameter means, so a search may take it nearly anywhere in its range.
constexpr double least_size = 1e-100, greatest_size = 1e100, margin = 1e-9;
// Of the combinations of guesses, this many at most are tried, and the best few become starts.
constexpr std::size_t max_guesses = 600, kept_guesses = 3;

Parameters parameters_of(const Recipe& recipe) {
  Parameters all;
  for (const auto& [name, low, high] : recipe.parameters) {
    const auto inside = [width = high - low](double end, double direction) {
      if (std::isinf(end)) return -direction * greatest_size;
      return end + direction * margin * std::min(std::max(std::abs(end), margin), width);
    };
    all.push_back(param::form(name, low == 0 ? least_size : inside(low, 1), inside(high, -1), {low, high}));
  }
  return all;
}

class Custom : public Family, DifferencedCurve {
 public:
  explicit Custom(Recipe recipe)
      : Family("Custom", parameters_of(recipe), {true, false, false, false, true}),
        DifferencedCurve(static_cast<const Family&>(*this)),
        recipe_(std::move(recipe)) {
    structure_.source = recipe_.source;
    signature_ += std::to_string(reinterpret_cast<std::uintptr_t>(this));
  }

  Curves curves(const Time& t, const Expr* p) const override { return record(t, p); }
  void check(const double* values) const override {
    static_cast<const GivenCurve&>(*curve(Vector(values, values + size()), false)).check();
  }

  // A parameter may be a pure number, an age or a rate, so each is tried as each.
  Starts starts(const EmpiricalSummary& summary, const double* held) const override {
    const EmpiricalSummary few = summary.thinned();
    const double age = few.points[few.points.size() / 2].t;
    Vector x, level(few.points.size());
    for (const EmpiricalSummary::Point& point : few.points) x.push_back(std::log(point.t));
    std::vector<Vector> choices;
    double combinations = 1;
    for (std::size_t i = 0; i < size(); ++i) {
      const Range& range = parameters()[i].range;
      Vector& own = choices.emplace_back();
      for (double guess : {1.3, age, 1 / age, -0.7}) {
        if (range.contains(guess)) own.push_back(guess);
      }
      const double width = range.high - range.low;
      if (width < infinity || own.empty())
        own.push_back(width < infinity         ? range.low + width / 2
                      : range.high == infinity ? range.low + std::abs(range.low)
                                               : range.high - std::abs(range.high));
      if (!std::isnan(held[i])) own = {held[i]};
      combinations *= double(own.size());
    }
    std::vector<std::pair<double, Vector>> tried;
    for (std::size_t k = 0; double(k) < combinations && k < max_guesses; ++k) {
      Vector values;
      std::size_t digits = combinations > max_guesses ? k * 0x9e3779b9u : k;
      for (const Vector& own : choices) {
        values.push_back(own[digits % own.size()]);
        digits /= own.size();
      }
      GivenCurve(recipe_, values, true).at(x.data(), x.size(), level.data(), nullptr);
      double misfit = 0;
      for (std::size_t j = 0; j < x.size(); ++j) misfit += std::abs(level[j] - few.points[j].level);
      tried.emplace_back(misfit < infinity && level.back() >= level.front() ? misfit : infinity,
                         std::move(values));
    }
    std::sort(tried.begin(), tried.end());
    Starts all;
    for (std::size_t k = 0;
         k < std::min({tried.size(), kept_guesses, std::max<std::size_t>(summary.breadth, 1)}); ++k)
      all.push_back(tried[k].second);
    return all;
  }

 private:
  CurvePtr curve(const Vector& values, bool trial) const override {
    const auto make = [&]() -> CurvePtr { return std::make_shared<GivenCurve>(recipe_, values, trial); };
    return trial ? make() : cache_.get("", values.data(), values.size(), make);
  }

  Recipe recipe_;
  CurveCache cache_;
};

}  // namespace

FamilyPtr custom(Recipe recipe) { return std::make_shared<Custom>(std::move(recipe)); }

}  // namespace pywb::core
