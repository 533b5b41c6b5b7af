#include "fitting/simulation/simulator.hpp"

#include <algorithm>
#include <cmath>

#include "models/discrete/counts.hpp"
#include "models/poly_weibull/poly_weibull.hpp"
#include "numerics/text.hpp"

namespace pywb::core {
namespace {

constexpr double max_failures = 2e7;

}  // namespace

Simulator::Simulator(std::unique_ptr<RowLives> lives, const LifeData& data, bool with_causes)
    : lives_(std::move(lives)),
      data_(data),
      with_causes_(with_causes),
      censoring_(data, lives_->typical().family().is_life() ? 0 : -infinity) {
  const Model& model = lives_->typical();
  for (const std::vector<std::size_t>& rows : lives_->strata()) {
    stratum_of_.resize(data.size());
    for (std::size_t i : rows) stratum_of_[i] = strata_.size();
    strata_.emplace_back(data.subset(rows.data(), rows.size()), 0);
  }
  const std::size_t n = data.size();
  Vector ages(3 * n);
  for (std::size_t i = 0; i < n; ++i) {
    const Row row = data[i];
    ages[i] = (model.family().is_life() || model.family().traits().discrete) && row.entry <= 0 ? -infinity
                                                                                               : row.entry;
    ages[n + i] = row.cutoff;
    ages[2 * n + i] = row.lower;
    if (row.failed() && row.count > 0) failed_rows_.push_back(i);
    last_age_ = std::max(last_age_, row.failed() ? row.upper : row.lower);
  }
  const Vector cumulative = lives_->cumulative_hazard(ages);
  double expected = data.failures();
  for (std::size_t i = 0; i < n; ++i) {
    at_entry_.push_back(cumulative[i]);
    window_.push_back(data[i].cutoff == infinity ? 1 : -std::expm1(cumulative[i] - cumulative[n + i]));
    by_stop_.push_back(-std::expm1(cumulative[i] - cumulative[2 * n + i]) / window_[i]);
    if (!data[i].failed()) expected += data[i].count * by_stop_[i];
  }
  if (expected > max_failures) {
    throw std::invalid_argument("a simulated sample would have about " + rounded_text(expected, 2) +
                                " failures, but at most " + rounded_text(max_failures) +
                                " can be drawn. Test a part of the data.");
  }
}

// The true cause, masked as a failure picked from the data was, if that mask allows it.
std::uint64_t Simulator::candidates(std::size_t row, double t, Random& random) const {
  Vector chance(data_.causes());
  lives_->cause_probability(row, t, chance.data());
  std::size_t cause = 0;
  for (double u = random.uniform(); cause + 1 < chance.size() && (u -= chance[cause]) > 0;) ++cause;
  const std::uint64_t own = std::uint64_t{1} << cause,
                      mask = data_.candidates(failed_rows_[random.below(failed_rows_.size())]);
  return mask == 0 || (mask & own) ? mask : own;
}

Dataset Simulator::draw(Random& random) const {
  const Model& model = lives_->typical();
  Vector level, lower, upper, count, entry, cutoff;
  std::vector<std::size_t> source, origin;
  std::vector<std::uint64_t> causes;
  const auto add = [&](std::size_t i, Interval seen, double units, std::uint64_t cause) {
    const Row row = data_[i];
    origin.push_back(i);
    lower.push_back(seen.lower);
    upper.push_back(seen.upper);
    count.push_back(units);
    entry.push_back(row.entry);
    cutoff.push_back(row.cutoff);
    causes.push_back(cause);
  };
  for (std::size_t i = 0; i < data_.size(); ++i) {
    const Row row = data_[i];
    // The units' lives in rising order, so that those of survivors need not be drawn.
    double left = row.count;
    for (double spacing = 0; left > 0; --left) {
      spacing += random.exponential() / left;
      const double u = -std::expm1(-spacing);
      if (!row.failed() && !(u <= by_stop_[i])) break;
      level.push_back(std::log(at_entry_[i] + (window_[i] == 1 ? spacing : -std::log1p(-u * window_[i]))));
      source.push_back(i);
    }
    if (left > 0) add(i, {row.lower, infinity}, left, 0);
  }
  Vector ages = lives_->ages(source, level);
  for (double& age : ages) age = model.family().traits().discrete ? count_at(model, age) : age;
  const bool positive = model.family().is_life() && !model.family().traits().has_atom;
  for (std::size_t k = 0; k < ages.size(); ++k) {
    const Row row = data_[source[k]];
    const double t =
        std::clamp(ages[k], std::max(row.entry, positive ? smallest_normal : -largest), row.cutoff);
    const double stop = (strata_.empty() ? censoring_ : strata_[stratum_of_[source[k]]]).stop(row, random);
    if (row.failed() && (t > stop || t == infinity)) {
      add(source[k], {stop < infinity ? stop : last_age_, infinity}, 1, 0);
    } else {
      add(source[k], censoring_.record(row, std::min(t, stop), stop, random), 1,
          with_causes_ ? candidates(source[k], t, random) : 0);
    }
  }
  LifeData sample = LifeData::from_intervals(lower.data(), upper.data(), lower.size(),
                                             {count.data(), entry.data(), cutoff.data()});
  if (with_causes_) sample = sample.with_causes(std::move(causes), data_.causes());
  return {std::make_shared<LifeData>(std::move(sample)), nullptr, std::move(origin)};
}

}  // namespace pywb::core
