// Groups, regression, nonparametric estimates, posteriors and forecasts, against closed forms.
#include "check.hpp"
#include "samples.hpp"

using pywb::LifeData;
using Numbers = std::vector<double>;
namespace nonparametric = pywb::nonparametric;

namespace {

// Two groups with 3 failures in 20 hours, and 2 in 60.
LifeData two_groups() {
  return LifeData({2, 10, 5, 20, 6, 30, 7}, {true, true, true, true, true, false, false});
}
const std::vector<std::string> sites{"b", "a", "b", "a", "b", "a", "b"};
const double gain_of_two_means = 2 * (5 * std::log(80.0 / 5) - 3 * std::log(20.0 / 3) - 2 * std::log(30.0));

}  // namespace

TEST(the_product_limit_estimates_follow_the_risk_sets) {
  const LifeData data({1, 2, 3, 4}, {true, false, true, false});
  const auto curve = nonparametric::kaplan_meier(data, 0.9);
  CHECK(curve.time == Numbers({1, 3}) && curve.at_risk == Numbers({4, 2}));
  CHECK_CLOSE(curve.survival[1], 0.375, 1e-15);
  CHECK(curve.lower[1] < 0.375 && curve.lower[1] > nonparametric::kaplan_meier(data, 0.99).lower[1]);
  CHECK_CLOSE(nonparametric::nelson_aalen(data).cumulative[1], 0.75, 1e-15);
  CHECK_CLOSE(nonparametric::turnbull(data).survival[1], 0.375, 1e-9);
  CHECK_CLOSE(nonparametric::ranks(data).rank[1], 1 + 4.0 / 3, 1e-15);
  CHECK_CLOSE(nonparametric::rank_regression(data).r_squared, 1, 1e-12);
  CHECK_CLOSE(nonparametric::ttt(LifeData({1, 3})).value[1], 0.5, 1e-15);
  check_throws<std::invalid_argument>("level", [&] { nonparametric::kaplan_meier(data, 95); });
}

TEST(without_suspensions_the_incidence_of_a_cause_is_its_share) {
  pywb::Columns columns;
  columns.mode = {"wear", "seal", "wear", "", "wear + seal"};
  std::string labels;
  for (const auto& cause :
       nonparametric::cumulative_incidence(LifeData({1, 2, 3, 4, 5}, {}, columns)).causes) {
    labels += cause.label + " ";
    CHECK_CLOSE(cause.incidence.back(), cause.label == "wear" ? 0.4 : 0.2, 1e-14);
  }
  check(labels == "(unknown) seal wear seal+wear ", labels);
}

TEST(each_group_has_its_own_fit_or_its_reason) {
  std::vector<std::string> by = sites;
  const auto fits = pywb::fit_groups(two_groups(), by, "exponential");
  CHECK(fits.size() == 2 && fits[0].group == "b");
  CHECK_CLOSE(fits[0].fit->dist().mean(), 20.0 / 3, 1e-9);
  CHECK_CLOSE(fits[1].fit->dist().mean(), 30, 1e-9);
  CHECK_CLOSE(pywb::same_life(two_groups(), by, "exponential", {19}).statistic, gain_of_two_means, 1e-8);
  by[6] = "idle";
  const auto idle = pywb::fit_groups(two_groups(), by, "exponential").at(2);
  CHECK(!idle.fit && !idle.reason.empty());
  check_throws<pywb::DataError>("by has 1", [] { pywb::fit_groups(two_groups(), {"a"}); });
}

TEST(equal_groups_do_not_differ) {
  const LifeData twice({1, 2, 4, 1, 2, 4});
  const std::vector<std::string> by{"a", "a", "a", "b", "b", "b"};
  check_close(pywb::log_rank(twice, by).statistic, 0, 0, "the log-rank statistic", 1e-12);
  check_close(pywb::same_shape(twice, by, "weibull", {19}).statistic, 0, 0, "the likelihood ratio", 1e-7);
}

TEST(a_regression_on_two_settings_passes_through_both_means) {
  const Numbers stress{80, 40, 80, 40, 80, 40, 80};
  using pywb::Law;
  for (const auto& [law, slope] :
       {std::pair(Law::linear, 40.0), std::pair(Law::power, std::log(2.0)),
        std::pair(Law::arrhenius, 1 / 353.15 - 1 / 313.15), std::pair(Law::categorical, 1.0)}) {
    const pywb::Regression fit = pywb::regress(two_groups(), {{"heat", stress, law}}, "exponential");
    CHECK(fit.status() == pywb::Status::converged);
    CHECK(fit.names()[1] == (law == Law::categorical ? "heat=80" : "heat"));
    CHECK_CLOSE(fit.values()[1], std::log(20.0 / 3 / 30) / slope, 1e-8);
    CHECK_CLOSE(fit.se()[1], std::sqrt(1.0 / 2 + 1.0 / 3) / std::abs(slope), 1e-7);
    CHECK_CLOSE(fit.life({40}).mean(), 30, 1e-8);
    CHECK_CLOSE(fit.mean({40}).lower, 30 * std::exp(-1.959963984540054 / std::sqrt(2.0)), 1e-7);
    CHECK_CLOSE(fit.reliability(10, {80}).value, std::exp(-1.5), 1e-8);
    CHECK_CLOSE(fit.test("heat", {19}).statistic, gain_of_two_means, 1e-8);
    CHECK_CLOSE(fit.residuals()[0], 0.3, 1e-8);
    check_throws<std::invalid_argument>("2 values", [&] { fit.life({1, 2}); });
  }
  const pywb::Regression levels = pywb::regress(two_groups(), {{"lot", stress, Law::categorical}});
  check_throws<std::invalid_argument>("levels", [&] { levels.life({60}); });
  check_throws<std::invalid_argument>("Rename", [&] { pywb::regress(two_groups(), {{"shape", stress}}); });
  check_throws<std::invalid_argument>("each row", [&] { pywb::regress(two_groups(), {{"heat", {1, 2}}}); });
}

// The rate then has a gamma posterior, with the shape 1 + 5 and the rate 20 + 80.
TEST(an_exponential_with_a_conjugate_prior_has_a_closed_form) {
  pywb::bayes::Options options;
  options.priors = {{"scale", pywb::distribution("InverseWeibull", {{"shape", 1}, {"scale", 20}})}};
  const pywb::bayes::Posterior found = pywb::bayes::fit(two_groups(), "exponential", options);
  CHECK(found.warnings().empty() && found.rhat() < 1.01 && found.draws().size() == 4000);
  CHECK_CLOSE(found.predictive_sf(10), std::pow(100.0 / 110, 6), 0.02);
  CHECK_CLOSE(found.ci("scale").value, 100 / 5.670161, 0.04);
  CHECK_CLOSE(found.hazard(1).upper, 11.668332 / 100, 0.05);
  const pywb::Forecast ahead = pywb::forecast(found, {10}, {{0}, {1000}});
  CHECK_CLOSE(ahead.expected[0], 1000 * (1 - std::pow(100.0 / 110, 6)), 0.03);
}

TEST(a_forecast_from_a_fit_is_wider_than_one_from_its_estimate) {
  const pywb::Fit fit = pywb::fit(two_groups(), "exponential");
  pywb::Fleet fleet = pywb::survivors(two_groups());
  CHECK(fleet.ages == Numbers({30, 7}) && fleet.units == Numbers({1, 1}));
  fleet.units = {100, 100};
  const pywb::Forecast known = pywb::forecast(fit.dist(), {4}, fleet),
                       fitted = pywb::forecast(fit, {4}, fleet);
  CHECK_CLOSE(known.expected[0], -200 * std::expm1(-4.0 / 16), 1e-8);
  CHECK(fitted.lower[0] < known.lower[0] && fitted.upper[0] > known.upper[0]);
  CHECK(pywb::forecast(fit, {1e4}, fleet).notes.back().find("far beyond") != std::string::npos);
  check_throws<std::invalid_argument>("no units", [&] { pywb::forecast(fit, {4}, {}); });
}
