#include "inference/prediction/forecast.hpp"

#include <algorithm>

#include "fitting/warranty.hpp"
#include "inference/limit_notes.hpp"
#include "inference/prediction/mode_shares.hpp"
#include "inference/prediction/wear_out.hpp"
#include "inference/prediction/weibull_counts.hpp"
#include "numerics/scalar.hpp"
#include "numerics/text.hpp"

namespace pywb::core {
namespace {

constexpr std::size_t most_periods = 1000, most_sales = 1000;
// Each draw sees the fleet in about this many groups of like age, and a rough check sees it in fewer.
constexpr double groups_for_draws = 120, rough_groups = 30;
constexpr std::size_t most_draws = 4000, rough_draws = 40;
// Each draw of claims takes a convolution.
constexpr std::size_t most_claim_draws = 1000;
// The chances of claims share their work, so they are found in larger blocks.
constexpr std::size_t cohorts_in_a_block = 256, claim_cohorts_in_a_block = 4096;

// Those that are still under warranty.
Cohorts cohorts_of(const ForecastRequest& request) {
  Cohorts all;
  all.reserve(request.ages.size() + request.sold.size());
  for (std::size_t i = 0; i < request.ages.size(); ++i) {
    if (request.units.at(i) > 0 && request.ages[i] < request.warranty)
      all.push_back({request.ages[i], request.units[i], false});
  }
  for (std::size_t i = 0; i < request.sold.size(); ++i) {
    if (request.sold[i] > 0) all.push_back({-request.sale_times.at(i), request.sold[i], true});
  }
  return all;
}

std::vector<Cumulants> of_every_cohort(const UncertainLife& life, const Cohorts& cohorts,
                                       const ForecastRequest& request) {
  std::vector<Cumulants> sums(request.ahead.size());
  for (auto first = cohorts.begin(); first < cohorts.end();) {
    check_interrupt();
    const std::size_t block = life.is_of_claims ? claim_cohorts_in_a_block : cohorts_in_a_block;
    const auto last = first + std::min(std::ptrdiff_t(block), cohorts.end() - first);
    Schedule(life, {first, last}, request.ahead, request.warranty, false)
        .add_cumulants(life.typical(), sums.data());
    first = last;
  }
  return sums;
}

CountTable exact_count(const Schedule& schedule, const Vector& chances, std::size_t period) {
  const Cohorts& cohorts = schedule.cohorts();
  CountTable table;
  for (std::size_t i = 0; i < cohorts.size(); ++i)
    table = sum_of_counts(table, binomial_table(cohorts[i].units, chances[period * cohorts.size() + i]));
  return table;
}

// The counts under each draw of any life.
class DrawnCounts {
 public:
  DrawnCounts(const UncertainLife& life, const Schedule& schedule, bool is_exact) : schedule_(schedule) {
    const std::vector<Model> draws = life.some_draws(life.is_of_claims ? most_claim_draws : most_draws);
    const std::size_t periods = schedule.periods();
    drawn_.resize(draws.size() * periods);
    constexpr std::size_t draws_for_a_thread = 500;
    parallel_for(draws.size(), all_workers, draws_for_a_thread,
                 [&](std::size_t d) { schedule.add_cumulants(draws[d], &drawn_[d * periods]); });
    if (is_exact) chances_ = schedule.chances(life.typical());
  }

  // As WeibullCounts::add_to.
  double add_to(CountMixture& mixture, std::size_t period, double ratio) const {
    double sum = 0;
    for (std::size_t place = period; place < drawn_.size(); place += schedule_.periods()) {
      const Cumulants& own = drawn_[place];
      sum += ratio * own.mean;
      if (!chances_.empty() && own.variance <= large_variance) {
        mixture.add(exact_count(schedule_, chances_, period));
      } else {
        mixture.add(Cumulants{ratio * own.mean, ratio * own.variance, ratio * own.third});
      }
    }
    return sum / double(drawn_.size() / schedule_.periods());
  }

 private:
  const Schedule& schedule_;
  std::vector<Cumulants> drawn_;
  Vector chances_;  // Those of a known life, if every age has a group of its own.
};

// The expected counts and their limits. `shares` are those of any modes.
Forecast counts_of(const UncertainLife& life, const Cohorts& cohorts, const ForecastRequest& request,
                   const std::vector<Vector>& shares = {}) {
  const std::size_t periods = request.ahead.size();
  const double tail = (1 - request.level) / (request.side == LimitSide::both ? 2 : 1);
  const std::vector<Cumulants> whole = of_every_cohort(life, cohorts, request);
  const std::optional<WeibullCounts> of_weibulls = WeibullCounts::of(
      life, cohorts, request.ahead.back(), request.warranty, whole.back().mean, std::min(tail, 1 - tail));
  const Schedule schedule(life, of_weibulls ? of_weibulls->groups() : grouped(cohorts, groups_for_draws),
                          request.ahead, request.warranty, !of_weibulls);
  std::vector<Cumulants> of_groups(periods);
  schedule.add_cumulants(life.typical(), of_groups.data());
  std::optional<DrawnCounts> of_draws;
  if (!of_weibulls)
    of_draws.emplace(life, schedule, life.is_known() && schedule.cohorts().size() == cohorts.size());

  Forecast found{Vector(periods), Vector(periods), Vector(periods, infinity)};
  for (std::size_t k = 0; k < periods; ++k) {
    check_interrupt();
    // What the grouping of ages changes for one life, it changes in nearly the same ratio for the others.
    const double ratio = of_groups[k].mean > 0 ? whole[k].mean / of_groups[k].mean : 1;
    CountMixture mixture;
    const double mean = of_weibulls ? of_weibulls->add_to(mixture, request.ahead[k], ratio)
                                    : of_draws->add_to(mixture, k, ratio);
    found.expected[k] = life.estimate ? whole[k].mean : mean;
    if (request.side != LimitSide::upper && !life.is_pessimistic) found.lower[k] = mixture.quantile(tail);
    if (request.side != LimitSide::lower) found.upper[k] = mixture.quantile(1 - tail);
    // The direct method of Tian, Meng, Nordman and Meeker takes one less, to allow for the counts being
    // whole.
    if (life.estimate && !life.is_known()) found.lower[k] = std::max(found.lower[k] - 1, 0.0);
    Vector own_shares;
    for (const Vector& of_mode : shares) own_shares.push_back(of_mode[k]);
    if (!request.costs.costs.empty()) add_costs(found, request, mixture, own_shares, found.expected[k]);
  }
  return found;
}

void add_scenario(Forecast& found, const UncertainLife& life, const Cohorts& cohorts,
                  ForecastRequest request) {
  if (request.side == LimitSide::lower || !(request.wear_out || life.has_chosen_modes())) return;
  const double shape = request.wear_out.value_or(usual_wear_out);
  if (life.problem && !life.problem->is_row_by_row())
    throw std::invalid_argument(
        "a wear-out scenario cannot be added to a fit with a delay, a usage or batches.");
  const UncertainLife scenario = with_wear_out(life, shape);
  request.costs = {};
  request.level = request.side == LimitSide::both ? (1 + request.level) / 2 : request.level;
  request.side = LimitSide::upper;
  found.wear_out = shape;
  found.upper_if_wear_out = counts_of(scenario, cohorts, request).upper;
  // Beside a life that is already steeper, the mode would lower the limit.
  for (std::size_t k = 0; k < found.upper.size(); ++k)
    found.upper_if_wear_out[k] = std::max(found.upper_if_wear_out[k], found.upper[k]);
  extend(found.notes, scenario.remarks);
}

// Every forecast takes its oldest units a little beyond the data. It matters once they go this many times as
// far, and this share of the failures comes at ages that no unit has reached.
void caution_if_beyond_data(Forecast& found, const UncertainLife& life, const Cohorts& cohorts,
                            const ForecastRequest& request) {
  constexpr double well_beyond = 1.25, much = 0.1;
  const double oldest = life.oldest_seen();
  double end = -infinity;
  for (const Cohort& cohort : cohorts) end = std::max(end, cohort.age + request.ahead.back());
  end = std::min(end, life.is_of_claims ? terms_of(*life.problem).warranty : request.warranty);
  if (!(oldest > 0 && end > well_beyond * oldest)) return;
  const auto expected = [&](double warranty) {
    Cumulants sum;
    const Schedule schedule(life, grouped(cohorts, rough_groups), {request.ahead.back()}, warranty, false);
    for (const Model& one : life.estimate ? std::vector{*life.estimate} : life.some_draws(rough_draws))
      schedule.add_cumulants(one, &sum);
    return sum.mean;
  };
  const double all = expected(end), beyond = 1 - expected(oldest) / all;
  if (beyond < much && !is_far_beyond(end, oldest)) return;
  found.notes.push_back(Remark::caution(
      "extrapolation",
      "the forecast runs to the age " + rounded_text(end, 4) + ", " +
          (is_far_beyond(end, oldest) ? "far " : "") + "beyond the oldest unit, whose age is " +
          rounded_text(oldest, 4) + "." +
          (beyond >= much ? " About " + rounded_text(std::round(100 * beyond)) +
                                "% of the expected failures come at ages that no unit has reached."
                          : "") +
          " That is an extrapolation, and the limits hold only if no new failure mode begins there."));
}

void note_assumptions(Forecast& found, const UncertainLife& life) {
  extend(found.notes, life.warnings);
  extend(found.notes, life.remarks);
  if (life.is_known())
    found.notes.push_back(Remark::aside("known_life",
                                        "the life is taken as known, so the limits allow for chance but not "
                                        "for uncertainty in its parameters."));
  const auto differs = [&](const Model& draw) {
    return draw.values().size() != life.draws[0].values().size();
  };
  if (std::any_of(life.draws.begin(), life.draws.end(), differs))
    found.notes.push_back(Remark::caution("unseen_modes",
                                          "this posterior allows for failure modes that the data do not yet "
                                          "show. Beyond the ages that were seen, "
                                          "its forecast depends heavily on the prior for their shapes."));
  for (std::size_t k = 0; k < found.expected.size(); ++k) {
    // The limits are whole numbers, so they hold an estimate that lies within one of them.
    const auto note =
        note_if_outside("the failures to come", found.expected[k], found.lower[k] - 1, found.upper[k] + 1);
    if (!note) continue;
    found.notes.push_back(*note);
    break;
  }
}

double unreported(const UncertainLife& life, const ForecastRequest& request) {
  const Vector failed = claim_chances(*life.problem, *life.estimate, request.ages, false),
               claimed = claim_chances(*life.problem, *life.estimate, request.ages);
  double sum = 0;
  for (std::size_t i = 0; i < failed.size(); ++i)
    sum += request.units[i] * std::max(failed[i] - claimed[i], 0.0) / (1 - claimed[i]);
  return sum;
}

}  // namespace

void check_request(const ForecastRequest& request) {
  require_level(request.level);
  if (request.ahead.empty() || request.ahead.size() > most_periods || request.sold.size() > most_sales) {
    throw std::invalid_argument("ahead must have from 1 to " + grouped_digits(most_periods) +
                                " times, and sales at most " + grouped_digits(most_sales) + ".");
  }
  require_not_negative(request.ahead, "ahead", "a time from now");
  if (std::adjacent_find(request.ahead.begin(), request.ahead.end(), std::greater_equal<>()) !=
      request.ahead.end())
    throw std::invalid_argument("the times in ahead must rise, since each is counted from now.");
  require_not_negative(request.ages, "fleet", "an age");
  require_not_negative(request.units, "fleet", "a number of units");
  require_not_negative(request.sale_times, "sales", "a time from now");
  require_not_negative(request.sold, "sales", "a number of units");
  if (!(request.warranty > 0))
    throw std::invalid_argument("warranty is " + exact_text(request.warranty) +
                                ", but it must be a positive age.");
}

void add_costs(Forecast& found, const ForecastRequest& request, const CountMixture& counts,
               const Vector& shares, double expected) {
  const double tail = (1 - request.level) / (request.side == LimitSide::both ? 2 : 1);
  const CostOfFailures cost(request.costs, shares);
  found.expected_cost.push_back(cost.mean() * expected);
  found.lower_cost.push_back(request.side == LimitSide::upper ? 0 : cost.quantile(counts, tail));
  found.upper_cost.push_back(request.side == LimitSide::lower ? infinity : cost.quantile(counts, 1 - tail));
}

Forecast forecast(const UncertainLife& life, const ForecastRequest& request) {
  check_request(request);
  const Cohorts cohorts = cohorts_of(request);
  const std::vector<Vector> shares = shares_of_modes(life, cohorts, request.ahead, request.warranty);
  Forecast found = counts_of(life, cohorts, request, shares);
  found.by_mode = shares;
  for (Vector& of_mode : found.by_mode) {
    for (std::size_t k = 0; k < of_mode.size(); ++k) of_mode[k] *= found.expected[k];
  }
  if (life.is_of_claims) found.unreported = unreported(life, request);
  caution_if_beyond_data(found, life, cohorts, request);
  add_scenario(found, life, cohorts, request);
  note_assumptions(found, life);
  return found;
}

}  // namespace pywb::core
