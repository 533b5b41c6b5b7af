// S = the sum of weight_i * S_i.
#include <algorithm>
#include <cmath>
#include <numeric>
#include <stdexcept>
#include <utility>

#include "models/compositions/assembly.hpp"
#include "models/families/families.hpp"
#include "numerics/scalar.hpp"
#include "numerics/text.hpp"

namespace pywb::core {
namespace {

// Published weights are rounded. The formula divides by their sum.
constexpr double weight_tolerance = 1e-6;

Parameters weights(std::size_t count) {
  Parameters all;
  for (std::size_t i = 0; i < count; ++i)
    all.push_back({indexed("weights", i), {0, 1, false, true}, Role::weight, {}, 1e-12, 1e12});
  return all;
}

struct Run {
  std::size_t first, end;
  double excess;
};

// For each of a range of lengths, the two runs of points that hold most failures beyond what the model
// expects.
std::vector<Run> crowded_runs(const EmpiricalSummary& summary, const Model& model) {
  const std::size_t n = summary.points.size();
  Vector t, seen, expected(n), failures{0};
  for (const EmpiricalSummary::Point& point : summary.points) {
    t.push_back(point.t);
    seen.push_back(-std::expm1(-std::exp(point.level)));
    failures.push_back(failures.back() + point.failures);
  }
  model.evaluate(Function::cdf, t.data(), n, expected.data());
  std::vector<Run> chosen, runs;
  for (std::size_t length = 2; length < n; length += (length + 1) / 2) {
    runs.clear();
    for (std::size_t first = 0, last = length - 1; last < n; ++first, ++last) {
      const double ratio = (seen[last] - seen[first]) / (expected[last] - expected[first]);
      const double excess = (failures[last + 1] - failures[first]) * (std::log(ratio) - 1 + 1 / ratio);
      if (ratio > 1 && excess < infinity) runs.push_back({first, last + 1, excess});
    }
    for (int pick = 0; pick < 2 && !runs.empty(); ++pick) {
      const Run best = *std::max_element(runs.begin(), runs.end(),
                                         [](const Run& a, const Run& b) { return a.excess < b.excess; });
      chosen.push_back(best);
      runs.erase(std::remove_if(runs.begin(), runs.end(),
                                [&](const Run& run) { return run.first < best.end && best.first < run.end; }),
                 runs.end());
    }
  }
  // A long summary has many lengths, and each climb on its rows is slow, so only the most crowded runs are
  // kept.
  constexpr std::size_t long_sketch = 300, most_runs = 12;
  if (n > long_sketch && chosen.size() > most_runs) {
    std::stable_sort(chosen.begin(), chosen.end(),
                     [](const Run& a, const Run& b) { return a.excess > b.excess; });
    chosen.resize(most_runs);
  }
  return chosen;
}

// The log age, from the first part's scale, at which a mixture of Weibulls reaches a level of log H. It lies
// between the ages at which its parts do. Newton's method gives way to bisection whenever it is the slower.
double weibull_mixture_root(const double* values, const Vector& places, const Vector& shares, double level) {
  double low = infinity, high = -infinity, x = infinity;
  for (std::size_t j = 0; j < shares.size(); ++j) {
    low = std::min(low, places[j] + level / values[2 * j]);
    high = std::max(high, places[j] + level / values[2 * j]);
    x = std::min(x, places[j] + (level - std::log(shares[j])) / values[2 * j]);
  }
  x = std::min(x, high);
  // The smaller tail is the accurate one.
  const bool is_early = level < 0;
  const double wanted = is_early ? -std::expm1(-std::exp(level)) : std::exp(-std::exp(level));
  for (double last = infinity, before = infinity;;) {
    double tail = 0, density = 0;
    for (std::size_t j = 0; j < shares.size(); ++j) {
      const double cumulative = std::exp(std::min(values[2 * j] * (x - places[j]), 700.0));
      const double own = is_early ? -std::expm1(-cumulative) : std::exp(-cumulative);
      tail += shares[j] * own;
      density += shares[j] * values[2 * j] * cumulative * (is_early ? 1 - own : own);
    }
    const double miss = std::log(is_early ? tail / wanted : wanted / tail);
    (miss < 0 ? low : high) = x;
    double next = x - miss * tail / density;
    // The error after this step is about the square of the miss, unless the root is on a plateau.
    if (std::abs(miss) < 1e-9 && std::abs(next - x) < 1e-9) return next;
    if (!(next > low && next < high && std::abs(next - x) < before / 2)) next = low / 2 + high / 2;
    if (!(next > low && next < high)) return high;
    before = std::exchange(last, std::abs(next - x));
    x = next;
  }
}

struct Mixture : Assembly {
  explicit Mixture(const Families& parts) : Assembly("Mixture", parts, weights(parts.size())) {}

  bool is_mixture() const override { return true; }
  std::optional<Shares> shares(const double* values) const override {
    Shares all{Vector(values + first_own(), values + size())};
    const double total = std::accumulate(all.of_parts.begin(), all.of_parts.end(), 0.0);
    for (double& share : all.of_parts) share /= total;
    return all;
  }

  Curves curves(const Time& t, const Expr* p) const override {
    Expr total = 0;
    for (std::size_t i = first_own(); i < size(); ++i) total = total + p[i];
    std::vector<Share> lower, upper;
    Exprs densities;
    for (std::size_t i = 0; i < parts().size(); ++i) {
      const Curves part = part_curves(i, t, p);
      const Expr log_weight = log(p[first_own() + i]);
      lower.push_back(finite_share(part.lower));
      upper.push_back(finite_share(part.upper));
      densities.push_back(part.log_pdf + log_weight);
    }
    const auto whole = [&](const std::vector<Share>& shares) {
      const Share sum = overflowed(blend(shares, Exprs(p + first_own(), p + size())));
      return Share{sum.log_tail - log(total), sum.log_rate};
    };
    return from_shares(whole(lower), whole(upper), log_sum(densities) - log(total));
  }

  std::optional<double> solve(const double* values, const double* level, std::size_t n,
                              double* offset) const override {
    const auto is_ordinary = [](double x) { return x > -600 && x < 6; };  // Both tails are then in range.
    if (!mixed_weibulls(*this) || !std::all_of(level, level + n, is_ordinary)) return {};
    const Vector weights = shares(values)->of_parts;
    Vector places;
    for (std::size_t j = 0; j < weights.size(); ++j)
      places.push_back(log_ratio(values[2 * j + 1], values[1]));
    for (std::size_t i = 0; i < n; ++i) offset[i] = weibull_mixture_root(values, places, weights, level[i]);
    return values[1];
  }

  void check(const double* values) const override {
    Composition::check(values);
    double total = 0;
    for (std::size_t i = first_own(); i < size(); ++i) total += values[i];
    if (std::abs(total - 1) > weight_tolerance) {
      throw std::invalid_argument("Mixture: the weights sum to " + exact_text(total) +
                                  ", but they must sum to 1.");
    }
  }

  // Each part takes a stretch of the failures.
  Starts starts(const EmpiricalSummary& summary, const double* held) const override {
    const std::size_t count = parts().size();
    Starts all;
    for (bool backwards : {false, true}) {
      for (double bend : {1.0, 2.0, 0.45, 3.5, 0.15}) {
        Vector values(size());
        for (std::size_t j = 0, first = 0; j < count; ++j) {
          const std::size_t end = j + 1 == count ? summary.points.size()
                                                 : summary.cut(std::pow(double(j + 1) / double(count), bend));
          const std::size_t i = backwards ? count - 1 - j : j;
          double mass = 0;
          values = with_part(std::move(values), i, summary.population_part(first, end, mass), held);
          values[first_own() + i] = std::max(mass, least_start_weight);
          first = end;
        }
        all.push_back(normalised(std::move(values)));
        if (count == 1 || all.size() >= summary.breadth) return all;
      }
      if (parts().front()->signature() == parts().back()->signature()) break;
    }
    return all;
  }

  std::vector<Contained> simpler() const override {
    if (parts().size() == 1)
      return {Contained::holding(parts()[0], joined(Vector(first_own(), inherited), {1}))};
    return without_each(mixture);
  }

  // The new part takes a crowded run of failures, or one of the ends, or lies broadly over all of them.
  Starts grow(const Contained& from, const Vector& inner, const EmpiricalSummary& summary,
              const double* held) const override {
    if (from.relation == Contained::member) return {from.embed(inner)};
    const std::size_t part = missing(from), n = summary.points.size();
    Starts all;
    const auto add = [&](const EmpiricalSummary& piece, double weight) {
      Vector values = with_part(from.embed(inner), part, piece, held);
      weight = std::clamp(weight, least_start_weight, 0.9);
      values[first_own() + part] = weight / (1 - weight);
      all.push_back(normalised(std::move(values)));
    };
    std::vector<Run> runs = crowded_runs(summary, Model(from.family, inner));
    for (double share : {0.0, 0.15}) {
      runs.push_back({0, summary.cut(share), 0});
      runs.push_back({summary.cut(1 - share), n, 0});
    }
    for (const Run& run : runs) {
      double mass = 0;
      const EmpiricalSummary piece = summary.population_part(run.first, run.end, mass);
      add(piece, 0.7 * mass);
    }
    add(summary.with_levels([](double level) { return 0.4 * level; }), 0.15);
    return all;
  }

  Vector typical_own() const override { return Vector(parts().size(), 1 / double(parts().size())); }

 private:
  static constexpr double least_start_weight = 1e-6;

  Vector normalised(Vector values) const {
    double total = 0;
    for (std::size_t i = first_own(); i < size(); ++i) total += values[i];
    for (std::size_t i = first_own(); i < size(); ++i) values[i] /= total;
    return values;
  }
};

}  // namespace

std::size_t mixed_weibulls(const Family& family) {
  const auto* const mixed = dynamic_cast<const Mixture*>(&family);
  if (!mixed) return 0;
  const Families& parts = mixed->parts();
  return std::all_of(parts.begin(), parts.end(), [](const FamilyPtr& part) { return part == weibull(); })
             ? parts.size()
             : 0;
}

CompositionPtr mixture(Families parts) { return std::make_shared<Mixture>(parts); }

}  // namespace pywb::core
