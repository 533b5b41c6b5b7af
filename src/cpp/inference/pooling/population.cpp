#include "inference/pooling/population.hpp"

#include <algorithm>
#include <cmath>

#include "fitting/optimize/trust_region.hpp"
#include "numerics/even_points.hpp"
#include "numerics/scalar.hpp"
#include "numerics/threads.hpp"
#include "pywb/errors.hpp"

namespace pywb::core {
namespace {

constexpr std::size_t groups_in_a_task = 128;
// With fewer groups that have a failure, the population's own uncertainty is carried by so many possible
// ones.
constexpr double many_groups = 300;
constexpr std::size_t possible_count = 40;
// The priors on the spreads level off only this far out, and that on the slope is normal with this spread.
constexpr double widest_shapes = 1, widest_scales = 5, slope_spread = 3;
// The coordinate of each spread, with that end.
constexpr std::pair<std::size_t, double> spreads[] = {{1, widest_shapes}, {4, widest_scales}};
// A group is an outlier if this much wider a population explains it better, by these odds for each group.
constexpr double outlier_widening = 6, outlier_odds = 10;

// The coordinates are the mean log shape, the logarithm of its spread, the log scale at the log shape
// `centre`, the slope, and the logarithm of the spread of the log scale.
GroupPrior prior_at(const Vector& x, double centre, bool is_known) {
  return {x[0], is_known ? 0 : std::exp(x[1]), x[2] + x[3] * (x[0] - centre), std::exp(x[4]), x[3]};
}

GroupPrior widened(const GroupPrior& prior) {
  return {prior.log_shape, prior.shape_spread > 0 ? std::max(prior.shape_spread, widest_shapes) : 0,
          prior.log_scale, std::max(outlier_widening * prior.scale_spread, widest_scales)};
}

bool is_outlier(const WeibullSummary& summary, const Population& population, GroupPosterior& posterior) {
  GroupPosterior::Place usual, wide;
  const GroupPrior other = widened(population.estimate);
  posterior.find(summary, other, wide);
  const double apart = posterior.log_marginal();
  posterior.find(summary, population.estimate, usual);
  return !(apart - posterior.log_marginal() < std::log(outlier_odds * std::max(population.groups, 10.0)));
}

class MarginalLikelihood : public Objective {
 public:
  MarginalLikelihood(std::vector<const WeibullSummary*> groups, double centre, bool is_known, int workers)
      : groups_(std::move(groups)),
        places_(groups_.size()),
        centre_(centre),
        is_known_(is_known),
        workers_(workers) {
    coordinates = {{-5, 6, 0.5, is_known},
                   {-8, 2, 0.7, is_known},
                   {-700, 700, 2},
                   {-50, 50, 1, is_known},
                   {-10, 4, 0.7}};
  }

  void evaluate(const Vector& point, Evaluation& evaluation) override {
    const GroupPrior prior = prior_at(point, centre_, is_known_);
    std::vector<Evaluation> parts((groups_.size() + groups_in_a_task - 1) / groups_in_a_task, empty());
    parallel_for(parts.size(), workers_, 1, [&](std::size_t task) {
      GroupPosterior posterior;
      for (std::size_t g = task * groups_in_a_task;
           g < std::min(groups_.size(), (task + 1) * groups_in_a_task); ++g) {
        posterior.find(*groups_[g], prior, places_[g]);
        add_group(posterior, prior, parts[task]);
      }
    });
    evaluation = empty();
    for (const Evaluation& part : parts) {
      evaluation.value += part.value;
      for (std::size_t i = 0; i < size; ++i) {
        evaluation.gradient[i] += part.gradient[i];
        for (std::size_t k = 0; k <= i; ++k)
          evaluation.information(k, i) = evaluation.information(i, k) += part.information(i, k);
      }
    }
    add_priors(point, evaluation);
    if (std::isnan(evaluation.value)) evaluation.value = -infinity;
    evaluation.metric.assign(size, double(groups_.size()));
  }

 private:
  static constexpr std::size_t size = 5;

  static Evaluation empty() { return {0, Vector(size), Matrix(size), {}, {}, {}}; }

  // The score is the mean of that of the prior, and the information is the mean of its own less its variance.
  void add_group(const GroupPosterior& posterior, const GroupPrior& prior, Evaluation& sums) const {
    const double by_shape = is_known_ ? 0 : 1 / prior.shape_spread, by_scale = 1 / prior.scale_spread;
    double mean[size] = {}, squares[size][size] = {}, lever = 0, lever_squared = 0;
    for (const GroupPosterior::Node& node : posterior.nodes()) {
      const double x = (node.log_shape - prior.log_shape) * by_shape, arm = node.log_shape - centre_,
                   y = (node.log_scale - prior.log_scale_at(node.log_shape)) * by_scale;
      const double score[size] = {x * by_shape, x * x - 1, y * by_scale, y * arm * by_scale, y * y - 1};
      for (std::size_t i = 0; i < size; ++i) {
        mean[i] += node.weight * score[i];
        for (std::size_t k = 0; k <= i; ++k) squares[i][k] += node.weight * score[i] * score[k];
      }
      lever += node.weight * arm;
      lever_squared += node.weight * arm * arm;
    }
    const double of_scale = by_scale * by_scale;
    const double own[size][size] = {{by_shape * by_shape},
                                    {2 * mean[0], 2 * (mean[1] + 1)},
                                    {0, 0, of_scale},
                                    {0, 0, lever * of_scale, lever_squared * of_scale},
                                    {0, 0, 2 * mean[2], 2 * mean[3], 2 * (mean[4] + 1)}};
    sums.value += posterior.log_marginal();
    for (std::size_t i = 0; i < size; ++i) {
      sums.gradient[i] += mean[i];
      for (std::size_t k = 0; k <= i; ++k)
        sums.information(i, k) += own[i][k] - squares[i][k] + mean[i] * mean[k];
    }
  }

  void add_priors(const Vector& point, Evaluation& evaluation) const {
    for (const auto& [i, widest] : spreads) {
      const double ratio = std::exp(point[i]) / widest;
      evaluation.value += point[i] - ratio;
      evaluation.gradient[i] += 1 - ratio;
      evaluation.information(i, i) += ratio;
    }
    evaluation.value -= std::pow(point[3] / slope_spread, 2) / 2;
    evaluation.gradient[3] -= point[3] / (slope_spread * slope_spread);
    evaluation.information(3, 3) += 1 / (slope_spread * slope_spread);
  }

  std::vector<const WeibullSummary*> groups_;
  std::vector<GroupPosterior::Place> places_;
  double centre_;
  bool is_known_;
  int workers_;
};

// The shape of the groups that show one, and the scale at which all together expect their failures.
Vector start_for(const std::vector<WeibullSummary>& groups, double shape) {
  double sum = 0, count = 0, failures = 0, log_exposure = -infinity;
  for (const WeibullSummary& group : groups) {
    if (group.rough_error() == infinity) continue;
    sum += group.rough_log_shape();
    ++count;
  }
  const double log_shape = std::isnan(shape) ? (count > 0 ? sum / count : 0.3) : std::log(shape),
               b = std::exp(log_shape);
  WeibullSummary::Slice slice;
  for (const WeibullSummary& group : groups) {
    group.slice(log_shape, slice);
    failures += group.failures();
    log_exposure =
        log_add(log_exposure, b * group.log_oldest() + std::log(slice.exposure() + group.failures() / 2));
  }
  return {log_shape, std::log(0.3), (log_exposure - std::log(failures)) / b, 0, std::log(1 / b)};
}

// From the normal approximation to the posterior of the coordinates.
std::vector<GroupPrior> possible_priors(const Objective& objective, const Vector& point, Matrix information,
                                        double centre, bool is_known) {
  for (std::size_t i = 0; i < point.size(); ++i) {
    for (std::size_t k = 0; k < point.size() && objective.coordinates[i].held; ++k)
      information(i, k) = information(k, i) = i == k;
  }
  Ldlt factors;
  const std::optional<Matrix> root = factors.factor(information) ? cholesky(factors.inverse()) : std::nullopt;
  if (!root)
    throw NoMaximumError(
        "the groups have too few failures to show how they differ. Fix the shape, or fit them as one.");
  std::vector<GroupPrior> all;
  for (std::size_t d = 0; d < possible_count; ++d) {
    Vector own = point;
    for (std::size_t k = 0; k < point.size(); ++k) {
      const double z = (d % 2 ? -1 : 1) * normal_deviate(even_coordinate(d / 2, possible_count / 2, k));
      for (std::size_t i = k; i < point.size() && !objective.coordinates[k].held; ++i)
        own[i] += (*root)(i, k) * z;
    }
    // Above its peak the posterior of a spread falls much faster than a lognormal, and its square root is
    // nearer normal.
    for (const auto& [i, widest] : spreads) {
      if (own[i] > point[i])
        own[i] = std::min(point[i] + 2 * std::log1p((own[i] - point[i]) / 2),
                          std::max(point[i], std::log(2 * widest)));
    }
    all.push_back(prior_at(own, centre, is_known));
  }
  return all;
}

}  // namespace

double Population::scale_spread() const {
  return std::hypot(estimate.scale_spread, estimate.slope * estimate.shape_spread);
}

double Population::correlation() const { return estimate.slope * estimate.shape_spread / scale_spread(); }

Population fit_population(const std::vector<WeibullSummary>& groups, double shape, int workers) {
  constexpr double tolerance = 1e-4, least_failures = 3;
  constexpr int most_steps = 60;
  double failures = 0, informed = 0;
  for (const WeibullSummary& group : groups) {
    failures += group.failures();
    informed += group.failures() > 0;
  }
  if (groups.size() < 3 || failures < least_failures)
    throw NoMaximumError(
        "pooling needs at least 3 groups, and 3 failures among them, to show how groups differ.");
  const bool is_known = !std::isnan(shape);
  Vector point = start_for(groups, shape);
  const double centre = point[0];
  // Most of the way is climbed on a part of the groups.
  constexpr std::size_t groups_for_a_start = 1500;
  if (const std::size_t stride = groups.size() / groups_for_a_start; stride > 2) {
    std::vector<const WeibullSummary*> some;
    for (std::size_t g = 0; g < groups.size(); g += stride) some.push_back(&groups[g]);
    MarginalLikelihood objective(some, centre, is_known, workers);
    Vector nearer = point;
    if (TrustRegionNewton().climb(objective, nearer, tolerance, most_steps) != End::abandoned) point = nearer;
  }
  std::vector<char> is_out(groups.size(), false);
  for (int round = 0;; ++round) {
    std::vector<const WeibullSummary*> kept;
    for (std::size_t g = 0; g < groups.size(); ++g) {
      if (!is_out[g]) kept.push_back(&groups[g]);
    }
    MarginalLikelihood objective(kept, centre, is_known, workers);
    TrustRegionNewton optimizer;
    if (optimizer.climb(objective, point, tolerance, most_steps) == End::abandoned)
      throw NoMaximumError("no population of Weibull lives explains these groups.");
    Population found{prior_at(point, centre, is_known), {}, double(groups.size())};
    const std::vector<char> before = is_out;
    if (round == 0) {
      parallel_for((groups.size() + groups_in_a_task - 1) / groups_in_a_task, workers, 1,
                   [&](std::size_t task) {
                     GroupPosterior posterior;
                     for (std::size_t g = task * groups_in_a_task;
                          g < std::min(groups.size(), (task + 1) * groups_in_a_task); ++g)
                       is_out[g] = is_outlier(groups[g], found, posterior);
                   });
    }
    if (is_out != before) continue;
    found.possible =
        informed >= many_groups
            ? std::vector{found.estimate}
            : possible_priors(objective, point, optimizer.evaluation().information, centre, is_known);
    return found;
  }
}

PooledGroup pooled_group(const WeibullSummary& summary, const Population& population) {
  GroupPosterior posterior;
  PooledGroup found{{}, is_outlier(summary, population, posterior)};
  found.draws.reserve(pooled_draws);
  const std::vector<GroupPrior> alone{widened(population.estimate)},
      &priors = found.is_outlier ? alone : population.possible;
  for (std::size_t k = 0; k < priors.size(); ++k) {
    GroupPosterior::Place place;
    posterior.find(summary, priors[k], place);
    if (!std::isfinite(posterior.log_marginal())) break;
    posterior.add_draws(k, priors.size(), found.draws);
  }
  const auto is_life = [](const ShapeAndScale& draw) { return std::isnormal(draw.shape) && draw.scale > 0; };
  if (found.draws.size() < pooled_draws || !std::all_of(found.draws.begin(), found.draws.end(), is_life))
    throw NoMaximumError("no Weibull life explains this group's rows.");
  // The first draw stands for the others in some checks, so it should have a middling shape.
  std::swap(found.draws[0], found.draws[pooled_draws / priors.size() / 2]);
  return found;
}

}  // namespace pywb::core
