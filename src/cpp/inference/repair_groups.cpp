// Each group's repairs are summed up to each age, less what the mean function of all the groups expects of
// it. The statistic is the sum of the squares of those over the ages, so functions that cross do not cancel.
// Its p-value comes from giving each system's residuals a random sign, which assumes nothing about the
// process, and allows the groups to have been watched for different times.
#include <algorithm>
#include <numeric>

#include "inference/repairable.hpp"
#include "numerics/simd/dispatch.hpp"
#include "pywb/errors.hpp"

namespace pywb::core {
namespace {

// The ages are cut into this many spans, each with as many repairs.
constexpr std::size_t spans = 32;

}  // namespace

TestResult Histories::compare(const std::vector<std::size_t>& groups, bool of_costs,
                              const Batch& batch) const {
  if (groups.size() != systems_) throw std::invalid_argument("each system needs a group.");
  const std::size_t count = *std::max_element(groups.begin(), groups.end()) + 1;
  if (count < 2 || count == systems_ || repairs_.empty())
    throw NoMaximumError(
        "the test needs some repairs, and two or more groups that do not each have just one system.");
  const MeanCumulative whole = mean_cumulative(of_costs, 0.95);
  Vector ends;
  for (std::size_t k = 1; k <= spans; ++k) ends.push_back(repairs_[(k * repairs_.size() - 1) / spans].time);
  const auto mean_by = [&](double age) {
    const auto steps =
        std::size_t(std::upper_bound(whole.time.begin(), whole.time.end(), age) - whole.time.begin());
    return steps ? whole.mean[steps - 1] : 0;
  };
  Vector at_ends, residuals(systems_ * spans), shares(count * spans), totals(spans), sizes(count);
  for (double end : ends) at_ends.push_back(mean_by(end));
  for (const Watch& watch : watches_) {
    const double first = watch.start > 0 ? mean_by(watch.start) : 0, last = mean_by(watch.end);
    for (std::size_t k = 0; k < spans; ++k) {
      const double expected =
          std::max(std::min(at_ends[k], last) - std::max(k ? at_ends[k - 1] : 0, first), 0.0);
      residuals[watch.system * spans + k] -= expected;
      shares[groups[watch.system] * spans + k] += expected;
      totals[k] += expected;
    }
  }
  for (const Entry& repair : repairs_) {
    const auto k = std::size_t(std::lower_bound(ends.begin(), ends.end(), repair.time) - ends.begin());
    residuals[repair.system * spans + k] += of_costs ? repair.cost : repair.count;
  }
  for (std::size_t at = 0; at < shares.size(); ++at) {
    sizes[at / spans] += shares[at];
    if (shares[at] > 0) shares[at] /= totals[at % spans];
  }
  const auto statistic = [&](const auto& sign) {
    Vector sums(count * spans), all(spans);
    for (std::size_t s = 0; s < systems_; ++s)
      simd::kernels().add_multiple(sign(), &residuals[s * spans], spans, &sums[groups[s] * spans]);
    for (std::size_t at = 0; at < sums.size(); ++at) all[at % spans] += sums[at];
    double squares = 0;
    for (std::size_t g = 0; g < count; ++g) {
      double so_far = 0;
      for (std::size_t k = 0; k < spans && sizes[g] > 0; ++k) {
        so_far += sums[g * spans + k] - shares[g * spans + k] * all[k];
        squares += so_far * so_far / (sizes[g] * spans);
      }
    }
    return squares;
  };
  const Replicates done = run_replicates(batch, 1, [&](Random& random, double* out) {
    *out = statistic([&] { return random.uniform() < 0.5 ? -1.0 : 1.0; });
    return Status::converged;
  });
  return simulated_test("groups that differ at some age against groups that are alike",
                        statistic([] { return 1.0; }), done, 0);
}

}  // namespace pywb::core
