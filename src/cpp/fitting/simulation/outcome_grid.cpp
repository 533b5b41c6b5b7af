// Every outcome is a failure in an interval, or survival: an exact age is a narrow interval. So only the
// cumulative hazard of each row is needed, and any family, regression or kind of row is served alike. Scores
// are differences of the outcomes' log probabilities.
#include "fitting/simulation/outcome_grid.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>

#include "data/causes.hpp"
#include "fitting/simulation/typical_units.hpp"
#include "models/discrete/counts.hpp"
#include "numerics/simd/dispatch.hpp"

namespace pywb::core {
namespace {

// An exact age stands for an interval of this half-width in those log odds.
constexpr double half_width = 0.01;
// A difference is taken over this share of a standard error: more for a family that is good to only 1e-9.
constexpr double difference = 1e-4, numerical_difference = 1e-2;
constexpr std::size_t most_masks = 8;

struct Outcome {
  Interval ages;  // The upper one is infinite for survival.
  double chance;
  Causes causes = 0;  // Those that the record names, or 0 if it names none.
  double age = 0;     // At which they are weighed.
};

double logistic(double log_odds) { return 1 / (1 + std::exp(-log_odds)); }

// For the commonest records that name several causes, the share of all failures that have each.
std::vector<std::pair<double, Causes>> masks_of(const LifeData& data) {
  const Causes all = all_causes(data.causes());
  std::map<Causes, double> counts;
  for (std::size_t i = 0; i < data.size(); ++i) {
    if (!data[i].failed()) continue;
    if (const Causes named = candidates_of(data, i, all); !is_single(named)) counts[named] += data[i].count;
  }
  std::vector<std::pair<double, Causes>> masks;
  for (const auto& [causes, count] : counts) masks.emplace_back(count / data.failures(), causes);
  std::sort(masks.rbegin(), masks.rend());
  masks.resize(std::min(masks.size(), most_masks));
  return masks;
}

double chance_of(Causes causes, const Vector& of_each) {
  double sum = 0;
  for (std::size_t j = 0; j < of_each.size(); ++j) sum += causes & only(j) ? of_each[j] : 0;
  return sum;
}

// Lists what could have been recorded of each typical unit.
class Lister {
 public:
  Lister(const Problem& typical, const TypicalUnits& units, const Fit& fit, const LifeData& data)
      : units_(units), rows_(*typical.data().rows), lives_(typical.row_lives(fit.model)) {
    const std::size_t count = rows_.size();
    Vector ends(2 * count);
    for (std::size_t k = 0; k < count; ++k) {
      const bool is_life = family().is_life() || family().traits().discrete;
      ends[k] = is_life && rows_[k].entry <= 0 ? -infinity : rows_[k].entry;
      ends[count + k] = units.all()[k].stop;
    }
    at_ends_ = lives_->cumulative_hazard(ends);
    step_ = family().size() <= 2 ? long_node_step : short_node_step;
    nodes_each_side_ = nodes_each_side(step_, data.failures());
    if (typical.fitter().by_causes) masks_ = masks_of(data);
    causes_ = typical.fitter().by_causes ? data.causes() : 0;
  }

  std::vector<Outcome> outcomes(std::size_t k) const {
    const double failing = -std::expm1(at_ends_[k] - at_ends_[rows_.size() + k]);
    if (!(failing > 0)) return {};
    std::vector<Outcome> all = failures(k, failing);
    if (causes_ > 1) all = with_causes(k, all);
    const double stop = units_.all()[k].stop;
    if (failing < 1 && stop != rows_[k].cutoff) all.push_back({{stop, infinity}, 1 - failing});
    if (failing < 1 && stop == infinity && rows_[k].cutoff == infinity)
      all.push_back({{infinity, infinity}, 1 - failing});  // It never fails.
    return all;
  }

 private:
  const Family& family() const { return lives_->typical().family(); }

  // For each node, the ages at the two ends of its narrow interval.
  Vector node_ages(std::size_t k, double failing) const {
    Vector levels;
    for (int node = -nodes_each_side_; node <= nodes_each_side_; ++node) {
      for (double side : {-half_width, half_width})
        levels.push_back(std::log(at_ends_[k] - std::log1p(-failing * logistic(node * step_ + side))));
    }
    return lives_->ages(std::vector<std::size_t>(levels.size(), k), levels);
  }

  std::vector<Outcome> failures(std::size_t k, double failing) const {
    const Vector ages = node_ages(k, failing);
    const bool discrete = family().traits().discrete;
    std::vector<Outcome> all;
    for (std::size_t i = 0; i < ages.size(); i += 2) {
      const double share = logistic((double(i / 2) - nodes_each_side_) * step_);
      const double t = discrete ? count_at(lives_->typical(), ages[i + 1]) : ages[i + 1];
      const bool underflows = t == 0 && !discrete && !family().traits().has_atom;
      if (!std::isfinite(t) || underflows) continue;
      Random random(0, k);  // The same inspections at every node.
      Interval seen = units_.scheme().record(rows_[k], t, units_.all()[k].stop, random);
      if (!(seen.lower < seen.upper)) {
        seen = {discrete ? t - 1 : ages[i], t};
        if (seen.lower == t && !family().traits().has_atom) continue;
        if (seen.lower == t) seen.lower = std::nextafter(t, -infinity);
      }
      const double chance = failing * share * (1 - share) * step_;
      if (!all.empty() && all.back().ages.upper == seen.upper) {
        all.back().chance += chance;
      } else {
        all.push_back({seen, chance, 0, t});
      }
    }
    return all;
  }

  // A failure's record is masked as one picked from the data was, if that mask allows its cause.
  std::vector<Outcome> with_causes(std::size_t k, const std::vector<Outcome>& failures) const {
    std::vector<Outcome> all;
    Vector chance(causes_);
    for (const Outcome& failure : failures) {
      lives_->cause_probability(k, failure.age, chance.data());
      const auto add = [&](Causes causes, double share) {
        all.push_back(
            {failure.ages, failure.chance * share * chance_of(causes, chance), causes, failure.age});
      };
      for (const auto& [share, causes] : masks_) add(causes, share);
      for (std::size_t j = 0; j < causes_; ++j) {
        double unmasked = 1;
        for (const auto& [share, causes] : masks_) unmasked -= causes & only(j) ? share : 0;
        add(only(j), unmasked);
      }
    }
    return all;
  }

  const TypicalUnits& units_;
  const LifeData& rows_;
  std::unique_ptr<RowLives> lives_;
  Vector at_ends_;  // H at each unit's entry, and then at each one's stop.
  double step_;
  int nodes_each_side_;
  std::size_t causes_;
  std::vector<std::pair<double, Causes>> masks_;
};

class OutcomeGrid : public SampleSpace {
 public:
  OutcomeGrid(const Problem& problem, const Fit& fit, const LocalLikelihood& local)
      : fitted_(fit.model), local_(local) {
    const TypicalUnits units(problem, fit);
    std::vector<std::size_t> rows;
    for (const TypicalUnit& unit : units.all()) rows.push_back(unit.row);
    typical_ = problem_on_rows(problem, rows);
    const Lister lister(*typical_, units, fit, *problem.data().rows);
    for (std::size_t k = 0; k < rows.size(); ++k) {
      check_interrupt();
      // Rarer ones add nothing, and their probabilities may underflow nearby.
      constexpr double negligible = 1e-30;
      for (const Outcome& outcome : lister.outcomes(k)) {
        if (outcome.chance > negligible) outcomes_.push_back(outcome);
      }
      firsts_.push_back(outcomes_.size());
    }
    lay_out_ages();
    weigh(units);
    find_slopes();
  }

  const Vector& weights() const override { return weights_; }

  OutcomeScores at(const Vector& point) const override {
    OutcomeScores found{log_chances(point), {}};
    const double share = fitted_.family().traits().numerical ? numerical_difference : difference;
    for (std::size_t i : local_.inside()) {
      if (found.score.size() + slopes_.stresses.size() == local_.inside().size()) break;
      const double error = 1 / std::sqrt(std::abs(local_.peak().information(i, i)));
      double step = share * std::min(error, local_.peak().reach[i]);
      if (point[i] + step > local_.parameterization().coordinates()[i].upper) step = -step;
      Vector moved = point;
      moved[i] += step;
      Vector& score = found.score.emplace_back(log_chances(moved));
      for (std::size_t k = 0; k < score.size(); ++k) score[k] = (score[k] - found.loglik[k]) / step;
      centre(score);
    }
    centre(found.loglik);
    return found;
  }

 private:
  std::size_t unit_count() const { return firsts_.size() - 1; }

  // They follow from the scale's only if each unit has one linear predictor, which acts on nothing else.
  void find_slopes() {
    const Regressors* const regressors = typical_->regressors();
    if (!regressors || regressors->designs.size() != 1 || !regressors->steps.empty() ||
        !typical_->is_row_by_row())
      return;
    const Design& design = regressors->designs[0];
    const Family& family = *typical_->fitter().family;
    const std::vector<std::size_t>& inside = local_.inside();
    const auto scale = std::find_if(inside.begin(), inside.end(), [&](std::size_t i) {
      return i < family.size() && local_.linear_parameters.at(i);  // That is the intercept.
    });
    if (scale == inside.end() ||
        !std::all_of(design.begin(), design.end(), std::mem_fn(&StressColumn::is_on_scale)))
      return;
    slopes_ = {std::size_t(scale - inside.begin()), {}, firsts_};
    for (std::size_t i : inside) {
      if (i >= family.size()) slopes_.stresses.push_back(design[i - family.size()].x.data());
    }
  }

  // The place in `ages_` of the lower end of an outcome of unit k. That of its upper end is one column on.
  std::size_t place(std::size_t k, std::size_t outcome) const {
    return 2 * (outcome - firsts_[k]) * unit_count() + k;
  }

  void lay_out_ages() {
    std::size_t most = 0;
    for (std::size_t k = 0; k < unit_count(); ++k) most = std::max(most, firsts_[k + 1] - firsts_[k]);
    ages_.assign(2 * most * unit_count(), 1);
    for (std::size_t k = 0; k < unit_count(); ++k) {
      for (std::size_t i = firsts_[k]; i < firsts_[k + 1]; ++i) {
        const Interval& ages = outcomes_[i].ages;
        ages_[place(k, i)] = ages.lower;
        ages_[place(k, i) + unit_count()] = ages.upper < infinity ? ages.upper : ages.lower;
      }
    }
  }

  // An interval between inspections that holds whole nodes has its own probability, which the sum of theirs
  // only approaches. The narrow intervals share what is left.
  void weigh(const TypicalUnits& units) {
    const Vector exact = log_chances(local_.point());
    Vector entries;
    for (std::size_t k = 0; k < unit_count(); ++k) entries.push_back((*typical_->data().rows)[k].entry);
    const Vector at_entry = typical_->row_lives(fitted_)->cumulative_hazard(entries);
    for (std::size_t k = 0; k < unit_count(); ++k) {
      double total = 0;
      for (std::size_t i = firsts_[k]; i < firsts_[k + 1]; ++i) {
        const double own = std::exp(exact[i] + at_entry[k]);
        const bool is_wide = outcomes_[i].causes == 0 && own > outcomes_[i].chance / 2;
        weights_.push_back(is_wide ? own : outcomes_[i].chance);
        total += weights_.back();
      }
      for (std::size_t i = firsts_[k]; i < firsts_[k + 1]; ++i) weights_[i] *= units.all()[k].units / total;
    }
  }

  // They lack the terms of truncation, which are the same for all of a unit's outcomes.
  Vector log_chances(const Vector& point) const {
    Vector logs(outcomes_.size(), not_a_number), rise(outcomes_.size());
    std::unique_ptr<RowLives> lives;
    try {
      lives = typical_->row_lives(local_.model_at(point, fitted_));
    } catch (const std::invalid_argument&) {  // The point has left the family.
      return logs;
    }
    const Vector cumulative = lives->cumulative_hazard(ages_);
    for (std::size_t k = 0; k < unit_count(); ++k) {
      for (std::size_t i = firsts_[k]; i < firsts_[k + 1]; ++i) {
        logs[i] = -cumulative[place(k, i)];
        rise[i] =
            outcomes_[i].ages.upper < infinity ? cumulative[place(k, i) + unit_count()] + logs[i] : infinity;
      }
    }
    for (double& x : rise) x = -x;
    simd::kernels().expm1(rise.data(), rise.size(), rise.data());
    for (double& x : rise) x = -x;
    if (typical_->fitter().by_causes) multiply_by_causes(*lives, rise);
    simd::kernels().log(rise.data(), rise.size(), rise.data());
    for (std::size_t i = 0; i < logs.size(); ++i) logs[i] += rise[i];
    return logs;
  }

  void multiply_by_causes(const RowLives& lives, Vector& chances) const {
    Vector of_each(typical_->data().rows->causes());
    for (std::size_t k = 0; k < unit_count(); ++k) {
      for (std::size_t i = firsts_[k]; i < firsts_[k + 1]; ++i) {
        if (outcomes_[i].causes == 0) continue;
        if (i == firsts_[k] || outcomes_[i].age != outcomes_[i - 1].age)
          lives.cause_probability(k, outcomes_[i].age, of_each.data());
        chances[i] *= chance_of(outcomes_[i].causes, of_each);
      }
    }
  }

  void centre(Vector& values) const {
    for (std::size_t k = 0; k < unit_count(); ++k) {
      double sum = 0, total = 0;
      for (std::size_t i = firsts_[k]; i < firsts_[k + 1]; ++i) {
        sum += weights_[i] * values[i];
        total += weights_[i];
      }
      for (std::size_t i = firsts_[k]; i < firsts_[k + 1]; ++i) values[i] -= sum / total;
    }
  }

  Model fitted_;
  const LocalLikelihood& local_;
  ProblemPtr typical_;  // It has a row for each typical unit.
  std::vector<Outcome> outcomes_;
  std::vector<std::size_t> firsts_{0};  // Where each unit's outcomes begin, and then their number.
  Vector ages_, weights_;
};

}  // namespace

int nodes_each_side(double step, double failures) {
  // The nodes reach these log odds beyond those of the first and last of all the failures.
  constexpr double margin = 11;
  return int(std::ceil((margin + std::log1p(failures)) / step));
}

std::unique_ptr<SampleSpace> outcome_grid(const Problem& problem, const Fit& fit,
                                          const LocalLikelihood& local) {
  return std::make_unique<OutcomeGrid>(problem, fit, local);
}

}  // namespace pywb::core
