#include "inference/studies.hpp"

#include <algorithm>
#include <numeric>

#include "fitting/mode_maxima.hpp"
#include "inference/edf_statistics.hpp"
#include "inference/intervals.hpp"
#include "models/families/weibull.hpp"
#include "numerics/scalar.hpp"
#include "pywb/errors.hpp"

namespace pywb::core {
namespace {

constexpr double least_variation = 0.05, variation_range = 5.45, greatest_mean = 3000;
// Stephens's point for the modified Anderson-Darling statistic of a fitted Weibull, at the 0.05 level.
constexpr double darling_critical = 0.757;

// The Weibull shape with this coefficient of variation. In logarithms the relation is almost a line.
double shape_for(double variation) {
  const double target = std::log(std::log1p(variation * variation));
  const auto miss = [&](double x) {
    const double r = std::exp(x), mean = std::tgamma(1 + r);
    return std::log(std::log(std::tgamma(1 + 2 * r) / (mean * mean))) - target;
  };
  double last = target / 2, last_miss = miss(last), x = last - last_miss / 1.7;
  for (int step = 0; step < 20 && std::abs(x - last) > 1e-8; ++step) {
    const double here = miss(x), next = x - here * (x - last) / (here - last_miss);
    last = x;
    last_miss = here;
    x = next;
  }
  return std::exp(-x);
}

Vector draw_lives(const Model& model, std::size_t units, Random& random) {
  Vector lives(units);
  for (double& life : lives) life = random.exponential();
  model.sample(lives.data(), units, 1);
  return lives;
}

}  // namespace

Model draw_system(const Scenario& scenario, Random& random) {
  Vector values(2 * scenario.modes);
  for (std::size_t j = 0; j < scenario.modes; ++j) {
    const double r = random.beta(1.25, scenario.quality),
                 mean = greatest_mean * random.beta((2 - r) * (2 - r), (1 + r) * (1 + r));
    values[j] = shape_for(least_variation + variation_range * r);
    values[scenario.modes + j] = mean / std::tgamma(1 + 1 / values[j]);
  }
  return Model(poly_weibull(scenario.modes), std::move(values));
}

Replicates adequacy(const Scenario& scenario, const Batch& batch) {
  return run_replicates(batch, adequacy_width, [&](Random& random, double* out) {
    const Vector lives = draw_lives(draw_system(scenario, random), scenario.units, random);
    const LifeData data = LifeData::from_times(lives.data(), nullptr, lives.size());
    const double n = data.units();
    const ModeMaxima maxima = mode_maxima(data, 3);
    const double darling = edf_statistics(RowLives(maxima.weibull), data).anderson_darling;
    out[3] = darling * (1 + 0.2 / std::sqrt(n)) <= darling_critical;
    double best = -infinity, aicc[3];
    for (std::size_t j = 0; j < 3; ++j) {
      const bool gains = maxima.values[j] > best + 1e-8;
      if (j > 0) out[3 + j] = gains;
      if (gains) best = maxima.values[j];
      const double k = 2 * double(j + 1);
      aicc[j] = n > k + 1 ? 2 * k * n / (n - k - 1) - 2 * best : infinity;
    }
    for (std::size_t j = 0; j < 3; ++j) out[j] = std::exp((*std::min_element(aicc, aicc + 3) - aicc[j]) / 2);
    return Status::converged;
  });
}

Replicates estimator(const Fitter& fitter, const Model& truth, const Trials& trials, const Batch& batch) {
  const std::size_t size = truth.values().size();
  Vector indexes(size);
  std::iota(indexes.begin(), indexes.end(), 0.0);
  const LimitRequest request{Quantity::parameter, indexes, trials.method, {trials.deviate, trials.deviate}};
  return run_replicates(batch, 3 * size, [&](Random& random, double* out) {
    Vector lives = draw_lives(truth, trials.units, random);
    std::vector<std::uint8_t> failed;
    for (double& life : lives) {
      failed.push_back(life <= trials.end);
      life = std::min(life, trials.end);
    }
    const auto rows =
        std::make_shared<LifeData>(LifeData::from_times(lives.data(), failed.data(), lives.size()));
    const Fitted fitted = solve(life_problem(fitter, rows), 1);
    const Fit& fit = fitted.fit;
    // An estimate on the edge of its range is an estimate. A fit with fewer modes has other parameters.
    const bool has_fewer_modes = fit.status == Status::reduced && fit.model.values().size() != size;
    if (fit.status == Status::bounded || has_fewer_modes) return fit.status;
    if (fit.model.values().size() != size)
      throw NoMaximumError("a parameter is beyond the range of floating point.");
    const Intervals limits = confidence_intervals(fitted, request);
    for (std::size_t i = 0; i < size; ++i) {
      out[i] = fit.model.values()[i];
      out[size + i] = limits.lower[i];
      out[2 * size + i] = limits.upper[i];
    }
    return fit.status;
  });
}

}  // namespace pywb::core
