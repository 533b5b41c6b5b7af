#include <future>

#include "check.hpp"
#include "samples.hpp"

TEST(results_do_not_depend_on_the_workers) {
  const pywb::LifeData data(weibull(1.6, 40).rvs(300000, 2));
  const auto values = [&](int workers) {
    pywb::FitOptions options;
    options.workers = workers;
    return std::pair(
        pywb::fit(data, "weibull", options).dist().values(),
        pywb::distribution("Lognormal", {{"mu", 3}, {"sigma", 1}}).derivatives(data, workers).score);
  };
  CHECK(values(1) == values(3));
  const pywb::Fit fit = pywb::fit(aarset(), "bi-weibull");
  const auto limit = [&](int workers) {
    return fit.mean({0.9, pywb::Method::bootstrap, pywb::Side::both, 60, 7, workers}).lower;
  };
  CHECK(limit(1) == limit(4));
}

// The shared objects are first used by the threads, so that they race for whatever is prepared lazily.
TEST(threads_can_share_everything) {
  const pywb::LifeData data = mixed_rows(64, 9);
  const pywb::Distribution d = pywb::compose("BetaGenerated", {weibull(2, 30)}, {{"a", 2}, {"b", 1.5}});
  const pywb::Fit shared = pywb::fit(aarset(), "log-logistic");
  const auto work = [&] {
    return std::vector<double>{d.ppf(0.3),
                               d.var(),
                               d.derivatives(data).score[2],
                               pywb::fit(data).loglik(),
                               pywb::fit(data, "generalized-gamma").loglik(),
                               shared.quantile(0.1, {0.9, pywb::Method::calibrated}).lower};
  };
  std::vector<std::future<std::vector<double>>> results;
  for (int i = 0; i < 4; ++i) results.push_back(std::async(std::launch::async, work));
  for (auto& result : results) CHECK(result.get() == work());
}
