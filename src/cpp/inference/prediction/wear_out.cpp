#include "inference/prediction/wear_out.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "data/compression.hpp"
#include "inference/posterior/general_space.hpp"
#include "inference/posterior/importance.hpp"
#include "inference/posterior/spikes.hpp"
#include "inference/prediction/weibull_draws.hpp"
#include "inference/restated_fit.hpp"
#include "models/compositions/compositions.hpp"
#include "models/families/families.hpp"
#include "models/stressed.hpp"
#include "numerics/even_points.hpp"
#include "numerics/scalar.hpp"
#include "numerics/simd/dispatch.hpp"
#include "numerics/text.hpp"
#include "pywb/errors.hpp"

namespace pywb::core {
namespace {

using simd::Term;

// A mode that explained most of the failures would not be hidden, and would leave the fitted ones free.
constexpr double greatest_share = 0.5;
constexpr std::size_t draw_count = 2000;
// The sampler adapts on the first number of points, for at most so many rounds, and then takes the second.
constexpr std::size_t adapting_points = 1000, final_points = 4000;
constexpr int most_rounds = 4;
constexpr double enough_efficiency = 0.6;
// Each draw of a posterior is tried with this many shares.
constexpr std::size_t shares_for_each_draw = 9;
constexpr double fewest_effective_draws = 200;

// The added mode, and what it does to the likelihood of the data.
class HiddenMode {
 public:
  HiddenMode(const LifeData& data, double shape) : shape_(shape) {
    // A short copy serves, since only the change in the likelihood is wanted.
    const int bits = data.failures() < 2e3 ? 1 : 2;
    const LogTimes times = compressed(data.log_times(), shape_range * shape, bits);
    reference_ = times.reference;
    for (Term term : {Term::failure, Term::hazard}) {
      for (std::size_t i = 0; i < times[term].size(); ++i) {
        const double x = times[term].x[i];
        exact_.add(times_exp(reference_, x), times[term].weight_at(i),
                   shape * std::exp((shape - 1) * x) / reference_);
      }
    }
    for (Term term : {Term::failure, Term::survival, Term::span}) add_spans(times[term], survived_);
    add_spans(times[Term::window], windows_);
    exposure_ = expected(survived_.own, windows_.own);
  }

  // The change in the log-likelihood when the mode takes this share, and its cumulative hazard at the
  // reference age.
  std::pair<double, double> effect(const Model& base, double share) const {
    const Vector survived = rises(base, survived_), windows = rises(base, windows_);
    const double level = share * expected(survived, windows) / exposure_;
    Vector ratios(exact_.ages.size());
    base.evaluate(Function::hazard, exact_.ages.data(), ratios.size(), ratios.data(), 1);
    for (std::size_t i = 0; i < ratios.size(); ++i) ratios[i] = level * exact_.own[i] / ratios[i] - share;
    simd::kernels().log1p(ratios.data(), ratios.size(), ratios.data());
    double change = 0;
    for (std::size_t i = 0; i < ratios.size(); ++i) change += exact_.weights[i] * ratios[i];
    for (std::size_t i = 0; i < survived.size(); ++i)
      change += survived_.weights[i] * (share * survived[i] - level * survived_.own[i]);
    for (std::size_t i = 0; i < windows.size(); ++i) {
      const double with_mode = (1 - share) * windows[i] + level * windows_.own[i];
      change += windows_.weights[i] * (log1mexp(with_mode) - log1mexp(windows[i]));
    }
    return {std::isfinite(change) ? change : -infinity, level};
  }

  Model added_to(const Model& base, double share) const {
    const double level = effect(base, share).second;
    const double scale =
        std::clamp(times_exp(reference_, -std::log(level) / shape_), smallest_normal, largest);
    const Model kept = after_fixes(base, {1 - share});
    Vector values = kept.values();
    if (const std::size_t modes = kept.family().weibull_modes()) {
      values.insert(values.begin() + std::ptrdiff_t(modes), shape_);
      values.push_back(scale);
      return Model(poly_weibull(modes + 1), std::move(values));
    }
    FamilyPtr& both = families_[values.size()];
    if (!both) both = series({kept.shared_family(), weibull()});
    values.insert(values.end(), {shape_, scale});
    return Model(both, std::move(values));
  }

 private:
  // `own` is the mode's hazard at each age, or the rise in its cumulative hazard, for a level of 1.
  struct Rows {
    Vector ages, weights, own;
    Vector from{};  // Empty if all the spans start at 0.

    void add(double age, double weight, double of_mode) {
      ages.push_back(age);
      weights.push_back(weight);
      own.push_back(of_mode);
    }
  };

  void add_spans(const TermList& list, Rows& rows) const {
    for (std::size_t i = 0; i < list.size(); ++i) {
      const double gap = list.gap.empty() ? infinity : list.gap[i];
      rows.add(times_exp(reference_, list.x[i]), list.weight_at(i),
               -std::exp(shape_ * list.x[i]) * std::expm1(-shape_ * gap));
      if (gap == infinity) continue;
      rows.from.resize(rows.ages.size());
      rows.from.back() = times_exp(reference_, list.x[i] - gap);
    }
  }

  static Vector rises(const Model& base, const Rows& rows) {
    Vector ends(rows.ages.size()), starts(rows.from.size());
    base.evaluate(Function::cumhazard, rows.ages.data(), ends.size(), ends.data(), 1);
    base.evaluate(Function::cumhazard, rows.from.data(), starts.size(), starts.data(), 1);
    for (std::size_t i = 0; i < starts.size(); ++i) ends[i] -= starts[i];
    return ends;
  }

  // L. A unit that failed in an interval was at risk for about half of it.
  double expected(const Vector& survived, const Vector& windows) const {
    double sum = 0;
    for (std::size_t i = 0; i < survived.size(); ++i) sum += survived_.weights[i] * survived[i];
    for (std::size_t i = 0; i < windows.size(); ++i)
      sum += std::max(windows_.weights[i], 0.0) * windows[i] / 2;
    return sum;
  }

  double shape_, reference_, exposure_;
  Rows exact_, survived_, windows_;
  mutable std::map<std::size_t, FamilyPtr> families_;  // Kept, so that their programs are compiled once.
};

// The fit's own coordinates, and then the log odds of the root of the mode's share.
class ScenarioSpace : public ParameterSpace {
 public:
  ScenarioSpace(std::shared_ptr<const ParameterSpace> base, const HiddenMode& mode)
      : base_(std::move(base)), family_(base_->family()), mode_(mode) {}

  FamilyPtr family() const override { return family_; }
  Vector values(const Vector& point) const override {
    return base_->values({point.begin(), point.end() - 1});
  }
  std::vector<PriorInUse> priors() const override { return base_->priors(); }

  Vector point(const Vector& values) const override {
    Vector found = base_->point(values);
    found.push_back(0);
    return found;
  }

  Vector widths() const override {
    Vector found = base_->widths();
    found.push_back(1);
    return found;
  }

  Vector log_posterior(const Points& points) const override {
    Points own(points.dimension() - 1, points.size());
    std::copy_n(points.column(0), own.dimension() * own.size(), own.column(0));
    Vector sums = base_->log_posterior(own);
    for (std::size_t k = 0; k < sums.size(); ++k) {
      if (sums[k] == -infinity) continue;
      const Vector point = points[k];
      const double root = root_at(point);
      try {
        sums[k] +=
            mode_.effect(Model(family_, values(point)), share_at(point)).first + std::log(root * (1 - root));
      } catch (const std::invalid_argument&) {  // The point has left the family.
        sums[k] = -infinity;
      }
    }
    return sums;
  }

  static double share_at(const Vector& point) { return greatest_share * root_at(point) * root_at(point); }

 private:
  static double root_at(const Vector& point) { return 1 / (1 + std::exp(-point.back())); }

  std::shared_ptr<const ParameterSpace> base_;
  FamilyPtr family_;
  const HiddenMode& mode_;
};

// The space of the fitted modes alone, with the estimate as its first start.
SpaceAndStarts space_of(const Fitted& fitted) {
  const Fit& fit = fitted.fit;
  if (const std::optional<ShapeAndScale> one = single_weibull(fitted); one && fit.free.size() == 2) {
    const auto space = weibull_space(fitted.problem, *one, usual_log_shape_spread);
    return {space, {space->point({one->shape, one->scale})}};
  }
  const Priors none;
  if (const ModeSpaces spaces = fitted.problem->mode_spaces(&none); spaces && !fit.mode_failures.empty()) {
    const std::shared_ptr<const ModeSpace> space = spaces(fit.mode_failures.size());
    return {space, {space->point(fit.model.values())}};
  }
  return general_space(fitted.problem->as_fitted(fit), none, fit, all_workers);
}

// Each has the fitted life, with the weight that it has along with its share.
struct Scenarios {
  Draws draws;
  Vector shares;
};

Scenarios sampled(const Fitted& fitted, const HiddenMode& mode) {
  auto [base, starts] = space_of(fitted);
  const auto space = std::make_shared<ScenarioSpace>(base, mode);
  // The search starts where the mode has caused about one failure.
  for (Vector& start : starts) start.push_back(-std::log(fitted.problem->data().rows->failures() + 1) / 2);
  const std::vector<Peak> peaks = find_peaks(*space, starts);
  if (peaks.empty()) return {};
  ImportanceSampler sampler(space, peaks);
  Random random(0, 0);
  for (int round = 0; round < most_rounds; ++round) {
    const WeightedPoints sample = sampler.sample(random, adapting_points);
    sampler.adapt(sample);
    if (sample.effective > enough_efficiency * double(adapting_points)) break;
  }
  const WeightedPoints sample = sampler.sample(random, final_points);
  Scenarios found;
  for (std::size_t k = 0; k < sample.weights.size(); ++k) {
    if (!(sample.weights[k] > 0)) continue;
    found.draws.models.emplace_back(space->family(), space->values(sample.points[k]));
    found.draws.weights.push_back(sample.weights[k]);
    found.shares.push_back(ScenarioSpace::share_at(sample.points[k]));
  }
  return found;
}

// A posterior keeps its draws but not its priors, so the draws are weighted by what the mode does to each.
Scenarios reweighted_draws(const UncertainLife& life, const HiddenMode& mode) {
  Scenarios found;
  const std::vector<Model> bases = life.some_draws(draw_count);
  const std::size_t count = bases.size() * shares_for_each_draw;
  // With many failures only a small share is possible, so the roots are tried mostly near 0.
  for (std::size_t k = 0; k < count; ++k) {
    check_interrupt_at(256 * k + 255);
    const double place = even_coordinate(k, count, 0), root = place * place;
    found.draws.models.push_back(bases[std::size_t(even_coordinate(k, count, 1) * double(bases.size()))]);
    found.shares.push_back(greatest_share * root * root);
    found.draws.weights.push_back(mode.effect(found.draws.models[k], found.shares[k]).first +
                                  std::log(place));
  }
  Vector& weights = found.draws.weights;
  const double highest = *std::max_element(weights.begin(), weights.end());
  if (highest == -infinity) return {};
  for (double& weight : weights) weight = std::exp(weight - highest);
  return found;
}

void require_scenario(const UncertainLife& life, double shape) {
  require_wear_out_shape(shape);
  if (!life.problem || life.problem->regressors() || life.is_known())
    throw std::invalid_argument(
        "a wear-out scenario needs a life that was estimated from units of one kind, since their ages say "
        "how "
        "much of that mode could be hidden. For any other life, add the mode to the distribution yourself.");
  const Family& family = life.typical().family();
  if (!family.is_life() || family.traits().discrete || family.traits().has_atom)
    throw std::invalid_argument(
        "a wear-out scenario needs a continuous life that starts at age 0, and this " + family.name() +
        " is not one.");
}

}  // namespace

void require_wear_out_shape(double shape) {
  if (!(shape > 1 && shape < infinity))
    throw std::invalid_argument("the shape of the wear-out is " + exact_text(shape) +
                                ", but it must be finite and above 1, such as 4.");
}

std::string wear_out_assumption(double shape) {
  return "a wear-out of shape " + rounded_text(shape, 6) + " has begun unseen";
}

UncertainLife with_wear_out(const UncertainLife& life, double shape) {
  require_scenario(life, shape);
  const Fit* const fit = life.fit ? &*life.fit : nullptr;
  const ProblemPtr problem = without_spikes(on_sorted_rows(life.problem), fit, {}, true).problem;
  const HiddenMode mode(*problem->data().rows, shape);
  Scenarios found;
  // Where a fit has no proper posterior, its draws are bootstrap refits, and those are weighted instead.
  if (fit && !life.is_from_bootstrap) found = sampled(with_merged_suspensions({problem, *fit}), mode);
  if (found.shares.empty())
    found = reweighted_draws(life.plain ? uncertain_life({life.problem, *fit}, {}, life.seed) : life, mode);
  if (found.shares.empty())
    throw ConvergenceError("the data allow no wear-out of the shape " + rounded_text(shape) +
                           " beside this life.");
  UncertainLife scenario{life.estimate};
  for (std::size_t k : equally_likely(found.draws.weights, draw_count))
    scenario.draws.push_back(mode.added_to(found.draws.models[k], found.shares[k]));
  if (effective_size(found.draws.weights) < fewest_effective_draws)
    scenario.remarks.push_back(Remark::caution(
        "rough_limits", "the wear-out scenario was hard to sample, so its limit is only rough."));
  return scenario;
}

}  // namespace pywb::core
