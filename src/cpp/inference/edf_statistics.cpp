#include "inference/edf_statistics.hpp"

#include <algorithm>
#include <cmath>

#include "numerics/scalar.hpp"
#include "numerics/sorting.hpp"

namespace pywb::core {
namespace {

// A narrower spread is a point, since its slope would cancel in a running sum.
constexpr double least_width = 1e-9;

// A probability with its complement, so that both tails keep their digits.
struct Place {
  double below, above;

  double to(const Place& later) const { return below < 0.5 ? later.below - below : above - later.above; }
};

struct Change {
  Place at;
  double jump, slope;
};

std::vector<Change> changes_of(const RowLives& lives, const LifeData& data) {
  const Model& model = lives.typical();
  const std::size_t n = data.size();
  const Vector atoms = model.family().atoms(model.values().data());
  const double start = model.family().is_life() ? 0 : -infinity;
  Vector ages(4 * n);
  for (std::size_t i = 0; i < n; ++i) {
    const Row row = data[i];
    const bool atom = row.exact() && std::count(atoms.begin(), atoms.end(), row.lower);
    const double lower = atom ? std::nextafter(row.lower, -infinity) : std::max(row.lower, row.entry);
    ages[i] = row.entry > start ? row.entry : -infinity;
    ages[n + i] = lower > start ? lower : -infinity;
    ages[2 * n + i] = std::min(row.upper, row.cutoff);
    ages[3 * n + i] = row.cutoff;
  }
  Vector cumulative = lives.cumulative_hazard(ages);
  for (std::size_t k = 0; k < 4 * n; ++k) cumulative[k] = ages[k] == infinity ? infinity : cumulative[k];
  std::vector<Change> changes;
  for (std::size_t i = 0; i < n; ++i) {
    const double entry = cumulative[i], cutoff = cumulative[3 * n + i], window = -std::expm1(entry - cutoff),
                 share = data[i].count / data.units();
    const auto place = [&](double h) {
      return h == cutoff ? Place{1, 0}
                         : Place{-std::expm1(entry - h) / window,
                                 -std::exp(entry - h) * std::expm1(h - cutoff) / window};
    };
    if (share == 0) continue;
    const Place from = place(cumulative[n + i]),
                to = data[i].exact() && atoms.empty() ? from : place(cumulative[2 * n + i]);
    if (const double width = from.to(to); width > least_width) {
      changes.push_back({from, 0, share / width});
      changes.push_back({to, 0, -share / width});
    } else {
      changes.push_back({{(from.below + to.below) / 2, (from.above + to.above) / 2}, share, 0});
    }
  }
  return changes;
}

// The integral of d^2 / (u (1 - u)), where d runs in a straight line from `first` to `last`.
double weighted_square(const Place& from, const Place& to, double first, double last) {
  const double width = from.to(to), slope = (last - first) / width;
  if (width < 0.01 * std::min(from.below,
                              to.above)) {  // The closed form would cancel, and three Gauss points suffice.
    double sum = 0;
    for (const auto& [x, weight] : {std::pair(0.5 - std::sqrt(0.15), 5.0), std::pair(0.5, 8.0),
                                    std::pair(0.5 + std::sqrt(0.15), 5.0)}) {
      sum += weight * std::pow(first + x * (last - first), 2) /
             ((from.below + x * width) * (from.above - x * width));
    }
    return sum * width / 18;
  }
  const double at_0 = first - slope * from.below, at_1 = last + slope * to.above;
  return (at_0 == 0 ? 0 : at_0 * at_0 * std::log1p(width / from.below)) +
         (at_1 == 0 ? 0 : at_1 * at_1 * std::log1p(width / to.above)) - slope * slope * width;
}

EdfStatistics statistics_of(std::vector<Change> changes, double units) {
  const auto rank = [](const Change& c) { return std::pair(c.at.below, -c.at.above); };
  sort_rows(changes, [&](const Change& a, const Change& b) { return rank(a) < rank(b); });
  changes.push_back({{1, 0}, 0, 0});
  EdfStatistics sums{};
  CompensatedSum reached, slope;
  Place last{0, 1};
  double jumps_left = 0;
  for (const Change& change : changes) jumps_left += change.at.above == 0 ? change.jump : 0;
  for (const Change& change : changes) {
    if (const double width = last.to(change.at); width > 0) {
      const double first = reached.value() - last.below;
      reached.add(slope.value() * width);
      const double end = change.at.above == 0 ? -jumps_left : reached.value() - change.at.below;
      sums.kolmogorov_smirnov = std::max({sums.kolmogorov_smirnov, std::abs(first), std::abs(end)});
      sums.cramer_von_mises += width * (first * first + first * end + end * end) / 3;
      sums.anderson_darling += weighted_square(last, change.at, first, end);
      last = change.at;
    }
    reached.add(change.jump);
    slope.add(change.slope);
  }
  return {sums.kolmogorov_smirnov, units * sums.anderson_darling, units * sums.cramer_von_mises};
}

}  // namespace

EdfStatistics edf_statistics(const RowLives& lives, const LifeData& data) {
  const Model& model = lives.typical();
  if (model.family().traits().discrete) {
    throw std::invalid_argument("these tests of fit are for continuous models, and " + model.family().name() +
                                " is discrete. Compare it with the other discrete types instead.");
  }
  return statistics_of(changes_of(lives, data), data.units());
}

CorrectedStatistics corrected_statistics(const RowLives& lives, const LifeData& data) {
  const CorrectedStatistics none{not_a_number, not_a_number};
  const double start = lives.typical().family().is_life() ? 0 : -infinity, n = data.units();
  Vector scores;
  for (std::size_t i = 0; i < data.size(); ++i) {
    const Row row = data[i];
    if (row.count > 0 && (!row.exact() || row.entry > start || row.cutoff < infinity)) return none;
    scores.push_back(row.lower);
  }
  scores = lives.cumulative_hazard(scores);
  double mean = 0, squares = 0;
  for (std::size_t i = 0; i < data.size(); ++i) {
    const double h = data[i].count > 0 ? scores[i] : ln2;
    scores[i] = h < ln2 ? -normal_deviate(-std::expm1(-h)) : normal_deviate(std::exp(-h));
    mean += data[i].count * scores[i] / n;
  }
  for (std::size_t i = 0; i < data.size(); ++i) squares += data[i].count * std::pow(scores[i] - mean, 2);
  if (!(squares > 0 && squares < infinity)) return none;
  std::vector<Change> changes;
  for (std::size_t i = 0; i < data.size(); ++i) {
    const double z = (scores[i] - mean) / std::sqrt(squares / (n - 1));
    if (data[i].count > 0) changes.push_back({{normal_cdf(z), normal_cdf(-z)}, data[i].count / n, 0});
  }
  const EdfStatistics plain = statistics_of(std::move(changes), n);
  return {plain.cramer_von_mises * (1 + 0.5 / n), plain.anderson_darling * (1 + 0.75 / n + 2.25 / (n * n))};
}

}  // namespace pywb::core
