#include "inference/replicates.hpp"

#include <algorithm>

#include "inference/edf_statistics.hpp"
#include "inference/simulator.hpp"
#include "pywb/errors.hpp"

namespace pywb::core {

Replicates run_replicates(const Batch& batch, std::size_t width,
                          const std::function<Status(Random&, double*)>& job) {
  Replicates all{width, Vector(batch.count * width, not_a_number),
                 std::vector<ReplicateStatus>(batch.count, ReplicateStatus::failed)};
  parallel_for(batch.count, batch.workers, 2, [&](std::size_t k) {
    Random random(batch.seed, batch.first + k);
    double* const values = all.values.data() + k * width;
    try {
      all.statuses[k] = static_cast<ReplicateStatus>(job(random, values));
    } catch (const NoMaximumError&) {
    } catch (const DataError&) {
    } catch (const ConvergenceError&) {
      std::fill_n(values, width, not_a_number);
    }
  });
  return all;
}

namespace {

LifeData reweighted(const LifeData& data, Random& random) {
  Vector counts(data.size());
  double total = 0;
  for (std::size_t i = 0; i < data.size(); ++i)
    total += counts[i] = data[i].count > 0 ? random.gamma(data[i].count) : 0;
  for (double& count : counts) count *= data.units() / total;
  return data.with_counts(std::move(counts));
}

}  // namespace

Replicates bootstrap(const Fitter& fitter, const Model& model, const LifeData& data, Quantity quantity,
                     const Vector& points, const Batch& batch) {
  return run_replicates(batch, points.size(), [&](Random& random, double* values) {
    const Fit fit = fitter(reweighted(data, random));
    if (quantity == Quantity::parameter && fit.model.family().signature() != model.family().signature())
      return fit.status;
    for (std::size_t i = 0; i < points.size(); ++i) values[i] = value_of(fit.model, quantity, points[i]);
    return fit.status;
  });
}

Replicates null_edf_statistics(const Fitter& fitter, const Model& model, const LifeData& data,
                               const Batch& batch) {
  const Simulator simulator(model, data);
  return run_replicates(batch, 3, [&](Random& random, double* values) {
    const LifeData sample = simulator.draw(random);
    const Fit fit = fitter(sample);
    const EdfStatistics d = edf_statistics(fit.model, sample);
    values[0] = d.kolmogorov_smirnov;
    values[1] = d.anderson_darling;
    values[2] = d.cramer_von_mises;
    return fit.status;
  });
}

Replicates null_likelihood_ratios(const Fitter& simpler, const Fitter& fuller, const Model& model,
                                  const LifeData& data, const Batch& batch) {
  const Simulator simulator(model, data);
  return run_replicates(batch, 1, [&](Random& random, double* value) {
    const LifeData sample = simulator.draw(random);
    const Fit full = fuller(sample);
    *value = 2 * std::max(full.loglik - simpler(sample).loglik, 0.0);
    return full.status;
  });
}

}  // namespace pywb::core
