#include "fitting/design.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "data/column_memory.hpp"
#include "data/weighted_rows.hpp"
#include "numerics/dialect.hpp"
#include "numerics/simd/dispatch.hpp"
#include "numerics/text.hpp"
#include "numerics/threads.hpp"
#include "pywb/errors.hpp"

namespace pywb::core {
namespace {

// A column is collinear with others if they explain all but this share of its sum of squares. Nearer than
// that, the information would be singular to rounding error.
constexpr double least_share = 1e-9;
// It is said to depend on those with a regression coefficient above this.
constexpr double least_part = 1e-4;

using Places = std::vector<std::size_t>;

// The rows that have units, or the steps that a unit reached; and those of either in which one may have
// failed.
Places places(bool stepped, bool failures, const LifeData& data, const Steps& steps) {
  Places found;
  std::vector<bool> used(steps.size());
  if (!stepped) found.reserve(data.size());
  for (std::size_t i = 0; i < data.size(); ++i) {
    const Row row = data[i];
    if (row.count == 0 || (failures && !row.failed())) continue;
    if (!stepped) found.push_back(i);
    const double last = row.failed() ? row.upper : row.lower;
    if (!stepped) continue;
    const Vector& starts = steps.starts();
    const std::size_t profile = steps.profile(i), beyond = steps.end(profile);
    for (std::size_t s = steps.first(profile); s < beyond && starts[s] < last; ++s) {
      const double end = s + 1 < beyond ? starts[s + 1] : infinity;
      if (!failures || end > row.lower || end == last) used[s] = true;
    }
  }
  for (std::size_t s = 0; stepped && s < steps.size(); ++s) {
    if (used[s]) found.push_back(s);
  }
  return found;
}

void require_levels(const StressColumn& column, const Places& where, bool failures,
                    const std::string& whose) {
  const double x = column.x[where[0]];
  if (std::any_of(where.begin(), where.end(), [&](std::size_t i) { return column.x[i] != x; })) return;
  const Stress& stress = column.stress;
  const double value = stress.decoded(column.centre + column.spread * x);
  const std::string advice = " Add results at another level, or fix its coefficient at a known value with " +
                             in_dialect("fixed=.", "--fix.");
  if (stress.law == Law::level) {
    throw NoMaximumError(
        (value < 0.5 ? "no failure" : "every failure") + whose + " is at " + stress.name +
        ", so the effect of that level cannot be estimated. Merge it with another, or leave it out.");
  }
  const std::string level =
      stress.name + " = " + rounded_text(std::abs(value) < 1e-9 * column.spread ? 0 : value, 9);
  const std::string where_all = failures ? "the failures" + whose + " are all at one " : "there is only one ";
  throw NoMaximumError(where_all + (stress.is_covariate ? "level, " : "stress level, ") + level +
                       ", so the effect of that " + stress.noun() + " cannot be estimated." + advice);
}

// The sums of products of the columns at these places, each column less its mean there.
Matrix centred_products(const std::vector<const StressColumn*>& columns, const Places& where) {
  // So many places of every column stay in the cache while their products are taken.
  constexpr std::size_t chunk = 256;
  const std::size_t n = columns.size();
  Vector mean(n), cells(n * std::min(chunk, where.size()));
  std::vector<const double*> starts(n);
  for (std::size_t k = 0; k < n; ++k) {
    double total = 0;
    for (std::size_t i : where) total += columns[k]->x[i];
    mean[k] = total / double(where.size());
  }
  Matrix products(n);
  for (std::size_t first = 0; first < where.size(); first += chunk) {
    if (first > 0) check_interrupt();
    const std::size_t count = std::min(chunk, where.size() - first);
    for (std::size_t k = 0; k < n; ++k) {
      for (std::size_t i = 0; i < count; ++i)
        cells[k * count + i] = columns[k]->x[where[first + i]] - mean[k];
      starts[k] = &cells[k * count];
      simd::kernels().cross_products(starts[k], starts.data(), k + 1, count, &products(k, 0));
    }
  }
  for (std::size_t k = 0; k < n; ++k) {
    for (std::size_t m = 0; m < k; ++m) products(m, k) = products(k, m);
  }
  return products;
}

void require_independence(const std::vector<const StressColumn*>& columns, const Places& where,
                          const std::string& among) {
  const std::size_t n = columns.size();
  Matrix products = centred_products(columns, where);
  // Gauss-Jordan elimination leaves, above each pivot, its column's regression on those before.
  const Matrix whole = products;
  for (std::size_t k = 0; k < n; ++k) {
    if (products(k, k) <= least_share * whole(k, k)) {
      std::string others;
      for (std::size_t m = 0; m < k; ++m) {
        if (std::abs(products(m, k)) * std::sqrt(whole(m, m) / whole(k, k)) > least_part)
          others += (others.empty() ? "" : " and ") + columns[m]->stress.name;
      }
      throw NoMaximumError(columns[k]->stress.name + " is collinear with " + others + among +
                           ", so their effects cannot be told apart. Leave one out, or fix its coefficient "
                           "at a known value with " +
                           in_dialect("fixed=.", "--fix."));
    }
    for (std::size_t c = n; c-- > k;) products(k, c) /= products(k, k);
    for (std::size_t m = 0; m < n; ++m) {
      for (std::size_t c = n; m != k && c-- > k;) products(m, c) -= products(m, k) * products(k, c);
    }
  }
}

}  // namespace

StressColumn::StressColumn(Stress given, const double* values, std::size_t count, const LifeData& data,
                           const Steps& steps)
    : stress(std::move(given)), x(filled_column_for(count)) {
  if (count != (stress.stepped ? steps.size() : data.size()))
    throw std::invalid_argument(stress.name + " must have a value for each " +
                                (stress.stepped ? "step." : "row."));
  const simd::Kernels& kernels = simd::kernels();
  x.assign(values, values + count);
  // A finite value of these laws is its own code.
  const bool is_own_code = stress.law == Law::linear || stress.law == Law::level;
  for (std::size_t i = is_own_code ? kernels.run_between(x.data(), count, -infinity, infinity) : 0; i < count;
       ++i) {
    try {
      x[i] = i > 0 && values[i] == values[i - 1] ? x[i - 1] : stress.coded(values[i]);
    } catch (const std::invalid_argument& error) {
      if (!stress.stepped) throw DataError(i, error.what());
      throw DataError("step " + std::to_string(i) + ": " + error.what());
    }
  }
  Vector some;
  const bool are_all_used = !stress.stepped && !data.has_counts();
  for (std::size_t i : are_all_used ? Places() : places(stress.stepped, false, data, steps))
    some.push_back(x[i]);
  const Vector& used = are_all_used ? x : some;
  if (used.empty() || stress.target == ActsOn::hazard) return;
  double least, greatest;
  kernels.extremes(used.data(), used.size(), &least, &greatest);
  const double size = greatest - least;
  if (!(size < infinity))
    throw DataError(stress.name + " spans too wide a range for floating point. Use another unit.");
  centre = least;
  if (size >= smallest_normal) {
    // In units of the range and about a value within it, so that nothing overflows and little cancels.
    double sums[2] = {};
    kernels.centred_sums(used.data(), used.size(), used[0], 1 / size, sums);
    const double mean = sums[0] / double(used.size());
    centre = used[0] + size * mean;
    spread = size * std::sqrt(sums[1] / double(used.size()) - mean * mean);
  }
  if (!is_on_scale() && stress.law == Law::level) centre = 0;
  kernels.standardise(x.data(), count, centre, spread, x.data());
}

void require_contrast(const Design& design, const LifeData& data, const Steps& steps,
                      const std::string& whose) {
  for (bool failures : {false, true}) {
    for (const auto& [stepped, target] :
         {std::pair(false, ActsOn::scale), std::pair(false, ActsOn::shape), std::pair(true, ActsOn::scale)}) {
      std::vector<const StressColumn*> columns;
      for (const StressColumn& column : design) {
        if (column.is_free() && column.stress.stepped == stepped && column.stress.target == target)
          columns.push_back(&column);
      }
      if (columns.empty()) continue;
      const Places where = places(stepped, failures, data, steps);
      if (where.empty())
        throw NoMaximumError("there is no failure" + whose + ", so no effect can be estimated.");
      for (const StressColumn* column : columns) require_levels(*column, where, failures, whose);
      if (columns.size() > 1)
        require_independence(columns, where, failures ? " among the failures" + whose : "");
    }
  }
}

Regressors Regressors::at_rows(const std::vector<std::size_t>& rows) const {
  Regressors picked{designs, steps.at_rows(rows)};
  for (Design& design : picked.designs) {
    for (StressColumn& column : design) {
      if (column.stress.stepped) continue;
      Vector x(rows.size());
      for (std::size_t i = 0; i < rows.size(); ++i) x[i] = column.x[rows[i]];
      column.x = std::move(x);
    }
  }
  return picked;
}

std::vector<std::vector<std::size_t>> Regressors::levels(const LifeData& data) const {
  std::map<Vector, std::vector<std::size_t>> by_setting;
  Vector setting;
  for (std::size_t i = 0; i < data.size(); ++i) {
    check_interrupt_at(i);
    setting.assign(1, double(steps.profile(i)));
    for (const Design& design : designs) {
      for (const StressColumn& column : design) {
        if (!column.stress.stepped) setting.push_back(column.x[i]);
      }
    }
    if (data[i].count > 0) by_setting[setting].push_back(i);
  }
  std::vector<std::vector<std::size_t>> all;
  for (auto& entry : by_setting) all.push_back(std::move(entry.second));
  return all;
}

Exposure::Exposure(const Design& design, const double* slopes, const Steps& steps)
    : design_(design), steps_(steps), slopes_(slopes, slopes + design.size()) {
  const Vector& starts = steps.starts();
  for (std::size_t s = 0; s < steps.size(); ++s) {
    reached_.push_back(starts[s] == 0 ? 0 : reached_.back() + (starts[s] - starts[s - 1]) * rates_.back());
    rates_.push_back(rate(true, s));
  }
}

double Exposure::rate(bool stepped, std::size_t place) const {
  double gain = 0;
  for (std::size_t k = 0; k < design_.size(); ++k)
    gain += design_[k].stress.stepped == stepped && design_[k].is_on_scale()
                ? slopes_[k] * design_[k].x[place]
                : 0;
  return std::exp(-gain);
}

std::size_t Exposure::last_below(const Vector& values, std::size_t row, double x) const {
  const std::size_t profile = steps_.profile(row);
  const double* const all = values.data();
  return std::size_t(std::lower_bound(all + steps_.first(profile), all + steps_.end(profile), x) - all) - 1;
}

double Exposure::at(std::size_t row, double t) const {
  if (steps_.empty() || !(t > 0)) return t;
  const std::size_t s = last_below(steps_.starts(), row, t);
  return reached_[s] + (t - steps_.starts()[s]) * rates_[s];
}

double Exposure::slope_at(std::size_t row, double t) const {
  return steps_.empty() || !(t > 0) ? 1 : rates_[last_below(steps_.starts(), row, t)];
}

double Exposure::age_at(std::size_t row, double exposure) const {
  if (steps_.empty() || !(exposure > 0)) return exposure;
  const std::size_t s = last_below(reached_, row, exposure);
  return steps_.starts()[s] + (exposure - reached_[s]) / rates_[s];
}

Design level_columns(const std::vector<std::vector<std::size_t>>& levels, const LifeData& data) {
  Design design;
  for (std::size_t k = 1; k < levels.size(); ++k) {
    Vector is_at_level(data.size());
    for (std::size_t row : levels[k]) is_at_level[row] = 1;
    design.emplace_back(Stress{"level=" + std::to_string(k), Law::level}, is_at_level.data(), data.size(),
                        data, Steps());
  }
  return design;
}

LifeData at_centre(const Design& design, const double* slopes, const LifeData& data, const Steps& steps) {
  const Exposure exposure(design, slopes, steps);
  const std::size_t n = data.size();
  Vector lower(n), upper(n), count(n), entry(n), cutoff(n);
  for (std::size_t i = 0; i < n; ++i) {
    const Row row = data[i];
    const double own = exposure.row_rate(i);
    const auto age = [&](double t) { return exposure.at(i, t) * own; };
    lower[i] = age(row.lower);
    upper[i] = age(row.upper);
    count[i] = row.count;
    entry[i] = age(row.entry);
    cutoff[i] = age(row.cutoff);
  }
  return weighted_rows(lower, upper, std::move(count), entry.data(), cutoff.data());
}

}  // namespace pywb::core
