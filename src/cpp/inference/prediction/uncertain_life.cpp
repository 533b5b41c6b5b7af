#include "inference/prediction/uncertain_life.hpp"

#include "data/extent.hpp"
#include "fitting/batches.hpp"
#include "fitting/warranty.hpp"
#include "inference/calibrated/mode_average.hpp"
#include "inference/comparison.hpp"
#include "inference/limit_notes.hpp"
#include "inference/posterior/answers.hpp"
#include "inference/prediction/date_prior.hpp"
#include "inference/prediction/matched_draws.hpp"
#include "inference/prediction/weibull_draws.hpp"
#include "inference/restated_fit.hpp"
#include "numerics/dialect.hpp"
#include "numerics/even_points.hpp"
#include "numerics/scalar.hpp"
#include "pywb/errors.hpp"

namespace pywb::core {
namespace {

constexpr std::size_t draw_count = 2000, bootstrap_count = 1000;
// With this many failures in every mode, the normal approximation is as good as the posterior, and far
// quicker.
constexpr double ample_failures = 2000;

std::vector<Model> bootstrap_draws(const Fitted& fitted, std::uint64_t seed) {
  const ProblemPtr problem = fitted.problem->as_fitted(fitted.fit);
  std::vector<Model> draws;
  for (std::size_t k = 0; k < bootstrap_count; ++k) {
    check_interrupt();
    Random random(seed, k);
    failure_of([&] { draws.push_back(problem->resampled(random)->fit(1).model); });
  }
  if (2 * draws.size() < bootstrap_count)
    throw NoMaximumError(
        "the data determine this fit too weakly for its uncertainty to be estimated. Fix a parameter, or "
        "give priors to " +
        in_dialect("pywb.bayes.fit.", "pywb bayes."));
  return draws;
}

// Throws NoMaximumError if the posterior would be improper.
std::vector<Model> posterior_draws(const Fitted& whole, std::uint64_t seed, UncertainLife& life) {
  const Fitted fitted = with_merged_suspensions(whole);
  const Fitter& fitter = fitted.problem->fitter();
  const bool has_modes =
      !fitted.problem->regressors() && !fitter.by_causes && fitted.fit.mode_failures.size() > 1;
  const std::shared_ptr<const ModeAverage> average = has_modes ? mode_average(whole) : nullptr;
  Draws draws;
  if (average && !average->of_fitted_count.models.empty()) {
    draws = average->of_fitted_count;
    life.remarks = average->remarks;
  } else {
    const ProblemPtr problem = fitter.by_modes ? fitted.problem->as_fitted(fitted.fit) : fitted.problem;
    Posterior posterior = sample_posterior(problem, {}, {draw_count, seed});
    draws = std::move(posterior.draws);
    life.warnings = std::move(posterior.warnings);
    life.remarks = std::move(posterior.remarks);
  }
  if (fitted.problem->is_row_by_row()) weigh_for_date(fitted, has_modes, draws);
  std::vector<Model> models;
  for (std::size_t k : equally_likely(draws.weights, draw_count)) models.push_back(draws.models[k]);
  return models;
}

// Given the delay and the rate, the life has the posterior of its equivalent lives. Those two are nearly
// normal, and move the life as the information says.
std::vector<Model> claim_draws(const Fitted& fitted, std::uint64_t seed, UncertainLife& life) {
  // Equivalent lives take each claim's usage as known.
  constexpr double most_without_usage = 0.1;
  const Problem& problem = *fitted.problem;
  std::vector<Model> draws = normal_draws(fitted, draw_count);
  if (draws.empty() || share_without_usage(problem) > most_without_usage) return draws;
  Fitter fitter = problem.fitter();
  if (fitter.by_modes && !fitter.by_causes) fitter.options.modes = fitted.fit.mode_failures.size();
  const Fitted plain =
      solve(life_problem(fitter, std::make_shared<LifeData>(equivalent_lives(problem, fitted.fit.model))));
  const UncertainLife given = uncertain_life(plain, {}, seed);
  const std::size_t size = problem.life(fitted.fit.model, {}).values().size();
  if (given.draws.size() != draws.size() || plain.fit.model.values().size() != size) return draws;
  life.warnings = given.warnings;
  life.remarks = given.remarks;

  const LocalLikelihood local = problem.likelihood_near(fitted.fit, {});
  const Parameterization& own = local.parameterization();
  const auto point_of = [&](const Model& model) {
    Vector values = fitted.fit.model.values();
    std::copy(model.values().begin(), model.values().end(), values.begin());
    return own.point(rescaled(own.family(), values, -std::log(own.frame().unit)));
  };
  Matrix of_life(size);
  for (std::size_t i = 0; i < size; ++i) {
    for (std::size_t k = 0; k < size; ++k) of_life(i, k) = local.peak().information(i, k);
    if (own.coordinates()[i].held) of_life(i, i) = 1;
  }
  Ldlt factors;
  if (!factors.factor(of_life)) return draws;
  const Vector centre = point_of(plain.fit.model);
  // The two sets of draws are even in the same way, so they are paired in another order.
  constexpr std::size_t stride = 761;
  for (std::size_t d = 0; d < draws.size(); ++d) {
    const Vector drawn = point_of(given.draws[d * stride % draws.size()]);
    Vector point = point_of(draws[d]), shift(size);
    for (std::size_t i = 0; i < size; ++i) {
      for (std::size_t k = size; k < point.size(); ++k)
        shift[i] -= local.peak().information(i, k) * (point[k] - local.point()[k]);
    }
    factors.solve(shift.data());
    for (std::size_t i = 0; i < size; ++i)
      point[i] = std::clamp(local.point()[i] + drawn[i] - centre[i] + shift[i], own.coordinates()[i].lower,
                            own.coordinates()[i].upper);
    draws[d] = local.model_at(point, fitted.fit.model);
  }
  return draws;
}

void note_batches(UncertainLife& life) {
  if (!life.problem || !has_batches(*life.problem)) return;
  life.remarks.push_back(Remark::caution(
      "many_batches",
      "each unit is taken to come from a new batch of its own. Units that share a few batches vary "
      "together, so for them the limits are too narrow."));
}

// Its draws are of the fit's own family.
UncertainLife with_draws(const Fitted& fitted, const Vector& stresses, std::uint64_t seed) {
  const Problem& problem = *fitted.problem;
  UncertainLife life{problem.life(fitted.fit.model, {stresses})};
  if (fitted.fit.free.empty()) return life;
  life.problem = fitted.problem;
  life.fit = fitted.fit;
  life.stresses = stresses;
  life.seed = seed;
  if (!problem.has_posterior()) {
    if (fitted.fit.is_maximum()) life.draws = draws_about_mode(fitted, draw_count);
    if (life.draws.empty())
      throw NoMaximumError("the data determine this fit too weakly for its uncertainty to be estimated.");
    return life;
  }
  const bool is_one_weibull = single_weibull(fitted).has_value();
  if (fitted.fit.is_maximum() && fewest_failures(fitted) >= ample_failures && !has_batches(problem))
    life.draws = normal_draws(fitted, draw_count);
  if (life.draws.empty() && is_one_weibull) life.draws = weibull_draws(fitted, draw_count);
  try {
    if (life.draws.empty() && !is_one_weibull)
      life.draws = (is_of_claims(problem) ? claim_draws : posterior_draws)(fitted, seed, life);
  } catch (const NoMaximumError&) {
    life.draws.clear();
  }
  if (life.draws.empty()) {
    life.is_from_bootstrap = true;
    life.draws =
        is_one_weibull ? bootstrap_draws(refitted_on_sorted_rows(fitted), 0) : bootstrap_draws(fitted, seed);
    life.remarks.push_back(Remark::caution(
        "bootstrap_draws",
        "the uncertainty of this fit comes from bootstrap refits, which understate it when there are few "
        "failures."));
  }
  return life;
}

std::optional<UncertainLife> with_plain_posterior(const Fitted& fitted, std::uint64_t seed) {
  if (!single_weibull(fitted) || fitted.fit.free.empty() || fewest_failures(fitted) >= ample_failures ||
      fitted.problem->fitter().options.max_shape < infinity)
    return {};
  std::optional<PlainLikelihood> likelihood =
      PlainLikelihood::of(*with_merged_suspensions(fitted).problem->data().rows);
  if (!likelihood) return {};
  UncertainLife life{fitted.problem->life(fitted.fit.model, {})};
  life.problem = fitted.problem;
  life.fit = fitted.fit;
  life.seed = seed;
  life.plain = std::make_shared<PlainLikelihood>(std::move(*likelihood));
  return life;
}

}  // namespace

Vector UncertainLife::cumulative_hazard(const Model& model, const Vector& ages) const {
  Vector found = is_of_claims ? claim_chances(*problem, model, ages) : Vector(ages.size());
  if (!is_of_claims) {
    model.evaluate(Function::cumhazard, ages.data(), ages.size(), found.data(), 1);
    return found;
  }
  for (double& chance : found) chance = -std::log1p(-std::min(chance, 1.0));
  return found;
}

Model UncertainLife::central() const {
  if (estimate) return *estimate;
  std::vector<Model> alike = commonest_form({draws, Vector(draws.size(), 1)}).models;
  const auto middle = alike.begin() + std::ptrdiff_t(alike.size() / 2);
  Vector medians;
  for (std::size_t i = 0; i < alike[0].values().size(); ++i) {
    std::nth_element(alike.begin(), middle, alike.end(),
                     [&](const Model& a, const Model& b) { return a.values()[i] < b.values()[i]; });
    medians.push_back(middle->values()[i]);
  }
  try {
    return Model(middle->shared_family(), std::move(medians));
  } catch (const std::invalid_argument&) {  // They are impossible together, as are the weights of a mixture.
    return *middle;
  }
}

bool UncertainLife::has_chosen_modes() const { return fit && core::has_chosen_modes({problem, *fit}); }

double UncertainLife::oldest_seen() const {
  if (!problem || problem->regressors() || !problem->has_posterior()) return not_a_number;
  return fit && !is_of_claims ? oldest_life_seen(*problem, fit->model) : greatest_age(*problem->data().rows);
}

std::vector<Model> UncertainLife::some_draws(std::size_t most) const {
  if (draws.empty()) return {*estimate};
  std::vector<Model> some;
  const std::size_t count = std::min(most, draws.size());
  for (std::size_t k = 0; k < count; ++k) some.push_back(draws[k * draws.size() / count]);
  return some;
}

UncertainLife uncertain_life(const Fitted& fitted, const Vector& stresses, std::uint64_t seed) {
  UncertainLife life = with_draws(fitted, stresses, seed);
  for (Model& draw : life.draws) draw = fitted.problem->life(draw, {stresses});
  if (!fitted.problem->has_posterior()) {
    match_limits(life.draws, *life.estimate, [&](LimitRequest request) {
      request.condition = {stresses};
      return confidence_intervals(fitted, request);
    });
  }
  note_batches(life);
  return life;
}

UncertainLife life_for_forecast(const Fitted& fitted, const Vector& stresses, std::uint64_t seed) {
  if (std::optional<UncertainLife> life = with_plain_posterior(fitted, seed)) return std::move(*life);
  if (!is_of_claims(*fitted.problem)) return uncertain_life(fitted, stresses, seed);
  UncertainLife life = with_draws(fitted, stresses, seed);
  life.problem = fitted.problem;
  life.estimate = fitted.fit.model;
  life.is_of_claims = true;
  return life;
}

UncertainLife with_missed_modes(const UncertainLife& life) {
  if (!life.has_chosen_modes() || life.is_from_bootstrap) return life;
  const ProblemPtr problem = with_merged_suspensions({on_sorted_rows(life.problem), *life.fit}).problem;
  UncertainLife wider = life;
  Posterior posterior;
  try {
    posterior = sample_posterior(problem, {}, {draw_count, life.seed});
  } catch (const NoMaximumError&) {  // It is improper, as under right truncation.
    wider.remarks.push_back(
        Remark::aside("modes_as_known",
                      "the limits take the number of modes as known, although it was chosen from the data."));
    return wider;
  }
  wider.draws = std::move(posterior.draws.models);
  wider.warnings = std::move(posterior.warnings);
  wider.remarks = std::move(posterior.remarks);
  wider.remarks.push_back(Remark::aside(
      "unseen_modes",
      "the limits allow for failure modes that the data do not yet show, such as a wear-out that has not "
      "begun, and that can widen them greatly. If you know the number of modes, fit with that number. For "
      "one "
      "mode, that is " +
          option_for_model("weibull") + "."));
  return wider;
}

UncertainLife uncertain_life(const Weibayes& limits) {
  UncertainLife life{};
  for (std::size_t k = 0; k < draw_count; ++k)
    life.draws.push_back(limits.lower_life(even_coordinate(k, draw_count, 0)));
  life.is_pessimistic = true;
  life.remarks = limits.notes();
  life.remarks.push_back(Remark::caution(
      "pessimistic_estimate",
      "with no failures there is no estimate of the life. The figures given as estimates are pessimistic, as "
      "if "
      "one failure had been due by now, and only the limit on the unfavourable side means anything."));
  return life;
}

UncertainLife uncertain_life(const Posterior& posterior, const Vector& stresses) {
  UncertainLife life{};
  life.problem = posterior.problem;
  life.stresses = stresses;
  for (const Model& draw : posterior.draws.models)
    life.draws.push_back(posterior.problem->life(draw, {stresses}));
  note_batches(life);
  return life;
}

}  // namespace pywb::core
