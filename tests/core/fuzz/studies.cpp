#include "analyses.hpp"

namespace {

using pywb::Life;

pywb::LimitOptions read_options(Reader& in) {
  constexpr pywb::Method methods[] = {pywb::Method::calibrated, pywb::Method::wald, pywb::Method::profile};
  const pywb::Method method = methods[in.below(3)];
  return {0.9, in.has_slow_limits && !is_slow_run() ? pywb::Method::wald : method,
          static_cast<pywb::Side>(in.below(3))};
}

void check(const pywb::Estimate& found) { require(!(found.lower > found.upper), "a pair of limits cross"); }

void ask(Reader& in, const Life& life) {
  const std::size_t which = in.below(4);
  const pywb::LimitOptions options = read_options(in);
  const double x = in.number();
  trace("limits", {double(which), double(options.method), double(options.side), x});
  if (which == 0) check(life.quantile(x < 1 ? x : 0.1, options));
  if (which == 1) check(life.reliability(x, options));
  if (which == 2 && (!in.has_slow_limits || is_slow_run())) pywb::forecast(life, {x}, {{0, 1}, {10, 3}});
}

void ask(Reader& in, const pywb::Estimates& fit) {
  trace("fitted", fit.values());
  require(std::isfinite(fit.loglik()), "a fit's log-likelihood is not finite");
  require(fit.status() == pywb::Status::converged || !fit.notes().empty(), "a status has no note");
  if (const std::size_t place = in.below(32); place < fit.names().size())
    check(fit.ci(fit.names()[place], read_options(in)));
}

Life read_life(Reader& in, const pywb::LifeData& data, std::size_t form) {
  if (form % 4 == 0) return pywb::fit(data, "weibull");
  if (form % 4 == 1) return pywb::fit(data, "lognormal");
  const double shape = in.number(), scale = in.number();
  trace("shape and scale", {shape, scale});
  if (form % 4 == 2) return pywb::distribution("Weibull", {{"shape", shape}, {"scale", scale}});
  return pywb::Weibayes(pywb::LifeData({scale, scale}, {false, false}), shape);
}

void systems(Reader& in, std::size_t which, std::size_t form) {
  const pywb::LifeData data = read_data(in);
  const Life a = pywb::fit(data, "weibull"), b = read_life(in, data, form);
  const double x = in.number();
  trace("at", {x});
  if (which == 3)
    return check(form < 4 ? pywb::stress_strength(a, b, read_options(in))
                          : pywb::life_ratio(a, b, x, read_options(in)));
  constexpr const char* structures[] = {"a and b", "a or b", "2 of 3 a and b", "(a and b) or a"};
  const pywb::System system(structures[in.below(4)], {{"a", a}, {"b", b}});
  if (which == 0) ask(in, system);
  if (which == 1) system.importance(x);
  if (which == 2) check(system.availability({{"a", x}, {"b", 1}}, read_options(in)));
}

void maintenance(Reader& in, std::size_t which, std::size_t form) {
  namespace plan = pywb::maintenance;
  const Life life = read_life(in, read_data(in), form);
  const double x = in.number(), y = in.number();
  trace("at", {x, y});
  if (which < 2)
    require(!(plan::replacement(life, x, y, static_cast<plan::Policy>(2 * which)).cost_rate.value < 0),
            "a cost is negative");
  if (which == 2) require(!(plan::renewals(life, x).value < 0), "the renewals are negative");
  if (which == 3) require(plan::spares(life, x, {{form < 4 ? 0 : y}, {5}}) >= 0, "the spares are negative");
}

void plans(Reader& in, std::size_t which, std::size_t form) {
  namespace plan = pywb::planning;
  Numbers x(6);
  for (double& value : x) value = in.number();
  trace("guesses", x);
  const double share = x[0] < 1 ? x[0] : 0.9;
  if (which == 0)
    require(plan::demonstration(share, x[1], x[2], {0.9, form}).units > double(form),
            "a plan has too few units");
  if (which == 1) plan::demonstration(share, x[1], x[2], {0.9, form, std::floor(x[3])});
  if (which == 2)
    plan::sample_size(pywb::distribution("Weibull", {{"shape", x[1]}, {"scale", x[2]}}), {x[3], share, x[4]});
  if (which == 3)
    plan::accelerated_test({40, static_cast<pywb::Law>(form % 6), x[0], x[1], x[2], x[3], x[4], -x[5]});
}

Numbers read_rising(Reader& in, std::size_t count) {
  Numbers times;
  for (double time = 0; times.size() < count;) times.push_back(time += in.number());
  trace("times", times);
  return times;
}

void growth(Reader& in, std::size_t which) {
  const Numbers times = read_rising(in, 1 + in.below(most_rows));
  Numbers counts;
  while (counts.size() < times.size()) counts.push_back(std::floor(in.number()));
  trace("counts", counts);
  if (which == 0) check(pywb::growth::crow_amsaa(times).mtbf);
  if (which == 1) check(pywb::growth::crow_amsaa(times, times.back() + counts[0]).mtbf);
  if (which == 2) check(pywb::growth::crow_amsaa_by_period(times, counts).mtbf);
  if (which == 3) pywb::growth::duane(times);
}

void repairs(Reader& in, std::size_t which, std::size_t form) {
  namespace repairable = pywb::repairable;
  repairable::Histories log;
  repairable::Options options{static_cast<repairable::Repair>(form % 3), form == 3 || form == 4, {{"x", {}}}};
  for (std::size_t system = 1 + in.below(4); system-- > 0;) {
    const Numbers times = read_rising(in, 1 + in.below(7));
    for (std::size_t i = 0; i < times.size(); ++i) {
      log.system.push_back(std::to_string(system));
      log.time.push_back(times[i]);
      log.event.push_back(i + 1 < times.size());
      options.covariates[0].values.push_back(double(system));
    }
  }
  if (which == 0) return form % 2 ? void(repairable::mcf(log)) : void(repairable::trend(log));
  if (form < 6) options.covariates.clear();
  const repairable::RepairFit fit = repairable::fit(log, options);
  const double x = in.number();
  trace("at", {x});
  if (which == 1) ask(in, fit);
  if (which == 2) check(fit.rate(x, Numbers(options.covariates.size(), 1), read_options(in)));
  if (which == 3) fit.forecast({x});
}

void warranty(Reader& in, std::size_t which, std::size_t form) {
  const std::size_t rows = 1 + in.below(most_rows);
  Numbers time, count;
  std::vector<bool> failed;
  pywb::warranty::Details details{{}, {}, {}, form % 2 == 1};
  for (std::size_t i = 0; i < rows; ++i) {
    const double age = details.is_daily ? std::floor(std::min(in.number(), 1000.0)) : in.number(),
                 delay = double(in.below(8));
    time.push_back(age);
    failed.push_back(i % 3 != 0);
    count.push_back(failed.back() ? 1 : 50);
    details.now.push_back(age + delay + double(in.below(16)));
    if (form & 2) details.delay.push_back(delay);
    if (form & 4) details.usage.push_back(age * in.number());
  }
  pywb::warranty::Terms terms{in.below(2) ? infinity : 16 + in.number()};
  if (form & 4) terms.usage_limit = 256 + in.number();
  trace("time", time), trace("now", details.now), trace("delay", details.delay),
      trace("usage", details.usage);
  trace("terms", {terms.warranty, terms.usage_limit.value_or(infinity)});
  const pywb::LifeData data(time, failed, {count});
  const pywb::warranty::WarrantyFit fit = pywb::warranty::fit(data, terms, details);
  if (which == 0) ask(in, fit);
  if (which == 1) check(fit.life().quantile(0.1, read_options(in)));
  if (which == 2) fit.forecast({in.number()}, pywb::survivors(data));
}

void batches(Reader& in, std::size_t which, std::size_t form) {
  constexpr const char* models[] = {"weibull", "lognormal", "normal"};
  if (which == 3) {
    Numbers strengths(1 + in.below(most_rows));
    for (double& strength : strengths) strength = in.number();
    trace("strengths", strengths);
    return void(pywb::allowables(strengths, read_labels(in, strengths.size()), form < 3 ? models[form] : ""));
  }
  const pywb::LifeData data = read_data(in);
  const pywb::BatchFit fit = pywb::fit_batches(data, read_labels(in, data.size()), models[form % 3]);
  if (which == 0) ask(in, fit);
  if (which == 1) ask(in, fit.life());
  if (which == 2) fit.effects(), fit.test();
}

// Readings of no order are refused at once, so these lie about a line for each unit.
void degradation(Reader& in, std::size_t which, std::size_t form, bool is_destructive) {
  pywb::degradation::Paths paths;
  const std::size_t units = 1 + in.below(6), has_stress = in.below(4) == 1;
  const double noise = in.number() / 64;
  if (has_stress) paths.covariates.push_back({"x", {}, pywb::Law::power});
  for (std::size_t unit = 0; unit < units; ++unit) {
    const double slope = in.number();
    for (double t : read_rising(in, 1 + in.below(5))) {
      if (!is_destructive) paths.unit.push_back(std::to_string(unit));
      if (is_destructive) paths.censored.push_back(in.below(8) == 1);
      if (has_stress) paths.covariates[0].values.push_back(double(1 + unit % 2));
      paths.time.push_back(t);
      paths.value.push_back(1 + slope * t / 16 + noise * double(in.below(16)) / 16);
    }
  }
  const double threshold = 1 + in.number();
  trace("values", paths.value), trace("threshold and stress", {threshold, double(has_stress)});
  constexpr const char *forms[] = {"linear", "exponential", "power", "asymptotic",
                                   "paris",  "wiener",      "gamma"},
                       *losses[] = {"lognormal", "normal", "weibull"};
  in.has_slow_limits = !is_destructive && form % 7 >= 2 && form % 7 <= 4;
  const auto fit = is_destructive ? pywb::degradation::destructive(paths, threshold, losses[form % 3])
                                  : pywb::degradation::fit(paths, threshold, forms[form % 7]);
  if (which == 0) ask(in, fit);
  if (which == 1) ask(in, fit.life(Numbers(has_stress, 1)));
  if (which == 2) fit.doubts();
  if (which == 3) fit.remaining("0");
}

void fatigue(Reader& in, std::size_t which, std::size_t form) {
  const pywb::LifeData data = read_data(in);
  const Numbers stress = read_stress(in, data.size());
  in.has_slow_limits = true;
  const auto fit = pywb::degradation::fatigue_limit(data, stress, form % 2 ? "weibull" : "lognormal");
  if (which == 0) ask(in, fit);
  if (which == 1) check(fit.life(stress[0]).quantile(0.1, read_options(in)));
  if (which == 2) check(fit.strength(in.number(), 0.1, read_options(in)));
}

}  // namespace

void study(Reader& in) {
  const std::size_t request = in.below(40), kind = request / 4, which = request % 4, form = in.below(8);
  trace("study", {double(kind), double(which), double(form)});
  if (kind == 0) systems(in, which, form);
  if (kind == 1) maintenance(in, which, form);
  if (kind == 2) plans(in, which, form);
  if (kind == 3) growth(in, which);
  if (kind == 4) repairs(in, which, form);
  if (kind == 5) warranty(in, which, form);
  if (kind == 6) batches(in, which, form);
  if (kind == 7 || kind == 8) degradation(in, which, form, kind == 8);
  if (kind == 9) fatigue(in, which, form);
}
