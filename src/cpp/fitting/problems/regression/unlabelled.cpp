#include "fitting/problems/regression/unlabelled.hpp"

#include <numeric>

#include "data/causes.hpp"
#include "fitting/problems/regression/starts.hpp"
#include "fitting/problems/regression/stressed_lives.hpp"
#include "pywb/errors.hpp"

namespace pywb::core {
namespace {

// A law can pass through a few failures by chance, which makes a sharp maximum that is no failure mode. So a
// mode must account for this many failures for each of its parameters.
constexpr double least_failures_per_parameter = 2;

std::vector<Vector> starts_from(const StressTest& test, const StressTest& plain, const Vector& one_mode) {
  const std::size_t modes = test.designs.size();
  const Vector slopes(one_mode.begin() + 2, one_mode.end());
  std::vector<Vector> starts;
  const auto add = [&](Vector start, const Vector& around, double fan) {
    for (std::size_t j = 0; j < modes; ++j) {
      const double side = 2 * double(j) / double(modes - 1) - 1;
      for (std::size_t k = 0; k < around.size(); ++k) {
        const StressColumn& column = test.designs[j][k];
        start.push_back(column.is_free() ? around[k] * (1 + fan * side)
                                         : column.stress.fixed * column.spread);
      }
    }
    starts.push_back(std::move(start));
  };
  // The modes that the ages show once they have all been brought to one stress.
  for (const Vector& around : slopes_around(plain, one_mode)) {
    const StressTest pooled{test.family, test.data, plain.regressors, false};
    if (const std::optional<Fit> fit = pooled_fit(pooled, around, {})) {
      for (double fan : {0.0, -0.5, 0.5}) add(fit->model.values(), around, fan);
    }
  }
  // Modes that differ more in how they answer the stress than in their shapes.
  for (double width : {1.2, 2.0}) {
    Vector values(2 * modes);
    for (std::size_t j = 0; j < modes; ++j) {
      values[j] = one_mode[0] * std::pow(width, 3 * double(j) / double(modes - 1) - 1);
      values[modes + j] = one_mode[1] * std::pow(double(modes), 1 / values[j]);
    }
    for (double fan : {-0.8, -0.3, 0.3, 0.8}) add(values, slopes, fan);
  }
  return starts;
}

bool has_real_modes(const StressTest& test, const Vector& centred) {
  const std::unique_ptr<RowLives> lives = stressed_lives(test, centred);
  Vector failures(test.designs.size()), chances(failures.size());
  for (std::size_t i = 0; i < test.data.size(); ++i) {
    const Row row = test.data[i];
    if (!row.failed()) continue;
    lives->cause_probability(i, row.lower / 2 + row.upper / 2, chances.data());
    for (std::size_t j = 0; j < chances.size(); ++j) failures[j] += row.count * chances[j];
  }
  const double needed = least_failures_per_parameter * double(2 + test.designs[0].size());
  return std::all_of(failures.begin(), failures.end(), [&](double own) { return own >= needed; });
}

Vector by_rising_shape(const StressTest& test, const Vector& values) {
  const std::size_t modes = test.designs.size();
  std::vector<std::size_t> order(modes);
  std::iota(order.begin(), order.end(), 0);
  std::sort(order.begin(), order.end(), [&](std::size_t a, std::size_t b) { return values[a] < values[b]; });
  Vector sorted(values.size());
  for (std::size_t j = 0; j < modes; ++j) {
    sorted[j] = values[order[j]];
    sorted[modes + j] = values[modes + order[j]];
    std::copy_n(values.data() + test.first_slope(order[j]), test.designs[j].size(),
                sorted.data() + test.first_slope(j));
  }
  return sorted;
}

}  // namespace

bool is_unlabelled(const StressTest& test) {
  const LifeData& data = test.data;
  if (data.causes() < 2) return false;
  const auto is_same = [](const StressColumn& a, const StressColumn& b) {
    return a.stress.name == b.stress.name && a.stress.law == b.stress.law;
  };
  const Design& first = test.designs[0];
  for (const Design& design : test.designs) {
    if (!std::equal(design.begin(), design.end(), first.begin(), first.end(), is_same)) return false;
  }
  const Causes all = all_causes(data.causes());
  for (std::size_t i = 0; i < data.size(); ++i) {
    if (data[i].failed() && candidates_of(data, i, all) != all) return false;
  }
  return true;
}

std::unique_ptr<StressMultistart> climb_unlabelled(const StressTest& test, const StressTest& plain,
                                                   const Vector& one_mode, const Vector& held, int workers) {
  const auto climb = [&](Vector start) {
    for (std::size_t i = 0; i < held.size(); ++i) start[i] = std::isnan(held[i]) ? start[i] : held[i];
    return std::make_unique<StressMultistart>(test, start, held, one_mode[0], workers);
  };
  std::unique_ptr<StressMultistart> best;
  for (const Vector& start : starts_from(test, plain, one_mode)) {
    std::unique_ptr<StressMultistart> end = climb(start);
    if (end->is_regular && (!best || end->value > best->value) && has_real_modes(test, end->best()))
      best = std::move(end);
  }
  if (!best) {
    throw NoMaximumError("without their causes, these failures do not show " +
                         std::to_string(test.designs.size()) +
                         " modes under stress. Fit fewer modes or \"weibull\", or record the causes.");
  }
  bool is_symmetric = std::all_of(held.begin(), held.end(), [](double value) { return std::isnan(value); });
  for (const Design& design : test.designs) {
    for (std::size_t k = 0; k < design.size(); ++k) {
      const StressColumn& first = test.designs[0][k];
      is_symmetric &= design[k].is_free() ? first.is_free() : design[k].stress.fixed == first.stress.fixed;
    }
  }
  return is_symmetric ? climb(by_rising_shape(test, best->best())) : std::move(best);
}

}  // namespace pywb::core
