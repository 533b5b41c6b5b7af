#include "inference/prediction/forecast.hpp"

#include <algorithm>
#include <map>
#include <numeric>

#include "inference/limit_notes.hpp"
#include "inference/prediction/counts.hpp"
#include "inference/prediction/wear_out.hpp"
#include "models/poly_weibull/poly_weibull.hpp"
#include "models/properties/decomposition.hpp"
#include "numerics/scalar.hpp"
#include "numerics/simd/dispatch.hpp"
#include "numerics/text.hpp"

namespace pywb::core {
namespace {

constexpr std::size_t most_periods = 1000, most_sales = 1000;
// Each draw sees the fleet in about this many groups of like age, and the modes' shares in fewer.
constexpr double groups_for_draws = 120, groups_for_modes = 30;
constexpr std::size_t most_draws = 4000, most_draws_for_modes = 40;
constexpr std::size_t cohorts_in_a_block = 256;

// Units of one age. Those that are yet to be sold have minus the time until then.
struct Cohort {
  double age, units;
  bool is_new;  // A new unit has not even survived to age 0.
};
using Cohorts = std::vector<Cohort>;

void require_all(const Vector& values, const std::string& name, const std::string& what, double least) {
  for (double value : values) {
    if (!(value >= least && value < infinity))
      throw std::invalid_argument(name + " has " + exact_text(value) + ", but " + what +
                                  " must be finite and not negative.");
  }
}

void check(const ForecastRequest& request) {
  require_level(request.level);
  if (request.ahead.empty() || request.ahead.size() > most_periods || request.sold.size() > most_sales) {
    throw std::invalid_argument("ahead must have from 1 to " + grouped_digits(most_periods) +
                                " times, and sales at most " + grouped_digits(most_sales) + ".");
  }
  require_all(request.ahead, "ahead", "a time from now", 0);
  if (std::adjacent_find(request.ahead.begin(), request.ahead.end(), std::greater_equal<>()) !=
      request.ahead.end())
    throw std::invalid_argument("the times in ahead must rise, since each is counted from now.");
  require_all(request.ages, "fleet", "an age", 0);
  require_all(request.units, "fleet", "a number of units", 0);
  require_all(request.sale_times, "sales", "a time from now", 0);
  require_all(request.sold, "sales", "a number of units", 0);
  if (!(request.warranty > 0))
    throw std::invalid_argument("warranty is " + exact_text(request.warranty) +
                                ", but it must be a positive age.");
}

// Those that are still under warranty.
Cohorts cohorts_of(const ForecastRequest& request) {
  Cohorts all;
  for (std::size_t i = 0; i < request.ages.size(); ++i) {
    if (request.units.at(i) > 0 && request.ages[i] < request.warranty)
      all.push_back({request.ages[i], request.units[i], false});
  }
  for (std::size_t i = 0; i < request.sold.size(); ++i) {
    if (request.sold[i] > 0) all.push_back({-request.sale_times.at(i), request.sold[i], true});
  }
  return all;
}

// Bins are even in the root of the age, since a hazard changes fastest when young. A bin of one age keeps it.
Cohorts grouped(const Cohorts& cohorts, double bins) {
  Cohorts groups;
  double oldest = smallest_normal;
  for (const Cohort& cohort : cohorts) oldest = std::max(oldest, cohort.age);
  const bool is_short = double(cohorts.size()) <= bins;
  std::vector<std::size_t> places(std::size_t(bins) + 1, cohorts.size());
  for (const Cohort& cohort : cohorts) {
    if (cohort.is_new || is_short) {
      groups.push_back(cohort);
      continue;
    }
    std::size_t& place = places[std::size_t(bins * std::sqrt(cohort.age / oldest))];
    if (place == cohorts.size()) {
      place = groups.size();
      groups.push_back(cohort);
    } else {
      Cohort& group = groups[place];
      group.units += cohort.units;
      group.age += (cohort.age - group.age) * cohort.units / group.units;
    }
  }
  return groups;
}

// The ages of some cohorts now and at each time ahead. Equal ages, as in a monthly chart, are evaluated once.
class Schedule {
 public:
  Schedule(Cohorts cohorts, const ForecastRequest& request, bool merge)
      : cohorts_(std::move(cohorts)), periods_(request.ahead.size()) {
    for (std::size_t k = 0; k <= periods_; ++k) {
      for (const Cohort& cohort : cohorts_) {
        const double age =
            k == 0 ? cohort.age : std::min(cohort.age + request.ahead[k - 1], request.warranty);
        ages_.push_back(cohort.is_new && (k == 0 || age < 0) ? -infinity : age);
      }
    }
    places_.resize(ages_.size());
    std::iota(places_.begin(), places_.end(), 0);
    if (!merge) return;
    const Vector all = ages_;
    std::sort(ages_.begin(), ages_.end());
    ages_.erase(std::unique(ages_.begin(), ages_.end()), ages_.end());
    for (std::size_t i = 0; i < all.size(); ++i)
      places_[i] = std::size_t(std::lower_bound(ages_.begin(), ages_.end(), all[i]) - ages_.begin());
  }

  const Cohorts& cohorts() const { return cohorts_; }
  std::size_t periods() const { return periods_; }

  // Step 0 is now.
  double age(std::size_t step, std::size_t cohort) const {
    return ages_[places_[step * cohorts_.size() + cohort]];
  }

  // For each period in turn, each cohort's chance of having failed by its end.
  Vector chances(const Model& life) const {
    const std::size_t size = cohorts_.size();
    Vector cumulative(ages_.size()), found(periods_ * size);
    life.evaluate(Function::cumhazard, ages_.data(), ages_.size(), cumulative.data(), 1);
    for (std::size_t k = 0; k < periods_; ++k) {
      for (std::size_t i = 0; i < size; ++i) {
        // A unit that has outlived what the model allows fails at once.
        const double now = cumulative[places_[i]];
        found[k * size + i] =
            now < infinity ? std::min(now - cumulative[places_[(k + 1) * size + i]], 0.0) : -infinity;
      }
    }
    simd::kernels().expm1(found.data(), found.size(), found.data());
    for (double& chance : found) chance = 0 - chance;
    return found;
  }

  void add_cumulants(const Model& life, Cumulants* of_periods) const {
    const Vector all = chances(life);
    for (std::size_t k = 0; k < periods_; ++k) {
      Cumulants sum = of_periods[k];
      for (std::size_t i = 0; i < cohorts_.size(); ++i)
        sum.add_binomial(cohorts_[i].units, all[k * cohorts_.size() + i]);
      of_periods[k] = sum;
    }
  }

 private:
  Cohorts cohorts_;
  std::size_t periods_;
  Vector ages_;
  std::vector<std::size_t> places_;
};

std::vector<Cumulants> of_every_cohort(const Model& life, const Cohorts& cohorts,
                                       const ForecastRequest& request) {
  std::vector<Cumulants> sums(request.ahead.size());
  for (auto first = cohorts.begin(); first < cohorts.end();) {
    check_interrupt();
    const auto last = first + std::min(std::ptrdiff_t(cohorts_in_a_block), cohorts.end() - first);
    Schedule({first, last}, request, false).add_cumulants(life, sums.data());
    first = last;
  }
  return sums;
}

// The chance that a unit fails by each mode, or belongs to each part and fails, between two ages that it has
// survived to the first of.
Vector chances_by_mode(const Model& life, double from, double to) {
  Vector chances(life.family().weibull_modes());
  if (!chances.empty()) {
    if (to > std::max(from, 0.0)) crude_probability(life, std::max(from, 0.0), to, chances.data());
    return chances;
  }
  const Populations parts = populations(life);
  const double reached = life(Function::logsf, from);
  for (std::size_t j = 0; j < parts.parts.size(); ++j) {
    const Model& part = parts.parts[j];
    chances.push_back(parts.weights[j] * (std::exp(part(Function::logsf, from) - reached) -
                                          std::exp(part(Function::logsf, to) - reached)));
  }
  return chances;
}

void add_by_mode(const Model& life, const Schedule& schedule, std::vector<Vector>& sums) {
  const Vector failed = schedule.chances(life);
  const std::size_t size = schedule.cohorts().size();
  std::map<std::pair<double, double>, Vector> known;
  Vector so_far(sums.size());
  for (std::size_t k = 0; k < schedule.periods(); ++k) {
    check_interrupt();
    for (std::size_t i = 0; i < size; ++i) {
      const double surviving = k == 0 ? 1 : 1 - failed[(k - 1) * size + i];
      if (!(surviving > 0)) continue;
      const std::pair ages(schedule.age(k, i), schedule.age(k + 1, i));
      Vector& chances = known[ages];
      if (chances.empty()) chances = chances_by_mode(life, ages.first, ages.second);
      for (std::size_t j = 0; j < sums.size(); ++j)
        so_far[j] += schedule.cohorts()[i].units * surviving * chances[j];
    }
    for (std::size_t j = 0; j < sums.size(); ++j) sums[j][k] += so_far[j];
  }
}

std::vector<Vector> expected_by_mode(const UncertainLife& life, const Cohorts& cohorts,
                                     const ForecastRequest& request, const Vector& expected) {
  const Family& family = life.typical().family();
  const std::size_t modes = family.is_mixture() ? family.structure().parts.size() : family.weibull_modes();
  const auto differs = [&](const Model& draw) { return draw.values().size() != family.size(); };
  if (modes < 2 || (!life.estimate && std::any_of(life.draws.begin(), life.draws.end(), differs))) return {};
  const Schedule schedule(grouped(cohorts, life.estimate ? groups_for_draws : groups_for_modes), request,
                          false);
  std::vector<Vector> sums(modes, Vector(expected.size()));
  for (const Model& model :
       life.estimate ? std::vector{*life.estimate} : life.some_draws(most_draws_for_modes))
    add_by_mode(model, schedule, sums);
  for (std::size_t k = 0; k < expected.size(); ++k) {
    double total = 0;
    for (const Vector& sum : sums) total += sum[k];
    for (Vector& sum : sums) sum[k] = total > 0 ? sum[k] / total * expected[k] : 0;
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

// The expected counts and their limits.
Forecast counts_of(const UncertainLife& life, const Cohorts& cohorts, const ForecastRequest& request) {
  const std::size_t periods = request.ahead.size();
  const Schedule schedule(grouped(cohorts, groups_for_draws), request, true);
  const std::vector<Cumulants> whole = of_every_cohort(life.typical(), cohorts, request);
  std::vector<Cumulants> of_groups(periods);
  schedule.add_cumulants(life.typical(), of_groups.data());

  const std::vector<Model> draws = life.some_draws(most_draws);
  std::vector<Cumulants> drawn(draws.size() * periods);
  constexpr std::size_t draws_for_a_thread = 500;
  parallel_for(draws.size(), all_workers, draws_for_a_thread,
               [&](std::size_t d) { schedule.add_cumulants(draws[d], &drawn[d * periods]); });

  const bool is_exact = life.draws.empty() && schedule.cohorts().size() == cohorts.size();
  const Vector chances = is_exact ? schedule.chances(life.typical()) : Vector();
  const double tail = (1 - request.level) / (request.side == LimitSide::both ? 2 : 1);
  Forecast found{Vector(periods), Vector(periods), Vector(periods, infinity)};
  for (std::size_t k = 0; k < periods; ++k) {
    check_interrupt();
    // What the grouping of ages changes for one life, it changes in nearly the same ratio for the others.
    const double ratio = of_groups[k].mean > 0 ? whole[k].mean / of_groups[k].mean : 1;
    CountMixture mixture;
    double mean = 0;
    for (std::size_t d = 0; d < draws.size(); ++d) {
      const Cumulants& own = drawn[d * periods + k];
      mean += ratio * own.mean / double(draws.size());
      if (is_exact && own.variance <= large_variance) {
        mixture.add(exact_count(schedule, chances, k));
      } else {
        mixture.add(Cumulants{ratio * own.mean, ratio * own.variance, ratio * own.third});
      }
    }
    found.expected[k] = life.estimate ? whole[k].mean : mean;
    if (request.side != LimitSide::upper && !life.is_pessimistic) found.lower[k] = mixture.quantile(tail);
    if (request.side != LimitSide::lower) found.upper[k] = mixture.quantile(1 - tail);
    // The direct method of Tian, Meng, Nordman and Meeker takes one less, to allow for the counts being
    // whole.
    if (life.estimate && !life.draws.empty()) found.lower[k] = std::max(found.lower[k] - 1, 0.0);
  }
  return found;
}

void add_scenario(Forecast& found, const UncertainLife& life, const Cohorts& cohorts,
                  ForecastRequest request) {
  if (request.side == LimitSide::lower || !(request.wear_out || life.has_chosen_modes())) return;
  const double shape = request.wear_out.value_or(usual_wear_out);
  const UncertainLife scenario = with_wear_out(life, shape);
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
                            ForecastRequest request) {
  constexpr double well_beyond = 1.25, much = 0.1;
  const double oldest = life.oldest_seen();
  double end = -infinity;
  for (const Cohort& cohort : cohorts) end = std::max(end, cohort.age + request.ahead.back());
  end = std::min(end, request.warranty);
  if (!(oldest > 0 && end > well_beyond * oldest)) return;
  request.ahead = {request.ahead.back()};
  const auto expected = [&](double warranty) {
    request.warranty = warranty;
    Cumulants sum;
    const Schedule schedule(grouped(cohorts, groups_for_modes), request, false);
    for (const Model& one :
         life.estimate ? std::vector{*life.estimate} : life.some_draws(most_draws_for_modes))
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
  if (life.draws.empty())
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

}  // namespace

Forecast forecast(const UncertainLife& life, const ForecastRequest& request) {
  check(request);
  const Cohorts cohorts = cohorts_of(request);
  Forecast found = counts_of(life, cohorts, request);
  found.by_mode = expected_by_mode(life, cohorts, request, found.expected);
  caution_if_beyond_data(found, life, cohorts, request);
  add_scenario(found, life, cohorts, request);
  note_assumptions(found, life);
  return found;
}

}  // namespace pywb::core
