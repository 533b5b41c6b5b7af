#include "fitting/simulation/typical_units.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <tuple>

#include "numerics/sorting.hpp"

namespace pywb::core {
namespace {

// The covariances enter only as ratios, which a dozen ages of suspension already give to a few percent of a
// correction that is itself small. A regression needs each slope to be seen as well.
constexpr std::size_t units_for_one_life = 12, units_for_each_slope = 40;

// The failures of a row with a count have stops of their own, up to this many.
constexpr double most_stops_for_a_row = 8;

// Puts rows in an order that depends only on what they hold, with those of one design side by side.
class RowOrder {
 public:
  explicit RowOrder(const Problem& problem) : data_(*problem.data().rows) {
    const std::optional<PlainRows> plain = data_.plain_rows();
    has_one_design_ = !problem.regressors() && plain && !plain->entry;
    if (!problem.regressors()) return;
    if (const Vector& profiles = problem.regressors()->steps.of_row(); !profiles.empty())
      stresses_.push_back(&profiles);
    for (const Design& design : problem.regressors()->designs) {
      for (const StressColumn& column : design) {
        if (!column.stress.stepped) stresses_.push_back(&column.x);
      }
    }
  }

  const std::vector<const Vector*>& stresses() const { return stresses_; }

  // Negative, 0 or positive, by the stresses and the truncation.
  int compare_designs(std::size_t a, std::size_t b) const {
    if (has_one_design_) return 0;
    for (const Vector* x : stresses_) {
      if ((*x)[a] != (*x)[b]) return (*x)[a] < (*x)[b] ? -1 : 1;
    }
    const auto first = std::pair(data_[a].entry, data_[a].cutoff);
    const auto second = std::pair(data_[b].entry, data_[b].cutoff);
    return first < second ? -1 : int(second < first);
  }

  bool operator()(std::size_t a, std::size_t b) const {
    if (const int order = compare_designs(a, b)) return order < 0;
    const Row first = data_[a], second = data_[b];
    return std::tie(first.lower, first.upper, first.count) <
           std::tie(second.lower, second.upper, second.count);
  }

 private:
  const LifeData& data_;
  std::vector<const Vector*> stresses_;
  bool has_one_design_;
};

// The failures that each unit is expected to add, which is about its share of the information.
Vector expected_failures(const std::vector<TypicalUnit>& units, const Problem& problem, const Fit& fit) {
  const LifeData& data = *problem.data().rows;
  std::vector<std::size_t> rows;
  Vector ages(2 * units.size());
  for (std::size_t k = 0; k < units.size(); ++k) {
    rows.push_back(units[k].row);
    ages[k] = data[units[k].row].entry;
    ages[units.size() + k] = units[k].stop;
  }
  const Vector cumulative = problem_on_rows(problem, rows)->row_lives(fit.model)->cumulative_hazard(ages);
  Vector expected;
  expected.reserve(units.size());
  for (std::size_t k = 0; k < units.size(); ++k) {
    const double chance =
        data[rows[k]].cutoff < infinity ? 1 : -std::expm1(cumulative[k] - cumulative[units.size() + k]);
    expected.push_back(chance > 0 ? units[k].units * chance : 0);
  }
  return expected;
}

// A systematic sample with chances in proportion to size. Those that are `certain` are always in it.
std::vector<TypicalUnit> sample_of(const std::vector<TypicalUnit>& units, const Vector& sizes,
                                   const std::vector<bool>& certain, std::size_t wanted) {
  const double spacing = std::accumulate(sizes.begin(), sizes.end(), 0.0) / double(wanted);
  std::vector<TypicalUnit> chosen;
  // An irrational start keeps equal sizes from landing on a boundary, where rounding would decide.
  double position = 1 / std::sqrt(pi);
  for (std::size_t k = 0; k < units.size(); ++k) {
    const double chance = sizes[k] / spacing;
    if (certain[k] || chance >= 1) {
      chosen.push_back(units[k]);
    } else if ((position += chance) >= 1) {
      position -= 1;
      chosen.push_back(units[k]);
      chosen.back().units /= chance;
    }
  }
  return chosen;
}

}  // namespace

ProblemPtr problem_on_rows(const Problem& problem, const std::vector<std::size_t>& rows) {
  return problem.on(
      {std::make_shared<LifeData>(problem.data().rows->subset(rows.data(), rows.size())), nullptr, rows});
}

TypicalUnits::TypicalUnits(const Problem& problem, const Fit& fit) {
  const LifeData& data = *problem.data().rows;
  const std::unique_ptr<RowLives> lives = problem.row_lives(fit.model);
  schemes_.emplace_back(data, lives->typical().family().is_life() ? 0 : -infinity);
  std::vector<std::size_t> scheme_of(data.size()), rows;
  for (const std::vector<std::size_t>& stratum : lives->strata()) {
    for (std::size_t i : stratum) scheme_of[i] = schemes_.size();
    schemes_.emplace_back(data.subset(stratum.data(), stratum.size()), 0);
  }
  for (std::size_t i = 0; i < data.size(); ++i) {
    if (data[i].count > 0) rows.push_back(i);
  }
  const RowOrder order(problem);
  sort_rows(rows, order);

  std::vector<TypicalUnit> each;
  each.reserve(rows.size());
  units_.reserve(rows.size());
  Random random(0, 0);
  for (std::size_t i : rows) {
    const Row row = data[i];
    const double stops = row.failed() ? std::min(std::ceil(row.count), most_stops_for_a_row) : 1;
    for (double k = 0; k < stops; ++k)
      each.push_back({i, std::min(schemes_[scheme_of[i]].stop(row, random), row.cutoff), row.count / stops});
  }
  const auto compare = [&](const TypicalUnit& a, const TypicalUnit& b) {
    if (const int by_design = order.compare_designs(a.row, b.row)) return by_design;
    return a.stop < b.stop ? -1 : int(b.stop < a.stop);
  };
  stable_sort_rows(each, [&](const TypicalUnit& a, const TypicalUnit& b) { return compare(a, b) < 0; });
  // Failures in intervals stay apart, since each may have had inspections of its own.
  const auto inspection = [&](const TypicalUnit& unit) {
    const Row row = data[unit.row];
    return row.failed() && !row.exact() && !scheme().is_shared() ? std::pair(row.lower, row.upper)
                                                                 : std::pair(0.0, 0.0);
  };
  for (const TypicalUnit& unit : each) {
    if (!units_.empty() && compare(units_.back(), unit) == 0 &&
        inspection(units_.back()) == inspection(unit)) {
      units_.back().units += unit.units;
    } else {
      units_.push_back(unit);
    }
  }

  const std::size_t wanted = units_for_one_life + units_for_each_slope * order.stresses().size();
  if (units_.size() <= wanted) return;
  // The ends of each stress are kept, or a rare level could be missed.
  std::vector<bool> certain(units_.size());
  for (const Vector* x : order.stresses()) {
    const auto ends = std::minmax_element(units_.begin(), units_.end(), [&](const auto& a, const auto& b) {
      return (*x)[a.row] < (*x)[b.row];
    });
    certain[std::size_t(ends.first - units_.begin())] = true;
    certain[std::size_t(ends.second - units_.begin())] = true;
  }
  units_ = sample_of(units_, expected_failures(units_, problem, fit), certain, wanted);
}

}  // namespace pywb::core
