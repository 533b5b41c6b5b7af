#include "check.hpp"
#include "samples.hpp"

using pywb::LifeData;

TEST(the_likelihood_ratio_of_a_special_case_follows_chi_squared) {
  const pywb::Fit simpler = pywb::fit(aarset(), "exponential"), fuller = pywb::fit(aarset(), "weibull");
  const pywb::Significance test = pywb::likelihood_ratio(simpler, fuller);
  CHECK(!test.is_simulated && test.name == "weibull against exponential");
  CHECK_CLOSE(test.statistic, 2 * (fuller.loglik() - simpler.loglik()), 1e-14);
  CHECK_CLOSE(test.pvalue, std::erfc(std::sqrt(test.statistic / 2)), 1e-12);
}

TEST(simulation_rejects_one_weibull_for_a_bathtub) {
  const pywb::Fit fit = pywb::fit(aarset(), "weibull");
  const pywb::Significance test = pywb::another_mode(fit, {99, 1});
  CHECK(test.is_simulated && test.pvalue == 0.01 && pywb::gof(fit, {99, 1}).ad.pvalue == 0.01);
}

TEST(a_ranking_weighs_each_model_once) {
  const LifeData data({3, 5, 6, 8, 9, 11, 14});
  const pywb::Comparison found =
      pywb::compare(data, {"exponential", "poly-weibull", "weibull"}, pywb::Criterion::aic);
  const double odds = std::exp((pywb::fit(data, "weibull").aic() - pywb::fit(data, "exponential").aic()) / 2);
  CHECK(found.failed.empty() && found.ranked.size() == 3 && found.ranked[1].weight == 0);
  CHECK(found.ranked[2].model == "exponential");
  CHECK_CLOSE(found.ranked[2].weight, odds / (1 + odds), 1e-9);
}

TEST(the_required_effectiveness_of_an_exponential_has_a_closed_form) {
  const pywb::Fit fit = pywb::fit(LifeData({3, 5, 8, 20}), "exponential");
  CHECK_CLOSE(pywb::required_effectiveness(fit.dist(), {100}), 1 - 9 * std::log(2.0) / 100, 1e-12);
  const double lower = fit.quantile(0.5, {0.9, pywb::Method::profile, pywb::Side::lower}).lower;
  CHECK_CLOSE(pywb::required_effectiveness(fit, {100}, 0.9), 1 - lower / 100, 1e-7);
}

TEST(calibrated_limits_on_the_remaining_life_of_an_exponential_follow_chi_squared) {
  const pywb::Fit fit = pywb::fit(LifeData({3, 5}, {true, false}), "exponential");
  pywb::LimitOptions options{0.9, pywb::Method::calibrated, pywb::Side::upper};
  options.given = 40;
  const pywb::Estimate left = fit.mean(options);
  CHECK_CLOSE(left.upper, -8 / std::log(0.9), 1e-10);
  CHECK(left.notes.back() == "technique: exact, for a known shape");
}

TEST(one_weibull_for_a_bathtub_is_doubted) {
  CHECK(pywb::fit(aarset(), "weibull").doubts().at(0).find("poly-weibull") != std::string::npos);
  CHECK(pywb::fit(aarset(), "bi-weibull").doubts().empty());
}

TEST(notes_call_causes_by_their_labels) {
  const LifeData data({3, 5, 6, 8, 9, 11}, {},
                      {{}, {}, {}, {"seal\n", "wear", "seal", " wear ", "wear", "wear"}});
  const pywb::Fit fit = pywb::fit(data, "competing-risks");
  CHECK(fit.notes().at(0).rfind("cause 'seal' rests on only 2", 0) == 0);
}

TEST(weibayes_with_no_failures_is_the_success_run) {
  const LifeData passed({1000}, {false}, {{29}});
  CHECK_CLOSE(pywb::Weibayes(passed, 2).reliability(1000).lower, std::pow(0.05, 1.0 / 29), 1e-12);
  CHECK_CLOSE(pywb::Weibayes(passed, 2).quantile(1 - std::pow(0.1, 1.0 / 29), 0.9).lower, 1000, 1e-12);
}
