#include "check.hpp"
#include "samples.hpp"

using pywb::LifeData;
using pywb::Method;
using pywb::Status;

TEST(the_aarset_data_have_three_modes) {
  const pywb::Fit fit = pywb::fit(aarset());
  CHECK(fit.status() == Status::converged && fit.n_params() == 6 && fit.names()[2] == "shape[2]");
  CHECK_CLOSE(fit.loglik(), -202.506, 3e-6);  // Freels (2013).
  CHECK_CLOSE(fit.aic(), 12 - 2 * fit.loglik(), 1e-15);
  CHECK_CLOSE(fit.bic(), 6 * std::log(50.0) - 2 * fit.loglik(), 1e-15);
  CHECK_CLOSE(fit.cov()[7], fit.se()[1] * fit.se()[1], 1e-12);
}

TEST(the_exponential_has_its_closed_form_limits) {
  const pywb::Fit fit =
      pywb::fit(LifeData({3, 5, 8, 20}, {true, true, false, true}, {{1, 2, 1, 1}}), "exponential");
  const double scale = 41.0 / 4, z = 1.959963984540054;
  CHECK_CLOSE(fit.dist().value("scale"), scale, 1e-12);
  CHECK_CLOSE(fit.ci("scale").upper, scale * std::exp(z / 2), 1e-10);
  CHECK_CLOSE(fit.mean().lower, scale * std::exp(-z / 2), 1e-6);
  CHECK_CLOSE(fit.hazard(3).upper, std::exp(z / 2) / scale, 1e-10);
  CHECK_CLOSE(fit.reliability(3).lower, std::exp(-3 * std::exp(z / 2) / scale), 1e-10);
  const pywb::Estimate b10 = fit.quantile(0.1, {0.975, Method::profile, pywb::Side::lower});
  const double ratio = b10.value / b10.lower;
  CHECK_CLOSE(8 * (ratio - 1 - std::log(ratio)), z * z, 1e-6);
  CHECK(std::isinf(b10.upper) && b10.notes.empty());
}

TEST(the_bootstrap_is_near_the_likelihood_limits_in_a_large_sample) {
  const pywb::Fit fit = pywb::fit(LifeData(weibull(2, 9).rvs(300, 1)), "weibull");
  const pywb::Estimate wald = fit.ci("shape"), drawn = fit.ci("shape", {0.95, Method::bootstrap});
  CHECK_CLOSE(drawn.lower, wald.lower, 0.03);
  CHECK_CLOSE(drawn.upper, wald.upper, 0.03);
  CHECK(!fit.ci("shape", {0.95, Method::bootstrap, pywb::Side::both, 5}).notes.empty());
}

// The score against differences, and the quantiles against the tails, hold each family's formula to itself on
// this processor. The Python suite holds it to mpmath.
TEST(every_named_model_fits_every_kind_of_row) {
  const LifeData ages = mixed_rows(48, 5), cycles = mixed_rows(48, 5, true);
  for (const std::string& name : pywb::model_names()) {
    if (name == "competing-risks") continue;
    const bool discrete = name.rfind("weibull-i", 0) == 0;
    const LifeData& data = discrete ? cycles : ages;
    const pywb::Fit fit = pywb::fit(data, name);
    const pywb::Distribution& d = fit.dist();
    check_close(d.loglik(data), fit.loglik(), 1e-8, name);
    if (discrete)
      check(d.cdf(d.ppf(0.6)) >= 0.6 && d.cdf(d.ppf(0.6) - 1) < 0.6, name + "'s quantile");
    else
      check_close(d.cdf(d.ppf(0.6)), 0.6, 1e-7, name + "'s quantile");
    check(fit.status() == Status::converged || !fit.notes().empty(), name + " has no note");
    if (fit.status() != Status::converged) continue;
    const pywb::Derivatives found = d.derivatives(data);
    const std::size_t n = d.values().size();
    for (std::size_t i = 0; i < n; ++i) {
      if (!(fit.se()[i] > 0) || name == "weibull-mixture") continue;
      const double curvature = found.information[i * n + i], step = 1e-3 / std::sqrt(curvature);
      std::vector<double> up = d.values(), down = up;
      up[i] += step, down[i] -= step;
      const double above = d.with_values(up).loglik(data), below = d.with_values(down).loglik(data);
      check_close((above - below) / 2, 0, 0, name + "'s slope", 1e-7);
      check_close((2 * found.loglik - above - below) / step / step, curvature, 1e-2, name + "'s curvature");
    }
  }
}

TEST(fixed_values_and_instances_are_honoured) {
  const pywb::Fit held = pywb::fit(aarset(), "poly-weibull", {0, {{"shape", {1, std::nan("")}}}});
  CHECK(held.n_params() == 3 && held.dist().value("shape[0]") == 1 && held.se()[0] == 0);
  const pywb::Distribution two = pywb::compose("Series", {weibull(1, 50), weibull(9, 80)});
  CHECK_CLOSE(pywb::fit(aarset(), two).loglik(), pywb::fit(aarset(), "bi-weibull").loglik(), 1e-9);
}

TEST(known_causes_are_separate_weibull_fits) {
  const std::vector<double> t{2, 3, 5, 7, 11, 13, 17, 19};
  const LifeData data(t, {}, {{}, {}, {}, {"seal", "gear", "seal", "seal", " gear", "gear", "seal", "gear"}});
  const pywb::Fit gear =
      pywb::fit(LifeData(t, {false, true, false, false, true, true, false, true}), "weibull");
  CHECK((data.labels() == std::vector<std::string>{"gear", "seal"}));
  CHECK_CLOSE(pywb::fit(data, "competing-risks").dist().value("shape[0]"), gear.dist().value("shape"), 1e-8);
}

TEST(what_cannot_be_fitted_says_why) {
  using Bad = std::invalid_argument;
  using Times = std::vector<double>;
  check_throws<pywb::DataError>("row 1", [] { LifeData(Times{1, std::nan("")}); });
  check_throws<pywb::DataError>("event has 1 values", [] { LifeData(Times{1, 2}, {true}); });
  check_throws<pywb::DataError>("row 1", [] { LifeData(Times{1, 2}, {}, {{}, {}, {}, {"a", "a+"}}); });
  check_throws<pywb::DataError>("row 2", [] { pywb::fit(LifeData(Times{1, 2, -3})); });
  check_throws<pywb::DataError>("labels", [] { pywb::fit(aarset(), "competing-risks"); });
  check_throws<pywb::NoMaximumError>("failures", [] { pywb::fit(LifeData(Times{1, 2}, {false, false})); });
  check_throws<Bad>("tri-weibull", [] { pywb::fit(aarset(), "Weibull"); });
  check_throws<Bad>("unclear", [] { pywb::fit(aarset(), "bi-weibull", {3}); });
  check_throws<Bad>("no modes", [] { pywb::fit(aarset(), "gamma", {3}); });
  check_throws<Bad>("level is 95", [] { pywb::fit(aarset()).mean({95}); });
  check_throws<Bad>("p is 10", [] { pywb::fit(aarset()).quantile(10); });
}
