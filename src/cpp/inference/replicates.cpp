#include "inference/replicates.hpp"

#include <algorithm>

#include "inference/edf_statistics.hpp"
#include "numerics/text.hpp"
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

Vector Replicates::column(std::size_t place) const {
  Vector picked(statuses.size());
  for (std::size_t i = 0; i < picked.size(); ++i) picked[i] = values[i * width + place];
  return picked;
}

Outcomes Replicates::outcomes() const {
  Outcomes counts{};
  for (ReplicateStatus status : statuses) ++counts.at(static_cast<std::size_t>(status));
  return counts;
}

Remarks Replicates::notes(bool of_parameters) const {
  std::size_t failed = 0, bounded = 0, other = 0;
  for (std::size_t i = 0; i < statuses.size(); ++i) {
    failed += statuses[i] == ReplicateStatus::failed;
    bounded += statuses[i] == ReplicateStatus::bounded;
    other +=
        of_parameters && width > 0 && statuses[i] != ReplicateStatus::failed && std::isnan(values[i * width]);
  }
  Remarks notes;
  const auto note = [&](const char* code, std::size_t count, const char* what) {
    if (count)
      notes.push_back(
          {code, 4 * count > statuses.size(),
           grouped_digits(count) + " of " + grouped_digits(statuses.size()) + " replicates " + what});
  };
  note("failed_replicates", failed,
       4 * failed > statuses.size()
           ? "had no estimate. That is so many that the simulated p-value or limit is unreliable."
           : "had no estimate, so the simulated p-value or limit comes from the others.");
  note("bounded_replicates", bounded, "had no regular maximum, so the best point found was used for each.");
  note("other_replicates", other, "had fewer modes or another form, so the limits come from the others.");
  return notes;
}

Replicates bootstrap(const Fitted& fitted, const LimitRequest& request, const Batch& batch) {
  const ProblemPtr problem = fitted.problem->as_fitted(fitted.fit);
  const std::string& structure = fitted.fit.model.family().signature();
  return run_replicates(batch, request.points.size(), [&](Random& random, double* out) {
    const Fit fit = problem->resampled(random)->fit(1);
    if (!is_of_life(request.quantity) && fit.model.family().signature() != structure) return fit.status;
    try {
      const Vector values = values_of(*problem, fit.model, request);
      std::copy(values.begin(), values.end(), out);
    } catch (const std::invalid_argument& error) {
      // The request was good for the fit itself, so it is this replicate's life that is out of range.
      throw NoMaximumError(error.what());
    }
    return fit.status;
  });
}

ProblemPtr design_of_null_samples(const Fitted& fitted) {
  // With so many rows, and failures for each parameter of the weakest mode, the statistics have all but
  // reached their limiting distributions.
  constexpr double ample_rows = 10'000, ample_failures = 500;
  const LifeData& data = *fitted.problem->data().rows;
  const double share = std::max(ample_rows / double(data.size()),
                                ample_failures * double(fitted.fit.free.size()) / fewest_failures(fitted));
  if (!(share <= 0.5) || fitted.fit.status != Status::converged || !fitted.problem->is_row_by_row())
    return fitted.problem;
  Random random(0, 0);
  Dataset some;
  for (std::size_t i = 0; i < data.size(); ++i) {
    // The luck of the draw must not decide whether a large part of the units is there.
    if (data[i].count > share * data.units() / 1000) return fitted.problem;
    if (random.uniform() < share) some.origin.push_back(i);
  }
  some.rows = std::make_shared<LifeData>(data.subset(some.origin.data(), some.origin.size()));
  const ProblemPtr smaller = fitted.problem->on(std::move(some));
  try {
    // A rare level of a factor may have lost its failures.
    if (smaller->as_fitted(fitted.fit)->fit(1).status == Status::converged) return smaller;
  } catch (const NoMaximumError&) {
  }
  return fitted.problem;
}

Replicates null_edf_statistics(const Fitted& fitted, const Batch& batch) {
  const ProblemPtr design = design_of_null_samples(fitted), problem = design->as_fitted(fitted.fit);
  const Sampler draw = design->sampler(fitted.fit);
  // The greatest gap falls as the root of the number of units. The other two statistics allow for that
  // already.
  const double shrinkage = std::sqrt(design->data().rows->units() / fitted.problem->data().rows->units());
  return run_replicates(batch, 3, [&](Random& random, double* out) {
    const Fitted again = solve(problem->on(draw(random)), 1);
    const EdfStatistics statistics =
        edf_statistics(*again.problem->row_lives(again.fit.model), *again.problem->data().rows);
    out[0] = statistics.kolmogorov_smirnov * shrinkage;
    out[1] = statistics.anderson_darling;
    out[2] = statistics.cramer_von_mises;
    return again.fit.status;
  });
}

Replicates null_likelihood_ratios(const Fitted& simpler, const Problem& fuller, const Batch& batch) {
  const ProblemPtr problem = simpler.problem->as_fitted(simpler.fit);
  const Sampler draw = simpler.problem->sampler(simpler.fit);
  return run_replicates(batch, 1, [&](Random& random, double* out) {
    const Dataset sample = draw(random);
    const Fit full = fuller.on(sample)->fit(1);
    *out = 2 * std::max(full.loglik - problem->on(sample)->fit(1).loglik, 0.0);
    return full.status;
  });
}

}  // namespace pywb::core
