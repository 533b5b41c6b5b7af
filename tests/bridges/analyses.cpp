// Prints figures from the C++ analyses, one line for each. test_cpp_analyses.py writes the data, and checks
// them.
#include <cstdio>
#include <pywb/pywb.hpp>

#include "columns.hpp"

using namespace pywb;

static void show(const char* name, const std::vector<double>& figures) {
  std::printf("%s", name);
  for (double figure : figures) std::printf(" %.17g", figure);
  std::printf("\n");
}

static void show(const char* name, const Estimate& found) {
  show(name, std::vector{found.value, found.lower, found.upper});
}
static void show(const char* name, const Forecast& found) {
  show(name, std::vector{found.expected[0], found.lower[0], found.upper[0]});
}

static std::vector<std::string> labels(const std::vector<double>& codes) {
  std::vector<std::string> all;
  for (double code : codes) all.push_back(std::to_string(int(code)));
  return all;
}

static std::vector<bool> flags(const std::vector<double>& codes) { return {codes.begin(), codes.end()}; }

int main() {
  const LifeData data(lives);
  const Fit pump = fit(data, "weibull");
  const Distribution motor = distribution("Weibull", {{"shape", 1.5}, {"scale", 900}});
  const Weibayes valve(LifeData({500, 500, 500}, {false, false, false}), 2);
  const System skid("motor and valve and (left or right)",
                    {{"left", pump}, {"right", pump}, {"motor", motor}, {"valve", valve}});
  show("system", skid.quantile(0.1));
  show("availability", skid.availability({{"left", 2}, {"right", 2}, {"motor", 9}, {"valve", 1}}));
  show("importance", std::vector{skid.importance(60)[2].birnbaum, skid.importance(60)[2].variance_share});
  show("stress_strength", stress_strength(pump, motor));
  show("life_ratio", life_ratio(motor, pump));
  show("replacement", maintenance::replacement(pump, 1, 10).age);
  show("renewals", maintenance::renewals(pump, 300));
  show("spares", std::vector{maintenance::spares(pump, 300, {{0}, {8}}),
                             maintenance::spares(pump, 300, {{10, 90}, {3, 4}})});

  const planning::Demonstration plan = planning::demonstration(0.9, 40, 2, {0.95, 1, 12});
  show("demonstration", std::vector{plan.duration, planning::pass_probability(plan, pump)});
  show("sample_size", std::vector{planning::sample_size(motor, {600, 0.1, 1.5})});
  const auto plans = planning::accelerated_test({60, Law::arrhenius, 40, 120, 2000, 2, -12, 7000});
  show("accelerated_test",
       std::vector{plans.optimal.levels[0], plans.compromise.units[0], plans.compromise.se});
  show("growth", growth::crow_amsaa(failure_times, 5000).mtbf);
  show("periods", growth::crow_amsaa_by_period({100, 250, 600, 900}, {9, 7, 8, 4}, {0.9, Side::lower}).shape);
  show("duane",
       std::vector{growth::duane(failure_times).slope, growth::PlanningCurve(5, 30, 0.3).mtbf_at(300)});

  const repairable::Histories log{labels(log_system), log_time, flags(log_event)};
  const auto repairs = repairable::fit(log, {repairable::Repair::minimal, false, {{"load", log_load}}});
  show("mcf", std::vector{repairable::mcf(log).upper.back(), repairable::trend(log).statistic});
  show("rate", repairs.rate(50, {2}));
  show("repairs", repairs.forecast({20}));

  const BatchFit batches = fit_batches(data, labels(batch));
  show("batches", batches.life().quantile(0.1));
  show("batch_sd", std::vector{batches.value("batch_sd"), batches.test().pvalue, batches.effects()[1].shift});
  RegressionOptions in_batches;
  in_batches.batch = labels(batch);
  show("regression_in_batches", regress(data, {{"x", x}}, "weibull", in_batches).ci("batch_sd"));
  const Allowables basis = allowables(lives, labels(batch));
  show("allowables", std::vector{basis.a_basis, basis.b_basis, basis.handbook_b});
  show("stars", std::vector{gof(pump, {9}).w_star, gof(pump, {9}).a_star});

  const LifeData claims(claim_age, flags(claim_event), {claim_count});
  const auto ended = warranty::fit(claims, {12});
  const auto late = warranty::fit(claims, {12, {}, distribution("Exponential", {{"scale", 1}})});
  show("warranty", ended.life().quantile(0.01));
  show("claims", ended.forecast({3}, survivors(claims)));
  show("delay", late.life().quantile(0.01));
  show("late_claims", late.forecast({3}, survivors(claims)));

  const auto wear =
      degradation::fit({labels(unit), reading_time, reading, {}, {{"celsius", celsius, Law::arrhenius}}}, 10);
  show("degradation", wear.life({30}).quantile(0.1));
  show("error_sd", wear.ci("error_sd"));
  show("remaining", std::vector{wear.remaining("3")->median()});
  show("destructive",
       degradation::destructive({{}, reading_time, reading}, 10, "normal").life().quantile(0.1));
  show("fatigue",
       degradation::fatigue_limit(LifeData(cycles, flags(broke)), stress, "lognormal").strength(1e6));
}
